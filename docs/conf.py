"""The manual as a site: sphinx-build -W -E docs build/manual

The pages are plain Markdown, written for GitHub. What only Sphinx understands is added here.
"""

import inspect
import posixpath
import re
from importlib import import_module
from pathlib import Path

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml

import trackpaths

project = html_title = "trackpaths"
release = trackpaths.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]

html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_copy_source = False
html_math_renderer = "mathml"
smartquotes = False

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
nb_execution_mode = "off"
# A picture is saved as PNG too, for notebooks that are not trusted. SVG is sharper.
nb_mime_priority_overrides = [("html", "image/svg+xml", 35)]

napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False
default_role = "py:obj"
autodoc_member_order = "bysource"
maximum_signature_line_length = 100
toc_object_entries_show_parents = "hide"

ROOT = Path(__file__).resolve().parents[1]
# Sphinx reads one folder, so these are copied into it. Both paths start at ROOT.
COPIES = {
    path.relative_to(ROOT).as_posix(): f"docs/copies/{path.name}"
    for path in [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *ROOT.glob("notebooks/*.ipynb")]
}
LINK = re.compile(r"(?<=\]\()[\w./-]+(?=[#)])")


def relinked(text, origin, place):
    """The text of the file `origin`, with links that hold when it stands at `place`."""

    def moved(link):
        target = posixpath.normpath(posixpath.join(posixpath.dirname(origin), link[0]))
        if not (ROOT / target).exists():
            return link[0]
        return posixpath.relpath(COPIES.get(target, target), posixpath.dirname(place))

    return LINK.sub(moved, text)


def copy_outside_pages(app):
    folder = ROOT / "docs/copies"
    folder.mkdir(exist_ok=True)
    for stale in set(folder.iterdir()) - {ROOT / place for place in COPIES.values()}:
        stale.unlink()
    for origin, place in COPIES.items():
        text = relinked((ROOT / origin).read_text(encoding="utf-8"), origin, place)
        (ROOT / place).write_text(text, encoding="utf-8")


def toctree(pages, caption=""):
    option = f":caption: {caption}\n" if caption else ""
    return f"\n\n```{{toctree}}\n:hidden:\n{option}\n" + "\n".join(pages) + "\n```\n"


def sidebar(index):
    """A toctree for each row of the index's last table: a caption, and links to its pages."""
    rows = re.findall(r"^\| (.+?) \| (\[.+) \|$", index.partition("## All pages")[2], re.M)
    return "".join(
        toctree(
            [f"{title} <{page}>" for title, page in re.findall(r"\[(.+?)\]\((.+?)\)", links)],
            caption,
        )
        for caption, links in rows
    )


def members(heading):
    """A heading that names a module, then all of its `__all__`: functions, classes, errors."""
    module = import_module(heading[1])
    kinds = {"function": [], "class": [], "exception": []}
    for name in module.__all__:
        member = getattr(module, name)
        if inspect.isclass(member):
            kinds["exception" if issubclass(member, Exception) else "class"].append(name)
        elif module is trackpaths or name not in trackpaths.__all__:
            kinds["function"].append(name)
    options = {
        "function": [],
        "class": ["members:", "undoc-members:", "inherited-members:", "special-members: __call__"],
        "exception": ["show-inheritance:"],
    }
    entries = [
        f".. auto{kind}:: {name}\n" + "".join(f"   :{option}\n" for option in options[kind])
        for kind, names in kinds.items()
        for name in names
    ]
    listing = "\n".join([f".. module:: {module.__name__}\n", *entries])
    return f"{heading[0]}\n```{{eval-rst}}\n{listing}```\n\n"


def complete_page(app, name, source):
    if name.startswith("copies/"):
        return
    text = relinked(source[0], f"docs/{name}.md", f"docs/{name}.md")
    if name == "index":
        text += sidebar(text)
    elif name == "notebooks":
        text += toctree(sorted(f"/{p[5:]}" for p in COPIES.values() if p.endswith(".ipynb")))
    elif name == "reference":
        text = re.sub(r"^## `([\w.]+)`\n.*?(?=^## |\Z)", members, text, flags=re.M | re.S)
    source[0] = text


def complete_docstring(app, what, name, member, options, lines):
    """Link "docs/page.md", and make a list of the lines "option: meaning"."""
    text = re.sub(r"\bdocs/([\w-]+)\.md\b", r":doc:`/\1`", "\n".join(lines))
    blocks = (
        re.sub(r"(?m)^(\w+): ", r":param \1: ", block) if re.match(r"[a-z_]+: ", block) else block
        for block in text.split("\n\n")
    )
    lines[:] = "\n\n".join(blocks).split("\n")


def mark_notebook(app, name, template, context, doctree):
    if context.get("page_source_suffix") == ".ipynb":
        file = f"notebooks/{posixpath.basename(name)}.ipynb"
        context["theme_announcement"] = f"A saved run. For the widgets, open {file} in JupyterLab."


def write_mathml(writer, node):
    """Browsers draw MathML themselves, so the site needs no script from elsewhere."""
    tex = re.sub(r"\\dots\b", r"\\ldots", node.astext())  # docutils knows only the second
    writer.body.append(tex2mathml(tex, as_block=isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def setup(app):
    app.connect("builder-inited", copy_outside_pages)
    app.connect("source-read", complete_page)
    app.connect("autodoc-process-docstring", complete_docstring)
    app.connect("html-page-context", mark_notebook)
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))

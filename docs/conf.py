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
from trackpaths.result import Result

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
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = False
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


def entries(paragraph):
    """A paragraph "From `module`: `name`, `name`." as the entries of these names.

    One that lists no names stands for all that the module exports and the package does not.
    """
    module, *names = re.findall(r"`([\w.]+)`", paragraph[0])
    exported = import_module(module).__all__
    names = names or [name for name in exported if name not in trackpaths.__all__]
    lines = [f".. currentmodule:: {module}\n"]
    for name in names:
        member = getattr(import_module(module), name)
        if not inspect.isclass(member):
            lines.append(f".. autofunction:: {name}\n")
        elif issubclass(member, Exception):
            lines.append(f".. autoexception:: {name}\n   :show-inheritance:\n")
        else:
            options = ("members:", "inherited-members:", "special-members: __call__")
            lines.append(f".. autoclass:: {name}\n" + "".join(f"   :{o}\n" for o in options))
    return "```{eval-rst}\n" + "\n".join(lines) + "```\n"


def without_constructor(app, what, name, member, options, signature, returns):
    """Results are returned and never made by hand, so their constructors are left out."""
    return ("", None) if what == "class" and issubclass(member, Result) else None


def is_for_the_faces(app, what, name, member, skip, options):
    """Leave out the methods by which a result describes itself to reports and the command."""
    return True if name in vars(Result) and name not in ("summary", "to_dict") else None


def complete_page(app, name, source):
    if name.startswith("copies/"):
        return
    text = relinked(source[0], f"docs/{name}.md", f"docs/{name}.md")
    if name == "index":
        text += sidebar(text)
    elif name == "notebooks":
        text += toctree(sorted(f"/{p[5:]}" for p in COPIES.values() if p.endswith(".ipynb")))
    elif name == "reference":
        text = re.sub(r"^From `.*?\.$", entries, text, flags=re.M | re.S)
    source[0] = text


def complete_docstring(app, what, name, member, options, lines):
    """Make "docs/page.md" a link, and keep a colon from being taken for the end of a type."""
    if what == "property" and lines:
        lines[0] = lines[0].replace(": ", " – ")
    lines[:] = [re.sub(r"\bdocs/([\w-]+)\.md\b", r":doc:`/\1`", line) for line in lines]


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
    app.connect("autodoc-process-docstring", complete_docstring, priority=400)
    app.connect("autodoc-skip-member", is_for_the_faces)
    app.connect("autodoc-process-signature", without_constructor)
    app.connect("html-page-context", mark_notebook)
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))

"""The Python of the manual and of the docstrings runs, and the manual's links lead somewhere."""

import doctest
import re
import shlex
import subprocess
import sys
import textwrap
from importlib import import_module
from pathlib import Path

import pytest

import trackpaths as tp

ROOT = Path(__file__).resolve().parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^ *```(?:python3?|pycon|py)\n(.*?)^ *```", re.S | re.M)
# These pages have no Python. The commands of command-line.md have a test of their own.
WITHOUT_PYTHON = {"CONTRIBUTING.md", "command-line.md", "glossary.md", "index.md", "reference.md"}
WITHOUT_PYTHON |= {"algorithms.md", "architecture.md", "benchmarks.md", "notebooks.md"}
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(ROOT.glob("trackpaths/**/*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_examples(test):
    """Run a doctest, and return the names that it leaves."""
    report = []
    runner = doctest.DocTestRunner(
        verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
    runner.run(test, out=report.append, clear_globs=False)
    assert not report, "".join(report)
    return test.globs


def run_page(text, name):
    scope, blocks = {"__name__": "__main__"}, list(BLOCK.finditer(text))
    assert blocks, f"{name} has no Python to run"
    for block in blocks:
        code, line = textwrap.dedent(block[1]), text.count("\n", 0, block.start(1))
        if code.startswith(">>>"):
            scope |= run_examples(
                doctest.DocTestParser().get_doctest(code, scope, name, name, line)
            )
        else:
            exec(compile("\n" * line + code, name, "exec"), scope)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.name not in WITHOUT_PYTHON], ids=lambda page: page.name
)
def test_the_python_of_a_page(page):
    run_page(page.read_text(encoding="utf-8"), str(page))


def test_no_python_escapes():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        rest = text if page.name in WITHOUT_PYTHON else BLOCK.sub("", text)
        assert not BLOCK.search(rest), page.name
        assert not re.search(r"(?m)^ *(>>> |import trackpaths|from trackpaths)", rest), page.name
    with pytest.raises(AssertionError, match="no Python"):
        run_page("```\nx = 1\n```\n", "page")


def test_the_reference_lists_every_public_name():
    text = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    lists = re.findall(r"^From `trackpaths`: (.*?)\.$", text, re.M | re.S)
    assert sorted(re.findall(r"`(\w+)`", " ".join(lists))) == sorted(tp.__all__)


@pytest.mark.parametrize("second", ["assert x == 2", ">>> x\n2"])
def test_a_wrong_page_fails(second):
    with pytest.raises(AssertionError):
        run_page(f"```python\nx = 1\n```\n\n```python\n{second}\n```\n", "page")


@pytest.mark.parametrize("module", MODULES)
def test_the_examples_of_a_module(module):
    public = {name: getattr(tp, name) for name in tp.__all__}
    tests = doctest.DocTestFinder().find(import_module(module))
    assert any(test.examples for test in tests)
    for test in tests:
        test.globs = {**public, "tp": tp, **test.globs}
        run_examples(test)


def test_the_first_command_gives_what_the_picture_says():
    arguments = shlex.split(re.search(r"\.venv/bin/trackpaths (.*)", README)[1])
    command = [sys.executable, "-m", "trackpaths", *arguments]
    output = subprocess.check_output(command, encoding="utf-8")
    assert output.startswith(re.search(r"\d+ trackers", README)[0] + ", proved optimal")
    assert Path(arguments[-1]).stat().st_size > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    links = re.findall(r"\]\((?!https:)([^)#]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []

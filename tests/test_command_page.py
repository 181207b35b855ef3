"""The commands of docs/command-line.md run, and print what the page shows."""

import doctest
import os
import re
import shlex
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

from trackpaths.cli import main, terminal
from trackpaths.cli.arguments import parser

PAGE = (Path(__file__).parents[1] / "docs" / "command-line.md").read_text("utf-8")
# A block of commands, and the block of their output if one follows.
EXAMPLE = re.compile(r"```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)
COMMANDS = parser()._subparsers._group_actions[0].choices


def run_page(page, capsys):
    """Runs a page in the current folder, and returns the commands that it used."""
    used = set()
    for commands, shown in EXAMPLE.findall(page):
        for line in commands.replace("\\\n", "").splitlines():
            program, *words = shlex.split(line)
            if program == "printf":
                text, _, path = words
                Path(path).write_text(text.replace("\\n", "\n"), "utf-8")
                continue
            assert (program, main(words)) == ("trackpaths", 0), (line, capsys.readouterr().err)
            used.add(words[0])
            for flag, path in pairwise(words):
                assert flag not in ("-o", "--save-routes") or Path(path).stat().st_size > 0
        printed = capsys.readouterr().out
        if shown:
            assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
    return used


def test_the_commands_run_and_print_what_is_shown(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run_page(PAGE, capsys) == COMMANDS.keys() - {"explore", "examples"}


@pytest.mark.parametrize(
    "page",
    [
        "```sh\ntrackpaths examples --no-such-flag\n```",
        "```sh\ntrackpaths examples karate\n```\n\n```text\njudo\n```",
    ],
)
def test_a_wrong_page_fails(page, capsys):
    with pytest.raises(AssertionError):
        run_page(page, capsys)


def test_the_page_has_every_command_and_status_and_invents_no_flag():
    assert [name for name in COMMANDS if f"| `{name}` |" not in PAGE] == []
    statuses = {value for name, value in vars(terminal).items() if name.isupper()}
    assert set(map(int, re.findall(r"(?m)^\| (\d+) \|", PAGE))) == statuses
    flags = {flag for command in COMMANDS.values() for flag in command._option_string_actions}
    assert set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", PAGE)) <= flags


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe as another error")
def test_a_reader_that_has_left_gives_141_and_the_files(tmp_path):
    (tmp_path / "routes.txt").write_text("a b\nb a\n")
    reader, writer = os.pipe()
    os.close(reader)
    line = "-m trackpaths routes routes.txt --trackers a b -o saved.json"
    done = subprocess.run([sys.executable, *line.split()], stdout=writer, cwd=tmp_path, check=False)
    os.close(writer)
    assert (done.returncode, (tmp_path / "saved.json").exists()) == (141, True)

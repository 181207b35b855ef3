"""The table of commands."""

from __future__ import annotations

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from typing import NoReturn

from .. import __version__
from ..errors import InputError
from . import count, estimate, examples, explore, plan, solving, survey

_EXAMPLES = """examples:
  trackpaths track --example sndlib/germany50 --source Kiel --target Muenchen --output map.html
  trackpaths track edges.csv --nodes nodes.csv --weights cost --source A --target B --output t.csv
  trackpaths verify edges.csv --source A --target B --trackers t.csv

exit status: 0 done, 1 the set fails or none exists, 2 bad input, 3 unexpected failure,
  130 interrupted, 141 the reader of standard output left"""
# Each module's `add(commands)` declares its commands.
_MODULES = (solving, survey, estimate, plan, count, explore, examples)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def parser() -> ArgumentParser:
    """The parser of the whole command line."""
    top = _Parser(
        prog="trackpaths",
        description="Place trackers so that their sequence tells which route a traveller took.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"trackpaths {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for module in _MODULES:
        module.add(commands)
    return top

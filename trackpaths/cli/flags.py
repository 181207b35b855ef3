"""The flags that commands share."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from typing import Any

from ..core.options import SITES
from ..families.table import BETWEEN

_LIST = (
    "A LIST is names or labels, apart by spaces or commas; or a file; or - for standard input. "
    "A link is a-b, 'a->b' or its id in the file."
)
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "bar": "|"}
# A number without a leading zero, so that 1,000 is refused and not read as the budgets 1 and 0.
_BUDGET = re.compile(r"(?!0\d)(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?")


def add_command(commands: Any, name: str, purpose: str, run: Any) -> ArgumentParser:
    """A command. `run(asked)` carries it out and gives the exit status."""
    description = f"{purpose[0].upper()}{purpose[1:]}."
    command: ArgumentParser = commands.add_parser(name, help=purpose, description=description)
    command.set_defaults(run=run, prints_readings=False)
    return command


def add_on(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--on", choices=SITES, default=SITES[0], help="where trackers stand (default: vertices)")


def add_faults(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--faults", type=int, default=0, metavar="R", help="how many may fail (default: 0)")


def add_time_limit(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--time-limit", type=float, default=30.0, metavar="S", help="seconds (default: 30)")


def add_list(command: ArgumentParser, *flags: str, **details: Any) -> None:
    command.epilog = _LIST
    command.add_argument(*flags, nargs="*", action="extend", metavar="LIST", **details)


def add_ends(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--source", required=True, metavar="A", help="where routes start: a name or a label")
    add("--target", required=True, metavar="B", help="where routes end")
    add("--routes", choices=list(BETWEEN), default="all", help="which count (default: all)")
    add("--lengths", metavar="ATTRIBUTE", help="edge lengths for shortest routes (default: hops)")
    add_on(command)
    add_faults(command)


def add_budget(command: ArgumentParser, more: str = "", *, required: bool = False) -> None:
    """--budget, which `traffic.budgets` reads. `more` goes on with its help."""
    command.add_argument(
        "--budget",
        nargs="+",
        action="extend",
        type=_budgets,
        required=required,
        metavar="N",
        help="; ".join(filter(None, ["how many sites, or their cost", more])),
    )


def _budgets(text: str) -> list[float]:
    parts = text.strip(",").split(",")
    if not all(map(_BUDGET.fullmatch, parts)):
        raise ArgumentTypeError(f"{text!r} is no budget; give a number ≥ 0, such as 50 or 1250.5")
    return list(map(float, parts))


def add_connectors(command: ArgumentParser) -> None:
    allow = "also choose zones and the links that end in one, which are no places on a road"
    command.add_argument("--connectors", action="store_true", help=allow)


def add_constraints(command: ArgumentParser, *, connectors: bool = True) -> None:
    """What sites cost, and which are required or forbidden."""
    costs = "the vertex or edge attribute with the costs (default: 1)"
    command.add_argument("--weights", metavar="ATTRIBUTE", help=costs)
    add_list(command, "--required", help="sites that are in the set already")
    add_list(command, "--forbidden", help="sites that must not be chosen")
    if connectors:
        add_connectors(command)


def add_solving(command: ArgumentParser, methods: list[str]) -> None:
    """The constraints, and how to search."""
    add_constraints(command, connectors=False)
    add = command.add_argument_group("solving").add_argument
    add(
        "--method",
        choices=methods,
        default="auto",
        help="auto: the best that the time allows; exact: until proved; else: fast, with a factor",
    )
    add("--time-limit", type=float, metavar="S", help="seconds (default: 30 for auto, else none)")
    add("--seed", type=int, default=0, metavar="N", help="for the random choices (default: 0)")
    add("--solver", default="highs", metavar="NAME", help="highs (default), cbc or gurobi")
    add("--progress", action=BooleanOptionalAction, help="show a bar (default: on a terminal)")


def add_output(command: ArgumentParser) -> None:
    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON")
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="save it as .html, .svg, .csv, .json, .graphml or .geojson; may be repeated",
    )


def add_reading(command: ArgumentParser) -> None:
    add = command.add_argument_group("the graph").add_argument
    add("--example", metavar="NAME", help="a built-in graph in place of a file")
    add("--nodes", metavar="FILE", help="a table of vertices: weights, labels, positions")
    add("--directed", action=BooleanOptionalAction, help="whether edges are one-way")
    add = command.add_argument_group("if a file is ambiguous").add_argument
    add("--format", metavar="NAME", help="edges, adjlist, matrix, graphml, gml, dot, geojson, ...")
    add("--encoding", metavar="NAME", help="such as cp1250")
    add("--delimiter", type=lambda c: _DELIMITERS.get(c, c), metavar="C", help="or tab, space")
    add("--header", action=BooleanOptionalAction, help="whether the first row holds headings")
    add("--columns", nargs=2, metavar=("A", "B"), help="the ends of the edges: headings or numbers")
    add(
        "--column",
        action="append",
        default=[],
        type=_column_choice,
        metavar="ROLE=HEADING",
        help="which column plays a role, such as vehicle=plate or log.time=3; may be repeated",
    )
    add("--decimal", metavar="MARK", help="'.' or ','")
    add("--comments", action=BooleanOptionalAction, help="whether # and %% begin a comment line")
    add("--crs", metavar="SYSTEM", help="of a street file: EPSG:25832, lonlat, latlon or plane")
    add("--sheet", metavar="TITLE", help="of a workbook, or a map file's layer")


def _column_choice(text: str) -> tuple[str, str]:
    role, _, heading = text.partition("=")
    if not role.strip() or not heading.strip():
        raise ArgumentTypeError(f"{text!r} is not ROLE=HEADING, such as vehicle=plate")
    return role.strip(), heading.strip()

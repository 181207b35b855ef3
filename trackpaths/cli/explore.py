"""`trackpaths explore`."""

from __future__ import annotations

import os
from argparse import ArgumentTypeError, Namespace
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from ..errors import InputError, diverted_warnings
from ..formats.reading import ReadOptions
from ..formats.tables.choices import choosing
from .flags import add_command, add_reading
from .terminal import DONE

if TYPE_CHECKING:
    from ..explorer.inputs import Input


def add(commands: Any) -> None:
    """Declare the command."""
    command = add_command(commands, "explore", "open the explorer in the browser", _run)
    add = command.add_argument
    add("graph", nargs="?", metavar="FILE", help="the graph (default: a solved example)")
    add("--demand", metavar="FILE", help="a trip table: start on a survey for a budget")
    add("--port", type=_port, default=8866, metavar="N", help="default: 8866, or the next free")
    add("--theme", choices=("light", "dark"), default="light", help="default: light")
    add("--no-browser", action="store_true", help="only print the address")
    add_reading(command)


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 2**16:
        raise ArgumentTypeError(f"{text!r} is not a number from 1 to 65535")
    return int(text)


def _run(asked: Namespace) -> int:
    if find_spec("voila") is None:
        raise InputError("this command needs Voilà; run: pip install 'trackpaths[notebooks]'")
    from ..explorer.server import serve

    graph, demand = _inputs(asked)
    # A bad file is an error here, in the terminal. The page reads it again, and shows the warnings.
    with diverted_warnings(), choosing(dict(asked.column)) as choices:
        if graph is not None:
            graph.read_graph()
        if demand is not None:
            demand.read_demand()
    # The page reads the two files apart, so each gets the choices of columns that it has taken.
    for (role, heading), choice in zip(dict(asked.column).items(), choices, strict=True):
        if demand is not None and "demand" in choice.taken_by:
            demand = demand.with_column(role, heading)
        if graph is not None and choice.taken_by - {"demand"}:
            graph = graph.with_column(role, heading)
    serve(graph, demand, port=asked.port, theme=asked.theme, browser=not asked.no_browser)
    return DONE


def _inputs(asked: Namespace) -> tuple[Input | None, Input | None]:
    """The graph and the demand that the flags name."""
    from ..explorer.inputs import Input

    if asked.graph is not None and asked.example is not None:
        raise InputError("give a FILE or --example NAME, not both")
    for path in filter(None, (asked.graph, asked.nodes, asked.demand)):
        if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            raise InputError(f"{path} is not a plain file, which the explorer could read again")
    given = {key: getattr(asked, key) for key in ("format", *ReadOptions.__annotations__)}
    options = {key: value for key, value in given.items() if value is not None}
    demand = None if asked.demand is None else Input("path", asked.demand)
    if asked.graph is not None:
        nodes = Input("path", asked.nodes) if asked.nodes else None
        return Input("path", asked.graph, nodes=nodes, options=options), demand
    if options or asked.nodes:
        raise InputError(f"--{next(iter(options), 'nodes')} is about a FILE; name one")
    if asked.example is not None:
        return Input("example", asked.example), demand
    if demand is not None:
        raise InputError("--demand needs its network; name a FILE or --example NAME")
    return None, None

"""Lists of routes, perhaps with their flows: one on each line, a table, or JSON."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from typing import Unpack

import igraph

from ...solution import Route
from ...wording import counted
from ..draft import from_names
from ..io.json_text import JSON_START
from ..io.source import FilePath, ReadSettings, Source
from ..tables.choices import Column, ColumnChoices, choices_for, choosing, is_by_number
from ..tables.cleaning import clean, without_totals
from ..tables.delimited import ARROW
from ..tables.names import one_spelling
from ..tables.opening import Rows, TableOptions, open_rows
from ..tables.reading import keep_reading
from ..tables.table import SAMPLE, Table, filled
from ..tables.vocabulary import ROUTE
from .foreign import refuse_foreign
from .route_cells import has_several_names, is_printed_list, routes_in
from .route_json import JsonRoutes
from .route_rows import one_on_each_row
from .route_table import ROUTES, RouteTable

Names = tuple[str, ...]


@dataclass
class PlainRoutes:
    """The `routes` of a file without columns."""

    routes: list[list[str]]
    form: str = "one route on each line"

    def flows(self, wanted: Column | None) -> None:
        """Such a file has none."""


RouteFile = PlainRoutes | RouteTable | JsonRoutes


def read_routes(
    path: FilePath,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    columns: ColumnChoices | None = None,
) -> list[Names]:
    """Read a list of routes.

    Parameters
    ----------
    path : path
        One route on each line, a table of routes or of their steps, JSON, or a saved result.
    encoding, delimiter, sheet : str, optional
        As for `read_graph`.
    columns : mapping, optional
        The column of a role, such as "route", "node", "order" or "time", by its heading or
        counted from 1.

    Returns
    -------
    list of tuple
        Each route as the names of its vertices.

    Raises
    ------
    InputError
        If the file cannot be read, has an unknown header, or its rows cannot be ordered.
    """
    source = Source.open(path, ReadSettings(encoding=encoding, delimiter=delimiter, sheet=sheet))
    with choosing(columns, ROUTES):
        listed = _listed(source)
    routes = _spelled(source, listed.routes)
    _keep(source, listed, counted(len(routes), "route"))
    return routes


def read_flows(
    path: FilePath,
    *,
    columns: ColumnChoices | None = None,
    column: Column | None = None,
    **options: Unpack[TableOptions],
) -> dict[Names, float]:
    """Read routes with their flows.

    Parameters
    ----------
    path : path
        A file as for `read_routes`. If it has no flows, each entry counts as one trip, with a
        warning.
    columns : mapping, optional
        As for `read_routes`, and the column of "flow".
    column : str, optional
        Short for ``columns={"flow": column}``.
    **options
        `encoding`, `delimiter`, `decimal`, `comments` and `sheet`, as for `read_graph`.

    Returns
    -------
    dict
        The flow of each route. The flows of a route that is listed twice add up.

    Raises
    ------
    InputError
        As `read_routes` does, and if a flow is missing or negative or two columns may hold it.
    """
    with choosing(columns, ROUTES):
        return _flows(Source.open(path, ReadSettings(**options)), column)


def parse_flows(
    data: bytes,
    name: str,
    *,
    columns: ColumnChoices | None = None,
    column: Column | None = None,
    **options: Unpack[TableOptions],
) -> dict[Names, float]:
    """Read routes with their flows from content that is in memory.

    Parameters
    ----------
    data : bytes
        What a file would hold.
    name : str
        What messages call it.
    columns, column, **options
        As for `read_flows`.

    Returns
    -------
    dict
        The flow of each route.

    Raises
    ------
    InputError
        As `read_flows` does.

    Examples
    --------
    >>> from trackpaths.formats import parse_flows
    >>> parse_flows(b"route,flow\\na b d,80\\n", "routes.csv")
    {('a', 'b', 'd'): 80.0}
    """
    with choosing(columns, ROUTES):
        return _flows(Source(data, name, ReadSettings(**options)), column)


def graph_of_routes(routes: Iterable[Names]) -> igraph.Graph:
    """The graph that these routes run on: simple, or their arcs if they name parallel ones."""
    routes = list(routes)
    copies = dict.fromkeys((step for route in routes for step in pairwise(route)), 1)
    keyed = {link for route in routes for link in getattr(route, "links", ()) if link[2:]}
    for u, v, key in (link[:3] for link in keyed):
        copies[u, v] = max(copies[u, v], key + 1, 2)
    steps = [step for step, count in copies.items() for _ in range(count)]
    tails, heads = ([step[end] for step in steps] for end in (0, 1))
    draft = from_names(tails, heads, chain.from_iterable(routes))
    return draft.graph(directed=True) if keyed else draft.graph().simplify()


def _flows(source: Source, column: Column | None) -> dict[Names, float]:
    listed = _listed(source)
    routes, flows = _spelled(source, listed.routes), listed.flows(column)
    if flows is None:
        if column is not None:
            raise source.error(f"there is no column {column!r}")
        lack = "no column is headed flow, trips or volume"
        if isinstance(listed, JsonRoutes):
            lack = "there are no flows"
        source.warn(f"{lack}, so each listed route counts as one trip.")
        flows = [1.0] * len(routes)
    result = dict.fromkeys(routes, 0.0)
    for route, flow in zip(routes, flows, strict=True):
        result[route] += flow
    _keep(source, listed, f"a flow of {sum(flows):,.10g} on {counted(len(result), 'route')}")
    return result


def _keep(source: Source, listed: RouteFile, size: str) -> None:
    if isinstance(listed, RouteTable):
        listed.reading.keep(listed.form, size)
    else:
        keep_reading(source, listed.form, size)


def _spelled(source: Source, routes: list[list[str]]) -> list[Names]:
    if not routes:
        raise source.error("there are no routes; write one on each line, such as a,b,c")
    spelled = one_spelling(source, chain.from_iterable(routes))
    named = [tuple(map(spelled.__getitem__, route)) for route in routes]
    if not source.zipped and re.search(r'(?:->|→) #\d{1,3} (?:->|→)|"routes_links"', source.text):
        keys = {name for name in spelled if re.fullmatch(r"#\d{1,3}", name)}
        if not any(route[0] in keys or route[-1] in keys for route in named):
            return [_with_links(route, keys) for route in named]
    return named


def _with_links(names: Names, keys: set[str]) -> Route:
    """In a -> #1 -> b, as results write it, the route takes the second link from a to b."""
    stops = [at for at, name in enumerate(names) if name not in keys]
    links = [
        (names[u], names[v], *(int(key[1:]) for key in names[u + 1 : v]))
        for u, v in pairwise(stops)
    ]
    return Route((names[at] for at in stops), links)


def _listed(source: Source) -> RouteFile:
    refuse_foreign(source)
    # PostgreSQL prints an array as {"a","b"}.
    is_array = not source.zipped and re.match(r'\s*\{"[^"]*",', source.text)
    if not source.zipped and not is_array and re.match(JSON_START, source.text):
        return JsonRoutes(source)
    rows = open_rows(source, ROUTES, ragged=True)
    if rows.header_at is not None and len(rows.sample[rows.header_at][1]) > 1:
        return RouteTable(rows.table())
    if any(role == ROUTE and is_by_number(choice) for role, choice in choices_for(ROUTES)):
        return RouteTable(_table_by_numbers(rows))
    return PlainRoutes(_without_columns(rows))


def _table_by_numbers(rows: Rows) -> Table:
    """A table whose columns are chosen by number. It may have headings that are not known."""
    table = Table.gather(rows.source, rows.every, None, rows.delimiter)
    if len(table.lines) > 1 and table.first_row_stands_out():
        table.take_header()
    clean(table)
    return table


def _without_columns(rows: Rows) -> list[list[str]]:
    """One route on each line, perhaps below a lone heading such as "route"."""
    source, sample, at = rows.source, rows.sample, rows.header_at
    if sample and len(sample[0][1]) == 1 and rows.is_header(sample[0][1]):
        at = 0
    below = list(islice(rows.every, 0 if at is None else at + 1, None))
    if at is not None:
        below = [(line, cells) for line, cells in below if cells != sample[at][1]]
    lines = [line for line, _ in below]
    whole = [rows.delimiter.join(filter(None, cells)).strip() for _, cells in below]
    is_one_cell_each = at is not None and all(filled(cells) == 1 for _, cells in below)
    if whole and (is_printed_list(whole[0]) or (is_one_cell_each and has_several_names(whole))):
        cells = without_totals(
            source, [(line, [text]) for line, text in zip(lines, whole, strict=True)]
        )
        return routes_in(source, [text for _, (text,) in cells], lines[: len(cells)])
    if rows.delimiter == " " and any(map(ARROW.search, whole[:SAMPLE])):
        below = list(zip(lines, map(ARROW.split, whole), strict=True))
    return one_on_each_row(source, below, headed=at is not None)

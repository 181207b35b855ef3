"""Lists of routes, perhaps with their flows: one on each line, a table, or JSON."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import Any, Unpack

import igraph

from ...solution import Route
from ..draft import from_names
from ..graphs.node_link import JSON_START, as_name, load_json
from ..io.source import FilePath, Options, Source, shown
from ..tables.delimited import ARROW
from ..tables.records import (
    AMOUNTS,
    TableOptions,
    one_spelling,
    open_rows,
    place,
)
from ..tables.table import find_table, header_row, heading
from .route_rows import one_on_each_row
from .route_table import ROUTE, WHOLE, RouteTable, is_header

Names = tuple[str, ...]
# The flows are read only if asked for, by the heading of their column or None.
Listed = tuple[list[list[str]], Callable[[str | None], list[float] | None]]


def read_routes(
    path: FilePath,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> list[Names]:
    """The routes in a file, each as the names of its vertices."""
    source = Source.open(path, Options(encoding=encoding, delimiter=delimiter, sheet=sheet))
    return _spelled(source, _listed(source)[0])


def read_flows(
    path: FilePath, *, column: str | None = None, **options: Unpack[TableOptions]
) -> dict[Names, float]:
    """The flow on each route of a file. Those of a route that is listed twice add up.

    `column` is the heading of the flows, where that is unusual. If there are none, every entry
    counts as one trip, with a warning.
    """
    return _flows(Source.open(path, Options(**options)), column)


def parse_flows(
    data: bytes, name: str, *, column: str | None = None, **options: Unpack[TableOptions]
) -> dict[Names, float]:
    """`read_flows` for content that is in memory. Errors begin with `name`."""
    return _flows(Source(data, name, Options(**options)), column)


def holds_routes(path: FilePath) -> bool:
    """Whether this is a saved result with the list of routes that it was made for."""
    source = Source.open(path, Options())
    return source.data.startswith(b"{") and _of_result(load_json(source)) is not None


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


def _flows(source: Source, column: str | None) -> dict[Names, float]:
    listed, flows_of = _listed(source)
    routes, flows = _spelled(source, listed), flows_of(column)
    if flows is None:
        if column is not None:
            raise source.error(f"there is no column {column!r}")
        source.warn(
            "no column is headed flow, trips or volume, so each listed route counts as one trip."
        )
    result = dict.fromkeys(routes, 0.0)
    for route, flow in zip(routes, flows or [1.0] * len(routes), strict=True):
        result[route] += flow
    return result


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


def _listed(source: Source) -> Listed:
    if not source.zipped and re.match(JSON_START, source.text):
        return _from_json(source)
    sample, rows, delimiter = open_rows(source, f"{ROUTE}|flows?", is_header, ragged=True)
    at = header_row(sample, delimiter, is_header)
    if at is not None and len(sample[at][1]) > 1:
        table = RouteTable(find_table(source, rows, delimiter, is_header))
        return table.routes, table.flows
    if sample and len(sample[0][1]) == 1 and is_header(sample[0][1]):
        at = 0
    if delimiter == " " and any(ARROW.search(" ".join(cells)) for _, cells in sample):
        rows = ((line, ARROW.split(" ".join(cells))) for line, cells in rows)
    below = list(islice(rows, 0 if at is None else at + 1, None))
    return one_on_each_row(source, below, headed=at is not None), lambda column: None


def _from_json(source: Source) -> Listed:
    whole = load_json(source)
    whole = _of_result(whole) or whole
    content = _inside(whole)
    items = list(content.values()) if isinstance(content, dict) else content
    items = items if isinstance(items, list) else [items]
    routes = []
    for route in map(_inside, items):
        sound = isinstance(route, list) and route
        if not sound or any(v in (None, "") or isinstance(v, dict) for v in route):
            raise source.error(f'expected a route such as ["a", "b", "c"], found {shown(route)}')
        routes.append([str(as_name(vertex)) for vertex in route])
    return routes, lambda column: _json_flows(source, whole, items, column)


def _of_result(content: Any) -> dict[str, Any] | None:
    """The routes and flows of a saved plan or solution, with the keys of parallel links."""
    asked = content.get("parameters") if isinstance(content, dict) else None
    if not isinstance(asked, dict) or not isinstance(routes := asked.get("routes"), list):
        return None
    with suppress(KeyError, TypeError, ValueError, IndexError):
        routes = [
            [route[0], *(name for _, v, *keys in links for name in (*(f"#{k}" for k in keys), v))]
            for route, links in zip(routes, asked["routes_links"], strict=True)
        ]
    return {"routes": routes, "flows": content.get("flows")}


def _json_flows(
    source: Source, whole: Any, items: list[Any], column: str | None
) -> list[float] | None:
    """A number in each route's object, or a list beside the list of routes."""

    def amount(holder: Any, unless: Any) -> Any:
        keys = [k for k in holder if holder[k] is not unless] if isinstance(holder, dict) else []
        at = place(keys, *(AMOUNTS if column is None else [re.escape(heading(column))]))
        return ... if at is None else holder[keys[at]]

    flows: Any = [amount(item, _inside(item)) for item in items]
    if all(flow is ... for flow in flows):
        flows = amount(whole, _inside(whole)) if _inside(whole) is not whole else ...
        if not isinstance(flows, list):
            return None
        if len(flows) != len(items):
            raise source.error(f"there are {len(flows)} flows for {len(items)} routes")
    for number, flow in enumerate(flows, 1):
        if isinstance(flow, str) and re.fullmatch(r"\d+\.?\d*", flow):
            flow = float(flow)
        if type(flow) not in (int, float) or not 0 <= flow < 1e300:
            found = "no flow" if flow in (..., None) else f"the flow {shown(flow)}"
            raise source.error(f"route {number} has {found}; give it a number ≥ 0")
    return list(map(float, flows))


def _inside(content: Any) -> Any:
    """The list that an object holds under a key such as "routes" or "vertices"."""
    if isinstance(content, dict):
        for key, value in content.items():
            if re.fullmatch(WHOLE, heading(key)) and isinstance(value, list | dict):
                return value
    return content

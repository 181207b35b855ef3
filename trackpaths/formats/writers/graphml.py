"""The whole graph as GraphML, with a result among its attributes."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterator
from typing import Any

from ...core.links import Links
from ...core.positions import positions
from ...core.sites import Sites
from ...errors import InputError
from ...result import Result
from ...wording import NOT_XML

# For each attribute: its values in the order of the vertices or edges, or those of some sites.
Columns = dict[str, list[Any]]
Marks = dict[str, dict[int, Any]]

_XML = {ord(character): f"&#{ord(character)};" for character in "\"'\t\n\r"}
_XML |= {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;"}


def graphml_text(sites: Sites, result: Result) -> str:
    """The document. It marks the chosen vertices or edges, and the places along a witness."""
    return "".join(_graphml(sites, result))


def _marks(sites: Sites, result: Result) -> Marks:
    """The result as attributes of sites."""
    held = Counter(sites.indices(result.sites))
    role = "chosen" if result.problem in ("feedback", "multicut") else "tracker"
    marks: Marks = {"chosen": dict.fromkeys(held, True), "role": dict.fromkeys(held, role)}
    for end in ("source", "target"):
        if end in result.parameters:
            marks["role"][sites.network.index(result.parameters[end])] = end
    if held.total() > len(held):
        marks["sensors"] = dict(held)
    highlight = result.highlight()
    walks = dict(
        zip(("first_route", "second_route"), map(sites.walk, highlight.routes), strict=False)
    )
    walks["cycle"] = sites.indices(highlight.cycle or ())
    # A walk on links goes vertex, link, vertex, and a link gets the place of the vertex before it.
    step = 2 if sites.on == "links" else 1
    for key in ("first_route", "second_route", "cycle"):
        marks[key] = {v: at // step + 1 for at, v in enumerate(walks.get(key, ()))}
    return marks


def _vertex_columns(marks: Marks, size: int) -> Columns:
    columns = {key: [mark.get(v) for v in range(size)] for key, mark in marks.items()}
    columns["chosen"] = [v in marks["chosen"] for v in range(size)]
    return columns


def _edge_columns(marks: Marks, links: Links) -> Columns:
    count = links.network.original.ecount()
    columns: Columns = {key: [None] * count for key in marks}
    columns["chosen"] = [False] * count
    for key, mark in marks.items():
        for link, value in mark.items():
            for edge in links.edges.get(link, ()):
                columns[key][edge] = value
    # An undirected edge may stand for two arcs, so "watched" says which of them are meant.
    watched: list[list[str]] = [[] for _ in range(count)]
    for link in marks["chosen"]:
        for edge in links.edges[link]:
            watched[edge].append(links.text(link))
    columns["watched"] = ["; ".join(arcs) or None for arcs in watched]
    return columns


def _graphml(sites: Sites, result: Result) -> Iterator[str]:
    network, marks = sites.network, _marks(sites, result)
    on_nodes = _vertex_columns(marks, network.size)
    on_edges = _edge_columns(marks, sites) if isinstance(sites, Links) else {}
    graph = network.original
    if bad := next((name for name in network.names if NOT_XML.search(str(name))), None):
        raise InputError(f"XML cannot hold the name {bad!r}; save the result as CSV or JSON")
    ids = [_escaped(name) for name in network.names]
    nodes = {key: graph.vs[key] for key in graph.vs.attributes() if key != "name"}
    if any(points := positions(graph)):
        nodes |= {key: [point and point[at] for point in points] for at, key in enumerate("xy")}
    columns = {
        "node": nodes | on_nodes,
        "edge": {key: graph.es[key] for key in graph.es.attributes()} | on_edges,
    }
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    cells: dict[str, list[tuple[str, list[Any]]]] = {"node": [], "edge": []}
    for domain, attributes in columns.items():
        for key, values in attributes.items():
            if kind := _xml_type(values):
                code = f"{domain[0]}{len(cells[domain])}"
                cells[domain].append((code, values))
                yield f'  <key id="{code}" for="{domain}" attr.name="{_escaped(key)}"'
                yield f' attr.type="{kind}"/>\n'
    edge_default = "directed" if graph.is_directed() else "undirected"
    yield f'  <graph edgedefault="{edge_default}">\n'
    for v, name in enumerate(ids):
        yield f'    <node id="{name}">{_data(cells["node"], v)}</node>\n'
    for e, (u, v) in enumerate(graph.get_edgelist()):
        yield f'    <edge source="{ids[u]}" target="{ids[v]}">{_data(cells["edge"], e)}</edge>\n'
    yield "  </graph>\n</graphml>\n"


def _xml_type(values: list[Any]) -> str | None:
    kinds = set(map(type, values)) - {type(None)}
    if not kinds:
        return None
    if bool in kinds:
        return "boolean" if len(kinds) == 1 else "string"
    for name, wanted in (("long", numbers.Integral), ("double", numbers.Real)):
        if all(issubclass(kind, wanted) for kind in kinds):
            return name
    return "string"


def _data(columns: list[tuple[str, list[Any]]], at: int) -> str:
    return "".join(
        f'<data key="{code}">{_escaped(values[at])}</data>'
        for code, values in columns
        if values[at] is not None
    )


def _escaped(value: Any) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return NOT_XML.sub("\ufffd", text).translate(_XML)

"""JSON: the node-link data of networkx, D3, graphology and JGF, and Cytoscape's elements."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.matrices import square_matrix
from ...errors import InputError
from ..draft import Draft, Records
from ..io import limits
from ..io.json_text import JSON_START as JSON_START
from ..io.json_text import as_name as as_name
from ..io.json_text import load_json as load_json
from ..io.source import Source, shown
from ..io.values import TRUTH, word
from .directions import direct
from .end_columns import lists_arcs, named_pairs
from .markup import on_screen
from .matrix import matrix_draft

_PARTS = {"nodes", "vertices", "edges", "links", "elements", "graph", "graphs"}
_SHAPE = 'write {"nodes": [{"id": "a"}, …], "edges": [{"source": "a", "target": "b"}, …]}'


def from_json(source: Source, content: Any) -> Draft:
    """The graph in parsed JSON."""
    if (matrix := _matrix(source, content)) is not None:
        return matrix_draft(list(map(str, range(len(matrix)))), matrix)
    if isinstance(content, list):
        wrapped = any(isinstance(item, dict) and _is_wrapped(item) for item in content)
        content = {"elements" if wrapped else "edges": content}
    if not isinstance(content, dict):
        raise source.error(f"this JSON is not a graph; {_SHAPE}")
    if not {key.strip().casefold() for key in content} & _PARTS:
        return _from_neighbours(source, content)
    top = {key.strip().casefold(): value for key, value in content.items()}
    nodes, edges, directed = _parts(source, top)
    source.limit(len(edges), limits.EDGES, "edges")
    arcs = lists_arcs(edges[0]) if edges and isinstance(edges[0], dict) else None
    records = Records(source)
    ids = []
    for v, node in enumerate(nodes):
        data = _flat(node) if isinstance(node, dict) else {"id": node}
        key = next((key for key in ("id", "key", "Id", "ID") if key in data), None)
        ids.append(data.pop(key) if key else None)
        records.vertex(as_name(data.get("name", v) if key is None else ids[-1]), data)
    # In D3's first form nodes have no ids, and edges give their places in the list.
    by_place = list(records.names) if ids and all(own is None for own in ids) else []
    for tail, head, data in _edges(source, edges):
        tail, head = (
            by_place[end] if type(end) is int and 0 <= end < len(by_place) else as_name(end)
            for end in (tail, head)
        )
        if isinstance(data.get("key"), str) and "options" in top:
            data.setdefault("id", data.pop("key"))
        one_way = None if directed is None else _own_direction(data)
        records.edge(tail, head, data, directed=one_way)
    draft = records.draft(bool(directed))
    if directed is None and len(draft.ends):
        direct(source, draft, arcs)
    return draft


def _own_direction(data: dict[str, Any]) -> bool | None:
    """JGF marks an edge as `directed`, and graphology as `undirected`."""
    if (two_way := TRUTH.get(word(data.pop("undirected", None)))) is not None:
        return not two_way
    return TRUTH.get(word(data.pop("directed", None)))


def _matrix(source: Source, content: Any) -> Any:
    try:
        return square_matrix(content)
    except InputError as error:
        raise source.error(str(error)) from None


def _from_neighbours(source: Source, content: dict[str, Any]) -> Draft:
    """{"a": ["b", "c"], …}: undirected if every edge is listed at both ends."""
    if not all(isinstance(near, list | dict) for near in content.values()):
        raise source.error(f"this JSON is not a graph; {_SHAPE}")
    arcs = {}
    for tail, near in content.items():
        for head in near:
            data = near[head] if isinstance(near, dict) else {}
            if head is None or isinstance(head, dict | list):
                raise source.error(f"{shown(head)} is no name of a neighbour; {_SHAPE}")
            arcs[tail, str(as_name(head))] = data if isinstance(data, dict) else {"weight": data}
    records, mutual = Records(source), all((head, tail) in arcs for tail, head in arcs)
    for name in dict.fromkeys([*content, *(head for _, head in arcs)]):
        records.vertex(name, {})
    for (tail, head), data in arcs.items():
        if not mutual or tail <= head:
            records.edge(tail, head, data)
    return records.draft(not mutual)


def _parts(source: Source, top: dict[str, Any]) -> tuple[list[Any], list[Any], bool | None]:
    """The nodes, the edges, and whether those are one-way unless marked; None if it is not said."""
    if isinstance(several := top.get("graphs"), list):
        if len(several) != 1:
            raise source.error(f"there are {len(several)} graphs here; keep one in each file")
        top = {"graph": several[0]}
    directed = TRUTH.get(word(top.get("directed")))
    inner = top.get("elements", top.get("graph"))
    if isinstance(inner, list) and "elements" in top:
        flat = [_flat(element) for element in inner if isinstance(element, dict)]
        nodes = [element for element in flat if not element.keys() >= {"source", "target"}]
        return nodes, [e for e in flat if e.keys() >= {"source", "target"}], directed
    if isinstance(inner, dict) and not top.keys() & {"nodes", "edges", "links"}:
        # The JSON Graph Format is directed unless it says otherwise.
        usual = True if directed is None and "graph" in top and "edges" in inner else directed
        top, directed = inner, TRUTH.get(word(inner.get("directed")), usual)
    if top.get("hyperedges"):
        raise source.error("hyperedges are not supported; replace each with a node and plain edges")
    listed = top.get("nodes", top.get("vertices", []))
    if isinstance(listed, dict) and all(isinstance(data, dict) for data in listed.values()):
        listed = [data | {"id": name} for name, data in listed.items()]
    edges = top.get("edges", top.get("links"))
    if edges is None and "adjacency" in top:
        edges = _from_adjacency(source, top)
    if not isinstance(listed, list) or not isinstance(edges, list):
        raise source.error(f"this JSON has no list of edges or links; {_SHAPE}")
    # graphology's graphs are mixed unless they say otherwise, and their unmarked edges directed.
    settings = top["options"] if isinstance(top.get("options"), dict) else {}
    keyed = listed and all(isinstance(n, dict) and "key" in n and "id" not in n for n in listed)
    if "type" in settings or (directed is None and keyed and "edges" in top):
        kind = settings.get("type", "mixed")
        directed = kind != "undirected" if kind in ("mixed", "directed", "undirected") else directed
    return listed, edges, directed


def _from_adjacency(source: Source, top: dict[str, Any]) -> list[Any]:
    edges, done = [], set()
    try:
        for node, neighbours in zip(top["nodes"], top["adjacency"], strict=True):
            for other in neighbours:
                if top.get("directed") or as_name(other["id"]) not in done:
                    data = {key: value for key, value in other.items() if key != "id"}
                    edges.append(data | {"source": node["id"], "target": other["id"]})
            done.add(as_name(node["id"]))
    except (TypeError, LookupError, ValueError, AttributeError):
        raise source.error("'adjacency' must hold a list of neighbours for each node") from None
    return edges


def _edges(source: Source, edges: list[Any]) -> Iterator[tuple[Any, Any, dict[str, Any]]]:
    ends: dict[tuple[str, ...], list[str]] = {}
    for number, edge in enumerate(edges, 1):
        if isinstance(edge, list) and len(edge) in (2, 3):
            rest = edge[2] if len(edge) == 3 else {}
            yield edge[0], edge[1], rest if isinstance(rest, dict) else {"weight": rest}
            continue
        data = _flat(edge) if isinstance(edge, dict) else {}
        if (keys := tuple(data)) not in ends:
            ends[keys] = [keys[at] for pair in named_pairs(list(keys))[:1] for at in pair]
        if not ends[keys]:
            raise source.error(f"edge {number}, {shown(edge)}, lacks a source or target; {_SHAPE}")
        yield data.pop(ends[keys][0]), data.pop(ends[keys][1]), data


def _is_wrapped(record: dict[str, Any]) -> bool:
    return isinstance(record.get("data"), dict) and not record.keys() & {"id", "source"}


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """The attributes, which Cytoscape, graphology and JGF keep one level down."""
    if _is_wrapped(record):
        place = record.get("position")
        return dict((on_screen(place) if isinstance(place, dict) else {}) | record["data"])
    for key in ("attributes", "metadata"):
        if isinstance(record.get(key), dict):
            inner = record.pop(key)
            return dict(record | inner | record)
    return record

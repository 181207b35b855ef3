"""JSON: the node-link data of networkx, D3, graphology and JGF, and Cytoscape's elements."""

from __future__ import annotations

from array import array
from dataclasses import dataclass
from typing import Any

from ...core.matrices import square_matrix
from ...errors import InputError
from ..draft import Draft, Records
from ..io import limits
from ..io.json_text import as_name
from ..io.source import Source, shown
from ..io.values import TRUTH, plain_word
from ..tables.reading import Reading
from ..tables.table import SAMPLE, Table
from ..tables.vocabulary import SOURCE, TARGET
from .directions import finish_links
from .edge_roles import EDGES, copy_chosen_columns, unpack_tags
from .markup import on_screen
from .matrix import matrix_draft

_PARTS = {"nodes", "vertices", "edges", "links", "elements", "graph", "graphs"}
_ID_KEYS = ("id", "key", "Id", "ID")
_SHAPE = 'write {"nodes": [{"id": "a"}, …], "edges": [{"source": "a", "target": "b"}, …]}'

Record = dict[str, Any]


@dataclass
class _Lists:
    """The nodes and edges, and whether edges are one-way unless marked; None if it is not said."""

    nodes: list[Any]
    edges: list[Any]
    directed: bool | None


def from_json(source: Source, content: Any) -> Draft:
    """The graph in parsed JSON."""
    if (matrix := _matrix(source, content)) is not None:
        return matrix_draft(list(map(str, range(len(matrix)))), matrix)
    if isinstance(content, list):
        wrapped = any(isinstance(item, dict) and _is_wrapped(item) for item in content)
        content = {"elements" if wrapped else "edges": content}
    if not isinstance(content, dict):
        raise source.error(f"this JSON is not a graph; {_SHAPE}")
    top = {key.strip().casefold(): value for key, value in content.items()}
    if _PARTS.isdisjoint(top):
        return _from_neighbours(source, content)
    return _from_lists(source, _lists(source, top), keys_are_ids="options" in top)


def _matrix(source: Source, content: Any) -> Any:
    try:
        return square_matrix(content)
    except InputError as error:
        raise source.error(str(error)) from None


def _from_neighbours(source: Source, content: Record) -> Draft:
    """{"a": ["b", "c"], …}: undirected if every edge is listed at both ends."""
    if not all(isinstance(near, list | dict) for near in content.values()):
        raise source.error(f"this JSON is not a graph; {_SHAPE}")
    arcs = {}
    for tail, near in content.items():
        for head in near:
            if head is None or isinstance(head, dict | list):
                raise source.error(f"{shown(head)} is no name of a neighbour; {_SHAPE}")
            arcs[tail, str(as_name(head))] = _data(near[head]) if isinstance(near, dict) else {}
    records, mutual = Records(source), all((head, tail) in arcs for tail, head in arcs)
    for name in dict.fromkeys([*content, *(head for _, head in arcs)]):
        records.vertex(name, {})
    for (tail, head), data in arcs.items():
        if not mutual or tail <= head:
            records.edge(tail, head, data)
    return records.draft(not mutual)


def _data(value: Any) -> Record:
    """What follows the ends of an edge: its attributes, or its weight."""
    return value if isinstance(value, dict) else {"weight": value}


# Where each dialect keeps its lists


def _lists(source: Source, top: Record) -> _Lists:
    if isinstance(several := top.get("graphs"), list):
        if len(several) != 1:
            raise source.error(f"there are {len(several)} graphs here; keep one in each file")
        top = {"graph": several[0]}
    directed = _truth(top.get("directed"))
    inner = top.get("elements", top.get("graph"))
    if isinstance(inner, list) and "elements" in top:
        return _from_elements(inner, directed)
    if isinstance(inner, dict) and top.keys().isdisjoint(("nodes", "edges", "links")):
        # The JSON Graph Format is directed unless it says otherwise.
        if directed is None and "graph" in top and "edges" in inner:
            directed = True
        top, directed = inner, TRUTH.get(plain_word(inner.get("directed")), directed)
    if top.get("hyperedges"):
        raise source.error("hyperedges are not supported; replace each with a node and plain edges")
    nodes = top.get("nodes", top.get("vertices", []))
    if isinstance(nodes, dict) and all(isinstance(data, dict) for data in nodes.values()):
        nodes = [data | {"id": name} for name, data in nodes.items()]
    edges = top.get("edges", top.get("links"))
    if edges is None and "adjacency" in top:
        edges = _from_adjacency(source, top)
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise source.error(f"this JSON has no list of edges or links; {_SHAPE}")
    return _Lists(nodes, edges, _as_graphology_says(top, nodes, directed))


def _truth(value: Any) -> bool | None:
    return None if value is None else TRUTH.get(plain_word(value))


def _from_elements(elements: list[Any], directed: bool | None) -> _Lists:
    """Cytoscape may keep nodes and edges in one list."""
    lists = _Lists([], [], directed)
    for element in elements:
        if isinstance(element, dict):
            record = _flat(element)
            is_edge = "source" in record and "target" in record
            (lists.edges if is_edge else lists.nodes).append(record)
    return lists


def _as_graphology_says(top: Record, nodes: list[Any], directed: bool | None) -> bool | None:
    """graphology's graphs are mixed by default, and their unmarked edges are directed."""
    options = top["options"] if isinstance(top.get("options"), dict) else {}
    have_keys = all(isinstance(node, dict) and "key" in node and "id" not in node for node in nodes)
    is_graphology = "type" in options or (
        directed is None and nodes and have_keys and "edges" in top
    )
    kind = options.get("type", "mixed")
    if is_graphology and kind in ("mixed", "directed", "undirected"):
        return bool(kind != "undirected")
    return directed


def _from_adjacency(source: Source, top: Record) -> list[Any]:
    """networkx's adjacency data lists an undirected edge at both its ends."""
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


# Nodes and edges


def _from_lists(source: Source, lists: _Lists, *, keys_are_ids: bool) -> Draft:
    source.limit(len(lists.edges), limits.EDGES, "edges")
    records = Records(source)
    have_ids = [_add_node(records, node, place) for place, node in enumerate(lists.nodes)]
    # In D3's first form nodes have no ids, and edges give their places in the list.
    by_place = [] if any(have_ids) else list(records.names)

    def name_of(end: Any) -> Any:
        return by_place[end] if type(end) is int and 0 <= end < len(by_place) else as_name(end)

    edges = lists.edges
    for at, edge in enumerate(edges):
        edges[at] = _edge_record(source, edge, at + 1)
    reading = Reading(_sample_table(source, edges), EDGES)
    tail_key, head_key = _end_keys(reading)
    for number, data in enumerate(edges, 1):
        if tail_key not in data or head_key not in data:
            raise _lacks_end(source, data, number)
        tail, head = name_of(data.pop(tail_key)), name_of(data.pop(head_key))
        if keys_are_ids and isinstance(data.get("key"), str):
            data.setdefault("id", data.pop("key"))
        one_way = None if lists.directed is None else _own_direction(data)
        records.edge(tail, head, data, directed=one_way)
    draft = records.draft(bool(lists.directed))
    if lists.directed is None and edges:
        unpack_tags(reading, draft.edge_data)
        finish_links(reading, draft)
    else:
        copy_chosen_columns(reading, draft.edge_data)
    return draft


def _add_node(records: Records, node: Any, place: int) -> bool:
    """Add a vertex, and tell whether it has an id. If not, its name or its place stands in."""
    data = _flat(node) if isinstance(node, dict) else {"id": node}
    key = next((key for key in _ID_KEYS if key in data), None)
    name = data.get("name", place) if key is None else data.pop(key)
    records.vertex(as_name(name), data)
    return key is not None


def _edge_record(source: Source, edge: Any, number: int) -> Record:
    if isinstance(edge, dict):
        return _flat(edge)
    if not isinstance(edge, list) or len(edge) not in (2, 3):
        raise _lacks_end(source, edge, number)
    data = _data(edge[2]) if len(edge) == 3 else {}
    return data | {SOURCE.name: edge[0], TARGET.name: edge[1]}


def _lacks_end(source: Source, edge: Any, number: int) -> InputError:
    return source.error(f"edge {number}, {shown(edge)}, lacks a source or target; {_SHAPE}")


def _sample_table(source: Source, edges: list[Record]) -> Table:
    """The keys of all edges as headings, above the first edges: enough to give them roles."""
    header = list(dict.fromkeys(key for edge in edges for key in edge))
    source.limit(len(header), limits.COLUMNS, "attributes")
    sample = edges[:SAMPLE]
    columns = [[str(edge.get(key, "")) for edge in sample] for key in header]
    return Table(source, header, columns, array("q"), array("q"), "")


def _end_keys(reading: Reading) -> tuple[str, str]:
    """Every dialect says source and target. A plain list of records may say from and to."""
    usual = SOURCE.name, TARGET.name

    def is_usual(pair: tuple[int, int]) -> bool:
        return tuple(map(reading.heading, pair)) == usual

    ends = reading.ends(SOURCE, TARGET, score=is_usual)
    return usual if ends is None else (reading.heading(ends[0]), reading.heading(ends[1]))


def _own_direction(data: Record) -> bool | None:
    """JGF marks an edge as `directed`, and graphology as `undirected`."""
    if (two_way := _truth(data.pop("undirected", None))) is not None:
        return not two_way
    return _truth(data.pop("directed", None))


def _is_wrapped(record: Record) -> bool:
    return isinstance(record.get("data"), dict) and record.keys().isdisjoint(("id", "source"))


def _flat(record: Record) -> Record:
    """The attributes, which Cytoscape, graphology and JGF keep one level down."""
    if _is_wrapped(record):
        place = record.get("position")
        return dict((on_screen(place) if isinstance(place, dict) else {}) | record["data"])
    for key in ("attributes", "metadata"):
        if isinstance(record.get(key), dict):
            inner = record.pop(key)
            return record | {name: value for name, value in inner.items() if name not in record}
    return record

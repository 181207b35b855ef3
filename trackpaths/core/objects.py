"""The objects that people pass as a graph, in igraph's form. Data frames are read as tables are."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any

import igraph
import numpy as np

from ..errors import InputError
from .matrices import square_matrix

_KINDS = (
    "pass an igraph or networkx graph, a data frame, a square matrix, or edges such as "
    "[('a', 'b'), ('b', 'c', 2.5)]"
)


def is_frame(graph: Any) -> bool:
    """Whether this is a data frame, which `formats.from_dataframe` has to read first."""
    return any(hasattr(graph, mark) for mark in ("itertuples", "with_columns", "column_names"))


def as_igraph(graph: Any) -> igraph.Graph:
    """The graph in igraph's form, with its attributes. The argument is never changed."""
    if isinstance(graph, igraph.Graph):
        return _with_own_names(graph)
    if isinstance(graph, str | bytes | os.PathLike):
        raise InputError(f"{graph!r} is not a graph; open a file with read_graph(path) first")
    if hasattr(graph, "adj") and hasattr(graph, "is_directed"):
        return _from_networkx(graph)
    if hasattr(graph, "tocoo"):
        return _from_sparse(graph)
    if (matrix := square_matrix(graph)) is not None:
        return _from_entries(len(matrix), np.argwhere(matrix).tolist(), matrix[matrix != 0])
    return _from_edges(graph)


def _with_own_names(graph: igraph.Graph) -> igraph.Graph:
    """igraph's `from_networkx` keeps the names aside, in `_nx_name`."""
    keys = graph.vs.attributes()
    if "_nx_name" not in keys or None in (names := graph.vs["_nx_name"]):
        return graph
    if "name" in keys and graph.vs["name"] == names:
        return graph
    return _named(graph.copy(), names)


def _named(graph: igraph.Graph, names: list[Any]) -> igraph.Graph:
    """Give the vertices these names. An earlier attribute "name" stays, as their label."""
    if "name" in graph.vs.attributes() and "label" not in graph.vs.attributes():
        graph.vs["label"] = graph.vs["name"]
    graph.vs["name"] = names
    return graph


def _set_attributes(items: Any, records: list[Mapping[Any, Any]]) -> None:
    """Set the attributes of igraph's vertices or edges from one mapping for each."""
    for key in dict.fromkeys(key for record in records for key in record):
        items[str(key)] = [record.get(key) for record in records]


def _from_networkx(graph: Any) -> igraph.Graph:
    index = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    result = igraph.Graph(
        len(index), [(index[u], index[v]) for u, v, _ in edges], directed=graph.is_directed()
    )
    _set_attributes(result.vs, [data for _, data in graph.nodes(data=True)])
    _set_attributes(result.es, [data for _, _, data in edges])
    return _named(result, list(index))


def _from_sparse(matrix: Any) -> igraph.Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix of shape {matrix.shape} is no graph; it must be square")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    places = np.column_stack([entries.row, entries.col]).tolist()
    return _from_entries(matrix.shape[0], places, entries.data)


def _from_entries(size: int, places: list[list[int]], values: Any) -> igraph.Graph:
    """The graph of a matrix, on the vertices 0, 1, …; it is directed unless symmetric."""
    weights = dict(zip(map(tuple, places), values.tolist(), strict=True))
    directed = any(weights.get((v, u)) != weight for (u, v), weight in weights.items())
    edges = [(u, v) for u, v in weights if directed or u <= v]
    graph = igraph.Graph(size, edges, directed, edge_attrs={"weight": [weights[e] for e in edges]})
    return _named(graph, list(range(size)))


def _from_edges(edges: Any) -> igraph.Graph:
    """Pairs, each perhaps with a weight or attributes, as in the edge views of networkx."""
    # The class of a view tells whether its edges are directed, and whether they have keys.
    view = type(edges).__name__ if type(edges).__module__.startswith("networkx") else ""
    if not isinstance(edges, Iterable) or (isinstance(edges, Mapping) and "Edge" not in view):
        raise InputError(f"a {type(edges).__name__} is not a graph; {_KINDS}")
    index: dict[Any, int] = {}
    pairs, records = [], []
    for edge in edges.tolist() if hasattr(edges, "tolist") else edges:
        try:
            if isinstance(edge, str | bytes | Mapping):
                raise TypeError
            u, v, *rest = edge
            records.append(_attributes(rest, view))
            pairs.append((index.setdefault(u, len(index)), index.setdefault(v, len(index))))
        except (TypeError, ValueError):
            raise InputError(f"{edge!r} is not an edge; {_KINDS}") from None
    result = igraph.Graph(len(index), pairs, directed=view.startswith(("Out", "In")))
    _set_attributes(result.es, records)
    # An array of weighted edges has one type, which makes floats of its ids.
    floats = isinstance(edges, np.ndarray) and edges.dtype.kind == "f"
    return _named(result, [int(v) if floats and v % 1 == 0 else v for v in index])


def _attributes(rest: list[Any], view: str) -> Mapping[Any, Any]:
    """The attributes in what follows an edge's ends, or a ValueError. A key may come first."""
    if not rest or view.endswith("MultiEdgeView"):
        return {}
    if len(rest) < 3 and isinstance(rest[-1], Mapping):
        return rest[-1]
    if view or (len(rest) == 1 and isinstance(rest[0], Number | None)):
        return {"weight": rest[-1]}
    raise ValueError

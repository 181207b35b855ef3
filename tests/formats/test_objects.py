"""Objects that people pass as a graph."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

import trackpaths as tp
from tests.formats.helpers import links
from trackpaths.api.validation import as_graph

WEIGHTED = [(0, 1, 2.5), (1, 2, 1.0), (2, 3, 4.0), (3, 0, 1.0)]
MAKERS = [
    lambda graph: graph.edges(data=True),
    lambda graph: graph.edges(data="weight"),
    nx.to_numpy_array,
    lambda graph: nx.to_numpy_array(graph, nonedge=np.nan).tolist(),
    nx.to_scipy_sparse_array,
    lambda graph: sparse.lil_matrix(nx.to_numpy_array(graph)),
    nx.to_pandas_adjacency,
    lambda graph: nx.to_pandas_adjacency(graph).iloc[:, ::-1].rename(columns=str),
    lambda graph: pl.DataFrame(nx.to_numpy_array(graph)),
    igraph.Graph.from_networkx,
]


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_a_weighted_ring(make, kind):
    ring = kind()
    ring.add_weighted_edges_from(WEIGHTED)
    graph = as_graph(make(ring))
    assert links(graph) == ("0>1 1>2 2>3 3>0" if ring.is_directed() else "0-1 0-3 1-2 2-3")
    assert (sorted(graph.vs["name"]), sorted(graph.es["weight"])) == ([0, 1, 2, 3], [1, 1, 2.5, 4])


@pytest.mark.parametrize("make", [list, iter, np.array, pd.DataFrame])
def test_weighted_triples(make):
    graph = as_graph(make(WEIGHTED))
    assert (links(graph), graph.es[0].attributes().popitem()[1]) == ("0-1 0-3 1-2 2-3", 2.5)


def test_the_keys_of_a_multigraph_are_no_weights():
    graph = nx.MultiGraph([("a", "b"), ("a", "b")])
    for view in (graph.edges, graph.edges(keys=True, data=True)):
        assert (links(as_graph(view)), as_graph(view).es.attributes()) == ("a-b a-b", [])


def test_from_networkx_keeps_its_names_and_is_not_changed():
    graph = igraph.Graph.from_networkx(nx.cycle_graph([9, 7, 5, 3]))
    assert tp.track(graph, 9, 5, method="approx").vertices in ((7,), (3,))
    assert "name" not in graph.vs.attributes()


def test_frames_follow_the_rules_of_files():
    assert as_graph(pd.DataFrame({"u": [1, 2], "v": [2.0, 3.0]})).vs["name"] == [1, 2, 3]
    matrix = pl.DataFrame({"": list("abc"), "a": [0, 1, 0], "b": [1, 0, 1], "c": [0, 1, 0]})
    assert links(as_graph(matrix)) == "a-b b-c"
    frame = pd.DataFrame({"u": [1, 2, "Total"], "v": [2, 3, None], "km": [1, 2, 3]})
    with pytest.warns(tp.TrackPathsWarning, match="totals"):
        assert as_graph(frame).es["km"] == [1, 2]


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (pd.DataFrame({"u": [1, 2], "v": ["2", "3"]}), "2 and '2'"),
        (pl.DataFrame({"u": [1.0, float("nan")], "v": [2, 3]}), "row 1 has no 'u'"),
        (pd.DataFrame({"u": [1.0], "v": [1.2345678901234568e17]}), "rounded"),
        (pd.DataFrame(np.eye(3, dtype=int), list("xyz"), list("abc")), "cannot tell"),
        (np.ones((2, 5)), "square"),
        (sparse.csr_array(np.ones((2, 5))), "square"),
        ([("a", "b", "c")], "not an edge"),
        (np.array([[1, 2, 3], [2, 3, 1], [3, 1, 2]]), "matrix or weighted edges"),
    ],
)
def test_refusals(graph, cause):
    with pytest.raises(tp.InputError, match=cause):
        as_graph(graph)

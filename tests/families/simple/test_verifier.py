import random
from itertools import combinations

import igraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trackpaths as tp
from tests.brute import (
    all_routes,
    connected_graphs,
    instances,
    random_graph,
    sightings,
    subsets,
    tells_apart,
)
from trackpaths.core.network import Network
from trackpaths.families.simple import tracking_set
from trackpaths.families.simple.reduction import reduce
from trackpaths.families.simple.tracking_set import TrackingSet
from trackpaths.families.simple.verifier import tracks


def judge(graph, s, t, routes, trackers):
    verdict = tp.verify(graph, s, t, trackers)
    assert bool(verdict) == tells_apart(routes, trackers)
    if not verdict:
        one, other = verdict.routes
        assert one != other
        assert one in routes
        assert other in routes
        assert sightings(one, trackers) == sightings(other, trackers)


def test_every_set_on_every_graph_of_up_to_six_vertices():
    rng = random.Random(0)
    for graph in connected_graphs(6):
        network, vertices = Network(graph), range(graph.vcount())
        for s, t in combinations(vertices, 2):
            routes = all_routes(graph, s, t)
            kernel = reduce(network, s, t, [1.0] * len(vertices))
            sets = list(subsets(vertices))
            assert [tracks(kernel, each) for each in sets] == [
                tells_apart(routes, each) for each in sets
            ]
            judge(graph, s, t, routes, rng.choice(sets))


@settings(max_examples=400)
@given(instances(most=13), st.randoms(use_true_random=False))
def test_verdicts_and_witnesses(instance, rng):
    graph, s, t, _ = instance
    trackers = {v for v in range(graph.vcount()) if rng.random() < 0.55}
    judge(graph, s, t, all_routes(graph, s, t), trackers)


@pytest.mark.parametrize("patience", [float("inf"), 4])
def test_a_placement_stays_right_as_trackers_come_and_go(patience, monkeypatch):
    for seed in range(700):
        monkeypatch.setattr(tracking_set, "_FIRST_LOOK", 24 if seed % 2 else 1)
        rng = random.Random(seed)
        size = rng.randint(5, 15)
        graph = random_graph(rng, size, rng.randint(2, 8))
        s, t = rng.sample(range(size), 2)
        routes = all_routes(graph, s, t)
        kernel = reduce(Network(graph), s, t, [1.0] * size)
        placement = TrackingSet(kernel)
        placement.patience = patience
        movable = kernel.removal_order(())
        for v in rng.choices(movable, k=50) if movable else ():
            if placement.is_tracker(v):
                left = {kernel.origin[u] for u in placement.trackers - {v}}
                if placement.obstacle(v) is None:
                    assert tells_apart(routes, left)
                    placement.untrack(v)
                elif patience > size:
                    assert not tells_apart(routes, left)
            elif rng.random() < 0.4:
                placement.track(v)


def test_a_failing_cycle_that_passes_one_tree_twice():
    # a and b each close a cycle along x-m-n-y that they cannot leave, so neither fails alone.
    # But on the cycle through both, a leaves by p and m, and b by q and n.
    names = "abpqwvxymnst"
    edges = ["av", "vx", "ay", "bx", "by", "xm", "mn", "ny", "ap", "pm", "bq", "qn", "sm", "nt"]
    edges += ["sw", "wt"]
    for seed in range(10):
        index = dict(zip(names, random.Random(seed).sample(range(12), 12), strict=True))
        graph = igraph.Graph([(index[u], index[v]) for u, v in edges])
        s, t = index["s"], index["t"]
        trackers = {index[name] for name in "abpqw"}
        assert not tp.verify(graph, s, t, trackers)
        judge(graph, s, t, all_routes(graph, s, t), trackers)


def test_a_verdict_names_its_routes():
    verdict = tp.verify([("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")], "s", "t", ["s"])
    assert set(verdict.routes) == {("s", "a", "t"), ("s", "b", "t")}
    assert "s → a → t" in repr(verdict)


def test_far_more_routes_than_could_be_listed():
    grid = igraph.Graph.Lattice([25, 25], circular=False)
    assert tp.verify(grid, 0, 624, set(range(625)) - {312})
    one, other = tp.verify(grid, 0, 624, set(range(625)) - {312, 313}).routes
    assert set(one) ^ set(other) == {312, 313}

import math
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, permutations

import igraph
import pytest

import trackpaths as tp
from trackpaths.api import demand as api
from trackpaths.planning import demand as core

LINE = [("a", "b"), ("b", "c")]


def legal_lengths(graph, s, t):
    """The length of each simple route that follows the arcs and passes no zone."""

    def extend(route, length):
        if route[-1] == t:
            yield length
        elif len(route) == 1 or graph.vs[route[-1]]["through"]:
            for edge in graph.es[graph.incident(route[-1])]:
                if (v := edge.source + edge.target - route[-1]) not in route:
                    yield from extend([*route, v], length + edge["km"])

    return sorted(extend([s], 0))


def length_of(graph, route):
    total = 0
    for u, v, *k in getattr(route, "links", None) or pairwise(route):
        edges = [
            e
            for e in graph.es
            if e.tuple == (u, v) or (e.tuple == (v, u) and not graph.is_directed())
        ]
        assert bool(k) == (len(edges) > 1)
        total += edges[k[0] if k else 0]["km"]
    return total


@pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")
@pytest.mark.parametrize("first_arcs", [1, 25])
def test_routes_are_the_shortest_legal_ones_and_hold_the_trips(first_arcs, monkeypatch):
    monkeypatch.setattr(core, "_ARCS_EACH", first_arcs)
    for seed in range(30):
        rng, k = random.Random(seed), 1 + seed % 4
        edges = [(rng.randrange(7), rng.randrange(7)) for _ in range(15)]
        graph = igraph.Graph(7, edges, directed=seed % 3 > 0)
        graph.es["km"] = [rng.choice([0, 1, 2, 2.5, 7]) for _ in edges]
        graph.vs["through"] = [rng.random() < 0.8 for _ in range(7)]
        flows = tp.likely_routes(
            graph, dict.fromkeys(permutations(range(7), 2), 6), k, lengths="km"
        )
        for s, t in permutations(range(7), 2):
            routes = [route for route in flows if (route[0], route[-1]) == (s, t)]
            assert [length_of(graph, route) for route in routes] == legal_lengths(graph, s, t)[:k]
            assert sum(map(flows.get, routes)) == pytest.approx(6 * bool(routes))
        assert all(len(set(r)) == len(r) and all(graph.vs[r[1:-1]]["through"]) for r in flows)


def test_the_logit_rule_is_the_stated_one_in_any_unit():
    graph = igraph.Graph([(0, 2), (0, 1), (1, 2)])
    for unit in (1, 1000):
        graph.es["km"] = [10 * unit, 5 * unit, 6 * unit]
        flows = tp.likely_routes(graph, {(0, 2): 100}, lengths="km")
        assert flows[0, 1, 2] / flows[0, 2] == pytest.approx(math.exp(-0.5))
        assert all(type(route) is tuple for route in flows)


def test_no_trips_vanish_silently():
    graph = igraph.Graph.TupleList(LINE, directed=True)
    demand = {("a", "c"): 9, ("c", "a"): 8, ("a", "z"): 7, ("b", "b"): 6, ("a", "b"): 5}
    with pytest.warns(tp.TrackPathsWarning) as caught:
        assert tp.likely_routes(graph, demand, busiest=2) == {("a", "b", "c"): 9}
    told = " ".join(str(warning.message) for warning in caught)
    assert all(
        part in told for part in ("c->a (8)", "a->z (7)", "b->b (6)", "busiest, with 5 trips")
    )


def test_batches_in_children_or_on_an_executor_give_the_same_routes(monkeypatch):
    graph = igraph.Graph.Lattice([5, 5], circular=False)
    demand = dict.fromkeys(permutations(range(0, 25, 3), 2), 1)
    expected, shares = tp.likely_routes(graph, demand), []
    monkeypatch.setattr(api, "_ROUTES_IN_A_PART", 60)
    monkeypatch.setattr(api, "_QUICK_ARCS", 0)
    assert tp.likely_routes(graph, demand, progress=shares.append) == expected
    assert shares == [0.25, 0.5, 0.75, 1]
    with ThreadPoolExecutor(2) as executor:
        assert tp.likely_routes(graph, demand, executor=executor) == expected


@pytest.mark.parametrize(
    ("demand", "keywords", "message"),
    [
        ({("a", "c"): -1}, {}, r"\('a', 'c'\) has -1 trips"),
        ({("a", "c"): None}, {}, "has None trips"),
        ({"ac": 1}, {}, "no .origin, destination."),
        ([("a", "c")], {}, "not a demand"),
        ({}, {}, "no trips"),
        ({("x", "c"): 4}, {}, r"gives no route.*x->c \(4\)"),
        ({("a", "c"): 1}, {"k": 0}, "k is 0"),
        ({("a", "c"): 1}, {"theta": -1}, "theta is -1"),
        ({("a", "c"): 1}, {"busiest": 0.5}, "busiest is 0.5"),
        ({("a", "c"): 1}, {"lengths": "km"}, "lengths is 'km'"),
    ],
)
def test_bad_input_is_named(demand, keywords, message):
    with pytest.raises(tp.InputError, match=message):
        tp.likely_routes(LINE, demand, **keywords)

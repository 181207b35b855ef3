import math
import random
from fractions import Fraction
from itertools import pairwise, product

import igraph
import pytest

import trackpaths as tp
from tests.brute import all_routes, lightest, random_graph, sightings, subsets, tells_apart
from trackpaths.api.validation import family_of
from trackpaths.engine.run import Run
from trackpaths.families.shortest.search import ShortestProblem


def case(seed):
    """A graph with many ties, its keywords, and its shortest routes in exact arithmetic."""
    rng = random.Random(seed)
    size = rng.randint(4, 10)
    level = sorted([0, *(rng.randint(1, 4) for _ in range(size - 2)), 5])
    edges = [(u, v) for v in range(size) for u in range(v) if rng.random() < 0.45]
    edges += [(v - 1, v) for v in range(1, size) if rng.random() < 0.5] + [(0, size - 1)]
    exact = [Fraction(max(1, level[v] - level[u]) + (rng.random() < 0.2), 10) for u, v in edges]
    graph = igraph.Graph(size, edges, directed=seed % 2, edge_attrs={"km": list(map(float, exact))})
    lengths = "km"
    if seed % 3 == 0:
        graph, lengths = igraph.Graph.Lattice([rng.randint(2, 5), 2], circular=False), None
        graph = graph if seed % 2 else random_graph(rng, size, size)
        edges, exact = graph.get_edgelist(), [1] * graph.ecount()
    length = {}
    for (u, v), value in zip(edges, exact, strict=True):
        for arc in [(u, v)] if graph.is_directed() else [(u, v), (v, u)]:
            length[arc] = min(value, length.get(arc, value))
    t = graph.vcount() - 1
    total = {r: sum(length[arc] for arc in pairwise(r)) for r in all_routes(graph, 0, t)}
    routes = [route for route in total if total[route] == min(total.values())]
    return rng, graph, t, {"routes": "shortest", "lengths": lengths}, routes


pytestmark = pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")


@pytest.mark.parametrize("seed", range(60))
def test_verify_and_decode_agree_with_the_definition(seed):
    rng, graph, t, keywords, routes = case(seed)
    for _ in range(15):
        trackers = {v for v in range(t + 1) if rng.random() < 0.5}
        verdict = tp.verify(graph, 0, t, trackers, **keywords)
        assert bool(verdict) == tells_apart(routes, trackers)
        if not verdict:
            one, other = verdict.routes
            assert one != other and {one, other} <= set(routes)
            assert sightings(one, trackers) == sightings(other, trackers)
        decoder = tp.Decoder(graph, 0, t, trackers, **keywords)
        guesses = [tuple(sorted(rng.sample(sorted(trackers), len(trackers) // 2)))]
        for seen in guesses + [sightings(route, trackers) for route in routes]:
            fitting = {route for route in routes if sightings(route, trackers) == seen}
            if len(fitting) == 1:
                assert {decoder(seen)} == fitting
                continue
            with pytest.raises(tp.InfeasibleError if fitting else tp.InputError) as caught:
                decoder(seen)
            assert not fitting or len(set(caught.value.routes) & fitting) == 2


@pytest.mark.parametrize("seed", range(90))
def test_every_method_is_honest_under_constraints(seed):
    rng, graph, t, keywords, routes = case(seed)
    weights = [rng.choice([[1], [0, 1, 5], [0.1, 0.25, math.pi]][seed // 3 % 3]) for _ in graph.vs]
    marked = rng.sample(range(t + 1), rng.randint(0, 3))
    required, forbidden = marked[2:], marked[:2]
    keywords |= {"weights": weights, "required": required, "forbidden": forbidden}
    best = lightest(weights, lambda c: tells_apart(routes, c), required, forbidden)
    if best == math.inf:
        with pytest.raises(tp.InfeasibleError) as caught:
            tp.track(graph, 0, t, **keywords)
        one, other = caught.value.routes
        assert one != other and {one, other} <= set(routes)
        assert set(one) ^ set(other) <= set(forbidden)
        return
    for method in ("exact", "approx"):
        solution = tp.track(graph, 0, t, method=method, time_limit=60, **keywords)
        chosen = set(solution.vertices)
        assert set(required) <= chosen and chosen.isdisjoint(forbidden)
        assert solution.lower_bound <= best + 1e-9
        assert solution.weight <= solution.guarantee * best + 1e-9
        assert method == "approx" or (solution.optimal and solution.weight == pytest.approx(best))
        decoder = tp.Decoder(graph, 0, t, chosen, routes="shortest", lengths=keywords["lengths"])
        assert [decoder(sightings(route, chosen)) for route in routes] == routes


@pytest.mark.parametrize("seed", range(60))
def test_rows_hold_for_every_tracking_set(seed):
    rng, graph, t, keywords, routes = case(seed)
    dag = family_of(graph, 0, t, **keywords).dag
    problem = ShortestProblem(dag, set(), Run([1.0] * len(dag.origin)))
    x = [rng.choice([0, 0, 0.2, 0.5, 1]) for _ in dag.origin]
    rows = [*problem.first_rows(), *problem.separate(x), *problem.repair(x)[1]]
    assert rows or len(routes) == 1
    for chosen in subsets(dag.origin):
        if tells_apart(routes, chosen):
            assert all(row.shortfall([v in chosen for v in dag.origin]) <= 0 for row in rows)


def test_a_lattice_is_solved_without_listing_its_routes():
    solution = tp.track(igraph.Graph.Lattice([30, 30], circular=False), 0, 899, routes="shortest")
    assert (solution.weight, solution.optimal) == (435, True)
    assert solution.parameters == {
        "source": 0,
        "target": 899,
        "routes": "shortest",
        "lengths": None,
    }


def test_many_parallel_ways_need_all_trackers_but_one():
    edges = list(product("st", range(300)))
    solution = tp.track(edges, "s", "t", routes="shortest", method="approx")
    assert (solution.weight, solution.optimal) == (299, True)


def square(*lengths, directed=False):
    edges = [(0, 1), (1, 3), (0, 2), (2, 3)]
    return igraph.Graph(4, edges, directed, edge_attrs={"km": list(lengths)})


@pytest.mark.parametrize(("excess", "tie"), [(0, True), (1e-10, True), (1e-8, False)])
@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_ties_are_judged_by_a_relative_tolerance(excess, tie, scale):
    graph = square(*(scale * km for km in (0.1, 0.2, 0.15, 0.15 + excess)))
    assert bool(tp.verify(graph, 0, 3, [], routes="shortest", lengths="km")) != tie


def test_an_edge_below_the_tolerance_makes_no_cycle():
    graph = square(1, 1, 1, 1)
    graph.add_edge(1, 2, km=1e-30)
    assert tp.track(graph, 0, 3, routes="shortest", lengths="km").vertices == (1, 2)


def test_directions_count():
    ring = igraph.Graph.Ring(4, directed=True)
    assert tp.decode(ring, 0, 3, [], [], routes="shortest") == (0, 1, 2, 3)
    with pytest.raises(tp.InputError, match="no route leads from 3 to 0"):
        tp.track(square(1, 1, 1, 1, directed=True), 3, 0, routes="shortest")


@pytest.mark.parametrize("bad", [-1, None, math.nan, -math.inf, "far"])
def test_a_bad_length_names_its_edge(bad):
    with pytest.raises(tp.InputError, match="edge from 0 to 2"):
        tp.track(square(1, "1", bad, 1), 0, 3, routes="shortest", lengths="km")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"routes": "short"}, "choose 'all' or 'shortest'"),
        ({"lengths": "km"}, "pass routes='shortest'"),
        ({"routes": "shortest", "lengths": "miles"}, "they have: 'km'"),
        ({"routes": "shortest", "lengths": [1, 1, 1, 1]}, "name an attribute"),
    ],
)
def test_bad_keywords_name_the_fix(keywords, message):
    with pytest.raises(tp.InputError, match=message):
        tp.verify(square(1, 1, 1, 1), 0, 3, [], **keywords)


@pytest.mark.parametrize("routes", ["all", "shortest"])
def test_the_traveller_takes_every_route_that_counts_and_no_other(routes):
    graph = igraph.Graph.Lattice([3, 2], circular=False)
    expected = {r for r in all_routes(graph, 0, 5) if routes == "all" or len(r) == 4}
    family = family_of(graph, 0, 5, routes=routes)
    assert {family.random_route(seed) for seed in range(300)} == expected
    assert family.random_route(7) == family.random_route(7)


@pytest.mark.parametrize("seed", range(40))
def test_long_ways_through_layers(seed):
    rng = random.Random(seed)
    layers = [[0]]
    for width in [*(rng.randint(2, 3) for _ in range(5)), 1]:
        layers.append([layers[-1][-1] + 1 + i for i in range(width)])
    edges = set()
    for tails, heads in pairwise(layers):
        edges |= {(u, rng.choice(heads)) for u in tails}
        edges |= {(rng.choice(tails), v) for v in heads if v not in {w for _, w in edges}}
    graph, t = igraph.Graph(sorted(edges), directed=True), layers[-1][0]
    routes, weights = all_routes(graph, 0, t), [rng.randint(1, 9) for _ in graph.vs]
    solution = tp.track(graph, 0, t, routes="shortest", weights=weights)
    assert solution.optimal and tells_apart(routes, solution.vertices)
    assert solution.weight == lightest(weights, lambda c: tells_apart(routes, c), forbidden=[0, t])


@pytest.mark.parametrize("on", ["vertices", "links"])
def test_an_infinite_length_closes_a_link(on):
    edges = [("s", "t", math.inf), ("s", "a", 1), ("a", "t", 1), ("t", "z", math.inf)]
    asked = {"routes": "shortest", "lengths": "weight", "on": on}
    with pytest.warns(tp.TrackPathsWarning, match="closes 2 links, such as that from 's' to 't'"):
        assert tp.decode(edges, "s", "t", [], [], **asked) == ("s", "a", "t")
        with pytest.raises(tp.InputError, match="no route leads from 's' to 'z' without a link"):
            tp.track(edges, "s", "z", **asked)

"""Directed routes against brute force, on graphs large enough for twins that do no harm."""

import math
import random
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

import igraph
import networkx as nx
import pytest

import trackpaths as tp
from tests.brute import (
    all_cycles,
    all_routes,
    lightest,
    random_graph,
    sightings,
    subsets,
    tells_apart,
)
from tests.families.definitions import lighter_than
from trackpaths.api.validation import family_of
from trackpaths.core.options import Prices
from trackpaths.engine.loop import row_loop
from trackpaths.engine.run import Run
from trackpaths.families.directed import twins as twins_module
from trackpaths.families.directed.arcs import RouteArcs, Twins
from trackpaths.families.directed.planarity import is_planar
from trackpaths.families.directed.problem import DirectedProblem
from trackpaths.families.directed.rows import Ring
from trackpaths.families.directed.twins import lookalikes
from trackpaths.families.directed.undirected import bound_on_links, bound_on_vertices

pytestmark = pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")
GRAPHS = Path(__file__).parents[3] / "shared" / "graphs"
DIRECTED = {"routes": "directed"}


def streets(rng, edges, two_way):
    arcs = [edge[:: rng.choice((1, -1))] for edge in edges]
    return arcs + [arc[::-1] for arc in arcs if rng.random() < two_way]


def instances(count, most=11):
    """Digraphs with several routes: grids, where ways must cross, and random ones."""
    for seed in range(count):
        rng, routes = random.Random(seed), []
        while len(routes) < 3:
            if seed % 2:
                plain = igraph.Graph.Lattice([3, rng.randint(3, most // 3)], circular=False)
                size, edges = plain.vcount(), plain.get_edgelist()
            else:
                size = rng.randint(6, most)
                edges = {tuple(sorted(rng.sample(range(size), 2))) for _ in range(2 * size)}
            arcs = streets(rng, sorted(edges), rng.choice((0.2, 0.5, 0.9)))
            graph, (s, t) = igraph.Graph(size, arcs, directed=True), rng.sample(range(size), 2)
            routes = all_routes(graph, s, t)
        yield rng, graph, s, t, routes, RouteArcs(size, arcs, s, t)


def corner_to_corner(side):
    """A two-way grid but for one arc. Two ways that run back along its rim would have to cross."""
    graph = igraph.Graph.Lattice([side, side], circular=False).as_directed()
    graph.delete_edges([(1, 0)])
    return graph, 0, side * side - 1


def test_the_check_agrees_with_the_definition_and_shows_two_routes():
    verdicts = Counter()
    for rng, graph, _, _, routes, digraph in instances(300, most=15):
        assert {arc for route in routes for arc in pairwise(route)} <= set(digraph.arcs)
        trackers = set(range(graph.vcount()))
        # Each set is one vertex short of a tracking set, where the check has most to decide.
        for v in rng.sample(sorted(trackers), len(trackers)):
            found = lookalikes(digraph, fewer := trackers - {v}, math.inf)
            assert (found is None) == tells_apart(routes, fewer)
            verdicts[found is None] += 1
            if found is None:
                trackers = fewer
            else:
                assert len({*map(tuple, found)} & {*routes}) == 2
                assert sightings(found[0], fewer) == sightings(found[1], fewer)
    assert min(verdicts.values()) > 1000


def test_every_row_of_a_ring_holds_for_every_tracking_set():
    needs = Counter()
    for rng, graph, _, _, routes, digraph in instances(30, most=9):
        everything = range(graph.vcount())
        solutions = [chosen for chosen in subsets(everything) if tells_apart(routes, chosen)]
        for cycle in all_cycles(igraph.Graph(graph.vcount(), digraph.arcs).simplify()):
            ring = Ring(digraph, cycle, everything)
            points = ([rng.choice((0, 0, 0.2, 0.5, 1)) for _ in everything] for _ in range(20))
            for row in set(filter(None, map(ring.violated, points))):
                needs[row.need] += 1
                assert all(row.shortfall([v in c for v in everything]) <= 0 for c in solutions)
    assert min(needs[1], needs[2], needs[6]) > 20


@pytest.mark.parametrize("steps", [16, 0.1])
def test_the_search_proves_the_optimum_however_much_is_first_left_undecided(steps, monkeypatch):
    monkeypatch.setattr(twins_module, "_STEPS", steps)
    for rng, graph, s, t, routes, _ in instances(40):
        costs = [rng.choice((1, 1, 1, 2, 3.5)) for _ in graph.vs]
        run = Run(costs, lambda chosen, routes=routes: tells_apart(routes, chosen))
        problem = DirectedProblem(RouteArcs(graph.vcount(), graph.get_edgelist(), s, t), set(), run)
        problem.must_prove = True
        row_loop(problem, run)
        optimum = lightest(costs, lambda chosen, routes=routes: tells_apart(routes, chosen))
        assert run.weight == run.lower_bound == optimum


@pytest.mark.parametrize("method", ["approx", "auto"])
def test_it_is_never_heavier_than_all_routes_and_every_route_decodes(method):
    for rng, graph, s, t, routes, _ in instances(12, most=15):
        asked = {"method": method, "weights": [rng.randint(1, 9) for _ in graph.vs]}
        solution = tp.track(graph, s, t, **asked, **DIRECTED)
        assert solution.weight <= tp.track(graph, s, t, **asked).weight
        assert (solution.stopped, solution.optimal or method == "approx") == (None, True)
        decode = tp.Decoder(graph, s, t, solution.sites, **DIRECTED)
        assert all(decode(sightings(route, solution.sites)) == route for route in routes[:200])


def test_a_one_way_ring_needs_no_tracker_and_is_not_driven_backwards():
    ring = igraph.Graph.Ring(6, directed=True)
    solution = tp.track(ring, 0, 3, **DIRECTED)
    assert (solution.sites, solution.optimal) == ((), True)
    with pytest.raises(tp.InputError, match="lies on no directed route"):
        tp.decode(ring, 0, 3, [4], [4], **DIRECTED)


def test_twins_whose_start_and_finish_must_cross_are_harmless():
    graph, s, t = corner_to_corner(20)
    digraph = RouteArcs(400, graph.get_edgelist(), s, t)
    assert digraph.harmful(Twins((2, 3), (2, 22, 23, 3)))
    assert digraph.harmful(Twins((3, 2), (3, 23, 22, 2))) is False


def test_planarity_agrees_with_networkx():
    answers = Counter()
    for seed in range(1500):
        rng = random.Random(seed)
        size = rng.randint(5, 30)
        graph = random_graph(rng, size, rng.randint(4, 16))
        planar = is_planar(graph, rng.randrange(size))
        assert planar == nx.is_planar(nx.Graph(graph.get_edgelist()))
        answers[planar] += 1
    assert min(answers[True], answers[False]) > 300


def test_a_check_that_is_not_decided_in_time_is_no_verdict():
    graph, s, t = corner_to_corner(4)
    trackers = tp.track(graph, s, t, on="links", method="approx", **DIRECTED).sites
    assert tp.verify(graph, s, t, trackers, on="links", **DIRECTED)
    with pytest.raises(tp.TrackPathsError, match="did not decide"):
        tp.verify(graph, s, t, trackers, on="links", time_limit=0, **DIRECTED)
    with pytest.raises(TimeoutError):
        lookalikes(RouteArcs(16, graph.get_edgelist(), s, t), (), time.monotonic() - 1)


@pytest.mark.skipif(not GRAPHS.exists(), reason="needs the shared graphs")
def test_anaheim_on_links():
    graph = tp.read_graph(GRAPHS / "Anaheim_net.tntp")
    asked = {"on": "links", **DIRECTED}
    solution = tp.track(graph, "15", "9", time_limit=3, **asked)
    assert tp.verify(graph, "15", "9", solution.sites, **asked)
    verdict = tp.verify(graph, "15", "9", solution.sites[::2], **asked)
    assert not any(int(v) < 39 for route in verdict.routes for v in route[1:-1])


@pytest.mark.parametrize("forbidden", [[], [("a", "t"), ("a", "b"), ("b", "t")]])
def test_a_cycle_behind_a_zone_needs_no_link(forbidden):
    graph = igraph.Graph.TupleList(["st", "sz", "za", "at", "ab", "bt"])
    graph.vs["through"] = [name != "z" for name in graph.vs["name"]]
    solution = tp.track(graph, "s", "t", on="links", forbidden=forbidden, **DIRECTED)
    assert (solution.sites, solution.optimal) == ((), True)


@pytest.mark.parametrize("on", ["vertices", "links"])
def test_the_bound_of_the_two_way_streets_never_passes_the_optimum(on):
    positive = 0
    for rng, graph, s, t, *_ in instances(24, most=12):
        family = family_of(graph, s, t, on=on, **DIRECTED)
        weights = [rng.randint(1, 4) for _ in (graph.es if on == "links" else graph.vs)]
        question, run = family.question, Run(Prices(family.sites, weights).costs)
        if on == "links":
            bound_on_links(question.digraph(), question.streets, run)
        else:
            bound_on_vertices(question.digraph(), question.graph, "exact", run)
        routes = all_routes(graph, s, t)
        sites = graph.get_edgelist() if on == "links" else list(range(graph.vcount()))
        sequences = [tuple(pairwise(route)) for route in routes] if on == "links" else routes
        prices = dict(zip(sites, weights, strict=True))
        assert lighter_than(run.lower_bound, sequences, sites, prices, [], 0) is None
        positive += run.lower_bound > 0
    assert positive > 8


def test_without_any_time_whole_streets_are_tracked_and_verified():
    graph, s, t = corner_to_corner(30)
    asked = {"on": "links", "time_limit": 0, **DIRECTED}
    solution = tp.track(graph, s, t, **asked)
    assert solution.weight <= 2 * 29 * 29
    assert tp.verify(graph, s, t, solution.sites, **asked)

import math
import os
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, permutations

import igraph
import pytest

import trackpaths as tp
from trackpaths.api import demand as api
from trackpaths.planning import sampling
from trackpaths.runtime.parts import run_parts

GRID = igraph.Graph.Lattice([5, 5], circular=False)
BOTH = pytest.mark.parametrize("routes_of", [tp.sample_routes, tp.likely_routes])


def by_pair(flows):
    trips = Counter()
    for route, flow in flows.items():
        trips[route[0], route[-1]] += flow
    return trips


@pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")
def test_routes_are_legal_hold_the_trips_and_include_a_shortest():
    for seed in range(20):
        rng = random.Random(seed)
        edges = [(rng.randrange(7), rng.randrange(7)) for _ in range(16)]
        graph = igraph.Graph(7, edges, directed=seed % 3 > 0)
        graph.es["km"] = [rng.choice([0, 1, 2, 2.5, 7, math.inf]) for _ in edges]
        graph.vs["through"] = [rng.random() < 0.8 for _ in range(7)]
        demand = dict.fromkeys(permutations(range(7), 2), 6)
        flows = tp.sample_routes(graph, demand, lengths="km", draws=9, seed=seed)
        shortest = tp.likely_routes(graph, demand, 1, lengths="km")
        assert by_pair(flows) == pytest.approx(by_pair(shortest))
        km = {}
        for edge in graph.es:
            for u, v in [edge.tuple] if graph.is_directed() else [edge.tuple, edge.tuple[::-1]]:
                km[u, v] = min(edge["km"], km.get((u, v), math.inf))
        length = {route: sum(map(km.get, pairwise(route))) for route in [*flows, *shortest]}
        assert all(length[route] < math.inf for route in flows)
        assert all(len(set(r)) == len(r) and all(graph.vs[r[1:-1]]["through"]) for r in flows)
        for best in shortest:
            own = [r for r in flows if (r[0], r[-1]) == (best[0], best[-1])]
            assert min(map(length.get, own)) == length[best]


def test_a_route_gets_its_chance_of_being_the_shortest():
    graph = igraph.Graph([(0, 1), (0, 1)], directed=True, edge_attrs={"km": [1, 1.5]})
    flows = tp.sample_routes(graph, {(0, 1): 1}, lengths="km", draws=4000, spread=0.8)
    sigmas = [0.8 * i / 3999 for i in range(1, 4000)]
    expected = sum(math.erfc(math.log(1.5) / (2 * sigma)) / 2 for sigma in sigmas) / 4000
    assert min(flows.values()) == pytest.approx(expected, abs=0.015)


def test_the_seed_alone_decides(monkeypatch):
    demand = dict.fromkeys(permutations(range(0, 25, 2), 2), 1)
    expected, shares = tp.sample_routes(GRID, demand, draws=5), []
    assert tp.sample_routes(GRID, demand, draws=5, seed=-1) != expected
    monkeypatch.setattr(api, "_ORIGINS_IN_A_PART", 4)
    monkeypatch.setattr(api, "_QUICK_ARCS", 0)
    with ThreadPoolExecutor(2) as pool:
        found = tp.sample_routes(GRID, demand, draws=5, executor=pool, progress=shares.append)
    assert list(found.items()) == list(expected.items())
    assert shares == [0.25, 0.5, 0.75, 1]


def test_light_pairs_of_a_large_table_get_fewer_draws(monkeypatch):
    monkeypatch.setattr(sampling, "MOST_DRAWS", 70)
    demand = {(0, 24): 1000, (4, 20): 0.1, (24, 0): 50}
    with pytest.warns(tp.TrackPathsWarning, match="2 light pairs, with 5% of the trips"):
        flows = tp.sample_routes(GRID, demand)
    assert by_pair(flows) == pytest.approx(demand)
    routes = Counter(route[0] for route in flows)
    assert routes[4] == 1 < routes[24] < routes[0]


@BOTH
def test_demand_names_zones_where_vertices_have_zone_ids(routes_of):
    graph = igraph.Graph.Ring(6)
    graph.vs["name"] = ["1", "2", "3", "4", "5", "6"]
    graph.vs["zone_id"] = [None, math.nan, 1.0, "1", "2", "2"]
    graph.vs["through"] = [True, True, True, True, True, False]
    with pytest.warns(tp.TrackPathsWarning, match=r"no vertex has as its zone_id \(3\)"):
        flows = routes_of(graph, {("1", 2): 10, (1, 3): 4})
    assert by_pair(flows) == pytest.approx({("3", "6"): 5, ("4", "6"): 5})


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({"draws": 0}, "draws is 0"), ({"spread": -1}, "spread is -1"), ({"seed": "a"}, "seed is")],
)
def test_bad_input_is_named(keywords, message):
    with pytest.raises(tp.InputError, match=message):
        tp.sample_routes(GRID, {(0, 1): 1}, **keywords)


def dies_once(mark):
    if not mark.exists():
        mark.touch()
        os._exit(9)
    return mark.name


def test_a_part_whose_worker_dies_is_done_again(tmp_path):
    with pytest.warns(tp.TrackPathsWarning, match="1 part of the work again.*status 9"):
        found = run_parts(dies_once, [tmp_path, tmp_path / "mark"], None, False, quick=False)
    assert found == [tmp_path.name, "mark"]
    with pytest.warns(tp.TrackPathsWarning), pytest.raises(tp.TrackPathsError, match="status 3"):
        run_parts(os._exit, [3], None, False, quick=False)


def test_a_stop_reaches_a_search_that_would_take_hours():
    graph = igraph.Graph.Lattice([35, 35], circular=False)
    graph.add_vertices(2)
    graph.add_edge(1225, 1226)

    def stop(share):
        raise KeyboardInterrupt

    # The lone link's part ends at once, while that of the grid is inside one call into igraph.
    with ThreadPoolExecutor(2) as pool, pytest.raises(KeyboardInterrupt):
        demand = {(0, 1224): 1, (1225, 1226): 1}
        tp.likely_routes(graph, demand, 100_000, executor=pool, progress=stop)

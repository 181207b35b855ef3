"""Every family on every kind of site, against its definition.

The graphs have one-way links, parallel links, loops, zones and lengths of 0. Nothing here uses the
package's own idea of a link or a route.
"""

import pickle
import random
from collections import Counter
from itertools import pairwise, product

import igraph
import pytest

import trackpaths as tp
from tests.brute import random_graph, subsets
from tests.families.definitions import check_witness, routes_of, sequence, survives
from trackpaths.families.table import BETWEEN

pytestmark = pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")


def mixed_graph(rng):
    size = rng.randint(4, 6)
    edges = random_graph(rng, size, rng.randint(2, 4)).get_edgelist()
    directed = rng.random() < 0.7
    if directed:
        edges = [edge[:: rng.choice((1, -1))] for edge in edges]
        edges += [edge[::-1] for edge in edges if rng.random() < 0.45]
    edges += rng.sample(edges, rng.randint(0, 2)) + [(0, 0)] * (rng.random() < 0.2)
    rng.shuffle(edges)
    graph = igraph.Graph(size, edges, directed=directed)
    graph.vs["through"] = [rng.random() > 0.15 for _ in range(size)]
    graph.es["km"] = [rng.choice((0, 1, 1, 1, 2)) for _ in edges]
    return graph


def constraints(rng, sites):
    weights = {site: rng.choice((0, 1, 1, 2, 3.5)) for site in sites}
    marked = rng.sample(sites, min(len(sites), rng.randint(0, 3)))
    return weights, marked[:1], marked[1:]


def judge(rng, sequences, sites, on, faults, most, solve, verify, decoder):
    """One question: the optimum or its absence, a random set's verdict, and every decoding."""
    weights, required, forbidden = constraints(rng, sites)
    passed = {site for seq in sequences for site in seq}
    ranges = [
        range(site in required, 1 + (0 if site in forbidden else most if site in passed else 1))
        for site in sites
    ]
    candidates = [
        [site for site, n in zip(sites, counts, strict=True) for _ in range(n)]
        for counts in product(*ranges)
    ]
    candidates.sort(key=lambda sensors: sum(map(weights.get, sensors)))
    best = next((c for c in candidates if survives(sequences, c, faults)), None)

    for sensors in rng.sample(candidates, min(4, len(candidates))):
        verdict = verify(sensors)
        assert bool(verdict) == survives(sequences, sensors, faults)
        assert Counter(verdict.sites) == Counter(sensors)
        if not verdict:
            assert len(verdict.failed) <= faults
            check_witness(verdict, sequences, Counter(sensors) - Counter(verdict.failed), on)

    given = {"weights": weights, "required": required, "forbidden": forbidden}
    if best is None:
        with pytest.raises(tp.InfeasibleError) as caught:
            solve(**given)
        assert {sequence(route, on) for route in caught.value.routes} <= set(sequences)
        return
    optimum = sum(map(weights.get, best))
    for method in ("approx", "exact"):
        solution = solve(**given, method=method)
        assert survives(sequences, solution.sites, faults)
        assert set(required) <= set(solution.sites) <= set(sites) - set(forbidden)
        assert solution.lower_bound <= optimum + 1e-9
        assert solution.weight == pytest.approx(sum(map(weights.get, solution.sites)))
        assert solution.guarantee >= 1
        assert solution.weight <= solution.guarantee * optimum + 1e-9
    assert (solution.weight, solution.optimal) == (pytest.approx(optimum), True)
    assert pickle.loads(pickle.dumps(solution)) == solution
    decode = decoder(solution.sites)
    for seq in filter(None, sequences):
        failed = rng.sample(solution.sites, min(faults, len(solution.sites)))
        working = Counter(solution.sites) - Counter(failed)
        seen = [site for site in seq if site in working]
        assert sequence(decode(seen, failed=failed), on) == seq
        try:
            assert sequence(decode(seen), on) == seq
        except tp.InfeasibleError as doubt:
            assert faults
            assert len(doubt.routes) == 2


QUESTIONS = [
    *((family, on, 0) for family in BETWEEN for on in ("vertices", "links")),
    ("all", "links", 1),
    ("all", "links", 2),
]


@pytest.mark.parametrize(("family", "on", "faults"), QUESTIONS)
def test_routes_between_two_ends(family, on, faults):
    judged = 0
    for seed in range(60):
        rng = random.Random(seed)
        graph = mixed_graph(rng)
        s, t = rng.sample(range(graph.vcount()), 2)
        links, routes = routes_of(graph, s, t, family)
        asked = {"routes": family, "on": on, "faults": faults}
        asked |= {"lengths": "km"} if family == "shortest" else {}
        sequences = list({route[on == "links"] for route in routes})
        if not routes:
            with pytest.raises(tp.InputError, match="no route"):
                tp.track(graph, s, t, **asked)
        elif family == "shortest" and closes_a_cycle(routes):
            with pytest.raises(tp.InputError, match="length 0 close a cycle"):
                tp.track(graph, s, t, **asked)
        elif len(links) <= 12:
            judged += len(sequences) > 1
            judge(
                rng,
                sequences,
                links if on == "links" else list(range(graph.vcount())),
                on,
                faults,
                1,
                *(bound(f, graph, s, t, **asked) for f in (tp.track, tp.verify, tp.Decoder)),
            )
    assert judged > 3


def bound(function, *first, **asked):
    return lambda *rest, **more: function(*first, *rest, **asked, **more)


def closes_a_cycle(routes):
    arcs = [step for vertices, _ in routes for step in pairwise(vertices)]
    return not igraph.Graph(arcs, directed=True).is_dag()


@pytest.mark.parametrize(("on", "faults"), list(product(("vertices", "links"), (0, 1, 2))))
def test_listed_routes(on, faults):
    for seed in range(30):
        rng = random.Random(seed)
        size = 5 if on == "vertices" else 3
        routes = {tuple(rng.sample(range(size), rng.randint(2, size))) for _ in range(5)}
        routes = sorted(routes | {(0, 1, 0, 2), (0, 2, 0, 1)} if seed % 3 == 0 else routes)
        sequences = routes if on == "vertices" else [tuple(pairwise(r)) for r in routes]
        sites = sorted({site for seq in sequences for site in seq})
        asked = {"on": on, "faults": faults, "see_all": seed % 2 == 0}
        judge(
            rng,
            sequences + [()] * asked["see_all"],
            sites,
            on,
            faults,
            faults + 1,
            *(
                bound(function, routes, **asked)
                for function in (tp.track_routes, tp.verify_routes, tp.Decoder.for_routes)
            ),
        )


def test_a_set_of_links_tracks_exactly_if_the_rest_is_a_forest():
    graph = igraph.Graph.Famous("housex")
    edges = graph.get_edgelist()
    for chosen in subsets(edges):
        rest = igraph.Graph(5, [edge for edge in edges if edge not in chosen])
        assert bool(tp.verify(graph, 0, 4, chosen, on="links")) == rest.is_acyclic()

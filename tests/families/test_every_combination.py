"""Every feature together with every other, on street grids, judged by listing all routes.

A seed draws the family, the kind of site, directions, zones, parallel links, constraints, faults,
the solver and the scale of the weights. TRACKPATHS_SEEDS=3000 runs a longer search.
"""

import math
import os
import random
from collections import Counter
from fractions import Fraction
from functools import partial
from types import SimpleNamespace

import igraph
import pytest

import trackpaths as tp
from tests.brute import subsets
from tests.families.definitions import (
    check_witness,
    lighter_than,
    routes_of,
    sequence,
    shown,
    survives,
)
from trackpaths.families.table import BETWEEN, FAMILIES
from trackpaths.solution import Route

pytestmark = pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")

# These draw weights so far apart that sums of them lose the light ones.
HARD_SEEDS = {2540, 3727, 4439}
SEEDS = sorted(HARD_SEEDS.union(range(int(os.environ.get("TRACKPATHS_SEEDS", 64)))))
KINDS = [(family.name, on) for family in FAMILIES for on in ("vertices", "links")]
SCALES = {
    "equal": [1],
    "small": [0, 1, 2, 3, 7],
    "decimal": [0.1, 0.2, 0.3, 1.25],
    "tiny": [1e-9, 2e-9, math.pi * 1e-9],
    "huge": [1e12, 1e12 + 1e5, 3e12],
    "far apart": [1, 2, 3, 1e7],
    "very far apart": [1e-7, 3e-7, 1, 2, 1e9],
}
# The manual's promise: weights that differ by less than one part in 10⁹ count as equal.
EQUAL = 1 - Fraction(2, 10**9)


def street_grid(rng):
    """A grid of 12 to 20 vertices that lacks some streets and has some diagonals."""
    width, height = rng.choice([(3, 4), (3, 5), (4, 4), (3, 6), (4, 5)])
    size = width * height
    edges = igraph.Graph.Lattice([width, height], circular=False).get_edgelist()
    edges = [edge for edge in edges if rng.random() < 0.85]
    corners = [v for v in range(size - width) if (v + 1) % width]
    edges += [(v, v + width + 1) for v in rng.sample(corners, rng.randint(0, 2))]
    directed = rng.random() < 0.6
    if directed:
        two_way = rng.choice([0.4, 0.7, 0.9, 1])
        edges = [edge[:: rng.choice((1, -1))] for edge in edges]
        edges += [edge[::-1] for edge in edges if rng.random() < two_way]
    edges += rng.sample(edges, rng.choice([0, 1, 3]))
    rng.shuffle(edges)
    graph = igraph.Graph(size, edges, directed=directed)
    zones = rng.sample(range(size), rng.choice([0, 1, 3]))
    graph.vs["through"] = [v not in zones for v in range(size)]
    graph.es["km"] = [rng.choice((1, 1, 1, 1, 1, 2)) for _ in edges]
    return graph


def drawn_question(rng, family, on):
    """A graph, its sites, the routes as sequences of sites, and the functions to ask."""
    while True:
        graph = street_grid(rng)
        s, t = rng.sample(range(graph.vcount()), 2)
        if family == "listed":
            links, routes = routes_of(graph.as_directed(), s, t, "directed")
            routes += routes_of(graph.as_directed(), t, rng.choice([s, 0]), "directed")[1]
            routes = rng.sample(routes, min(len(routes), 8))
        else:
            links, routes = routes_of(graph, s, t, family)
        routes = [(vertices, taken) for vertices, taken in routes if taken]
        sequences = sorted({taken if on == "links" else vertices for vertices, taken in routes})
        if 2 <= len(sequences) <= 100:
            break
    takes_faults = family == "listed" or on in BETWEEN[family].faults_on
    asked = {"on": on, "faults": rng.choice([0, 1, 2]) if takes_faults else 0}
    if family == "listed":
        asked |= {"graph": graph, "see_all": rng.random() < 0.5}
        if asked["see_all"]:
            sequences.append(())
        given = [[Route(*route) if on == "links" else route[0] for route in routes]]
        functions = tp.track_routes, tp.verify_routes, tp.Decoder.for_routes
    else:
        asked |= {"routes": family, "lengths": "km" if family == "shortest" else None}
        given, functions = (graph, s, t), (tp.track, tp.verify, tp.Decoder)
    track, verify, decoder = (partial(function, *given, **asked) for function in functions)
    zones = {v.index for v in graph.vs if not v["through"]}
    return SimpleNamespace(
        sites=links if on == "links" else list(range(graph.vcount())),
        connectors={link for link in links if zones & {*link[:2]}} if on == "links" else zones,
        sequences=sequences,
        faults=asked["faults"],
        copies=asked["faults"] + 1 if family == "listed" else 1,
        track=track,
        verify=verify,
        decoder=decoder,
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_every_claim_holds(seed):
    rng, (family, on) = random.Random(seed), KINDS[seed % len(KINDS)]
    question = drawn_question(rng, family, on)
    sites, sequences, faults = question.sites, question.sequences, question.faults
    scale = SCALES[rng.choice(list(SCALES))]
    weights = {site: rng.choice(scale) for site in sites}
    shuffled = rng.sample(sites, len(sites))
    required = shuffled[: rng.choice([0, 1, 3])]
    forbidden = shuffled[3 : 3 + rng.choice([0, 2, len(sites) // 3])]
    solver = rng.choice(["highs", "cbc"])
    track = partial(
        question.track, weights=weights, required=required, forbidden=forbidden, solver=solver
    )
    allowed = [site for site in sites if site not in forbidden] * question.copies

    passed = [site for site in allowed if any(site in route for route in sequences)]
    if not survives(sequences, passed, faults):
        with pytest.raises(tp.InfeasibleError) as caught:
            track()
        assert {sequence(route, on) for route in caught.value.routes} <= set(sequences)
        return

    highest_claim = 0
    for method in ("approx", "exact"):
        solution = track(method=method, seed=seed, time_limit=120)
        assert survives(sequences, solution.sites, faults)
        assert Counter(required) <= Counter(solution.sites) <= Counter(allowed)
        assert solution.weight == math.fsum(map(weights.get, solution.sites))
        assert solution.connectors == len(question.connectors.intersection(solution.sites))
        assert solution.stopped is None
        assert solution.optimal == (solution.lower_bound == solution.weight)
        claims = solution.lower_bound, solution.weight / solution.guarantee
        highest_claim = max(highest_claim, *claims)
    assert solution.optimal
    limit = Fraction(highest_claim) * EQUAL
    assert lighter_than(limit, sequences, allowed, weights, required, faults) is None

    assert question.verify(solution.sites)
    for dropped in rng.sample(solution.sites, min(3, len(solution.sites))):
        fewer = Counter(solution.sites) - Counter([dropped])
        verdict = question.verify(list(fewer.elements()))
        assert bool(verdict) == survives(sequences, fewer.elements(), faults)
        if not verdict:
            check_witness(verdict, sequences, fewer - Counter(verdict.failed), on)

    decoder = question.decoder(solution.sites)
    for route in filter(None, rng.sample(sequences, min(5, len(sequences)))):
        failed = rng.sample(solution.sites, min(faults, len(solution.sites)))
        seen = shown(route, Counter(solution.sites) - Counter(failed))
        assert sequence(decoder(seen, failed=failed), on) == route


@pytest.mark.parametrize("seed", range(16))
def test_the_judge_finds_the_optimum_that_trying_all_sets_finds(seed):
    rng, faults = random.Random(seed), seed % 2
    sequences = sorted({tuple(rng.sample(range(5), rng.randint(1, 4))) for _ in range(5)})
    weights = {site: rng.choice([0, 0.5, 1, 3]) for site in range(5)}
    sensors = list(weights) * (faults + 1)
    sets = ([sensors[i] for i in chosen] for chosen in subsets(range(len(sensors))))
    optimum = min(sum(map(weights.get, c)) for c in sets if survives(sequences, c, faults))
    assert lighter_than(optimum, sequences, sensors, weights, [], faults) is None
    assert lighter_than(optimum + 0.1, sequences, sensors, weights, [], faults) is not None

"""Small seeded surveys, and what they should give by the definitions."""

import math
import random
from collections import defaultdict
from itertools import combinations, pairwise, product

import igraph


def random_flows(seed, count=12):
    """Simple routes on a 3×3 grid, with flows that are no counts."""
    rng, grid = random.Random(seed), igraph.Graph.Lattice([3, 3], circular=False)
    ends = [rng.sample(range(9), 2) for _ in range(4)]
    routes = [tuple(route) for s, t in ends for route in grid.get_all_simple_paths(s, t)]
    return {route: rng.lognormvariate(0, 1.5) for route in rng.sample(routes, count)}


def passed(route, on):
    return tuple(getattr(route, "links", None) or pairwise(route)) if on == "links" else route


def all_sites(flows, on):
    return sorted({site for route in flows for site in passed(route, on)})


def entropy(flows, class_of):
    classes, total = defaultdict(float), sum(flows.values())
    for route, flow in flows.items():
        classes[class_of(route)] += flow / total
    return -sum(share * math.log2(share) for share in classes.values() if share)


def bits(flows, sites, on, about="routes"):
    def seen(route):
        return frozenset(passed(route, on)).intersection(sites)

    told = entropy(flows, seen)
    if about == "pairs":
        told += entropy(flows, ends) - entropy(flows, lambda route: (seen(route), ends(route)))
    return told


def ends(route):
    return route[0], route[-1]


def affordable(costs, budget):
    """Every set of sites within the budget."""
    for size in range(len(costs) + 1):
        within = [s for s in combinations(costs, size) if sum(map(costs.get, s)) <= budget]
        if not within:
            return
        yield from within


def chances(route, rates, on):
    """The chance of each sequence of sightings, over every way to read and to miss."""
    sites, found = [site for site in passed(route, on) if site in rates], defaultdict(float)
    for read in product([True, False], repeat=len(sites)):
        outcomes = list(zip(sites, read, strict=True))
        chance = math.prod(rates[site] if was else 1 - rates[site] for site, was in outcomes)
        found[tuple(site for site, was in outcomes if was)] += chance
    return found


def shares(flows, rates, on, truth=None):
    """Seen, right route and right pair, exactly."""
    listed = {route: chances(route, rates, on) for route in flows}
    truth = truth or flows
    seen = route_right = pair_right = 0
    for route, flow in truth.items():
        for sightings, chance in chances(route, rates, on).items():
            if sightings:
                share = chance * flow / sum(truth.values())
                scores = {other: flows[other] * listed[other][sightings] for other in flows}
                named = max(scores, key=scores.get)
                seen += share
                if scores[named] > 0:
                    route_right += share * (named == route)
                    pair_right += share * (ends(named) == ends(route))
    return seen, route_right, pair_right


def log_of(trips, sites, on, rate=1.0, seed=0):
    """Rows of (vehicle, time, site) for so many trips on each route."""
    rng, rows, sites = random.Random(seed), [], set(sites)
    for number, (route, count) in enumerate(trips.items()):
        watched = [site for site in passed(route, on) if site in sites]
        for copy in range(count):
            read = (site for site in watched if rng.random() < rate)
            rows += [(f"PLATE{number}x{copy}", 60 * i, site) for i, site in enumerate(read)]
    return rows

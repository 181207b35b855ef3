"""Small lists of routes, and the budget problem by its definition."""

import math
import random
from collections import Counter
from itertools import pairwise

from tests.brute import sightings, subsets


def passed(route, on):
    return tuple(pairwise(route)) if on == "links" else route


def identified_flow(flows, sites, on="vertices"):
    seen = {route: sightings(passed(route, on), set(sites)) for route in flows}
    alike = Counter(seen.values())
    return math.fsum(flows[r] for r in flows if seen[r] and alike[seen[r]] == 1)


def most_flow(flows, costs, budget, on="vertices"):
    """`costs` holds every site that may be chosen."""
    affordable = (s for s in subsets(costs) if math.fsum(map(costs.get, s)) <= budget + 1e-12)
    return max(identified_flow(flows, sites, on) for sites in affordable)


def random_case(seed, size=7, count=12, on="vertices", walks=True):
    """Flows, costs and a budget. Some routes are others in another order, or revisit a site."""
    rng, routes = random.Random(seed), []
    while len(routes) < count:
        route = rng.sample(range(size), rng.randint(2, min(size, 5)))
        routes.append(tuple(route))
        if rng.random() < 0.3:
            routes.append(
                tuple(route[::-1] if rng.random() < 0.5 else rng.sample(route, len(route)))
            )
        if walks and rng.random() < 0.15:
            routes.append((*route, *route[:2]))
    amounts = rng.choice([[1], [0, 1, 5, 20], [0.001, 1.5, math.pi, 900]])
    flows = {route: rng.choice(amounts) for route in routes}
    prices = rng.choice([[1], [1], [1, 2, 3, 7], [0, 1, 2], [0.1, 0.2, 0.7]])
    sites = sorted({site for route in flows for site in passed(route, on)})
    costs = {site: rng.choice(prices) for site in sites}
    return flows, costs, round(sum(costs.values()) * rng.uniform(0.2, 0.7), 1)


def lattice_flows(side, pairs):
    import igraph

    import trackpaths as tp

    rng = random.Random(side)
    demand = {tuple(rng.sample(range(side * side), 2)): rng.randint(1, 99) for _ in range(pairs)}
    return tp.likely_routes(igraph.Graph.Lattice([side, side], circular=False), demand)


def run_of(flows, costs, budget, seed=0, solver="highs"):
    """A search that has not begun, for routes over whole numbers."""
    from trackpaths.families.listed.catalogue import word
    from trackpaths.planning.problem import BudgetProblem, PlanRun

    prices = [costs.get(v, math.inf) for v in range(max(map(max, flows)) + 1)]
    problem = BudgetProblem(list(map(word, flows)), list(flows.values()), prices, budget)
    return PlanRun(problem, (), (), seed=seed, solver=solver)

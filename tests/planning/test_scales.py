"""No false proof, however far apart the costs or the flows lie. The judge counts in fractions."""

import math
import random
from fractions import Fraction

import pytest

import trackpaths as tp
from tests.brute import subsets
from tests.planning.cases import identified_flow, random_case, run_of
from trackpaths.planning.proof import prove
from trackpaths.planning.relaxation import relax

COSTS = [
    [1, 2, 3],
    [1, 1, 1e9],
    [1, 2, 1e6, 1e6 + 1],
    [1e-7, 1, 2],
    [1, 1e14, 1e14 + 1],
    [2**-40, 1, 2**40],
    [1e9 + 1, 1e9 + 2, 1e9 + 3],
]
FLOWS = [
    [1, 2, 5, 9],
    [1, 4, 9, 1e14],
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 1e9],
    [1e-9, 2e-9, 1, math.pi],
    [1e12 + 1, 1e12 + 2, 2e12 + 5],
    [1e-200, 3e-200, 1, 1e200],
    [0.3, math.e, 700.1, 2e4 / 3],
    [math.pi, math.pi + 1e-10, math.pi + 3e-10],
]


def scaled_case(seed):
    """The budget is what some set costs, so that it is tight."""
    rng = random.Random(seed)
    flows, costs, _ = random_case(seed, size=7, count=9)
    prices, amounts = COSTS[seed % len(COSTS)], FLOWS[seed // len(COSTS) % len(FLOWS)]
    flows = {route: rng.choice(amounts) for route in flows}
    costs = {site: rng.choice(prices) for site in costs}
    return flows, costs, math.fsum(rng.sample(list(costs.values()), rng.randint(2, 4)))


def optimum(flows, costs, budget):
    """Only 1e-7 is not held exactly by its float, so a sum with it may be off by a rounding."""
    allowance = Fraction(1, 10**14) if 1e-7 in costs.values() else 0
    exact = {site: Fraction(cost) for site, cost in costs.items()}
    most = Fraction(budget) + allowance
    fitting = (sites for sites in subsets(costs) if sum(map(exact.get, sites)) <= most)
    return max(identified_flow(flows, sites) for sites in fitting)


def open_runs(seeds, solver="highs"):
    for seed in seeds:
        flows, costs, budget = scaled_case(seed)
        run = run_of(flows, costs, budget, seed, solver)
        if run.problem.ceiling and not run.problem.fits(run.problem.sites):
            yield seed, run, optimum(flows, costs, budget)


@pytest.mark.parametrize("solver", ["highs", "cbc"])
def test_the_solver_proves_the_optimum_at_every_scale(solver):
    for seed, run, best in open_runs(range(len(COSTS) * len(FLOWS)), solver):
        prove(run, math.inf)
        assert (run.value, run.upper_bound) == (best, best), seed


def test_the_relaxation_is_a_bound_at_every_scale():
    for seed, run, best in open_runs(range(0, len(COSTS) * len(FLOWS), 2)):
        relax(run, 0.05)
        assert run.upper_bound >= best, seed


def test_plans_and_curves_are_the_optimum_at_every_scale():
    for seed in range(100, 100 + len(COSTS) * len(FLOWS)):
        flows, costs, budget = scaled_case(seed)
        for plan in tp.plan_curve(flows, [min(costs.values()), budget], weights=costs):
            best = optimum(flows, costs, plan.budget)
            assert (plan.identified, plan.upper_bound, plan.optimal) == (best, best, True), seed


DEAR = dict.fromkeys("abeg", 1) | dict.fromkeys("cdf", 1e9)
CHEAP = dict.fromkeys("acef", 1) | {"b": 2, "d": 1e-7}
EQUAL = dict.fromkeys("abcdefg", 1)


@pytest.mark.parametrize("solver", ["highs", "cbc"])
@pytest.mark.parametrize(
    ("flows", "costs", "budget", "best"),
    [
        ({"bcd": 7, "de": 6, "af": 6, "bdef": 4, "fg": 8, "c": 9}, DEAR, 1e9 + 3, 34),
        ({"acd": 2, "e": 6, "abef": 9}, CHEAP, 1, 9),
        ({"ab": 1e14, "a": 1, "b": 2, "cd": 3, "de": 9, "f": 5, "g": 4}, EQUAL, 1, 9),
    ],
)
def test_cases_that_misled_a_solver(flows, costs, budget, best, solver):
    plan = tp.plan({tuple(route): flow for route, flow in flows.items()}, budget, weights=costs)
    assert (plan.identified, plan.optimal) == (best, True)
    numbered = {tuple(map(ord, route)): flow for route, flow in flows.items()}
    run = run_of(numbered, {ord(site): cost for site, cost in costs.items()}, budget, 0, solver)
    prove(run, math.inf)
    assert (run.value, run.upper_bound) == (best, best)


def test_decimal_costs_fit_their_sum_and_whole_ones_get_no_allowance():
    flows = {("a",): 1, ("b",): 1}
    assert tp.plan(flows, 0.3, weights={"a": 0.1, "b": 0.2}).identified == 2
    assert tp.plan(flows, 1e15, weights={"a": 1e15, "b": 1}).identified == 1

"""An upper bound for lists of any length: the pairwise model with fractions of sites.

Any prices ≥ 0 on its rows give a bound: each route keeps the flow that its rows' prices leave,
and the budget buys the sites that earn most from the rows. So the prices need only be good. The
engine finds them for an LP without a budget, in which money costs flow at a changing rate.
Here flows are shares of the problem's ceiling, and costs are shares of the budget.
"""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np

from ..engine.relaxation import PrimalDual
from .pairwise import RouteRows, unless_lost
from .problem import PlanRun

Array = Any

# The heaviest routes get rows: this many at most, and for each second. The rest keep their flow.
_HEAVIEST, _EACH_SECOND = 30_000, 2_500
# A round adds the rows of each route with its nearest, and then changes the rate so many times.
_NEAREST, _RATES = 3, 4
# The rounds end when two have lowered the bound by less than this share of the gap.
_STALLED = 0.005
# The LP sees no positive flow or cost below this. That only affects how good its prices are.
_SMALLEST = 1e-12
# A sum of floats is off by less than this share of its terms.
_SUM_ERROR = 1e-11


def relax(run: PlanRun, seconds: float) -> None:
    """Lower the run's bound until it stalls or the seconds are over."""
    if run.proved or seconds <= 0:
        return
    problem, deadline = run.problem, time.monotonic() + seconds
    finder = RouteRows(problem, run.seed, int(min(_HEAVIEST, _EACH_SECOND * max(seconds, 0.1))))
    size, flows = len(problem.costs), np.array(problem.flows) / problem.ceiling
    costs = np.array([c if v in problem.sites else 0.0 for v, c in enumerate(problem.least_costs)])
    is_positive = np.append(costs, problem.flows) > 0
    costs = costs / problem.most_to_spend
    method = PrimalDual((np.append(0.5 * costs, flows).clip(_SMALLEST) * is_positive).tolist())
    method.x[sorted(run.best)] = 1
    all_whole = all(float(flow).is_integer() for flow in problem.flows)
    stalls, step, was_over = 0, 0.5, False
    while stalls < 2 and not run.proved and time.monotonic() < deadline:
        before = run.upper_bound
        found = finder.near(np.maximum(method.x[:size], finder.free).tolist(), _NEAREST)
        scale = method.costs[[size + route for route, _ in found]]
        method.add([unless_lost(problem, route, row) for route, row in found], scale)
        for _ in range(_RATES):
            method.advance()
            bound = min(_bound(method, flows, costs), 1.0) * problem.ceiling
            run.bound(float(math.floor(bound)) if all_whole else bound)
            # Money grows dearer while x overspends, and the steps shrink when they overshoot.
            spent = costs @ method.x[:size]
            step = min(1.2 * step, 0.5) if (spent > 1) == was_over else step / 2
            method.costs[:size] *= min(max(spent, 0.5), 2) ** step
            was_over = spent > 1
            if time.monotonic() > deadline:
                return
        if before - run.upper_bound < _STALLED * (before - run.value):
            stalls += 1


def _bound(method: PrimalDual, flows: Array, costs: Array) -> float:
    """The bound that the LP's present prices prove, with room for the errors of its floats."""
    prices = method.y * method.unit
    earned, owed = np.split(prices @ method.matrix, [len(costs)])
    kept = np.maximum(flows - owed, 0).sum()
    error = _SUM_ERROR * (1 + earned.sum() + owed.sum())
    bound = float(kept + _most_earned(earned, costs) + error)
    return bound if math.isfinite(bound) else 1.0


def _most_earned(earned: Array, costs: Array) -> Any:
    """The most that sites earn for a budget of 1, if they may be bought in part."""
    is_paid = costs > _SMALLEST
    for_nothing, earned, costs = earned[~is_paid].sum(), earned[is_paid], costs[is_paid]
    order = np.argsort(-earned / costs)
    money_left = 1 - (np.cumsum(costs[order]) - costs[order])
    return for_nothing + earned[order] @ (money_left / costs[order]).clip(0, 1)

"""Proofs: by solving the pairwise model in integers, or by recounting every set.

A solver's tolerances are absolute, so its "optimal" means nothing where numbers lie far apart.
It therefore gets numbers of moderate size: costs are rounded down and flows up, which can only
raise its optimum. What the rounding lets through is recounted, and shut out by a row of small
whole numbers.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise

from ..engine.model import Model, Outcome, SolverError
from ..engine.rows import Row, granularity
from .pairwise import RouteRow, RouteRows, unless_lost
from .problem import BudgetProblem, PlanRun, identified

# The solver sees the budget as at most so many whole units, and a flow as at most so many.
_BUDGET_UNITS, _FLOW_UNITS = 10_000, 1_000_000
# Flows with fractions go to the solver as they are if the largest is at most so many times the
# smallest, and so many times the best plan's flow, and if no two differ by a share in this range.
# The solver would miss such a difference, and a smaller one is only an error of rounding.
_SPREAD, _ABOVE_BEST, _NEAR_TIE = 100_000, 1000, (1e-15, 1e-7)
# The first rows come from about so many pairs of routes.
_FIRST_PAIRS = 40_000
# The bound of an unfinished solve may be off by this share of the objective's coefficients.
_BOUND_ERROR = 1e-6


def prove(run: PlanRun, seconds: float) -> None:
    """Solve the model in integers. If the time does not suffice, it still gives a bound."""
    if not run.proved:
        _Proof(run).search(time.monotonic() + seconds)


class _Proof:
    """Looks for a better plan than the run's best, until the solver's optimum rules that out."""

    def __init__(self, run: PlanRun) -> None:
        self.run, self.problem = run, run.problem
        self.finder = RouteRows(run.problem, run.seed)
        # These rows hold for every plan, so they stay when the objective changes.
        self.rows = [_budget_row(run.problem)]
        each = max(10, _FIRST_PAIRS // len(run.problem.words))
        self.rows += self._as_rows(self.finder.near(self.finder.free, each))
        self._start_model(_Objective(run))

    def _start_model(self, objective: _Objective) -> None:
        self.objective, self.has_excluded = objective, False
        size = len(self.problem.costs)
        prices = [objective.prices.get(i, 0.0) for i in range(len(self.problem.words))]
        self.model = Model([0.0] * size + prices, self.run.engine, integer=True)
        self.model.add(self.rows)
        # No route among the certain ones is lost.
        self.model.add(Row((size + i,), (-1,), 0) for i in objective.certain)

    def _as_rows(self, found: list[RouteRow]) -> list[Row]:
        return [unless_lost(self.problem, route, row) for route, row in found]

    def search(self, deadline: float) -> None:
        while not self.run.proved and (seconds := deadline - time.monotonic()) > 0:
            try:
                outcome = self.model.solve(seconds=seconds, start=self._best_as_x())
            except SolverError:
                # The other methods go on, without a proof from this one.
                return
            if not self._learn_from(outcome):
                return

    def _best_as_x(self) -> set[int] | None:
        """The variables that are 1 in the best plan, unless a row may have shut that out."""
        if self.has_excluded:
            return None
        size, best = len(self.problem.costs), self.run.best
        known = identified(self.problem.words, best | self.problem.free)
        return best | {size + i for i, is_known in enumerate(known) if not is_known}

    def _learn_from(self, outcome: Outcome) -> bool:
        """Take the solver's set and bound, and add rows against it. False if the proof ends."""
        run, problem, objective = self.run, self.problem, self.objective
        size, ones = len(problem.costs), outcome.values or {}
        chosen = problem.free.union(v for v in ones if v < size)
        is_better = run.offer(chosen)
        if not outcome.optimal:
            if is_better:
                run.engine.cut_short()
            run.bound(max(run.value, objective.flow_if_lost(outcome.bound)))
            return False
        kept = [i for i in objective.prices if size + i not in ones]
        bound = objective.flow_if_kept(kept)
        if bound < run.value * (1 - _BOUND_ERROR) and not self.has_excluded:
            # The best plan itself contradicts the solver.
            return False
        run.bound(max(run.value, bound))
        if run.proved:
            return False

        missed = self._as_rows(self.finder.missed([*objective.certain, *kept], chosen))
        if not problem.fits(chosen):
            missed.append(_overspending_row(problem, chosen))
        self.rows += missed
        if objective.is_rounded and (finer := _Objective(run)).beats(objective):
            self._start_model(finer)
        elif missed:
            self.model.add(missed)
        elif kept and objective.true_flow(kept) <= run.value:
            self._exclude(kept)
        else:
            return False
        return True

    def _exclude(self, kept: list[int]) -> None:
        """These routes only seemed better by rounding: a better plan needs some other route too.

        In terms of the losses z: Σ (1 − z) over the kept ≤ their number · Σ (1 − z) over the rest.
        """
        size, count = len(self.problem.costs), len(kept)
        terms = {size + i: -count for i in self.objective.prices} | {size + i: 1 for i in kept}
        self.model.add([Row.of(terms, sum(terms.values()))])
        self.has_excluded = True


class _Objective:
    """The `prices` of losing the routes that are still in question, as the solver gets them.

    A route with more flow than the upper bound is never identified. One with more flow than the
    best plan loses is `certain`: every plan that is as good identifies it. Leaving out both kinds
    often brings the other flows close enough together that none has to be rounded.
    """

    def __init__(self, run: PlanRun) -> None:
        problem, self._flows = run.problem, run.problem.flows
        possible = [i for i, flow in enumerate(self._flows) if 0 < flow <= run.upper_bound]
        known = identified(problem.words, run.best | problem.free)
        lost = math.fsum(self._flows[i] for i in possible if not known[i])
        self.certain = [i for i in possible if known[i] and self._flows[i] > lost]
        flows = {i: self._flows[i] for i in sorted(set(possible).difference(self.certain))}
        self.largest, smallest = max(flows.values(), default=0), min(flows.values(), default=0)

        common = granularity(flows.values())
        in_whole_units = self.largest <= _FLOW_UNITS * common
        # If the prices are rounded up, the solver's optimum may lie above the true one.
        self.is_rounded = not in_whole_units and not _suit_a_solver(flows.values(), run.value)
        self.prices: dict[int, float]
        if in_whole_units:
            self._unit = Fraction(common)
            self.prices = {i: round(flow / common) for i, flow in flows.items()}
        elif self.is_rounded:
            self._unit = Fraction(self.largest) / _FLOW_UNITS
            self.prices = {i: math.ceil(Fraction(flow) / self._unit) for i, flow in flows.items()}
        else:
            self._unit = Fraction(smallest)
            self.prices = {i: flow / smallest for i, flow in flows.items()}

    def beats(self, other: _Objective) -> bool:
        """Whether this objective is so much finer than the other that a new model is worth it."""
        return not self.is_rounded or self.largest < other.largest / 2

    def true_flow(self, kept: Collection[int]) -> float:
        """The flow of these routes and the certain ones."""
        return math.fsum(self._flows[i] for i in (*self.certain, *kept))

    def flow_if_kept(self, kept: Collection[int]) -> float:
        """The most flow that a plan has, if none keeps more in prices than these routes cost."""
        if not self.is_rounded:
            return self.true_flow(kept)
        return self._flow_of(sum(self.prices[i] for i in kept))

    def flow_if_lost(self, least: float) -> float:
        """The most flow that a plan has, if an unfinished solve says that each loses so much."""
        total = math.fsum(self.prices.values())
        return self._flow_of(total * (1 + _BOUND_ERROR) - least) * (1 + 1e-15)

    def _flow_of(self, price: float) -> float:
        certain = sum(Fraction(self._flows[i]) for i in self.certain)
        return float(min(certain + self._unit * Fraction(price), Fraction(sys.float_info.max)))


def _suit_a_solver(flows: Iterable[float], best_value: float) -> bool:
    """Whether flows that have no moderate common unit can do without rounding."""
    rising = sorted(flows)
    # Among whole numbers a difference of 1 counts, however large they are.
    if all(float(flow).is_integer() for flow in rising):
        return False
    if any(_NEAR_TIE[0] < 1 - low / high < _NEAR_TIE[1] for low, high in pairwise(rising)):
        return False
    return rising[-1] <= min(_SPREAD * rising[0], _ABOVE_BEST * best_value)


def _budget_row(problem: BudgetProblem) -> Row:
    """The budget in whole units. Every set that fits meets it, and maybe a few more."""
    paid = sorted(problem.sites - problem.free)
    common = granularity(problem.costs[v] for v in paid)
    if problem.most_to_spend <= _BUDGET_UNITS * common:
        units = {v: round(problem.costs[v] / common) for v in paid}
        most = math.floor(problem.most_to_spend / common + 1e-6)
    else:
        unit, most = Fraction(problem.most_to_spend) / _BUDGET_UNITS, _BUDGET_UNITS
        units = {v: Fraction(problem.least_costs[v]) // unit for v in paid}
    return Row.of({v: -count for v, count in units.items() if count}, -most)


def _overspending_row(problem: BudgetProblem, chosen: Collection[int]) -> Row:
    """A row that every set within the budget meets, and that this dearer one does not.

    Take its sites, dearest first, until the budget is broken, by the k-th site of some cost c.
    With all the dearer ones, then, a plan holds fewer than k other sites that cost c or more.
    """
    costs = problem.least_costs
    taken: list[int] = []
    for v in sorted(chosen, key=lambda v: (-costs[v], v)):
        if problem.fits(taken):
            taken.append(v)
    last_cost = costs[taken[-1]]
    dearer = [v for v in taken if costs[v] > last_cost]
    others = [v for v in sorted(problem.sites.difference(dearer)) if costs[v] >= last_cost]
    allowed = len(taken) - len(dearer) - 1
    # Without one of the dearer sites, there is room for all the others.
    room = len(others) - allowed
    terms = dict.fromkeys(others, -1) | dict.fromkeys(dearer, -room)
    return Row.of(terms, -allowed - room * len(dearer))


def try_all(run: PlanRun, effort: float) -> None:
    """Prove the optimum by recounting every set, if that reads at most `effort` sites in all."""
    problem = run.problem
    paid = sorted(problem.sites - problem.free, key=lambda v: (problem.least_costs[v], v))
    # If twenty sites fit, their subsets alone are too many.
    if run.proved or (len(paid) > 20 and problem.fits(paid[:20])):
        return
    most = int(effort / (1000 + sum(len(route) + 8 for route in problem.words)))
    every = list(islice(_sets_that_fit(problem, paid), most))
    if len(every) == most:
        return
    for chosen in every:
        if run.seconds_left < 0:
            return
        if problem.value(problem.free.union(chosen)) > run.value:
            run.offer(chosen)
    run.bound(run.value)


def _sets_that_fit(
    problem: BudgetProblem, rising: Sequence[int], chosen: tuple[int, ...] = (), first: int = 0
) -> Iterator[tuple[int, ...]]:
    """All that the budget allows of adding sites from `rising[first:]`, which rise in cost."""
    yield chosen
    for i in range(first, len(rising)):
        more = (*chosen, rising[i])
        if not problem.fits(more):
            break
        yield from _sets_that_fit(problem, rising, more, i + 1)

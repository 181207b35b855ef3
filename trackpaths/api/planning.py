"""The public functions for a budget."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import Any

from ..core.network import as_list
from ..core.options import Options, Prices, ProgressOption, valid_budget
from ..errors import InputError, Interrupted, warn
from ..families.listed.catalogue import Catalogue
from ..planning.problem import BudgetProblem, PlanRun, identified
from ..planning.search import assist, search
from ..plans import Plan, PlanProgress
from ..runtime.supervisor import Found, Goal, supervise
from ..solution import tidy
from ..wording import number
from .connectors import apply_connectors
from .validation import priced


def plan(
    flows: Any,
    budget: float,
    *,
    on: str = "vertices",
    weights: Any = None,
    required: Iterable[Any] = (),
    forbidden: Iterable[Any] = (),
    graph: Any = None,
    connectors: bool = False,
    start: Plan | Iterable[Any] = (),
    time_limit: float | None = None,
    seed: int = 0,
    progress: ProgressOption = None,
    solver: str = "highs",
) -> Plan:
    """The sites, within a budget, that identify the most flow.

    A route is identified if it passes a site and no other listed route gives the same sequence of
    sightings. This is for routes that are known exactly, and sensors that miss nothing; for real
    traffic, use `survey`. The search ends with a proof, or at the time limit with the best plan so
    far and an upper bound.

    Parameters
    ----------
    flows : mapping or iterable
        Routes, which are sequences of vertices, with their flows. In a plain list each counts 1.
    budget : float
        What the sites may cost together.
    on : {"vertices", "links"}
        Where sensors stand. A link is a step (u, v) in that direction.
    weights : mapping, sequence or str, optional
        The cost of each site, or the name of an attribute of `graph`. By default each costs 1.
    required : iterable
        Sites that are in the plan, and already paid for.
    forbidden : iterable
        Sites that must not be chosen.
    graph : graph, optional
        The network. The routes are checked against it, and it says which vertices are zones.
    connectors : bool
        Whether a zone, or a link with a zone at one end, may be chosen without being required.
    start : Plan or iterable
        An earlier plan. The search begins with as much of it as is allowed and paid for.
    time_limit : float, optional
        Seconds, 30 by default. With ``math.inf`` the search goes on until it has a proof.
    seed : int
        A search that ends by itself gives the same plan for the same seed.
    progress : bool or callable, optional
        Whether to show a bar, or a function that gets a `PlanProgress` and may raise
        StopIteration. By default there is a bar if someone would see it.
    solver : {"highs", "cbc", "gurobi"}
        The solver for proofs.

    Returns
    -------
    Plan
        The sites, the flow that they identify, and an upper bound on that of any other sites.

    Raises
    ------
    InputError
        If an argument is not valid, or no site is left but connectors.
    KeyboardInterrupt
        On Ctrl-C. Its `solution` is the best plan so far.

    Examples
    --------
    >>> plan({("a", "b", "d"): 70, ("a", "c", "d"): 30}, 1).sites
    ('b',)
    """
    options = Options("auto", time_limit, seed, progress, solver)
    budget = valid_budget(budget, if_several="call plan_curve")
    family, prices = priced(flows, graph, weights, required, forbidden, on=on)
    # Without a graph, a site that only an earlier call required is unknown here.
    known = (site for site in as_list(start) if graph is not None or site in prices.sites)
    first_sites = prices.sites.indices(known, "start site")
    return _Planner(family.catalogue, prices, connectors, first_sites).plan(budget, options)


def plan_curve(
    flows: Any,
    budgets: Iterable[float],
    *,
    on: str = "vertices",
    weights: Any = None,
    required: Iterable[Any] = (),
    forbidden: Iterable[Any] = (),
    graph: Any = None,
    connectors: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    progress: ProgressOption = None,
    solver: str = "highs",
) -> list[Plan]:
    """A plan for each of several budgets. A larger budget never identifies less.

    Each search starts from the plan of the next smaller budget.

    Parameters
    ----------
    flows : mapping or iterable
        Routes with their flows, as in `plan`.
    budgets : iterable of float
        The budgets, in any order.
    on, weights, required, forbidden, graph, connectors, seed, progress, solver
        As in `plan`.
    time_limit : float, optional
        The seconds for all budgets together, 30 by default.

    Returns
    -------
    list of Plan
        In the order of `budgets`.

    Raises
    ------
    InputError
        If an argument is not valid, or no site is left but connectors.
    KeyboardInterrupt
        On Ctrl-C. Its `results` are the plans so far, one for each budget.

    Examples
    --------
    >>> [p.share for p in plan_curve({("a", "b", "d"): 70, ("a", "c", "d"): 30}, [1, 2])]
    [0.7, 1.0]
    """
    options = Options("auto", time_limit, seed, progress, solver)
    if isinstance(budgets, str | bytes) or not isinstance(budgets, Iterable):
        raise InputError(f"budgets is {budgets!r}; give a list of numbers, such as [10, 20, 40]")
    asked = [valid_budget(budget) for budget in budgets]
    if not asked:
        raise InputError("the list of budgets is empty; give some, such as [10, 20, 40]")
    family, prices = priced(flows, graph, weights, required, forbidden, on=on)
    planner = _Planner(family.catalogue, prices, connectors)
    rising, plans, interrupt = sorted(set(asked)), list[Plan](), None
    for budget in rising:
        rest, stopped = _for_the_time_left(options), None
        if plans and plans[-1].stopped == "cancelled":
            stopped = "cancelled"
        elif plans and rest.time_limit == 0:
            stopped = "time limit"
        try:
            plans.append(planner.plan(budget, rest, stopped, share=1 / (len(rising) - len(plans))))
        except Interrupted as error:
            interrupt = error
            plans.append(planner.last)
        except KeyboardInterrupt:
            # Ctrl-C came between two searches.
            interrupt = Interrupted()
            plans.append(planner.plan(budget, rest, "cancelled"))
            interrupt.solution = planner.last  # type: ignore[assignment, unused-ignore]
    _cap_bounds(plans)
    curve = [plans[rising.index(budget)] for budget in asked]
    if interrupt is not None:
        interrupt.results = curve  # type: ignore[attr-defined]
        raise interrupt
    return curve


def _for_the_time_left(options: Options) -> Options:
    """The same options, with a clock that starts now and ends when theirs does."""
    rest, spent = copy.copy(options), options.seconds
    rest.started += spent
    rest.time_limit = max(options.time_limit - spent, 0)
    return rest


def _cap_bounds(rising: list[Plan]) -> None:
    """Give each plan the bound of the next if that is lower: less money identifies no more."""
    for i in reversed(range(len(rising) - 1)):
        if (bound := rising[i + 1].upper_bound) < rising[i].upper_bound:
            rising[i] = replace(rising[i], upper_bound=bound, optimal=bound <= rising[i].identified)


class _Planner:
    """Plans for rising budgets. Each starts from the sites of the `last`."""

    last: Plan

    def __init__(
        self, catalogue: Catalogue, prices: Prices, connectors: bool, start: Iterable[int] = ()
    ) -> None:
        self._catalogue, self._prices, self._start = catalogue, prices, frozenset(start)
        self._flows = tuple(catalogue.flows)
        catalogue.check_total_flow()
        self._question = prices.parameters | apply_connectors(prices, catalogue.used, connectors)

    def plan(
        self, budget: float, options: Options, stopped: str | None = None, share: float = 1
    ) -> Plan:
        """The next plan, in a `share` of the time. Once a curve has `stopped`, none is searched."""
        required = frozenset(self._prices.required)
        problem = BudgetProblem(self._catalogue.words, self._flows, self._prices.costs, budget)
        self._warn_if_nothing_is_affordable(problem)
        start, value = self._affordable_start(problem)
        result = partial(self._result, budget, options)
        proved = value >= problem.ceiling
        if proved and stopped == "time limit":
            stopped = None
        if proved or stopped:
            return result(Found(start, value, problem.ceiling, stopped=stopped, proved=proved))
        goal = Goal(
            search=search,
            run=partial(PlanRun, problem, required, start, share=share),
            fallback=start,
            value=problem.value,
            assistant=assist if share == 1 else None,
            ceiling=problem.ceiling,
            precision=0.0,
            progress=PlanProgress,
            noun="identified",
        )
        return supervise(goal, options, result)

    def _warn_if_nothing_is_affordable(self, problem: BudgetProblem) -> None:
        costs = (problem.costs[v] for v in self._catalogue.used)
        cheapest = min((cost for cost in costs if cost > 0), default=0)
        if 0 < problem.budget < cheapest < math.inf and problem.sites == problem.free:
            budget = number(problem.budget)
            warn(f"A budget of {budget} buys no site: the cheapest costs {number(cheapest)}.")

    def _affordable_start(self, problem: BudgetProblem) -> tuple[set[int], float]:
        """The required sites and those of the start that fit, cheapest first; and their flow."""
        required = self._prices.required
        start = set(required)
        for v in sorted(self._start, key=problem.costs.__getitem__):
            if v not in start and problem.fits([*start, v]):
                start.add(v)
        return problem.thinned(start, required) if start else (start, 0.0)

    def _result(self, budget: float, options: Options, found: Found) -> Plan:
        catalogue, prices = self._catalogue, self._prices
        chosen = sorted({*found.chosen, *prices.required})
        prices.last_check(chosen, budget=budget)
        known, costs = identified(catalogue.words, chosen), [prices.costs[v] for v in chosen]
        flow = math.fsum(compress(self._flows, known))
        # The search records a step once its annealer runs as machine code.
        if found.stopped == "time limit" and not (found.proved or found.steps):
            warn(
                f"The time limit ended before the search for a budget of {number(budget)} was "
                "at full speed, so its plan is only a rough one. Allow more time: after an "
                "installation, searches are slow for some ten seconds, until a loop is compiled."
            )
        self._start = frozenset(chosen)
        self.last = Plan(
            sites=catalogue.sites.named_all(chosen),
            cost=tidy(min(math.fsum(costs), budget)),
            budget=budget,
            identified=flow,
            total=math.fsum(self._flows),
            upper_bound=flow if found.proved else found.bound,
            optimal=found.proved,
            seconds=options.seconds,
            stopped=found.stopped,
            costs=tuple(map(tidy, costs)),
            flows=self._flows,
            is_identified=tuple(known),
            parameters={"routes": catalogue.routes, "on": catalogue.sites.on, **self._question},
        )
        return self.last

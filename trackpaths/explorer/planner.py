"""The plans of one question for several budgets: which to search next, and the curve so far.

First comes the full plan, whose budget pays for every site. It is proved at once, and what it
spends is where the slider and the curve end. The other budgets then get two rounds of search.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from ..api import planning
from ..errors import diverted_warnings
from ..plans import Curve, Plan
from .budgets import rounded, total_cost
from .session import Session
from .state import Answer, ExplorerState


class Round(NamedTuple):
    """The seconds of search for the plan on screen, and for each other point of the curve."""

    on_screen: float
    other: float


_ROUNDS = Round(3, 2), Round(8, 4)
# The budgets of the curve, as shares of what the full plan spends. It is steepest at its start.
_SHARES = (0.05, 0.12, 0.25, 0.4, 0.55, 0.7, 0.85, 0.92)


def plans_so_far(session: Session, state: ExplorerState) -> list[Plan]:
    """The best plans so far for this question, by rising budget."""
    plans = [answer.result for answer in session.answers_apart_from(state, "budget")]
    return sorted(plans, key=lambda plan: plan.budget)


def enough(session: Session, state: ExplorerState) -> float:
    """The least budget that is known to identify as much as any. More buys nothing."""
    full = session.best(state.with_budget(total_cost(state)))
    if full is None or not full.result.optimal:
        return total_cost(state)
    most = full.result.identified
    return min(plan.cost for plan in plans_so_far(session, state) if plan.identified >= most)


def curve(session: Session, state: ExplorerState) -> Curve | None:
    """The plans so far that lie within the slider's reach."""
    end = max(enough(session, state), state.question.budget)
    plans = [plan for plan in plans_so_far(session, state) if plan.budget <= end]
    return Curve(plans) if plans else None


def next_search(session: Session, state: ExplorerState) -> tuple[float, float] | None:
    """The budget to search next and the seconds for it, or None if the curve is done."""
    full = session.best(state.with_budget(total_cost(state)))
    if full is None:
        return total_cost(state), _ROUNDS[0].on_screen
    end = enough(session, state)
    points = sorted({rounded(state, share * full.result.cost) for share in _SHARES})
    others = [end, *(budget for budget in points if budget < end)]
    for seconds in _ROUNDS:
        searches = [(state.question.budget, seconds.on_screen)]
        searches += [(budget, seconds.other) for budget in others]
        for budget, time_limit in searches:
            if _may_improve(session.best(state.with_budget(budget)), time_limit):
                return budget, time_limit
    return None


def _may_improve(best: Answer | None, time_limit: float) -> bool:
    if best is None:
        return True
    return not best.result.optimal and best.call.options.get("time_limit", math.inf) < time_limit


def best_affordable(session: Session, state: ExplorerState) -> Plan | None:
    """The best plan so far that the budget pays for, if need be under other marks."""
    for free_choices in ["budget"], ["budget", "required", "forbidden"]:
        plans: list[Plan] = [a.result for a in session.answers_apart_from(state, *free_choices)]
        if affordable := [plan for plan in plans if plan.cost <= state.question.budget]:
            return max(affordable, key=lambda plan: plan.identified)
    return None


def start_for(state: ExplorerState, flows: Any, earlier: Plan | None) -> Iterable[Any]:
    """The sites that a search starts from: those of an earlier plan, or of a survey if better.

    A search of a few seconds may get nowhere, as it does until its loop is compiled. With only
    the plans of smaller budgets to start from, the curve would then be flat.
    """
    question, graph, sites = state.question, state.loaded.graph, state.sites
    if earlier is not None and earlier.budget == question.budget:
        return earlier.sites
    if question.budget >= total_cost(state):
        return sites.names[len(sites.barred) :]
    with diverted_warnings():
        greedy: Iterable[Any] = question.surveying()(flows, graph=graph, progress=False).sites
        if earlier is None:
            return greedy
        # With no money, a plan only counts what its required sites identify.
        counted = planning.plan(
            flows, 0, on=question.on, graph=graph, required=greedy, progress=False
        )
    return greedy if counted.identified > earlier.identified else earlier.sites


def record(session: Session, state: ExplorerState, answer: Answer) -> None:
    """Add a plan to the curve, so that neither the curve nor its bound ever falls."""
    earlier = session.best(state)
    session.remember(state, answer)
    plans = plans_so_far(session, state)
    # A Curve caps each plan's bound by those of the plans after it, such as the one it replaces.
    tightened = Curve([*plans, earlier.result] if earlier else plans).plans
    most = 0.0
    for budget in [plan.budget for plan in plans]:
        plan = next(plan for plan in tightened if plan.budget == budget)
        point = state.with_budget(budget)
        known = session.best(point)
        assert known is not None
        if plan.identified < most:
            # A smaller budget does better. This one is searched again, starting from that plan.
            session.forget(point)
        elif plan != known.result:
            session.remember(point, replace(known, result=plan))
        most = max(most, plan.identified)

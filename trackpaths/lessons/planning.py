"""A budget's best sites, and what a forbidden site or a failed sensor costs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import ipywidgets

from ..api.planning import plan
from ..errors import InputError
from ..plans import Curve, Plan
from ..visual.charts import chart_svg
from ..visual.results import picture_of
from ..wording import counted
from .base import Lesson, View, choice
from .charts import NARROW
from .diagram import Diagram
from .facts import SLACK, Fact, checked

_FORBIDS, _BREAKS = "forbids the site", "puts its sensor out of service"
# A click waits this long for a proof, and then shows the best plan so far.
_SECONDS = 4


class Budget(Lesson):
    """The plans of a `plan_curve` in which every site costs 1, on their graph."""

    hint = "Move the budget. Click a site to forbid it or to break its sensor; click again to undo."

    def __init__(self, graph: Any, plans: Sequence[Plan], budget: float | None = None) -> None:
        self.diagram, self.plans = Diagram(graph), {one.budget: one for one in plans}
        self.flows = dict(zip(plans[0].routes, plans[0].flows, strict=True))
        self.forbidden, self.failed = set[Any](), set[Any]()
        self._solved = {(one.budget, frozenset[Any]()): one for one in plans}
        self.budget = ipywidgets.SelectionSlider(
            options=sorted(self.plans),
            value=min(self.plans) if budget is None else budget,
            description="Budget",
            continuous_update=False,
        )
        self.effect = choice("A click", [_FORBIDS, _BREAKS])
        super().__init__(self.budget, self.effect, self.button("Undo all clicks", self._reset))

    def _reset(self) -> None:
        self.forbidden, self.failed = set(), set()

    def clicked(self, site: Any) -> None:
        picture, best = self.canvas.picture, self._best()
        if picture.index(site) in picture.sites.barred:
            raise InputError("the sensors stand on links; click near the middle of one")
        if site in self.forbidden | self.failed:
            self.forbidden.discard(site)
            self.failed.discard(site)
        elif self.effect.value == _FORBIDS:
            self.forbidden.add(site)
        elif site in best.sites:
            self.failed.add(site)
        else:
            raise InputError("there is no sensor here to break; click one of the orange marks")

    def _plan(self, budget: float, **sites: Any) -> Plan:
        on, graph = self.plans[self.budget.value].on, self.diagram.graph
        return plan(
            self.flows, budget, on=on, graph=graph, time_limit=_SECONDS, progress=False, **sites
        )

    def _best(self) -> Plan:
        asked = self.budget.value, frozenset(self.forbidden)
        if asked not in self._solved:
            self._solved[asked] = self._plan(asked[0], forbidden=self.forbidden)
        return self._solved[asked]

    def view(self) -> View:
        free, best = self.plans[self.budget.value], self._best()
        self.failed &= set(best.sites)
        proof = "proved optimal" if best.optimal else "the best found"
        facts = [
            Fact(
                f"The flow identified by {counted(len(best.sites), 'sensor')}",
                f"{best.share:.1%}, {proof}",
            )
        ]
        shown = best
        if self.forbidden:
            facts.append(_loss("The forbidden sites", free, best))
        if self.failed:
            # With no money left, a plan only counts what its required sites identify.
            working = self._plan(0, required=set(best.sites) - self.failed)
            facts.append(_loss("The failures", best, working))
            shown = replace(
                best, identified=working.identified, is_identified=working.is_identified
            )
        picture = picture_of(self.diagram.layout, shown, height=self.diagram.height)
        picture = replace(
            picture,
            roles={**picture.roles, **dict.fromkeys(self.failed, "violated")},
            legend={**picture.legend, "violated": "out of service"},
            pins={},  # There is no table that the numbers could refer to.
            title=f"A budget of {best.budget:g} identifies {shown.share:.1%} of the flow",
        )
        return View(picture, facts, chart_svg(Curve(self.plans.values()).chart(shown), NARROW))


def _loss(cause: str, before: Plan, after: Plan) -> Fact:
    numbers = f"{before.share:.1%} → {after.share:.1%}"
    harmless = after.share >= before.share - SLACK
    return checked(harmless, f"{cause} lose no flow", f"{cause} lose flow", numbers)

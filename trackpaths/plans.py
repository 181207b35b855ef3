"""What planning returns: the sites that a budget buys, and the flow that they identify."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

from .result import (
    Chart,
    Column,
    Names,
    Path,
    Promise,
    Result,
    ResultTable,
    Series,
    Traffic,
    links_of,
)
from .solution import ENDINGS, SITES_FORMAT, plain
from .wording import amount, counted, html_table, number, percent, plural

_ROUTE_COLUMNS = (
    Column("origin", "vertex"),
    Column("destination", "vertex"),
    Column("route", "route"),
    Column("flow", "amount"),
    Column("identified"),
    Column("sightings", "sites"),
    Column("lookalikes", "number"),
)
_IDENTIFIED = (
    "A route is identified if it passes a tracker and no other of these routes passes the same "
    "trackers in the same order."
)


@dataclass(frozen=True, repr=False)
class Plan(Result):
    """`sites` whose `cost` is within the `budget`, and which identify so much of the `total` flow.

    A route is identified if it passes a site and no other listed route gives the same sightings.
    `identified` ≤ optimum ≤ `upper_bound`. `costs` holds what each site costs: 0 if it was
    required. `flows` and `is_identified` have an entry for each of the `routes`. `parameters` and
    `stopped` are as in a Solution. If the routes carry only some of the trips, `all_trips` may say
    how many there are, and the plan's words then give shares of those.
    """

    sites: tuple[Any, ...]
    cost: float
    budget: float
    identified: float
    total: float
    upper_bound: float
    optimal: bool
    seconds: float = field(compare=False)
    stopped: str | None
    costs: tuple[float, ...]
    flows: tuple[float, ...]
    is_identified: tuple[bool, ...]
    parameters: Mapping[str, Any] = field(hash=False)
    all_trips: float | None = None

    problem = "plan"

    @property
    def on(self) -> str:
        """Whether the sites are "vertices" or "links"."""
        return str(self.parameters["on"])

    @property
    def routes(self) -> tuple[Path, ...]:
        """The distinct routes, in the order in which they were given."""
        return tuple(self.parameters["routes"])

    @property
    def share(self) -> float:
        """The identified share of the flow, from 0 to 1."""
        return self.identified / self.total if self.total else 0.0

    @property
    def _whole(self) -> float:
        """What the shares in the plan's words are shares of."""
        return self.all_trips or self.total

    @property
    def _whole_name(self) -> str:
        return "all trips" if self.all_trips else "the flow"

    def _share_of(self, flow: float) -> float:
        return flow / self._whole if self._whole else 0.0

    @property
    def _share_text(self) -> str:
        return f"{percent(self._share_of(self.identified))} of {self._whole_name}"

    @property
    def _bound_text(self) -> str:
        """The upper bound as a share, rounded up so that it stays a bound."""
        return f"{math.ceil(1000 * self._share_of(self.upper_bound) - 1e-9) / 10:.1f}%"

    @property
    def summary(self) -> str:
        """The plan in one line."""
        count = len(self.sites)
        line = f"{count} {plural(count, 'tracker')}"
        if self.on == "links":
            line += " on links"
        if required := self.parameters.get("required"):
            line += f" ({len(required)} of them required)"
        line += f" {plural(count, 'identifies', 'identify')} {self._share_text}"
        flow = f"{amount(self.identified)} of {amount(self._whole)}"
        if self.all_trips:
            flow += f"; {percent(self.share)} of those on the listed routes"
        line += f" ({flow})"
        budget_is_the_count = self.cost == self.budget == count
        if not budget_is_the_count:
            line += f" for {number(self.cost)} of a budget of {number(self.budget)}"
        return line + (", proved optimal" if self.optimal else f", upper bound {self._bound_text}")

    def title(self, names: Names) -> str:
        return f"{counted(len(self.sites), 'tracker')} on {self.on}: {self._share_text} identified"

    def question(self, names: Names) -> str:
        return (
            f"Which trackers on {self.on}, within a budget of {number(self.budget)}, identify the "
            f"most flow on {counted(len(self.flows), 'route')}? {self._rules}"
        )

    @property
    def _rules(self) -> str:
        if self.parameters.get("connectors") is False:
            return f"{_IDENTIFIED} Zones and their connectors are no roads, and were not chosen."
        return _IDENTIFIED

    def proved(self) -> str:
        routes = counted(sum(self.is_identified), "route")
        found = (
            f"These sites cost {number(self.cost)}, and identify {routes} with {self._share_text} "
            f"({amount(self.identified)} of {amount(self._whole)}), by an exact count."
        )
        if self.optimal:
            return f"{found} No sites within this budget identify more."
        if self.upper_bound < self.total:
            bound = f"No sites within this budget can identify more than {self._bound_text}."
        else:
            bound = "How much more other sites could identify is not known."
        return f"{found} {bound} {ENDINGS.get(self.stopped or '', '')}".strip()

    def assumed(self) -> str:
        words = "Every trip takes one of these routes, and the sensors read every vehicle."
        if not self.all_trips:
            return words
        return (
            f"These routes carry {percent(self._share_of(self.total))} of all trips, and the plan "
            f"identifies {percent(self.share)} of their flow. The other trips are left out, though "
            "they may pass the same trackers. The sensors read every vehicle."
        )

    def site_table(self) -> ResultTable:
        rows = [{"cost": cost} for cost in self.costs]
        return ResultTable("sites", "The sites", [Column("cost", "number")], rows)

    def figures(self) -> dict[str, str]:
        share = percent(self._share_of(self.identified))
        return {f"of {self._whole_name} identified, if no reading is missed": share}

    def route_table(self) -> ResultTable:
        """The rows of `to_rows`, as --save-routes writes them."""
        rows = [
            row | {"identified": "yes" if row["identified"] else "no"} for row in self.to_rows()
        ]
        return ResultTable("routes", "The routes", _ROUTE_COLUMNS, rows)

    def traffic(self) -> Traffic:
        flows = list(zip(self.routes, self.flows, strict=True))
        identified = Traffic.along(compress(flows, self.is_identified), "identified")
        return Traffic.along(flows, "flow not identified", part=identified)

    def promise(self) -> Promise:
        flows = dict(zip(self.routes, self.flows, strict=True))
        return Promise(flows, list(compress(self.routes, self.is_identified)), self.all_trips)

    def to_rows(self) -> list[dict[str, Any]]:
        """One row for each route: its flow, its sightings, and how many others give the same."""
        chosen = set(self.sites)
        passed = map(links_of, self.routes) if self.on == "links" else self.routes
        seen = [tuple(filter(chosen.__contains__, sites)) for sites in passed]
        alike = Counter(seen)
        return [
            {
                "origin": route[0],
                "destination": route[-1],
                "route": route,
                "flow": flow,
                "identified": known,
                "sightings": sightings,
                "lookalikes": alike[sightings] - 1,
            }
            for route, flow, known, sightings in zip(
                self.routes, self.flows, self.is_identified, seen, strict=True
            )
        ]

    def to_dict(self) -> dict[str, Any]:
        """The plan as plain data for JSON."""
        keys = (
            *("problem", "on", "sites", "costs", "cost", "budget"),
            *("identified", "total", "share", "upper_bound", "optimal", "seconds", "stopped"),
            *("parameters", "flows", "is_identified"),
        )
        data = {"format": SITES_FORMAT} | {key: getattr(self, key) for key in keys}
        if self.all_trips:
            data["all_trips"] = self.all_trips
        return dict(plain(data))

    def __repr__(self) -> str:
        stopped = f", stopped: {self.stopped}" if self.stopped else ""
        return f"{self.summary} ({self.seconds:.2f} s{stopped})"

    def _repr_html_(self) -> str:
        rows = {
            "answer": repr(self),
            self.on: self.names().sites(self.sites) or "none",
            "routes": f"{sum(self.is_identified):,} of {len(self.flows):,} are identified",
        }
        return html_table(rows)


class Curve(Result):
    """Plans for the same routes and several budgets, as one result. Its sites are the largest's."""

    problem = "curve"
    csv_table = "plans"
    main_picture = "chart"
    file_kinds = ("html", "svg", "csv", "json")

    def __init__(self, plans: Iterable[Plan]) -> None:
        self.plans = sorted(plans, key=lambda plan: plan.budget)
        # What bounds a budget bounds the smaller ones too.
        for i in reversed(range(len(self.plans) - 1)):
            self.plans[i] = _capped(self.plans[i], self.plans[i + 1].upper_bound)
        self.largest = self.plans[-1]

    @property
    def sites(self) -> tuple[Any, ...]:
        return self.largest.sites

    @property
    def on(self) -> str:
        return self.largest.on

    @property
    def parameters(self) -> Mapping[str, Any]:
        return self.largest.parameters

    @property
    def summary(self) -> str:
        return f"{counted(len(self.plans), 'plan')}; in the largest, {self.largest.summary}"

    def title(self, names: Names) -> str:
        return f"{counted(len(self.plans), 'budget')}, up to {self.largest.title(names)}"

    def question(self, names: Names) -> str:
        return (
            f"For each budget, which trackers on {self.on} identify the most flow on "
            f"{counted(len(self.largest.flows), 'route')}? {self.largest._rules} The figures and "
            f"the map are those of the largest budget, {number(self.largest.budget)}."
        )

    def proved(self) -> str:
        return self.largest.proved()

    def assumed(self) -> str:
        return self.largest.assumed()

    def figures(self) -> dict[str, str]:
        return self.largest.figures()

    def site_table(self) -> ResultTable:
        return self.largest.site_table()

    def traffic(self) -> Traffic:
        return self.largest.traffic()

    def promise(self) -> Promise:
        return self.largest.promise()

    def chart(self, marked: Plan | None = None) -> Chart:
        """The share that each budget identifies. The `marked` plan has its share written out."""

        def point(plan: Plan, flow: float) -> tuple[float, float]:
            return plan.budget, plan._share_of(flow)

        found = [point(plan, plan.identified) for plan in self.plans]
        series = [Series("identified", found, hover=[plan.summary for plan in self.plans])]
        if not all(plan.optimal for plan in self.plans):
            bounds = [point(plan, plan.upper_bound) for plan in self.plans]
            series.append(Series("upper bound", bounds, is_bound=True))
        up = f"share of {self.largest._whole_name} identified"
        mark = None if marked is None else point(marked, marked.identified)
        return Chart("budget", up, series, "What a budget buys", shares=True, mark=mark)

    def _figure_table(self) -> ResultTable:
        """A row of figures for each budget."""
        columns = [
            *(Column(key, "number") for key in ("budget", "trackers", "cost")),
            Column("identified", "amount"),
            Column("share", "share"),
            Column("upper_bound"),
        ]
        rows = [
            {
                "budget": plan.budget,
                "trackers": len(plan.sites),
                "cost": plan.cost,
                "identified": plan.identified,
                "share": plan._share_of(plan.identified),
                "upper_bound": "optimal" if plan.optimal else plan._bound_text,
            }
            for plan in self.plans
        ]
        return ResultTable("figures", "What a budget buys", columns, rows, shown=None)

    def tables(self) -> list[ResultTable]:
        keys = ("budget", "cost", "identified", "total", "share", "upper_bound", "optimal", "sites")
        rows = [{key: getattr(plan, key) for key in keys} for plan in self.plans]
        budget, sites = Column("budget", "number"), Column("sites", "sites")
        figures = [Column(key, "number") for key in keys[:-1]]
        note = "Each budget has its own plan: a smaller one need not be a part of a larger."
        return [
            self._figure_table(),
            ResultTable(
                "chosen", "The sites of each budget", [budget, sites], rows, note, shown=None
            ),
            ResultTable("plans", "The plans", [*figures, sites], rows, shown=0),
        ]

    def lines(self, names: Names) -> list[str]:
        return self._figure_table().lines(names)

    def to_dict(self) -> dict[str, Any]:
        """The plans as plain data for JSON. The routes and flows, which all share, stand once."""
        shared = {"parameters": self.plans[0].parameters, "flows": self.plans[0].flows}
        own = (replace(plan, parameters={"on": plan.on}, flows=()).to_dict() for plan in self.plans)
        plans = [{key: data[key] for key in data if key not in shared} for data in own]
        return dict(plain({"format": SITES_FORMAT, "problem": "curve", "plans": plans, **shared}))


def _capped(plan: Plan, bound: float) -> Plan:
    """The plan with another upper bound, if that is lower and fits what the plan identifies."""
    if not plan.identified <= bound < plan.upper_bound:
        return plan
    return replace(plan, upper_bound=bound, optimal=bound == plan.identified)


def as_result(answer: Any) -> Result | None:
    """What a public function returned, as a Result; None if it is none. A list of plans is one."""
    if isinstance(answer, Sequence) and answer and all(isinstance(one, Plan) for one in answer):
        return Curve(answer)
    return answer if isinstance(answer, Result) else None


@dataclass(frozen=True)
class PlanProgress:
    """The state of a running plan, as a `progress` callback receives it."""

    seconds: float
    identified: float
    upper_bound: float
    time_limit: float | None

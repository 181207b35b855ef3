"""The plans for several budgets, as a table, as CSV and as JSON."""

from __future__ import annotations

from dataclasses import replace

from ..core.sites import Sites
from ..formats.writers.results import csv_text, json_text
from ..plans import Plan, amount, bound_text
from ..solution import SITES_FORMAT
from ..wording import number

_FIGURES = ("budget", "cost", "identified", "total", "share", "upper_bound", "optimal")


def curve_lines(plans: list[Plan]) -> list[str]:
    """A table with a line for each budget."""
    rows = [("budget", "trackers", "cost", "identified", "share", "upper bound")]
    for plan in plans:
        bound = "optimal" if plan.optimal else bound_text(plan)
        spent = number(plan.budget), str(len(plan.sites)), number(plan.cost)
        rows.append((*spent, amount(plan.identified), f"{plan.share:.1%}", bound))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def curve_text(sites: Sites, plans: list[Plan], kind: str) -> str:
    """The figures and the sites of each plan, as "csv" or "json"."""
    if kind == "csv":
        chosen = (", ".join(map(sites.text, sites.indices(plan.sites))) for plan in plans)
        return csv_text(
            [
                {key: getattr(plan, key) for key in _FIGURES} | {"sites": names}
                for plan, names in zip(plans, chosen, strict=True)
            ]
        )
    # The routes and their flows are the same in every plan, and stand once.
    shared = {"parameters": plans[0].parameters, "flows": plans[0].flows}
    own = (replace(plan, parameters={"on": plan.on}, flows=()).to_dict() for plan in plans)
    points = [{key: data[key] for key in data if key not in shared} for data in own]
    return json_text({"format": SITES_FORMAT, "problem": "curve", "plans": points, **shared})

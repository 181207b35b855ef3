"""The command `plan`: from a trip table or a file of routes, and a budget, to sites."""

from __future__ import annotations

import math
from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

import trackpaths as tp

from ..core.sites import Sites
from ..errors import InputError, Interrupted
from ..formats import check_output
from ..formats.writers.results import table_csv
from ..plans import Curve, Plan
from ..solution import Solution
from . import flags, traffic
from .inputs import files_of, solving_options
from .report import Output, answer


def add(commands: Any) -> None:
    """Declare the command."""
    purpose = "choose the sites that identify the most flow for a budget"
    command = flags.add_command(commands, "plan", purpose, _run)
    traffic.add_likely(traffic.add_flows(command))
    flags.add_budget(command, "several for a curve; none to identify every route")
    flags.add_on(command)
    flags.add_faults(command)
    flags.add_connectors(command)
    flags.add_solving(command, ["auto", "exact"])
    flags.add_output(command)
    command.add_argument(
        "--save-routes", metavar="FILE", help="a .csv of the routes, and which are identified"
    )
    flags.add_reading(command)


def _run(asked: Namespace) -> int:
    budgets = traffic.budgets(asked)
    if budgets and asked.faults:
        raise InputError("--faults is for identifying every route; leave it or --budget out")
    if asked.save_routes is not None:
        if len(budgets) != 1 or PurePath(asked.save_routes).suffix.lower() != ".csv":
            raise InputError("--save-routes needs one --budget, and a name that ends in .csv")
        check_output(asked.save_routes, [*files_of(asked), *asked.output])
    if not budgets:
        return answer(traffic.prepare, _identify_all, asked)
    if len(budgets) > 1:
        return answer(traffic.prepare, _curve, asked, kind=Curve)
    return answer(traffic.prepare, _plan, asked, more_outputs=partial(_route_file, asked))


def _keywords(asked: Namespace, sites: Sites) -> dict[str, Any]:
    return solving_options(asked, sites) | {"graph": sites.network.original, "on": asked.on}


def _identify_all(asked: Namespace, sites: Sites) -> Solution:
    keywords = _keywords(asked, sites)
    # Without a budget, connectors are allowed anyway: some routes differ in nothing else.
    keywords.pop("connectors", None)
    return tp.track_routes(asked.listed, see_all=True, faults=asked.faults, **keywords)


def _budget_keywords(asked: Namespace, sites: Sites) -> dict[str, Any]:
    """A plan has no method; "exact" only lifts the time limit."""
    keywords = _keywords(asked, sites)
    if keywords.pop("method") == "exact" and asked.time_limit is None:
        keywords["time_limit"] = math.inf
    return keywords


def _plan(asked: Namespace, sites: Sites) -> Plan:
    (budget,) = traffic.budgets(asked)
    try:
        return _of_all_trips(asked, tp.plan(asked.listed, budget, **_budget_keywords(asked, sites)))
    except Interrupted as interrupted:
        best: Any = interrupted.solution
        interrupted.solution = replace(best, all_trips=asked.all_trips)
        raise


def _curve(asked: Namespace, sites: Sites) -> list[Plan]:
    try:
        plans = tp.plan_curve(
            asked.listed, traffic.budgets(asked), **_budget_keywords(asked, sites)
        )
    except Interrupted as interrupted:
        so_far = getattr(interrupted, "results", [])
        so_far[:] = [_of_all_trips(asked, plan) for plan in so_far]
        raise
    return [_of_all_trips(asked, plan) for plan in plans]


def _of_all_trips(asked: Namespace, plan: Plan) -> Plan:
    return replace(plan, all_trips=asked.all_trips)


def _route_file(asked: Namespace, plan: Plan) -> list[Output]:
    if asked.save_routes is None:
        return []
    return [(asked.save_routes, lambda: table_csv(plan.route_table(), plan.names()))]

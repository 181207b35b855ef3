"""The command `plan`: from a trip table or a file of routes, and a budget, to sites."""

from __future__ import annotations

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from functools import partial
from pathlib import PurePath
from typing import Any

import trackpaths as tp

from ..api.demand import THETA, K
from ..core.sites import Sites
from ..errors import InputError, Interrupted, warn
from ..families.listed.catalogue import Catalogue
from ..formats import check_output, example_demand, read_demand, read_flows, write_whole
from ..formats.writers.results import csv_text
from ..plans import amount
from ..wording import counted, number, route_text
from . import flags
from .inputs import files_of, graph_of, route_list, solving_options
from .report import answer
from .terminal import tell

_SHAPING = ("k", "lengths", "theta", "busiest")
_CURVE_KINDS = (".html", ".svg", ".csv", ".json")


def add(commands: Any) -> None:
    """Declare the command."""
    purpose = "choose the sites that identify the most flow for a budget"
    command = flags.add_command(commands, "plan", purpose, _run)
    add_flows(command)
    command.add_argument(
        "--budget",
        nargs="+",
        action="extend",
        type=_budgets,
        metavar="N",
        help="how many sites, or their cost; several for a curve; none to identify every route",
    )
    flags.add_on(command)
    flags.add_faults(command)
    flags.add_solving(command, ["auto", "exact"])
    flags.add_output(command)
    command.add_argument(
        "--save-routes", metavar="FILE", help="a .csv of the routes, and which are identified"
    )
    flags.add_reading(command)


def add_flows(command: ArgumentParser) -> None:
    """The arguments that `flows_of` reads."""
    command.add_argument(
        "route_file",
        nargs="?",
        metavar="FILE",
        help="with --demand, the network; without, a file of routes and their flows",
    )
    add = command.add_argument_group("the routes").add_argument
    add(
        "--demand", metavar="FILE", help="trips by origin and destination; SNDlib examples have one"
    )
    add("-k", type=int, metavar="K", help="routes for each pair (default: 3)")
    add("--lengths", metavar="ATTRIBUTE", help="edge lengths, such as a time (default: hops)")
    add("--theta", type=float, metavar="X", help="how much trips favour short routes (default: 5)")
    add("--busiest", type=int, metavar="N", help="keep only this many pairs")
    add("--graph", metavar="FILE", help="the network of a file of routes, for costs and positions")


def flows_of(asked: Namespace) -> tuple[dict[Any, float], Any]:
    """The routes with their flows, and their graph if one is named."""
    shaping = {key: value for key in _SHAPING if (value := getattr(asked, key)) is not None}
    if asked.demand is None and asked.route_file is not None:
        if shaping:
            flag = "-k" if "k" in shaping else f"--{next(iter(shaping))}"
            raise InputError(f"{flag} makes routes from trips; add --demand, or leave it out")
        has_graph = asked.graph is not None or asked.example is not None
        return _listed(asked), graph_of(asked) if has_graph else None
    if asked.route_file is not None and asked.graph is not None:
        raise InputError("with --demand, FILE is the network; leave --graph out")
    if asked.demand is None and asked.example is None:
        raise InputError("give a network and --demand, a file of routes, or --example NAME")
    graph = graph_of(Namespace(**vars(asked) | {"graph": asked.route_file or asked.graph}))
    demand = example_demand(asked.example) if asked.demand is None else _demand(asked)
    flows = tp.likely_routes(graph, demand, progress=getattr(asked, "progress", None), **shaping)
    pairs = counted(len({(route[0], route[-1]) for route in flows}), "pair")
    which = f"the {shaping.get('k', K)} shortest by {asked.lengths or 'hops'} for each of {pairs}"
    taken = f"{amount(sum(flows.values()))} trips on {counted(len(flows), 'route')}"
    rule = f"shared by a logit rule with theta {number(shaping.get('theta', THETA))}"
    tell(note := f"{taken}: {which}, {rule}.")
    asked.warnings.append(note)
    return flows, graph


def _demand(asked: Namespace) -> dict[Any, float]:
    try:
        return read_demand(asked.demand, encoding=asked.encoding, decimal=asked.decimal)
    except InputError as error:
        hint = ". A file of routes stands in place of the network, which then follows --graph"
        raise InputError(f"{error}{hint * ('expected the columns' in str(error))}") from None


def _listed(asked: Namespace) -> dict[Any, float]:
    hint = "is a network, add --demand with its trips"
    try:
        flows = read_flows(asked.route_file, encoding=asked.encoding, decimal=asked.decimal)
    except InputError as error:
        raise InputError(f"{error}. If {asked.route_file} {hint}") from None
    if all(len(route) == 2 for route in flows):
        warn(f"Every route of {asked.route_file} is a single link. If the file {hint}.")
    return flows


def _budgets(text: str) -> list[float]:
    parts = text.strip(",").split(",")
    if not all(re.fullmatch(r"(?!0\d)(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", part) for part in parts):
        raise ArgumentTypeError(f"{text!r} is no budget; give a number ≥ 0, such as 50 or 1250.5")
    return list(map(float, parts))


def _run(asked: Namespace) -> int:
    budgets = sorted({budget for some in asked.budget or () for budget in some})
    if budgets and asked.faults:
        raise InputError("--faults is for identifying every route; leave it or --budget out")
    for path in asked.output:
        check_output(path, [asked.demand])
        if budgets[1:] and PurePath(path).suffix.lower() not in _CURVE_KINDS:
            raise InputError(f"a curve is saved as {', '.join(_CURVE_KINDS)}; rename {path}")
    if asked.save_routes is not None:
        if len(budgets) != 1 or PurePath(asked.save_routes).suffix.lower() != ".csv":
            raise InputError("--save-routes needs one --budget, and a name that ends in .csv")
        check_output(asked.save_routes, [asked.demand, *files_of(asked), *asked.output])
    if budgets[1:]:
        return answer(_prepare, partial(_curve, budgets), asked)
    return answer(_prepare, partial(_plan, budgets[0]) if budgets else _everything, asked)


def _prepare(asked: Namespace) -> Sites:
    flows, graph = flows_of(asked)
    if graph is None:
        return route_list(asked, flows)
    asked.listed = flows
    return Catalogue(flows, graph, on=asked.on, quiet=True).sites


def _keywords(asked: Namespace, sites: Sites) -> dict[str, Any]:
    keywords = solving_options(asked, sites) | {"graph": sites.network.original, "on": asked.on}
    if asked.budget and keywords.pop("method") == "exact" and asked.time_limit is None:
        keywords["time_limit"] = math.inf
    return keywords


def _everything(asked: Namespace, sites: Sites) -> Any:
    keywords = _keywords(asked, sites)
    return tp.track_routes(asked.listed, see_all=True, faults=asked.faults, **keywords)


def _plan(budget: float, asked: Namespace, sites: Sites) -> Any:
    try:
        plan = tp.plan(asked.listed, budget, **_keywords(asked, sites))
    except Interrupted as interrupted:
        _save_routes(asked, sites, interrupted.solution)
        raise
    _save_routes(asked, sites, plan)
    return plan


def _save_routes(asked: Namespace, sites: Sites, plan: Any) -> None:
    if asked.save_routes is not None:
        rows, text = plan.to_rows(), {site: sites.text(sites.index(site)) for site in plan.sites}
        for row in rows:
            row["route"] = route_text(row["route"], map(str, row["route"]), "->")
            row["identified"] = "yes" if row["identified"] else "no"
            row["sightings"] = ", ".join(map(text.__getitem__, row["sightings"]))
        write_whole(asked.save_routes, csv_text(rows))
        tell(f"wrote {asked.save_routes}")


def _curve(budgets: list[float], asked: Namespace, sites: Sites) -> Any:
    return tp.plan_curve(asked.listed, budgets, **_keywords(asked, sites))

"""What the commands about traffic share: routes with flows, saved sites and a log."""

from __future__ import annotations

import math
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

import igraph

import trackpaths as tp

from ..api.demand import THETA, K
from ..core.options import SITES
from ..core.sites import Sites
from ..errors import InputError, warn
from ..formats import example_demand, read_demand, read_flows, read_routes
from ..formats.saved_network import read_saved_network
from ..formats.tables.roles import AmbiguousColumnError, MissingColumnError
from ..formats.traffic.saved import holds_routes, saved_on
from ..wording import amount, counted, number
from . import flags
from .inputs import graph_of, note, sites_on_routes, with_nodes

Flows = dict[Any, float]
# Turns the trips between pairs of zones into flows on routes: route(asked, graph, demand).
Routing = Callable[[Namespace, igraph.Graph, Flows], Flows]

# The flags that say how trips become routes. They default to None.
_ROUTING_FLAGS = {
    "k": "-k",
    "lengths": "--lengths",
    "theta": "--theta",
    "busiest": "--busiest",
    "draws": "--draws",
    "spread": "--spread",
}


def add_flows(command: ArgumentParser, default_lengths: str = "hops") -> Any:
    """The flags that name routes and their flows. Returns their group, for a command's own."""
    command.set_defaults(prints_readings=True)
    command.add_argument(
        "route_file",
        nargs="?",
        metavar="FILE",
        help="with --demand, the network; without, a file of routes and their flows",
    )
    group = command.add_argument_group("the routes")
    add = group.add_argument
    add(
        "--demand", metavar="FILE", help="trips by origin and destination; SNDlib examples have one"
    )
    add("--lengths", metavar="ATTRIBUTE", help=f"edge lengths (default: {default_lengths})")
    add("--busiest", type=int, metavar="N", help="keep only this many pairs")
    add("--graph", metavar="FILE", help="the network of a file of routes, for costs and positions")
    return group


def add_likely(group: Any) -> None:
    """The flags of `likely`, in the group of `add_flows`."""
    add = group.add_argument
    add("-k", type=int, metavar="K", help="routes for each pair (default: 3)")
    add("--theta", type=float, metavar="X", help="how much trips favour short routes (default: 5)")


def add_sites(command: ArgumentParser, *, required: bool = True, on: str = "vertices") -> None:
    """--sites and --on. `on` is the kind of site where neither --on nor a saved result says."""
    where = "where the sensors stand; a plan or a survey saved as .json brings its routes too"
    flags.add_list(command, "--sites", "--trackers", dest="trackers", help=where, required=required)
    what = f"what the sites are (default: those of a saved result, else {on})"
    command.add_argument("--on", choices=SITES, help=what)
    command.set_defaults(usual_on=on)


def add_log(command: ArgumentParser) -> None:
    """--log, and how to read its times."""
    add = command.add_argument
    add("--log", required=True, metavar="FILE", help="a table of vehicle, time and site")
    add(
        "--pause",
        default="30min",
        metavar="TIME",
        help="a longer gap ends a vehicle's trip: seconds, or such as 20min or 2h (default: 30min)",
    )
    add(
        "--time-unit",
        metavar="UNIT",
        help="of times that are bare numbers: seconds, minutes, hours, days, ms, hhmm, hhmmss",
    )


def budgets(asked: Namespace) -> list[float]:
    """The distinct values of --budget, in rising order."""
    return sorted({budget for some in asked.budget or () for budget in some})


def log_options(asked: Namespace, sites: Sites) -> dict[str, Any]:
    """The keywords of the functions that read a log."""
    keys = ("on", "pause", "time_unit", "encoding", "decimal", "comments")
    return {key: getattr(asked, key) for key in keys} | {"graph": sites.network.original}


def saved_files(asked: Namespace) -> list[str]:
    """The files among the words of --sites."""
    return [word for word in getattr(asked, "trackers", None) or () if os.path.isfile(word)]


def likely(asked: Namespace, graph: igraph.Graph, demand: Flows) -> Flows:
    """The few shortest routes of each pair, with a note that says so."""
    k = K if asked.k is None else asked.k
    theta = THETA if asked.theta is None else asked.theta
    flows = tp.likely_routes(
        graph,
        demand,
        k,
        lengths=asked.lengths,
        theta=theta,
        busiest=asked.busiest,
        progress=getattr(asked, "progress", None),
    )
    pairs = counted(len({(route[0], route[-1]) for route in flows}), "pair")
    note(
        asked,
        f"{amount(sum(flows.values()))} trips on {counted(len(flows), 'route')}: "
        f"the {k} shortest by {asked.lengths or 'hops'} for each of {pairs}, "
        f"shared by a logit rule with theta {number(theta)}.",
    )
    return flows


def prepare(asked: Namespace, route: Routing = likely, on: str | None = None) -> Sites:
    """Read the routes, and give the sites that they may pass.

    Sets `asked.listed` to the flow of each route, and `asked.on`. If --busiest leaves trips out,
    `asked.all_trips` is their number with those; otherwise it is None.
    """
    files = saved_files(asked)
    if asked.on is None:
        asked.on = next(filter(None, map(saved_on, files)), on or asked.usual_on)
    saved = next(filter(holds_routes, files), None)
    asked.all_trips = None
    if asked.demand is None and (asked.route_file or saved):
        asked.route_file = asked.route_file or saved
        asked.listed, graph = _listed_flows(asked)
    else:
        asked.listed, graph = _routed_flows(asked, route)
    if saved is not None and saved != asked.route_file and not _made_for(saved, asked.listed):
        warn(f"{saved} was made for other routes; to use its own, name no other routes or demand.")
    return sites_on_routes(asked, graph)


def _made_for(path: str, flows: Flows) -> bool:
    return set(map(tuple, read_routes(path))) == {tuple(map(str, route)) for route in flows}


def _listed_flows(asked: Namespace) -> tuple[Flows, igraph.Graph | None]:
    """The flows of a file of routes, and their network if one is named or saved with them."""
    path = asked.route_file
    for key, flag in _ROUTING_FLAGS.items():
        if getattr(asked, key, None) is not None:
            raise InputError(f"{flag} makes routes from trips; add --demand, or leave it out")
    hint = "is a network, add --demand with its trips"
    try:
        flows = read_flows(path, encoding=asked.encoding, decimal=asked.decimal)
    except AmbiguousColumnError:
        raise
    except InputError as error:
        raise InputError(f"{error}. If {path} {hint}") from None
    if all(len(route) == 2 for route in flows):
        warn(f"Every route of {path} is a single link. If the file {hint}.")
    if asked.graph is not None or asked.example is not None:
        return flows, graph_of(asked)
    graph = read_saved_network(path)
    return flows, None if graph is None else with_nodes(graph, asked)


def _routed_flows(asked: Namespace, route: Routing) -> tuple[Flows, igraph.Graph]:
    """The flows that a demand gives on its network, and that network."""
    if asked.route_file is not None and asked.graph is not None:
        raise InputError("with --demand, FILE is the network; leave --graph out")
    if asked.demand is None and asked.example is None:
        raise InputError("give a network and --demand, a file of routes, or --example NAME")
    graph = graph_of(asked, asked.route_file)
    demand = example_demand(asked.example) if asked.demand is None else _demand(asked)
    flows = route(asked, graph, demand)
    if asked.busiest is not None:
        # A trip within a zone takes no route, with or without --busiest.
        total = math.fsum(trips for (start, end), trips in demand.items() if start != end)
        asked.all_trips = None if math.isclose(total, math.fsum(flows.values())) else total
    return flows, graph


def _demand(asked: Namespace) -> Flows:
    try:
        return read_demand(asked.demand, encoding=asked.encoding, decimal=asked.decimal)
    except MissingColumnError as error:
        hint = "A file of routes stands in place of the network, which then follows --graph"
        raise InputError(f"{error}. {hint}") from None

"""The command `survey`: sites for a budget, or with --sites a forecast for given ones."""

from __future__ import annotations

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from functools import partial
from typing import Any

import igraph

import trackpaths as tp

from ..api.demand import DRAWS, SPREAD
from ..core.sites import Sites
from ..errors import InputError
from ..formats import read_flows
from ..formats.attributes import travel_time_attribute
from ..surveys import DETECTION, Forecast, Survey
from ..wording import amount, counted, number
from . import flags, traffic
from .inputs import note, sites_of, solving_options
from .report import answer

# These flags say how to choose sites, and so do not go with --sites.
_CHOOSING = ("budget", "about", "weights", "required", "forbidden", "connectors")


def add(commands: Any) -> None:
    """Declare the command."""
    purpose = "choose the sites that tell the most about real traffic, or assess given ones"
    command = flags.add_command(commands, "survey", purpose, _run)
    add_sampling(command)
    flags.add_budget(command, "several for the stages of one survey")
    traffic.add_sites(command, required=False, on="links")
    flags.add_constraints(command)
    add = command.add_argument
    add("--about", choices=["routes", "pairs"], help="what to tell of a trip (default: routes)")
    add(
        "--detection",
        type=float,
        default=DETECTION,
        metavar="P",
        help=f"the share of the vehicles that a sensor reads (default: {DETECTION})",
    )
    add("--truth", metavar="FILE", help="with --sites, other routes to draw the trips from")
    flags.add_output(command)
    flags.add_reading(command)


def add_sampling(command: ArgumentParser) -> None:
    """The flags that name routes, or that make them by `sample`."""
    add = traffic.add_flows(command, default_lengths="a travel time, else hops").add_argument
    add("--draws", type=int, metavar="N", help=f"how often lengths are drawn (default: {DRAWS})")
    add("--spread", type=float, metavar="X", help=f"how far they vary (default: {SPREAD})")
    add("--seed", type=int, default=0, metavar="N", help="for the random choices (default: 0)")
    add("--progress", action=BooleanOptionalAction, help="show a bar (default: on a terminal)")


def sample(asked: Namespace, graph: igraph.Graph, demand: traffic.Flows) -> traffic.Flows:
    """Many likely routes for each pair, with a note that says by which lengths."""
    lengths = asked.lengths or travel_time_attribute(graph)
    draws = DRAWS if asked.draws is None else asked.draws
    spread = SPREAD if asked.spread is None else asked.spread
    flows = tp.sample_routes(
        graph,
        demand,
        lengths=lengths,
        draws=draws,
        spread=spread,
        seed=asked.seed,
        busiest=asked.busiest,
        progress=asked.progress,
    )
    if lengths is None:
        measure = "the number of links, since the network has no travel time (see --lengths)"
    else:
        measure = lengths if asked.lengths else f"the travel time {lengths}"
    note(
        asked,
        f"{amount(sum(flows.values()))} trips on {counted(len(flows), 'likely route')}: the "
        f"shortest by {measure}, in {counted(draws, 'draw')} of noise up to a spread of "
        f"{number(spread)}.",
    )
    return flows


def _run(asked: Namespace) -> int:
    if asked.trackers is not None:
        for flag in _CHOOSING:
            if getattr(asked, flag):
                raise InputError(
                    f"--sites assesses the given sites, and --{flag} is for choosing them; "
                    "leave one out. To add to sensors that are in place, list those as --required"
                )
        return answer(_prepare, _assess, asked, kind=Forecast)
    if not asked.budget:
        raise InputError("give a --budget to choose sites, or --sites to assess those")
    if asked.truth is not None:
        raise InputError("--truth goes with --sites; save the survey as .json, and assess that")
    return answer(partial(traffic.prepare, route=sample), _survey, asked, kind=Survey)


def _prepare(asked: Namespace) -> Sites:
    sites = traffic.prepare(asked, route=sample)
    asked.true_flows = None
    if asked.truth is not None:
        asked.true_flows = read_flows(asked.truth, encoding=asked.encoding, decimal=asked.decimal)
    return sites


def _survey(asked: Namespace, sites: Sites) -> Survey:
    # Imported late, so that the other commands start without scipy.
    from ..api.surveys import Surveyor

    keywords = solving_options(asked, sites)
    progress = keywords.pop("progress")
    surveyor = Surveyor(
        asked.listed,
        graph=sites.network.original,
        on=asked.on,
        about=asked.about or "routes",
        detection=asked.detection,
        **keywords,
    )
    *stages, budget = traffic.budgets(asked)
    return surveyor.survey(budget, progress, stages).of_all_trips(asked.all_trips)


def _assess(asked: Namespace, sites: Sites) -> Forecast:
    # A graph that was made of the listed routes, or saved with them, lacks the other streets.
    is_whole = any(name is not None for name in (asked.graph, asked.example, asked.demand))
    forecast = tp.assess(
        asked.listed,
        sites_of(asked, "trackers", sites),
        on=asked.on,
        detection=asked.detection,
        truth=asked.true_flows,
        graph=sites.network.original if is_whole or asked.truth is None else None,
        seed=asked.seed,
    )
    return forecast if asked.truth else forecast.of_all_trips(asked.all_trips)

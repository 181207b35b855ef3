"""The commands that place, check and decode. Each is one call of the library."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import trackpaths as tp

from ..core.network import Network
from ..core.sites import Sites
from ..errors import InputError
from ..families.between import Rules
from ..families.table import family_for
from ..result import Result
from . import flags
from .decoded import Decoded
from .inputs import graph_of, route_list, sites_of, solving_options, vertex_of
from .report import answer

_METHODS = ["auto", "exact", "approx"]
_FAILED = "sensors that are out of service, for --sightings"


def add(commands: Any) -> None:
    """Declare the commands."""
    for declare in (_add_track, _add_verify, _add_decode, _add_feedback, _add_routes):
        command = declare(commands)
        flags.add_output(command)
        flags.add_reading(command)


def _run(
    prepare: Callable[[Namespace], Sites],
    call: Callable[[Namespace, Sites], Result],
    asked: Namespace,
) -> int:
    decodes = getattr(asked, "sightings", None) is not None
    return answer(prepare, call, asked, kind=Decoded if decodes else Result)


def _add_graph(command: ArgumentParser) -> None:
    command.add_argument("graph", nargs="?", metavar="FILE", help="the graph")


def _add_trackers(command: ArgumentParser) -> None:
    flags.add_list(command, "--trackers", help="where the trackers stand", required=True)
    flags.add_time_limit(command)


def _add_track(commands: Any) -> ArgumentParser:
    purpose = "place trackers that tell all routes from a source to a target apart"
    command = flags.add_command(commands, "track", purpose, partial(_run, _between, _track))
    _add_graph(command)
    flags.add_ends(command)
    flags.add_solving(command, _METHODS)
    return command


def _add_verify(commands: Any) -> ArgumentParser:
    purpose = "check a set of trackers; a no shows two routes that look alike"
    command = flags.add_command(commands, "verify", purpose, partial(_run, _between, _verify))
    _add_graph(command)
    flags.add_ends(command)
    _add_trackers(command)
    return command


def _add_decode(commands: Any) -> ArgumentParser:
    purpose = "find the route that gives a sequence of sightings"
    command = flags.add_command(commands, "decode", purpose, partial(_run, _between, _decode))
    _add_graph(command)
    flags.add_ends(command)
    _add_trackers(command)
    flags.add_list(command, "--sightings", help="the trackers passed, in order", required=True)
    flags.add_list(command, "--failed", help=_FAILED)
    return command


def _add_feedback(commands: Any) -> ArgumentParser:
    purpose = "choose vertices so that every cycle holds faults + 1 of them"
    command = flags.add_command(commands, "feedback", purpose, partial(_run, _vertices, _feedback))
    _add_graph(command)
    flags.add_faults(command)
    flags.add_list(command, "--verify", help="check this set instead of solving")
    flags.add_solving(command, [*_METHODS, "direct"])
    return command


def _add_routes(commands: Any) -> ArgumentParser:
    purpose = "place trackers that tell the routes of a list apart"
    command = flags.add_command(commands, "routes", purpose, partial(_run, route_list, _routes))
    add = command.add_argument
    add("route_file", metavar="ROUTES", help="a file with one route on each line")
    add("--graph", metavar="FILE", help="the graph they run on, for labels, weights and positions")
    add("--see-all", action="store_true", help="each route must also pass at least one tracker")
    flags.add_list(
        command, "--verify", "--trackers", help="check these trackers instead of solving"
    )
    flags.add_list(command, "--sightings", help="with --trackers: decode this sequence")
    flags.add_list(command, "--failed", help=_FAILED)
    flags.add_on(command)
    flags.add_faults(command)
    flags.add_solving(command, _METHODS)
    return command


def _rules(asked: Namespace) -> dict[str, Any]:
    return {key: getattr(asked, key) for key in vars(Rules())}


# Both ways to prepare are quiet: the library's own call warns of what it leaves out of the graph.
def _between(asked: Namespace) -> Sites:
    rules = Rules(**_rules(asked))
    return family_for(rules).prepare(graph_of(asked), rules, quiet=True)


def _vertices(asked: Namespace) -> Sites:
    return Sites(Network(graph_of(asked), quiet=True))


def _question(asked: Namespace, sites: Sites) -> dict[str, Any]:
    ends = {end: vertex_of(getattr(asked, end), end, sites.network) for end in ("source", "target")}
    return ends | _rules(asked)


def _track(asked: Namespace, sites: Sites) -> Result:
    graph = sites.network.original
    return tp.track(graph, **_question(asked, sites), **solving_options(asked, sites))


def _verify(asked: Namespace, sites: Sites) -> Result:
    given = {"trackers": sites_of(asked, "trackers", sites), "time_limit": asked.time_limit}
    return tp.verify(sites.network.original, **_question(asked, sites), **given)


def _decode(asked: Namespace, sites: Sites) -> Result:
    question, trackers = _question(asked, sites), sites_of(asked, "trackers", sites)
    decoder = tp.Decoder(sites.network.original, trackers=trackers, **question)
    return _decoded(asked, sites, decoder, trackers, question)


def _decoded(
    asked: Namespace, sites: Sites, decoder: tp.Decoder, trackers: list[Any], question: Any
) -> Decoded:
    sightings, failed = (sites_of(asked, flag, sites) for flag in ("sightings", "failed"))
    limit = {} if asked.time_limit is None else {"time_limit": asked.time_limit}
    route = decoder(sightings, failed=failed, **limit)
    return Decoded(route, tuple(sightings), tuple(trackers), question)


def _feedback(asked: Namespace, sites: Sites) -> Result:
    graph = sites.network.original
    if asked.verify is not None:
        return tp.verify_feedback(graph, sites_of(asked, "verify", sites), faults=asked.faults)
    return tp.feedback_vertex_set(graph, faults=asked.faults, **solving_options(asked, sites))


def _routes(asked: Namespace, sites: Sites) -> Result:
    routes, given = asked.listed, {key: getattr(asked, key) for key in ("see_all", "on", "faults")}
    given["graph"] = sites.network.original
    if asked.failed is not None and asked.sightings is None:
        raise InputError("--failed is for decoding; add --trackers and --sightings")
    if asked.verify is None:
        if asked.sightings is not None:
            raise InputError("--sightings needs the trackers that made them; add --trackers")
        return tp.track_routes(routes, **given, **solving_options(asked, sites))
    trackers = sites_of(asked, "verify", sites)
    if asked.sightings is None:
        return tp.verify_routes(routes, trackers, **given)
    decoder = tp.Decoder.for_routes(routes, trackers, **given)
    return _decoded(asked, sites, decoder, trackers, {"routes": tuple(routes), "on": asked.on})

"""The command `count`: from a log of sightings to trips by route."""

from __future__ import annotations

import os
from argparse import Namespace
from pathlib import PurePath
from typing import Any

import trackpaths as tp

from ..core.options import SITES
from ..errors import InputError, warn
from ..families.listed.catalogue import Catalogue
from ..formats import check_output, read_routes, write_whole
from ..formats.traffic.route_list import holds_routes
from ..formats.traffic.vertex_list import saved_on
from ..formats.writers.results import csv_text, json_text
from ..planning.counts import COLUMNS, Counts
from . import flags
from .inputs import files_of, route_list, sites_of
from .plan import add_flows, flows_of
from .terminal import DONE, printable, tell

_SHOWN = 10  # rows of each kind
_TITLES = {
    "identified": "identified routes",
    "alike": "routes that look alike, by their sightings",
    "unmatched": "sightings that fit no route",
}


def add(commands: Any) -> None:
    """Declare the command."""
    purpose = "count a log of sightings into trips by route"
    command = flags.add_command(commands, "count", purpose, _run)
    add_flows(command)
    where = "where the sensors stand; a plan saved as .json brings its routes too"
    flags.add_list(command, "--sites", "--trackers", dest="trackers", help=where, required=True)
    add = command.add_argument
    add("--log", required=True, metavar="FILE", help="a table of vehicle, time and site")
    add(
        "--pause",
        default="30min",
        metavar="TIME",
        help="a longer gap ends a vehicle's trip: seconds, or such as 20min or 2h (default: 30min)",
    )
    add("--on", choices=SITES, help="what the sites are (default: a saved plan's, else vertices)")
    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON")
    saving = "also save all counts as .csv or .json; may be repeated"
    add("-o", "--output", action="append", default=[], metavar="FILE", help=saving)
    flags.add_reading(command)


def _run(asked: Namespace) -> int:
    for path in asked.output:
        if PurePath(path).suffix.lower() not in (".csv", ".json"):
            raise InputError(f"cannot tell what to write to {path}; end its name in .csv or .json")
        check_output(path, [asked.log, asked.demand, *files_of(asked)])
    files = list(filter(os.path.isfile, asked.trackers))
    asked.on = asked.on or next(map(saved_on, files), "vertices")
    saved = next(filter(holds_routes, files), None)
    if asked.route_file is None and asked.demand is None:
        asked.route_file = saved
    flows, graph = flows_of(asked)
    if saved not in (None, asked.route_file) and set(map(tuple, flows)) != _routes_in(saved):
        warn(
            f"{saved} was made for other routes; to count by its own, give only --sites and --log."
        )
    if graph is None:
        sites = route_list(asked, flows)
    else:
        sites = Catalogue(flows, graph, on=asked.on, quiet=True).sites
    counts = tp.count_routes(
        flows,
        sites_of(asked, "trackers", sites),
        asked.log,
        on=asked.on,
        pause=asked.pause,
        graph=sites.network.original,
        **{key: getattr(asked, key) for key in ("encoding", "decimal", "comments")},
    )
    try:
        text = json_text(counts.to_dict()) if asked.json else printable(_summary(counts))
        print(text, end="", flush=True)
    finally:
        for path in asked.output:
            as_csv = path.lower().endswith(".csv")
            text = csv_text(counts.to_rows(), COLUMNS) if as_csv else json_text(counts.to_dict())
            write_whole(path, text)
            tell(f"wrote {path}")
    return DONE


def _routes_in(path: Any) -> set[tuple[str, ...]]:
    return set(map(tuple, read_routes(path)))


def _summary(counts: Counts) -> str:
    lines, rows = [repr(counts)], counts.to_rows()
    width = len(f"{max(row['trips'] for row in rows):,}")
    for kind, title in _TITLES.items():
        used = [row for row in rows if row["kind"] == kind and row["trips"]]
        lines += ["", f"{title}:"] if used else []
        for row in used[:_SHOWN]:
            stops, what = row["route"].split(" -> "), row["sightings"]
            if kind == "identified":
                what = f"{stops[0]} to {stops[-1]}, seen at {what}"
            lines.append(f"  {row['trips']:>{width},}  {what}")
        if used[_SHOWN:]:
            lines.append(f"  and {len(used) - _SHOWN:,} more; -o counts.csv saves all")
    if counts.unseen:
        lines += [
            "",
            f"listed routes that pass no site, and are not counted: {len(counts.unseen):,}",
        ]
    return "\n".join(lines) + "\n"

"""The command `count`: from a log of sightings to trips by route."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from functools import partial
from typing import Any

import trackpaths as tp

from ..core.sites import Sites
from ..result import Result
from . import flags, traffic
from .inputs import sites_of
from .report import answer


def add(commands: Any) -> None:
    """Declare the command."""
    purpose = "count a log of sightings into trips by route"
    command = flags.add_command(
        commands, "count", purpose, partial(answer, traffic.prepare, _count)
    )
    traffic.add_likely(traffic.add_flows(command))
    traffic.add_sites(command)
    traffic.add_log(command)
    command.add_argument(
        "--faults",
        type=int,
        metavar="R",
        help="a trip that fits one route may be missed at R sites (default: the saved set's)",
    )
    flags.add_output(command)
    flags.add_reading(command)


def _count(asked: Namespace, sites: Sites) -> Result:
    sensors = sites_of(asked, "trackers", sites)
    options = traffic.log_options(asked, sites)
    counts = tp.count_routes(asked.listed, sensors, asked.log, faults=asked.faults, **options)
    # In the given order, the sites keep the numbers that they have in the report that chose them.
    place = {site: at for at, site in enumerate(dict.fromkeys(sensors))}
    return replace(counts, sites=tuple(sorted(counts.sites, key=place.__getitem__)))

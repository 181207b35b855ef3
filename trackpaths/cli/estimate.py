"""The command `estimate`: from a log with missed readings to a trip table."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

import trackpaths as tp

from ..core.sites import Sites
from ..estimates import TABLE_ERROR, Estimate
from . import flags, traffic
from .inputs import sites_of
from .report import answer
from .survey import add_sampling, sample


def add(commands: Any) -> None:
    """Declare the command."""
    purpose = "estimate the trips by pair, route and link from a log of sightings"
    run = partial(answer, partial(traffic.prepare, route=sample), _estimate, kind=Estimate)
    command = flags.add_command(commands, "estimate", purpose, run)
    add_sampling(command)
    traffic.add_sites(command, on="links")
    traffic.add_log(command)
    command.add_argument(
        "--detection",
        type=float,
        metavar="P",
        help="the share of the vehicles that a sensor reads (default: learnt from the log)",
    )
    command.add_argument(
        "--table-error",
        type=float,
        default=TABLE_ERROR,
        metavar="X",
        help=f"the share by which the old table's cells are off (default: {TABLE_ERROR})",
    )
    flags.add_output(command)
    flags.add_reading(command)


def _estimate(asked: Namespace, sites: Sites) -> Estimate:
    return tp.estimate_flows(
        asked.listed,
        sites_of(asked, "trackers", sites),
        asked.log,
        detection=asked.detection,
        table_error=asked.table_error,
        **traffic.log_options(asked, sites),
    )

"""From a log and the sites of its sensors to trips. Counting and estimating both begin here."""

from __future__ import annotations

import math
import numbers
import os
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from ..core.network import as_list
from ..core.objects import is_frame
from ..core.sites import Sites
from ..errors import InputError, warn
from ..families.listed.catalogue import Catalogue
from ..formats.io.source import ReadSettings
from ..formats.tables.choices import ColumnChoices, choosing
from ..formats.tables.frames import cell_text
from ..formats.tables.reading import add_to_reading, readings
from ..formats.tables.roles import heading
from ..formats.tables.vocabulary import CAMERA, GRAPH_PART
from ..formats.traffic.log import LOG, Log, LogOptions, read_log
from ..formats.traffic.saved import saved_on
from ..formats.traffic.site_list import frame_sites, read_vertices
from ..formats.traffic.site_table import SITES
from ..formats.traffic.vehicles import NO_VEHICLE
from ..planning.trips import Trips, trips_of
from ..wording import listing
from .validation import as_graph

_SECONDS_IN = {"": 1, "s": 1, "m": 60, "h": 3600}
_NO_SENSOR = -1


@dataclass(frozen=True)
class Sensors:
    """Sensors on the sites of a `catalogue` of routes.

    `held` counts the sensors at each site's index. `cameras` has the sites that each camera's id
    stands for, under the heading of each column of such ids. `faults` is the number of sensors
    that may fail, as far as the sites tell.
    """

    catalogue: Catalogue
    held: Counter[int]
    cameras: dict[str, dict[str, list[int]]]
    faults: int

    def meant_by(self, name: Any, cameras: str | None) -> list[int]:
        """The sites with a sensor that a log may mean, if it uses this column of `cameras`."""
        if cameras is not None and name in self.cameras[cameras]:
            return self.cameras[cameras][name]
        if cameras is not None and str(name).isdecimal():
            return []  # an unlisted camera, which is not the vertex of the same number
        return [site for site in self.catalogue.sites.matches(name) if site in self.held]


@dataclass(frozen=True)
class LoggedTrips:
    """The `trips` of a log, as words whose letters are the indices of sites.

    Of its `readings`, `ignored` were at none of the sensors, and `anonymous` others had no
    vehicle. `pause` is in seconds, and `reading` says how the log was read.
    """

    sensors: Sensors
    trips: Trips
    readings: int
    ignored: int
    anonymous: int
    pause: float
    reading: tuple[str, ...]


def logged_trips(
    flows: Any,
    sites: Any,
    log: Any,
    *,
    on: str | None = None,
    pause: float | timedelta | str = 1800,
    graph: Any = None,
    usual_on: str = "vertices",
    columns: ColumnChoices | None = None,
    **options: Unpack[LogOptions],
) -> LoggedTrips:
    """Read a log and cut it into trips. See `count_routes` and `sensors_at` for the arguments."""
    seconds = _seconds(pause)
    is_table = isinstance(sites, str | os.PathLike) or is_frame(sites)
    with readings() as lines, choosing(columns, LOG, *([SITES] if is_table else [])):
        sensors = sensors_at(flows, sites, on, graph, usual_on)

        @cache
        def sensor_of(name: Any) -> int | None:
            meanings = (sensors.meant_by(name, cameras) for cameras in (*sensors.cameras, None))
            return next((meant[0] for meant in meanings if meant), None)

        read = read_log(log, sensor_of, seconds, ReadSettings(**options))
        cameras = _cameras_of(read, sensors)
    meanings = [sensors.meant_by(name, cameras) for name in read.names]
    _refuse_ambiguous(read, meanings, sensors.catalogue.sites)
    at = np.array([meant[0] if meant else _NO_SENSOR for meant in meanings], np.int64)[read.sites]
    ignored = np.flatnonzero(at == _NO_SENSOR)
    if len(ignored):
        _report_other_sites(read, ignored, sensors)
    kept = np.flatnonzero((at != _NO_SENSOR) & (read.vehicles != NO_VEHICLE))
    trips = trips_of(read.vehicles[kept], read.seconds[kept], at[kept], seconds)
    if trips.first_tie is not None:
        read.source.warn(
            "a vehicle is at two sites at the same time, so these readings cannot be ordered. "
            f"Such trips ({trips.tied.total():,} in all) count for the routes that fit any order.",
            read.lines[kept[trips.first_tie]],
        )
    anonymous = len(at) - len(ignored) - len(kept)
    return LoggedTrips(sensors, trips, len(at), len(ignored), anonymous, seconds, tuple(lines))


def sensors_at(
    flows: Any, sites: Any, on: str | None, graph: Any, usual_on: str = "vertices"
) -> Sensors:
    """The sensors of a list, a result, a mapping from cameras to sites, or a table of either.

    They are `usual_on` that kind of site if neither `on` nor a result says which.
    """
    is_file = isinstance(sites, str | os.PathLike) and os.path.isfile(os.path.expanduser(sites))
    own = None if is_frame(sites) else getattr(sites, "on", None)
    if on and own and on != own:
        raise InputError(f"these sites are on {own}, but on={on!r}; leave on= out")
    on = on or own or (is_file and saved_on(sites)) or usual_on
    graph = None if graph is None else as_graph(graph)
    if is_file or is_frame(sites):
        catalogue = Catalogue(flows, graph, on=on)
        if is_file:
            sites = read_vertices(sites, catalogue.sites, ordered=False)
        else:
            sites = frame_sites(sites, catalogue.sites)
        chosen, cameras = _listed(sites)
    else:
        if isinstance(sites, Mapping) and _has_sites_as_keys(sites, flows, graph, on):
            sites = list(sites)
        chosen, cameras = _listed(sites)
        catalogue = Catalogue(flows, graph, chosen, on=on)
    held = Counter(catalogue.sites.indices(chosen, "site"))
    if graph is None and (idle := sorted(held.keys() - catalogue.used)):
        warn(f"No route passes these sites: {listing(map(catalogue.sites.text, idle), most=6)}.")
    faults = getattr(sites, "parameters", {}).get("faults") or getattr(sites, "faults", 0)
    # Several cameras at a site usually watch its lanes, and are no spares.
    if not faults and not any(map(CAMERA.is_usual, cameras)):
        faults = max(held.values(), default=1) - 1
    indexed = {
        title: {camera: sorted(set(catalogue.sites.indices(at))) for camera, at in column.items()}
        for title, column in cameras.items()
    }
    return Sensors(catalogue, held, indexed, faults)


def _has_sites_as_keys(mapping: Mapping[Any, Any], flows: Any, graph: Any, on: str) -> bool:
    """Whether a mapping is one from sites, such as to their costs, and not from cameras to sites.

    The side that names more sites decides. If both name as many, the keys are the sites.
    """
    known = Catalogue(flows, graph, on=on, quiet=True).sites
    in_keys = sum(bool(known.matches(key)) for key in mapping)
    in_values = sum(bool(known.matches(value)) for value in mapping.values())
    if in_keys == in_values > 0 and not isinstance(mapping, Counter):
        warn(
            "Both the keys and the values of sites name sites, and the keys were taken. If they "
            "are the ids of cameras, give a table with the columns camera and site instead."
        )
    return in_keys >= in_values or isinstance(mapping, Counter)


def _listed(sites: Any) -> tuple[list[Any], dict[str, dict[str, list[Any]]]]:
    """The sites, and the cameras as a SiteList has them."""
    if isinstance(sites, Mapping):
        cameras = {cell_text(camera): [site] for camera, site in sites.items()}
        return list(sites.values()), {CAMERA.name: cameras}
    return as_list(getattr(sites, "sites", sites), "sites"), getattr(sites, "cameras", {})


def _cameras_of(log: Log, sensors: Sensors) -> str | None:
    """The column of camera ids by which the log names its sites, or None if it names them itself.

    It is the naming that explains the most names. Cameras may be numbered as vertices are, and
    then the headings decide.
    """

    def merit(cameras: str | None) -> tuple[int, int]:
        explained = sum(bool(sensors.meant_by(name, cameras)) for name in log.names)
        if cameras is None:
            return explained, 1
        if heading(cameras) == heading(log.site_heading):
            return explained, 3
        is_likelier = CAMERA.is_usual(cameras) and not GRAPH_PART.fits(log.site_heading)
        return explained, 2 if is_likelier else 0

    best = max((None, *sensors.cameras), key=merit)
    if best is not None:
        add_to_reading(log.source, f"its sites are the ids under {best!r} in the list of sites")
    return best


def _seconds(pause: Any) -> float:
    seconds = math.nan
    if isinstance(pause, timedelta):
        seconds = pause.total_seconds()
    elif isinstance(pause, np.timedelta64):
        seconds = float(pause / np.timedelta64(1, "s"))
    elif isinstance(pause, numbers.Real) and not isinstance(pause, bool):
        seconds = float(pause)
    elif isinstance(pause, str):
        units = "s|secs?|seconds?|m|mins?|minutes?|h|hours?|"
        if typed := re.fullmatch(rf"\s*(\d+\.?\d*|inf)\s*({units})\s*", pause.casefold()):
            seconds = float(typed[1]) * _SECONDS_IN[typed[2][:1]]
    if not seconds > 0:
        raise InputError(f"pause is {pause!r}; give seconds above 0, or text such as '20min'")
    return seconds


def _refuse_ambiguous(log: Log, meanings: list[list[int]], sites: Sites) -> None:
    for place, (name, meant) in enumerate(zip(log.names, meanings, strict=True)):
        if len(meant) > 1:
            raise log.source.error(
                f"{name!r} may be any of the sites {listing(map(sites.text, meant))}; write which",
                log.lines[int(np.argmax(log.sites == place))],
            )


def _report_other_sites(log: Log, rows: NDArray[np.intp], sensors: Sensors) -> None:
    """Warn of the rows that are at no sensor, or refuse a log that names no site at all."""
    sites = sensors.catalogue.sites
    names = [log.names[site] for site in np.unique(log.sites[rows])]
    found = listing(map(repr, names), most=4)
    if len(rows) == len(log.lines) and sensors.held and not any(map(sites.matches, names)):
        raise log.source.error(
            f"no reading is at one of the sites, which are {sites.on} such as "
            f"{sites.text(min(sensors.held))}; the log has {found}. If these are the ids of "
            "cameras, give the sites as a table with the columns camera and site",
            log.lines[0],
        )
    log.source.warn(
        f"readings at none of the sites were left out ({len(rows):,} of {len(log.lines):,}): "
        f"{found}.",
        log.lines[rows[0]],
    )

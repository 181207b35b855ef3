"""The public function that counts a log of sightings into trips by route."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable
from datetime import timedelta
from functools import cache, partial
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from ..core.links import Links
from ..core.network import as_list
from ..core.sites import Sites
from ..errors import InputError, warn
from ..families.listed.catalogue import Catalogue, sightings
from ..formats.io.source import Options
from ..formats.tables.records import TableOptions
from ..formats.traffic.log import Log, read_log
from ..planning.counts import Counts, Group
from ..planning.trips import Trips, looks, matched, trips_of
from ..solution import Path
from ..wording import listing
from .door import listed

_UNITS = {"": 1, "s": 1, "m": 60, "h": 3600}


def count_routes(
    flows: Any,
    sites: Any,
    log: Any,
    *,
    on: str | None = None,
    pause: float | timedelta | str = 1800,
    graph: Any = None,
    **options: Unpack[TableOptions],
) -> Counts:
    """How many trips of a log took each route, as far as the sensors at `sites` tell.

    `flows` are routes as `plan` takes them, and `sites` a list, a Plan or a Solution, which also
    says what they are `on`. `log` is a file, a data frame or rows of (vehicle, time, site), in any
    order. A vehicle's trip ends where it is not seen for more than `pause`: seconds, a timedelta
    or text such as "20 min". A repeated reading counts once. No vehicle appears in the result.

    >>> log = [("X", "8:00", "a"), ("X", "8:04", "b"), ("Y", "8:01", "a"), ("Y", "17:30", "a")]
    >>> count_routes([list("sabt"), list("sat")], ["a", "b"], log).identified
    {('s', 'a', 'b', 't'): 1, ('s', 'a', 't'): 2}
    """
    seconds, own = _seconds(pause), getattr(sites, "on", None)
    if on and own and on != own:
        raise InputError(f"these sites are on {own}, but on={on!r}; leave on= out")
    chosen = as_list(getattr(sites, "sites", sites), "sites")
    on = on or own or "vertices"
    catalogue = listed(flows, graph, chosen, on=on).catalogue
    sensors = set(catalogue.sites.indices(chosen, "site"))
    if graph is None and (idle := sorted(sensors - catalogue.used)):
        warn(f"No route passes these sites: {listing(map(catalogue.sites.text, idle), most=6)}.")
    sensor = cache(partial(_sensor, catalogue.sites, sensors))

    read = read_log(log, lambda name: sensor(name) >= 0, seconds, Options(**options))
    at = np.array([sensor(name) for name in read.names], np.int64)[read.sites]
    kept = np.flatnonzero(at >= 0)
    _tell_of_strangers(read, at, catalogue.sites, sensors)
    trips = trips_of(read.vehicles[kept], read.seconds[kept], at[kept], seconds)
    if trips.first_tie is not None:
        read.source.warn(
            "a vehicle is at two sites at the same time, so these readings cannot be ordered. "
            f"Such trips ({trips.tied.total():,} in all) count for the routes that fit any order.",
            read.lines[kept[trips.first_tie]],
        )
    return _counts(catalogue, sensors, trips, len(at), len(at) - len(kept), seconds)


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
            seconds = float(typed[1]) * _UNITS[typed[2][:1]]
    if not seconds > 0:
        raise InputError(f"pause is {pause!r}; give seconds above 0, or text such as '20min'")
    return seconds


def _meant(sites: Sites, name: Any) -> list[int]:
    return (sites if isinstance(sites, Links) else sites.network).matches(name)


def _sensor(sites: Sites, sensors: set[int], name: Any) -> int:
    """The sensor that a log means, or −1. A name of several links may fit only one sensor."""
    fits = sensors.intersection(_meant(sites, name))
    return fits.pop() if len(fits) == 1 else -1


def _tell_of_strangers(log: Log, at: NDArray[np.int64], sites: Sites, sensors: set[int]) -> None:
    rows = np.flatnonzero(at < 0)
    if not len(rows):
        return
    names = [log.names[site] for site in np.unique(log.sites[rows])]
    for name in names:
        if len(fits := sorted(sensors.intersection(_meant(sites, name)))) > 1:
            raise log.source.error(
                f"{name!r} may be any of the sites {listing(map(sites.text, fits))}; write which",
                log.lines[int(np.argmax(log.sites == log.names.index(name)))],
            )
    found = listing(map(repr, names), most=4)
    if len(rows) == len(at) and sensors and not any(_meant(sites, name) for name in names):
        raise log.source.error(
            f"no reading is at one of the sites, which are {sites.on} such as "
            f"{sites.text(min(sensors))}; the log has {found}",
            log.lines[0],
        )
    log.source.warn(
        f"readings at none of the sites were left out ({len(rows):,} of {len(at):,}): {found}.",
        log.lines[rows[0]],
    )


def _counts(
    catalogue: Catalogue, sensors: set[int], trips: Trips, readings: int, ignored: int, pause: float
) -> Counts:
    sites, routes = catalogue.sites, catalogue.routes
    behind = looks(catalogue.words, sensors)
    unseen = behind.pop("", [])
    fitting, others = matched(trips, behind)

    def named(seen: str) -> Path:
        return sites.named_all(map(ord, seen))

    def group(fits: Iterable[str], count: int) -> Group:
        alike = sorted(route for seen in fits for route in behind[seen])
        return Group(tuple(routes[route] for route in alike), named(min(fits)), count)

    groups = [group([seen], fitting[seen,]) for seen, alike in behind.items() if alike[1:]]
    groups += [group(fits, count) for fits, count in sorted(fitting.items()) if fits[1:]]
    return Counts(
        identified={routes[r[0]]: fitting[seen,] for seen, r in behind.items() if not r[1:]},
        groups=tuple(sorted(groups, key=lambda group: -group.trips)),
        unmatched={
            named(seen): others[seen] for seen in sorted(others, key=lambda s: (-others[s], s))
        },
        unseen=tuple(routes[route] for route in unseen),
        trips=trips.ordered.total() + trips.tied.total(),
        readings=readings,
        repeats=trips.repeats,
        ignored=ignored,
        sites=sites.named_all(sorted(sensors)),
        on=sites.on,
        pause=pause,
        flows=dict(zip(routes, catalogue.flows, strict=True)),
        sightings=dict(zip(routes, map(named, sightings(catalogue.words, sensors)), strict=True)),
    )

"""The public function that counts a log of sightings into trips by route."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from datetime import timedelta
from typing import Any, Unpack

from ..errors import InputError
from ..families.listed.catalogue import sightings
from ..formats.tables.choices import ColumnChoices
from ..formats.traffic.log import LogOptions
from ..planning.counts import Counts, Group
from ..planning.trips import Matcher, routes_by_sequence
from ..solution import Path
from .logs import LoggedTrips, logged_trips


def count_routes(
    flows: Any,
    sites: Any,
    log: Any,
    *,
    on: str | None = None,
    pause: float | timedelta | str = 1800,
    graph: Any = None,
    faults: int | None = None,
    columns: ColumnChoices | None = None,
    **options: Unpack[LogOptions],
) -> Counts:
    """Count how many trips of a log took each route, as far as the sensors tell.

    A repeated reading counts once. A reading without a vehicle, such as NOREAD, belongs to no
    trip. No vehicle appears in the result.

    Parameters
    ----------
    flows : mapping or list
        The routes, as `plan` takes them.
    sites : list, result, mapping, path or data frame
        Where the sensors stand. A Plan or a Solution also says what they are `on`. A mapping from
        the ids of cameras to sites, or a table of both, translates the ids in the log.
    log : path, data frame or iterable
        Rows of vehicle, time and site, in any order.
    on : {"vertices", "links"}, optional
        What the sites are. The default is a result's own, or else vertices.
    pause : float, timedelta or str
        A vehicle's trip ends where it is not seen for longer: seconds, or text such as "20 min".
    graph : graph, optional
        The network, through which the log may name sites by their labels or ids.
    faults : int, optional
        How many sites may miss a trip. A trip that fits no route then belongs to the one route
        that it fits with so few missed. The default is the `faults` for which the sites were
        found, or for a list in which a site stands r + 1 times, r.
    columns : mapping, optional
        The column of a role, such as "vehicle", "time" or "site", by its heading or counted
        from 1.
    **options
        `encoding`, `delimiter`, `decimal`, `comments` and `sheet`, as for `read_graph`; and
        `time_unit` for times that are bare numbers, such as "seconds", "minutes" or "hhmm".

    Returns
    -------
    Counts
        The trips on identified routes, on routes that look alike, and on no listed route.

    Raises
    ------
    InputError
        If the log cannot be read, two of its columns fit one role equally, its times cannot be
        ordered, or it names none of the sites.

    Examples
    --------
    >>> log = [("X", "8:00", "a"), ("X", "8:04", "b"), ("Y", "8:01", "a"), ("Y", "17:30", "a")]
    >>> count_routes([list("sabt"), list("sat")], ["a", "b"], log).identified
    {('s', 'a', 'b', 't'): 1, ('s', 'a', 't'): 2}
    """
    is_whole = isinstance(faults, numbers.Integral) and not isinstance(faults, bool)
    if faults is not None and not (is_whole and faults >= 0):
        raise InputError(f"faults is {faults!r}; give a whole number ≥ 0")
    logged = logged_trips(
        flows, sites, log, on=on, pause=pause, graph=graph, columns=columns, **options
    )
    return _counts(logged, logged.sensors.faults if faults is None else int(faults))


def _counts(logged: LoggedTrips, faults: int) -> Counts:
    catalogue, held, trips = logged.sensors.catalogue, logged.sensors.held, logged.trips
    sites, routes = catalogue.sites, catalogue.routes
    behind = routes_by_sequence(catalogue.words, held)
    unseen = behind.pop("", [])
    matches = Matcher(behind, held, faults).sort(trips)

    def named(seen: str) -> Path:
        return sites.named_all(map(ord, seen))

    def group(seen: str, fits: Iterable[str], count: int) -> Group:
        alike = sorted(route for sequence in fits for route in behind[sequence])
        return Group(tuple(routes[route] for route in alike), named(seen), count)

    identified, groups, recovered = {}, [], 0
    for seen, alike in behind.items():
        count = matches.whole[seen] + matches.recovered[seen]
        if len(alike) == 1:
            identified[routes[alike[0]]] = count
            recovered += matches.recovered[seen]
        else:
            groups.append(group(seen, [seen], count))
    groups += [group(*key, count) for key, count in sorted(matches.several.items())]
    unmatched = sorted(matches.none.items(), key=lambda item: (-item[1], item[0]))
    return Counts(
        identified=identified,
        groups=tuple(sorted(groups, key=lambda group: -group.trips)),
        unmatched={named(seen): count for seen, count in unmatched},
        unseen=tuple(routes[route] for route in unseen),
        trips=trips.total,
        readings=logged.readings,
        repeats=trips.repeats,
        ignored=logged.ignored,
        sites=sites.named_all(sorted(held)),
        on=sites.on,
        pause=logged.pause,
        flows=dict(zip(routes, catalogue.flows, strict=True)),
        sightings=dict(zip(routes, map(named, sightings(catalogue.words, held)), strict=True)),
        anonymous=logged.anonymous,
        recovered=recovered,
        faults=faults,
        reading=logged.reading,
    )

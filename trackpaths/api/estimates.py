"""The public function that estimates flows from a log with missed readings."""

from __future__ import annotations

import math
import numbers
from collections import Counter
from collections.abc import Mapping
from datetime import timedelta
from typing import Any, Unpack

import numpy as np

from ..core.network import as_number
from ..core.sites import Sites
from ..errors import InputError, diverted_warnings, warn
from ..estimates import TABLE_ERROR, Estimate
from ..formats.tables.choices import ColumnChoices
from ..formats.traffic.log import LogOptions
from ..planning.trips import Trips
from ..result import Traffic
from ..surveying.estimation import Estimator, FittedTrips, LearntRate
from ..surveying.matching import Trip
from ..surveying.routes import RouteFlows
from ..wording import counted, listing, percent
from .logs import LoggedTrips, logged_trips
from .watching import Detection, route_flows, sensor_list, zone_ids

# A warning is due above this share of unexplained trips, and this width of a learnt rate's range.
_MANY_UNEXPLAINED, _WIDE_RANGE = 0.05, 0.2
# A site without readings is suspect if the old table sends it at least this many trips.
_EXPECTED_AT_SILENT_SITE = 20


def estimate_flows(
    flows: Any,
    sites: Any,
    log: Any,
    *,
    on: str | None = None,
    detection: Any = None,
    table_error: float = TABLE_ERROR,
    pause: float | timedelta | str = 1800,
    graph: Any = None,
    columns: ColumnChoices | None = None,
    **options: Unpack[LogOptions],
) -> Estimate:
    """Trips by route, by pair and by link, from a log in which readings are missing.

    The trips of each logged sequence are shared among the routes that can have given it, and the
    trips that no sensor saw are added. `flows` are the old table, which decides where the
    sightings cannot. With every reading made and every route identified, the estimate is the
    count. docs/surveys.md has the method.

    Parameters
    ----------
    flows : mapping or list
        Many likely routes with their flows, as from `sample_routes`. Only their proportions count.
    sites, log, pause, columns, **options
        As in `count_routes`. The sites may also be a Survey.
    on : {"links", "vertices"}, optional
        What the sites are. A result says so itself, and a list is by default on links.
    detection : float or mapping, optional
        The chance that a sensor reads a passing vehicle, or that chance for each site. Without
        it, one rate for all sites is learnt from the log.
    table_error : float
        The share by which a cell of the old table is typically off. A smaller one trusts it more.
    graph : graph, optional
        The network. With it, the log may name links by their ids, and pairs are those of its zones.
        A Survey brings the zones of its own graph.

    Returns
    -------
    Estimate
        A warning says if many trips fit no route, if a busy site has no reading, and if the log
        tells too little about the detection rate.

    Raises
    ------
    InputError
        If a rate lies outside 0 to 1, if the log cannot be read or is one of other sites, or if
        none of its trips fits a route.

    Examples
    --------
    >>> flows = {("a", "b", "d"): 70, ("a", "c", "d"): 30}
    >>> log = [("X", "8:00", "a-b"), ("Y", "8:01", "a-c"), ("Z", "8:05", "a-c")]
    >>> estimate = estimate_flows(flows, [("a", "b"), ("a", "c")], log, detection=1)
    >>> round(estimate.routes["a", "c", "d"]), round(estimate.pairs["a", "d"])
    (2, 3)
    """
    if not isinstance(table_error, numbers.Real) or not 1e-6 <= as_number(table_error) <= 10:
        raise InputError(
            f"table_error is {table_error!r}; give a share above 0, such as 0.4 for 40%"
        )
    # The reader's warnings wait, since for a log of other sites one error says it all.
    held_back: list[str] = []
    with diverted_warnings(held_back.append):
        logged = logged_trips(
            flows,
            sites,
            log,
            on=on,
            usual_on="links",
            pause=pause,
            graph=graph,
            columns=columns,
            **options,
        )
    if not logged.trips.total:
        raise InputError(" ".join(["the log has no trip that these sensors saw.", *held_back]))
    for message in held_back:
        warn(message)
    catalogue, sensors = logged.sensors.catalogue, sensor_list(logged.sensors)
    routes, pairs = route_flows(catalogue, zone_ids(catalogue, sites))
    learnt, given = None, None if detection is None else Detection(detection, catalogue.sites)
    rates = {} if given is None else given.of_sites(sensors)
    if given is not None and not any(rates.values()):
        raise InputError("detection is 0, so no trip can have been seen; give a rate above 0")
    # A reading at a site that is said to read nothing fits no route.
    working = [site for site in dict.fromkeys(sensors) if rates.get(site) != 0]
    estimator = Estimator(routes, working, _trips(logged.trips))
    if given is None:
        learnt = estimator.learnt_rate()
        rates = dict.fromkeys(working, learnt.rate)
    fit = estimator.fit(rates, float(table_error))
    _check_explained(estimator, fit)
    if learnt is not None:
        _warn_of_vague_rate(learnt)
    readings = _trips_by_site(estimator)
    _warn_of_silent_sites(catalogue.sites, routes, rates, readings)

    if learnt is not None:
        detection = learnt.rate
    elif hasattr(detection, "items"):
        detection = {catalogue.sites.names[site]: rate for site, rate in rates.items()}
    by_route = dict(zip(catalogue.routes, fit.trips.tolist(), strict=True))
    by_pair = np.bincount(routes.pairs, fit.trips)
    # A pair with no trips was watched on all its routes, so that too rests on sightings.
    sighted = np.divide(fit.sightings, by_pair, out=np.ones(len(pairs)), where=by_pair > 0)
    distinct = list(dict.fromkeys(sensors))
    return Estimate(
        routes=by_route,
        pairs=dict(zip(pairs, by_pair.tolist(), strict=True)),
        links=Traffic.along(by_route.items()).links,
        from_sightings=dict(zip(pairs, sighted.clip(0, 1).tolist(), strict=True)),
        old_pairs=dict(zip(pairs, np.bincount(routes.pairs, routes.flows).tolist(), strict=True)),
        detection=detection if isinstance(detection, dict) else float(detection),
        detection_range=None if learnt is None else (learnt.lowest, learnt.highest),
        seen=logged.trips.total,
        unexplained=int(estimator.counts[~fit.is_explained].sum()),
        unmatched=_unmatched(catalogue.sites, estimator, fit),
        sites=catalogue.sites.named_all(distinct),
        readings={catalogue.sites.names[site]: readings[site] for site in distinct},
        parameters=_parameters(logged, float(table_error)),
    )


def _parameters(logged: LoggedTrips, table_error: float) -> dict[str, Any]:
    catalogue = logged.sensors.catalogue
    return {
        "on": catalogue.sites.on,
        "table_error": table_error,
        "pause": logged.pause,
        "reading": logged.reading,
        "routes": catalogue.routes,
    }


def _trips(trips: Trips) -> Counter[Trip]:
    """All trips as the estimator takes them. A site read at two instants in a row counts once."""
    every = Counter[Trip](trips.ordered)
    for instants, count in trips.tied.items():
        new = [
            "".join(site for site in sites if site not in before)
            for before, sites in zip(("", *instants), instants, strict=False)
        ]
        every[tuple(filter(None, new))] += count
    return every


def _trips_by_site(estimator: Estimator) -> Counter[int]:
    counts = Counter[int]()
    for trip, count in zip(estimator.logged, estimator.counts.tolist(), strict=True):
        for site in set("".join(trip)):
            counts[ord(site)] += int(count)
    return counts


def _unmatched(sites: Sites, estimator: Estimator, fit: FittedTrips) -> dict[Any, int]:
    """The unexplained trips by their sightings, the commonest first."""
    counts = Counter[Any]()
    for i in np.flatnonzero(~fit.is_explained).tolist():
        counts[sites.named_all(map(ord, "".join(estimator.logged[i])))] += int(estimator.counts[i])
    return dict(counts.most_common())


def _check_explained(estimator: Estimator, fit: FittedTrips) -> None:
    seen, unexplained = int(estimator.counts.sum()), int(estimator.counts[~fit.is_explained].sum())
    causes = (
        "The list of routes may be too short, the detection rate too high, or the pause so long "
        "that it joins a vehicle's trips"
    )
    if unexplained == seen:
        raise InputError(
            f"none of the log's {counted(seen, 'trip')} fits a listed route; check that the log "
            f"and the routes belong together. {causes}"
        )
    if unexplained > _MANY_UNEXPLAINED * seen:
        warn(
            f"{unexplained:,} of the {seen:,} logged trips ({percent(unexplained / seen)}) fit no "
            f"listed route, and are missing from the estimate. {causes}."
        )


def _warn_of_vague_rate(learnt: LearntRate) -> None:
    if learnt.highest - learnt.lowest > _WIDE_RANGE:
        warn(
            f"The log allows any detection rate from {learnt.lowest:.0%} to {learnt.highest:.0%}, "
            f"since it shows few readings that were missed. The estimate takes "
            f"{learnt.rate:.0%}, and its total depends on that: give the detection if you know it."
        )


def _warn_of_silent_sites(
    sites: Sites, routes: RouteFlows, rates: Mapping[int, float], readings: Counter[int]
) -> None:
    """A camera that was out of service would make the routes through it look empty."""
    at, by = routes.passages(rates)
    shares = np.bincount(at, routes.shares[by], sites.size)
    expected = {site: shares[site] * rate for site, rate in rates.items()}
    scale = readings.total() / math.fsum(expected.values())
    silent = [
        sites.text(site)
        for site in rates
        if not readings[site] and scale * expected[site] >= _EXPECTED_AT_SILENT_SITE
    ]
    if silent:
        warn(
            f"The log has no reading at {listing(silent, most=6)}, where the old table expects "
            "many. The estimate takes that for a lack of traffic; if a sensor was out of service, "
            "leave it out of the sites."
        )

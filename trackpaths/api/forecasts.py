"""The public function that forecasts what given sites will tell."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.sites import Sites
from ..errors import warn
from ..families.listed.catalogue import Catalogue
from ..surveying.forecast import UNLISTED, Truth, forecast
from ..surveying.information import entropy_of_sites
from ..surveying.routes import RouteFlows
from ..surveys import DETECTION, Forecast
from .demand import seed_of
from .logs import sensors_at
from .validation import listed
from .watching import Detection, ZonePair, route_flows, sensor_list, zone_ids

# A list looks like a sample of trips if so many routes, and this share of the trips, occur once.
_FEWEST_SINGLES, _LEAST_SHARE_OF_SINGLES = 10, 0.02


def assess(
    flows: Any,
    sites: Any,
    *,
    on: str | None = None,
    detection: Any = DETECTION,
    truth: Any = None,
    graph: Any = None,
    seed: int = 0,
) -> Forecast:
    """The shares of the trips that sensors at these sites will see and name rightly.

    A day is simulated on which each sensor misses some vehicles. Each trip is named as the listed
    route with the largest flow × chance of giving its sightings, in their order. It has the right
    pair if that route has the trip's origin and destination.

    Parameters
    ----------
    flows : mapping or list
        Routes with their flows, as from `sample_routes`. In a plain list, each route counts 1.
    sites : list, Survey, Plan or Solution
        Where the sensors stand. A site that stands twice holds two sensors.
    on : {"links", "vertices"}, optional
        What the sites are. A result says so itself, and a list is by default on links.
    detection : float or mapping
        The chance that a sensor reads a passing vehicle, or that chance for each site.
    truth : mapping or list, optional
        Other routes with flows, such as GPS traces. The trips are then drawn from these, and
        named from `flows`.
    graph : graph, optional
        The network. With it, links may be named by their ids, and pairs are those of its zones.
    seed : int
        The seed of the simulation.

    Returns
    -------
    Forecast
        Without `truth`, a warning says if `flows` look like a sample of trips, which flatters.

    Raises
    ------
    InputError
        If a rate lies outside 0 to 1, or a route or a site cannot be used.

    Examples
    --------
    >>> flows = {("a", "b", "d"): 70, ("a", "c", "d"): 30}
    >>> round(assess(flows, [("a", "b")], detection=0.9).route_right, 2)
    0.63
    """
    seed = seed_of(seed)
    placed = sensors_at(flows, sites, on, graph, usual_on="links")
    catalogue, sensors = placed.catalogue, sensor_list(placed)
    rates = Detection(detection, catalogue.sites)
    zones = zone_ids(catalogue, sites)
    routes, pairs = route_flows(catalogue, zones)
    if truth is None:
        warn_of_sample(routes)
        return forecast_for(catalogue, routes, zones, sensors, rates, seed)
    driven = _truth(listed(truth, graph, on=catalogue.sites.on).catalogue, catalogue, zones, pairs)
    return forecast_for(catalogue, routes, zones, sensors, rates, seed, driven)


def forecast_for(
    catalogue: Catalogue,
    routes: RouteFlows,
    zones: Mapping[str, Any],
    sensors: list[int],
    detection: Detection,
    seed: int,
    truth: Truth | None = None,
) -> Forecast:
    """The Forecast for sensors at these integers."""
    shares = forecast(routes, detection.of_sites(sensors), seed, truth)
    unlisted = None
    if truth is not None:
        unlisted = float(truth.routes.shares[truth.listed_as == UNLISTED].sum())
    return Forecast(
        sites=catalogue.sites.named_all(sensors),
        seen=shares.seen,
        route_right=shares.route_right,
        pair_right=shares.pair_right,
        bits=entropy_of_sites(routes, sensors),
        unlisted=unlisted,
        flows=tuple(catalogue.flows),
        parameters={
            "on": catalogue.sites.on,
            "detection": detection.given(sensors),
            "seed": seed,
            **({"zones": zones} if zones else {}),
            "routes": catalogue.routes,
        },
    )


def warn_of_sample(routes: RouteFlows) -> None:
    """Warn if the flows are counts of trips, of which many took a route of their own.

    If N₁ routes occur once among N trips, about N₁/N of new trips take a route that is not in the
    list (Good and Turing).
    """
    singles, trips = int((routes.flows == 1).sum()), routes.flows.sum()
    are_counts = bool((routes.flows % 1 == 0).all())
    if are_counts and singles >= max(_FEWEST_SINGLES, _LEAST_SHARE_OF_SINGLES * trips):
        warn(
            f"The routes look like a sample of trips: {singles:,} of the {trips:,.0f} trips took a "
            f"route that no other took. About {singles / trips:.0%} of new trips will take one "
            "that is not listed, so this forecast flatters. For an honest one, keep some trips "
            "out of the list and pass them to assess as truth."
        )


def _truth(
    driven: Catalogue, known: Catalogue, zones: Mapping[str, Any], known_pairs: Sequence[ZonePair]
) -> Truth:
    """The driven routes, with their sites and pairs numbered as those of the known ones."""
    letters = {v: _number_in(known.sites, driven.sites, v) for v in driven.used}
    words = [word.translate(letters) for word in driven.words]
    place = {word: i for i, word in enumerate(known.words)}
    own, own_pairs = route_flows(driven, zones)
    # Without a graph, one list may name a zone 1 and the other "1".
    number = {tuple(map(str, pair)): i for i, pair in enumerate(known_pairs)}
    renumbered = np.array([number.get(tuple(map(str, pair)), UNLISTED) for pair in own_pairs])
    pairs = renumbered[own.pairs].tolist()
    routes = RouteFlows(words, driven.flows, pairs, len(known.sites.barred))
    return Truth(routes, np.array([place.get(word, UNLISTED) for word in words]))


def _number_in(known: Sites, other: Sites, v: int) -> int:
    """The number among the known sites of another list's vertex or link, or one that none has."""
    is_vertex = v < other.network.size
    found = (known.network if is_vertex else known).matches(other.names[v])
    return found[0] if found else known.size

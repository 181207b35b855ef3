"""From a table of trips to the routes that they likely take."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ..core.network import as_number
from ..core.options import valid_seed
from ..errors import InputError, warn
from ..planning.demand import Pair, batches, logit_shares, shortest_routes
from ..planning.sampling import Noise, drawn_routes, draws_of_pairs
from ..runtime.parts import ShareDone, run_parts
from ..solution import Path
from ..wording import counted
from .trip_table import RouteShare, TripTable

K, THETA = 3, 5.0
DRAWS, SPREAD = 60, 0.6

# A part of the work has this many routes, or fewer if k is large.
_ROUTES_IN_A_PART = 3000
# A part of the sampling has the pairs of this many origins.
_ORIGINS_IN_A_PART = 8
# So many arcs are searched in well under a second, which is not worth a child process.
_QUICK_ARCS = 5_000_000
_WIDEST_SPREAD = 10


def likely_routes(
    graph: Any,
    demand: Mapping[Any, float],
    k: int = K,
    *,
    lengths: str | None = None,
    theta: float = THETA,
    busiest: int | None = None,
    executor: Any = None,
    progress: ShareDone = None,
) -> dict[Path, float]:
    """The k shortest routes of each pair of zones, and the trips that each route gets.

    Routes follow the arcs and pass no zone. This short list suits `plan`. Real drivers take many
    more routes, so for a `survey` use `sample_routes`.

    Parameters
    ----------
    graph : graph
        The network, in any form that `track` takes.
    demand : mapping
        Trips by (origin, destination). Where vertices have a `zone_id`, these are such ids: a
        zone means its centroid, or else shares its trips evenly among its vertices. In other
        graphs they are vertices.
    k : int
        Routes for each pair.
    lengths : str, optional
        An edge attribute, such as a travel time. Without it, each link counts 1.
    theta : float
        A pair's trips are shared in proportion to exp(−theta · length / shortest length). By
        default, a route that is 10% longer gets 0.61 times as many.
    busiest : int, optional
        Keep only this many pairs.
    executor : executor, optional
        A `concurrent.futures` executor or a Dask client. By default all local cores work.
    progress : bool or function, optional
        Whether to show a bar, or a function that gets the share of the work that is done.

    Returns
    -------
    dict
        Trips by route. A warning names the pairs that are left out, with their trips.

    Raises
    ------
    InputError
        If an argument cannot be used, or if no pair has a route.
    TrackPathsError
        If a part of the work loses its process twice.

    Examples
    --------
    >>> likely_routes([("a", "b"), ("b", "c"), ("a", "c")], {("a", "c"): 10}, theta=0)
    {('a', 'c'): 5.0, ('a', 'b', 'c'): 5.0}
    """
    k = _count("k", k)
    if not isinstance(theta, numbers.Real) or not 0 <= as_number(theta) < math.inf:
        raise InputError(f"theta is {theta!r}; give a finite number ≥ 0")
    table = TripTable(graph, demand, lengths, _busiest(busiest))
    roads = table.roads
    # The time for a pair grows faster than k does.
    parts = batches(table.trips, max(1, _ROUTES_IN_A_PART // max(k, k * k // K)))
    # Each of a pair's k routes costs up to one search for each of its vertices.
    most_searches = len(table.trips) * k * roads.size
    quick = most_searches * len(roads.arcs) <= _QUICK_ARCS
    found = run_parts(partial(shortest_routes, roads, k), parts, executor, progress, quick=quick)
    shares: dict[Pair, list[RouteShare]] = {}
    for pair, routes in zip(chain(*parts), chain(*found), strict=True):
        spans = [math.fsum(roads.lengths[arc] for arc in arcs) for arcs in routes]
        shares[pair] = list(zip(routes, logit_shares(spans, theta), strict=True)) if routes else []
    return table.flows(shares)


def sample_routes(
    graph: Any,
    demand: Mapping[Any, float],
    *,
    lengths: str | None = None,
    draws: int = DRAWS,
    spread: float = SPREAD,
    seed: int = 0,
    busiest: int | None = None,
    executor: Any = None,
    progress: ShareDone = None,
) -> dict[Path, float]:
    """Many likely routes for each pair of zones, and the trips that each route gets.

    In each draw, every link's length is multiplied by exp(σ · N(0, 1)), and an equal share of each
    pair's trips takes the route that is then the shortest. σ rises evenly from 0 to `spread` over
    the draws. Routes follow the arcs and pass no zone. If pairs times draws exceed 600,000, light
    pairs take part in fewer of the draws, and a warning says so.

    Parameters
    ----------
    graph, demand, lengths, busiest, executor, progress
        As in `likely_routes`.
    draws : int
        How often the lengths are drawn. A pair gets at most this many routes.
    spread : float
        The σ of the last draw. A larger one lists longer detours.
    seed : int
        The same seed gives the same routes, on any number of cores.

    Returns
    -------
    dict
        Trips by route. A warning names the pairs that are left out, with their trips.

    Raises
    ------
    InputError
        If an argument cannot be used, or if no pair has a route.
    TrackPathsError
        If a part of the work loses its process twice.

    Examples
    --------
    >>> square = [("a", "b"), ("b", "d"), ("a", "c"), ("c", "d")]
    >>> flows = sample_routes(square, {("a", "d"): 120})
    >>> sorted(flows), round(sum(flows.values()))
    ([('a', 'b', 'd'), ('a', 'c', 'd')], 120)
    """
    draws = _count("draws", draws)
    if not isinstance(spread, numbers.Real) or not 0 <= as_number(spread) <= _WIDEST_SPREAD:
        raise InputError(f"spread is {spread!r}; give a number from 0 to {_WIDEST_SPREAD}")
    noise = Noise(tuple(np.linspace(0, float(spread), draws).tolist()), seed_of(seed))
    table = TripTable(graph, demand, lengths, _busiest(busiest))
    return sampled_flows(table, noise, executor, progress)


def sampled_flows(
    table: TripTable, noise: Noise, executor: Any = None, progress: ShareDone = None
) -> dict[Path, float]:
    """The routes of `sample_routes` under any noise."""
    draws = draws_of_pairs(table.trips, noise)
    _warn_of_fewer_draws(table.trips, draws, len(noise.sigmas))
    origins = {s: i for i, s in enumerate(dict.fromkeys(s for s, _ in draws))}
    by_part: dict[int, list[tuple[Pair, list[int]]]] = {}
    for (s, t), own in draws.items():
        by_part.setdefault(origins[s] // _ORIGINS_IN_A_PART, []).append(((s, t), own))
    parts = list(by_part.values())
    quick = len(origins) * len(noise.sigmas) * len(table.roads.arcs) <= _QUICK_ARCS
    job = partial(drawn_routes, table.roads, noise)
    found = run_parts(job, parts, executor, progress, quick=quick)
    shares: dict[Pair, list[RouteShare]] = {
        pair: [(arcs, count / len(own)) for arcs, count in routes.most_common()]
        for (pair, own), routes in zip(chain(*parts), chain(*found), strict=True)
    }
    return table.flows(shares)


def _warn_of_fewer_draws(
    trips: Mapping[Pair, float], draws: Mapping[Pair, list[int]], asked: int
) -> None:
    light = [trips[pair] for pair, own in draws.items() if len(own) < asked]
    if light:
        warn(
            f"The trip table is large, so {counted(len(light), 'light pair')}, with "
            f"{sum(light) / sum(trips.values()):.0%} of the trips, got fewer than {asked} draws. "
            "No trip is lost, but these pairs have fewer routes, which flatters a forecast."
        )


def seed_of(seed: Any) -> int:
    """A user's seed as numpy takes it, which is without a sign."""
    return valid_seed(seed) % 2**64


def _busiest(busiest: Any) -> int | None:
    return None if busiest is None else _count("busiest", busiest)


def _count(name: str, value: Any) -> int:
    if not isinstance(value, numbers.Integral) or isinstance(value, bool) or int(value) < 1:
        raise InputError(f"{name} is {value!r}; give a whole number ≥ 1")
    return int(value)

"""Trips by route from a log with missed readings, by expectation and maximisation.

The listed flows μ are scaled to predict the number of trips seen. Route r then runs at the rate
μ_r · x · y_r. The factor x belongs to its pair, and says how far the old table is off; y_r says how
far the route's share is. Both have gamma priors of mean 1. Each round shares the trips of each
logged sequence among the routes, in proportion to rate × chance, and then updates x and y.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .matching import Misses, SiteIndex, Trip
from .routes import Floats, Integers, RouteFlows, numbered

ROUNDS = 60
# The shape of y's prior: a route's share of its pair may be off by 1/√2, or about 70%.
_ROUTE_SHAPE = 2.0
# The detection rates that are tried when one is learnt.
_RATES = np.arange(100, 4, -1) / 100
# A rate is plausible if its log-likelihood is within this of the best: a 95% interval.
_PLAUSIBLE = 1.92
# A listed route without flow gets this share, so that a trip which fits no other is its own.
_LEAST_SHARE = 1e-15
_ROWS_AT_ONCE = 2000


class FittedTrips(NamedTuple):
    """The estimated `trips` by route, and by pair how many of them rest on `sightings`."""

    trips: Floats
    sightings: Floats
    is_explained: np.ndarray


class LearntRate(NamedTuple):
    """The likeliest detection rate, and the `lowest` and `highest` that the log allows."""

    rate: float
    lowest: float
    highest: float


class Estimator:
    """The logged trips, each with its count, against the routes that pass the `sensors`.

    Routes that pass the same sensors in the same order form a class.
    """

    def __init__(self, routes: RouteFlows, sensors: list[int], log: Mapping[Trip, int]) -> None:
        self.routes = routes
        self.prior = np.maximum(routes.shares, _LEAST_SHARE)
        self.words, self.classes = numbered(routes.sightings(sensors))
        self.logged = sorted(log, key=tuple)
        self.counts = np.array([log[trip] for trip in self.logged], np.float64)
        holders = [found.astype(np.int32) for found in SiteIndex(self.words).holders(self.logged)]
        # One entry for each logged trip and each class that holds it.
        self._starts = np.cumsum([0, *map(len, holders)])
        self._class_of = np.concatenate(holders)

    def learnt_rate(self) -> LearntRate:
        """The one rate for all sites that makes the trips which were seen the likeliest."""
        flows = np.bincount(self.classes, self.prior)
        sizes = np.array([len(word) for word in self.words])
        readings = np.array([sum(map(len, trip)) for trip in self.logged])
        missed = sizes[self._class_of] - self._for_entries(readings)
        # For each logged trip, the flow of its holders by the number of readings that they missed.
        cells = flows[self._class_of], missed, self._starts.copy()
        by_missed = sparse.csr_matrix(cells, shape=(len(readings), sizes.max() + 1))
        by_missed.sum_duplicates()
        fits = np.diff(self._starts) > 0
        by_missed, counts, readings = by_missed[fits], self.counts[fits], readings[fits]

        def log_likelihood(rate: float) -> float:
            chances = by_missed @ (1 - rate) ** np.arange(by_missed.shape[1])
            seen = flows @ (1 - (1 - rate) ** sizes)
            with np.errstate(divide="ignore"):
                return float(counts @ (np.log(chances) + readings * np.log(rate) - np.log(seen)))

        if not fits.any():
            return LearntRate(1.0, float(_RATES[-1]), 1.0)
        scores = np.array([log_likelihood(rate) for rate in _RATES])
        plausible = _RATES[scores >= scores.max() - _PLAUSIBLE]
        # Of rates that are equally likely, the highest adds the fewest trips that nobody saw.
        best = _RATES[np.argmax(scores >= scores.max() - 1e-6)]
        # If every trip is the whole of some route, only the old table would speak for misses.
        if by_missed[:, 0].count_nonzero() == len(counts):
            return LearntRate(1.0, float(plausible.min()), 1.0)
        return LearntRate(float(best), float(plausible.min()), float(plausible.max()))

    def fit(self, rates: Mapping[int, float], table_error: float) -> FittedTrips:
        """The estimate, if the cells of the old table are off by about the share `table_error`."""
        pairs, pair_shape = self.routes.pairs, table_error**-2
        misses = Misses.of(self.words, rates)
        chances = self._chances(misses, rates)
        is_explained = np.diff(chances.indptr) > 0
        if not is_explained.any():
            return FittedTrips(np.zeros(len(pairs)), np.zeros(pairs.max() + 1), is_explained)
        chances, counts = chances[is_explained], self.counts[is_explained]
        seen = misses.seen()[self.classes]
        scaled = self.prior * counts.sum() / (self.prior @ seen)

        def sighted(rate: Floats) -> Any:
            """The logged trips that fall to each route."""
            expected = chances @ np.bincount(self.classes, rate)
            return rate * (chances.T @ (counts / expected))[self.classes]

        x, y = np.ones(len(pairs)), np.ones(len(pairs))
        for _ in range(ROUNDS):
            n = sighted(scaled * x * y)
            predicted = np.bincount(pairs, scaled * y * seen)
            x = ((pair_shape + np.bincount(pairs, n)) / (pair_shape + predicted))[pairs]
            y = (_ROUTE_SHAPE + n) / (_ROUTE_SHAPE + scaled * x * seen)
        rate = scaled * x * y
        trips = sighted(rate) + rate * (1 - seen)
        return FittedTrips(trips, self._sightings_by_pair(chances, counts, rate), is_explained)

    def _chances(self, misses: Misses, rates: Mapping[int, float]) -> Any:
        """A sparse table of the chance that a class gives a logged trip, up to a factor a row."""
        of_log = Misses.of(["".join(trip) for trip in self.logged], rates)
        logs = misses.log_chance[self._class_of] - self._for_entries(of_log.log_chance)
        is_possible = misses.sure[self._class_of] == self._for_entries(of_log.sure)
        # A chance too small for a float stays possible.
        values = np.where(is_possible, np.exp(np.clip(logs, -500, 0)), 0.0)
        cells = values, self._class_of.copy(), self._starts.copy()
        chances = sparse.csr_matrix(cells, shape=(len(self.logged), len(self.words)))
        chances.eliminate_zeros()
        return chances

    def _sightings_by_pair(self, chances: Any, counts: Floats, rate: Floats) -> Floats:
        """The seen trips that fall to each pair, each weighted by the chance that it is the pair's.

        A trip that only one pair can have made counts fully. One that a hundred pairs share counts
        a hundredth for each, since it was the old table that divided it.
        """
        pairs = self.routes.pairs
        rate_by_pair = sparse.csr_matrix((rate, (self.classes, pairs)))
        expected = chances @ np.bincount(self.classes, rate)
        total = np.zeros(pairs.max() + 1)
        for start in range(0, len(counts), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            belongs = sparse.diags(1 / expected[rows]) @ chances[rows] @ rate_by_pair
            total += belongs.power(2).T @ counts[rows]
        return total

    def _for_entries(self, by_trip: Integers | Floats) -> Any:
        return np.repeat(by_trip, np.diff(self._starts))

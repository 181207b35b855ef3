"""What sightings tell, in bits.

The routes that pass the same chosen sites form a class. With F a class's share of the flow, the
sightings tell H = −Σ F·log₂F about the route. H is the joint entropy of one yes-or-no variable for
each site, so it is monotone and submodular. The order of the sightings is left out, since it
would break that; it can only tell more.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from scipy.special import entr

from .routes import Floats, Integers, RouteFlows, numbered, sequences, sums


def entropy_terms(shares: Any) -> Any:
    """−x·log₂x for each share x. Rounding may have left one just below 0."""
    return entr(np.maximum(shares, 0)) / np.log(2)


def entropy(classes: Integers, shares: Floats) -> float:
    """The entropy of the class of a trip, given each route's class and share."""
    return max(0.0, float(entropy_terms(sums(classes, shares)).sum()))


def entropy_of_sites(routes: RouteFlows, sensors: list[int]) -> float:
    """H of any set of sites."""
    sites, owners = routes.passages(sensors)
    in_order = np.lexsort((sites, owners))
    _, classes = numbered(sequences(sites[in_order], owners[in_order], routes.count))
    return entropy(classes, routes.shares)


class Incidence:
    """Which routes pass which sites. `by_route[r, v]` is the share of r if it passes v."""

    def __init__(self, routes: RouteFlows, site_count: int) -> None:
        self.shares = routes.shares
        starts = np.searchsorted(routes.route_at, np.arange(routes.count + 1))
        cells = np.ones(len(routes.site_at)), routes.site_at.astype(np.int32), starts
        self.by_route = sparse.csr_matrix(cells, shape=(routes.count, site_count))
        # A route that passes a site twice still answers one yes or no.
        self.by_route.sum_duplicates()
        self.by_route.data = np.repeat(self.shares, np.diff(self.by_route.indptr))
        self._by_site = self.by_route.tocsc()
        self.through: Floats = np.asarray(self.by_route.sum(axis=0)).ravel()

    def routes_by(self, site: int) -> Integers:
        """The routes that pass a site."""
        start, end = self._by_site.indptr[site : site + 2]
        routes: Integers = self._by_site.indices[start:end]
        return routes

    def class_flows(self, routes: Integers, classes: Integers, count: int) -> Any:
        """A sparse table of the share that these routes, in these classes, bring past each site."""
        cells = np.ones(len(routes)), (classes, routes)
        return sparse.csr_matrix(cells, shape=(count, len(self.shares))) @ self.by_route


class Partition:
    """The routes in classes, the entropy `bits` of the classes, and the `gains` of each site."""

    def __init__(self, incidence: Incidence, classes: Integers) -> None:
        self.incidence = incidence
        self.classes = classes.copy()
        self.count = int(classes.max()) + 1
        flows = sums(classes, incidence.shares)
        passing = incidence.class_flows(np.arange(len(classes)), classes, self.count)
        self.bits = float(entropy_terms(flows).sum())
        self.gains = _gains(flows, passing)

    def split(self, site: int) -> None:
        """Choose a site: in each class, the routes that pass it become a class of their own.

        Only the classes that it touches change what other sites would gain, so only their terms
        are computed again.
        """
        incidence, shares = self.incidence, self.incidence.shares
        leaving = incidence.routes_by(site)
        touched, place_of_leaving = np.unique(self.classes[leaving], return_inverse=True)
        size = len(touched)
        self.classes[leaving] = self.count + place_of_leaving
        self.count += size

        place = np.full(self.count, -1)
        place[touched] = np.arange(size)
        staying = np.flatnonzero(place[self.classes] >= 0)
        place_of_staying = place[self.classes[staying]]

        left = sums(place_of_leaving, shares[leaving], size)
        kept = sums(place_of_staying, shares[staying], size)
        left_passing = incidence.class_flows(leaving, place_of_leaving, size)
        kept_passing = incidence.class_flows(staying, place_of_staying, size)
        self.bits += float(_split_bits(left + kept, left).sum())
        self.gains -= _gains(left + kept, left_passing + kept_passing)
        self.gains += _gains(left, left_passing) + _gains(kept, kept_passing)


def _split_bits(whole: Floats, part: Floats) -> Any:
    """The entropy that is gained where a class of this share loses a part."""
    return entropy_terms(part) + entropy_terms(whole - part) - entropy_terms(whole)


def _gains(flows: Floats, passing: Any) -> Floats:
    """What each site gains in these classes, of which the shares `passing[class, site]` pass it."""
    whole = np.repeat(flows, np.diff(passing.indptr))
    return sums(passing.indices, _split_bits(whole, passing.data), passing.shape[1])

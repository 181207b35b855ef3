"""How many trips some sites will see, and name rightly, on a simulated day.

Each trip is named as the listed route with the largest flow × chance of giving its sightings.
A trip that is not seen, or that fits no listed route, is not named.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .matching import Misses, SiteIndex, rates_at
from .routes import Floats, Integers, RouteFlows, laid_out, numbered, sequences

# With so many simulated trips, a share has a standard error of at most 0.16 points.
TRIPS = 100_000
# In place of a route's number: for a trip that gets no name, and for a route that is not listed.
_UNNAMED, UNLISTED = -1, -2


class Shares(NamedTuple):
    """Shares of all trips."""

    seen: float
    route_right: float
    pair_right: float


class Truth(NamedTuple):
    """The routes that are driven, and for each its number in the list, or UNLISTED."""

    routes: RouteFlows
    listed_as: Integers


def forecast(
    listed: RouteFlows,
    rates: Mapping[int, float],
    seed: int,
    truth: Truth | None = None,
) -> Shares:
    """The shares for sites with these detection rates. `seen` is exact, the others simulated."""
    rates = {site: rate for site, rate in rates.items() if rate > 0}
    listed_words, listed_classes = numbered(listed.sightings(rates))
    driven, listed_as = truth or (listed, np.arange(listed.count))
    words, classes = numbered(driven.sightings(rates)) if truth else (listed_words, listed_classes)
    seen = min(1.0, float(driven.shares @ Misses.of(words, rates).seen()[classes]))

    rng = np.random.default_rng(seed)
    taken, weights = _trips(driven.shares, TRIPS, rng)
    sites, owners = laid_out([words[i] for i in classes[taken].tolist()])
    is_read = rng.random(len(sites)) < rates_at(sites, rates)
    logged, which = numbered(sequences(sites[is_read], owners[is_read], len(taken)))
    named = _likeliest(logged, listed_words, listed_classes, listed.flows, rates)[which]

    was_seen = np.bincount(owners[is_read], minlength=len(taken)) > 0
    if not was_seen.any():
        return Shares(seen, 0.0, 0.0)
    route_right = named == listed_as[taken]
    pair_right = (named != _UNNAMED) & (listed.pairs[named] == driven.pairs[taken])
    # As shares of the simulated trips that were seen, so that neither can exceed `seen`.
    of_seen = [
        weights[right].sum() / weights[was_seen].sum() for right in (route_right, pair_right)
    ]
    return Shares(seen, *(seen * min(1.0, float(share)) for share in of_seen))


def _trips(shares: Floats, count: int, rng: np.random.Generator) -> tuple[Integers, Floats]:
    """The route of each simulated trip, and the share of the flow that the trip stands for.

    Routes get trips in proportion to their shares, rounded up or down by lot. A route that is due
    at least one divides its share among them, so the lot adds no error there.
    """
    due = shares * count
    counts = np.diff(np.floor(np.cumsum(due) + rng.random()), prepend=0).astype(np.intp)
    weights = np.where(due >= 1, shares / np.maximum(counts, 1), 1 / count)
    return np.repeat(np.arange(len(shares)), counts), np.repeat(weights, counts)


def _likeliest(
    logged: list[str],
    words: list[str],
    classes: Integers,
    flows: Floats,
    rates: Mapping[int, float],
) -> Integers:
    """The likeliest route for each logged word. Route r shows `words[classes[r]]` in full.

    Among the routes that hold a logged word, flow × chance is in proportion to flow × the chance
    of being missed everywhere. That does not depend on the word, so the routes are ranked once.
    """
    by_flow = np.argsort(-flows, kind="stable")
    busiest = by_flow[np.unique(classes[by_flow], return_index=True)[1]]
    misses = Misses.of(words, rates)
    with np.errstate(divide="ignore"):
        score = np.log(flows[busiest]) + misses.log_chance
    ranked = np.lexsort((-score, misses.sure))
    index = SiteIndex([words[i] for i in ranked.tolist()])

    order = sorted((i for i, word in enumerate(logged) if word), key=logged.__getitem__)
    sure_in_log = Misses.of(logged, rates).sure
    named = np.full(len(logged), _UNNAMED)
    for i, holders in zip(order, index.holders(logged[i] for i in order), strict=True):
        # A route with a further site that never misses cannot have given this word.
        if len(holders) and misses.sure[best := ranked[holders[0]]] == sure_in_log[i]:
            named[i] = busiest[best]
    return named

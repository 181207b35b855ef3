"""Which routes can have given a sequence of sightings, if sensors miss some vehicles.

A route with m sites gives a subsequence o of them with the chance p^|o| · (1 − p)^(m − |o|), and
any other sequence with none. With a rate for each site, each contributes its own factor. A route
that passes a site twice may give o in several ways, of which one is counted.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .routes import Floats, Integers, laid_out, sums

# A trip is its instants in order. Each instant is a word of the sites that saw the vehicle then,
# in no known order. So a plain word is a trip too, with one site at each instant.
Trip = Sequence[str]


class Misses(NamedTuple):
    """The chance that a vehicle is missed at every site of a word, for each of some words.

    It is 0 as soon as one site never misses. So such sites are counted, as `sure`, and
    `log_chance` is the logarithm of the chance at the other sites.
    """

    sure: Integers
    log_chance: Floats

    @classmethod
    def of(cls, words: Sequence[str], rates: Mapping[int, float]) -> Misses:
        letters, owners = laid_out(words)
        rate = rates_at(letters, rates)
        sure = np.bincount(owners[rate == 1], minlength=len(words))
        logs = np.log1p(-rate[rate < 1])
        return cls(sure, sums(owners[rate < 1], logs, len(words)))

    def seen(self) -> Floats:
        """The chance of at least one sighting."""
        return np.where(self.sure > 0, 1.0, -np.expm1(self.log_chance))


def rates_at(sites: Integers, rates: Mapping[int, float]) -> Floats:
    """The detection rate of each of these sites."""
    table = np.zeros(max(rates, default=0) + 1)
    table[list(rates)] = list(rates.values())
    return table[sites]


class SiteIndex:
    """Words by the sites that they pass, to find those that hold a trip as a subsequence."""

    def __init__(self, words: Sequence[str]) -> None:
        letters, owners = laid_out(words)
        self._starts = np.searchsorted(owners, np.arange(len(words)))
        # One position past the end belongs to no word. It closes the list of every site.
        self._past_end = np.array([len(letters)])
        self._owners = np.append(owners, -1)
        order = np.argsort(letters, kind="stable")
        sites, firsts = np.unique(letters[order], return_index=True)
        self._positions = {
            chr(site): np.append(positions, self._past_end)
            for site, positions in zip(sites.tolist(), np.split(order, firsts[1:]), strict=False)
        }

    def holders(self, trips: Iterable[Trip]) -> Iterator[Integers]:
        """For each trip, the numbers of the words that hold it, in rising order.

        A trip shares the work on its beginning with the trip before it, so give them sorted.
        """
        previous: Trip = ()
        # After each instant of the trip: the words that hold it so far, and where it ends in each.
        matches: list[tuple[Integers, Integers]] = []
        for trip in trips:
            shared = 0
            while shared < min(len(trip), len(previous)) and trip[shared] == previous[shared]:
                shared += 1
            del matches[shared:]
            for instant in trip[shared:]:
                words, ends = matches[-1] if matches else self._candidates(instant[0])
                matches.append(self._extended(words, ends, instant))
            previous = trip
            yield matches[-1][0]

    def _candidates(self, site: str) -> tuple[Integers, Integers]:
        """The words that pass a site, and the position before the start of each."""
        words = np.unique(self._owners[self._positions.get(site, self._past_end)[:-1]])
        return words, self._starts[words] - 1

    def _extended(self, words: Integers, ends: Integers, instant: str) -> tuple[Integers, Integers]:
        """Those of the words that pass all sites of an instant after `ends`, and the new ends."""
        new_ends = ends
        for site in instant:
            positions = self._positions.get(site, self._past_end)
            new_ends = np.maximum(new_ends, positions[positions.searchsorted(ends, "right")])
        is_within = self._owners[new_ends] == words
        return words[is_within], new_ends[is_within]

"""From sightings to trips, and from trips to the routes that they fit.

A sequence of sites is a word, with one letter for the index of each site.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from ..families.listed.catalogue import sightings, word

# A trip with ties has a word for each instant: the sites that saw it then, in no known order.
Instants = tuple[str, ...]

# Times of today, as floats, are exact to less than this many seconds.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Trips:
    """How many trips gave each sequence. Those with two sites at one instant are `tied`.

    `first_tie` is the first row that ties with another. `repeats` readings said nothing new.
    """

    ordered: Counter[str]
    tied: Counter[Instants]
    first_tie: int | None
    repeats: int

    @property
    def total(self) -> int:
        """The number of trips."""
        return self.ordered.total() + self.tied.total()


def trips_of(
    vehicles: NDArray[np.int64],
    seconds: NDArray[np.float64],
    sites: NDArray[np.int64],
    pause: float,
) -> Trips:
    """Cut each vehicle's readings wherever more than `pause` lies between two, in O(n log n).

    Within a trip, readings in a row at one site count once. The order of the rows has no effect.
    """
    rows = np.lexsort((sites, seconds, vehicles))
    gaps, moves = np.diff(seconds[rows]), np.diff(sites[rows]) != 0
    goes_on = (np.diff(vehicles[rows]) == 0) & (gaps <= pause + _ROUNDING)
    ties = goes_on & (gaps == 0) & moves
    cuts = [0, *(np.flatnonzero(~goes_on) + 1).tolist(), len(rows)] if len(rows) else []
    tied_trips = set((np.searchsorted(cuts, np.flatnonzero(ties), "right") - 1).tolist())
    letters, ordered, tied = word(sites[rows].tolist()), Counter[str](), Counter[Instants]()
    counted = 0
    for trip, (start, end) in enumerate(pairwise(cuts)):
        if trip in tied_trips:
            instants = _instants(seconds[rows[start:end]].tolist(), letters[start:end])
            tied[instants] += 1
            counted += len(one_order(instants))
        else:
            seen = without_repeats(letters[start:end])
            ordered[seen] += 1
            counted += len(seen)
    first_tie = int(np.maximum(rows[:-1], rows[1:])[ties].min()) if tied else None
    return Trips(ordered, tied, first_tie, len(rows) - counted)


def routes_by_sequence(words: Sequence[str], sensors: Collection[int]) -> dict[str, list[int]]:
    """The routes behind each sequence. Passing a site twice in a row looks like a repeat."""
    routes: dict[str, list[int]] = defaultdict(list)
    for route, seen in enumerate(sightings(words, sensors)):
        routes[without_repeats(seen)].append(route)
    return dict(routes)


def without_repeats(seen: str) -> str:
    """The sequence with each run of one site as a single letter."""
    return seen if len(set(seen)) == len(seen) else "".join(site for site, _ in groupby(seen))


def one_order(instants: Instants) -> str:
    """An order of the tied readings that puts a site next to its repeats."""
    seen = ""
    for sites, following in zip(instants, (*instants[1:], ""), strict=True):
        seen += "".join(sorted(sites, key=lambda site: (site != seen[-1:], site in following)))
    return without_repeats(seen)


def can_give(instants: Instants, seen: str) -> bool:
    """Whether some order within each instant gives this sequence, once repeats are dropped."""
    reached = {0}
    for sites in instants:
        # An instant may begin with the site that the one before ended with.
        starts = {start for end in reached for start in (end - 1, end) if start >= 0}
        size = len(sites)
        reached = {
            start + size for start in starts if set(seen[start : start + size]) == set(sites)
        }
    return len(seen) in reached


@dataclass(frozen=True)
class Matches:
    """Trips by the known sequence that they fit `whole`, or fit alone once `recovered`.

    Trips that fit `several` are filed under their own sequence and those that they fit, and trips
    that fit `none` under their own.
    """

    whole: Counter[str] = field(default_factory=Counter)
    recovered: Counter[str] = field(default_factory=Counter)
    several: Counter[tuple[str, tuple[str, ...]]] = field(default_factory=Counter)
    none: Counter[str] = field(default_factory=Counter)


class Matcher:
    """Finds the `known` sequences that a trip fits, if up to `faults` sites may have missed it.

    `held` counts the sensors at each site.
    """

    def __init__(self, known: Collection[str], held: Mapping[int, int], faults: int) -> None:
        self.known, self.held, self.faults = known, held, faults
        self._passing: dict[str, set[str]] = defaultdict(set)
        for sequence in known:
            for site in sequence:
                self._passing[site].add(sequence)

    def sort(self, trips: Trips) -> Matches:
        """File every trip under what it fits."""
        matches = Matches()
        for seen, count in trips.ordered.items():
            if seen in self.known:
                matches.whole[seen] += count
            elif self.faults:
                self._file(matches, tuple(seen), count)
            else:
                matches.none[seen] += count
        for instants, count in trips.tied.items():
            self._file(matches, instants, count)
        return matches

    def _file(self, matches: Matches, instants: Instants, count: int) -> None:
        missed = self._missed_sites(instants)
        whole = [sequence for sequence, sites in missed.items() if not sites]
        # The set was made for `faults` failed sensors, and a site with two rarely misses a trip.
        likely = [
            sequence for sequence, sites in missed.items() if self._held(sites) <= self.faults
        ]
        fits = tuple(sorted(whole or likely or missed))
        if not fits:
            matches.none[one_order(instants)] += count
        elif len(fits) > 1:
            matches.several[fits[0] if whole else one_order(instants), fits] += count
        elif whole:
            matches.whole[fits[0]] += count
        else:
            matches.recovered[fits[0]] += count

    def _missed_sites(self, instants: Instants) -> dict[str, set[str]]:
        """Each known sequence that the trip fits, with the sites that must then have missed it."""
        sites, own = set("".join(instants)), one_order(instants)
        rarest_first = sorted((self._passing[site] for site in sites), key=len)
        found = {}
        for sequence in set.intersection(*rarest_first):
            missed = set(sequence) - sites
            if len(missed) > self.faults:
                continue
            if can_give(instants, without_repeats("".join(s for s in sequence if s in sites))):
                found[sequence] = missed
            elif self.faults and _is_part_of(own, sequence):
                # The route passes a site twice, and was seen there only once.
                missed = set(Counter(sequence) - Counter(own))
                if len(missed) <= self.faults:
                    found[sequence] = missed
        return found

    def _held(self, sites: set[str]) -> int:
        return sum(self.held[ord(site)] for site in sites)


def _instants(seconds: list[float], letters: str) -> Instants:
    by_time = groupby(zip(seconds, letters, strict=True), key=lambda reading: reading[0])
    return tuple(without_repeats("".join(site for _, site in same)) for _, same in by_time)


def _is_part_of(seen: str, sequence: str) -> bool:
    """Whether the sequence has these sites in this order, perhaps with others between them."""
    rest = iter(sequence)
    return all(site in rest for site in seen)

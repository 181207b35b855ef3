"""Listed routes when any r sensors may fail. Sensor v stands at the site v % size.

Two routes that look alike to a set S of sites need r + 1 sensors on their sites outside S.
"""

from __future__ import annotations

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import cast

import numpy as np

from ...engine.loop import search
from ...engine.rows import NOISE, Row
from ...engine.run import Run
from .catalogue import sightings
from .nearest import NearestRoutes
from .rows import pair_rows

# What a site adds to the distance of two routes before there is an x.
_FIRST_DISTANCE = 1e-4
# A route gives rows with this many of its nearest.
_EACH = 20


def failures(
    words: Sequence[str], sensors: Iterable[int], size: int, faults: int
) -> Iterator[tuple[str, str, set[str]]]:
    """Two routes, and sites with at most `faults` sensors without which they look alike.

    Not every such case is given, but at least one is if any exists. Each route is filed under
    what is left of it after each loss that it can suffer, so a route that passes L sensors takes
    O(L^(faults + 1)) time.
    """
    held = Counter(chr(v % size) for v in sensors)
    filed: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for route, seen in zip(words, sightings(words, list(map(ord, held))), strict=True):
        for rest, lost in _losses(seen, "".join(dict.fromkeys(seen)), "", held, faults):
            for other, lost_by_other in filed[rest]:
                failed = {*lost, *lost_by_other}
                if other != route and sum(map(held.__getitem__, failed)) <= faults:
                    yield other, route, failed
                    break
            filed[rest].append((route, lost))


def _losses(
    seen: str, sites: str, lost: str, held: Mapping[str, int], faults: int
) -> Iterator[tuple[str, str]]:
    """What is left of the sightings, and the sites lost, when some more of the `sites` fail.

    A site fails with all the sensors that it has `held`, and only `faults` more sensors may fail.
    """
    yield seen, lost
    for i, site in enumerate(sites if faults else ""):
        if (left := faults - held[site]) >= 0:
            yield from _losses(seen.replace(site, ""), sites[i + 1 :], lost + site, held, left)


def survives(
    words: Sequence[str], required: frozenset[int], size: int, faults: int, chosen: set[int]
) -> bool:
    """Whether the two sets of sensors together tell the routes apart, whichever few fail."""
    return not any(failures(words, chosen | required, size, faults))


def find_sensors(
    words: list[str], required: frozenset[int], size: int, faults: int, method: str, run: Run
) -> None:
    """Search for the lightest sensors. Required ones cost nothing, so the repair keeps them."""
    search(FaultProblem(words, required, size, faults, run), method, run)


class FaultProblem:
    """Listed routes with faults, for the row loop. The repair learns rows as its sets miss them."""

    def __init__(
        self, words: Sequence[str], required: frozenset[int], size: int, faults: int, run: Run
    ) -> None:
        self.size, self.faults, self.costs = size, faults, run.costs
        self.required, self.random = required, random.Random(run.seed)
        self.words = sightings(words, [v for v in range(size) if run.costs[v] < math.inf])
        self.nearest = NearestRoutes(self.words, self.random)
        self.known: dict[Row, None] = {}

    def _sensors(self, sites: Iterable[int]) -> Iterator[int]:
        return (v + k * self.size for v in sites for k in range(self.faults + 1))

    def _rows(self, pairs: Iterable[tuple[str, str]], at: Sequence[float]) -> list[Row]:
        plain = (row.variables for row in pair_rows(pairs, at) if row.need == 1)
        rows = [Row.at_least(self.faults + 1, self._sensors(sites)) for sites in plain]
        self.known |= dict.fromkeys(rows)
        return rows

    def first_rows(self) -> list[Row]:
        """The rows of routes that differ in few sites."""
        return self._near([_FIRST_DISTANCE] * self.size, 2)

    def separate(self, x: Sequence[float]) -> list[Row]:
        """The rows of routes that x barely tells apart."""
        return self._near(np.reshape(x, (-1, self.size)).sum(axis=0).tolist(), _EACH)

    def _near(self, at_site: list[float], each: int) -> list[Row]:
        """Routes need a distance of faults + 1. A short list also gives rows with 1 to spare."""
        to_spare = 1 if self.nearest.block_count == 1 else 0
        pairs = self.nearest.pairs(at_site, each, below=self.faults + to_spare + 0.99)
        return self._rows(pairs, at_site)

    def _missed(self, chosen: set[int]) -> list[Row]:
        """Rows that a set violates, which become known. There are none only if it is a solution."""
        at, rows = np.zeros(self.size), []
        at[[v % self.size for v in chosen]] = 1
        found = failures(self.words, chosen, self.size, self.faults)
        for one, other, failed in islice(found, 4 * len(self.words)):
            # A row leaves out the common sites that x favours. Here those are the working ones.
            down = list(map(ord, failed))
            at[down] = 0
            rows += self._rows([(one, other)], cast(Sequence[float], at))
            at[down] = 1
        return rows

    def repair(self, x: Sequence[float]) -> tuple[set[int], list[Row]]:
        """Give up sensors as far as the known rows allow, until no other row objects."""
        order = [v for v in self._sensors(self.nearest.vertices) if v not in self.required]
        self.random.shuffle(order)
        order.sort(key=lambda v: (round(x[v], 6), -self.costs[v], -(v // self.size)))
        chosen = self._thinned(order)
        while self._missed(chosen):
            chosen = self._thinned(order)
        return chosen, [row for row in self.known if row.shortfall(x) > NOISE]

    def _thinned(self, order: list[int]) -> set[int]:
        """All sensors, less those that no known row needs when their turn in the `order` comes."""
        chosen, rows_of, room = {*order, *self.required}, defaultdict(list), []
        for i, row in enumerate(self.known):
            room.append(len(row.variables) - row.need)
            for v in row.variables:
                rows_of[v].append(i)
        for v in order:
            if all(room[i] > 0 for i in rows_of[v]):
                chosen.remove(v)
                for i in rows_of[v]:
                    room[i] -= 1
        return chosen

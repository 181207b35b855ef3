"""Listed routes for the row loop.

If two routes look alike to a set S, they need a tracker on one of their vertices outside S.
Routes are strings here, one letter to a vertex. A route is seen if it differs from the empty one.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...engine.loop import search
from ...engine.rows import NOISE, PRECISION, Row, least_wanted
from ...engine.run import Run
from ...engine.swaps import Swaps
from .catalogue import sightings
from .nearest import NearestRoutes
from .rows import group_rows, pair_rows

# What a vertex adds to the distance of two routes before there is an x.
_FIRST_DISTANCE = 1e-4
# A route gives rows with this many of its nearest: those at a distance below 1, which x does not
# tell from it, and in a short list those up to the second distance.
_EACH, _APART, _WELL_APART = 20, 0.99, 2.0
# A row that x meets goes to the solver only if it has at most so many vertices, or if x exceeds its
# need by less than this share. Long rows with room to spare slow a MIP and seldom raise its bound.
_SHORT_ROW, _LITTLE_ROOM = 12, 0.5
# The swaps that follow a repair: so many for each known row after an LP, so many after a MIP, whose
# bound a lighter set may meet, and so many at most.
_STEPS_AFTER_LP, _STEPS_AFTER_MIP, _MOST_STEPS = 0.25, 10, 20_000
# When the LP of a short list has stalled this far below the best set, a hard MIP comes next. It is
# much quicker from an optimal start, so it is worth more swaps, up to this many.
_STALL, _WIDE_GAP, _MOST_STEPS_BEFORE_MIP = 0.001, 0.025, 200_000
# With so many rows, that is one swap for each. The number grows steeply, as the MIP's time does.
_FEW_ROWS = 500


def find_trackers(words: list[str], required: frozenset[int], method: str, run: Run) -> None:
    """Search for the lightest trackers that tell the words apart."""
    search(ListedProblem(words, required, run), method, run)


def assist(words: list[str], required: frozenset[int], run: Run) -> None:
    """Swap until stopped, and go on from any lighter set that the main search finds."""
    problem = ListedProblem(words, required, run)
    problem.first_rows()
    start: set[int] | None = run.hint() or set()
    while run.seconds_left > 0 and not run.proved:
        if start is not None and run.cost(start) < run.weight:
            trackers, _ = problem.repair([float(v in start) for v in range(len(run.costs))])
            run.offer(trackers)
        for trackers in problem.lighter_sets(run.weight, _MOST_STEPS):
            run.offer(trackers)
        start = run.hint()


class ListedProblem:
    """The rows and the repair of a list of routes. The `fixed` trackers are never given up."""

    def __init__(self, words: Sequence[str], fixed: frozenset[int], run: Run) -> None:
        self.run, self.costs, self.fixed = run, run.costs, fixed
        self.random = random.Random(run.seed)
        self.words = sightings(words, [v for v, cost in enumerate(run.costs) if cost < math.inf])
        self.nearest = NearestRoutes(self.words, self.random)
        # For each vertex, the numbers of the routes through it.
        self.through: dict[int, list[int]] = {v: [] for v in self.nearest.vertices}
        for number, route in enumerate(self.words):
            for letter in set(route):
                self.through[ord(letter)].append(number)
        self.free = [float(cost == 0) for cost in self.costs]
        self.hashes = _RouteHashes(len(words), self.through, self.random)
        # The swaps know every row that was found, also those that the solver never gets.
        self.swaps = Swaps(self.costs, self.random)
        # The cost of the last x that was separated, and whether it had ceased to rise.
        self._lp_value, self._lp_has_stalled = 0.0, False

    def first_rows(self) -> list[Row]:
        """The rows of routes that differ in few vertices."""
        pairs = self.nearest.pairs(self.free, each=2, below=1, least=_FIRST_DISTANCE)
        return self._rows(pairs, self.free)

    def separate(self, x: Sequence[float]) -> list[Row]:
        """Rows of routes that x barely tells apart.

        A short list also gives some rows that x meets, since they spare rounds with integers.
        If the list is long and x is a set, its lookalikes are found directly.
        """
        is_short = self.nearest.block_count == 1
        if not is_short and _is_a_set(x):
            return self._rows(self._alike(x), x)
        value = math.fsum(self.costs[v] * x[v] for v in self.through)
        self._lp_value, self._lp_has_stalled = value, value < self._lp_value * (1 + _STALL)
        pairs: list[tuple[str, str]] = []
        rows: list[Row] = []
        for block in self.nearest.blocks(x):
            pairs += block.pairs(_EACH, _WELL_APART if is_short else _APART)
            rows += group_rows(block)
        for row in self._rows(pairs, x):
            if len(row.variables) <= _SHORT_ROW or -row.shortfall(x) < _LITTLE_ROOM * row.need:
                rows.append(row)
        return rows

    def repair(self, x: Sequence[float]) -> tuple[set[int], list[Row]]:
        """Thin the trackers as x suggests, then look for a lighter set by swaps."""
        trackers, rows = self._thin(x)
        self.swaps.move_to(trackers)
        weight = self.run.cost(trackers)
        for lighter in self.lighter_sets(weight, self._steps(x, weight)):
            trackers = lighter
        return trackers, rows

    def _steps(self, x: Sequence[float], weight: float) -> int:
        """How many swaps to spend on a set of this weight, which was made from x."""
        rows, bound = len(self.swaps.rows), self.run.lower_bound
        if bound == 0:
            # A quick first answer matters more than a light one.
            return 0
        if _is_a_set(x):
            return min(_MOST_STEPS, _STEPS_AFTER_MIP * rows)
        has_wide_gap = min(weight, self.run.weight) > bound * (1 + _WIDE_GAP)
        if self.nearest.block_count == 1 and self._lp_has_stalled and has_wide_gap:
            return min(_MOST_STEPS_BEFORE_MIP, int(rows * (rows / _FEW_ROWS) ** 5))
        return min(_MOST_STEPS, int(_STEPS_AFTER_LP * rows))

    def lighter_sets(self, record: float, steps: int) -> Iterator[set[int]]:
        """Ever lighter solutions by swaps. A set that meets the rows and fails gives new ones."""
        while record > self.run.lower_bound:
            steps = self.swaps.settle(record * (1 - PRECISION), steps)
            if steps == 0:
                return
            x = self.swaps.x
            if not self._rows(self._alike(x), x):
                record = self.run.cost(self.swaps.held)
                yield self._thin(x)[0] if any(self.free) else self.swaps.held

    def _alike(self, x: Sequence[float]) -> Iterator[tuple[str, str]]:
        """Pairs of routes that look alike to the set x."""
        chosen = {v for v in self.through if x[v]}
        words = [self.words[i] for i in self.hashes.shared(chosen)]
        first: dict[str, str] = {}
        for seen, route in zip(sightings(words, chosen), words, strict=True):
            if (other := first.setdefault(seen, route)) != route:
                yield other, route

    def _rows(self, pairs: Iterable[tuple[str, str]], x: Sequence[float]) -> list[Row]:
        """The rows of these pairs, which the swaps learn too."""
        rows = pair_rows(pairs, x)
        self.swaps.learn(rows)
        return rows

    def _thin(self, x: Sequence[float]) -> tuple[set[int], list[Row]]:
        """Start with trackers everywhere, and remove those that can go, the least wanted first.

        Each one that must stay does so for two routes. Their rows are returned if x misses them.
        """
        movable = (v for v in self.through if v not in self.fixed)
        order = least_wanted(movable, x, self.costs, self.random)
        seen = list(self.words)
        owner = {route: number for number, route in enumerate(seen)}
        trackers, pairs = set(self.through), []
        for v in order:
            letter = chr(v)
            moved: dict[str, int] = {}
            for number in self.through[v]:
                rest = seen[number].replace(letter, "")
                other = owner.get(rest, moved.setdefault(rest, number))
                if other != number:
                    pairs.append((self.words[number], self.words[other]))
                    break
            else:
                trackers.remove(v)
                for rest, number in moved.items():
                    del owner[seen[number]]
                    seen[number], owner[rest] = rest, number
        return trackers, [row for row in self._rows(pairs, x) if row.shortfall(x) > NOISE]


def _is_a_set(x: Sequence[float]) -> bool:
    return set(x) <= {0, 1}


class _RouteHashes:
    """For each route, a hash of the trackers that it passes: the XOR of their random codes.

    Routes that look alike have the same hash. From one set to the next, only the routes through
    the trackers that differ are touched.
    """

    def __init__(self, count: int, through: dict[int, list[int]], rng: random.Random) -> None:
        self._through = {v: np.array(numbers) for v, numbers in through.items()}
        self._codes = {v: rng.getrandbits(62) for v in through}
        self._hashes, self._trackers = np.zeros(count, np.int64), set[int]()

    def shared(self, trackers: set[int]) -> list[int]:
        """The numbers of the routes that have the same hash as another, for these trackers."""
        for v in trackers ^ self._trackers:
            self._hashes[self._through[v]] ^= self._codes[v]
        self._trackers, order = trackers, self._hashes.argsort()
        same_as_next = np.flatnonzero(np.diff(self._hashes[order]) == 0)
        numbers: list[int] = np.union1d(order[same_as_next], order[same_as_next + 1]).tolist()
        return numbers

"""Tracking Paths for the row loop."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence

from ...engine import hot
from ...engine.cycles import light_cycles, short_cycles
from ...engine.loop import row_loop
from ...engine.rows import NOISE, Row, least_wanted
from ...engine.run import Run
from .approximation import first_set
from .clusters import Clusters
from .improvement import BestSet, cooling, keep_improving
from .reduction import Kernel, merge_parallel
from .rows import CycleRows, KnownCycles, rank_row, violated
from .tracking_set import PATIENCE, thinned

# After a repair the local search makes about this many moves at most, or one sweep.
_MOVES = 30_000
# On a kernel of at most this many vertices the first MIP comes soon, so annealing waits for it.
_SMALL = 1000
# The searches for light cycles may look at about this many edges together.
_EFFORT = 3_000_000
# However large the graph is, each of them may look at this many.
_LEAST_EFFORT = 300
# A graph with a higher mean degree counts as dense.
_DENSE = 8
# About how long the first rows take for each vertex, in seconds, unless the loops are compiled.
_SECONDS_PER_VERTEX = 1e-4
# The rank row is dense and slows the LP, so it is added only if x misses this share of it.
_RANK_SHORTFALL = 0.15


def prove(kernel: Kernel, outer: Run) -> None:
    """Search for the optimum and its proof."""
    kernel, taken = merge_parallel(kernel)
    run = kernel.run_within(outer, taken)
    row_loop(TrackingProblem(kernel, run), run)


def assist(kernel: Kernel, outer: Run) -> None:
    """Search for light sets only."""
    kernel, taken = merge_parallel(kernel)
    # Annealing spends little time in hot loops, and numba would double the memory of this process.
    with hot.compiled_loops(deadline=-math.inf):
        keep_improving(kernel, kernel.run_within(outer, taken))


class TrackingProblem:
    """The rows and the repair of a kernel."""

    def __init__(self, kernel: Kernel, run: Run) -> None:
        self.kernel, self.run = kernel, run
        self.rank_row = rank_row(kernel)
        self.random = random.Random(run.seed)
        self.known = KnownCycles(kernel)
        self.clusters = Clusters(kernel, self.known)
        self.best_set = BestSet(kernel, run)
        self.integral_repairs = 0
        # The last fractional x, and the known cycles that had no violated row then.
        self.last_x: Sequence[float] = [math.inf] * len(kernel.costs)
        self.satisfied: set[CycleRows] = set()

    def first_rows(self) -> list[Row]:
        """The strong row of a shortest cycle through each edge or, if dense, each vertex."""
        adjacency = self.kernel.adjacency
        hot.expect(_SECONDS_PER_VERTEX * len(adjacency))
        is_dense = sum(map(len, adjacency)) > _DENSE * len(adjacency)
        cycles = short_cycles(adjacency, sparing=is_dense)
        return [rows.strong for rows in self.known.rows_of(cycles)]

    def separate(self, x: Sequence[float]) -> Iterator[Row]:
        """Violated rows of known cycles and of light ones; for a set, of those that it fails."""
        if _is_integral(x):
            unwanted = [v for v in self.kernel.movable if not x[v]]
            self.random.shuffle(unwanted)
            _, cycles = thinned(self.kernel, unwanted, PATIENCE)
            yield from violated(self.known.rows_of(c for c in cycles if len(c) <= PATIENCE), x)
            return
        # From one round of the LP to the next, new violations arise only where x has changed.
        changed = {v for v, value in enumerate(x) if abs(value - self.last_x[v]) > NOISE}
        self.last_x = list(x)
        self.known.rows_of(self._light_cycles(x, changed))
        for rows in self.known:
            if rows in self.satisfied and changed.isdisjoint(rows.vertices):
                continue
            if row := rows.violated(x):
                self.satisfied.discard(rows)
                yield row
            else:
                self.satisfied.add(rows)
        yield from self.clusters.violated(x)
        if self.rank_row.shortfall(x) > _RANK_SHORTFALL * self.rank_row.need:
            yield self.rank_row

    def _light_cycles(self, x: Sequence[float], near: set[int]) -> Iterator[list[int]]:
        """Cycles with less than one tracker's worth of x, where a junction counts a third."""
        adjacency, junction = self.kernel.adjacency, self.kernel.junction
        lengths = [value / 3 if junction[v] else value for v, value in enumerate(x)]
        roots = sorted(near.union(*(adjacency[v] for v in near)))
        effort = max(_LEAST_EFFORT, _EFFORT // len(x))
        cycles = light_cycles(adjacency, lengths, 0.99, effort, roots)
        return (cycle for cycle in cycles if len(cycle) <= PATIENCE)

    def repair(self, x: Sequence[float]) -> tuple[set[int], list[Row]]:
        """Remove trackers from everywhere, first those that x wants least; then search locally."""
        if self.run.best is None:
            self.run.bound(self.rank_row.least_cost(self.kernel.costs))
            return first_set(self.kernel, self.run), []
        trackers, rows = self._thin(x, PATIENCE)
        is_integral = _is_integral(x)
        if is_integral and not rows and not all(x[v] for v in trackers):
            # Only long cycles keep the extra trackers, so those must be judged exactly.
            trackers, rows = self._thin(x, math.inf)
        self.run.offer(trackers)
        if self.run.proved or (is_integral and all(x[v] for v in trackers)):
            return trackers, rows
        if is_integral:
            self.integral_repairs += 1
        if self.integral_repairs or (len(x) > _SMALL and trackers == self.run.best):
            # The more MIPs have been needed, the more a lighter set is worth.
            sweeps = min(2 * self.integral_repairs**2, len(x) // 10, _MOVES // len(x))
            self.best_set.improve_from(trackers, cooling(max(1, sweeps)))
        return trackers, rows

    def _thin(self, x: Sequence[float], patience: float) -> tuple[set[int], list[Row]]:
        """A tracking set, and the rows of the cycles for which it needs trackers that x lacks."""
        order = least_wanted(self.kernel.movable, x, self.kernel.costs, self.random)
        trackers, cycles = thinned(self.kernel, order, patience)
        failing = (c for c in cycles if x[c[0]] < NOISE and len(c) <= patience)
        return trackers, list(violated(self.known.rows_of(failing), x))


def _is_integral(x: Sequence[float]) -> bool:
    return set(x) <= {0, 1}

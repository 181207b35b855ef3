"""Tracking directed routes, as a problem for the row loop."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Iterable, Iterator, Sequence

from ...engine.relaxation import Relaxation
from ...engine.rows import NOISE, Row, connected, least_wanted
from ...engine.run import Run
from .annealing import DirectedAnnealer
from .arcs import RouteArcs, Twins
from .rows import Ring, light_twins
from .twins import Placement

# A ring with more junctions gives only the rows of the twins that are met on it.
_JUNCTIONS = 16
# A repair is slow if it meets more than this many harmless twins for each site.
_SLOW = 3


class DirectedProblem:
    """The rows and the repair. Only twins that are proved harmful give rows."""

    def __init__(self, digraph: RouteArcs, fixed: set[int], run: Run) -> None:
        self.digraph, self.run, self.random = digraph, run, random.Random(run.seed)
        around = {v: {*digraph.after[v], *digraph.before[v]} for v in sorted(digraph.vertices)}
        inner = [v for v in around if v not in (digraph.s, digraph.t)]
        # A route passes either all of a run of vertices with two neighbours, or none of it. So
        # the cheapest vertex stands in for the whole run.
        thin = {v for v in inner if len(around[v]) == 2}
        pieces = [[v, *around[v] & thin] if v in thin else [v] for v in inner]
        self.stand_in: dict[int, int] = {}
        for part in connected(pieces):
            members = [inner[i] for i in part]
            cheapest = min(members, key=lambda v: (run.costs[v], v not in fixed))
            self.stand_in |= dict.fromkeys(members, cheapest)
        self.allowed = {v for v in self.stand_in.values() if run.costs[v] < math.inf}
        self.movable = sorted(self.allowed - fixed)
        self.junctions = self.allowed - thin
        self.forks = [u for u, heads in enumerate(digraph.after) if len(heads) > 1]
        self.rings: dict[frozenset[int], Ring] = {}
        self.annealer = DirectedAnnealer(digraph, self.movable, run)
        self.integral_repairs = 0
        # Once a repair has been slow, others are made only if the proof needs them.
        self.is_slow = False
        # The search sets this when its quick rounds are over.
        self.must_prove = False

    def improve(self, start: Iterable[int], sweeps: int) -> None:
        """Offer what annealing makes of a tracking set."""
        self.annealer.anneal({self.stand_in[v] for v in start if v in self.stand_in}, sweeps)

    def first_bound(self) -> None:
        """Report the bound of an LP with one row for each fork, which needs no ring or repair."""
        free, model = [float(cost == 0) for cost in self.run.costs], Relaxation(self.run)
        nearest = (next(light_twins(self.digraph, fork, free), None) for fork in self.forks)
        model.add(list(dict.fromkeys(self._row(twins) for twins in nearest if twins)))
        model.solve()

    def first_rows(self) -> Iterator[Row]:
        """From each fork, the rows of the shortest twins."""
        return self.separate([float(cost == 0) for cost in self.run.costs])

    def separate(self, x: Sequence[float]) -> Iterator[Row]:
        """Violated rows of twins that are light in x, and of the known rings."""
        for twins in self._light(x):
            ring = self._ring(twins)
            if not ring or twins.fork not in ring.partners.get(twins.join, ()):
                yield self._row(twins)
        if self.junctions:
            lengths = [value / 3 if v in self.junctions else value for v, value in enumerate(x)]
            for twins in self._light(lengths):
                self._ring(twins)
        yield from filter(None, (ring.violated(x) for ring in self.rings.values()))

    def _light(self, lengths: Sequence[float]) -> Iterator[Twins]:
        return (twins for fork in self.forks for twins in light_twins(self.digraph, fork, lengths))

    def _ring(self, twins: Twins) -> Ring | None:
        cycle = twins.one + twins.other[-2:0:-1]
        key = frozenset(cycle)
        if key not in self.rings and 0 < len(key & self.junctions) <= _JUNCTIONS:
            self.rings[key] = Ring(self.digraph, cycle, self.allowed)
        return self.rings.get(key)

    def _row(self, twins: Twins) -> Row:
        return Row.at_least(1, self.allowed.intersection(twins.inner))

    def repair(self, x: Sequence[float]) -> tuple[set[int], list[Row]]:
        """Remove trackers from everywhere, first those that x wants least; then search locally.

        Undecided twins keep a tracker and give no row. Once they are all that stands between the
        loop and its proof, they get whatever time is left.
        """
        run, rows, integral = self.run, list[Row](), set(x) <= {0, 1}
        if self.is_slow and run.best and not (integral and self.must_prove):
            return run.best, rows
        placement = Placement(self.digraph, self.allowed)
        for v in least_wanted(self.movable, x, run.costs, self.random):
            needed, twins = placement.judge(v)
            if needed is False:
                placement.trackers.remove(v)
            elif needed and twins and (row := self._row(twins)).shortfall(x) > NOISE:
                rows.append(row)
        run.offer(placement.trackers)
        self.is_slow = placement.twins_met > _SLOW * len(self.movable)
        if self.must_prove and integral and not run.proved:
            self.integral_repairs += 1
            self.improve(
                placement.trackers, 0 if self.is_slow else min(2 * self.integral_repairs, 10)
            )
            weight = run.cost(v for v in self.movable if x[v])
            if not rows and not run.proved and weight <= run.lower_bound * (1 + NOISE):
                placement = Placement(
                    self.digraph, self.allowed, time.monotonic() + run.seconds_left
                )
                rows += map(self._row, placement.release(v for v in self.movable if not x[v]))
        return placement.trackers, rows

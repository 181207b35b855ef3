"""Local search: add one tracker, remove those that it frees, and keep the change or undo it."""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Collection, Iterable

from ...engine.run import Run
from .arcs import RouteArcs
from .twins import Placement

# The starting temperature, as a share of a tracker's mean cost.
_HEAT = 0.25
# A vertex remembers this many twins that needed it.
_REASONS = 24


class DirectedAnnealer:
    """Each tracker remembers twins that needed it. Only a new tracker on those can free it."""

    def __init__(self, digraph: RouteArcs, movable: Collection[int], run: Run) -> None:
        self.placement, self.movable, self.run = Placement(digraph, ()), set(movable), run
        self.trackers, self.random = self.placement.trackers, random.Random(run.seed)
        # For each vertex: the other inner vertices of the twins that needed it, latest first.
        self.reasons: dict[int, list[frozenset[int]]] = defaultdict(list)
        # For each vertex: those in whose reasons it has stood.
        self.watchers: dict[int, set[int]] = defaultdict(set)

    def anneal(self, start: Iterable[int], sweeps: int) -> None:
        """Thin a tracking set and cool it in so many sweeps, offering what each of them leaves."""
        run, trackers = self.run, self.trackers
        trackers.clear()
        trackers.update(start)
        for left in reversed(range(sweeps + 1)):
            self._thin(sorted(trackers & self.movable, key=lambda v: -run.costs[v]))
            run.offer(trackers)
            if not left or run.proved:
                return
            heat = _HEAT * run.cost(trackers) / len(trackers) * (left - 1) / sweeps
            for u in self.random.sample(sorted(self.movable), len(self.movable)):
                if u not in trackers:
                    self._move(u, -heat * math.log(1 - self.random.random()))

    def _move(self, u: int, allowance: float) -> None:
        """Add u and remove what it frees, unless that adds more weight than the allowance."""
        run, trackers = self.run, self.trackers
        candidates = [
            v for v in sorted(self.watchers[u] & trackers) if u in (self._reason(v) or ())
        ]
        if run.costs[u] - run.cost(candidates) <= allowance:
            self.random.shuffle(candidates)
            trackers.add(u)
            freed = self._thin(candidates)
            if run.costs[u] - run.cost(freed) > allowance or self._reason(u) is None:
                trackers.update(freed)
                trackers.remove(u)

    def _thin(self, vertices: list[int]) -> list[int]:
        """Remove each of these trackers in turn if it is not needed, and give those removed."""
        freed = []
        for v in vertices:
            if self._reason(v) is None:
                self.trackers.remove(v)
                freed.append(v)
        return freed

    def _reason(self, v: int) -> frozenset[int] | None:
        """None if the tracker v can go. Otherwise the vertices that might take its place."""
        reasons = self.reasons[v]
        for i, others in enumerate(reasons):
            if self.trackers.isdisjoint(others):
                reasons.insert(0, reasons.pop(i))
                return others
        needed, twins = self.placement.judge(v)
        if twins is None:
            return None if needed is False else frozenset()
        reasons[:] = frozenset(twins.inner) - {v}, *reasons[:_REASONS]
        for u in reasons[0] & self.movable:
            self.watchers[u].add(v)
        return reasons[0]

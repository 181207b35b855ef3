"""Local search: add one tracker, remove those that it frees, and keep the change or undo it."""

from __future__ import annotations

import math
import random
from collections.abc import Collection

from ...engine.rows import connected
from .reduction import Kernel
from .tracking_set import PATIENCE, Cycle, TrackingSet

# A move looks at this many of the trackers that it might free.
_MOST_CANDIDATES = 12


class TrackingAnnealer:
    """Simulated annealing over tracking sets.

    Each tracker keeps a cycle that shows it is needed, its `reason`. A new tracker can only free
    those whose cycle it lies on, so a move looks at no others: `might_free` lists them by vertex.
    """

    def __init__(self, kernel: Kernel, trackers: Collection[int], rng: random.Random) -> None:
        self.costs, self.random = kernel.costs, rng
        self.placement = TrackingSet(kernel)
        self.reason: dict[int, Cycle] = {}
        self.might_free: list[set[int]] = [set() for _ in self.costs]
        for cycle in self.placement.thin(kernel.removal_order(trackers)):
            self._set_reason(cycle[0], cycle)
        self.placement.patience = PATIENCE
        self.movable = kernel.movable
        self.weight = sum(self.costs[v] for v in self.placement.trackers)

    def sweep(self, temperature: float, part: slice = slice(None)) -> None:
        """Try a move at every vertex. One that adds d stays with chance e^(−d / temperature)."""
        for v in self.movable[part]:
            if not self.placement.is_tracker(v):
                self._move(v, -temperature * math.log(1 - self.random.random()))
            elif v not in self.reason:
                self._set_reason(v, cycle := self.placement.obstacle(v))
                if not cycle:
                    self.placement.untrack(v)
                    self.weight -= self.costs[v]

    def absorb(self, other: TrackingAnnealer) -> None:
        """Copy the other set wherever it is lighter.

        The two differ in many separate places. Two differences belong together when one lies on
        the cycle that makes the other needed.
        """
        mine = self.placement.trackers
        different = mine ^ other.placement.trackers
        together = []
        for v in sorted(different):
            holder = self if v in mine else other
            together.append([v, *different.intersection(holder.reason.get(v, ()))])
        for part in connected(together):
            place = sorted({v for i in part for v in together[i]})
            added, dropped = [v for v in place if v not in mine], [v for v in place if v in mine]
            if self._cost(added) < self._cost(dropped):
                self._exchange(added, dropped)

    def _cost(self, vertices: list[int]) -> float:
        return sum(self.costs[v] for v in vertices)

    def _exchange(self, added: list[int], dropped: list[int]) -> None:
        """Add some trackers and drop what can go of others, unless the set then gets heavier."""
        placement = self.placement
        for v in added:
            placement.track(v)
        kept = {cycle[0] for cycle in placement.thin(dropped)}
        dropped = [v for v in dropped if v not in kept]
        increase = self._cost(added) - self._cost(dropped)
        if increase > 0:
            self._undo(added, dropped)
            return
        self.weight += increase
        # The next sweep looks whether these are still needed.
        for v in set(dropped).union(*(self.might_free[u] for u in added)):
            self._set_reason(v, None)

    def _undo(self, added: list[int], dropped: list[int]) -> None:
        for v in dropped:
            self.placement.track(v)
        for v in added:
            self.placement.untrack(v)

    def _move(self, u: int, allowance: float) -> None:
        """Add u and drop what it frees, unless the weight then rises by more than `allowance`."""
        placement, costs = self.placement, self.costs
        candidates = sorted(self.might_free[u])
        self.random.shuffle(candidates)
        # Dear trackers with short cycles come first.
        candidates.sort(key=lambda v: -costs[v] / len(self.reason[v]))
        del candidates[_MOST_CANDIDATES:]
        increase, unexamined = costs[u], self._cost(candidates)
        if increase - unexamined > allowance:
            return
        placement.track(u)
        examined = []
        for v in candidates:
            examined.append((v, cycle := placement.obstacle(v)))
            unexamined -= costs[v]
            if not cycle:
                placement.untrack(v)
                increase -= costs[v]
            elif increase - unexamined > allowance:
                break
        if increase <= allowance:
            self.weight += increase
            for v, cycle in [*examined, (u, placement.obstacle(u))]:
                self._set_reason(v, cycle)
        else:
            self._undo([u], [v for v, cycle in examined if not cycle])

    def _set_reason(self, v: int, cycle: Cycle | None) -> None:
        for u in self.reason.pop(v, ()):
            self.might_free[u].discard(v)
        if cycle:
            self.reason[v] = cycle
            for u in cycle:
                self.might_free[u].add(v)

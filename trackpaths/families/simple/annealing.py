"""Local search: add one tracker, remove those that it frees, and keep the change or undo it."""

from __future__ import annotations

import math
import random
from collections.abc import Collection

from ...engine.rows import connected
from .reduction import Kernel
from .tracking_set import PATIENCE, Cycle, TrackingSet

# A move looks at this many of the trackers that it might free.
_MOST_WATCHERS = 12


class Annealer:
    """Simulated annealing over tracking sets.

    Each tracker keeps a cycle that shows it is needed. A new tracker can only free those whose
    cycle it lies on, so a move looks at no others.
    """

    def __init__(self, kernel: Kernel, trackers: Collection[int], rng: random.Random) -> None:
        self.costs, self.random = kernel.costs, rng
        self.placement = TrackingSet(kernel)
        self.reason: dict[int, Cycle] = {}
        self.watchers: list[set[int]] = [set() for _ in self.costs]
        for cycle in self.placement.thin(kernel.removal_order(trackers)):
            self._note(cycle[0], cycle)
        self.placement.patience = PATIENCE
        self.movable = kernel.movable
        self.weight = sum(self.costs[v] for v in self.placement.trackers)

    def sweep(self, temperature: float, part: slice = slice(None)) -> None:
        """Try a move at every vertex. One that adds d stays with chance e^(−d / temperature)."""
        for v in self.movable[part]:
            if not self.placement.is_tracker(v):
                self._move(v, -temperature * math.log(1 - self.random.random()))
            elif v not in self.reason:
                self._note(v, cycle := self.placement.obstacle(v))
                if not cycle:
                    self.placement.untrack(v)
                    self.weight -= self.costs[v]

    def absorb(self, other: Annealer) -> None:
        """Copy the other set wherever it is lighter.

        The two differ in many separate places. Two differences belong together when one lies on
        the cycle that makes the other needed.
        """
        mine = self.placement.trackers
        different = mine ^ other.placement.trackers
        links = [
            [v, *different.intersection((self if v in mine else other).reason.get(v, ()))]
            for v in sorted(different)
        ]
        for part in connected(links):
            place = sorted({v for i in part for v in links[i]})
            if sum(self.costs[v] if v in mine else -self.costs[v] for v in place) > 0:
                self._exchange([v for v in place if v not in mine], [v for v in place if v in mine])

    def _exchange(self, added: list[int], dropped: list[int]) -> None:
        placement = self.placement
        for v in added:
            placement.track(v)
        kept = {cycle[0] for cycle in placement.thin(dropped)}
        dropped = [v for v in dropped if v not in kept]
        loss = sum(self.costs[v] for v in added) - sum(self.costs[v] for v in dropped)
        if loss > 0:
            self._undo(added, dropped)
            return
        self.weight += loss
        for v in {*dropped}.union(*(self.watchers[u] for u in added)):
            self._note(v, None)

    def _undo(self, added: list[int], dropped: list[int]) -> None:
        for v in dropped:
            self.placement.track(v)
        for v in added:
            self.placement.untrack(v)

    def _move(self, u: int, allowance: float) -> None:
        placement, costs = self.placement, self.costs
        watchers = sorted(self.watchers[u])
        self.random.shuffle(watchers)
        watchers.sort(key=lambda v: len(self.reason[v]) / (costs[v] or 1e-9))
        del watchers[_MOST_WATCHERS:]
        loss, hope = costs[u], sum(costs[v] for v in watchers)
        if loss - hope > allowance:
            return
        placement.track(u)
        examined = []
        for v in watchers:
            examined.append((v, cycle := placement.obstacle(v)))
            hope -= costs[v]
            if not cycle:
                placement.untrack(v)
                loss -= costs[v]
            elif loss - hope > allowance:
                break
        if loss <= allowance:
            self.weight += loss
            for v, cycle in [*examined, (u, placement.obstacle(u))]:
                self._note(v, cycle)
        else:
            self._undo([u], [v for v, cycle in examined if not cycle])

    def _note(self, v: int, cycle: Cycle | None) -> None:
        for u in self.reason.pop(v, ()):
            self.watchers[u].discard(v)
        if cycle:
            self.reason[v] = cycle
            for u in cycle:
                self.watchers[u].add(v)

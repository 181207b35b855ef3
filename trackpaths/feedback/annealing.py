"""Simulated annealing for a feedback vertex set without faults.

The vertices outside the set stand in a line, each with at most one neighbour before it, so they
form a forest. A move puts a vertex of the set right behind its first neighbour in the line, and
evicts the later neighbours that would then have two before them. Judging it takes O(degree).
"""

from __future__ import annotations

import math
import random
from collections.abc import Collection

from ..engine.rows import PRECISION
from ..engine.run import Run
from .local_ratio import minimal
from .reduction import FeedbackKernel

# The place of a vertex that is in the set, and so not in the line.
_OUT = math.inf
# The moves of one stage, for each vertex of the graph.
_STAGE = 3
# The last temperature. Temperatures are shares of the median cost in the set.
_COLD = 0.09


def anneal(
    kernel: FeedbackKernel,
    start: Collection[int],
    moves: int,
    heat: float,
    rng: random.Random,
    run: Run,
) -> None:
    """Cool down from `heat` in about so many moves, and report each lighter set.

    A line rules out some moves that its forest would allow, so each stage draws a new line.
    """
    chosen, length = sorted(start), _STAGE * len(kernel.costs)
    stages = max(1, moves // length)
    for stage in range(1, stages + 1):
        if run.proved:
            return
        unit = sorted(kernel.costs[v] for v in chosen)[len(chosen) // 2]
        temperature = unit * heat * (_COLD / heat) ** (stage / stages)
        line = _Line(kernel, chosen, rng)
        if lighter := line.make_moves(length, temperature, run.weight * (1 - PRECISION)):
            run.offer(lighter)
        rng.shuffle(line.chosen)
        chosen = sorted(minimal(kernel.adjacency, line.chosen))
        run.offer(chosen)


class _Line:
    """A forest in order. A vertex has a `place`, and as its `parent` the neighbour before it."""

    def __init__(self, kernel: FeedbackKernel, chosen: list[int], rng: random.Random) -> None:
        self.kernel, self.chosen, self.uniform = kernel, chosen, rng.random
        size, seen = len(kernel.costs), set(chosen)
        self.place, self.parent = [_OUT] * size, [-1] * size
        for root in sorted(range(size), key=lambda _: rng.random()):
            if root in seen:
                continue
            seen.add(root)
            self.place[root], tree = 10 * rng.random(), [root]
            for v in tree:
                for u in kernel.single[v]:
                    if u not in seen:
                        seen.add(u)
                        tree.append(u)
                        self.place[u], self.parent[u] = self.place[v] + rng.uniform(0.01, 1), v

    def make_moves(self, moves: int, temperature: float, record: float) -> list[int]:
        """Make random moves. Give the lightest set on the way if it beats the record, or [].

        A move that adds the weight d is made with chance exp(−d / temperature).
        """
        single, double, costs = self.kernel.single, self.kernel.double, self.kernel.costs
        chosen, place, parent, uniform = self.chosen, self.place, self.parent, self.uniform
        weight, best = math.fsum(costs[v] for v in chosen), []
        for _ in range(moves):
            slot = int(uniform() * len(chosen))
            v = chosen[slot]
            # One pass finds v's first neighbour in the line, and prices the later ones that have
            # a parent already. A neighbour turns out to be a later one when an earlier is met.
            first, first_place, change = -1, _OUT, -costs[v]
            for u in single[v]:
                if (at := place[u]) < _OUT:
                    later = u
                    if at < first_place:
                        later, first, first_place = first, u, at
                    if later >= 0 and parent[later] >= 0:
                        change += costs[later]
            for u in double[v]:
                if place[u] < _OUT:
                    change += costs[u]
            if change <= -temperature * math.log(1 - uniform()) and self.insert(slot, first):
                weight += change
                if weight < record:
                    record, best = weight, chosen[:]
        return best

    def insert(self, slot: int, first: int) -> bool:
        """Put `chosen[slot]` behind its first neighbour. False if no float lies in the gap."""
        single, chosen, place, parent = self.kernel.single, self.chosen, self.place, self.parent
        v = chosen[slot]
        later = [u for u in single[v] if place[u] < _OUT and u != first]
        low = place[first] if first >= 0 else -1.0
        high = min([low + 1, *map(place.__getitem__, later)])
        at = low + (high - low) * self.uniform()
        if not low < at < high:
            return False
        evicted = [u for u in self.kernel.double[v] if place[u] < _OUT]
        for u in later:
            if parent[u] >= 0:
                evicted.append(u)
            parent[u] = v
        place[v], parent[v] = at, first
        for u in evicted:
            place[u] = _OUT
            for w in single[u]:
                if parent[w] == u:
                    parent[w] = -1
        chosen[slot] = chosen[-1]
        chosen.pop()
        chosen += evicted
        return True

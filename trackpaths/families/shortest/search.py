"""Tracking Shortest Paths for the row loop.

Two ways with the same ends and no other vertex in common need a tracker between the ends, and
these rows are all there is to ask. docs/routes.md has the proof.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from ...engine.loop import search
from ...engine.rows import NOISE, Row, least_wanted
from ...engine.run import Run
from .dag import Dag

# A search for rows looks at this many arcs for each arc out of its fork.
_EFFORT = 40
# Twins give a row only if x sums to less than this on them.
_LIGHT = 0.99
# The twins that need a tracker are usually near it, so this many vertices are searched first.
_NEARBY = 6


def find_trackers(dag: Dag, required: frozenset[int], method: str, outer: Run) -> None:
    """Run the row loop on the graph with its runs shortened."""
    dag = dag.shortened(lambda v: (outer.costs[v], v not in required))
    run = outer.reduced(dag.origin, [outer.costs[v] for v in dag.origin], ())
    fixed = {v for v, u in enumerate(dag.origin) if u in required}
    search(ShortestProblem(dag, fixed, run), method, run)


class ShortestProblem:
    """The rows and the repair, in the vertices of the acyclic graph."""

    def __init__(self, dag: Dag, fixed: set[int], run: Run) -> None:
        self.dag, self.fixed, self.costs = dag, fixed, run.costs
        self.random = random.Random(run.seed)
        self.forks = [u for u, heads in enumerate(dag.after) if len(heads) > 1]

    def first_rows(self) -> Iterator[Row]:
        """From each fork, the rows of the nearest vertices at which its branches meet again."""
        return self.separate([float(cost == 0) for cost in self.costs])

    def separate(self, x: Sequence[float]) -> Iterator[Row]:
        """Violated rows near each fork."""
        return (row for fork in self.forks for row in self._rows_from(fork, x))

    def _rows_from(self, fork: int, x: Sequence[float]) -> Iterator[Row]:
        """Grow a tree of lightest ways from the fork; ways in different branches are disjoint."""
        after = self.dag.after
        # For each vertex and each branch that reaches it: the lightest way's weight and last step.
        arrivals = {v: {v: (0.0, fork)} for v in after[fork]}
        came: dict[int, int] = {}
        heap, effort, wanted = sorted(arrivals), _EFFORT * len(arrivals), len(arrivals) - 1
        while heap and effort > 0 and wanted > 0:
            v = heappop(heap)
            ranked = sorted((*last, branch) for branch, last in arrivals.pop(v).items())
            weights = [weight for weight, _, _ in ranked]
            if len(ranked) > 1 and weights[0] + weights[1] < _LIGHT:
                yield from _rows_of([_inner(came, u, fork) for _, u, _ in ranked], x)
                wanted -= len(ranked) - 1
            weight, came[v], branch = ranked[0]
            if (weight := weight + x[v]) < _LIGHT:
                effort -= len(after[v])
                for w in after[v]:
                    if w not in arrivals:
                        arrivals[w] = {}
                        heappush(heap, w)
                    arrivals[w][branch] = min((weight, v), arrivals[w].get(branch, (1.0, v)))

    def repair(self, x: Sequence[float]) -> tuple[set[int], list[Row]]:
        """Remove trackers from everywhere, first those that x wants least."""
        costs, movable = self.costs, (v for v in range(1, self.dag.target) if v not in self.fixed)
        order = least_wanted(movable, x, costs, self.random)
        placement, rows = _TrackingSet(self.dag, set(order) | self.fixed), []
        for v in order:
            # The allowed vertices are known to track, and the forbidden ones go first.
            inner: list[int] = []
            if costs[v] < math.inf:
                inner = placement.twins_through(v, _NEARBY) or placement.twins_through(v)
            if not inner:
                placement.untrack(v)
            elif sum(x[u] for u in inner) < 1 - NOISE:
                rows.append(Row.at_least(1, inner))
        return placement.trackers, rows


class _TrackingSet:
    """A tracking set that loses one tracker at a time, and checks only around it."""

    def __init__(self, dag: Dag, trackers: set[int]) -> None:
        self.dag, self.trackers = dag, trackers
        self.heads = list(map(set, dag.after))
        self.untracked_heads: list[list[int]] = [[] for _ in dag.after]

    def untrack(self, v: int) -> None:
        self.trackers.remove(v)
        for u in self.dag.before[v]:
            self.untracked_heads[u].append(v)

    def twins_through(self, v: int, most: float = math.inf) -> list[int]:
        """The inner vertices of two ways with the same ends, whose only tracker is v, or [].

        One way leads from behind v to ahead of it, and the other bypasses v. The search looks at
        `most` vertices on each side.
        """
        behind, ahead = self._reach(self.dag.before, v, most), self._reach(self.dag.after, v, most)
        ends, last = set(ahead), max(ahead)
        came, passable = dict.fromkeys(behind, v), list(behind)
        for u in passable:
            if hit := self.heads[u] & ends:
                *bypass, fork = _inner(came, u, v)
                return [*bypass, *_inner(behind, fork, v)[1:], v, *_inner(ahead, min(hit), v)[1:]]
            for w in self.untracked_heads[u]:
                if w < last and w not in came and len(came) < 4 * most:
                    came[w] = u
                    passable.append(w)
        return []

    def _reach(self, arcs: list[list[int]], start: int, most: float) -> dict[int, int]:
        """The vertices that tracker-free ways from `start` reach, each with the one before it."""
        came: dict[int, int] = {}
        passable = [start]
        for u in passable:
            if len(came) >= most:
                break
            for w in arcs[u]:
                came[w] = u
                if w not in self.trackers:
                    passable.append(w)
        return came


def _inner(came: dict[int, int], v: int, start: int) -> list[int]:
    """The way back from v to `start`, without `start`."""
    way = []
    while v != start:
        way.append(v)
        v = came[v]
    return way


def _rows_of(ways: list[list[int]], x: Sequence[float]) -> Iterator[Row]:
    """Of k disjoint ways with the same ends, given lightest first, k − 1 need a tracker."""
    if not all(ways):
        yield from (Row.at_least(1, way) for way in ways if way)
        return
    yield Row.at_least(1, ways[0] + ways[1])
    if len(ways) > 2:
        yield Row.at_least(len(ways) - 1, (v for way in ways for v in way))

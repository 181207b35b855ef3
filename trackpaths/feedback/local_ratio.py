"""A feedback vertex set within factor 2: the local ratio algorithm of Bafna, Berman and Fujito."""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Sequence

from ..engine.rows import find


def local_ratio(
    adjacency: Sequence[Sequence[int]], costs: Sequence[float]
) -> tuple[set[int], float]:
    """A minimal feedback vertex set of at most twice the least cost, and a bound on that cost.

    Costs are paid down until a vertex is free, and that vertex is taken. On a semidisjoint cycle
    (all degrees 2, but for one at most) its vertices pay alike; without one, every vertex pays in
    proportion to its degree − 1. No cycle may have only infinite costs. Takes O(m log n).
    """
    graph = _Residue(adjacency, costs)
    while True:
        graph.tidy()
        if not graph.vertices:
            return minimal(adjacency, graph.taken), graph.bound
        graph.pay_by_degree()


class _Residue:
    """The multigraph that is left, with what each vertex still costs.

    While all pay by degree, a vertex pays its degree − 1 for each unit of a `clock`. So that not
    every cost has to be updated at each step, `left[v]` is what v cost at the time `settled[v]`,
    and is brought up to date only when its degree changes. `due[v]` is when it reaches 0.
    """

    def __init__(self, adjacency: Sequence[Sequence[int]], costs: Sequence[float]) -> None:
        self.neighbours = [Counter(around) for around in adjacency]
        self.degree = [len(around) for around in adjacency]
        self.vertices = set(range(len(adjacency)))
        self.edges = sum(self.degree) // 2
        self.left, self.settled = list(costs), [0.0] * len(costs)
        self.clock = self.bound = 0.0
        self.taken: list[int] = []
        self.due = [math.inf] * len(costs)
        # Entries are (due, −degree, vertex). One whose time is no longer `due[vertex]` is stale.
        self.heap: list[tuple[float, int, int]] = []
        self.changed = list(range(len(adjacency)))

    def settle(self, v: int) -> float:
        """Bring the cost of v up to date, and give it."""
        paid = (self.clock - self.settled[v]) * (self.degree[v] - 1)
        self.left[v], self.settled[v] = max(0.0, self.left[v] - paid), self.clock
        return self.left[v]

    def remove(self, v: int) -> None:
        self.vertices.remove(v)
        self.edges -= self.degree[v]
        for u, count in self.neighbours[v].items():
            self.settle(u)
            del self.neighbours[u][v]
            self.degree[u] -= count
            self.changed.append(u)

    def take(self, v: int) -> None:
        self.taken.append(v)
        self.remove(v)

    def tidy(self) -> None:
        """Drop leaves, shorten runs of degree 2 and pay for semidisjoint cycles."""
        while self.changed:
            v = self.changed.pop()
            if v not in self.vertices:
                continue
            if self.degree[v] <= 1:
                self.remove(v)
            elif self.degree[v] == 2 and len(self.neighbours[v]) == 1:
                self.pay_for_cycle(v, *self.neighbours[v])
            elif not (self.degree[v] == 2 and self.shorten(v)):
                self.due[v] = self.clock + self.settle(v) / (self.degree[v] - 1)
                heapq.heappush(self.heap, (self.due[v], -self.degree[v], v))

    def shorten(self, v: int) -> bool:
        """Bypass the dearer of v and a neighbour of degree 2. False if v has no such neighbour.

        The two always pay alike, so the dearer would never be taken.
        """
        u = next((u for u in self.neighbours[v] if self.degree[u] == 2), None)
        if u is None:
            return False
        dearer = max(u, v, key=self.settle)
        a, b = self.neighbours[dearer]
        self.remove(dearer)
        self.edges += 1
        for one, other in ((a, b), (b, a)):
            self.neighbours[one][other] += 1
            self.degree[one] += 1
        return True

    def pay_for_cycle(self, v: int, u: int) -> None:
        """The double edge from v to u is what remains of a semidisjoint cycle."""
        cheaper, other = sorted((u, v), key=self.settle)
        self.bound += self.left[cheaper]
        self.left[other] -= self.left[cheaper]
        self.take(cheaper)

    def pay_by_degree(self) -> None:
        """Advance the clock until some vertex is free, and take it."""
        while True:
            due, _, v = heapq.heappop(self.heap)
            if v in self.vertices and due == self.due[v]:
                break
        # Every feedback vertex set has Σ (degree − 1) ≥ m − n + 1.
        self.bound += (due - self.clock) * (self.edges - len(self.vertices) + 1)
        self.clock = due
        self.take(v)


def minimal(adjacency: Sequence[Sequence[int]], taken: Sequence[int]) -> set[int]:
    """Give back, last taken first, each vertex that closes no cycle."""
    leader = list(range(len(adjacency)))
    # The forest is built up from nothing, beginning with the vertices that were never taken.
    chosen = set(range(len(adjacency)))
    never_taken = chosen - set(taken)
    for v in [*never_taken, *reversed(taken)]:
        trees = [find(leader, u) for u in adjacency[v] if u not in chosen]
        if len(set(trees)) == len(trees):
            chosen.remove(v)
            for tree in trees:
                leader[tree] = v
    return chosen

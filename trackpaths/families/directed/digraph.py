"""A digraph with a source and a target, and quick searches for ways to either."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from heapq import heapify, heappop, heappush

import igraph

from ...engine.cycles import back

Arc = tuple[int, int]
Way = list[int]
Adjacency = Sequence[Sequence[int]]


class Digraph:
    """A simple digraph. `after[v]` are the heads of v's arcs, and `before[v]` the tails."""

    def __init__(self, size: int, arcs: Sequence[Arc], s: int, t: int) -> None:
        self.arcs, self.s, self.t = arcs, s, t
        graph = igraph.Graph(size, arcs, directed=True)
        self.after: list[list[int]] = graph.get_adjlist("out")
        self.before: list[list[int]] = graph.get_adjlist("in")
        self._hops_from_s: list[float] = graph.distances(s, mode="out")[0]
        self._hops_to_t: list[float] = graph.distances(t, mode="in")[0]

    def start(self, ends: Iterable[int], closed: Container[int]) -> Way:
        """A way from s to one of the `ends` that has no other vertex in `closed`, or []."""
        return _best_first(ends, self.before, self._hops_from_s, closed)

    def finish(self, ends: Iterable[int], closed: Container[int]) -> Way:
        """A way from one of the `ends` to t that has no other vertex in `closed`, or []."""
        return _best_first(ends, self.after, self._hops_to_t, closed)[::-1]


def _best_first(
    origins: Iterable[int], arcs: Adjacency, hops: Sequence[float], closed: Container[int]
) -> Way:
    """Search from the origins for the vertex at 0 hops, and give the way back from it, or []."""
    came_from = dict.fromkeys(origins, -1)
    heap = [(hops[v], v) for v in came_from]
    heapify(heap)
    while heap:
        hops_left, u = heappop(heap)
        if not hops_left:
            return back(came_from, u)
        for v in arcs[u]:
            if v not in came_from and v not in closed:
                came_from[v] = u
                heappush(heap, (hops[v], v))
    return []

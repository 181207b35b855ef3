"""Reductions that keep the optimum. docs/feedback.md proves them."""

from __future__ import annotations

import math
from collections import Counter, OrderedDict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import igraph

from ..engine.cycles import Adjacency


@dataclass
class FeedbackKernel:
    """A smaller instance, whose solutions plus `taken` solve the graph it came from.

    Vertex v is `origin[v]` there. Without faults an edge may be double, and is then listed twice.
    """

    adjacency: list[list[int]]
    costs: list[float]
    origin: list[int]
    taken: set[int]

    @cached_property
    def single(self) -> list[list[int]]:
        """The neighbours by single edges."""
        return [[u for u, n in Counter(around).items() if n == 1] for around in self.adjacency]

    @cached_property
    def double(self) -> list[list[int]]:
        """The neighbours by double edges."""
        return [[u for u, n in Counter(around).items() if n == 2] for around in self.adjacency]


def reduce(adjacency: Adjacency, costs: Sequence[float], faults: int) -> FeedbackKernel:
    """The kernel of a graph without bridges that has a solution."""
    graph = _Multigraph(adjacency, costs)
    if faults:
        graph.shorten_runs(faults + 1)
    else:
        graph.simplify()
        while graph.drop_bridges():
            graph.simplify()
    new = {v: i for i, v in enumerate(graph.around)}
    return FeedbackKernel(
        adjacency=[[new[u] for u in graph.around[v].elements()] for v in new],
        costs=[costs[v] for v in new],
        origin=list(new),
        taken=graph.taken,
    )


class _Multigraph:
    """The graph while it is reduced. `waiting` are the vertices at which a rule may now apply.

    A third parallel edge would change nothing, so there are never more than two.
    """

    def __init__(self, adjacency: Adjacency, costs: Sequence[float]) -> None:
        self.around = {v: Counter(around) for v, around in enumerate(adjacency) if around}
        self.costs = costs
        self.taken: set[int] = set()
        self.waiting = OrderedDict.fromkeys(self.around)

    def revisit(self, vertices: Iterable[int]) -> None:
        self.waiting.update(dict.fromkeys(vertices))

    def remove(self, v: int) -> list[int]:
        ends = list(self.around.pop(v))
        for u in ends:
            del self.around[u][v]
        self.revisit(ends)
        return ends

    def take(self, v: int) -> None:
        self.taken.add(v)
        self.remove(v)

    def bypass(self, v: int) -> None:
        """Replace a vertex of degree 2 by an edge between its neighbours."""
        a, b = self.remove(v)
        if self.around[a][b] == 1:
            self.revisit(self.around[a].keys() & self.around[b].keys())
        self.around[a][b] = self.around[b][a] = min(2, self.around[a][b] + 1)

    def shorten_runs(self, need: int) -> None:
        """Keep the `need` cheapest vertices of each run of degree 2, and three of a ring."""
        inner = {v for v, around in self.around.items() if len(around) == 2}
        while inner:
            run, keep = [inner.pop()], max(need, 3)
            for v in run:
                for u in self.around[v]:
                    if u in inner:
                        inner.remove(u)
                        run.append(u)
                    elif len(self.around[u]) > 2:
                        keep = need
            for v in sorted(run, key=self.costs.__getitem__)[keep:]:
                self.bypass(v)

    def simplify(self) -> None:
        """Apply the rules for no faults until none applies."""
        while self.waiting:
            # First come, first served: a hub is not scanned anew for each neighbour it loses.
            v, _ = self.waiting.popitem(last=False)
            if v in self.around:
                self.simplify_at(v, self.around[v])

    def simplify_at(self, v: int, around: Counter[int]) -> None:
        costs = self.costs
        if len(around) <= 1 and around.total() <= 1:
            self.remove(v)
        elif costs[v] == 0:
            self.take(v)
        elif len(around) == 2 == around.total() and min(costs[u] for u in around) <= costs[v]:
            self.bypass(v)
        elif (u := self.forced_by(v, around)) is not None:
            self.take(u)

    def forced_by(self, v: int, around: Mapping[int, int]) -> int | None:
        """A double neighbour of v that some optimum holds."""
        for u, count in around.items():
            if count == 2 and self.costs[u] <= self.costs[v]:
                if self.costs[v] == math.inf:
                    return u
                # Without u a solution holds all its double neighbours, and u can replace v.
                if self.can_replace(u, around):
                    return u
        return None

    def can_replace(self, u: int, around: Mapping[int, int]) -> bool:
        """Whether at most one of these edges ends elsewhere than at u or its double neighbours."""
        other_edges = 0
        for w, edges in around.items():
            if w != u and self.around[u][w] < 2:
                other_edges += edges
                if other_edges > 1:
                    return False
        return True

    def drop_bridges(self) -> bool:
        """Delete the edges that lie on no cycle. False if there are none."""
        edges = [(v, u) for v, around in self.around.items() for u in around.elements() if v < u]
        bridges = igraph.Graph(len(self.costs), edges).bridges()
        for u, v in (edges[number] for number in bridges):
            del self.around[u][v], self.around[v][u]
            self.revisit((u, v))
        return bool(bridges)

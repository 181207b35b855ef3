"""The directed routes of one graph, in integers alone, so that a child process can be given it."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import igraph

from .arcs import RouteArcs, arcs_on_routes
from .digraph import Digraph, Way
from .twins import lookalikes
from .undirected import Streets, all_routes


class DirectedQuestion:
    """The routes from s to t in a `graph` that has lost the edges of its zones.

    `opposite` is None if trackers stand on vertices, and otherwise as in `Streets`. Whatever is
    dear to prepare is prepared on first use, and so under the deadline of a search.
    """

    def __init__(
        self, graph: igraph.Graph, s: int, t: int, opposite: Mapping[int, int] | None = None
    ) -> None:
        self.graph, self.s, self.t = graph, s, t
        self.streets = None if opposite is None else Streets(graph, opposite, s, t)
        self.is_two_way = all(graph.is_mutual())

    def digraph(self) -> Digraph:
        """All arcs, whether routes may use them or not."""
        return Digraph(self.graph.vcount(), self.graph.as_directed().get_edgelist(), self.s, self.t)

    @cached_property
    def arcs(self) -> RouteArcs:
        """The arcs that routes may use."""
        size, arcs = self.graph.vcount(), tuple(self.graph.as_directed().get_edgelist())
        return RouteArcs(size, arcs_on_routes(size, arcs, self.s, self.t), self.s, self.t)

    def lookalikes(self, trackers: Collection[int], deadline: float) -> Sequence[Way] | None:
        """Two routes that show the same sequence, or None; a TimeoutError at the deadline."""
        if self.streets and self.streets.tracks(trackers):
            return None
        if self.is_two_way or not self.streets:
            ways = all_routes(self.graph, self.s, self.t).lookalikes(trackers)
            if ways is None or self.is_two_way:
                return ways
        return lookalikes(self.arcs, trackers, deadline)

    def tracks(self, trackers: Collection[int]) -> bool:
        """Whether these sites tell all routes apart, however long it takes to decide."""
        return self.lookalikes(trackers, math.inf) is None

"""The k shortest routes of many pairs, on integers, and the rule that shares trips among them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

Pair = tuple[int, int]
Arcs = list[int]

# A batch holds pairs of so many origins, whose distances it keeps.
_ORIGINS = 32
# The search for a pair begins on this many arcs for each route wanted.
_ARCS_EACH = 25


@dataclass(frozen=True)
class RoadMap:
    """Arcs with lengths. Those that leave a zone leave a copy of it, so that no route passes it."""

    size: int
    arcs: list[Pair]
    lengths: list[float]
    zones: frozenset[int]

    def start(self, vertex: int) -> int:
        """The vertex that the arcs of this one leave."""
        return vertex + self.size if vertex in self.zones else vertex

    def ends(self) -> NDArray[np.int64]:
        """The tail and the head of each arc, with the copies of the zones as tails."""
        return np.array([(self.start(u), v) for u, v in self.arcs], np.int64).reshape(-1, 2)

    def graph(self) -> igraph.Graph:
        """The directed graph of `ends`."""
        return igraph.Graph(2 * self.size, self.ends().tolist(), directed=True)


def batches(pairs: Iterable[Pair], size: int) -> list[list[Pair]]:
    """The pairs in batches that have few origins and few destinations."""
    ranked = sorted(pairs)
    group = {s: i // _ORIGINS for i, s in enumerate(dict.fromkeys(s for s, _ in ranked))}
    ranked.sort(key=lambda pair: (group[pair[0]], pair[1]))
    return [ranked[i : i + size] for i in range(0, len(ranked), size)]


def shortest_routes(roads: RoadMap, k: int, pairs: Sequence[Pair]) -> list[list[Arcs]]:
    """The k shortest simple routes of each pair, or all if there are fewer, by igraph's search.

    No route through an arc is shorter than the shortest walk through it. So the search first gets
    only the arcs with the shortest such walks, and more if its last route is longer than the next.
    """
    graph, ends, lengths = roads.graph(), roads.ends(), np.array(roads.lengths)
    tails, heads = ends[:, 0].copy(), ends[:, 1].copy()

    def distances(vertex: int, mode: str) -> Any:
        return np.array(graph.distances(vertex, weights=roads.lengths, mode=mode)[0])

    @lru_cache(2 * _ORIGINS)
    def from_origin_through_arc(s: int) -> Any:
        return distances(s, "out")[tails] + lengths

    @lru_cache(2)
    def from_arc_to_destination(t: int) -> Any:
        return distances(t, "in")[heads]

    def routes(s: int, t: int) -> list[Arcs]:
        walks = from_origin_through_arc(s) + from_arc_to_destination(t)
        usable = np.flatnonzero((walks < math.inf) & (tails != t) & (heads != s))
        walks = walks[usable]
        arc_count = _ARCS_EACH * k
        found: list[Arcs] = []
        while arc_count < len(usable):
            if len(found) == k:
                longest = lengths[found[-1]].sum()
            else:
                longest = np.partition(walks, arc_count)[arc_count]
            near = usable[walks <= longest * (1 + 1e-9)]
            found = _search(ends, lengths, near, s, t, k)
            if len(found) == k and lengths[found[-1]].sum() <= longest * (1 + 1e-12):
                return found
            arc_count = len(near) if len(found) == k else 2 * len(near)
        return _search(ends, lengths, usable, s, t, k)

    return [routes(roads.start(s), t) for s, t in pairs]


def _search(ends: Any, lengths: Any, arcs: Any, s: int, t: int, k: int) -> list[Arcs]:
    """The k shortest routes on these arcs alone, in a graph of their own where s is 0 and t 1."""
    number = {s: 0, t: 1}
    places = [number.setdefault(v, len(number)) for v in ends[arcs].ravel().tolist()]
    renumbered = list(zip(places[::2], places[1::2], strict=True))
    graph = igraph.GraphBase(len(number), renumbered, True)
    if 1 not in graph.subcomponent(0, "out"):
        return []
    found = graph.get_k_shortest_paths(0, 1, k, weights=lengths[arcs].tolist(), output="epath")
    return [arcs[route].tolist() for route in found]


def logit_shares(lengths: Sequence[float], theta: float) -> list[float]:
    """Shares in proportion to exp(−theta · length / the shortest length that is not 0)."""
    least = min(lengths)
    unit = min((length for length in lengths if length > 0), default=1.0)
    weights = [math.exp(max(-theta * (length - least) / unit, -500)) for length in lengths]
    return [weight / math.fsum(weights) for weight in weights]

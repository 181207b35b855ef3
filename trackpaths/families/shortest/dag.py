"""All shortest routes from a source to a target at once: the paths of one acyclic graph."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from graphlib import TopologicalSorter
from heapq import heappop, heappush

import igraph

# Two ways to a vertex tie if their lengths differ by at most this share.
TIE = 1e-9

Way = list[int]


class Dag:
    """The vertices and arcs of the shortest routes.

    Arcs lead from lower to higher numbers, so 0 is the source and `target` the last vertex.
    Vertex v is `origin[v]` in the network, and `place` leads back from there. `before[v]` are the
    tails of v's arcs, and `after[v]` the heads.
    """

    def __init__(self, origin: list[int], before: list[list[int]]) -> None:
        self.origin, self.before = origin, before
        self.place = {v: i for i, v in enumerate(origin)}
        self.target = len(origin) - 1
        self.after: list[list[int]] = [[] for _ in origin]
        for v, tails in enumerate(before):
            for u in tails:
                self.after[u].append(v)

    def shortened(self, price: Callable[[int], tuple[float, bool]]) -> Dag:
        """The graph with only the cheapest vertex of each run that routes cannot enter or leave."""
        unbranched = [len(self.before[v]) == len(heads) == 1 for v, heads in enumerate(self.after)]
        origin: list[int] = []
        before: list[list[int]] = []
        new: list[int] = []
        for v, tails in enumerate(self.before):
            if unbranched[v] and unbranched[tails[0]]:
                new.append(new[tails[0]])
                origin[new[v]] = min(origin[new[v]], self.origin[v], key=price)
            else:
                new.append(len(origin))
                origin.append(self.origin[v])
                before.append([new[u] for u in tails])
        return Dag(origin, before)

    def lookalikes(self, trackers: Container[int]) -> tuple[Way, Way] | None:
        """Two shortest routes that show the same trackers, or None; all in the network's vertices.

        They exist exactly if two tracker-free ways join two vertices, and such ways can be
        extended backwards to a tracker or to the source.
        """
        # For a vertex not yet passed: the trackers, or the source, from which such ways reach it.
        starts: dict[int, set[int]] = defaultdict(set, {0: {0}})
        for u, heads in enumerate(self.after):
            reaching = starts.pop(u)
            if self.origin[u] in trackers:
                reaching = {u}
            for v in heads:
                if twice := starts[v] & reaching:
                    return self._through(min(twice), v, trackers)
                starts[v] |= reaching
        return None

    def _through(self, u: int, v: int, trackers: Container[int]) -> tuple[Way, Way]:
        """Two routes that differ only in their tracker-free ways from u to v."""
        head, tail = _follow(self.before, u)[:0:-1], _follow(self.after, v)[1:]
        one, other = _ways(self._spread(u, trackers), v)
        return self._named(head + one + tail), self._named(head + other + tail)

    def tracks(self, trackers: Container[int]) -> bool:
        """Whether these vertices of the network tell all shortest routes apart."""
        return self.lookalikes(trackers) is None

    def ways(self, a: int, b: int, trackers: Container[int]) -> list[Way]:
        """Up to two tracker-free parts of shortest routes from a to b, as network vertices."""
        if a not in self.place or b not in self.place:
            return []
        came = self._spread(self.place[a], trackers)
        if self.place[b] not in came:
            return []
        return [self._named(way) for way in _ways(came, self.place[b])]

    def _spread(self, start: int, trackers: Container[int]) -> dict[int, list[int]]:
        """Each vertex that tracker-free ways from `start` reach, and where they come from."""
        came: dict[int, list[int]] = {start: []}
        passable = [start]
        for u in passable:
            for v in self.after[u]:
                if v in came:
                    came[v].append(u)
                else:
                    came[v] = [u]
                    if self.origin[v] not in trackers:
                        passable.append(v)
        return came

    def _named(self, way: Way) -> Way:
        return [self.origin[v] for v in way]


def _ways(came: dict[int, list[int]], end: int) -> Iterator[Way]:
    """A way to `end`, and a second one if there is any."""
    back = _follow(came, end)
    yield back[::-1]
    for i, v in enumerate(back):
        if len(came[v]) > 1:
            yield (back[: i + 1] + _follow(came, came[v][1]))[::-1]
            return


def _follow(arcs: list[list[int]] | dict[int, list[int]], v: int) -> Way:
    """The way from v that always takes the first arc, until there is none."""
    way = [v]
    while arcs[way[-1]]:
        way.append(arcs[way[-1]][0])
    return way


def shortest_routes(arcs: list[dict[int, float]], s: int, t: int) -> Dag | None:
    """The shortest routes from s to t, or None, given the length of the arc to each successor.

    Arcs of length 0 that close a cycle on them raise graphlib's CycleError.
    """
    before = _tight_arcs(arcs, s)
    if t not in before:
        return None
    before = _towards(before, t)
    place = {v: i for i, v in enumerate(before)}
    if any(place[u] > place[v] for v, tails in before.items() for u in tails):
        before = _without_returns(before, s, t)
        place = {v: i for i, v in enumerate(TopologicalSorter(before).static_order())}
    return Dag(list(place), [[place[u] for u in before[v]] for v in place])


def _towards(before: dict[int, list[int]], t: int) -> dict[int, list[int]]:
    """The part that reaches t, in the same order."""
    used, reached = [t], {t}
    for v in used:
        used += (u for u in before[v] if u not in reached)
        reached.update(before[v])
    return {v: tails for v, tails in before.items() if v in reached}


def _without_returns(before: dict[int, list[int]], s: int, t: int) -> dict[int, list[int]]:
    """Drop each arc u → v that no route takes, as some vertex lies both before u and after v."""
    while True:
        arcs = [(u, v) for v, tails in before.items() for u in tails]
        graph = igraph.Graph(max(before) + 1, arcs, directed=True)
        component = graph.connected_components().membership
        first, last = graph.dominator(s, "out"), graph.dominator(t, "in")
        returns = {
            (u, v)
            for u, v in arcs
            if component[u] == component[v]
            and _unavoidable(first, u, component) & _unavoidable(last, v, component)
        }
        if not returns:
            return before
        graph.delete_edges(returns)
        kept = set(graph.subcomponent(s, "out")) & set(graph.subcomponent(t, "in"))
        before = {v: [u for u in graph.predecessors(v) if u in kept] for v in before if v in kept}


def _unavoidable(dominator: list[int], v: int, component: list[int]) -> set[int]:
    """The vertex and its dominators within its strong component."""
    found = {v}
    while dominator[v] >= 0 and component[dominator[v]] == component[v]:
        found.add(v := dominator[v])
    return found


def _tight_arcs(arcs: list[dict[int, float]], s: int) -> dict[int, list[int]]:
    """Dijkstra's search: the vertices in the order it settles them, each with its predecessors."""
    before: dict[int, list[int]] = {}
    distance = {s: 0.0}
    heap = [(0.0, s)]
    while heap:
        here, u = heappop(heap)
        if u not in before:
            before[u] = []
            for v, length in arcs[u].items():
                if here + length < distance.get(v, math.inf):
                    distance[v] = here + length
                    heappush(heap, (here + length, v))
    # An arc must lead to a vertex that was settled later, or else an edge shorter than the
    # tolerance would make a cycle. Only an arc of length 0 may lead to an earlier one.
    passed = set()
    for u in before:
        passed.add(u)
        for v, length in arcs[u].items():
            tight = distance[u] + length - distance[v] <= TIE * distance[v]
            if tight and (v not in passed or not length):
                before[v].append(u)
    return before

"""The legs of a route: disjoint tracker-free ways, one from each sighting to the next.

Each leg keeps a region of the vertices that it may still use. A vertex that one leg cannot avoid
leaves the regions of the others. What that leaves open is settled by search, which is exponential
at worst, as disjoint paths are NP-hard.
"""

from __future__ import annotations

import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from heapq import heappop, heappush
from itertools import pairwise
from typing import Protocol

from ...forests.rooted import Forest
from ..between import Broken

Adjacency = Sequence[Sequence[int]]
Way = list[int]
Regions = list[frozenset[int]]

# Legs that collide are rerouted for this many rounds before the search branches.
_ROUNDS = 300


class LegMap(Protocol):
    """Where legs may go: along the `arcs`, each within its region."""

    arcs: Adjacency

    def region(self, a: int, b: int) -> frozenset[int]:
        """The vertices that a way from a to b may pass."""


class Terrain:
    """A graph without its `closed` vertices, prepared for many sequences of sightings.

    If `arcs` are given, its edges may be taken only in those directions.
    """

    def __init__(
        self, adjacency: Adjacency, closed: set[int], arcs: Adjacency | None = None
    ) -> None:
        self.adjacency, self.arcs = adjacency, arcs or adjacency
        self.forest = forest = Forest(adjacency, closed)
        root, parent = forest.root, forest.parent
        # The roots of the open parts that are no trees.
        cyclic = {
            root[v]
            for v in forest.order
            for u in adjacency[v]
            if root[u] >= 0 and parent[u] != v and parent[v] != u
        }
        self.cyclic_parts: dict[int, list[int]] = defaultdict(list)
        for v in forest.order:
            if root[v] in cyclic:
                self.cyclic_parts[root[v]].append(v)

    def region(self, a: int, b: int) -> frozenset[int]:
        """Open vertices that include all ways from a to b. For a tracking set they are few."""
        root = self.forest.root
        shared = {root[v] for v in self.adjacency[a]} & {root[v] for v in self.adjacency[b]}
        shared.discard(-1)
        region = {v for part in shared for v in self.cyclic_parts.get(part, ())}
        first: dict[int, int] = {}
        for v in (*self.adjacency[a], *self.adjacency[b]):
            if root[v] in shared and v not in region:
                region.update(self.forest.path(first.setdefault(root[v], v), v))
        return frozenset(region)

    def join(self, stops: list[int], deadline: float) -> list[list[Way]]:
        """One or two choices of ways through the stops, or `Broken`."""
        legs = Legs(self, stops, deadline)
        if solutions := list(legs.solutions()):
            return solutions
        raise Broken(*legs.first_break())


class Legs:
    """The search for ways through the `stops`.

    It raises TimeoutError at the `deadline`, or after dealing with `effort` collisions.
    """

    def __init__(
        self, leg_map: LegMap, stops: Sequence[int], deadline: float, effort: float = math.inf
    ) -> None:
        self.adjacency, self.deadline, self.effort = leg_map.arcs, deadline, effort
        self.ends = list(pairwise(stops))
        self.regions = [leg_map.region(a, b) for a, b in self.ends]
        # For each vertex, the legs in whose first regions it lies.
        self.users: dict[int, list[int]] = defaultdict(list)
        for leg, region in enumerate(self.regions):
            for v in region:
                self.users[v].append(leg)

    def solutions(self) -> Iterator[list[Way]]:
        """No, one or two choices of disjoint ways; one only if it is the only one."""
        regions = list(self.regions)
        ways = self._narrow(regions)
        if ways is None or (ways := self._complete(regions, ways)) is None:
            return
        yield ways
        if other := self._another(regions, ways):
            yield other

    def first_break(self) -> tuple[int, bool]:
        """With no solution: a leg that cannot follow those before it, and whether it has a way."""
        for leg, region in enumerate(self.regions):
            if not self._way(leg, region):
                return leg, False
        needs_search = self._narrow(list(self.regions)) is not None
        # Bisect the number of legs that can be joined.
        possible, impossible = 1, len(self.ends)
        while impossible - possible > 1:
            regions = self.regions[: (possible + impossible) // 2]
            ways = self._narrow(regions)
            if ways and (not needs_search or self._complete(regions, ways)):
                possible = len(regions)
            else:
                impossible = len(regions)
        return impossible - 1, True

    def _way(self, leg: int, region: Set[int], toll: Callable[[int], float] = lambda v: 1) -> Way:
        """The cheapest way of a leg through a region, or an empty one."""
        a, b = self.ends[leg]
        came, heap = {a: a}, [(0.0, a)]
        while heap:
            cost, u = heappop(heap)
            for v in self.adjacency[u]:
                if v == b:
                    way = [b, u]
                    while way[-1] != a:
                        way.append(came[way[-1]])
                    return way[::-1]
                if v in region and v not in came:
                    came[v] = u
                    heappush(heap, (cost + toll(v), v))
        return []

    def _detours(self, way: Way, region: Set[int]) -> Iterator[tuple[int, int, Way]]:
        """Paths between places i < j of the way, enough to skip every vertex that can be."""
        place = {v: i for i, v in enumerate(way)}
        came: dict[int, int] = {}
        for i, start in enumerate(way[:-1]):
            reached, furthest = [start], i
            for u in reached:
                for v in self.adjacency[u]:
                    if v not in place:
                        if v in region and v not in came:
                            came[v] = u
                            reached.append(v)
                    elif place[v] > furthest and (u != start or place[v] > i + 1):
                        furthest, detour = place[v], [u]
            if furthest > i:
                while detour[-1] != start:
                    detour.append(came[detour[-1]])
                yield i, furthest, detour[::-1]

    def _unavoidable(self, way: Way, region: Set[int]) -> set[int]:
        """The inner vertices of a way that no detour skips."""
        held, reach = set(), 1
        for i, j, _ in self._detours(way, region):
            held.update(way[reach : i + 1])
            reach = max(reach, j)
        return held.union(way[reach:-1])

    def _narrow(
        self, regions: Regions, known: Sequence[Way] = (), changed: Iterable[int] = ()
    ) -> list[Way] | None:
        """Shrink the regions in place. A way for each leg, or None if one is left without.

        If ways are `known`, only the legs whose regions have `changed` are looked at first.
        """
        ways = list(known) or [[] for _ in regions]
        waiting = set(changed if known else range(len(regions)))
        while waiting:
            leg = waiting.pop()
            if not ways[leg] or not regions[leg].issuperset(ways[leg][1:-1]):
                ways[leg] = self._way(leg, regions[leg])
            if not ways[leg]:
                return None
            if any(len(self.users[v]) > 1 for v in ways[leg][1:-1]):
                waiting |= self._reserve(regions, leg, self._unavoidable(ways[leg], regions[leg]))
        return ways

    def _reserve(self, regions: Regions, leg: int, vertices: set[int]) -> set[int]:
        """Take vertices from all other legs, and name those that lose any."""
        others = {other for v in vertices for other in self.users[v] if other < len(regions)}
        losers = {other for other in others - {leg} if not vertices.isdisjoint(regions[other])}
        for other in losers:
            regions[other] -= vertices
        return losers

    def _complete(self, regions: Regions, ways: list[Way]) -> list[Way] | None:
        """Disjoint ways in narrowed regions. At a collision one leg yields, or all others do."""
        stack = [(regions, self._negotiate(regions, ways))]
        while stack:
            regions, ways = stack.pop()
            load = _load(ways)
            visits = ((leg, v) for leg, way in enumerate(ways) for v in way[1:-1])
            clash = next(((leg, v) for leg, v in visits if load[v] > 1), None)
            if clash is None:
                return ways
            self._spend_effort()
            leg, v = clash
            keeps, yields = list(regions), list(regions)
            yields[leg] -= {v}
            losers = self._reserve(keeps, leg, {v})
            for branch, changed in [(yields, {leg}), (keeps, losers)]:
                if narrowed := self._narrow(branch, ways, changed):
                    stack.append((branch, narrowed))
        return None

    def _negotiate(self, regions: Regions, ways: list[Way]) -> list[Way]:
        """Reroute colliding legs under tolls that rise wherever they keep colliding."""
        ways, load = list(ways), _load(ways)
        history: Counter[int] = Counter()
        for _ in range(int(min(_ROUNDS, self.effort / 2))):
            crowded = {v for v, count in load.items() if count > 1}
            if not crowded:
                break
            self._spend_effort()
            history.update(crowded)
            for leg, way in enumerate(ways):
                if not crowded.isdisjoint(way):
                    load.subtract(way[1:-1])
                    ways[leg] = self._way(
                        leg, regions[leg], lambda v: (1 + history[v]) * (1 + 3 * load[v])
                    )
                    load.update(ways[leg][1:-1])
        return ways

    def _another(self, regions: Regions, ways: list[Way]) -> list[Way] | None:
        """Other disjoint ways: one leg makes a detour alone, or some leg gives up a vertex."""
        taken = _load(ways).keys()
        flexible = [leg for leg, way in enumerate(ways) if any(self._detours(way, regions[leg]))]
        for leg in flexible:
            way = ways[leg]
            for i, j, detour in self._detours(way, regions[leg] - taken):
                return [*ways[:leg], way[:i] + detour + way[j:], *ways[leg + 1 :]]
        for leg in flexible:
            for v in ways[leg][1:-1]:
                self._spend_effort()
                branch = list(regions)
                branch[leg] -= {v}
                narrowed = self._narrow(branch, ways, [leg])
                if narrowed and (other := self._complete(branch, narrowed)):
                    return other
                self._narrow(regions, ways, self._reserve(regions, leg, {v}))
        return None

    def _spend_effort(self) -> None:
        """Count one collision, and stop if the effort or the time is used up."""
        self.effort -= 1
        if self.effort < 0 or time.monotonic() > self.deadline:
            raise TimeoutError


def _load(ways: list[Way]) -> Counter[int]:
    """How many of the ways pass each open vertex."""
    return Counter(v for way in ways for v in way[1:-1])

"""The rows of harmful twins, and of the rings that they form. docs/directed.md proves them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from heapq import heappop, heappush

from ...engine.cycles import back
from ...engine.rows import Row
from .arcs import RouteArcs, Twins

# From one fork, a search settles this many vertices and gives this many twins at most.
_REACH = 300
_PER_FORK = 4
# Each step adds this length, since among equally light twins the short ones give stronger rows.
_HOP = 1e-4
# A row counts as violated if x misses it by this share of its right side.
_CLEARLY = 0.01


def light_twins(digraph: RouteArcs, fork: int, lengths: Sequence[float]) -> Iterator[Twins]:
    """Harmful twins from a fork whose inner vertices' lengths sum to less than 1.

    Dijkstra's search, in which an arc from one branch into another closes twins.
    """
    came, distance, branch = {fork: -1}, {fork: 0.0}, dict[int, int]()
    heap = [(0.0, v, fork) for v in digraph.after[fork]]
    wanted = _PER_FORK
    while heap and wanted and len(came) < _REACH:
        length, v, u = heappop(heap)
        if v not in came:
            came[v], branch[v], distance[v] = u, branch.get(u, v), length + lengths[v] + _HOP
            if distance[v] < 1 - _CLEARLY:
                for w in digraph.after[v]:
                    heappush(heap, (distance[v], w, v))
        elif (
            v != fork
            and branch[v] != branch.get(u, v)
            and length + distance[came[v]] < 1 - _CLEARLY
        ):
            twins = Twins(tuple(back(came, v)[::-1]), (*back(came, u)[::-1], v))
            if digraph.harmful(twins):
                wanted -= 1
                yield twins


class Ring:
    """A cycle of the underlying graph, and the rows that all its twins give together.

    The ends of harmful twins that make up the ring are *partners*: neither tells them apart.
    """

    def __init__(self, digraph: RouteArcs, cycle: Sequence[int], allowed: Container[int]) -> None:
        self.sites = [v for v in cycle if v in allowed]
        self.partners: dict[int, set[int]] = defaultdict(set)
        members = set(cycle)
        forks = [v for v in cycle if v == digraph.s or not members.issuperset(digraph.before[v])]
        joins = [v for v in cycle if v == digraph.t or not members.issuperset(digraph.after[v])]
        for fork in forks:
            i = cycle.index(fork)
            turned = (*cycle[i:], *cycle[:i], fork)
            sides = [_along_arcs(digraph, side) for side in (turned, turned[::-1])]
            for join in joins:
                ways = [side[: side.index(join) + 1] for side in sides if join in side]
                known = join == fork or join in self.partners.get(fork, ())
                if len(ways) == 2 and not known and digraph.harmful(Twins(*ways)):
                    self.partners[fork].add(join)
                    self.partners[join].add(fork)
        # The strong row: 2 for a partner of all others, 3 for any other partner, and otherwise 6.
        others = len(self.partners) - 1
        worth = {v: 2 if len(near) == others else 3 for v, near in self.partners.items()}
        self.strong = Row.of({v: worth.get(v, 6) for v in self.sites}, 6 if worth else 0)

    def violated(self, x: Sequence[float]) -> Row | None:
        """A clearly violated row: the strong one, or one that spares the vertices x favours."""
        if self.strong.shortfall(x) > 6 * _CLEARLY:
            return self.strong
        total = sum(x[v] for v in self.sites)
        for a, near in self.partners.items():
            if 2 * (total - x[a]) - sum(x[v] for v in near) < 2 * (1 - _CLEARLY):
                return Row.of({v: 1 if v in near else 2 for v in self.sites if v != a}, 2)
        for a, near in self.partners.items():
            for b in near:
                if total - x[a] - x[b] < 1 - _CLEARLY:
                    return Row.at_least(1, set(self.sites) - {a, b})
        return None


def _along_arcs(digraph: RouteArcs, way: tuple[int, ...]) -> tuple[int, ...]:
    """As much of a way as follows the arcs."""
    end = next((i for i in range(1, len(way)) if way[i] not in digraph.after[way[i - 1]]), None)
    return way[:end]

"""The arcs that routes may use, and whether twins among them extend to two routes."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import igraph
import numpy as np
from numpy.typing import NDArray

from ..simple.legs import Legs
from .digraph import Adjacency, Arc, Digraph, Way
from .planarity import is_planar

# The verdicts on this many twins are kept.
_REMEMBERED = 200_000
# The search for arcs on no route looks at about this many vertices.
_PROBING = 120_000
# On more vertices than this, that would settle too few arcs to be worth its time.
_TOO_LARGE_TO_PROBE = 10_000


class Twins(NamedTuple):
    """Two ways from a fork to a join that share nothing else."""

    one: tuple[int, ...]
    other: tuple[int, ...]

    @property
    def fork(self) -> int:
        """The vertex where the ways part."""
        return self.one[0]

    @property
    def join(self) -> int:
        """The vertex where the ways meet again."""
        return self.one[-1]

    @property
    def inner(self) -> tuple[int, ...]:
        """The vertices that would tell the ways apart."""
        return self.one[1:-1] + self.other[1:-1]


class RouteArcs(Digraph):
    """A digraph without the arcs that dominators show to lie on no route from s to t."""

    def __init__(self, size: int, arcs: Iterable[Arc], s: int, t: int) -> None:
        super().__init__(size, _without_useless(size, sorted(arcs), s, t), s, t)
        self.vertices = frozenset(v for arc in self.arcs for v in arc)
        # For twins that were judged: the verdict, and the effort that was spent on it.
        self._judged: dict[tuple[int, ...], tuple[bool | None, float]] = {}

    def harmful(self, twins: Twins, effort: float = 8, deadline: float = math.inf) -> bool | None:
        """Whether the twins extend to two routes, or None if `effort` collisions leave it open."""
        key = (twins.fork, twins.join, *sorted(twins.inner))
        answer, spent = self._judged.get(key, (None, 0))
        if answer is None and spent < effort:
            try:
                answer = self.routes(twins, effort, deadline) is not None
            except TimeoutError:
                if time.monotonic() > deadline:
                    raise
            if len(self._judged) > _REMEMBERED:
                self._judged.clear()
            self._judged[key] = answer, effort
        return answer

    def routes(
        self, twins: Twins, effort: float = math.inf, deadline: float = math.inf
    ) -> list[Way] | None:
        """The twins with a common start and finish, or None. This is NP-hard: see `Legs`."""
        closed = {*twins.one, *twins.other}
        start_around = partial(self.start, [twins.fork])
        finish_around = partial(self.finish, [twins.join])
        if not (start := start_around(closed)) or not (finish := finish_around(closed)):
            return None
        if shared := set(start).intersection(finish):
            if other := finish_around(closed.union(start)):
                finish = other
            elif other := start_around(closed.union(finish)):
                start = other
            elif any(
                not start_around(closed | {v}) and not finish_around(closed | {v}) for v in shared
            ):
                return None  # One vertex lies on every start and on every finish.
            elif legs := _ThreeLegs(self, twins).search(effort, deadline):
                start, _, finish = legs
            else:
                return None
        return [[*start[:-1], *way, *finish[1:]] for way in twins]


class _ThreeLegs:
    """Where the legs of a route may go: to the fork of some twins, along one of them, and on."""

    def __init__(self, digraph: Digraph, twins: Twins) -> None:
        self.stops = digraph.s, twins.fork, twins.join, digraph.t
        self.arcs: Adjacency = digraph.after
        closed = {*twins.inner, *self.stops}
        # The vertices that a leg may pass, by the stop at which it begins.
        self.regions = {twins.fork: frozenset(twins.one[1:-1])}
        for a, b in (digraph.s, twins.fork), (twins.join, digraph.t):
            self.regions[a] = _reach(a, digraph.after, closed) & _reach(b, digraph.before, closed)

    def region(self, a: int, b: int) -> frozenset[int]:
        return self.regions[a]

    def search(self, effort: float, deadline: float) -> list[Way] | None:
        """Three disjoint legs, or None if there are none."""
        # Join the stops by a cycle, and each to a new hub. A disjoint first and last leg would
        # complete a subdivided K₅, which no planar graph holds.
        s, fork, join, t = self.stops
        kept, hub = self.regions[s].union(self.regions[join], self.stops), len(self.arcs)
        edges = [(u, v) for u in kept - {fork} for v in self.arcs[u] if v in kept and v != join]
        edges += [*pairwise((s, join, fork, t, s)), *((hub, v) for v in self.stops)]
        if is_planar(igraph.Graph(edges=edges).simplify(), hub):
            return None
        return next(Legs(self, self.stops, deadline, effort).solutions(), None)


def _reach(v: int, arcs: Adjacency, closed: set[int]) -> frozenset[int]:
    """The vertices that ways from v reach without entering `closed`."""
    reached, seen = [v], set(closed)
    for u in reached:
        for w in arcs[u]:
            if w not in seen:
                seen.add(w)
                reached.append(w)
    return frozenset(reached[1:])


@lru_cache(maxsize=1)
def arcs_on_routes(size: int, arcs: tuple[Arc, ...], s: int, t: int) -> frozenset[Arc]:
    """All arcs but those that limited work shows to lie on no route.

    An arc lies on a route exactly if it extends to one when it is taken as both of two twins.
    """
    if size > _TOO_LARGE_TO_PROBE:
        return frozenset(arcs)
    digraph, work_left = RouteArcs(size, arcs, s, t), _PROBING
    kept, on_a_route = set(digraph.arcs), set[Arc]()
    for u, v in digraph.arcs:
        if work_left <= 0:
            break
        # The sole arc out of a vertex lies on a route exactly if the sole arc into it does.
        continues_an_arc = len(digraph.before[u]) == len(digraph.after[u]) == 1
        if (u, v) in on_a_route or continues_an_arc:
            continue
        routes = None
        with suppress(TimeoutError):
            if not (routes := digraph.routes(Twins((u, v), (u, v)), effort=0)):
                kept.remove((u, v))
        if routes:
            on_a_route.update(pairwise(routes[0]))
        work_left -= len(routes[0] if routes else digraph.vertices)
    return frozenset(kept)


def _without_useless(size: int, arcs: list[Arc], s: int, t: int) -> list[Arc]:
    """Keep u → v only if some way s → u avoids v and some way v → t avoids u, until all do."""
    graph = igraph.Graph(size, arcs, directed=True)
    tails, heads = np.array(arcs).T
    while True:
        start, finish = _Dominators(graph, s, "out"), _Dominators(graph, t, "in")
        useful = start.can_avoid(tails, heads) & finish.can_avoid(heads, tails)
        if useful.all():
            return list(graph.get_edgelist())
        graph.delete_edges(np.flatnonzero(~useful).tolist())
        tails, heads = tails[useful], heads[useful]


class _Dominators:
    """Which vertices lie on every way between a root and another vertex.

    The dominator tree is numbered depth first. So u dominates exactly the vertices whose numbers
    lie between `first[u]` and `last[u]`. A vertex that no way reaches has the number −1.
    """

    def __init__(self, graph: igraph.Graph, root: int, mode: str) -> None:
        # igraph gives −1 for the root, and NaN for a vertex that it does not reach.
        parent = graph.dominator(root, mode)
        tree = igraph.Graph(len(parent), [(u, v) for v, u in enumerate(parent) if u >= 0], True)
        order = tree.bfs(root)[0]
        subtree_size = [1] * len(parent)
        for v in order[:0:-1]:
            subtree_size[parent[v]] += subtree_size[v]
        first, next_free = [-1] * len(parent), [0] * len(parent)
        first[root], next_free[root] = 0, 1
        for v in order[1:]:
            first[v] = next_free[parent[v]]
            next_free[parent[v]] += subtree_size[v]
            next_free[v] = first[v] + 1
        self.first = np.array(first)
        self.last = self.first + subtree_size - 1

    def can_avoid(self, ends: NDArray[np.int64], others: NDArray[np.int64]) -> NDArray[np.bool_]:
        """For each end: whether a way between it and the root exists that avoids the other."""
        number = self.first[ends]
        dominated = (self.first[others] <= number) & (number <= self.last[others])
        return np.asarray((number >= 0) & ~dominated)

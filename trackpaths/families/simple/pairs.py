"""Observation 4.1: which two vertices of a cycle are a local s-t pair.

A vertex of a cycle either has no way out to a terminal (a *loop*), or all its ways out pass one
last vertex, its *gate*, which may be itself. Two vertices are a local pair exactly when they have
different gates. docs/algorithms.md has the proof.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import igraph

from ...engine.hot import Hot, flattened
from . import ways
from .ears import ear_ranks
from .ways import LOOP as LOOP

# The gates of a cycle's sorted vertices, renumbered from 0 in the order of their first appearance.
# A loop has LOOP.
GatePattern = tuple[int, ...]

# One call of a hot loop finds the gates of this many cycles, since each call has a fixed cost.
_BATCH = 64
# The answers for single pairs are forgotten beyond this many, to save memory.
_MOST_REMEMBERED = 50_000


class _Searches:
    """The hot loops of ways.py, for one ranking of the vertices."""

    def __init__(self, adjacency: Sequence[Sequence[int]], rank: list[int]) -> None:
        tables = ways.new_tables(adjacency, rank)
        self.gates_of_cycles = Hot(ways.gates_of_cycles, tables, ways.HELPERS)
        self.have_different_gates = Hot(ways.have_different_gates, tables, ways.HELPERS)
        self.dead_ends = Hot(ways.dead_ends, tables, ways.HELPERS)


class Exits:
    """The ways from cycles to the terminals, in blocks that have two terminals each.

    Vertices are ranked by an ear decomposition that grows from the terminals. The ears before the
    first that touches a cycle link any two of their vertices to the terminals, so a search may stop
    on reaching them. That keeps it near the cycle, however large the graph is. Nothing comes before
    the *spine*, the ear that joins the terminals, so the cycles that touch it get a second ranking.

    A search that has seen `effort` vertices assumes that it gets through. That can only make a
    set seem to fail, so it suits a search for solutions and never a search for rows.
    """

    def __init__(self, adjacency: Sequence[Sequence[int]], terminals: Collection[int]) -> None:
        self.adjacency = adjacency
        self._terminals = terminals
        rank, self._spine = ear_ranks(adjacency, terminals, ())
        self._off_spine = _Searches(adjacency, rank)
        self._patterns: dict[tuple[int, ...], GatePattern] = {}
        self._pairs: dict[tuple[float, ...], bool] = {}

    @cached_property
    def _on_spine(self) -> _Searches:
        rank, _ = ear_ranks(self.adjacency, self._terminals, self._spine)
        return _Searches(self.adjacency, rank)

    def _searches_for(self, cycle: Sequence[int]) -> _Searches:
        return self._off_spine if self._spine.isdisjoint(cycle) else self._on_spine

    def gates(self, cycle: Sequence[int]) -> list[int]:
        """The gate of each vertex of the cycle; LOOP if it has none."""
        return self._searches_for(cycle).gates_of_cycles(*flattened([cycle]))

    def gate_patterns(
        self, cycles: Iterable[tuple[int, ...]]
    ) -> Iterator[tuple[tuple[int, ...], GatePattern]]:
        """Each cycle, given as its sorted vertices, with its gates. They are remembered."""
        by_searches = defaultdict(list)
        for cycle in cycles:
            by_searches[self._searches_for(cycle)].append(cycle)
        for searches, group in by_searches.items():
            for i in range(0, len(group), _BATCH):
                batch = group[i : i + _BATCH]
                starts, vertices = flattened(batch)
                gates = searches.gates_of_cycles(starts, vertices)
                for cycle, start in zip(batch, starts, strict=False):
                    self._patterns[cycle] = pattern = _pattern(gates[start : start + len(cycle)])
                    yield cycle, pattern

    def is_local_pair(self, cycle: list[int], a: int, b: int, effort: float = math.inf) -> bool:
        """Whether (a, b) or (b, a) is a local s-t pair of the cycle."""
        if effort == math.inf:
            return self._searches_for(cycle).have_different_gates(cycle, a, b, math.inf)
        # A search for solutions asks about the same short cycles again and again.
        vertices = tuple(sorted(cycle))
        if gates := self._patterns.get(vertices):
            one, other = gates[vertices.index(a)], gates[vertices.index(b)]
            return LOOP not in (one, other) and one != other
        question = (effort, min(a, b), max(a, b), *vertices)
        if question not in self._pairs:
            if len(self._pairs) > _MOST_REMEMBERED:
                self._pairs.clear()
            search = self._searches_for(cycle).have_different_gates
            self._pairs[question] = search(cycle, a, b, float(effort))
        return self._pairs[question]

    def dead_ends(self, cycle: list[int], v: int, effort: float = math.inf) -> list[int]:
        """If v is a loop, the vertices of the cycle at which its ways out end; otherwise none."""
        return self._searches_for(cycle).dead_ends(cycle, v, float(effort))


def _pattern(gates: list[int]) -> GatePattern:
    # A new gate gets the next number; the entry for LOOP does not count.
    number = {LOOP: LOOP}
    return tuple([number.setdefault(gate, len(number) - 1) for gate in gates])


def linking_paths(
    graph: igraph.Graph, s: int, t: int, cycle: Collection[int], a: int, b: int
) -> tuple[list[int], list[int]]:
    """Disjoint paths from the local pair {a, b} to s and to t that avoid the rest of the cycle.

    Two augmenting paths in the flow network where vertex v is the arc 2v → 2v + 1.
    """
    size, closed = graph.vcount(), set(cycle) - {a, b}
    start, end = 2 * size, 2 * size + 1
    arcs = [(start, 2 * a), (start, 2 * b), (2 * s + 1, end), (2 * t + 1, end)]
    arcs += [(2 * v, 2 * v + 1) for v in range(size) if v not in closed]
    for u, v in graph.get_edgelist():
        arcs += [(2 * u + 1, 2 * v), (2 * v + 1, 2 * u)]
    residual = igraph.Graph(end + 1, arcs, directed=True)
    first = list(pairwise(residual.get_shortest_path(start, end)))
    # The second path may run backwards along the first, and the two cancel where it does.
    residual.delete_edges(first)
    residual.add_edges([(v, u) for u, v in first])
    used = {*first, *pairwise(residual.get_shortest_path(start, end))}
    following = {u: v for u, v in used if (v, u) not in used}
    paths = {}
    for v in (a, b):
        path = [v]
        while (node := following[2 * path[-1] + 1]) != end:
            path.append(node // 2)
        paths[path[-1]] = path
    return paths[s], paths[t]

"""The searches for ways out of a cycle: hot loops, whose callers and terms are in pairs.py.

A vertex is *safe* if no other cuts it off from the terminals, so a search may stop there. That is
so if its ear comes before the first ear that touches the cycle, or if an earlier search showed it.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from ...engine.cycles import Adjacency, back, no_vertices
from ...engine.hot import Table, flattened

LOOP = -1
# The entries of the table `current`: the number of the cycle, the number of the search, and the
# rank below which all vertices are safe.
_CYCLE, _SEARCH, _SAFE_BELOW = range(3)


class Tables(NamedTuple):
    """The neighbours of v are heads[start[v] : start[v + 1]], and `rank` is the number of its ear.

    A mark is the number of the current cycle or search, so no table ever needs to be cleared.
    """

    start: Table
    heads: Table
    rank: Table
    current: Table
    # Marked with the cycle's number: its vertices, those shown to be safe, and those whose gate is
    # known. That gate is in `gate`.
    on_cycle: Table
    safe: Table
    has_gate: Table
    gate: Table
    # Marked with the search's number: the vertices that it has seen. `came` says from where, and
    # `place` how far along the way that is being examined they lie.
    seen: Table
    came: Table
    place: Table


def new_tables(adjacency: Adjacency, rank: Sequence[int]) -> Tables:
    """The tables for a graph, with nothing marked."""
    size = len(adjacency)
    start, heads = flattened(adjacency)
    return Tables(
        start,
        heads,
        rank,
        current=[0, 0, 0],
        on_cycle=[0] * size,
        safe=[0] * size,
        has_gate=[0] * size,
        gate=[0] * size,
        seen=[0] * size,
        came=[0] * size,
        place=[0] * size,
    )


def gates_of_cycles(tables: Tables, first: Table, vertices: Table) -> list[int]:
    """The gate of each of the vertices, of which cycle i is vertices[first[i] : first[i + 1]]."""
    gates = []
    for i in range(len(first) - 1):
        cycle = vertices[first[i] : first[i + 1]]
        _begin_cycle(tables, cycle)
        for v in cycle:
            gates.append(_gate(tables, v))
    return gates


def have_different_gates(tables: Tables, cycle: Table, a: int, b: int, effort: float) -> bool:
    """Whether a and b both have a way out, and no vertex lies on all ways out of both."""
    _begin_cycle(tables, cycle)
    way_of_a, _ = _way_out(tables, a, effort)
    if len(way_of_a) == 0:
        return False
    way_of_b, _ = _way_out(tables, b, effort)
    if len(way_of_b) == 0:
        return False
    seen, search = tables.seen, _begin_search(tables)
    for v in way_of_a:
        seen[v] = search
    for v in way_of_b:
        if seen[v] == search:
            gate_of_a, _ = _bottleneck(tables, way_of_a, effort)
            gate_of_b, _ = _bottleneck(tables, way_of_b, effort)
            return gate_of_a != gate_of_b
    return True


def dead_ends(tables: Tables, cycle: Table, v: int, effort: float) -> list[int]:
    """If v has no way out, v and the vertices of the cycle at which its attempts end."""
    start, heads, on_cycle = tables.start, tables.heads, tables.on_cycle
    _begin_cycle(tables, cycle)
    way, reached = _way_out(tables, v, effort)
    if len(way) > 0:
        return no_vertices()
    number = tables.current[_CYCLE]
    return [v] + [
        w for u in reached for w in heads[start[u] : start[u + 1]] if on_cycle[w] == number
    ]


def _begin_cycle(tables: Tables, cycle: Table) -> None:
    current, on_cycle, rank = tables.current, tables.on_cycle, tables.rank
    current[_CYCLE] += 1
    number, lowest = current[_CYCLE], len(rank)
    for v in cycle:
        on_cycle[v] = number
        if rank[v] < lowest:
            lowest = rank[v]
    # The terminals have rank 0, and are always safe.
    current[_SAFE_BELOW] = max(1, lowest)


def _begin_search(tables: Tables) -> int:
    tables.current[_SEARCH] += 1
    search: int = tables.current[_SEARCH]
    return search


def _gate(tables: Tables, v: int) -> int:
    """The gate of v. A search can exhaust half the graph, so what it has seen keeps its gate."""
    start, heads, on_cycle, came = tables.start, tables.heads, tables.on_cycle, tables.came
    has_gate, gate_of, number = tables.has_gate, tables.gate, tables.current[_CYCLE]
    # If the gates of all neighbours off the cycle are known, they settle that of v.
    gate, is_settled = LOOP, tables.rank[v] > 0
    for u in heads[start[v] : start[v + 1]]:
        if on_cycle[u] != number:
            if has_gate[u] != number:
                is_settled = False
                break
            if gate_of[u] != LOOP and gate_of[u] != gate:
                gate = gate_of[u] if gate == LOOP else v
    if is_settled:
        return gate
    way, reached = _way_out(tables, v, inf)
    if len(way) == 0:
        for u in reached:
            has_gate[u], gate_of[u] = number, LOOP
        return LOOP
    gate, reached = _bottleneck(tables, way, inf)
    for u in way[1 : way.index(gate)]:
        has_gate[u], gate_of[u] = number, gate
    for u in reached:
        if has_gate[came[u]] == number:
            has_gate[u], gate_of[u] = number, gate_of[came[u]]
    return gate


def _way_out(tables: Tables, v: int, effort: float) -> tuple[list[int], list[int]]:
    """A path from v to a safe vertex that avoids the cycle, or an empty one; and what was seen.

    The search heads for early ears. After `effort` vertices it returns the path that it is on.
    """
    start, heads, rank, current = tables.start, tables.heads, tables.rank, tables.current
    on_cycle, safe, seen, came = tables.on_cycle, tables.safe, tables.seen, tables.came
    number, search, safe_below = current[_CYCLE], _begin_search(tables), current[_SAFE_BELOW]
    seen[v], came[v] = search, -1
    heap, reached = [(rank[v], v)], [v]
    while len(heap) > 0:
        level, u = heappop(heap)
        if level < safe_below or len(reached) > effort:
            return back(came, u)[::-1], reached
        for w in heads[start[u] : start[u + 1]]:
            if seen[w] != search and on_cycle[w] != number:
                seen[w], came[w] = search, u
                reached.append(w)
                if rank[w] < safe_below or safe[w] == number:
                    return back(came, w)[::-1], reached
                heappush(heap, (rank[w], w))
    return no_vertices(), reached


def _bottleneck(tables: Tables, way: list[int], effort: float) -> tuple[int, list[int]]:
    """The last vertex of a way out that no detour gets past, and what the detours have seen.

    Detours start at the candidate, and at the vertices before the furthest place on the way that
    they have rejoined. If they run out, that place is the next candidate.
    """
    start, heads, rank, current = tables.start, tables.heads, tables.rank, tables.current
    on_cycle, safe, seen, came = tables.on_cycle, tables.safe, tables.seen, tables.came
    number, search, safe_below = current[_CYCLE], _begin_search(tables), current[_SAFE_BELOW]
    place, reached = tables.place, no_vertices()
    was_cut_short = rank[way[-1]] >= safe_below and safe[way[-1]] != number
    if was_cut_short:
        return way[0], reached
    for i, v in enumerate(way):
        seen[v], came[v], place[v] = search, -1, i
    furthest, last = 0, len(way) - 1
    while furthest < last:
        gate = way[furthest]
        heap, opened = [(rank[gate], gate)], furthest + 1
        while len(heap) > 0:
            if len(way) + len(reached) > effort:
                return way[0], reached
            _, u = heappop(heap)
            for w in heads[start[u] : start[u + 1]]:
                if on_cycle[w] == number:
                    continue
                if seen[w] != search:
                    if rank[w] < safe_below or safe[w] == number:
                        # Two disjoint paths lead on from the gate, so all their vertices are safe.
                        if gate != way[0]:
                            for passed in way[place[gate] :] + back(came, u):
                                safe[passed] = number
                        return gate, reached
                    seen[w], came[w], place[w] = search, u, 0
                    reached.append(w)
                    heappush(heap, (rank[w], w))
                elif place[w] > furthest:
                    furthest = place[w]
                    for passed in way[opened:furthest]:
                        heappush(heap, (rank[passed], passed))
                    opened = furthest
    return way[last], reached


HELPERS = (back, no_vertices, _begin_cycle, _begin_search, _gate, _way_out, _bottleneck)

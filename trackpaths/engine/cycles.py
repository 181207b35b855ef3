"""Quick searches for cycles that make good rows. They may miss some; verifiers do not use them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import islice
from typing import NamedTuple

from .hot import Hot, Table, flattened
from .rows import Row

Adjacency = Sequence[Sequence[int]]

# A search gives up after looking at this many edges, so that a round is linear in the graph.
_EFFORT = 1500
# Each vertex adds this to a cycle's length: among equally light cycles, short ones make good rows.
_HOP = 1e-4
# One call of a hot loop searches from this many vertices, since each call has a fixed cost.
_BATCH = 64


def rank_row(adjacency: Adjacency, vertices: Collection[int], components: int = 1) -> Row:
    """To leave a forest: Σ (degree − 1) · x ≥ the cycle rank, in the subgraph on the vertices."""
    inside = set(vertices)
    degree = {v: sum(u in inside for u in adjacency[v]) for v in sorted(inside)}
    need = sum(degree.values()) // 2 - len(degree) + components
    return Row.of({v: min(need, d - 1) for v, d in degree.items() if d > 1}, need)


class _BreadthFirst(NamedTuple):
    """The neighbours of v are heads[start[v] : start[v + 1]]."""

    start: Table
    heads: Table
    # For each vertex: the number of the last search that reached it, and from where it did.
    seen_by: Table
    came: Table
    # For each vertex: 1 if it lies on a cycle that was found.
    covered: Table
    # A single entry: the highest number that a search has had.
    searches: Table


def short_cycles(adjacency: Adjacency, *, sparing: bool = False) -> Iterator[list[int]]:
    """A shortest cycle through each edge that has one nearby, each cycle once.

    If `sparing`, an edge between vertices of the cycles found so far gets none of its own.
    """
    size = len(adjacency)
    start, heads = flattened(adjacency)
    tables = _BreadthFirst(
        start, heads, seen_by=[0] * size, came=[0] * size, covered=[0] * size, searches=[0]
    )
    search = Hot(_short_cycles_at, tables, (_around_edge, back, no_vertices))
    return _distinct(cycle for batch in _batches(range(size)) for cycle in search(batch, sparing))


def _short_cycles_at(tables: _BreadthFirst, vertices: Table, sparing: bool) -> list[list[int]]:
    start, heads, covered = tables.start, tables.heads, tables.covered
    cycles = []
    for v in vertices:
        # Both edges of a vertex of degree 2 lie on the same cycles, so one of them will do.
        has_degree_2 = start[v + 1] - start[v] == 2
        for u in heads[start[v] : start[v] + 1 if has_degree_2 else start[v + 1]]:
            is_left_to_u = not has_degree_2 and (u < v or start[u + 1] - start[u] <= 2)
            if is_left_to_u or (sparing and covered[u] and covered[v]):
                continue
            cycle = _around_edge(tables, u, v)
            if len(cycle) > 0:
                cycles.append(cycle)
                for w in cycle:
                    covered[w] = 1
    return cycles


def _around_edge(tables: _BreadthFirst, u: int, v: int) -> list[int]:
    """Two searches, breadth first from the ends of an edge. The one with less to do goes on."""
    start, heads, seen_by, came = tables.start, tables.heads, tables.seen_by, tables.came
    tables.searches[0] += 2
    search, other_search = tables.searches[0] - 1, tables.searches[0]
    seen_by[u], came[u] = search, -1
    seen_by[v], came[v] = other_search, -1
    level, other_level = [u], [v]
    edges, other_edges = start[u + 1] - start[u], start[v + 1] - start[v]
    effort = 0
    while effort < _EFFORT and len(level) > 0:
        if edges > other_edges:
            search, other_search = other_search, search
            level, other_level = other_level, level
            edges, other_edges = other_edges, edges
        effort += edges
        next_level, edges = [], 0
        for a in level:
            for b in heads[start[a] : min(start[a + 1], start[a] + _EFFORT)]:
                if seen_by[b] == other_search:
                    is_first_edge = came[a] < 0 and came[b] < 0
                    if not is_first_edge:
                        return back(came, a)[::-1] + back(came, b)
                elif seen_by[b] != search:
                    seen_by[b], came[b] = search, a
                    next_level.append(b)
                    edges += start[b + 1] - start[b]
        level = next_level
    return no_vertices()


class _Dijkstra(NamedTuple):
    """The neighbours of v are heads[start[v] : start[v + 1]]. All else is for each vertex."""

    start: Table
    heads: Table
    lengths: Table
    # The root of the last search that reached the vertex, the distance from that root, the vertex
    # before, and the root's neighbour with which the path began.
    root: Table
    distance: Table
    came: Table
    branch: Table


def light_cycles(
    adjacency: Adjacency,
    lengths: Sequence[float],
    below: float,
    effort: int = _EFFORT,
    through: Iterable[int] | None = None,
) -> Iterator[list[int]]:
    """For each junction, a nearby cycle through it whose lengths sum to less than `below`.

    With `through`, only the junctions among those vertices are searched from.
    """
    size = len(adjacency)
    start, heads = flattened(adjacency)
    tables = _Dijkstra(
        start,
        heads,
        lengths=list(map(float, lengths)),
        root=[-1] * size,
        distance=[0.0] * size,
        came=[-1] * size,
        branch=[-1] * size,
    )
    search = Hot(_light_cycles_at, tables, (_light_through, back, no_vertices))
    vertices = range(size) if through is None else through
    roots = (v for v in vertices if len(adjacency[v]) > 2 and lengths[v] < below)
    return _distinct(c for batch in _batches(roots) for c in search(batch, float(below), effort))


def _light_cycles_at(tables: _Dijkstra, roots: Table, below: float, effort: int) -> list[list[int]]:
    cycles = [_light_through(tables, v, below, effort) for v in roots]
    return [cycle for cycle in cycles if len(cycle) > 0]


def _light_through(tables: _Dijkstra, v: int, below: float, effort: int) -> list[int]:
    """Dijkstra's search from v; an edge between two of its branches closes a cycle.

    The heap holds the distance to the middle of each vertex, so that both halves of a cycle are
    found by the time that half its length is reached.
    """
    start, heads, lengths, root = tables.start, tables.heads, tables.lengths, tables.root
    distance, came, branch = tables.distance, tables.came, tables.branch
    root[v], came[v] = v, -1
    for u in heads[start[v] : start[v + 1]]:
        root[u], came[u], branch[u], distance[u] = v, v, u, lengths[u] + _HOP
    heap = [(lengths[u] / 2, u) for u in heads[start[v] : start[v + 1]]]
    heapify(heap)
    best, one_end, other_end = below - lengths[v], -1, -1
    effort -= len(heap)
    while len(heap) > 0 and effort > 0:
        middle, a = heappop(heap)
        if 2 * middle >= best:
            break
        effort -= start[a + 1] - start[a]
        here, side = distance[a], branch[a]
        for b in heads[start[a] : start[a + 1]]:
            if root[b] != v:
                root[b], came[b], branch[b], distance[b] = v, a, side, here + lengths[b] + _HOP
                heappush(heap, (here + lengths[b] / 2, b))
            elif b != v and branch[b] != side and here + distance[b] < best:
                best, one_end, other_end = here + distance[b], a, b
    if one_end < 0:
        return no_vertices()
    return back(came, one_end)[::-1] + back(came, other_end)[:-1]


def back(came: Table, v: int) -> list[int]:
    """The path from v back to where a search began, whose entry in `came` is −1."""
    path = [v]
    while came[path[-1]] >= 0:
        path.append(came[path[-1]])
    return path


def no_vertices() -> list[int]:
    """An empty list for a hot loop. numba cannot tell what a plain [] would hold."""
    return [0][:0]


def _batches(vertices: Iterable[int]) -> Iterator[list[int]]:
    rest = iter(vertices)
    while batch := list(islice(rest, _BATCH)):
        yield batch


def _distinct(cycles: Iterable[list[int]]) -> Iterator[list[int]]:
    """The first of the cycles on each set of vertices."""
    seen = set()
    for cycle in cycles:
        vertices = tuple(sorted(cycle))
        if vertices not in seen:
            seen.add(vertices)
            yield cycle

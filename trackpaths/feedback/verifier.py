"""A complete search for cycles that hold too little of a set, or of an LP solution."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterator, Sequence
from heapq import heapify, heappop, heappush

from ..engine.cycles import Adjacency
from ..forests.rooted import Forest
from .local_ratio import minimal

_UNREACHED = (0.0, -1, -1)


def failing_cycles(
    adjacency: Adjacency, faults: int, chosen: Container[int]
) -> Iterator[list[int]]:
    """Some cycles with at most `faults` chosen vertices; none only if there is none."""
    return cycles_below(adjacency, [int(v in chosen) for v in range(len(adjacency))], faults + 1)


def tolerates(adjacency: Adjacency, faults: int, required: set[int], chosen: set[int]) -> bool:
    """Whether the two sets together hold more than `faults` vertices of every cycle."""
    return next(failing_cycles(adjacency, faults, chosen | required), None) is None


def cycles_below(
    adjacency: Adjacency, lengths: Sequence[float], below: float
) -> Iterator[list[int]]:
    """Some cycles whose vertices' lengths sum to less than `below`; none only if there is none.

    Each tree of vertices of length 0 shrinks to one node, its root. Then a search starts from
    every node, those of high degree first, and the node is deleted, so that no hub is crossed
    twice. Finding the first cycle takes O(n m log n) at worst.
    """
    forest = Forest(adjacency, {v for v, length in enumerate(lengths) if length > 0})
    node = [v if root < 0 else root for v, root in enumerate(forest.root)]
    # ends[a][b] is the vertex within the node a at which the edge to the node b starts.
    ends: list[dict[int, int]] = [{} for _ in adjacency]
    for v, around in enumerate(adjacency):
        for u in around:
            if u < v or lengths[u] + lengths[v] >= below:
                continue
            a, b = node[v], node[u]
            if a == b:
                if forest.parent[u] != v and forest.parent[v] != u:
                    yield list(forest.path(u, v))
            elif b in ends[a]:
                yield [*forest.path(ends[a][b], v), *forest.path(u, ends[b][a])]
            else:
                ends[a][b], ends[b][a] = v, u
    _peel(ends, [a for a, around in enumerate(ends) if len(around) == 1])
    for a in sorted((a for a, around in enumerate(ends) if around), key=lambda a: -len(ends[a])):
        for ring in _cycles_through(ends, lengths, a, below):
            turns = zip(ring, ring[-1:] + ring[:-1], ring[1:] + ring[:1], strict=True)
            yield [v for b, come, go in turns for v in forest.path(ends[b][come], ends[b][go])]
        _peel(ends, [a])


def _peel(ends: list[dict[int, int]], doomed: list[int]) -> None:
    """Delete these nodes, and then each node that is left with a single edge."""
    while doomed:
        a = doomed.pop()
        for b in ends[a]:
            del ends[b][a]
            if len(ends[b]) == 1:
                doomed.append(b)
        ends[a] = {}


def _cycles_through(
    neighbours: Sequence[Collection[int]], lengths: Sequence[float], v: int, below: float
) -> Iterator[list[int]]:
    """Cycles through v below the limit, if there are any, that share no edge at v.

    Dijkstra's search to halfway. An edge between two of its branches closes a cycle and ends both.
    """
    limit = below - lengths[v]
    # For each vertex: its distance, the neighbour of v that its path starts with, its predecessor.
    reached = {u: (lengths[u], u, v) for u in neighbours[v]}
    # Entries are (distance, hops, vertex, branch).
    heap = [(lengths[u], 0, u, u) for u in neighbours[v]]
    heapify(heap)
    ended: set[int] = set()

    def way_back(u: int) -> Iterator[int]:
        while u != v:
            yield u
            _, _, u = reached[u]

    while heap and 2 * heap[0][0] < limit and len(ended) + 2 <= len(neighbours[v]):
        here, hops, a, branch = heappop(heap)
        if branch in ended:
            continue
        for b in neighbours[a]:
            distance, other_branch, _ = reached.get(b, _UNREACHED)
            if other_branch < 0 or other_branch in ended:
                if b != v and b not in ended and (there := here + lengths[b]) < limit:
                    reached[b] = (there, branch, a)
                    heappush(heap, (there, hops + 1, b, branch))
            elif other_branch != branch and here + distance < limit:
                yield [*way_back(a), v, *reversed([*way_back(b)])]
                ended |= {branch, other_branch}
                break


def thinned(adjacency: Adjacency, faults: int, order: Sequence[int]) -> set[int]:
    """What is left of a solution when each vertex in turn is given up if the rest can spare it."""
    if faults == 0:
        return minimal(adjacency, order[::-1])
    neighbours, lengths = [set(around) for around in adjacency], [1] * len(adjacency)

    def release(v: int) -> None:
        # Merge v and the trees next to it into the one with most neighbours. No cycle holds just
        # one chosen vertex, so this makes no parallel edges.
        lengths[v] = 0
        *parts, whole = sorted(
            [v, *(u for u in neighbours[v] if not lengths[u])], key=lambda u: len(neighbours[u])
        )
        for part in parts:
            for u in neighbours[part]:
                neighbours[u].remove(part)
                if lengths[u]:
                    neighbours[u].add(whole)
                    neighbours[whole].add(u)

    chosen = set(order)
    for v in range(len(adjacency)):
        if v not in chosen:
            release(v)
    for v in order:
        if not any(_cycles_through(neighbours, lengths, v, faults + 2)):
            release(v)
            chosen.remove(v)
    return chosen

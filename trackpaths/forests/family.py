"""Observation 3.2: every cycle with a given number of vertices outside a forest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from .layer import Group
from .rooted import Forest


def cycles_holding(
    adjacency: Sequence[Sequence[int]], feedback: Collection[int], count: int
) -> Iterator[list[int]]:
    """Each cycle with exactly `count` ≥ 1 vertices of a feedback vertex set, once and lazily.

    A cycle is fixed by those vertices, in order, and by their neighbours on it: n^O(count) choices.
    """
    forest = Forest(adjacency, feedback)
    # For each tree, by its root: the edges (w, b) from a vertex of it to a feedback vertex.
    exits: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for b in sorted(feedback):
        for w in adjacency[b]:
            if w not in feedback:
                exits[forest.root[w]].append((w, b))

    def hops(a: int) -> Iterator[tuple[tuple[int, ...], int]]:
        """Each way from a to a feedback vertex: its path through the forest, and its end."""
        for u in adjacency[a]:
            if u in feedback:
                yield (), u
            else:
                yield from ((forest.path(u, w), b) for w, b in exits[forest.root[u]])

    def extend(walk: list[int], left: int) -> Iterator[list[int]]:
        used = set(walk)
        for path, b in hops(walk[-1]):
            if not used.isdisjoint(path):
                continue
            longer = [*walk, *path]
            # A cycle starts at its least feedback vertex, towards the lesser of its neighbours.
            if left == 1 and b == walk[0] and len(longer) > 2 and longer[1] < longer[-1]:
                yield longer
            elif left > 1 and b > walk[0] and b not in used:
                yield from extend([*longer, b], left - 1)

    for first in sorted(feedback):
        yield from extend([first], count)


def distinct(groups: Iterable[Group]) -> Iterator[Group]:
    """Each group once, lazily. Several cycles can fall into the same paths."""
    seen = set()
    for group in groups:
        if group not in seen:
            seen.add(group)
            yield group

"""Rows that are stronger than those of cycles when there are no faults.

A forest holds at most two vertices of a clique, and has fewer edges than vertices. The searches
are greedy and may miss violated rows. docs/feedback.md proves that the rows are valid.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush

import igraph

from ..engine.cycles import Adjacency, rank_row
from ..engine.rows import NOISE, Row, connected
from .reduction import FeedbackKernel

# A row that x misses by less than this is not worth its place in the model.
VIOLATED = 0.02
# Cliques grow from each vertex and this many of its neighbours.
_STARTS = 3
# A region has at most this many vertices, and none starts at a vertex that two already hold.
_REGION, _OVERLAP = 40, 2
# Each core is at most this share of the one before.
_SHRINK = 0.8


def first_rows(kernel: FeedbackKernel) -> Iterator[Row]:
    """The rank row of each double edge, each block and each component."""
    for v, around in enumerate(kernel.double):
        yield from (Row.at_least(1, (u, v)) for u in around if u < v)
    graph = igraph.Graph.ListDict(dict(enumerate(kernel.adjacency)))
    for part in (*graph.biconnected_components(), *graph.connected_components()):
        yield rank_row(kernel.adjacency, part)


def clique_rows(kernel: FeedbackKernel, x: Sequence[float]) -> Iterator[Row]:
    """Violated rows of cliques: all but two are needed, or all but one if the edges are double."""
    for spared, adjacency in ((2, kernel.adjacency), (1, kernel.double)):
        around = [set(neighbours) for neighbours in adjacency]
        for v in (v for v, value in enumerate(x) if value < 1 - VIOLATED):
            for u in sorted(around[v], key=x.__getitem__)[:_STARTS]:
                clique, common = [v, u], around[v] & around[u]
                while common:
                    # Take a vertex of least x, and of those the one that leaves most candidates.
                    _, _, w = min((round(x[w], 3), -len(around[w] & common), w) for w in common)
                    clique.append(w)
                    common &= around[w]
                row = Row.at_least(len(clique) - spared, clique)
                if row.shortfall(x) > VIOLATED:
                    yield row


def rank_rows(kernel: FeedbackKernel, x: Sequence[float]) -> Iterator[Row]:
    """Violated rank rows of dense cores and of small regions.

    A subgraph's row is missed by 1 + Σ (1 − x[u] − x[v]) over its edges − Σ (1 − x[v]) over its
    vertices, so only the edges with x[u] + x[v] < 1 help.
    """
    light = [
        [u for u in around if x[u] + x[v] < 1 - NOISE] for v, around in enumerate(kernel.adjacency)
    ]
    parts = []
    for core in _cores(light, x):
        stars = [[v, *core.intersection(light[v])] for v in core]
        parts += [[stars[i][0] for i in part] for part in connected(stars)]
    held: Counter[int] = Counter()
    for v, around in enumerate(light):
        if around and held[v] < _OVERLAP:
            parts.append(_region(light, x, v))
            held.update(parts[-1])
    rows = (rank_row(light, part) for part in parts)
    return (row._replace(optional=True) for row in rows if row.shortfall(x) > VIOLATED)


def _region(light: Adjacency, x: Sequence[float], start: int) -> list[int]:
    """Grow a region from a vertex, and give the stage whose row is most violated for its size.

    The gain of a vertex is what it would add to the amount by which x misses the region's row.
    """
    region: dict[int, None] = {}
    gain, missed = {start: x[start] - 1}, 1.0
    best_score, best_size = 0.0, 1
    while gain and len(region) < _REGION:
        v = max(gain, key=gain.__getitem__)
        missed += gain.pop(v)
        region[v] = None
        score = missed / len(region) ** 0.5
        if len(region) > 2 and score >= best_score:
            best_score, best_size = score, len(region)
        for u in light[v]:
            if u not in region:
                gain[u] = gain.get(u, x[u] - 1) + 1 - x[u] - x[v]
    return list(region)[:best_size]


def _cores(light: Adjacency, x: Sequence[float]) -> Iterator[set[int]]:
    """Keep peeling off the vertex of least gain, and give stages where all gains are positive."""
    gain = {v: sum(1 - x[u] - x[v] for u in around) + x[v] - 1 for v, around in enumerate(light)}
    heap = [(value, v) for v, value in gain.items()]
    heapify(heap)
    size = float(len(gain))
    while heap:
        value, v = heappop(heap)
        if gain.get(v) == value:
            if value > NOISE and len(gain) <= size:
                size = len(gain) * _SHRINK
                yield set(gain)
            del gain[v]
            for u in light[v]:
                if u in gain:
                    gain[u] -= 1 - x[u] - x[v]
                    heappush(heap, (gain[u], u))

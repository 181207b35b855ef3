"""Coordinates for vertices: the graph's own where it has them, computed ones elsewhere."""

from __future__ import annotations

import math

import igraph
import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

_KAMADA_KAWAI_UP_TO = 200
# Pairs of a vertex and a pivot that one round of the stress layout may look at.
_PAIRS = 600_000
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def place(graph: igraph.Graph, known: Points) -> Points:
    """A point for each vertex of a simple graph, where `known` has NaN. Nothing is random."""
    points = known.copy()
    fixed = np.isfinite(points[:, 0]) & np.isfinite(points[:, 1])
    if fixed.sum() < 2 or not np.ptp(points[fixed], axis=0).any():
        return _computed(graph)
    if not fixed.all():
        _fill_in(graph, points, fixed)
    return points


def _spiral(count: int) -> Points:
    """Steps of length 1, each turned from the last so that no two point the same way."""
    turns = _GOLDEN_ANGLE * np.arange(count)
    return np.column_stack([np.cos(turns), np.sin(turns)])


def _fill_in(graph: igraph.Graph, points: Points, fixed: NDArray[np.bool_]) -> None:
    """Put each vertex without a position among its neighbours, and stray parts below the map."""
    low, size = points[fixed].min(axis=0), np.ptp(points[fixed], axis=0).max()
    nudges = _spiral(len(points)) * size / (8 * math.sqrt(len(points)))
    neighbours = graph.get_adjlist()
    reached, order = fixed.copy(), np.flatnonzero(fixed).tolist()
    # A breadth-first search from the fixed vertices: the list grows while it is walked.
    for v in order:
        for u in neighbours[v]:
            if not reached[u]:
                reached[u], points[u] = True, points[v]
                order.append(u)
    edges = np.array(graph.get_edgelist(), int).reshape(-1, 2)
    arcs = np.vstack([edges, edges[:, ::-1]])
    free = reached & ~fixed
    tails, heads = arcs[free[arcs[:, 0]]].T
    degrees = np.array(graph.degree())[free, None]
    # Each free vertex moves to the mean of its neighbours; its nudge keeps it off them.
    for _ in range(30):
        sums = _sums(tails, points[heads], len(points))[free]
        points[free] = (sums + nudges[free]) / degrees
    if not reached.all():
        stray = _computed(graph.induced_subgraph(np.flatnonzero(~reached).tolist()))
        stray -= (stray[:, 0].min(), stray[:, 1].max())
        room = size * min(0.5, math.sqrt(len(stray) / len(points)))
        points[~reached] = stray * room / max(np.ptp(stray, axis=0).max(), 1) + low - (0, size / 15)


def _sums(owners: NDArray[np.int_], values: Points, count: int) -> Points:
    """For each of `count` vertices, the sum of the values that it owns."""
    return np.column_stack([np.bincount(owners, values[:, axis], count) for axis in (0, 1)])


def _computed(graph: igraph.Graph) -> Points:
    """Lay out each component with edges of about unit length, and set them in rows."""
    parts = sorted(graph.connected_components(), key=len, reverse=True)
    shapes = [_component(graph, part) for part in parts]
    sizes = [np.ptp(shape, axis=0) + 1 for shape in shapes]
    width = math.sqrt(1.6 * sum(w * h for w, h in sizes))
    points = np.zeros((graph.vcount(), 2))
    x = top = bottom = 0.0
    for part, shape, (w, h) in zip(parts, shapes, sizes, strict=True):
        if x and x + w > max(width, sizes[0][0]):
            x, top = 0.0, bottom
        points[part] = shape - shape.min(axis=0) + (x, top - h)
        x, bottom = x + w, min(bottom, top - h)
    return points


def _component(graph: igraph.Graph, part: list[int]) -> Points:
    if len(part) <= 2:
        return np.array([(i, 0) for i in range(len(part))], float)
    piece = graph.induced_subgraph(part)
    points = _stress(piece)
    if len(part) <= _KAMADA_KAWAI_UP_TO:
        points = np.array(piece.layout_kamada_kawai(seed=points.tolist()).coords)
        ends = points[np.array(piece.get_edgelist())]
        points /= np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).mean()
    points -= points.mean(axis=0)
    return points @ _axes(points)


def _axes(rows: Points) -> Points:
    """The two directions of greatest spread, each with a sign that depends on the data alone."""
    # eigh sorts the eigenvectors, its columns, by rising eigenvalue.
    _, vectors = np.linalg.eigh(rows.T @ rows)
    axes: Points = vectors[:, [-1, -2]]
    lean = np.arange(1, len(rows) + 1) ** 0.5 @ (rows @ axes)
    return axes * np.where(lean < 0, -1, 1)


def _stress(graph: igraph.Graph) -> Points:
    """Match distances on the page to hops, along edges and to a few far-flung pivots.

    This is stress majorization, in time linear in the graph: in each round, every vertex moves to
    the weighted mean of the places where its neighbours and the pivots would have it.
    """
    count = graph.vcount()
    pivots, hops = _far_flung(graph, min(count, 60, max(8, _PAIRS // count)))
    # The spiral parts vertices with equal neighbours. From here on, points are complex numbers.
    start = _classical_scaling(hops) + 0.3 * _spiral(count)
    z = start[:, 0] + 1j * start[:, 1]
    edges = np.array(graph.get_edgelist())
    tails, heads = np.vstack([edges, edges[:, ::-1]]).T
    # A pivot stands for its share of all vertices, and pulls less from far away.
    pull = np.where(hops > 0, count / len(pivots) / 2 / np.maximum(hops, 1) ** 2, 0)
    total = pull.sum(axis=1) + graph.degree()
    rounds = min(60, 40 * _PAIRS // (hops.size + len(tails)))
    for _ in range(rounds):
        far = (pull * _at_distance(z[:, None], z[pivots], hops)).sum(axis=1)
        near = _at_distance(z[tails], z[heads], 1.0)
        z = (far + np.bincount(tails, near.real) + 1j * np.bincount(tails, near.imag)) / total
    # Vertices that ended within a twentieth of an edge of each other are parted again.
    _, spot, crowd = np.unique((20 * z).round(), return_inverse=True, return_counts=True)
    points: Points = np.column_stack([z.real, z.imag])
    crowded = crowd[spot] > 1
    points[crowded] += 0.3 * _spiral(count)[crowded]
    return points


def _far_flung(graph: igraph.Graph, number: int) -> tuple[list[int], Points]:
    """Pivots, each as far as can be from those before it, and the hops from each vertex to them."""
    pivots, columns, nearest = [], [], np.full(graph.vcount(), math.inf)
    for _ in range(number):
        pivots.append(int(nearest.argmax()))
        columns.append(np.array(graph.distances(pivots[-1])[0], float))
        nearest = np.minimum(nearest, columns[-1])
    return pivots, np.column_stack(columns)


def _classical_scaling(hops: Points) -> Points:
    """Points whose distances resemble the hops to the pivots, as far as two dimensions allow."""
    centred = hops**2 - (hops**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    points: Points = centred @ _axes(centred)
    points *= hops.max() / np.ptp(points, axis=0).max()
    return points


def _at_distance(
    points: NDArray[np.complex128], anchors: NDArray[np.complex128], distance: Points | float
) -> NDArray[np.complex128]:
    """Where each point would be if it moved straight to the given distance from its anchor."""
    away = points - anchors
    return anchors + away * (distance / np.maximum(np.abs(away), 1e-9))

"""A graph made ready to draw: its points, its captions and how much of it is shown."""

from __future__ import annotations

import math
import uuid
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..api.validation import as_graph
from ..core.links import Links
from ..core.network import Network
from ..core.positions import is_geographic, positions
from .arrangement import Points, place

MOST_VERTICES = 15_000
MOST_EDGES = 40_000
# The longer side of every layout, so that one decimal place is enough for any zoom.
SIDE = 10_000


class Layout:
    """Where the vertices of a graph stand. Make it once and use it for many pictures.

    `at` maps vertices to (x, y), with y upwards, in place of the graph's own positions.
    Above MOST_VERTICES, the vertices in each cell of a grid are drawn as one, their `stand_in`.
    `computed` says that the graph had no positions, so that the picture is no map.
    """

    def __init__(self, graph: Any, at: Mapping[Any, Sequence[float]] | None = None) -> None:
        self.network = network = Network(as_graph(graph), quiet=True)
        self.key = uuid.uuid4().hex
        known = _known_positions(network, at)
        self.computed = bool(np.isnan(known).all())
        on_earth = at is None and is_geographic(network.original)
        stretch = _equal_scales(known) if on_earth else (1, 1)
        placed = place(network.graph, known * stretch)
        low = placed.min(axis=0) if network.size else np.zeros(2)
        zoom = SIDE / ((placed - low).max(initial=0) or 1)
        self.points: Points = ((placed - low) * zoom).round(1)
        self._spots: list[list[float]] = self.points.tolist()
        # The inner points of a street, from its end with the lower index: `_shapes` has those of
        # each edge, and `_bends` those of the first edge between two vertices.
        self._shapes: dict[int, list[list[float]]] = {}
        self._bends: dict[tuple[int, int], list[list[float]]] = {}
        for edge, ends, shape in _street_shapes(network, known):
            self._shapes[edge] = ((shape * stretch - low) * zoom).round(1).tolist()
            self._bends.setdefault(ends, self._shapes[edge])
        self.extent: list[float] = self.points.max(axis=0, initial=0).tolist()
        self.stand_in = _stand_ins(self.points)
        self.edges, self.note = self._drawn_edges()

    def caption(self, v: int) -> str:
        """A vertex's name, with its label if it has one."""
        name, label = str(self.network.names[v]), self.network.label(v)
        return f"{label} ({name})" if label else name

    def short_caption(self, v: int) -> str:
        """What is written beside a vertex."""
        text = self.network.label(v) or str(self.network.names[v])
        return text if len(text) <= 20 else text[:19] + "…"

    def course(self, path: Sequence[int]) -> list[list[float]]:
        """The points of a line along a path, with the bends of its streets."""
        if not self._bends:
            return [self._spots[v] for v in path]
        points = [self._spots[path[0]]]
        for u, v in pairwise(path):
            points += self._bends.get((u, v), []) if u < v else self._bends.get((v, u), [])[::-1]
            points.append(self._spots[v])
        return points

    def link_course(self, links: Links, link: int) -> list[list[float]]:
        """The points of one link. Parallel ones bow apart, and opposite arcs keep right."""
        (u, v), edge = links.ends[link], links.edges[link][0]
        parallel = links.between[u, v]
        if len(parallel) > 1 and edge in self._shapes:
            bends = self._shapes[edge] if u < v else self._shapes[edge][::-1]
            points = [self._spots[u], *bends, self._spots[v]]
        else:
            points = self.course((u, v))
        (x, y), (far_x, far_y) = points[0], points[-1]
        dx, dy = far_x - x, far_y - y
        # (dy, -dx) points to the right of the link. The k-th parallel link bows k steps that way.
        if edge not in self._shapes and (k := parallel.index(link)):
            bow = 0.16 * k * (1 if links.one_way or u < v else -1)
            inner = [[x + t * dx + bow * dy, y + t * dy - bow * dx] for t in (0.25, 0.75)]
            points = [points[0], *inner, points[-1]]
        if links.one_way and (v, u) in links.between:
            aside = min(0.07, SIDE / 150 / (math.hypot(dx, dy) or 1))
            points = [[px + aside * dy, py - aside * dx] for px, py in points]
        return [[round(px, 1), round(py, 1)] for px, py in points]

    def _drawn_edges(self) -> tuple[NDArray[np.int_], str]:
        edges = np.array(self.network.graph.get_edgelist(), int).reshape(-1, 2)
        size, notes = self.network.size, []
        if size > MOST_VERTICES:
            edges = np.unique(np.sort(self.stand_in[edges], axis=1), axis=0)
            edges = edges[edges[:, 0] != edges[:, 1]]
            notes.append(
                f"above {MOST_VERTICES:,} vertices, close ones are drawn as one "
                f"({len(np.unique(self.stand_in)):,} points for {size:,})"
            )
        if len(edges) > MOST_EDGES:
            lengths = np.linalg.norm(self.points[edges[:, 0]] - self.points[edges[:, 1]], axis=1)
            edges = edges[np.argsort(lengths, kind="stable")[:MOST_EDGES]]
            notes.append(f"only the {MOST_EDGES:,} shortest edges are drawn")
        return edges, f"Reduced view: {'; '.join(notes)}." if notes else ""


def _known_positions(network: Network, at: Mapping[Any, Sequence[float]] | None) -> Points:
    """A row (x, y) for each vertex, with NaN where its position is unknown."""
    given: Sequence[Sequence[float] | None]
    if at is None:
        given = positions(network.original)
    else:
        by_index = {network.index(vertex): point for vertex, point in at.items()}
        given = [by_index.get(v) for v in range(network.size)]
    unknown = math.nan, math.nan
    return np.array([unknown if p is None else p for p in given], float).reshape(-1, 2)


def _equal_scales(degrees: Points) -> tuple[float, float]:
    """Factors for longitude and latitude that give east and north one scale in mid map."""
    middle = (np.nanmin(degrees[:, 1]) + np.nanmax(degrees[:, 1])) / 2
    return max(0.1, math.cos(math.radians(middle))), 1.0


def _street_shapes(
    network: Network, known: Points
) -> Iterator[tuple[int, tuple[int, int], Points]]:
    """The inner points of each edge's `geometry`, as OSMnx writes it, from its lower end."""
    graph = network.original
    if "geometry" not in graph.es.attributes() or network.size > MOST_VERTICES:
        return
    for e, (edge, geometry) in enumerate(
        zip(graph.get_edgelist(), graph.es["geometry"], strict=True)
    ):
        text = str(geometry).removeprefix("LINESTRING").strip(" ()")
        try:
            shape = np.array([pair.split() for pair in text.split(",")], float)
        except ValueError:
            continue
        if shape.shape[1] == 2 and np.isfinite(shape).all():
            u, v = sorted(edge)
            # A shape in other coordinates than its ends, or for other ends, is left out.
            slack = np.ptp(shape, axis=0).max() / 10
            for way in (shape, shape[::-1]):
                if np.abs(way[[0, -1]] - known[[u, v]]).max() <= slack:
                    yield e, (u, v), way[1:-1]


def _stand_ins(points: Points) -> NDArray[np.int_]:
    """For each vertex, the first one in its cell of the finest grid that leaves few enough."""
    result, cell = np.arange(len(points)), SIDE / 2000
    count = len(points)
    while count > MOST_VERTICES:
        column, row = (points // cell).T
        cells = column * SIDE + row
        _, first, inverse = np.unique(cells, return_index=True, return_inverse=True)
        result, count, cell = first[inverse], len(first), cell * 1.3
    return result

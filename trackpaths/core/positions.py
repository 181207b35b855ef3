"""Where the vertices lie, under whatever names a graph keeps its coordinates."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import igraph

Point = tuple[float, float]

_DEGREES = [(x, y) for x in ("longitude", "lon", "lng", "long") for y in ("latitude", "lat")]
_PLANE = [("x", "y"), ("x_coord", "y_coord"), ("xcoord", "ycoord"), ("easting", "northing")]
# The attributes that hold both coordinates of a vertex.
PAIRED = ("pos", "position", "coordinates", "coords", "geometry")
_NUMBER = re.compile(r"(?<![\w.])[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def positions(graph: igraph.Graph) -> list[Point | None]:
    """The (x, y) of each vertex, or None where it is unknown.

    The first of these that places any vertex is used: x and y; longitude and latitude; a pair
    such as `pos`; the ends of the `geometry` of directed edges, as OSMnx writes it.
    """
    for points in _candidates(graph):
        if any(points):
            return points
    return [None] * int(graph.vcount())


def is_geographic(graph: igraph.Graph) -> bool:
    """Whether `positions` are degrees of longitude and latitude.

    They are if the attributes say so, or if they fit the globe, are not all whole numbers and
    lie well off the equator; drawings made by a layout program surround the origin instead.
    They are not if the graph was read from a street file in a local plane.
    """
    if "crs" in graph.attributes() and graph["crs"] == "plane":
        return False
    points = positions(graph)
    placed = [point for point in points if point]
    if not placed or any(abs(x) > 360 or abs(y) > 90 for x, y in placed):
        return False
    if points in _from_columns(graph, _DEGREES):
        return True
    low, high = min(y for _, y in placed), max(y for _, y in placed)
    whole = all(x.is_integer() and y.is_integer() for x, y in placed)
    unit_square = all(abs(x) <= 1 and abs(y) <= 1 for x, y in placed)
    off_the_equator = max(low, -high) > (high - low) / 2
    return off_the_equator and not whole and not unit_square


def line_points(shape: Any) -> list[Point]:
    """The points of a line in well-known text, or of shapely's line; none for anything else."""
    if not re.match(r"(?i)(?:SRID=\d+;)?(?:MULTI)?LINESTRING", text := str(shape)):
        return []
    return list(filter(None, map(_pair, text.partition("(")[2].split(","))))


def _candidates(graph: igraph.Graph) -> Iterator[list[Point | None]]:
    """The positions by each source that the graph has, best first."""
    yield from _from_columns(graph, _PLANE + _DEGREES)
    for key in graph.vs.attributes():
        if key.casefold() in PAIRED:
            yield [_pair(value) for value in graph.vs[key]]
    if graph.is_directed() and "geometry" in graph.es.attributes():
        yield _from_streets(graph)


def _from_columns(
    graph: igraph.Graph, pairs: list[tuple[str, str]]
) -> Iterator[list[Point | None]]:
    keys = {key.casefold(): key for key in graph.vs.attributes()}
    for x, y in pairs:
        if x in keys and y in keys:
            yield list(map(_point, graph.vs[keys[x]], graph.vs[keys[y]]))


def _from_streets(graph: igraph.Graph) -> list[Point | None]:
    points: list[Point | None] = [None] * graph.vcount()
    for (u, v), shape in zip(graph.get_edgelist(), graph.es["geometry"], strict=True):
        if not (points[u] and points[v]) and (line := line_points(shape)):
            points[u], points[v] = points[u] or line[0], points[v] or line[-1]
    return points


def _pair(value: Any) -> Point | None:
    """The point in a mapping, a sequence, a text or a shapely object."""
    if isinstance(value, Mapping):
        return _point(value.get("x"), value.get("y"))
    if isinstance(value, str) or hasattr(value, "wkt"):
        value = _NUMBER.findall(str(value)[:200])
    try:
        return _point(value[0], value[1])
    except (TypeError, LookupError):
        return None


def _point(x: Any, y: Any) -> Point | None:
    try:
        point = float(x), float(y)
    except (TypeError, ValueError, OverflowError):
        return None
    return point if math.isfinite(point[0]) and math.isfinite(point[1]) else None

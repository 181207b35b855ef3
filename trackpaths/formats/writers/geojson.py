"""Results as GeoJSON, which is always in longitude and latitude (RFC 7946)."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

import igraph

from ...core.positions import Point, is_geographic, line_points, positions
from ...errors import InputError, warn

# A vertex, or a link as its two ends and its edge.
Place = int | tuple[int, int, int]


def check_on_earth(graph: igraph.Graph) -> None:
    """Raise InputError unless the graph's positions are longitudes and latitudes."""
    if not is_geographic(graph):
        lack = "positions in other units" if any(positions(graph)) else "no positions"
        raise InputError(
            f"GeoJSON needs longitude and latitude, and this graph has {lack}, so it has no known "
            "place on the Earth; give a node table with the columns id, lon and lat, or save "
            "as .csv or .graphml"
        )


def geojson_text(graph: igraph.Graph, records: Iterable[tuple[Place, Mapping[str, Any]]]) -> str:
    """A feature with these properties for each vertex index, or for each (u, v, edge id)."""
    check_on_earth(graph)
    points, features, lost = positions(graph), [], 0
    shapes = graph.es["geometry"] if "geometry" in graph.es.attributes() else None
    for place, properties in records:
        shape: Any
        if isinstance(place, tuple):
            u, v, edge = place
            line = _line(points[u], points[v], line_points(shapes and shapes[edge]))
            shape = line and {"type": "LineString", "coordinates": list(map(_degrees, line))}
        elif point := points[place]:
            shape = {"type": "Point", "coordinates": _degrees(point)}
        else:
            shape = None
        if not shape:
            lost += 1
        known = {key: None if _is_no_number(value) else value for key, value in properties.items()}
        feature = {"type": "Feature", "properties": known, "geometry": shape or None}
        features.append(json.dumps(feature, ensure_ascii=False, default=_plain))
    if lost:
        warn(f"{lost} of the {len(features)} sites have no position, and so no geometry.")
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _line(start: Point | None, end: Point | None, street: list[Point]) -> list[Point]:
    """The street from start to end; a straight line if its shape is unknown or not in degrees."""
    if len(street) < 2 or any(abs(x) > 360 or abs(y) > 90 for x, y in street):
        return [start, end] if start and end else []
    backward = start and math.dist(start, street[-1]) < math.dist(start, street[0])
    return street[::-1] if backward else street


def _degrees(point: Point) -> Point:
    """The point with a longitude from -180 to 180; some files count it up to 360."""
    longitude, latitude = point
    return math.remainder(longitude, 360), latitude


def _is_no_number(value: Any) -> bool:
    return isinstance(value, float) and not math.isfinite(value)


def _plain(value: Any) -> Any:
    """What JSON has no type for: a number of numpy as a number, and all else as text."""
    return value.item() if hasattr(value, "item") else str(value)

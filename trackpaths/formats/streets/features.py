"""The features of a map file: GeoJSON as it is; GeoPackage and Shapefile through pyogrio."""

from __future__ import annotations

import json
import re
from array import array
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

from ...core.positions import Point
from ..draft import Columns
from ..io import limits
from ..io.json_text import as_name, load_json
from ..io.source import Source
from ..tables.table import Table
from .map_files import as_geojson, is_map_file, through_gdal

_DEGREES = re.compile(r"(?i)CRS:?8[34]|EPSG\D*(?:[\d.]+:)?(?:4326|4258|4269|4283|4979)\b")


@dataclass
class Feature:
    """`parts` are the pieces of a line, or the one position of a point."""

    kind: str
    parts: list[list[Point]]
    properties: dict[str, Any]


def is_geojson(content: Any) -> bool:
    """Whether parsed JSON is a feature or a line, or a collection of them."""
    kinds = ("FeatureCollection", "Feature", "GeometryCollection", "MultiLineString", "LineString")
    return isinstance(content, dict) and content.get("type") in kinds


def read_features(source: Source, kind: str, content: Any = None) -> tuple[list[Feature], bool]:
    """The features, and whether the file says that they are not in degrees.

    Of several layers, that of this `kind` ("Line" or "Point") is read. `content` is parsed JSON.
    """
    if content is None:
        content = as_geojson(source, kind) if is_map_file(source) else load_json(source)
    if not is_geojson(content):
        raise source.error("this JSON is not GeoJSON; give a FeatureCollection, or a CSV table")
    features = _features(source, content)
    system = re.search(r"(?i)EPSG\D*(?:[\d.]+:)?(\d{4,6})", str(content.get("crs")))
    if not system or _DEGREES.search(str(content["crs"])):
        return features, False
    if not find_spec("pyogrio"):
        return features, True
    # GDAL is given a file of our own making, with nothing in it but the checked positions.
    shapes = [
        {"type": "Point", "coordinates": feature.parts[0][0]}
        if feature.kind == "Point"
        else {"type": "MultiLineString", "coordinates": feature.parts}
        for feature in features
    ]
    plain = [{"type": "Feature", "properties": {}, "geometry": shape} for shape in shapes]
    crs = {"type": "name", "properties": {"name": f"EPSG:{system[1]}"}}
    text = json.dumps({"type": "FeatureCollection", "crs": crs, "features": plain})
    moved = _features(source, through_gdal(source, text.encode(), kind))
    for feature, other in zip(features, moved, strict=True):
        feature.parts = other.parts
    return features, False


def _features(source: Source, content: dict[str, Any]) -> list[Feature]:
    records = content.get("features", content.get("geometries", [content]))
    if not isinstance(records, list):
        raise source.error("'features' must be a list; export the GeoJSON again")
    source.limit(len(records), limits.EDGES, "features")
    features = []
    for number, record in enumerate(records, 1):
        try:
            shape = record.get("geometry", record) or {}
            kind, place = shape.get("type", ""), shape.get("coordinates") or []
            parts = {"Point": [[place]], "LineString": [place], "MultiLineString": place}.get(kind)
            points = [[_position(point) for point in part] for part in parts or () if any(part)]
            own = {"id": record["id"]} if "id" in record else {}
            properties = own | (record.get("properties") or {})
        except (AttributeError, TypeError, ValueError, OverflowError):
            raise source.error(f"feature {number} is damaged; export the GeoJSON again") from None
        kind = "" if not points else "Point" if kind == "Point" else "Line"
        features.append(Feature(kind, points, properties))
    return features


def _position(point: Any) -> Point:
    if not isinstance(point, list):
        raise TypeError
    x, y, *_ = point
    if not (abs(float(x)) < 1e15 and abs(float(y)) < 1e15):
        raise ValueError
    return float(x), float(y)


def columns_of(source: Source, features: list[Feature]) -> Columns:
    """The properties, with None where a feature lacks one."""
    keys = dict.fromkeys(key for feature in features for key in feature.properties)
    source.limit(len(keys) * len(features), limits.VALUES, "attribute values")
    return {key: [feature.properties.get(key) for feature in features] for key in keys}


def table_of(source: Source, columns: Columns, size: int) -> Table:
    """Columns of any values as a table of text. Its lines are the features' numbers."""
    cells = [["" if v is None else str(as_name(v)).strip() for v in c] for c in columns.values()]
    lines, widths = array("q", range(1, size + 1)), array("q", [len(cells)] * size)
    return Table(
        _Numbered(b"", source.name, source.options), list(columns), cells, lines, widths, ""
    )


class _Numbered(Source):
    def _place(self, line: int | None) -> str:
        return f"{self.name}, feature {line}: " if line else f"{self.name}: "


def point_table(source: Source, features: list[Feature], projected: bool) -> Table:
    """The points among the features, as a node table."""
    if not (points := [feature for feature in features if feature.kind == "Point"]):
        raise source.error("there are no points in this file; give the layer of the nodes")
    places = [feature.parts[0][0] for feature in points]
    keys = ("lon", "lat") if not projected and fit_the_globe(places) else ("x", "y")
    columns = {
        k: v for k, v in columns_of(source, points).items() if k.casefold() not in ("x", "y")
    }
    columns |= dict(zip(keys, map(list, zip(*places, strict=True)), strict=True))
    return table_of(source, columns, len(points))


def fit_the_globe(points: list[Point]) -> bool:
    """Whether these can be longitudes and latitudes."""
    return all(abs(x) <= 360 and abs(y) <= 90 for x, y in points)

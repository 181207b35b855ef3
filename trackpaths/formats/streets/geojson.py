"""GeoJSON becomes features. Their coordinates are packed into arrays while the text is parsed."""

from __future__ import annotations

import math
import re
from array import array
from dataclasses import dataclass
from typing import Any

from ..io import limits
from ..io.json_text import load_json
from ..io.source import Source
from .lines import LARGEST_COORDINATE, Part

LINE, POINT, OTHER = "Line", "Point", ""

_TYPES = ("FeatureCollection", "GeometryCollection", "Feature", "MultiLineString", "LineString")
_TYPE = re.compile(rf'"type"\s*+:\s*+"(?:{"|".join(_TYPES)})"')
_DAMAGE = (AttributeError, TypeError, ValueError, OverflowError)


@dataclass(slots=True)
class Feature:
    """A LINE with its `parts`, a POINT as one part of one point, or any OTHER shape or none."""

    kind: str
    parts: tuple[Part, ...]
    properties: dict[str, Any]


@dataclass
class MapLayer:
    """Features, with the name of the reference system that their file declares, if it does."""

    features: list[Feature]
    crs: str | None = None
    title: str | None = None


def load_geojson(source: Source) -> MapLayer | None:
    """The features in this JSON, or None if it is not GeoJSON."""
    if not _TYPE.search(source.text):
        return None
    content = load_json(source, pack_feature, (limits.FEATURES, "features"))
    if isinstance(content, Feature):
        return MapLayer([content])
    if not isinstance(content, dict) or content.get("type") not in _TYPES:
        return None
    title = content.get("name")
    return MapLayer(
        features_of(source, content), _crs_name(content.get("crs")), title and str(title)
    )


def pack_feature(record: dict[str, Any]) -> Any:
    """The parser's hook. As lists, the coordinates of a large file would fill the memory."""
    if record.get("type") != "Feature" or "crs" in record:
        return record
    try:
        return _feature(record)
    except _DAMAGE:
        return record  # `features_of` will fail on it too, and knows its number


def features_of(source: Source, content: dict[str, Any]) -> list[Feature]:
    """The members of a collection, or the one feature or geometry."""
    records = content.get("features", content.get("geometries", [content]))
    if not isinstance(records, list):
        raise source.error("'features' must be a list; export the GeoJSON again")
    for at, record in enumerate(records):
        try:
            records[at] = record if isinstance(record, Feature) else _feature(record)
        except _DAMAGE:
            raise source.error(f"feature {at + 1} is damaged; export the GeoJSON again") from None
    return records


def _feature(record: dict[str, Any]) -> Feature:
    shape = record.get("geometry", record) or {}
    kind, place = shape.get("type", ""), shape.get("coordinates") or []
    listed = {"Point": [[place]], "LineString": [place], "MultiLineString": place}.get(kind, ())
    parts = tuple([_part(points) for points in listed if any(points)])
    properties = record.get("properties") or {}
    if not isinstance(properties, dict):
        raise TypeError
    if "id" in record:
        properties = {"id": record["id"]} | properties
    if not parts:
        return Feature(OTHER, (), properties)
    return Feature(POINT if kind == "Point" else LINE, parts, properties)


def _part(points: list[Any]) -> Part:
    numbers: list[float] = []
    for point in points:
        if not isinstance(point, list) or len(point) < 2:
            raise TypeError
        x, y = float(point[0]), float(point[1])
        if not (abs(x) < LARGEST_COORDINATE and abs(y) < LARGEST_COORDINATE):
            raise ValueError
        has_height = len(point) > 2 and isinstance(point[2], int | float)
        numbers += (x, y, point[2] if has_height else math.nan)
    return array("d", numbers)


def _crs_name(crs: Any) -> str | None:
    """The `crs` member of GeoJSON before 2016 has a name, a code or a link."""
    if not isinstance(crs, dict):
        return str(crs) if crs else None
    details = crs.get("properties")
    if not isinstance(details, dict):
        return None
    if "code" in details:
        return f"EPSG:{details['code']}"
    name = details.get("name") or details.get("href")
    return str(name) if name else None

"""The features of a map file, and their properties as a table."""

from __future__ import annotations

import re
from array import array
from typing import Any

import numpy as np

from ..io import limits
from ..io.json_text import as_name, load_json
from ..io.source import Source, option, shown
from ..tables.table import Columns, Table
from .coordinates import BY_STANDARD, LATITUDE_FIRST, LONGITUDE_FIRST, PLANE, Surface, locate
from .geojson import POINT, Feature, MapLayer, load_geojson
from .lines import Floats
from .map_files import is_map_file, read_layer


class _Features(Source):
    """Stands for a map file, which has features where text has lines."""

    def place(self, line: int | None = None) -> str:
        return f"{self.name}, feature {line}: " if line else f"{self.name}: "


def open_layer(source: Source, kind: str) -> MapLayer:
    """The features of any map file. Of several layers, that of this `kind` is read."""
    if is_map_file(source):
        return read_layer(source, kind)
    if layer := load_geojson(source):
        return layer
    load_json(source)  # It names the cause if the JSON itself is damaged.
    raise source.error("this JSON is not GeoJSON; give a FeatureCollection, or a CSV table")


def declared_system(source: Source, layer: MapLayer) -> str | None:
    """The reference system of a layer, as `coordinates.locate` takes it."""
    name = layer.crs
    if name is None:
        return None if is_map_file(source) else BY_STANDARD
    if re.search(r"(?i)CRS[:/]?8[34]|WGS ?84$", name):
        return LONGITUDE_FIRST
    code = re.search(
        r"(?i)(EPSG|ESRI)(?:\D.*?)?(?<![\d.])([0-9]{1,9})(?:\D*|/proj4/?)$", name[:200]
    )
    if not code:
        if re.search(r"(?i)local|unknown|undefined|engineering|cartesian", name):
            return PLANE
        if source.options.crs is None:
            raise source.error(
                f"the reference system {shown(name)} is unknown; name the right one, as in "
                f"{option('crs', 'EPSG:25832')}, or pass {option('crs', PLANE)}"
            )
        return None
    return f"{code[1].upper()}:{code[2]}"


def warn_of_axis_order(source: Source, layer: MapLayer, points: Floats) -> None:
    """Web services that name EPSG:4326 by its address put latitude first, as that system does."""
    by_address = "/def/crs/EPSG/0/4326" in (layer.crs or "")
    if by_address and source.options.crs is None and (np.abs(points) <= 90).all():
        source.warn(
            "the coordinates were read with longitude first, but the file's reference system has "
            f"latitude first. To settle the order, pass {option('crs', LATITUDE_FIRST)} or "
            f"{option('crs', LONGITUDE_FIRST)}."
        )


def columns_of(source: Source, features: list[Feature]) -> Columns:
    """The properties, with None where a feature lacks one."""
    keys = dict.fromkeys(key for feature in features for key in feature.properties)
    source.limit(len(keys) * len(features), limits.VALUES, "attribute values")
    return {key: [feature.properties.get(key) for feature in features] for key in keys}


def table_of(source: Source, columns: Columns, size: int) -> Table:
    """Columns of any values as a table of text. Its lines are the features' numbers."""
    cells = [list(map(_cell, column)) for column in columns.values()]
    lines, widths = array("q", range(1, size + 1)), array("q", [len(cells)]) * size
    features = _Features(b"", source.name, source.options)
    return Table(features, list(columns), cells, lines, widths, "")


def _cell(value: Any) -> str:
    return "" if value is None else str(as_name(value)).strip()


def point_table(source: Source, layer: MapLayer, system: str | None) -> Table:
    """The points among the features, as a node table."""
    features = [feature for feature in layer.features if feature.kind == POINT]
    if not features:
        raise source.error("there are no points in this file; give the layer of the nodes")
    points = np.array([feature.parts[0][:2] for feature in features])
    points, surface = locate(source, points, np.empty(0, np.int64), system)
    columns = columns_of(source, features)
    columns = {key: values for key, values in columns.items() if key.casefold() not in ("x", "y")}
    columns |= dict(zip(axis_names(surface), points.T.tolist(), strict=True))
    return table_of(source, columns, len(features))


def axis_names(surface: Surface) -> tuple[str, str]:
    """The attributes under which a vertex keeps such coordinates."""
    return ("lon", "lat") if surface is Surface.EARTH else ("x", "y")

"""GeoPackage and Shapefile, and projected coordinates, through pyogrio's GDAL."""

from __future__ import annotations

import codecs
import io
import json
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ...errors import InputError
from ...wording import listing
from ..io import limits
from ..io.source import ReadSettings, Source, option, shown
from ..tables.table import Columns
from .geojson import LINE, POINT, MapLayer, features_of, pack_feature
from .lines import Floats

_MAGIC = {b"SQLite format 3\0": ".gpkg", b"\0\0\x27\x0a\0\0\0\0": ".shp"}
_NEEDED = (".shp", ".shx", ".dbf")
_SHAPEFILE = (*_NEEDED, ".prj", ".cpg")
_TITLES = {LINE: "edges?|links?|lines|streets|roads", POINT: "nodes?|vertices|points"}
# A .dbf names its code page in one byte. These say "none" and "whatever this computer uses".
_CODE_PAGE_BYTE, _NO_CODE_PAGE = 29, (0x00, 0x57)
_POINTS_AT_ONCE = 100_000

Files = dict[str, bytes]  # by extension


def is_map_file(source: Source) -> bool:
    """Whether this is a GeoPackage, or a Shapefile, which may be in a zip archive."""
    if source.zipped:
        # The archive's directory is at its end, and a few known bytes can follow a name there.
        return bool(re.search(rb"(?i)\.shp(?:PK|UT|ux|[\0-\n])", source.data[-65536:]))
    return source.data.startswith(tuple(_MAGIC))


def read_layer(source: Source, kind: str) -> MapLayer:
    """The layer of this kind, LINE or POINT. It is in degrees if its system is known."""
    if not find_spec("pyogrio"):
        raise source.error(
            "a GeoPackage or a Shapefile needs pyogrio; run pip install 'trackpaths[geo]', or "
            "save the layer as GeoJSON"
        )
    files = _files(source, kind)
    # In a folder of its own, GDAL finds nothing but these files.
    with TemporaryDirectory() as folder:
        for extension, data in files.items():
            Path(folder, "map" + extension).write_bytes(data)
        path = Path(folder, "map.gpkg" if ".gpkg" in files else "map.shp")
        lacks_encoding = _lacks_encoding(source, files)
        # Latin-1 gives every byte back, so that the text can be decoded afterwards.
        encoding = "ISO-8859-1" if lacks_encoding else source.options.encoding
        try:
            with _quiet_gdal():
                layer, columns = _read(source, path, kind, encoding)
        except (InputError, MemoryError):
            raise
        except UnicodeDecodeError:
            raise source.error(
                "its names are not in the encoding that it declares; name the right one, as in "
                f"{option('encoding', 'cp1252')}"
            ) from None
        except Exception as error:
            # A damaged file fails in GDAL, in SQLite or in a codec.
            why = str(error).replace(str(path), source.name)[:150]
            raise source.error(f"this map file cannot be read ({why}); export it again") from None
    for key, column in (_decoded(source, columns) if lacks_encoding else columns).items():
        for feature, value in zip(layer.features, column, strict=True):
            is_nan = value != value
            feature.properties[key] = None if is_nan else value
    return layer


def to_degrees(source: Source, points: Floats, system: str) -> Floats:
    """Points in a system such as "EPSG:25832" as longitude and latitude."""
    from pyogrio.errors import CRSError, DataLayerError, DataSourceError

    shapes = [
        _as_wkb(points[at:][:_POINTS_AT_ONCE]) for at in range(0, len(points), _POINTS_AT_ONCE)
    ]
    advice = f"name the right system, as in {option('crs', 'EPSG:25832')}"
    try:
        with _quiet_gdal():
            features = json.loads(_as_geojson(np.array(shapes, object), system))["features"]
        return np.concatenate([np.array(f["geometry"]["coordinates"], float) for f in features])
    except CRSError:
        raise source.error(f"the reference system {system} is unknown; {advice}") from None
    except (DataLayerError, DataSourceError, TypeError, ValueError):
        raise source.error(f"the coordinates are no places in {system}; {advice}") from None


def _as_wkb(points: Floats) -> bytes:
    """A MultiPoint in well-known binary."""
    little_endian, point_type, multipoint_type = 1, 1, 4
    members = np.empty(len(points), [("order", "u1"), ("type", "<u4"), ("xy", "<f8", 2)])
    members["order"], members["type"], members["xy"] = little_endian, point_type, points
    return struct.pack("<BII", little_endian, multipoint_type, len(points)) + members.tobytes()


def _as_geojson(shapes: Any, crs: str | None) -> bytes:
    """GDAL writes shapes as GeoJSON: in degrees if it has their system, and else as they are."""
    import pyogrio.raw

    out = io.BytesIO()
    pyogrio.raw.write(
        out,
        shapes,
        field_data=[],
        fields=[],
        driver="GeoJSON",
        geometry_type="Unknown",
        crs=crs,
        layer_options={"RFC7946": "YES" if crs else "NO", "COORDINATE_PRECISION": "9"},
    )
    return out.getvalue()


@contextmanager
def _quiet_gdal() -> Iterator[None]:
    """GDAL warns of measures, which we do not read, and of a missing system, as we do."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def _read(source: Source, path: Path, kind: str, encoding: str | None) -> tuple[MapLayer, Columns]:
    """The shapes of the layer, and apart from them its fields."""
    import pyogrio
    import pyogrio.raw

    title = _layer_title(source, pyogrio.list_layers(path), kind) if path.suffix == ".gpkg" else 0
    info = pyogrio.read_info(path, layer=title, encoding=encoding)
    source.limit(info["features"], limits.FEATURES, "features")
    source.limit(info["features"] * len(info["fields"]), limits.VALUES, "attribute values")
    meta, ids, shapes, fields = pyogrio.raw.read(
        path, layer=title, encoding=encoding, return_fids=True, datetime_as_string=True
    )
    crs = meta["crs"] or ""
    is_defined = bool(crs) and not re.match(".{0,12}Undefined", crs)
    is_local = crs.startswith(("LOCAL_CS", "ENGCRS"))
    # If the user names the system, the coordinates must come as they are.
    on_earth = is_defined and not is_local and not source.options.crs
    content = json.loads(_as_geojson(shapes, crs if on_earth else None), object_hook=pack_feature)
    features = features_of(source, content)
    columns = {key: field.tolist() for key, field in zip(meta["fields"], fields, strict=True)}
    if info["fid_column"]:
        columns[info["fid_column"]] = ids.tolist()
    if on_earth:
        return MapLayer(features, "CRS84"), columns
    return MapLayer(features, "local" if is_local and is_defined else None), columns


def _layer_title(source: Source, layers: Any, kind: str) -> str:
    """`layers` has the title and the kind of shape of each."""
    titles = [title for title, _ in layers]
    if not source.options.sheet and len(titles) > 1:
        titles = [title for title, shape in layers if kind in str(shape)]
        titles = titles or [title for title, shape in layers if shape == "Unknown"]
    return choose_layer(source, titles, kind)


def choose_layer(source: Source, titles: list[str], kind: str) -> str:
    """The layer that is asked for, is the only one, or has a usual title."""
    if wanted := source.options.sheet:
        fitting = [title for title in titles if title.casefold() == str(wanted).casefold()]
        if not fitting:
            there = f"choose from {listing(titles)}" if titles else "leave it out"
            raise source.error(f"there is no layer {shown(wanted)}; {there}")
        return fitting[0]
    usual = [title for title in titles if re.fullmatch(_TITLES[kind], title, re.IGNORECASE)]
    if len(usual or titles) == 1:
        return (usual or titles)[0]
    if not titles:
        raise source.error(f"there is no layer of {kind.lower()}s in this file")
    raise source.error(
        f"choose one of the layers {listing(titles)}, as in {option('sheet', titles[0])}"
    )


# The files of a Shapefile


def _files(source: Source, kind: str) -> Files:
    """The GeoPackage, or all the files of the Shapefile."""
    if source.zipped:
        files = _members(source, kind)
    else:
        files = {end: source.data for magic, end in _MAGIC.items() if source.data.startswith(magic)}
    if ".gpkg" in files:
        return files
    if source.path and not source.zipped:
        choose_layer(source, [source.path.stem], kind)
        for other in source.path.parent.iterdir():
            if other.stem == source.path.stem and other.suffix.lower() in _SHAPEFILE[1:]:
                files[other.suffix.lower()] = Source.open(other, ReadSettings()).data
    if missing := [extension for extension in _NEEDED if extension not in files]:
        raise source.error(
            f"the Shapefile's {missing[0]} is missing; keep its files in one folder or zip archive"
        )
    if not _is_whole(files):
        raise source.error("this Shapefile cannot be read, as it is cut off; copy it again")
    return files


def _members(source: Source, kind: str) -> Files:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            paths = {PurePosixPath(member.filename): member for member in archive.infolist()}
            shapes = [p for p in paths if p.suffix.lower() == ".shp" and p.name[0] != "."]
            stem = choose_layer(source, [path.stem for path in shapes], kind)
            members = {
                path.suffix.lower(): member
                for path, member in paths.items()
                if path.stem == stem and path.suffix.lower() in _SHAPEFILE
            }
            size = sum(member.file_size for member in members.values())
            source.limit(size, limits.BYTES, "bytes after unpacking")
            return {extension: archive.read(member) for extension, member in members.items()}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError):
        raise source.error("the zip archive is cut off or damaged; copy it again") from None


def _is_whole(files: Files) -> bool:
    """Whether each file is as long as its header says. GDAL reads on past a lost geometry."""
    table = files[".dbf"]
    if len(table) < 32:
        return False
    rows, header_size, row_size = struct.unpack_from("<IHH", table, 4)
    for shapes in (files[".shp"], files[".shx"]):
        declared_size = 2 * int.from_bytes(shapes[24:28], "big")  # it counts pairs of bytes
        if _MAGIC.get(shapes[:8]) != ".shp" or len(shapes) < declared_size:
            return False
    return bool(len(table) >= header_size + rows * row_size)


def _lacks_encoding(source: Source, files: Files) -> bool:
    """Whether this is a Shapefile that does not say how its text is encoded."""
    if ".dbf" not in files or source.options.encoding or files.get(".cpg", b"").strip():
        return False
    return files[".dbf"][_CODE_PAGE_BYTE] in _NO_CODE_PAGE


def _decoded(source: Source, columns: Columns) -> Columns:
    """Columns that were read as Latin-1, in UTF-8 or else in the code page that they look like."""
    every = (value for key, column in columns.items() for value in (key, *column))
    texts = list(dict.fromkeys(v for v in every if isinstance(v, str) and not v.isascii()))
    raw = [text.encode("latin-1") for text in texts]
    try:
        # A field's width may cut its last character in two. This decoder leaves that out.
        right = [codecs.getincrementaldecoder("utf-8")().decode(data) for data in raw]
    except UnicodeDecodeError:
        right = []
    if texts and all(map(str.isascii, right)):
        separator = "\x1f"
        joined = separator.encode().join(data.replace(separator.encode(), b" ") for data in raw)
        right = Source(b" " + joined, source.name, ReadSettings()).text[1:].split(separator)
    spelling = dict(zip(texts, right, strict=True))

    def respelled(value: Any) -> Any:
        return spelling.get(value, value) if isinstance(value, str) else value

    return {respelled(key): list(map(respelled, column)) for key, column in columns.items()}

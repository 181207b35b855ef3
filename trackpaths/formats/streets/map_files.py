"""GeoPackage and Shapefile become GeoJSON in degrees, through pyogrio's GDAL."""

from __future__ import annotations

import io
import json
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

from ...errors import InputError
from ...wording import listing
from ..io import limits
from ..io.source import Options, Source, option

_MAGIC = {b"SQLite format 3\0": ".gpkg", b"\0\0\x27\x0a\0\0\0\0": ".shp"}
_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_TITLES = {"Line": "edges?|links?|lines|streets|roads", "Point": "nodes?|vertices|points"}


def is_map_file(source: Source) -> bool:
    """Whether this is a GeoPackage, or a Shapefile, which may be in a zip archive."""
    zipped = source.zipped and re.search(rb"(?i)\.shp(?:PK|UT|ux|[\0-\n])", source.data[-65536:])
    return bool(zipped) or source.data.startswith(tuple(_MAGIC))


def as_geojson(source: Source, kind: str) -> dict[str, Any]:
    """The layer of this kind, "Line" or "Point"."""
    with _unpacked(source) as path:
        return through_gdal(source, path, kind)


@contextmanager
def _unpacked(source: Source) -> Iterator[Path]:
    """The file, with those that belong to it, in a folder where GDAL finds nothing else."""
    if not find_spec("pyogrio"):
        raise source.error(
            "a GeoPackage or a Shapefile needs pyogrio; run pip install 'trackpaths[geo]', or "
            "save the layer as GeoJSON"
        )
    files = _members(source) if source.zipped else {}
    files |= {end: source.data for magic, end in _MAGIC.items() if source.data.startswith(magic)}
    if ".shp" in files and source.path and not source.zipped:
        for other in source.path.parent.iterdir():
            if other.stem == source.path.stem and other.suffix.lower() in _SHAPEFILE[1:]:
                files[other.suffix.lower()] = Source.open(other, Options()).data
    if ".gpkg" not in files and (lacking := [end for end in _SHAPEFILE[:3] if end not in files]):
        raise source.error(
            f"the Shapefile's {lacking[0]} is missing; keep its files in one folder or zip archive"
        )
    main = ".gpkg" if ".gpkg" in files else ".shp"
    if main == ".shp" and not _is_whole(files):
        raise source.error("this Shapefile cannot be read, as it is cut off; copy it again")
    with TemporaryDirectory() as folder:
        for end, data in files.items():
            Path(folder, "map" + end).write_bytes(data)
        yield Path(folder, "map" + main)


def _is_whole(files: dict[str, bytes]) -> bool:
    """Whether each part is as long as its header says. GDAL reads on past a lost geometry."""
    rows, start, width = (
        int.from_bytes(files[".dbf"][a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12))
    )
    return len(files[".dbf"]) >= max(32, start + rows * width) and all(
        _MAGIC.get(data[:8]) == ".shp" and len(data) >= 2 * int.from_bytes(data[24:28], "big")
        for data in (files[".shp"], files[".shx"])
    )


def _members(source: Source) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            paths = {PurePosixPath(member.filename): member for member in archive.infolist()}
            shapes = [p for p in paths if p.suffix.lower() == ".shp" and p.name[0] != "."]
            stem = _choose(source, [path.stem for path in shapes], "Line")
            own = {p.suffix.lower(): m for p, m in paths.items() if p.stem == stem}
            own = {end: member for end, member in own.items() if end in _SHAPEFILE}
            size = sum(member.file_size for member in own.values())
            source.limit(size, limits.BYTES, "bytes after unpacking")
            return {end: archive.read(member) for end, member in own.items()}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError):
        raise source.error("the zip archive is cut off or damaged; copy it again") from None


def _choose(source: Source, titles: list[str], kind: str) -> str:
    """The layer that is asked for, is the only one, or has a usual title."""
    wanted = re.escape(source.options.sheet) if source.options.sheet else _TITLES[kind]
    fit = [title for title in titles if re.fullmatch(wanted, title, re.IGNORECASE)]
    if len(fit := fit if source.options.sheet else fit or titles) == 1:
        return fit[0]
    if not titles:
        raise source.error(f"there is no layer of {kind.lower()}s in this file")
    raise source.error(
        f"choose one of the layers {listing(titles)}, as in {option('sheet', titles[0])}"
    )


def through_gdal(source: Source, file: Path | bytes, kind: str) -> dict[str, Any]:
    """GDAL turns the layer into GeoJSON, and into degrees if its reference system is known."""
    import pyogrio
    import pyogrio.raw

    out = io.BytesIO()
    try:
        with warnings.catch_warnings():
            # They are about heights and measures, which we do not read.
            warnings.simplefilter("ignore")
            layers = [(title, str(shape)) for title, shape in pyogrio.list_layers(file)]
            titles = [title for title, shape in layers if kind in shape]
            titles = titles or [title for title, shape in layers if shape == "Unknown"]
            layer = 0 if len(layers) == 1 else _choose(source, titles, kind)
            info = pyogrio.read_info(file, layer=layer)
            source.limit(info["features"], limits.EDGES, "features")
            source.limit(info["features"] * len(info["fields"]), limits.VALUES, "attribute values")
            meta, fids, shapes, fields = pyogrio.raw.read(
                file,
                layer=layer,
                encoding=source.options.encoding,
                force_2d=True,
                return_fids=True,
                datetime_as_string=True,
            )
            crs = (
                None
                if re.match(r"LOCAL_CS|ENGCRS|.{0,12}Undefined", meta["crs"] or "")
                else meta["crs"]
            )
            settings = {"RFC7946": "YES" if crs else "NO", "COORDINATE_PRECISION": "9"}
            pyogrio.raw.write(
                out, shapes, [], [], driver="GeoJSON", geometry_type="Unknown", crs=crs,
                layer_options=settings,
            )  # fmt: skip
            features = json.loads(out.getvalue())["features"]
            columns = dict(zip(meta["fields"], fields, strict=True))
            if info["fid_column"]:
                columns[info["fid_column"]] = fids
            for key, column in columns.items():
                for feature, value in zip(features, column.tolist(), strict=True):
                    feature["properties"][key] = None if value != value else value
    except InputError:
        raise
    except Exception as error:
        # A damaged file fails in GDAL, in SQLite or in a codec.
        why = str(error).replace(str(file)[:999], source.name)[:150]
        raise source.error(f"this map file cannot be read ({why}); export it again") from None
    return {"type": "FeatureCollection", "features": features}

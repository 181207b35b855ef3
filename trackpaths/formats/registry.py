"""The table of formats. The content decides; the extension only where the content is silent."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from functools import partial
from itertools import islice

from ..errors import InputError
from .draft import Draft
from .graphs import (
    adjacency,
    dot,
    edge_table,
    foreign,
    gml,
    graph6,
    markup,
    node_link,
    numbered,
    pajek,
    tntp,
)
from .graphs.edge_roles import EDGES
from .graphs.street_table import read_streets
from .io.json_text import JSON_START, load_json
from .io.source import Source
from .streets.geojson import load_geojson
from .streets.map_files import is_map_file
from .tables.choices import choices_for
from .tables.vocabulary import SOURCE, TARGET

Signature = str | Callable[[Source], bool]

_HEAD = 100_000  # the characters at the start of a file in which its format must show
_ANY_START = ""


@dataclass(frozen=True)
class Format:
    """A format with its reader.

    Its `signature` is a test, or a pattern for a start that only this format has. A file without
    that may be cut off or lack its banner: if its extension is the format's name or one of the
    `extensions`, the weaker pattern `start` is enough. `has_columns` says whether the reader
    takes a choice of columns.
    """

    read: Callable[[Source], Draft]
    _: KW_ONLY
    extensions: str = ""
    signature: Signature | None = None
    start: str | None = None
    has_columns: bool = False
    refused: bool = False


def _refused(what: str, advice: str, signature: Signature) -> Format:
    read = foreign.refusal(what, advice)
    return Format(read, signature=signature, start=_ANY_START, has_columns=True, refused=True)


def _read_json(source: Source) -> Draft:
    if layer := load_geojson(source):
        return read_streets(source, layer)
    return node_link.from_json(source, load_json(source))


# The first signature that fits decides.
FORMATS = {
    "edges": Format(
        edge_table.read_edges, extensions="csv tsv txt xlsx edgelist ncol", has_columns=True
    ),
    "matrix": Format(partial(edge_table.read_edges, is_matrix=True), has_columns=True),
    "sumo": _refused("a SUMO network", foreign.through_pandas("edge"), foreign.SUMO),
    "matsim": _refused("a MATSim network", foreign.through_pandas("link"), foreign.MATSIM),
    "osm": _refused("OpenStreetMap's OSM XML", foreign.THROUGH_OSMNX, foreign.OSM),
    "overpass": _refused("the JSON of Overpass", "export it as GeoJSON", foreign.OVERPASS),
    "graphml": Format(
        markup.read_markup,
        extensions="gexf xgmml xml",
        signature=markup.SIGNATURE,
        start=r"\s*+<",
    ),
    "tntp": Format(tntp.read_tntp, signature=tntp.SIGNATURE, start=r"\s*+[<~]"),
    "mtx": Format(
        numbered.read_matrix_market,
        signature=r"\s*+%%?MatrixMarket",
        start=numbered.MATRIX_START,
    ),
    "json": Format(
        _read_json, extensions="cyjs", signature=JSON_START, start=r"\s*+[{\[]", has_columns=True
    ),
    "geojson": Format(read_streets, extensions="gpkg shp", start=r"\s*+\{", has_columns=True),
    "gml": Format(gml.read_gml, signature=gml.SIGNATURE, start=r"\s*+(?:graph\s*+\Z|creator\b)"),
    "dot": Format(
        dot.read_dot,
        extensions="gv",
        signature=dot.SIGNATURE,
        start=r"\s*+(?:strict|di|graph|/[/*]|\w*+\Z)",
    ),
    "pajek": Format(
        pajek.read_pajek, extensions="net paj", signature=pajek.SIGNATURE, start=r"\s*+\*"
    ),
    "dimacs": Format(
        numbered.read_dimacs,
        extensions="col gr",
        signature=numbered.DIMACS_SIGNATURE,
        start=r"\s*+[cp]\b",
    ),
    "graph6": Format(
        graph6.read_graph6,
        extensions="g6 s6 d6 sparse6",
        signature=graph6.is_graph6,
        start=r"\s*+\S++\s*?(?:\n|\Z)",
    ),
    "epanet": _refused("an EPANET model, or one like it", foreign.THROUGH_WNTR, foreign.EPANET),
    "gdf": _refused("GUESS's GDF", foreign.THROUGH_GEPHI, foreign.GDF),
    "ucinet": _refused("UCINET's DL", foreign.THROUGH_GEPHI, foreign.UCINET),
    "visum": _refused("a Visum network", "export its links as a Shapefile", foreign.VISUM),
    "tgf": _refused("the Trivial Graph Format (TGF)", foreign.THROUGH_GEPHI, foreign.is_tgf),
    "multiline": _refused(
        "a multi-line adjacency list", foreign.THROUGH_NETWORKX, foreign.is_multiline_list
    ),
    "networkx": Format(adjacency.read_networkx_edges, signature=adjacency.NETWORKX_SIGNATURE),
    "pairs": Format(adjacency.read_python_pairs, signature=adjacency.PAIRS_SIGNATURE),
    "metis": Format(numbered.read_metis, start=_ANY_START),
    "adjlist": Format(adjacency.read_neighbour_lists, start=_ANY_START),
    "sif": Format(partial(adjacency.read_neighbour_lists, skip=1), start=_ANY_START),
    "lgl": Format(adjacency.read_lgl, start=_ANY_START),
}
_BY_NAME = {key: kind for name, kind in FORMATS.items() for key in (name, *kind.extensions.split())}


def format_of(source: Source, wanted: str | None) -> Format:
    """The format that is asked for, or else the one that this file has."""
    if wanted is not None and (wanted := str(wanted).lower().lstrip(".")) not in _BY_NAME:
        names = ", ".join(name for name, kind in FORMATS.items() if not kind.refused)
        raise InputError(f"unknown format {wanted!r}; choose from {names}")
    if is_map_file(source):
        return FORMATS["geojson"]
    if source.zipped:
        return FORMATS["matrix" if wanted == "matrix" else "edges"]
    if wanted:
        return _BY_NAME[wanted]
    if not source.text or source.text.isspace():
        raise source.error("the file is empty; check that it was saved")
    for kind in FORMATS.values():
        if _fits(source, kind.signature):
            return kind
    if (named := _BY_NAME.get(source.suffix[1:])) and _fits(source, named.start):
        return named
    return FORMATS["metis" if not _is_called_a_table(source) and _is_metis(source) else "edges"]


def _fits(source: Source, test: Signature | None) -> bool:
    if isinstance(test, str):
        return bool(re.match(test, source.text[:_HEAD], re.IGNORECASE))
    return test is not None and test(source)


def _is_called_a_table(source: Source) -> bool:
    """Whether the user has given an option that only a table of edges can take."""
    options = source.options
    if options.delimiter or options.header is not None:
        return True
    if options.columns is not None and not isinstance(options.columns, Mapping):
        return True
    keys = [*(options.columns or ()), *(str(c).partition("=")[0] for _, c in choices_for(EDGES))]
    return any(str(key).removeprefix("edges.") in (SOURCE.name, TARGET.name) for key in keys)


def _is_metis(source: Source) -> bool:
    """Both METIS and an edge list are rows of numbers, and both are saved as .graph."""
    lines = islice(numbered.split_lines(source, "%#"), 1000)
    rows = [words[:1000] for _, words in lines]
    if not rows or not 2 <= len(rows[0]) <= 4:  # the numbers in METIS's header
        return False
    if not all(re.fullmatch("[0-9]{1,18}", word) for words in rows for word in words):
        return False
    size, edges = int(rows[0][0]), int(rows[0][1])
    equally_long = len({len(words) for words in rows}) == 1
    if not equally_long and source.suffix == ".graph":
        return True
    if not edges or size < len(rows) - 1:
        return False
    # With rows of one length, every vertex must have its line, or a triangle would pass.
    if not equally_long or size <= source.text.count("\n", 0, -1):
        with suppress(InputError):
            numbered.read_metis(source)
            return True
    return _name_each_other(rows[1:])


def _name_each_other(rows: list[list[str]]) -> bool:
    """Whether the rows are the neighbours of 1, 2, 3, …, as in METIS that is cut off."""
    near = {str(v): set(words) for v, words in enumerate(rows, 1)}
    checks = [v in near[u] and u != v for v, words in near.items() for u in words if u in near]
    return len(checks) > 6 and all(checks)

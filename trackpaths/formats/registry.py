"""The table of formats. The content decides; the extension only where the content is silent."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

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
from .io.source import Source
from .streets.features import is_geojson
from .streets.lines import read_streets
from .streets.map_files import is_map_file


class Format(NamedTuple):
    """`signature` is a start that only this format has, or a test. `start` is enough to believe
    the extension: the file may be cut off, or lack its banner."""

    read: Callable[[Source], Draft]
    extensions: str = ""
    signature: str | Callable[[Source], bool] = "(?!)"
    start: str = "(?!)"
    refused: bool = False


def _refused(what: str, advice: str, signature: str | Callable[[Source], bool]) -> Format:
    return Format(foreign.refusal(what, advice), "", signature, start="", refused=True)


def _read_json(source: Source) -> Draft:
    content = node_link.load_json(source)
    return (read_streets if is_geojson(content) else node_link.from_json)(source, content)


# The first signature that fits decides.
FORMATS = {
    "edges": Format(edge_table.read_edges, "csv tsv txt xlsx edgelist ncol"),
    "matrix": Format(lambda source: edge_table.read_edges(source, matrix=True)),
    "sumo": _refused("a SUMO network", foreign.through_pandas("edge"), foreign.SUMO),
    "matsim": _refused("a MATSim network", foreign.through_pandas("link"), foreign.MATSIM),
    "osm": _refused("OpenStreetMap's OSM XML", foreign.THROUGH_OSMNX, foreign.OSM),
    "graphml": Format(markup.read_markup, "gexf xgmml xml", markup.SIGNATURE, r"\s*+<"),
    "tntp": Format(tntp.read_tntp, "", tntp.SIGNATURE, r"\s*+[<~]"),
    "mtx": Format(numbered.read_matrix_market, "", r"\s*+%%?MatrixMarket", numbered.MATRIX_START),
    "json": Format(_read_json, "cyjs", node_link.JSON_START, r"\s*+[{\[]"),
    "geojson": Format(read_streets, "gpkg shp", start=r"\s*+\{"),
    "gml": Format(gml.read_gml, "", gml.SIGNATURE, r"\s*+(?:graph\s*+\Z|creator\b)"),
    "dot": Format(dot.read_dot, "gv", dot.SIGNATURE, r"\s*+(?:strict|di|graph|/[/*]|\w*+\Z)"),
    "pajek": Format(pajek.read_pajek, "net paj", pajek.SIGNATURE, r"\s*+\*"),
    "dimacs": Format(numbered.read_dimacs, "col gr", numbered.DIMACS_SIGNATURE, r"\s*+[cp]\b"),
    "graph6": Format(
        graph6.read_graph6, "g6 s6 d6 sparse6", graph6.is_graph6, r"\s*+\S++\s*?(?:\n|\Z)"
    ),
    "epanet": _refused("an EPANET model, or one like it", foreign.THROUGH_WNTR, foreign.EPANET),
    "gdf": _refused("GUESS's GDF", foreign.THROUGH_GEPHI, foreign.GDF),
    "ucinet": _refused("UCINET's DL", foreign.THROUGH_GEPHI, foreign.UCINET),
    "visum": _refused("a Visum network", "export its links as a Shapefile", foreign.VISUM),
    "tgf": _refused("the Trivial Graph Format (TGF)", foreign.THROUGH_GEPHI, foreign.is_tgf),
    "multiline": _refused(
        "a multi-line adjacency list", foreign.THROUGH_NETWORKX, foreign.is_multiline_list
    ),
    "networkx": Format(adjacency.read_networkx_edges, "", adjacency.NETWORKX_SIGNATURE),
    "pairs": Format(adjacency.read_python_pairs, "", adjacency.PAIRS_SIGNATURE),
    "metis": Format(numbered.read_metis, start=""),
    "adjlist": Format(adjacency.read_neighbour_lists, start=""),
    "sif": Format(lambda source: adjacency.read_neighbour_lists(source, skip=1), start=""),
    "lgl": Format(adjacency.read_lgl, start=""),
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
    options, head = source.options, source.text[:100_000]
    if not source.text or source.text.isspace():
        raise source.error("the file is empty; check that it was saved")
    for kind in FORMATS.values():
        test = kind.signature
        if test(source) if callable(test) else re.match(test, head, re.IGNORECASE):
            return kind
    if (named := _BY_NAME.get(source.suffix[1:])) and re.match(named.start, head, re.IGNORECASE):
        return named
    table = options.delimiter or options.columns or options.header is not None
    return FORMATS["metis" if not table and _is_metis(source) else "edges"]


def _is_metis(source: Source) -> bool:
    """Both METIS and an edge list are rows of numbers, and both are saved as .graph."""
    lines = islice(numbered.split_lines(source, "%#"), 1000)
    rows = [words[:1000] for _, words in lines]
    if not rows or not 1 < len(rows[0]) < 5:
        return False
    if not all(re.fullmatch("[0-9]{1,18}", word) for words in rows for word in words):
        return False
    size, edges = int(rows[0][0]), int(rows[0][1])
    even = len({len(words) for words in rows}) == 1
    if not even and source.suffix == ".graph":
        return True
    if not edges or size < len(rows) - 1:
        return False
    # With rows of one length, every vertex must have its line, or a triangle would pass.
    if not even or size <= source.text.count("\n", 0, -1):
        try:
            numbered.read_metis(source)
        except InputError:
            pass
        else:
            return True
    return _name_each_other(rows[1:])


def _name_each_other(rows: list[list[str]]) -> bool:
    """Whether the rows are the neighbours of 1, 2, 3, …, as in METIS that is cut off."""
    near = {str(v): set(words) for v, words in enumerate(rows, 1)}
    checks = [v in near[u] and u != v for v, words in near.items() for u in words if u in near]
    return len(checks) > 6 and all(checks)

"""A result as a data file, in which every name stays text."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Callable, Sequence
from typing import Any

from ...core.links import Links
from ...core.sites import Sites
from ...errors import InputError
from ...families.table import sites_behind
from ...plans import as_result
from ...result import Names, Result, ResultTable
from ...solution import plain
from ..graphs.dataframe import network_of
from ..io.escaping import guarded
from ..saved_network import network_data
from .geojson import geojson_text
from .graphml import graphml_text
from .setting import outline
from .site_rows import CSV_HEADER, LINK_HEADER, Record, site_rows

# In these columns a number is a name, and is quoted like any other.
_NAME_COLUMNS = ("vertex", "source", "target")


def result_text(graph: Any, result: Any, kind: str) -> str:
    """A result as the text of a data file.

    Parameters
    ----------
    graph : graph or None
        The graph that the result is about, for labels and positions. JSON needs none.
    result : Solution, Verdict, Plan, Counts or any other result, or the list of `plan_curve`
    kind : {"csv", "json", "graphml", "geojson"}

    Returns
    -------
    str

    Raises
    ------
    InputError
        If the kind is unknown, or cannot hold the result: GeoJSON needs longitude and latitude.

    Examples
    --------
    >>> square = [("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")]
    >>> result_text(square, verify(square, "s", "t", ["a"]), "csv").splitlines()
    ['vertex,label,x,y,number', '"a","","","",1']
    """
    if kind not in KINDS:
        raise InputError(f"unknown kind of file {kind!r}; choose {' or '.join(KINDS)}")
    known = as_result(result)
    if known is None:
        raise InputError(f"a {type(result).__name__} is no result, and cannot be saved as one")
    if kind == "json" and graph is None:
        return json_text(known.to_dict())
    return KINDS[kind](sites_behind(network_of(graph), outline(known)), known)


def json_text(data: Any) -> str:
    """JSON in ASCII, without a character that could end a script element."""
    return _indented(plain(data), "\n").replace("<", "\\u003c") + "\n"


def _indented(data: Any, newline: str) -> str:
    """A line for each field of an object and each item of a list of lists; a route takes one."""
    inner = newline + "  "
    if isinstance(data, dict) and data:
        fields = (f"{json.dumps(key)}: {_indented(value, inner)}" for key, value in data.items())
        return "{" + inner + f",{inner}".join(fields) + newline + "}"
    if isinstance(data, list) and data and isinstance(data[0], list | dict):
        return "[" + inner + f",{inner}".join(map(json.dumps, data)) + newline + "]"
    return json.dumps(data)


def csv_text(rows: Sequence[Record], header: Sequence[str]) -> str:
    """A table that a spreadsheet opens, and in which it runs no name as a formula."""
    out = io.StringIO()
    out.write(",".join(header) + "\n")
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows([_cell(key, row[key]) for key in header] for row in rows)
    text = out.getvalue()
    # Without the byte order mark, Excel reads UTF-8 as a code page.
    return text if text.isascii() else "\ufeff" + text


def _cell(key: str, value: Any) -> Any:
    is_number = isinstance(value, int | float) and key not in _NAME_COLUMNS
    return value if is_number else guarded("" if value is None else str(value))


def table_csv(table: ResultTable, names: Names) -> str:
    """Every row of a result's table, with its numbers in full."""

    def record(row: Any) -> Record:
        return {
            c.key: row.get(c.key) if c.is_numeric else names.cell(c.kind, row.get(c.key))
            for c in table.columns
        }

    return csv_text([record(row) for row in table.rows], [column.key for column in table.columns])


def _csv(sites: Sites, result: Result) -> str:
    result = result.for_csv()
    if result.csv_table != "sites":
        table = next(table for table in result.tables() if table.name == result.csv_table)
        return table_csv(table, result.names())
    rows = site_rows(sites, result)
    first_columns = LINK_HEADER if result.on == "links" else CSV_HEADER
    return csv_text(rows, list(rows[0]) if rows else first_columns)


def _json(sites: Sites, result: Result) -> str:
    data = result.to_dict()
    if result.on == "links":
        data.setdefault("links", site_rows(sites, result))
    brings_routes = isinstance(data.get("parameters", {}).get("routes"), list)
    if brings_routes and (network := network_data(sites.network)):
        data["network"] = network
    return json_text(data)


def _geojson(sites: Sites, result: Result) -> str:
    places: list[Any] = sites.indices(result.sites)
    if isinstance(sites, Links):
        places = [(*sites.ends[v], sites.edges[v][0]) for v in places]
    properties = (
        {key: row[key] for key in row if key not in ("x", "y") and row[key] not in (None, "")}
        for row in site_rows(sites, result)
    )
    return geojson_text(sites.network.original, zip(places, properties, strict=True))


KINDS: dict[str, Callable[[Sites, Result], str]] = {
    "csv": _csv,
    "json": _json,
    "graphml": graphml_text,
    "geojson": _geojson,
}

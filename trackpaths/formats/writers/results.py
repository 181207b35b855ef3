"""A result as a file, in which every name stays text."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import Any

from ...core.links import Links
from ...core.positions import positions
from ...core.sites import Sites
from ...errors import InputError
from ...families.table import sites_behind
from ...solution import plain
from ..graphs.dataframe import network_of
from ..io.escaping import guarded
from .geojson import geojson_text
from .graphml import graphml_text

Record = dict[str, Any]

CSV_HEADER = ["vertex", "label", "x", "y"]


LINK_HEADER = [
    "source",
    "target",
    "key",
    "link_id",
    "name",
    "source_label",
    "target_label",
    "x",
    "y",
]


def result_text(graph: Any, result: Any, kind: str) -> str:
    """A Solution, Verdict or Plan as "csv", "json", "graphml" or "geojson"."""
    if kind not in KINDS:
        raise InputError(f"unknown kind of file {kind!r}; choose {' or '.join(KINDS)}")
    if kind == "json" and (graph is None or result.on == "vertices"):
        return json_text(result.to_dict())
    return KINDS[kind](sites_behind(network_of(graph), result.parameters), result)


def json_text(data: Any) -> str:
    """JSON in ASCII, without a character that could end a script element."""
    return json.dumps(plain(data), indent=2).replace("<", "\\u003c") + "\n"


def records(sites: Sites, chosen: Iterable[Any], costs: Iterable[float] = ()) -> list[Record]:
    """For each site its names, its position (a link's middle) and, if they are given, its cost."""
    network, points = sites.network, positions(sites.network.original)
    rows: list[Record] = []
    for v in sites.indices(chosen):
        if isinstance(sites, Links):
            (a, b), key = sites.ends[v], next(iter(sites.names[v][2:]), None)
            one, other = points[a], points[b]
            middle = [(p + q) / 2 for p, q in zip(one, other, strict=True)] if one and other else ()
            cells = [
                *sites.names[v][:2],
                key,
                *sites.details(v),
                network.label(a),
                network.label(b),
            ]
            rows.append(dict(zip_longest(LINK_HEADER, [*cells, *middle])))
        else:
            label = "" if network.labels[v] is None else str(network.labels[v])
            rows.append(dict(zip_longest(CSV_HEADER, [sites.names[v], label, *(points[v] or ())])))
    for row, cost in zip(rows, costs, strict=False):
        row["cost"] = cost
    return rows


def csv_text(rows: list[Record], header: Sequence[str] = CSV_HEADER) -> str:
    """A table that a spreadsheet opens, and in which it runs no name as a formula."""
    out = io.StringIO()
    out.write(",".join(rows[0] if rows else header) + "\n")
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows([_cell(key, value) for key, value in row.items()] for row in rows)
    text = out.getvalue()
    # Without the mark, Excel reads UTF-8 as a code page.
    return text if text.isascii() else "\ufeff" + text


def _cell(key: str, value: Any) -> Any:
    is_number = isinstance(value, int | float) and key not in ("vertex", "source", "target")
    return value if is_number else guarded("" if value is None else str(value))


def _csv(sites: Sites, result: Any) -> str:
    if result.on == "links":
        return csv_text(records(sites, result.sites, getattr(result, "costs", ())), LINK_HEADER)
    # Format 1 has no column of costs.
    return csv_text(records(sites, result.sites, result.costs if result.problem == "plan" else ()))


def _json(sites: Sites, result: Any) -> str:
    links = records(sites, result.sites, getattr(result, "costs", ()))
    return json_text(result.to_dict() | {"links": links})


def _geojson(sites: Sites, result: Any) -> str:
    rows = records(sites, result.sites, getattr(result, "costs", ()))
    places: list[Any] = sites.indices(result.sites)
    if isinstance(sites, Links):
        places = [(*sites.ends[v], sites.edges[v][0]) for v in places]
    kept = (
        {k: v for k, v in row.items() if k not in ("x", "y") and v not in (None, "")}
        for row in rows
    )
    return geojson_text(sites.network.original, zip(places, kept, strict=True))


KINDS: dict[str, Callable[[Sites, Any], str]] = {
    "csv": _csv,
    "json": _json,
    "graphml": graphml_text,
    "geojson": _geojson,
}

"""Lines on a map become links: between their from and to fields, or else their end points."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import pairwise, product
from typing import Any

import igraph
import numpy as np

from ...core.positions import Point, line_points
from ...errors import InputError
from ..draft import SHAPE_COLUMNS, Columns, Draft, line_text
from ..graphs.directions import direct
from ..graphs.doubts import edges_between
from ..graphs.end_columns import Pair, end_columns, lists_arcs, named_pairs
from ..graphs.node_table import add_node_table
from ..io.source import Source, option
from ..tables.table import Table, heading
from .features import columns_of, fit_the_globe, point_table, read_features, table_of

TOLERANCE = 0.5  # metres within which the ends of lines are one vertex
_RADIUS = 6_371_009  # the Earth's mean, in metres
# Those of Cube, TIGER and HERE; in a plain table, the first would be taken for an edge.
_MAP_FIELDS = [("a", "b"), ("tnidf", "tnidt"), ("refinid", "nrefinid")]

Line = list[Point]


def read_streets(source: Source, content: Any = None) -> Draft:
    """The lines of a map file. Points beside lines with from and to fields describe the nodes."""
    features, projected = read_features(source, "Line", content)
    if not (lines := [feature for feature in features if feature.kind == "Line"]):
        raise source.error("there are no lines in this file; give the layer of the streets")
    data = columns_of(source, lines)
    table = table_of(source, data, len(lines))
    ends = _fields(table)
    draft = _draft(source, table, ends, data, [feature.parts for feature in lines], projected)
    unused = len(features) - len(lines)
    if ends and unused:
        with suppress(InputError):
            nodes = point_table(source, features, projected)
            add_node_table(draft, nodes)
            unused -= len(nodes.lines)
    if unused:
        source.warn(f"features that are no lines were left out: {unused:,}.")
    return draft


def from_shapes(table: Table) -> Draft | None:
    """The streets of a table that has lines in well-known text, and no columns for their ends."""
    header = table.header or []
    at = next((at for at, key in enumerate(header) if key.casefold() in SHAPE_COLUMNS), None)
    if at is None or table.ends_named or not any(map(line_points, table.columns[at][:20])):
        return None
    with suppress(InputError):
        end_columns(table)
        return None
    shapes = []
    for line, text in zip(table.lines, table.columns[at], strict=True):
        pieces = text.replace("), (", "),(").split("),(")
        shapes.append(
            [line_points(pieces[0]), *(line_points("LINESTRING (" + p) for p in pieces[1:])]
        )
        if not all(shapes[-1]) or not text.endswith(")"):
            raise table.source.error("this row has no whole LINESTRING; correct or remove it", line)
    data = table.attributes({other: key for other, key in enumerate(header) if key and other != at})
    return _draft(table.source, table, None, data, shapes, False)


def _fields(table: Table) -> Pair | None:
    """The fields that name the ends. OpenStreetMap's tags `from` and `to` are mostly empty."""
    if table.source.options.columns:
        return end_columns(table)
    keys = list(map(heading, table.header or []))
    pairs = named_pairs(table.header or [])
    pairs += [(keys.index(u), keys.index(v)) for u, v in _MAP_FIELDS if {u, v} <= set(keys)]
    for pair in pairs:
        tails, heads = (table.columns[at] for at in pair)
        filled = 2 * sum(map(all, zip(tails, heads, strict=True))) > len(tails)
        # Beside the fields of nodes, `from` and `to` may hold house numbers or dates.
        if filled and (len(tails) < 5 or (set(tails) & set(heads)) - {""}):
            return pair
    if pairs and table.header:
        fields = tuple(table.header[at] for at in pairs[0])
        table.source.warn(
            f"{fields[0]!r} and {fields[1]!r} do not seem to name nodes, so the lines were joined "
            f"at their ends. If they do, pass {option('columns', fields)}."
        )
    return None


def _draft(
    source: Source,
    table: Table,
    ends: Pair | None,
    data: Columns,
    shapes: list[list[Line]],
    projected: bool,
) -> Draft:
    degrees = not projected and all(fit_the_globe(part) for parts in shapes for part in parts)
    if not degrees:
        source.warn(
            "the coordinates are not longitude and latitude, so lengths are in their unit, which "
            "is taken to be the metre. To place the streets on the Earth, save them in EPSG:4326."
        )
    if ends:
        table.ends_named = True
        draft = edges_between(table, ends)
        rows = [line - 1 for line in table.lines]
        lines = [[point for part in _chained(shapes[row]) for point in part] for row in rows]
        data = {key: values for at, (key, values) in enumerate(data.items()) if at not in ends}
    else:
        pieces = [(row, part) for row, parts in enumerate(shapes) for part in _chained(parts)]
        rows, lines = [row for row, _ in pieces], [part for _, part in pieces]
        draft = _joined(source, lines, degrees)
    draft.edge_data = {key: [values[row] for row in rows] for key, values in data.items()}
    draft.edge_data["geometry"] = list(map(line_text, lines))
    lengths = [
        sum(math.dist(*step) for step in pairwise(_in_space(line, degrees))) for line in lines
    ]
    draft.edge_data["length_m"] = [round(length, 3) for length in lengths]
    if "length" not in map(str.casefold, data):
        draft.edge_data["length"] = list(draft.edge_data["length_m"])
    places = _places(draft, lines)
    for axis, key in enumerate(("lon", "lat") if degrees else ("x", "y")):
        draft.vertex_data[key] = [place[axis] for place in places]
    _doubt_pieces(source, draft, "" if ends else f" Ends within {TOLERANCE} m were joined.")
    direct(source, draft, lists_arcs(table.header))
    return draft


def _chained(parts: list[Line]) -> list[Line]:
    """The parts of one feature, joined where one goes on from the other."""
    lines = [list(parts[0])]
    for part in parts[1:]:
        if part[0] == lines[-1][-1]:
            lines[-1] += part[1:]
        else:
            lines.append(list(part))
    return lines


def _in_space(line: Line, degrees: bool) -> list[tuple[float, ...]]:
    """The points in metres. Over a street's short steps, the chord is as long as the arc."""
    if not degrees:
        return list(line)
    angles = [(math.radians(x), math.radians(y)) for x, y in line]
    rings = [(_RADIUS * math.cos(y), x, y) for x, y in angles]
    return [(ring * math.cos(x), ring * math.sin(x), _RADIUS * math.sin(y)) for ring, x, y in rings]


def _joined(source: Source, lines: list[Line], degrees: bool) -> Draft:
    """The vertices 1, 2, … at the ends of the lines. An end joins the first that is near enough."""
    vertex: dict[Point, int] = {}
    cells: dict[tuple[int, ...], list[tuple[tuple[float, ...], int]]] = {}
    tips, size = [tip for line in lines for tip in (line[0], line[-1])], 0
    distinct = list(dict.fromkeys(tips))
    for tip, place in zip(distinct, _in_space(distinct, degrees), strict=True):
        # In cells of twice the tolerance, what is near lies in one of two along each axis.
        spans = [
            [int((x + step) // (2 * TOLERANCE)) for step in (-TOLERANCE, TOLERANCE)] for x in place
        ]
        around = (other for cell in product(*spans) for other in cells.get(cell, ()))
        vertex[tip] = min(
            (v for at, v in around if math.dist(at, place) <= TOLERANCE), default=size
        )
        if vertex[tip] == size:
            cells.setdefault(tuple(int(x // (2 * TOLERANCE)) for x in place), []).append(
                (place, size)
            )
            size += 1
    if missed := {
        point
        for line in lines
        for point in line[1:-1]
        if point in vertex and point not in (line[0], line[-1])
    }:
        source.warn(
            f"lines are joined only at their ends, but at {len(missed):,} places one ends in the "
            f"middle of another, as at {min(missed)}. If these are junctions, split the lines "
            "there, as with QGIS's 'Split with lines'."
        )
    ends = np.array([vertex[tip] for tip in tips], np.int64).reshape(-1, 2)
    return Draft(list(map(str, range(1, size + 1))), ends)


def _places(draft: Draft, lines: list[Line]) -> list[Point]:
    """Each vertex lies where most of its lines end, as some may be drawn from `to` to `from`."""
    votes: list[dict[Point, int]] = [{} for _ in draft.names]
    for (u, v), line in zip(draft.ends.tolist(), lines, strict=True):
        for end, own, other in ((u, line[0], line[-1]), (v, line[-1], line[0])):
            votes[end][own] = votes[end].get(own, 0) + 3
            votes[end][other] = votes[end].get(other, 0) + 2
    return [max(vote, key=vote.__getitem__) for vote in votes]


def _doubt_pieces(source: Source, draft: Draft, rule: str) -> None:
    sizes = igraph.Graph(len(draft.names), draft.ends.tolist()).connected_components().sizes()
    if len(sizes) >= 10 or max(sizes) < 0.9 * len(draft.names):
        source.warn(
            f"the lines fall into {len(sizes):,} pieces, of which the largest has {max(sizes):,} "
            f"of the {len(draft.names):,} vertices.{rule} Check that they meet at junctions."
        )

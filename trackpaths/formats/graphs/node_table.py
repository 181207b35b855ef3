"""Tables of vertices: weights, labels and positions for a graph that is already read."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

from ...wording import counted
from ..draft import Draft
from ..io.escaping import unguarded
from ..io.json_text import JSON_START
from ..io.source import Source, shown
from ..io.values import NUMBER
from ..streets.features import declared_system, open_layer, point_table
from ..streets.geojson import POINT
from ..streets.map_files import is_map_file
from ..tables import vocabulary as roles
from ..tables.choices import advice
from ..tables.cleaning import drop_repeated_headers, drop_totals
from ..tables.names import composed, whole_number
from ..tables.opening import open_rows
from ..tables.reading import Reading
from ..tables.roles import MissingColumnError, TableKind
from ..tables.table import SAMPLE, Columns, Table, find_table
from .edge_roles import is_named
from .tntp import NODE_FILE_START, read_tntp_nodes

# What a column can say of a vertex. If the user chooses one, it is copied to the role's name.
_DESCRIPTIONS = (
    *(roles.LABEL, roles.NODE_COST, roles.X, roles.Y, roles.POSITION),
    *(roles.THROUGH, roles.ZONE, roles.CENTROID, roles.NODE_TYPE),
)
_NO_IDS = (roles.NODE_COST, roles.X, roles.Y, roles.POSITION, roles.THROUGH)

Vertices = list[int | None]  # for each row, the vertex that it names


def is_node_header(cells: list[str]) -> bool:
    """Whether this row holds usual headings of a node table."""
    headings = [cell for cell in cells[:SAMPLE] if cell.strip()]
    if any(NUMBER.fullmatch(cell.strip()) for cell in headings):
        return False
    if len(cells) == 2 and not cells[0].strip():  # as pandas writes one column
        return True
    return len(headings) > 1 and any(role.columns(headings) for role in (roles.NODE_ID, *_NO_IDS))


NODES = TableKind(
    "nodes", (roles.NODE_ID, *_DESCRIPTIONS), is_node_header, sheets="nodes?|vertices|node ?list"
)


def node_table(source: Source, draft: Draft) -> Table:
    """The table in a file that describes the vertices of this graph."""
    if is_map_file(source) or (not source.zipped and re.match(JSON_START, source.text)):
        layer = open_layer(source, POINT)
        return point_table(source, layer, declared_system(source, layer))
    if not source.zipped and (source.suffix == ".tntp" or re.match(NODE_FILE_START, source.text)):
        return read_tntp_nodes(source)
    rows = open_rows(source, NODES, {name for name in draft.names if name[0] in "#%/"})
    # Totals are dropped later, once it is known that no vertex has such a name.
    return find_table(source, rows.every, rows.delimiter, rows.is_header)


def add_node_table(draft: Draft, table: Table, *, quiet: bool = False) -> None:
    """Add the table's columns to the vertices that its rows name, by name or unique label.

    With `quiet`, rows for vertices that the graph lacks are skipped without a warning.
    """
    table.expect_whole_last_row()
    drop_repeated_headers(table)
    index = _index(draft)
    has_header = table.header is not None or _take_header(table, index)
    reading = Reading(table, NODES)
    if not has_header:
        _supply_header(reading)
    id_column, vertices = _id_column(reading, index)
    if vertices[-1] is None:
        drop_totals(table, (id_column,))
        del vertices[len(table.lines) :]
    columns = _attributes(reading, id_column)
    rows = _row_of_vertices(draft, table, id_column, vertices, columns)
    if not quiet and draft.complete and None in vertices:
        row = vertices.index(None)
        table.source.warn(
            f"{shown(table.columns[id_column][row])} is not in the graph; "
            f"rows skipped for that reason: {vertices.count(None)}.",
            table.lines[row],
        )
    for values in draft.vertex_data.values():
        values += [None] * (len(draft.names) - len(values))
    _drop_old_positions(draft, columns)
    for name, column in columns.items():
        values = draft.vertex_data.setdefault(name, [None] * len(draft.names))
        for v, row in rows.items():
            if column[row] is not None:
                values[v] = column[row]
    reading.keep(counted(len(rows), "vertex", "vertices"))


def _index(draft: Draft) -> dict[str, int]:
    """The vertex of each name and of each unique label."""
    labels = [label and composed(label) for label in draft.vertex_data.get("label", [])]
    counts = Counter(labels)
    index = {label: v for v, label in enumerate(labels) if label and counts[label] == 1}
    return index | {composed(name): v for v, name in enumerate(draft.names)}


def _take_header(table: Table, index: dict[str, int]) -> bool:
    """A first row that names no vertex and does not end in a number holds unknown headings."""
    top = table.row(0)
    if any(composed(cell) in index for cell in top) or NUMBER.fullmatch(top[-1]):
        return False
    table.take_header()
    return True


def _supply_header(reading: Reading) -> None:
    """Two columns are an id, and a weight or a label. More need headings, or the user's choice."""
    table = reading.table
    top = table.row(0)
    chosen = {reading.chosen(role): role.name for role in NODES.roles if reading.is_chosen(role)}
    if len(top) == 2 and not chosen:
        table.header = ["id", "weight" if NUMBER.fullmatch(top[1]) else "label"]
    elif chosen:
        table.header = [chosen.get(at, f"column{at + 1}") for at in range(len(top))]
    else:
        raise table.source.error(
            "a node table needs a header; add a first line such as id,weight,x,y, or number its "
            f"columns, as in {advice({'id': 1, 'x': 2, 'y': 3})}",
            table.lines[0],
        )


# The column of ids


def _id_column(reading: Reading, index: dict[str, int]) -> tuple[int, Vertices]:
    """The column that names the most vertices, and the vertex of each of its rows."""
    table = reading.table
    for candidates in _id_candidates(reading):
        found = {at: _vertices(table.columns[at], index) for at in candidates}
        counts = {at: len(set(vertices) - {None}) for at, vertices in found.items()}
        if not any(counts.values()):
            continue
        if reading.candidates(roles.NODE_ID) == candidates:
            best = reading.need(roles.NODE_ID, counts.__getitem__)
            _compare_with_rival(reading, best, found, counts)
        else:
            equals = [at for at in candidates if counts[at] == max(counts.values())]
            # A column of names and one of labels may well mean the same vertices.
            reading.one_of(roles.NODE_ID, _distinct(equals, found))
            best = equals[0]
        return best, found[best]
    examples = ", ".join(shown(name) for name in list(index)[-3:])
    raise MissingColumnError(
        f"{table.source.place()}no column names the graph's vertices, such as {examples}; "
        "add one headed id",
        roles.NODE_ID.name,
        table.header or (),
    )


def _id_candidates(reading: Reading) -> list[list[int]]:
    """Groups of columns that may hold the ids. The first in which one names a vertex is used."""
    usual = reading.candidates(roles.NODE_ID)
    if reading.is_chosen(roles.NODE_ID):
        return [usual]
    header = reading.table.header or []
    if len(header) == 2 and not header[0]:
        return [usual, [0]]
    described = {at for role in _NO_IDS for at in role.columns(header)}
    others = [at for at in reading.free()[:SAMPLE] if is_named(header[at]) and at not in described]
    # The first column may be pandas' index, which either holds the ids or only counts the rows.
    return [usual, others if is_named(header[0]) else [*others, 0], [0]]


def _distinct(columns: list[int], found: dict[int, Vertices]) -> list[int]:
    """The first of these columns, and those with a heading that mean other vertices."""
    return [columns[0], *(at for at in columns[1:] if at and found[at] != found[columns[0]])]


def _compare_with_rival(
    reading: Reading, best: int, found: dict[int, Vertices], counts: dict[int, int]
) -> None:
    """Beside `node_id`, a column `id` that fits the vertices too may only count the rows."""
    by_rank = {roles.NODE_ID.rank(reading.heading(at)): at for at in reversed(found)}
    node_id, plain_id = (
        by_rank.get(roles.NODE_ID.rank("node_id")),
        by_rank.get(roles.NODE_ID.rank("id")),
    )
    if node_id is None or plain_id is None or found[node_id] == found[plain_id]:
        return
    if best == plain_id and 2 * counts[node_id] >= counts[plain_id]:
        reading.one_of(roles.NODE_ID, [node_id, plain_id])
    elif best == node_id and counts[plain_id] == counts[node_id]:
        reading.table.source.warn(
            f"both {reading.label(plain_id)} and {reading.label(node_id)} name vertices, and the "
            "second was used. If the edges use the first, pass "
            f"{advice({roles.NODE_ID.name: reading.heading(plain_id)})}."
        )


def _vertices(cells: list[str], index: dict[str, int]) -> Vertices:
    """The vertex that each cell names, also if it was guarded or became a float."""
    found = [index.get(composed(cell)) for cell in cells]
    for row, cell in enumerate(cells):
        if found[row] is None:
            found[row] = index.get(composed(re.sub(r"^(\d+)[.,]0+$", r"\1", unguarded(cell))))
    return found


# The other columns


def _attributes(reading: Reading, id_column: int) -> Columns:
    """Every other column under its heading, and the chosen ones under their roles too."""
    table = reading.table
    keys = {
        at: key for at, key in enumerate(table.header or ()) if at != id_column and is_named(key)
    }
    if repeated := [key for key, count in Counter(keys.values()).items() if count > 1]:
        raise table.source.error(f"two columns are headed {shown(repeated[0])}; rename one")
    columns = table.attributes(keys)
    for role in _DESCRIPTIONS:
        if (at := reading.chosen(role)) is not None:
            columns |= table.attributes({at: role.name})
        elif role is not roles.NODE_COST and (fitting := reading.candidates(role)):
            reading.assign(role, fitting[0])
    _copy_positions(reading, columns)
    # `name` belongs to the ids, so a further column of names becomes the label.
    for key in sorted(columns, key=lambda key: key != "label"):
        if key.casefold() == "label":
            _move_to_label(columns, key)
    for key in list(columns):
        if key.casefold() == "name":
            _move_to_label(columns, key)
    return columns


def _move_to_label(columns: Columns, key: str) -> None:
    values = [value and unguarded(value) for value in columns.pop(key)]
    columns["given_name" if "label" in columns else "label"] = values


def _copy_positions(reading: Reading, columns: Columns) -> None:
    """Coordinates under headings such as "X Coord" are put where positions are looked for."""
    if roles.X not in reading.played or roles.Y not in reading.played:
        return
    headings = [reading.heading(reading.played[role]) for role in (roles.X, roles.Y)]
    are_partners = roles.X.rank(headings[0]) == roles.Y.rank(headings[1])
    if are_partners or reading.is_chosen(roles.X, roles.Y):
        for axis, key in zip("xy", headings, strict=True):
            if key in columns and all(isinstance(v, int | float | None) for v in columns[key]):
                columns.setdefault(axis, columns[key])


def _row_of_vertices(
    draft: Draft, table: Table, id_column: int, vertices: Vertices, columns: Columns
) -> dict[int, int]:
    """The row of each listed vertex. Vertices without edges are added to an edge list."""
    rows: dict[int, int] = {}
    added: dict[str, int] = {}
    for row, (name, v) in enumerate(zip(table.columns[id_column], vertices, strict=True)):
        line = table.lines[row]
        if not name:
            raise table.source.error("this row has no id; fill it in", line)
        if v is None:
            name = whole_number(table.source, name, line) or name
            if draft.complete:
                continue
            v = added.setdefault(composed(name), len(draft.names))
            if v == len(draft.names):
                draft.names.append(name)
        first = rows.setdefault(v, row)
        if first == row:
            continue
        for title, values in columns.items():
            if not _same(values[first], values[row]):
                raise table.source.error(
                    f"vertex {shown(name)} has the {title} {values[row]} here but "
                    f"{values[first]} on line {table.lines[first]}; keep one of the rows",
                    line,
                )
    return rows


def _same(first: Any, second: Any) -> bool:
    both_nan = first != first and second != second
    return bool(first == second or both_nan)


def _drop_old_positions(draft: Draft, columns: Columns) -> None:
    """The table's positions replace the file's, which would otherwise be found first."""
    if any(role.columns(list(columns)) for role in (roles.Y, roles.POSITION)):
        for key in [key for key in draft.vertex_data if key.casefold() in ("x", "y")]:
            del draft.vertex_data[key]

"""Tables of vertices: weights, labels and positions for a graph that is already read."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

from ...core.positions import PAIRED
from ..draft import Columns, Draft, composed
from ..io.escaping import unguarded
from ..io.json_text import JSON_START
from ..io.source import Source, shown
from ..io.values import NUMBER
from ..streets.features import point_table, read_features
from ..streets.map_files import is_map_file
from ..tables.delimited import split_rows
from ..tables.table import SAMPLE, Table, find_table, heading
from ..tables.workbook import Workbook
from .doubts import drop_totals, whole_number
from .tntp import read_tntp_nodes

NODE_SHEETS = "nodes?|vertices|node ?list"
_ID_HEADINGS = (
    *(
        "id",
        "node",
        "vertex",
        "nodeid",
        "vertexid",
        "nodeno",
        "osmid",
        "name",
        "nodename",
        "sharedname",
    ),
    *("key", "label"),
)
_OTHER_HEADINGS = (
    *("weight", "cost", "through", "thru", "x", "y", "lon", "lat", "longitude", "latitude"),
    *PAIRED,
)


def is_node_header(cells: list[str]) -> bool:
    """Whether this row holds usual headings of a node table."""
    keys = [heading(cell) for cell in cells[:SAMPLE] if cell.strip()]
    if any(NUMBER.fullmatch(cell.strip()) for cell in cells[:SAMPLE]):
        return False
    series = len(cells) == 2 and not cells[0].strip()  # as pandas writes one column
    return series or (len(keys) > 1 and any(key in _ID_HEADINGS + _OTHER_HEADINGS for key in keys))


def node_table(source: Source, draft: Draft) -> Table:
    """The table in a file that describes the vertices of this graph."""
    if is_map_file(source) or (not source.zipped and re.match(JSON_START, source.text)):
        return point_table(source, *read_features(source, "Point"))
    if source.zipped:
        book = Workbook(source)
        rows = book.rows(book.choose(NODE_SHEETS, is_node_header))
        return find_table(source, rows, "", is_node_header)
    if source.suffix == ".tntp" or re.match(r"(?i)\s*node\s+x\s+y\s+;", source.text):
        return read_tntp_nodes(source)
    marked = {name for name in draft.names if name[0] in "#%/"}
    return find_table(source, *split_rows(source, is_node_header, marked), is_node_header)


def add_node_table(draft: Draft, table: Table, *, quiet: bool = False) -> None:
    """Add the table's columns to the vertices that its rows name, by name or unique label."""
    table.expect_whole_last_row()
    index = _index(draft)
    if table.header is None:
        _supply_header(table, index)
    header = table.header or []
    key, found = _id_column(table, index)
    if found[-1] is None:
        drop_totals(table, (key,))
        del found[len(table.lines) :]
    keys = {
        at: cell
        for at, cell in enumerate(header)
        if at != key and not re.fullmatch(r"|Unnamed: \d+", cell)
    }
    if repeated := [cell for cell, count in Counter(keys.values()).items() if count > 1]:
        raise table.source.error(f"two columns are headed {shown(repeated[0])}; rename one")
    columns = _labelled(table.attributes(keys))
    rows = _rows(draft, table, key, found, columns)
    if not quiet and draft.complete and None in found:
        at = found.index(None)
        table.source.warn(
            f"{shown(table.columns[key][at])} is not in the graph; "
            f"rows skipped for that reason: {found.count(None)}.",
            table.lines[at],
        )
    for values in draft.vertex_data.values():
        values += [None] * (len(draft.names) - len(values))
    _drop_old_positions(draft, columns)
    for name, column in columns.items():
        values = draft.vertex_data.setdefault(name, [None] * len(draft.names))
        for v, at in rows.items():
            if column[at] is not None:
                values[v] = column[at]


def _index(draft: Draft) -> dict[str, int]:
    labels = [label and composed(label) for label in draft.vertex_data.get("label", [])]
    counts = Counter(labels)
    index = {label: v for v, label in enumerate(labels) if label and counts[label] == 1}
    return index | {composed(name): v for v, name in enumerate(draft.names)}


def _supply_header(table: Table, index: dict[str, int]) -> None:
    top = table.row(0)
    if not any(composed(cell) in index for cell in top) and not NUMBER.fullmatch(top[-1]):
        table.take_header()
    elif len(top) == 2:
        table.header = ["id", "weight" if NUMBER.fullmatch(top[1]) else "label"]
    else:
        raise table.source.error(
            "a node table needs a header; add a first line such as id,weight,x,y", table.lines[0]
        )


def _id_column(table: Table, index: dict[str, int]) -> tuple[int, list[int | None]]:
    """The column that names the most vertices, and the vertex of each of its rows."""
    keys = [heading(cell) for cell in table.header or ()]
    usual = [keys.index(key) for key in _ID_HEADINGS if key in keys]
    others = [at for at, key in enumerate(keys[:SAMPLE]) if key and key not in _OTHER_HEADINGS]
    # The first column may be pandas' index, which either holds the ids or only counts the rows.
    for candidates in (usual, [0] if len(keys) == 2 and not keys[0] else [*others, 0]):
        matches = {at: _find(table, at, index) for at in candidates}
        counts = {at: len(set(found) - {None}) for at, found in matches.items()}
        if any(counts.values()):
            best = _not_a_counter(table, max(counts, key=counts.__getitem__), matches, counts)
            return best, matches[best]
    examples = ", ".join(shown(name) for name in list(index)[-3:])
    raise table.source.error(
        f"no column names the graph's vertices, such as {examples}; add one headed id"
    )


def _not_a_counter(
    table: Table, best: int, matches: dict[int, list[int | None]], counts: dict[int, int]
) -> int:
    """Beside `node_id`, a column `id` that fits the vertices too may only count the rows."""
    header = table.header or []
    rivals = [
        at for at in matches if re.fullmatch("(?:node|vertex)(?:id|no)?", heading(header[at]))
    ]
    rivals = [
        at for at in rivals if 2 * counts[at] >= counts[best] and matches[at] != matches[best]
    ]
    if not rivals or heading(header[best]) != "id":
        return best
    both = f"both {header[best]!r} and {header[rivals[0]]!r} name vertices"
    if counts[rivals[0]] < counts[best]:
        raise table.source.error(f"{both}; remove the one that the edges do not use")
    table.source.warn(f"{both}, and the second was used. If the edges use the first, remove it.")
    return rivals[0]


def _find(table: Table, at: int, index: dict[str, int]) -> list[int | None]:
    """The vertex that each cell of a column names, also if it was guarded or became a float."""
    found = [index.get(composed(cell)) for cell in table.columns[at]]
    for row, cell in enumerate(table.columns[at]):
        if found[row] is None:
            found[row] = index.get(composed(re.sub(r"^(\d+)[.,]0+$", r"\1", unguarded(cell))))
    return found


def _labelled(columns: Columns) -> Columns:
    """`name` belongs to the ids, so a further column of names becomes the label."""
    for wanted in ("label", "name"):
        for key in [key for key in columns if key.casefold() == wanted]:
            values = [value and unguarded(value) for value in columns.pop(key)]
            columns["given_name" if "label" in columns else "label"] = values
    return columns


def _rows(
    draft: Draft, table: Table, key: int, found: list[int | None], columns: Columns
) -> dict[int, int]:
    """The row of each listed vertex. Vertices without edges are added to an edge list."""
    rows: dict[int, int] = {}
    added: dict[str, int] = {}
    for at, (name, v) in enumerate(zip(table.columns[key], found, strict=True)):
        if not name:
            raise table.source.error("this row has no id; fill it in", table.lines[at])
        if v is None:
            name = whole_number(table.source, name, table.lines[at]) or name
            if draft.complete:
                continue
            v = added.setdefault(composed(name), len(draft.names))
            if v == len(draft.names):
                draft.names.append(name)
        first = rows.setdefault(v, at)
        for title, values in columns.items() if first != at else ():
            if not _same(values[first], values[at]):
                raise table.source.error(
                    f"vertex {shown(name)} has the {title} {values[at]} here but "
                    f"{values[first]} on line {table.lines[first]}; keep one of the rows",
                    table.lines[at],
                )
    return rows


def _same(first: Any, second: Any) -> bool:
    return bool(first == second or (first != first and second != second))


def _drop_old_positions(draft: Draft, columns: Columns) -> None:
    """The table's positions replace the file's, which would otherwise be found first."""
    if {key.casefold() for key in columns} & {"x", "lat", "latitude", *PAIRED}:
        for key in [key for key in draft.vertex_data if key.casefold() in ("x", "y")]:
            del draft.vertex_data[key]

"""A data frame of pandas, polars or the like as a graph, by the rules for tables in files."""

from __future__ import annotations

from array import array
from typing import Any

import igraph
import numpy as np

from ...core.network import Network
from ...core.objects import is_frame
from ...errors import InputError
from ...wording import listing
from ..attributes import name_links
from ..draft import Draft, composed
from ..io.source import Options, Source
from ..streets.lines import from_shapes
from ..tables.table import Table
from .directions import direct
from .doubts import drop_totals, edges_between
from .end_columns import end_columns, lists_arcs, named_pairs
from .matrix import from_matrix, matrix_draft, without_totals


class _Frame(Source):
    """Its messages name a row by its label."""

    def __init__(self, rows: list[Any]) -> None:
        super().__init__(b"", "the table", Options())
        self.rows = rows

    def _place(self, line: int | None) -> str:
        return f"the table, row {self.rows[line - 1]}: " if line else "the table: "


def from_dataframe(frame: Any) -> igraph.Graph:
    """The graph of a table of edges or of an adjacency matrix. Names keep their type."""
    if hasattr(frame, "index") and not named_pairs(list(map(str, frame.columns))):
        if named_pairs(list(map(str, frame.index.names))):
            frame = frame.reset_index()
        elif matrix := _labelled_matrix(frame):
            return matrix.graph()
    header, columns = frame_columns(frame)
    if not columns or not columns[0]:
        raise InputError("the table has no edges; give it the columns source and target")
    size = len(columns[0])
    source = _Frame(list(getattr(frame, "index", range(size))))
    # pandas labels the columns of a bare array 0, 1, …, and polars column_0, column_1, …
    bare = [key.removeprefix("column_") for key in header] == list(map(str, range(len(header))))
    cells = [["" if value is None else str(value) for value in column] for column in columns]
    lines, widths = array("q", range(1, size + 1)), array("q", [len(header)] * size)
    table = Table(source, None if bare else header, cells, lines, widths, "")
    table.ends_named = bool(named_pairs(header))
    # Rows whose labels are not those of the columns make no adjacency matrix.
    labelled = isinstance(source.rows[0], str) and not bare
    draft = None if table.ends_named or labelled else from_matrix(table)
    if draft and bare and size == len(header):
        numbers: list[Any] = list(range(size))
        draft.names = numbers
    draft = draft or from_shapes(table) or _edges(source, table, header, columns)
    name_links(draft)
    return draft.graph()


def frame_columns(frame: Any) -> tuple[list[str], list[list[Any]]]:
    """The headings, and the values with None where one is missing."""
    import narwhals

    # narwhals needs headings that are distinct strings, which pandas does not ask for.
    if header := list(map(str, frame.columns)) if hasattr(frame, "set_axis") else []:
        frame = frame.set_axis(list(map(str, range(len(header)))), axis=1)
    whole = narwhals.from_native(frame)
    whole = whole.collect() if isinstance(whole, narwhals.LazyFrame) else whole
    columns = []
    for series in whole.iter_columns():
        cells = zip(series.to_list(), series.is_null().to_list(), strict=True)
        columns.append([None if null or (type(v) is float and v != v) else v for v, null in cells])
    return header or list(whole.columns), columns


def _labelled_matrix(frame: Any) -> Draft | None:
    """A square whose index has the labels of its columns. read_csv makes the latter text."""
    names, labels = frame.index.tolist(), list(map(str, frame.columns))
    if len(names) < 2 or sorted(map(str, names)) != sorted(set(labels)) or len(labels) > len(names):
        return None
    try:
        matrix = np.nan_to_num(frame.to_numpy(dtype=float), posinf=0.0)
    except (TypeError, ValueError):
        return None
    # Two or three edges under pandas' default labels are square too, but their diagonal is not 0.
    unlabelled = list(frame.columns) in ([0, 1], [0, 1, 2])
    if unlabelled and matrix.diagonal().any():
        return None
    place = {label: at for at, label in enumerate(labels)}
    matrix = matrix[:, [place[str(name)] for name in names]]
    return matrix_draft(*without_totals(_Frame(names), names, matrix))


def _edges(source: _Frame, table: Table, header: list[str], columns: list[list[Any]]) -> Draft:
    first_two = table.header is None or (len(header) == 2 and not table.ends_named)
    try:
        ends = (0, 1) if first_two and len(header) > 1 else end_columns(table)
        names = [columns[at] for at in ends]
    except (InputError, IndexError):
        raise InputError(
            f"cannot tell which of the columns {listing(header)} hold the ends of the edges; "
            "rename those two to source and target"
        ) from None
    drop_totals(table, ends)
    typed: dict[str, Any] = {}
    for at, column in zip(ends, names, strict=True):
        for row, name in enumerate(column[: len(table.lines)]):
            if name is None:
                raise InputError(
                    f"row {source.rows[row]} has no {header[at]!r}; fill it or drop it"
                )
            if isinstance(name, float) and name.is_integer() and abs(name) <= 2**53:
                name = int(name)
            text = table.columns[at][row] = composed(str(name))
            first = typed.setdefault(text, name)
            if isinstance(first, str) != isinstance(name, str):
                raise table.source.error(
                    f"{first!r} and {name!r} would be two vertices, as one is text and one is "
                    "not; give both columns one type, as with astype(str)",
                    row + 1,
                )
    draft = edges_between(table, ends)
    draft.names = [typed.get(name, name) for name in draft.names]
    data = {key: columns[at][: len(table.lines)] for at, key in enumerate(header) if at not in ends}
    draft.edge_data = data
    direct(table.source, draft, lists_arcs(table.header))
    return draft


def network_of(graph: Any) -> Network:
    """The Network in which a file's names are looked up."""
    if isinstance(graph, Network):
        return graph
    return Network(from_dataframe(graph) if is_frame(graph) else graph, quiet=True)

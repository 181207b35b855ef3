"""Adjacency matrices in tables, with labels or without."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.matrices import is_matrix
from ..draft import Draft, composed
from ..io.source import Source, option, shown
from ..io.values import NUMBER, TOTAL
from ..tables.table import Table

EITHER = f"pass {option('format', 'matrix')} for a matrix, or {option('columns', (1, 2))} for edges"
_CELLS = dict.fromkeys(
    ["", "-", "NA", "N/A", "n/a", "False", "FALSE", "inf", "Inf", "nan", "NaN"], 0.0
)
_CELLS |= dict.fromkeys(["x", "X", "True", "TRUE"], 1.0)


def from_matrix(table: Table, sure: bool = False) -> Draft | None:
    """The graph of an adjacency matrix; None for any other table, unless the caller is `sure`."""
    # Labels leave the corner empty or put a word there.
    if table.lines and NUMBER.fullmatch(table.columns[0][0]) and (bare := _bare(table, sure)):
        top = table.row(0)
        if top == table.columns[0] and len(set(top)) == len(top) > 3:
            table.source.warn(
                "the first row and column were read as entries. If they are labels, empty the "
                "cell in the corner.",
                table.lines[0],
            )
        return bare
    return _labelled(table) or _bare(table, sure)


def _bare(table: Table, sure: bool) -> Draft | None:
    """A square of numbers. Its vertices are 0, 1, …, as in numpy and networkx."""
    source, size, line = table.source, len(table.lines), table.lines[0] if table.lines else None
    columns = table.columns
    if len(columns) == size + 1 and not any(columns[-1]):
        columns = columns[:-1]
    square = table.header is None and len(columns) == size > 1
    cells = {cell for column in columns for cell in column} if square else set()
    if not square or not all(map(NUMBER.fullmatch, cells - _CELLS.keys())):
        if sure:
            raise source.error("a matrix must be a square of numbers, with labels or none", line)
        return None
    if not sure and (cells & {"x", "X"} or len(set(table.widths)) > 1 or table.ends_named):
        return None
    if not sure and not columns[0][0] and any(column[at] for at, column in enumerate(columns)):
        return None  # the corner of labels that do not match
    if not sure and size == 2 and (columns[0][0] + columns[1][1]).strip("0.eE+"):
        return None
    matrix = _entries(table, columns, 0)
    verdict = sure or is_matrix(matrix)
    if verdict is None and (size > 3 or (matrix == matrix.T).all()):
        raise source.error(f"this square may be a matrix or rows of edges; {EITHER}", line)
    if not verdict:
        return None
    draft = matrix_draft(list(map(str, range(size))), matrix)
    if not draft.directed and (matrix != matrix.T).any() and source.options.directed is None:
        source.warn(
            "only one triangle of this matrix is filled, so its edges were read as two-way. "
            f"If they are one-way, pass {option('directed', True)}."
        )
    return draft


def _labelled(table: Table) -> Draft | None:
    """Names above and beside a square, or only above it."""
    start = int(table.header is None)
    size = len(table.lines) - start
    if not 1 < size <= len(table.columns) + 1:
        return None
    top = list(table.row(0) if table.header is None else table.header)
    while top and not top[-1]:
        top.pop()
    side = table.columns[0][start:]
    if len(set(top) - {""}) == len(top) == len(table.columns) == size > 2:
        return _labelled_on_top(table, top, start)
    # With blanks as the delimiter, an empty corner cannot be seen.
    cornerless = len(table.columns) == len(top) + 1 and top[:1] == side[:1]
    labels = top if cornerless else top[1:]
    rows, columns = [composed(name) for name in side], [composed(name) for name in labels]
    if len(set(columns)) < max(2, len(columns)) or len(set(rows)) < size:
        return None
    if len(columns) == 2 and top[0] and not cornerless:
        return None
    # pandas labels both sides of a table of edges 0, 1, …
    if top[:3] == ["", "0", "1"] and len(top) < 5 and table.columns[1][start].strip("0.,"):
        return None
    if set(rows) != set(columns):
        if rows[: len(columns)] == columns[:size] and (not top[0] or size > 3):
            raise table.source.error(
                f"this matrix has {size} rows and {len(columns)} columns, so it is cut off or "
                "holds more than the graph; give it one row and one column for each vertex"
            )
        if not top[0] and len(columns) == size > 3 and 2 * len(set(rows) & set(columns)) > size:
            raise table.source.error(
                f"this matrix has a row {shown(min(set(rows) - set(columns)))} but no such "
                "column; give its rows and columns the same labels"
            )
        return None
    table.expect_whole_last_row()
    place = {name: at for at, name in enumerate(columns, 1)}
    cells = [table.columns[place[name]][start:] for name in rows]
    matrix = _entries(table, cells, start)
    return matrix_draft(*without_totals(table.source, side, matrix))


def without_totals(
    source: Source, names: list[Any], matrix: NDArray[np.float64]
) -> tuple[list[Any], NDArray[np.float64]]:
    """A last row and column that sum up the others are no vertex."""
    titled = TOTAL.fullmatch(str(names[-1])) or names[-1] == "All"
    if not titled or not np.allclose(matrix[:-1, :-1].sum(axis=0), matrix[-1, :-1], rtol=0.01):
        return names, matrix
    source.warn(f"{shown(names[-1])} was skipped as a row and a column of totals.")
    return names[:-1], matrix[:-1, :-1]


def _labelled_on_top(table: Table, top: list[str], start: int) -> Draft | None:
    """A square under its labels, if it is symmetric, all 0 and 1, or 0 on its diagonal."""
    columns = [column[start:] for column in table.columns]
    cells = {cell for column in columns for cell in column}
    if not all(map(NUMBER.fullmatch, cells - _CELLS.keys())) or table.ends_named:
        return None
    hollow = not any(column[at].strip("0.,eE+-") for at, column in enumerate(columns))
    symmetric = list(map(list, zip(*columns, strict=True))) == columns and (hollow or len(top) > 3)
    counted = top == list(map(str, range(len(top))))
    named = (counted and len(top) > 3) or not any(map(NUMBER.fullmatch, top))
    named = named and (hollow or cells <= {"0", "1"})
    return matrix_draft(top, _entries(table, columns, start)) if symmetric or named else None


def _entries(table: Table, columns: list[list[str]], start: int) -> NDArray[np.float64]:
    """The matrix as numbers. Each different cell is converted once."""
    lines: dict[str, int] = {}
    for column in columns:
        lines.update(zip(column, table.lines[start:], strict=True))
    value = dict(_CELLS)
    cells = [cell for cell in lines if cell not in value]
    for cell in cells:
        if not re.fullmatch(r"[-+−]?[.,]?\d[\d.,' \xa0]*(?:[eE][-+]?\d+)?", cell):
            raise table.source.error(f"{shown(cell)} in the matrix is no number", lines[cell])
    numbers = table.of_one_column(cells, [lines[cell] for cell in cells]).attributes({0: "value"})
    try:
        value |= {cell: float(n) for cell, n in zip(cells, numbers["value"], strict=True)}
    except (ValueError, OverflowError):
        raise table.source.error("the matrix mixes ways of writing numbers; use one") from None
    return np.array([np.fromiter(map(value.get, column), float) for column in columns]).T


def matrix_draft(names: list[str], matrix: NDArray[np.float64]) -> Draft:
    """Each entry other than 0 is an edge: undirected if the matrix is symmetric or a triangle."""
    if symmetric := (matrix == matrix.T).all():
        matrix = np.triu(matrix)
    directed = bool(np.triu(matrix, 1).any() and np.tril(matrix, -1).any())
    draft = Draft(names, np.argwhere(matrix), directed)
    if symmetric:
        draft.two_way = np.flatnonzero(draft.ends[:, 0] != draft.ends[:, 1]).tolist()
    draft.edge_data["weight"] = matrix[matrix != 0].tolist()
    return draft

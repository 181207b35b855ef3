"""Adjacency matrices in tables, with labels or without."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.matrices import is_matrix
from ...wording import counted
from ..draft import Draft
from ..io.source import Source, option, shown
from ..io.values import NUMBER, TOTAL
from ..tables.ends import corner_is_transposed
from ..tables.names import composed
from ..tables.reading import keep_reading
from ..tables.table import Table

Matrix = NDArray[np.float64]

MATRIX_OR_EDGES = (
    f"pass {option('format', 'matrix')} for a matrix, or {option('columns', (1, 2))} for edges"
)
_NO_EDGE = ("", "-", "NA", "N/A", "n/a", "False", "FALSE", "inf", "Inf", "nan", "NaN")
_WORDS = dict.fromkeys(_NO_EDGE, 0.0) | dict.fromkeys(["x", "X", "True", "TRUE"], 1.0)
_GROUPED_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' \xa0]*(?:[eE][-+]?\d+)?")


def from_matrix(table: Table, *, sure: bool = False) -> Draft | None:
    """The graph of an adjacency matrix; None for any other table, unless the caller is `sure`."""
    # Labels leave the corner empty or put a word there, so a number there speaks for none.
    draft = None
    if table.lines and NUMBER.fullmatch(table.columns[0][0]) and (draft := _bare(table, sure)):
        top = table.row(0)
        if top == table.columns[0] and len(set(top)) == len(top) > 3:
            table.source.warn(
                "the first row and column were read as entries. If they are labels, empty the "
                "cell in the corner.",
                table.lines[0],
            )
    draft = draft or _labelled(table) or _bare(table, sure)
    if draft:
        size = counted(len(draft.names), "vertex", "vertices")
        keep_reading(
            table.source, f"an adjacency matrix of {size}", counted(len(draft.ends), "link")
        )
    return draft


def matrix_draft(names: list[str], matrix: Matrix) -> Draft:
    """Each entry other than 0 is an edge: undirected if the matrix is symmetric or a triangle."""
    is_symmetric = (matrix == matrix.T).all()
    if is_symmetric:
        matrix = np.triu(matrix)
    directed = bool(np.triu(matrix, 1).any() and np.tril(matrix, -1).any())
    draft = Draft(names, np.argwhere(matrix), directed)
    if is_symmetric:
        draft.two_way = np.flatnonzero(draft.ends[:, 0] != draft.ends[:, 1]).tolist()
    draft.edge_data["weight"] = matrix[matrix != 0].tolist()
    return draft


def without_totals(source: Source, names: list[Any], matrix: Matrix) -> tuple[list[Any], Matrix]:
    """A last row and column that sum up the others are no vertex. pandas titles them All."""
    titled = TOTAL.fullmatch(str(names[-1])) or names[-1] == "All"
    if not titled or not np.allclose(matrix[:-1, :-1].sum(axis=0), matrix[-1, :-1], rtol=0.01):
        return names, matrix
    source.warn(f"{shown(names[-1])} was skipped as a row and a column of totals.")
    return names[:-1], matrix[:-1, :-1]


def is_zero(cell: str) -> bool:
    """Whether a cell is empty or spells 0, also as 0,0 or 0.0e+00."""
    return not cell.strip("0.,eE+-")


def _distinct_cells(columns: list[list[str]]) -> set[str]:
    return {cell for column in columns for cell in column}


def _are_entries(cells: set[str]) -> bool:
    return all(map(NUMBER.fullmatch, cells - _WORDS.keys()))


def _bare(table: Table, sure: bool) -> Draft | None:
    """A square of numbers. Its vertices are 0, 1, …, as in numpy and networkx."""
    source, size = table.source, len(table.lines)
    line = table.lines[0] if table.lines else None
    columns = table.columns
    if len(columns) == size + 1 and not any(columns[-1]):  # each row ends with the delimiter
        columns = columns[:-1]
    is_square = table.header is None and len(columns) == size > 1
    if not is_square or not _are_entries(cells := _distinct_cells(columns)):
        if sure:
            raise source.error("a matrix must be a square of numbers, with labels or none", line)
        return None
    if not sure and _may_be_no_bare_matrix(table, columns, cells):
        return None
    matrix = _entries(table, columns, 0)
    is_symmetric = (matrix == matrix.T).all()
    verdict = sure or is_matrix(matrix)
    if verdict is None and (size > 3 or is_symmetric):
        raise source.error(f"this square may be a matrix or rows of edges; {MATRIX_OR_EDGES}", line)
    if not verdict:
        return None
    draft = matrix_draft(list(map(str, range(size))), matrix)
    if not draft.directed and not is_symmetric and source.options.directed is None:
        source.warn(
            "only one triangle of this matrix is filled, so its edges were read as two-way. "
            f"If they are one-way, pass {option('directed', True)}."
        )
    return draft


def _may_be_no_bare_matrix(table: Table, columns: list[list[str]], cells: set[str]) -> bool:
    if table.ends_named or cells & {"x", "X"} or len(set(table.widths)) > 1:
        return True
    diagonal = [column[at] for at, column in enumerate(columns)]
    has_empty_corner = not diagonal[0] and any(diagonal)  # as above labels that do not match
    are_two_edges = len(columns) == 2 and not all(map(is_zero, diagonal))
    return has_empty_corner or are_two_edges


def _labelled(table: Table) -> Draft | None:
    """Names above and beside a square, or only above it."""
    start = 1 if table.header is None else 0  # the row below the labels
    size = len(table.lines) - start
    if not 1 < size <= len(table.columns) + 1:
        return None
    top = list(table.row(0) if table.header is None else table.header)
    while top and not top[-1]:
        top.pop()
    if len(set(top) - {""}) == len(top) == len(table.columns) == size > 2:
        return _labelled_on_top(table, top, start)
    side = table.columns[0][start:]
    # With blanks as the delimiter, an empty corner cannot be seen.
    is_corner_unseen = len(table.columns) == len(top) + 1 and top[:1] == side[:1]
    corner, labels = ("", top) if is_corner_unseen else ("".join(top[:1]), top[1:])
    rows, columns = list(map(composed, side)), list(map(composed, labels))
    if len(set(columns)) < max(2, len(columns)) or len(set(rows)) < size:
        return None
    if len(columns) == 2 and corner:  # Three filled cells are likelier an edge or its headings.
        return None
    # pandas labels both sides of a table of edges 0, 1, …
    if top[:3] == ["", "0", "1"] and len(top) < 5 and not is_zero(table.columns[1][start]):
        return None
    if set(rows) != set(columns):
        _refuse_if_nearly_square(table.source, rows, columns, has_empty_corner=not top[0])
        return None
    table.expect_whole_last_row()
    place = {name: at for at, name in enumerate(columns, 1)}
    matrix = _entries(table, [table.columns[place[name]][start:] for name in rows], start)
    if corner_is_transposed(corner):
        matrix = matrix.T
    return matrix_draft(*without_totals(table.source, side, matrix))


def _refuse_if_nearly_square(
    source: Source, rows: list[str], columns: list[str], *, has_empty_corner: bool
) -> None:
    """The labels of the rows differ from those of the columns, but too little for chance."""
    begin_alike = rows[: len(columns)] == columns[: len(rows)]
    if begin_alike and (has_empty_corner or len(rows) > 3):
        raise source.error(
            f"this matrix has {len(rows)} rows and {len(columns)} columns, so it is cut off or "
            "holds more than the graph; give it one row and one column for each vertex"
        )
    mostly_shared = 2 * len(set(rows) & set(columns)) > len(rows)
    if has_empty_corner and len(columns) == len(rows) > 3 and mostly_shared:
        raise source.error(
            f"this matrix has a row {shown(min(set(rows) - set(columns)))} but no such "
            "column; give its rows and columns the same labels"
        )


def _labelled_on_top(table: Table, top: list[str], start: int) -> Draft | None:
    """A square under its labels, if it is symmetric, all 0 and 1, or 0 on its diagonal."""
    columns = [column[start:] for column in table.columns]
    cells = _distinct_cells(columns)
    if table.ends_named or not _are_entries(cells):
        return None
    zero_diagonal = all(is_zero(column[at]) for at, column in enumerate(columns))
    is_symmetric = list(map(list, zip(*columns, strict=True))) == columns
    counts_columns = top == list(map(str, range(len(top)))) and len(top) > 3
    are_labels = counts_columns or not any(map(NUMBER.fullmatch, top))
    by_symmetry = is_symmetric and (zero_diagonal or len(top) > 3)
    by_labels = are_labels and (zero_diagonal or cells <= {"0", "1"})
    return matrix_draft(top, _entries(table, columns, start)) if by_symmetry or by_labels else None


def _entries(table: Table, columns: list[list[str]], start: int) -> Matrix:
    """The matrix as numbers. Each different cell is converted once."""
    lines: dict[str, int] = {}
    for column in columns:
        lines.update(zip(column, table.lines[start:], strict=True))
    value = dict(_WORDS)
    cells = [cell for cell in lines if cell not in value]
    for cell in cells:
        if not _GROUPED_NUMBER.fullmatch(cell):
            raise table.source.error(f"{shown(cell)} in the matrix is no number", lines[cell])
    numbers = table.of_one_column(cells, [lines[cell] for cell in cells]).attributes({0: "value"})
    try:
        value |= {cell: float(n) for cell, n in zip(cells, numbers["value"], strict=True)}
    except (ValueError, OverflowError):
        raise table.source.error("the matrix mixes ways of writing numbers; use one") from None
    return np.array([np.fromiter(map(value.get, column), float) for column in columns]).T

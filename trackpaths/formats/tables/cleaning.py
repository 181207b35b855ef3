"""Rows that are no data: a header that comes again, and a last row of totals."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..io.source import Source, shown
from ..io.values import NUMBER, TOTAL, plain_numbers
from .table import Row, Table


def clean(table: Table, names: Sequence[int] = ()) -> None:
    """Drop the rows that are no data. `names` are the columns that hold names, if known."""
    drop_repeated_headers(table)
    drop_totals(table, names)


def drop_repeated_headers(table: Table) -> None:
    """Files that were joined end to end repeat their header."""
    for top, column in zip(table.header or (), table.columns, strict=False):
        if top:
            rows = [at for at, cell in enumerate(column) if cell == top] if top in column else []
            if again := {at for at in rows if table.row(at) == table.header}:
                table.drop_rows(again)
            return


def drop_totals(table: Table, names: Sequence[int] = ()) -> None:
    """Drop a last row that sums up the others, with a warning.

    `names` are the columns that hold names. By default they are those with text in that row.
    """
    last = len(table.lines) - 1
    if last < max(1, len(names)):
        return
    row, line = table.row(last), table.lines[last]
    are_two_ends = len(names) == 2
    if not are_two_ends and not any(map(TOTAL.fullmatch, row)):
        return
    names = names or [at for at, cell in enumerate(row) if cell and not NUMBER.fullmatch(cell)]
    above = [table.columns[at][:last] for at in names]

    def is_new(cell: str) -> bool:
        return all(cell not in column for column in above)

    all_new = all(is_new(row[at]) for at in names)
    title = next(filter(TOTAL.fullmatch, row if all_new else [row[at] for at in names]), "")
    if title and is_new(title):
        if all_new or any(map(_is_sum, table.columns)) or all(map(str.isdigit, above[0])):
            table.source.warn(f"{shown(title)} was skipped as a row of totals.", line)
            table.drop_rows({last})
        else:
            what = "an edge" if are_two_ends else "a name"
            table.source.warn(f"{shown(title)} was read as {what}, not as a row of totals.", line)
    elif are_two_ends and all_new and last > 2 and all(_is_sum(table.columns[at]) for at in names):
        raise table.source.error(
            "this looks like a row of totals; remove it, or move it up if it is an edge", line
        )


def without_totals(source: Source, rows: list[Row]) -> list[Row]:
    """The same for rows of any length, which form no table: "Total,2" below lists of names."""
    if len(rows) < 2:
        return rows
    line, cells = rows[-1]
    title, *rest = [cell.strip() for cell in cells if cell.strip()] or [""]
    is_total = TOTAL.fullmatch(title) and all(NUMBER.match(cell) for cell in rest[:1])
    if not is_total or any(title in map(str.strip, above) for _, above in rows[:-1]):
        return rows
    source.warn(f"{shown(title)} was skipped as a row of totals.", line)
    return rows[:-1]


def _is_sum(cells: list[str]) -> bool:
    """Whether the last cell is the sum of the others."""
    *parts, total = plain_numbers([cell.replace(",", ".") for cell in cells]) or [None]
    try:
        return bool(total) and math.isclose(sum(filter(None, parts)), total, rel_tol=1e-6)
    except OverflowError:
        return False

"""Columns that must hold numbers: trips, flows, steps and times."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping

from ..io.source import option, shown
from ..io.values import MISSING, NUMBER
from .decimals import typed_columns
from .table import Table

_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def holds_numbers(table: Table, at: int) -> bool:
    """Whether at least half of a column's cells begin with a number."""
    cells = table.sample(at)
    return bool(cells) and 2 * sum(bool(NUMBER.match(cell)) for cell in cells) >= len(cells)


def amounts(table: Table, cells: Iterable[str], lines: Iterable[int], noun: str) -> list[float]:
    """These cells as finite numbers ≥ 0, however the table spells them."""
    cells = list(cells)
    line_of: dict[str, int] = {}
    for cell, line in zip(cells, lines, strict=True):
        line_of.setdefault(cell, line)
    for cell, line in line_of.items():
        if cell in MISSING or cell.casefold() == "nan":
            raise table.source.error(f"the {noun} is missing; write a number, or 0 for none", line)
    values = _in_thousands(table, line_of) or numbers(table, line_of)
    for cell, line in line_of.items():
        if not 0 <= values[cell] < math.inf:
            raise table.source.error(f"the {noun} is {shown(cell)}; write a number ≥ 0", line)
    return [values[cell] for cell in cells]


def numbers(table: Table, line_of: Mapping[str, int]) -> dict[str, float]:
    """The value of each cell, given with its line. If one is no number, at least that is NaN."""

    def read(cells: list[str]) -> list[float] | None:
        unpadded = [re.sub(r"^0+(?=\d)", "", cell) if cell[:1] == "0" else cell for cell in cells]
        lines = [line_of[cell] for cell in cells]
        values = typed_columns(table.source, table.delimiter, {"": unpadded}, lines)[""]
        sound = all(isinstance(v, int | float) and not abs(v) > 1e300 for v in values)
        return list(map(float, values)) if sound else None

    cells = list(line_of)
    if (values := read(cells)) is not None:
        return dict(zip(cells, values, strict=True))
    # Bisection finds the cell with which the column stops being one of numbers.
    good, bad = 0, len(cells)
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (good, middle) if read(cells[:middle]) is None else (middle, bad)
    return dict.fromkeys(cells, 0.0) | {cells[good]: math.nan}


def _in_thousands(table: Table, line_of: Mapping[str, int]) -> dict[str, float] | None:
    """The values if the mark in 1.200 groups thousands, as it does beside 850; otherwise None.

    A program that writes 1.2 as 1.200 would write 850 as 850.000. Without such a last zero, a dot
    groups thousands only between semicolons, which are used where the decimal mark is a comma.
    """
    marked = [cell for cell in line_of if not (cell.isdecimal() and len(cell) < 4)]
    if table.source.options.decimal or not all(map(_THREE_DECIMALS.fullmatch, marked)):
        return None
    if len({cell[-4] for cell in marked}) != 1:
        return None
    example, mark = marked[0], marked[0][-4]
    among_whole = len(marked) < len(line_of.keys() - {"0"})
    is_foreign_mark = (mark, table.delimiter) in ((".", ";"), (",", ","))
    if among_whole and (is_foreign_mark or any(cell.endswith("0") for cell in marked)):
        table.source.warn(
            f"{shown(example)} stands among whole numbers, so its {mark!r} was read as a mark of "
            f"thousands. If it is a decimal mark, pass {option('decimal', mark)}.",
            line_of[example],
        )
        return {cell: float(cell.replace(mark, "")) for cell in line_of}
    # A workbook's numbers are certain, and any other comma makes `numbers` ask.
    is_read_as_decimal = table.delimiter == ";" or (mark == "." and table.delimiter != "")
    if is_read_as_decimal and (len(marked) < len(line_of) or is_foreign_mark):
        table.source.warn(
            f"the {mark!r} in {shown(example)} was read as a decimal mark. If it marks thousands, "
            f"pass {option('decimal', ',' if mark == '.' else '.')}.",
            line_of[example],
        )
    return None

"""Columns of text become columns of numbers, with the decimal mark that the table uses."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...core.positions import PAIRED
from ..io.source import Source, option, shown
from ..io.values import UNCALCULATED, local_numbers, plain_numbers

TEXT_COLUMNS = ("name", "label")


def is_text(key: str, cells: Sequence[Any]) -> bool:
    """Whether a column stays text. As numbers, the ids 1.1 and 1.10 would be one."""
    if re.fullmatch(r"(?i)(?:link|edge)?[ _]?id", key):
        return not all(re.fullmatch(r"-?\d+(?:\.0)?", str(cell)) for cell in cells if cell)
    return key.casefold() in TEXT_COLUMNS


def typed_columns(
    source: Source, delimiter: str, columns: Mapping[str, list[str]], lines: Sequence[int]
) -> dict[str, list[Any]]:
    """Each column as numbers if all its cells are, and with None where a cell is empty.

    The `delimiter` is "" for a workbook or a frame, whose numbers are spelled as in Python.
    """
    by_mark = {
        key: {}
        if is_text(key, cells) or key.casefold() in PAIRED
        else _by_mark(source, delimiter, cells)
        for key, cells in columns.items()
    }
    # A column that is numbers under only one mark shows which the table uses.
    marks = {mark for found in by_mark.values() if len(found) == 1 for mark in found}
    result: dict[str, list[Any]] = {}
    for key, cells in columns.items():
        found = by_mark[key]
        if not found:
            result[key] = [None if cell in ("", UNCALCULATED) else cell for cell in cells]
        elif len(found) == 1 or found["."] == found[","]:
            result[key] = next(iter(found.values()))
        else:
            row = next(row for row, value in enumerate(found["."]) if value != found[","][row])
            mark = _decimal_mark(cells[row], marks, delimiter)
            if mark is None:
                raise source.error(
                    f"{shown(cells[row])} may be {found['.'][row]} or {found[','][row]}; "
                    f"pass {option('decimal', '.')} or {option('decimal', ',')}",
                    lines[row],
                )
            result[key] = found[mark]
    return result


def _by_mark(source: Source, delimiter: str, cells: list[str]) -> dict[str, list[Any]]:
    """The column as numbers, for each decimal mark under which it is one."""
    chosen = source.options.decimal if delimiter else None
    plain = None if chosen == "," else plain_numbers(cells)
    if plain and (not delimiter or not any("." in cell for cell in cells)):
        return {".": plain, ",": plain}
    found = {}
    for mark in [chosen] if chosen else [".", ","]:
        numbers = plain if mark == "." and plain else local_numbers(cells, mark)
        if numbers:
            found[mark] = numbers
    return found


def _decimal_mark(cell: str, marks: set[str], delimiter: str) -> str | None:
    """Settle 1,234 or 1.234 by the other columns' `marks` and the delimiter, if possible."""
    if "." in cell:
        return None if marks == {","} else "."
    if len(marks) == 1:
        return next(iter(marks))
    return "," if delimiter == ";" else None

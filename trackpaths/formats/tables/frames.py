"""Data frames and rows in memory become tables, so that the rules for files hold for them too."""

from __future__ import annotations

import math
from array import array
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..io.source import ReadSettings, Source
from .table import Table


class InMemory(Source):
    """Stands for a table in memory, which has rows where a file has lines.

    Messages name a row by its label, or without `labels` by its number from 1.
    """

    def __init__(
        self, name: str, labels: Sequence[Any] | None = None, settings: ReadSettings | None = None
    ) -> None:
        super().__init__(b"", name, settings or ReadSettings())
        self.labels = labels

    def place(self, line: int | None = None) -> str:
        """The beginning of a message about this row."""
        if not line:
            return f"{self.name}: "
        return f"{self.name}, row {line if self.labels is None else self.labels[line - 1]}: "


def memory_table(source: InMemory, header: list[str] | None, values: list[list[Any]]) -> Table:
    """The table with these columns of values, each spelled as a file would spell it."""
    size = len(values[0]) if values else 0
    cells = [list(map(cell_text, column)) for column in values]
    lines, widths = array("q", range(1, size + 1)), array("q", [len(values)]) * size
    return Table(source, header, cells, lines, widths, "", values=values)


def frame_columns(
    frame: Any, *, rows: int | None = None, skipped: Collection[int] = ()
) -> tuple[list[str], list[list[Any]]]:
    """The headings of a data frame, and its values with None where one is missing.

    Only the first `rows` are taken, if that is given. The `skipped` columns come as all missing.
    """
    import narwhals

    header = []
    if hasattr(frame, "set_axis"):
        # narwhals needs headings that are distinct strings, which pandas does not ask for.
        header = list(map(str, frame.columns))
        frame = frame.set_axis(list(map(str, range(len(header)))), axis=1)
    whole = narwhals.from_native(frame)
    if rows is not None:
        whole = whole.head(rows)
    if isinstance(whole, narwhals.LazyFrame):
        whole = whole.collect()
    nothing = [None] * len(whole)
    columns = [
        nothing if at in skipped else _values(series)
        for at, series in enumerate(whole.iter_columns())
    ]
    return header or list(whole.columns), columns


def _values(series: Any) -> list[Any]:
    cells = zip(series.to_list(), series.is_null().to_list(), strict=True)
    return [None if null or (type(v) is float and math.isnan(v)) else v for v, null in cells]


def cell_text(value: Any) -> str:
    """A value as a file would spell it, and "" if it is missing."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, np.timedelta64):
        value = value / np.timedelta64(1, "s")
    text = str(value)
    return "" if text in ("None", "nan", "NaT", "<NA>") else text.removesuffix(".0")

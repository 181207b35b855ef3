"""From a file to a table of some kind, whether the file is text or a workbook."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import TypedDict

from ..io.source import Source
from ..io.values import MISSING
from .choices import is_header
from .cleaning import clean
from .delimited import split_rows
from .roles import HeaderTest, TableKind
from .table import SAMPLE, Row, Table, filled, find_table, header_row
from .workbook import Workbook


class TableOptions(TypedDict, total=False):
    """The keywords that settle an ambiguous table, as for `read_graph`."""

    encoding: str | None
    delimiter: str | None
    decimal: str | None
    comments: bool | None
    sheet: str | None


@dataclass
class Rows:
    """The rows of a file, before it is known whether they form a table with a header.

    `sample` holds the first of them, and `every` all, once. `header_at` is the place of a known
    header in the sample.
    """

    source: Source
    sample: list[Row]
    every: Iterator[Row]
    delimiter: str
    is_header: HeaderTest
    header_at: int | None

    def table(self) -> Table:
        """The table below any titles, cleaned."""
        table = find_table(self.source, self.every, self.delimiter, self.is_header)
        clean(table)
        return table


def open_table(source: Source, kind: TableKind, names: Collection[str] = ()) -> Table:
    """The cleaned table in a file. A line that begins with one of the `names` is no comment."""
    return open_rows(source, kind, names).table()


def open_rows(
    source: Source,
    kind: TableKind,
    names: Collection[str] = (),
    *,
    ragged: bool = False,
    matrix: bool = False,
) -> Rows:
    """The rows of text, or of the sheet that has a usual title or else a known header.

    `ragged` rows may differ in length. If the table may be a `matrix`, a sheet with three full
    columns fits too.
    """
    known = partial(is_header, kind)
    if source.zipped:
        book = Workbook(source)
        title = book.choose(kind.sheets, lambda row: known(row) or (matrix and filled(row) > 2))
        rows, delimiter = book.rows(title), ""
    else:
        # A row that begins with #N/A lacks a value, and is no comment.
        rows, delimiter = split_rows(source, known, {*MISSING, *names}, ragged=ragged)
    sample = list(islice(rows, SAMPLE))
    header_at = header_row(sample, delimiter, known)
    return Rows(source, sample, chain(sample, rows), delimiter, known, header_at)

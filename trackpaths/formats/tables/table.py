"""A table of text cells: where it starts, and whether it has a header."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Any

from ..io import limits
from ..io.source import Source, shown
from ..io.values import MISSING, NUMBER
from .decimals import typed_columns
from .roles import HeaderTest

Columns = dict[str, list[Any]]
Row = tuple[int, list[str]]  # the number of a line, and its cells

SAMPLE = 200  # the rows from which a table's form is judged
_MOST_TITLES = 30  # rows above a header


def filled(cells: list[str]) -> int:
    """How many cells are not empty."""
    return sum(bool(cell.strip()) for cell in cells)


@dataclass
class Table:
    """Trimmed cells by column, "" where empty.

    Each row has the number of its line in `lines`, and in `widths` the number of cells that it
    was written with. The `delimiter` is " " for any blanks, and "" if the table was never text.
    """

    source: Source
    header: list[str] | None
    columns: list[list[str]]
    lines: array[int]
    widths: array[int]
    delimiter: str
    ends_named: bool = False  # whether headings, a banner or an option leave no doubt of the ends
    values: list[list[Any]] | None = None  # of a table in memory, before they became text

    @classmethod
    def gather(
        cls, source: Source, rows: Iterable[Row], header: list[str] | None, delimiter: str
    ) -> Table:
        """Turn rows into columns, a batch at a time so that few rows are alive at once."""
        table = cls(source, header, [[] for _ in header or ()], array("q"), array("q"), delimiter)
        rows = iter(rows)
        while batch := list(islice(rows, 256)):
            lines, cells = zip(*batch, strict=True)
            before, widths = len(table.lines), list(map(len, cells))
            table.lines.extend(lines)
            table.widths.extend(widths)
            width = max(len(table.columns), *widths)
            source.limit(len(table.lines), limits.EDGES, "rows")
            source.limit(width, limits.COLUMNS, "columns")
            source.limit(len(table.lines) * width, limits.VALUES, "cells")
            table.columns += [[""] * before for _ in range(width - len(table.columns))]
            parts = zip_longest(*cells, fillvalue="")
            for column, part in zip_longest(table.columns, parts):
                column.extend(map(str.strip, part) if part else [""] * len(batch))
        return table

    def of_one_column(self, cells: list[str], lines: list[int]) -> Table:
        """Some cells of this table, with their lines, as a table of their own."""
        return Table(self.source, None, [cells], array("q", lines), array("q"), self.delimiter)

    def row(self, at: int) -> list[str]:
        """The cells of one row."""
        return [column[at] for column in self.columns]

    def header_line(self) -> int | None:
        """The line of the header, for a message. A table in memory has none."""
        if not self.lines or not self.source.data:
            return None
        return max(1, self.lines[0] - (self.header is not None))

    def complete(self, at: int, noun: str) -> list[str]:
        """A column that may have no empty cell."""
        column = self.columns[at]
        if "" in column:
            line = self.lines[column.index("")]
            raise self.source.error(f"the {noun} is missing; fill it in or remove the row", line)
        return column

    def sample(self, at: int) -> list[str]:
        """Some cells of a column that are not empty, from all over the table."""
        column = self.columns[at]
        return [cell for cell in column[:: len(column) // SAMPLE + 1] if cell]

    def drop_rows(self, rows: set[int]) -> None:
        """Remove these rows."""
        keep = [at for at in range(len(self.lines)) if at not in rows]
        self.columns = [[column[at] for at in keep] for column in self.columns]
        if self.values is not None:
            self.values = [[column[at] for at in keep] for column in self.values]
        self.lines = array("q", (self.lines[at] for at in keep))
        self.widths = array("q", (self.widths[at] for at in keep))

    def take_header(self) -> None:
        """Make the first row the header."""
        self.header = [column.pop(0) for column in self.columns]
        del self.lines[0], self.widths[0]

    def return_header(self) -> None:
        """Make the header the first row."""
        for column, cell in zip(self.columns, self.header or (), strict=True):
            column.insert(0, cell)
        self.lines.insert(0, max(1, self.lines[0] - 1))
        self.widths.insert(0, len(self.columns))
        self.header = None

    def first_row_stands_out(self) -> bool:
        """Whether the first row has a word on top of a column of numbers, as a header does."""
        for top, *below in (column[:SAMPLE] for column in self.columns):
            below = [cell for cell in below if cell not in MISSING]
            is_word = top not in MISSING and not NUMBER.fullmatch(top)
            if is_word and below and all(map(NUMBER.fullmatch, below)):
                return True
        return False

    def expect_whole_last_row(self) -> None:
        """Refuse a table that ends in the middle of a row."""
        widths = self.widths
        unfinished = self.delimiter and not self.source.text.endswith("\n")
        if unfinished and len(widths) > 1 and widths[-1] < min(widths[:-1]):
            raise self.source.error(
                "the last row is shorter than all others, so the file is cut off; copy it again",
                self.lines[-1],
            )

    def attributes(self, keys: dict[int, str]) -> Columns:
        """These columns under these names: as numbers if all cells are, and None where empty."""
        columns = {key: self.columns[at] for at, key in keys.items()}
        return typed_columns(self.source, self.delimiter, columns, self.lines)


def find_table(source: Source, rows: Iterator[Row], delimiter: str, known: HeaderTest) -> Table:
    """The table below any title lines. It has a header if `known` or the options say so."""
    sample = list(islice(rows, SAMPLE))
    if not sample:
        raise source.error("there is nothing in this file; check that it was saved")
    at = None if source.options.header is False else header_row(sample, delimiter, known)
    if at is None:
        at = _first_row(source, sample)
        if not source.options.header:
            return Table.gather(source, chain(sample[at:], rows), None, delimiter)
    header = [cell.strip() for cell in sample[at][1]]
    table = Table.gather(source, chain(sample[at + 1 :], rows), header, delimiter)
    _fit_header(table, header)
    return table


def header_row(sample: list[Row], delimiter: str, known: HeaderTest) -> int | None:
    """The place of the first row that has well-known headings and only titles above it."""
    for at, (_, cells) in enumerate(sample[:_MOST_TITLES]):
        below = [len(row) for _, row in sample[at + 1 : at + 4]] or [len(cells)]
        # Blanks split a title into words too, so there the rows below must be about as wide.
        fits = delimiter != " " or any(0 <= width - len(cells) <= 1 for width in below)
        if fits and known(cells) and not _among_data(sample, at):
            return at
    return None


def _among_data(sample: list[Row], at: int) -> bool:
    """Whether a row such as "u v" or "node1 node2" only goes on with the rows above it."""
    if not at or filled(sample[at - 1][1]) != filled(sample[at][1]):
        return False
    before, own, after = _names(sample[:at]), _names([sample[at]]), _names(sample[at + 1 :])
    words_before = {name for name in before if not NUMBER.fullmatch(name)}
    if not words_before or words_before & own:
        return True  # The rows above are no titles: they are all numbers, or share a name with it.
    is_like_data = own & after or any(name[-1].isdigit() for name in own)
    if is_like_data and words_before & after:
        return True
    return all(len(name) == 1 for name in own)


def _names(rows: Iterable[Row]) -> set[str]:
    return {cell.strip() for _, cells in rows for cell in cells} - {""}


def usual_width(sample: list[Row]) -> int:
    """The number of cells that most rows have. In a tie, later rows beat titles."""
    return Counter(len(cells) for _, cells in reversed(sample)).most_common(1)[0][0]


def _first_row(source: Source, sample: list[Row]) -> int:
    """Skip the titles above a table without a known header: rows of another shape."""
    usual = usual_width(sample)
    full = (at for at, (_, cells) in enumerate(sample) if len(cells) == usual and filled(cells) > 1)
    at = next(full, 0)
    names = _names(sample[at:])
    is_numeric = all(map(NUMBER.fullmatch, names))
    for line, cells in sample[:at]:
        words = _names([(line, cells)])
        if all(map(NUMBER.fullmatch, words)) or (not is_numeric and words & names):
            return 0
        # Words above numbers, or above an empty line, are surely a title.
        touches_table = sample[at][0] == sample[at - 1][0] + 1
        if not is_numeric and touches_table:
            source.warn(f"{shown(' '.join(cells).strip())} was skipped as a title.", line)
    return at


def _fit_header(table: Table, header: list[str]) -> None:
    """Give each column a heading, or refuse the row that has too many cells."""
    if len(table.columns) == len(header) + 1 and table.delimiter not in (",", ""):
        first, last = table.columns[0], table.columns[-1]
        # R leaves out the heading of its row numbers.
        numbered = first == list(map(str, range(1, len(first) + 1)))
        if numbered and all(last) and table.source.text.startswith('"'):
            header.insert(0, "")
    for column in table.columns[len(header) :]:
        if any(column):
            at = next(at for at, cell in enumerate(column) if cell)
            raise table.source.error(
                f"this row has {table.widths[at]} cells but the header has {len(header)}; put "
                f"quotes around a name or number that holds {table.delimiter or ','!r}",
                table.lines[at],
            )
    del table.columns[len(header) :]

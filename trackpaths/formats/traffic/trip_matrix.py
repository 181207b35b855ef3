"""Demand as a matrix, with the zones above it and at its side."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ..io import limits
from ..io.source import Source, shown
from ..io.values import NUMBER, TOTAL
from ..tables.amounts import amounts
from ..tables.ends import corner_is_transposed, end_named
from ..tables.names import one_spelling
from ..tables.table import Row, Table, usual_width
from .trip_table import TripEntry

_NO_TRIPS = ("0", "-", "–", ".")


def titles_above(source: Source, sample: list[Row]) -> int:
    """How many rows stand above the table: those with one word, or with words of their own."""
    usual = usual_width(sample)
    for at, (line, cells) in enumerate(sample):
        words = [cell.strip() for cell in cells if cell.strip()]
        has_numbers = any(map(NUMBER.fullmatch, words))
        # pandas repeats the name of the values above each column of a pivot table.
        is_one_word = len(words) < 2 or (len(set(words)) == 1 and not cells[0] and not has_numbers)
        # A spreadsheet's pivot table begins with "Sum of trips" and the name of its top.
        names_top = len(words) == 2 and cells[0] and not cells[-1] and end_named(words[1])
        if is_one_word or names_top:
            continue
        below = {cell.strip() for _, row in sample[at + 1 :] for cell in row}
        is_full = len(cells) == usual == 3 or len(words) >= usual - 1
        if is_full or has_numbers or not below.isdisjoint(words):
            return at
        source.warn(f"{shown(' '.join(words))} was skipped as a title.", line)
    return 0


def is_matrix(table: Table) -> bool:
    """Whether a table without a header is a matrix, and no list of three columns."""
    top, side = table.row(0), table.columns[0][1:]
    _refuse_unlabelled(table)
    if _side_title(table):
        side = side[1:]
    corner_is_a_zone = top[0].lstrip("0")[:1].isdigit() or top[0] in side
    has_two_zones = sorted(top[1:]) == sorted(side) and not corner_is_a_zone
    return len(top) > 3 or not top[0] or has_two_zones or top == [*side, ""]


def matrix_entries(table: Table, indent: int, above: list[str]) -> tuple[Iterator[TripEntry], str]:
    """The entries with trips, and in words which way round the matrix is.

    `indent` counts the empty columns that stood to its left, and `above` is the row over its top.
    """
    source, top, top_line = table.source, table.row(0), table.lines[0]
    # With blanks as the delimiter, or from R, the corner has no cell.
    corner, labels = ("", top[:-1]) if top[0] and not top[-1] else (top[0], top[1:])
    if side_title := _side_title(table):
        table.drop_rows({1})
    is_transposed = _is_transposed(source, top_line, corner, side_title, above[indent + 1 :])
    table.take_header()
    side = table.complete(0, "origin")
    if side and _is_total(side[-1]):
        side = side[:-1]
    if _is_total(labels[-1]):
        labels = labels[:-1]
    spelled = one_spelling(source, [*side, *labels])
    side, labels = [spelled[zone] for zone in side], [spelled[zone] for zone in labels]
    _check_labels(table, side, labels, top_line)
    for line, width in zip(table.lines[: len(side)], table.widths, strict=False):
        if table.delimiter and (found := width - indent - 1) < len(labels):
            raise source.error(
                f"this row has {found} numbers for {len(labels)} zones; complete it", line
            )
    entries = _entries(table, side, labels)
    if is_transposed:
        turned = (TripEntry(e.line, e.destination, e.origin, e.trips) for e in entries)
        return turned, "a matrix with the destinations at its side and the origins on top"
    return entries, "a matrix with the origins at its side and the destinations on top"


def _refuse_unlabelled(table: Table) -> None:
    """A square of numbers with 0 on its diagonal, perhaps below labels, has none at its side."""
    top, side = table.row(0), table.columns[0][1:]
    rows_above = len(table.lines) - len(top)
    if rows_above not in (0, 1) or top[1:] == side:
        return
    diagonal = [cells[rows_above + at] for at, cells in enumerate(table.columns)]
    if all(re.fullmatch(r"0[.,]?0*", cell) for cell in diagonal):
        raise table.source.error(
            "this matrix has no labels at its side; put the zones above and beside it",
            table.lines[0],
        )


def _side_title(table: Table) -> str:
    """The name of the side, which pandas writes alone in a second row of headings; or ""."""
    if len(table.lines) < 3:
        return ""
    title, *rest = table.row(1)
    is_zone = NUMBER.fullmatch(title) or title in table.row(0)[1:]
    return "" if any(rest) or is_zone else title


def _is_transposed(
    source: Source, line: int, corner: str, side_title: str, above: list[str]
) -> bool:
    """Whether the titles say that the destinations stand at the side."""
    if side_title:
        return end_named(side_title) == "end" or (
            end_named(side_title) is None and end_named(corner) == "start"
        )
    top_ends = {end_named(cell) for cell in above} - {None}
    if len(top_ends) == 1:
        return top_ends == {"start"}
    if is_transposed := corner_is_transposed(corner):
        source.warn(
            f"the corner {shown(corner)} was taken to say that the matrix is transposed. If the "
            "origins stand at its side, write origin in the corner.",
            line,
        )
    return is_transposed


def _is_total(label: str) -> bool:
    return label == "All" or bool(TOTAL.fullmatch(label))


def _check_labels(table: Table, side: list[str], labels: list[str], top_line: int) -> None:
    if set(side).isdisjoint(labels):
        raise table.source.error(
            "these are neither known headings nor the zones that begin the rows below; head the "
            "columns origin, destination and trips, or give a matrix the same labels on both sides",
            top_line,
        )
    _expect_same(table.source, zip(side, table.lines, strict=False), labels, "row", "column")
    _expect_same(table.source, ((zone, top_line) for zone in labels), side, "column", "row")


def _expect_same(
    source: Source, zones: Iterable[tuple[str, int]], others: list[str], own: str, other: str
) -> None:
    known, seen = set(others), set()
    for zone, line in zones:
        if zone in seen or zone not in known:
            found = f"two {own}s" if zone in seen else f"a {own} but no {other}"
            raise source.error(
                f"zone {shown(zone)} has {found}; give the matrix one row and one column for "
                "each zone",
                line,
            )
        seen.add(zone)


def _entries(table: Table, side: list[str], labels: list[str]) -> Iterator[TripEntry]:
    """An entry for each cell with trips, with the zone at the side as its origin."""
    zeros = sum(
        column.count("0") + column.count("0.0") + column.count("") for column in table.columns
    )
    table.source.limit(len(side) * len(labels) - zeros, limits.EDGES, "entries")
    line_of: dict[str, int] = {}
    empty_lines = []
    for line, _, _, cell in _cells(table, side, labels):
        if cell:
            line_of.setdefault(cell, line)
        else:
            empty_lines.append(line)
    values = amounts(table, line_of, line_of.values(), "number of trips")
    trips = dict(zip(line_of, values, strict=True))
    if empty_lines:
        table.source.warn(
            f"empty cells were read as no trips ({len(empty_lines):,} in all).", empty_lines[0]
        )
    cells = _cells(table, side, labels)
    return (TripEntry(line, row, column, trips[cell]) for line, row, column, cell in cells if cell)


def _cells(table: Table, side: list[str], labels: list[str]) -> Iterator[tuple[int, str, str, str]]:
    """The line, the two zones and the text of each cell that is empty or may hold trips."""
    for row, (line, zone) in enumerate(zip(table.lines, side, strict=False)):
        for label, cell in zip(labels, table.row(row)[1:], strict=False):
            # The diagonal is often crossed out.
            if cell not in _NO_TRIPS and (zone != label or NUMBER.match(cell)):
                yield line, zone, label, cell

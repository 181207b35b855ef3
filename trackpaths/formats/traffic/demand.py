"""Trips between zones: TNTP's trip tables, long tables and labelled matrices."""

from __future__ import annotations

import math
import os
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import Unpack

from ...wording import listing, number
from ..examples import example_demand
from ..graphs.end_columns import named_pairs
from ..io.source import FilePath, Options, Source, shown
from ..io.values import MISSING, NUMBER, TOTAL
from ..tables.records import (
    DESTINATION,
    ORIGIN,
    TableOptions,
    amount_column,
    amounts,
    complete,
    drop_extra_rows,
    one_spelling,
    open_rows,
    place,
)
from ..tables.table import SAMPLE, Row, Table, filled, find_table, header_row, heading

Demand = dict[tuple[str, str], float]
Entry = tuple[int, str, str, float]  # line, origin, destination, trips

_TITLES = "demand|trips?|od|(?:od|trip)?[ _-]?(?:matrix|table)"
_TRIPS = "number of trips"


def read_demand(
    path: FilePath, *, column: str | None = None, **options: Unpack[TableOptions]
) -> Demand:
    """The trips for each (origin, destination): none that is 0, and none from a zone to itself.

    The file is a TNTP trip table, a table of origin, destination and trips, or a matrix with the
    origins down its side. `column` is the heading of the trips, where a table has several. The
    name of an example, such as "sndlib/germany50", gives `example_demand`.
    """
    named = isinstance(path, str) and re.fullmatch(r"(?i)sndlib/[\w-]+", path)
    if named and not os.path.exists(path):
        return example_demand(str(path))
    return _demand(Source.open(path, Options(**options)), column)


def parse_demand(
    data: bytes, name: str, *, column: str | None = None, **options: Unpack[TableOptions]
) -> Demand:
    """`read_demand` for content that is in memory. Errors begin with `name`."""
    return _demand(Source(data, name, Options(**options)), column)


def _demand(source: Source, column: str | None) -> Demand:
    tntp = r'(?im)^[ \t"]*(?:<NUMBER OF ZONES>|<TOTAL OD FLOW>|Origin[ \t]+\d+[ \t]*$)'
    if not source.zipped and re.search(tntp, source.text[:100_000]):
        entries = _from_tntp(source)
    else:
        entries = _from_rows(source, column)
    spelled = one_spelling(source, (zone for entry in entries for zone in entry[1:3]))
    demand: Demand = {}
    within, again = [], []
    for line, origin, destination, trips in entries:
        pair = spelled[origin], spelled[destination]
        if trips and pair[0] == pair[1]:
            within.append(trips)
        elif trips:
            if pair in demand:
                again.append((line, pair))
            demand[pair] = demand.get(pair, 0.0) + trips
    if again:
        line, pair = again[0]
        source.warn(
            f"the pair {listing(pair, ' → ')} comes again. The trips of repeated pairs were "
            f"added up (further entries: {len(again):,}).",
            line,
        )
    if within:
        source.warn(
            f"{number(sum(within))} of {number(sum(within) + sum(demand.values()))} trips stay "
            "within their zone. They take no route and were left out."
        )
    return demand


def _from_tntp(source: Source) -> list[Entry]:
    head = source.text[:100_000]
    if re.search("(?i)<NUMBER OF LINKS>", head):
        raise source.error("this is a network; give its trip table, the _trips.tntp file")
    origin, ended = None, True
    rows: list[tuple[int, str, str]] = []
    cells = []
    for line, whole in enumerate(source.lines(), 1):
        text = whole.partition("~")[0].strip()
        if not text or text.startswith(("<", "#")):
            continue
        if start := re.match(r"(?i)origin\s+(\d+)", text):
            origin, text = start[1], text[start.end() :]
        for entry in filter(str.strip, text.split(";")):
            destination, colon, trips = (part.strip() for part in entry.partition(":"))
            if origin is None or not colon or not destination.isdigit():
                raise source.error(
                    "expected a line such as 'Origin 1' and then entries such as '2 : 150.0;', "
                    f"found {shown(entry.strip())}",
                    line,
                )
            rows.append((line, origin, destination))
            cells.append(trips)
            ended = text.endswith(";")
    if origin is None:
        raise source.error("there is no line such as 'Origin 1', so there are no trips")
    values = amounts(Table.gather(source, (), None, " "), cells, (r[0] for r in rows), _TRIPS)
    stated = re.search(r"(?i)<TOTAL OD FLOW>\s*(\d+\.?\d*(?:e[-+]?\d+)?)", head)
    if stated and not math.isclose(float(stated[1]), sum(values), rel_tol=1e-4):
        zones = re.search(r"(?i)<NUMBER OF ZONES>\s*(\d+)", head)
        early = not ended or (zones and float(origin) < float(zones[1]))
        found = f"the trips add up to {number(sum(values))}, but <TOTAL OD FLOW> is {stated[1]}"
        if early and sum(values) < float(stated[1]):
            raise source.error(f"{found}, so the file is cut off; copy it again", line)
        source.warn(f"{found}.", source.line_at(stated.start()))
    return [(*row, trips) for row, trips in zip(rows, values, strict=True)]


def _ends(cells: list[str]) -> tuple[int, int] | None:
    origin, destination = place(cells[:SAMPLE], ORIGIN), place(cells[:SAMPLE], DESTINATION)
    if origin is not None and destination is not None:
        return origin, destination
    return next(iter(named_pairs(cells)), None)


def _is_header(cells: list[str]) -> bool:
    # The zones of a matrix may be called A, B, C, D, … O, or node1, node2, node3, …
    like_zones = filled(cells) > 3 and len({len(cell.strip()) for cell in cells[1:]}) == 1
    return not like_zones and _ends(cells) is not None


def _from_rows(source: Source, column: str | None) -> list[Entry]:
    sample, rows, delimiter = open_rows(source, _TITLES, _is_header, wide=True)
    at = header_row(sample, delimiter, _is_header)
    if not sample or (at is not None and not _labels_rows(sample, at)):
        return _from_long(find_table(source, rows, delimiter, _is_header), column)
    table = Table.gather(source, islice(rows, _titles(source, sample), None), None, delimiter)
    blank = next(at for at, cells in enumerate(table.columns) if any(cells))
    table.columns = [cells for cells in table.columns if any(cells)]
    if len(table.columns) < 3:
        raise source.error(
            "expected the columns origin, destination and trips, or a matrix with labels",
            table.lines[0],
        )
    top, side = table.row(0), table.columns[0][1:]
    # A square of numbers with 0 on its diagonal, perhaps below labels, has none at its side.
    above = len(table.lines) - len(top)
    diagonal = [cells[above + at] for at, cells in enumerate(table.columns) if above in (0, 1)]
    if diagonal and all(re.fullmatch(r"0[.,]?0*", cell) for cell in diagonal) and top[1:] != side:
        raise source.error(
            "this matrix has no labels at its side; put the zones above and beside it",
            table.lines[0],
        )
    two_zones = sorted(top[1:]) == sorted(side) and not top[0].lstrip("0")[:1].isdigit()
    two_zones = two_zones and top[0] not in side
    if len(top) > 3 or not top[0] or two_zones or top == [*side, ""]:
        return _from_matrix(table, blank)
    if not NUMBER.match(top[2]) and top[2] not in MISSING and top[0] not in side:
        table.take_header()
        source.warn(f"the columns {listing(top)} were read as origin, destination and trips.")
    drop_extra_rows(table)
    return _entries(table, 0, 1, 2)


def _labels_rows(sample: list[Row], at: int) -> bool:
    """Whether these seeming headings of the two ends are zones that label the rows too."""
    cells, side = sample[at][1], {row[0].strip() for _, row in sample[at + 1 :]}
    return all(cells[end].strip() in side - {cells[0].strip()} for end in _ends(cells) or ())


def _titles(source: Source, sample: list[Row]) -> int:
    """How many rows stand above the table: those with one cell, or with words of their own."""
    usual = Counter(len(cells) for _, cells in reversed(sample)).most_common(1)[0][0]
    for at, (line, cells) in enumerate(sample):
        below = {cell.strip() for _, row in sample[at + 1 :] for cell in row}
        words = [cell.strip() for cell in cells if cell.strip()]
        if len(words) > 1:
            if len(cells) == usual == 3 or below & set(words) or any(map(NUMBER.fullmatch, words)):
                return at
            if len(words) >= usual - 1:
                return at
            source.warn(f"{shown(' '.join(words))} was skipped as a title.", line)
    return 0


def _from_long(table: Table, column: str | None) -> list[Entry]:
    header = table.header or []
    ends = _ends(header) or (0, 1)
    drop_extra_rows(table)
    trips = amount_column(table, ends, column)
    if trips is None:
        others = [at for at, cell in enumerate(header) if at not in ends and heading(cell)]
        if len(others) != 1:
            raise table.source.error(
                f"cannot tell which of the columns {listing(header)} holds the trips; head it "
                "trips, or name it with column=",
                max(1, table.lines[0] - 1) if table.lines else None,
            )
        trips = others[0]
        table.source.warn(f"the column {shown(header[trips])} was read as the trips.")
    return _entries(table, *ends, trips)


def _entries(table: Table, origin: int, destination: int, trips: int) -> list[Entry]:
    table.expect_whole_last_row()
    zones = complete(table, origin, "origin"), complete(table, destination, "destination")
    values = amounts(table, table.columns[trips], table.lines, _TRIPS)
    return list(zip(table.lines, *zones, values, strict=True))


def _from_matrix(table: Table, blank: int) -> list[Entry]:
    source, top, top_line = table.source, table.row(0), table.lines[0]
    # With blanks as the delimiter, or from R, the corner has no cell.
    labels = top[:-1] if top[0] and not top[-1] else top[1:]
    table.take_header()
    side = complete(table, 0, "origin")
    width = len(labels) - _is_total(labels[-1])
    height = len(side) - bool(side and _is_total(side[-1]))
    spelled = one_spelling(source, [*side[:height], *labels[:width]])
    origins, destinations = (
        [spelled[z] for z in side[:height]],
        [spelled[z] for z in labels[:width]],
    )
    if set(origins).isdisjoint(destinations):
        raise source.error(
            "these are neither known headings nor the zones that begin the rows below; head the "
            "columns origin, destination and trips, or give a matrix the same labels on both sides",
            top_line,
        )
    _expect_same(source, zip(origins, table.lines, strict=False), destinations, "row", "column")
    _expect_same(source, ((zone, top_line) for zone in destinations), origins, "column", "row")
    for line, cells in zip(table.lines[:height], table.widths, strict=False):
        if table.delimiter and cells - blank <= width:
            raise source.error(
                f"this row has {cells - blank - 1} numbers for {width} zones; complete it", line
            )
    given, empty = [], []
    for destination, cells_below in zip(destinations, table.columns[1:], strict=False):
        for line, origin, cell in zip(table.lines, origins, cells_below, strict=False):
            if cell in ("", "-", "–", ".") or (origin == destination and not NUMBER.match(cell)):
                empty += [line] * (origin != destination and not cell)
            elif cell != "0":
                given.append((line, origin, destination, cell))
    given.sort(key=lambda entry: entry[0])
    values = amounts(table, (entry[3] for entry in given), (entry[0] for entry in given), _TRIPS)
    if empty:
        source.warn(f"empty cells were read as no trips ({len(empty):,} in all).", min(empty))
    return [(*entry[:3], trips) for entry, trips in zip(given, values, strict=True)]


def _is_total(label: str) -> bool:
    return label == "All" or bool(TOTAL.fullmatch(label))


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

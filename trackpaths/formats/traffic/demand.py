"""Trips between zones: TNTP's trip tables, long tables and labelled matrices."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from functools import partial
from itertools import chain, islice
from typing import Unpack

from ...wording import counted, listing, number
from ..examples import example_demand
from ..io.source import FilePath, ReadSettings, Source
from ..io.values import MISSING, NUMBER
from ..tables.amounts import amounts, holds_numbers
from ..tables.choices import Column, ColumnChoices, choices_for, choosing, is_by_number
from ..tables.cleaning import clean
from ..tables.ends import ZONE_NOUNS, named_pairs
from ..tables.names import one_spelling
from ..tables.opening import Rows, TableOptions, open_rows
from ..tables.reading import Reading, keep_reading
from ..tables.roles import MissingColumnError, TableKind, heading
from ..tables.table import Table, filled
from ..tables.vocabulary import DESTINATION, ORIGIN, TRIPS
from .foreign import refuse_foreign
from .trip_matrix import is_matrix, matrix_entries, titles_above
from .trip_table import TripEntry, is_tntp, tntp_entries

Demand = dict[tuple[str, str], float]


def _is_header(cells: list[str]) -> bool:
    # The zones of a matrix may be called A, B, C, D, … O, or node1, node2, node3, …
    like_zones = filled(cells) > 3 and len({len(cell.strip()) for cell in cells[1:]}) == 1
    is_long_table = any(map(TRIPS.is_usual, cells[:20]))
    return (is_long_table or not like_zones) and bool(named_pairs(cells))


DEMAND = TableKind(
    "demand",
    (ORIGIN, DESTINATION, TRIPS),
    _is_header,
    sheets="demand|trips?|od|(?:od|trip)?[ _-]?(?:matrix|table)",
)


def read_demand(
    path: FilePath,
    *,
    columns: ColumnChoices | None = None,
    column: Column | None = None,
    **options: Unpack[TableOptions],
) -> Demand:
    """Read the trips between pairs of zones.

    Parameters
    ----------
    path : path
        A TNTP trip table, a table of origin, destination and trips, or a matrix with its zones
        above it and at its side. The name of an example, such as "sndlib/germany50", gives
        `example_demand`.
    columns : mapping, optional
        The column of "origin", "destination" or "trips", by its heading or counted from 1.
    column : str, optional
        Short for ``columns={"trips": column}``.
    **options
        `encoding`, `delimiter`, `decimal`, `comments` and `sheet`, as for `read_graph`.

    Returns
    -------
    dict
        The trips of each (origin, destination). Pairs without trips are left out, and with a
        warning so are trips from a zone to itself.

    Raises
    ------
    InputError
        If the file cannot be read, a number of trips is missing or negative, or two columns fit
        one role equally.
    """
    is_example = isinstance(path, str) and re.fullmatch(r"(?i)sndlib/[\w-]+", path)
    with choosing(columns, DEMAND):
        if is_example and not os.path.exists(path):
            return example_demand(str(path))
        return _demand(Source.open(path, ReadSettings(**options)), column)


def parse_demand(
    data: bytes,
    name: str,
    *,
    columns: ColumnChoices | None = None,
    column: Column | None = None,
    **options: Unpack[TableOptions],
) -> Demand:
    """Read the trips between pairs of zones from content that is in memory.

    Parameters
    ----------
    data : bytes
        What a file would hold.
    name : str
        What messages call it.
    columns, column, **options
        As for `read_demand`.

    Returns
    -------
    dict
        The trips of each (origin, destination).

    Raises
    ------
    InputError
        As `read_demand` does.

    Examples
    --------
    >>> from trackpaths.formats import parse_demand
    >>> parse_demand(b"from,to,am,pm\\na,b,5,7\\n", "trips.csv", columns={"trips": "pm"})
    {('a', 'b'): 7.0}
    """
    with choosing(columns, DEMAND):
        return _demand(Source(data, name, ReadSettings(**options)), column)


def _demand(source: Source, column: Column | None) -> Demand:
    refuse_foreign(source)
    if is_tntp(source):
        return _without_columns(source, tntp_entries(source), "a TNTP trip table", column)
    rows = open_rows(source, DEMAND, matrix=True)
    if not rows.sample or (rows.header_at is not None and not _labels_rows(rows, rows.header_at)):
        return _from_list(Reading(rows.table(), DEMAND), column)
    titles = titles_above(source, rows.sample)
    table = Table.gather(source, islice(rows.every, titles, None), None, rows.delimiter)
    used = [at for at, cells in enumerate(table.columns) if any(cells)]
    if len(used) < 3:
        raise MissingColumnError(
            f"{source.place(table.lines[0])}expected the columns origin, destination and trips, "
            "or a matrix with labels"
        )
    if _ends_are_numbered():
        return _from_list(Reading(_with_any_header(table), DEMAND), column)
    table.columns = [table.columns[at] for at in used]
    if is_matrix(table):
        above = rows.sample[titles - 1][1] if titles else []
        return _without_columns(source, *matrix_entries(table, used[0], above), column)
    reading = Reading(_with_any_header(table), DEMAND)
    if table.header is not None:
        source.warn(
            f"the columns {listing(table.header)} were read as origin, destination and trips."
        )
    reading.choose(TRIPS, column)
    return _from_list(reading, None, by_place=True)


def _labels_rows(rows: Rows, at: int) -> bool:
    """Whether the seeming headings of the two ends are zones that label the rows too."""
    cells = [cell.strip() for cell in rows.sample[at][1]]
    side = {row[0].strip() for _, row in rows.sample[at + 1 :]} - {cells[0]}
    return any(cells[u] in side and cells[v] in side for u, v in named_pairs(cells)[:1])


def _ends_are_numbered() -> bool:
    """Whether the user chose the ends by number, so that a wide table is no matrix."""
    return any(role != TRIPS and is_by_number(choice) for role, choice in choices_for(DEMAND))


def _with_any_header(table: Table) -> Table:
    """Take a first row without known headings as the header if it has no number of trips."""
    top = [cell for cell in table.row(0) if cell]
    is_by_place = not any(is_by_number(choice) for _, choice in choices_for(DEMAND))
    may_be_trips = top[2:] if is_by_place else top
    has_number = any(NUMBER.match(cell) or cell in MISSING for cell in may_be_trips)
    if not has_number and top[0] not in table.columns[0][1:]:
        table.take_header()
    clean(table)
    return table


def _from_list(reading: Reading, column: Column | None, *, by_place: bool = False) -> Demand:
    """A pair on each row. Roles that are left are filled `by_place`, or else by their headings."""
    table = reading.table
    reading.choose(TRIPS, column)
    if by_place:
        for role in (TRIPS, ORIGIN, DESTINATION):
            reading.chosen(role)
        left = [role for role in DEMAND.roles if role not in reading.played]
        for role, at in zip(left, reading.free(), strict=False):
            reading.assign(role, at)
    elif reading.ends(ORIGIN, DESTINATION, prefer=ZONE_NOUNS) is None:
        raise reading.missing(ORIGIN)
    trips = _trips_column(reading)
    table.expect_whole_last_row()
    origins = table.complete(reading.played[ORIGIN], "origin")
    destinations = table.complete(reading.played[DESTINATION], "destination")
    values = amounts(table, table.columns[trips], table.lines, "number of trips")
    spelled = one_spelling(
        table.source, chain.from_iterable(zip(origins, destinations, strict=True))
    )
    zones = (map(spelled.__getitem__, names) for names in (origins, destinations))
    demand = _added_up(table.source, map(TripEntry, table.lines, *zones, values))
    reading.keep(_size(demand))
    return demand


def _trips_column(reading: Reading) -> int:
    """By its heading, or else the only other column, unless that is headed as something else."""
    table = reading.table
    if (at := reading.find(TRIPS, partial(holds_numbers, table))) is not None:
        return at
    others = [at for at in reading.free() if table.header is None or heading(reading.heading(at))]
    if len(others) != 1 or TRIPS.rules_out(reading.heading(others[0])):
        raise reading.missing(TRIPS)
    table.source.warn(f"the column {reading.label(others[0])} was read as the trips.")
    return reading.assign(TRIPS, others[0])


def _without_columns(
    source: Source, entries: Iterable[TripEntry], form: str, column: Column | None
) -> Demand:
    if column is not None:
        source.warn(f"this is {form}, so column={column!r} was not used.")
    demand = _added_up(source, entries)
    keep_reading(source, form, _size(demand))
    return demand


def _added_up(source: Source, entries: Iterable[TripEntry]) -> Demand:
    demand: Demand = {}
    within_zones, repeats, first_repeat = 0.0, 0, None
    for entry in entries:
        pair = entry.origin, entry.destination
        if entry.origin == entry.destination:
            within_zones += entry.trips
        elif entry.trips and pair in demand:
            demand[pair] += entry.trips
            repeats += 1
            first_repeat = first_repeat or entry
        elif entry.trips:
            demand[pair] = entry.trips
    if first_repeat:
        source.warn(
            f"the pair {first_repeat.origin} → {first_repeat.destination} comes again. The trips "
            f"of repeated pairs were added up (further entries: {repeats:,}).",
            first_repeat.line,
        )
    if within_zones:
        source.warn(
            f"{number(within_zones)} of {number(within_zones + sum(demand.values()))} trips stay "
            "within their zone. They take no route and were left out."
        )
    return demand


def _size(demand: Demand) -> str:
    return f"{sum(demand.values()):,.10g} trips in {counted(len(demand), 'pair')}"

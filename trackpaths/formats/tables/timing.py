"""When each row of a table was: which columns say so, and how their parts fit together."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...errors import InputError, diverted_warnings
from ..io.values import NUMBER
from .amounts import numbers
from .clock_columns import half_of_day_columns, with_half_of_day, with_offset
from .dates import DAY, NO_YEAR, is_time, moment
from .reading import Reading
from .roles import Role, heading
from .table import SAMPLE
from .time_numbers import as_written_times, compact_dates, counted_days, numbered_times
from .times import Seconds, TimeCells, Times, written_times
from .vocabulary import (
    DATE,
    DAY_OF_MONTH,
    HOUR,
    MINUTE,
    MONTH,
    OTHER_TIME,
    SECOND,
    TIME,
    YEAR,
)


def time_columns(reading: Reading) -> list[int]:
    """The columns that may say when: by the user's choice, their heading or their content."""
    found = [
        at for role in (TIME, DATE) if reading.is_chosen(role) for at in reading.candidates(role)
    ]
    if _has_parts(reading, HOUR, MINUTE):
        found += [at for role in (HOUR, MINUTE, SECOND) for at in reading.candidates(role)]
    for at in reading.free():
        title, cells = reading.heading(at), reading.table.sample(at)
        if at not in found and cells and not OTHER_TIME.fits(title):
            # A column "day" may also hold Monday, or weekday and weekend.
            is_named = cells[0][0].isdigit() if DATE.fits(title) else TIME.fits(title)
            if is_named or all(map(is_time, cells)):
                found.append(at)
    return found


def times_of(reading: Reading, columns: list[int], *, gaps_matter: bool = False) -> Times:
    """When each row was, from the best of these columns and whatever others add to it.

    A time of day takes a date, an AM or PM and an offset from UTC from columns of their own.
    """
    dates = [at for at in columns if _holds_dates(reading, at)]
    others = [at for at in columns if at not in dates]
    is_time_of_day = bool(dates or half_of_day_columns(reading))
    time = _time(reading, others, gaps_matter, is_time_of_day)
    if time is not None:
        time = with_half_of_day(reading, time)
        if time.kind == "moment" or (time.kind == "number" and time.seconds.max() >= 2 * DAY):
            return with_offset(reading, time)
    day = _date(reading, dates, gaps_matter)
    if time is None or day is None:
        alone = time or day
        if alone is None:
            raise reading.missing(TIME)
        return with_offset(reading, alone)
    both = Times(day.seconds + time.seconds, "moment", f"{day.unit} and {time.unit}", time.is_utc)
    return with_offset(reading, both)


def _holds_dates(reading: Reading, at: int) -> bool:
    """Whether a column has dates without a time of day."""
    for role in (DATE, TIME):
        if reading.is_chosen(role) and at in reading.candidates(role):
            return role == DATE
    cells, title = reading.table.sample(at), reading.heading(at)
    if DATE.fits(title) and all(re.fullmatch(r"\d{1,8}", cell) for cell in cells):
        return True
    if not DATE.fits(title) and _are_dotted_clocks(cells):
        return False
    moments = [found for found in map(moment, cells) if found]
    return bool(moments) and all(found.days and not found.seconds for found in moments)


def _are_dotted_clocks(cells: list[str]) -> bool:
    """Whether all cells are like 08.05.30, which is a date only under such a heading."""
    return all(re.fullmatch(r"(?:[01]\d|2[0-3])(?:\.[0-5]\d){2}", cell) for cell in cells)


def _time(
    reading: Reading, columns: list[int], gaps_matter: bool, is_time_of_day: bool
) -> Times | None:
    """The time, with or without a date, from its best column or from hours and minutes."""
    if (chosen := reading.chosen(TIME)) is not None:
        return _read(reading, chosen, gaps_matter, is_time_of_day)
    if _has_parts(reading, HOUR, MINUTE):
        parts = [at for role in (HOUR, MINUTE, SECOND) for at in reading.candidates(role)]
        columns = [at for at in columns if at not in parts]
        if reading.is_chosen(HOUR) or not any(TIME.is_usual(reading.heading(at)) for at in columns):
            return _from_parts(reading, (HOUR, MINUTE, SECOND), ":")
    if not columns:
        return None
    ranks = {at: _rank(reading, at) for at in columns}
    best = [at for at in columns if ranks[at] == min(ranks.values())]
    if len(best) > 1:
        best = _finest_if_alike(reading, best, gaps_matter, is_time_of_day)
    reading.one_of(TIME, best)
    if gaps_matter and TIME.is_vague(reading.heading(best[0])):
        reading.table.source.warn(
            f"the column {reading.label(best[0])} was read as the time, though it may say when a "
            "reading was stored, and not when the vehicle passed."
        )
    return _read(reading, best[0], gaps_matter, is_time_of_day)


def _rank(reading: Reading, at: int) -> tuple[bool, int, bool]:
    """How well a column serves as the time. Lower is better.

    An unknown heading is as vague as that of an upload. UTC beats local time, which jumps.
    """
    cells, title = reading.table.sample(at), reading.heading(at)
    readable = sum(bool(NUMBER.fullmatch(cell) or moment(cell)) for cell in cells)
    rank = TIME.rank(title)
    if rank is None or TIME.is_vague(title):
        rank = len(TIME.usual)
    is_mostly_text, is_local = 2 * readable < len(cells), "utc" not in heading(title)
    return is_mostly_text, rank, is_local


def _finest_if_alike(
    reading: Reading, columns: list[int], gaps_matter: bool, is_time_of_day: bool
) -> list[int]:
    """Of columns that give the same times in different ways, the one that says most; else all."""
    try:
        with diverted_warnings():
            read = {at: _read(reading, at, gaps_matter, is_time_of_day) for at in columns}
    except InputError:
        return columns
    finest = max(read, key=lambda at: (read[at].kind == "moment", len(np.unique(read[at].seconds))))
    alike = all(_are_alike(read[finest], other, gaps_matter) for other in read.values())
    return [finest] if alike else columns


def _are_alike(fine: Times, other: Times, gaps_matter: bool) -> bool:
    """Whether two columns give the same gaps, as finely as the other can; or the same order."""
    if not gaps_matter and (np.diff(other.seconds[fine.seconds.argsort(kind="stable")]) >= 0).all():
        return True
    drift = fine.seconds - other.seconds
    drift -= drift[0]
    if other.kind == "clock":
        drift = (drift + DAY / 2) % DAY - DAY / 2
    precision = 1 if (other.seconds % 60).any() else 60
    return bool(np.ptp(drift) < precision)


def _date(reading: Reading, columns: list[int], gaps_matter: bool) -> Times | None:
    """The date, from its best column or from a year, a month and a day."""
    at = reading.chosen(DATE)
    if at is None:
        columns = [at for at in columns if at not in reading.played.values()]
        if _has_parts(reading, MONTH, DAY_OF_MONTH):
            columns = [at for at in columns if at not in reading.candidates(DAY_OF_MONTH)]
            if reading.is_chosen(MONTH) or not columns:
                return _from_parts(reading, (YEAR, MONTH, DAY_OF_MONTH), "-")
        if TIME in reading.played and not TIME.is_vague(reading.heading(reading.played[TIME])):
            # The date of an upload does not go with the time of a capture.
            columns = [at for at in columns if not DATE.is_vague(reading.heading(at))]
        at = reading.one_of(DATE, reading.best_headed(DATE, columns) or columns)
        if at is None:
            return None
    column = _cells(reading, at, "date", gaps_matter)
    if moment(column.cells[0]) is None:
        return compact_dates(column) or counted_days(_values(reading, column))
    days = written_times(column)
    return replace(days, seconds=days.seconds // DAY * DAY) if TIME in reading.played else days


def _has_parts(reading: Reading, *roles: Role) -> bool:
    return all(reading.candidates(role) for role in roles)


def _from_parts(reading: Reading, roles: tuple[Role, ...], joint: str) -> Times:
    """A time of day or a date whose parts stand in columns of their own."""
    table = reading.table
    found = [(role, reading.find(role)) for role in roles]
    parts = [table.complete(at, role.name) for role, at in found if at is not None]
    if YEAR in roles:
        years = parts.pop(0) if YEAR in reading.played else [NO_YEAR] * len(table.lines)
        parts.insert(0, [f"20{year}" if len(year) == 2 else year for year in years])
    cells = [joint.join(part.zfill(2) for part in row) for row in zip(*parts, strict=True)]
    return written_times(TimeCells(table.source, "", cells, table.lines, gaps_matter=False))


def _cells(reading: Reading, at: int, noun: str, gaps_matter: bool) -> TimeCells:
    table = reading.table
    cells = table.complete(at, noun)
    return TimeCells(table.source, reading.heading(at), cells, table.lines, gaps_matter)


def _read(reading: Reading, at: int, gaps_matter: bool, is_time_of_day: bool) -> Times:
    column = _cells(reading, at, "time", gaps_matter)
    if (times := as_written_times(column)) is not None:
        return times
    # A few Unix times may look like 202603020805 by chance, but not many in a row.
    first = column.cells[: SAMPLE if column.cells[0].isdigit() else 1]
    if all(map(moment, first)):
        return written_times(column)
    return numbered_times(column, _values(reading, column), is_time_of_day=is_time_of_day)


def _values(reading: Reading, column: TimeCells) -> Seconds:
    value_of = numbers(reading.table, dict(zip(column.cells, column.lines, strict=True)))
    values = np.fromiter(map(value_of.__getitem__, column.cells), float, len(column.cells))
    if not np.isfinite(values).all():
        raise column.unreadable(int(np.isfinite(values).argmin()))
    return values

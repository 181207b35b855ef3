"""Columns that complete a time of day: its AM or PM, and its offset from UTC."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np

from ..io.source import shown
from ..io.values import TRUTH
from .dates import DAY, ZONES, is_time
from .reading import Reading
from .roles import heading
from .times import Times
from .vocabulary import AM_PM, OFFSET, TIME

_HALF_OF_DAY = re.compile(r"(?i)[ap]\.? ?m\.?")
_IS_PM = {"am": False, "a": False, "pm": True, "p": True}
_ZONE_NAME = re.compile(
    r"(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|Etc|US)/[\w/+-]+"
)
_OFFSET = re.compile(
    rf"(?i)(?P<zone>{'|'.join(ZONES)})? ?"
    r"(?:(?P<sign>[-+−])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?)?"
)


def is_part_of_a_time(cell: str) -> bool:
    """Whether a cell may matter for a time, whatever its heading."""
    return is_time(cell) or bool(_HALF_OF_DAY.fullmatch(cell)) or _may_be_an_offset(cell)


def half_of_day_columns(reading: Reading) -> list[int]:
    """The columns that may say AM or PM, by their heading or else their content."""
    headed = [at for at in reading.candidates(AM_PM) if any(reading.table.columns[at])]
    return reading.best_headed(AM_PM, headed) or _columns_of(reading, _HALF_OF_DAY.fullmatch)


def with_half_of_day(reading: Reading, time: Times) -> Times:
    """Times on a clock of 12 hours, with their AM or PM in another column."""
    table = reading.table
    hours = time.seconds % DAY // 3600
    if time.kind == "number" or time.is_utc or hours.max() > 12:
        return time
    if TIME in reading.played and _HALF_OF_DAY.search(table.columns[reading.played[TIME]][0]):
        return time
    at = reading.chosen(AM_PM)
    if at is None:
        at = reading.one_of(AM_PM, half_of_day_columns(reading))
    if at is None:
        return time
    cells = table.complete(at, "AM or PM")
    # Under the heading is_pm, the cells say yes or no.
    meanings = _IS_PM | (TRUTH if heading(reading.heading(at)) == "ispm" else {})
    for cell in dict.fromkeys(cells):
        if heading(cell) not in meanings:
            line = table.lines[cells.index(cell)]
            raise table.source.error(f"{shown(cell)} is neither AM nor PM; correct it", line)
    is_pm = np.array([meanings[heading(cell)] for cell in cells])
    meant = hours % 12 + 12 * is_pm
    return replace(time, seconds=time.seconds + (meant - hours) * 3600)


def with_offset(reading: Reading, time: Times) -> Times:
    """Local times in UTC, if another column has their offsets or zones and these differ."""
    table = reading.table
    title = reading.heading(reading.played[TIME]) if TIME in reading.played else ""
    if time.is_utc or time.kind in ("number", "day") or re.search("utc|gmt", heading(title)):
        return time
    at = _offset_column(reading)
    if at is None:
        return time
    cells, shifts = table.complete(at, "offset from UTC"), []
    offset_at = cache(_offset_at)
    for cell, hour, line in zip(cells, (time.seconds // 3600).tolist(), table.lines, strict=True):
        shifts.append(offset_at(cell, hour if time.kind == "moment" else None))
        if shifts[-1] is None:
            raise table.source.error(
                f"{shown(cell)} under {reading.label(at)} is no offset of a time from UTC; write "
                "it as +01:00, or rename the column",
                line,
            )
    return replace(time, seconds=time.seconds - np.array(shifts, float), is_utc=True)


def _columns_of(reading: Reading, fits: Callable[[str], object]) -> list[int]:
    """The free columns whose cells are all of some kind."""
    samples = {at: reading.table.sample(at) for at in reading.free()}
    return [at for at, cells in samples.items() if cells and all(map(fits, cells))]


def _offset_column(reading: Reading) -> int | None:
    if reading.is_chosen(OFFSET):
        return reading.chosen(OFFSET)
    columns = reading.table.columns
    headed = reading.candidates(OFFSET)
    certain = [at for at in headed if OFFSET.is_usual(reading.heading(at))] or [
        at
        for at in _columns_of(reading, _may_be_an_offset)
        if at in headed or any(map(_is_plainly_an_offset, reading.table.sample(at)))
    ]
    if certain:
        return reading.one_of(OFFSET, [at for at in certain if len(set(columns[at])) > 1])
    # Bare numbers under "offset" may count bytes or metres, but then there are many.
    for at in reading.best_headed(OFFSET, headed):
        offsets = {_offset(cell) for cell in set(columns[at])}
        are_few = 1 < len(offsets) <= max(2, min(4, len(columns[at]) // 2))
        if are_few and None not in offsets and "offset" in heading(reading.heading(at)):
            reading.table.source.warn(
                f"the column {reading.label(at)} was read as the offset of the time from UTC. "
                "If it is something else, rename it."
            )
            return reading.assign(OFFSET, at)
    return None


def _offset_at(cell: str, hour: float | None) -> float | None:
    """The offset in a cell, which may also be a zone such as Europe/Berlin at this hour."""
    if "/" not in cell or hour is None:
        return _offset(cell)
    try:
        offset = ZoneInfo(cell).utcoffset(datetime(1970, 1, 1) + timedelta(hours=hour))
    except (KeyError, ValueError, OSError, OverflowError):
        return None
    return None if offset is None else offset.total_seconds()


def _may_be_an_offset(cell: str) -> bool:
    """Whether a cell has a sign or names a zone."""
    return bool(_OFFSET.fullmatch(cell) or _ZONE_NAME.fullmatch(cell))


def _is_plainly_an_offset(cell: str) -> bool:
    """Whether a cell is like +01:00, CEST or Europe/Berlin. West and +1 may be directions."""
    found = _OFFSET.fullmatch(cell)
    if found is None:
        return bool(_ZONE_NAME.fullmatch(cell))
    is_word = heading(cell) in ("west", "wet", "est", "z")
    return not is_word and bool(found["zone"] or (found["minutes"] and len(cell) >= len("+0100")))


def _offset(cell: str) -> float | None:
    """The seconds ahead of UTC. A bare number is hours, minutes or seconds, by its size."""
    if re.fullmatch(r"[-+]?(?:0|[1-9]\d{0,4})(?:\.\d+)?", cell):
        value = float(cell)
        if abs(value) <= 14:
            return value * 3600
        if value % 900 == 0:
            return value
        return value * 60 if abs(value) <= 14 * 60 and value % 15 == 0 else None
    found = _OFFSET.fullmatch(cell)
    if found is None:
        return None
    seconds = int(found["hours"] or 0) * 3600 + int(found["minutes"] or 0) * 60
    zone = ZONES.get((found["zone"] or "utc").casefold(), 0) * 3600
    return zone + (seconds if found["sign"] == "+" else -seconds)

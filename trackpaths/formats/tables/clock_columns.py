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
from .dates import DAY, ZONES, is_time
from .reading import Reading
from .roles import heading
from .times import Times
from .vocabulary import AM_PM, OFFSET, TIME

_HALF_OF_DAY = re.compile(r"(?i)[ap]\.? ?m\.?")
_OFFSET = re.compile(
    rf"(?i)(?P<zone>{'|'.join(ZONES)})? ?"
    r"(?:(?P<sign>[-+−])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?)?"
)


def is_part_of_a_time(cell: str) -> bool:
    """Whether a cell may matter for a time, whatever its heading."""
    return is_time(cell) or bool(_HALF_OF_DAY.fullmatch(cell)) or _is_plainly_an_offset(cell)


def with_half_of_day(reading: Reading, time: Times) -> Times:
    """Times on a clock of 12 hours, with their AM or PM in another column."""
    table = reading.table
    hours = time.seconds % DAY // 3600
    if time.kind == "number" or time.is_utc or hours.min() < 1 or hours.max() > 12:
        return time
    if TIME in reading.played and _HALF_OF_DAY.search(table.columns[reading.played[TIME]][0]):
        return time
    at = reading.find(AM_PM)
    if at is None:
        at = reading.one_of(AM_PM, _columns_of(reading, _HALF_OF_DAY.fullmatch))
    if at is None:
        return time
    cells = table.complete(at, "AM or PM")
    for cell in dict.fromkeys(cells):
        if heading(cell) not in ("am", "pm", "a", "p"):
            line = table.lines[cells.index(cell)]
            raise table.source.error(f"{shown(cell)} is neither AM nor PM; correct it", line)
    is_pm = np.array([cell[0] in "pP" for cell in cells])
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
    plain = _columns_of(reading, _is_plainly_an_offset)
    headed = reading.candidates(OFFSET)
    certain = [at for at in headed if OFFSET.is_usual(reading.heading(at))] or plain
    if certain:
        return reading.one_of(OFFSET, [at for at in certain if len(set(columns[at])) > 1])
    # A bare "offset" may count bytes or metres. Summer time and winter time are an hour apart.
    for at in headed:
        offsets = {_offset(cell) for cell in set(columns[at])}
        if len(offsets) == 2 and None not in offsets and np.ptp(np.array(list(offsets))) == 3600:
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


def _is_plainly_an_offset(cell: str) -> bool:
    """Whether a cell is like +01:00, +0100 or CEST. West is more often a direction."""
    found = _OFFSET.fullmatch(cell)
    is_word = heading(cell) in ("west", "wet", "est", "z")
    return bool(found and not is_word and (found["zone"] or (found["minutes"] and len(cell) > 4)))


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

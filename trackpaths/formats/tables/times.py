"""Dates and times of day, in their everyday spellings, become seconds."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..io.source import shown
from .records import complete, numbers
from .table import SAMPLE, Table, heading

Seconds = NDArray[np.float64]

DAY = 86_400

_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1}
_ZONES |= {"mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7}
_ZONES |= {"mdt": -6, "pst": -8, "pdt": -7}
_MONTHS = (
    "jan|jän feb|fév mar|mär apr|avr may|mai jun|juin jul|juil aug|aoû sep oct|okt nov dec|dez|déc"
)
_FILLERS = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun|at\b|of\b)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b")
_CLOCK = re.compile(
    r"(?<!\d)(\d{1,3})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?=\s*[ap]\.?m\b))(?!\d)"
    rf"\s*(?:([ap])\.?m\b\.?|uhr|h\b)?\s*(?:({'|'.join(_ZONES)})(?![a-z]))?"
    r"\s*(?:([-+])(\d\d?):?(\d\d)?(?!\d))?"
)
# 20260302T081000, and 8.10 or 8.10.00 behind a date.
_COMPACT = re.compile(r"^((?:19|20)\d{6})[t _]?(\d\d)(\d\d)(\d\d)?(?!\d)")
_DOTTED = re.compile(
    r"(?:(?<=\d\d)\s+|^(?=\d+\.\d\d\s*[apu]))(\d\d?)\.(\d\d)(?:\.(\d\d))?(?![\d.])"
)
_NO_YEAR = "1904"  # a leap year that no log has
_UNITS = {
    "s|secs?|seconds?": 1,
    "ms|millis.*": 1e-3,
    "min|mins|minutes?": 60,
    "h|hours?": 3600,
    "days?": DAY,
}


@dataclass(frozen=True)
class Times:
    """A column as seconds, of the `kind` "number", "clock", "day" or "moment" (both)."""

    seconds: Seconds
    kind: str


def is_time(cell: str) -> bool:
    """Whether this is a date or a time of day, and not only a number."""
    return not re.fullmatch(r"\d{,13}", cell) and _parts(cell) is not None


def read_times(table: Table, at: int, *, gaps_matter: bool) -> Times:
    """One column, or an error with the first line that cannot be ordered with the others."""
    cells = complete(table, at, "time")
    if _are_clocks(cells, table.header[at] if table.header else ""):
        cells = [":".join(re.findall(r"\d\d", cell)) for cell in cells]
    elif not all(map(_parts, cells[: SAMPLE if cells[0].isdigit() else 1])):
        return Times(_from_numbers(table, at, gaps_matter), "number")
    readings, form = np.empty((2, len(cells))), None
    dated = timed = False
    for row, cell in enumerate(cells):
        if (parts := _parts(cell)) is None:
            raise _no_time(table, at, row)
        days, clock, zoned = parts
        if (days is None, zoned) != (form := form or (days is None, zoned)):
            raise table.source.error(
                f"{shown(cell)} cannot be ordered with {shown(cells[0])}, as only one has a "
                f"{'date' if zoned == form[1] else 'time zone'}; write all times alike",
                table.lines[row],
            )
        dated, timed = days is not None, timed or bool(clock)
        readings[0, row], readings[1, row] = (day * DAY + clock for day in days or (0, 0))
    for reading in readings:
        # Dates without a year go on from December into January.
        into_year = reading / DAY - _since_1970(_NO_YEAR, "1", "1")
        if ((into_year >= 0) & (into_year < 60) | (into_year > 305) & (into_year < 366)).all():
            reading[into_year < 60] += 366 * DAY
    kind = "clock" if not dated else "moment" if timed else "day"
    return Times(_day_or_month_first(table, cells, readings, gaps_matter), kind)


def _are_clocks(cells: list[str], title: str) -> bool:
    """Whether cells such as 0805, 08.05 or 08.05.30 are times of day, not numbers or dates."""
    pattern = re.compile(r"(?:[01]\d|2[0-3])(?:\.?[0-5]\d){1,2}")
    if re.search("dat|day", title.casefold()) or not all(map(pattern.fullmatch, cells)):
        return False
    return len(set(map(len, cells))) == 1 and (min(cells)[0] == "0" or len(cells[0]) == 8)


def _no_time(table: Table, at: int, row: int) -> Exception:
    return table.source.error(
        f"{shown(table.columns[at][row])} cannot be ordered as a time; write all times alike, "
        "such as 2026-03-02 08:15:00, 08:15 or a number of seconds",
        table.lines[row],
    )


def _from_numbers(table: Table, at: int, gaps_matter: bool) -> Seconds:
    """Seconds, unless the heading names another unit or the size shows one."""
    cells = table.columns[at]
    values = numbers(table, dict(zip(cells, table.lines, strict=True)))
    result: Seconds = np.fromiter(map(values.__getitem__, cells), float, len(cells))
    if not np.isfinite(result).all():
        raise _no_time(table, at, int(np.isfinite(result).argmin()))
    words = heading(table.header[at], " ").split() if table.header else []
    for names, unit in _UNITS.items():
        if any(re.fullmatch(names, word) for word in words) and "of" not in words:
            return result * unit
    # A spreadsheet counts days from 1900: these are the years 2000 to 2099.
    serial = result.min() > 36_526 and result.max() < 73_050 and np.ptp(result) < 400
    if serial and gaps_matter and table.source.data and max(map(len, cells)) > 9:
        table.source.warn(
            f"times such as {cells[0]} were read as a spreadsheet's days. If they are seconds, "
            "head the column seconds.",
            table.lines[0],
        )
        return np.round((result - 25_569) * DAY, 3)
    # Since 1973, a Unix time has had 12 digits or more in milliseconds, and never in seconds.
    while result.min() > 1e11:
        result /= 1000
    return result


def _day_or_month_first(
    table: Table, cells: list[str], readings: Seconds, gaps_matter: bool
) -> Seconds:
    """Of the two readings of 03/04/2026, the one that fits all cells or keeps them together."""
    day_first: Seconds = readings[0]
    month_first: Seconds = readings[1]
    broken = np.isnan(readings)
    if broken.any(axis=1).all():
        early, late = sorted(broken.argmax(axis=1))
        raise table.source.error(
            f"{shown(cells[early])} and {shown(cells[late])} disagree on whether the day or the "
            "month comes first; write dates as 2026-03-02",
            table.lines[late],
        )
    if broken.any():
        return month_first if broken[0].any() else day_first
    shift = day_first - month_first
    same_order = (day_first.argsort(kind="stable") == month_first.argsort(kind="stable")).all()
    row, spans = int((abs(shift - shift[0]) >= 1).argmax()), np.ptp(readings, axis=1)
    closest = day_first if spans.argmin() == 0 else month_first
    if np.ptp(shift) < 1 or (same_order and not gaps_matter):
        return closest
    doubt = f"in {shown(cells[row])} the day or the month may come first"
    if spans.max() < 2 * spans.min():
        raise table.source.error(f"{doubt}; write dates as 2026-03-02", table.lines[row])
    table.source.warn(
        f"{doubt}. The {('day', 'month')[spans.argmin()]} was taken, which keeps the dates "
        "closest together. If that is wrong, write them as 2026-03-02.",
        table.lines[row],
    )
    return closest


def _parts(cell: str) -> tuple[tuple[float, float] | None, float, bool] | None:
    """The day under both readings, the seconds into it, and whether a time zone is given."""
    text = cell[:100].casefold()
    if ":" not in text:
        text = _COMPACT.sub(lambda m: f"{m[1]} {m[2]}:{m[3]}:{m[4] or '00'}", text)
        text = _DOTTED.sub(lambda m: f" {m[1]}:{m[2]}:{m[3] or '00'}", text)
    if (clock := _CLOCK.search(text)) is None:
        days = _days(text)
        return days and (days, 0.0, False)
    hour, minute, second, half, zone, sign, hours, minutes = clock.groups("")
    if int(minute or 0) > 59 or second[:2] > "60" or (half and int(hour) > 12):
        return None
    hour_of_day = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    offset = _ZONES.get(zone, 0) * 60 + int(f"{sign}1") * (int(hours or 0) * 60 + int(minutes or 0))
    seconds = (hour_of_day * 60 + int(minute or 0) - offset) * 60.0
    seconds += float(second.replace(",", ".") or 0)
    rest = f"{text[: clock.start()].removesuffix('t')} {text[clock.end() :]}".strip()
    days = _days(rest) if rest else None
    if rest and days is None and not _FILLERS.sub("", rest).strip(" ,."):
        rest = ""
    return None if rest and days is None else (days, seconds, bool(zone or sign))


@lru_cache(maxsize=4096)
def _days(text: str) -> tuple[float, float] | None:
    """Days since 1970 if the day comes first and if the month does; NaN where that is no date."""
    if elapsed := re.fullmatch(r"(\d+) days?,?", text):
        return int(elapsed[1]), int(elapsed[1])
    text = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", _FILLERS.sub(" ", text))
    words, digits = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    if not words and len(digits) == 2 and re.fullmatch(r"\d\d?(?:/\d\d?|\.\d\d?\.),?", text):
        digits.append(_NO_YEAR)
    if len(words) == 1 and len(digits) in (1, 2):
        months = [str(n) for n, name in enumerate(_MONTHS.split(), 1) if re.match(name, words[0])]
        day, year = sorted([*digits, _NO_YEAR][:2], key=lambda part: len(part) > 2)
        orders = [(year, month, day) for month in months] * 2
    elif words or len(digits) != 3 or re.search(r"[^\d\s,./:-]|\d[ .]\d{3}\b", text):
        return None
    elif len(digits[0]) == 4:
        orders = [(digits[0], digits[1], digits[2])] * 2
    else:
        a, b, year = digits
        orders = [(year, b, a), (year, b, a) if "." in text else (year, a, b)]
    days = [_since_1970(*order) for order in orders]
    return (days[0], days[1]) if days and not np.isnan(days).all() else None


def _since_1970(year: str, month: str, day: str) -> float:
    try:
        full = {2: 2000 + int(year), 4: int(year)}[len(year)]
        return (date(full, int(month), int(day)) - date(1970, 1, 1)).days
    except (ValueError, KeyError, OverflowError):
        return np.nan

"""Times that are bare numbers: seconds or other units, Unix time, days, or a clock's digits."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...wording import listing
from ..io.source import shown
from .dates import DAY, moment
from .roles import heading_words
from .times import Seconds, TimeCells, Times, written_times

# For each unit, how a heading or the user spells it, and its length in seconds.
_UNITS = {
    "seconds": ("s|secs?|seconds?", 1),
    "milliseconds": ("ms|msecs?|millis.*", 1e-3),
    "microseconds": ("us|[µμ]s|micros.*", 1e-6),
    "nanoseconds": ("ns|nanos.*", 1e-9),
    "minutes": ("mins?|minutes?", 60),
    "hours": ("h|hrs?|hours?", 3600),
    "days": ("d|days?", DAY),
}
_CLOCK_DIGITS = {"hhmm": 4, "hhmmss": 6}

_UNIX_1995, _UNIX_2045 = 7.9e8, 2.37e9
# A spreadsheet counts days from 1900.
_SHEET_1970, _SHEET_2000, _SHEET_2100 = 25_569, 36_526, 73_050
# By chance, a number ends in 00 to 59 six times in ten. So many different endings settle it.
_ENOUGH_ENDINGS = 15


def stated_unit(column: TimeCells) -> str | None:
    """The unit that the user names, or else the heading."""
    chosen = column.source.options.time_unit
    words = heading_words(column.heading) if chosen is None else [str(chosen).casefold()]
    joined = "".join(words)
    if digits := re.search("hhmm(?:ss)?", joined):
        return digits[0]
    if "ofday" in joined:
        words = [word for word in words if word != "day"]
    for unit, (spellings, _) in _UNITS.items():
        if any(re.fullmatch(spellings, word) for word in words):
            return unit
    if chosen is not None:
        raise InputError(
            f"time_unit is {chosen!r}; give one of {listing([*_UNITS, *_CLOCK_DIGITS])}"
        )
    return None


def as_written_times(column: TimeCells) -> Times | None:
    """Digits that are surely a clock's (0805, 08.05) or a date's (2603020805), or else None."""
    unit, cells = stated_unit(column), column.cells
    if unit in _CLOCK_DIGITS and cells[0].isdecimal():
        return _clock(column, _CLOCK_DIGITS[unit])
    if unit is not None:
        return None
    padded = re.compile(r"(?:[01]\d|2[0-3])(?:\.?[0-5]\d){1,2}")
    if all(map(padded.fullmatch, cells)) and len(set(map(len, cells))) == 1:
        says_date = re.search("dat(?!etime)|(?<!of)day", "".join(heading_words(column.heading)))
        if not says_date and (min(cells).startswith("0") or len(cells[0]) == len("08.05.30")):
            return _clock(column, len(cells[0].replace(".", "")))
    # As a Unix time, 2603020805 would be in 2052, and 260302080500 in 1978.
    short_year = re.compile(r"(?!20[2-9]\d[01]\d[0-3]\d{5})[23]\d[01]\d[0-3]\d(?:\d\d){2,3}")
    if all(map(short_year.fullmatch, cells)) and all(moment(f"20{cell}") for cell in set(cells)):
        _announce(column, "a date and a time, with two digits for the year")
        return written_times(replace(column, cells=[f"20{cell}" for cell in cells]))
    return None


def compact_dates(column: TimeCells) -> Times | None:
    """Dates such as 260302 or 02032026, which may have lost a leading zero; or else None."""
    width = max(map(len, column.cells))
    if width < 6 or not all(re.fullmatch(r"\d{5,8}", cell) for cell in set(column.cells)):
        return None
    padded = (cell.zfill(6 if width == 6 else 8) for cell in column.cells)
    dashed = [f"{cell[:2]}-{cell[2:4]}-{cell[4:]}" for cell in padded]
    return written_times(replace(column, cells=dashed))


def counted_days(values: Seconds) -> Times:
    """A column of dates that are numbers: a spreadsheet's, or the days of a survey."""
    if _are_sheet_days(values):
        values = values - _SHEET_1970
    return Times(values * DAY, "day", "numbered days")


def numbered_times(column: TimeCells, values: Seconds, *, beside_date: bool) -> Times:
    """The numbers as seconds, unless a unit is stated or their size and digits show another."""
    unit = stated_unit(column)
    if unit in (None, "seconds", "milliseconds") and (mixed := _mixed_unix(column, values)):
        return mixed
    if unit == "days" and _are_sheet_days(values):
        return _sheet_days(values)
    if unit in _UNITS:
        seconds = values * _UNITS[unit][1]
        if _are_unix(seconds).all():
            return Times(seconds, "moment", f"Unix time in {unit}", is_utc=True)
        return Times(seconds, "number", unit)
    if unit is not None:
        return _clock(column, _CLOCK_DIGITS[unit])
    if values.min() > 1e8:
        return _unix(column, values)
    if not column.gaps_matter or column.source.is_plain_rows:
        return Times(values, "number", "seconds")
    if (values % 1).any():
        return _with_fractions(column, values)
    return _whole_numbers(column, values, beside_date)


def _with_fractions(column: TimeCells, values: Seconds) -> Times:
    longest = max(map(len, column.cells))
    if _are_sheet_days(values) and np.ptp(values) < (400 if longest > 9 else 10):
        _announce(column, "a spreadsheet's days")
        return _sheet_days(values)
    if values.min() >= 0 and values.max() <= 1:
        _announce(column, "fractions of a day")
        return Times(np.round(values * DAY, 3), "clock", "fractions of a day")
    if all(re.fullmatch(r"(?:[01]?\d|2[0-3])\.[0-5]\d", cell) for cell in column.cells):
        _announce(column, "hours and minutes")
        return _clock(column, _CLOCK_DIGITS["hhmm"])
    if values.min() >= 0 and values.max() <= 24:
        _doubt_seconds(column, "hours", "hours")
    return Times(values, "number", "seconds")


def _whole_numbers(column: TimeCells, values: Seconds, beside_date: bool) -> Times:
    """805 and 1745 may be seconds or times of day. Many numbers, or a date beside them, tell."""
    form = "hhmm" if values.max() <= 2400 else "hhmmss"
    in_range = values.min() >= 0 and 100 <= values.max() <= 240_000
    fits = in_range and (values % 100 < 60).all() and (values // 100 % 100 < 60).all()
    if fits and all(map(str.isdecimal, column.cells)) and np.ptp(values) > 0:
        endings = max(len(np.unique(values % 100)), len(np.unique(values // 100 % 100)))
        many = len(np.unique(values % 100)) >= _ENOUGH_ENDINGS
        if form == "hhmmss":
            many = endings >= _ENOUGH_ENDINGS and values.max() >= 10_000
        if many or (beside_date and (form == "hhmm" or values.max() > DAY)):
            _announce(column, f"times of day ({form})")
            return _clock(column, _CLOCK_DIGITS[form])
        if form == "hhmm" or values.max() >= 10_000:
            _doubt_seconds(column, "times of day", form)
    return Times(values, "number", "seconds")


def _unix(column: TimeCells, values: Seconds) -> Times:
    """Since 1973, a Unix time has had 12 digits or more in milliseconds, and never in seconds."""
    for unit in ("seconds", "milliseconds", "microseconds", "nanoseconds"):
        seconds = values * _UNITS[unit][1]
        if seconds.min() <= 1e11:
            break
    if column.gaps_matter and not _are_unix(seconds).all():
        row = int(_are_unix(seconds).argmin())
        column.source.warn(
            f"{shown(column.cells[row])} was read as Unix time in {unit}, which gives an unlikely "
            f"year. If it is a date, write it as 2026-03-02 08:15; or else {_advice(unit)}.",
            column.lines[row],
        )
    return Times(seconds, "moment", f"Unix time in {unit}", is_utc=True)


def _mixed_unix(column: TimeCells, values: Seconds) -> Times | None:
    """Unix times from devices of which some count seconds and others something finer."""
    if values.max() < _UNIX_1995 or values.max() < 100 * values.min():
        return None
    seconds = values.copy()
    while (fine := seconds > 1e11).any():
        seconds[fine] /= 1000
    is_unix = _are_unix(seconds)
    if is_unix.all():
        few, many = int(values.argmin()), int(values.argmax())
        column.source.warn(
            f"the times {column.cells[few]} and {column.cells[many]} differ in their unit. Each "
            "was read as Unix time in the unit that its length shows.",
            column.lines[max(few, many)],
        )
        return Times(seconds, "moment", "Unix time in mixed units", is_utc=True)
    if is_unix.any() and values[~is_unix].max() < 1e6 and not stated_unit(column):
        row = int(is_unix.argmin())
        raise column.source.error(
            f"the time {column.cells[row]} stands among Unix times such as "
            f"{column.cells[is_unix.argmax()]}; write all times in one unit",
            column.lines[row],
        )
    return None


def _clock(column: TimeCells, width: int) -> Times:
    """Each cell as a time of day with this many digits."""
    clocks = {}
    for cell in dict.fromkeys(column.cells):
        digits = cell.replace(".", "").zfill(width)
        clocks[cell] = ":".join(re.findall(r"\d\d", digits))
        if not digits.isdecimal() or len(digits) > width or moment(clocks[cell]) is None:
            raise column.unreadable(column.cells.index(cell))
    times = written_times(replace(column, cells=[clocks[cell] for cell in column.cells]))
    return replace(times, unit=f"times of day ({'hhmmss'[:width]})")


def _are_unix(seconds: Seconds) -> np.typing.NDArray[np.bool_]:
    return (seconds > _UNIX_1995) & (seconds < _UNIX_2045)


def _are_sheet_days(values: Seconds) -> bool:
    return bool(values.min() > _SHEET_2000 and values.max() < _SHEET_2100)


def _sheet_days(values: Seconds) -> Times:
    return Times(np.round((values - _SHEET_1970) * DAY, 3), "moment", "a spreadsheet's days")


def _announce(column: TimeCells, what: str) -> None:
    column.source.warn(
        f"times such as {column.cells[0]} were read as {what}. If they are seconds, "
        f"{_advice('seconds')}.",
        column.lines[0],
    )


def _doubt_seconds(column: TimeCells, what: str, unit: str) -> None:
    column.source.warn(
        f"times such as {column.cells[-1]} were read as seconds, but may be {what}. If so, "
        f"{_advice(unit)}; if not, pass time_unit='seconds'.",
        column.lines[-1],
    )


def _advice(unit: str) -> str:
    return f"head the column {unit} or pass time_unit={unit!r} (--time-unit {unit})"

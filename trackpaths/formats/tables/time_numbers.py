"""Times that are bare numbers: seconds or other units, Unix time, days, or a clock's digits."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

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
_CLOCK_FORMS = ("hhmm", "hhmmss")

_PADDED_CLOCK = re.compile(r"(?:[01]\d|2[0-3])(?:(?:\.?[0-5]\d){1,2}|[0-5]\d[0-5]\d\.\d+)")
_MONTH_AND_DAY = r"(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])"
_SHORT_DATE = re.compile(rf"[23]\d{_MONTH_AND_DAY}")
_DATE_AND_HOUR = re.compile(rf"20\d\d{_MONTH_AND_DAY}[012]\d")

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
            f"time_unit is {chosen!r}; give one of {listing([*_UNITS, *_CLOCK_FORMS])}"
        )
    return None


def as_written_times(column: TimeCells) -> Times | None:
    """Digits that are surely a clock's (0805, 08.05) or a date's (2603020805), or else None."""
    cells = column.cells
    if stated_unit(column) is not None:
        return None
    if all(map(_PADDED_CLOCK.fullmatch, cells)) and len(set(map(len, cells))) == 1:
        says_date = re.search("dat(?!etime)|(?<!of)day", "".join(heading_words(column.heading)))
        if not says_date and (min(cells).startswith("0") or cells[0].count(".") == 2):
            # In 08.05 the dot stands for a colon, but in 080530.25 it begins a fraction.
            digits = [re.sub(r"(?<!\d{3})\.", "", cell) for cell in cells]
            form = "hhmm" if len(digits[0]) == len("hhmm") else "hhmmss"
            return _clock(column, np.array(digits, float), form)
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


def numbered_times(column: TimeCells, values: Seconds, *, is_time_of_day: bool) -> Times:
    """The numbers as seconds, unless a unit is stated or their size and digits show another.

    A date or an AM in another column shows that the number `is_time_of_day`.
    """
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
        is_dotted = unit == "hhmm" and values.max() < 48 and (values % 1).any()
        return _clock(column, np.round(values * 100) if is_dotted else values, unit)
    if values.min() > 1e8:
        return _unix(column, values)
    if not column.gaps_matter or column.source.is_plain_rows:
        return Times(values, "number", "seconds")
    unusual = _with_fractions(column, values, is_time_of_day) if (values % 1).any() else None
    return unusual or _clock_or_seconds(column, values, is_time_of_day)


def _with_fractions(column: TimeCells, values: Seconds, is_time_of_day: bool) -> Times | None:
    """Numbers with decimals that count days or hours, or else None."""
    longest = max(map(len, column.cells))
    if _are_sheet_days(values) and np.ptp(values) < (400 if longest > 9 else 10):
        _announce(column, "a spreadsheet's days")
        return _sheet_days(values)
    if values.min() < 0 or values.max() > 24:
        return None
    if values.max() <= 1:
        _announce(column, "fractions of a day")
        return Times(np.round(values * DAY, 3), "clock", "fractions of a day")
    if all(re.fullmatch(r"\d\d?\.[0-5]\d", cell) for cell in column.cells):
        _announce(column, "hours and minutes")
        return _clock(column, np.round(values * 100), "hhmm")
    if is_time_of_day:
        _announce(column, "hours")
        return Times(values * 3600, "clock", "hours")
    _doubt_seconds(column, "hours", "hours")
    return None


def _clock_or_seconds(column: TimeCells, values: Seconds, is_time_of_day: bool) -> Times:
    """805 and 1745 may be seconds or times of day. Many numbers, or a date beside them, tell."""
    form = _clock_form(values)
    if form is not None:
        # Times on whole minutes show nothing in their last digits, but do before them.
        telling = [np.floor(values) % 100]
        if form == "hhmmss" and np.ptp(values // 10_000) > 0:
            telling.append(values // 100 % 100)
        are_many = any(len(np.unique(digits)) >= _ENOUGH_ENDINGS for digits in telling)
        if are_many or (is_time_of_day and (form == "hhmm" or values.max() > DAY)):
            _announce(column, f"times of day ({form})")
            return _clock(column, values, form)
        _doubt_seconds(column, "times of day", form)
    elif all(map(_SHORT_DATE.fullmatch, column.cells)):
        column.source.warn(
            f"times such as {column.cells[0]} were read as seconds, but may be dates. If so, add "
            "the time of day; if not, pass time_unit='seconds'.",
            column.lines[0],
        )
    return Times(values, "number", "seconds")


def _clock_form(values: Seconds) -> str | None:
    """The form in which all these numbers would be times of day, if any."""
    if values.min() < 0 or np.ptp(values) == 0 or (values % 100 >= 60).any():
        return None
    if 100 <= values.max() <= 2400 and not (values % 1).any():
        return "hhmm"
    if 10_000 <= values.max() <= 240_000 and (values // 100 % 100 < 60).all():
        return "hhmmss"
    return None


def _unix(column: TimeCells, values: Seconds) -> Times:
    """Since 1973, a Unix time has had 12 digits or more in milliseconds, and never in seconds."""
    for unit in ("seconds", "milliseconds", "microseconds", "nanoseconds"):
        seconds = values * _UNITS[unit][1]
        if seconds.min() <= 1e11:
            break
    is_likely = _are_unix(seconds)
    if all(map(_DATE_AND_HOUR.fullmatch, column.cells)):
        is_likely[:] = False
    if column.gaps_matter and not is_likely.all():
        row = int(is_likely.argmin())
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


def _clock(column: TimeCells, values: Seconds, form: str) -> Times:
    """The digits of these numbers as times of day, in the form hhmm or hhmmss."""
    digits = values * 100 if form == "hhmm" else values
    hours, minutes, seconds = digits // 10_000, digits // 100 % 100, digits % 100
    is_wrong = (values < 0) | (hours > 99) | (minutes > 59) | (seconds >= 61)
    if is_wrong.any():
        raise column.unreadable(int(is_wrong.argmax()))
    return Times(hours * 3600 + minutes * 60 + seconds, "clock", f"times of day ({form})")


def _are_unix(seconds: Seconds) -> NDArray[np.bool_]:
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

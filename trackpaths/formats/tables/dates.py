"""One cell with a date, a time of day or both, in their everyday spellings."""

from __future__ import annotations

import math
import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

DAY = 86_400
NO_YEAR = "1904"  # stands in where a date has no year: a leap year that no log has

# Hours ahead of UTC.
ZONES = {
    **{"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2},
    **{"mez": 1, "mesz": 2, "eet": 2, "eest": 3},
    **{"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
}
# How each month begins in English, German and French.
_MONTHS = (
    *("jan|jän", "feb|fév", "mar|mär", "apr|avr", "may|mai", "jun|juin"),
    *("jul|juil", "aug|aoû", "sep", "oct|okt", "nov", "dec|dez|déc"),
)
_FILLERS = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun|at\b|of\b)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b")
_CLOCK = re.compile(
    rf"""
    (?<!\d) (?P<hour>\d{{1,3}})
    (?: [:h] (?P<minute>\d\d) (?: : (?P<second>\d\d (?:[.,]\d+)?) )? | (?=\s*[ap]\.?m\b) ) (?!\d)
    \s* (?: (?P<half>[ap])\.?m\b\.? | uhr | h\b )?
    \s* (?: (?P<zone>{"|".join(ZONES)}) (?![a-z]) )?
    \s* (?: (?P<sign>[-+]) (?P<zone_hours>\d\d?) :? (?P<zone_minutes>\d\d)? (?!\d) )?
    """,
    re.VERBOSE,
)
# Behind an offset, Java adds [Europe/Berlin], JavaScript (Central European Time), and Go CET.
_ZONE_NAME = re.compile(
    r"(?:(?<=[-+]\d\d:\d\d)|(?<=[-+]\d{4})|(?<=\dz))\s*(?:\[.*\]|\(.*\)|[a-z]+)$"
)
# Cameras write 2026:03:02 08:10:00, 2026-03-02_08-10-00 and 08:10:00:250.
_ONE_MARK = re.compile(r"^(\d{4})[-:_](\d\d)[-:_](\d\d)[ _t-](\d\d)[-:_](\d\d)[-:_](\d\d)")
_MILLISECONDS = re.compile(r"(\d:\d\d:\d\d):(\d{3})(?!\d)")
# 20260302T081000, perhaps with milliseconds.
_COMPACT = re.compile(r"^((?:19|20)\d{6})[t _-]?(\d\d)(\d\d)(?:(\d\d)(?:[.,]?(\d{1,6}))?)?(?!\d)")
# 8.10 or 8.10.00, behind a date or before am or pm.
_DOTTED = re.compile(
    r"(?:(?<=\d\d)\s+|^(?=\d+\.\d\d\s*[apu]))(\d\d?)\.(\d\d)(?:\.(\d\d))?(?![\d.])"
)


class Days(NamedTuple):
    """A date such as 03/04/26 as days since 1970, under each order. NaN means no such date."""

    day_first: float
    month_first: float
    year_first: float


class Moment(NamedTuple):
    """A cell's date, if it has one, and the `seconds` into that day: in UTC if it `has_zone`."""

    days: Days | None
    seconds: float
    has_zone: bool


def is_time(cell: str) -> bool:
    """Whether this is a date or a time of day, and not only a number."""
    return not re.fullmatch(r"\d{,13}", cell) and moment(cell) is not None


def moment(cell: str) -> Moment | None:
    """The date and time in a cell, or None if it holds neither."""
    text = _ZONE_NAME.sub("", cell[:100].casefold())
    text = _ONE_MARK.sub(r"\1-\2-\3 \4:\5:\6", _MILLISECONDS.sub(r"\1.\2", text))
    if ":" not in text:
        text = _COMPACT.sub(lambda m: f"{m[1]} {m[2]}:{m[3]}:{m[4] or '00'}.{m[5] or 0}", text)
        text = _DOTTED.sub(lambda m: f" {m[1]}:{m[2]}:{m[3] or '00'}", text)
    clock = _CLOCK.search(text)
    if clock is None:
        days = _days(text)
        return Moment(days, 0.0, False) if days else None
    seconds = _seconds(clock)
    rest = f"{text[: clock.start()].removesuffix('t')} {text[clock.end() :]}".strip()
    # Only beside a time of day are six digits surely a date.
    days = _days(re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", rest)) if rest else None
    if seconds is None or (days is None and _FILLERS.sub("", rest).strip(" ,.")):
        return None
    return Moment(days, seconds, bool(clock["zone"] or clock["sign"]))


def days_since_1970(year: str, month: str, day: str) -> float:
    """The number of a date's day, or NaN if there is no such date."""
    if len(year) not in (2, 4):
        return math.nan
    try:
        full_year = int(year) + (2000 if len(year) == 2 else 0)
        return (date(full_year, int(month), int(day)) - date(1970, 1, 1)).days
    except (ValueError, OverflowError):
        return math.nan


def _seconds(clock: re.Match[str]) -> float | None:
    """The seconds since midnight, less the zone's offset. A timetable may count past 24:00."""
    hour, minute = int(clock["hour"]), int(clock["minute"] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 61 or (clock["half"] and hour > 12):
        return None
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    offset = int(clock["zone_hours"] or 0) * 60 + int(clock["zone_minutes"] or 0)
    if clock["sign"] == "-":
        offset = -offset
    offset += ZONES.get(clock["zone"], 0) * 60
    return (hour * 60 + minute - offset) * 60 + second


@lru_cache(maxsize=4096)
def _days(text: str) -> Days | None:
    if elapsed := re.fullmatch(r"(\d+) days?,?", text):
        return _certain(int(elapsed[1]))
    text = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", _FILLERS.sub(" ", text))
    words, digits = re.findall(r"[^\W\d_]+", text), re.findall(r"\d+", text)
    if len(words) == 1 and len(digits) in (1, 2):
        months = [str(n) for n, name in enumerate(_MONTHS, 1) if re.match(name, words[0])]
        day, year = sorted([*digits, NO_YEAR][:2], key=lambda part: len(part) > 2)
        if not months:
            return None
        usual = days_since_1970(year, months[0], day)
        if len(day) != 2 or len(year) != 2:
            return _certain(usual)
        return _possible(Days(usual, usual, days_since_1970(day, months[0], year)))
    if re.fullmatch(r"\d\d?(?:/\d\d?|\.\d\d?\.),?", text):
        digits.append(NO_YEAR)
    if words or len(digits) != 3 or re.search(r"[^\d\s,./:-]|\d[ .]\d{3}\b", text):
        return None
    first, second, third = digits
    if len(first) == 4:
        return _certain(days_since_1970(first, second, third))
    day_first = days_since_1970(third, second, first)
    # Nobody who writes dots puts the month first.
    month_first = day_first if "." in text else days_since_1970(third, first, second)
    return _possible(Days(day_first, month_first, days_since_1970(first, second, third)))


def _possible(days: Days) -> Days | None:
    return None if all(map(math.isnan, days)) else days


def _certain(days: float) -> Days | None:
    return _possible(Days(days, days, days))

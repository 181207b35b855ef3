"""A column of dates or times of day becomes seconds. One order of day and month holds for all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...wording import number
from ..io.source import Source, shown
from .dates import DAY, NO_YEAR, Days, days_since_1970, moment

Seconds = NDArray[np.float64]

_1970 = datetime(1970, 1, 1)
_ISO_ADVICE = "write dates as 2026-03-02"


@dataclass(frozen=True)
class Times:
    """A column as seconds, and in words the `unit` in which it was written.

    The `kind` is "clock" for times of day, "day" for dates, "moment" for both together, and
    "number" for seconds from some unknown start. Moments and days count from 1970.
    """

    seconds: Seconds
    kind: Literal["number", "clock", "day", "moment"]
    unit: str
    is_utc: bool = False

    def span(self) -> str:
        """The unit and the first and last time, in words."""
        first, last = self._text(self.seconds.min()), self._text(self.seconds.max())
        return f"{self.unit}, from {first} to {last}{' UTC' if self.is_utc else ''}"

    def _text(self, seconds: float) -> str:
        if self.kind == "number" or abs(seconds) > 5e10:
            return f"{number(seconds)} s"
        time = _1970 + timedelta(seconds=int(seconds))
        if self.kind == "clock" and 0 <= seconds < DAY:
            return f"{time:%H:%M:%S}"
        if 0 <= seconds < 1000 * DAY:
            return f"day {int(seconds // DAY) + (self.kind == 'clock')}, {time:%H:%M:%S}"
        return f"{time:%Y-%m-%d %H:%M:%S}".removeprefix(f"{NO_YEAR}-")


@dataclass(frozen=True)
class TimeCells:
    """The cells of a column of times under its heading, each with its line.

    Unless `gaps_matter`, only their order will be used, and doubts that leave it alone are moot.
    """

    source: Source
    heading: str
    cells: list[str]
    lines: Sequence[int]
    gaps_matter: bool

    def unreadable(self, row: int) -> InputError:
        """The error for a cell that is no time."""
        return self.source.error(
            f"{shown(self.cells[row])} cannot be ordered as a time; write all times alike, "
            "such as 2026-03-02 08:15:00, 08:15 or a number of seconds",
            self.lines[row],
        )


def written_times(column: TimeCells) -> Times:
    """Dates and times of day, or an error with the first line that does not go with the others."""
    if (times := _iso_times(column.cells)) is not None:
        return times
    cells = column.cells
    first = moment(cells[0])
    if first is None:
        raise column.unreadable(0)
    first_row: dict[str, int] = {}
    same_as = np.fromiter(map(first_row.setdefault, cells, range(len(cells))), np.int64)
    clocks, days = np.zeros(len(cells)), np.zeros((len(cells), len(Days._fields)))
    for cell, row in first_row.items():
        found = moment(cell)
        if found is None:
            raise column.unreadable(row)
        if found.has_zone != first.has_zone or bool(found.days) != bool(first.days):
            raise column.source.error(
                f"{shown(cell)} cannot be ordered with {shown(cells[0])}, as only one has a "
                f"{'date' if found.has_zone == first.has_zone else 'time zone'}; "
                "write all times alike",
                column.lines[row],
            )
        clocks[row], days[row] = found.seconds, found.days or 0
    clocks, days = clocks[same_as], days[same_as]
    if not first.days:
        return Times(clocks, "clock", "times of day", first.has_zone)
    seconds, order = _one_order(column, *(_over_new_year(by) * DAY + clocks for by in days.T))
    if not clocks.any():
        return Times(seconds, "day", f"dates{order}", first.has_zone)
    return Times(seconds, "moment", f"dates{order} and times", first.has_zone)


def _iso_times(cells: list[str]) -> Times | None:
    """The quick way, for a column in which all cells are like 2026-03-02 08:15:00."""
    if not all(cell[13:14] == ":" and cell[4] == "-" for cell in cells):
        return None
    try:
        has_zone = datetime.fromisoformat(cells[0]).tzinfo is not None
        start = _1970.replace(tzinfo=UTC) if has_zone else _1970
        since = ((datetime.fromisoformat(cell) - start).total_seconds() for cell in cells)
        seconds = np.fromiter(since, float, len(cells))
    except (ValueError, TypeError):
        return None
    if not (seconds % DAY).any():
        return Times(seconds, "day", "dates", has_zone)
    return Times(seconds, "moment", "dates and times", has_zone)


def _over_new_year(days: Seconds) -> Seconds:
    """Dates without a year, all between November and February, go on from December to January."""
    into_year = days - days_since_1970(NO_YEAR, "1", "1")
    early, late = (into_year >= 0) & (into_year < 60), (into_year > 305) & (into_year < 366)
    return days + 366 * early if late.any() and (early | late).all() else days


def _one_order(
    column: TimeCells, day_first: Seconds, month_first: Seconds, year_first: Seconds
) -> tuple[Seconds, str]:
    """Of the readings of 03/04/26, the one that fits all cells or keeps them closest together.

    With it comes a note on the order, which is empty if the cells leave no choice.
    """
    if np.array_equal(day_first, year_first) and np.array_equal(day_first, month_first):
        return day_first, ""
    # Read from the wrong end, the next day becomes the next year. Spans with a NaN are NaN.
    spans = [np.ptp(reading) for reading in (day_first, month_first) if not np.isnan(reading).any()]
    if not np.isnan(year_first).any() and 2 * np.ptp(year_first) < min(spans, default=np.inf):
        column.source.warn(
            f"in dates such as {shown(column.cells[0])} the year was taken to come first, which "
            f"keeps them closest together. If that is wrong, {_ISO_ADVICE}.",
            column.lines[0],
        )
        return year_first, " (year first)"
    if _is_day_first(column, day_first, month_first):
        return day_first, " (day first)"
    return month_first, " (month first)"


def _is_day_first(column: TimeCells, day_first: Seconds, month_first: Seconds) -> bool:
    cells, lines, source = column.cells, column.lines, column.source
    no_day, no_month = np.isnan(day_first), np.isnan(month_first)
    if no_day.any() and no_month.any():
        early, late = sorted((int(no_day.argmax()), int(no_month.argmax())))
        if early == late:
            raise column.unreadable(early)
        raise source.error(
            f"{shown(cells[early])} and {shown(cells[late])} disagree on whether the day or the "
            f"month comes first; {_ISO_ADVICE}",
            lines[late],
        )
    if no_day.any() or no_month.any():
        return not no_day.any()
    shift = day_first - month_first
    shorter, longer = sorted((np.ptp(day_first), np.ptp(month_first)))
    day_is_closer = bool(np.ptp(day_first) < np.ptp(month_first) + 1)
    same_order = (day_first.argsort(kind="stable") == month_first.argsort(kind="stable")).all()
    if np.ptp(shift) < 1 or (same_order and not column.gaps_matter):
        return day_is_closer
    row = int((abs(shift - shift[0]) >= 1).argmax())
    doubt = f"in {shown(cells[row])} the day or the month may come first"
    if longer < 2 * shorter:
        raise source.error(f"{doubt}; {_ISO_ADVICE}", lines[row])
    source.warn(
        f"{doubt}. The {'day' if day_is_closer else 'month'} was taken, which keeps the dates "
        "closest together. If that is wrong, write them as 2026-03-02.",
        lines[row],
    )
    return day_is_closer

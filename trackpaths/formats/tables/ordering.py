"""The order of the rows of a route, of a list of sightings or of a log."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..io.source import shown
from .records import complete, numbers, places
from .table import SAMPLE, Table, heading
from .times import DAY, Seconds, Times, is_time, read_times

ORDER = (
    "(?:stop|node|vertex|link|visit|sighting|route|path|trip)?"
    "(?:order|step|seq|sequence|hop|ordinal)(?:no|nr|num|number|id|index)?"
    "|(?:stop|node|vertex|visit)(?:index|idx)|reihenfolge"
)
TIME = (
    ".*(?:time|stamp|zeit|zeitpunkt|stempel)(?:utc|local|ofday|s|secs?|seconds|ms|mins?|minutes|h)?"
    "|(?:first|last)?seen|(?:seen|passed|read|captured|recorded|detected|observed|created)(?:at|on)?"
    "|time(?:of|at|in|seen|passed|stamp).*|elapsed|when|t|ts|epoch(?:s|ms)?|utc|arrival|departure|seconds?|minutes?|heure|hora"
)
_VAGUE = "position|pos|no|nr|idx|index|rank"
DATE = ".*(?<!up)(?<!vali)(?<!candi)date|day|datum|fecha"
_DURATION = (
    ".*(?:travel|dwell|wait|run|link|leg|freeflow|total|duration|delay|stay|install|since).*"
)


def time_columns(table: Table, taken: Collection[int | None]) -> list[int]:
    """The columns that say when, by their heading or their content."""
    found = _hour_and_minute(table)[:1]
    for at, column in enumerate(table.columns):
        key = heading(table.header[at]) if table.header else ""
        cells = [cell for cell in column[:SAMPLE] if cell]
        if at not in (*taken, *found) and cells and not re.fullmatch(_DURATION, key):
            # A column "day" may also hold Monday, or weekday and weekend.
            named = re.fullmatch(TIME, key) or (re.fullmatch(DATE, key) and cells[0][0].isdigit())
            if named or all(map(is_time, cells)):
                found.append(at)
    return found


def _hour_and_minute(table: Table) -> list[int]:
    """The columns of a time of day that is given in parts."""
    parts = [places(table.header, part)[:1] for part in ("hours?|hh", "minutes?|min|mm")]
    return parts[0] + parts[1] + places(table.header, "seconds?|sec|ss")[:1] if all(parts) else []


def times_of(table: Table, columns: list[int], *, gaps_matter: bool = False) -> Times:
    """When each row was: the column that says most, with the date of another if it has none."""
    whole = [at for at in columns if "" not in table.columns[at]] or columns
    whole.sort(key=lambda at: -len(set(table.columns[at][:SAMPLE])))
    dates = places(table.header, DATE)
    time = day = None
    if parts := _hour_and_minute(table):
        rows = zip(*(complete(table, at, "time") for at in parts), strict=True)
        clocks = [":".join(part.zfill(2) for part in row) for row in rows]
        time = read_times(table.of_one_column(clocks, list(table.lines)), 0, gaps_matter=False)
    for at in (at for at in whole if at not in parts):
        found = read_times(table, at, gaps_matter=gaps_matter)
        if found.kind == "day" or (found.kind == "number" and at in dates):
            counted = found.kind == "number" and table.header and heading(table.header[at]) != "day"
            day = day or (Times(found.seconds * DAY, "day") if counted else found)
        else:
            time = time or found
        if time and (day or time.kind == "moment"):
            break
    if time and day and time.kind != "moment" and time.seconds.max() < 2 * DAY:
        return Times(day.seconds + time.seconds, "moment")
    if time and time.kind == "clock" and len(whole) < len(columns):
        for at in set(dates).intersection(columns):
            complete(table, at, "date")
    result = time or day
    assert result is not None
    return result


def past_midnight(
    table: Table, times: Times, groups: NDArray[np.int64], pause: float = DAY
) -> Seconds:
    """The seconds, with a day added where a group's times of day go on after midnight.

    A group begins after its longest gap on the clock's circle. It is joined over midnight only
    if no more than `pause` lies between the two parts.
    """
    seconds = times.seconds
    if times.kind != "clock" or seconds.max() > DAY:
        return seconds
    seconds, by_group = seconds.copy(), groups.argsort(kind="stable")
    starts = np.flatnonzero(np.diff(groups[by_group], prepend=-1))
    ordered, ends = seconds[by_group], [*starts[1:], len(groups)]
    nights = DAY - np.maximum.reduceat(ordered, starts) + np.minimum.reduceat(ordered, starts)
    moved = []
    for group in np.flatnonzero((nights < DAY / 2) & (nights <= pause)):
        rows = by_group[starts[group] : ends[group]]
        clock, steps = np.sort(seconds[rows]), np.diff(seconds[rows])
        longest = np.diff(clock).argmax()
        gap = clock[longest + 1] - clock[longest]
        # 06:00 and then 20:00 is a long day, while 00:05 and then 23:55 is the newest first.
        as_listed = (steps >= 0).all() or (len(steps) > 1 and (steps <= 0).all())
        if gap > nights[group] and not (as_listed and nights[group] > DAY / 4):
            later = rows[seconds[rows] <= clock[longest]]
            seconds[later] += DAY
            moved.append(int(later[0]))
    if moved:
        table.source.warn(
            "these times have no date, and were read as going on past midnight. "
            "If that is wrong, add the dates.",
            table.lines[min(moved)],
        )
    return seconds


def order_column(table: Table, taken: Collection[int | None]) -> int | None:
    """The column that numbers the steps. One with a vague heading yields to a time."""
    for at in places(table.header, ORDER) + places(table.header, _VAGUE):
        cells = table.columns[at][:SAMPLE]
        if at not in taken and any(re.fullmatch(r"[-+]?[\d.,]+", cell) for cell in cells):
            if at not in places(table.header, _VAGUE):
                return at
            varies = 2 * sum(a != b for a, b in pairwise(cells)) >= len(cells)
            if varies and all(map(str.isdigit, cells)) and not time_columns(table, taken):
                return at
    return None


def in_order(
    table: Table,
    groups: list[list[int]],
    names: Sequence[object],
    taken: Collection[int | None],
    routes: Sequence[str] = (),
) -> list[list[int]]:
    """Each group of rows by the table's order or time column, if it has one that is not `taken`.

    A row that repeats both the name and the place of another is left out. `routes` names the
    route of each row, for an error.
    """
    source, step, dated = table.source, order_column(table, taken), False
    if step is not None:
        cells = complete(table, step, "order")
        values = numbers(table, dict(zip(cells, table.lines, strict=True)))
        keys = [values[cell] for cell in cells]
        for cell, key, line in zip(cells, keys, table.lines, strict=True):
            if key != key:
                raise source.error(f"the order {shown(cell)} is no number; write 1, 2, 3, …", line)
    elif columns := time_columns(table, taken):
        group_of = np.empty(len(table.lines), np.int64)
        for number, rows in enumerate(groups):
            group_of[rows] = number
        times = times_of(table, columns)
        keys, dated = past_midnight(table, times, group_of).tolist(), times.kind == "moment"
    else:
        return groups
    steps = [keys[b] - keys[a] for rows in groups for a, b in pairwise(rows)]
    rising, falling = min(steps, default=0) >= 0, max(steps, default=0) <= 0
    result, ties = [], []
    for rows in groups:
        distinct = {(keys[row], names[row]): row for row in (rows if rising else rows[::-1])}
        result.append(sorted(distinct.values(), key=keys.__getitem__))
        ties += [(max(a, b), min(a, b)) for a, b in pairwise(result[-1]) if keys[a] == keys[b]]
    nights = (b for rows in result for a, b in pairwise(rows) if keys[b] - keys[a] > DAY / 2)
    if routes and dated and (late := next(nights, None)) is not None:
        source.warn(
            f"route {shown(routes[late])} goes on after more than 12 hours, and was read as one. "
            "If these are two trips, give each its own name.",
            table.lines[late],
        )
    if ties:
        row, other = min(ties)
        both = f"{shown(names[other])} and {shown(names[row])}"
        if step is not None or not (rising or falling):
            whose = f"route {shown(routes[row])}" if routes else "this list"
            raise source.error(
                f"{whose} has two vertices, {both}, at the same "
                f"{'time' if step is None else 'step'}; number its steps one by one in a column "
                "headed order",
                table.lines[row],
            )
        source.warn(
            f"{both} have the same time, so the order of the rows decided.", table.lines[row]
        )
    return result

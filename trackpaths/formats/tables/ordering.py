"""The order of the rows of a route, of a list of sightings or of a log."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..io.source import shown
from ..io.values import NUMBER
from .amounts import numbers
from .dates import DAY
from .reading import Reading
from .table import SAMPLE, Table
from .times import Times
from .timing import time_columns, times_of
from .vocabulary import ORDER, TIME


def past_midnight(
    table: Table, times: Times, groups: NDArray[np.int64], pause: float = DAY
) -> Times:
    """The times, with a day added where a group's times of day go on after midnight.

    `groups` has the number of each row's group. A group begins after its longest gap on the
    clock's circle. It is joined over midnight only if no more than `pause` lies between the parts.
    """
    if times.kind != "clock" or times.seconds.max() > DAY:
        return times
    seconds, by_group = times.seconds.copy(), groups.argsort(kind="stable")
    starts = np.flatnonzero(np.diff(groups[by_group], prepend=-1))
    ordered, ends = seconds[by_group], [*starts[1:], len(groups)]
    # A group's night is the time from its latest reading over midnight to its earliest.
    nights = DAY - np.maximum.reduceat(ordered, starts) + np.minimum.reduceat(ordered, starts)
    moved = []
    for group in np.flatnonzero((nights < DAY / 2) & (nights <= pause)):
        rows = by_group[starts[group] : ends[group]]
        clock, steps = np.sort(seconds[rows]), np.diff(seconds[rows])
        longest = np.diff(clock).argmax()
        gap = clock[longest + 1] - clock[longest]
        # 06:00 and then 20:00 is a long day, while 00:05 and then 23:55 is the newest first.
        is_sorted = (steps >= 0).all() or (len(steps) > 1 and (steps <= 0).all())
        is_long_day = is_sorted and nights[group] > DAY / 4
        if gap > nights[group] and not is_long_day:
            later = rows[seconds[rows] <= clock[longest]]
            seconds[later] += DAY
            moved.append(int(later[0]))
    if moved:
        table.source.warn(
            "these times have no date, and were read as going on past midnight. "
            "If that is wrong, add the dates.",
            table.lines[min(moved)],
        )
    return replace(times, seconds=seconds)


def order_column(reading: Reading) -> int | None:
    """The column that numbers the steps. One with a vague heading yields to a time."""
    if reading.is_chosen(ORDER, TIME):
        return reading.chosen(ORDER)

    def numbers_steps(at: int) -> bool:
        cells = reading.table.columns[at][:SAMPLE]
        if not ORDER.is_vague(reading.heading(at)):
            return any(map(NUMBER.fullmatch, cells))
        varies = 2 * sum(a != b for a, b in pairwise(cells)) >= len(cells)
        return varies and all(map(str.isdigit, cells)) and not time_columns(reading)

    if not any(map(numbers_steps, reading.candidates(ORDER))):
        return None
    return reading.find(ORDER, numbers_steps)


def in_order(
    reading: Reading, groups: list[list[int]], names: Sequence[object], routes: Sequence[str] = ()
) -> list[list[int]]:
    """Each group of rows, sorted by the table's column of steps or times if it has one.

    A row that repeats both the name and the place of another is left out. `routes` names the
    route of each row, for a message.
    """
    table, step = reading.table, order_column(reading)
    has_dates = False
    if step is not None:
        keys = _steps(table, step)
    elif columns := time_columns(reading):
        group_of = np.empty(len(table.lines), np.int64)
        for number, rows in enumerate(groups):
            group_of[rows] = number
        times = past_midnight(table, times_of(reading, columns), group_of)
        keys, has_dates = times.seconds.tolist(), times.kind == "moment"
    else:
        return groups
    changes = [keys[b] - keys[a] for rows in groups for a, b in pairwise(rows)]
    rising, falling = min(changes, default=0) >= 0, max(changes, default=0) <= 0
    result = []
    for rows in groups:
        distinct = {(keys[row], names[row]): row for row in (rows if rising else rows[::-1])}
        result.append(sorted(distinct.values(), key=keys.__getitem__))
    neighbours = [pair for rows in result for pair in pairwise(rows)]
    late = [b for a, b in neighbours if keys[b] - keys[a] > DAY / 2]
    if routes and has_dates and late:
        table.source.warn(
            f"route {shown(routes[late[0]])} goes on after more than 12 hours, and was read as "
            "one. If these are two trips, give each its own name.",
            table.lines[late[0]],
        )
    if ties := [(max(a, b), min(a, b)) for a, b in neighbours if keys[a] == keys[b]]:
        row, other = min(ties)
        both = f"{shown(names[other])} and {shown(names[row])}"
        if step is not None or not (rising or falling):
            whose = f"route {shown(routes[row])}" if routes else "this list"
            raise table.source.error(
                f"{whose} has two vertices, {both}, at the same "
                f"{'time' if step is None else 'step'}; number its steps one by one in a column "
                "headed order",
                table.lines[row],
            )
        table.source.warn(
            f"{both} have the same time, so the order of the rows decided.", table.lines[row]
        )
    return result


def _steps(table: Table, at: int) -> list[float]:
    cells = table.complete(at, "order")
    values = numbers(table, dict(zip(cells, table.lines, strict=True)))
    for cell, line in zip(cells, table.lines, strict=True):
        if math.isnan(values[cell]):
            raise table.source.error(
                f"the order {shown(cell)} is no number; write 1, 2, 3, …", line
            )
    return [values[cell] for cell in cells]

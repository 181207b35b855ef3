"""Logs of sightings: which vehicle passed which site when, from a file, a data frame or rows."""

from __future__ import annotations

import os
import re
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.objects import is_frame
from ...errors import InputError
from ...wording import listing
from ..draft import composed
from ..graphs.dataframe import frame_columns
from ..graphs.doubts import whole_number
from ..io.source import Options, Source, shown
from ..io.values import NUMBER
from ..tables.ordering import DATE, TIME, past_midnight, time_columns, times_of
from ..tables.records import (
    DESTINATION,
    ORIGIN,
    SITE,
    VEHICLE,
    complete,
    drop_extra_rows,
    open_rows,
    place,
    places,
)
from ..tables.table import SAMPLE, Row, Table, find_table, header_row
from ..tables.times import Seconds, is_time

SiteTest = Callable[[Any], bool]

_WHO = (VEHICLE, "(?:trip|journey|track|object)(?:id|no)?", "id|hash|who")
_KEY = "k|key|parallel"
_USED = "|".join([*_WHO, TIME, DATE, "hours?", SITE, ORIGIN, DESTINATION, _KEY])
_FORM = "head the columns vehicle, time and site"


@dataclass(frozen=True)
class Log:
    """One entry of each array for each row. Vehicles are only numbers; sites index `names`."""

    source: Source
    lines: Sequence[int]
    vehicles: NDArray[np.int64]
    seconds: Seconds
    sites: NDArray[np.int64]
    names: list[Any]


class _Rows(Source):
    """A log in memory, which has rows where a file has lines."""

    def __init__(self) -> None:
        super().__init__(b"", "the log", Options())

    def _place(self, line: int | None) -> str:
        return f"{self.name}, row {line}: " if line else f"{self.name}: "


def read_log(log: Any, is_site: SiteTest, pause: float, options: Options) -> Log:
    """The log in a file, a data frame or an iterable of (vehicle, time, site).

    `is_site` tells which column holds the sites. Times without a date go on past midnight where
    that is within a `pause`.
    """
    if isinstance(log, str | os.PathLike):
        table = _from_file(Source.open(log, options))
        cells: list[list[Any]] = table.columns
    else:
        header, cells = _from_frame(log) if is_frame(log) else _from_rows(log)
        lines = array("q", range(1, 1 + len(cells[0] if cells else ())))
        table = Table(_Rows(), header, [list(map(_text, c)) for c in cells], lines, array("q"), "")
    if not table.lines:
        none = np.zeros(0, np.int64)
        return Log(table.source, [], none, np.zeros(0), none, [])
    vehicle, when, site = _roles(table, cells, is_site)
    for at in site[:2]:
        complete(table, at, "site")
    ids, distinct = _numbered(complete(table, vehicle, "vehicle"))
    if name := next(filter(re.compile(r"\d[.,]\d+E\+\d+").fullmatch, distinct), None):
        raise table.source.error(
            "a spreadsheet has rounded this vehicle's id; export the log with the ids as text",
            table.lines[table.columns[vehicle].index(name)],
        )
    ids = _numbered(map(composed, distinct))[0][ids]
    times = times_of(table, when, gaps_matter=True)
    if times.kind == "day" and ":" not in table.columns[when[0]][0]:
        raise table.source.error(
            "there are dates but no time of day, so the readings cannot be ordered; add that",
            table.lines[0],
        )
    seconds = past_midnight(table, times, ids, pause)
    sites, names = _numbered(_sites(table, cells, site))
    names = [
        (isinstance(name, str) and not is_site(name) and whole_number(table.source, name)) or name
        for name in names
    ]
    return Log(table.source, table.lines, ids, seconds, sites, names)


def _numbered(values: Iterable[Hashable]) -> tuple[NDArray[np.int64], list[Any]]:
    numbers: dict[Hashable, int] = {}
    found = np.fromiter((numbers.setdefault(v, len(numbers)) for v in values), np.int64)
    return found, list(numbers)


def _is_header(cells: list[str]) -> bool:
    return place(cells, *_WHO) is not None and place(cells, TIME, DATE) is not None


def _from_file(source: Source) -> Table:
    if not source.data.strip():
        source.warn("the file is empty, so it holds no sighting.")
        return Table.gather(source, (), None, "")
    sample, rows, delimiter = open_rows(source, "logs?|sightings?|readings?", _is_header)
    if (at := header_row(sample, delimiter, _is_header)) is not None:
        rows = _without_unused(rows, sample[at], [cells for _, cells in sample[at + 1 :]])
    table = find_table(source, rows, delimiter, _is_header)
    table.expect_whole_last_row()
    top = table.row(0) if table.header is None else ["0"]
    if len(table.lines) > 1 and not any(is_time(cell) or NUMBER.fullmatch(cell) for cell in top):
        table.take_header()
    drop_extra_rows(table)
    return table


def _without_unused(rows: Iterator[Row], header: Row, below: list[list[str]]) -> Iterator[Row]:
    """A camera also logs speeds, pictures and more, which would take most of the memory."""
    line, headings = header
    used = places(headings, _USED)
    used += [at for cells in below[:1] for at, cell in enumerate(cells) if is_time(cell.strip())]
    unused = set(range(len(headings))).difference(used) if places(headings, SITE) else ()
    for row in rows:
        if row[0] > line and row[1] != headings:
            for at in unused:
                if at < len(row[1]):
                    row[1][at] = ""
        yield row


def _from_frame(frame: Any) -> tuple[list[str], list[list[Any]]]:
    if any(getattr(getattr(frame, "index", None), "names", ())):
        frame = frame.reset_index()
    names = list(map(str, frame.columns))
    if _is_header(names) and places(names, SITE):
        used = [frame.columns[at] for at in places(names, _USED)]
        frame = frame.select(used) if hasattr(frame, "select") else frame[used]
    return frame_columns(frame)


def _from_rows(rows: Any) -> tuple[list[str], list[list[Any]]]:
    forms = "give a file, a data frame or rows such as ('car 1', '08:15', 'a')"
    if isinstance(rows, bytes | Mapping) or not isinstance(rows, Iterable):
        raise InputError(f"the log is a {type(rows).__name__}; {forms}")
    header = ["vehicle", "time", "site"]
    columns: list[list[Any]] = [[], [], []]
    for number, row in enumerate(rows, 1):
        try:
            cells = [row[key] for key in header] if isinstance(row, Mapping) else row
            vehicle, time, site = [cells] if isinstance(cells, str) else cells
        except (TypeError, ValueError, KeyError):
            raise _Rows().error(f"this is no (vehicle, time, site); {forms}", number) from None
        columns[0].append(vehicle)
        columns[1].append(time)
        columns[2].append(site)
    return header, columns


def _text(value: Any) -> str:
    """A value as a file would spell it, and "" if it is missing."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, np.timedelta64):
        value = value / np.timedelta64(1, "s")
    text = str(value)
    return "" if text in ("None", "nan", "NaT", "<NA>") else text.removesuffix(".0")


def _sites(table: Table, cells: list[list[Any]], at: list[int], most: int | None = None) -> Any:
    """One column of names, or the ends of links and perhaps their keys."""
    if at[1:]:
        rows = zip(*(table.columns[column][:most] for column in at), strict=True)
        return (tuple(filter(None, row)) for row in rows)
    return (
        tuple(map(_text, site)) if isinstance(site, tuple | list | np.ndarray) else text
        for site, text in zip(cells[at[0]][:most], table.columns[at[0]], strict=False)
    )


def _roles(
    table: Table, cells: list[list[Any]], is_site: SiteTest
) -> tuple[int, list[int], list[int]]:
    """The columns of the vehicle, the time and the site: by their headings, else by content."""
    header, source = table.header, table.source
    vehicle = place(header, *_WHO)
    options = [[at] for at in places(header, SITE)]
    ends = [at for end in (ORIGIN, DESTINATION) for at in places(header, end)[:1]]
    options += [ends + places(header, _KEY)[:1]] * (len(ends) == 2)
    when = time_columns(table, [vehicle, *(at for option in options for at in option)])
    used = [at for at, column in enumerate(table.columns) if any(column)]
    if not when and len(used) == 3 and (header is None or not _is_header(header)):
        numbers = [at for at in used if all(map(NUMBER.fullmatch, table.columns[at][:SAMPLE]))]
        when = numbers if len(numbers) == 1 else [used[1]]
    if not when and (at := place(header, TIME, DATE)) is not None:
        when = [at]
    free = [at for at in used if at not in when and at != vehicle]
    if not options:
        options = [[at] for at in reversed(free)] + [free[1:]] * (header is None and len(free) == 3)

    def hits(option: list[int]) -> int:
        return sum(map(is_site, _sites(table, cells, option, SAMPLE)))

    site = max(options, key=hits, default=[])
    others = [at for at in free if at not in site]
    if not when or not site or (vehicle is None and len(others) != 1):
        found = listing(list(map(shown, header))) if header else "these columns"
        lack = "time" if not when else "site" if not site else "vehicle"
        raise source.error(f"cannot tell which of {found} holds the {lack}; {_FORM}")
    vague = vehicle is not None and header and not places(header, VEHICLE)
    if vague and 1 < len(table.lines) == len(set(table.columns[vehicle or 0])):
        source.warn(
            "no vehicle is seen twice. If the column of ids only numbers the rows, head that of "
            "the vehicles vehicle."
        )
    if vehicle is None and header and not all(re.fullmatch(r"\d*", cell) for cell in header):
        source.warn(f"the column {shown(header[others[0]])} was read as the vehicle.")
    return others[0] if vehicle is None else vehicle, when, site

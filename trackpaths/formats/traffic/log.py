"""Logs of sightings: which vehicle passed which site when, from a file, a data frame or rows."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.objects import is_frame
from ...errors import InputError
from ...wording import counted
from ..io.source import ReadSettings, Source
from ..io.values import NUMBER
from ..tables.cleaning import clean
from ..tables.clock_columns import is_part_of_a_time
from ..tables.dates import is_time
from ..tables.ends import named_pairs
from ..tables.frames import InMemory, cell_text, frame_columns, memory_table
from ..tables.names import as_known
from ..tables.opening import Rows, TableOptions, open_rows
from ..tables.ordering import past_midnight
from ..tables.reading import Reading
from ..tables.roles import TableKind
from ..tables.table import SAMPLE, Row, Table
from ..tables.times import Seconds, Times
from ..tables.timing import time_columns, times_of
from ..tables.vocabulary import DATE, FROM, HOUR, KEY, SITE, TIME, TIME_ROLES, TO, VEHICLE
from .foreign import refuse_foreign
from .vehicles import NO_VEHICLE, numbered, vehicle_column, vehicle_numbers

# The index of the sensor that a name means, or None.
SensorOf = Callable[[Any], int | None]

_FORMS = "give a file, a data frame or rows such as ('car 1', '08:15', 'a')"


class LogOptions(TableOptions, total=False):
    """The keywords that settle an ambiguous log."""

    time_unit: str | None


def _is_header(cells: list[str]) -> bool:
    says_when = any(role.columns(cells) for role in (TIME, DATE, HOUR))
    return (
        says_when and not _has_time(cells) and bool(VEHICLE.columns(cells) or SITE.columns(cells))
    )


def _has_time(cells: list[str]) -> bool:
    """Whether a row has a time or a number, as every reading does."""
    return any(NUMBER.fullmatch(cell) or is_time(cell) for cell in map(str.strip, cells))


LOG = TableKind(
    "log",
    (VEHICLE, *TIME_ROLES, SITE, FROM, TO, KEY),
    _is_header,
    sheets="logs?|sightings?|readings?",
)


@dataclass(frozen=True)
class Log:
    """One entry of each array for each row.

    Vehicles are only numbers, or NO_VEHICLE. `sites` are places in `names`, and
    `site_heading` stands above them.
    """

    source: Source
    lines: Sequence[int]
    vehicles: NDArray[np.int64]
    seconds: Seconds
    sites: NDArray[np.int64]
    names: list[Any]
    site_heading: str = ""


def read_log(log: Any, sensor_of: SensorOf, pause: float, settings: ReadSettings) -> Log:
    """The log in a file, a data frame or an iterable of (vehicle, time, site).

    `sensor_of` tells which column holds the sites. Times without a date go on past midnight where
    that is within a `pause`.
    """
    if isinstance(log, str | os.PathLike):
        table = _from_file(Source.open(log, settings))
    else:
        source = InMemory("the log", settings=settings)
        table = _from_frame(source, log) if is_frame(log) else _from_rows(source, log)
    reading = Reading(table, LOG)
    if not table.lines:
        for role in LOG.roles:
            reading.chosen(role)
        reading.keep("no readings")
        none = np.zeros(0, np.int64)
        return Log(table.source, [], none, np.zeros(0), none, [])

    def known(name: Any) -> Any:
        return as_known(table.source, name, lambda name: sensor_of(name) is not None)

    site_columns = _site_columns(reading, lambda name: sensor_of(known(name)))
    for at in site_columns[:2]:
        table.complete(at, "site")
    sites, names = numbered(_site_names(table, site_columns))
    times = _times(reading)
    vehicles = vehicle_numbers(reading, vehicle_column(reading), sites)
    # A reading without a vehicle is a group of its own.
    alone = vehicles.max() + 1 + np.arange(len(vehicles))
    times = past_midnight(table, times, np.where(vehicles == NO_VEHICLE, alone, vehicles), pause)
    size = f"{counted(len(vehicles), 'reading')} of {counted(int(vehicles.max()) + 1, 'vehicle')}"
    if unread := int((vehicles == NO_VEHICLE).sum()):
        size += f" ({unread:,} without a vehicle)"
    reading.keep(times.span(), size)
    names, heading = list(map(known, names)), reading.heading(site_columns[0])
    return Log(table.source, table.lines, vehicles, times.seconds, sites, names, heading)


def _from_file(source: Source) -> Table:
    if not source.data.strip():
        source.warn("the file is empty, so it holds no sighting.")
        return Table.gather(source, (), None, "")
    refuse_foreign(source)
    rows = open_rows(source, LOG)
    if rows.header_at is not None:
        rows.every = _without_unused(rows, rows.every, rows.header_at)
    table = rows.table()
    table.expect_whole_last_row()
    if table.header is None and len(table.lines) > 1 and not _has_time(table.row(0)):
        table.take_header()
        clean(table)
    return table


def _unused(head: Table) -> list[int]:
    """The columns that can play no role, judged by the first rows of a table.

    A camera also logs speeds, pictures and more, which would take most of the memory.
    """
    reading, header = Reading(head, LOG), head.header or []
    ends = {at for pair in named_pairs(header) for at in pair}
    if not (reading.candidates(VEHICLE) and (reading.candidates(SITE) or ends)):
        return []
    used = ends.union(*map(reading.candidates, LOG.roles))
    return [
        at
        for at in reading.free(range(len(header)))
        if at not in used and not any(map(is_part_of_a_time, head.sample(at)[:3]))
    ]


def _without_unused(rows: Rows, every: Iterator[Row], header_at: int) -> Iterator[Row]:
    header_line, header = rows.sample[header_at]
    stripped = [cell.strip() for cell in header]
    unused = _unused(Table.gather(rows.source, rows.sample[header_at + 1 :], stripped, ""))
    for line, cells in every:
        if line > header_line and cells != header:
            for at in unused:
                if at < len(cells):
                    cells[at] = ""
        yield line, cells


def _from_frame(source: InMemory, frame: Any) -> Table:
    if any(getattr(getattr(frame, "index", None), "names", ())):
        frame = frame.reset_index()
    head = memory_table(source, *frame_columns(frame, rows=SAMPLE))
    return memory_table(source, *frame_columns(frame, skipped=_unused(head)))


def _from_rows(source: InMemory, rows: Any) -> Table:
    """Rows of three values, or mappings that are read by their keys as a frame would be."""
    if isinstance(rows, bytes | Mapping) or not isinstance(rows, Iterable):
        raise InputError(f"the log is a {type(rows).__name__}; {_FORMS}")
    source.is_plain_rows = True
    keys: list[Any] = ["vehicle", "time", "site"]
    columns: list[list[Any]] = [[] for _ in keys]
    for number, row in enumerate(rows, 1):
        if number == 1 and isinstance(row, Mapping) and not all(key in row for key in keys):
            keys, columns = list(row), [[] for _ in row]
            source.is_plain_rows = False
        try:
            if isinstance(row, str):
                raise TypeError
            values = [row[key] for key in keys] if isinstance(row, Mapping) else row
            for column, value in zip(columns, values, strict=True):
                column.append(value)
        except (TypeError, ValueError, KeyError):
            raise source.error(f"this is no (vehicle, time, site); {_FORMS}", number) from None
    return memory_table(source, list(map(str, keys)), columns)


def _site_names(table: Table, columns: Sequence[int], step: int = 1) -> Iterable[Any]:
    """One column of names, or the ends of links and perhaps their keys; of every step-th row."""
    if len(columns) > 1:
        rows = zip(*(table.columns[at][::step] for at in columns), strict=True)
        return (tuple(filter(None, row)) for row in rows)
    texts = table.columns[columns[0]][::step]
    if table.values is None:
        return texts
    return (
        tuple(map(cell_text, value)) if isinstance(value, tuple | list | np.ndarray) else text
        for value, text in zip(table.values[columns[0]][::step], texts, strict=True)
    )


def _site_columns(reading: Reading, sensor_of: SensorOf) -> list[int]:
    """The column of the sites, or those of a link's ends and key: whichever names most sensors."""
    table = reading.table

    def sensors(*columns: int) -> list[int | None]:
        return list(map(sensor_of, _site_names(table, columns, len(table.lines) // SAMPLE + 1)))

    def hits(*columns: int) -> int:
        return sum(sensor is not None for sensor in sensors(*columns))

    if (chosen := reading.chosen(SITE)) is not None:
        return [chosen]
    headed, key = reading.candidates(SITE), reading.candidates(KEY)[:1]
    most = max(map(hits, headed), default=-1)
    ends_name_more = any(hits(*pair, *key) > most for pair in named_pairs(table.header or []))
    if ends_name_more or reading.is_chosen(FROM, TO):
        ends = reading.ends(FROM, TO, score=lambda pair: hits(*pair, *key))
        if ends is not None:
            return [at for at in (*ends, reading.find(KEY)) if at is not None]
    if not headed:
        return _unheaded_site(reading, hits)
    best = reading.best_headed(SITE, [at for at in headed if hits(at) == most])
    # A camera's id and its name may both mean the same sensor.
    reading.one_of(SITE, [best[0], *(at for at in best if sensors(at) != sensors(best[0]))])
    return best[:1]


def _unheaded_site(reading: Reading, hits: Callable[..., int]) -> list[int]:
    """The same where no heading says site. `hits` counts the sensors that some columns name."""
    table = reading.table
    others = {*time_columns(reading), *reading.candidates(VEHICLE)}
    left = [at for at in reading.free() if at not in others and any(table.columns[at])]
    most = max(map(hits, left), default=0)
    if table.header is None and len(left) == 3 and hits(*left[1:]) > most:
        return [reading.assign(FROM, left[1]), reading.assign(TO, left[2])]
    best = [at for at in left if hits(at) == most]
    if not reading.candidates(VEHICLE) or table.header is None:
        # The usual order is vehicle, time, site.
        best = best[-1:]
    if not best or (len(best) > 1 and not most):
        raise reading.missing(SITE)
    reading.one_of(SITE, best)
    return best[:1]


def _times(reading: Reading) -> Times:
    table = reading.table
    not_vehicles = [at for at in time_columns(reading) if at not in reading.candidates(VEHICLE)]
    columns = not_vehicles or reading.candidates(TIME)[:1] or _unheaded_time(reading)
    times = times_of(reading, columns, gaps_matter=True)
    said = [reading.played[role] for role in (DATE, TIME) if role in reading.played]
    if times.kind == "day" and not any(":" in table.columns[at][0] for at in said):
        raise table.source.error(
            "there are dates but no time of day, so the readings cannot be ordered; add that",
            table.lines[0],
        )
    return times


def _unheaded_time(reading: Reading) -> list[int]:
    """Of two columns left for vehicle and time, the one of numbers, or else the second."""
    table = reading.table
    left = [at for at in reading.free() if any(table.columns[at])]
    numeric = [at for at in left if all(map(NUMBER.fullmatch, table.sample(at)))]
    if len(left) != 2 or not numeric:
        raise reading.missing(TIME)
    unnamed = [at for at in numeric if at not in reading.candidates(VEHICLE)]
    if not unnamed:
        raise reading.missing(TIME)
    return unnamed[-1:]

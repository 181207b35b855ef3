"""Routes in a table with headings: one in each row, or one step of a route in each row."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import groupby, pairwise

from ...errors import InputError
from ...wording import listing
from ..io.source import shown
from ..io.values import NUMBER
from ..tables.amounts import amounts, holds_numbers
from ..tables.choices import Column, advice
from ..tables.delimited import ARROW
from ..tables.ends import Pair, end_named, named_pairs
from ..tables.names import without_float_zero
from ..tables.ordering import in_order, order_column
from ..tables.reading import Reading
from ..tables.roles import Role, TableKind
from ..tables.table import SAMPLE, Table
from ..tables.timing import time_columns
from ..tables.vocabulary import (
    FLOW,
    FROM,
    NODE,
    NUMBERED_STOP,
    ORDER,
    ROUTE,
    SCOPE,
    TIME_ROLES,
    TO,
    VEHICLE,
    VIA,
    WHOLE_ROUTE,
)
from .route_cells import has_several_names, names_on, routes_in

Groups = list[list[int]]  # the rows of each route

FORMS = "head the columns route and node, or route and flow, or write one route on each line"


def _is_header(cells: list[str]) -> bool:
    cells = cells[:SAMPLE]

    def has(role: Role) -> bool:
        return any(map(role.is_usual, cells))

    names_routes = has(ROUTE) or has(VEHICLE)
    if has(NODE) and (names_routes or ROUTE.columns(cells)):
        return True
    if _has_first_stop(cells) and not any(map(NUMBER.fullmatch, cells)):
        return True
    has_middle = has(VIA) or has(NODE)
    return bool(WHOLE_ROUTE.columns(cells) or ((names_routes or has_middle) and named_pairs(cells)))


def _has_first_stop(cells: Sequence[str]) -> bool:
    return any(NUMBERED_STOP.rank(cell) == 0 for cell in cells)


ROUTES = TableKind(
    "routes",
    (ROUTE, VEHICLE, NODE, FROM, TO, ORDER, *TIME_ROLES, FLOW),
    _is_header,
    sheets="(?:route|path|trip|journey|tour|trajectory|trace|itinerary|flow)s?",
)


class RouteTable:
    """The `routes` of a table, and the `rows` of each."""

    def __init__(self, table: Table) -> None:
        self.table, self.reading = table, Reading(table, ROUTES)
        self.rows: Groups = [[row] for row in range(len(table.lines))]
        self.routes: list[list[str]] = []
        self.form = "one route on each row"
        if table.lines:
            self._read()

    def flows(self, wanted: Column | None) -> list[float] | None:
        """The flow of each route, which stands in one of its rows or alike in several."""
        table = self.table
        self.reading.choose(FLOW, wanted)
        at = self.reading.find(FLOW, partial(holds_numbers, table))
        if at is None:
            return None
        column, lines = table.columns[at], table.lines
        given = [[row for row in rows if column[row]] or rows[:1] for rows in self.rows]
        every = [row for rows in given for row in rows]
        values = amounts(table, (column[r] for r in every), (lines[r] for r in every), "flow")
        flow = dict(zip(every, values, strict=True))
        for a, b in (pair for rows in given for pair in pairwise(rows)):
            if flow[a] != flow[b]:
                raise table.source.error(
                    f"this route has the flows {column[a]} and {column[b]}; give it one", lines[b]
                )
        return [flow[rows[0]] for rows in given]

    def _read(self) -> None:
        reading, header = self.reading, self.table.header or []
        has_ends = bool(named_pairs(header)) or reading.is_chosen(FROM, TO)
        if _has_first_stop(header) and not reading.is_chosen(NODE, ROUTE, FROM, TO):
            self._in_columns(sorted(NUMBERED_STOP.columns(header)))
        elif reading.candidates(NODE) and self._naming_columns() and not self._chose_cells():
            self._in_steps([reading.need(NODE)])
        elif (at := self._column_of_routes()) is not None:
            self.routes = routes_in(self.table.source, self.table.columns[at], self.table.lines)
        elif has_ends and VIA.columns(header):
            self._in_columns(VIA.columns(header))
        elif has_ends and self._naming_columns() and (ends := reading.ends(FROM, TO)):
            self._in_steps(list(ends))
        else:
            raise self._unknown()

    def _unknown(self) -> InputError:
        return self.table.source.error(
            f"the columns {listing(self.table.header or [])} hold no routes; {FORMS}; or choose "
            f"columns, as in {advice({'route': 1, 'node': 2})}",
            self.table.header_line(),
        )

    def _in_columns(self, stops: list[int]) -> None:
        """stop1, stop2, …, or via, perhaps between an origin and a destination."""
        table, reading = self.table, self.reading
        reading.set_aside(*stops)
        self.form = f"one stop in each of {listing(map(reading.label, stops), most=4)}"
        is_via = VIA.fits(reading.heading(stops[0]))
        # An origin beside stop1 may be a zone, or the first stop again, unless the stops are
        # between it and the destination.
        pairs = [pair for pair in named_pairs(table.header or []) if not set(pair) & set(stops)]
        ends: Pair | None = None
        if is_via or any(start < stops[0] < end for start, end in pairs):
            ends = reading.ends(FROM, TO)
        if ends:
            table.complete(ends[1], "destination")
        for row, line in enumerate(table.lines):
            cells = [table.columns[at][row] for at in stops]
            if is_via and len(cells) == 1:
                are_numbers = re.fullmatch(r"[\d\s-]+", cells[0])
                cells = re.split(r"[\s-]+" if are_numbers else f"{ARROW.pattern}|[|;,]", cells[0])
            if ends:
                first, last = (table.columns[at][row] for at in ends)
                cells = [first, *filter(None, cells), last]
            self.routes.append(names_on(table.source, line, cells))

    def _chose_cells(self) -> bool:
        """Whether the user chose a column of routes that has a whole one in each cell."""
        reading = self.reading
        if not reading.is_chosen(ROUTE) or reading.is_chosen(NODE):
            return False
        cells = self.table.columns[reading.candidates(ROUTE)[0]]
        return has_several_names(cells) and len(set(cells)) == len(cells)

    def _column_of_routes(self) -> int | None:
        """The column that has a whole route in each cell, if there is one."""
        reading, columns = self.reading, self.table.columns
        if reading.is_chosen(FROM, TO):
            return None
        if reading.is_chosen(ROUTE):
            is_whole = has_several_names(columns[reading.candidates(ROUTE)[0]])
            return reading.chosen(ROUTE) if is_whole else None
        fitting = [at for at in reading.candidates(WHOLE_ROUTE) if has_several_names(columns[at])]
        if VIA.columns(self.table.header):
            fitting = [at for at in fitting if WHOLE_ROUTE.is_usual(reading.heading(at))]
        return reading.one_of(ROUTE, reading.best_headed(WHOLE_ROUTE, fitting))

    def _naming_columns(self) -> list[int]:
        """The columns that together name a route: its own, or else its vehicle's or its pair's."""
        reading = self.reading
        if reading.is_chosen(ROUTE):
            return reading.candidates(ROUTE)
        routes, vehicles = reading.candidates(ROUTE), reading.candidates(VEHICLE)
        if own := [at for at in routes if ROUTE.is_usual(reading.heading(at))]:
            return own
        if reading.is_chosen(VEHICLE) or any(
            VEHICLE.is_usual(reading.heading(at)) for at in vehicles
        ):
            return reading.best_headed(VEHICLE, vehicles)
        if routes:
            return reading.best_headed(ROUTE, routes)
        pairs = named_pairs(self.table.header or []) if reading.candidates(NODE) else []
        return [start for start, _ in pairs]

    def _in_steps(self, stops: list[int]) -> None:
        """One vertex or one link in each row."""
        table, reading = self.table, self.reading
        self.form = f"one {'vertex' if len(stops) == 1 else 'link'} on each row"
        table.expect_whole_last_row()
        columns = [table.complete(at, "vertex") for at in stops]
        naming = self._naming_columns()
        groups = self._groups(naming, columns[0])
        steps = [" → ".join(step) for step in zip(*columns, strict=True)]
        self.rows = in_order(reading, groups, steps, table.columns[naming[0]])
        tails, heads = columns[0], columns[-1]
        if len(stops) == 1:
            self.routes = [[tails[row] for row in rows] for rows in self.rows]
            if lone := [rows[0] for rows in self.rows if len(rows) == 1]:
                table.source.warn(
                    "no other row belongs to this route, so it has one vertex "
                    f"({len(lone):,} such routes in all).",
                    table.lines[lone[0]],
                )
            return
        if len(groups) == len(steps):
            raise self._unknown()
        for a, b in (pair for rows in self.rows for pair in pairwise(rows)):
            if heads[a] != tails[b]:
                raise table.source.error(
                    f"this link begins at {shown(tails[b])}, but its route has come to "
                    f"{shown(heads[a])}; list the links of each route in order",
                    table.lines[b],
                )
        self.routes = [[tails[rows[0]], *(heads[row] for row in rows)] for rows in self.rows]

    def _groups(self, naming: list[int], vertices: list[str]) -> Groups:
        """The rows of each route. Its number may count only within a pair, a vehicle or a day."""
        table, reading = self.table, self.reading
        keys = [map(without_float_zero, table.complete(at, "route")) for at in naming]
        groups = _split([list(range(len(table.lines)))], list(zip(*keys, strict=True)))
        vehicles = reading.best_headed(VEHICLE, reading.candidates(VEHICLE))
        reading.chosen(VEHICLE)
        if reading.chosen(ROUTE) is None:
            is_vehicle = naming[0] in vehicles and not ROUTE.fits(reading.heading(naming[0]))
            reading.assign(VEHICLE if is_vehicle else ROUTE, naming[0])
        reading.set_aside(*naming)
        scopes = [
            at
            for at in reading.free()
            if SCOPE.fits(title := reading.heading(at)) or end_named(title)
        ]
        for at in sorted({*vehicles, *scopes}):
            finer = _split(groups, table.columns[at])
            # A column "to" may also hold the next stop, which would leave rows on their own.
            if 2 * sum(len(rows) == 1 for rows in finer) <= len(finer):
                if len(finer) > len(groups):
                    table.complete(at, reading.label(at))
                groups = finer
                reading.set_aside(at)
        return sorted(self._kept_apart(groups, naming[0], vertices))

    def _kept_apart(self, groups: Groups, name_at: int, vertices: list[str]) -> Groups:
        """Split by a column of any heading, if that removes a sign of routes that ran together.

        The signs are a step or a vertex that comes twice, and rows that do not stand together.
        """
        table, reading = self.table, self.reading
        step, times = order_column(reading), time_columns(reading)
        once_only = vertices if step is None else table.columns[step]
        for at in reading.free():
            column = table.columns[at]
            if at in times and ":" in column[0] and step is None:
                continue
            finer = _split(groups, column)
            if len(finer) == len(groups) or min(map(len, finer)) < 2:
                continue
            splits = _repeats(groups, once_only) and not _repeats(finer, once_only)
            # A date changes at midnight too, so only a repeat speaks for it.
            if step is None and at not in times and not _is_scattered(finer):
                # What a route's number counts within usually stands to its left.
                splits = splits or _is_scattered(groups) or at < name_at
            if splits:
                groups = finer
                reading.set_aside(at)
                if step is None:
                    table.source.warn(
                        "rows with the same route name were read as different routes where "
                        f"{reading.label(at)} differs. If they are one, remove that column."
                    )
        if step is None and not times and _is_scattered(groups):
            self._refuse_blocks(groups)
        return groups

    def _refuse_blocks(self, groups: Groups) -> None:
        """Whole blocks of rows under one name are two routes, or one that was torn apart."""
        owner = {row: number for number, rows in enumerate(groups) for row in rows}
        if all(len(list(run)) > 1 for _, run in groupby(map(owner.get, range(len(owner))))):
            row = min(b for rows in groups for a, b in pairwise(rows) if b != a + 1)
            raise self.table.source.error(
                "this route's name was used further up; give each route its own, or add a column "
                "headed pair or vehicle, or one headed order if it is the same route",
                self.table.lines[row],
            )


def _split(groups: Groups, keys: Sequence[object]) -> Groups:
    parts: dict[tuple[int, object], list[int]] = {}
    for number, rows in enumerate(groups):
        for row in rows:
            parts.setdefault((number, keys[row]), []).append(row)
    return list(parts.values())


def _repeats(groups: Groups, column: list[str]) -> bool:
    """Whether some group has a cell of this column twice."""
    return any(len({column[row] for row in rows}) < len(rows) for rows in groups)


def _is_scattered(groups: Groups) -> bool:
    """Whether other rows stand between those of some group."""
    return any(rows[-1] - rows[0] >= len(rows) for rows in groups)

"""Routes in a table with headings: one in each row, or one step of a route in each row."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from ...wording import listing
from ..io.source import Source, shown
from ..io.values import NUMBER
from ..tables.delimited import ARROW
from ..tables.ordering import in_order, order_column, time_columns
from ..tables.records import (
    DESTINATION,
    ORIGIN,
    SITE,
    VEHICLE,
    amount_column,
    amounts,
    complete,
    drop_extra_rows,
    place,
    places,
)
from ..tables.table import SAMPLE, Table

ROUTE = "(?:route|path|trip|journey|tour|trajectory|trace|itinerary)s?"
WHOLE = (
    f"(?:{ROUTE})?(?:vertices|nodes|stops|(?:node|vertex|stop)(?:seq|sequence|list|ids))|{ROUTE}"
)
FORMS = "head the columns route and node, or route and flow, or write one route on each line"

ROUTE_ID = f"{ROUTE}(?:id|no|nr|num|number|name|index|idx)?"
_VERTEX = "(?:vertex|node|stop|site|junction|station)(?:id|name)?"
_PASSED = f"(?!link|edge){SITE}"
_VIA = r"(?:via|through|über|waypoint)(?:nodes?|stops?|points?)?\d*"
_SCOPE = f"{VEHICLE}|(?:od|pair|odpair|relation)?(?:id|no)|od|(?:od)?pair|{ORIGIN}|{DESTINATION}"
_SCOPE += "|k|rank|alt|alternative|variant|option"


def is_header(cells: list[str]) -> bool:
    """Whether these are the headings of a table of routes."""

    def has(*patterns: str) -> bool:
        return all(place(cells[:SAMPLE], pattern) is not None for pattern in patterns)

    named = f"{ROUTE_ID}|{VEHICLE}|id|name|od|(?:od)?pair"
    by_steps = has(named, _PASSED) or has(f"{ROUTE_ID}|{VEHICLE}", "from.*", "to.*")
    numbered = has(_VERTEX + "1") and not any(map(NUMBER.fullmatch, cells))
    return by_steps or numbered or has(WHOLE) or has(ORIGIN, f"{_VIA}|{_VERTEX}", DESTINATION)


def names_on(source: Source, line: int, cells: Iterable[str]) -> list[str]:
    """The names of one route, which may be padded at its end."""
    names = [cell.strip() for cell in cells]
    while names and not names[-1]:
        names.pop()
    if not names or "" in names:
        raise source.error("a name is missing from this route; fill the gap or close it", line)
    return names


class RouteTable:
    """The `routes` of a table, with the `rows` of each and the columns `taken` by them."""

    def __init__(self, table: Table) -> None:
        drop_extra_rows(table)
        self.table, header = table, table.header or []
        self.rows = [[row] for row in range(len(table.lines))]
        self.taken: list[int | None] = []
        self.routes: list[list[str]] = []
        if not table.lines:
            return
        vertex = place(header, _VERTEX, _PASSED)
        ends = place(header, ORIGIN), place(header, DESTINATION)
        if place(header, _VERTEX + "1") is not None:
            self._in_columns(places(header, _VERTEX + r"\d+"), ends)
        elif vertex is not None and self._names():
            self._in_steps([vertex])
        elif self._in_cells():
            return
        elif ends[0] is not None and ends[1] is not None and places(header, _VIA):
            self._in_columns(places(header, _VIA), ends)
        elif ends[0] is not None and ends[1] is not None and self._names():
            self._in_steps([ends[0], ends[1]])
        else:
            raise self._unknown()

    def flows(self, wanted: str | None) -> list[float] | None:
        """The flow of each route, which stands in one of its rows or alike in several."""
        table = self.table
        if (at := amount_column(table, self.taken, wanted)) is None:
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

    def _unknown(self) -> Exception:
        return self.table.source.error(
            f"the columns {listing(self.table.header or [])} hold no routes; {FORMS}",
            max(1, self.table.lines[0] - 1),
        )

    def _in_columns(self, stops: list[int], ends: tuple[int | None, int | None]) -> None:
        """stop1, stop2, …, perhaps between an origin and a destination."""
        table = self.table
        self.taken = [*stops, *ends]
        # An origin beside stop1 may be a zone, or the first stop again.
        between = ends[0] is not None and ends[1] is not None and ends[0] < stops[0] < ends[1]
        via = bool(places(table.header, _VIA))
        for row, line in enumerate(table.lines):
            cells = [table.columns[at][row] for at in stops]
            if via and len(cells) == 1:
                numbered = re.fullmatch(r"[\d\s-]+", cells[0])
                cells = re.split(r"[\s-]+" if numbered else f"{ARROW.pattern}|[|;,]", cells[0])
            if via or between:
                first, last = (table.columns[at][row] for at in ends if at is not None)
                if not last:
                    complete(table, ends[1] or 0, "destination")
                cells = [first, *filter(None, cells), last]
            self.routes.append(names_on(table.source, line, cells))

    def _in_cells(self) -> bool:
        """A whole route in one cell, if some column has that."""
        table = self.table
        marks = (ARROW.pattern, ">", r"\|", ";", ",", r"[^\S\n]+-[^\S\n]+", r"[^\S\n]+", "-")
        # Beside "nodes" or "path", a column "route" holds names such as "Line 1".
        headed = places(table.header, WHOLE)
        vague = places(table.header, "(?!path)" + ROUTE)
        for at in sorted(headed, key=lambda at: (at in vague, at in places(table.header, "trips"))):
            column = table.columns[at]
            joined = "\n".join(column)
            mark = next((mark for mark in marks if re.search(mark, joined)), None)
            if mark is not None and not (places(table.header, _VIA) and at in vague):
                self.taken = [at]
                for line, cell in zip(table.lines, column, strict=True):
                    bare = cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "()") else cell
                    names = [name.strip(" '\"") for name in re.split(mark, bare)]
                    self.routes.append(names_on(table.source, line, names))
                return True
        return False

    def _names(self) -> list[int]:
        """The columns that name a route. "trips" beside another is an amount."""
        header = self.table.header
        names = places(header, f"(?!trips$){ROUTE_ID}") or places(header, VEHICLE)
        for pattern in ("trips", "id", "name", "od|(?:od)?pair"):
            names = names or places(header, pattern)
        if not names and places(header, _VERTEX) and places(header, DESTINATION):
            names = places(header, ORIGIN)
        return names

    def _in_steps(self, stops: list[int]) -> None:
        """One vertex or one link in each row."""
        table = self.table
        table.expect_whole_last_row()
        columns = [complete(table, at, "vertex") for at in stops]
        self.taken = [*stops, *self._names()]
        groups = self._groups(stops)
        steps = [" → ".join(step) for step in zip(*columns, strict=True)]
        self.rows = in_order(table, groups, steps, self.taken, table.columns[self._names()[0]])
        tails, heads = columns[0], columns[-1]
        if len(stops) == 1:
            self.routes = [[tails[row] for row in rows] for rows in self.rows]
            if lone := [rows[0] for rows in self.rows if not rows[1:]]:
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

    def _groups(self, stops: list[int]) -> list[list[int]]:
        """The rows of each route. Its number may count only within a pair, a vehicle or a day."""
        table = self.table
        keys = [complete(table, at, "route") for at in self._names()]
        groups = _split([list(range(len(table.lines)))], list(zip(*keys, strict=True)))
        for at in places(table.header, _SCOPE):
            finer = _split(groups, table.columns[at])
            # A column "to" may also hold the next stop, which would leave rows on their own.
            if at not in stops and 2 * sum(len(rows) == 1 for rows in finer) <= len(finer):
                if len(finer) > len(groups):
                    complete(table, at, shown((table.header or [])[at]))
                groups = finer
                self.taken.append(at)
        return sorted(self._apart(groups, table.columns[stops[0]]))

    def _apart(self, groups: list[list[int]], vertices: list[str]) -> list[list[int]]:
        """Split by a column of any heading, if that ends a sign of routes that ran together."""
        table = self.table
        step, times = order_column(table, self.taken), time_columns(table, self.taken)

        def repeat(groups: list[list[int]], column: list[str]) -> bool:
            return any(len({column[row] for row in rows}) < len(rows) for rows in groups)

        def torn(groups: list[list[int]]) -> bool:
            return any(rows[-1] - rows[0] >= len(rows) for rows in groups)

        def signs(groups: list[list[int]]) -> list[bool]:
            if step is not None:
                return [repeat(groups, table.columns[step])]
            return [torn(groups), repeat(groups, vertices)]

        for at, column in enumerate(table.columns):
            if at in (*self.taken, step) or (at in times and ":" in column[0] and step is None):
                continue
            finer = _split(groups, column)
            if len(finer) == len(groups) or min(map(len, finer)) < 2:
                continue
            ended = [old and not new for old, new in zip(signs(groups), signs(finer), strict=True)]
            # What a route's number counts within usually stands to its left.
            wider = step is None and at < self._names()[0] and not torn(finer)
            # A date changes at midnight too, so only a repeat speaks for it.
            if ended[-1] if at in times else any(ended) or wider:
                groups = finer
                self.taken.append(at)
                if step is None:
                    table.source.warn(
                        "rows with the same route name were read as different routes where "
                        f"{shown((table.header or [])[at])} differs. If they are one, remove that "
                        "column."
                    )
        if step is None and not times and torn(groups):
            self._refuse_blocks(groups)
        return groups

    def _refuse_blocks(self, groups: list[list[int]]) -> None:
        """Whole blocks of rows under one name are two routes, or one that was torn apart."""
        owner = {row: number for number, rows in enumerate(groups) for row in rows}
        if all(len(list(run)) > 1 for _, run in groupby(map(owner.get, range(len(owner))))):
            row = min(b for rows in groups for a, b in pairwise(rows) if b != a + 1)
            raise self.table.source.error(
                "this route's name was used further up; give each route its own, or add a column "
                "headed pair or vehicle, or one headed order if it is the same route",
                self.table.lines[row],
            )


def _split(groups: list[list[int]], keys: Sequence[object]) -> list[list[int]]:
    parts: dict[tuple[int, object], list[int]] = {}
    for number, rows in enumerate(groups):
        for row in rows:
            parts.setdefault((number, keys[row]), []).append(row)
    return list(parts.values())

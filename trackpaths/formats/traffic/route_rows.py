"""One route on each row, without headings. A header that is not known must not pass as one."""

from __future__ import annotations

import re

from ...wording import listing
from ..io import limits
from ..io.source import Source, shown
from ..tables.ordering import ORDER, TIME
from ..tables.records import AMOUNTS, DESTINATION, ORIGIN, VEHICLE, places
from ..tables.table import Row
from ..tables.times import is_time
from .route_table import FORMS, ROUTE_ID, names_on

_HEADINGS = "|".join([ORIGIN, DESTINATION, VEHICLE, ROUTE_ID, ORDER, TIME, *AMOUNTS])
_HEADINGS += "|via|first|last|ende|départ|arrivée"


def one_on_each_row(source: Source, rows: list[Row], *, headed: bool) -> list[list[str]]:
    """The routes below any titles. If they are not `headed`, their first row is doubted."""
    if not headed:
        named = [(line, [cell.strip() for cell in cells if cell.strip()]) for line, cells in rows]
        if named := [row for row in named if len(row[1]) > 1]:
            _refuse_other_columns(source, named)
            _doubt_first(source, named, len({len(cells) for _, cells in rows}) == 1)
    routes = [names_on(source, line, cells) for line, cells in rows]
    source.limit(sum(map(len, routes)), limits.VALUES, "vertices on routes")
    names = {name for route in routes if len(route) > 1 for name in route}
    start = next((at for at, route in enumerate(routes) if route[0] in names), 0)
    for at, ((line, _), route) in enumerate(zip(rows, routes, strict=True)):
        if at < start:
            source.warn(f"{shown(route[0])} was skipped as a title.", line)
        elif len(route) == 1 and route[0] not in names:
            raise source.error(
                f"{shown(route[0])} is no route; separate names alike on every line, "
                "or begin the line with # to skip it",
                line,
            )
    return routes[start:]


def _refuse_other_columns(source: Source, rows: list[Row]) -> None:
    """Times, or a flow beside a route, need headings."""
    line = rows[0][0]
    if all(any(":" in name and is_time(name) for name in names) for _, names in rows):
        raise source.error("these rows hold times; head the columns vehicle, time and node", line)

    def beside_number(names: list[str]) -> bool:
        marked = [name for name in names if re.fullmatch(r"[\d.]+[,;]\S+|\S+[,;][\d.]+", name)]
        cells = [name for name in names if not re.fullmatch(r"[\d.,]+", name)]
        in_one_cell = len(names) == 2 and len(cells) == 1 and len(cells[0].split()) > 2
        return in_one_cell or marked in (names[:1], names[-1:])

    if all(beside_number(names) for _, names in rows):
        raise source.error(
            "a number stands beside each route; head the columns route and flow", line
        )


def _shape(name: str) -> tuple[bool, ...]:
    """What the names of one network tend to have in common."""
    digits = any(map(str.isdigit, name))
    if not any(map(str.isalpha, name)):
        return (digits,)
    return digits, len(name) == 1, name[0].isupper(), name.isupper(), "_" in name


def _doubt_first(source: Source, rows: list[Row], tabular: bool) -> None:
    """A first row that shares no name with the others must look like them to be a route."""
    (line, top), others = rows[0], [set(names) for _, names in rows[1:]]
    below = set().union(*others)
    words = [name for name in top if len(name) > 1 and any(map(str.isalpha, name))]
    headings = len(places([word for word in words if word not in below], _HEADINGS))
    stems = {re.sub(r"\d+", "#", name) for name in top}
    numbers = [re.sub(r"\D", "", name) for name in top]
    counts = any(numbers == [str(n + first) for n in range(len(top))] for first in (0, 1))
    if not others:
        header, doubt = headings > 1 and words == top, False
    elif below.intersection(top):
        # pandas numbers its columns from 0.
        header, doubt = headings > 1, tabular and counts and top[0] == "0" and "0" not in below
    else:
        shapes = set(map(_shape, below))
        strange = 2 * sum(_shape(name) not in shapes for name in top) > len(top)
        lettered = any(map(str.isalpha, "".join(top)))
        numbered = counts and stems.isdisjoint(re.sub(r"\d+", "#", name) for name in below)
        plain = tabular and words == top and not any(numbers)
        linked = len(others) > 1 and all(others[0] & other for other in others)
        header = bool(headings) or numbered or (strange and lettered) or (plain and linked)
        doubt = plain and len(top) > 2
    found = listing(map(shown, top), most=6)
    if header:
        raise source.error(
            f"{found} looks like a header, but not one that is known; {FORMS}. If it is a route, "
            "put a line with the word route above it",
            line,
        )
    if doubt:
        source.warn(f"{found} was read as a route. If it is a header, remove it.", line)

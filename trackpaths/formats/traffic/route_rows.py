"""One route on each row, without headings. A header that is not known must not pass as one."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...wording import listing
from ..io import limits
from ..io.source import Source, shown
from ..tables.cleaning import without_totals
from ..tables.dates import is_time
from ..tables.ends import end_named
from ..tables.table import SAMPLE, Row
from ..tables.vocabulary import FLOW, ORDER, ROUTE, TERMINUS, TIME, VEHICLE, VIA
from .route_cells import is_printed_list, names_on
from .route_table import FORMS


def one_on_each_row(source: Source, rows: list[Row], *, headed: bool) -> list[list[str]]:
    """The routes below any titles. If they are not `headed`, their first row is doubted."""
    rows = without_totals(source, rows)
    if not headed:
        named = [(line, [cell.strip() for cell in cells if cell.strip()]) for line, cells in rows]
        if named := [row for row in named if len(row[1]) > 1]:
            _refuse_other_columns(source, named)
            _check_first_row(source, named, len({len(cells) for _, cells in rows}) == 1)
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

    def is_beside_number(names: list[str]) -> bool:
        with_number = [name for name in names if re.fullmatch(r"[\d.]+[,;]\S+|\S+[,;][\d.]+", name)]
        cells = [name for name in names if not re.fullmatch(r"[\d.,]+", name)]
        if len(names) == 2 and len(cells) == 1:
            is_pair = re.fullmatch(r"\([^,]*,[^,]*\)", cells[0])  # may be one vertex of a grid
            if len(cells[0].split()) > 2 or (is_printed_list(cells[0]) and not is_pair):
                return True
        return with_number in (names[:1], names[-1:])

    if all(is_beside_number(names) for _, names in rows):
        raise source.error(
            "a number stands beside each route; head the columns route and flow", line
        )


def _shape(name: str) -> tuple[bool, ...]:
    """What the names of one network tend to have in common."""
    digits = any(map(str.isdigit, name))
    if not any(map(str.isalpha, name)):
        return (digits,)
    return digits, len(name) == 1, name[0].isupper(), name.isupper(), "_" in name


def _is_heading(word: str) -> bool:
    roles = (VEHICLE, ROUTE, ORDER, TIME, VIA, TERMINUS)
    return FLOW.fits(word) or bool(end_named(word)) or any(role.is_usual(word) for role in roles)


def _check_first_row(source: Source, rows: list[Row], is_rectangle: bool) -> None:
    """Refuse a first row that looks like a header, and warn of one that may be."""
    (line, top), others = rows[0], [set(names) for _, names in rows[1:]]
    below = set().union(*others)
    words = [name for name in top if len(name) > 1 and any(map(str.isalpha, name))]
    headings = sum(_is_heading(word) for word in words[:SAMPLE] if word not in below)
    digits = [re.sub(r"\D", "", name) for name in top]
    counts_up = any(digits == [str(n + first) for n in range(len(top))] for first in (0, 1))
    if not others:
        is_header, is_doubtful = headings > 1 and words == top, False
    elif below.intersection(top):
        is_header = headings > 1
        # pandas numbers its columns from 0.
        is_doubtful = is_rectangle and counts_up and top[0] == "0" and "0" not in below
    else:
        # The row shares no name with the others, so it must look like them to be a route.
        shapes = set(map(_shape, below))
        has_letters = any(map(str.isalpha, "".join(top)))
        looks_different = has_letters and 2 * sum(_shape(n) not in shapes for n in top) > len(top)
        numbers_columns = counts_up and _stems(top).isdisjoint(_stems(below))
        is_all_words = is_rectangle and words == top and not any(digits)
        others_meet = len(others) > 1 and all(others[0] & other for other in others)
        is_header = (
            headings > 0 or numbers_columns or looks_different or (is_all_words and others_meet)
        )
        is_doubtful = is_all_words and len(top) > 2
    found = listing(map(shown, top), most=6)
    if is_header:
        raise source.error(
            f"{found} looks like a header, but not one that is known; {FORMS}. If it is a route, "
            "put a line with the word route above it",
            line,
        )
    if is_doubtful:
        source.warn(f"{found} was read as a route. If it is a header, remove it.", line)


def _stems(names: Iterable[str]) -> set[str]:
    """The names without their numbers: hop1 and hop2 have one stem."""
    return {re.sub(r"\d+", "#", name) for name in names}

"""Sites in a table with headings, perhaps with their times or with the ids of their cameras."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from ...core.links import Links
from ...core.sites import Sites
from ..io.escaping import unguarded
from ..io.source import Source
from ..tables.choices import choices_for, is_by_number, is_header
from ..tables.cleaning import drop_repeated_headers, drop_totals
from ..tables.dates import is_time
from ..tables.ends import named_pairs
from ..tables.names import as_known
from ..tables.ordering import in_order, order_column
from ..tables.reading import Reading
from ..tables.roles import TableKind
from ..tables.table import Row, Table
from ..tables.timing import time_columns
from ..tables.vocabulary import (
    CAMERA,
    FROM,
    KEY,
    LINK_ID,
    LISTED_SITE,
    ORDER,
    TIME_ROLES,
    TO,
    VEHICLE,
)
from .site_names import names_in

HEAD = 30  # the rows among which a header is sought


@dataclass(frozen=True)
class SiteEntry:
    """A site as a file names it, and what its row has under each heading that may be a camera's."""

    line: int | None
    name: Any
    cameras: Mapping[str, str] = field(default_factory=dict)


def _is_header(cells: list[str]) -> bool:
    # A cell that still holds a delimiter belongs to a row that was split at the wrong one.
    return any(not re.search("[,;|\t]", cells[at]) for at in LISTED_SITE.columns(cells))


SITES = TableKind(
    "sites",
    (CAMERA, LISTED_SITE, FROM, TO, KEY, ORDER, *TIME_ROLES),
    _is_header,
    sheets="(?:site|vertex|node|link|edge|tracker|camera|sensor|sighting)s?|vertices",
)


def site_table(
    source: Source, sites: Sites, head: list[Row], rows: Iterable[Row], delimiter: str
) -> Table | None:
    """The cleaned table of these rows, of which `head` are the first; or None for a plain list."""
    for at, (_, cells) in enumerate(head):
        cells = [cell.strip() for cell in cells]
        if any(cell in sites for cell in cells) and not _is_all_headings(cells):
            if at or not _is_unheaded_table(sites, cells):
                return None
            return Table.gather(source, rows, None, delimiter)
        if is_header(SITES, cells) or (sites.on == "links" and named_pairs(cells)):
            header = ["no" if cell == "#" else cell for cell in cells]
            table = Table.gather(source, islice(rows, at + 1, None), header, delimiter)
            header += [""] * (len(table.columns) - len(header))
            drop_repeated_headers(table)
            if table.lines and not any(
                cell in sites for cell in table.row(-1) if not cell.isdigit()
            ):
                drop_totals(table)
            return table
    return None


def _is_all_headings(cells: list[str]) -> bool:
    """Whether the user chose a heading in this row, though a site has that name too."""
    chosen = {choice.column for _, choice in choices_for(SITES) if not is_by_number(choice)}
    return not chosen.isdisjoint(cells)


def _is_unheaded_table(sites: Sites, cells: list[str]) -> bool:
    """Without a header, a site may still stand beside its time, or in a column that is chosen."""
    others = [cell for cell in cells if cell not in sites]
    if len(others) == len(cells) - 1 > 0 and all(map(is_time, others)):
        return True
    return len(cells) > 1 and any(c.table and is_by_number(c) for _, c in choices_for(SITES))


def table_entries(reading: Reading, sites: Sites, *, ordered: bool) -> list[SiteEntry]:
    """The sites of a table, by its times or steps if it is `ordered`."""
    table = reading.table
    if not table.lines:
        return []
    names = _links(reading, sites) or _column(reading, sites)
    if table.header is not None and table.header[0] and not any(table.header[1:]):
        # Below a lone heading, a line may hold several sites.
        lines = zip(table.lines, *table.columns, strict=True)
        cells = ((line, cell) for line, *row in lines for cell in row if cell)
        return [SiteEntry(line, name) for line, cell in cells for name in names_in(cell, sites)]
    rows = list(range(len(names)))
    if ordered and (order_column(reading) is not None or time_columns(reading)):
        _refuse_log(reading)
        (rows,) = in_order(reading, [rows], names)
    cameras = _cameras(reading)
    return [
        SiteEntry(table.lines[row], names[row], {title: ids[row] for title, ids in cameras.items()})
        for row in rows
    ]


def link_in(sites: Sites, parts: Sequence[str], own_id: str = "") -> Any:
    """A link by its ends and key. Among parallel ones, its id may choose."""
    link = tuple(part if part in sites.network else unguarded(part) for part in parts if part)
    if isinstance(sites, Links) and len(found := sites.matches(link)) > 1:
        same_id = (v for v in found if own_id and sites.details(v)[0] == unguarded(own_id))
        return next((sites.names[v] for v in same_id), link)
    return link


def _links(reading: Reading, sites: Sites) -> list[Any]:
    """The link of each row, if the table gives links by their two ends."""
    if sites.on != "links" or reading.is_chosen(LISTED_SITE):
        return []
    ends = reading.ends(FROM, TO)
    if ends is None:
        return []
    table, key = reading.table, reading.find(KEY)
    parts = [table.columns[at] for at in (*ends, key) if at is not None]
    with_ids = reading.candidates(LINK_ID)
    ids = table.columns[with_ids[0]] if with_ids else [""] * len(table.lines)
    return [link_in(sites, row, own_id) for own_id, *row in zip(ids, *parts, strict=True)]


def _column(reading: Reading, sites: Sites) -> list[str]:
    """The column that names the most sites."""
    table = reading.table

    def meanings(at: int) -> list[list[int]]:
        names = (as_known(table.source, cell, sites.__contains__) for cell in table.sample(at))
        return list(map(sites.matches, names))

    at = reading.chosen(LISTED_SITE)
    if at is None:
        fitting = reading.candidates(LISTED_SITE)
        hits = {at: sum(map(bool, meanings(at))) for at in fitting or reading.free()}
        if (
            fitting
            and all(CAMERA.fits(reading.heading(at)) for at in fitting)
            and not any(hits.values())
        ):
            # Beside cameras that are no sites, the sites may have any heading.
            hits |= {at: sum(map(bool, meanings(at))) for at in reading.free()}
        best = [at for at in hits if hits[at] == max(hits.values())]
        best = reading.best_headed(LISTED_SITE, best) or best
        # Cameras may be numbered as vertices are, so beside a place they are not the sites.
        best = [at for at in best if not CAMERA.is_usual(reading.heading(at))] or best
        rivals = [at for at in best[1:] if meanings(at) != meanings(best[0])]
        at = reading.one_of(LISTED_SITE, [*best[:1], *rivals])
    if at is None:
        raise reading.missing(LISTED_SITE)
    cells = table.columns[at]
    if "" in cells:
        line = table.lines[cells.index("")]
        raise table.source.error(f"this row names no {sites.noun}; complete it or remove it", line)
    return cells


def _cameras(reading: Reading) -> dict[str, list[str]]:
    """The columns by which a log may name each row's site. Only the log can tell which it uses."""
    columns = reading.table.columns
    if (chosen := reading.chosen(CAMERA)) is not None:
        return {CAMERA.name: columns[chosen]}
    fitting = reading.candidates(CAMERA)
    if fitting and CAMERA.is_usual(reading.heading(fitting[0])):
        reading.assign(CAMERA, fitting[0])
    return {reading.heading(at): columns[at] for at in fitting}


def _refuse_log(reading: Reading) -> None:
    table = reading.table
    for at in reading.candidates(VEHICLE)[:1]:
        column = table.columns[at]
        if VEHICLE.is_usual(reading.heading(at)) and len(set(column)) > 1:
            row = next(row for row, cell in enumerate(column) if cell != column[0])
            raise table.source.error(
                f"the {reading.label(at)} changes here, so this is a log; keep the sightings of "
                "one trip, or count them all with count_routes (trackpaths count)",
                table.lines[row],
            )

"""Lists of sites, such as trackers and sightings: as typed, or as our own CSV and JSON."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Container, Iterable, Iterator
from itertools import islice
from typing import Any

from ...core.links import Links
from ...core.sites import Sites
from ...errors import InputError
from ..graphs.dataframe import network_of
from ..graphs.end_columns import named_pairs
from ..graphs.node_link import JSON_START, as_name, load_json
from ..io import limits
from ..io.escaping import unguarded
from ..io.source import FilePath, Options, Source, shown
from ..tables.delimited import ARROW, cells_of, declared_delimiter, is_comment
from ..tables.ordering import in_order, order_column, time_columns
from ..tables.records import SITE, VEHICLE, place, places
from ..tables.table import Row, Table, heading
from ..tables.times import is_time
from ..tables.workbook import Workbook
from ..writers.results import CSV_HEADER, LINK_HEADER

Entry = tuple[int | None, Any]

_NOUNS = "tracker|sighting|node|camera|sensor|site|link|edge|id|name|label"
_HEADINGS = f"(?:vertex|vertices|(?:{_NOUNS})s?)(?:id)?|{SITE}"


def read_vertices(
    path: FilePath, graph: Any, *, encoding: str | None = None, ordered: bool = True
) -> list[Any]:
    """The vertices of `graph` that a file lists, by its time or order column or else as they stand.

    For a set, such as trackers, `ordered=False` leaves those columns unread.
    """
    source = Source.open(path, Options(encoding=encoding))
    if not source.data:
        source.warn("the file is empty, so it lists no vertex.")
    sites = _sites_of(graph)
    return _resolved(source, sites, _entries(source, sites, ordered))


def parse_vertices(
    text: str | bytes, graph: Any, name: str = "the list", *, ordered: bool = True
) -> list[Any]:
    """The vertices of `graph` in typed text, such as "a, b, c". Errors begin with `name`."""
    data = text if isinstance(text, bytes) else text.encode("utf-8", "replace")
    source = Source(data, name, Options())
    text = text if isinstance(text, str) else source.text
    sites = _sites_of(graph)
    if _several_ids(source, sites, text):
        return _resolved(source, sites, ((None, word.strip()) for word in text.split(",")))
    if "\n" in text or (text.lstrip().startswith(("[", "{")) and text not in sites):
        return _resolved(source, sites, _entries(source, sites, ordered))
    return _resolved(source, sites, ((None, word) for word in _names(text, sites)))


def saved_on(path: FilePath) -> str:
    """Whether a file, by its own word as a saved result, lists "vertices" or "links"."""
    source = Source.open(path, Options())
    links = rb'"on": *"links"|\A\W*' + rb"\W+".join(map(str.encode, LINK_HEADER[:3]))
    return "links" if re.search(links, source.data) else "vertices"


def _sites_of(graph: Any) -> Sites:
    return graph if isinstance(graph, Sites) else Sites(network_of(graph))


def _several_ids(source: Source, sites: Sites, text: str) -> bool:
    """Typed text such as 3,7 is two links if both are ids, although it may name one by its ends."""
    words = [word.strip() for word in text.split(",")]
    several = sites.on == "links" and words[1:] and all(word in sites for word in words)
    if several and text in sites:
        source.warn(f"{text!r} is read as link ids; for the link between two vertices, type a-b.")
    return bool(several)


def _resolved(source: Source, sites: Sites, entries: Iterable[Entry]) -> list[Any]:
    vertices = []
    for line, name in entries:
        try:
            vertices.append(sites.names[sites.index(name)])
        except InputError as error:
            raise source.error(str(error), line) from None
        source.limit(len(vertices), limits.VERTICES, "vertices")
    return vertices


def _entries(source: Source, sites: Sites, ordered: bool) -> Iterable[Entry]:
    if source.zipped:
        book = Workbook(source)
        rows = list(book.rows(book.choose(_HEADINGS, lambda cells: False)))
        every: Iterator[Entry] = ((line, cell) for line, cells in rows for cell in cells if cell)
        if sites.on == "links" and all(tuple(filter(None, cells)) in sites for _, cells in rows):
            every = ((line, tuple(filter(None, cells))) for line, cells in rows)
        column = _column(source, sites, rows[:30], rows, "", ordered)
        return every if column is None else column
    first = source.text[:2000].strip().partition("\n")[0]
    if re.match(JSON_START + r"|\s*+\[", source.text) and not all(
        name in sites for name in _names(first, sites)
    ):
        if python := re.fullmatch(r"\s*+\[\s*+('.*')\s*+\]\s*+", source.text):
            return ((None, name) for name in re.split(r"',\s*'", python[1][1:-1]))
        return _from_json(source, sites)
    for on, header in (("vertices", CSV_HEADER), ("links", LINK_HEADER)):
        if first.removesuffix(",cost") == ",".join(header):
            _expect(source, sites, on)
            return _from_own_csv(source, sites, len(header))
    lines = [
        (line, text)
        for line, text in enumerate(source.lines(), 1)
        if text.strip(" \t,;|") and not declared_delimiter(text)
        if not is_comment(text) or next(_names(text, sites)) in sites or _numbers_rows(text)
    ]
    for delimiter in "\t;|,":
        rows_of = ((line, cells_of(text, delimiter)) for line, text in lines)
        head = [(line, cells_of(text, delimiter)) for line, text in lines[:30]]
        if (column := _column(source, sites, head, rows_of, delimiter, ordered)) is not None:
            return column
    return ((line, name) for line, text in lines for name in _names(text, sites))


def _numbers_rows(text: str) -> bool:
    """Whether this is no comment, but a header whose first column is called #."""
    return bool(re.match("#[,;|\t]", text) and places(re.split("[,;|\t]", text), _HEADINGS))


def _column(
    source: Source,
    sites: Sites,
    head: list[Row],
    rows: Iterable[Row],
    delimiter: str,
    ordered: bool,
) -> list[Entry] | None:
    """The sites of a table, or None if these rows are none."""
    if (found := _heading_row(sites, head)) is None:
        return None
    start, header, columns = found
    below = list(islice(rows, start, None))
    if columns[1:]:
        own = places(header, "linkid|edgeid|id")
        entries: list[Entry] = [(line, _link(sites, row, columns, own)) for line, row in below]
    else:
        entries = list(_cells_at(source, sites, below, columns[0], len(header)))
    if not ordered or len(header) == 1 or not below:
        return entries
    table = Table.gather(source, below, header, delimiter)
    header = ["no" if cell.strip() == "#" else cell for cell in header]
    table.header = header + [""] * (len(table.columns) - len(header))
    if order_column(table, columns) is None and not time_columns(table, columns):
        return entries
    if (at := place(header, VEHICLE)) is not None and len(set(table.columns[at])) > 1:
        row = next(row for row, cell in enumerate(table.columns[at]) if cell != table.row(0)[at])
        raise source.error(
            f"the {shown(header[at])} changes here, so this is a log; keep the sightings of one "
            "trip, or count them all with count_routes (trackpaths count)",
            table.lines[row],
        )
    names = [name for _, name in entries]
    return [entries[row] for row in in_order(table, [list(range(len(below)))], names, columns)[0]]


def _heading_row(sites: Sites, head: list[Row]) -> tuple[int, list[str], list[int]] | None:
    """Where a table's rows begin, its headings, and the column of its sites or those of links."""
    for at, (_, cells) in enumerate(head):
        if known := [i for i, cell in enumerate(cells) if cell.strip() in sites]:
            # Without a header, a site may still stand beside its time.
            timed = sum(is_time(cell.strip()) for cell in cells) == len(cells) - 1 > 0
            return (0, [""] * len(cells), known) if timed and not at and not known[1:] else None
        if sites.on == "links" and (ends := named_pairs(cells)):
            return at + 1, cells, [*ends[0], *places(cells, "key|k")]
        fits = places(cells, _HEADINGS)
        if fits and not re.search("[,;|\t]", cells[fits[0]]):
            below = [[*row, *[""] * len(cells)] for _, row in head[at + 1 :]]
            # "id" may only number the rows, so it yields to any other usual heading.
            best = max(
                fits,
                key=lambda i: (
                    sum(_own(row[i].strip(), sites) in sites for row in below),
                    heading(cells[i]) != "id",
                ),
            )
            return at + 1, cells, [best]
    return None


def _link(sites: Sites, cells: list[str], parts: list[int], own: list[int]) -> Any:
    """A link by its ends and key. Among parallel ones, a column of ids may choose."""
    link, ids = (
        [_own(cell, sites.network) for i in which if (cell := "".join(cells[i : i + 1]).strip())]
        for which in (parts, own)
    )
    if isinstance(sites, Links) and len(found := sites.matches(tuple(link))) > 1:
        return next((sites.names[v] for v in found if sites.details(v)[0] in ids), tuple(link))
    return tuple(link)


def _expect(source: Source, sites: Sites, on: str) -> None:
    if on != sites.on:
        raise source.error(f"this result is on {on}, not on {sites.on}; ask with --on {on}")


def _cells_at(
    source: Source, sites: Sites, rows: Iterable[Row], at: int, width: int
) -> Iterator[Entry]:
    for line, cells in rows:
        if at >= len(cells) or not cells[at].strip():
            raise source.error("this row names no vertex; complete it or remove it", line)
        if width == 1:
            yield from ((line, name) for cell in cells for name in _names(cell, sites))
        else:
            yield line, _own(cells[at].strip(), sites)


def _own(cell: str, sites: Container[str]) -> str:
    """Our CSV may have been saved again by a spreadsheet, with or without its apostrophes."""
    return cell if cell in sites else unguarded(cell)


def _names(text: str, sites: Sites) -> Iterator[str]:
    """Split a line no further than it takes to get names of the graph."""
    if text in sites or (text := text.strip()) in sites:
        yield text
        return
    splits = [ARROW.split(text), *(cells_of(text, delimiter) for delimiter in "\t;|, ")]
    options = [[cell.strip() for cell in cells if cell.strip()] for cells in splits]
    options = [cells for cells in options if cells != [text]]
    for cells in options:
        if all(cell in sites for cell in cells):
            yield from cells
            return
    if options and len(options[0]) > 1 and re.search(r"[\t;|,→>]", text):
        for cell in options[0]:
            words = cell.split()
            plain = cell in sites or not all(word in sites for word in words)
            yield from [cell] if plain else words
    else:
        partly = options and any(cell in sites for cell in options[0])
        yield from options[0] if partly else [_own(text, sites)]


def _from_own_csv(source: Source, sites: Sites, width: int) -> Iterator[Entry]:
    reader = csv.reader(io.StringIO(source.text.lstrip()), skipinitialspace=True, strict=True)
    try:
        for cells in islice(reader, 1, None):
            name = unguarded(cells[0]) if cells else ""
            if name in sites or (any(map(str.strip, cells)) and not is_comment(name)):
                if len(cells) < width and not source.text.endswith("\n"):
                    raise csv.Error
                name = name if name in sites else name.strip()
                yield reader.line_num, _link(sites, cells, [0, 1, 2], []) if sites.barred else name
    except csv.Error:
        raise source.error("this row is cut off or damaged; mend it", reader.line_num) from None


def _from_json(source: Source, sites: Sites) -> Iterator[Entry]:
    content = load_json(source)
    if isinstance(content, dict):
        if isinstance(asked := content.get("parameters"), dict):
            _expect(source, sites, asked.get("on", "vertices"))
        keys = [key for key in content if re.fullmatch(_HEADINGS, heading(key))]
        content = content[keys[0]] if keys else None
    if not isinstance(content, list):
        raise source.error('expected a list such as ["a", "b"], or an object with "sites"')
    for item in content:
        if item is None or isinstance(item, dict):
            raise source.error(f"expected a {sites.noun}'s name, found {shown(item)}")
        is_link = sites.barred and isinstance(item, list)
        yield None, tuple(map(as_name, item)) if is_link else as_name(item)

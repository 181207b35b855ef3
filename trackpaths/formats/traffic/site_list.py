"""Lists of sites, such as trackers and sightings: typed, in a table, or in a saved result."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ...core.sites import Sites
from ...errors import InputError
from ...wording import counted
from ..graphs.dataframe import network_of
from ..io import limits
from ..io.escaping import unguarded
from ..io.source import FilePath, ReadSettings, Source
from ..tables.cells import Line, cells_of, is_comment, quoted_cells
from ..tables.choices import ColumnChoices, choosing
from ..tables.cleaning import without_totals
from ..tables.delimited import declared_delimiter
from ..tables.frames import InMemory, frame_columns, memory_table
from ..tables.names import as_known, as_printed, without_float_zero
from ..tables.reading import Reading, keep_reading
from ..tables.sniffing import DELIMITERS
from ..tables.table import Row, Table
from ..tables.vocabulary import CAMERA
from ..tables.workbook import Workbook
from ..writers.site_rows import CSV_HEADER, LINK_HEADER
from .site_names import bracketed_names, expect_kind, is_bracketed, names_in
from .site_table import HEAD, SITES, SiteEntry, link_in, site_table, table_entries


class SiteList(list[Any]):
    """A list of sites, with what else its file says of them.

    `cameras` has the sites of each id, for each column that may hold the ids of cameras. If the
    list came from a saved result, `faults` of its sensors may fail. `+=` keeps both of these.
    """

    def __init__(self, sites: Iterable[Any] = ()) -> None:
        super().__init__(sites)
        self.cameras: dict[str, dict[str, list[Any]]] = {}
        self.faults = 0

    def __iadd__(self, other: Iterable[Any]) -> SiteList:  # type: ignore[misc]
        self.extend(other)
        for title, cameras in getattr(other, "cameras", {}).items():
            for camera, sites in cameras.items():
                self.cameras.setdefault(title, {}).setdefault(camera, []).extend(sites)
        self.faults = max(self.faults, getattr(other, "faults", 0))
        return self


def read_vertices(
    path: FilePath,
    graph: Any,
    *,
    encoding: str | None = None,
    ordered: bool = True,
    columns: ColumnChoices | None = None,
) -> list[Any]:
    """Read a list of vertices, such as trackers or the sightings of one trip.

    Parameters
    ----------
    path : path
        Names on lines or between commas, a JSON list, a table, or a saved result.
    graph : graph
        The graph whose vertices are meant, by name or by label.
    encoding : str, optional
        For text that is not Unicode, such as "cp1250".
    ordered : bool
        Whether a column of times or steps orders the rows. For a set, such as trackers, False
        leaves those columns unread.
    columns : mapping, optional
        The column of a role, such as "site", "camera", "order" or "time", by its heading or
        counted from 1.

    Returns
    -------
    list
        The vertices as the graph names them. If the table gives each a camera's id, the list
        keeps those, and `count_routes` translates a log by them.

    Raises
    ------
    InputError
        If the file cannot be read, a name is not in the graph, or two columns fit one role equally.
    """
    source = Source.open(path, ReadSettings(encoding=encoding))
    if not source.data:
        source.warn("the file is empty, so it lists no vertex.")
    with choosing(columns, SITES):
        return _listed(source, _sites_of(graph), ordered)


def parse_vertices(
    text: str | bytes,
    graph: Any,
    name: str = "the list",
    *,
    ordered: bool = True,
    columns: ColumnChoices | None = None,
) -> list[Any]:
    """Read a list of vertices from typed text, or from what a file would hold.

    Parameters
    ----------
    text : str or bytes
        Such as "a, b, c".
    graph, ordered, columns
        As for `read_vertices`.
    name : str
        What messages call the text.

    Returns
    -------
    list
        The vertices as the graph names them.

    Raises
    ------
    InputError
        As `read_vertices` does.
    """
    data = text if isinstance(text, bytes) else text.encode("utf-8", "replace")
    source, sites = Source(data, name, ReadSettings()), _sites_of(graph)
    with choosing(columns, SITES):
        if source.zipped:
            return _listed(source, sites, ordered)
        text = text if isinstance(text, str) else source.text
        if _are_link_ids(source, sites, text):
            return _resolved(
                source, sites, (SiteEntry(None, word.strip()) for word in text.split(","))
            )
        if "\n" in text or (text.lstrip().startswith(("[", "{")) and text not in sites):
            return _listed(source, sites, ordered)
        return _resolved(source, sites, (SiteEntry(None, word) for word in names_in(text, sites)))


def frame_sites(frame: Any, sites: Sites) -> SiteList:
    """The sites of a data frame, which may also have the ids of their cameras."""
    return _from_table(memory_table(InMemory("the sites"), *frame_columns(frame)), sites, False)


def _sites_of(graph: Any) -> Sites:
    return graph if isinstance(graph, Sites) else Sites(network_of(graph))


def _are_link_ids(source: Source, sites: Sites, text: str) -> bool:
    """Typed text such as 3,7 is two links if both are ids, although it may name one by its ends."""
    words = [word.strip() for word in text.split(",")]
    are_ids = sites.on == "links" and len(words) > 1 and all(word in sites for word in words)
    if are_ids and text in sites:
        source.warn(f"{text!r} is read as link ids; for the link between two vertices, type a-b.")
    return are_ids


def _listed(source: Source, sites: Sites, ordered: bool) -> SiteList:
    faults = 0
    if source.zipped:
        found = _in_workbook(source, sites)
    elif is_bracketed(source, sites):
        names, faults = bracketed_names(source, sites)
        found = (SiteEntry(None, name) for name in names)
    else:
        found = _in_text(source, sites)
    if isinstance(found, Table):
        return _from_table(found, sites, ordered)
    listed = _resolved(source, sites, found)
    listed.faults = faults
    keep_reading(source, f"a list of {_size(listed, sites)}")
    return listed


def _from_table(table: Table, sites: Sites, ordered: bool) -> SiteList:
    reading = Reading(table, SITES)
    listed = _resolved(table.source, sites, table_entries(reading, sites, ordered=ordered))
    reading.keep(_size(listed, sites))
    return listed


def _size(listed: SiteList, sites: Sites) -> str:
    return counted(len(listed), sites.noun, sites.on)


def _resolved(source: Source, sites: Sites, entries: Iterable[SiteEntry]) -> SiteList:
    listed = SiteList()
    for entry in entries:
        name = as_known(source, entry.name, sites.__contains__)
        try:
            listed.append(sites.names[sites.index(name)])
        except InputError as error:
            raise source.error(str(error), entry.line) from None
        source.limit(len(listed), limits.VERTICES, "vertices")
        for title, camera in entry.cameras.items():
            if camera := without_float_zero(as_printed(camera.strip())):
                listed.cameras.setdefault(title, {}).setdefault(camera, []).append(listed[-1])
    return listed


def _in_workbook(source: Source, sites: Sites) -> Table | Iterable[SiteEntry]:
    book = Workbook(source)
    rows = list(book.rows(book.choose(SITES.sheets, SITES.is_header)))
    if (table := site_table(source, sites, rows[:HEAD], rows, "")) is not None:
        return table
    if rows and next(filter(None, rows[-1][1])) not in sites:
        rows = without_totals(source, rows)
    links = [SiteEntry(line, tuple(filter(None, cells))) for line, cells in rows]
    if sites.on == "links" and all(link.name in sites for link in links):
        return links
    return (SiteEntry(line, cell) for line, cells in rows for cell in cells if cell)


def _in_text(source: Source, sites: Sites) -> Table | Iterable[SiteEntry]:
    first = source.text[:2000].strip().partition("\n")[0].split(",")
    for on, header in (("vertices", CSV_HEADER), ("links", LINK_HEADER)):
        if first[: len(header)] == header:
            expect_kind(source, sites, on)
            return _in_saved_csv(source, sites, len(header))
    lines = [(line, text) for line, text in enumerate(source.lines(), 1) if _is_data(text, sites)]
    for delimiter in DELIMITERS:
        if delimiter == "," or any(delimiter in text for _, text in lines[:HEAD]):
            head = [(line, cells_of(text, delimiter)) for line, text in lines[:HEAD]]
            rows = _rows(source, iter(lines), delimiter)
            if (table := site_table(source, sites, head, rows, delimiter)) is not None:
                return table
    named = [(line, list(names_in(text, sites))) for line, text in lines]
    if named and not any(name in sites for name in named[-1][1][:1]):
        named = without_totals(source, named)
    return (SiteEntry(line, name) for line, names in named for name in names)


def _rows(source: Source, lines: Iterator[Line], delimiter: str) -> Iterator[Row]:
    for line, text in lines:
        has_open_quote = text.count('"') % 2 == 1
        if has_open_quote:
            yield line, quoted_cells(source, line, text, lines, delimiter)
        else:
            yield line, cells_of(text, delimiter)


def _is_data(text: str, sites: Sites) -> bool:
    """Whether a line is neither empty nor a comment. A name or a heading may begin with #."""
    if not text.strip(" \t,;|") or declared_delimiter(text):
        return False
    if not is_comment(text) or next(names_in(text, sites), "") in sites:
        return True
    return bool(re.match("#[,;|\t]", text)) and SITES.is_header(re.split("[,;|\t]", text))


def _in_saved_csv(source: Source, sites: Sites, width: int) -> list[SiteEntry]:
    """The CSV of a result, whose names may hold anything: line breaks, or spaces at their ends."""
    reader = csv.reader(io.StringIO(source.text.lstrip()), skipinitialspace=True, strict=True)
    try:
        (_, header), *rows = [(reader.line_num, cells) for cells in reader if cells]
    except csv.Error:
        raise source.error("this row is cut off or damaged; mend it", reader.line_num) from None

    def is_data(cells: list[str]) -> bool:
        is_filler = not any(map(str.strip, cells)) or is_comment(cells[0])
        return cells != header and (unguarded(cells[0]) in sites.network or not is_filler)

    rows = [(line, cells) for line, cells in rows if is_data(cells)]
    if rows and unguarded(rows[-1][1][0]) not in sites.network:
        rows = without_totals(source, rows)
    if rows and len(rows[-1][1]) < width and not source.text.endswith("\n"):
        raise source.error("this row is cut off or damaged; mend it", rows[-1][0])
    # A planner may have added the ids of the cameras that were then put up.
    added = [at for at in range(width, len(header)) if CAMERA.is_usual(header[at])]
    entries = []
    for line, cells in rows:
        if sites.on == "links":
            name = link_in(sites, [cell.strip() for cell in cells[:3]])
        else:
            name = unguarded(cells[0]) if unguarded(cells[0]) in sites else cells[0].strip()
        entries.append(
            SiteEntry(line, name, {header[at]: cells[at] for at in added if at < len(cells)})
        )
    return entries

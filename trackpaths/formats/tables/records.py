"""What the tables of routes, demand and sightings share: columns are found by their headings."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TypedDict

from ...wording import listing
from ..draft import composed, warn_of_lookalikes
from ..graphs.doubts import whole_number
from ..io.source import Source, shown
from ..io.values import MISSING, NUMBER, TOTAL
from .delimited import split_rows
from .table import SAMPLE, HeaderTest, Row, Table, filled, heading
from .workbook import Workbook

_ID = "(?:id|no|nr|num|number|name|code|key|hash)?"
_PLACE = f"(?:zone|taz|node|vertex|stop|station|site|city|centroid|area|junction)?{_ID}"
_STARTS = "o|orig|origin|from|source|src|start|production|von|quelle|origine|origen"
_ENDS = "d|dest|destination|to|target|dst|end|attraction|nach|ziel|destino"

ORIGIN = f"(?:{_STARTS}){_PLACE}|{_PLACE}(?:{_STARTS})"
DESTINATION = f"(?:{_ENDS}){_PLACE}|{_PLACE}(?:{_ENDS})"
VEHICLE = (
    "(?:hashed|anon)?(?:veh|vehicle|car|truck|bus|taxi|bike|(?:licen[cs]e|number)?plate|vrm|vrn"
    "|reg|registration|tag|device|mac(?:address)?|user|person|travell?er|driver|agent|card|packet"
    f"|fahrzeug|kennzeichen){_ID}"
)
SITE = (
    "(?:site|camera|cam|sensor|tracker|sighting|detector|reader|scanner|gantry|checkpoint|station"
    f"|stop|location|junction|node|vertex|link|edge|kamera|standort){_ID}"
)
# The likeliest first.
AMOUNTS = (
    ".*flows?(?:veh.*|vph|pcu.*|per.*)?",
    ".*(?:trips|demand|volume)(?:veh.*|vph|pcu.*|per.*)?|vol|tripcount|fahrten",
    ".*(?:count|vehicles|traffic|passengers)|freq(?:uency)?|anzahl",
    "weight|share|probability|value|amount|total|n",
)


class TableOptions(TypedDict, total=False):
    """What settles an ambiguous table, as for `read_graph`."""

    encoding: str | None
    delimiter: str | None
    decimal: str | None
    comments: bool | None
    sheet: str | None


def open_rows(
    source: Source, titles: str, known: HeaderTest, *, ragged: bool = False, wide: bool = False
) -> tuple[list[Row], Iterator[Row], str]:
    """The first rows, all rows and the delimiter, of text or of the sheet with such a title.

    Failing that, it is the one sheet with a `known` header or, if `wide`, with three full columns.
    """
    if source.zipped:
        book = Workbook(source)
        title = book.choose(titles, lambda cells: known(cells) or (wide and filled(cells) > 2))
        rows, delimiter = book.rows(title), ""
    else:
        # A row that begins with #N/A lacks a value, and is no comment.
        rows, delimiter = split_rows(source, known, MISSING, ragged=ragged)
    sample = list(islice(rows, SAMPLE))
    return sample, chain(sample, rows), delimiter


def places(cells: list[str] | None, pattern: str) -> list[int]:
    """The columns whose headings fit."""
    return [at for at, cell in enumerate(cells or ()) if re.fullmatch(pattern, heading(cell))]


def place(cells: list[str] | None, *patterns: str) -> int | None:
    """The first column whose heading fits, trying one pattern after the other."""
    return next((at for pattern in patterns for at in places(cells, pattern)), None)


def complete(table: Table, at: int, noun: str) -> list[str]:
    """A column that may have no empty cell."""
    column = table.columns[at]
    if "" in column:
        line = table.lines[column.index("")]
        raise table.source.error(f"the {noun} is missing; fill it in or remove the row", line)
    return column


def drop_extra_rows(table: Table) -> None:
    """A last row of totals, and the headers of files that were joined end to end."""
    last = [cell for cell in table.row(-1) if cell] if len(table.lines) > 1 else [""]
    alone = all(cell == last[0] or NUMBER.fullmatch(cell) for cell in last)
    totals = last and alone and TOTAL.fullmatch(last[0])
    if totals and not any(last[0] in column[:-1] for column in table.columns):
        table.source.warn("this row was skipped as one of totals.", table.lines[-1])
        table.drop_rows({len(table.lines) - 1})
    for top, column in zip(table.header or (), table.columns, strict=False):
        if top and top in column:
            rows = (at for at, cell in enumerate(column) if cell == top)
            if again := {at for at in rows if table.row(at) == table.header}:
                table.drop_rows(again)
            return


def amount_column(table: Table, taken: Iterable[int | None], wanted: str | None) -> int | None:
    """The column of trips or flows: the one that is asked for, or else has the likeliest name."""
    header, skipped = table.header or [], set(taken)
    if wanted is not None:
        if (at := place(header, re.escape(heading(str(wanted))))) is None:
            raise table.source.error(f"there is no column {wanted!r}; there are: {listing(header)}")
        return at
    for pattern in AMOUNTS:
        if fits := [at for at in places(header, pattern) if at not in skipped]:
            if fits[1:]:
                table.source.warn(
                    f"the column {shown(header[fits[0]])} was read, not {shown(header[fits[1]])}. "
                    f"To choose, remove the other or pass column={header[fits[1]]!r}."
                )
            return fits[0]
    return None


def amounts(table: Table, cells: Iterable[str], lines: Iterable[int], noun: str) -> list[float]:
    """These cells as finite numbers ≥ 0, however the table spells them."""
    cells, first = list(cells), dict[str, int]()
    for cell, line in zip(cells, lines, strict=True):
        first.setdefault(cell, line)
    for cell, line in first.items():
        if cell in MISSING or cell.casefold() == "nan":
            raise table.source.error(f"the {noun} is missing; write a number, or 0 for none", line)
    values = numbers(table, first)
    for cell, line in first.items():
        if not 0 <= values[cell] < math.inf:
            raise table.source.error(f"the {noun} is {shown(cell)}; write a number ≥ 0", line)
    return [values[cell] for cell in cells]


def numbers(table: Table, first: dict[str, int]) -> dict[str, float]:
    """The value of each cell, given with its line. If one is no number, at least that is NaN."""

    def read(cells: list[str]) -> list[float] | None:
        unpadded = [re.sub(r"^0+(?=\d)", "", cell) if cell[:1] == "0" else cell for cell in cells]
        column = table.of_one_column(unpadded, [first[cell] for cell in cells])
        values = column.attributes({0: "value"})["value"]
        sound = all(isinstance(v, int | float) and not abs(v) > 1e300 for v in values)
        return list(map(float, values)) if sound else None

    cells = list(first)
    if (values := read(cells)) is not None:
        return dict(zip(cells, values, strict=True))
    # The culprit is the cell with which the column stops being one of numbers.
    good, bad = 0, len(cells)
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (good, middle) if read(cells[:middle]) is None else (middle, bad)
    return dict.fromkeys(cells, 0.0) | {cells[good]: math.nan}


def one_spelling(source: Source, names: Iterable[str]) -> dict[str, str]:
    """For each name, the first way in which the file composes its accents.

    Among whole numbers, 2.0 is 2, as it is in a table of edges.
    """
    result = {name: name for name in names}
    whole = {name: name if name.isdigit() else whole_number(source, name) for name in result}
    if all(whole.values()):
        return {name: str(number) for name, number in whole.items()}
    first: dict[str, str] = {}
    result = {name: first.setdefault(composed(name), name) for name in result}
    warn_of_lookalikes(source, first.values())
    return result

"""TNTP's trip tables, which are read an entry at a time because they can be large."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterator
from typing import NamedTuple

from ...wording import number
from ..io import limits
from ..io.source import Source, shown
from ..tables.amounts import numbers
from ..tables.table import Table

_HEAD = 100_000  # characters in which the metadata is sought
_ORIGIN = re.compile(r"(?i)origin\s+(\d+)")


class TripEntry(NamedTuple):
    """The trips of one pair, as one line of a file gives them."""

    line: int
    origin: str
    destination: str
    trips: float


def is_tntp(source: Source) -> bool:
    """Whether a file has TNTP's metadata, or a line such as "Origin 1"."""
    signs = r'(?im)^[ \t"]*(?:<NUMBER OF ZONES>|<TOTAL OD FLOW>|Origin[ \t]+\d+[ \t]*$)'
    return not source.zipped and bool(re.search(signs, source.text[:_HEAD]))


def tntp_entries(source: Source) -> Iterator[TripEntry]:
    """The entries that have trips. At the end, their sum is held against the stated one."""
    if re.search("(?i)<NUMBER OF LINKS>", source.text[:_HEAD]):
        raise source.error("this is a network; give its trip table, the _trips.tntp file")
    source.limit(source.text.count(":"), limits.EDGES, "entries")
    origin, total, line, is_closed = None, 0.0, 0, True
    for line, whole in enumerate(source.lines(), 1):
        text = whole.partition("~")[0].strip()
        if not text or text.startswith(("<", "#")):
            continue
        if start := _ORIGIN.match(text):
            origin, text = start[1], text[start.end() :]
        for entry in filter(str.strip, text.split(";")):
            destination, colon, cell = entry.partition(":")
            destination = destination.strip()
            if origin is None or not colon or not destination.isdigit():
                raise source.error(
                    "expected a line such as 'Origin 1' and then entries such as '2 : 150.0;', "
                    f"found {shown(entry.strip())}",
                    line,
                )
            is_closed = text.endswith(";")
            if trips := _trips(source, cell, line):
                total += trips
                # Millions of entries share a few thousand names.
                yield TripEntry(line, origin, sys.intern(destination), trips)
    if origin is None:
        raise source.error("there is no line such as 'Origin 1', so there are no trips")
    _check_total(source, total, float(origin), line, is_closed)


def _trips(source: Source, cell: str, line: int) -> float:
    try:
        trips = float(cell)
    except ValueError:
        trips = _with_commas(source, cell.strip(), line)
    if not 0 <= trips < math.inf:
        found = shown(cell.strip()) if cell.strip() else "missing"
        raise source.error(f"the number of trips is {found}; write a number ≥ 0", line)
    return trips


def _with_commas(source: Source, cell: str, line: int) -> float:
    """A number that a spreadsheet has spelled in its own way, or NaN."""
    return numbers(Table.gather(source, (), None, " "), {cell: line})[cell] if cell else math.nan


def _check_total(
    source: Source, total: float, last_origin: float, line: int, is_closed: bool
) -> None:
    head = source.text[:_HEAD]
    stated = re.search(r"(?i)<TOTAL OD FLOW>\s*(\d+\.?\d*(?:e[-+]?\d+)?)", head)
    if not stated or math.isclose(float(stated[1]), total, rel_tol=1e-4):
        return
    zones = re.search(r"(?i)<NUMBER OF ZONES>\s*(\d+)", head)
    ends_early = not is_closed or (zones and last_origin < float(zones[1]))
    found = f"the trips add up to {number(total)}, but <TOTAL OD FLOW> is {stated[1]}"
    if ends_early and total < float(stated[1]):
        raise source.error(f"{found}, so the file is cut off; copy it again", line)
    source.warn(f"{found}.", source.line_at(stated.start()))

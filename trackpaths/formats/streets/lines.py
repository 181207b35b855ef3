"""The geometry of many lines, kept in arrays, and its well-known text (WKT)."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Part: TypeAlias = "array[float]"  # x, y and height of each point in turn; NaN for no height

LARGEST_COORDINATE = 1e15
_WKT = re.compile(
    r"(?i)\s*(?:SRID=(\d{1,9});\s*)?(?:MULTI)?LINESTRING\s*(ZM|Z|M)?\s*\((.*)\)\s*", re.DOTALL
)


@dataclass
class StreetLines:
    """Line i has the points from `starts[i]` up to `starts[i + 1]`, and belongs to `rows[i]`.

    `points` has a row of x and y for each point, and `heights` is NaN where there is none.
    """

    points: Floats
    heights: Floats
    starts: Indices
    rows: Indices

    @classmethod
    def gather(cls, shapes: Iterable[Sequence[Part]]) -> StreetLines:
        """The lines of these rows. A part that goes on from the one before is joined to it."""
        numbers, starts, rows = array("d"), array("q"), array("q")
        for row, parts in enumerate(shapes):
            for number, part in enumerate(parts):
                if number and part[:2] == numbers[-3:-1]:
                    numbers.extend(part[3:])
                    continue
                starts.append(len(numbers) // 3)
                rows.append(row)
                numbers.extend(part)
                if len(part) == 3:  # a single point is a line from there to there
                    numbers.extend(part)
        starts.append(len(numbers) // 3)
        table = np.frombuffer(numbers, np.float64).reshape(-1, 3)
        return cls(table[:, :2], table[:, 2], np.array(starts, np.int64), np.array(rows, np.int64))

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def firsts(self) -> Indices:
        """The first point of each line."""
        return self.starts[:-1]

    @property
    def lasts(self) -> Indices:
        """The last point of each line."""
        return self.starts[1:] - 1

    def line_of_points(self) -> Indices:
        """The line that each point belongs to."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def row_spans(self) -> Indices:
        """The first and the last point of each row that has lines."""
        begins_row = np.diff(self.rows, prepend=-1) != 0
        ends_row = np.diff(self.rows, append=-1) != 0
        return np.column_stack([self.firsts[begins_row], self.lasts[ends_row]])

    def steps(self) -> Indices:
        """The points from which a line goes on to the next point."""
        return np.delete(np.arange(len(self.points)), self.lasts)

    def without_repeats(self) -> StreetLines:
        """The same lines without the points that repeat the one before. Each keeps two points."""
        keep = np.ones(len(self.points), bool)
        keep[1:] = (self.points[1:] != self.points[:-1]).any(axis=1)
        keep[self.firsts] = True
        sizes = np.add.reduceat(keep, self.firsts, dtype=np.int64)
        keep[self.lasts[sizes == 1]] = True
        starts = np.concatenate([[0], np.cumsum(np.maximum(sizes, 2))])
        return StreetLines(self.points[keep], self.heights[keep], starts, self.rows)

    def text(self, first: int, last: int, *, backwards: bool = False) -> str:
        """The points from `first` to `last` as a LINESTRING."""
        points = self.points[first : last + 1].tolist()
        return line_text(reversed(points) if backwards else points)


def line_text(points: Iterable[Sequence[float]]) -> str:
    """A line in well-known text, as OSMnx writes it."""
    return "LINESTRING (" + ", ".join([f"{x} {y}" for x, y in points]) + ")"


def reversed_wkt(shape: Any) -> Any:
    """A line in well-known text, or shapely's, from its other end. Any other value stays."""
    points = [
        (x, y) for part in wkt_parts(str(shape)) for x, y in zip(part[::3], part[1::3], strict=True)
    ]
    return line_text(reversed(points)) if points else shape


def wkt_parts(text: str) -> list[Part]:
    """The parts of a whole LINESTRING or MULTILINESTRING; none for any other text."""
    if not (match := _WKT.fullmatch(text)):
        return []
    third_is_height = (match[2] or "Z").upper() != "M"
    parts = []
    for part_text in re.split(r"\)\s*,\s*\(", match[3]):
        part = array("d")
        for point in part_text.strip("() \t\n").split(","):
            try:
                x, y, *more = map(float, point.split())
            except ValueError:
                return []
            if not (abs(x) < LARGEST_COORDINATE and abs(y) < LARGEST_COORDINATE):
                return []
            part.extend((x, y, more[0] if more and third_is_height else math.nan))
        parts.append(part)
    return parts


def wkt_system(text: str) -> str | None:
    """The reference system that PostGIS writes before a line, as in SRID=25832;LINESTRING(…)."""
    match = _WKT.fullmatch(text)
    return f"EPSG:{match[1]}" if match and int(match[1] or 0) else None

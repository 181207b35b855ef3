"""The levels on which lines run, by which a bridge is told from a junction."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.network import as_number
from ..io.values import TRUTH, plain_word
from ..tables.reading import Reading
from ..tables.vocabulary import BRIDGE, END_LEVEL, LAYER, START_LEVEL, TUNNEL
from .lines import Floats


@dataclass
class Levels:
    """For each row, the level at its `start` and at its `end`. The ground is 0.

    If they are `of_ends`, the file gives a level to each end, and only equal levels meet.
    Otherwise a level holds for a line as a whole, and a bridge still meets the road at its foot.
    `headings` names the columns that gave them.
    """

    start: Floats
    end: Floats
    of_ends: bool
    headings: list[str]


def read_levels(reading: Reading) -> Levels:
    """The levels of the two ends, or else a layer, or else what is a bridge or a tunnel."""
    table = reading.table
    if _has_end_levels(reading):
        columns = [reading.need(START_LEVEL), reading.need(END_LEVEL)]
        start, end = _numbered([table.columns[at] for at in columns])
        return Levels(start, end, True, list(map(reading.heading, columns)))
    level, used = np.zeros(len(table.lines)), []
    for role, height in ((TUNNEL, -1), (BRIDGE, 1)):
        if (at := reading.find(role)) is not None:
            level[[_is_set(cell) for cell in table.columns[at]]] = height
            used.append(at)
    if (at := _layer_column(reading)) is not None:
        layer = _numbered([table.columns[at]])[0]
        level = np.where(layer == 0, level, layer)
        used.append(at)
    return Levels(level, level, False, list(map(reading.heading, used)))


def _has_end_levels(reading: Reading) -> bool:
    """Elevations with decimals are measured heights, which may differ a little at a junction."""
    starts, ends = reading.candidates(START_LEVEL), reading.candidates(END_LEVEL)
    if not starts or not ends:
        return False
    cells = {cell for at in starts + ends for cell in reading.table.columns[at]}
    are_measured = any(as_number(cell.replace(",", ".")) % 1 > 0 for cell in cells)
    return reading.is_chosen(START_LEVEL, END_LEVEL) or not are_measured


def _is_set(cell: str) -> bool:
    """OpenStreetMap has many kinds of bridge, such as viaduct, so all but a no is a yes."""
    return bool(cell) and bool(plain_word(cell)) and TRUTH.get(plain_word(cell), True)


def _layer_column(reading: Reading) -> int | None:
    """In the exports of QGIS and of CAD programs, `layer` holds a title and no level."""

    def has_numbers(at: int) -> bool:
        cells = [cell for cell in reading.table.columns[at] if cell]
        return 2 * sum(abs(as_number(cell)) <= 20 for cell in cells) > len(cells)

    if reading.is_chosen(LAYER) or any(map(has_numbers, reading.candidates(LAYER))):
        return reading.find(LAYER, has_numbers)
    return None


def _numbered(columns: list[list[str]]) -> list[Floats]:
    """Levels as numbers. An empty cell is the ground, and each word gets a number of its own."""
    numbers: dict[str, float] = {}
    for count, cell in enumerate(dict.fromkeys(cell for column in columns for cell in column)):
        number = as_number(plain_word(cell) or 0)
        numbers[cell] = number if np.isfinite(number) else 1e9 + count
    return [np.array([numbers[cell] for cell in column]) for column in columns]

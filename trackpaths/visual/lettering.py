"""Where the numbers of sites and the names of places stand on a still map, so that none overlap.

The live map of a report does the same at every zoom, in map.js.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from ..result import Point

# In pixels: the size of a name's letters, their usual width, and the radius of a numbered pin.
NAME_SIZE, _LETTER, PIN_RADIUS = 10, 5.2, 8.5
# A pin that has no room on its site tries circles around it, of these radii.
PIN_DISTANCES = (15, 23, 32, 42, 53, 65, 80, 97, 116, 138, 162)
_DIRECTIONS = 24
_CELL = 2 * PIN_RADIUS + 4


@dataclass(frozen=True)
class Name:
    """A text with its middle at `point`, turned clockwise by `degrees`."""

    text: str
    point: Point
    degrees: float = 0
    is_street: bool = False


class Sheet:
    """A page on which discs take up room. A text is a row of discs."""

    def __init__(self, width: float, top: float, bottom: float) -> None:
        self._width, self._top, self._bottom = width, top, bottom
        self._discs: dict[tuple[int, int], list[tuple[complex, float]]] = {}

    def take(self, centre: complex, radius: float) -> None:
        """Keep everything else off this disc, whose radius is at most that of a wide pin."""
        self._discs.setdefault(self._cell(centre), []).append((centre, radius))

    def take_text(self, text: str, middle: complex, direction: complex = 1) -> None:
        for centre in _along_text(text, middle, direction):
            self.take(centre, NAME_SIZE / 2)

    def has_room(self, centre: complex, radius: float) -> bool:
        if not radius <= centre.real <= self._width - radius:
            return False
        if not self._top + radius <= centre.imag <= self._bottom - radius:
            return False
        column, row = self._cell(centre)
        return all(
            abs(other - centre) >= radius + other_radius
            for cell in product(range(column - 1, column + 2), range(row - 1, row + 2))
            for other, other_radius in self._discs.get(cell, ())
        )

    def write(self, text: str, middle: complex, direction: complex = 1) -> bool:
        """Take the room for a text if there is any, and say whether there was."""
        fits = all(self.has_room(at, NAME_SIZE / 2) for at in _along_text(text, middle, direction))
        if fits:
            self.take_text(text, middle, direction)
        return fits

    @staticmethod
    def _cell(point: complex) -> tuple[int, int]:
        return int(point.real // _CELL), int(point.imag // _CELL)


def _along_text(text: str, middle: complex, direction: complex) -> list[complex]:
    reach = max(0, _LETTER * len(text) - NAME_SIZE) / 2
    steps = math.ceil(reach / (NAME_SIZE / 2)) or 1
    return [middle + direction * reach * i / steps for i in range(-steps, steps + 1)]


def pin_radius(number: int) -> float:
    """Three digits need a wider pin."""
    return PIN_RADIUS if number < 100 else PIN_RADIUS + 1.5


def place_pins(sheet: Sheet, sites: dict[int, Point]) -> dict[int, Point]:
    """For each site's number, where its pin stands: on the site, or else as near as it has room.

    A pin that moves leaves a dot on its site. A number that finds no room is left out.
    """
    pins: dict[int, complex] = {}
    points = {number: complex(*point) for number, point in sites.items()}
    for number, point in points.items():
        hides_a_site = any(
            abs(other - point) < pin_radius(number) + 2
            for n, other in points.items()
            if n != number
        )
        if not hides_a_site and sheet.has_room(point, pin_radius(number)):
            pins[number] = point
            sheet.take(point, pin_radius(number))
    crowded = [number for number in points if number not in pins]
    for number in crowded:
        sheet.take(points[number], 2.5)
    for number in crowded:
        radius = pin_radius(number)
        spot = next((at for at in _around(points[number]) if sheet.has_room(at, radius)), None)
        if spot is not None:
            pins[number] = spot
            sheet.take(spot, radius)
    return {number: (round(at.real, 1), round(at.imag, 1)) for number, at in pins.items()}


def _around(point: complex) -> Iterator[complex]:
    for distance, turn in product(PIN_DISTANCES, range(_DIRECTIONS)):
        yield point + cmath.rect(distance, 2 * math.pi * turn / _DIRECTIONS - math.pi / 4)


def place_names(
    sheet: Sheet,
    places: dict[str, Any],
    on_page: Callable[[Sequence[float]], Point],
    written: set[str],
) -> list[Name]:
    """The labels and the streets of `places.places` that have room and are not `written` yet."""
    names = []
    labelled = [(text, complex(*on_page((x, y)))) for x, y, text, own in places["vertices"] if own]
    # A name that lay on another vertex would seem to be that one's.
    for _, point in labelled:
        sheet.take(point, 3)
    for text, point in labelled:
        beside = _LETTER * len(text) / 2 + PIN_RADIUS + 2
        spots = (point + offset for offset in (-15j, 15j, beside, -beside))
        if text not in written and (at := next((s for s in spots if sheet.write(text, s)), None)):
            names.append(Name(text, (at.real, at.imag)))
    # Each street once, along its longest link that has room, just above or below the line.
    written = set(written)
    for x, y, text, dx, dy in sorted(places["streets"], key=lambda s: -math.hypot(*s[-2:])):
        angle = -math.atan(dy / (dx or 1e-9))
        direction, middle = cmath.rect(1, angle), complex(*on_page((x, y)))
        quarter = abs(complex(*on_page((x + dx, y + dy))) - middle) / 4
        for along, aside in product((0, -quarter, quarter), (-7j, 7j)):
            at = middle + (along + aside) * direction
            if text not in written and sheet.write(text, at, direction):
                written.add(text)
                names.append(Name(text, (at.real, at.imag), math.degrees(angle), is_street=True))
    return names

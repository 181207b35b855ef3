"""A picture as a small static SVG."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from html import escape

from ..wording import NOT_XML
from .palette import FONT, INK, SLATE, Marker, Stroke
from .scene import Scene
from .traces import Lines, Marks, Trace, Words, legend, traces_of

_WIDTH, _MARGIN, _ROW = 760, 36, 20
# Each shape as its corners' distances from the centre, in turn, and the angle of the first.
_POLYGONS = {
    "square": ([1.41] * 4, 45),
    "diamond": ([1.3] * 4, 0),
    "hexagon": ([1.0] * 6, 0),
    "triangle-up": ([1.15] * 3, 0),
    "triangle-down": ([1.15] * 3, 180),
    "star": ([1.4, 0.55] * 5, 0),
    "x": ([0.5, 1.2, 1.2] * 4, 0),
}


def as_text(text: str) -> str:
    """Text that stays text in HTML and XML, where MathJax leaves it alone too."""
    return escape(NOT_XML.sub("\ufffd", text), quote=False).replace("$", "&#36;")


def to_svg(picture: Scene, width: int = _WIDTH) -> str:
    """A standalone SVG document with the title and the legend."""
    layout, drawn = picture.layout, traces_of(picture)
    heading = [(row, 14, INK) for row in textwrap.wrap(picture.title, width * 105 // _WIDTH)]
    heading += [(row, 11, SLATE) for row in textwrap.wrap(layout.note, width * 135 // _WIDTH)]
    parts = [
        f'<text x="12" y="{_ROW * i}" font-size="{size}" fill="{colour}">{as_text(row)}</text>'
        for i, (row, size, colour) in enumerate(heading, 1)
    ]
    wide, high = (max(side, 1) for side in layout.extent)
    scale = min((width - 2 * _MARGIN) / wide, (picture.height - 2 * _MARGIN) / high)
    bottom = _ROW * len(heading) + _MARGIN + high * scale
    left = (width - wide * scale) / 2

    def on_page(point: Sequence[float]) -> tuple[float, float]:
        return round(left + point[0] * scale, 1), round(bottom - point[1] * scale, 1)

    parts += [
        _lines(layer, on_page)
        if isinstance(layer, Lines)
        else _at_vertices(layer, lambda v: on_page(picture.point(v)), width)
        for layer in drawn
    ]
    entries = list(_legend(drawn, round(bottom) + _MARGIN + 8, width))
    height = entries[-1][1] + 16 if entries else round(bottom) + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{FONT}" font-size="12" role="img">'
        f"<title>{as_text(picture.title or 'A graph')}</title>"
        f'<rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(parts)}{''.join(entry for entry, _ in entries)}</svg>"
    )


def swatch(layer: Lines | Marks) -> str:
    """A layer's sample for a legend, in a box of 26 by 18 pixels."""
    if isinstance(layer, Lines):
        return _stroked("M4 9H22" + "M12 5l6 4-6 4" * layer.arrows, layer.stroke)
    size = 8 if layer.role in ("plain", "faded") else 11
    return _filled("M13 9" + _shape(layer.marker.shape, size), layer.marker, layer.outline)


def _legend(drawn: list[Trace], y: int, width: int) -> Iterator[tuple[str, int]]:
    x = 8
    for layer in legend(drawn):
        needed = 42 + round(6.2 * len(layer.label))
        if x > 8 and x + needed > width:
            x, y = 8, y + _ROW
        words = f'<text x="29" y="13" fill="{INK}">{as_text(layer.label)}</text>'
        yield f'<g transform="translate({x} {y - 9})">{swatch(layer)}{words}</g>', y
        x += needed


def _pair(point: tuple[float, float]) -> str:
    return "{:g} {:g}".format(*point)


def _lines(layer: Lines, on_page: Callable[[Sequence[float]], tuple[float, float]]) -> str:
    paths = [[_pair(on_page(point)) for point in path] for path in layer.paths]
    data = "".join("M" + " ".join(path) for path in paths if len(path) > 1)
    dots = "".join(f"M{path[0]}h0" for path in paths if len(path) == 1)
    disc = Stroke(layer.stroke.colour, layer.dot, opacity=layer.stroke.opacity)
    return _stroked(data, layer.stroke) + (_stroked(dots, disc) if dots else "")


def _at_vertices(
    layer: Marks | Words, point: Callable[[int], tuple[float, float]], width: int
) -> str:
    if isinstance(layer, Words):
        shift = -layer.gap - 3 if layer.above else layer.gap + 12
        texts = ""
        for v, text in layer.texts.items():
            (x, y), half = point(v), 4 + 3.4 * len(text)
            x = round(min(max(x, half), width - half), 1)
            texts += f'<text x="{x:g}" y="{y + shift:.0f}">{as_text(text)}</text>'
        return (
            f'<g text-anchor="middle" fill="{layer.colour}" stroke="#fff" stroke-width="3" '
            f'stroke-linejoin="round" paint-order="stroke">{texts}</g>'
        )
    sizes = layer.size if isinstance(layer.size, list) else [layer.size] * len(layer.vertices)
    shapes = {size: _shape(layer.marker.shape, size) for size in set(sizes)}
    data = "".join(
        f"M{_pair(point(v))}{shapes[size]}" for v, size in zip(layer.vertices, sizes, strict=True)
    )
    return _filled(data, layer.marker, layer.outline)


def _stroked(data: str, stroke: Stroke) -> str:
    ends = 'stroke-linecap="round"'
    if stroke.dash:
        ends = 'stroke-dasharray="{} {}"'.format(*stroke.dash)
    return (
        f'<path d="{data}" fill="none" stroke="{stroke.colour}" stroke-width="{stroke.width:g}" '
        f'opacity="{stroke.opacity:g}" stroke-linejoin="round" {ends}/>'
    )


def _filled(data: str, marker: Marker, outline: float) -> str:
    return (
        f'<path d="{data}" fill="{marker.fill}" fill-opacity="{marker.opacity:g}" '
        f'stroke="{marker.outline}" stroke-width="{outline:g}"/>'
    )


def _shape(shape: str, size: float) -> str:
    """Path data for a marker around the current point."""
    if shape == "circle":
        r = round(size / 2, 1)
        return f"m{-r:g} 0a{r:g} {r:g} 0 1 0 0-.01z"
    radii, first = _POLYGONS[shape]
    steps, x, y = [], 0.0, 0.0
    for i, radius in enumerate(radii):
        angle = math.radians(first + 360 * i / len(radii))
        dx = round(size / 2 * radius * math.sin(angle) - x, 1)
        dy = round(-size / 2 * radius * math.cos(angle) - y, 1)
        steps.append(f"{dx + 0:g} {dy + 0:g}")
        x, y = x + dx, y + dy
    return "m" + " ".join(steps) + "z"

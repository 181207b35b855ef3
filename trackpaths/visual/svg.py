"""A picture as a small static SVG."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from html import escape

from ..result import Point
from ..wording import NOT_XML
from .lettering import NAME_SIZE, Name, Sheet, pin_radius, place_names, place_pins
from .palette import FONT, INK, PIN_TEXT, SLATE, Marker, Stroke
from .places import places
from .scene import Scene
from .traces import Lines, Marks, Trace, Words, legend, traces_of

# In pixels: the usual width, the room around the graph, and the height of a line of text.
_WIDTH, _MARGIN, _ROW = 760, 36, 20
# A white edge keeps text legible where it crosses a line.
_HALO = 'stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"'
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


def to_svg(picture: Scene, width: int = _WIDTH, drawn: list[Trace] | None = None) -> str:
    """A standalone SVG document with the title and the legend. `drawn` is its `traces_of`."""
    layout, drawn = picture.layout, drawn or traces_of(picture)
    heading = [(row, 14, INK) for row in textwrap.wrap(picture.title, int(width / 7.2))]
    heading += [(row, 11, SLATE) for row in textwrap.wrap(layout.note, int(width / 5.6))]
    parts = [
        f'<text x="12" y="{_ROW * i}" font-size="{size}" fill="{colour}">{as_text(row)}</text>'
        for i, (row, size, colour) in enumerate(heading, 1)
    ]
    wide, high = (max(side, 1) for side in layout.extent)
    scale = min((width - 2 * _MARGIN) / wide, (picture.height - 2 * _MARGIN) / high)
    bottom = _ROW * len(heading) + _MARGIN + high * scale
    left = (width - wide * scale) / 2

    def on_page(point: Sequence[float]) -> Point:
        return round(left + point[0] * scale, 1), round(bottom - point[1] * scale, 1)

    def site_on_page(v: int) -> Point:
        return on_page(picture.point(v))

    sheet = Sheet(width, _ROW * len(heading) + 4, bottom + _MARGIN - 4)
    written: set[str] = set()
    for layer in drawn:
        if isinstance(layer, Lines):
            parts.append(_lines(layer, on_page))
        elif isinstance(layer, Words):
            parts.append(_words(layer, site_on_page, width, sheet))
            written.update(layer.texts.values())
        else:
            parts.append(_marks(layer, site_on_page, sheet))
    parts.append(_pins(drawn, site_on_page, sheet))
    if picture.lettering:
        parts.append(_names(place_names(sheet, places(picture), on_page, written)))
    entries = list(_legend(drawn, round(bottom) + _MARGIN + 8, width))
    height = entries[-1][1] + 16 if entries else round(bottom) + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{FONT}" font-size="12" role="img">'
        f"<title>{as_text(picture.title or 'A graph')}</title>"
        f'<rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(parts)}{''.join(entry for entry, _ in entries)}</svg>"
    )


def legend_html(drawn: list[Trace]) -> str:
    """The legend of a live picture."""
    return "".join(
        '<span style="display:inline-flex;align-items:center;gap:2px;margin-right:12px">'
        f'<svg width="26" height="18">{swatch(layer)}</svg>{as_text(layer.label)}</span>'
        for layer in legend(drawn)
    )


def swatch(layer: Lines | Marks) -> str:
    """A layer's sample for a legend, in a box of 26 by 18 pixels."""
    if isinstance(layer, Lines):
        line, arrowhead = "M4 9H22", "M12 5l6 4-6 4"
        return _stroked(line + arrowhead if layer.arrows else line, layer.stroke)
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


def _pair(point: Point) -> str:
    return "{:g} {:g}".format(*point)


def _lines(layer: Lines, on_page: Callable[[Sequence[float]], Point]) -> str:
    paths = [[_pair(on_page(point)) for point in path] for path in layer.paths]
    data = "".join("M" + " ".join(path) for path in paths if len(path) > 1)
    dots = "".join(f"M{path[0]}h0" for path in paths if len(path) == 1)
    disc = Stroke(layer.stroke.colour, layer.dot, opacity=layer.stroke.opacity)
    return _stroked(data, layer.stroke) + (_stroked(dots, disc) if dots else "")


def _words(layer: Words, point: Callable[[int], Point], width: int, sheet: Sheet) -> str:
    shift = -layer.gap - 3 if layer.above else layer.gap + 12
    texts = ""
    for v, text in layer.texts.items():
        (x, y), half = point(v), 4 + 3.4 * len(text)
        x = round(min(max(x, half), width - half), 1)
        texts += f'<text x="{x:g}" y="{y + shift:.0f}">{as_text(text)}</text>'
        sheet.take_text(f" {text} ", complex(x, y + shift - 4))
    return f'<g text-anchor="middle" fill="{layer.colour}" {_HALO}>{texts}</g>'


def _marks(layer: Marks, point: Callable[[int], Point], sheet: Sheet) -> str:
    sizes = layer.size if isinstance(layer.size, list) else [layer.size] * len(layer.vertices)
    shapes = {size: _shape(layer.marker.shape, size) for size in set(sizes)}
    if layer.role in ("source", "target"):
        sheet.take(complex(*point(layer.vertices[0])), 9)
    data = "".join(
        f"M{_pair(point(v))}{shapes[size]}" for v, size in zip(layer.vertices, sizes, strict=True)
    )
    return _filled(data, layer.marker, layer.outline)


def _pins(drawn: list[Trace], point: Callable[[int], Point], sheet: Sheet) -> str:
    """The numbered pins, each on its site or joined to it by a line."""
    layers = [layer for layer in drawn if isinstance(layer, Marks) and layer.numbers]
    sites = {n: point(v) for one in layers for n, v in zip(one.numbers, one.vertices, strict=True)}
    if not sites:
        return ""
    pins = place_pins(sheet, dict(sorted(sites.items())))
    leaders = "".join(f"M{_pair(sites[n])} {_pair(at)}" for n, at in pins.items() if at != sites[n])
    parts = [_stroked(leaders, Stroke(INK, 0.8))]
    for layer in layers:
        own = {number: pins[number] for number in layer.numbers if number in pins}
        discs = (f"M{_pair(at)}{_shape('circle', 2 * pin_radius(n))}" for n, at in own.items())
        texts = (f'<text x="{x:g}" y="{y + 3.6:.1f}">{n}</text>' for n, (x, y) in own.items())
        parts.append(_filled("".join(discs), layer.marker, 1))
        parts.append(f'<g fill="{PIN_TEXT[layer.role]}">{"".join(texts)}</g>')
    return f'<g text-anchor="middle" font-size="10" font-weight="bold">{"".join(parts)}</g>'


def _names(names: list[Name]) -> str:
    texts = []
    for name in names:
        x, y = name.point
        style = ' font-style="italic"' if name.is_street else ""
        where = f'transform="translate({x:.1f} {y:.1f}) rotate({name.degrees:.0f})" y="3.5"'
        texts.append(f"<text {where}{style}>{as_text(name.text)}</text>")
    look = f'text-anchor="middle" font-size="{NAME_SIZE}" fill="{INK}" {_HALO}'
    return f"<g {look}>{''.join(texts)}</g>"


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
        # Adding 0 turns -0.0 into 0.
        steps.append(f"{dx + 0:g} {dy + 0:g}")
        x, y = x + dx, y + dy
    return "m" + " ".join(steps) + "z"

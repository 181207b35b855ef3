"""Two travellers whom the trackers cannot tell apart, as a film that needs no kernel."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

from ..errors import InputError
from ..solution import Path
from ..visual.charts import document, text
from ..visual.palette import INK, STROKES
from ..visual.picture import Line
from ..visual.still import Bundle, html_bundle, size_of
from ..visual.svg import to_svg
from .route_diagram import RouteDiagram

_SECONDS = 12
# In percent of the film: when each traveller starts, how long the longer journey takes, and when
# the conclusion appears.
_STARTS, _JOURNEY, _END = (3, 11), 55, 68
# Each traveller's line, and a colour for the numeral that is the same in every theme.
_STYLES, _NUMERALS = ("first", "second"), ("black", "white")
# In pixels: where a report begins, the width of a letter and the height of a row.
_REPORT_AT, _LETTER, _ROW = 190, 8, 26


@dataclass(frozen=True)
class Film:
    """An SVG that is animated by CSS. Where CSS is ignored, it shows its last frame."""

    svg: str
    caption: str

    def _repr_mimebundle_(self, **_options: Any) -> Bundle:
        return html_bundle(self.svg, f"<Film: {self.caption}>", self.caption)


def look_alikes(graph: Any, trackers: Any, source: Any = "s", target: Any = "t") -> Film:
    """Two travellers take the routes that `verify` finds, and each sighting is written down."""
    diagram = RouteDiagram(graph, source, target)
    chosen = diagram.named(trackers)
    if not (routes := diagram.verify(chosen).routes):
        raise InputError("these trackers tell all routes apart; take one away to see look-alikes")
    lines = [Line(route, f"route {i + 1}", _STYLES[i]) for i, route in enumerate(routes)]
    scene = to_svg(diagram.picture(chosen, lines=lines, height=min(diagram.height, 250)))
    width, top = size_of(scene)
    parts, rules = [scene], list[str]()

    def from_then_on(percent: float, part: str) -> None:
        """Add a part that appears at this moment of the film."""
        name = f"at{len(rules)}"
        rules.append(
            f"@keyframes {name}{{0%,{percent:.1f}%{{opacity:0}}{percent + 1:.1f}%{{opacity:1}}}}"
            f".{name}{{animation:{name} {_SECONDS}s infinite}}"
        )
        parts.append(f'<g class="{name}">{part}</g>')

    distances = [_distances(diagram, route) for route in routes]
    pace = _JOURNEY / (max(way[-1] for way in distances) or 1)
    for i, route in enumerate(routes):
        times = [_STARTS[i] + pace * distance for distance in distances[i]]
        x, y = _REPORT_AT, top + 14 + _ROW * i
        # The traveller follows the very line that the picture draws in its colour.
        course = re.findall(rf'<path d="([^"]*)"[^>]* stroke="{_colour(i)}" ', scene)[0]
        rules.append(
            f"@keyframes go{i}{{0%,{times[0]}%{{offset-distance:0%}}"
            f"{times[-1]:.1f}%,to{{offset-distance:100%}}}}"
            f".go{i}{{opacity:1;offset:path('{course}') 0deg;"
            f"animation:go{i} {_SECONDS}s linear infinite}}"
        )
        parts.append(f'<g class="go{i}" opacity="0">{_traveller(i)}</g>')
        parts.append(f'<g transform="translate(24 {y - 4})">{_traveller(i)}</g>')
        parts.append(text(42, y, f"Traveller {i + 1} is seen at"))
        for v, time in zip(route, times, strict=True):
            if v in chosen:
                name = diagram.layout.short_caption(diagram.network.index(v))
                words = f"→ {name}" if x > _REPORT_AT else name
                from_then_on(time, _bold(x, y, words))
                x += _LETTER * len(words) + 9
    caption = "Two routes, one report: these trackers are not enough."
    from_then_on(_END, _bold(12, top + 14 + 2 * _ROW, caption))
    style = f"<style>@media (prefers-reduced-motion:no-preference){{{''.join(rules)}}}</style>"
    return Film(document([style, *parts], width, top + 3 * _ROW), caption)


def _distances(diagram: RouteDiagram, route: Path) -> list[float]:
    """How far along the drawn route each of its vertices lies."""
    links = map(diagram.layout.course, pairwise(diagram.network.indices(route)))
    lengths = [sum(math.dist(*ends) for ends in pairwise(link)) for link in links]
    return list(accumulate(lengths, initial=0.0))


def _colour(i: int) -> str:
    return STROKES[_STYLES[i]].colour


def _traveller(i: int) -> str:
    disc = f'<circle r="11" fill="{_colour(i)}" stroke="{INK}"/>'
    return disc + text(0, 5, str(i + 1), "middle", _NUMERALS[i])


def _bold(x: float, y: float, words: str) -> str:
    return f'<g font-weight="bold" font-size="15">{text(x, y, words)}</g>'

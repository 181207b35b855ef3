"""The line chart, as SVG and as a plotly figure, and the parts of other small charts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import cycle
from typing import Any, NamedTuple

from ..result import Chart, Series
from ..result import Point as Point
from ..wording import percent
from .palette import BLUE, FONT, GREEN, INK, MIST, ORANGE, RED, SLATE, WHITE
from .svg import as_text


class _Look(NamedTuple):
    colour: str
    width: float
    svg_dash: str
    plotly_dash: str


_LOOKS = (
    _Look(BLUE, 2.5, "none", "solid"),
    _Look(ORANGE, 2.5, "7 4", "dash"),
    _Look(GREEN, 2.5, "2 4", "dot"),
    _Look(RED, 2.5, "12 4", "longdash"),
)
_BOUND = _Look(SLATE, 1.5, "6 4", "dash")
# A series of more points than this is a plain line, without a dot on each.
_DOTTED_UP_TO = 20
# In pixels: the usual width of a letter, and the height of a line of the legend.
_LETTER, _ROW = 6.6, 18


def text(x: float, y: float, words: str, anchor: str = "start", colour: str = INK) -> str:
    """One line of text."""
    return (
        f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">'
        f"{as_text(words)}</text>"
    )


def document(parts: Iterable[str], width: int, height: float) -> str:
    """An SVG document on a white ground."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height:.0f}" '
        f'viewBox="0 0 {width} {height:.0f}" font-family="{FONT}" font-size="13" '
        f'style="max-width:100%;height:auto"><rect width="100%" height="100%" fill="{WHITE}"/>'
        f"{''.join(parts)}</svg>"
    )


def line(points: Iterable[Point], colour: str, width: float = 1, dash: str = "none") -> str:
    """A line through points."""
    data = " ".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return (
        f'<path d="M{data}" fill="none" stroke="{colour}" stroke-width="{width}" '
        f'stroke-dasharray="{dash}"/>'
    )


def ticks(most: float) -> list[float]:
    """Up to six round values from 0 to `most` or just beyond."""
    most = most or 1
    unit = 10.0 ** math.floor(math.log10(most / 5))
    step = next(unit * k for k in (1, 2, 5, 10) if 5 * unit * k >= most - 1e-9)
    return [step * i for i in range(math.ceil(most / step - 1e-9) + 1)]


def chart_svg(chart: Chart, width: int = 560) -> str:
    """A line chart as an SVG document, with its legend below."""
    left, right, top = 48, width - 24, 34
    bottom = top + round(0.4 * width)
    points = [point for series in chart.series for point in series.points]
    xs = ticks(max((x for x, _ in points), default=0))
    ys = [0, 0.25, 0.5, 0.75, 1] if chart.shares else ticks(max((y for _, y in points), default=0))

    def at(x: float, y: float) -> Point:
        return left + (right - left) * x / xs[-1], bottom - (bottom - top) * y / ys[-1]

    parts = [text(8, 18, chart.up, colour=SLATE)]
    parts.append(text(right, bottom + 34, chart.across, "end", SLATE))
    for y in ys:
        label = f"{y:.0%}" if chart.shares else f"{y:,g}"
        parts.append(line([at(0, y), at(xs[-1], y)], MIST))
        parts.append(text(left - 6, at(0, y)[1] + 4, label, "end", SLATE))
    parts += [text(at(x, 0)[0], bottom + 17, f"{x:,g}", "middle", SLATE) for x in xs]
    if chart.rule is not None:
        parts.append(line([at(chart.rule, 0), at(chart.rule, ys[-1])], INK))
    for series, look in _with_looks(chart):
        drawn = [at(*point) for point in series.points]
        parts.append(line(drawn, look.colour, look.width, look.svg_dash))
        if len(drawn) <= _DOTTED_UP_TO:
            parts += [_dot(point, look.width + 1, look.colour) for point in drawn]
    if chart.mark is not None:
        value = chart.mark[1]
        label = percent(value) if chart.shares else f"{value:,g}"
        parts += _mark(at(*chart.mark), label, left, right, bottom)
    legend, height = _legend(chart, width, bottom + 34 + _ROW)
    return document([*parts, *legend], width, height)


def _with_looks(chart: Chart) -> Iterator[tuple[Series, _Look]]:
    looks = cycle(_LOOKS)
    return ((series, _BOUND if series.is_bound else next(looks)) for series in chart.series)


def _dot(point: Point, radius: float, colour: str) -> str:
    return f'<circle cx="{point[0]:.1f}" cy="{point[1]:.1f}" r="{radius}" fill="{colour}"/>'


def _mark(point: Point, label: str, left: float, right: float, bottom: float) -> list[str]:
    """A dot with its value where a rising curve leaves room: below right, or else above."""
    x, y = point
    if y + 24 > bottom:
        # It ends above the dot, unless it would then lie on the labels of the upright axis.
        words = text(max(x + 4, left + 4 + _LETTER * len(label)), y - 11, label, "end")
    elif x + _LETTER * len(label) > right + 10:
        words = text(x + 20, y + 23, label, "end")
    else:
        words = text(x + 7, y + 19, label)
    return [_dot(point, 6, INK), words]


def _legend(chart: Chart, width: int, y: float) -> tuple[list[str], float]:
    """The entries, in as many lines from this height as they need, and where they end."""
    parts, x = [], 8.0
    for series, look in _with_looks(chart):
        needed = 46 + _LETTER * len(series.name)
        if x > 8 and x + needed > width:
            x, y = 8.0, y + _ROW
        parts.append(line([(x, y - 4), (x + 26, y - 4)], look.colour, look.width, look.svg_dash))
        parts.append(text(x + 32, y, series.name))
        x += needed
    return parts, y + 10


def chart_figure(chart: Chart) -> Any:
    """A line chart as a plotly Figure."""
    import plotly.graph_objects as go

    figure = go.Figure()
    for series, look in _with_looks(chart):
        figure.add_scatter(
            x=[x for x, _ in series.points],
            y=[y for _, y in series.points],
            name=as_text(series.name),
            mode="lines+markers" if len(series.points) <= _DOTTED_UP_TO else "lines",
            line={"color": look.colour, "width": look.width, "dash": look.plotly_dash},
            hovertext=[as_text(words) for words in series.hover],
            hoverinfo="text" if series.hover else "x+y+name",
        )
    if chart.rule is not None:
        figure.add_vline(chart.rule, line={"color": INK, "width": 1})
    up = {"title": chart.up, "rangemode": "tozero", "showgrid": True}
    if chart.shares:
        up |= {"tickformat": ".0%", "range": [0, 1.03]}
    return figure.update_layout(
        template="simple_white",
        font={"family": FONT, "color": INK},
        height=400,
        margin={"t": 30},
        xaxis={"title": chart.across, "rangemode": "tozero"},
        yaxis=up,
    )

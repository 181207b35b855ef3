"""Small charts as SVG, so that they look the same in a widget and on a static page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

from ..visual.charts import Point, document, line, text, ticks
from ..visual.palette import BLUE, GREEN, GREY, INK, MIST, ORANGE, RED, SKY, SLATE, WHITE
from ..visual.still import size_of

# The widths of a still picture, of a chart on its own, and of one beside a picture.
WIDTH, WIDE, NARROW = 760, 560, 340

_SERIES = ((BLUE, "none"), (ORANGE, "7 4"), (GREEN, "2 4"), (RED, "12 4"))


def rounded(value: float) -> str:
    """A number with two decimal places at most."""
    return f"{round(value, 2) + 0:g}"


def arranged(rows: Iterable[Sequence[str]]) -> str:
    """Rows of SVG documents as one."""
    parts, top = [], 0
    for row in rows:
        left = 0
        for svg in row:
            parts.append(f'<g transform="translate({left} {top})">{svg}</g>')
            left += size_of(svg)[0]
        top += max(size_of(svg)[1] for svg in row)
    return document(parts, WIDTH, top)


def weight_bars(best: float, sums: Mapping[str, Sequence[float]]) -> str:
    """Bars of the optimum and of sums, whose last term has the colour of added vertices."""
    rows = {"OPT": [best], **sums}
    longest, parts = max(map(sum, rows.values())) or 1, []
    for row, (label, bar) in enumerate(rows.items()):
        x, y = 8.0, 20 + 38 * row
        parts.append(text(x, y, f"{label}: {rounded(sum(bar))}"))
        for i, value in enumerate(bar):
            colour = GREY if row == 0 else SKY if 0 < i == len(bar) - 1 else ORANGE
            width = (NARROW - 16) * value / longest
            parts.append(
                f'<rect x="{x:.1f}" y="{y + 5}" width="{width:.1f}" height="16" fill="{colour}" '
                f'stroke="{WHITE}"/>'
            )
            if len(bar) > 1 and width > 8 * len(rounded(value)):
                parts.append(text(x + width / 2, y + 18, rounded(value), "middle"))
            x += width
    return document(parts, NARROW, 38 * len(rows) + 10)


def curves(
    series: Mapping[str, Sequence[Point]], across: str, up: str, mark: float, width: int = NARROW
) -> str:
    """Lines over two axes that start at 0, with an upright line at x = `mark`."""
    left, right, top, bottom = 44, width - 20, 30, round(0.42 * width)
    xs, ys = (ticks(max(p[i] for points in series.values() for p in points)) for i in (0, 1))

    def at(x: float, y: float) -> Point:
        return left + (right - left) * x / xs[-1], bottom - (bottom - top) * y / ys[-1]

    parts = [text(8, 18, up, colour=SLATE), text(right, bottom + 34, across, "end", SLATE)]
    for y in ys:
        parts.append(line([at(0, y), at(xs[-1], y)], MIST))
        parts.append(text(left - 6, at(0, y)[1] + 4, rounded(y), "end", SLATE))
    parts += [text(at(x, 0)[0], bottom + 17, rounded(x), "middle", SLATE) for x in xs]
    parts.append(line([at(mark, 0), at(mark, ys[-1])], INK))
    for row, (label, points) in enumerate(series.items()):
        (colour, dash), y = _SERIES[row], bottom + 34 + 18 * row
        parts.append(line([at(*point) for point in points], colour, 2.5, dash))
        parts += [line([(8, y), (36, y)], colour, 2.5, dash), text(42, y + 4, label)]
    return document(parts, width, bottom + 30 + 18 * len(series))


def strips(
    rows: Mapping[str, Sequence[Sequence[float]]], names: Sequence[str], limit: float
) -> str:
    """For each row, one strip of dots for each of `names`, on a scale from 1 to `limit`."""
    left, right, top = 90, WIDE - 20, 46
    bottom = top + 38 * len(rows)

    def at(value: float) -> float:
        return left + (right - left) * math.log(value) / math.log(limit)

    parts = [text(right, top - 8, f"proved factor {rounded(limit)}", "end", RED)]
    for tick in (1, 1.25, 1.5, 2, 3, 4, 5, 6, 8, 10, 14):
        if tick <= limit:
            parts.append(line([(at(tick), top), (at(tick), bottom)], GREY if tick == 1 else MIST))
            parts.append(text(at(tick), bottom + 16, rounded(tick), "middle", SLATE))
    parts.append(line([(right, top), (right, bottom)], RED, 2.5))
    parts.append(text(315, bottom + 34, "weight ÷ optimum (logarithmic scale)", "middle", SLATE))
    for i, name in enumerate(names):
        parts += [_dot(left + 140 * i, 14, i), text(left + 140 * i + 10, 18, name)]
    for row, (label, samples) in enumerate(rows.items()):
        y = top + 38 * row
        parts.append(text(left - 14, y + 23, label, "end"))
        parts += [_dot(at(x), y + 13 + 12 * i, i) for i, xs in enumerate(samples) for x in xs]
    return document(parts, WIDE, bottom + 42)


def _dot(x: float, y: float, kind: int) -> str:
    shape = ("m-4.5 0a4.5 4.5 0 1 0 0-.01z", "m-5.5 0 5.5-5.5 5.5 5.5-5.5 5.5z")[kind]
    return f'<path d="M{x:.1f} {y}{shape}" fill="{_SERIES[kind][0]}" opacity="0.55"/>'

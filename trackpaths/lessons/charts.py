"""Bars, strips and rows of pictures as SVG, the same in a widget and on a static page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

from ..visual.charts import document, line, text
from ..visual.palette import BLUE, GREY, MIST, ORANGE, RED, SKY, SLATE, WHITE
from ..visual.still import size_of

# The widths of a still picture, of a chart on its own, and of one beside a picture.
WIDTH, WIDE, NARROW = 760, 560, 340

# The colour and the outline, as path data, of the dots of each strip.
_DOTS = ((BLUE, "m-4.5 0a4.5 4.5 0 1 0 0-.01z"), (ORANGE, "m-5.5 0 5.5-5.5 5.5 5.5-5.5 5.5z"))


def rounded(value: float) -> str:
    """A number with two decimal places at most."""
    return f"{round(value, 2) + 0:g}"


def zoomed(svg: str, zoom: float) -> str:
    """An SVG document at another size."""
    width, height = size_of(svg)
    return document([f'<g transform="scale({zoom})">{svg}</g>'], int(zoom * width), zoom * height)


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
            colour = ORANGE
            if label == "OPT":
                colour = GREY
            elif i > 0 and i == len(bar) - 1:
                colour = SKY
            width = (NARROW - 16) * value / longest
            parts.append(
                f'<rect x="{x:.1f}" y="{y + 5}" width="{width:.1f}" height="16" fill="{colour}" '
                f'stroke="{WHITE}"/>'
            )
            if len(bar) > 1 and width > 8 * len(rounded(value)):
                parts.append(text(x + width / 2, y + 18, rounded(value), "middle", "black"))
            x += width
    return document(parts, NARROW, 38 * len(rows) + 10)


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
    colour, shape = _DOTS[kind]
    return f'<path d="M{x:.1f} {y}{shape}" fill="{colour}" opacity="0.55"/>'

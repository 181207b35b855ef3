"""One HTML page that needs no network, and that prints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from html import escape
from typing import NamedTuple

from ..result import Column
from .figure import to_figure
from .palette import FONT, INK, MIST, SLATE
from .picture import Picture
from .svg import as_text, to_svg

_CONFIG = {
    "displaylogo": False,
    "responsive": True,
    "scrollZoom": False,
    "displayModeBar": True,
    "modeBarButtons": [["pan2d", "zoom2d", "zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
}
_STYLE = f"""
body {{font: 15px/1.5 {FONT}; color: {INK}; background: #fff; max-width: 1100px;
  margin: 0 auto; padding: 16px 24px 48px; overflow-wrap: anywhere}}
h1 {{font-size: 22px; line-height: 1.3; margin: 4px 0 8px}}
h2 {{font-size: 17px; margin: 28px 0 6px; break-after: avoid}}
p {{margin: 4px 0}}
table {{border-collapse: collapse; font-variant-numeric: tabular-nums}}
th, td {{text-align: left; padding: 2px 24px 2px 0; border-bottom: 1px solid {MIST}}}
th {{color: {SLATE}}}
pre {{white-space: pre-wrap; background: #f4f6f8; padding: 8px 12px}}
svg, tr {{break-inside: avoid}}
.still {{display: none}}
.still svg {{width: 100%; height: auto}}
@media print {{body {{font-size: 10pt; padding: 0}}
  .live {{display: none}} .still {{display: block}}}}
"""


def page(title: str, parts: Iterable[str]) -> str:
    """A whole document from pieces of HTML."""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{as_text(title)}</title><style>{_STYLE}</style></head>"
        f"<body>{tag('h1', title)}{''.join(parts)}</body></html>\n"
    )


def tag(name: str, text: str) -> str:
    """An element that holds this text as text."""
    return f"<{name}>{as_text(text)}</{name}>"


def paragraph(lead: str, text: str) -> str:
    """A paragraph that begins with a `lead` in bold; nothing if there is no text."""
    if not text:
        return ""
    return f"<p>{tag('b', lead)} {as_text(text)}</p>" if lead else tag("p", text)


def figures(numbers: Mapping[str, str]) -> str:
    """A row of large numbers, each above its caption."""
    cards = (f"<div>{tag('b', value)} {as_text(words)}</div>" for words, value in numbers.items())
    return f'<div class="figures">{"".join(cards)}</div>' if numbers else ""


class Link(NamedTuple):
    """A cell of a table that leads elsewhere when it is clicked."""

    text: str
    url: str


def table(columns: Sequence[Column], rows: Iterable[Sequence[str | Link]]) -> str:
    """A table of text, with its numbers aligned to the right."""

    def row_html(element: str, cells: Sequence[str | Link]) -> str:
        parts = []
        for column, cell in zip(columns, cells, strict=True):
            look = ' class="number"' if column.is_numeric else ""
            parts.append(f"<{element}{look}>{_cell(cell)}</{element}>")
        return f"<tr>{''.join(parts)}</tr>"

    head = row_html("th", [column.title for column in columns])
    body = "".join(row_html("td", row) for row in rows)
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"


def _cell(cell: str | Link) -> str:
    if isinstance(cell, Link):
        return f'<a href="{escape(cell.url)}" rel="noreferrer">{as_text(cell.text)}</a>'
    return as_text(cell)


def map_html(picture: Picture) -> str:
    """The interactive figure, with plotly.js inside it; on paper or without scripts, an SVG."""
    picture = replace(picture, title="")
    figure = to_figure(picture)
    live = figure.to_html(config=_CONFIG, full_html=False, include_plotlyjs=True, div_id="picture")
    without = "<noscript><style>.live {display: none} .still {display: block}</style></noscript>"
    both = f'<div class="live">{live}</div><div class="still">{to_svg(picture)}</div>{without}'
    if picture.layout.computed:
        both += tag("p", "The network gives no positions: this layout is computed, not a map.")
    return both


def to_html(picture: Picture) -> str:
    """A page with a picture alone, under its title."""
    return page(picture.title, [map_html(picture)])

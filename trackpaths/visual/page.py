"""One HTML page that needs no network, and that prints."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from ..result import Column
from ..wording import amount
from .figure import plot_data
from .layout import SIDE
from .lettering import PIN_DISTANCES
from .palette import BLUE, FONT, INK, MIST, PIN_TEXT, ROLES, SLATE
from .picture import Picture
from .places import places
from .svg import as_text, legend_html, to_svg
from .traces import MOST_PINS, Marks, Trace, traces_of

# The height of the live map in pixels, which leaves room for the title on a laptop's screen.
_LIVE_HEIGHT = 600
# A longer table is cut into parts, which the browser lays out only when they come into view.
_ROWS = 400
_SCRIPTS = ("places.js", "map.js")
_STYLE = f"""
body {{font: 15px/1.45 {FONT}; color: {INK}; background: #fff; max-width: 1100px;
  margin: 0 auto; padding: 12px 24px 48px; overflow-wrap: break-word}}
h1 {{font-size: 22px; line-height: 1.3; margin: 4px 0 8px}}
h2 {{font-size: 17px; margin: 26px 0 6px}}
h2, h2 + p {{break-after: avoid}}
p {{margin: 4px 0}}
a {{color: {BLUE}}}
table {{border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 0.94em}}
th, td {{text-align: left; vertical-align: top; padding: 2px 18px 2px 0;
  border-bottom: 1px solid {MIST}}}
th {{color: {SLATE}; vertical-align: bottom}}
td.number, td a, td.site {{white-space: nowrap}}
.number {{text-align: right}}
pre {{white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f6f8; padding: 8px 12px}}
svg, tr, pre, figure {{break-inside: avoid}}
figure {{margin: 8px 0}}
figcaption, footer {{color: {SLATE}; font-size: 0.87em}}
footer {{margin-top: 16px}}
.figures {{display: flex; gap: 10px; margin: 8px 0}}
.figures div {{flex: 1; border: 1px solid {MIST}; border-radius: 6px; padding: 6px 12px}}
.figures b {{display: block; font-size: 1.7em; line-height: 1.15; color: {BLUE}}}
#picture {{height: {_LIVE_HEIGHT}px; outline: 1px solid {MIST}; --trackpaths-paper: #fff}}
.names, .pins, .painted {{position: absolute; inset: 0; width: 100%; height: 100%;
  overflow: hidden; pointer-events: none; font-size: 11px}}
.pins {{font-weight: bold; text-anchor: middle}}
.legend {{font-size: 13px; margin-top: 4px}}
.later {{content-visibility: auto; contain-intrinsic-size: auto {26 * _ROWS}px}}
.still {{display: none}}
.still svg {{width: 100%; height: auto}}
@page {{margin: 14mm}}
@media print {{
  body {{font-size: 9.5pt; padding: 0}}
  h1 {{font-size: 15pt}}
  h2 {{font-size: 11.5pt; margin-top: 14pt}}
  th, td {{padding-right: 9pt}}
  a {{color: inherit; text-decoration: none}}
  .later {{content-visibility: visible}}
  .live {{display: none}}
  .still {{display: block}}
  .still svg {{max-height: 150mm}}
}}
"""
_WITHOUT_SCRIPTS = (
    "<noscript><style>.live {display: none} .still {display: block}</style></noscript>"
)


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


class SiteNumber(NamedTuple):
    """A cell of a table that brings the site with this number into view when it is clicked."""

    text: str


Cell = str | Link | SiteNumber


def table(columns: Sequence[Column], rows: Iterable[Sequence[Cell]]) -> str:
    """A table of text, with its numbers aligned to the right."""

    def row_html(element: str, cells: Sequence[Cell]) -> str:
        parts = []
        for column, cell in zip(columns, cells, strict=True):
            look = "number" if column.is_numeric else column.kind
            parts.append(f'<{element} class="{look}">{_cell(cell)}</{element}>')
        return f"<tr>{''.join(parts)}</tr>"

    head = row_html("th", [column.title for column in columns])
    body = [row_html("td", row) for row in rows]
    first, *others = (
        f"<table><thead>{head}</thead><tbody>{''.join(body[at : at + _ROWS])}</tbody></table>"
        for at in range(0, len(body) or 1, _ROWS)
    )
    return first + "".join(f'<div class="later">{part}</div>' for part in others)


def _cell(cell: Cell) -> str:
    if isinstance(cell, Link):
        return f'<a href="{escape(cell.url)}" rel="noreferrer">{as_text(cell.text)}</a>'
    if isinstance(cell, SiteNumber):
        return f'<a href="#picture" data-site="{cell.text}">{cell.text}</a>'
    return as_text(cell)


def map_html(picture: Picture) -> str:
    """The live map, with plotly.js inside it; on paper or without scripts, the still one."""
    picture = replace(picture, title="", lettering=True)
    drawn = traces_of(picture)
    live = f'<div class="live">{_live_map(picture, drawn)}</div>'
    still = f'<div class="still">{to_svg(picture, drawn=drawn)}</div>{_WITHOUT_SCRIPTS}'
    caption = tag("figcaption", " ".join(_caption(picture)))
    return f"<figure>{live}{still}{caption}</figure>"


def _caption(picture: Picture) -> list[str]:
    sentences = []
    if picture.layout.computed:
        sentences.append("The network gives no positions: this layout is computed, not a map.")
    if picture.flows:
        most = amount(max(flow for flow, _ in picture.flows.values()))
        sentences.append(f"Widths show the flow of both directions; the widest line is {most}.")
    if len(picture.pins) > MOST_PINS:
        sentences.append(f"On screen, zoom in to {MOST_PINS} sites or fewer to see their numbers.")
    elif picture.pins:
        sentences.append("The sites have the numbers of the table; a line leads to a crowded one.")
    if picture.pins and picture.links is not None and picture.links.one_way:
        sentences.append("An arrowhead after a site shows which way it watches.")
    return sentences


def _live_map(picture: Picture, drawn: list[Trace]) -> str:
    from plotly.offline import get_plotlyjs

    picture = replace(picture, height=_LIVE_HEIGHT)
    # The figure has a dot on each site, and map.js adds the pins.
    drawn = [replace(t, numbers=()) if isinstance(t, Marks) else t for t in drawn]
    terminals = [site for site, role in picture.roles.items() if role in ("source", "target")]
    data = {
        "figure": plot_data(picture, drawn),
        # No link of a report takes clicks.
        "places": places(replace(picture, links=None)),
        "pins": _pins(picture),
        "terminals": [picture.point(picture.index(site)) for site in terminals],
        "mostPins": MOST_PINS,
        "pinDistances": PIN_DISTANCES,
        "surroundings": 2.5 * SIDE / max(picture.layout.network.size, 1) ** 0.5,
        "ink": INK,
    }
    # No name may end the script, or read as markup.
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c").replace("&", "\\u0026")
    own = "".join(Path(__file__).with_name(name).read_text("utf-8") for name in _SCRIPTS)
    return (
        f'<div id="picture"></div><div class="legend">{legend_html(drawn)}</div>'
        f"{paragraph('', picture.layout.note)}<script>{get_plotlyjs()}</script>"
        f'<script>{{{own}\nshowMap(document.getElementById("picture"), {text});}}</script>'
    )


def _pins(picture: Picture) -> list[dict[str, Any]]:
    pins = []
    for site, number in picture.pins.items():
        role = "required" if picture.roles.get(site) == "required" else "chosen"
        point = picture.point(picture.index(site))
        look = {"fill": ROLES[role].fill, "colour": PIN_TEXT[role]}
        pins.append({"number": number, "point": point, **look})
    return pins


def to_html(picture: Picture) -> str:
    """A page with a picture alone, under its title."""
    return page(picture.title, [map_html(picture)])

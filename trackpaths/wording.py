"""Numbers, lists, links and routes, for people to read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def number(value: float) -> str:
    """A weight or a bound, for people to read."""
    return f"{value:.10g}"


def amount(flow: float) -> str:
    """A flow: in whole trips from 1,000 upwards, and to four digits below."""
    return f"{flow:,.0f}" if abs(flow) >= 1000 else f"{flow:.4g}"


def percent(share: float) -> str:
    """A share from 0 to 1. Only none is called 0.0%, and only all 100.0%."""
    if 1e-9 < share < 0.0005:
        return "<0.1%"
    return "99.9%" if 0.999 < share < 1 - 1e-9 else f"{share:.1%}"


def listing(vertices: Iterable[Any], separator: str = ", ", most: int = 20) -> str:
    """Vertices on one line, with the middle left out if there are many."""
    names = [str(v) for v in vertices]
    if len(names) > most:
        names[most // 2 : -most // 2] = [f"… {len(names) - most} more …"]
    return separator.join(names)


def plural(count: float, one: str, many: str = "") -> str:
    """The word for so many things. `many` is needed only where adding an s is wrong."""
    return one if count == 1 else many or f"{one}s"


def counted(count: int, one: str, many: str = "") -> str:
    """A number with its noun: 1 trip, 1,200 trips."""
    return f"{count:,} {plural(count, one, many)}"


def capitalized(text: str) -> str:
    """The text as the start of a sentence. Unlike str.capitalize, it leaves the rest alone."""
    return text[:1].upper() + text[1:]


def link_text(link: Sequence[Any], one_way: bool = False) -> str:
    """A link as people type it: a-b, a->b, or a-b#1 for one of several."""
    ends = f"{link[0]}{'->' if one_way else '-'}{link[1]}"
    return f"{ends}#{link[2]}" if len(link) > 2 else ends


def route_text(route: Sequence[Any], names: Iterable[str] | None = None, arrow: str = "→") -> str:
    """A route on one line, with the number of each parallel link. Without `names`, cut if long."""
    stops = [str(name) for name in (route if names is None else names)]
    for head, link in enumerate(getattr(route, "links", ()), 1):
        if len(link) > 2:
            stops[head] = f"#{link[2]} {arrow} {stops[head]}"
    return listing(stops, f" {arrow} ", most=40 if names is None else len(stops))


def html_table(rows: Mapping[str, str]) -> str:
    """Named texts as a notebook shows them, where MathJax leaves them alone."""
    cells = "".join(
        f'<tr><th>{escape(name)}</th><td style="text-align:left">{escape(text)}</td></tr>'
        for name, text in rows.items()
    )
    return f'<table class="tex2jax_ignore mathjax_ignore">{cells}</table>'


def route_noun(parameters: Mapping[str, Any]) -> str:
    """What one of a result's routes is called. A family's name is its adjective."""
    name = parameters.get("routes")
    return f"{name} route" if isinstance(name, str) and name != "all" else "route"

"""What a saved result, plan or survey says of itself: its sites, its routes and their flows."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import chain
from typing import Any

from ..io.json_text import load_json
from ..io.source import FilePath, ReadSettings, Source
from ..writers.site_rows import CSV_HEADER, LINK_HEADER


def saved_on(path: FilePath) -> str | None:
    """Whether a saved result lists "vertices" or "links". None for a file that is no result."""
    source = Source.open(path, ReadSettings())
    for on, header in (("links", LINK_HEADER[:3]), ("vertices", CSV_HEADER)):
        if re.match(rb"\W*" + rb"\W+".join(map(str.encode, header)), source.data):
            return on
    return kind_of_sites(_saved(source))


def holds_routes(path: FilePath) -> bool:
    """Whether this is a saved result with the list of routes that it was made for."""
    return routes_of(_saved(Source.open(path, ReadSettings()))) is not None


def parameters_of(content: Any) -> dict[str, Any]:
    """The question that a saved result answers. It is empty for any other JSON."""
    asked = content.get("parameters") if isinstance(content, dict) else None
    return asked if isinstance(asked, dict) else {}


def kind_of_sites(content: dict[str, Any]) -> str | None:
    """What the sites of a saved result are on, or None for any other JSON."""
    asked = parameters_of(content)
    on = content.get("on") or asked.get("on")
    return str(on) if on else ("vertices" if "parameters" in content else None)


def routes_of(content: Any) -> dict[str, Any] | None:
    """The routes and flows of a saved result. "#1" before a vertex names a parallel link."""
    asked = parameters_of(content)
    routes = asked.get("routes")
    if not isinstance(routes, list):
        return None
    # Only a result on a graph with parallel links has "routes_links".
    with suppress(KeyError, TypeError, ValueError, IndexError):
        routes = [
            [route[0], *chain.from_iterable(map(_step, links))]
            for route, links in zip(routes, asked["routes_links"], strict=True)
        ]
    return {"routes": routes, "flows": content.get("flows")}


def _step(link: list[Any]) -> list[Any]:
    _, head, *keys = link
    return [*(f"#{key}" for key in keys), head]


def _saved(source: Source) -> dict[str, Any]:
    """The content of a file that is a JSON object. For any other file it is empty."""
    is_object = not source.zipped and re.match(r'\s*\{\s*"', source.text)
    return dict(load_json(source)) if is_object else {}

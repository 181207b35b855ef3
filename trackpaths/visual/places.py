"""What a live picture needs beyond its traces: names to write on zooming, and links to click."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from ..core.links import Links
from ..core.network import Network
from .layout import MOST_EDGES
from .scene import Scene, along


@lru_cache(maxsize=1)
def streets(network: Network) -> dict[tuple[int, int], str]:
    """The street between two vertices, in either order, where the graph names it."""
    edges = network.original.es
    if not any(isinstance(value, str) for key in edges.attributes() for value in edges[key]):
        return {}
    links = Links(network)
    names = ((ends, links.details(parallel[0])[1]) for ends, parallel in links.between.items())
    return {ends: name for ends, name in names if name}


def places(picture: Scene) -> dict[str, Any]:
    """The data of places.js, which holds for all pictures with this layout and these links."""
    return {
        "vertexCount": picture.layout.network.size,
        "vertices": _vertex_names(picture),
        "streets": _street_names(picture),
        "links": _link_courses(picture),
    }


def _vertex_names(picture: Scene) -> list[tuple[Any, ...]]:
    """For each vertex that is drawn: x, y, its name, and whether that is a label or a bare id."""
    layout = picture.layout
    return [
        (*picture.point(v), layout.short_caption(v), bool(layout.network.label(v)))
        for v in sorted(set(layout.stand_in.tolist()))
    ]


def _street_names(picture: Scene) -> list[tuple[Any, ...]]:
    """For each named edge: x and y of its middle, the name, and its direction times its length."""
    layout = picture.layout
    named: list[tuple[Any, ...]] = []
    for (u, v), name in streets(layout.network).items():
        if u < v and len(named) < MOST_EDGES:
            middle, heading = along(layout.course((u, v)), 0.5)
            named.append((*middle, name[:40], round(heading.real), round(heading.imag)))
    return named


def _link_courses(picture: Scene) -> list[list[list[float]]]:
    """The points along each link, if links are the sites and few enough to be clicked."""
    links = picture.links
    if links is None or len(links.ends) > MOST_EDGES:
        return []
    return [picture.layout.link_course(links, v) for v in links.ends]

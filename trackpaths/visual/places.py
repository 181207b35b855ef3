"""What a live picture needs beyond its traces: names to write on zooming, and links to click."""

from __future__ import annotations

from typing import Any

from ..formats.writers.names import streets
from .layout import MOST_EDGES
from .scene import Scene, along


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

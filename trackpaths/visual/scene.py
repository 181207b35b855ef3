"""What a picture shows, from which figures, SVG and widgets are all drawn."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any

from ..core.links import Links
from ..core.sites import Sites
from .layout import Layout


@dataclass(frozen=True)
class Line:
    """A highlighted path, or a cycle if `closed`. `style` is a key of palette.STROKES.

    Lines with the same label and style share one entry of the legend; no label, no entry.
    """

    vertices: Sequence[Any]
    label: str = ""
    style: str = "first"
    closed: bool = False


@dataclass(frozen=True)
class Scene:
    """What to draw. Vertices and links go by the user's names, and all text is shown as it is.

    roles: a key of palette.ROLES for each vertex that is not "plain".
    numbers: written under their vertices.
    halos: values from 0 to 1, drawn as discs of that area.
    rings: vertices to circle.
    hover: more text for the hover labels.
    legend: other words for a role, "halo", "ring", "flow" or "part"; "" hides the entry.
    names: whether to write names beside the vertices; by default, on small graphs.
    links: the sites, if they are links. Then roles, numbers, rings and hover may name them too.
    pickable: whether links without a role take clicks and hover as well.
    flows: for the ends of an edge, its flow and a part of that, such as what is identified.
    pins: the number to write on each chosen or required site.
    lettering: whether a still picture writes labels and street names wherever they have room.
    """

    layout: Layout
    roles: Mapping[Any, str] = field(default_factory=dict)
    lines: Sequence[Line] = ()
    numbers: Mapping[Any, float | str] = field(default_factory=dict)
    halos: Mapping[Any, float] = field(default_factory=dict)
    rings: Collection[Any] = ()
    hover: Mapping[Any, str] = field(default_factory=dict)
    title: str = ""
    legend: Mapping[str, str] = field(default_factory=dict)
    names: bool | None = None
    height: int = 420
    links: Links | None = None
    pickable: bool = False
    flows: Mapping[tuple[Any, Any], tuple[float, float]] = field(default_factory=dict)
    pins: Mapping[Any, int] = field(default_factory=dict)
    lettering: bool = False

    @property
    def sites(self) -> Sites:
        """What `index` counts in: the vertices, and after them any links."""
        return self.links or Sites(self.layout.network)

    def index(self, name: Any) -> int:
        """The integer of a vertex or a link."""
        network = self.layout.network
        if self.links is None or network.matches(name):
            return network.index(name)
        # Most links come by their exact names, which spares the search through their spellings.
        known = _by_name(self.links).get(name) if isinstance(name, tuple) else None
        return self.links.index(name) if known is None else known

    def caption(self, v: int) -> str:
        """A vertex or a link with its label or street."""
        if self.links is None or v in self.links.barred:
            return self.layout.caption(v)
        text, label = self.links.text(v), self.links.label(v)
        return f"{label} ({text})" if label else text

    def point(self, v: int) -> list[float]:
        """Where a vertex is drawn, or the mark of a link."""
        if self.links is None or v in self.links.barred:
            return self.layout.course([v])[0]
        # Before the middle, so that the marks of two opposite arcs stand apart.
        share = 0.4 if self.links.one_way else 0.5
        return along(self.layout.link_course(self.links, v), share)[0]

    def course(self, line: Line) -> list[list[float]]:
        """The points of a line. A route on links follows the very links that it takes."""
        path = self.layout.network.indices(line.vertices)
        taken = getattr(line.vertices, "links", None)
        if self.links is None or not taken:
            return self.layout.course([*path, path[0]] if line.closed else path)
        points = []
        for u, link in zip(path, self.links.indices(taken), strict=False):
            course = self.layout.link_course(self.links, link)
            points += course if self.links.ends[link][0] == u else course[::-1]
        return points


@lru_cache(maxsize=1)
def _by_name(links: Links) -> dict[Any, int]:
    return {links.names[link]: link for link in links.ends}


def along(points: Sequence[Sequence[float]], share: float) -> tuple[list[float], complex]:
    """The point at a share of a line's length, and the line's direction there times its length."""
    steps = [(complex(*a), complex(*b) - complex(*a)) for a, b in pairwise(points) if a != b]
    length = sum(abs(step) for _, step in steps)
    left = share * length
    for start, step in steps:
        if left <= abs(step):
            at = start + step * left / abs(step)
            return [round(at.real, 1), round(at.imag, 1)], step * length / abs(step)
        left -= abs(step)
    return list(points[-1]), 0

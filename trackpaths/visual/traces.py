"""A picture as plain lines, marks and words, so that every renderer draws the same thing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .layout import MOST_EDGES, MOST_VERTICES, SIDE
from .palette import (
    BLUE,
    GREY,
    HALO,
    INK,
    MIST,
    PIN_TEXT,
    RING,
    ROLES,
    SLATE,
    STROKES,
    UNSEEN,
    Marker,
    Stroke,
)
from .scene import Scene, along

# A graph of up to so many vertices has all their names written.
NAMES_UP_TO = 40
# More pins than this have no room on one map.
MOST_PINS = 300
# The width of the largest flow, in pixels.
_WIDEST = 12
# In pixels: the width of a picture on screen, of a letter, and the height of a line of text.
_USUAL_WIDTH, _LETTER, _LINE = 700, 6.4, 11
_ALWAYS_NAMED = ("source", "target")
_NO_STAND_IN = -1


@dataclass(frozen=True)
class Lines:
    """Lines through points, in one stroke. A line of one point is a disc `dot` pixels wide."""

    label: str
    stroke: Stroke
    paths: list[list[list[float]]]
    dot: float = 0
    arrows: bool = False


@dataclass(frozen=True)
class Marks:
    """Vertices under one marker, with sizes in pixels. Those with a `role` can be clicked.

    If they have `numbers`, one for each, a renderer draws them as numbered pins.
    """

    label: str
    marker: Marker
    vertices: list[int]
    size: float | list[float]
    outline: float
    role: str = ""
    numbers: Sequence[int] = ()


@dataclass(frozen=True)
class Words:
    """Text beside vertices, `gap` pixels from their centres."""

    texts: dict[int, str]
    colour: str
    above: bool
    gap: float


Trace = Lines | Marks | Words


def traces_of(picture: Scene) -> list[Trace]:
    """Everything to draw, from the bottom up."""
    roles = ["plain"] * picture.sites.size
    for vertex, role in picture.roles.items():
        if role not in ROLES:
            raise KeyError(f"unknown role {role!r}; the roles are {', '.join(ROLES)}")
        roles[picture.index(vertex)] = role
    # The size of a usual mark, in pixels. It shrinks as the graph grows.
    unit = float(np.clip(70 / max(len(roles), 1) ** 0.38, 3.5, 16).round(1))
    return [
        *_edges(picture, roles, unit),
        *_flows(picture),
        *_links(picture, roles, unit),
        *_highlights(picture, unit),
        *_discs(picture, unit),
        *_vertices(picture, roles, unit),
        *_words(picture, roles, unit),
    ]


def legend(drawn: list[Trace]) -> list[Lines | Marks]:
    """The layers that have an entry, the most important first."""
    marks = [layer for layer in reversed(drawn) if isinstance(layer, Marks) and layer.label]
    # The source goes first, and the others keep their order.
    marks.sort(key=lambda layer: layer.role != "source")
    return [*marks, *(layer for layer in drawn if isinstance(layer, Lines) and layer.label)]


def _edges(picture: Scene, roles: list[str], unit: float) -> Iterator[Lines]:
    edges = picture.layout.edges
    faded = np.array([role in ("faded", "zone") for role in roles], bool)[edges].any(axis=1)
    width = _edge_width(unit)
    for colour, which in ((MIST, faded), (GREY, ~faded)):
        if which.any():
            yield Lines(
                "", Stroke(colour, width), [*map(picture.layout.course, edges[which].tolist())]
            )


def _arrows(courses: Iterable[list[list[float]]], size: float) -> list[list[list[float]]]:
    """An arrowhead on each line, smaller where the line is short."""
    heads = []
    for course in courses:
        tip, heading = along(course, 0.75)
        # Points are complex numbers here, so a product turns the barb to either side.
        barb = -heading * min(0.22, size / (abs(heading) or 1))
        left, right = (complex(*tip) + barb * turn for turn in (0.9 + 0.45j, 0.9 - 0.45j))
        heads.append([[round(p.real, 1), round(p.imag, 1)] for p in (left, complex(*tip), right)])
    return heads


def _flows(picture: Scene) -> Iterator[Lines]:
    """Widths in proportion to the flow, and within them to its part."""
    wholes = {ends: whole for ends, (whole, _) in picture.flows.items()}
    parts = {ends: part for ends, (_, part) in picture.flows.items()}
    most = max(wholes.values(), default=0) or 1
    for flows, key, colour in ((wholes, "flow", GREY), (parts, "part", BLUE)):
        if not (label := picture.legend.get(key, key)):
            continue
        by_width: dict[float, list[list[list[float]]]] = {}
        for ends, flow in flows.items():
            # Widths go in half pixels, so that a few layers hold all the lines.
            if width := round(2 * _WIDEST * flow / most) / 2:
                course = picture.layout.course(picture.layout.network.indices(ends))
                by_width.setdefault(width, []).append(course)
        for i, width in enumerate(sorted(by_width)):
            is_legend_entry = i == len(by_width) // 2
            yield Lines(label if is_legend_entry else "", Stroke(colour, width), by_width[width])


def _links(picture: Scene, roles: list[str], unit: float) -> Iterator[Lines]:
    """One-way arrows; and among links as sites, the parallel ones and those with a tracker."""
    layout, links, network = picture.layout, picture.links, picture.layout.network
    arrow_size, width = unit * SIDE / 1200, _edge_width(unit)
    if network.has_one_way and network.size <= MOST_VERTICES:
        arcs = dict.fromkeys(network.original.get_edgelist())
        heads = _arrows((layout.course((u, v)) for u, v in arcs if (v, u) not in arcs), arrow_size)
        yield Lines("arrow: one-way", Stroke(SLATE, width + 0.3), heads, arrows=True)
    if links is None:
        return
    course = partial(layout.link_course, links)
    if parallel := [course(v) for v in links.ends if any(links.names[v][2:])]:
        yield Lines("", Stroke(GREY, width), parallel)
    for role in ("chosen", "required"):
        held = [course(v) for v in links.ends if roles[v] == role]
        if held and not picture.flows:
            heads = _arrows(held, arrow_size) if links.one_way else []
            yield Lines("", Stroke(ROLES[role].fill, 1.2 + 1.5 * width), held + heads)
        elif held and links.one_way:
            # Over flows only the arrowheads are drawn, as the link would hide its own flow.
            yield Lines("", Stroke(INK, 1.3), _arrows(held, max(arrow_size, SIDE / 80)))


def _edge_width(unit: float) -> float:
    return round(max(0.7, unit / 9), 1)


def _highlights(picture: Scene, unit: float) -> Iterator[Lines]:
    groups: dict[tuple[str, str], list[list[list[float]]]] = {}
    for line in picture.lines:
        if len(line.vertices):
            groups.setdefault((line.label, line.style), []).append(picture.course(line))
    for label, style in sorted(groups, key=lambda key: -STROKES[key[1]].width):
        yield Lines(label, STROKES[style], groups[label, style], round(unit * 1.5 + 2))


def _discs(picture: Scene, unit: float) -> Iterator[Marks]:
    words = picture.legend
    halos = {picture.index(v): min(x, 1) for v, x in picture.halos.items() if x > 1e-6}
    if halos:
        # The part of a disc that shows around its vertex has an area in proportion to the value.
        sizes = [round(unit * (0.36 + 6 * x) ** 0.5, 1) for x in halos.values()]
        yield Marks(words.get("halo", HALO.label), HALO, list(halos), sizes, 0)
    if picture.rings:
        ringed = sorted(map(picture.index, picture.rings))
        yield Marks(words.get("ring", RING.label), RING, ringed, _ring_size(unit), 2)


def _vertices(picture: Scene, roles: list[str], unit: float) -> Iterator[Marks]:
    members: dict[str, list[int]] = {role: [] for role in ROLES}
    for v, role in enumerate(roles):
        members[role].append(v)
    stand_in = picture.layout.stand_in.tolist()
    free_links = [v for v in members["plain"] if v >= len(stand_in)]
    if picture.pickable and 0 < len(free_links) <= MOST_EDGES:
        yield Marks("", UNSEEN, free_links, 8, 0, "plain")
    stand_in += [_NO_STAND_IN] * (len(roles) - len(stand_in))
    # In a reduced view, a vertex that is ringed or on a line is still drawn itself.
    noted = {*picture.rings, *(v for line in picture.lines for v in line.vertices)}
    for v in map(picture.index, noted):
        stand_in[v] = v
    for role, marker in ROLES.items():
        vertices = members[role]
        if role in ("plain", "faded"):
            vertices = [v for v in vertices if stand_in[v] == v]
        elif len(vertices) > MOST_VERTICES:
            spots = {v if stand_in[v] == _NO_STAND_IN else stand_in[v]: v for v in vertices}
            vertices = list(spots.values())
        if vertices:
            label = picture.legend.get(role, "" if role == "plain" else marker.label)
            size = round(max(marker.smallest, unit * marker.scale), 1)
            marks = Marks(label, marker, vertices, size, 1 if size > 6 else 0.5, role)
            yield _pinned(picture, marks)


def _pinned(picture: Scene, marks: Marks) -> Marks:
    """The marks as pins, if each has a number. Their own size is then that of a dot on the site."""
    if marks.role not in PIN_TEXT or not picture.pins:
        return marks
    numbers = [picture.pins.get(picture.sites.names[v], 0) for v in marks.vertices]
    if not all(numbers):
        return marks
    dot = replace(marks.marker, shape="circle")
    if len(picture.pins) > MOST_PINS:
        return replace(marks, marker=dot)
    return replace(marks, marker=dot, size=6, outline=1, numbers=numbers)


def _words(picture: Scene, roles: list[str], unit: float) -> Iterator[Words]:
    layout = picture.layout
    roles = roles[: layout.network.size]
    everyone = len(roles) <= NAMES_UP_TO if picture.names is None else picture.names
    named = _ALWAYS_NAMED if picture.names is None else ()
    names = {
        v: layout.short_caption(v) for v, role in enumerate(roles) if everyone or role in named
    }
    if everyone and picture.names is None:
        names = _uncrowded(picture, names, roles)
    numbers = {
        picture.index(v): x if isinstance(x, str) else f"{round(x, 2) + 0:g}"
        for v, x in picture.numbers.items()
    }
    rings = set(map(picture.index, picture.rings))
    # Text keeps further off where it may stand beside a terminal or a pin.
    only_terminals = bool(names) and not everyone
    pinned_vertices = bool(picture.pins) and picture.links is None
    plain_gap = max(unit * 0.7, 11 if only_terminals or pinned_vertices else 6)
    gaps = {False: plain_gap, True: _ring_size(unit) / 2 + 1}
    for texts, colour, above in ((names, INK, True), (numbers, BLUE, False)):
        for ringed, gap in gaps.items():
            if some := {v: text for v, text in texts.items() if (v in rings) == ringed}:
                yield Words(some, colour, above, gap)


def _ring_size(unit: float) -> float:
    return max(18, 2 * unit)


def _uncrowded(picture: Scene, names: dict[int, str], roles: list[str]) -> dict[int, str]:
    """Leave out names that would overlap; the terminals' come first. Hover still shows all."""
    wide, high = (max(side, 1) for side in picture.layout.extent)
    points = picture.layout.points * min(_USUAL_WIDTH / wide, picture.height / high)

    def overlap(u: int, v: int) -> bool:
        across, up = abs(points[u] - points[v])
        return bool(across < _LETTER * (len(names[u]) + len(names[v])) / 2 and up < _LINE)

    kept: dict[int, str] = {}
    for v in sorted(names, key=lambda v: roles[v] not in _ALWAYS_NAMED):
        if not any(overlap(u, v) for u in kept):
            kept[v] = names[v]
    return kept

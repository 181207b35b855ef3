"""A row for each site of a result: the same in its CSV, its GeoJSON and its report."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ...core.links import Links
from ...core.positions import Point, is_geographic, line_points, positions
from ...core.sites import Sites
from ...result import Result
from .names import NetworkNames
from .setting import traffic_of

Record = dict[str, Any]

# The first columns. Readers know a saved result by them, so later ones may only follow.
CSV_HEADER = ["vertex", "label", "x", "y"]
LINK_HEADER = [
    "source",
    "target",
    "key",
    "link_id",
    "name",
    "source_label",
    "target_label",
    "x",
    "y",
]


def site_numbers(result: Result) -> dict[Any, int]:
    """The number of each site on the map and in the tables, from 1 in the result's order."""
    return {site: number for number, site in enumerate(dict.fromkeys(result.sites), 1)}


def site_rows(sites: Sites, result: Result) -> list[Record]:
    """For each of the result's sites: its names and position, and the result's own columns.

    Then come "number", "streets", "direction", "flow" and "openstreetmap", if any site has them.
    """
    graph, names = sites.network.original, NetworkNames(sites)
    points, on_earth = positions(graph), is_geographic(graph)
    own, numbers = result.site_table(), site_numbers(result)
    traffic = traffic_of(result)
    flows = None if traffic is None else traffic.at(result.on)
    rows, additions = [], []
    for site, known in zip(result.sites, own.rows, strict=True):
        v = sites.index(site)
        row = _link(sites, v, points) if isinstance(sites, Links) else _vertex(sites, v, points)
        rows.append(row)
        added = {column.key: known.get(column.key) for column in own.columns}
        added |= {"number": numbers[site], "streets": names.streets(site)}
        if on_earth and isinstance(sites, Links) and sites.one_way:
            added["direction"] = _direction(*(points[end] for end in sites.ends[v]))
        if flows is not None:
            # Rounding spares the reader the last digits of a long sum, as in 13602.200000000004.
            added.setdefault("flow", float(f"{flows.get(site, 0):.12g}"))
        if on_earth:
            added["openstreetmap"] = _openstreetmap(row["x"], row["y"])
        additions.append(added)
    filled = {key for added in additions for key in added if added[key] not in (None, "")}
    return [
        row | {key: added[key] for key in added if key in filled}
        for row, added in zip(rows, additions, strict=True)
    ]


def link_line(links: Links, link: int, points: Sequence[Point | None]) -> list[Point]:
    """A link's street from its start to its end. It is straight if its shape is unknown or in
    other coordinates than the ends, and empty if an end has no position either.
    """
    edge = links.network.original.es[links.edges[link][0]]
    street = line_points(edge.attributes().get("geometry"))
    start, end = (points[v] for v in links.ends[link])
    if start is None or end is None:
        return street
    if len(street) > 1:
        if math.dist(start, street[-1]) < math.dist(start, street[0]):
            street.reverse()
        if math.dist(start, street[0]) + math.dist(end, street[-1]) <= _length(street):
            return street
    return [start, end]


def _vertex(sites: Sites, v: int, points: Sequence[Point | None]) -> Record:
    label, (x, y) = sites.network.labels[v], points[v] or (None, None)
    return {"vertex": sites.names[v], "label": "" if label is None else str(label), "x": x, "y": y}


def _link(links: Links, link: int, points: Sequence[Point | None]) -> Record:
    (tail, head), (link_id, street) = links.ends[link], links.details(link)
    source, target, *key = links.names[link]
    placed = points[tail] and points[head]
    x, y = _middle(link_line(links, link, points)) if placed else (None, None)
    return {
        "source": source,
        "target": target,
        "key": key[0] if key else None,
        "link_id": link_id,
        "name": street,
        "source_label": links.network.label(tail),
        "target_label": links.network.label(head),
        "x": x,
        "y": y,
    }


def _length(line: Sequence[Point]) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(line))


def _middle(line: Sequence[Point]) -> Point:
    """The point halfway along a line, so that it lies on a bent street too."""
    left = _length(line) / 2
    for a, b in pairwise(line):
        step = math.dist(a, b)
        if step and left <= step:
            share = left / step
            return a[0] * (1 - share) + b[0] * share, a[1] * (1 - share) + b[1] * share
        left -= step
    return line[-1]


def _direction(start: Point | None, end: Point | None) -> str:
    """Which way the traffic on a link goes, from the longitudes and latitudes of its ends."""
    if start is None or end is None or start == end:
        return ""
    east = math.remainder(end[0] - start[0], 360) * math.cos(math.radians(start[1]))
    quarters = math.atan2(east, end[1] - start[1]) / (math.pi / 2)
    return ("northbound", "eastbound", "southbound", "westbound")[round(quarters) % 4]


def _openstreetmap(longitude: float | None, latitude: float | None) -> str:
    if longitude is None or latitude is None:
        return ""
    lat, lon = f"{latitude:.6f}", f"{math.remainder(longitude, 360):.6f}"
    return f"https://www.openstreetmap.org/?mlat={lat}&mlon={lon}#map=18/{lat}/{lon}"

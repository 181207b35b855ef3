"""The attributes that mean something to us, under whatever headings a file has for them."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

import igraph

from ..core.network import as_number
from .draft import Draft
from .io.json_text import as_name
from .io.source import Source, shown
from .io.values import TRUTH, plain_word
from .tables import vocabulary as roles
from .tables.roles import Role
from .tables.table import Columns

# For each role, the attributes under which it is looked for. The first is filled if none is there.
_LINK_ATTRIBUTES = {
    roles.STREET_NAME: ("name",),
    roles.EDGE_ID: ("link_id", "edge_id", "id"),
    roles.GEOMETRY: ("geometry",),
}
_CENTROID_TYPES = ("centroid", "zonecentroid", "centroidnode", "tazcentroid")
_NO_ZONE = (0, -1)  # what programs write where they cannot leave a number empty
_INFINITE = ("inf", "+inf", "infinity", "∞")


def finished_graph(source: Source, draft: Draft) -> igraph.Graph:
    """The graph of a draft, with its links named, and without those that are closed."""
    _name_links(draft)
    graph = draft.graph(source.options.directed)
    _close_infinite_links(source, graph)
    return graph


def travel_time_attribute(graph: igraph.Graph) -> str | None:
    """The edge attribute that holds a travel time and can serve as `lengths`, or None.

    It has a usual heading, such as `free_flow_time` or `travel_time`, and a number ≥ 0 on every
    edge but loops. At least one of these numbers is finite and above 0.
    """
    keys = graph.es.attributes()
    for at in roles.TRAVEL_TIME.columns(keys):
        edges = zip(graph.es[keys[at]], graph.is_loop(), strict=True)
        times = [as_number(value) for value, is_loop in edges if not is_loop]
        if all(time >= 0 for time in times) and any(0 < time < math.inf for time in times):
            return str(keys[at])
    return None


def _keys(data: Columns, role: Role) -> list[str]:
    """The attributes that may play a role, the likeliest first."""
    keys = list(data)
    return [keys[at] for at in role.columns(keys)]


# Vertices


def settle_zones(source: Source, draft: Draft) -> None:
    """Give the vertices `through` and `zone_id`, if the file says anything of either.

    `through` is false at a centroid, unless the file's own `through` says otherwise there. A
    vertex of which nothing is said may be passed.
    """
    data = draft.vertex_data
    said = _said_of_through(source, draft)
    centroids = _centroids(data)
    if said is not None or centroids:
        said = said or {}
        data["through"] = [said.get(v, v not in centroids) for v in range(len(draft.names))]
    if keys := _keys(data, roles.ZONE):
        data["zone_id"] = _zone_ids(source, data.get("zone_id") or data[keys[0]])


def _said_of_through(source: Source, draft: Draft) -> dict[int, bool] | None:
    """Take the attributes that say whether a vertex may be passed. None if there are none."""
    keys = _keys(draft.vertex_data, roles.THROUGH)
    said = {}
    # A node table's own heading comes after the `through` of the graph's file, and overrides it.
    for key in sorted(keys, key=lambda key: key != "through"):
        for v, value in enumerate(draft.vertex_data.pop(key)):
            if not (answer := plain_word(value)):
                continue
            if answer not in TRUTH:
                raise source.error(
                    f"vertex {shown(draft.names[v])} has {shown(value)} under {key!r}; write yes "
                    "if routes may pass it and no for a zone, or rename the column"
                )
            said[v] = TRUTH[answer]
    return said if keys else None


def _centroids(data: Columns) -> set[int]:
    centroids = set()
    for key in _keys(data, roles.NODE_TYPE):
        centroids |= {v for v, kind in enumerate(data[key]) if plain_word(kind) in _CENTROID_TYPES}
    for key in _keys(data, roles.CENTROID):
        centroids |= {v for v, flag in enumerate(data[key]) if TRUTH.get(plain_word(flag))}
    return centroids


def _zone_ids(source: Source, values: list[Any]) -> list[Any]:
    """The ids with None for no zone. A 0 that more vertices have than any real zone is none."""
    ids = [_zone_id(value) for value in values]
    sizes = Counter(zone for zone in ids if zone is not None)
    largest = max((size for zone, size in sizes.items() if zone not in _NO_ZONE), default=1)
    if fillers := [zone for zone in _NO_ZONE if sizes[zone] > largest]:
        source.warn(
            f"{sizes[fillers[0]]:,} vertices have the zone_id {fillers[0]}, which was read as no "
            "zone. If it is a zone, give it another id."
        )
    return [None if zone in fillers else zone for zone in ids]


def _zone_id(value: Any) -> Any:
    return as_name(value) if plain_word(value) and not isinstance(value, dict) else None


# Links


def _name_links(draft: Draft) -> None:
    """Give a link's id, street name and shape the attributes under which they are looked for."""
    data = draft.edge_data
    for role, attributes in _LINK_ATTRIBUTES.items():
        if (keys := _keys(data, role)) and data.keys().isdisjoint(attributes):
            data[attributes[0]] = list(data[keys[0]])
    for key in data.keys() & _LINK_ATTRIBUTES[roles.EDGE_ID]:
        if float in map(type, data[key]):  # pandas saves the id 2 as 2.0
            data[key] = [as_name(value) if type(value) is float else value for value in data[key]]


def _close_infinite_links(source: Source, graph: igraph.Graph) -> None:
    """Other infinite attributes, such as a time, close a link only when they serve as lengths."""
    keys = graph.es.attributes()
    for key in [keys[at] for at in roles.LENGTH.columns(keys)]:
        closed = [
            edge
            for edge, length in enumerate(graph.es[key])
            if length == math.inf or (type(length) is str and length.casefold() in _INFINITE)
        ]
        if closed:
            tail, head = (shown(graph.vs[v]["name"]) for v in graph.es[closed[0]].tuple)
            source.warn(
                f"links with an infinite {key!r} are closed, and were left out: {len(closed):,}, "
                f"such as that from {tail} to {head}."
            )
            graph.delete_edges(closed)

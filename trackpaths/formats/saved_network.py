"""The network inside a saved result about listed routes, so that later reports have a real map."""

from __future__ import annotations

import json
import os
import re
from typing import Any

import igraph

from ..core.links import Links
from ..core.network import Network
from ..core.positions import is_geographic, line_points, positions
from .io.source import FilePath, ReadSettings, Source


def network_name(graph: igraph.Graph) -> str:
    """The graph's attribute "name", or ""."""
    return str(graph["name"] or "") if "name" in graph.attributes() else ""


def network_data(network: Network) -> dict[str, Any] | None:
    """What a map and a table of sites need, as plain data; None if the routes tell as much."""
    graph, links = network.original, Links(network, one_way=True)
    points = positions(graph)
    x, y = ("lon", "lat") if is_geographic(graph) else ("x", "y")
    vertices: dict[str, list[Any]] = {
        x: [point and point[0] for point in points],
        y: [point and point[1] for point in points],
        "label": [network.label(v) or None for v in range(network.size)],
        "through": [False if v in network.zones else None for v in range(network.size)],
    }
    if "zone_id" in graph.vs.attributes():
        # An empty cell of a data frame is NaN, which differs from itself and is no JSON.
        vertices["zone_id"] = [zone if zone == zone else None for zone in graph.vs["zone_id"]]
    edges: dict[str, list[Any]] = {key: [None] * graph.ecount() for key in ("link_id", "name")}
    for link, (edge, *_) in links.edges.items():
        link_id, street = links.details(link)
        edges["link_id"][edge], edges["name"][edge] = link_id or None, street or None
    if "geometry" in graph.es.attributes():
        edges["geometry"] = [str(s) if line_points(s) else None for s in graph.es["geometry"]]
    vertices, edges = _filled(vertices), _filled(edges)
    if not vertices and not edges:
        return None
    return {
        "name": network_name(graph),
        "directed": graph.is_directed(),
        "ends": graph.get_edgelist(),
        "vertex_attributes": {"name": [str(name) for name in network.names], **vertices},
        "edge_attributes": edges,
    }


def _filled(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    return {key: cells for key, cells in columns.items() if any(c is not None for c in cells)}


def read_saved_network(path: FilePath) -> igraph.Graph | None:
    """The network of a saved result. Any other file of routes has none, nor has a pipe."""
    if not os.path.isfile(path):
        return None
    source = Source.open(path, ReadSettings())
    if source.zipped or b'"vertex_attributes"' not in source.data:
        return None
    # The routes may take a hundred megabytes, and are not parsed again for this.
    start = re.search(r'"network":\s*(?=\{)', source.text)
    if start is None:
        return None
    try:
        data, _ = json.JSONDecoder().raw_decode(source.text, start.end())
        size = len(data["vertex_attributes"]["name"])
        # igraph would add vertices for unknown ends, and repeat a column that is too short.
        is_whole = (
            all(0 <= v < size for ends in data["ends"] for v in ends)
            and all(len(column) == size for column in data["vertex_attributes"].values())
            and all(len(column) == len(data["ends"]) for column in data["edge_attributes"].values())
        )
        if not is_whole:
            raise ValueError("the columns do not fit the graph")
        return igraph.Graph(
            size,
            data["ends"],
            directed=data["directed"],
            graph_attrs={"name": data["name"]},
            vertex_attrs=data["vertex_attributes"],
            edge_attrs=data["edge_attributes"],
        )
    except (ValueError, TypeError, KeyError, AttributeError):
        raise source.error('its "network" is damaged; name the network with --graph') from None

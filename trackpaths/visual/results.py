"""The picture of a result: its sites, its question, its flows and what it points out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import igraph

from ..core.links import Links
from ..core.sites import Sites
from ..core.zones import Zones
from ..errors import InputError
from ..families.listed.catalogue import Catalogue
from ..families.table import family_behind
from ..formats.writers.names import NetworkNames
from ..formats.writers.setting import outline, traffic_of
from ..formats.writers.site_rows import site_numbers
from ..plans import as_result
from ..result import Highlight, Result, Traffic
from ..wording import amount, number, route_noun
from .layout import MOST_VERTICES, Layout
from .picture import Line, Picture
from .traces import NAMES_UP_TO

# With the usual width, a map of this height fits on a printed page under the opening text.
_SHEET_HEIGHT = 760
_MOST_ZONE_IDS = 60
_TELLING_STYLES = ("first", "third", "second", "fourth")
_GADGET_LINES = {
    "side": ("side path", "fourth"),
    "path": ("subdivided edge", "first"),
    "cycle": ("shared cycle", "good"),
}


def picture_of(
    graph: Any,
    result: Any = None,
    *,
    height: int = 560,
    weights: Sequence[float] | None = None,
) -> Picture:
    """The picture of `plot`. As a cell's value it is static SVG, which GitHub shows too.

    Parameters
    ----------
    graph : graph, Layout or None
        As for `plot`. A Layout keeps its positions from one picture to the next.
    result : result, optional
    height : int
        In pixels.
    weights : sequence of float, optional
        One for each site of the graph, in its order. They show on hover.

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If `result` is no result, or names a site that the graph lacks.
    """
    known = as_result(result)
    if known is None and result is not None:
        raise InputError(
            f"a {type(result).__name__} cannot be drawn; pass a Solution, a Plan, "
            "or the Verdict that verify gives for your own set"
        )
    if graph is None and known is not None and known.lists_routes:
        graph = _graph_of(known)
    layout = graph if isinstance(graph, Layout) else Layout(graph)
    size = f"{layout.network.size:,} vertices, {layout.network.graph.ecount():,} edges"
    picture = _with_gadget_parts(Picture(layout, title=size, height=height))
    if known is not None:
        picture = _with_result(picture, known)
    if weights is not None:
        priced = zip(picture.sites.names, weights, strict=False)
        hover = {site: f"weight {number(weight)}" for site, weight in priced}
        picture = replace(picture, hover={**picture.hover, **hover})
    return picture


def site_map(graph: Any, result: Result) -> Picture:
    """The picture for a report or a file: sites are numbered as in the tables, and places named."""
    picture = picture_of(graph, result, height=_SHEET_HEIGHT)
    picture = replace(picture, pins=site_numbers(result), lettering=True)
    return _with_zone_ids(picture) if picture.flows else picture


def _with_zone_ids(picture: Picture) -> Picture:
    """Write under each zone what trip tables call it, if they are few and have no names yet."""
    network = picture.layout.network
    zones = Zones(network)
    is_named_anyway = network.size <= NAMES_UP_TO and not zones.have_ids
    if len(network.zones) > _MOST_ZONE_IDS or is_named_anyway:
        return picture
    ids = {network.names[v]: str(zones.name(v)) for v in network.zones}
    return replace(picture, numbers=ids, legend={**picture.legend, "zone": "zone, with its id"})


def _graph_of(result: Result) -> igraph.Graph:
    """The graph that listed routes run on."""
    others = [*result.sites, *result.parameters.get("forbidden", ())]
    catalogue = Catalogue(result.parameters["routes"], None, others, on=result.on)
    graph = catalogue.network.original
    if result.on == "vertices":
        steps = {step for route in result.parameters["routes"] for step in pairwise(route)}
        graph.add_edges({tuple(sorted(catalogue.network.indices(step))) for step in steps})
    return graph


def _with_result(picture: Picture, result: Result) -> Picture:
    picture = _with_question(picture, result)
    picture = replace(picture, title=headline(result, picture.sites))
    highlight, traffic = result.highlight(), traffic_of(result)
    if highlight.failed:
        legend = {**picture.legend, "violated": "out of service"}
        roles = {**picture.roles, **dict.fromkeys(highlight.failed, "violated")}
        picture = replace(picture, roles=roles, legend=legend)
    if traffic is not None:
        picture = replace(picture, lines=_highlighted(highlight), pins=site_numbers(result))
        return _with_traffic(picture, traffic, result.on)
    lines = _highlighted(highlight) or _given_lines(picture.layout, result.parameters)
    return replace(picture, lines=lines or picture.lines, hover=_costs(result))


def _with_question(picture: Picture, result: Result) -> Picture:
    """The picture with the result's sites, and with the roles that its question gives."""
    network, asked = picture.layout.network, result.parameters
    family = family_behind(network.original, outline(result))
    sites = family.sites if family else Sites(network)
    picture = replace(picture, links=sites if isinstance(sites, Links) else None)
    # A reduced view merges vertices anyway, and finding those on no route can outlast the solve.
    used = family.passed() if family and network.size <= MOST_VERTICES else range(network.size)
    roles = {name: "faded" for v, name in enumerate(network.names) if v not in used}
    roles |= dict.fromkeys(network.named_all(family.zones if family else ()), "zone")
    for role, marked in (
        ("chosen", result.sites),
        ("required", asked.get("required") or ()),
        ("forbidden", asked.get("forbidden") or ()),
        *((end, [asked[end]]) for end in ("source", "target") if end in asked),
    ):
        roles |= dict.fromkeys(sites.named_all(map(picture.index, marked)), role)
    legend = {
        "chosen": result.site_legend(),
        "faded": f"on no {route_noun(asked)}",
    }
    if "pairs" in asked:
        ends = {end for pair in asked["pairs"] for end in pair}
        return replace(picture, roles=roles, rings=ends, legend=legend | {"ring": "end of a pair"})
    return replace(picture, roles=roles, legend={**legend, **picture.legend})


def _costs(result: Result) -> dict[Any, str]:
    """The hover text of each site, unless all cost 1."""
    costs = [row.get("cost", 1) for row in result.site_table().rows]
    if all(cost == 1 for cost in costs):
        return {}
    return {site: f"weight {number(cost)}" for site, cost in zip(result.sites, costs, strict=True)}


def _with_traffic(picture: Picture, traffic: Traffic, on: str) -> Picture:
    """Each edge's flow, both directions together, and on hover each site's."""
    part = traffic.part
    flows: dict[tuple[Any, Any], tuple[float, float]] = {}
    for link, flow in traffic.links.items():
        u, v = link[:2]
        edge = (v, u) if (v, u) in flows else (u, v)
        whole, within = flows.get(edge, (0, 0))
        flows[edge] = whole + flow, within + (flow if part is None else part.links.get(link, 0))
    hover = {site: f"flow {amount(flow)}" for site, flow in traffic.at(on).items()}
    legend = {"flow": "", "part": traffic.label}
    if part is not None:
        legend = {"flow": traffic.label, "part": part.label}
        for site, flow in traffic.at(on).items():
            hover[site] += f", {part.at(on).get(site, 0) / (flow or 1):.0%} {part.label}"
    legend |= picture.legend
    network = picture.layout.network
    roles = {**dict.fromkeys(network.named_all(network.zones), "zone"), **picture.roles}
    return replace(picture, flows=flows, hover=hover, pickable=True, legend=legend, roles=roles)


def headline(result: Result, sites: Sites | None = None) -> str:
    """A result in one sentence, the same on every run. Its sites supply labels for names."""
    return result.headline(result.names() if sites is None else NetworkNames(sites))


def witness_lines(proof: Any) -> list[Line]:
    """The cycle or the routes that a Verdict or an InfeasibleError carries."""
    routes, cycle = getattr(proof, "routes", None), getattr(proof, "cycle", None)
    return _highlighted(Highlight(routes or (), cycle))


def _highlighted(highlight: Highlight) -> list[Line]:
    if highlight.cycle is not None:
        return [Line(highlight.cycle, "violated cycle", "violated", closed=True)]
    return list(map(Line, highlight.routes, highlight.labels, ("first", "second")))


def _with_gadget_parts(picture: Picture) -> Picture:
    """Show how a graph from vertex_cover_gadget is built; leave any other as it is."""
    network = picture.layout.network
    vertices = network.original.vs
    parts = vertices["part"] if "part" in vertices.attributes() else []
    if not {"original", "cycle"} <= set(map(str, parts)) <= {"original", "path", "side", "cycle"}:
        return picture
    lines = []
    for edge in network.graph.get_edgelist():
        ends = {parts[v] for v in edge}
        look = next((look for part, look in _GADGET_LINES.items() if part in ends), None)
        if look and ends != {"original", "cycle"}:
            lines.append(Line(network.named_all(edge), *look))
    originals = [v for v, part in zip(network.names, parts, strict=True) if part == "original"]
    return replace(picture, lines=lines, rings=originals, legend={"ring": "original vertex"})


def _given_lines(layout: Layout, asked: Mapping[str, Any]) -> list[Line]:
    """The listed routes, or the paths that a multicut must hit."""
    network = layout.network
    if not isinstance(routes := asked.get("routes", ""), str):
        return _apart(layout, routes, "listed route")
    forest, paths = network.graph, []
    tree = forest.connected_components().membership
    for u, v in map(network.indices, asked.get("pairs", ())):
        if tree[u] == tree[v]:
            paths.append(network.named_all(forest.get_shortest_path(u, v)))
    return _apart(layout, paths, "path of a pair")


def _apart(layout: Layout, paths: Sequence[Sequence[Any]], noun: str) -> list[Line]:
    """A few paths each in its own style; many as the set of their edges."""
    if len(paths) <= len(_TELLING_STYLES):
        ends = [map(layout.short_caption, layout.network.indices((p[0], p[-1]))) for p in paths]
        return [
            Line(path, f"{i + 1}: {' to '.join(ends[i])}", _TELLING_STYLES[i])
            for i, path in enumerate(paths)
        ]
    edges = {frozenset(edge): edge for path in paths for edge in pairwise(path)}
    return [Line(edge, f"on a {noun}", "first") for edge in edges.values()]

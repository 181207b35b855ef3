"""A user's demand on a user's graph, as integers, with an account of every trip left out."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import product
from typing import Any

from ..core.links import Links
from ..core.network import Network, as_number
from ..core.sites import edge_lengths
from ..core.zones import Zones
from ..errors import InputError, warn
from ..planning.demand import Pair, RoadMap
from ..solution import Path, Route
from ..wording import amount, counted, link_text, listing
from .validation import as_graph

# The arcs of a route, and the share of its pair's trips that it gets.
RouteShare = tuple[Iterable[int], float]

_SHAPE = "give a mapping such as {('a', 'b'): 120}, or read one with formats.read_demand"


class TripTable:
    """The `trips` between pairs of vertices, and the `roads` that they may use."""

    def __init__(self, graph: Any, demand: Any, lengths: str | None, busiest: int | None) -> None:
        self._network = Network(as_graph(graph), quiet=True)
        self.roads, self._link_names = _road_map(self._network, lengths)
        self._zones = Zones(self._network)
        self._left_out: list[str] = []
        by_zones = self._between_zones(demand)
        if busiest is not None and len(by_zones) > busiest:
            by_zones = self._busiest(by_zones, busiest)
        self.trips: dict[Pair, float] = {}
        for (origins, destinations), count in by_zones.items():
            for pair in product(origins, destinations):
                self.trips[pair] = count / (len(origins) * len(destinations))

    def _between_zones(self, demand: Any) -> dict[tuple[Path, Path], float]:
        """The trips from the vertices of one zone to those of another."""
        if not hasattr(demand, "items"):
            raise InputError(f"a {type(demand).__name__} is not a demand; {_SHAPE}")
        vertices = cache(lambda zone: tuple(self._zones.vertices(zone)))
        trips: dict[tuple[Path, Path], float] = {}
        unknown: dict[Path, float] = {}
        within_zone: dict[Path, float] = {}
        for pair, value in demand.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise InputError(f"the demand's key {pair!r} is no (origin, destination); {_SHAPE}")
            count = as_number(value)
            if not 0 <= count < math.inf:
                raise InputError(f"the pair {pair!r} has {value!r} trips; give a finite number ≥ 0")
            if count == 0:
                continue
            origins, destinations = map(vertices, pair)
            if not origins or not destinations:
                unknown[pair] = count
            elif origins == destinations:
                within_zone[pair] = count
            else:
                trips[origins, destinations] = trips.get((origins, destinations), 0.0) + count
        missing = dict.fromkeys(zone for pair in unknown for zone in pair if not vertices(zone))
        lacks = "no vertex has as its zone_id" if self._zones.have_ids else "the graph lacks"
        self._leave_out(unknown, f"with a zone that {lacks} ({listing(missing, most=6)})")
        self._leave_out(within_zone, "from a zone to itself")
        return trips

    def _busiest(self, trips: dict[Any, float], count: int) -> dict[Any, float]:
        ranked = sorted(trips, key=trips.__getitem__, reverse=True)
        light = set(ranked[count:])
        lost = math.fsum(trips[pair] for pair in light)
        self._left_out.append(
            f"{counted(len(light), 'pair')} outside the {count} busiest, "
            f"with {amount(lost)} trips ({lost / sum(trips.values()):.1%})"
        )
        return {pair: value for pair, value in trips.items() if pair not in light}

    def _leave_out(self, pairs: Mapping[Path, float], why: str) -> None:
        if pairs:
            ranked = sorted(pairs, key=pairs.__getitem__, reverse=True)
            named = [f"{link_text(pair, True)} ({amount(pairs[pair])})" for pair in ranked]
            self._left_out.append(
                f"{counted(len(pairs), 'pair')} {why}, "
                f"with {amount(math.fsum(pairs.values()))} trips: {listing(named, most=8)}"
            )

    def flows(self, routes: Mapping[Pair, list[RouteShare]]) -> dict[Path, float]:
        """The routes of all pairs by name, with their trips. Warns of all that was left out."""
        names = self._network.names
        stranded = {
            (names[s], names[t]): count for (s, t), count in self.trips.items() if not routes[s, t]
        }
        self._leave_out(stranded, "that no route joins")
        if len(stranded) == len(self.trips):
            why = (
                f"left out are {'; '.join(self._left_out)}" if self._left_out else "it has no trips"
            )
            raise InputError(
                f"the demand gives no route: {why}. Check that it belongs to this graph"
            )
        for note in self._left_out:
            warn(f"Left out of the demand: {note}.")
        heads = [link[1] for link in self._link_names]
        parallel = {arc for arc, link in enumerate(self._link_names) if len(link) == 3}
        flows: dict[Path, float] = {}
        for (s, t), count in self.trips.items():
            for arcs, share in routes[s, t]:
                route = (names[s], *map(heads.__getitem__, arcs))
                if not parallel.isdisjoint(arcs):
                    route = Route(route, map(self._link_names.__getitem__, arcs))
                flows[route] = count * share
        return flows


def _road_map(network: Network, lengths: str | None) -> tuple[RoadMap, list[Path]]:
    """The arcs that are open, and the name of each. An infinite length closes one."""
    links = Links(network, one_way=True)
    if lengths is None:
        by_edge = [1.0] * network.original.ecount()
    else:
        by_edge = edge_lengths(network, lengths)
    by_link = {link: by_edge[edges[0]] for link, edges in links.edges.items()}
    is_open = {link: length for link, length in by_link.items() if length < math.inf}
    arcs = [links.ends[link] for link in is_open]
    roads = RoadMap(network.size, arcs, list(is_open.values()), frozenset(network.zones))
    return roads, list(links.named_all(is_open))

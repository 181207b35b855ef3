"""Validates a user's list of routes, and turns it into distinct words over numbered sites."""

from __future__ import annotations

import math
import numbers
import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import igraph

from ...core.links import Links
from ...core.network import Network, as_number, spelling
from ...core.options import SITES, one_of
from ...core.sites import Sites
from ...errors import InputError, warn
from ...result import links_of
from ...solution import Path, Route
from ...wording import link_text, listing

_SHAPE = "give routes such as [['a', 'b', 'c'], ['a', 'd']]"
# Without a graph, the link (u, v, k) implies k others beside it, unless k is this large.
_MOST_PARALLEL = 1000


class Catalogue:
    """Distinct routes as `words`, in the order of the list, and the integers `used` by them.

    A word has a letter for each vertex of a walk in the graph of `sites`. Without a graph, the
    sites are those of the routes and whatever `others` adds to them.
    """

    def __init__(
        self,
        routes: Any,
        graph: igraph.Graph | None = None,
        others: Iterable[Any] = (),
        *,
        on: str = "vertices",
        quiet: bool = False,
    ) -> None:
        self._values = list(routes.values()) if isinstance(routes, Mapping) else None
        given, on_links = _sequences(routes), one_of("on", on, SITES) == "links"
        bare = _bare_links if on_links else _bare_graph
        self.network = network = Network(
            bare(given, others) if graph is None else graph, quiet=True
        )
        used = dict.fromkeys(chain.from_iterable(given))
        place = {v: network.index(v, "the route's vertex") for v in used}
        steps: dict[Path, tuple[int, int]] = {}
        if on_links or graph is not None:
            pairs = dict.fromkeys(chain.from_iterable(map(pairwise, given)))
            steps = {(u, v): (place[u], place[v]) for u, v in pairs}
            _check_steps(network, steps.values(), quiet)
        self.sites = Sites(network)
        if on_links:
            self.sites = Links(network, one_way=True, more=steps.values())
        if self.sites.size > sys.maxunicode:
            raise InputError(f"listed routes may use {sys.maxunicode:,} sites at most")
        letter = {v: chr(i) for v, i in place.items()}
        if isinstance(self.sites, Links):
            self._spelled = _spelled_with_links(self.sites, given, letter, steps, quiet)
        else:
            self._spelled = ["".join(map(letter.__getitem__, route)) for route in given]
        self.words = list(dict.fromkeys(self._spelled))
        self.used = set(map(ord, set().union(*self.words)))

    @cached_property
    def routes(self) -> tuple[Path, ...]:
        """The words by name. They are plain tuples, unless the graph has parallel links."""
        sites = self.sites
        if not isinstance(sites, Links):
            return tuple(sites.named_all(map(ord, route)) for route in self.words)
        links = sites.names[self.network.size :]
        if any(len(link) > 2 for link in links):
            return tuple(sites.route(map(ord, route)) for route in self.words)
        # Vertices and links take turns in a word.
        return tuple(sites.named_all(map(ord, route[::2])) for route in self.words)

    @cached_property
    def flows(self) -> list[float]:
        """The flow of each word: from a mapping, or 1 for each time that it is listed."""
        totals = dict.fromkeys(self.words, 0.0)
        for i, route in enumerate(self._spelled):
            value = 1 if self._values is None else self._values[i]
            if not 0 <= (flow := as_number(value)) < math.inf:
                raise InputError(f"route {i + 1} has the flow {value!r}; give a finite number ≥ 0")
            totals[route] += flow
        return list(totals.values())

    def check_total_flow(self) -> None:
        """Refuse flows whose sum overflows, since no shares can be taken of it."""
        if sum(self.flows) == math.inf:
            raise InputError("the flows add up to more than a float holds; scale them down")


def _check_steps(network: Network, steps: Collection[tuple[int, int]], quiet: bool) -> None:
    for u, v in steps:
        if not network.graph.are_adjacent(u, v):
            raise InputError(
                f"a route steps from {network.names[u]!r} to {network.names[v]!r}, "
                "which no edge joins; list every vertex that it passes"
            )
    if network.has_one_way and not quiet:
        arcs = set(network.original.get_edgelist())
        if against := [link_text(network.named_all(s), True) for s in steps if s not in arcs]:
            warn(f"Listed routes run against a one-way link, at {listing(against, most=6)}.")


def _spelled_with_links(
    links: Links,
    routes: list[Path],
    letter: dict[Any, str],
    steps: dict[Path, tuple[int, int]],
    quiet: bool,
) -> list[str]:
    """Each route as a word in which vertices and links take turns."""
    # What a step adds to a word: its first link, and the vertex that it leads to.
    onward = {step: word((links.between[ends][0], ends[1])) for step, ends in steps.items()}
    if parallel := {step for step, ends in steps.items() if len(links.between[ends]) > 1}:
        plain = (route for route in routes if not isinstance(route, Route))
        unsaid = dict.fromkeys(s for route in plain for s in pairwise(route) if s in parallel)
        if unsaid and not quiet:
            where = listing([link_text(step, True) for step in unsaid], most=6)
            warn(f"Routes do not say which parallel link they take at {where}: the first is used.")
    return [
        word(links.walk(route))
        if parallel and isinstance(route, Route)
        else letter[route[0]] + "".join(map(onward.__getitem__, pairwise(route)))
        for route in routes
    ]


def word(vertices: Iterable[int]) -> str:
    """A sequence of vertices as a string, which Python filters, compares and hashes at C speed."""
    return "".join(map(chr, vertices))


def sightings(words: Sequence[str], trackers: Collection[int]) -> list[str]:
    """What the trackers see of each route."""
    # `translate` drops the letters that the table maps to None.
    table: dict[int, int | None] = defaultdict(lambda: None, {v: v for v in trackers})
    return [route.translate(table) for route in words]


def lookalikes(words: Sequence[str], trackers: Collection[int]) -> tuple[str, ...] | None:
    """Two routes with the same sightings, or None. The empty route is left out of the two."""
    first: dict[str, str] = {}
    for route, seen in zip(words, sightings(words, trackers), strict=True):
        if (other := first.setdefault(seen, route)) != route:
            return tuple(filter(None, (other, route)))
    return None


def _sequences(routes: Any) -> list[Path]:
    """The routes as tuples, or an InputError that names the first bad one."""
    if isinstance(routes, str | bytes) or not isinstance(routes, Iterable):
        raise InputError(f"a {type(routes).__name__} is not a list of routes; {_SHAPE}")
    sequences: list[Path] = []
    for number, route in enumerate(routes, 1):
        if isinstance(route, str | bytes | Set | Mapping) or not isinstance(route, Iterable):
            raise InputError(f"route {number} is {route!r}, not a sequence of vertices; {_SHAPE}")
        vertices = route.tolist() if hasattr(route, "tolist") else route
        vertices = vertices if isinstance(vertices, Route) else tuple(vertices)
        if not vertices:
            raise InputError(f"route {number} is empty; give it a vertex or leave it out")
        try:
            hash(vertices)
        except TypeError:
            raise InputError(f"route {number} has a vertex that is no name; {_SHAPE}") from None
        sequences.append(vertices)
    if not sequences:
        raise InputError(f"the list of routes is empty; {_SHAPE}")
    return sequences


def _bare_graph(routes: list[Path], others: Iterable[Any]) -> igraph.Graph:
    """The vertices without edges: whole numbers in rising order, other names as they appear."""
    names = list(dict.fromkeys(chain.from_iterable(routes)))
    known = {*map(spelling, names)}
    for v in others:
        if spelling(v) not in known:
            known.add(spelling(v))
            names.append(v)
    if all(isinstance(v, numbers.Integral) for v in names):
        names.sort()
    return igraph.Graph(len(names), vertex_attrs={"name": names})


def _bare_links(routes: list[Path], others: Iterable[Any]) -> igraph.Graph:
    """The arcs of the routes, as many in parallel as their links or the `others` count."""
    links = [tuple(link) for link in others if isinstance(link, tuple | list) and len(link) > 1]
    graph = _bare_graph(routes, [end for link in links for end in link[:2]])
    named = chain.from_iterable(links_of(route) for route in routes)
    index, counts = Network(graph).index, Counter[tuple[int, int]]()
    for u, v, *rest in dict.fromkeys(chain(named, links)):
        is_numbered = rest and isinstance(rest[0], int) and rest[0] < _MOST_PARALLEL
        needed = rest[0] + 1 if is_numbered else 1
        counts[index(u), index(v)] = max(needed, counts[index(u), index(v)])
    names = {"name": graph.vs["name"]}
    return igraph.Graph(graph.vcount(), list(counts.elements()), True, vertex_attrs=names)

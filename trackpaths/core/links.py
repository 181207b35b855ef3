"""Links as sites. A new vertex stands in the middle of each, so algorithms need not know."""

from __future__ import annotations

import ast
import math
import numbers
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

import igraph

from ..errors import InputError, warn
from ..result import links_of
from ..solution import Route
from ..wording import link_text, listing
from .network import Network, spelling, weight_list
from .sites import Sites, Walk

# The edge attributes that hold a file's own id of a link, and its street, best first.
_IDS = ("link_id", "linkid", "edge_id", "edgeid", "id", "gid", "fid", "osmid", "osm_id")
_STREETS = ("name", "street", "street_name", "label")
# What people type between the two ends of a link, and a link with its number: "a->b #1".
_BETWEEN_ENDS = re.compile(r"\s*(?:-+>|→|=>|>|-+|–|—|,)\s*")
_WITH_NUMBER = re.compile(r"(.+?)\s*[#,]\s*(\d{1,9})")

# (u, v, k) is the k-th of the links from u to v, counted from 0.
LinkKey = tuple[int, int, int]


class Links(Sites):
    """The links of a network as sites.

    Link i is the vertex `network.size + i` of `graph`, and the network's own vertices are barred.
    A link v runs from `ends[v][0]` to `ends[v][1]`.

    With `one_way`, links are arcs and an undirected edge is two of them. Otherwise they are edges,
    and the k-th arc from u to v is one edge with the k-th from v to u. `more` are arcs that the
    graph lacks; each takes the attributes of the opposite arc.
    """

    on, noun = "links", "link"

    def __init__(
        self,
        network: Network,
        lengths: str | None = None,
        *,
        one_way: bool = False,
        more: Iterable[tuple[int, int]] = (),
    ) -> None:
        self.network, self.one_way, self.barred = network, one_way, range(network.size)
        self._edge_of, self._merged_with = _links_of(network.original, one_way)
        for u, v in more:
            if (u, v, 0) not in self._edge_of:
                self._edge_of[u, v, 0] = self._edge_of[v, u, 0]
        self.size = network.size + len(self._edge_of)
        self.ends = {link: key[:2] for link, key in enumerate(self._edge_of, network.size)}

        parallel = {(u, v) for u, v, k in self._edge_of if k > 0}
        if not one_way:
            parallel |= {(v, u) for u, v in parallel}
        names = network.names
        self.names = names + [
            (names[u], names[v], k) if (u, v) in parallel else (names[u], names[v])
            for u, v, k in self._edge_of
        ]
        halves = [half for link, (u, v) in self.ends.items() for half in ((u, link), (link, v))]
        self.graph = igraph.Graph(self.size, halves, directed=one_way)
        self._measure(lengths)

    @cached_property
    def edges(self) -> dict[int, list[int]]:
        """The one or two edges of the original graph that each link stands for."""
        return {
            link: [edge, self._merged_with[edge]] if edge in self._merged_with else [edge]
            for link, edge in zip(self.ends, self._edge_of.values(), strict=True)
        }

    @cached_property
    def opposite(self) -> dict[int, int]:
        """Where links are arcs: for the k-th from u to v, the k-th from v to u, if there is one."""
        link_of = dict(zip(self._edge_of, self.ends, strict=True))
        return {
            link: link_of[v, u, k] for (u, v, k), link in link_of.items() if (v, u, k) in link_of
        }

    @cached_property
    def connectors(self) -> frozenset[int]:
        """The links that have a zone at one end or both."""
        zones = self.network.zones
        return frozenset(link for link, ends in self.ends.items() if not zones.isdisjoint(ends))

    @cached_property
    def between(self) -> dict[tuple[int, int], list[int]]:
        """The links from one vertex to another, in the order of their numbers."""
        table: dict[tuple[int, int], list[int]] = {}
        for link, (u, v) in self.ends.items():
            table.setdefault((u, v), []).append(link)
            if not self.one_way:
                table[v, u] = table[u, v]
        return table

    def _steps(self, lengths: list[float]) -> Iterator[tuple[int, int, float]]:
        for link, (u, v) in self.ends.items():
            half = lengths[self.edges[link][0]] / 2
            yield from ((u, link, half), (link, v, half))

    def route(self, walk: Iterable[int]) -> Route:
        walk = list(walk)
        vertices, links = walk[::2], walk[1::2]
        return Route(self.named_all(vertices), self.named_all(links))

    def walk(self, route: Any) -> Walk:
        vertices = self.network.indices(route)
        links = self.indices(links_of(route))
        return [v for step in zip(vertices, links, strict=False) for v in step] + vertices[-1:]

    def index(self, site: Any, role: str = "link") -> int:
        """A link given as (u, v) or (u, v, k), by the file's own id, or typed: a-b, a->b #1."""
        found = self.matches(site)
        if len(found) == 1:
            return found[0]
        if found:
            names = listing(map(self.text, found))
            raise InputError(f"{role} {site!r} fits {len(found)} links; name one of {names}")
        raise InputError(f"{role} {site!r} is not a link of the graph; {self._advice(site)}")

    def matches(self, site: Any) -> list[int]:
        if isinstance(site, igraph.Edge) and site.graph is self.network.original:
            return [link for link, edges in self.edges.items() if site.index in edges]
        if isinstance(site, str | numbers.Number) and spelling(site) in self._by_id:
            return self._by_id[spelling(site)]
        found: dict[int, None] = {}
        for u, v, k in self._readings(site):
            parallel = self.between.get((u, v), [])
            found |= dict.fromkeys(parallel if k is None else parallel[k : k + 1])
        return list(found)

    def _readings(self, site: Any) -> Iterator[tuple[int, int, int | None]]:
        """Each way to read a site as two vertices, and perhaps the number of a parallel link."""
        for one, other, number in _splits(site):
            if number is None or str(number).isdecimal():
                k = None if number is None else int(number)
                for u in self.network.matches(one):
                    yield from ((u, v, k) for v in self.network.matches(other))

    def _advice(self, site: Any) -> str:
        """What to tell a user whose site is no link."""
        for u, v, _ in self._readings(site):
            if there := self.between.get((u, v)) or self.between.get((v, u)):
                return f"between these vertices there is only {listing(map(self.text, there))}"
            return "no edge joins these vertices"
        if isinstance(site, tuple | list):
            self.network.indices(site[:2], "the end")  # This raises the error for an unknown end.
        if not self.ends:
            return "give its two ends"
        example = self.size - 1
        return f"give its two ends, such as {self.names[example]!r} or {self.text(example)!r}"

    def _column(self, keys: Iterable[str]) -> list[Any]:
        """The values of the first of these edge attributes that the graph has, or None for each."""
        edges = self.network.original.es
        known = {key.casefold(): key for key in edges.attributes()}
        return next((edges[known[key]] for key in keys if key in known), [None] * len(edges))

    @cached_property
    def _ids(self) -> list[Any]:
        return self._column(_IDS)

    @cached_property
    def _streets(self) -> list[Any]:
        return self._column(_STREETS)

    @cached_property
    def _by_id(self) -> dict[str, list[int]]:
        table: dict[str, list[int]] = {}
        for link, edges in self.edges.items():
            for own_id in {_text(self._ids[edge]) for edge in edges} - {""}:
                table.setdefault(spelling(own_id), []).append(link)
        return table

    def details(self, link: int) -> tuple[str, str]:
        """The file's own id of a link and its street, each "" if there is none."""
        edge = self.edges[link][0]
        return _text(self._ids[edge]), _text(self._streets[edge])

    def text(self, v: int) -> str:
        return link_text(self.names[v], self.one_way)

    def label(self, v: int) -> str:
        _, street = self.details(v)
        network, ends = self.network, self.ends[v]
        if street or not any(map(network.label, ends)):
            return street
        return link_text([network.label(end) or network.names[end] for end in ends], self.one_way)

    def weights(self, weights: Any) -> list[float]:
        """From None, an edge attribute, a mapping from links or a sequence in edge order."""
        if weights is None:
            return [1.0] * self.size
        links, values = self.names[self.network.size :], self._values(weights)
        # A link that stands for two opposite arcs has two values.
        forth = weight_list("link", links, [both[0] for both in values])
        back = weight_list("link", links, [both[-1] for both in values])
        if unequal := [link for link, a, b in zip(links, forth, back, strict=True) if a != b]:
            warn(
                f"The two directions of {listing([link_text(link) for link in unequal], most=4)} "
                "differ in weight. They are one link here, at the higher weight."
            )
        return [0.0] * self.network.size + list(map(max, forth, back))

    def _values(self, weights: Any) -> list[list[Any]]:
        """For each link, the values that the user gave it, or [None]."""
        if not hasattr(weights, "items"):
            column = self.network.column(weights, edges=True)
            return [[column[edge] for edge in edges] for edges in self.edges.values()]
        given: dict[int, list[Any]] = {link: [] for link in self.ends}
        for link, value in weights.items():
            given[self.index(link, "weighted link")].append(value)
        # An undirected edge may be priced once for both of its arcs.
        by_edge = {self.edges[link][0]: values for link, values in given.items() if values}
        return [given[link] or by_edge.get(self.edges[link][0], [None]) for link in given]


def _links_of(graph: igraph.Graph, one_way: bool) -> tuple[dict[LinkKey, int], dict[int, int]]:
    """The edge behind each link; and for an edge, the opposite arc that is one link with it."""
    edge_of: dict[LinkKey, int] = {}
    merged_with: dict[int, int] = {}
    earlier: dict[tuple[int, int], int] = {}
    edge_is_two_arcs = one_way and not graph.is_directed()
    for edge, (u, v) in enumerate(graph.get_edgelist()):
        if u == v:
            continue
        k = earlier.get((u, v), 0)
        earlier[u, v] = k + 1
        if not one_way and (v, u, k) in edge_of:
            merged_with[edge_of[v, u, k]] = edge
            continue
        edge_of[u, v, k] = edge
        if edge_is_two_arcs:
            edge_of[v, u, k] = edge
    return edge_of, merged_with


def _splits(site: Any) -> Iterator[tuple[Any, Any, Any]]:
    """Each way to split a site into two ends and a number or None. Names may hold dashes too."""
    if isinstance(site, str):
        texts: list[tuple[str, str | None]] = [(site.strip(), None)]
        if numbered := _WITH_NUMBER.fullmatch(site.strip()):
            texts.append((numbered[1], numbered[2]))
        for text, number in texts:
            for mark in _BETWEEN_ENDS.finditer(text):
                yield text[: mark.start()], text[mark.end() :], number
    elif isinstance(site, Iterable):
        parts = tuple(site)
        if len(parts) in (2, 3):
            yield parts[0], parts[1], parts[2] if len(parts) == 3 else None


def _text(value: Any) -> str:
    """An attribute's value for people to read, or "" if it is missing."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    # OSMnx gives merged streets a list of names, or that list as text.
    if isinstance(value, str) and value.startswith(("['", '["')):
        with suppress(ValueError, SyntaxError):
            value = ast.literal_eval(value)
    if isinstance(value, list):
        return " / ".join(map(str, value))
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)

"""Links as sites. A new vertex stands in the middle of each, so algorithms need not know."""

from __future__ import annotations

import ast
import math
import numbers
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any

import igraph

from ..errors import InputError, warn
from ..solution import Route
from ..wording import link_text, listing
from .network import Network, spelling, weight_list
from .sites import Sites, Walk

# The edge attributes that hold a file's own id of a link, and its street, best first.
_IDS = ("link_id", "linkid", "edge_id", "edgeid", "id", "gid", "fid", "osmid", "osm_id")
_STREETS = ("name", "street", "street_name", "label")
_JOINT = re.compile(r"\s*(?:-+>|→|=>|>|-+|–|—|,)\s*")
_KEYED = re.compile(r"(.+?)\s*[#,]\s*(\d{1,9})")


class Links(Sites):
    """Link i is the vertex `network.size + i` of `graph`, and the network's vertices are barred.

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
        directed, count = network.original.is_directed(), dict[tuple[int, int], int]()
        # The edge of each link (u, v, k), and the opposite arc that is one link with it.
        self._made = made = dict[tuple[int, int, int], int]()
        self._twins: dict[int, int] = {}
        for edge, ends in enumerate(network.original.get_edgelist()):
            (u, v), count[ends] = ends, (k := count.get(ends, -1) + 1)
            if u != v and not one_way and (v, u, k) in made:
                self._twins[made[v, u, k]] = edge
            elif u != v:
                made[u, v, k] = edge
                if one_way and not directed:
                    made[v, u, k] = edge
        for u, v in more:
            if (u, v, 0) not in made:
                made[u, v, 0] = made[v, u, 0]
        self.ends = {link: key[:2] for link, key in enumerate(made, network.size)}
        parallel = {(u, v) for u, v, k in made if k}
        parallel |= set() if one_way else {(v, u) for u, v in parallel}
        names, self.size = network.names, network.size + len(made)
        self.names = names + [
            (names[u], names[v], k) if (u, v) in parallel else (names[u], names[v])
            for u, v, k in made
        ]
        halves = [half for link, (u, v) in self.ends.items() for half in ((u, link), (link, v))]
        self.graph = igraph.Graph(self.size, halves, one_way)
        self._measure(lengths)

    @cached_property
    def edges(self) -> dict[int, list[int]]:
        """The one or two edges of the original graph that each link stands for."""
        twins, firsts = self._twins, zip(self.ends, self._made.values(), strict=True)
        return {link: [e, twins[e]] if e in twins else [e] for link, e in firsts}

    @cached_property
    def opposite(self) -> dict[int, int]:
        """Where links are arcs: for the k-th from u to v, the k-th from v to u, if there is one."""
        link_of = dict(zip(self._made, self.ends, strict=True))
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
        return Route(self.named_all(walk[::2]), self.named_all(walk[1::2]))

    def walk(self, route: Any) -> Walk:
        vertices = self.network.indices(route)
        links = self.indices(getattr(route, "links", None) or pairwise(route))
        return [v for step in zip(vertices, links, strict=False) for v in step] + vertices[-1:]

    def index(self, site: Any, role: str = "link") -> int:
        """A link given as (u, v) or (u, v, k), by the file's own id, or typed: a-b, a->b #1."""
        found = self.matches(site)
        if len(found) == 1:
            return found[0]
        if found:
            names = listing([link_text(name, self.one_way) for name in self.named_all(found)])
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
        """Each way to read a link as two vertices and a key. Names may hold dashes themselves."""
        ways: list[tuple[Any, ...]] = []
        if isinstance(site, str):
            texts: list[tuple[Any, ...]] = [(site.strip(), None)]
            texts += [keyed.groups()] if (keyed := _KEYED.fullmatch(site.strip())) else []
            for text, k in texts:
                ways += [(text[: at.start()], text[at.end() :], k) for at in _JOINT.finditer(text)]
        elif isinstance(site, Iterable) and len(parts := tuple(site)) in (2, 3):
            ways = [(*parts, None)[:3]]
        for u, v, k in ways:
            if k is None or str(k).isdecimal():
                for a in self.network.matches(u):
                    yield from ((a, b, k and int(k)) for b in self.network.matches(v))

    def _advice(self, site: Any) -> str:
        for u, v, _ in self._readings(site):
            if there := self.between.get((u, v)) or self.between.get((v, u)):
                names = [link_text(name, self.one_way) for name in self.named_all(there)]
                return f"between these vertices there is only {listing(names)}"
            return "no edge joins these vertices"
        if isinstance(site, tuple | list):
            self.network.indices(site[:2], "the end")
        example = f", such as {self.names[-1]!r} or {link_text(self.names[-1], self.one_way)!r}"
        return f"give its two ends{example * bool(self.ends)}"

    def _column(self, keys: Iterable[str]) -> list[Any]:
        edges = self.network.original.es
        known = {key.casefold(): key for key in edges.attributes()}
        return next((edges[known[key]] for key in keys if key in known), [None] * len(edges))

    @cached_property
    def _details(self) -> tuple[list[Any], list[Any]]:
        return self._column(_IDS), self._column(_STREETS)

    @cached_property
    def _by_id(self) -> dict[str, list[int]]:
        table: dict[str, list[int]] = {}
        for link, edges in self.edges.items():
            for own in {_text(self._details[0][edge]) for edge in edges} - {""}:
                table.setdefault(spelling(own), []).append(link)
        return table

    def details(self, link: int) -> tuple[str, str]:
        """The file's own id of a link and its street, each "" if there is none."""
        own, street = (_text(column[self.edges[link][0]]) for column in self._details)
        return own, street

    def text(self, v: int) -> str:
        return link_text(self.names[v], self.one_way)

    def label(self, v: int) -> str:
        labels = [self.network.label(end) or self.network.names[end] for end in self.ends[v]]
        ends = link_text(labels, self.one_way) if any(map(self.network.label, self.ends[v])) else ""
        return self.details(v)[1] or ends

    def weights(self, weights: Any) -> list[float]:
        """From None, an edge attribute, a mapping from links or a sequence in edge order."""
        graph, links = self.network.original, self.names[self.network.size :]
        if weights is None:
            return [1.0] * self.size
        if hasattr(weights, "items"):
            given: dict[int, list[Any]] = {link: [] for link in self.ends}
            for link, value in weights.items():
                given[self.index(link, "weighted link")].append(value)
            # An undirected edge may be priced once for both of its arcs.
            by_edge = {self.edges[link][0]: found for link, found in given.items() if found}
            values = [given[v] or by_edge.get(self.edges[v][0], [None]) for v in given]
        else:
            column = self.network.column(weights, edges=True)
            values = [[column[edge] for edge in edges] for edges in self.edges.values()]
        one, other = (weight_list("link", links, [both[i] for both in values]) for i in (0, -1))
        if unequal := [link for link, a, b in zip(links, one, other, strict=True) if a != b]:
            warn(
                f"The two directions of {listing([link_text(link) for link in unequal], most=4)} "
                "differ in weight. They are one link here, at the higher weight."
            )
        return [0.0] * graph.vcount() + list(map(max, one, other))


def _text(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    # OSMnx gives merged streets a list of names, or that list as text.
    if isinstance(value, str) and value.startswith(("['", '["')):
        with suppress(ValueError, SyntaxError):
            value = ast.literal_eval(value)
    if isinstance(value, list):
        return " / ".join(map(str, value))
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)

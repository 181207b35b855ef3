"""Where a tracker may stand, between the user's names and the integers that algorithms see."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from ..errors import InputError, warn
from ..solution import Path
from ..wording import counted
from .network import Network, as_list, as_number

Walk = list[int]


class Sites:
    """The vertices of a network as sites; `Links` is the other kind.

    Algorithms see the simple `graph`, whose vertex v is `names[v]` to the user, and put no
    tracker on its `barred` vertices. `lengths` names the edge attribute that `arcs` measure.

    Where sensors may fail, a site can hold up to `copies` of them. The k-th sensor at site v has
    the number v + k · size, so with one copy a sensor and its site are the same number.
    """

    on, noun = "vertices", "vertex"
    copies = 1

    def __init__(self, network: Network, lengths: str | None = None) -> None:
        self.network, self.graph = network, network.graph
        self.barred = range(0)
        self.size, self.names = network.size, network.names
        self._measure(lengths)

    @cached_property
    def adjacency(self) -> list[list[int]]:
        """The neighbours of each vertex of `graph`; if it is directed, the heads of its arcs."""
        return list(self.graph.get_adjlist())

    @cached_property
    def connectors(self) -> frozenset[int]:
        """The sites that are parts of a traffic model and no places on a road: the zones."""
        return frozenset(self.network.zones)

    @cached_property
    def arcs(self) -> list[dict[int, float]]:
        """For each vertex, the length of the shortest arc to each successor: 1 if hops count."""
        return [dict.fromkeys(heads, 1.0) for heads in self.adjacency]

    def _measure(self, lengths: str | None) -> None:
        """Let `arcs` hold these lengths in place of hops. A closed link gives no arc."""
        if lengths is None:
            return
        self.arcs = [{} for _ in self.names]
        directed = self.graph.is_directed()
        for u, v, length in self._steps(edge_lengths(self.network, lengths)):
            if length < self.arcs[u].get(v, math.inf):
                self.arcs[u][v] = length
                if not directed:
                    self.arcs[v][u] = length

    def _steps(self, lengths: list[float]) -> Iterator[tuple[int, int, float]]:
        """The edges of `graph` with their lengths, given those of the original graph's edges."""
        edges = zip(self.network.original.get_edgelist(), lengths, strict=True)
        return ((u, v, length) for (u, v), length in edges if u != v)

    def __contains__(self, text: Any) -> bool:
        """Whether this text names a site."""
        return bool(self.matches(text))

    def matches(self, site: Any) -> list[int]:
        """The sites that a name or a text may mean."""
        return self.network.matches(site)

    def index(self, site: Any, role: str = "vertex") -> int:
        """The integer of a site. An InputError calls it by its `role`."""
        return self.network.index(site, role)

    def indices(self, sites: Any, role: str = "") -> list[int]:
        """The integers of a collection of sites, in its order."""
        return [self.index(site, role or self.noun) for site in as_list(sites, self.on)]

    def sensors(self, sites: Any, role: str = "") -> set[int]:
        """The sensors of a collection in which a site stands once for each that it holds."""
        counts = Counter(self.indices(sites, role)).items()
        return {v + k * self.size for v, count in counts for k in range(min(count, self.copies))}

    def named_all(self, indices: Iterable[int]) -> tuple[Any, ...]:
        """Sites as the user knows them."""
        return tuple(map(self.names.__getitem__, indices))

    def named_set(self, sensors: Iterable[int]) -> tuple[Any, ...]:
        """The site of each sensor, in the graph's order."""
        return self.named_all(sorted(v % self.size for v in sensors))

    def fields(self, sensors: Iterable[int]) -> dict[str, Any]:
        """The sensors as a result holds them."""
        return {"vertices": (), self.on: self.named_set(sensors)}

    def text(self, v: int) -> str:
        """A site as people type it."""
        return str(self.names[v])

    def label(self, v: int) -> str:
        """What else people call a site, such as its street, or ""."""
        return self.network.label(v)

    def weights(self, weights: Any) -> list[float]:
        """A finite weight ≥ 0 for each vertex of `graph`."""
        return self.network.weights(weights)

    def route(self, walk: Iterable[int]) -> Path:
        """A walk in `graph` as the user knows it."""
        return self.named_all(walk)

    def walk(self, route: Any) -> Walk:
        """The walk in `graph` of a user's route."""
        return self.indices(route)


def edge_lengths(network: Network, lengths: str) -> list[float]:
    """An edge attribute as numbers ≥ 0, in edge order. Loops need none, and get 0.

    An infinite length closes its link, with a warning: the caller must let no route take it.
    """
    graph = network.original
    if not isinstance(lengths, str) or lengths not in graph.es.attributes():
        found = repr(lengths) if isinstance(lengths, str) else f"a {type(lengths).__name__}"
        known = ", ".join(map(repr, graph.es.attributes())) or "none"
        raise InputError(
            f"lengths is {found}; name an attribute of the edges (they have: {known}), "
            "or leave it out to count hops"
        )
    result = []
    for (u, v), value in zip(graph.get_edgelist(), graph.es[lengths], strict=True):
        result.append(0.0 if u == v else as_number(value))
        if not result[-1] >= 0:
            found = f"no {lengths!r}" if value is None else f"{lengths!r} = {value!r}"
            raise InputError(
                f"the edge from {network.names[u]!r} to {network.names[v]!r} has {found}; "
                "give every edge a length ≥ 0, or leave lengths out to count hops"
            )
    if sum(filter(math.isfinite, result)) == math.inf:
        raise InputError("the lengths add up to more than a float holds; scale them down")
    if closed := result.count(math.inf):
        u, v = network.named_all(graph.es[result.index(math.inf)].tuple)
        which = "such as that" if closed > 1 else "that"
        links = counted(closed, "link")
        warn(f"An infinite {lengths!r} closes {links}, {which} from {u!r} to {v!r}.")
    return result

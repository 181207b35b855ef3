"""Vertices and links as people know them: by the labels and street names of their own file."""

from __future__ import annotations

from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

from ...core.links import Links
from ...core.network import Network
from ...core.sites import Sites
from ...result import Names, Path
from ...wording import route_text


# A picture has two Networks of one graph: that of its layout, and that of its links.
@lru_cache(maxsize=2)
def streets(network: Network) -> dict[tuple[int, int], str]:
    """The street between two vertices, in either order, where the graph names it."""
    edges = network.original.es
    if not any({str, list} & set(map(type, edges[key])) for key in edges.attributes()):
        return {}
    links = Links(network)
    names = ((ends, links.details(parallel[0])[1]) for ends, parallel in links.between.items())
    return {ends: name for ends, name in names if name}


def streets_at(network: Network, v: int) -> list[str]:
    """The streets that meet at a vertex, each once."""
    named = streets(network)
    if not named:
        return []
    met = (named.get((v, u), "") for u in network.graph.neighbors(v))
    # A link that was merged from several streets is called "Lake Avenue / Park Way".
    return list(dict.fromkeys(name for names in met for name in names.split(" / ") if name))


class NetworkNames(Names):
    """The names of a network's sites. A vertex without a label goes by its streets.

    A report writes "Kiel (7) → Ulm (9)". A terminal puts first what can be typed: "7 (Kiel)".
    """

    def __init__(self, sites: Sites, *, for_terminal: bool = False) -> None:
        super().__init__(sites.on, one_way=isinstance(sites, Links) and sites.one_way)
        self._sites, self._network, self._for_terminal = sites, sites.network, for_terminal
        self.arrow = "->" if for_terminal else "→"

    def typed(self, site: Any) -> str:
        return self._sites.text(self._sites.index(site))

    def label(self, site: Any) -> str:
        v = self._sites.index(site)
        return self._sites.label(v) if self.on == "links" else self._vertex_label(v)

    def vertex(self, vertex: Any) -> str:
        v = self._network.index(vertex)
        return self._with_label(str(self._network.names[v]), self._vertex_label(v))

    def site(self, site: Any) -> str:
        text = self._with_label(self.typed(site), self.label(site))
        return text.replace("->", self.arrow) if self.on == "links" else text

    def route(self, route: Path) -> str:
        """Its vertices, and then its streets, which would be tiring to read at every corner."""
        network = self._network
        path = network.indices(route)
        stops = (self._with_label(str(network.names[v]), network.label(v)) for v in path)
        text = route_text(route, stops, self.arrow)
        taken = filter(None, map(streets(network).get, pairwise(path)))
        along = ", ".join(street for street, _ in groupby(taken))
        return f"{text}, along {along}" if along else text

    def _with_label(self, name: str, label: str) -> str:
        if not label:
            return name
        return f"{name} ({label})" if self._for_terminal else f"{label} ({name})"

    def streets(self, site: Any) -> str:
        """Where a site is: the streets that meet there, or a link's own and its cross streets."""
        v, sites = self._sites.index(site), self._sites
        if not isinstance(sites, Links):
            return " / ".join(streets_at(self._network, v))
        street = sites.details(v)[1]
        start, end = (self._cross_street(u, street) for u in sites.ends[v])
        if start and end and start != end:
            stretch = f"from {start} to {end}" if self.one_way else f"between {start} and {end}"
        elif start or end:
            stretch = f"at {start or end}"
        else:
            return street
        return f"{street or 'An unnamed street'}, {stretch}"

    def _vertex_label(self, v: int) -> str:
        return self._network.label(v) or " / ".join(streets_at(self._network, v)[:2])

    def _cross_street(self, v: int, street: str) -> str:
        own = street.split(" / ")
        return next((name for name in streets_at(self._network, v) if name not in own), "")

"""Validation: from what a user passes to a graph, or to a family of routes on it."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import Any

import igraph

from ..core.network import as_list
from ..core.objects import as_igraph, is_frame
from ..core.options import Prices
from ..errors import InputError, warn
from ..families.between import Between, Rules
from ..families.listed.catalogue import Catalogue
from ..families.listed.family import ListedRoutes
from ..families.table import family_for
from ..solution import Vertex
from ..wording import listing


def as_graph(graph: Any) -> igraph.Graph:
    """The graph in igraph's form. Only a data frame loads the code that reads tables."""
    if is_frame(graph):
        from ..formats import from_dataframe

        return from_dataframe(graph)
    return as_igraph(graph)


def family_of(
    graph: Any, source: Vertex, target: Vertex, *, quiet: bool = False, **keywords: Any
) -> Between:
    """The routes between two ends that `routes`, `lengths`, `on` and `faults` ask for."""
    rules = Rules(**keywords)
    family = family_for(rules)
    if _by_index(graph, source, target):
        graph = graph.copy()
        del graph.vs["_nx_name"]
    return family(family.prepare(as_graph(graph), rules, quiet=quiet), source, target, rules)


def _by_index(graph: Any, *ends: Any) -> bool:
    """Whether a graph from `from_networkx` is asked by index, and so is answered by index."""
    if not isinstance(graph, igraph.Graph) or "_nx_name" not in graph.vs.attributes():
        return False
    numbers_only = all(isinstance(end, numbers.Integral) for end in ends)
    return numbers_only and not set(ends) <= set(graph.vs["_nx_name"])


def listed(
    routes: Any,
    graph: Any,
    others: Iterable[Any] = (),
    *,
    on: str = "vertices",
    see_all: bool = False,
    faults: int = 0,
) -> ListedRoutes:
    """A list of routes. Without a graph, `others` are sites that it need not pass."""
    graph = None if graph is None else as_graph(graph)
    return ListedRoutes(Catalogue(routes, graph, others, on=on), see_all, faults)


def priced(
    routes: Any, graph: Any, weights: Any, required: Any, forbidden: Any, **keywords: Any
) -> tuple[ListedRoutes, Prices]:
    """A list of routes, and the prices of its sites.

    Without a graph, the weights may still cover a whole network, of which the routes pass a part.
    """
    required, forbidden = as_list(required), as_list(forbidden)
    if graph is not None:
        family = listed(routes, graph, **keywords)
        return family, Prices(family.sites, weights, required, forbidden)
    if isinstance(weights, str):
        raise InputError(
            f"weights is the attribute name {weights!r}, but routes have no attributes; "
            "pass graph= too, or a mapping from site to weight"
        )
    is_sequence = isinstance(weights, Iterable) and not hasattr(weights, "items")
    if is_sequence:
        weights = dict(enumerate(weights))
    has_price = [v for v, _ in weights.items()] if hasattr(weights, "items") else []
    family = listed(routes, None, has_price + required + forbidden, **keywords)
    sites, used = family.sites, family.passed()
    if is_sequence and not all(isinstance(sites.names[v], numbers.Integral) for v in used):
        raise InputError(
            f"named {sites.on} have no order without a graph; "
            f"give weights as a mapping from {sites.noun} to weight, or pass graph= too"
        )
    known = used.union(sites.indices(has_price))
    if unknown_sites := [v for v in required + forbidden if sites.index(v) not in known]:
        names = listing(unknown_sites)
        warn(f"No route passes these required or forbidden {sites.on}: {names}.")
        if has_price:
            # A forbidden site needs no price.
            weights = {v: 0 for v in unknown_sites if v in forbidden} | dict(weights.items())
    return family, Prices(sites, weights, required, forbidden)

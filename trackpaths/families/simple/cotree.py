"""Trackers on links: after Rule 1, a set tracks exactly if the other links form a forest.

docs/routes.md has the proof. In these graphs a link is a vertex between its two ends, and numbered
after them.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

import igraph


def cotree(graph: igraph.Graph, costs: Sequence[float], required: Collection[int]) -> set[int]:
    """The links outside a heaviest spanning forest, which takes required links last of all.

    That is a lightest tracking set, or holds a forbidden link if there is none.
    """
    edges = graph.get_edgelist()
    # igraph finds a lightest forest and takes no infinite weights, so costs become places.
    ranked = sorted({0.0, math.inf, *costs}, reverse=True)
    rank = {cost: place for place, cost in enumerate(ranked)}
    links = [link for _, link in edges]
    places = [len(ranked) if link in required else rank[costs[link]] for link in links]
    tree = set(graph.spanning_tree(places, return_tree=False))
    return {link for e, link in enumerate(links) if e not in tree}


def leaves_forest(graph: igraph.Graph, links: Collection[int]) -> bool:
    """Whether no cycle is left without these links."""
    rest = graph.copy()
    rest.delete_vertices(list(links))
    return bool(rest.is_acyclic())

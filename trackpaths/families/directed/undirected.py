"""Quick sets and bounds for directed routes, from two questions without directions.

A set that tracks all routes of the underlying graph tracks the directed ones. And the routes that
keep to two-way streets are directed routes, so what they need is a lower bound.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import igraph

from ...core.network import Network
from ...core.options import Options, Prices
from ...core.sites import Sites
from ...engine.run import Run
from ...errors import InfeasibleError
from ...runtime.solving import Task
from ..between import Rules
from ..simple.cotree import cotree, leaves_forest
from ..simple.family import AllRoutes
from ..simple.reduction import on_routes
from .digraph import Digraph

# A block that cannot be joined to s and t may cost a search of the whole graph. After this many
# of them, the smaller blocks are left out.
_FAILED_BLOCKS = 8


def all_routes(graph: igraph.Graph, s: int, t: int) -> AllRoutes:
    """The routes of a graph of integers if its directions are ignored."""
    return AllRoutes(Sites(Network(graph, quiet=True)), s, t, Rules())


def undirected_task(
    family: AllRoutes, costs: Sequence[float], required: Collection[int], method: str
) -> Task | None:
    """The search for vertices that track these routes, or None if the allowed ones do not."""
    weights = [cost if cost < math.inf else 0.0 for cost in costs]
    forbidden = [v for v, cost in enumerate(costs) if cost == math.inf]
    prices = Prices(family.sites, weights, required, forbidden)
    try:
        return family.task(prices, Options(method, None, 0, False, "highs"))
    except InfeasibleError:
        return None


class _Enough(Exception):
    """Ends a search that is being followed."""


def follow(task: Task, run: Run, *, same_routes: bool = False, first_only: bool = False) -> None:
    """Offer the sets of a task for more routes, until its bound shows that none can win.

    If the task is about the `same_routes`, its bounds hold too. With `first_only`, it ends at
    its first set.
    """

    def send(kind: str, news: Any) -> None:
        if kind == "set":
            run.offer(news)
            if first_only:
                raise _Enough
        elif kind == "bound" and same_routes:
            run.bound(news)
        elif kind == "bound" and news >= run.weight:
            raise _Enough
        elif kind == "late":
            run.cut_short()
        elif kind == "warning":
            run.warn(news)

    left = run.seconds_left
    inner = Run(run.costs, None, send, run.hint, seconds=left, seed=run.seed, solver=run.solver)
    with suppress(_Enough):
        if task.search:
            task.search(inner)
        inner.offer(task.fallback)


class Streets:
    """Links without their directions: two opposite arcs are one street, named by the first.

    As in `Links`, a link is a vertex between its ends and numbered after them. `opposite` gives
    the other arc of each two-way street. `graph` holds the streets that Rule 1 keeps.
    """

    def __init__(self, graph: igraph.Graph, opposite: Mapping[int, int], s: int, t: int) -> None:
        self.opposite = opposite
        halves = [(min(ends), max(ends)) for ends in graph.get_edgelist()]
        halves = [(v, link) for v, link in halves if opposite.get(link, link) >= link]
        kept = on_routes(igraph.Graph(graph.vcount(), halves), s, t)
        self.graph = igraph.Graph(graph.vcount(), [half for half in halves if half[1] in kept])

    def links_of(self, street: int) -> set[int]:
        """The one or two links of a street."""
        return {street, self.opposite.get(street, street)}

    def lightest(self, costs: Sequence[float], required: Collection[int]) -> set[int]:
        """The lightest set of whole streets that tracks. It holds a forbidden link if all do."""
        street_costs = list(costs)
        for link, other in self.opposite.items():
            street_costs[link] += costs[other]
        whole = {link for link in required if self.opposite.get(link, link) in required}
        streets = cotree(self.graph, street_costs, whole)
        return {link for street in streets for link in self.links_of(street)}

    def tracks(self, links: Collection[int]) -> bool:
        """Whether the streets that are tracked in every direction meet all cycles."""
        whole = [link for link in links if self.opposite.get(link, link) in links]
        return leaves_forest(self.graph, whole)

    def two_way(self) -> igraph.Graph:
        """The graph of the two-way streets."""
        halves = [half for half in self.graph.get_edgelist() if half[1] in self.opposite]
        return igraph.Graph(self.graph.vcount(), halves)


def bound_on_links(digraph: Digraph, streets: Streets, run: Run) -> None:
    """Report what two-way streets need: on each cycle that routes pass, one arc of some street."""
    two_way, halves = streets.two_way(), []
    for block, _, _ in _passable_blocks(digraph, two_way):
        links = [v for v in block if v in streets.opposite]
        halves += [(end, link) for link in links for end in two_way.neighbors(link)]
    cheaper_arc = list(run.costs)
    for link, other in streets.opposite.items():
        cheaper_arc[link] = min(run.costs[link], run.costs[other])
    needed = cotree(igraph.Graph(two_way.vcount(), halves), cheaper_arc, ())
    run.bound(math.fsum(cheaper_arc[street] for street in needed))


def bound_on_vertices(digraph: Digraph, graph: igraph.Graph, method: str, run: Run) -> None:
    """Report the bounds that a search by this method finds for the two-way streets of a graph.

    The blocks are copied into one chain, so that one search serves them all. A vertex of several
    blocks has its cost in the largest, and is free in the others.
    """
    two_way = graph.as_undirected("mutual")
    passed = on_routes(graph.as_undirected(), digraph.s, digraph.t)
    two_way.delete_edges([e for e, ends in enumerate(two_way.get_edgelist()) if {*ends} - passed])
    source = last_exit = 0
    costs, edges, paid = [0.0], [], set[int]()
    for block, entry, exit_ in _passable_blocks(digraph, two_way):
        copy = {v: i for i, v in enumerate(block, len(costs))}
        costs += [0.0 if v in paid else run.costs[v] for v in block]
        paid.update(block)
        edges.append((last_exit, copy[entry]))
        edges += [(copy[u], copy[v]) for u in block for v in two_way.neighbors(u) if v in copy]
        last_exit = copy[exit_]
    if not edges:
        return
    chain = all_routes(igraph.Graph(len(costs), edges), source, last_exit)
    task = undirected_task(chain, costs, (), method)

    def send(kind: str, news: Any) -> None:
        if kind == "bound":
            run.bound(news)

    if task and task.search:
        left = run.seconds_left
        task.search(Run(costs, None, send, seconds=left, seed=run.seed, solver=run.solver))


def _passable_blocks(
    digraph: Digraph, two_way: igraph.Graph
) -> Iterator[tuple[list[int], int, int]]:
    """Blocks of two-way streets that routes can cross, largest first, each with entry and exit.

    A way from s to the entry and one from the exit to t avoid each other and the rest of the
    block. So every path through the block from its entry to its exit is part of a route.
    """
    blocks = [block for block in two_way.biconnected_components() if len(block) > 2]
    failures = 0
    for block in sorted(blocks, key=len, reverse=True):
        if ends := _entry_and_exit(digraph, set(block)):
            yield block, *ends
        elif (failures := failures + 1) == _FAILED_BLOCKS:
            return


def _entry_and_exit(digraph: Digraph, block: set[int]) -> tuple[int, int] | None:
    """Look for a start and then a finish that avoids it, and if that fails the other way round."""
    s, t = digraph.s, digraph.t
    start = digraph.start(block - {t}, block | {t})
    if start and (finish := digraph.finish(block - {start[-1]}, block.union(start))):
        return start[-1], finish[0]
    finish = digraph.finish(block - {s}, block | {s})
    if finish and (start := digraph.start(block - {finish[0]}, block.union(finish))):
        return start[-1], finish[0]
    return None

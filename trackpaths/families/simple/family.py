"""All simple routes, whatever the directions: the paper's model."""

from __future__ import annotations

import math
import random
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import igraph

from ...core.options import Options, Prices
from ...core.sites import Walk
from ...errors import InfeasibleError
from ...feedback.task import feedback_task
from ...feedback.verifier import failing_cycles
from ...runtime.solving import Task
from ..between import Between, Joiner
from .approximation import approximate
from .cotree import cotree, leaves_forest
from .exact import assist, prove
from .legs import Terrain
from .reduction import on_routes, reduce
from .verifier import lookalikes, tracks


class AllRoutes(Between):
    """Every simple path from the source to the target."""

    name, noun, follows_arcs = "all", "route", False
    faults_on = ("links",)

    def task(self, prices: Prices, options: Options) -> Task:
        if self.sites.barred:
            return self._link_task(prices, options)
        kernel = reduce(self.sites, self.s, self.t, prices.costs, prices.required)
        allowed = {
            kernel.origin[v]
            for v, cost in enumerate(kernel.costs)
            if cost < math.inf and v not in kernel.terminals
        }
        self.refuse(lookalikes(self.sites, self.s, self.t, kernel, allowed))
        search = partial(prove, kernel)
        if options.method == "approx":
            search = partial(approximate, kernel, tuple(sorted(self.passed())), prices.equal)
        check = partial(tracks, kernel)
        return Task(self.problem, self.parameters, allowed, check, search, partial(assist, kernel))

    def _link_task(self, prices: Prices, options: Options) -> Task:
        """Links track, with r faults, exactly if every cycle that routes pass holds r + 1."""
        graph = self._reduced()
        allowed = {v for v, d in enumerate(graph.degree()) if d and prices.costs[v] < math.inf}
        if not self.faults:
            best = cotree(graph, prices.costs, prices.required)
            if not best <= allowed:
                self.refuse(self.lookalikes(allowed))
            return Task(self.problem, self.parameters, best, partial(leaves_forest, graph), None)
        if not (verdict := self.verdict(self.sites.named_set(allowed))):
            raise InfeasibleError(
                f"with faults={self.faults} any two routes must differ in {self.faults + 1} links "
                f"that may be chosen, but these differ in {len(verdict.failed)} at most; "
                "lower faults, or forbid fewer links",
                routes=verdict.routes,
            )
        task = feedback_task(graph, self.faults, prices, options.method)
        return replace(task, problem=self.problem, parameters=self.parameters)

    def _reduced(self) -> igraph.Graph:
        """The graph without the vertices that Rule 1 drops, whose links are then on no cycle."""
        network, graph = self.sites.network, self.graph.copy()
        kept = on_routes(network.graph, self.s, self.t)
        graph.delete_edges([e for e, (v, _) in enumerate(graph.get_edgelist()) if v not in kept])
        return graph

    def weak_spot(self, sensors: set[int]) -> set[int]:
        cycles = failing_cycles(self._reduced().get_adjlist(), self.faults, sensors)
        return sensors.intersection(next(cycles, ()))

    def lookalikes(
        self, trackers: Collection[int], deadline: float = math.inf
    ) -> Sequence[Walk] | None:
        kernel = reduce(self.sites, self.s, self.t, [1.0] * self.sites.size)
        return lookalikes(self.sites, self.s, self.t, kernel, trackers)

    def passed(self) -> set[int]:
        return on_routes(self.sites.graph, self.s, self.t)

    def joiner(self, trackers: frozenset[int]) -> tuple[set[int], Joiner]:
        edges = tuple(self.sites.graph.get_edgelist())
        return _terrain(self.sites.size, edges, self.s, self.t, trackers)

    def random_walk(self, rng: random.Random) -> Walk:
        """Any route may come up, but short ones more often."""
        lengths = [rng.lognormvariate(0, 2) for _ in range(self.sites.graph.ecount())]
        return list(self.sites.graph.get_shortest_path(self.s, self.t, lengths))


@lru_cache(maxsize=1)
def _terrain(
    size: int, edges: tuple[tuple[int, int], ...], s: int, t: int, trackers: frozenset[int]
) -> tuple[set[int], Joiner]:
    """The vertices on routes, and the ways among them. They are kept for the next `decode`."""
    graph = igraph.Graph(size, edges)
    passed = on_routes(graph, s, t)
    closed = set(range(size)).difference(passed).union(trackers, (s, t))
    return passed, Terrain(graph.get_adjlist(), closed).join

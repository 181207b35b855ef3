"""The simple routes that follow the arcs and pass no zone."""

from __future__ import annotations

import math
import random
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property, partial

import igraph

from ...core.links import Links
from ...core.options import Options, Prices
from ...core.sites import Walk
from ...errors import TrackPathsError
from ...runtime.solving import Task
from ..between import Between, Joiner
from ..simple.legs import Terrain
from .question import DirectedQuestion
from .search import DirectedSearch
from .undirected import all_routes, undirected_task


class DirectedRoutes(Between):
    """Each is a route of the underlying graph too, so what tracks those tracks these."""

    name, noun = "directed", "directed route"

    @cached_property
    def question(self) -> DirectedQuestion:
        """These routes in integers."""
        opposite = self.sites.opposite if isinstance(self.sites, Links) else None
        return DirectedQuestion(self.graph, self.s, self.t, opposite)

    def task(self, prices: Prices, options: Options) -> Task:
        question, costs, required = self.question, prices.costs, prices.required
        new_task = partial(Task, self.problem, self.parameters)
        with_zones = self.sites.graph if self.zones else self.graph
        search = DirectedSearch(question, with_zones, required, options.method)
        if question.streets:
            fallback: Collection[int] = question.streets.lightest(costs, required)
            if any(costs[link] == math.inf for link in fallback):
                fallback = self._all_allowed(prices, options)
            elif question.is_two_way:
                return new_task(fallback, question.tracks, None)
        else:
            method = options.method if question.is_two_way else "exact"
            underlying = all_routes(self.graph, self.s, self.t)
            search.underlying = task = undirected_task(underlying, costs, required, method)
            if task and question.is_two_way:
                return replace(task, parameters=self.parameters, search=search.find_two_way)
            fallback = task.fallback if task else self._all_allowed(prices, options)
        search.fallback = fallback
        return new_task(fallback, search.check, search.find, search.assist)

    def _all_allowed(self, prices: Prices, options: Options) -> set[int]:
        """Every site that may be chosen and may matter, or an InfeasibleError if they fail."""
        inner = self.question.arcs.vertices - {self.s, self.t}
        allowed = {v for v in inner if prices.costs[v] < math.inf}
        try:
            self.refuse(self.lookalikes(allowed, options.started + max(options.time_limit, 1)))
        except TimeoutError:
            raise TrackPathsError(
                f"the time limit did not decide whether the allowed {self.sites.on} tell the "
                "directed routes apart; raise time_limit, or forbid fewer"
            ) from None
        return allowed

    def lookalikes(
        self, trackers: Collection[int], deadline: float = math.inf
    ) -> Sequence[Walk] | None:
        return self.question.lookalikes(trackers, deadline)

    def passed(self) -> set[int]:
        usable = igraph.Graph(self.sites.size, self.question.arcs.arcs)
        return all_routes(usable, self.s, self.t).passed()

    def joiner(self, trackers: frozenset[int]) -> tuple[set[int], Joiner]:
        passed, arcs = self.passed(), self.question.arcs
        closed = set(range(self.sites.size)).difference(passed).union(trackers, (self.s, self.t))
        neighbours = [sorted({*a, *b}) for a, b in zip(arcs.after, arcs.before, strict=True)]
        return passed, Terrain(neighbours, closed, arcs.after).join

    def random_walk(self, rng: random.Random) -> Walk:
        """Any route may come up, but short ones more often."""
        lengths = [rng.lognormvariate(0, 2) for _ in range(self.graph.ecount())]
        return list(self.graph.get_shortest_path(self.s, self.t, lengths))

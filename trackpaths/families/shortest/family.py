"""The shortest routes, by hops or by an edge attribute."""

from __future__ import annotations

import math
import random
from collections.abc import Collection, Sequence
from functools import cached_property, partial
from graphlib import CycleError
from itertools import pairwise

from ...core.options import Options, Prices
from ...core.sites import Walk
from ...errors import InputError
from ...runtime.solving import Task
from ...wording import listing
from ..between import Between, Broken, Joiner
from .dag import Dag, shortest_routes
from .search import find_trackers


class ShortestRoutes(Between):
    """The paths of one acyclic graph, so that the legs of a route cannot meet."""

    name, noun, takes_lengths = "shortest", "shortest route", True

    @cached_property
    def dag(self) -> Dag:
        """The acyclic graph whose paths are the routes."""
        arcs = [{} if v in self.zones else heads for v, heads in enumerate(self.sites.arcs)]
        try:
            dag = shortest_routes(arcs, self.s, self.t)
        except CycleError as error:
            cycle = self.sites.named_all(v for v in error.args[1] if v < self.sites.network.size)
            raise InputError(
                f"links of length 0 close a cycle on the shortest routes, at {listing(cycle)}; "
                "give one of them a length above 0, or merge their ends"
            ) from None
        if dag is None:
            source, target = self.sites.named_all((self.s, self.t))
            raise InputError(
                f"no route leads from {source!r} to {target!r} without a link whose "
                f"{self.rules.lengths!r} is infinite; choose other ends or other lengths"
            )
        return dag

    def task(self, prices: Prices, options: Options) -> Task:
        allowed = {v for v in self.dag.origin[1:-1] if prices.costs[v] < math.inf}
        self.refuse(self.lookalikes(allowed))
        search = partial(find_trackers, self.dag, frozenset(prices.required), options.method)
        return Task(self.problem, self.parameters, allowed, self.dag.tracks, search)

    def lookalikes(
        self, trackers: Collection[int], deadline: float = math.inf
    ) -> Sequence[Walk] | None:
        return self.dag.lookalikes(trackers)

    def passed(self) -> set[int]:
        return set(self.dag.origin)

    def joiner(self, trackers: frozenset[int]) -> tuple[set[int], Joiner]:
        return self.passed(), partial(self._join, trackers)

    def _join(self, trackers: frozenset[int], stops: Walk, deadline: float) -> list[list[Walk]]:
        choices = [self.dag.ways(a, b, trackers) for a, b in pairwise(stops)]
        if [] in choices:
            raise Broken(choices.index([]), has_way=False)
        one, other = [ways[0] for ways in choices], [ways[-1] for ways in choices]
        return [one] if one == other else [one, other]

    def random_walk(self, rng: random.Random) -> Walk:
        route = [0]
        while heads := self.dag.after[route[-1]]:
            route.append(rng.choice(heads))
        return [self.dag.origin[v] for v in route]

"""The rows of the pairwise model. docs/planning.md has the argument.

Site v has the variable x[v], and route i the variable x[len(costs) + i], which is 1 if it is lost.
Unless it is lost, a route must meet each row that tells it from another, or from the empty one.
Any subset of these rows gives a bound, so they are added as they are missed.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from ..engine.rows import Row
from ..families.listed.catalogue import sightings
from ..families.listed.nearest import NearestRoutes
from ..families.listed.rows import pair_rows
from .problem import BudgetProblem

# Each site that only one of two routes passes adds at least this much to their distance.
_LEAST_DISTANCE = 1e-3
# A route that a set was wrongly thought to identify gets rows with this many of its lookalikes.
_LOOKALIKES = 4


class RouteRow(NamedTuple):
    """A row over sites that holds if the route with this number is identified."""

    route: int
    row: Row


class RouteRows:
    """Finds the rows of the `heaviest` routes, and gives each row only once."""

    def __init__(self, problem: BudgetProblem, seed: int, heaviest: int | None = None) -> None:
        self.problem = problem
        # The x that holds just the free sites.
        self.free = [float(cost == 0) for cost in problem.costs]
        self._nearest = NearestRoutes(problem.words[:heaviest], random.Random(seed))
        self._number = {route: i for i, route in enumerate(problem.words)}
        self._known: set[RouteRow] = set()
        self._compared: set[tuple[str, str]] = set()

    def near(self, x: Sequence[float], each: int) -> list[RouteRow]:
        """New rows of each route with the empty one, and with those that x hardly tells from it."""
        pairs = self._nearest.pairs(x, each, below=1, least=_LEAST_DISTANCE)
        pairs += [(route, "") for route in self._nearest.words]
        new = [pair for pair in pairs if pair not in self._compared]
        self._compared.update(new)
        return self._rows(new, x)

    def missed(self, routes: Iterable[int], chosen: Collection[int]) -> list[RouteRow]:
        """New rows that show why a set does not identify some of these routes."""
        words = self.problem.words
        seen, alike = sightings(words, chosen), defaultdict(list, {"": [""]})
        for route, key in zip(words, seen, strict=True):
            alike[key].append(route)
        pairs = [
            (words[i], other)
            for i in routes
            for other in alike[seen[i]][:_LOOKALIKES]
            if other != words[i]
        ]
        return self._rows(pairs, [float(v in chosen) for v in range(len(self.free))])

    def _rows(self, pairs: Iterable[tuple[str, str]], x: Sequence[float]) -> list[RouteRow]:
        """The new rows that the first route of each pair must meet."""
        by_route, found = defaultdict(list), []
        for route, other in pairs:
            if self.problem.flows[self._number[route]]:
                by_route[self._number[route]].append((route, other))
        for i, own in by_route.items():
            for row in pair_rows(own, x):
                if (new := RouteRow(i, row)) not in self._known and row.shortfall(self.free) > 0:
                    self._known.add(new)
                    found.append(new)
        return found


def unless_lost(problem: BudgetProblem, route: int, row: Row) -> Row:
    """A route's row as the model has it: without the free sites, and met if the route is lost."""
    terms = dict(zip(row.variables, row.coefficients, strict=True))
    need = row.need - sum(terms.pop(v) for v in problem.free.intersection(row.variables))
    return Row.of(terms | {len(problem.costs) + route: need}, need)

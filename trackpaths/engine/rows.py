"""Linear rows over vertices, and what can be said of a set of rows without a solver."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import mul
from typing import NamedTuple

# How far a solver's x may miss a row that it calls satisfied, with a margin.
NOISE = 1e-6
# Two weights that differ by less than this share count as equal.
PRECISION = 1e-9


class Row(NamedTuple):
    """Σ coefficient · x[variable] ≥ need holds for every solution. No coefficient is negative.

    If a problem lets one vertex stand in for others, that means every solution of stand-ins.
    An `optional` row only strengthens the LP, and is dropped if the LP ends up not needing it.
    """

    variables: tuple[int, ...]
    coefficients: tuple[float, ...]
    need: float
    optional: bool = False

    @classmethod
    def at_least(cls, need: int, vertices: Iterable[int]) -> Row:
        """A solution holds at least `need` of the vertices."""
        variables = tuple(sorted(vertices))
        return cls(variables, (1,) * len(variables), need)

    @classmethod
    def of(cls, terms: Mapping[int, float], need: float, optional: bool = False) -> Row:
        """The row with a coefficient for each vertex."""
        return cls(tuple(terms), tuple(terms.values()), need, optional)

    def terms(self) -> Iterator[tuple[int, float]]:
        """Each variable with its coefficient."""
        return zip(self.variables, self.coefficients, strict=True)

    def shortfall(self, x: Sequence[float]) -> float:
        """By how much x misses the row; negative if it has room to spare."""
        total: float = sum(map(mul, self.coefficients, map(x.__getitem__, self.variables)))
        return self.need - total

    def least_cost(self, costs: Sequence[float]) -> float:
        """The cost of the cheapest x that meets this row, with fractions: a lower bound."""
        cost, lack = 0.0, self.need
        for _, v, coefficient in sorted((costs[v] / c, v, c) for v, c in self.terms() if c):
            if lack <= 0:
                break
            cost += costs[v] * min(1, lack / coefficient)
            lack -= coefficient
        return cost


def granularity(costs: Iterable[float]) -> float:
    """The largest number of which each finite cost is a whole multiple, or 0 if none is found."""
    values = {cost for cost in costs if 0 < cost < math.inf}
    if len(values) <= 1:
        return max(values, default=1.0)
    # Costs with up to three decimals are tried, as long as floats hold them exactly enough.
    for scale in (1, 10, 100, 1000):
        if max(values) * scale < 1e12 and all(round(c * scale) / scale == c for c in values):
            return math.gcd(*(round(c * scale) for c in values)) / scale
    return 0.0


def fix_forced(rows: Iterable[Row], costs: Sequence[float]) -> tuple[set[int], list[Row]]:
    """The vertices that are free or that some row forces, and the rows left once they are taken."""
    taken = {v for v, cost in enumerate(costs) if cost == 0}
    open_rows = []
    for row in rows:
        terms = [(v, c) for v, c in row.terms() if costs[v] < math.inf]
        # A vertex is forced if the row fails without it, even with all the others.
        room = sum(c for _, c in terms) - row.need
        taken.update(v for v, c in terms if c > room + NOISE)
        open_rows.append((terms, row.need))
    left: dict[Row, None] = {}
    for terms, need in open_rows:
        need -= sum(c for v, c in terms if v in taken)
        if need > NOISE:
            # A vertex is taken whole or not at all, so it cannot give more than the row lacks.
            left[Row.of({v: min(c, need) for v, c in terms if v not in taken}, need)] = None
    return taken, list(left)


def independent_parts(rows: Sequence[Row]) -> list[list[Row]]:
    """The rows in parts that share no variable, smallest part first."""
    parts = connected([row.variables for row in rows])
    return [[rows[i] for i in part] for part in sorted(parts, key=len)]


def connected(sets: Sequence[Sequence[int]]) -> list[list[int]]:
    """The positions of nonempty sets, grouped so that sets which overlap are together."""
    leader = {v: v for members in sets for v in members}
    for members in sets:
        first = find(leader, members[0])
        for v in members[1:]:
            leader[find(leader, v)] = first
    parts: dict[int, list[int]] = {}
    for i, members in enumerate(sets):
        parts.setdefault(find(leader, members[0]), []).append(i)
    return list(parts.values())


def find(leader: dict[int, int] | list[int], v: int) -> int:
    """Union-find: the member that stands for v's set, and is its own leader."""
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


def least_wanted(
    vertices: Iterable[int], x: Sequence[float], costs: Sequence[float], rng: random.Random
) -> list[int]:
    """The order in which a repair gives vertices up: lowest x, then dearest, then at random."""
    order = list(vertices)
    rng.shuffle(order)
    return sorted(order, key=lambda v: (round(x[v], 6), -costs[v]))

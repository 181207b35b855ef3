"""The search for routes that x barely tells apart, for trackers, for faults and for plans.

The *distance* of two routes is the sum of x over the vertices that only one of them passes.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .catalogue import sightings

# Routes are compared within blocks, so that a search is linear in the list and small in memory.
# A block has at most so many routes, and its table of routes by vertices so many cells.
BLOCK_ROUTES, _BLOCK_CELLS = 500, 10_000_000


class NearestRoutes:
    """Splits a list of routes into blocks, in which near routes are likely to be together."""

    def __init__(self, words: Sequence[str], rng: random.Random) -> None:
        self.words, self.random = words, rng
        self.vertices = sorted(map(ord, set().union(*words)))
        most = min(BLOCK_ROUTES, max(2, _BLOCK_CELLS // (len(self.vertices) + 1)))
        self.block_count = math.ceil(len(words) / most)

    def blocks(self, x: Sequence[float], least: float = 0.0) -> Iterator[Block]:
        """The routes, sorted by what a random rounding of x sees of them, and cut into blocks.

        Each vertex adds at `least` so much to a distance, which ranks routes that x sees alike.
        """
        rounded = [v for v in self.vertices if self.random.random() < x[v]]
        # Among those that look alike, routes with the same start are neighbours, or the same end.
        direction = self.random.choice((1, -1))
        turned = [route[::direction] for route in self.words]
        ranked = sorted(zip(sightings(self.words, rounded), turned, self.words, strict=True))
        values, size, count = np.array(x) + least, len(ranked), self.block_count
        for i in range(count):
            part = ranked[size * i // count : size * (i + 1) // count]
            yield Block([route for _, _, route in part], values)

    def pairs(
        self, x: Sequence[float], each: int, below: float, least: float = 0.0
    ) -> list[tuple[str, str]]:
        """Each route with the nearest in its block, `each` at most, at a distance `below` this."""
        return [pair for block in self.blocks(x, least) for pair in block.pairs(each, below)]


class Block:
    """A few hundred routes, all compared with each other.

    `passes` has a row for each route and a column for each of the `vertices`, whose values are `x`.
    Row i of `nearest` lists the other routes by their `distance` from route i.
    """

    def __init__(self, routes: Sequence[str], x: NDArray[np.float64]) -> None:
        self.routes = routes
        letters = np.frombuffer("".join(routes).encode("utf-32-le", "surrogatepass"), "<u4")
        self.vertices, columns = np.unique(letters, return_inverse=True)
        self.passes = np.zeros((len(routes), len(self.vertices)), bool)
        self.passes[np.repeat(np.arange(len(routes)), list(map(len, routes))), columns] = True
        self.x = x[self.vertices]
        counted = self.passes[:, self.x > 0]
        only_in_first = (counted * self.x[self.x > 0]) @ ~counted.T
        # Rounded, so that ties fall the same way on every machine.
        self.distance = (only_in_first + only_in_first.T).round(6)
        np.fill_diagonal(self.distance, np.inf)
        self.nearest = np.argsort(self.distance, kind="stable")[:, : len(routes) - 1]

    def pairs(self, each: int, below: float) -> Iterator[tuple[str, str]]:
        """Each route with its nearest, as far as their distance is below a limit."""
        for i, route in enumerate(self.routes):
            for j in self.nearest[i, :each].tolist():
                if self.distance[i, j] >= below:
                    break
                yield route, self.routes[j]

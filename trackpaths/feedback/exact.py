"""Feedback vertex sets for the row loop."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice

from ..engine.cycles import Adjacency, light_cycles, short_cycles
from ..engine.loop import row_loop
from ..engine.rows import Row, least_wanted
from ..engine.run import Run
from .annealing import anneal
from .local_ratio import local_ratio, minimal
from .reduction import FeedbackKernel, reduce
from .rows import VIOLATED, clique_rows, first_rows, rank_rows
from .verifier import cycles_below, thinned

# More rows than this, or than two for each vertex, slow the first LP more than they help.
_FIRST_ROWS = 3000
# If the quick search finds fewer cycles than this, the complete search runs too.
_FEW = 5
# The moves of a long annealing. Counting moves, not seconds, keeps a run reproducible.
_MOVES = 1_000_000
# A long annealing is due when the model's value has grown by less than this share.
_STALL = 1e-3
# No one starting temperature suits all graphs, so the annealings use these in turn.
_HEATS = (0.33, 0.2, 0.6)
# The starting temperature of the short annealing after a repair.
_REPAIR_HEAT = 0.2


def prove(adjacency: Adjacency, faults: int, required: set[int], outer: Run) -> None:
    """Search for the optimum and its proof."""
    kernel, run = _start(adjacency, faults, required, outer)
    if not run.proved:
        row_loop(CycleProblem(kernel, faults, run) if faults else ForestProblem(kernel, run), run)
    # The reductions take every vertex of cost 0, so give back those that are not needed.
    assert outer.best is not None
    if any(outer.costs[v] == 0 for v in outer.best - required):
        order = [*sorted(outer.best - required), *required]
        outer.offer(thinned(adjacency, faults, order) | required)


def assist(adjacency: Adjacency, required: set[int], outer: Run) -> None:
    """Without faults: anneal for ever longer, until the run is stopped."""
    kernel, run = _start(adjacency, 0, required, outer)
    rng = random.Random(f"assistant {run.seed}")
    for turn in count():
        if hint := run.hint():
            # A hint may be no solution of the kernel, so the other vertices complete it.
            order = sorted(range(len(kernel.costs)), key=lambda v: (v not in hint, kernel.costs[v]))
            run.offer(minimal(kernel.adjacency, order))
        if run.proved:
            return
        assert run.best is not None
        moves = int(_MOVES * 1.2**turn)
        anneal(kernel, run.best, moves, _HEATS[turn % len(_HEATS)], rng, run)


def _start(
    adjacency: Adjacency, faults: int, required: set[int], outer: Run
) -> tuple[FeedbackKernel, Run]:
    """The kernel and a run on it, which already holds what local ratio finds."""
    kernel = reduce(adjacency, outer.costs, faults)
    run = outer.reduced(kernel.origin, kernel.costs, kernel.taken | required)
    feedback, bound = local_ratio(kernel.adjacency, kernel.costs)
    if not faults or not kernel.adjacency:
        run.offer(feedback)
    run.bound(bound)
    return kernel, run


class CycleProblem:
    """Every cycle needs more vertices than there are faults."""

    def __init__(self, kernel: FeedbackKernel, faults: int, run: Run) -> None:
        self.kernel, self.faults, self.run = kernel, faults, run
        self.random = random.Random(run.seed)

    def rows_of(self, cycles: Iterable[list[int]]) -> Iterator[Row]:
        """The row of each cycle."""
        return (Row.at_least(self.faults + 1, cycle) for cycle in cycles)

    def first_rows(self) -> Iterator[Row]:
        """A shortest cycle through each edge; in a large dense graph, through each vertex."""
        single = self.kernel.single
        edges = sum(map(len, single)) // 2
        return self.rows_of(short_cycles(single, sparing=edges > max(_FIRST_ROWS, 2 * len(single))))

    def separate(self, x: Sequence[float]) -> Iterator[Row]:
        """Cycles that are light in x: nearby ones, and any others if those are few."""
        single, below = self.kernel.single, self.faults + 1 - VIOLATED
        cycles = list(light_cycles(single, x, below))
        if len(cycles) < _FEW:
            cycles += islice(cycles_below(single, x, below), len(x))
        return self.rows_of(cycles)

    def repair(self, x: Sequence[float]) -> tuple[set[int], Iterable[Row]]:
        """Give up vertices from everywhere, first those that x wants least."""
        adjacency, costs = self.kernel.adjacency, self.kernel.costs
        allowed = [v for v, cost in enumerate(costs) if cost < math.inf]
        prices = [cost / len(around) for cost, around in zip(costs, adjacency, strict=True)]
        order = least_wanted(allowed, x, prices, self.random)
        return thinned(adjacency, self.faults, order), self.failed_rows(x)

    def failed_rows(self, x: Sequence[float]) -> Iterator[Row]:
        """If x is a set, rows of cycles that it fails."""
        if all(value in (0, 1) for value in x):
            cycles = cycles_below(self.kernel.single, x, self.faults + 1)
            yield from self.rows_of(islice(cycles, len(x)))


class ForestProblem(CycleProblem):
    """Without faults there are double edges, more kinds of rows, and a local search."""

    def __init__(self, kernel: FeedbackKernel, run: Run) -> None:
        super().__init__(kernel, 0, run)
        self.value, self.turn = 0.0, 0

    def first_rows(self) -> Iterator[Row]:
        """Short cycles, double edges, blocks and components."""
        yield from first_rows(self.kernel)
        yield from super().first_rows()

    def separate(self, x: Sequence[float]) -> Iterator[Row]:
        """Violated cycle, clique and rank rows. Where they no longer help, it is time to anneal."""
        rows = [*super().separate(x), *clique_rows(self.kernel, x), *rank_rows(self.kernel, x)]
        value = math.fsum(cost * x[v] for v, cost in enumerate(self.kernel.costs) if x[v])
        if not rows or value < self.value * (1 + _STALL):
            self.improve()
        self.value = value
        return iter(rows)

    def repair(self, x: Sequence[float]) -> tuple[set[int], Iterable[Row]]:
        """Give up vertices as x suggests, then anneal briefly."""
        chosen, rows = super().repair(x)
        self.run.offer(chosen)
        anneal(self.kernel, chosen, min(len(x), 30) * len(x), _REPAIR_HEAT, self.random, self.run)
        return chosen, rows

    def improve(self) -> None:
        """Anneal the best set at length, and less each time."""
        assert self.run.best is not None
        moves = min(_MOVES, len(self.kernel.costs) ** 3 // 2) // (self.turn + 1) ** 2
        heat = _HEATS[self.turn % len(_HEATS)]
        anneal(self.kernel, self.run.best, moves, heat, self.random, self.run)
        self.turn += 1

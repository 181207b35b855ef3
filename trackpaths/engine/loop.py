"""The row loop behind every exact method: solve, look for violations, add rows, repair."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Protocol

from . import hot
from .model import Model, Outcome
from .relaxation import Relaxation
from .rows import NOISE, PRECISION, Row, fix_forced, independent_parts
from .run import Run
from .swaps import Swaps

# Rows that share no variable with any other row.
Part = tuple[Row, ...]

# The LP phase ends when a round raises its value by less than this share.
_STALL = 3e-4
# "approx" makes this many rounds of the LP.
_APPROX_ROUNDS = 8
# A repair costs more than a round of the LP, so it follows only these rounds, and the last.
_REPAIRS_WITH_SIMPLEX = (1, 4, 16)
_REPAIRS_WITHOUT_SIMPLEX = (2, 8, 32)
# Small parts are solved together, up to this many rows, since each model has a fixed cost.
_BATCH_ROWS = 200
# A part with this many rows gets the node limit as it is. Smaller ones get far more.
_LARGE = 4000
# A part with fewer rows is never hard enough to prepare for.
_HARD = 250
# A walk by swaps visits at most this many sets, each within this many swaps for each row.
_WALKS, _SWAPS = 50, 3
# Before a MIP whose gap is more vertices than this, each set gets more swaps, within two limits.
_EASY_GAP, _MOST_DOUBLINGS, _MOST_SWAPS = 6, 5, 20_000
# About how long a swap takes, in seconds, unless it is compiled.
_SECONDS_PER_SWAP = 1e-4


class Problem(Protocol):
    """What a problem gives the loop. Any superset of a solution must be a solution.

    `x` has a value for each vertex of the run: 1 where the cost is 0, and 0 where it is infinite.
    """

    def first_rows(self) -> Iterable[Row]:
        """Rows to start with."""

    def separate(self, x: Sequence[float]) -> Iterable[Row]:
        """Some rows that x violates. It may miss any."""

    def repair(self, x: Sequence[float]) -> tuple[set[int], Iterable[Row]]:
        """A solution that resembles x, and rows met on the way.

        If x is 0 or 1 throughout, either the solution lies within x or x violates one of the rows.
        """


def row_loop(problem: Problem, run: Run, *, nodes: int = 1) -> None:
    """Report ever better sets and bounds until they meet. Each model relaxes the problem.

    A large first MIP may search `nodes` nodes: a limit on work, so runs are reproducible.
    """
    loop = _Loop(problem, run, nodes)
    if run.proved:
        return
    x = loop.solve_lp()
    loop.swap_to_lighter_sets(x)
    while not run.proved and run.seconds_left > 0:
        loop.solve_mips()


def search(problem: Problem, method: str, run: Run) -> None:
    """The row loop, or for "approx" a few rounds of its LP, each repaired into a solution.

    That takes polynomial time. It proves no factor beforehand, only weight / bound afterwards.
    """
    if method == "approx":
        loop = _Loop(problem, run, nodes=0)
        if not run.proved:
            loop.solve_lp(_APPROX_ROUNDS)
    else:
        # These rows are nearly complete after the LP, so restarting the MIP would gain nothing.
        row_loop(problem, run, nodes=10**6)


class _Loop:
    def __init__(self, problem: Problem, run: Run, nodes: int) -> None:
        self.problem, self.run, self.nodes = problem, run, nodes
        # A set that keeps its order.
        self.rows: dict[Row, None] = {}
        self.random = random.Random(run.seed)
        # What the last round of MIPs gave for each part, whether it finished that part or not.
        self.outcomes: dict[Part, Outcome] = {}
        first_set, _ = problem.repair(self.as_x({}))
        run.offer(first_set)

    def as_x(self, values: dict[int, float]) -> list[float]:
        """A solver's nonzero values as a value for each vertex."""
        return [1.0 if cost == 0 else values.get(v, 0.0) for v, cost in enumerate(self.run.costs)]

    def learn(self, rows: Iterable[Row]) -> list[Row]:
        """Keep the rows, and return those that are new."""
        new = [row for row in dict.fromkeys(rows) if row not in self.rows]
        self.rows.update(dict.fromkeys(new))
        return new

    def repair(self, x: Sequence[float]) -> list[Row]:
        """Offer a solution that resembles x, and return the new rows met on the way."""
        chosen, rows = self.problem.repair(x)
        self.run.offer(chosen)
        return self.learn(rows)

    def try_set(self, x: Sequence[float]) -> list[Row]:
        """New rows that a set violates. If there are none, it has been offered."""
        return self.learn(self.problem.separate(x)) or self.repair(x)

    def solve_lp(self, rounds: int | None = None) -> list[float]:
        """Add the rows that the LP violates, for `rounds` or as long as that pays. Its last x."""
        lp, last_bound = Relaxation(self.run), 0.0
        new = self.learn(self.problem.first_rows())
        for number in count(1):
            lp.add(new)
            outcome = lp.solve()
            x = self.as_x(outcome.values or {})
            if self.run.proved:
                return x
            new = self.learn(self.problem.separate(x))
            if rounds is None:
                is_last = outcome.bound < last_bound * (1 + _STALL) + NOISE
                repairs = _REPAIRS_WITH_SIMPLEX if outcome.optimal else _REPAIRS_WITHOUT_SIMPLEX
                repair_is_due = is_last or not new or number in repairs
            else:
                is_last, repair_is_due = number == rounds, True
            if repair_is_due:
                new += self.repair(x)
            if is_last or not new or self.run.proved:
                break
            last_bound = outcome.bound
        for row in lp.idle(x):
            del self.rows[row]
        return x

    def swap_to_lighter_sets(self, lp_x: Sequence[float]) -> None:
        """Before a hard MIP, swap towards lighter sets: it then has a good start and its rows."""
        run = self.run
        if run.proved or len(self.rows) > _LARGE:
            return
        _, open_rows = fix_forced(self.rows, run.costs)
        largest = max(independent_parts(open_rows), key=len, default=[])
        if not _is_hard(largest, lp_x):
            return
        swaps, new = Swaps(run.costs, self.random), list(self.rows)
        swaps.move_to(run.best or ())
        for _ in range(_WALKS):
            swaps.learn(new)
            weight, steps = run.weight, self.steps_before_mip(len(largest))
            hot.expect(steps * _SECONDS_PER_SWAP)
            if not swaps.settle(weight * (1 - PRECISION), steps):
                # Few rows can be missing, so restarting the MIP would gain nothing.
                self.nodes *= 8
                return
            new = self.try_set(swaps.x)
            if run.proved or not (new or run.weight < weight):
                return

    def steps_before_mip(self, rows: int) -> int:
        """How many swaps a lighter set is worth. A MIP's time grows steeply with its gap."""
        run = self.run
        mean_cost = run.weight / sum(run.costs[v] > 0 for v in run.best or ())
        gap = (run.weight - run.lower_bound) / mean_cost
        doublings = min(max(0.0, gap - _EASY_GAP), _MOST_DOUBLINGS)
        return max(_SWAPS * rows, min(int(_SWAPS * rows * 2**doublings), _MOST_SWAPS))

    def solve_mips(self) -> None:
        """One round with integers, each part of the rows on its own."""
        taken, open_rows = fix_forced(self.rows, self.run.costs)
        values, bound = dict.fromkeys(taken, 1.0), self.run.cost(taken)
        earlier, self.outcomes = self.outcomes, {}
        with self.run.finishing():
            for part in _batches(independent_parts(open_rows)):
                outcome = earlier.get(part)
                if outcome is None or not outcome.optimal:
                    floor = _carried(earlier, part)
                    outcome = self.solve_part(part, floor)
                    outcome = outcome._replace(bound=max(outcome.bound, floor))
                self.outcomes[part] = outcome
                values |= outcome.values or {}
                bound += outcome.bound
            self.run.bound(bound)
        if self.run.proved:
            return
        x = self.as_x(values)
        finished = all(outcome.optimal for outcome in self.outcomes.values())
        rows_before = len(self.rows)
        if finished:
            self.swap_among_equals(x)
        if not self.run.proved:
            self.repair(x)
            self.learn(self.problem.separate(x))
        has_grown = len(self.rows) > rows_before
        assert has_grown or self.run.proved or not finished, "the rows admit a set that fails"
        if not finished:
            # While rows are missing, finding them pays more than a deep search among those at hand.
            self.nodes *= 4 if has_grown else 100

    def solve_part(self, part: Part, floor: float) -> Outcome:
        """The MIP of a part that costs at least `floor`, within the limits on nodes and time."""
        best = {v for row in part for v in row.variables}.intersection(self.run.best or ())
        if self.run.cost(best) <= floor:
            # The best set may miss rows, if it holds a vertex for which they name a stand-in.
            values = dict.fromkeys(best, 1.0)
            x = self.as_x(values)
            if all(row.shortfall(x) <= NOISE for row in part):
                return Outcome(values, floor, optimal=True)
        model = Model(self.run.costs, self.run, integer=True)
        model.add(part)
        model.aim_at_proof(improve=len(part) >= _LARGE)
        # The solver stops a little early, so that its bound still arrives in time.
        left = self.run.seconds_left
        seconds = max(0.01, 0.75 * left, 0.98 * left - 0.5)
        began = time.monotonic()
        nodes = min(self.nodes * math.ceil((_LARGE / len(part)) ** 3), 10**9)
        outcome = model.solve(seconds=seconds, nodes=nodes, start=best, floor=floor)
        if not outcome.optimal and time.monotonic() - began >= seconds:
            self.run.cut_short()
        return outcome

    def swap_among_equals(self, x: list[float]) -> None:
        """Collect the rows that other sets of the same weight as x violate. One may violate none.

        Meeting a relaxation's many optimal sets by swaps is far cheaper than by one MIP each.
        Weight cannot be saved elsewhere, so the swaps keep to the parts with a violated row.
        """
        # Each set costs a pass over all rows, so beyond a thousand rows fewer are visited.
        walks = max(5, min(_WALKS, _WALKS * 1000 // (len(self.rows) + 1)))
        for _ in range(walks):
            if not self.try_set(x) or self.run.proved:
                return
            taken, open_rows = fix_forced(self.rows, self.run.costs)
            x = list(x)
            if not all(x[v] for v in taken):
                return
            for part in independent_parts(open_rows):
                if any(row.shortfall(x) > NOISE for row in part) and not self.settle(part, x):
                    return

    def settle(self, part: list[Row], x: list[float]) -> bool:
        """Change the set x to meet the rows of a part at the same weight. False if that fails."""
        vertices = {v for row in part for v in row.variables}
        swaps = Swaps(self.run.costs, self.random)
        swaps.learn(part)
        swaps.move_to(v for v in vertices if x[v])
        steps_left = swaps.settle(self.run.cost(swaps.held) * (1 + PRECISION), _SWAPS * len(part))
        held = swaps.held
        for v in vertices:
            x[v] = 1.0 if v in held else 0.0
        return steps_left > 0


def _is_hard(part: Sequence[Row], lp_x: Sequence[float]) -> bool:
    """Whether a part is large, and most of what the LP takes there is fractional."""
    taken = [lp_x[v] for v in {v for row in part for v in row.variables} if lp_x[v] > NOISE]
    return len(part) >= _HARD and 2 * sum(value < 1 - NOISE for value in taken) > len(taken)


def _carried(earlier: dict[Part, Outcome], part: Part) -> float:
    """A bound for a part from the earlier parts within it. They share no vertex, so theirs add."""
    rows = set(part)
    return math.fsum(outcome.bound for old, outcome in earlier.items() if rows.issuperset(old))


def _batches(parts: list[list[Row]]) -> list[Part]:
    batches: list[list[Row]] = []
    for part in parts:
        if batches and len(batches[-1]) + len(part) <= _BATCH_ROWS:
            batches[-1] += part
        else:
            batches.append(part)
    return [tuple(batch) for batch in batches]

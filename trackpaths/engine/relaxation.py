"""The LP of a growing set of rows: by the simplex method while it is small, then without one.

For rows Ax ≥ b and 0 ≤ x ≤ 1, every y ≥ 0 gives the bound b·y + Σ min(0, cost − Aᵀy). So the
bound is proved however far the search for y has come. docs/algorithms.md describes that search.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from .model import Model, Outcome, SolverError
from .rows import NOISE, Row
from .run import Run

# An array of numpy or scipy. Both are imported on first use, so that a small solve needs neither.
Array = Any

# Beyond this many terms the simplex method is the slower one. Each row counts as 30 terms more.
SIMPLEX_SIZE, _ROW_SIZE = 80_000, 30
# The steps between two restarts, and the most restarts of one solve.
_STEPS, _RESTARTS = 100, 12
# A solve ends when its bound is within this share of what x costs, if what the rows lack is
# charged at the price below.
_CLOSE, _PRICE_OF_LACK = 2e-4, 0.1
# A row without a price rests while x exceeds it by this share of its need.
_IDLE = 0.05


class Relaxation:
    """An LP that takes more rows between solves, each of which starts from the last."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._rows: list[Row] = []
        self._size = 0
        self._needs_simplex = False
        self._method: Model | PrimalDual = Model(run.costs, run)

    def add(self, rows: Iterable[Row]) -> None:
        """Add rows."""
        rows = list(rows)
        self._rows += rows
        self._size += sum(_ROW_SIZE + len(row.variables) for row in rows)
        if (
            isinstance(self._method, Model)
            and self._size > SIMPLEX_SIZE
            and not self._needs_simplex
        ):
            self._change_to(PrimalDual(self.run.costs))
        else:
            self._method.add(rows)

    def _change_to(self, method: Model | PrimalDual) -> None:
        self._method = method
        method.add(self._rows)

    def solve(self) -> Outcome:
        """Solve, and report the bound. Unless the outcome is `optimal`, x may miss rows a bit."""
        try:
            outcome = self._method.solve()
        except SolverError:
            if self._needs_simplex:
                raise
            self._change_to(PrimalDual(self.run.costs))
            outcome = self._method.solve()
        self.run.bound(outcome.bound)
        return outcome

    def rounded(
        self, rounding: Callable[[dict[int, float]], set[int]], loss: float
    ) -> tuple[dict[int, float], float, set[int]]:
        """An x that meets all rows, a bound, and its rounding, within `loss` times the optimum.

        The rounding must cost at most `loss` times what x does. If x is only nearly optimal that
        is no proof, so the cost is held against the run's bound, and the simplex method steps in.
        """
        values, bound, optimal = self.solve()
        x = values or {}
        if not optimal:
            self._lift(x)
        chosen = rounding(x)
        if optimal or self.run.cost(chosen) <= loss * self.run.lower_bound:
            return x, bound, chosen
        self._needs_simplex = True
        self._change_to(Model(self.run.costs, self.run))
        return self.rounded(rounding, loss)

    def _lift(self, values: dict[int, float]) -> None:
        """Raise the values until every row is met, first on the vertices that x favours."""
        costs = self.run.costs
        x = [1.0 if cost == 0 else values.get(v, 0.0) for v, cost in enumerate(costs)]
        for row in self._rows:
            if (lack := row.shortfall(x)) > 0:
                for v, c in sorted(row.terms(), key=lambda term: -x[term[0]]):
                    if lack > 0 and costs[v] < math.inf:
                        more = min(1 - x[v], lack / c)
                        x[v], lack = x[v] + more, lack - more * c
        named = {v for row in self._rows for v in row.variables}
        values.update((v, x[v]) for v in sorted(named) if x[v])

    def idle(self, x: Sequence[float]) -> set[Row]:
        """The optional rows that the last solve, which gave x, did not need."""
        if isinstance(self._method, Model):
            return {row for row in self._rows if row.optional and row.shortfall(x) <= -NOISE}
        prices = self._method.y.tolist()
        return {row for row, y in zip(self._rows, prices, strict=True) if row.optional and not y}


class PrimalDual:
    """The primal-dual method of Pock and Chambolle, with Halpern's anchoring and restarts.

    It minimises `costs` · x with `matrix` @ x ≥ 1, in a `unit` of cost that suits its steps.
    `y` holds the prices of the rows. The costs may be changed between two calls of `advance`.
    """

    def __init__(self, costs: Sequence[float]) -> None:
        import numpy as np
        from scipy.sparse import csr_array

        given = np.array(costs, float)
        self._free, self._open = given == 0, (given > 0) & (given < math.inf)
        self.unit = float(np.median(given[self._open])) if self._open.any() else 1.0
        self.costs = np.where(self._open, given, 0) / self.unit
        self.matrix = csr_array((0, len(costs)))
        self.x, self.y, self._scale = np.zeros(len(costs)), np.zeros(0), np.zeros(0)
        # The ratio of y's step sizes to x's, and the best bound so far.
        self._balance, self._bound = 1.0, 0.0

    def add(self, rows: Sequence[Row], scale: Array = 1.0) -> None:
        """Add rows, scaled to a need of 1, without the vertices that are free or forbidden.

        Where prices will differ widely, `scale` gives each row's rough size, in the `unit`.
        """
        import numpy as np
        from scipy.sparse import csr_array, vstack

        count = len(rows)
        # For each term: its row, its vertex and its coefficient.
        owner = np.repeat(np.arange(count), np.array([len(row.variables) for row in rows], int))
        columns = np.fromiter(chain.from_iterable(row.variables for row in rows), np.int32)
        values = np.fromiter(chain.from_iterable(row.coefficients for row in rows), float)
        needs = np.array([row.need for row in rows], float)
        needs -= np.bincount(owner, values * self._free[columns], count)
        kept = self._open[columns] & (needs[owner] > NOISE)
        owner, columns = owner[kept].astype(np.int32), columns[kept]
        # A vertex is taken whole or not at all, so it cannot give more than the row lacks.
        values = np.minimum(1, values[kept] / needs[owner])
        fresh = csr_array((values, (owner, columns)), shape=(count, len(self.x)))
        self.matrix = vstack([self.matrix, fresh], format="csr")
        self.y = np.append(self.y, np.zeros(count))
        self._scale = np.append(self._scale, np.ones(count) * scale)

    def solve(self) -> Outcome:
        """Go on for a limited number of steps."""
        import numpy as np

        for _ in range(_RESTARTS):
            lack = self.advance()
            x, y = self.x, self.y
            load = y @ self.matrix
            reduced_costs = self.costs - load
            rounding_errors = 1e-12 * load.sum()
            bound = float(y.sum() + np.minimum(0, reduced_costs).sum() - rounding_errors)
            self._bound = max(self._bound, bound)
            # At an optimum x is 1 where the reduced cost is negative and 0 where it is positive,
            # only tight rows have prices, and no row lacks anything.
            best_x = np.where(reduced_costs < 0, 1.0, 0.0)
            gap = (reduced_costs * (x - best_x)).sum() + (abs(lack) * y).sum()
            if gap + _PRICE_OF_LACK * np.maximum(0, lack).sum() <= _CLOSE * bound:
                break
        values = {v: value for v, value in enumerate(self.x.tolist()) if value > NOISE}
        return Outcome(values, self._bound * self.unit, False)

    def advance(self) -> Array:
        """Make the steps from one restart to the next, and return what each row then lacks."""
        import numpy as np

        # A row without terms is one that the free vertices meet.
        needs = np.where(np.diff(self.matrix.indptr) > 0, 1.0, 0.0)
        is_in_play = (self.y > 0) | (self.matrix @ self.x < 1 + _IDLE)
        active = np.flatnonzero((needs > 0) & is_in_play)
        if len(active):
            matrix, scale = self.matrix[active], self._scale[active]
            self.x, self.y[active] = self._iterate(matrix, scale, self.x, self.y[active])
        return needs - self.matrix @ self.x

    def _iterate(
        self, matrix: Array, scale: Array, x_start: Array, y_start: Array
    ) -> tuple[Array, Array]:
        """The steps on some rows. `tau` and `sigma` are the step sizes of x and of y."""
        import numpy as np

        tau = 1 / (self._balance * np.maximum(scale @ matrix, 0.01 * scale.min()))
        sigma = self._balance * scale / matrix.sum(axis=1)
        # The step sizes are multiplied in once, and not at each step.
        tau_costs, tau_transposed = tau * self.costs, matrix.T.multiply(tau[:, None]).tocsr()
        sigma_matrix = matrix.multiply(sigma[:, None]).tocsr()
        x, y = x_start, y_start
        for step in range(2, _STEPS + 2):
            new_x = np.clip(x - tau_costs + tau_transposed @ y, 0, 1)
            ahead = 2 * new_x - x
            new_y = np.maximum(0, y + sigma - sigma_matrix @ ahead)
            # Each step is doubled, and drawn back to the start ever less.
            x = ahead + (x_start - ahead) / step
            y = 2 * new_y - y
            y += (y_start - y) / step
        # The steps grow longer on the side that had further to go.
        moved_x = np.linalg.norm(new_x - x_start)
        moved_y = np.linalg.norm((new_y - y_start) / scale)
        if min(moved_x, moved_y) > NOISE:
            self._balance = math.sqrt(self._balance * moved_y / moved_x)
        return new_x, new_y

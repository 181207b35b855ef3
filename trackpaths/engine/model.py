"""The only module that talks to python-mip: minimise cost · x over rows, with 0 ≤ x ≤ 1.

It imports mip on first use, so that only worker processes ever load a solver.

A solver works to tolerances, and is not taken at its word. An LP's bound is computed here from the
prices of the rows. A MIP's optimum must cost what the solver says that it does. If a solver gives
up or fails one of these checks, the model goes to the other solver.
"""

from __future__ import annotations

import math
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ..errors import InputError
from .rows import NOISE, PRECISION, Row, granularity
from .run import Run

# Solvers fail on wider ranges of cost. A dearer vertex counts as this many units, which only lowers
# the bound. If it is then chosen all the same, the unit grows by the factor below.
_DEAREST, _UNIT_GROWTH = 1e9, 1e4
# A value of x below this counts as 0.
_ZERO = 1e-9
# HiGHS's options for a proof: on our rows its searches for solutions, its restarts and most of its
# strong branching cost more than they save.
_FOR_A_PROOF = {
    "mip_heuristic_run_feasibility_jump": "false",
    "mip_heuristic_run_rens": "false",
    "mip_heuristic_run_root_reduced_cost": "false",
    "mip_allow_restart": "false",
    "mip_pscost_minreliable": "1",
}


class SolverError(Exception):
    """The solver gave up on a model that has a solution, or its answer does not hold up."""


class Outcome(NamedTuple):
    """The nonzero values of the best x found, if any, and a proved bound on the model's optimum."""

    values: dict[int, float] | None
    bound: float
    optimal: bool


class _Request(NamedTuple):
    """The keywords of `Model.solve`."""

    deadline: float
    nodes: int | None
    start: Collection[int] | None
    floor: float


class Model:
    """An LP, or a MIP if `integer`, that takes more rows between solves.

    A vertex gets its variable when a row first names it. One of infinite cost is held at 0.
    """

    def __init__(self, costs: Sequence[float], run: Run, *, integer: bool = False) -> None:
        self.costs, self.integer = costs, integer
        self._model = _new_model(run)
        self._spare_solver: str | None = "cbc" if run.solver == "highs" else "highs"
        self._rows: list[Row] = []
        self._variables: dict[int, Any] = {}
        # Solvers' tolerances are absolute, so the objective counts in a unit that suits the costs.
        self._granularity = granularity(costs)
        self._unit = self._granularity or min(cost for cost in costs if cost > 0) / 1024

    def add(self, rows: Iterable[Row]) -> None:
        """Add rows."""
        import mip

        for row in rows:
            self._rows.append(row)
            variables = [self._variable(v) for v in row.variables]
            self._model.add_constr(mip.LinExpr(variables, list(row.coefficients), -row.need, ">"))

    def aim_at_proof(self, *, improve: bool) -> None:
        """Spend a MIP's effort on its bound. With `improve` it also searches near its start."""
        self._set_highs_options(_FOR_A_PROOF | {"mip_heuristic_run_rins": str(improve).lower()})

    def _set_highs_options(self, options: dict[str, str]) -> None:
        import mip

        # python-mip has no public way to HiGHS's options. Without them a solve is only slower.
        with suppress(AttributeError, mip.MipBaseException):
            for name, value in options.items():
                self._model.solver._set_string_option_value(name, value)

    def solve(
        self,
        *,
        seconds: float = math.inf,
        nodes: int | None = None,
        start: Collection[int] | None = None,
        floor: float = 0.0,
    ) -> Outcome:
        """Solve. An LP's outcome is always optimal. If neither solver succeeds, raise SolverError.

        The keywords are for a MIP: when to stop early, a known solution, and a proved bound. A
        solution that costs no more than that `floor` ends the search.
        """
        if not self._variables:
            return Outcome({}, 0.0, True)
        request = _Request(time.monotonic() + seconds, nodes, start, floor)
        try:
            return self._solve(request)
        except SolverError:
            if not self._change_solver():
                raise
        return self._solve(request)

    def _change_solver(self) -> bool:
        """Hand the rows to the spare solver. False if that has been tried, or does not load."""
        name, self._spare_solver = self._spare_solver, None
        if name is None:
            return False
        try:
            self._model = _quiet_model(name)
        except Exception:
            return False
        rows, self._rows, self._variables = self._rows, [], {}
        self.add(rows)
        return True

    def _solve(self, request: _Request) -> Outcome:
        while True:
            status = self._optimize(request)
            if status != "OPTIMAL":
                return self._stopped_early(status, request.floor)
            values = self._values()
            if all(self._units(v) < _DEAREST for v in values):
                break
            self._unit *= _UNIT_GROWTH
            for v, variable in self._variables.items():
                variable.obj = self._units(v)
        cost = math.fsum(self.costs[v] * x for v, x in values.items())
        if self.integer:
            # The solver's x may be slightly fractional, and so cheaper than the set that it names.
            saved = cost - self._model.objective_value * self._unit
            bound, is_confirmed = cost, saved <= max(PRECISION * cost, self._granularity / 2)
        else:
            bound = self._bound_from_prices()
            is_confirmed = bound >= cost * (1 - NOISE)
            if math.isclose(bound, cost, rel_tol=1e-12):
                # They differ only by rounding, and the cost is the rounder number to show.
                bound = cost
        if not is_confirmed:
            raise SolverError("the solver's optimum is not exact enough for these weights")
        return Outcome(values, bound, True)

    def _optimize(self, request: _Request) -> str:
        """Run the solver, and return the name of its status."""
        import mip

        model, start = self._model, request.start
        model.max_mip_gap, model.max_mip_gap_abs = 0.0, 0.0
        if start is not None:
            model.start = [(x, 1.0) for v, x in self._variables.items() if v in start]
        if request.floor:
            # A set that costs _DEAREST or more may be dearer than the solver knows.
            target = min(request.floor / self._unit, _DEAREST / 2) * (1 + PRECISION / 2)
            self._set_highs_options({"objective_target": repr(target)})
        seconds = max(0.01, request.deadline - time.monotonic())
        nodes = request.nodes or mip.INT_MAX
        # CBC starts an LP from its last basis only if it is asked for the relaxation.
        warm = not self.integer and model.solver_name.upper() == mip.CBC
        try:
            status = model.optimize(max_seconds=seconds, max_nodes=nodes, relax=warm)
        except mip.MipBaseException as error:
            raise SolverError(str(error)) from error
        return str(status.name)

    def _stopped_early(self, status: str, floor: float) -> Outcome:
        """What a MIP has when one of its limits stops it. Any other such end is a failure."""
        if not self.integer or status not in ("FEASIBLE", "NO_SOLUTION_FOUND"):
            raise SolverError(f"the solver ended with {status}")
        values = self._values() if status == "FEASIBLE" else None
        if values and math.fsum(self.costs[v] for v in values) <= floor * (1 + PRECISION):
            return Outcome(values, floor, True)
        bound = self._model.objective_bound
        # A solver without a bound reports None or a huge number of either sign.
        has_bound = bound is not None and 0 < bound < 1e20
        return Outcome(values, bound * self._unit if has_bound else 0.0, False)

    def _bound_from_prices(self) -> float:
        """For rows Ax ≥ b, any prices y ≥ 0 prove the bound b·y + Σ min(0, cost − Aᵀy)."""
        terms: list[float] = []
        load: dict[int, float] = defaultdict(float)
        for row, constraint in zip(self._rows, self._model.constrs, strict=True):
            price = (constraint.pi or 0.0) * self._unit
            if price > 0:
                terms.append(price * row.need)
                for v, coefficient in row.terms():
                    load[v] += price * coefficient
        terms += [self.costs[v] - paid for v, paid in load.items() if paid > self.costs[v]]
        rounding_errors = 1e-14 * math.fsum(map(abs, terms))
        return max(0.0, math.fsum(terms) - rounding_errors)

    def _units(self, v: int) -> float:
        """The cost of v as the solver sees it."""
        cost = self.costs[v]
        return min(cost / self._unit, _DEAREST) if cost < math.inf else 0.0

    def _variable(self, v: int) -> Any:
        if v not in self._variables:
            self._variables[v] = self._model.add_var(
                obj=self._units(v),
                ub=1.0 if self.costs[v] < math.inf else 0.0,
                var_type="I" if self.integer else "C",
            )
        return self._variables[v]

    def _values(self) -> dict[int, float]:
        values = {}
        for v, variable in self._variables.items():
            x = round(variable.x) if self.integer else variable.x
            if x > _ZERO:
                values[v] = min(x, 1.0)
        return values


def _new_model(run: Run) -> Any:
    """A model for the run's solver. If HiGHS does not load, the run changes to CBC."""
    try:
        return _quiet_model(run.solver)
    except Exception as error:
        if run.solver != "highs":
            raise InputError(
                f"the solver {run.solver!r} did not load ({error}); leave solver at its default"
            ) from None
    run.warn("HiGHS did not load, so the slower CBC is used; reinstall highsbox to mend that.")
    run.solver = "cbc"
    return _new_model(run)


def _quiet_model(solver: str) -> Any:
    import mip

    model = mip.Model(solver_name=solver)
    model.verbose = 0
    model.threads = 1
    return model

"""Solvers that give up or overstate, and weights that are sixteen orders of magnitude apart."""

import random

import mip
import pytest

from tests.brute import lightest
from trackpaths.engine.loop import row_loop
from trackpaths.engine.model import Model, SolverError
from trackpaths.engine.rows import Row
from trackpaths.engine.run import Run

SIZE = 10
WEIGHTS = (
    [1e-7, 1, 1e9],
    [1e-7, 3e-7, 1e-3, 1e3, 1e9],
    [1, 2, 1e9, 1e9 + 10, 1e9 + 20],
    [1e-7, *(1e9 + 50 * i for i in range(9))],
    [1 + 1e-7 * i for i in range(9)],
)


class Covering:
    """Random rows with the coefficients of cycle rows, of which the loop knows half at first."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.costs = [float(w) for w in rng.choices(WEIGHTS[seed % len(WEIGHTS)], k=SIZE)]
        self.rows = [
            Row.of({v: rng.choice([2, 2, 3, 6]) for v in rng.sample(range(SIZE), 4)}, 6)
            for _ in range(12)
        ]
        self.optimum = lightest(self.costs, self.accepts)

    def accepts(self, chosen):
        return not self.separate([v in chosen for v in range(SIZE)])

    def first_rows(self):
        return self.rows[::2]

    def separate(self, x):
        return [row for row in self.rows if row.shortfall(x) > 0.01]

    def repair(self, x):
        chosen = {v for v in range(SIZE) if x[v] == 1}
        return chosen if self.accepts(chosen) else set(range(SIZE)), self.separate(x)

    def assert_is_proved(self, solver):
        run = Run(self.costs, self.accepts, solver=solver)
        row_loop(self, run)
        assert run.proved
        assert run.lower_bound <= self.optimum * (1 + 1e-9)


@pytest.mark.parametrize("solver", ["highs", "cbc"])
@pytest.mark.parametrize("seed", range(15))
def test_bounds_hold_with_weights_far_apart(seed, solver):
    Covering(seed).assert_is_proved(solver)


@pytest.mark.parametrize("status", ["FEASIBLE", "NO_SOLUTION_FOUND", "ERROR"])
@pytest.mark.parametrize("failing", [{"highs"}, {"highs", "cbc"}])
def test_the_loop_goes_on_when_a_solver_does_not_finish_an_lp(monkeypatch, status, failing):
    optimize, failed = mip.Model.optimize, set()

    def giving_up(model, **options):
        if model.num_int or model.solver_name.lower() not in failing:
            return optimize(model, **options)
        failed.add(model.solver_name.lower())
        return mip.OptimizationStatus[status]

    monkeypatch.setattr(mip.Model, "optimize", giving_up)
    Covering(1).assert_is_proved("highs")
    assert failed == failing


def two_vertices(integer):
    costs = [1e9, 1e9 + 50.5]
    model = Model(costs, Run(costs), integer=integer)
    model.add([Row.at_least(1, [0, 1])])
    return model


@pytest.mark.parametrize("integer", [False, True])
def test_an_optimum_that_costs_more_than_the_solver_proved_is_refused(monkeypatch, integer):
    assert two_vertices(integer).solve().bound == pytest.approx(1e9, rel=1e-12)
    monkeypatch.setattr(Model, "_values", lambda model: {0: 1.0, 1: 1.0})
    with pytest.raises(SolverError, match="not exact enough"):
        two_vertices(integer).solve()


@pytest.mark.parametrize("solver", ["highs", "cbc"])
@pytest.mark.parametrize("seed", range(5))
def test_a_known_bound_ends_a_mip_only_at_an_optimum(seed, solver):
    problem = Covering(seed)
    for floor in (problem.optimum, 0.7 * problem.optimum):
        model = Model(problem.costs, Run(problem.costs, solver=solver), integer=True)
        model.add(problem.rows)
        values, bound, optimal = model.solve(start=range(SIZE), floor=floor)
        assert optimal and problem.accepts(values)
        assert bound == pytest.approx(problem.optimum, rel=1e-9)
        assert sum(problem.costs[v] for v in values) == pytest.approx(bound, rel=1e-9)

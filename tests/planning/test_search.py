"""Each part of the search alone, against the definition."""

import math
import random
from functools import partial

import numpy as np
import pytest

from tests.planning.cases import identified_flow, most_flow, random_case, run_of
from trackpaths.engine.hot import compiled_loops
from trackpaths.planning import kernel
from trackpaths.planning.annealing import PlanAnnealer
from trackpaths.planning.proof import prove, try_all
from trackpaths.planning.relaxation import relax


def open_cases(seeds, **shape):
    """Cases in which there is something to decide, with their optimum."""
    for seed in range(seeds):
        flows, costs, budget = random_case(seed, **shape)
        run = run_of(flows, costs, budget, seed)
        if run.problem.ceiling and not run.problem.fits(run.problem.sites):
            yield run, most_flow(flows, costs, budget)


@pytest.mark.usefixtures("compiled")
def test_the_annealer_alone_finds_the_optimum():
    for run, optimum in open_cases(25, size=9, count=25, walks=False):
        annealer = PlanAnnealer(run)
        annealer.descend()
        annealer.round_work = 2e5
        annealer.rounds(15e5)
        assert run.value == pytest.approx(optimum)
        assert run.problem.fits(run.best)


@pytest.mark.parametrize("method", [partial(prove, seconds=math.inf), partial(try_all, effort=1e8)])
def test_each_exact_method_alone_proves_the_optimum(method):
    for run, optimum in open_cases(40):
        method(run)
        assert (run.value, run.upper_bound) == pytest.approx((optimum, optimum))
        assert run.proved


def test_the_relaxation_is_a_bound_and_mostly_better_than_the_total():
    better = []
    for run, optimum in open_cases(25):
        relax(run, math.inf)
        assert run.upper_bound >= optimum * (1 - 1e-12)
        if optimum < (nearly_all := 0.999 * run.problem.ceiling):
            better.append(run.upper_bound < nearly_all)
    assert sum(better) > len(better) / 2


def test_the_annealer_takes_the_same_steps_interpreted_and_compiled():
    def annealed(run):
        annealer = PlanAnnealer(run)
        annealer.round_work, run.upper_bound = 3e4, math.inf
        annealer._round()
        return annealer.loop.is_compiled, annealer.totals.tolist(), run.best

    interpreted = [annealed(run) for run, _ in open_cases(4, size=9, count=25)]
    with compiled_loops(wait=True):
        compiled = [annealed(run) for run, _ in open_cases(4, size=9, count=25)]
    assert interpreted == [(False, *rest) for is_compiled, *rest in compiled if is_compiled] != []


@pytest.mark.parametrize("length", [4, 150])
def test_the_kernel_follows_any_changes_with_the_order_of_sightings(length):
    rng, size = random.Random(length), length + 3
    routes = [tuple(rng.sample(range(size), rng.randint(1, length))) for _ in range(30)]
    flows = {route: rng.randint(1, 9) for route in routes + [r[::-1] for r in routes]}
    annealer = PlanAnnealer(run_of(flows, dict.fromkeys(range(size), 1), 2))
    state, unit = annealer.classes, sum(flows.values()) / 2 ** (62 - kernel.COUNT_BITS)
    for _ in range(300):
        on = np.flatnonzero(state.on).tolist()
        site = rng.choice(on) if len(on) > 3 else rng.randrange(size)
        annealer.toggle([site])
        expected = identified_flow(flows, np.flatnonzero(state.on).tolist())
        assert state.totals[kernel.IDENTIFIED] * unit == pytest.approx(expected, abs=1e-4)


def test_thinning_keeps_the_value_and_leaves_no_idle_site():
    for seed in range(150):
        flows, costs, _ = random_case(seed, count=6)
        chosen = {v for v in costs if (seed + v) % 5}
        needed, value = run_of(flows, costs, 99).problem.thinned(chosen, ())
        assert value == pytest.approx(identified_flow(flows, chosen))
        assert value == pytest.approx(identified_flow(flows, needed))
        assert all(identified_flow(flows, needed - {v}) < value for v in needed)

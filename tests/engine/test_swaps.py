import math
import random

import pytest

from tests.brute import lightest
from trackpaths.engine.rows import Row
from trackpaths.engine.swaps import Swaps


@pytest.mark.parametrize("seed", range(40))
def test_swaps_settle_at_the_optimum_and_not_below(seed):
    rng = random.Random(seed)
    costs = [*rng.choices([1, 2, 3.5] if seed % 2 else [1], k=9), 0, math.inf]
    rows = [
        Row.of({v: rng.randint(1, 2) for v in rng.sample(range(11), 4)}, rng.randint(2, 3))
        for _ in range(12)
    ]

    def meets(chosen):
        return all(row.shortfall([v in chosen for v in range(11)]) <= 0 for row in rows)

    best = lightest(costs[:10], meets)
    swaps = Swaps(costs, rng)
    swaps.learn(rows[:6])
    swaps.move_to(range(10))
    swaps.learn(rows)
    assert swaps.settle(best, 1000)
    assert meets({*swaps.held, 9})
    assert sum(costs[v] for v in swaps.held) == best
    assert not swaps.settle(best - 0.25, 50)


def test_a_dear_vertex_that_came_and_went_does_not_hide_a_cheap_one():
    swaps = Swaps([1e-8, 1e9], random.Random(0))
    swaps.learn([Row.at_least(1, [0])])
    # In floats, 1e-8 + 1e9 - 1e9 is 0.
    swaps.move_to([0, 1])
    swaps.move_to([0])
    assert swaps.settle(0.5e-8, 100) == 0

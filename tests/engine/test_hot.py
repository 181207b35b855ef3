import random
import subprocess
import sys

import pytest

from tests.brute import random_graph
from trackpaths.core.network import Network
from trackpaths.engine.cycles import light_cycles, short_cycles
from trackpaths.engine.hot import Hot, compiled_loops
from trackpaths.engine.rows import Row
from trackpaths.engine.swaps import Swaps
from trackpaths.families.simple.reduction import reduce


def cycles_and_gates(rng):
    kernel = reduce(Network(random_graph(rng, 60, 30)), 0, 1, [1.0] * 60)
    lengths = [rng.random() / 4 for _ in kernel.costs]
    cycles = [*short_cycles(kernel.adjacency), *light_cycles(kernel.adjacency, lengths, 1)]
    exits = kernel.exits
    return [
        (c, exits.gates(c), exits.is_local_pair(c, c[0], c[2]), exits.dead_ends(c, c[1], 9))
        for c in cycles
    ]


def swapped(rng):
    swaps = Swaps([rng.uniform(1, 3) for _ in range(40)], rng)
    found = []
    for most in (60, 40, 25):
        swaps.learn(Row.at_least(rng.randint(1, 2), rng.sample(range(40), 5)) for _ in range(30))
        found.append((swaps.settle(most, 100), swaps.held))
    return found


@pytest.mark.parametrize("work", [cycles_and_gates, swapped])
def test_a_loop_gives_the_same_result_interpreted_and_compiled(monkeypatch, work):
    interpreted = [work(random.Random(seed)) for seed in range(8)]
    monkeypatch.setattr(Hot, "spent", 0.0)
    with compiled_loops(wait=True):
        assert [work(random.Random(seed)) for seed in range(8)] == interpreted
    assert Hot.spent == 0 and any(interpreted)


def test_a_process_that_only_verifies_loads_no_numba_even_after_a_solve():
    code = """if 1:
        import sys, trackpaths as tp
        from trackpaths.engine.hot import Hot
        graph, Hot.spent = tp.example("karate"), 100
        assert tp.track(graph, "1", "33").optimal
        assert not tp.verify(graph, "1", "33", []) and Hot.spent > 100
        assert not {"numba", "scipy"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", code], check=True)

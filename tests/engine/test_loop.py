"""The row loop, with a solver that stops short on many parts as it does on large graphs."""

import itertools
import random

import pytest

from tests.brute import lightest
from trackpaths.engine import loop
from trackpaths.engine.model import Outcome
from trackpaths.engine.rows import Row
from trackpaths.engine.run import Run

BLOCKS, SIZE = 3, 7


class Cover:
    """Vertex cover of separate blocks, whose edges come to light one at a time."""

    def __init__(self, edges):
        self.edges = edges

    def first_rows(self):
        return [Row.of({u: 1, v: 1}, 1) for u, v in self.edges[::2]]

    def separate(self, x):
        return [Row.of({u: 1, v: 1}, 1) for u, v in self.edges if x[u] + x[v] < 0.9][:1]

    def repair(self, x):
        missed = {v for edge in self.edges if all(x[u] < 1 for u in edge) for v in edge}
        return missed | {v for v, value in enumerate(x) if value == 1}, self.separate(x)


def lightest_cover(edges, costs, block):
    inside = [edge for edge in edges if edge[0] in block]
    others = set(range(len(costs))).difference(block)
    return lightest(costs, lambda chosen: all(map(chosen.intersection, inside)), forbidden=others)


@pytest.mark.parametrize("seed", range(12))
def test_a_part_keeps_its_bound_when_a_later_search_stops_short(seed, monkeypatch):
    rng = random.Random(seed)
    blocks = [range(SIZE * i, SIZE * (i + 1)) for i in range(BLOCKS)]
    edges = [e for block in blocks for e in itertools.combinations(block, 2) if rng.random() < 0.7]
    costs = [float(rng.randint(1, 4)) for _ in range(BLOCKS * SIZE)]
    solve_part = loop._Loop.solve_part

    def stopping_short(self, part, floor):
        outcome = solve_part(self, part, floor)
        return outcome if rng.random() < 0.6 else Outcome(outcome.values, 0.0, False)

    monkeypatch.setattr(loop._Loop, "solve_part", stopping_short)
    monkeypatch.setattr(loop, "_BATCH_ROWS", 1)
    run = Run(costs, lambda chosen: all(chosen.intersection(edge) for edge in edges))
    search, bounds = loop._Loop(Cover(edges), run, 1), []
    search.learn(search.problem.first_rows())
    while not run.proved:
        search.solve_mips()
        bounds.append(sum(outcome.bound for outcome in search.outcomes.values()))
    assert bounds == sorted(bounds)
    assert run.lower_bound == run.weight == sum(lightest_cover(edges, costs, b) for b in blocks)


def test_the_best_set_settles_a_part_only_if_it_meets_the_rows():
    run = Run([1.0, 1.0, 2.0, 5.0])
    search = loop._Loop(Cover([(0, 1), (2, 3)]), run, 1)
    part = Row.at_least(1, [0, 1]), Row.at_least(1, [2])
    # The set {0, 3} covers both edges, but the rows let 2 stand in for 3.
    run.offer({0, 3})
    outcome = search.solve_part(part, floor=1.0)
    assert outcome.bound == 3 and 2 in outcome.values

"""The parts of the exact method, each against the definition."""

import math
import random

import igraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.brute import lightest, subsets
from tests.feedback.cases import SLACK, Case, rngs
from trackpaths.engine.run import Run
from trackpaths.feedback.annealing import anneal
from trackpaths.feedback.exact import assist
from trackpaths.feedback.local_ratio import local_ratio
from trackpaths.feedback.reduction import FeedbackKernel, reduce
from trackpaths.feedback.rows import clique_rows, first_rows, rank_rows


def without_bridges(graph):
    graph = graph.copy()
    graph.delete_edges(graph.bridges())
    return graph.get_adjlist()


def multigraph(rng):
    """A kernel with double edges, and all its feedback vertex sets."""
    size, density = rng.randint(4, 8), rng.uniform(0.2, 0.9)
    edges = [(u, v) for v in range(size) for u in range(v) if v == u + 1 or rng.random() < density]
    doubled = rng.choice([0, 0.2, 0.8])
    graph = igraph.Graph(size, edges + [edge for edge in edges if rng.random() < doubled])
    costs = [float(rng.randint(1, 4)) for _ in range(size)]
    everything = set(range(size))
    solutions = [s for s in subsets(everything) if graph.subgraph(everything - s).is_acyclic()]
    return FeedbackKernel(graph.get_adjlist(), costs, list(range(size)), set()), solutions


@settings(max_examples=300)
@given(rngs, st.sampled_from([0, 0, 0, 1, 2, 3]))
def test_reductions_keep_the_optimum(rng, faults):
    case = Case(rng, faults)
    forbidden = rng.sample(range(case.graph.vcount()), rng.randint(0, 3))
    if (optimum := case.optimum(forbidden=forbidden)) == math.inf:
        return
    costs = [math.inf if v in forbidden else weight for v, weight in enumerate(case.weights)]
    kernel = reduce(without_bridges(case.graph), costs, faults)
    rest = lightest(
        kernel.costs, lambda s: case.tolerates(kernel.taken | {kernel.origin[v] for v in s})
    )
    assert case.weight(kernel.taken) + rest == pytest.approx(optimum)
    assert kernel.taken.isdisjoint(forbidden)


def test_reductions_alone_solve_a_chain_of_cycles():
    graph = igraph.Graph.Formula("a-b-c-a, c-d-e-c, e-f, f-g-h-i-f")
    kernel = reduce(without_bridges(graph), [1.0] * 9, 0)
    assert (kernel.adjacency, len(kernel.taken)) == ([], 2)


def test_a_run_keeps_its_cheapest_vertices():
    costs = [5.0, 1, 7, 2, 9, 3, 4, 8]
    assert reduce(igraph.Graph.Ring(8).get_adjlist(), costs, 3).origin == [1, 3, 5, 6]


def test_every_kind_of_row_holds_for_every_solution():
    rng, counts = random.Random(0), [0, 0, 0]
    for _ in range(150):
        kernel, solutions = multigraph(rng)
        x = [rng.choice([0, 0.1, 0.3, 0.5, 1]) for _ in kernel.costs]
        kinds = [first_rows(kernel), clique_rows(kernel, x), rank_rows(kernel, x)]
        for kind, rows in enumerate(kinds):
            for row in set(rows):
                counts[kind] += 1
                assert kind == 0 or row.shortfall(x) > 0
                for chosen in solutions:
                    assert row.shortfall([v in chosen for v in range(len(x))]) <= 0
    assert min(counts) > 100


@settings(max_examples=150)
@given(rngs)
def test_local_ratio_is_within_factor_two_on_multigraphs(rng):
    kernel, solutions = multigraph(rng)
    optimum = min(sum(kernel.costs[v] for v in chosen) for chosen in solutions)
    chosen, bound = local_ratio(kernel.adjacency, kernel.costs)
    assert chosen in solutions
    assert bound - SLACK <= optimum <= sum(kernel.costs[v] for v in chosen) <= 2 * optimum


@settings(max_examples=60)
@given(rngs)
def test_annealing_keeps_to_solutions_and_finds_small_optima(rng):
    kernel, solutions = multigraph(rng)
    if set() in solutions:
        return
    run = Run(kernel.costs, solutions.__contains__)
    anneal(kernel, range(len(kernel.costs)), 1500, 1.0, rng, run)
    assert run.weight == min(map(run.cost, solutions))


@pytest.mark.parametrize("hint", [None, {0, 1}])
def test_the_assistant_meets_the_rank_bound_of_a_cubic_graph_whatever_its_hint(hint):
    graph = igraph.Graph.LCF(90, [17, -9, 37, -37, 9, -17], 15)
    run = Run([1.0] * 90, lambda chosen: graph.subgraph(set(range(90)) - chosen).is_acyclic())
    run.hint = lambda: hint
    assist(graph.get_adjlist(), set(), run)
    assert run.weight == run.lower_bound == 23

"""Theorem 1.1: a tracking set within factor 4, or 6 with weights."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from itertools import chain, islice
from statistics import median

from ...engine.run import Run
from ...feedback.local_ratio import local_ratio
from ...forests.layer import Group, Layer, add_layer, group_of
from ...forests.rooted import Forest
from ...solution import Step
from .reduction import Kernel, merge_parallel
from .tracking_set import thinned
from .verifier import failing_cycles, pairs_around

# A cycle with one tracker has a group for each partner. The LP gets this many of them at a time.
_PARTNERS = 4
# The rounds may end early once they have examined this many vertices. After a third as many they
# may too, if the trackers that are still needed are at most this share of all.
_EFFORT, _FEW = 75_000, 0.01
# Looking at this many edges of failing cycles counts as examining one vertex.
_EDGES_PER_VERTEX = 32
# Cycles count as short if most have at most this many vertices, as in street networks.
_SHORT = 5


def approximate(kernel: Kernel, passed: tuple[int, ...], equal: bool, outer: Run) -> None:
    """The paper's algorithm on a kernel.

    `passed` are the vertices that Rule 1 kept, and `equal` says whether all weights are equal.
    """
    run = kernel.run_within(outer)
    run.record(Step("reduction", passed))

    feedback, bound = feedback_set(kernel)
    run.bound(bound)
    run.record(Step("feedback vertex set", _origins(kernel, feedback), numbers={"bound": bound}))

    factor, effort = 4 if equal else 6, 0
    # If the rounds end early, the trackers that the verifier still asked for.
    completion: set[int] = set()

    def missed(layer: Layer) -> list[Group]:
        nonlocal effort
        trackers = feedback | layer.cut | kernel.terminals
        cycles = list(failing_cycles(kernel, trackers))
        # The first vertices of these cycles complete the trackers to a tracking set.
        needed = {cycle[0] for cycle in cycles}
        if effort > (_EFFORT / 3 if len(needed) <= _FEW * len(trackers) else _EFFORT):
            _, on_parallel_runs = merge_parallel(kernel)
            run.bound(outer.cost(on_parallel_runs))
            # This comparison proves the factor, in place of the theorem.
            if run.cost(trackers | needed) <= factor * run.lower_bound:
                completion.update(needed)
                return []
        edges = sum(len(kernel.adjacency[v]) for v in chain(*cycles))
        effort += len(kernel.costs) + edges // _EDGES_PER_VERTEX
        return [
            group_of(cycle, pair)
            for cycle in cycles
            for pair in islice(pairs_around(kernel, cycle, trackers), _PARTNERS)
        ]

    layer = add_layer(Forest(kernel.adjacency, feedback), 2, equal, missed, run)
    for step in _expanded(kernel, layer).steps():
        run.record(step)
    unpruned = feedback | layer.cut | completion
    run.record(Step("unpruned", _origins(kernel, unpruned), numbers={"weight": run.cost(unpruned)}))
    if completion:
        run.offer(min(pruned(kernel, unpruned), first_set(kernel, run, feedback), key=run.cost))
        run.guarantee(factor)
    else:
        run.offer(unpruned | kernel.terminals)
        run.guarantee(factor)
        run.offer(pruned(kernel, unpruned))


def feedback_set(kernel: Kernel) -> tuple[set[int], float]:
    """A feedback vertex set within factor 2, and a bound that holds for tracking sets too."""
    # Terminals tell no routes apart, so the set has to do without them.
    costs = [math.inf if v in kernel.terminals else c for v, c in enumerate(kernel.costs)]
    feedback, bound = local_ratio(kernel.adjacency, costs)
    return feedback | (kernel.fixed - kernel.terminals), bound


def pruned(kernel: Kernel, trackers: Collection[int]) -> set[int]:
    """A minimal tracking set within these trackers."""
    kept, _ = thinned(kernel, kernel.removal_order(trackers), math.inf)
    return kept


def first_set(kernel: Kernel, run: Run, feedback: set[int] | None = None) -> set[int]:
    """A greedy tracking set: give up dear trackers and those of low degree first.

    Where cycles are long, a set around a feedback vertex set is tried too. If none is given, one is
    found and its bound is reported. With a patience of 0 every two junctions count as a local pair,
    which spares all searches for ways out.
    """
    trackers, cycles = thinned(kernel, kernel.removal_order(()), patience=0)
    if not cycles or median(map(len, cycles)) <= _SHORT:
        return trackers
    if feedback is None:
        feedback, bound = feedback_set(kernel)
        run.bound(bound)
    return min(_greedy_from_leaves(kernel, feedback), trackers, key=run.cost)


def _greedy_from_leaves(kernel: Kernel, feedback: set[int]) -> set[int]:
    """Give up the forest around a feedback vertex set, from its leaves inwards.

    As in Lemma 1, a tracker then stays at the top of the paths that need it.
    """
    forest, costs = Forest(kernel.adjacency, feedback), kernel.costs
    subtree_size = [1] * len(costs)
    for v in reversed(forest.order):
        if forest.parent[v] >= 0:
            subtree_size[forest.parent[v]] += subtree_size[v]
    order = sorted(
        kernel.removal_order(()), key=lambda v: (v in feedback, -costs[v], subtree_size[v])
    )
    trackers, _ = thinned(kernel, order, patience=0)
    return trackers


def _origins(kernel: Kernel, vertices: set[int]) -> tuple[int, ...]:
    return tuple(sorted(kernel.origin[v] for v in vertices))


def _expanded(kernel: Kernel, layer: Layer) -> Layer:
    return replace(
        layer,
        groups=tuple(tuple(map(kernel.expand, group)) for group in layer.groups),
        x={kernel.origin[v]: value for v, value in layer.x.items()},
        selected=tuple(map(kernel.expand, layer.selected)),
        cut={kernel.origin[v] for v in layer.cut},
    )

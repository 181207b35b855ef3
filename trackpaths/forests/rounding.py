"""Two ways to hit paths in a forest at little more than the cost of the LP."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from operator import itemgetter

from ..engine.rows import NOISE
from .rooted import Forest


def deepest_tops(forest: Forest, paths: Iterable[Sequence[int]]) -> set[int]:
    """Lemma 1: a smallest multicut, no larger than the LP's value (μ = 1).

    The paths whose tops are taken are disjoint, so every LP solution pays 1 for each.
    """
    cut: set[int] = set()
    tops = [(forest.top(path), path) for path in paths]
    for top, path in sorted(tops, key=lambda item: -forest.depth[item[0]]):
        if cut.isdisjoint(path):
            cut.add(top)
    return cut


def scaled(x: Mapping[int, float], factor: float) -> dict[int, float]:
    """min(1, factor · x), a little enlarged so that a solver's noise leaves no row short."""
    return {v: min(1.0, factor * (1 + NOISE) * value) for v, value in x.items()}


def intervals(forest: Forest, y: Mapping[int, float]) -> dict[int, tuple[float, float]]:
    """For each vertex with y > 0: the sum of y from the root to its parent, and to itself."""
    total = [0.0] * len(forest.parent)
    spans = {}
    for v in forest.order:
        parent = forest.parent[v]
        total[v] = low = total[parent] if parent >= 0 else 0.0
        if y.get(v, 0) > 0:
            total[v] += y[v]
            spans[v] = (low, total[v])
    return spans


def threshold_cut(forest: Forest, y: Mapping[int, float], offset: float) -> set[int]:
    """The vertices whose interval (low, high] holds a point of offset + ℤ."""
    return {
        v
        for v, (low, high) in intervals(forest, y).items()
        if y[v] >= 1 or math.floor(high - offset) > math.floor(low - offset)
    }


def best_offset(forest: Forest, y: Mapping[int, float], costs: Sequence[float]) -> float:
    """The offset of the cheapest threshold cut, which costs at most their mean, Σ cost · y."""
    # As the offset runs from 0 to 1, a vertex enters the cut at one point and leaves at another.
    changes = [(0.0, 0.0)]
    for v, (low, high) in intervals(forest, y).items():
        if y[v] < 1:
            changes += [(low % 1, costs[v]), (high % 1, -costs[v])]
    changes.sort()
    stops = [(at, sum(map(itemgetter(1), same))) for at, same in groupby(changes, itemgetter(0))]
    cost, least_cost, best = 0.0, math.inf, 0.5
    for (at, change), (following, _) in zip(stops, [*stops[1:], (1.0, 0.0)], strict=True):
        cost += change
        # A sliver between two rounding errors is no real offset.
        if following - at > 1e-10 and cost < least_cost:
            least_cost, best = cost, (at + following) / 2
    return best


def threshold_rounding(forest: Forest, y: Mapping[int, float], costs: Sequence[float]) -> set[int]:
    """A set of cost ≤ Σ cost · y with at least ⌊y(P)⌋ vertices on every vertical path P.

    A path is two vertical halves, so rounding `scaled(y, 2)` hits every path with y(P) ≥ 1: μ = 2.
    """
    return threshold_cut(forest, y, best_offset(forest, y, costs))

"""Likely routes by the thousand: the shortest routes under lengths that are perturbed at random.

Routes that overlap share their luck, so the flows need no correction for overlap.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .demand import Pair, RoadMap

# Pairs times draws. A larger table gives its light pairs fewer draws, to keep the list in memory.
MOST_DRAWS = 600_000


@dataclass(frozen=True)
class Noise:
    """In each draw every length is multiplied by exp(σ · N(0, 1)), with that draw's σ."""

    sigmas: tuple[float, ...]
    seed: int

    def lengths(self, roads: RoadMap, draw: int) -> list[float]:
        """The lengths of one draw. They are the same in every process."""
        normal = np.random.default_rng([self.seed, draw]).standard_normal(len(roads.lengths))
        perturbed: list[float] = (np.exp(self.sigmas[draw] * normal) * roads.lengths).tolist()
        return perturbed


def draws_of_pairs(trips: Mapping[Pair, float], noise: Noise) -> dict[Pair, list[int]]:
    """The draws that each pair takes part in: all, unless that exceeds `MOST_DRAWS`.

    Then their number goes with the pair's trips. They are evenly spaced from a random start, so
    every draw is as likely as any other, and the expected flow of each route stays the same.
    """
    pairs, draws = sorted(trips), len(noise.sigmas)
    counts = _draw_counts(np.array([trips[pair] for pair in pairs]), draws)
    starts = np.random.default_rng(noise.seed).integers(draws, size=len(pairs)).tolist()
    return {
        pair: [(start + i * draws) // count for i in range(count)]
        for pair, count, start in zip(pairs, counts, starts, strict=True)
    }


def _draw_counts(trips: np.ndarray, draws: int) -> list[int]:
    """From 1 to `draws` for each pair, in proportion to its trips, and about MOST_DRAWS in all."""
    if len(trips) * draws <= MOST_DRAWS:
        return [draws] * len(trips)

    def counts(trips_per_draw: float) -> np.ndarray:
        return np.asarray(np.ceil(trips / trips_per_draw).clip(1, draws), int)

    too_few, enough = float(trips.min()) / draws, float(trips.max())
    for _ in range(50):
        middle = np.sqrt(too_few) * np.sqrt(enough)
        if counts(middle).sum() > MOST_DRAWS:
            too_few = middle
        else:
            enough = middle
    return list(counts(enough).tolist())


def drawn_routes(
    roads: RoadMap, noise: Noise, pairs: Sequence[tuple[Pair, list[int]]]
) -> list[Counter[tuple[int, ...]]]:
    """For each pair, given with its draws, how often each sequence of arcs was the shortest.

    One search serves all the pairs of an origin in a draw.
    """
    graph = roads.graph()
    origins = {s for (s, _), _ in pairs}
    reached = {s: set(graph.subcomponent(roads.start(s), "out")) for s in origins}
    found: dict[Pair, Counter[tuple[int, ...]]] = {pair: Counter() for pair, _ in pairs}
    searches: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for (s, t), draws in pairs:
        if t in reached[s]:
            for draw in draws:
                searches[draw][s].append(t)
    for draw in sorted(searches):
        lengths = noise.lengths(roads, draw)
        for s, targets in searches[draw].items():
            routes = graph.get_shortest_paths(roads.start(s), targets, lengths, output="epath")
            for t, arcs in zip(targets, routes, strict=True):
                found[s, t][tuple(arcs)] += 1
    return list(found.values())

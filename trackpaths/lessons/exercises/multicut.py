"""An exercise on Lemma 1."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from ...visual.picture import Picture
from ..diagram import braces, lines, spelled
from ..graphs import graph
from ..multicut import ForestDiagram
from .case import Case, Mistake, vertices_of


def smallest_cut() -> Iterator[Case]:
    """A smallest multicut of a tree with equal weights."""
    rng, tree = random.Random(0), graph("tree")
    pairs = list(combinations(tree.vs["name"], 2))
    for count in (2, 3, 4):
        for _ in range(40):
            yield _case(ForestDiagram(tree, rng.sample(pairs, count), None))


def _case(diagram: ForestDiagram) -> Case:
    names, paths = diagram.network.names, diagram.paths
    depth = dict(zip(names, diagram.graph.distances("r")[0], strict=True))

    def picture(cut: Any = (), **rest: Any) -> Picture:
        rest.setdefault("lines", diagram.pair_lines())
        return diagram.picture(cut, legend={"chosen": "your cut", "ring": "a smaller cut"}, **rest)

    def judge(answer: Any) -> Mistake | None:
        cut = set(vertices_of(answer, names, "a set of vertices"))
        if missed := [path for path in paths if cut.isdisjoint(path)]:
            uncut = lines(missed[:1], "not cut", "violated")
            return Mistake(f"Your cut misses {spelled(missed[0])}", picture(cut, lines=uncut))
        for size in range(len(cut)):
            for smaller in map(set, combinations(names, size)):
                if not any(map(smaller.isdisjoint, paths)):
                    reason = f"You take {braces(cut)}, but {braces(smaller)} cuts every path too"
                    return Mistake(reason, picture(cut, rings=smaller))
        return None

    return Case({"paths": [list(path) for path in paths], "depth": depth}, picture, judge)

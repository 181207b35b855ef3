"""Vertex Multicut in Forests: the check, the rounded LP, and the search for the optimum."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from ..engine.loop import row_loop
from ..engine.rows import NOISE, Row
from ..engine.run import Run
from ..solution import Step
from .layer import Group, Layer, Path, add_layer
from .rooted import Forest
from .rounding import deepest_tops

Pair = tuple[int, int]


def separates(forest: Forest, pairs: Iterable[Pair], cut: Container[int]) -> bool:
    """Whether the cut meets the path of every pair, in linear time."""
    # The top of the piece into which each vertex falls without the cut, or −1 if it is in the cut.
    piece = [-1] * len(forest.parent)
    for v in forest.order:
        if v not in cut:
            above = forest.parent[v]
            piece[v] = piece[above] if above >= 0 and piece[above] >= 0 else v
    return all(piece[u] < 0 or piece[u] != piece[v] for u, v in pairs)


def approximate(forest: Forest, pairs: Sequence[Pair], equal: bool, run: Run) -> None:
    """The LP and its rounding: a layer in which every group is a single path."""
    problem = MulticutProblem(forest, pairs, run)

    def missed(layer: Layer) -> list[Group]:
        return [] if layer.groups else [(path,) for path in problem.paths]

    layer = add_layer(forest, 1, equal, missed, run)
    run.record(Step("paths", paths=tuple(problem.paths)))
    run.record(Step("lp", values=layer.x, numbers={"value": layer.value}))
    run.record(Step("multicut", tuple(sorted(layer.cut)), numbers={"weight": run.cost(layer.cut)}))
    run.offer(layer.cut)
    run.guarantee(1 if equal else 2)
    run.offer(problem.thinned(sorted(layer.cut, key=lambda v: -run.costs[v])))


def prove(forest: Forest, pairs: Sequence[Pair], equal: bool, run: Run) -> None:
    """Search for the optimum and its proof. With equal weights Lemma 1 gives both at once."""
    if equal:
        cut = deepest_tops(forest, (forest.path(u, v) for u, v in pairs))
        run.offer(cut)
        run.bound(run.cost(cut))
    else:
        row_loop(MulticutProblem(forest, pairs, run), run)


class MulticutProblem:
    """One row for each path."""

    def __init__(self, forest: Forest, pairs: Sequence[Pair], run: Run) -> None:
        self.paths = [forest.path(u, v) for u, v in pairs]
        self.shortest_first = [(forest.top(path), path) for path in sorted(self.paths, key=len)]
        self.costs = run.costs
        self.through: dict[int, list[int]] = defaultdict(list)
        for number, path in enumerate(self.paths):
            for v in path:
                self.through[v].append(number)

    def first_rows(self) -> Iterator[Row]:
        """No rows. `separate` adds them as needed, so most long paths never enter the model."""
        return iter(())

    def separate(self, x: Sequence[float]) -> Iterator[Row]:
        """For each top vertex, the shortest of its paths that x leaves short."""
        found: dict[int, Path] = {}
        for top, path in self.shortest_first:
            if top not in found and sum(map(x.__getitem__, path)) < 1 - 10 * NOISE:
                found[top] = path
        return (Row.at_least(1, path) for path in found.values())

    def repair(self, x: Sequence[float]) -> tuple[set[int], Iterator[Row]]:
        """Give up vertices from everywhere, first those that x wants least."""
        order = sorted(self.through, key=lambda v: (round(x[v], 6), -self.costs[v]))
        return self.thinned(order), self.separate(x)

    def thinned(self, order: Sequence[int]) -> set[int]:
        """What is left of a multicut when each vertex in turn is given up if no path needs it."""
        cut = set(order)
        hits = [len(cut.intersection(path)) for path in self.paths]
        for v in order:
            if all(hits[number] > 1 for number in self.through[v]):
                cut.remove(v)
                for number in self.through[v]:
                    hits[number] -= 1
        return cut

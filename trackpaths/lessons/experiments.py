"""Measured ratios against the proved factors, and a search for bad instances."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean
from typing import Any

import igraph

from .. import feedback_vertex_set, track
from ..errors import InputError
from ..result import Chart, Series
from ..solution import Solution
from ..visual.charts import chart_svg
from .base import Lesson, View, choice, slider, switch
from .charts import NARROW, rounded, strips
from .diagram import Diagram, recorded
from .facts import Fact, at_most

Edges = frozenset[tuple[int, int]]

_FAULTS = {"tracking": None, "1 fault": 1, "2 faults": 2}
_HIGHEST_WEIGHT = 9
_STAGES = ("before pruning", "after pruning")


def _edge(u: int, v: int) -> tuple[int, int]:
    return min(u, v), max(u, v)


def _ring(chords: float, rng: random.Random, size: int) -> Edges:
    """A ring with up to `chords` random chords for each vertex."""
    edges = [_edge(v, (v + 1) % size) for v in range(size)]
    return frozenset(
        edges + [_edge(*rng.sample(range(size), 2)) for _ in range(int(chords * size))]
    )


def _cubic(rng: random.Random, size: int) -> Edges:
    order = rng.sample(range(size), size)
    return _ring(0, rng, size).union(map(_edge, order[::2], order[1::2]))


def _lattice(rng: random.Random, size: int) -> Edges:
    width = rng.randint(2, math.isqrt(size))
    along = [(v - 1, v) for v in range(size) if v % width]
    return frozenset(along + [(v - width, v) for v in range(width, size)])


def _scale_free(rng: random.Random, size: int) -> Edges:
    edges = [(0, 1), (0, 2), (1, 2)]
    for v in range(3, size):
        # A random end of a random edge is a vertex chosen in proportion to its degree.
        neighbours = [rng.choice(rng.choice(edges)) for _ in range(2)]
        edges += [(u, v) for u in neighbours]
    return frozenset(edges)


def _two_tree(rng: random.Random, size: int) -> Edges:
    edges = [(0, 1), (0, 2), (1, 2)]
    for v in range(3, size):
        edges += [(u, v) for u in rng.choice(edges)]
    return frozenset(edges)


_FAMILIES: dict[str, Callable[[random.Random, int], Edges]] = {
    "sparse": partial(_ring, 0.4),
    "cubic": _cubic,
    "dense": partial(_ring, 2),
    "lattice": _lattice,
    "scale-free": _scale_free,
    "2-tree": _two_tree,
}


@dataclass(frozen=True)
class _Instance:
    edges: Edges
    weights: tuple[int, ...]
    ends: tuple[int, ...]

    @property
    def graph(self) -> igraph.Graph:
        return igraph.Graph(len(self.weights), sorted(self.edges))

    def solve(self, problem: str, method: str) -> Solution:
        options: dict[str, Any] = {"weights": self.weights, "method": method, "progress": False}
        if (faults := _FAULTS[problem]) is None:
            return track(self.graph, *self.ends, **options)
        return feedback_vertex_set(self.graph, faults=faults, **options)


class _Trial:
    """Both methods on one instance. `sets` and `ratios` go by the name of the stage."""

    def __init__(self, instance: _Instance, problem: str) -> None:
        self.instance, self.problem = instance, problem
        run, self.best = instance.solve(problem, "approx"), instance.solve(problem, "exact")
        self.factor = run.guarantee or math.inf
        self.sets = dict(
            zip(_STAGES, (recorded(run, "unpruned").vertices, run.vertices), strict=True)
        )
        cost: dict[Any, int] = dict(enumerate(instance.weights))
        self.weights = {
            stage: sum(cost[v] for v in vertices) for stage, vertices in self.sets.items()
        }
        least = self.best.weight
        self.ratios = {stage: w / least if least else 1.0 for stage, w in self.weights.items()}


def _random_instance(family: str, size: int, weighted: bool, rng: random.Random) -> _Instance:
    weights = tuple(rng.randint(1, _HIGHEST_WEIGHT) if weighted else 1 for _ in range(size))
    return _Instance(_FAMILIES[family](rng, size), weights, tuple(rng.sample(range(size), 2)))


class Ratios(Lesson):
    """The weight of the approximation over the optimum, on seeded graphs of six families."""

    hint = "Each mark is one graph, solved by the approximation and exactly."

    def __init__(self, size: int = 20, samples: int = 10) -> None:
        self.samples, self.seed = samples, 0
        self.problem, self.weighted = (
            choice("Problem", _FAULTS),
            switch("Weights from 1 to 9", True),
        )
        self.size = slider("Vertices", size, 8, 30)
        self.size.continuous_update = False
        super().__init__(
            self.problem, self.weighted, self.size, self.button("Other graphs", self._redraw)
        )

    def _redraw(self) -> None:
        self.seed += 1

    def view(self) -> View:
        rng, size, weighted = random.Random(self.seed), self.size.value, self.weighted.value
        trials = {
            family: [
                _Trial(_random_instance(family, size, weighted, rng), self.problem.value)
                for _ in range(self.samples)
            ]
            for family in _FAMILIES
        }
        every = [trial for some in trials.values() for trial in some]
        factor = max(trial.factor for trial in every)
        before, after = ([trial.ratios[stage] for trial in every] for stage in _STAGES)
        facts = [
            at_most("The worst ratio is {}", max(before), "the proved factor {}", factor),
            at_most("After pruning the worst is {}", max(after), "the {} before", max(before)),
            Fact("Mean ratio", f"{fmean(before):.2f} before pruning, {fmean(after):.2f} after"),
            Fact("Optimal after pruning", f"{after.count(1)} of {len(after)} graphs"),
        ]
        rows = {
            family: [[trial.ratios[stage] for trial in some] for stage in _STAGES]
            for family, some in trials.items()
        }
        return View(None, facts, strips(rows, _STAGES, factor))


class Hunt(Lesson):
    """Hill climbing towards a graph on which the approximation does badly."""

    hint = (
        "Press Search to try random changes, or steer: click two vertices to add or remove their "
        "edge, or one vertex twice to raise its weight (after 9 comes 1)."
    )

    def __init__(self, size: int = 9, tries: int = 60, seed: int = 0) -> None:
        self.size, self.tries, self.rng = size, tries, random.Random(seed)
        self.problem, self.stage = choice("Problem", _FAULTS), choice("Ratio", _STAGES)
        self.weighted = switch("Search changes weights too")
        self.restart()
        self.search()
        buttons = (
            self.button(f"Search {tries} steps", self.search),
            self.button("New graph", self.restart),
        )
        super().__init__(self.problem, self.stage, self.weighted, *buttons)

    def restart(self) -> None:
        """Start from a new random graph."""
        instance = replace(
            _random_instance("sparse", self.size, False, self.rng), ends=(0, self.size // 2)
        )
        self.history: list[_Trial] = []
        self.held: int | None = None
        self._keep(_Trial(instance, self.problem.value))

    def search(self) -> None:
        """Try changes one by one, and keep each that leaves the ratio no lower."""
        rng, stage = self.rng, self.stage.value
        for _ in range(self.tries):
            u, v = rng.sample(range(self.size), 2)
            if self.weighted.value and rng.random() < 0.5:
                changed = self._weighed(u, rng.randint(1, _HIGHEST_WEIGHT))
            else:
                changed = self._toggled(u, v)
            trial = (
                _Trial(changed, self.problem.value) if changed.graph.is_connected() else self.trial
            )
            self._keep(trial if trial.ratios[stage] >= self.trial.ratios[stage] else self.trial)

    def clicked(self, vertex: int) -> None:
        if self.held is None:
            self.held = vertex
            return
        first, self.held = self.held, None
        if first == vertex:
            changed = self._weighed(
                vertex, self.trial.instance.weights[vertex] % _HIGHEST_WEIGHT + 1
            )
        elif not (changed := self._toggled(first, vertex)).graph.is_connected():
            self.act()  # Draw again, without the ring of the first click.
            raise InputError("without that edge the graph falls apart; add another edge first")
        self._keep(_Trial(changed, self.problem.value))

    def _keep(self, trial: _Trial) -> None:
        self.trial = trial
        self.history.append(trial)

    def _toggled(self, u: int, v: int) -> _Instance:
        return replace(self.trial.instance, edges=self.trial.instance.edges ^ {_edge(u, v)})

    def _weighed(self, v: int, weight: int) -> _Instance:
        weights = self.trial.instance.weights
        return replace(self.trial.instance, weights=(*weights[:v], weight, *weights[v + 1 :]))

    def view(self) -> View:
        if self.trial.problem != self.problem.value:
            self.history = []
            self._keep(_Trial(self.trial.instance, self.problem.value))
        trial, stage, instance = self.trial, self.stage.value, self.trial.instance
        turn = math.tau / self.size
        at = {v: (-1.6 * math.cos(v * turn), math.sin(v * turn)) for v in range(self.size)}
        picture = Diagram(instance.graph, at).picture(
            trial.sets[stage],
            rings=[] if self.held is None else [self.held],
            halos=dict.fromkeys(trial.best.vertices, 0.8),
            numbers={v: f"w={w}" for v, w in enumerate(instance.weights) if w > 1},
            title=f"The approximation weighs {trial.weights[stage]} {stage}, "
            f"the optimum {trial.best.weight}",
            legend={"chosen": "approximation", "halo": "an optimum", "ring": "your first click"},
            height=320,
        )
        if trial.problem == "tracking":
            ends = dict(zip(instance.ends, ("source", "target"), strict=True))
            picture = replace(picture, roles={**picture.roles, **ends})
        ratios = {name: [past.ratios[name] for past in self.history] for name in _STAGES}
        series = [Series(name, list(enumerate(values))) for name, values in ratios.items()]
        chart = Chart("steps", "weight ÷ optimum", series, rule=len(self.history) - 1)
        facts = [
            at_most(
                "This graph has the ratio {}",
                trial.ratios[stage],
                "the proved factor {}",
                trial.factor,
            ),
            Fact("Highest ratio so far", rounded(max(ratios[stage]))),
        ]
        return View(picture, facts, chart_svg(chart, NARROW))

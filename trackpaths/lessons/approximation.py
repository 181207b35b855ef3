"""Theorem 1.1: a recorded run of the approximation, stage by stage, and what it costs."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from typing import Any

from ..solution import Path
from ..visual.results import witness_lines
from ..wording import counted
from .base import Lesson, View, slider, switch
from .charts import rounded, weight_bars
from .diagram import braces, lp_marks, recorded, rounding_loss, spelled, total, weight_labels
from .facts import SLACK, Fact, at_most, checked, lp_below_optimum, tracks, within_proof
from .layer import Group, group_lines, written
from .route_diagram import RouteDiagram

_LEGEND = {"chosen": "in F", "added": "in the multicut X", "ring": "local pair"}
# The widget opens at the first of the stages that follow one group.
_GROUPS_STAGE, _MULTICUT_STAGE = 3, 6


class _RecordedRun:
    """An approximation and the optimum, with the recorded steps by name."""

    def __init__(self, diagram: RouteDiagram, weights: Any) -> None:
        self.cost, self.solution = diagram.weights(weights), diagram.track("approx", weights)
        self.best = diagram.track("exact", weights).weight
        self.feedback = recorded(self.solution, "feedback vertex set").vertices
        self.cut = recorded(self.solution, "multicut").vertices
        self.lp, self.labels = recorded(self.solution, "lp"), weight_labels(self.cost)
        self.value, self.mu = self.lp.numbers["value"], rounding_loss(self.cost)

    def start_fact(self) -> Fact:
        return within_proof("F", total(self.cost, self.feedback), "2·OPT", 2 * self.best)

    def cut_fact(self) -> Fact:
        return within_proof("X", total(self.cost, self.cut), "2μ·LP", 2 * self.mu * self.value)


class Stages(Lesson):
    """The steps that one run of `track(method="approx")` recorded."""

    hint = "Drag through the seven stages. In stages 3 to 6, a second slider follows each group."

    def __init__(self, graph: Any, weights: Any = None, source: Any = "s", target: Any = "t"):
        self.diagram = RouteDiagram(graph, source, target)
        self.run = _RecordedRun(self.diagram, weights)
        self.stages = (
            self._reduction,
            self._feedback,
            self._groups,
            self._lp,
            self._selection,
            self._multicut,
            self._pruning,
        )
        self.stage = slider("Stage", _GROUPS_STAGE, 1, len(self.stages))
        self.groups = recorded(self.run.solution, "groups").groups
        self.selected = recorded(self.run.solution, "selection").paths
        sizes = [sum(map(len, group)) for group in self.groups] or [0]
        largest = sizes.index(max(sizes)) + 1
        self.number = slider("Group", largest, 1, len(sizes))
        super().__init__(self.stage, self.number)

    def view(self) -> View:
        follows_a_group = self.groups and _GROUPS_STAGE <= self.stage.value <= _MULTICUT_STAGE
        self.number.layout.display = None if follows_a_group else "none"
        return self.stages[self.stage.value - 1]()

    def _shown(self, title: str, facts: list[Fact], *sets: Any, **rest: Any) -> View:
        rest = {"legend": _LEGEND, "title": f"{self.stage.value}. {title}"} | rest
        return View(self.diagram.picture(*sets, **rest), facts)

    def _tracks(self, name: str, vertices: Any) -> Fact:
        return tracks(name, self.diagram.verify(vertices))

    def _reduction(self) -> View:
        kept = len(recorded(self.run.solution, "reduction").vertices)
        facts = [Fact("Vertices kept", f"{kept} of {self.diagram.network.size}")]
        return self._shown("Rule 1 drops what lies on no route", facts, numbers=self.run.labels)

    def _feedback(self) -> View:
        run = self.run
        facts = [run.start_fact(), self._tracks("F alone", run.feedback)]
        title = "A feedback vertex set F meets every cycle; the rest is a forest"
        witness = witness_lines(self.diagram.verify(run.feedback))
        return self._shown(title, facts, run.feedback, lines=witness, numbers=run.labels)

    def _on_group(
        self,
        title: str,
        facts: list[Fact],
        about: Callable[[Group, Path], list[Fact]],
        *added: Any,
        **rest: Any,
    ) -> View:
        """A stage with the chosen group drawn on its cycle, and what is to say `about` it."""
        if self.groups:
            group = self.groups[self.number.value - 1]
            around = self.diagram.cycle_of(group, set(self.run.feedback))
            name = f"Group {self.number.value} of {len(self.groups)}"
            facts = [Fact(name, written(group)), *about(group, around), *facts]
            rest |= {"lines": group_lines(group, around), "rings": set(around).difference(*group)}
        return self._shown(title, facts, self.run.feedback, *added, **rest)

    def _groups(self) -> View:
        def about(group: Group, around: Path) -> list[Fact]:
            pair = [v for v in around if v not in chain(*group)]
            unseen = f"Both ways round between {pair[0]} and {pair[1]} look alike to F"
            return [
                Fact(f"It is the cycle {spelled(around)} without the local pair {braces(pair)}"),
                Fact(unseen, holds=False, gist="Both ways round look alike to F"),
                Fact("So one more tracker must stand on", " or ".join(map(str, chain(*group)))),
            ]

        needed = counted(len(self.groups), "group")
        title = f"Cycles on which F fails give groups. This run needed {needed}"
        lazy = Fact("A run lists only the groups it needs. X will meet any others too")
        return self._on_group(title, [lazy], about)

    def _lp(self) -> View:
        run = self.run

        def about(group: Group, _: Path) -> list[Fact]:
            row = " + ".join(f"x({v})" for v in chain(*group))
            mass = total(run.lp.values, chain(*group))
            yes, no = "It has a mass of at least 1", "It has a mass below 1"
            return [checked(mass >= 1 - SLACK, yes, no, f"{row} = {rounded(mass)}")]

        facts = [lp_below_optimum(run.value, run.best)]
        title = "The LP puts a mass of at least 1 on every group, as cheaply as it can"
        return self._on_group(title, facts, about, **lp_marks(run.lp.values, halos=False))

    def _is_selected(self, path: Path) -> bool:
        return path in self.selected or path[::-1] in self.selected

    def _selection(self) -> View:
        x = self.run.lp.values

        def about(group: Group, _: Path) -> list[Fact]:
            return [
                Fact(
                    f"{spelled(path)} is {'selected' if self._is_selected(path) else 'left out'}",
                    f"x(P) = {rounded(total(x, path))}",
                )
                for path in group
            ]

        facts = [Fact("Selected in all groups", ", ".join(map(spelled, self.selected)) or "none")]
        title = "The paths with x(P) ≥ 1/2 are selected; the numbers are x"
        return self._on_group(title, facts, about, **lp_marks(x, halos=False))

    def _multicut(self) -> View:
        run = self.run

        def about(group: Group, _: Path) -> list[Fact]:
            hit = set(run.cut).intersection(chain(*group))
            return [checked(hit, "X meets this group", "X misses this group", braces(hit))]

        facts = [run.cut_fact(), self._tracks("F ∪ X", run.feedback + run.cut)]
        title = "A multicut X meets every selected path"
        return self._on_group(title, facts, about, run.cut, numbers=run.labels)

    def _pruning(self) -> View:
        run, kept = self.run, self.run.solution.vertices
        both = set(run.feedback + run.cut)
        before = total(run.cost, both)
        facts = [
            at_most("What remains weighs {}", run.solution.weight, "the {} before pruning", before),
            self._tracks("It", kept),
            Fact(f"A lightest tracking set weighs {run.best:g}"),
        ]
        return self._shown(
            "Pruning gives up the trackers that the others make unnecessary",
            facts,
            kept,
            rings=both.difference(kept),
            numbers=run.labels,
            legend={"ring": "given up"},
        )


class Bill(Lesson):
    """Theorem 1.1: what the two parts of the result cost, and what the proof allows them."""

    hint = (
        "Click a vertex to move the target there. The run is repeated, and the limits still hold."
    )

    def __init__(self, graph: Any, weights: Any = None, source: Any = "s", target: Any = "t"):
        self.diagram, self.weights = RouteDiagram(graph, source, target), weights
        self.weighted = switch("Use the weights", weights is not None)
        super().__init__(None if weights is None else self.weighted)

    def clicked(self, vertex: Any) -> None:
        self.diagram.move("target", vertex)

    def view(self) -> View:
        run = _RecordedRun(self.diagram, self.weights if self.weighted.value else None)
        first, added = total(run.cost, run.feedback), total(run.cost, run.cut)
        factor = run.solution.guarantee or 0
        facts = [
            run.start_fact(),
            run.cut_fact(),
            lp_below_optimum(run.value, run.best),
            within_proof("F ∪ X", first + added, f"{factor:g}·OPT", factor * run.best),
        ]
        allowed = [2 * run.best, 2 * run.mu * run.best]
        chart = {"w(F) + w(X)": [first, added], "proved limit (2 + 2μ)·OPT": allowed}
        ratio = rounded((first + added) / run.best if run.best else 1)
        title = f"μ = {run.mu}: the proof allows {factor:g}·OPT, and this run takes {ratio}·OPT"
        picture = self.diagram.picture(
            run.feedback, run.cut, numbers=run.labels, title=title, legend=_LEGEND
        )
        return View(picture, facts, weight_bars(run.best, chart))

"""The four steps of a layer: groups, their LP, the selection, and the union with a multicut."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from .. import feedback_vertex_set
from ..errors import InputError
from ..forests.layer import select
from ..visual.results import headline, witness_lines
from ..wording import counted
from .base import Lesson, SetLesson, View, choice, slider, switch
from .charts import rounded, weight_bars
from .diagram import braces, lines, lp_marks, spelled, total, weight_labels
from .facts import SLACK, Fact, at_most, checked, lp_below_optimum, within_proof
from .layer import WorkedLayer, group_lines, written


def _solves(name: str, verdict: object) -> Fact:
    return checked(verdict, f"{name} is a solution", f"{name} is not a solution")


class Groups(Lesson):
    """Observation 3.2: every group of a layer, one at a time. Several layers get a menu for r."""

    hint = "Step through the groups. Each is what remains of one cycle without its ringed vertices."

    def __init__(self, *layers: WorkedLayer) -> None:
        self.layers, self.number = {str(layer.pieces): layer for layer in layers}, 0
        self.faults = choice("Faults r", self.layers)
        self.faults.value = str(max(layers, key=lambda layer: len(layer.groups[0])).pieces)
        turns = (
            self.button("Previous group", lambda: self._turn(-1)),
            self.button("Next group", lambda: self._turn(1)),
        )
        super().__init__(self.faults if len(layers) > 1 else None, *turns)

    def _turn(self, by: int) -> None:
        self.number += by

    def view(self) -> View:
        layer = self.layers[self.faults.value]
        count = len(layer.groups)
        self.number %= count
        group = layer.groups[self.number]
        around = layer.cycle_of(group)
        removed = set(around).difference(*group)
        row = " + ".join(f"x({v})" for v in chain(*group))
        facts = [
            Fact(
                f"Without {braces(removed)}, the cycle {spelled(around)} falls into "
                f"{counted(len(group), 'path')}"
            ),
            Fact("One more vertex must come from the group", ", ".join(map(str, chain(*group)))),
            Fact("So its row in the LP is", f"{row} ≥ 1"),
        ]
        picture = layer.diagram.picture(
            layer.start,
            lines=group_lines(group, around),
            rings=removed,
            title=f"Group {self.number + 1} of {count}: {written(group)}",
            legend={
                "chosen": f"in {layer.letter}",
                "ring": "local pair" if layer.best.problem == "tracking" else "removed",
            },
        )
        return View(picture, facts)


class LowerBound(SetLesson):
    """Observations 3.1, 3.3 and 4.2: every solution meets every group, so LP ≤ OPT."""

    hint = "Click vertices to change the set Z. Can Z be a solution and yet miss a group?"

    def __init__(self, layer: WorkedLayer) -> None:
        self.layer, self.chosen = layer, set(layer.best.vertices)
        super().__init__(
            self.preset("Z = an optimum", lambda: layer.best.vertices),
            self.preset(f"Z = {layer.letter}", lambda: layer.start),
            self.preset("Clear"),
        )

    def view(self) -> View:
        layer, chosen, name = self.layer, self.chosen, self.layer.letter
        verdict, weight = layer.verify(chosen), total(layer.cost, chosen)
        missed = [group for group in layer.groups if chosen.isdisjoint(chain(*group))]
        met = f"it meets {len(layer.groups) - len(missed)} of {len(layer.groups)}"
        outside = total(layer.cost, chosen - layer.start)
        facts = [
            _solves("Z", verdict),
            checked(not missed, "Z meets every group", "Z misses groups", met),
            at_most(
                "The LP pays {}", layer.value, f"the {{}} that Z spends outside {name}", outside
            ),
            lp_below_optimum(layer.value, layer.best.weight),
        ]
        picture = layer.diagram.picture(
            layer.start,
            chosen,
            lines=lines(missed[0] if missed else (), "a group that Z misses", "violated"),
            hover=weight_labels(layer.cost),
            title=f"Z = {braces(chosen)} weighs {weight:g}. The numbers are the LP's optimum x.",
            legend={
                "chosen": f"in {name} only",
                "added": "in Z only",
                "required": f"in {name} and Z",
            },
            **lp_marks(layer.x, halos=False),
        )
        both = {v: "required" for v in chosen if picture.roles[v] == "chosen"}
        return View(replace(picture, roles={**picture.roles, **both}), facts)


class Selection(Lesson):
    """Lemmas 3 and 5: the paths with x(P) ≥ 1/k, for which min(1, k·x) solves the multicut LP."""

    hint = (
        "Paths with x(P) ≥ 1/k are selected, and x is multiplied by k. Find the least k that works."
    )

    def __init__(self, layer: WorkedLayer) -> None:
        self.layer = layer
        self.scale = slider("k", 1, 1, layer.pieces + 2)
        self.scaled = switch("Show y = min(1, k·x) in place of x")
        super().__init__(self.scale, self.scaled)

    def view(self) -> View:
        layer, k = self.layer, self.scale.value
        selected = select(layer.groups, layer.x, k)
        y = {v: min(1.0, k * x) for v, x in layer.x.items()}
        letter, values = ("y", y) if self.scaled.value else ("x", layer.x)
        lost = [group for group in layer.groups if set(group).isdisjoint(selected)]
        kept = f"{len(layer.groups) - len(lost)} of {len(layer.groups)} have one"
        scaled_cost = sum(layer.cost[v] * y[v] for v in y)
        least = min((total(y, path) for path in selected), default=1)
        numbers = f"the least is {rounded(least)}" if selected else "none is selected"
        facts = [
            checked(
                not lost,
                "Every group has a selected path",
                "Groups are left with no selected path",
                kept,
            ),
            checked(
                least >= 1 - SLACK,
                "Scaled by k, every selected path has a mass of at least 1",
                "Scaled by k, some selected path has a mass below 1",
                numbers,
            ),
            at_most("The scaled mass costs {}", scaled_cost, "k times the LP, {}", k * layer.value),
        ]
        picture = layer.diagram.picture(
            layer.start,
            lines=lines(selected, "selected path", "good")
            + lines(lost[0] if lost else (), "a group with no selected path", "violated"),
            hover=weight_labels(layer.cost),
            title=f"{counted(len(selected), 'path')} with x(P) ≥ 1/{k}. The numbers are {letter}.",
            legend={"chosen": f"in {layer.letter}"},
            **lp_marks(values, halos=False),
        )
        return View(picture, facts)


class Union(SetLesson):
    """Lemmas 4 and 6: the start set and the multicut together are a solution, and a light one."""

    hint = "Click a vertex to take it out of the multicut X or the start set, or to put it in."

    def __init__(self, layer: WorkedLayer) -> None:
        if layer.best.problem != "feedback":
            raise InputError("Union takes a feedback_layer; for tracking, use Bill")
        self.layer, self.chosen = layer, layer.start | layer.cut
        self.lightest_start = feedback_vertex_set(
            layer.diagram.graph, layer.pieces - 1, weights=layer.cost, progress=False
        ).weight
        super().__init__(
            self.preset(f"{layer.letter} and X", lambda: layer.start | layer.cut),
            self.preset(f"{layer.letter} alone", lambda: layer.start),
        )

    def view(self) -> View:
        layer, name = self.layer, self.layer.letter
        start, cut = self.chosen & layer.start, self.chosen - layer.start
        verdict, best, loss = layer.verify(self.chosen), layer.best.weight, layer.pieces * layer.mu
        first, added = total(layer.cost, start), total(layer.cost, cut)
        missed = [path for path in layer.selected if cut.isdisjoint(path)]
        factor = f"{layer.pieces}μ"
        alpha = total(layer.cost, layer.start) / (self.lightest_start or 1)
        facts = [
            checked(
                not missed,
                "X cuts every selected path",
                "X leaves selected paths uncut",
                f"it cuts {len(layer.selected) - len(missed)} of {len(layer.selected)}",
            ),
            _solves(f"{name} ∪ X", verdict),
            within_proof("X", added, f"{factor}·LP", loss * layer.value),
            lp_below_optimum(layer.value, best),
            Fact("Here", f"μ = {layer.mu}, α = {rounded(alpha)}"),
        ]
        chart = {
            f"w({name}) + w(X)": [first, added],
            f"proved limit (α + {factor})·OPT": [alpha * best, loss * best],
        }
        picture = layer.diagram.picture(
            start,
            cut,
            lines=witness_lines(verdict) or lines(layer.selected, "selected path", "context"),
            numbers=weight_labels(layer.cost),
            title=headline(verdict),
            legend={"chosen": f"in {name}", "added": "in the multicut X"},
        )
        return View(picture, facts, weight_bars(best, chart))

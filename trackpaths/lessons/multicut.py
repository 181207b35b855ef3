"""Multicut in forests: the problem, Proposition 1, Lemma 1 and threshold rounding."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import combinations, cycle, pairwise
from typing import Any

from .. import multicut
from ..api.multicut import joined_pairs, pair_indices, rooted_forest
from ..errors import InputError
from ..forests.rounding import best_offset, intervals, scaled, threshold_cut
from ..result import Chart, Series
from ..teaching import mass_moves
from ..visual.charts import chart_svg
from ..visual.picture import Line
from .base import Lesson, SetLesson, View, slider, switch
from .charts import NARROW, rounded, weight_bars
from .diagram import Diagram, lines, lp_marks, recorded, spelled, total, weight_labels
from .facts import SLACK, Fact, at_most, checked, lp_below_optimum, optimal, within_proof

_CURVE_STEPS = 200
_CUT = {"chosen": "in the cut", "halo": "LP value y"}


class ForestDiagram(Diagram):
    """A forest with the paths of its pairs."""

    def __init__(self, forest: Any, pairs: Any, weights: Any) -> None:
        super().__init__(forest)
        self.forest, given = rooted_forest(self.network), pair_indices(self.network, pairs)
        joined = joined_pairs(self.forest, given)
        self.paths = [self.network.named_all(self.forest.path(*pair)) for pair in joined]
        self.pairs, self.cost = [(path[0], path[-1]) for path in self.paths], self.weights(weights)

    def pair_lines(self) -> list[Line]:
        styles = cycle(("first", "good", "fourth", "third"))
        return [Line(p, f"{p[0]} to {p[-1]}", next(styles)) for p in self.paths]


class CutPairs(SetLesson):
    """Separate the pairs by hand."""

    hint = "Click vertices to cut them, until every coloured path is cut. Numbers are weights."

    def __init__(self, forest: Any, pairs: Any, weights: Any = None) -> None:
        self.diagram, self.chosen = ForestDiagram(forest, pairs, weights), set()
        self.best = multicut(
            self.diagram.graph, self.diagram.pairs, weights=weights, progress=False
        )
        optimum = self.preset("Show an optimum", lambda: self.best.vertices)
        super().__init__(self.preset("Clear"), optimum)

    def view(self) -> View:
        diagram, weight = self.diagram, total(self.diagram.cost, self.chosen)
        facts = [
            checked(
                self.chosen & set(path), f"{spelled(path)} is cut", f"{spelled(path)} is not cut"
            )
            for path in diagram.paths
        ]
        if all(fact.holds for fact in facts):
            facts.append(optimal(weight, self.best.weight))
        picture = diagram.picture(
            self.chosen,
            lines=diagram.pair_lines(),
            numbers=weight_labels(diagram.cost),
            title=f"Your cut weighs {weight:g}",
            legend=_CUT,
        )
        return View(picture, facts)


class StarGap(Lesson):
    """Proposition 1 on a star, where the LP can be almost twice cheaper than any cut."""

    hint = "Every two leaves are a pair, and a leaf weighs 1. Make the LP as misleading as you can."

    def __init__(self) -> None:
        self.leaves, self.hub = slider("Leaves", 5, 2, 16), slider("Weight of the hub", 6, 1, 16)
        super().__init__(self.leaves, self.hub)

    def view(self) -> View:
        leaves = range(1, self.leaves.value + 1)
        angles = {v: math.tau * v / len(leaves) for v in leaves}
        at: dict[Any, Any] = {v: (2 * math.cos(a), math.sin(a)) for v, a in angles.items()}
        star = Diagram([("hub", v) for v in leaves], at | {"hub": (0, 0)})
        weights, pairs = [self.hub.value, *(1 for _ in leaves)], list(combinations(leaves, 2))
        run, best = (
            multicut(star.graph, pairs, weights=weights, method=method, progress=False)
            for method in ("approx", "exact")
        )
        lp, cut = recorded(run, "lp"), recorded(run, "multicut")
        value, weight = lp.numbers["value"], cut.numbers["weight"]
        facts = [
            lp_below_optimum(value, best.weight),
            within_proof("The rounded cut", weight, "2·LP", 2 * value),
            Fact("OPT ÷ LP, which no rounding can beat", rounded(best.weight / value)),
        ]
        picture = star.picture(
            best.vertices,
            **lp_marks(lp.values),
            title="The optimum of the LP, and a lightest real cut",
            legend=_CUT | {"chosen": "in a lightest cut"},
            names=False,
            height=260,
        )
        return View(
            picture, facts, weight_bars(best.weight, {"LP": [value], "rounded cut": [weight]})
        )


class MassMoves(Lesson):
    """Lemma 1: the mass of a deepest fractional vertex moves to its parent, again and again."""

    hint = "Drag the slider to move the mass up, one vertex at a time."

    def __init__(self, forest: Any, pairs: Any, values: Mapping[Any, float], weights: Any = None):
        self.diagram = diagram = ForestDiagram(forest, pairs, weights)
        self.states = list(mass_moves(diagram.graph, diagram.pairs, values))
        self.move = slider("Moves made", 0, 0, len(self.states) - 1)
        self.weighted = switch("Break it: use unequal weights")
        super().__init__(self.move, None if weights is None else self.weighted)

    def view(self) -> View:
        diagram, made = self.diagram, self.move.value
        y, coming = self.states[made].values, self.states[made + 1 :]
        cost = diagram.cost if self.weighted.value else dict.fromkeys(diagram.cost, 1.0)
        now, start = (sum(cost[v] * x for v, x in z.items()) for z in (y, self.states[0].values))
        sums = [total(y, path) for path in diagram.paths]
        facts = [
            checked(
                min(sums, default=1) >= 1 - SLACK,
                "Every path has a mass of at least 1",
                "Some path has a mass below 1",
                ", ".join(map(rounded, sums)),
            ),
            at_most("The mass now costs {}", now, "the {} at the start", start),
            Fact("Fractional vertices", str(sum(x < 1 - SLACK for x in y.values()))),
        ]
        moving = coming[0].vertices if coming else ()
        if len(moving) == 2:
            title = f"Next, {moving[0]} hands its {rounded(y[moving[0]])} to its parent {moving[1]}"
        elif moving:
            title = f"Next, the root {moving[0]} drops its mass"
        else:
            title = "All is integral: a cut"
        shown = lp_marks(y)
        if self.weighted.value:
            shown["numbers"] = weight_labels(diagram.cost) | {
                v: f"y={rounded(y[v])}, w={cost[v]:g}" for v in y
            }
        picture = diagram.picture(
            [v for v in y if y[v] >= 1 - SLACK],
            lines=diagram.pair_lines(),
            rings=moving[:1],
            title=title,
            legend={"chosen": "y = 1", "halo": "y", "ring": "deepest fractional vertex"},
            **shown,
        )
        return View(picture, facts)


class Threshold(Lesson):
    """Threshold rounding: a vertex is cut if its interval holds one of θ, θ + 1, θ + 2, …"""

    hint = "Under each vertex is its interval. Drag θ and watch the cut and its weight."

    def __init__(self, forest: Any, pairs: Any, values: Mapping[Any, float], weights: Any = None):
        self.diagram = diagram = ForestDiagram(forest, pairs, weights)
        self.values = {diagram.network.index(v): y for v, y in values.items()}
        if short := [path for path in diagram.paths if total(values, path) < 1 - SLACK]:
            raise InputError(f"the values on {spelled(short[0])} sum to less than 1; raise them")
        self.theta, self.doubled = slider("θ", 0.25, 0, 0.99, 0.01), switch("Double y first", True)
        super().__init__(self.theta, self.doubled, self.button("Go to the best θ", self._to_best))

    def _rounded_values(self) -> dict[int, float]:
        return scaled(self.values, 2 if self.doubled.value else 1)

    def _to_best(self) -> None:
        costs = list(self.diagram.cost.values())
        self.theta.value = round(best_offset(self.diagram.forest, self._rounded_values(), costs), 2)

    def view(self) -> View:
        diagram, theta, z = self.diagram, self.theta.value, self._rounded_values()
        names, costs = diagram.network.names, list(diagram.cost.values())

        def cut_at(offset: float) -> set[Any]:
            return {names[v] for v in threshold_cut(diagram.forest, z, offset)}

        cut, least = (
            cut_at(theta),
            total(diagram.cost, cut_at(best_offset(diagram.forest, z, costs))),
        )
        missed = [path for path in diagram.paths if cut.isdisjoint(path)]
        mean, value = (sum(costs[v] * x for v, x in y.items()) for y in (z, self.values))
        facts = [
            checked(
                not missed,
                "Every path is cut",
                "Some path is not cut",
                ", ".join(map(spelled, missed)),
            ),
            at_most("At the best θ the cut weighs {}", least, "the mean of {} over all θ", mean),
            at_most("That mean is {}", mean, "twice the cost of y, {}", 2 * value),
        ]
        spans = intervals(diagram.forest, z).items()
        picture = diagram.picture(
            cut,
            lines=lines(diagram.paths, "path of a pair", "context")
            + lines(missed, "not cut", "second"),
            numbers={names[v]: f"({rounded(low)}, {rounded(high)}]" for v, (low, high) in spans},
            hover=weight_labels(diagram.cost),
            title=f"Cut where an interval holds {theta:g}, {theta + 1:g}, {theta + 2:g}, …: "
            f"weight {total(diagram.cost, cut):g}",
            legend=_CUT,
        )
        steps = []
        for low, high in pairwise(i / _CURVE_STEPS for i in range(_CURVE_STEPS + 1)):
            weight = total(diagram.cost, cut_at((low + high) / 2))
            steps += [(low, weight), (high, weight)]
        series = [Series("the cut at θ", steps), Series("mean over θ", [(0, mean), (1, mean)])]
        return View(picture, facts, chart_svg(Chart("θ", "weight", series, rule=theta), NARROW))

"""Fault tolerant sets: the definition, the factors of Theorem 3.4, and the one-step algorithm."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from .. import feedback_vertex_set, verify_feedback
from ..result import Chart, Series
from ..solution import Solution
from ..visual.charts import chart_svg
from ..visual.results import headline, witness_lines
from ..wording import counted
from .base import Lesson, SetLesson, View, slider, switch
from .charts import WIDE, weight_bars
from .diagram import Diagram, lp_marks, recorded, rounding_loss, total, weight_labels
from .facts import Fact, at_most, lp_below_optimum, optimal, tolerates, within_proof

_MOST_FAULTS = 5


def _solve(diagram: Diagram, faults: int, method: str, weights: Any = None) -> Solution:
    return feedback_vertex_set(
        diagram.graph, faults, weights=weights, method=method, progress=False
    )


def _mu(times: int) -> str:
    return f"{times}μ" if times > 1 else "μ"


def _most_faults(diagram: Diagram) -> int:
    return int(min(diagram.network.graph.girth(), _MOST_FAULTS + 1)) - 1


class Tolerate(SetLesson):
    """The definition: put r + 1 vertices on every cycle by hand."""

    hint = "Click vertices until every cycle holds r + 1 of them."

    def __init__(self, graph: Any, faults: int = 2, vertices: Any = ()) -> None:
        self.diagram = Diagram(graph)
        self.chosen = self.diagram.named(vertices)
        self.faults = slider("Faults r", faults, 0, _most_faults(self.diagram) + 1)
        super().__init__(
            self.faults, self.preset("Clear"), self.preset("Show an optimum", self._best)
        )

    def _best(self) -> Any:
        return _solve(self.diagram, self.faults.value, "exact").vertices

    def view(self) -> View:
        verdict = verify_feedback(self.diagram.graph, self.chosen, self.faults.value)
        size, girth = len(self.chosen), self.diagram.network.graph.girth()
        facts = [
            at_most(
                "Each cycle must hold {}",
                self.faults.value + 1,
                "the {} vertices of a shortest one",
                girth,
            ),
            tolerates("Your set", verdict, counted(size, "vertex", "vertices")),
        ]
        if verdict:
            facts.append(optimal(size, len(self._best())))
        picture = self.diagram.picture(
            self.chosen,
            lines=witness_lines(verdict),
            title=headline(verdict),
            legend={"chosen": "in your set"},
        )
        return View(picture, facts)


class Layers(Lesson):
    """Corollary 1 and Theorem 3.4: what each layer of a real run costs, and what it may cost."""

    hint = "Raise r to add one layer after another. The newest layer is drawn in blue."

    def __init__(
        self, graph: Any, faults: int = 2, weights: Any = None, most: int = _MOST_FAULTS
    ) -> None:
        self.diagram, self.weights = Diagram(graph), weights
        self.faults = slider("Faults r", faults, 0, min(most, _most_faults(self.diagram)))
        self.weighted = switch("Use the weights")
        super().__init__(self.faults, None if weights is None else self.weighted)

    def view(self) -> View:
        r, weights = self.faults.value, self.weights if self.weighted.value else None
        cost = self.diagram.weights(weights)
        mu = rounding_loss(cost)
        run, best = (_solve(self.diagram, r, method, weights) for method in ("approx", "exact"))
        sets = [s.vertices for s in run.steps if s.name in ("feedback vertex set", "multicut")]
        paid = [total(cost, vertices) for vertices in sets]
        allowed = [(2 if i == 0 else i * mu) * best.weight for i in range(r + 1)]
        facts = [within_proof("The feedback vertex set", paid[0], "2·OPT", allowed[0])]
        for i, weight in enumerate(paid[1:], 1):
            value = recorded(run, "lp", faults=i).numbers["value"]
            facts.append(within_proof(f"Layer {i}", weight, f"{_mu(i)}·LP", i * mu * value))
        factor = run.guarantee or 0
        facts.append(
            within_proof("The whole set", sum(paid), f"{factor:g}·OPT", factor * best.weight)
        )
        facts.append(Fact(f"Pruning leaves {run.weight:g}, and OPT is {best.weight:g}"))
        chart = {"paid, layer by layer": paid, "allowed by the proof": allowed}
        newest = sets[r] if 0 < r < len(sets) else ()
        picture = self.diagram.picture(
            {v for vertices in sets for v in vertices}.difference(newest),
            newest,
            numbers={v: f"layer {i}" if i else "FVS" for i, some in enumerate(sets) for v in some},
            hover=weight_labels(cost),
            title=f"r = {r} and μ = {mu}: the factor is {run.guarantee:g}",
            legend={
                "chosen": "chosen earlier" if r else "feedback vertex set",
                "added": f"added by layer {r}",
            },
        )
        return View(picture, facts, weight_bars(best.weight, chart))


class Factors(Lesson):
    """Theorem 1.2: how the proved factors grow with r."""

    hint = "From which r on is the single step's factor the better one?"

    def __init__(self) -> None:
        self.faults = slider("Faults r", 1, 1, 8)
        super().__init__(self.faults)

    def view(self) -> View:
        def layered(mu: int, r: int) -> int:
            return 2 + mu * r * (r + 1) // 2

        factors: dict[str, Callable[[int], int]] = {
            "layers, weights (μ = 2)": partial(layered, 2),
            "layers, no weights (μ = 1)": partial(layered, 1),
            "one step, any weights": lambda r: 2 + 2 * r,
        }
        r = self.faults.value
        terms = " + ".join(_mu(i) for i in range(1, r + 1))
        facts = [
            Fact("The layers add up to", f"2 + {terms} = 2 + {_mu(r * (r + 1) // 2)}"),
            *(Fact(name.capitalize(), str(factor(r))) for name, factor in factors.items()),
            Fact("Layers with the paper's μ = 32", str(layered(32, r))),
        ]
        series = [
            Series(name, [(i, factor(i)) for i in range(9)]) for name, factor in factors.items()
        ]
        return View(
            None, facts, chart_svg(Chart("faults r", "proved factor", series, rule=r), WIDE)
        )


class OneStep(Lesson):
    """The direct algorithm: one LP for all r faults, and one rounding."""

    hint = "Change r. The feedback vertex set F stays, and a single LP asks for all the rest."

    def __init__(self, graph: Any, faults: int = 2, weights: Any = None) -> None:
        self.diagram, self.weights = Diagram(graph), weights
        self.faults = slider("Faults r", faults, 1, _most_faults(self.diagram))
        super().__init__(self.faults)

    def view(self) -> View:
        r, cost = self.faults.value, self.diagram.weights(self.weights)
        run, best = (
            _solve(self.diagram, r, method, self.weights) for method in ("direct", "exact")
        )
        start, lp, cut = (recorded(run, name) for name in ("feedback vertex set", "lp", "rounding"))
        first, added = total(cost, start.vertices), total(cost, cut.vertices)
        verdict = verify_feedback(self.diagram.graph, start.vertices + cut.vertices, r)
        facts = [
            tolerates("F ∪ X", verdict),
            within_proof("F", first, "2·OPT", 2 * best.weight),
            within_proof("X", added, "2r·LP", 2 * r * lp.numbers["value"]),
            lp_below_optimum(lp.numbers["value"], best.weight),
        ]
        allowed = [2 * best.weight, 2 * r * best.weight]
        chart = {"w(F) + w(X)": [first, added], "proved limit (2 + 2r)·OPT": allowed}
        picture = self.diagram.picture(
            start.vertices,
            cut.vertices,
            hover=weight_labels(cost),
            title=f"One LP asks for x(C) ≥ {r + 1} on every cycle, with x = 1 on F",
            legend={"chosen": "in F", "added": "in X, the rounded x", "halo": "x"},
            **lp_marks(lp.values),
        )
        return View(picture, facts, weight_bars(best.weight, chart))

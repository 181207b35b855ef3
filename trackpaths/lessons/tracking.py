"""Tracking sets: the definition, Reduction Rule 1, Observation 4.1 and Lemma 7."""

from __future__ import annotations

from collections import Counter
from typing import Any

from .. import feedback_vertex_set, verify_feedback
from ..errors import InputError
from ..solution import Path
from ..visual.picture import Line
from ..visual.results import headline, witness_lines
from ..wording import counted
from .base import Lesson, SetLesson, View, choice, slider, switch
from .diagram import braces, spelled
from .facts import Fact, at_most, checked, optimal, tracks
from .route_diagram import RouteDiagram, local_pairs


def _seen(route: Path, trackers: set[Any]) -> Path:
    return tuple(v for v in route if v in trackers)


class Sequences(SetLesson):
    """The definition: every route, with the sequence of trackers that it shows."""

    hint = "Click vertices to place or remove trackers. The slider draws one route of the list."

    def __init__(self, graph: Any, trackers: Any = (), source: Any = "s", target: Any = "t"):
        self.diagram = RouteDiagram(graph, source, target, small=True)
        self.routes, self.chosen = self.diagram.routes(), self.diagram.named(trackers)
        self.number = slider("Route", 1, 1, len(self.routes))
        self.ordered = switch("Trackers report their order", True)
        super().__init__(self.number, self.ordered, self.preset("Clear"))

    def view(self) -> View:
        reports = [_seen(route, self.chosen) for route in self.routes]
        written = [
            f"({', '.join(map(str, seen))})" if self.ordered.value else braces(seen)
            for seen in reports
        ]
        count, facts = Counter(written), []
        for number, (route, report) in enumerate(zip(self.routes, written, strict=True), 1):
            twins = [
                str(i) for i, other in enumerate(written, 1) if other == report and i != number
            ]
            name = f"Route {number}, {spelled(route)},"
            noun = "route" if len(twins) == 1 else "routes"
            alike = f"{name} looks like {noun} {', '.join(twins)}"
            facts.append(checked(not twins, f"{name} stands out", alike, report))
        shown = Line(self.routes[self.number.value - 1], f"route {self.number.value}")
        title = f"{counted(len(self.routes), 'route')}, {counted(len(count), 'different report')}"
        return View(self.diagram.picture(self.chosen, lines=[shown], title=title), facts)


class PlaceTrackers(SetLesson):
    """Place trackers until no two routes look alike, then compare with the optimum."""

    hint = "Click vertices to place or remove trackers, until no two routes look alike."

    def __init__(self, graph: Any, trackers: Any = (), source: Any = "s", target: Any = "t"):
        self.diagram = RouteDiagram(graph, source, target)
        self.chosen, self.best = self.diagram.named(trackers), self.diagram.track().vertices
        super().__init__(self.preset("Clear"), self.preset("Show an optimum", lambda: self.best))

    def view(self) -> View:
        verdict = self.diagram.verify(self.chosen)
        facts = [tracks("Your set", verdict, counted(len(self.chosen), "tracker"))]
        if verdict:
            facts.append(optimal(len(self.chosen), len(self.best)))
        if verdict.routes:
            facts.append(Fact("Routes that look alike", " and ".join(map(spelled, verdict.routes))))
        lines = witness_lines(verdict)
        return View(self.diagram.picture(self.chosen, lines=lines, title=headline(verdict)), facts)


class Reduction(Lesson):
    """Reduction Rule 1: what lies on no route can go, and only then is a tracking set an FVS."""

    hint = "Click a vertex to move the target, or the source, there."

    def __init__(self, graph: Any, source: Any = "s", target: Any = "t") -> None:
        self.diagram = RouteDiagram(graph, source, target)
        self.moved = choice("A click moves the", ["target", "source"])
        super().__init__(self.moved)

    def clicked(self, vertex: Any) -> None:
        self.diagram.move(self.moved.value, vertex)

    def view(self) -> View:
        diagram, best = self.diagram, self.diagram.track().vertices
        reduced = RouteDiagram(diagram.part(diagram.passed()), *diagram.terminals)
        after = len(reduced.track().vertices)
        facts = [
            checked(
                len(best) == after,
                "The rule keeps the optimum",
                "The rule changes the optimum",
                f"{len(best)} before, {after} after",
            )
        ]
        for name, graph in (("reduced", reduced.graph), ("whole", diagram.graph)):
            yes = f"The trackers meet every cycle of the {name} graph"
            no = f"The trackers miss a cycle of the {name} graph"
            facts.append(checked(verify_feedback(graph, best), yes, no))
        title = f"Rule 1 keeps {reduced.network.size} of {diagram.network.size} vertices"
        legend = {"chosen": "an optimal tracking set", "faded": "deleted by Rule 1"}
        return View(diagram.picture(best, title=title, legend=legend), facts)


class LocalPairs(Lesson):
    """Observation 4.1: whether two vertices of a cycle are a local s-t pair."""

    hint = "Choose a cycle, then click two of its vertices. Each click replaces the older one."

    def __init__(self, graph: Any, source: Any = "s", target: Any = "t") -> None:
        self.diagram = RouteDiagram(graph, source, target, small=True)
        self.cycles = {spelled(c): c for c in self.diagram.cycles() if self.diagram.gates(c)}
        if not self.cycles:
            raise InputError("no route touches a cycle twice; give a graph with two routes or more")
        self.cycle, self.pair = choice("Cycle", self.cycles), list[Any]()
        # The most instructive cycle has vertices of every kind.
        self.cycle.value = max(self.cycles, key=lambda name: self._variety(self.cycles[name]))
        super().__init__(self.cycle)

    def _variety(self, cycle: Path) -> int:
        """A score for up to three gates, and one more if a gate is shared and a vertex has none."""
        gates = self.diagram.gates(cycle)
        different = len(set(gates.values()))
        score = min(3, different)
        if different < len(gates) < len(cycle):
            score += 1
        return score

    def clicked(self, vertex: Any) -> None:
        if vertex not in self.cycles[self.cycle.value]:
            raise InputError(f"{vertex} is not on the yellow cycle; click a vertex that is")
        if vertex != self.pair[1]:
            self.pair = [self.pair[1], vertex]

    def view(self) -> View:
        cycle = self.cycles[self.cycle.value]
        gates = self.diagram.gates(cycle)
        local = local_pairs(gates)
        if not self.pair or not set(self.pair) <= set(cycle):
            self.pair = list(local[0])
        a, b = self.pair
        lines = [Line(cycle, "cycle C", "context", closed=True)]
        if a not in gates or b not in gates:
            why = f"{b if a in gates else a} has no way to a terminal outside C"
        elif gates[a] == gates[b]:
            why = f"every way out of C from either passes {gates[a]}"
        else:
            way_in, way_out, drawn = self.diagram.ways_in_and_out(cycle, self.pair)
            lines += drawn
            why = f"in by {spelled(way_in)}, out by {spelled(way_out)}"
        facts = [
            checked(
                {(a, b), (b, a)} & set(local),
                "The two are a local pair",
                "The two are no local pair",
                why,
            ),
            Fact("All local pairs of C", ", ".join(map(braces, local))),
        ]
        picture = self.diagram.picture(
            lines=lines,
            rings=self.pair,
            numbers={v: f"gate {gates[v]}" if v in gates else "no gate" for v in cycle},
            title=f"Can a route enter C at one of {a} and {b}, and leave it at the other?",
            legend={"ring": "your two vertices"},
        )
        return View(picture, facts)


class FailingCycles(SetLesson):
    """Lemma 7: routes look alike exactly when a cycle has a local pair with all its trackers."""

    hint = "Click vertices to place or remove trackers. Both counts reach zero together."

    def __init__(self, graph: Any, trackers: Any = (), source: Any = "s", target: Any = "t"):
        self.diagram = RouteDiagram(graph, source, target, small=True)
        self.chosen, self.routes = self.diagram.named(trackers), self.diagram.routes()
        self.gates = {cycle: self.diagram.gates(cycle) for cycle in self.diagram.cycles()}
        optimum = self.preset("Show an optimum", lambda: self.diagram.track().vertices)
        super().__init__(self.preset("Clear"), optimum)

    def view(self) -> View:
        failing = {
            cycle: (a, b)
            for cycle, gates in self.gates.items()
            for a, b in local_pairs(gates)
            if self.chosen.intersection(cycle) <= {a, b}
        }
        counts = Counter(_seen(route, self.chosen) for route in self.routes)
        alike = sum(count * (count - 1) // 2 for count in counts.values())
        spared = sum(len(self.chosen.intersection(c)) < 3 for c in self.gates if c not in failing)
        facts = [
            Fact("Pairs of routes that look alike", f"{alike}, among {len(self.routes)} routes"),
            Fact("Cycles that fail", f"{len(failing)} of {len(self.gates)}"),
            checked(
                bool(alike) == bool(failing),
                "Lemma 7: both counts are zero, or neither is",
                "Only one count is zero, against Lemma 7",
            ),
            Fact("Cycles that do not fail, though they hold under three trackers", str(spared)),
        ]
        if not failing:
            return View(self.diagram.picture(self.chosen, title="No cycle fails: T tracks"), facts)
        cycle, pair = next(iter(failing.items()))
        way_in, way_out, lines = self.diagram.ways_in_and_out(cycle, pair)
        picture = self.diagram.picture(
            self.chosen,
            lines=[Line(cycle, "failing cycle", "context", closed=True), *lines],
            rings=pair,
            title=f"From {way_in[-1]} to {way_out[0]}, both ways round this cycle look alike",
            legend={"ring": "local pair"},
        )
        return View(picture, facts)


class Sandwich(Lesson):
    """On a reduced graph, tracking lies between one and three vertices on every cycle."""

    hint = "Compare an optimal set of each of the three problems."

    def __init__(self, graph: Any, source: Any = "s", target: Any = "t") -> None:
        self.diagram = RouteDiagram(graph, source, target)
        self.reduced = self.diagram.part(self.diagram.passed())
        one, three = (
            feedback_vertex_set(self.reduced, faults=faults, method="exact", progress=False)
            for faults in (0, 2)
        )
        self.sets = {
            "feedback vertex set": one.vertices,
            "tracking set": self.diagram.track().vertices,
            "2-fault tolerant set": three.vertices,
        }
        self.which = choice("Show a smallest", self.sets)
        super().__init__(self.which)

    def view(self) -> View:
        feedback, trackers, tolerant = self.sets.values()
        facts = [
            at_most(
                "Meeting every cycle takes {}",
                len(feedback),
                "the {} that tracking takes",
                len(trackers),
            ),
            at_most(
                "Tracking takes {}", len(trackers), "the {} for three on every cycle", len(tolerant)
            ),
            checked(
                verify_feedback(self.reduced, trackers),
                "The tracking set meets every cycle",
                "The tracking set misses a cycle",
            ),
            tracks("The 2-fault tolerant set", self.diagram.verify(tolerant)),
        ]
        chosen = self.sets[self.which.value]
        title = f"A smallest {self.which.value}: {len(chosen)} vertices"
        return View(
            self.diagram.picture(chosen, title=title, legend={"chosen": "in the set"}), facts
        )

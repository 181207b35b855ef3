"""Exercises on Lemma 7 and on the groups of Theorem 1.1."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from ...solution import Path
from ...visual.picture import Line, Picture
from ..diagram import braces
from ..graphs import graph
from ..route_diagram import RouteDiagram, local_pairs
from .case import Case, MalformedAnswer, Mistake, items_of, vertices_of


def safe_cycle() -> Iterator[Case]:
    """Whether the trackers on a cycle keep it from failing, told by their gates alone."""
    for cycle in _cycles("town"):
        for trackers in cycle.subsets(range(5)):
            yield _safe_cycle_case(cycle, trackers)


def failing_pairs() -> Iterator[Case]:
    """The local pairs of a cycle that give a group."""
    for cycle in _cycles("district"):
        for feedback in cycle.subsets(range(1, 4)):
            yield _failing_pairs_case(cycle, feedback)


class _Cycle:
    """A cycle of a reduced graph, with its gates and its local pairs."""

    def __init__(self, diagram: RouteDiagram, vertices: Path) -> None:
        self.diagram, self.vertices = diagram, vertices
        self.gates = diagram.gates(vertices)
        self.pairs = [set(pair) for pair in local_pairs(self.gates)]

    def subsets(self, sizes: Iterable[int]) -> Iterator[set[Any]]:
        inner = [v for v in self.vertices if v not in self.diagram.terminals]
        return (set(some) for size in sizes for some in combinations(inner, size))

    def picture(self, trackers: set[Any], **rest: Any) -> Picture:
        line = Line(self.vertices, "the cycle", "context", closed=True)
        return self.diagram.picture(trackers, lines=[line], legend={"ring": "local pair"}, **rest)

    def with_routes(self, picture: Picture, pair: set[Any]) -> Picture:
        """The picture with the two routes that part and meet at a local pair."""
        routes = self.diagram.routes_round(self.vertices, sorted(pair))
        return replace(picture, lines=[*picture.lines, *routes], rings=pair)


def _cycles(name: str) -> Iterator[_Cycle]:
    diagram = RouteDiagram(graph(name), "s", "t")
    cycles = (_Cycle(diagram, vertices) for vertices in diagram.cycles())
    return (cycle for cycle in cycles if cycle.pairs and len(cycle.vertices) <= 7)


def _safe_cycle_case(cycle: _Cycle, trackers: set[Any]) -> Case:
    failing = [pair for pair in cycle.pairs if trackers <= pair]

    def picture() -> Picture:
        notes = {v: f"gate {cycle.gates.get(v)}" for v in cycle.vertices}
        return cycle.picture(trackers, numbers=notes)

    def judge(safe: Any) -> Mistake | None:
        if safe not in (True, False):
            raise MalformedAnswer("True or False")
        if safe and failing:
            reason = "You call this cycle safe, but the two routes round it look alike"
            return Mistake(reason, cycle.with_routes(picture(), failing[0]))
        if not safe and not failing:
            reason = f"You say that this cycle fails, but no local pair holds {braces(trackers)}"
            return Mistake(reason, picture())
        return None

    return Case({"gates": [cycle.gates.get(v) for v in sorted(trackers)]}, picture, judge)


def _failing_pairs_case(cycle: _Cycle, feedback: set[Any]) -> Case:
    right = [pair for pair in cycle.pairs if feedback <= pair]

    def judge(answer: Any) -> Mistake | None:
        wanted = "a list of some of the local pairs"
        given = [set(vertices_of(p, cycle.vertices, wanted)) for p in items_of(answer, wanted)]
        for pair in given:
            if pair not in cycle.pairs:
                raise MalformedAnswer(wanted)
            if pair not in right:
                reason = (
                    f"You list {braces(pair)}, but {min(feedback - pair)} tells the two ways "
                    "round apart already, so a tracking set need not meet that group"
                )
                return Mistake(reason, cycle.with_routes(cycle.picture(feedback), pair))
        for pair in right:
            if pair not in given:
                reason = f"You leave out {braces(pair)}, and the two ways round it look alike to F"
                return Mistake(reason, cycle.with_routes(cycle.picture(feedback), pair))
        return None

    arguments = {"pairs": cycle.pairs, "held": feedback}
    return Case(arguments, lambda: cycle.picture(feedback), judge)

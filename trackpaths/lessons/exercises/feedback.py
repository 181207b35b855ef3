"""Exercises on fault tolerant sets: a reduction, pruning, and the group of a cycle."""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterator
from itertools import combinations, pairwise
from typing import Any

import igraph

from ...solution import Path
from ...visual.picture import Line, Picture
from ..diagram import Diagram, braces, lines, spelled
from ..graphs import graph
from .case import Case, MalformedAnswer, Mistake, items_of, vertices_of

# Each word is a walk, one letter to a vertex.
_TO_COVER = ("uv", "uvw", "uvwu", "uvwx", "uv uw ux", "uvwxu", "uvwxyu", "uvwxuw vx", "uvwu wxyw")
# The optimum of the reader's gadget is found with no time limit.
_MOST_GADGET_EDGES = 100


def gadget() -> Iterator[Case]:
    """A graph whose smallest feedback vertex set is as large as a smallest cover of the edges."""
    for walks in _TO_COVER:
        yield _gadget_case([edge for walk in walks.split() for edge in pairwise(walk)])


def _gadget_case(edges: list[tuple[str, str]]) -> Case:
    original = igraph.Graph.TupleList(edges)
    cover = set(original.vs["name"])
    cover -= set(original.vs[original.largest_independent_vertex_sets()[0]]["name"])

    def judge(answer: Any) -> Mistake | None:
        built = _graph_of(answer)
        feedback = built.vs[built.feedback_vertex_set()]["name"]
        if len(feedback) == len(cover):
            return None
        reason = (
            f"A smallest feedback vertex set of your graph has size {len(feedback)}, but a "
            f"smallest cover of the given edges, such as {braces(cover)}, has size {len(cover)}"
        )
        picture = Diagram(built).picture(
            feedback,
            rings=cover.intersection(built.vs["name"]),
            title="Your graph",
            legend={"chosen": "a smallest feedback vertex set", "ring": "a smallest cover"},
            height=240,
        )
        return Mistake(reason, picture)

    return Case({"edges": edges}, lambda: Diagram(original).picture(height=240), judge)


def _graph_of(answer: Any) -> igraph.Graph:
    wanted = f"a list of 1 to {_MOST_GADGET_EDGES} edges, each a pair of two different vertices"
    edges = [items_of(edge, wanted) for edge in items_of(answer, wanted)]
    pairs = all(len(edge) == 2 and str(edge[0]) != str(edge[1]) for edge in edges)
    named = all(isinstance(v, Hashable) for edge in edges for v in edge)
    if not (pairs and named and 0 < len(edges) <= _MOST_GADGET_EDGES):
        raise MalformedAnswer(wanted)
    return igraph.Graph.TupleList([(str(u), str(v)) for u, v in edges]).simplify()


def pruning() -> Iterator[Case]:
    """A part of a 2-fault tolerant set that is still one, and has no vertex to spare."""
    rng = random.Random(0)
    for name in ("town", "ladder", "net"):
        diagram = Diagram(graph(name))
        names, cycles = diagram.network.names, diagram.cycles()
        for size in range(3, len(names) + 1):
            sets = [set(some) for some in combinations(names, size)]
            tolerant = [chosen for chosen in sets if not _short_of_three(cycles, chosen)]
            for chosen in rng.sample(tolerant, min(len(tolerant), 8)):
                yield _pruning_case(diagram, cycles, chosen)


def _short_of_three(cycles: list[Path], chosen: set[Any]) -> list[Path]:
    return [cycle for cycle in cycles if len(chosen.intersection(cycle)) < 3]


def _pruning_case(diagram: Diagram, cycles: list[Path], chosen: set[Any]) -> Case:
    def judge(answer: Any) -> Mistake | None:
        kept = set(vertices_of(answer, chosen, "a set of some of the chosen vertices"))
        if short := _short_of_three(cycles, kept):
            picture = diagram.picture(
                kept,
                lines=[Line(short[0], "a cycle that is short of three", "violated", closed=True)],
                rings=chosen - kept,
                legend={"chosen": "kept", "ring": "given up"},
            )
            left = len(kept.intersection(short[0]))
            return Mistake(
                f"You give up too much: {spelled(short[0])} is left with {left}", picture
            )
        for v in sorted(kept):
            if not _short_of_three(cycles, kept - {v}):
                legend = {"chosen": "kept", "ring": "not needed"}
                picture = diagram.picture(kept, rings=[v], legend=legend)
                return Mistake(f"You keep {v}, but every cycle holds three without it", picture)
        return None

    arguments = {"cycles": [set(cycle) for cycle in cycles], "chosen": chosen}
    return Case(arguments, lambda: diagram.picture(chosen, legend={"chosen": "chosen"}), judge)


def group() -> Iterator[Case]:
    """The paths into which a cycle falls without its vertices of S."""
    rng, diagram = random.Random(0), Diagram(graph("honeycomb"))
    for cycle in diagram.cycles()[:12]:
        for faults in (2, 1, 3, 4):
            for _ in range(3):
                yield _group_case(diagram, cycle, set(rng.sample(cycle, faults)))


def _group_case(diagram: Diagram, cycle: Path, start: set[Any]) -> Case:
    steps = [{u, v} for u, v in pairwise((*cycle, cycle[0]))]
    rest = [v for v in cycle if v not in start]

    def picture(paths: Any = (), wrong: Any = ()) -> Picture:
        drawn = [Line(cycle, "the cycle", "context", closed=True)]
        drawn += lines(paths, "your paths", "first") + lines(wrong, "the mistake", "violated")
        return diagram.picture(start, lines=drawn, legend={"chosen": "in S"}, height=320)

    def judge(answer: Any) -> Mistake | None:
        wanted = "a list of paths, each a list of one or more vertices of the cycle"
        paths = [vertices_of(path, cycle, wanted) for path in items_of(answer, wanted)]
        if not all(paths):
            raise MalformedAnswer(wanted)
        listed = [v for path in paths for v in path]
        taken = [{u, v} for path in paths for u, v in pairwise(path)]
        for v in cycle:
            if listed.count(v) != rest.count(v):
                place = "in exactly one path" if v in rest else "to S, and so in no path"
                return Mistake(f"The vertex {v} belongs {place}", picture(paths, [[v]]))
        for step in map(sorted, taken):
            if set(step) not in steps:
                return Mistake(f"{spelled(step)} is no edge of the cycle", picture(paths, [step]))
        for step in map(sorted, steps):
            if start.isdisjoint(step) and set(step) not in taken:
                reason = f"You break a path at the edge {spelled(step)}, which has no end in S"
                return Mistake(reason, picture(paths, [step]))
        return None

    return Case({"cycle": list(cycle), "S": start}, picture, judge)

"""Lemma 2: vertex covers and the fault tolerant sets of the gadget."""

from __future__ import annotations

import cmath
import math
from itertools import accumulate
from typing import Any

from .. import feedback_vertex_set, verify_feedback, vertex_cover_gadget
from ..errors import InputError
from ..teaching import solution_to_cover
from ..visual.picture import Picture
from ..visual.results import headline, witness_lines
from .base import SetLesson, View, slider
from .diagram import TALLEST, Diagram, braces, spelled
from .facts import checked, tolerates

_LABELS_UP_TO = 30
# The distance between neighbours on a side path, as a share of the edge that it stands on.
_STEP = 0.13


class Gadget(SetLesson):
    """The gadget of a graph, with all its new vertices in the set and a cover to click together."""

    hint = "Click the original vertices to build a cover. Click a blue square to try without it."

    def __init__(self, graph: Any, faults: int = 3, cover: Any = ()) -> None:
        self.original = Diagram(graph)
        network = self.original.network
        self.edges = [network.named_all(edge) for edge in network.graph.get_edgelist()]
        if not self.edges:
            raise InputError("the graph has no edge to cover; give it one at least")
        self.cover_size = network.size - network.graph.independence_number()
        # The clicked vertices: originals that are in the set, and new ones that are not.
        self.chosen = self.original.named(cover)
        self.faults = slider("Faults r", faults, 2, max(6, faults))
        self._build(faults)
        super().__init__(
            self.faults, self.preset("Clear"), self.preset("Show an optimum", self._best)
        )

    def _best(self) -> Any:
        return solution_to_cover(self.original.graph, self.best.vertices, self.built_for)

    def _build(self, faults: int) -> None:
        gadget = vertex_cover_gadget(self.original.graph, faults)
        places = _places(self.original, faults)
        names = gadget.vs["name"] if self.original.network.named else range(len(places))
        at = {name: (z.real, z.imag) for name, z in zip(names, places, strict=True)}
        self.diagram, self.built_for = Diagram(gadget, at), faults
        self.best = feedback_vertex_set(gadget, faults, method="exact", progress=False)
        self.chosen &= set(self.original.network.names)

    def view(self) -> View:
        if (r := self.faults.value) != self.built_for:
            self._build(r)
        diagram, old = self.diagram, self.original.network.names
        new, cover = diagram.network.names[len(old) :], self.chosen.intersection(old)
        kept = set(new) - self.chosen
        verdict = verify_feedback(diagram.graph, cover | kept, r)
        bare = ", ".join(spelled(edge) for edge in self.edges if cover.isdisjoint(edge))
        girth, least = diagram.network.graph.girth(), self.cover_size + len(new)
        facts = [
            checked(
                not bare,
                "Your originals cover every edge",
                "Your originals leave edges uncovered",
                bare or braces(cover),
            ),
            checked(
                len(kept) == len(new),
                "All N new vertices are in the set",
                "New vertices are missing from the set",
                f"it holds {len(kept)} of {len(new)}",
            ),
            tolerates("The set", verdict),
            checked(
                girth == r + 1,
                "The shortest cycle has r + 1 vertices",
                "The shortest cycle does not have r + 1 vertices",
                f"{girth}",
            ),
            checked(
                self.best.weight == least,
                "A smallest solution is a smallest cover and the N new vertices",
                "A smallest solution differs from a smallest cover and the N new vertices",
                f"{self.best.weight:g} against {self.cover_size} + {len(new)}",
            ),
        ]
        labelled = diagram.network.names if diagram.network.size <= _LABELS_UP_TO else old
        picture = Picture(
            diagram.layout,
            dict.fromkeys(kept, "required") | dict.fromkeys(cover, "chosen"),
            witness_lines(verdict),
            numbers={v: str(v).rpartition(":")[2] for v in labelled},
            halos=dict.fromkeys(old, 0.6),
            title=headline(verdict),
            legend={"required": "new, in the set", "chosen": "in your cover", "halo": "original"},
            names=False,
            height=TALLEST,
        )
        return View(picture, facts)


def _places(original: Diagram, faults: int) -> list[complex]:
    """A point for each vertex of the gadget, in the order in which the gadget numbers them.

    Points are complex numbers, so that one multiplication turns and scales a shape.
    """
    places = [complex(*point) for point in original.layout.points]
    edges = [(places[u], places[v]) for u, v in original.network.graph.get_edgelist()]
    hub, (u, v) = sum(places) / len(places), edges[0]
    # The hub's cycle hangs between two spokes, or beside the hub of a single edge.
    if len(edges) == 1:
        hub -= 0.46j * (v - u)
        to_centre = (v - u) * cmath.rect(0.3, -0.25)
    else:
        to_centre = ((u + v) / 2 - hub) * 0.4
    shape = _edge_shape(faults)
    for u, v in edges:
        hub_below = ((hub - u) / (v - u)).imag < 0
        places += [u + (v - u) * (z if hub_below else z.conjugate()) for z in shape]
    angle = min(1.3, 5 / (faults - 1))
    from_centre = (cmath.rect(0.46, angle * (i - (faults - 1) / 2)) for i in range(faults))
    return [*places, hub, *(hub + to_centre * (1 + step) for step in from_centre)]


def _edge_shape(faults: int) -> list[complex]:
    """The new vertices of an edge from 0 to 1: its path, a side path above and one below."""
    half = faults // 2
    path = [(i + 1) / (faults + 2) for i in range(1, faults)]
    above = _arch(path[0], path[half - 1], faults + 1 - half)
    below = [z.conjugate() for z in _arch(path[half - 1], path[-1], half + 1)]
    return [*path, *above, *below]


def _arch(first: float, last: float, count: int) -> list[complex]:
    """The inner points of a circular arch of equal steps, from one point of the axis to another."""

    def corners(bend: float) -> list[complex]:
        steps = (cmath.rect(_STEP, bend * (count / 2 - i)) for i in range(count + 1))
        return list(accumulate(steps, initial=complex(first)))

    bends = (math.tau / (count + 1) * i / 200 for i in range(201))
    return min(map(corners, bends), key=lambda points: abs(points[-1] - last))[1:-1]

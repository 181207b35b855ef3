"""A traveller on a real network, and what the trackers see of the journey."""

from __future__ import annotations

from typing import Any

from .. import decode
from ..api.validation import family_of
from ..visual.picture import Line
from ..visual.results import headline
from .base import Lesson, View, choice
from .facts import Fact, checked
from .route_diagram import RouteDiagram


class Traveller(Lesson):
    """Move the terminals, get an optimal tracking set, and send travellers past it."""

    hint = "Send another traveller, or click a vertex to move the target or the source there."

    def __init__(self, graph: Any, source: Any, target: Any) -> None:
        self.diagram, self.traveller = RouteDiagram(graph, source, target), 0
        self.best = self.diagram.track("auto")
        self.moved = choice("A click moves the", ["target", "source"])
        super().__init__(self.button("Another traveller", self._send), self.moved)

    def _send(self) -> None:
        self.traveller += 1

    def clicked(self, vertex: Any) -> None:
        self.diagram.move(self.moved.value, vertex)
        self.best = self.diagram.track("auto")

    def view(self) -> View:
        diagram, trackers = self.diagram, self.best.vertices
        network = diagram.network
        route = family_of(diagram.graph, *diagram.terminals, quiet=True).random_route(
            self.traveller
        )
        seen = [v for v in route if v in trackers]
        decoded = decode(diagram.graph, *diagram.terminals, trackers, seen)
        captions = " → ".join(diagram.layout.short_caption(network.index(v)) for v in seen)
        facts = [
            Fact(f"The trackers report {len(seen)} of the {len(route)} stops", captions),
            checked(
                tuple(decoded) == route,
                "Decoding the report gives the route back",
                "Decoding the report gives another route",
            ),
        ]
        picture = diagram.picture(
            trackers,
            lines=[Line(route, "the traveller's route")],
            rings=seen,
            title=headline(self.best),
            legend={"ring": "sees the traveller"},
        )
        return View(picture, facts)

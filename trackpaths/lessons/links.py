"""Trackers on links that may fail, where the paper's two problems become one."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import Any

from .. import track, verify, verify_feedback
from ..errors import InputError
from ..visual.picture import Picture
from ..visual.results import witness_lines
from .base import SetLesson, View, slider
from .diagram import Diagram, spelled
from .facts import Fact, checked, optimal
from .route_diagram import RouteDiagram

_MOST_FAULTS = 5


class FaultyLinks(SetLesson):
    """A set of links survives r faults exactly when it has r + 1 links on every cycle."""

    hint = "Click the middle of a link to place or remove a tracker, until any r of them may fail."

    def __init__(self, graph: Any, faults: int = 1, source: Any = "s", target: Any = "t") -> None:
        whole = RouteDiagram(graph, source, target)
        self.graph, self.ends = whole.part(whole.passed()), whole.terminals
        at = dict(zip(whole.network.names, whole.layout.points, strict=True))
        ends = ([self.graph.vs[v]["name"] for v in edge] for edge in self.graph.get_edgelist())
        self.links = {spelled(sorted(link, key=str)): tuple(link) for link in ends}
        self.middle = {frozenset(link): name for name, link in self.links.items()}
        places = {v: at[v] for link in self.links.values() for v in link}
        places |= {name: (at[u] + at[v]) / 2 for name, (u, v) in self.links.items()}
        halves = [(end, name) for name, link in self.links.items() for end in link]
        self.diagram, self.chosen = Diagram(halves, places), set()
        most = int(min(self.graph.girth() - 1, _MOST_FAULTS))
        self.faults = slider("Faults r", faults, 0, most)
        super().__init__(
            self.faults,
            self.preset("Clear"),
            self.preset("An optimum for no fault", lambda: self._best(0)),
            self.preset("An optimum for r faults", lambda: self._best(self.faults.value)),
        )

    def clicked(self, vertex: Any) -> None:
        if vertex not in self.links:
            raise InputError(f"{vertex} is a vertex; click the middle of a link")
        super().clicked(vertex)

    def _middles(self, links: Any) -> list[str]:
        return [self.middle[frozenset(link)] for link in links]

    def _best(self, faults: int) -> list[str]:
        best = track(self.graph, *self.ends, on="links", faults=faults, progress=False)
        return self._middles(best.sites)

    def _with_middles(self, route: Any) -> list[Any]:
        steps = zip(self._middles(pairwise(route)), route[1:], strict=True)
        return [route[0], *(v for step in steps for v in step)]

    def view(self) -> View:
        r, links = self.faults.value, [self.links[name] for name in self.chosen]
        verdict = verify(self.graph, *self.ends, links, on="links", faults=r)
        tolerant = verify_feedback(self.diagram.graph, self.chosen, r)
        failed = self._middles(verdict.failed)
        facts = [
            checked(
                verdict,
                "Tracking: all routes differ, whichever r trackers fail",
                "Tracking: two routes can look alike",
                f"with {', '.join(failed)} out of service" if failed else "",
            ),
            checked(
                tolerant,
                "Feedback: every cycle holds r + 1 trackers",
                "Feedback: some cycle holds fewer than r + 1 trackers",
            ),
            Fact("Your set has", f"{len(links)} of {len(self.links)} links"),
        ]
        if verdict:
            facts.append(optimal(len(links), len(self._best(r))))
        roles = dict.fromkeys(self.links, "faded") | dict.fromkeys(self.chosen, "chosen")
        roles |= dict.fromkeys(failed, "forbidden")
        picture = Picture(
            self.diagram.layout,
            roles | dict(zip(self.ends, ("source", "target"), strict=True)),
            [
                replace(line, vertices=self._with_middles(line.vertices))
                for line in witness_lines(verdict)
            ],
            title=f"A tracker can stand in the middle of each link, and any {r} may fail",
            legend={"faded": "middle of a link", "forbidden": "out of service"},
            height=self.diagram.height,
        )
        return View(picture, facts)

"""A graph laid out for a lesson."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..errors import InputError
from ..solution import Path, Solution, Step
from ..visual.layout import Layout
from ..visual.picture import Line, Picture

# A graph of this cycle rank has at most 2¹⁴ cycles, and as many routes between two vertices.
_MOST_CYCLE_RANK = 14
# With its controls, title and legend, a picture this high still fits a laptop's screen.
TALLEST, _TALLEST_SMALL = 400, 340
# In pixels: the width that a graph usually gets, and the room above and below it.
_USUAL_WIDTH, _MARGINS = 620, 70


class Diagram:
    """A graph and its layout. A lesson that lists all routes or cycles asks for a `small` one."""

    def __init__(self, graph: Any, at: Any = None, *, small: bool = False) -> None:
        self.layout = Layout(graph, at)
        self.network = self.layout.network
        self.graph = self.network.original
        simple = self.network.graph
        rank = simple.ecount() - simple.vcount() + len(simple.connected_components())
        if small and rank > _MOST_CYCLE_RANK:
            raise InputError(
                f"this lesson lists all routes or cycles, and the graph has {rank} independent "
                f"cycles; give it a graph with at most {_MOST_CYCLE_RANK}"
            )
        wide, high = self.layout.extent
        tallest = _TALLEST_SMALL if self.network.size <= 20 else TALLEST
        self.height = round(min(tallest, _MARGINS + _USUAL_WIDTH * high / max(wide, 1)))

    def cycles(self) -> list[Path]:
        """All cycles, shortest first."""
        cycles = self.network.graph.simple_cycles()
        return [self.network.named_all(cycle) for cycle in sorted(cycles, key=len)]

    def named(self, vertices: Iterable[Any]) -> set[Any]:
        """Vertices given by name or label, under their names."""
        return set(self.network.named_all(self.network.indices(vertices)))

    def part(self, vertices: Iterable[Any]) -> Any:
        """The subgraph on these vertices, which keep their names."""
        graph = self.network.graph.copy()
        graph.vs["name"] = self.network.names
        return graph.induced_subgraph(self.network.indices(vertices))

    def weights(self, weights: Any) -> dict[Any, float]:
        """The weight of each vertex."""
        return dict(zip(self.network.names, self.network.weights(weights), strict=True))

    def roles(self, chosen: Iterable[Any], added: Iterable[Any]) -> dict[Any, str]:
        """The roles of a set and of what is added to it."""
        return dict.fromkeys(added, "added") | dict.fromkeys(chosen, "chosen")

    def picture(
        self, chosen: Iterable[Any] = (), added: Iterable[Any] = (), **rest: Any
    ) -> Picture:
        """A picture of a set and of what is added to it."""
        rest.setdefault("height", self.height)
        return Picture(self.layout, self.roles(chosen, added), **rest)


def recorded(solution: Solution, name: str, **numbers: float) -> Step:
    """The step of a run that has this name and these numbers."""
    fits = (step for step in solution.steps if numbers.items() <= step.numbers.items())
    return next(step for step in fits if step.name == name)


def total(values: Mapping[Any, float], vertices: Iterable[Any]) -> float:
    """w(vertices) or x(vertices)."""
    return sum(values.get(v, 0.0) for v in vertices)


def rounding_loss(cost: Mapping[Any, float]) -> int:
    """μ, the factor that a multicut loses against its LP."""
    return 1 if len(set(cost.values())) == 1 else 2


def weight_labels(cost: Mapping[Any, float]) -> dict[Any, str]:
    """The weights as text for a picture; none if all are equal."""
    return {v: f"w={w:g}" for v, w in cost.items()} if rounding_loss(cost) > 1 else {}


def lp_marks(values: Mapping[Any, float], *, halos: bool = True) -> dict[str, Any]:
    """The keywords of a Picture that shows an LP solution as numbers, and as discs.

    Pass `halos=False` if the picture has paths of one vertex, which the discs would hide.
    """
    shown = {v: x for v, x in values.items() if x > 0.005}
    return {"numbers": shown, "halos": shown if halos else {}}


def lines(paths: Iterable[Sequence[Any]], label: str, style: str = "first") -> list[Line]:
    """Paths under one entry of the legend."""
    return [Line(path, label, style) for path in paths]


def braces(vertices: Iterable[Any]) -> str:
    """A set as mathematics writes it."""
    return "{" + ", ".join(sorted(map(str, vertices))) + "}"


def spelled(path: Iterable[Any]) -> str:
    """A path as text."""
    return "–".join(map(str, path))

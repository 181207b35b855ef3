"""One layer of §3 or §4 over its complete family of groups, worked out for the lessons."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import cycle
from typing import Any

from .. import feedback_vertex_set, verify_feedback
from ..engine.run import Run
from ..errors import InputError
from ..forests.layer import add_layer
from ..forests.rooted import Forest
from ..solution import Path, Solution, Verdict
from ..teaching import feedback_groups, tracking_groups
from ..visual.picture import Line
from .diagram import Diagram, recorded, rounding_loss, spelled
from .route_diagram import RouteDiagram

Group = tuple[Path, ...]


class WorkedLayer:
    """A start set, all its groups of at most `pieces` paths, their LP solution `x` and its cut.

    `best` is an optimum of the whole problem and `verify` its checker. `cycle_of` finds a cycle
    that falls into the paths of a group.
    """

    def __init__(
        self,
        diagram: Diagram,
        weights: Any,
        start: set[Any],
        groups: Iterable[Group],
        *,
        pieces: int,
        best: Solution,
        verify: Callable[[Iterable[Any]], Verdict],
        cycle_of: Callable[[Group], Path],
    ) -> None:
        self.diagram, self.start, self.pieces = diagram, start, pieces
        self.groups = sorted(groups, key=len, reverse=True)
        self.best, self.verify, self.cycle_of = best, verify, cycle_of
        self.cost, network = diagram.weights(weights), diagram.network
        self.mu = rounding_loss(self.cost)
        self.letter = "F" if best.problem == "tracking" else "S"
        if not self.groups:
            raise InputError("this start set is a solution already and has no groups; shrink it")
        family = [tuple(tuple(network.indices(path)) for path in group) for group in self.groups]
        in_groups = {v for group in family for path in group for v in path}
        # add_layer asks for the groups that its cut misses: all of them at first, and then none.
        result = add_layer(
            Forest(network.adjacency, set(range(network.size)) - in_groups),
            pieces,
            self.mu == 1,
            lambda so_far: [] if so_far.groups else family,
            Run(list(self.cost.values())),
        )
        self.x = {network.names[v]: value for v, value in result.x.items()}
        self.value, self.cut = result.value, set(network.named_all(result.cut))
        self.selected = [network.named_all(path) for path in result.selected]

    def __repr__(self) -> str:
        return f"<WorkedLayer: {len(self.groups)} groups, LP value {self.value:.4g}>"


def written(group: Group) -> str:
    """A group as text."""
    return "{" + ", ".join(map(spelled, group)) + "}"


def group_lines(group: Group, around: Path) -> list[Line]:
    """A group's paths, on the cycle that they come from."""
    styles = cycle(("first", "good"))
    paths = [Line(path, f"path {spelled(path)}", next(styles)) for path in group]
    return [Line(around, "cycle", "context", closed=True), *paths]


def feedback_layer(graph: Any, faults: int, start: Any = None, weights: Any = None) -> WorkedLayer:
    """§3: from a set that tolerates `faults` − 1, by default the approximation's, to `faults`."""
    diagram = Diagram(graph, small=True)
    solve = partial(feedback_vertex_set, diagram.graph, weights=weights, progress=False)
    best = solve(faults, method="exact")
    if start is None:
        start = recorded(solve(max(faults - 1, 0), method="approx"), "unpruned").vertices
    start, cycles = diagram.named(start), diagram.cycles()

    def cycle_of(group: Group) -> Path:
        inner = {v for path in group for v in path}
        return next(c for c in cycles if set(c) - start == inner and len(c) == len(inner) + faults)

    return WorkedLayer(
        diagram,
        weights,
        start,
        feedback_groups(diagram.graph, start, faults),
        pieces=faults,
        best=best,
        verify=partial(verify_feedback, diagram.graph, faults=faults),
        cycle_of=cycle_of,
    )


def tracking_layer(
    graph: Any, start: Any, weights: Any = None, source: Any = "s", target: Any = "t"
) -> WorkedLayer:
    """§4: from a feedback vertex set of the reduced graph to a tracking set."""
    diagram = RouteDiagram(graph, source, target, small=True)
    start = diagram.named(start)

    return WorkedLayer(
        diagram,
        weights,
        start,
        tracking_groups(diagram.graph, *diagram.terminals, start),
        pieces=2,
        best=diagram.track(weights=weights),
        verify=diagram.verify,
        cycle_of=partial(diagram.cycle_of, feedback=start),
    )

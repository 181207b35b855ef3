"""The step that §3 and §4 share: groups of paths, their LP, the selection, a multicut."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from ..engine.relaxation import Relaxation
from ..engine.rows import NOISE, Row
from ..engine.run import Run
from ..solution import Step
from .rooted import Forest
from .rounding import deepest_tops, scaled, threshold_rounding

Path = tuple[int, ...]
Group = tuple[Path, ...]


@dataclass(frozen=True)
class Layer:
    """One rounding. `cut` costs at most pieces · μ times the optimum, and `value` ≤ the optimum."""

    groups: tuple[Group, ...]
    x: Mapping[int, float]
    value: float
    selected: tuple[Path, ...]
    cut: set[int]

    def steps(self, **numbers: float) -> list[Step]:
        """The layer as a run records it."""
        return [
            Step("groups", groups=self.groups, numbers=numbers),
            Step("lp", values=self.x, numbers={**numbers, "value": self.value}),
            Step("selection", paths=self.selected, numbers=numbers),
            Step("multicut", tuple(sorted(self.cut)), numbers=numbers),
        ]


def group_of(cycle: Sequence[int], removed: Container[int]) -> Group:
    """The paths into which a cycle falls without the removed vertices, of which it holds some."""
    first = next(i for i, v in enumerate(cycle) if v in removed)
    paths: list[list[int]] = []
    for v in chain(cycle[first:], cycle[:first]):
        if v in removed:
            paths.append([])
        else:
            paths[-1].append(v)
    return tuple(sorted(tuple(min(path, path[::-1])) for path in paths if path))


def add_layer(
    forest: Forest,
    pieces: int,
    equal: bool,
    missed: Callable[[Layer], Iterable[Group]],
    run: Run,
) -> Layer:
    """Hit a family of groups, each of at most `pieces` paths of the forest, without listing it.

    `missed(layer)` names groups that the layer's cut misses, and none when the cut will do.
    The LP over the groups found so far has no greater value than the whole, so the factor holds.
    Each round finds a new group, so there are no more rounds than groups.
    """
    model = Relaxation(run)
    groups: dict[Group, None] = {}
    layer = Layer((), {}, 0.0, (), set())

    def multicut(x: Mapping[int, float]) -> set[int]:
        if equal:
            return deepest_tops(forest, select(groups, x, pieces))
        return threshold_rounding(forest, scaled(x, 2 * pieces), run.costs)

    while fresh := list(dict.fromkeys(missed(layer))):
        fresh = [group for group in fresh if group not in groups]
        assert fresh, "the rounding missed a group of its own LP"
        groups.update(dict.fromkeys(fresh))
        model.add(Row.at_least(1, chain(*group)) for group in fresh)
        x, value, cut = model.rounded(multicut, pieces * (1 if equal else 2))
        layer = Layer(tuple(groups), x, value, select(groups, x, pieces), cut)
    return layer


def select(groups: Iterable[Group], x: Mapping[int, float], pieces: int) -> tuple[Path, ...]:
    """Lemmas 3 and 5: the paths with x(P) ≥ 1 / pieces. Every group has one."""
    least = (1 - NOISE / 2) / pieces
    heavy = [
        path for group in groups for path in group if sum(x[v] for v in x.keys() & path) >= least
    ]
    return tuple(dict.fromkeys(heavy))

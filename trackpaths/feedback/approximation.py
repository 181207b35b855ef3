"""Theorem 3.4, which adds one layer for each fault, and the algorithm that does it in one step."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import count

from ..engine.cycles import Adjacency
from ..engine.relaxation import Relaxation
from ..engine.rows import Row
from ..engine.run import Run
from ..forests.layer import Group, Layer, add_layer, group_of
from ..forests.rooted import Forest
from ..forests.rounding import scaled, threshold_rounding
from ..solution import Step
from .local_ratio import local_ratio
from .verifier import cycles_below, failing_cycles, thinned

# After this many rounds an LP only gets the rows that its rounding fails, which the factor needs.
_ROUNDS = 30
# A row counts as violated if it is missed by more than this, which is far above a solver's noise.
_VIOLATED = 1e-5


def layered(adjacency: Adjacency, faults: int, required: set[int], equal: bool, run: Run) -> None:
    """The paper's algorithm, with factor 2 + μ · r(r + 1) / 2 for r faults."""
    chosen = _start(adjacency, required, run)
    # With more faults than vertices, only a forest has a solution, and it needs no layers.
    for level in range(1, min(faults, len(adjacency)) + 1):
        layer = next_layer(adjacency, chosen, level, equal, run)
        chosen = chosen | layer.cut
        for step in layer.steps(faults=level):
            run.record(step)
        run.record(_set_step("layer", chosen, run, faults=level))
    mu = 1 if equal else 2
    _finish(adjacency, faults, chosen, required, 2 + mu * faults * (faults + 1) // 2, run)


def next_layer(adjacency: Adjacency, chosen: set[int], faults: int, equal: bool, run: Run) -> Layer:
    """§3.3: from a set that tolerates one fault fewer, the layer that makes up the difference."""
    rounds = count()

    def missed(layer: Layer) -> Iterator[Group]:
        cycles = list(failing_cycles(adjacency, faults, chosen | layer.cut))
        if 0 < next(rounds) < _ROUNDS:
            cycles += _violated(adjacency, faults, chosen, layer.x)
        return (group_of(cycle, chosen) for cycle in cycles)

    return add_layer(Forest(adjacency, chosen), faults, equal, missed, run)


def direct(adjacency: Adjacency, faults: int, required: set[int], run: Run) -> None:
    """One LP and one rounding, with factor 2 + 2r for r faults. docs/feedback.md has the proof."""
    feedback = _start(adjacency, required, run)
    forest, model = Forest(adjacency, feedback), Relaxation(run)
    x: dict[int, float] = {}
    cut: set[int] = set()
    groups: dict[Row, Group] = {}
    value = 0.0
    for done in count():
        cycles = list(_violated(adjacency, faults, feedback, x)) if done < _ROUNDS else []
        cycles = cycles or list(failing_cycles(adjacency, faults, feedback | cut))
        if not cycles:
            break
        fresh = {_row(cycle, faults, feedback): group_of(cycle, feedback) for cycle in cycles}
        assert not fresh.keys() <= groups.keys(), "the rounding missed a row of its own LP"
        model.add(row for row in fresh if row not in groups)
        groups |= fresh
        x, value, cut = model.rounded(
            lambda x: threshold_rounding(forest, scaled(x, 2 * faults), run.costs), 2 * faults
        )
    if faults:
        numbers = {"faults": faults}
        run.record(Step("groups", groups=tuple(groups.values()), numbers=numbers))
        run.record(Step("lp", values=x, numbers={**numbers, "value": value}))
        run.record(Step("rounding", tuple(sorted(cut)), numbers=numbers))
    _finish(adjacency, faults, feedback | cut, required, 2 + 2 * faults, run, x)


def _row(cycle: list[int], faults: int, chosen: set[int]) -> Row:
    """The cycle's other vertices must supply what the chosen ones leave missing."""
    rest = [v for v in cycle if v not in chosen]
    return Row.at_least(faults + 1 - (len(cycle) - len(rest)), rest)


def _violated(
    adjacency: Adjacency, faults: int, chosen: set[int], x: Mapping[int, float]
) -> Iterator[list[int]]:
    """Cycles with x(C) < faults + 1, where x is 1 on the chosen vertices."""
    lengths = [1.0 if v in chosen else x.get(v, 0.0) for v in range(len(adjacency))]
    return cycles_below(adjacency, lengths, faults + 1 - _VIOLATED)


def _start(adjacency: Adjacency, required: set[int], run: Run) -> set[int]:
    """A feedback vertex set within factor 2, with the required vertices."""
    feedback, bound = local_ratio(adjacency, run.costs)
    run.bound(bound)
    feedback |= required
    run.record(_set_step("feedback vertex set", feedback, run, faults=0, bound=bound))
    return feedback


def _finish(
    adjacency: Adjacency,
    faults: int,
    chosen: set[int],
    required: set[int],
    factor: int,
    run: Run,
    x: Mapping[int, float] | None = None,
) -> None:
    """Offer the set that has the factor, and then what is left when spare vertices are dropped."""
    run.record(_set_step("unpruned", chosen, run, faults=faults))
    run.offer(chosen)
    run.guarantee(factor)
    wanted, costs = x or {}, run.costs
    order = sorted(
        chosen,
        key=lambda v: (v in required, wanted.get(v, math.inf), -costs[v], len(adjacency[v])),
    )
    run.offer(thinned(adjacency, faults, order))


def _set_step(name: str, chosen: Collection[int], run: Run, **numbers: float) -> Step:
    return Step(name, tuple(sorted(chosen)), numbers={**numbers, "weight": run.cost(chosen)})

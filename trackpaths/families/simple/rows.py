"""The rows that a cycle gives. docs/algorithms.md proves them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...engine import cycles
from ...engine.rows import Row
from .pairs import LOOP, GatePattern
from .reduction import Kernel

# A row is worth adding if x misses it by more than this share of its need.
_CLEARLY = 0.01


class _Coefficients(NamedTuple):
    """Those of a row: for a loop, which is also the need, a shared gate, and a gate of its own."""

    loop: int
    shared: int
    alone: int


STRONG = _Coefficients(loop=6, shared=3, alone=2)
_BY_NUMBER_SPARED = (STRONG, _Coefficients(2, 1, 1), _Coefficients(1, 1, 1))


@lru_cache(maxsize=4096)
def _coefficients(gates: GatePattern, spared: tuple[int, ...] = ()) -> tuple[int, ...]:
    """The coefficients of a cycle's vertices, but for those at the `spared` positions."""
    worth, sharing = _BY_NUMBER_SPARED[len(spared)], Counter(gates)
    by_gate = {gate: worth.shared if count > 1 else worth.alone for gate, count in sharing.items()}
    by_gate |= dict.fromkeys([LOOP, *(gates[i] for i in spared)], worth.loop)
    return tuple(by_gate[gate] for i, gate in enumerate(gates) if i not in spared)


class CycleRows:
    """A tracking set holds a loop of the cycle, two vertices with one gate, or any three.

    `vertices` are those of the cycle in sorted order, and `gates` are theirs.
    """

    __slots__ = ("cycle", "gates", "strong", "vertices")

    def __init__(self, cycle: Sequence[int], vertices: tuple[int, ...], gates: GatePattern) -> None:
        self.cycle, self.vertices, self.gates = cycle, vertices, gates
        self.strong = Row(vertices, _coefficients(gates), STRONG.loop)

    def row(self, spared: Collection[int]) -> Row:
        """The row without up to two vertices with different gates, whose gates then act as loops.

        Sparing a local pair gives the plain row, and sparing none the strong one.
        """
        positions = tuple(map(self.vertices.index, spared))
        others = tuple([v for v in self.vertices if v not in spared])
        return Row(
            others, _coefficients(self.gates, positions), _BY_NUMBER_SPARED[len(spared)].loop
        )

    def violated(self, x: Sequence[float]) -> Row | None:
        """A clearly violated row: the strong one, or one that spares the vertices x favours."""
        shortfall, margin = self.strong.shortfall(x), STRONG.loop * _CLEARLY
        if shortfall > margin:
            return self.strong
        if shortfall + 2 * STRONG.shared <= margin:
            return None
        # Among equals, sparing a vertex with a gate of its own gives the stronger row.
        terms = zip(self.vertices, self.strong.coefficients, self.gates, strict=True)
        ranked = sorted([(-x[v], worth, v, gate) for v, worth, gate in terms if gate != LOOP])
        _, _, a, gate_of_a = ranked[0]
        b = next(v for _, _, v, gate in ranked if gate != gate_of_a)
        for spared, their_x in (([a], x[a]), ([a, b], x[a] + x[b])):
            # A row that spares is only worth building if the spared vertices filled the strong one.
            if shortfall + STRONG.shared * their_x > margin:
                row = self.row(spared)
                if row.shortfall(x) > row.need * _CLEARLY:
                    return row
        return None


def rank_row(kernel: Kernel) -> Row:
    """A tracking set leaves a forest, without the help of terminals."""
    blocks = len(kernel.terminals) // 2
    row = cycles.rank_row(kernel.adjacency, range(len(kernel.costs)), blocks)
    worth = {v: c for v, c in row.terms() if v not in kernel.terminals}
    return Row.of(worth, row.need, optional=True)


class KnownCycles:
    """The cycles met so far, each with its rows, in the order in which they were met."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self._by_vertices: dict[tuple[int, ...], CycleRows] = {}

    def __iter__(self) -> Iterator[CycleRows]:
        return iter(self._by_vertices.values())

    def rows_of(self, found: Iterable[Sequence[int]]) -> list[CycleRows]:
        """The rows of each cycle. The gates of all new ones are found together."""
        known = self._by_vertices
        keyed = [(tuple(sorted(cycle)), cycle) for cycle in found]
        new = {vertices: cycle for vertices, cycle in keyed if vertices not in known}
        for vertices, gates in self.kernel.exits.gate_patterns(new):
            known[vertices] = CycleRows(tuple(new[vertices]), vertices, gates)
        return [known[vertices] for vertices, _ in keyed]


def violated(known: Iterable[CycleRows], x: Sequence[float]) -> Iterator[Row]:
    """For each of the cycles, its strongest row that x clearly violates, if it has one."""
    return filter(None, (cycle.violated(x) for cycle in known))

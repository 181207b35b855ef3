"""The rows that a cycle gives. docs/algorithms.md proves them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

from ...engine import cycles
from ...engine.rows import Row
from .pairs import LOOP
from .reduction import Kernel

_CLEARLY = 0.01


class CycleRows:
    """A tracking set holds a loop of the cycle, two vertices with one gate, or any three."""

    def __init__(self, kernel: Kernel, cycle: Sequence[int]) -> None:
        self.gate = dict(sorted(zip(cycle, kernel.exits.gates(cycle), strict=True)))
        self.sharing = Counter(self.gate.values())
        del self.sharing[LOOP]
        self.cycle, self.strong = cycle, self.row()

    def row(self, spared: Collection[int] = ()) -> Row:
        """The row without up to two vertices with different gates, whose gates then act as loops.

        Sparing a local pair gives the plain row, and sparing none the strong one.
        """
        used_up = {LOOP, *(self.gate[v] for v in spared)}
        need, shared, alone = ((6, 3, 2), (2, 1, 1), (1, 1, 1))[len(spared)]
        terms = {
            v: need if gate in used_up else shared if self.sharing[gate] > 1 else alone
            for v, gate in self.gate.items()
            if v not in spared
        }
        return Row.of(terms, need)

    def violated(self, x: Sequence[float]) -> Row | None:
        """A clearly violated row: the strong one, or one that spares the vertices x favours."""
        shortfall = self.strong.shortfall(x)
        if shortfall > 6 * _CLEARLY:
            return self.strong
        if shortfall < -6:
            return None
        # Among equals, sparing a vertex with a gate of its own gives the stronger row.
        exits = [(-x[v], self.sharing[gate], v) for v, gate in self.gate.items() if gate != LOOP]
        ranked = [v for _, _, v in sorted(exits)]
        a = ranked[0]
        b = next(b for b in ranked if self.gate[b] != self.gate[a])
        # A row that spares is only worth building if the spared vertices filled the strong one.
        for spared in ([a], [a, b]):
            if shortfall + 3 * sum(x[v] for v in spared) > 6 * _CLEARLY:
                row = self.row(spared)
                if row.shortfall(x) > row.need * _CLEARLY:
                    return row
        return None


def rank_row(kernel: Kernel) -> Row:
    """A tracking set leaves a forest, without the help of terminals."""
    row = cycles.rank_row(kernel.adjacency, range(len(kernel.costs)), len(kernel.terminals) // 2)
    worth = {v: c for v, c in row.terms() if v not in kernel.terminals}
    return Row.of(worth, row.need, optional=True)


class RowBook:
    """The cycles met so far. Finding a cycle's gates is the dear part, and is done once."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.known: dict[tuple[int, ...], CycleRows] = {}

    def rows_of(self, cycle: Sequence[int]) -> CycleRows:
        """The rows of a cycle."""
        key = tuple(sorted(cycle))
        if key not in self.known:
            self.known[key] = CycleRows(self.kernel, cycle)
        return self.known[key]


def violated(known: Iterable[CycleRows], x: Sequence[float]) -> Iterator[Row]:
    """For each of the cycles, its strongest row that x clearly violates, if it has one."""
    return filter(None, (cycle.violated(x) for cycle in known))

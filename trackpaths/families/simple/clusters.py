"""Cluster rows: k cycles that share runs need k trackers' worth, each run counting once.

If no shared run is tracked, the cycles' strong rows add up. If one is, it pays for one cycle, and
the others, rerouted around it, form a cluster of k − 1. A junction is worth the most that any of
these cases gives it. docs/algorithms.md has the proof.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...engine.cycles import Edges, cycle_of, edges_of
from ...engine.rows import Row
from .reduction import Kernel
from .rows import RowBook

# The number of cases grows exponentially with a cluster's size; 5 and 6 gained little.
_LARGEST = 4
_LONGEST = 60
# In trackers: the most slack that a member may have, and the least violation that is worth a row.
_SLACK = 0.5
_VIOLATION = 0.04
# Short cycles are preferred, by this much slack to a vertex.
_HOP = 0.01
_CYCLES_PER_RUN = 8
_TRIES = 2


@dataclass(frozen=True, eq=False)
class _Cycle:
    edges: Edges
    runs: frozenset[int]
    worth: dict[int, float]


class Clusters:
    """Finds violated cluster rows among the cycles of a row book."""

    def __init__(self, kernel: Kernel, book: RowBook) -> None:
        self.kernel, self.book = kernel, book
        self._cycles: dict[Edges, _Cycle | None] = {}
        self._worth: dict[frozenset[_Cycle], dict[int, float] | None] = {}

    def _cycle(self, edges: Edges) -> _Cycle | None:
        if edges not in self._cycles:
            self._cycles[edges] = None
            if len(edges) <= _LONGEST and (vertices := cycle_of(edges)):
                junction, row = self.kernel.junction, self.book.rows_of(vertices).strong
                worth = {v: c for v, c in row.terms() if junction[v]}
                runs = frozenset(v for v in vertices if not junction[v])
                self._cycles[edges] = _Cycle(edges, runs, worth)
        return self._cycles[edges]

    def _row(self, cluster: Sequence[_Cycle]) -> Row:
        worth = self._junction_worth(cluster)
        assert worth is not None
        terms = dict(sorted([*worth.items(), *((v, 6) for cycle in cluster for v in cycle.runs)]))
        return Row.of(terms, 6 * len(cluster), optional=True)

    def _junction_worth(self, cluster: Sequence[_Cycle]) -> dict[int, float] | None:
        """What each junction is worth to the cluster. None if some case has no single cycle."""
        key = frozenset(cluster)
        if len(key) < len(cluster):
            return None
        if key in self._worth:
            return self._worth[key]
        self._worth[key] = None
        worth: dict[int, float] = {}
        holders = defaultdict(list)
        for i, cycle in enumerate(cluster):
            for v, value in cycle.worth.items():
                worth[v] = worth.get(v, 0) + value
            for run in cycle.runs:
                holders[run].append(i)
        for paid, *rerouted in {tuple(held) for held in holders.values() if len(held) > 1}:
            rest = [
                self._cycle(cycle.edges ^ cluster[paid].edges) if i in rerouted else cycle
                for i, cycle in enumerate(cluster)
                if i != paid
            ]
            other = None if None in rest else self._junction_worth(list(filter(None, rest)))
            if other is None:
                return None
            for v, value in other.items():
                if value > worth[v]:
                    worth[v] = value
        self._worth[key] = worth
        return worth

    def violated(self, x: Sequence[float]) -> Iterator[Row]:
        """Clusters grown greedily from the cycles that x serves with little to spare."""
        junction = self.kernel.junction
        split = {v for v, value in enumerate(x) if 0.001 < value < 0.999 and not junction[v]}
        tight: list[tuple[float, _Cycle]] = []
        for known in list(self.book.known.values()):
            if len(known.cycle) <= _LONGEST and not split.isdisjoint(known.cycle):
                slack = -known.strong.shortfall(x) / 6
                if slack < _SLACK and (cycle := self._cycle(edges_of(known.cycle))):
                    tight.append((slack + _HOP * len(known.cycle), cycle))
        tight.sort(key=lambda item: item[0])
        through: dict[int, list[tuple[float, _Cycle]]] = defaultdict(list)
        for slack, cycle in tight:
            for run in cycle.runs & split:
                if len(through[run]) < _CYCLES_PER_RUN:
                    through[run].append((slack, cycle))
        used: set[_Cycle] = set()
        for _, cycle in tight:
            if cycle not in used and (cluster := self._grow(cycle, through, x)):
                used.update(cluster)
                yield self._row(cluster)

    def _grow(
        self, first: _Cycle, through: dict[int, list[tuple[float, _Cycle]]], x: Sequence[float]
    ) -> list[_Cycle]:
        """The most violated of the clusters met while adding neighbours to a cycle, if any is."""
        cluster, runs = [first], first.runs
        best: list[_Cycle] = []
        most, missed = _VIOLATION, 0.0
        while len(cluster) < _LARGEST:
            hope: dict[_Cycle, float] = {}
            for run in sorted(runs):
                for slack, cycle in through.get(run, ()):
                    if cycle not in cluster:
                        hope[cycle] = hope.get(cycle, -slack) + x[run]
            shortfall: dict[_Cycle, float] = {}
            for cycle in sorted(hope, key=hope.__getitem__, reverse=True)[:_TRIES]:
                # Judging a cluster is dear, and it can hardly be missed by more than this.
                utmost = missed + hope[cycle] + _HOP * len(cycle.edges)
                floor = most if len(cluster) + 1 == _LARGEST else -_SLACK / 2
                if utmost <= max([floor, *shortfall.values()]):
                    continue
                if (worth := self._junction_worth([*cluster, cycle])) is not None:
                    paid = sum(x[v] * value for v, value in worth.items()) / 6
                    paid += sum(x[v] for v in runs | cycle.runs)
                    shortfall[cycle] = len(cluster) + 1 - paid
            if not shortfall:
                break
            cycle = max(shortfall, key=shortfall.__getitem__)
            cluster, runs, missed = [*cluster, cycle], runs | cycle.runs, shortfall[cycle]
            if shortfall[cycle] > most:
                best, most = cluster, shortfall[cycle] + _VIOLATION
            elif shortfall[cycle] < -_SLACK / 2:
                break
        return best

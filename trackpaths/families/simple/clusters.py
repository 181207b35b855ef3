"""Cluster rows: k cycles that share runs need k trackers' worth, each run counting once.

If no shared run is tracked, the cycles' strong rows add up. If one is, it pays for one cycle, and
the others, rerouted around it, form a cluster of k − 1. A junction is worth the most that any of
these cases gives it. docs/algorithms.md has the proof.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...engine.rows import Row
from .reduction import Kernel
from .rows import STRONG, CycleRows, KnownCycles

# The most cycles in a cluster. The number of cases grows exponentially; 5 and 6 gained little.
_LARGEST = 4
# The most vertices on a cycle of a cluster.
_LONGEST = 60
# In trackers: the most slack that a member may have, and the least violation that is worth a row.
_SLACK = 0.5
_VIOLATION = 0.04
# Short cycles are preferred: each vertex counts as this much slack.
_HOP = 0.01
# A cluster grows across a run by one of its tightest cycles, and tries only the most promising.
_CYCLES_PER_RUN = 8
_TRIES = 2
# What has been worked out is forgotten beyond this many clusters, to save memory.
_MOST_REMEMBERED = 10_000
# What a whole tracker counts in a row.
_WHOLE = STRONG.loop

# A cycle as its sorted edges. The edge u < v has the number u * (number of vertices) + v.
Edges = tuple[int, ...]
# What each junction counts in a row.
Worth = dict[int, float]


@dataclass(frozen=True, eq=False, slots=True)
class _Cycle:
    edges: Edges
    runs: tuple[int, ...]
    strong: Row


# For a run, the tight cycles through it, each with its slack.
_Through = dict[int, list[tuple[float, _Cycle]]]


class Clusters:
    """Finds violated cluster rows among the known cycles."""

    def __init__(self, kernel: Kernel, known: KnownCycles) -> None:
        self.kernel, self.known = kernel, known
        self._cycles: dict[Edges, _Cycle | None] = {}
        self._worth: dict[frozenset[_Cycle], Worth | None] = {}

    def violated(self, x: Sequence[float]) -> Iterator[Row]:
        """Clusters grown greedily from the cycles that x serves with little to spare."""
        junction = self.kernel.junction
        fractional = {v for v, value in enumerate(x) if 0.001 < value < 0.999 and not junction[v]}
        tight: list[tuple[float, _Cycle]] = []
        for rows in self.known:
            if len(rows.vertices) <= _LONGEST and not fractional.isdisjoint(rows.vertices):
                slack = -rows.strong.shortfall(x) / _WHOLE
                if slack < _SLACK:
                    tight.append((slack + _HOP * len(rows.vertices), self._cycle_of(rows)))
        tight.sort(key=lambda item: item[0])
        through: _Through = defaultdict(list)
        for slack, cycle in tight:
            for run in fractional.intersection(cycle.runs):
                if len(through[run]) < _CYCLES_PER_RUN:
                    through[run].append((slack, cycle))
        used: set[_Cycle] = set()
        for _, cycle in tight:
            if cycle not in used and (cluster := self._grow(cycle, through, x)):
                used.update(cluster)
                yield self._row(cluster)
            if len(self._worth) > _MOST_REMEMBERED:
                self._worth.clear()
                self._cycles.clear()

    def _grow(self, first: _Cycle, through: _Through, x: Sequence[float]) -> list[_Cycle]:
        """The most violated of the clusters met while adding neighbours to a cycle, if any is."""
        cluster, runs, missed = [first], set(first.runs), 0.0
        best: list[_Cycle] = []
        to_beat = _VIOLATION
        while len(cluster) < _LARGEST:
            # A neighbour adds about the x of the runs that it shares, less its own slack.
            gain: dict[_Cycle, float] = {}
            for run in sorted(runs):
                for slack, cycle in through.get(run, ()):
                    if cycle not in cluster:
                        gain[cycle] = gain.get(cycle, -slack) + x[run]
            least_useful = to_beat if len(cluster) + 1 == _LARGEST else -_SLACK / 2
            shortfall: dict[_Cycle, float] = {}
            for cycle in sorted(gain, key=gain.__getitem__, reverse=True)[:_TRIES]:
                # Judging a cluster is dear, and it can hardly be missed by more than this.
                at_most = missed + gain[cycle] + _HOP * len(cycle.edges)
                if at_most <= max([least_useful, *shortfall.values()]):
                    continue
                if (worth := self._junction_worth([*cluster, cycle])) is not None:
                    paid = sum([x[v] * value for v, value in worth.items()]) / _WHOLE
                    paid += sum([x[v] for v in runs.union(cycle.runs)])
                    shortfall[cycle] = len(cluster) + 1 - paid
            if not shortfall:
                break
            cycle = max(shortfall, key=shortfall.__getitem__)
            cluster, missed = [*cluster, cycle], shortfall[cycle]
            runs.update(cycle.runs)
            if missed > to_beat:
                best, to_beat = cluster, missed + _VIOLATION
            elif missed < -_SLACK / 2:
                break
        return best

    def _row(self, cluster: Sequence[_Cycle]) -> Row:
        worth = self._junction_worth(cluster)
        assert worth is not None
        terms = worth | {run: _WHOLE for cycle in cluster for run in cycle.runs}
        return Row.of(dict(sorted(terms.items())), _WHOLE * len(cluster), optional=True)

    def _junction_worth(self, cluster: Sequence[_Cycle]) -> Worth | None:
        """What each junction is worth to the cluster. None if some case has no single cycle."""
        key = frozenset(cluster)
        if len(key) < len(cluster):
            return None
        if key not in self._worth:
            self._worth[key] = self._worth_over_cases(cluster)
        return self._worth[key]

    def _worth_over_cases(self, cluster: Sequence[_Cycle]) -> Worth | None:
        junction = self.kernel.junction
        worth: Worth = {}
        holders = defaultdict(list)
        for i, cycle in enumerate(cluster):
            for v, value in cycle.strong.terms():
                if junction[v]:
                    worth[v] = worth.get(v, 0) + value
                else:
                    holders[v].append(i)
        for paid, *rerouted in {tuple(held) for held in holders.values() if len(held) > 1}:
            rest = []
            for i, cycle in enumerate(cluster):
                if i != paid:
                    other = self._sum(cycle, cluster[paid]) if i in rerouted else cycle
                    if other is None:
                        return None
                    rest.append(other)
            if (worth_in_case := self._junction_worth(rest)) is None:
                return None
            for v, value in worth_in_case.items():
                if value > worth[v]:
                    worth[v] = value
        return worth

    def _cycle_of(self, rows: CycleRows) -> _Cycle:
        size, junction = len(self.kernel.costs), self.kernel.junction
        steps = pairwise([*rows.cycle, rows.cycle[0]])
        edges = tuple(sorted([u * size + v if u < v else v * size + u for u, v in steps]))
        if (cycle := self._cycles.get(edges)) is None:
            runs = tuple([v for v in rows.vertices if not junction[v]])
            cycle = self._cycles[edges] = _Cycle(edges, runs, rows.strong)
        return cycle

    def _sum(self, one: _Cycle, other: _Cycle) -> _Cycle | None:
        """The edges that lie on just one of two cycles, if they form a cycle that is not long."""
        edges = tuple(sorted(set(one.edges).symmetric_difference(other.edges)))
        if edges not in self._cycles:
            self._cycles[edges] = None
            size = len(self.kernel.costs)
            if len(edges) <= _LONGEST and (cycle := _in_order(divmod(e, size) for e in edges)):
                (rows,) = self.known.rows_of([cycle])
                runs = tuple([v for v in cycle if not self.kernel.junction[v]])
                self._cycles[edges] = _Cycle(edges, runs, rows.strong)
        return self._cycles[edges]


def _in_order(edges: Iterable[tuple[int, int]]) -> list[int]:
    """The vertices in order, if the edges form one cycle; otherwise an empty list."""
    around: dict[int, list[int]] = defaultdict(list)
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    if set(map(len, around.values())) != {2}:
        return []
    cycle = [min(around)]
    following = around[cycle[0]][0]
    while following != cycle[0]:
        one, other = around[following]
        previous = cycle[-1]
        cycle.append(following)
        following = other if one == previous else one
    return cycle if len(cycle) == len(around) else []

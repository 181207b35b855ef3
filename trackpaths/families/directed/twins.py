"""The check: a set fails exactly when some twins without a tracker extend to two routes.

Start with a tracker everywhere and remove them one by one: each removal can only free twins
through that vertex. This one step verifies, finds rows, repairs and drives the local search.
"""

from __future__ import annotations

import math
import time
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator

from .arcs import RouteArcs, Twins
from .digraph import Adjacency, Way

# For each unit of effort, the search for twins takes this many steps for each vertex.
_STEPS = 16


class Placement:
    """A tracking set that changes one vertex at a time. It raises TimeoutError at the deadline."""

    def __init__(
        self, digraph: RouteArcs, trackers: Iterable[int], deadline: float = math.inf
    ) -> None:
        self.digraph, self.trackers, self.deadline = digraph, set(trackers), deadline
        # The limit on the work of one `judge`, and the steps that the current one has left.
        self.effort, self._steps = 1, 0
        # How many twins were met that did not prove harmful.
        self.twins_met = 0

    def release(self, vertices: Iterable[int]) -> Iterator[Twins]:
        """Remove all these trackers, or yield harmful twins that only one of them stands on.

        The undecided ones come again with ever more effort, so this search is complete.
        """
        waiting, failed = list(vertices), False
        while waiting and not failed:
            for v in waiting:
                needed, twins = self.judge(v)
                if needed and twins:
                    failed = True
                    yield twins
                elif needed is False:
                    self.trackers.remove(v)
            waiting = [v for v in waiting if v in self.trackers]
            self.effort *= 4

    def judge(self, v: int) -> tuple[bool | None, Twins | None]:
        """Whether the tracker v is needed, or None if the effort does not decide it.

        The second value is harmful twins that need it, or some that are undecided, or None.
        """
        self._watch_clock()
        self._steps = _STEPS * self.effort * len(self.digraph.vertices)
        undecided: list[Twins] = []
        for twins in self._twins_through(v):
            self._watch_clock()
            if harmful := self.digraph.harmful(twins, self.effort, self.deadline):
                return True, twins
            self.twins_met += 1
            self._steps -= len(twins.inner)
            if harmful is None:
                undecided.append(twins)
            if self._steps < 0 or len(undecided) >= self.effort:
                break
        if undecided:
            return None, undecided[0]
        return (None if self._steps < 0 else False), None

    def _twins_through(self, v: int) -> Iterator[Twins]:
        """All twins whose only tracker is v: a way behind v, one ahead, and a bypass of both."""
        after, before, everything = self.digraph.after, self.digraph.before, self.digraph.vertices
        # A sole neighbour on one side is on that side's way, so nothing else passes it.
        last, following = (side[v] if len(side[v]) == 1 else () for side in (before, after))
        ahead: dict[int, list[tuple[int, ...]]] = defaultdict(list)
        for way in self._ways(v, after, last, everything):
            if len(before[way[-1]]) > 1:
                ahead[way[-1]].append(way)
        # Only vertices with a tracker-free way to the end of a way ahead can lie on a bypass.
        leading, passable = set(ahead), list(ahead)
        for w in passable:
            for u in before[w]:
                if u not in leading and u != v:
                    leading.add(u)
                    if u not in self.trackers and u not in last:
                        passable.append(u)
        for behind in self._ways(v, before, following, everything):
            if behind[-1] in leading and len(after[behind[-1]]) > 1:
                for bypass in self._ways(behind[-1], after, behind, leading):
                    if bypass[-1] in ahead:
                        used = {*behind, *bypass}
                        for way in ahead[bypass[-1]]:
                            self._steps -= 1
                            if used.isdisjoint(way[1:-1]):
                                yield Twins(behind[::-1] + way[1:], bypass)

    def _ways(
        self, v: int, arcs: Adjacency, closed: Container[int], within: Container[int]
    ) -> Iterator[tuple[int, ...]]:
        """The simple ways from v that pass no tracker, shortest first, while the steps last."""
        trackers = self.trackers
        ways: list[tuple[int, ...]] = [(v,)]
        for way in ways:
            self._steps -= 1
            if self._steps < 0:
                return
            if not self._steps % 256:
                self._watch_clock()
            for w in arcs[way[-1]]:
                if w in within and w not in closed and w not in way:
                    yield (longer := (*way, w))
                    if w not in trackers:
                        ways.append(longer)

    def _watch_clock(self) -> None:
        if time.monotonic() > self.deadline:
            raise TimeoutError


def lookalikes(digraph: RouteArcs, trackers: Collection[int], deadline: float) -> list[Way] | None:
    """Two routes that show the same sequence, or None if there are none; or a TimeoutError."""
    placement = Placement(digraph, digraph.vertices, deadline)
    twins = next(placement.release(sorted(digraph.vertices.difference(trackers))), None)
    return None if twins is None else digraph.routes(twins, deadline=deadline)

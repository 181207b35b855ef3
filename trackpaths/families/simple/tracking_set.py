"""A tracking set that changes one vertex at a time, and checks only around the change.

By Lemma 7 a set fails exactly on a cycle whose trackers lie within one local pair. Start with a
tracker everywhere and remove them one by one: each removal can only spoil cycles through that
vertex. This one check verifies, finds rows, repairs, prunes and drives the local search.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, islice

from .reduction import Kernel

Cycle = list[int]
# For one tree of untracked vertices: each tracked junction next to it, with its neighbours there.
Border = dict[int, list[int]]
# One way to leave the vertex in question: the neighbour that it starts with, and the trackers to
# which that leads.
Branch = tuple[int, Border]
# A way from the vertex in question to a tracker: the neighbour it starts with, and its last
# untracked vertex. If the tracker is that neighbour, the last vertex is DIRECT.
Arm = tuple[int, int]
DIRECT = -1
# In place of a tree's label, for a tracker.
TRACKED = -1
# At first only this many trackers of each branch are looked at.
_FIRST_LOOK = 24
# A search for solutions takes longer cycles to fail: they mostly do, and are dear to examine.
PATIENCE = 60


class TrackingSet:
    """A tracking set of a kernel, with the forest of untracked vertices.

    It starts with a tracker everywhere. `tree[v]` is the label of v's tree, or TRACKED.
    docs/algorithms.md, under "The verifier", numbers the four cases of a failing cycle.
    """

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.adjacency, self.junction = kernel.adjacency, kernel.junction
        self.tree = [TRACKED] * len(kernel.adjacency)
        self.patience = math.inf
        self._parent = [-1] * len(kernel.adjacency)
        # By the label of a tree.
        self._size: dict[int, int] = {}
        self._border: dict[int, Border] = {}
        self._trees_made = 0
        # For a vertex, the trackers that are loops of a cycle and have a dead end there.
        self._loops_ending_at: dict[int, set[int]] = defaultdict(set)

    @property
    def trackers(self) -> set[int]:
        """The tracking set."""
        return {v for v, tree in enumerate(self.tree) if tree == TRACKED}

    def is_tracker(self, v: int) -> bool:
        """Whether v is in the set."""
        return self.tree[v] == TRACKED

    def thin(self, vertices: Iterable[int]) -> Iterator[Cycle]:
        """Remove these trackers in turn. One that is needed stays, and its cycle is yielded."""
        for v in vertices:
            if cycle := self.obstacle(v):
                yield cycle
            else:
                self.untrack(v)

    def obstacle(self, v: int) -> Cycle | None:
        """A cycle through the tracker v that fails without it, or None if v can go.

        A cycle that takes more than `patience` vertices to examine is taken to fail, which only
        keeps more trackers.
        """
        tree, junction = self.tree, self.junction
        # For each tree next to v, the neighbour of v in it.
        entries: dict[int, int] = {}
        branches: list[Branch] = []
        # A junction is itself on the border of the trees next to it, and leads nowhere new.
        own_entries = 1 if junction[v] else 0
        for u in self.adjacency[v]:
            if (label := tree[u]) == TRACKED:
                if junction[u]:
                    branches.append((u, {u: [DIRECT]}))
            elif label in entries:
                # Case 1: a cycle without any other tracker.
                return [v, *self._path(entries[label], u)]
            else:
                entries[label] = u
                if len(self._border[label]) > own_entries:
                    branches.append((u, self._border[label]))
        if len(branches) < 2:
            return None
        # A cycle leaves v by two branches, so the one with most trackers need never be listed.
        busiest = max(branches, key=lambda branch: len(branch[1]))
        branches.remove(busiest)
        # Large trees nearly always close a failing cycle, and a few of their trackers show it.
        most = _FIRST_LOOK
        while True:
            arms: dict[int, list[Arm]] = {}
            is_complete = True
            for first, border in branches:
                is_complete = is_complete and len(border) <= most
                for a, ends in border.items() if is_complete else islice(border.items(), most):
                    arms.setdefault(a, []).extend([(first, end) for end in ends])
            arms.pop(v, None)
            if (cycle := self._failing_cycle(v, entries, arms, busiest)) or is_complete:
                return cycle
            most *= 8

    def _failing_cycle(
        self, v: int, entries: Collection[int], arms: dict[int, list[Arm]], busiest: Branch
    ) -> Cycle | None:
        """Cases 2 to 4. `arms` lead to the trackers of all branches but the busiest."""
        busiest_first, busiest_border = busiest

        def all_arms(a: int) -> list[Arm]:
            return arms.get(a, []) + [(busiest_first, end) for end in busiest_border.get(a, ())]

        # Case 2: one tracker a, reached by two branches. The cycle fails unless a is a loop.
        loops = []
        for a, listed in arms.items():
            if len(listed) > 1 or a in busiest_border:
                for one, other in combinations(all_arms(a), 2):
                    if _start_apart(one, other):
                        cycle = [v, *self._walk(one), a, *self._walk(other)[::-1]]
                        if not (dead_ends := self._dead_ends(cycle, a)):
                            return cycle
                        for u in dead_ends:
                            self._loops_ending_at[u].add(a)
                        loops += [(a, one, other), (a, other, one)]

        # Case 3: two trackers, joined by an edge or by a tree that is not next to v.
        for a, b, between in self._joined(v, entries, arms, busiest_border):
            for one in arms[a]:
                for other in all_arms(b):
                    if _start_apart(one, other):
                        middle = self._path(*between) if between else ()
                        cycle = [v, *self._walk(one), a, *middle, b, *self._walk(other)[::-1]]
                        if self._is_local_pair(cycle, a, b):
                            return cycle

        # Case 4: the cycle passes from a to b through a tree next to v. There a is a loop of a
        # shorter cycle, and b is one too: of a cycle through v, or else within that tree.
        loops_through_v = {a for a, _, _ in loops}
        for a, one, back in loops:
            if way_back := self._walk(back):
                loops_in_tree = [self._loops_ending_at.get(u, ()) for u in way_back]
                for b in sorted(loops_through_v.union(*loops_in_tree) - {a}):
                    for cycle in self._reentering(v, a, one, back, b, all_arms(b)):
                        if self._is_local_pair(cycle, a, b):
                            return cycle
        return None

    def _dead_ends(self, cycle: Cycle, a: int) -> list[int]:
        patience = self.patience
        return [] if len(cycle) > patience else self.kernel.exits.dead_ends(cycle, a, patience)

    def _is_local_pair(self, cycle: Cycle, a: int, b: int) -> bool:
        patience = self.patience
        return len(cycle) > patience or self.kernel.exits.is_local_pair(cycle, a, b, patience)

    def _joined(
        self, v: int, entries: Collection[int], listed: Collection[int], busiest: Border
    ) -> Iterator[tuple[int, int, tuple[int, int] | None]]:
        """Trackers a in `listed` and b in either, joined by an edge or by a tree not next to v.

        With them come their neighbours in that tree, or None for an edge.
        """
        tree = self.tree
        # For a tree, the listed trackers next to it, each with its neighbour there.
        beside: dict[int, list[tuple[int, int]]] = {}
        for a in listed:
            for u in self.adjacency[a]:
                if (label := tree[u]) == TRACKED:
                    if u != v and (u in busiest or u in listed):
                        yield a, u, None
                elif label in beside:
                    for b, w in beside[label]:
                        if b != a:
                            yield a, b, (u, w)
                            yield b, a, (w, u)
                    beside[label].append((a, u))
                elif label not in entries:
                    beside[label] = [(a, u)]
        for label, attached in beside.items():
            border = self._border[label]
            if busiest.keys().isdisjoint(border.keys()):
                continue
            fewer, more = (border, busiest) if len(border) < len(busiest) else (busiest, border)
            for b in fewer:
                if b in more and b not in listed:
                    yield from ((a, b, (u, w)) for a, u in attached for w in border[b])

    def _reentering(
        self, v: int, a: int, one: Arm, back: Arm, b: int, arms_of_b: list[Arm]
    ) -> Iterator[Cycle]:
        """The cycles from v along `one` to a, through the tree of `back` to b, and on to v."""
        _, next_to_a = back
        for arm in arms_of_b:
            if not _start_apart(arm, back):
                _, next_to_b = arm
                middle = self._path(next_to_a, next_to_b)
                for other in arms_of_b:
                    if _start_apart(one, other) and other != arm:
                        cycle = [v, *self._walk(one), a, *middle, b, *self._walk(other)[::-1]]
                        if len(set(cycle)) == len(cycle):
                            yield cycle

    def _walk(self, arm: Arm) -> list[int]:
        """The untracked vertices of an arm."""
        first, last = arm
        return [] if last == DIRECT else self._path(first, last)

    def _path(self, u: int, v: int) -> list[int]:
        """The path between two vertices of one tree: climb from both until the climbs meet."""
        if u == v:
            return [u]
        parent = self._parent
        up, down, seen = [u], [v], {u, v}
        while True:
            if u >= 0 and (u := parent[u]) >= 0:
                if u in seen:
                    return up + down[down.index(u) :: -1]
                up.append(u)
                seen.add(u)
            if v >= 0 and (v := parent[v]) >= 0:
                if v in seen:
                    return up[: up.index(v) + 1] + down[::-1]
                down.append(v)
                seen.add(v)

    def untrack(self, v: int) -> None:
        """Remove a tracker that has no obstacle. The smaller trees around it join the largest."""
        tree, parent, adjacency, size = self.tree, self._parent, self.adjacency, self._size
        untracked = [u for u in adjacency[v] if tree[u] != TRACKED]
        parent[v] = max(untracked, key=lambda u: size[tree[u]], default=-1)
        label = tree[parent[v]] if untracked else self._new_tree()
        border = self._border[label]
        border.pop(v, None)
        for u in untracked:
            if u != parent[v]:
                del size[tree[u]], self._border[tree[u]]
        tree[v] = label
        joined = [v]
        for u in joined:
            for w in adjacency[u]:
                if tree[w] == TRACKED:
                    if self.junction[w]:
                        border.setdefault(w, []).append(u)
                elif tree[w] != label:
                    tree[w], parent[w] = label, u
                    joined.append(w)
        size[label] += len(joined)

    def track(self, v: int) -> None:
        """Add a tracker. Its tree falls apart, and all pieces but the largest get new labels."""
        tree, adjacency = self.tree, self.adjacency
        label, tree[v] = tree[v], TRACKED
        border = self._border[label]
        untracked = [u for u in adjacency[v] if tree[u] != TRACKED]
        for u in adjacency[v]:
            if tree[u] == TRACKED:
                _detach(border, u, v)
            elif self._parent[u] == v:
                self._parent[u] = -1
        self._size[label] -= 1
        if not untracked:
            del self._size[label], self._border[label]
        elif self.junction[v]:
            border[v] = list(untracked)
        for piece in self._smaller_pieces(untracked):
            new = self._new_tree()
            moved = self._border[new]
            self._size[new] = len(piece)
            self._size[label] -= len(piece)
            for u in piece:
                tree[u] = new
                for w in adjacency[u]:
                    if w in border:
                        moved.setdefault(w, []).append(u)
                        _detach(border, w, u)

    def _smaller_pieces(self, starts: list[int]) -> list[list[int]]:
        """The trees of these vertices but one: they are walked in step until one is left."""
        tree, adjacency = self.tree, self.adjacency
        seen = set(starts)
        walks = [(piece, iter(piece)) for piece in ([u] for u in starts)]
        finished = []
        while len(walks) > 1:
            for walk in walks:
                piece, rest = walk
                if (u := next(rest, None)) is None:
                    finished.append(piece)
                    walks.remove(walk)
                    break
                for w in adjacency[u]:
                    if tree[w] != TRACKED and w not in seen:
                        seen.add(w)
                        piece.append(w)
        return finished

    def _new_tree(self) -> int:
        self._trees_made += 1
        self._size[self._trees_made], self._border[self._trees_made] = 0, {}
        return self._trees_made


def thinned(kernel: Kernel, order: Sequence[int], patience: float) -> tuple[set[int], list[Cycle]]:
    """What is left of all allowed trackers once these are given up in turn, and why each stays.

    Each cycle starts with the tracker that it needs.
    """
    placement, costs = TrackingSet(kernel), kernel.costs
    # The allowed vertices are known to track, and only an exact check lets all others go.
    if any(placement.thin(v for v, cost in enumerate(costs) if cost == math.inf)):
        raise AssertionError("a forbidden vertex is needed")
    placement.patience = patience
    cycles = list(placement.thin(v for v in order if costs[v] < math.inf))
    return placement.trackers, cycles


def _start_apart(one: Arm, other: Arm) -> bool:
    """Whether two arms start with different neighbours."""
    return one[0] != other[0]


def _detach(border: Border, tracker: int, v: int) -> None:
    """Note that v, a neighbour of the tracker, has left the tree with this border."""
    if ends := border.get(tracker):
        ends.remove(v)
        if not ends:
            del border[tracker]

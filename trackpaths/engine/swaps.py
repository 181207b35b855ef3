"""A local search among sets of bounded weight for one that meets every row.

A step drops the vertices that are missed least and takes the best one of a random unmet row.
A row that stays unmet gains urgency, which drives the search out of dead ends. The *penalty* of a
set is the sum, over the unmet rows, of urgency times what the row lacks.
"""

from __future__ import annotations

import math
import random
from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .hot import Hot, Table
from .rows import NOISE, Row

# The vertex to drop is the best of at most this many.
_SAMPLE = 100
# Park and Miller's generator of random numbers.
_MULTIPLIER, _MODULUS = 48271, 2**31 - 1
# The entries of the table `counters`: the flips so far, the generator's state, the vertex that was
# added last, the rows taken in so far, and the lengths of the lists `held` and `unmet`.
_FLIPS, _RANDOM, _LAST_ADDED, _ROWS, _HELD, _UNMET = range(6)


class _Tables(NamedTuple):
    """A *term* is one vertex of one row, and to *flip* a vertex is to add or to drop it."""

    counters: Table
    # A single entry: the weight of the set.
    weight: Table
    # For each vertex. `score` is what its flip would add to the penalty.
    costs: Table
    x: Table
    score: Table
    flipped_at: Table
    last_term: Table
    # The vertices of the set in no order, and the place of each in that list.
    held: Table
    place_in_held: Table
    # For each row. The terms of row i are those from start[i] to start[i + 1].
    start: Table
    need: Table
    lack: Table
    urgency: Table
    # The unmet rows in no order, and the place of each in that list.
    unmet: Table
    place_in_unmet: Table
    # For each term. `earlier_term` is the one before it with the same vertex, or −1.
    vertex: Table
    coefficient: Table
    row: Table
    earlier_term: Table


def _integers(values: Iterable[int] = ()) -> Table:
    return array("i", values)


def _floats(values: Iterable[float] = ()) -> Table:
    return array("d", values)


class Swaps:
    """A set, `x`, that swaps towards meeting all rows. Vertices that cost nothing are in it."""

    def __init__(self, costs: Sequence[float], rng: random.Random) -> None:
        self.rows: dict[Row, None] = {}
        self._free = [float(cost == 0) for cost in costs]
        self._open = [0 < cost < math.inf for cost in costs]
        size = len(costs)
        counters = array("q", [0] * 6)
        counters[_RANDOM], counters[_LAST_ADDED] = rng.randrange(1, _MODULUS), -1
        self._tables = _Tables(
            counters=counters,
            weight=_floats([0]),
            costs=_floats(costs),
            x=_floats(self._free),
            score=_floats([0]) * size,
            flipped_at=array("q", [0]) * size,
            last_term=_integers([-1]) * size,
            held=_integers([0]) * size,
            place_in_held=_integers([0]) * size,
            start=_integers([0]),
            need=_floats(),
            lack=_floats(),
            urgency=_floats(),
            unmet=_integers(),
            place_in_unmet=_integers(),
            vertex=_integers(),
            coefficient=_floats(),
            row=_integers(),
            earlier_term=_integers(),
        )

    @property
    def x(self) -> list[float]:
        """1 for the vertices of the set, and 0 for the others."""
        return list(self._tables.x)

    @property
    def held(self) -> set[int]:
        """The vertices of the set that cost something."""
        return set(self._tables.held[: self._tables.counters[_HELD]])

    def learn(self, rows: Iterable[Row]) -> None:
        """Add the rows that are new."""
        t = self._tables
        for row in rows:
            if row not in self.rows:
                self.rows[row] = None
                if (need := row.shortfall(self._free)) > NOISE:
                    for v, c in zip(row.variables, row.coefficients, strict=True):
                        if self._open[v]:
                            t.vertex.append(v)
                            t.coefficient.append(c if c < need else need)
                    t.start.append(len(t.vertex))
                    t.need.append(need)
        # The search fills these in.
        for table in (t.lack, t.urgency, t.unmet, t.place_in_unmet):
            table.extend([0] * (len(t.need) - len(table)))
        for table in (t.row, t.earlier_term):
            table.extend([0] * (len(t.vertex) - len(table)))

    def move_to(self, chosen: Iterable[int]) -> None:
        """Go on from this set."""
        flips = sorted(self.held ^ {v for v in chosen if self._open[v]})
        self._new_search()(flips, math.inf, 0)

    def settle(self, most: float, steps: int) -> int:
        """Swap until all rows hold at a weight of at most `most`. The steps left; 0 if it fails."""
        # The steps go in growing batches, so that a long search can change to compiled code.
        search, batch = self._new_search(), 8
        while steps > 0 and most >= 0:
            batch = min(2 * batch, steps)
            steps -= batch
            if left := search([], float(most), batch):
                # The running sum drifts where costs lie far apart, so the set is weighed anew.
                tables = self._tables
                tables.weight[0] = math.fsum(tables.costs[v] for v in self.held)
                if tables.weight[0] <= most:
                    return steps + left
        return 0

    def _new_search(self) -> Hot[int]:
        # A new one each time: a table cannot grow while compiled code holds on to it.
        return Hot(_search, self._tables, _HELPERS, allocates=False)


def _search(t: _Tables, flips: Table, most: float, steps: int) -> int:
    """Take in the new rows, make the flips, then swap. The steps left; 0 if it fails."""
    counters = t.counters
    _take_in_rows(t)
    for v in flips:
        _flip(t, v)
    for left in range(steps, 0, -1):
        while counters[_HELD] and t.weight[0] > most:
            _flip(t, _least_missed(t))
        if not counters[_UNMET]:
            return left
        for place in range(counters[_UNMET]):
            i = t.unmet[place]
            _add_urgency(t, i, 1 / t.need[i])
        counters[_LAST_ADDED] = _most_useful(t, t.unmet[_draw(counters, counters[_UNMET])])
        if counters[_LAST_ADDED] >= 0:
            _flip(t, counters[_LAST_ADDED])
    return 0


def _take_in_rows(t: _Tables) -> None:
    for i in range(t.counters[_ROWS], len(t.need)):
        t.lack[i] = t.need[i]
        for k in range(t.start[i], t.start[i + 1]):
            v = t.vertex[k]
            t.row[k], t.earlier_term[k], t.last_term[v] = i, t.last_term[v], k
            t.lack[i] -= t.coefficient[k] * t.x[v]
        _add_urgency(t, i, 1 / t.need[i])
        if t.lack[i] > NOISE:
            _insert(t.unmet, t.place_in_unmet, t.counters, _UNMET, i)
    t.counters[_ROWS] = len(t.need)


def _least_missed(t: _Tables) -> int:
    """The vertex to drop. It is the one that was added last only if there is no other."""
    counters, held, score, costs, flipped_at = t.counters, t.held, t.score, t.costs, t.flipped_at
    count, last_added = counters[_HELD], int(counters[_LAST_ADDED])
    best = -1
    for j in range(min(count, _SAMPLE)):
        v = held[j if count <= _SAMPLE else _draw(counters, count)]
        if v != last_added and (best < 0 or _is_better(score, costs, flipped_at, v, best)):
            best = v
    return best if best >= 0 else last_added


def _most_useful(t: _Tables, i: int) -> int:
    """The vertex of row i to add. It is the one that has just left only if there is no other."""
    best, just_left = -1, -1
    for k in range(t.start[i], t.start[i + 1]):
        v = t.vertex[k]
        if not t.x[v]:
            if t.flipped_at[v] == t.counters[_FLIPS]:
                just_left = v
            elif best < 0 or _is_better(t.score, t.costs, t.flipped_at, v, best):
                best = v
    return best if best >= 0 else just_left


def _is_better(score: Table, costs: Table, flipped_at: Table, u: int, v: int) -> bool:
    """Whether flipping u does less harm for its cost than flipping v, or u has waited longer."""
    one, other = score[u] * costs[v], score[v] * costs[u]
    return bool(one < other or (one == other and flipped_at[u] < flipped_at[v]))


def _flip(t: _Tables, v: int) -> None:
    x, score, vertex, coefficient, lack = t.x, t.score, t.vertex, t.coefficient, t.lack
    row, earlier_term, need, start, urgency = t.row, t.earlier_term, t.need, t.start, t.urgency
    is_added = x[v] == 0
    sign = 1.0 if is_added else -1.0
    score_of_undoing = -score[v]
    k = t.last_term[v]
    while k >= 0:
        i = row[k]
        before = lack[i]
        lack[i] = after = before - sign * coefficient[k]
        # A row that is met twice over, before and after, adds nothing to any score.
        if before > -need[i] or after > -need[i]:
            is_unmet = before > 0 or after > 0
            for j in range(start[i], start[i + 1]):
                u, c = vertex[j], coefficient[j]
                if x[u]:
                    score[u] += urgency[i] * (_clip(after + c, c) - _clip(before + c, c))
                elif is_unmet:
                    score[u] -= urgency[i] * (_clip(after, c) - _clip(before, c))
            if after > NOISE >= before:
                _insert(t.unmet, t.place_in_unmet, t.counters, _UNMET, i)
            elif before > NOISE >= after:
                _remove(t.unmet, t.place_in_unmet, t.counters, _UNMET, i)
        k = earlier_term[k]
    x[v], score[v] = x[v] + sign, score_of_undoing
    t.weight[0] += sign * t.costs[v]
    t.counters[_FLIPS] += 1
    t.flipped_at[v] = t.counters[_FLIPS]
    if is_added:
        _insert(t.held, t.place_in_held, t.counters, _HELD, v)
    else:
        _remove(t.held, t.place_in_held, t.counters, _HELD, v)


def _add_urgency(t: _Tables, i: int, more: float) -> None:
    x, score, vertex, coefficient, lack = t.x, t.score, t.vertex, t.coefficient, t.lack[i]
    t.urgency[i] += more
    for k in range(t.start[i], t.start[i + 1]):
        v, c = vertex[k], coefficient[k]
        if x[v]:
            score[v] += more * _clip(lack + c, c)
        elif lack > 0:
            score[v] -= more * _clip(lack, c)


def _clip(value: float, most: float) -> float:
    """The value, kept between 0 and `most`."""
    if value <= 0:
        return 0.0
    return value if value < most else most


def _insert(items: Table, place: Table, counters: Table, length: int, item: int) -> None:
    """Add an item to a list without order, whose length is counters[length]."""
    items[counters[length]], place[item] = item, counters[length]
    counters[length] += 1


def _remove(items: Table, place: Table, counters: Table, length: int, item: int) -> None:
    """Take an item out of such a list. The last item gets its place."""
    counters[length] -= 1
    last = items[counters[length]]
    items[place[item]], place[last] = last, place[item]


def _draw(counters: Table, below: int) -> int:
    """A random number from 0 to below − 1."""
    counters[_RANDOM] = counters[_RANDOM] * _MULTIPLIER % _MODULUS
    return int(counters[_RANDOM] * below >> 31)


_HELPERS = (
    _take_in_rows,
    _least_missed,
    _most_useful,
    _is_better,
    _flip,
    _add_urgency,
    _clip,
    _insert,
    _remove,
    _draw,
)

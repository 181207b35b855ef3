"""The rows that two or a few listed routes give. docs/routes.md proves them."""

from __future__ import annotations

from bisect import bisect, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...engine.rows import Row
from .nearest import Block


class _Shape(NamedTuple):
    """A row for so many routes, with the coefficients of vertices that split some off the rest."""

    routes: int
    need: int
    splits_off_one: int
    splits_off_two: int


_SHAPES = [
    _Shape(routes=3, need=2, splits_off_one=1, splits_off_two=0),
    _Shape(routes=4, need=6, splits_off_one=2, splits_off_two=3),
    _Shape(routes=5, need=3, splits_off_one=1, splits_off_two=1),
    _Shape(routes=5, need=7, splits_off_one=2, splits_off_two=3),
]
# Groups are drawn from a route and this many of its nearest.
_COMPANY = 6
# A group's row is not worth adding if x has this share of what it needs.
_NEARLY_MET = 0.98


def pair_rows(pairs: Iterable[tuple[str, str]], x: Sequence[float]) -> list[Row]:
    """The row of each pair of routes that is tightest at x, unless another implies it."""
    rows, choices = [], set()
    for one, other in dict.fromkeys((min(pair), max(pair)) for pair in pairs):
        apart = set(one).symmetric_difference(other)
        common = set(one) - apart
        first, second = _only(one, common), _only(other, common)
        if first != second:
            if first == second[::-1] and len(first) == len(common):
                rows.append(_opposite(apart, common))
            apart |= _out_of_order(first, second, x)
        choices.add(frozenset(map(ord, apart)))
    return rows + [Row.at_least(1, choice) for choice in _minimal(choices)]


def _only(route: str, letters: set[str]) -> str:
    return "".join(filter(letters.__contains__, route))


def _out_of_order(first: str, second: str, x: Sequence[float]) -> set[str]:
    """The letters outside a maximal set on which two words agree, grown from those x favours."""
    places = _places(first), _places(second)
    # For each of the two words, the places of the letters that agree so far.
    agreed: tuple[list[int], list[int]] = [], []
    rest = set()
    for letter in sorted(set(first), key=lambda letter: (-x[ord(letter)], letter)):
        one, other = ([bisect(agreed[i], place) for place in places[i][letter]] for i in (0, 1))
        if one != other:
            rest.add(letter)
            continue
        for i in (0, 1):
            for place in places[i][letter]:
                insort(agreed[i], place)
    return rest


def _places(route: str) -> dict[str, list[int]]:
    places = defaultdict(list)
    for place, letter in enumerate(route):
        places[letter].append(place)
    return places


def _opposite(apart: set[str], common: set[str]) -> Row:
    """Routes that pass their common vertices in opposite orders need two of them, or one other."""
    letters = sorted(apart | common)
    return Row(tuple(map(ord, letters)), tuple(2 if v in apart else 1 for v in letters), 2)


def _minimal(sets: Iterable[frozenset[int]]) -> Iterator[frozenset[int]]:
    """The sets that contain no other."""
    # Each set that is kept is filed under one of its members, the one with the fewest so far.
    kept: dict[int, list[frozenset[int]]] = {}
    for members in sorted(sets, key=len):
        if not any(small <= members for v in members for small in kept.get(v, ())):
            kept.setdefault(min(members, key=lambda v: len(kept.get(v, ()))), []).append(members)
            yield members


def group_rows(block: Block) -> Iterator[Row]:
    """For each route, the row that x misses by most among groups of it and its nearest."""
    done = set()
    for i, nearest in enumerate(block.nearest[:, :_COMPANY]):
        company = [i, *nearest[block.distance[i, nearest] < 2].tolist()]
        if len(company) < 3:
            continue
        groups, passes = _groups(len(company)), block.passes[company]
        columns = np.flatnonzero(passes.any(axis=0))
        members_passing = groups.members @ passes[:, columns]
        coefficients = np.take_along_axis(groups.coefficients, members_passing, axis=1)
        share_met = (coefficients @ block.x[columns] / groups.needs).round(6)
        best = share_met.argmin()
        routes = frozenset(block.routes[j] for j in np.compress(groups.members[best], company))
        if share_met[best] < _NEARLY_MET and routes not in done and _in_one_order(routes):
            done.add(routes)
            used = np.flatnonzero(coefficients[best])
            yield Row(
                tuple(block.vertices[columns[used]].tolist()),
                tuple(coefficients[best, used].tolist()),
                int(groups.needs[best]),
                optional=True,
            )


class _Groups(NamedTuple):
    """One line in each table for each shape, and each group of its size that holds route 0."""

    members: NDArray[np.int_]  # 1 for each route of the group
    needs: NDArray[np.int_]
    coefficients: NDArray[np.int_]  # of a vertex that 0, 1, 2, ... of the group's routes pass


@cache
def _groups(size: int) -> _Groups:
    """The groups among so many routes."""
    members, needs, coefficients = [], [], []
    for shape in _SHAPES:
        by_routes_split_off = {1: shape.splits_off_one, 2: shape.splits_off_two}
        split_off = [min(passing, shape.routes - passing) for passing in range(size + 1)]
        for others in combinations(range(1, size), shape.routes - 1):
            members.append([int(i == 0 or i in others) for i in range(size)])
            needs.append(shape.need)
            coefficients.append([by_routes_split_off.get(count, 0) for count in split_off])
    return _Groups(np.array(members), np.array(needs), np.array(coefficients))


def _in_one_order(routes: Iterable[str]) -> bool:
    """Whether any two of the routes pass their common vertices alike."""
    return all(_only(a, set(b)) == _only(b, set(a)) for a, b in combinations(routes, 2))

"""Where lines meet: at ends that lie close together, and at inner points that they share.

Every point of every line gets a *place*, which it shares with the points that it meets. A place
is a junction if a line ends there or if lines part there. Lines are cut at their junctions.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .coordinates import Surface
from .levels import Levels
from .lines import Floats, Indices, StreetLines

TOLERANCE = 0.5  # metres within which the ends of lines are one vertex
# Points are the same if they agree in this many decimals, which is about a millimetre.
_DECIMALS = {Surface.EARTH: 8, Surface.PLANE: 3}
_NEAREST_ENDS = 8  # how many are tried for whether they touch a stretch of a line
_STRETCHES_AT_ONCE = 100_000


@dataclass
class Joined:
    """The links into which lines are cut, and the points at which there is room for doubt.

    Link i runs from the point `spans[i, 0]` to `spans[i, 1]`, which are the vertices `ends[i]`.
    """

    spans: Indices
    ends: Indices
    passing: list[int]  # shared points that are no junctions, as the lines' levels differ
    passing_by_height: list[int]  # the same, by the heights of the points
    touching: list[int]  # ends that lie on another line, but on none of its points


def join(lines: StreetLines, surface: Surface, levels: Levels, *, is_osm: bool) -> Joined:
    """Cut the lines into links between vertices, which are numbered as they appear.

    The ends of lines come first, so that their numbers, which saved results name, do not depend
    on where lines cross.
    """
    is_end = np.zeros(len(lines.points), bool)
    is_end[lines.firsts] = is_end[lines.lasts] = True
    level = _level_of_points(lines, levels)
    place = _places(lines.points, is_end, surface)
    passing: list[int] = []
    if levels.of_ends:
        place = _numbered(place, level)
    else:
        # OpenStreetMap splits a way wherever its layer changes, and joins it to whatever it
        # shares a node with. There, only a line that runs on through a point passes over.
        arms = np.where(is_end, 0 if is_osm else 1, 2)
        place, passing = _part_overpasses(place, level, arms, 0)
    place, by_height = _part_overpasses(place, lines.heights, np.where(is_end, 1, 2), TOLERANCE)

    cuts = np.flatnonzero(_is_junction(lines, place, is_end)[place])
    goes_on = ~np.isin(cuts[:-1], lines.lasts)
    spans = np.column_stack([cuts[:-1][goes_on], cuts[1:][goes_on]])
    tips = place[is_end]
    numbers = _in_order_of_appearance(np.concatenate([tips, place[spans.ravel()]]))
    ends = numbers[len(tips) :].reshape(-1, 2)
    touching = _touching_ends(lines, surface, spans, ends, level, is_end)
    return Joined(spans, ends, passing, by_height, touching)


def _level_of_points(lines: StreetLines, levels: Levels) -> Floats:
    """The inner points of a ramp lie between the levels of its ends."""
    level = ((levels.start + levels.end) / 2)[lines.rows[lines.line_of_points()]]
    firsts, lasts = lines.row_spans().T
    level[firsts], level[lasts] = levels.start, levels.end
    return level


def _numbered(first: NDArray[Any], second: NDArray[Any]) -> Indices:
    """A number from 0 for each pair, which is the same for equal pairs."""
    order = np.lexsort((second, first))
    is_new = (np.diff(first[order]) != 0) | (np.diff(second[order]) != 0)
    numbers = np.empty(len(order), np.int64)
    numbers[order] = np.concatenate([[0], np.cumsum(is_new)])
    return numbers


def _in_order_of_appearance(numbers: Indices) -> Indices:
    _, first_seen, which = np.unique(numbers, return_index=True, return_inverse=True)
    return np.asarray(np.argsort(np.argsort(first_seen))[which], np.int64)


def _places(points: Floats, is_end: NDArray[np.bool_], surface: Surface) -> Indices:
    """Equal points have one place. An end also joins the first end within the tolerance."""
    from scipy.spatial import KDTree

    place = _numbered(*np.round(points, _DECIMALS[surface]).T)
    ends = np.flatnonzero(is_end)
    ends = ends[np.sort(np.unique(place[ends], return_index=True)[1])]  # one for each place
    tree = KDTree(surface.in_space(points[ends]))
    # The nearest end is the end itself.
    distances, _ = tree.query(tree.data, k=[2], distance_upper_bound=2 * TOLERANCE)
    merged = np.arange(place.max() + 1)
    joined: set[int] = set()
    for leader in np.flatnonzero(distances[:, 0] <= TOLERANCE).tolist():
        if leader not in joined:
            near = set(tree.query_ball_point(tree.data[leader], TOLERANCE)) - joined
            merged[place[ends[list(near)]]] = place[ends[leader]]
            joined |= near
    return merged[place]


def _part_overpasses(
    place: Indices, level: Floats, arms: NDArray[Any], tolerance: float
) -> tuple[Indices, list[int]]:
    """Give each level a place of its own where traffic can go on without leaving its level.

    That takes two `arms` on every level: an inner point has two, and an end has one. A level with
    less is the foot of a bridge or a ramp, and then all meet. The result is the new places, and a
    point of each place that was parted.
    """
    lowest, highest = np.full(place.max() + 1, np.inf), np.full(place.max() + 1, -np.inf)
    if not np.isfinite(level).any():
        return place, []
    with np.errstate(invalid="ignore"):  # a place with a point of unknown level stays whole
        np.minimum.at(lowest, place, level)
        np.maximum.at(highest, place, level)
        uneven = np.flatnonzero((highest - lowest > tolerance)[place])
    points_at = defaultdict(list)
    for point in uneven[np.argsort(level[uneven], kind="stable")].tolist():
        points_at[place[point]].append(point)
    result, parted, unused = place.copy(), [], int(place.max()) + 1
    for points in points_at.values():
        floors = np.split(points, np.flatnonzero(np.diff(level[points]) > tolerance) + 1)
        if len(floors) > 1 and all(arms[floor].sum() >= 2 for floor in floors):
            parted.append(points[0])
            for floor in floors:
                result[floor], unused = unused, unused + 1
    return result, sorted(parted)


def _is_junction(
    lines: StreetLines, place: Indices, is_end: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """For each place, whether a line ends there or more than two ways lead away from it.

    A street that is drawn twice, once for each direction, has no junction along the way.
    """
    steps, size = lines.steps(), int(place.max()) + 1
    before, after = place[steps], place[steps + 1]
    stretches = np.unique(np.minimum(before, after) * size + np.maximum(before, after))
    ways = np.bincount(np.concatenate(np.divmod(stretches, size)), minlength=size)
    is_junction = ways > 2
    is_junction[place[is_end]] = True
    return np.asarray(is_junction)


def _touching_ends(
    lines: StreetLines,
    surface: Surface,
    spans: Indices,
    ends: Indices,
    level: Floats,
    is_end: NDArray[np.bool_],
) -> list[int]:
    """The ends that lie on a link of their level, away from its ends, and do not meet it."""
    from scipy.spatial import KDTree

    flat = surface.flattened(lines.points)
    at_line_end = is_end[spans.ravel()]
    vertices, first = np.unique(ends.ravel()[at_line_end], return_index=True)
    tips = spans.ravel()[at_line_end][first]
    tree = KDTree(flat[tips])
    steps, middles, reach = _short_stretches(flat, lines.steps())
    found: set[int] = set()
    for start in range(0, len(steps), _STRETCHES_AT_ONCE):
        batch = slice(start, start + _STRETCHES_AT_ONCE)
        _, near = tree.query(middles[batch], _NEAREST_ENDS, distance_upper_bound=reach + TOLERANCE)
        stretch, rank = np.nonzero(near < len(tips))
        step, tip, vertex = steps[batch][stretch], tips[near[stretch, rank]], near[stretch, rank]
        link = np.searchsorted(spans[:, 0], step, side="right") - 1
        touches = (ends[link] != vertices[vertex, None]).all(axis=1)
        step, tip, link = step[touches], tip[touches], link[touches]
        touches = _distance_to_step(flat[tip], flat[step], flat[step + 1]) <= TOLERANCE
        touches &= (level[tip] == level[step]) | (level[tip] == level[step + 1])
        to_ends = np.linalg.norm(flat[spans[link]] - flat[tip, None], axis=2)
        found.update(tip[touches & (to_ends > TOLERANCE).all(axis=1)].tolist())
    return sorted(found)


def _short_stretches(flat: Floats, steps: Indices) -> tuple[Indices, Floats, float]:
    """Long steps in equal parts: each part's step and middle, and how far any part reaches."""
    offsets = flat[steps + 1] - flat[steps]
    lengths = np.linalg.norm(offsets, axis=1)
    longest = max(1.5 * float(lengths.mean()), TOLERANCE)
    parts = (lengths // longest).astype(np.int64) + 1
    owner = np.repeat(np.arange(len(steps)), parts)
    number = np.arange(len(owner)) - np.repeat(np.cumsum(parts) - parts, parts)
    middles = flat[steps[owner]] + offsets[owner] * ((number + 0.5) / parts[owner])[:, None]
    return steps[owner], middles, longest / 2


def _distance_to_step(points: Floats, starts: Floats, ends: Floats) -> Floats:
    along = ends - starts
    squares = np.maximum((along**2).sum(axis=1), 1e-12)
    share = np.clip(((points - starts) * along).sum(axis=1) / squares, 0, 1)
    return np.asarray(np.linalg.norm(points - starts - share[:, None] * along, axis=1))

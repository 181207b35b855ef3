"""Lemma 7 as a polynomial test, and the two routes that show a failure."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence

from ...core.network import Network
from ...core.sites import Sites
from .pairs import linking_paths
from .reduction import Kernel
from .tracking_set import Cycle, TrackingSet


def failing_cycles(kernel: Kernel, trackers: Collection[int]) -> Iterator[Cycle]:
    """Cycles on which the kernel's trackers, terminals included, fail. None if they track."""
    others = [v for v in range(len(kernel.origin)) if v not in trackers]
    # Each cycle starts with a vertex that would mend it. The forbidden vertices are removed first,
    # while others can still do their work, so that they are not named.
    return TrackingSet(kernel).thin(sorted(others, key=lambda v: kernel.costs[v] < math.inf))


def tracks(kernel: Kernel, trackers: Collection[int]) -> bool:
    """Whether these vertices of the original graph are a tracking set."""
    return next(failing_cycles(kernel, kernel.inside(trackers)), None) is None


def pairs_around(
    kernel: Kernel, cycle: Cycle, trackers: Collection[int]
) -> Iterator[tuple[int, int]]:
    """Local pairs of a failing cycle that hold all its trackers. There is at least one."""
    held = [v for v in cycle if v in trackers]
    if len(held) == 2:
        yield held[0], held[1]
        return
    exits, junctions = kernel.exits, [v for v in cycle if kernel.junction[v]]
    with_way_out = (v for v in junctions if not exits.dead_ends(cycle, v))
    a = held[0] if held else next(with_way_out)
    yield from ((a, b) for b in junctions if b != a and exits.is_local_pair(cycle, a, b))


def lookalikes(
    network: Network | Sites, s: int, t: int, kernel: Kernel, trackers: Collection[int]
) -> tuple[list[int], list[int]] | None:
    """Two routes that show the same sequence of trackers, or None if there are none."""
    inside = kernel.inside(trackers)
    found = next(failing_cycles(kernel, inside), None)
    if found is None:
        return None
    a, b = (kernel.origin[v] for v in next(pairs_around(kernel, found, inside)))
    cycle = kernel.expand(found, closed=True)
    to_s, to_t = linking_paths(network.graph, s, t, cycle, a, b)
    one, other = (_arc(way, to_s[0], to_t[0]) for way in (cycle, cycle[::-1]))
    return to_s[::-1] + one + to_t, to_s[::-1] + other + to_t


def _arc(cycle: Sequence[int], a: int, b: int) -> list[int]:
    """The vertices strictly between a and b, going forward."""
    turned = [*cycle[cycle.index(a) :], *cycle[: cycle.index(a)]]
    return turned[1 : turned.index(b)]

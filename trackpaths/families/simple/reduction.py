"""Reduction Rule 1, and the further reductions that keep the optimum."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import igraph

from ...core.network import Network
from ...core.sites import Sites
from ...engine.run import Run
from .pairs import Exits


def blocks_between(graph: igraph.Graph, s: int, t: int) -> Iterator[tuple[list[int], int, int]]:
    """The blocks that routes pass, each with the vertices where they enter and leave it."""
    place = {v: i for i, v in enumerate(graph.get_shortest_path(s, t))}
    for block in graph.biconnected_components():
        passed = sorted((v for v in block if v in place), key=place.__getitem__)
        if len(passed) > 1:
            yield block, passed[0], passed[-1]


def on_routes(graph: igraph.Graph, s: int, t: int) -> set[int]:
    """Reduction Rule 1: the vertices that lie on some route, in linear time."""
    return {v for block, _, _ in blocks_between(graph, s, t) for v in block}


@dataclass
class Kernel:
    """The blocks that routes pass, side by side, with one vertex for each run of degree 2.

    Each block has its own two `terminals`. They never help as trackers and never harm, so they
    cost 0 and count as `fixed` trackers, as required vertices do. Vertex v is `origin[v]` in the
    graph it came from; `runs[v]` is its whole run, from the end at `adjacency[v][0]`.
    """

    adjacency: list[list[int]]
    terminals: set[int]
    fixed: set[int]
    costs: list[float]
    origin: list[int]
    runs: dict[int, list[int]]

    @cached_property
    def junction(self) -> list[bool]:
        """Whether routes can part or meet at a vertex."""
        return [len(around) > 2 or v in self.terminals for v, around in enumerate(self.adjacency)]

    @cached_property
    def exits(self) -> Exits:
        """What tells the gates and local pairs of cycles."""
        return Exits(self.adjacency, self.terminals)

    @cached_property
    def movable(self) -> list[int]:
        """The vertices that a search may take or leave."""
        return [v for v, cost in enumerate(self.costs) if cost < math.inf and v not in self.fixed]

    def run_within(self, run: Run, taken: Iterable[int] = ()) -> Run:
        """The run as a search on this kernel sees it."""
        origin = [None if v in self.terminals else u for v, u in enumerate(self.origin)]
        return run.reduced(origin, self.costs, taken)

    def removal_order(self, trackers: Collection[int]) -> list[int]:
        """The order of removal that leads to these trackers and then prunes them.

        The dearest go first. Among equals hubs stay longest, and a run, which settles a cycle
        alone, outlasts a junction of degree 3.
        """
        # A run ranks between the degrees 3 and 4.
        worth = [3.5 if len(around) == 2 else len(around) for around in self.adjacency]
        others = [v for v in range(len(worth)) if v not in self.fixed]
        return sorted(others, key=lambda v: (v in trackers, -self.costs[v], worth[v]))

    def inside(self, vertices: Collection[int]) -> set[int]:
        """Trackers of the original graph as trackers of the kernel."""
        held = {v for v, run in self.runs.items() if any(u in vertices for u in run)}
        return held | self.terminals | {v for v, u in enumerate(self.origin) if u in vertices}

    def expand(self, walk: Sequence[int], closed: bool = False) -> tuple[int, ...]:
        """A path or a cycle in the vertices of the original graph."""
        result: list[int] = []
        for i, v in enumerate(walk):
            run = self.runs.get(v, [self.origin[v]])
            if i or closed:
                forward = self.adjacency[v][0] == walk[i - 1]
            else:
                forward = len(walk) == 1 or self.adjacency[v][1] == walk[1]
            result += run if forward else run[::-1]
        return tuple(result)


def reduce(
    network: Network | Sites, s: int, t: int, costs: Sequence[float], required: Collection[int] = ()
) -> Kernel:
    """The kernel for routes from s to t. Of each run it keeps the cheapest vertex."""
    kernel = Kernel([], set(), set(), [], [], {})
    for block, entry, exit_ in blocks_between(network.graph, s, t):
        if len(block) > 2:
            members = set(block)
            around = {v: [u for u in network.adjacency[v] if u in members] for v in sorted(block)}
            _add_block(kernel, around, (entry, exit_), costs, required)
    return kernel


def _add_block(
    kernel: Kernel,
    around: dict[int, list[int]],
    terminals: Collection[int],
    costs: Sequence[float],
    required: Collection[int],
) -> None:
    """Add a block's junctions, then one vertex for each run. `around` holds its neighbours."""

    def add(v: int, neighbours: Iterable[int]) -> int:
        new = len(kernel.origin)
        kernel.origin.append(v)
        kernel.adjacency.append(list(neighbours))
        kernel.costs.append(0.0 if v in terminals else costs[v])
        if v in terminals:
            kernel.terminals.add(new)
        if v in terminals or v in required:
            kernel.fixed.add(new)
        return new

    junctions = {v: add(v, ()) for v in around if len(around[v]) > 2 or v in terminals}
    walked: set[int] = set()
    for start, first in junctions.items():
        for v in around[start]:
            if v in junctions:
                kernel.adjacency[first].append(junctions[v])
            elif v not in walked:
                run, previous = [], start
                while v not in junctions:
                    run.append(v)
                    one, other = around[v]
                    previous, v = v, other if one == previous else one
                walked.add(previous)
                ends = (first, junctions[v])
                middle = add(min(run, key=lambda u: (costs[u], u not in required)), ends)
                kernel.runs[middle] = run
                for end in ends:
                    kernel.adjacency[end].append(middle)


def merge_parallel(kernel: Kernel) -> tuple[Kernel, set[int]]:
    """A kernel without parallel runs, and the trackers that an optimum holds on those removed.

    Of two runs between the same junctions one needs a tracker, and to all other cycles they are
    alike. So the cheaper gets it and is removed, which may join two more runs into one.
    The result no longer knows its runs, so it cannot `expand`.
    """
    around = {v: dict.fromkeys(neighbours) for v, neighbours in enumerate(kernel.adjacency)}
    taken: set[int] = set()
    run_between: dict[frozenset[int], int] = {}

    def is_run(v: int) -> bool:
        return v in around and len(around[v]) == 2 and v not in kernel.terminals

    def price(v: int) -> tuple[float, bool]:
        # Among free vertices a required one is preferred, since it is taken anyway.
        return kernel.costs[v], v not in kernel.fixed

    def remove(v: int) -> list[int]:
        ends = list(around.pop(v))
        for end in ends:
            del around[end][v]
        waiting.extend(ends)
        return ends

    waiting = list(kernel.runs)
    while waiting:
        if not is_run(v := waiting.pop()):
            continue
        a, b = ends = frozenset(around[v])
        twin = run_between.get(ends, v)
        if b in around[a]:
            # The run is parallel to an edge, which cannot be tracked.
            taken.add(v)
            remove(v)
        elif twin != v and is_run(twin) and around[twin].keys() == ends:
            cheaper, run_between[ends] = sorted((v, twin), key=price)
            taken.add(cheaper)
            remove(cheaper)
            waiting.append(run_between[ends])
        elif (u := next(filter(is_run, (a, b)), None)) is not None:
            # A removal has left two runs in a row, and only the cheaper is kept.
            one, other = remove(max(u, v, key=price))
            around[one][other] = around[other][one] = None
            waiting.extend(w for end in (one, other) if len(around[end]) == 2 for w in around[end])
        else:
            run_between[ends] = v
    if not taken:
        return kernel, set()
    new = {v: i for i, v in enumerate(around)}
    merged = Kernel(
        adjacency=[[new[u] for u in around[v]] for v in new],
        terminals={new[v] for v in kernel.terminals},
        fixed={new[v] for v in kernel.fixed if v in new},
        costs=[kernel.costs[v] for v in new],
        origin=[kernel.origin[v] for v in new],
        runs={},
    )
    return merged, {kernel.origin[v] for v in taken}

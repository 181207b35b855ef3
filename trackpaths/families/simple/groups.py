"""The complete family of groups of §4. The approximation only ever lists a part of it."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ...core.network import Network
from ...engine.cycles import Adjacency
from ...forests.family import cycles_holding
from ...forests.layer import Group, group_of
from .pairs import LOOP, Exits
from .reduction import blocks_between


def all_groups(network: Network, s: int, t: int, feedback: Collection[int]) -> Iterator[Group]:
    """The group of each cycle and local pair that holds all the cycle's feedback vertices."""
    for block, entry, exit_ in blocks_between(network.graph, s, t):
        if len(block) > 2:
            block.sort()
            new = {v: i for i, v in enumerate(block)}
            adjacency = [[new[u] for u in network.adjacency[v] if u in new] for v in block]
            held = {new[v] for v in block if v in feedback}
            for cycle, (a, b) in _local_pairs(adjacency, (new[entry], new[exit_]), held):
                yield group_of([block[v] for v in cycle], (block[a], block[b]))


def _local_pairs(
    adjacency: Adjacency, terminals: Collection[int], feedback: set[int]
) -> Iterator[tuple[list[int], tuple[int, int]]]:
    """Cycles with each local pair that holds all their feedback vertices, of which `a` is one."""
    exits = Exits(adjacency, terminals)
    for count in (1, 2):
        for cycle in cycles_holding(adjacency, feedback, count):
            gate, a = dict(zip(cycle, exits.gates(cycle), strict=True)), cycle[0]
            for b in cycle[1:]:
                is_local_pair = LOOP not in (gate[a], gate[b]) and gate[a] != gate[b]
                if is_local_pair and (count == 1 or b in feedback):
                    yield cycle, (a, b)

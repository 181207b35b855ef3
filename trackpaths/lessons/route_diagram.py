"""A graph with a source and a target, as the lessons on tracking use it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, pairwise, product
from typing import Any

from ..api.tracking import track, verify
from ..errors import InputError
from ..families.simple.pairs import LOOP, Exits, linking_paths
from ..families.simple.reduction import blocks_between, on_routes
from ..solution import Path, Solution, Verdict
from ..visual.picture import Line, Picture
from .diagram import Diagram


def local_pairs(gates: Mapping[Any, Any]) -> list[tuple[Any, Any]]:
    """The local pairs of a cycle: every two of its vertices that have different gates."""
    return [(a, b) for a, b in combinations(gates, 2) if gates[a] != gates[b]]


class RouteDiagram(Diagram):
    """A Diagram with two terminals."""

    def __init__(self, graph: Any, source: Any, target: Any, *, small: bool = False) -> None:
        super().__init__(graph, small=small)
        self.ends = self.network.terminals(source, target)

    @property
    def terminals(self) -> tuple[Any, Any]:
        """The names of the source and the target."""
        return self.network.names[self.ends[0]], self.network.names[self.ends[1]]

    def move(self, terminal: str, vertex: Any) -> None:
        """Put the "source" or the "target" on another vertex."""
        source, target = self.terminals
        if terminal == "source":
            self.ends = self.network.terminals(vertex, target)
        else:
            self.ends = self.network.terminals(source, vertex)

    def track(self, method: str = "exact", weights: Any = None) -> Solution:
        """A tracking set."""
        return track(self.graph, *self.terminals, method=method, weights=weights, progress=False)

    def verify(self, trackers: Iterable[Any]) -> Verdict:
        """Whether these trackers will do."""
        return verify(self.graph, *self.terminals, trackers)

    def routes(self) -> list[Path]:
        """All routes, shortest first."""
        routes = self.network.graph.get_all_simple_paths(*self.ends)
        return [self.network.named_all(route) for route in sorted(routes, key=len)]

    def passed(self) -> set[Any]:
        """The vertices that Reduction Rule 1 keeps."""
        return set(self.network.named_all(on_routes(self.network.graph, *self.ends)))

    def gates(self, cycle: Path) -> dict[Any, Any]:
        """The gate of each vertex of the cycle that has a way out."""
        network, indices = self.network, self.network.indices(cycle)
        for block, *ends in blocks_between(network.graph, *self.ends):
            if set(indices) <= set(block):
                inside = network.graph.es.select(_within=block).subgraph(delete_vertices=False)
                gates = Exits(inside.get_adjlist(), ends).gates(indices)
                pairs = zip(cycle, gates, strict=True)
                return {v: network.names[gate] for v, gate in pairs if gate != LOOP}
        return {}

    def cycle_of(self, group: Sequence[Path], feedback: set[Any]) -> Path:
        """A cycle that is the group's paths and a local pair with a vertex of the feedback set."""
        first, second = group[0], group[1] if len(group) > 1 else ()
        after, before = self._neighbours(first[-1]), self._neighbours(first[0])
        for a, b, rest in product(after, before, (second, second[::-1])):
            cycle = (*first, a, *rest, b)
            if not self._is_cycle(cycle) or feedback.isdisjoint((a, b)):
                continue
            if {a, b} in map(set, local_pairs(self.gates(cycle))):
                return cycle
        raise InputError(f"{group} is no group of this feedback set")

    def _neighbours(self, vertex: Any) -> Path:
        return self.network.named_all(self.network.adjacency[self.network.index(vertex)])

    def _is_cycle(self, vertices: Path) -> bool:
        steps = pairwise((*vertices, vertices[0]))
        distinct = len(set(vertices)) == len(vertices)
        return distinct and all(v in self._neighbours(u) for u, v in steps)

    def ways_in_and_out(self, cycle: Path, pair: Iterable[Any]) -> tuple[Path, Path, list[Line]]:
        """The way from the source to a local pair, the way on to the target, and their lines."""
        indices, named = self.network.indices, self.network.named_all
        to_s, to_t = linking_paths(self.network.graph, *self.ends, indices(cycle), *indices(pair))
        way_in, way_out = named(to_s[::-1]), named(to_t)
        both = Line(way_in, "way in", "first"), Line(way_out, "way out", "second")
        return way_in, way_out, [line for line in both if len(line.vertices) > 1]

    def routes_round(self, cycle: Path, pair: Iterable[Any]) -> list[Line]:
        """The two routes that part at one vertex of a local pair, and meet at the other."""
        way_in, way_out, _ = self.ways_in_and_out(cycle, pair)
        start = cycle.index(way_in[-1])
        around = cycle[start:] + cycle[:start]
        end = around.index(way_out[0])
        one_side, other_side = around[1:end], around[end + 1 :][::-1]
        return [
            Line((*way_in, *one_side, *way_out), "one route", "first"),
            Line((*way_in, *other_side, *way_out), "the other route", "second"),
        ]

    def picture(
        self, chosen: Iterable[Any] = (), added: Iterable[Any] = (), **rest: Any
    ) -> Picture:
        """A terminal keeps its own marker, so words say when it is chosen too."""
        hidden = {v: "in the set" for v in self.terminals if v in chosen}
        rest["numbers"] = {**rest.get("numbers", {}), **hidden}
        return super().picture(chosen, added, **rest)

    def roles(self, chosen: Iterable[Any], added: Iterable[Any]) -> dict[Any, str]:
        """The terminals are marked too, and what lies on no route is faded."""
        faded = dict.fromkeys(set(self.network.names) - self.passed(), "faded")
        ends = dict(zip(self.terminals, ("source", "target"), strict=True))
        return faded | super().roles(chosen, added) | ends

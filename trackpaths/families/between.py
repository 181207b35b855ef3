"""What the families of routes from a source to a target share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, ClassVar, Self

import igraph

from ..core.links import Links
from ..core.network import Network
from ..core.sites import Sites, Walk
from ..errors import InputError, diverted_warnings
from ..solution import Vertex
from .protocol import Family, Reader, recorded

# The stops of a route are its source, its sightings and its target, and a leg leads from one stop
# to the next. A Joiner takes the stops and a deadline. It gives a way for each leg, and a second
# such choice if there is one, or it raises Broken.
Joiner = Callable[[list[int], float], list[list[Walk]]]


class Broken(Exception):
    """No route makes these stops, because the leg with this number cannot follow those before.

    `has_way` says whether the leg would have a way if the others were not there.
    """

    def __init__(self, leg: int, has_way: bool) -> None:
        super().__init__(leg, has_way)
        self.leg, self.has_way = leg, has_way


@dataclass(frozen=True)
class Rules:
    """The keywords that say which routes count, and where the trackers stand."""

    routes: str = "all"
    lengths: str | None = None
    on: str = "vertices"
    faults: int = 0


class Between(Family):
    """Some of the simple paths from `s` to `t`.

    A family that `follows_arcs` also passes no zone. `faults_on` lists the kinds of site for
    which it allows sensors to fail.
    """

    follows_arcs: ClassVar[bool] = True
    takes_lengths: ClassVar[bool] = False
    faults_on: ClassVar[tuple[str, ...]] = ()

    def __init__(self, sites: Sites, source: Vertex, target: Vertex, rules: Rules) -> None:
        self.sites, self.rules = sites, rules
        self.s, self.t = sites.network.terminals(source, target)
        self.parameters = {"source": sites.names[self.s], "target": sites.names[self.t]}
        self.parameters["routes"] = self.name
        if self.takes_lengths:
            self.parameters["lengths"] = rules.lengths
        self.faults = int(rules.faults)
        self.parameters |= recorded(sites.on, self.faults)
        self.ignored = self._ignores(sites.network)
        self.zones = sites.network.zones - {self.s, self.t} if self.follows_arcs else set()
        # The graph of `sites` without the edges of those zones.
        self.graph = sites.graph
        if self.zones:
            self.graph = graph = sites.graph.copy()
            graph.delete_edges({edge for v in self.zones for edge in graph.incident(v, "all")})
            if self.t not in graph.subcomponent(self.s, mode="out"):
                raise InputError(
                    f"no route leads from {source!r} to {target!r} without passing a zone; "
                    "choose other ends, or let the zones be passed"
                )

    @classmethod
    def _ignores(cls, network: Network) -> tuple[str, ...]:
        """What the network has that these routes take no notice of."""
        if cls.follows_arcs:
            return ()
        features = {"one-way links": network.has_one_way, "zones": bool(network.zones)}
        return tuple(name for name, is_present in features.items() if is_present)

    @classmethod
    def prepare(cls, graph: igraph.Graph, rules: Rules, *, quiet: bool = False) -> Sites:
        """The sites of a graph under these rules. Families with different ends can share them."""
        network = Network(graph, keep_directions=cls.follows_arcs, quiet=True)
        if not quiet:
            ignored = " and ".join(cls._ignores(network))
            advice = f'This question ignores the graph\'s {ignored}; routes="directed" obeys them.'
            network.announce(merged=rules.on == "vertices", advice=advice if ignored else "")
        with diverted_warnings() if quiet else nullcontext():
            if rules.on == "vertices":
                return Sites(network, rules.lengths)
            return Links(network, rules.lengths, one_way=network.graph.is_directed())

    @classmethod
    def again(cls, graph: igraph.Graph, parameters: Mapping[str, Any]) -> Self:
        rules = Rules(**{f.name: parameters[f.name] for f in fields(Rules) if f.name in parameters})
        sites = cls.prepare(graph, rules, quiet=True)
        return cls(sites, parameters["source"], parameters["target"], rules)

    @abstractmethod
    def joiner(self, trackers: frozenset[int]) -> tuple[set[int], Joiner]:
        """`passed()`, and the search for disjoint tracker-free ways from each stop to the next."""

    def reader(self, trackers: frozenset[int]) -> Reader:
        return partial(self._read, trackers, *self.joiner(trackers))

    def _read(
        self, trackers: frozenset[int], passed: set[int], join: Joiner, seen: Walk, deadline: float
    ) -> list[Walk]:
        stops = self._stops(trackers, passed, seen)
        try:
            choices = join(stops, deadline)
        except Broken as broken:
            raise self._explain(broken, seen, stops) from None
        return [[self.s, *(v for way in ways for v in way[1:])] for ways in choices]

    def _stops(self, trackers: frozenset[int], passed: set[int], seen: list[int]) -> list[int]:
        """The sightings with the source before them and the target after, each once."""
        s, t, earlier = self.s, self.t, set()
        for i, v in enumerate(seen):
            if v in earlier:
                why = f"comes twice, and a route passes no {self.sites.noun} twice"
            elif v not in passed:
                why = f"lies on no {self.noun} from the source to the target"
            elif v == s and i > 0:
                why = "is the source but not first"
            elif v == t and i < len(seen) - 1:
                why = "is the target but not last"
            else:
                earlier.add(v)
                continue
            raise InputError(f"no route fits: {self.sighting(seen, i)} {why}")
        for v, role, place in (s, "source", "begin"), (t, "target", "end"):
            if v in trackers and v not in earlier:
                raise InputError(
                    f"no route fits: the {role} {self.sites.names[v]!r} is a tracker, "
                    f"so the sightings must {place} with it"
                )
        return [s, *(v for v in seen if v not in (s, t)), t]

    def _explain(self, broken: Broken, seen: list[int], stops: list[int]) -> InputError:
        def described(v: int) -> str:
            if v in seen:
                return self.sighting(seen, seen.index(v))
            return f"the {'source' if v == self.s else 'target'} {self.sites.names[v]!r}"

        why = (
            "every way without a tracker crosses the route before it"
            if broken.has_way
            else f"no {self.noun} goes from one to the other without passing another tracker"
        )
        start, end = stops[broken.leg], stops[broken.leg + 1]
        return InputError(
            f"the sightings break between {described(start)} and {described(end)}: {why}; "
            "look there for a missed or a false sighting"
        )

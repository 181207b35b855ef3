"""From a sequence of sightings back to the route."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import combinations
from typing import Any, Self

from ..core.network import as_list
from ..core.options import deadline_in
from ..core.sites import Walk
from ..errors import InfeasibleError, InputError, TrackPathsError, diverted_warnings
from ..families.protocol import Family
from ..solution import Path, Vertex
from .door import family_of, listed
from .old_decoders import NAMED_BY_D21C248, provide, question_in

_SECONDS = 30.0

# Pickle imports this module for a Decoder before it looks for the classes inside an old one.
provide(NAMED_BY_D21C248)


def decode(
    graph: Any,
    source: Vertex,
    target: Vertex,
    trackers: Iterable[Vertex],
    sightings: Iterable[Vertex],
    *,
    routes: str = "all",
    lengths: str | None = None,
    on: str = "vertices",
    faults: int = 0,
    failed: Iterable[Vertex] = (),
    time_limit: float = _SECONDS,
) -> Path:
    """The one route on which the trackers see exactly this sequence. No routes are listed.

    If there is none, an InputError says where the sequence breaks. If there are several, an
    InfeasibleError holds two `routes`. For trackers that are far from a tracking set the question
    is NP-hard, and a TrackPathsError ends the search after `time_limit` seconds.

    `failed` names the sensors that are out of service. With `faults=r`, sightings that fit no route
    are also tried against unnamed failures, up to r in all.

    >>> decode([("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")], "s", "t", ["a"], [])
    ('s', 'b', 't')
    """
    decoder = Decoder(
        graph, source, target, trackers, routes=routes, lengths=lengths, on=on, faults=faults
    )
    return decoder(sightings, failed=failed, time_limit=time_limit)


class Decoder:
    """`decode`, prepared once for many sequences: `decoder(sightings)` is the route.

    >>> Decoder.for_routes([["a", "b", "c"], ["c", "b", "a"]], ["a", "b"])(["b", "a"])
    ('c', 'b', 'a')
    """

    def __init__(
        self,
        graph: Any,
        source: Vertex,
        target: Vertex,
        trackers: Iterable[Vertex],
        *,
        routes: str = "all",
        lengths: str | None = None,
        on: str = "vertices",
        faults: int = 0,
    ) -> None:
        self._prepare(
            family_of(graph, source, target, routes=routes, lengths=lengths, on=on, faults=faults),
            trackers,
        )

    def _prepare(self, family: Family, trackers: Iterable[Vertex]) -> None:
        self._family = family
        self._trackers = Counter(family.sites.indices(trackers, "tracker"))
        self._last = frozenset(self._trackers), family.reader(frozenset(self._trackers))
        # The graph is copied, since its owner may change it before the decoder is pickled.
        self._question = {
            "graph": family.sites.network.original.copy(),
            "trackers": family.sites.named_all(self._trackers.elements()),
            **family.parameters,
        }

    def __getstate__(self) -> dict[str, Any]:
        """Only the question is stored, so that a pickle names none of the inner classes."""
        prepared = ("_family", "_trackers", "_last")
        return {key: value for key, value in vars(self).items() if key not in prepared}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = dict(state)
        question = dict(state.pop("_question", None) or question_in(state))
        vars(self).update(state)
        graph, trackers = question.pop("graph"), question.pop("trackers")
        with diverted_warnings():  # They were given when the decoder was made.
            if "source" in question:
                self._prepare(family_of(graph, **question), trackers)
                return
            routes = question.pop("routes")
            # Routes that came without a graph have one of their vertices alone.
            if not graph.ecount() and any(len(route) > 1 for route in routes):
                graph = None
            self._prepare(listed(routes, graph, trackers, **question), trackers)

    @classmethod
    def for_routes(
        cls,
        routes: Iterable[Iterable[Vertex]],
        trackers: Iterable[Vertex],
        *,
        graph: Any = None,
        on: str = "vertices",
        see_all: bool = False,
        faults: int = 0,
    ) -> Self:
        """A decoder that chooses among listed routes, as `track_routes` takes them."""
        decoder, trackers = cls.__new__(cls), as_list(trackers)
        decoder._prepare(
            listed(routes, graph, trackers, on=on, see_all=see_all, faults=faults), trackers
        )
        return decoder

    def __call__(
        self,
        sightings: Iterable[Vertex],
        *,
        failed: Iterable[Vertex] = (),
        time_limit: float = _SECONDS,
    ) -> Path:
        """The one route with these sightings, or an error as from `decode`."""
        family, deadline = self._family, deadline_in(time_limit)
        if isinstance(sightings, set | frozenset):
            raise InputError("a set has no order; give the sightings as a list, first to last")
        seen = family.sites.indices(sightings, "sighting")
        down = Counter(family.sites.indices(failed, "failed sensor"))
        if extra := down - self._trackers:
            site = family.sites.names[min(extra)]
            raise InputError(f"more sensors have failed at {site!r} than the trackers hold there")
        working = self._trackers - down
        for i, v in enumerate(seen):
            if v not in working:
                why = "has failed" if v in down else "is not one of the trackers"
                raise InputError(f"{family.sighting(seen, i)} {why}")
        try:
            walks = self._fitting(seen, working, family.faults - down.total(), deadline)
        except TimeoutError:
            raise TrackPathsError(
                f"the trackers leave so many ways open that {time_limit:g} s did not decide these "
                "sightings; use trackers that pass verify, or raise time_limit"
            ) from None
        if len(walks) > 1:
            raise InfeasibleError(
                "several routes give these sightings; add a tracker where they differ",
                routes=tuple(map(family.sites.route, walks[:2])),
            )
        return family.sites.route(walks[0])

    def _fitting(self, seen: Walk, working: Counter[int], spare: int, until: float) -> list[Walk]:
        """The routes that fit or, failing that, those that do without `spare` unseen sensors."""
        trackers, last = frozenset(working), self._last
        if last[0] != trackers:
            self._last = last = trackers, self._family.reader(trackers)
        try:
            return last[1](seen, until)
        except InputError:
            unseen, found = sorted(trackers.difference(seen)), dict[tuple[int, ...], Walk]()
            for lost in (c for k in range(spare) for c in combinations(unseen, k + 1)):
                if time.monotonic() > until:
                    raise TimeoutError from None
                if len(found) < 2 and sum(working[v] for v in lost) <= spare:
                    with suppress(InputError):
                        walks = self._family.reader(trackers.difference(lost))(seen, until)
                        found |= {tuple(walk): walk for walk in walks}
            if not found:
                raise
            return list(found.values())

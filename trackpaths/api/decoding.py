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
from ..families.protocol import Family, Reader
from ..solution import Path, Vertex
from .old_decoders import NAMED_BY_D21C248, provide, question_in
from .validation import family_of, listed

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
    """The one route on which the trackers see exactly this sequence.

    No routes are listed. Any set of trackers is accepted, but for one that is far from a tracking
    set the question is NP-hard. To decode many sequences, make a `Decoder`.

    Parameters
    ----------
    graph, source, target
        As for `track`.
    trackers : iterable of sites, or a result
        Where the sensors stand.
    sightings : iterable of sites
        The trackers that the traveller passed, first to last.
    routes, lengths, on, faults
        The question, as for `track`. With ``faults=r``, sightings that fit no route are also
        tried against unnamed failures, up to r in all.
    failed : iterable of sites, optional
        The sensors that are known to be out of service.
    time_limit : float, default 30
        Seconds for the search.

    Returns
    -------
    tuple
        The route's vertices. With ``on="links"`` it also has the attribute ``links``.

    Raises
    ------
    InputError
        If no route gives these sightings. The message says where the sequence breaks.
    InfeasibleError
        If several routes give them. Its ``routes`` are two of those.
    TrackPathsError
        If the time limit ends the search before it is decided.

    Examples
    --------
    >>> decode([("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")], "s", "t", ["a"], [])
    ('s', 'b', 't')
    """
    decoder = Decoder(
        graph, source, target, trackers, routes=routes, lengths=lengths, on=on, faults=faults
    )
    return decoder(sightings, failed=failed, time_limit=time_limit)


class Decoder:
    """`decode`, prepared once for many sequences: ``decoder(sightings)`` is the route.

    A decoder can be pickled. The pickle holds only the question, which is prepared again when it
    is loaded.

    Parameters
    ----------
    graph, source, target
        As for `track`.
    trackers : iterable of sites, or a result
        Where the sensors stand.
    routes, lengths, on, faults
        The question, as for `track`.

    Raises
    ------
    InputError
        If an argument cannot be used, or no route leads from the source to the target.

    Examples
    --------
    >>> decoder = Decoder([("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")], "s", "t", ["a"])
    >>> decoder(["a"]), decoder([])
    (('s', 'a', 't'), ('s', 'b', 't'))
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
        """A decoder that chooses among listed routes.

        Parameters
        ----------
        routes : iterable of sequences of vertices
            As for `track_routes`.
        trackers : iterable of sites, or a result
            Where the sensors stand. A site stands once for each sensor that it holds.
        graph, on, see_all, faults
            The question, as for `track_routes`.

        Returns
        -------
        Decoder

        Raises
        ------
        InputError
            If an argument cannot be used.

        Examples
        --------
        >>> Decoder.for_routes([["a", "b", "c"], ["c", "b", "a"]], ["a", "b"])(["b", "a"])
        ('c', 'b', 'a')
        """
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
        """The one route with these sightings.

        Parameters
        ----------
        sightings : iterable of sites
            The trackers that the traveller passed, first to last.
        failed : iterable of sites, optional
            The sensors that are known to be out of service.
        time_limit : float, default 30
            Seconds for the search.

        Returns
        -------
        tuple
            The route's vertices. With ``on="links"`` it also has the attribute ``links``.

        Raises
        ------
        InputError
            If no route gives these sightings. The message says where the sequence breaks.
        InfeasibleError
            If several routes give them. Its ``routes`` are two of those.
        TrackPathsError
            If the time limit ends the search before it is decided.
        """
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

    def _fitting(
        self, seen: Walk, working: Counter[int], unnamed_faults: int, deadline: float
    ) -> list[Walk]:
        """The routes that fit. If none does, those that fit after some unnamed failures."""
        trackers = frozenset(working)
        try:
            return self._reader_for(trackers)(seen, deadline)
        except InputError:
            if walks := self._fitting_after_failures(seen, working, unnamed_faults, deadline):
                return walks
            raise

    def _reader_for(self, trackers: frozenset[int]) -> Reader:
        """The last reader is kept, since the same sensors usually work for many sequences."""
        last_trackers, reader = self._last
        if trackers != last_trackers:
            reader = self._family.reader(trackers)
            self._last = trackers, reader
        return reader

    def _fitting_after_failures(
        self, seen: Walk, working: Counter[int], faults: int, deadline: float
    ) -> list[Walk]:
        """Try each set of silent sites that hold at most `faults` sensors, until two routes fit."""
        silent = sorted(working.keys() - seen)
        found: dict[tuple[int, ...], Walk] = {}
        for size in range(1, faults + 1):
            for lost in combinations(silent, size):
                if time.monotonic() > deadline:
                    raise TimeoutError
                if sum(working[v] for v in lost) <= faults:
                    with suppress(InputError):
                        reader = self._family.reader(frozenset(working).difference(lost))
                        found |= {tuple(walk): walk for walk in reader(seen, deadline)}
                if len(found) > 1:
                    return list(found.values())
        return list(found.values())

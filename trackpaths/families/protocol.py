"""What every family of routes answers. docs/architecture.md says how to add one."""

from __future__ import annotations

import math
import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import igraph

from ..core.options import Options, Prices
from ..core.sites import Sites, Walk
from ..errors import InfeasibleError
from ..runtime.solving import Task, solve
from ..solution import Path, Solution, Verdict

# From sightings and a deadline to the one route that fits, or to two of several. If none fits, it
# raises an InputError that says where the sightings break; at the deadline, a TimeoutError.
Reader = Callable[[list[int], float], list[Walk]]


class Family(ABC):
    """The routes that count, in the integers of `sites`. A result records the `parameters`.

    `name` is the value of `routes=`, `noun` is what messages call one route, and `problem` is the
    value of a result's field.
    """

    name: ClassVar[str]
    noun: ClassVar[str]
    problem: ClassVar[str] = "tracking"
    sites: Sites
    parameters: dict[str, Any]
    faults = 0
    # The vertices that these routes may not pass.
    zones: Collection[int] = ()
    # What the graph has and these routes take no notice of.
    ignored: tuple[str, ...] = ()

    @classmethod
    @abstractmethod
    def again(cls, graph: igraph.Graph, parameters: Mapping[str, Any]) -> Self:
        """The family that a result with these parameters is about, made without any warning."""

    @abstractmethod
    def task(self, prices: Prices, options: Options) -> Task:
        """The search for trackers, or an InfeasibleError."""

    @abstractmethod
    def lookalikes(
        self, trackers: Collection[int], deadline: float = math.inf
    ) -> Sequence[Walk] | None:
        """Two routes that show the same sequence of trackers, or None if there are none.

        A check that is undecided at the deadline, on `time.monotonic`, raises TimeoutError.
        """

    @abstractmethod
    def passed(self) -> set[int]:
        """The vertices that lie on a route, and perhaps some that cannot be ruled out."""

    @abstractmethod
    def reader(self, trackers: frozenset[int]) -> Reader:
        """The decoder of these trackers' sightings."""

    @abstractmethod
    def random_walk(self, rng: random.Random) -> Walk:
        """Some route."""

    def weak_spot(self, sensors: set[int]) -> set[int]:
        """At most `faults` sensors whose failure breaks a tracking set; empty if none do."""
        return set()

    def verdict(self, trackers: Iterable[Any], deadline: float = math.inf) -> Verdict:
        """The answer of `verify` for trackers given by name."""
        sites, failed = self.sites, set[int]()
        chosen = sites.sensors(trackers, "tracker")
        walks = self.lookalikes(chosen, deadline)
        if not walks and self.faults and (failed := self.weak_spot(chosen)):
            walks = self.lookalikes(chosen - failed, deadline)
        return Verdict(
            **sites.fields(chosen),
            routes=tuple(map(sites.route, walks or ())) or None,
            problem=self.problem,
            parameters=self.parameters,
            ignored=self.ignored,
            failed=sites.named_set(failed),
        )

    def solve(self, prices: Prices, options: Options) -> Solution:
        """The answer of `track`."""
        return solve(replace(self.task(prices, options), ignored=self.ignored), prices, options)

    def random_route(self, seed: int) -> Path:
        """Some route, by name."""
        return self.sites.route(self.random_walk(random.Random(seed)))

    def refuse(self, walks: Sequence[Walk] | None) -> None:
        """Raise an InfeasibleError if `walks`, the lookalikes of all allowed sites, exist."""
        if walks:
            why = f"two {self.noun}s differ only in"
            if len(walks) == 1:
                why = "a route passes nothing but"
            raise InfeasibleError(
                f"{why} forbidden {self.sites.on}; allow one of those",
                routes=tuple(map(self.sites.route, walks)),
            )

    def sighting(self, seen: Sequence[int], i: int) -> str:
        """One of the sightings, for a message."""
        return f"sighting {i + 1} ({self.sites.names[seen[i]]!r})"


def recorded(on: str, faults: int) -> dict[str, Any]:
    """These two keywords as a result records them: each is left out at its default."""
    parameters: dict[str, Any] = {}
    if on != "vertices":
        parameters["on"] = on
    if faults:
        parameters["faults"] = faults
    return parameters

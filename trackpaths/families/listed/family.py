"""The routes of a list, with any ends."""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any, Self

import igraph

from ...core.options import Options, Prices, fault_count
from ...core.sites import Walk
from ...errors import InputError
from ...runtime.solving import Task
from ..protocol import Family, Reader, recorded
from .catalogue import Catalogue, lookalikes, sightings, word
from .faults import failures, find_sensors, survives
from .nearest import BLOCK_ROUTES
from .search import assist, find_trackers


class ListedRoutes(Family):
    """The routes of a catalogue, as `words` that must all give different sightings.

    With `see_all` the empty route is among them: a route that differs from it passes a tracker.
    """

    name, noun, problem = "listed", "route", "routes"

    def __init__(self, catalogue: Catalogue, see_all: bool = False, faults: int = 0) -> None:
        self.catalogue, self.sites, self.faults = catalogue, catalogue.sites, fault_count(faults)
        self.sites.copies = self.faults + 1
        self.words = ["", *catalogue.words] if see_all else catalogue.words
        self.parameters = {"routes": catalogue.routes, "see_all": bool(see_all)}
        self.parameters |= recorded(self.sites.on, self.faults)

    @classmethod
    def again(cls, graph: igraph.Graph, parameters: Mapping[str, Any]) -> Self:
        on = parameters.get("on", "vertices")
        catalogue = Catalogue(parameters["routes"], graph, on=on, quiet=True)
        return cls(catalogue, parameters.get("see_all", False), parameters.get("faults", 0))

    def task(self, prices: Prices, options: Options) -> Task:
        size, used = self.sites.size, self.passed()
        allowed = {v for v, cost in enumerate(prices.costs) if cost < math.inf and v % size in used}
        self.refuse(self.lookalikes(allowed))
        words, required = self.words, frozenset(prices.required)
        if self.faults:
            return Task(
                self.problem,
                self.parameters,
                fallback=allowed,
                check=partial(survives, words, required, size, self.faults),
                search=partial(find_sensors, words, required, size, self.faults, options.method),
            )
        # On a short list the main search swaps long enough itself, and a second one only costs.
        is_long = len(words) > BLOCK_ROUTES
        return Task(
            self.problem,
            self.parameters,
            fallback=allowed,
            check=partial(_tracks, words),
            search=partial(find_trackers, words, required, options.method),
            assistant=partial(assist, words, required) if is_long else None,
        )

    def weak_spot(self, sensors: set[int]) -> set[int]:
        size = self.sites.size
        for _, _, failed in failures(self.words, sensors, size, self.faults):
            return {v for v in sensors if chr(v % size) in failed}
        return set()

    def lookalikes(
        self, trackers: Collection[int], deadline: float = math.inf
    ) -> Sequence[Walk] | None:
        found = lookalikes(self.words, {v % self.sites.size for v in trackers})
        return [list(map(ord, route)) for route in found] if found else None

    def passed(self) -> set[int]:
        return self.catalogue.used

    def reader(self, trackers: frozenset[int]) -> Reader:
        words, table = self.catalogue.words, defaultdict(list)
        for route, seen in zip(words, sightings(words, trackers), strict=True):
            table[seen].append(route)
        return partial(self._look_up, table)

    def _look_up(self, table: dict[str, list[str]], seen: list[int], deadline: float) -> list[Walk]:
        key = word(seen)
        if key in table and (seen or not self.parameters["see_all"]):
            return [list(map(ord, route)) for route in table[key][:2]]
        if not seen:
            raise InputError("there are no sightings, but every listed route passes a tracker")
        # Count how many of the sightings some listed route begins with.
        good, alike = 0, list(table)
        while good < len(key) and (alike := [r for r in alike if r.startswith(key[: good + 1])]):
            good += 1
        if good == len(seen):
            where = f"after {self.sighting(seen, good - 1)}"
            why = "the listed routes that begin so pass more trackers"
        else:
            where = f"at {self.sighting(seen, good)}"
            why = f"no listed route is seen there {'next' if good else 'first'}"
        raise InputError(
            f"the sightings break {where}: {why}; look there for a missed or a false sighting"
        )

    def random_walk(self, rng: random.Random) -> Walk:
        return list(map(ord, rng.choice(self.catalogue.words)))


def _tracks(words: Sequence[str], trackers: set[int]) -> bool:
    return lookalikes(words, trackers) is None

"""The budget problem on integers, its definition, and what a search for it reports to."""

from __future__ import annotations

import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import compress

from ..core.options import ROUNDING
from ..engine.run import Run, Send
from ..families.listed.catalogue import sightings

# Costs such as 0.1 and 0.2 fit a budget of 0.3, though their floats do not. So a cost that its
# float does not hold exactly may be less by this share. Whole numbers get no such allowance.
_ALLOWANCE = ROUNDING / 2


def identified(words: Sequence[str], chosen: Collection[int]) -> list[bool]:
    """For each route, whether it is seen and no other gives the same sightings."""
    seen = sightings(words, chosen)
    alike = Counter(["", *seen])
    return [alike[key] == 1 for key in seen]


class BudgetProblem:
    """Routes with flows, as sites within the budget can see them. A cost of 0 is free or required.

    Routes that even all those sites cannot tell apart are one word, whose flow is 0: it can never
    be identified, but it can still be mistaken for another. The heaviest words come first.
    `ceiling` is the flow of all words, `sites` are those that they pass, and `free` cost nothing.
    A set fits the budget if its `least_costs` add up to `most_to_spend` at most.
    """

    def __init__(
        self, words: Sequence[str], flows: Sequence[float], costs: Sequence[float], budget: float
    ) -> None:
        self.costs, self.budget = costs, budget
        self.least_costs = [c if _is_exact(c) else c * (1 - _ALLOWANCE) for c in costs]
        self.most_to_spend = float(budget if _is_exact(budget) else budget + 4 * math.ulp(budget))
        affordable = [v for v, cost in enumerate(self.least_costs) if cost <= self.most_to_spend]
        worth = _worth(sightings(words, affordable), flows)
        del worth[""]
        self.words = sorted(worth, key=worth.__getitem__, reverse=True)
        self.flows = [worth[route] for route in self.words]
        self.ceiling = math.fsum(self.flows)
        self.sites = set(map(ord, set().union(*self.words)))
        self.free = {v for v in self.sites if costs[v] == 0}

    def value(self, chosen: Collection[int]) -> float:
        """The flow that a set identifies, by the definition."""
        return math.fsum(compress(self.flows, identified(self.words, chosen))) if chosen else 0.0

    def fits(self, chosen: Iterable[int]) -> bool:
        """Whether the budget pays for a set. No cost is too small to count."""
        try:
            return math.fsum([-self.most_to_spend, *(self.least_costs[v] for v in chosen)]) <= 0
        except OverflowError:
            return False

    def thinned(self, chosen: Collection[int], keep: Collection[int]) -> tuple[set[int], float]:
        """A set without the sites that identify nothing more, dearest first, and its value."""
        worth = _worth(sightings(self.words, chosen), self.flows)
        seen, through, needed = list(worth), defaultdict(list), set(chosen)
        for number, key in enumerate(seen):
            for letter in set(key):
                through[letter].append(number)
        for v in sorted(needed.difference(keep), key=lambda v: (-self.costs[v], v)):
            letter = chr(v)
            shortened = _without(letter, map(seen.__getitem__, through[letter]), worth)
            if shortened is not None:
                needed.remove(v)
                for number in through[letter]:
                    worth.pop(seen[number], None)
                    seen[number] = seen[number].replace(letter, "")
                worth |= shortened
        return needed, math.fsum(worth.values())


@lru_cache(1024)
def _is_exact(amount: float) -> bool:
    """Whether a float is exactly the number that it prints as: 3 and 0.25 are, 0.1 is not."""
    return Decimal(amount) == Decimal(repr(float(amount)))


def _worth(seen: Iterable[str], flows: Iterable[float]) -> dict[str, float]:
    """For each sequence of sightings, the flow that it identifies."""
    worth = {"": 0.0}
    for key, flow in zip(seen, flows, strict=True):
        worth[key] = 0.0 if key in worth else flow
    return worth


def _without(letter: str, keys: Iterable[str], worth: dict[str, float]) -> dict[str, float] | None:
    """The worth of these sequences once a letter is left out, or None if some flow is then lost."""
    shortened: dict[str, float] = {}
    for key in dict.fromkeys(keys):
        rest = key.replace(letter, "")
        other = shortened.get(rest, worth.get(rest))
        if other is not None and (other or worth[key]):
            return None
        shortened[rest] = worth[key]
    return shortened


class PlanRun:
    """One search for the most flow. It keeps the best set and bound, and passes on the news.

    In a curve, it may use a `share` of the `seconds`; the rest is for the later budgets.
    """

    def __init__(
        self,
        problem: BudgetProblem,
        required: Collection[int],
        start: Collection[int],
        send: Send = lambda kind, news: None,
        hint: Callable[[], set[int] | None] = lambda: None,
        *,
        seconds: float = math.inf,
        seed: int = 0,
        solver: str = "highs",
        share: float = 1.0,
    ) -> None:
        self.problem, self.required, self.seed, self._send = problem, required, seed, send
        # The clock, the solver and the warnings are those of any other search.
        self.engine = Run([], send=send, seconds=seconds, solver=solver)
        self.best = problem.sites.intersection(start)
        self.value, self.upper_bound = problem.value(self.best), problem.ceiling
        # How long the last recount took, and a factor on the time that is kept back for the last.
        self.recount_seconds, self.caution = 0.0, 1.0
        self._share, self._seconds_for_others = share, 0.0
        self.take_share()

    def take_share(self) -> None:
        """Divide the time that is left anew, between this budget and the later ones."""
        if self._share < 1 and self.engine.seconds_left < math.inf:
            for_all = max(self.seconds_left + self._seconds_for_others, 0)
            self._seconds_for_others = (1 - self._share) * for_all

    @property
    def seconds_left(self) -> float:
        """The time until the last set must be offered, if it is to be recounted in time."""
        margin = self.caution * (0.1 + 4 * self.recount_seconds)
        return self.engine.seconds_left - self._seconds_for_others - margin

    @property
    def proved(self) -> bool:
        """Whether the bound has met the best set. Coming close is not enough."""
        return self.upper_bound <= self.value

    def offer(self, chosen: Collection[int], *, wins_ties: bool = False) -> bool:
        """Recount a set with the free sites, and keep it if it is the best. Is it a better one?"""
        if not self.problem.fits(chosen):
            return False
        started = time.monotonic()
        needed, value = self.problem.thinned(self.problem.free.union(chosen), self.required)
        self.recount_seconds = time.monotonic() - started
        is_better = value > self.value
        if is_better or (wins_ties and value == self.value):
            self.best, self.value = needed, value
            self._send("set", needed)
        return is_better

    def bound(self, value: float) -> None:
        """Report that no set within the budget identifies more than `value`."""
        if value < self.upper_bound:
            self.upper_bound = value
            self._send("bound", value)

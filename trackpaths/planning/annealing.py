"""Rounds of annealing over swaps, each longer than the last. kernel.py has the inner loop.

Work is counted in visits of a route at a site, so that a round is the same on every machine,
whether its loop is compiled or not. Only a round that would not end in time follows the clock.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable

import numpy as np

from ..engine.hot import Hot
from ..solution import Step
from . import kernel
from .kernel import RECORD, WORK, WORTH
from .problem import BudgetProblem, PlanRun

# Temperatures are shares of the flow that an average site identifies. A round starts between
# _MILDEST and _HOTTEST + _FEW_SITES / sites, since few sites make deep traps, and ends at _COLDEST.
_HOTTEST, _MILDEST, _COLDEST, _FEW_SITES = 0.3, 0.25, 0.015, 15
# When a round starts, a class of k routes counts with _CREDIT / k of its flow. With few
# sites that can mislead, so some rounds give less.
_CREDIT = 0.8
# A round has this many temperatures.
_LEVELS = 40
# The work of the first round, besides what the length of the list adds.
_FIRST_ROUND = 2e6
# Rounds grow to this much work for each visit of the list. Then more of them do more than longer.
_LONGEST_ROUND = 15_000
# One call of the loop does at most this much work, and when the clock counts, takes about so long.
_SLICE, _SLICE_SECONDS = 5e6, 0.03
# The loop does about so many times less in a second while it is interpreted.
_SLOWDOWN = 800
# A compiler that is at work is expected to finish within this many seconds.
_COMPILING_SECONDS = 10


class PlanAnnealer:
    """Searches on from the run's best set, and offers it better ones.

    Annealers with different `stream`s draw different random numbers from the same seed.
    """

    def __init__(self, run: PlanRun, stream: int = 0) -> None:
        self.run, self.random = run, np.random.default_rng([run.seed % 2**64, stream])
        seed = self.random.integers(1, 2**64, 1, np.uint64)
        self.routes = _route_tables(run.problem, self.random)
        self.classes = _no_sites_chosen(self.routes, seed)
        self.totals = self.classes.totals
        self.loop = Hot(kernel.advance, self.classes, kernel.HELPERS, allocates=False, urgent=True)
        self.round_work = _FIRST_ROUND + 10 * len(self.routes.text)
        # The seconds that a unit of work took lately.
        self._pace = 0.0
        self._offered, self._next_offer, self._has_followed_clock = 0.0, 0.0, False
        self._set_credit(_CREDIT, 1.0)
        self.toggle(sorted(run.best | run.problem.free))

    def toggle(self, sites: Iterable[int]) -> None:
        """Add the sites that are not chosen, and remove those that are."""
        self._advance(0.0, 0.0, sites)

    def descend(self) -> None:
        """Fill the budget, and make swaps that do no harm. This gives a first plan quickly."""
        end = self.totals[WORK] + self.round_work / 2
        while self.totals[WORK] < end and self._goes_on():
            self._advance(0.0, _FIRST_ROUND / _LEVELS)
            self._offer_now_and_then()
        self._offer()

    def rounds(self, work: float = math.inf) -> None:
        """Anneal until the run is proved or out of time, or a round would exceed the `work`."""
        if not (self.loop.is_compiled or self.loop.is_being_compiled):
            work /= _SLOWDOWN
        while work >= self.round_work and self._goes_on():
            work -= self.round_work
            self._round()
            longest = _FIRST_ROUND + _LONGEST_ROUND * len(self.routes.text)
            self.round_work = min(2 * self.round_work, longest)

    def _goes_on(self) -> bool:
        return not self.run.proved and self.run.seconds_left > 0

    def _round(self) -> None:
        """Cool down once."""
        seconds, started, work_before = self.run.seconds_left, time.monotonic(), self.totals[WORK]
        was_compiled = self.loop.is_compiled
        will_be_quick = self.loop.is_being_compiled and seconds > _COMPILING_SECONDS
        by_clock = 2.5 * self.round_work * self._pace > seconds and not will_be_quick
        self._has_followed_clock |= by_clock
        hottest = self.random.uniform(_MILDEST, _HOTTEST + _FEW_SITES / self._paid_sites())
        distrust = self.random.uniform(0, min(1, 2 * _FEW_SITES / self._paid_sites()))
        done = 0.0
        while done < 1 and self._goes_on():
            flow_per_site = max(self.totals[RECORD], self.totals[WORTH]) / self._paid_sites()
            heat = flow_per_site * hottest * (_COLDEST / hottest) ** done
            self._set_credit(_CREDIT * (1 - done) * (1 - distrust), 1 + distrust)
            level_end = min(done + 1 / _LEVELS, 1)
            while done < level_end:
                if by_clock:
                    self._advance(heat, min(_SLICE, _SLICE_SECONDS / self._pace))
                    done = (time.monotonic() - started) / seconds
                else:
                    self._advance(heat, min(_SLICE, self.round_work / _LEVELS))
                    done = (self.totals[WORK] - work_before) / self.round_work
            if by_clock and self.loop.is_compiled != was_compiled:
                # The machine code has arrived, so there is time for more than this round.
                break
            if by_clock or not self.loop.is_compiled:
                self._offer_now_and_then()
        self._offer()

    def _paid_sites(self) -> int:
        return max(1, int(self.classes.on.sum()) - len(self.run.problem.free))

    def _set_credit(self, credit: float, power: float) -> None:
        """Let a class of k > 1 routes count with credit / k^power of its flow."""
        sizes = np.arange(2, kernel.CROWD)
        self.classes.credit[sizes] = credit / sizes**power
        self._needs_recount = True

    def _advance(self, heat: float, work: float, toggles: Iterable[int] = ()) -> None:
        was_compiled = self.loop.is_compiled
        started, work_before = time.monotonic(), self.totals[WORK]
        sites, budget = np.fromiter(toggles, np.int64), self.run.problem.most_to_spend
        # Hashes overflow by design.
        with np.errstate(over="ignore"):
            self.loop(self.routes, self._needs_recount, sites, budget, float(heat), float(work))
        self._needs_recount = False
        if self.loop.is_compiled != was_compiled:
            self._pace /= _SLOWDOWN
            self.run.engine.record(Step("annealing"))
        elif work:
            pace = (time.monotonic() - started) / (self.totals[WORK] - work_before)
            self._pace = 0.8 * self._pace + 0.2 * pace if self._pace else pace

    def _offer_now_and_then(self) -> None:
        """Offer, but spend at most a twentieth of the time on the recounts that offers cost."""
        if time.monotonic() > self._next_offer:
            self._offer()

    def _offer(self) -> None:
        if self.totals[RECORD] > self._offered:
            self._offered = self.totals[RECORD]
            # The last record wins ties, so the plan is the same whenever offers were made.
            is_better = self.run.offer(np.flatnonzero(self.classes.best).tolist(), wins_ties=True)
            if is_better and self._has_followed_clock:
                self.run.engine.cut_short()
            self._next_offer = time.monotonic() + 20 * self.run.recount_seconds


def _route_tables(problem: BudgetProblem, random: np.random.Generator) -> kernel.RouteTables:
    # In this order, the routes through a site lie close together in memory.
    order = sorted(range(len(problem.words)), key=problem.words.__getitem__)
    end_mark = size = len(problem.costs)
    joined = chr(end_mark).join(["", *map(problem.words.__getitem__, order), ""])
    text = np.frombuffer(joined.encode("utf-32-le", "surrogatepass"), "<u4").astype(np.uint32)
    ends = np.flatnonzero(text == end_mark)
    place = np.argsort(text, kind="stable")[: -len(ends)]
    route = np.searchsorted(ends, place) - 1
    stage = (place - ends[route]) * 64 // np.diff(ends).clip(64)[route]
    shares = np.array(problem.flows)[order] / problem.ceiling
    whole_flows = np.ceil(shares * 2.0 ** (62 - kernel.COUNT_BITS)).astype(np.int64)
    costs = [cost if v in problem.sites else np.inf for v, cost in enumerate(problem.least_costs)]
    return kernel.RouteTables(
        text=text,
        start=ends + 1,
        load=(whole_flows << kernel.COUNT_BITS) + 1,
        first=np.searchsorted(text[place], np.arange(size + 1)),
        route=route.astype(np.uint32),
        place=place.astype(np.uint32),
        stage=stage.astype(np.uint8),
        codes=random.integers(0, 2**64, (size + 1, 2), np.uint64),
        costs=np.array(costs, float),
        draws=random.choice(len(order), 1 << 15, p=shares / shares.sum()).astype(np.uint32),
    )


def _no_sites_chosen(routes: kernel.RouteTables, seed: kernel.Array) -> kernel.Classes:
    count, size = len(routes.load), len(routes.costs)
    most_visits = np.diff(routes.first).max()
    slots = 1 << int(2.5 * (count + most_visits)).bit_length()
    is_end_mark = np.pad(routes.text == size, (0, -len(routes.text) % 64))
    credit = np.zeros(kernel.CROWD + 1)
    credit[1] = 1
    return kernel.Classes(
        on=np.zeros(size, bool),
        best=np.zeros(size, bool),
        marks=np.packbits(is_end_mark, bitorder="little").view("<u8").astype(np.uint64),
        parity=np.zeros(count, np.uint64),
        member=np.zeros(count, np.uint32),
        keys=np.zeros(slots, np.uint64),
        loads=np.zeros(slots, np.int64),
        credit=credit,
        totals=np.zeros(WORK + 1),
        random=seed,
        split=np.zeros((slots, 2), np.int64),
        touched=np.zeros(count + 1, np.uint32),
        hashes=np.zeros(count, np.uint64),
        paid=np.zeros(size, np.int64),
        changed=np.zeros(2 * size, np.int64),
        tried=np.zeros(size, np.int64),
    )

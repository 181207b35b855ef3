"""Watches a search in a child process, under a deadline, and keeps the best that it reports."""

from __future__ import annotations

import math
import queue
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from ..core.options import Options
from ..engine.hot import compiled_loops
from ..engine.rows import NOISE, PRECISION
from ..errors import Interrupted, warn
from ..solution import Progress, Step
from .batch import TICK, batch_stop
from .display import Bar, is_watched
from .inline import InlineWorker
from .worker import News, Worker, end_idle_workers, take_worker, usable_cores

T = TypeVar("T")

# The assistant starts after so many seconds, since most solves are over by then, or after this
# share of the time limit if that is sooner.
_ASSIST_AFTER, _ASSIST_SHARE = 1.0, 0.05
# Past the time limit a search gets this long to report anything better than the fallback.
_GRACE = 0.5
# Solvers overrun their own time limits. One gets this share more, so that its bound is not lost.
_OVERRUN = 0.06
# A worker is kept for the next solve only if it ran for fewer seconds. Else it holds much memory.
_KEEP_WORKER_UNDER = 10.0


@dataclass(frozen=True)
class Goal:
    """What to search for: the set of least `value`, or of most if there is a `ceiling`."""

    # The child calls `search(run(send, hint, seconds=, seed=, solver=))`. What `run` returns
    # must send news as `engine.run.Run` does.
    search: Callable[[Any], None]
    run: Callable[..., Any]
    # The answer if the search reports nothing better.
    fallback: Collection[int]
    value: Callable[[Collection[int]], float]
    # A second search for another core. Its sets count only if the first is cut short.
    assistant: Callable[[Any], None] | None = None
    # The upper or the lower bound that is known at the start.
    ceiling: float | None = None
    floor: float = 0.0
    # A set is proved optimal once the bound is within this share of its value.
    precision: float = PRECISION
    # The user's callback gets `progress(seconds, value, bound, time_limit)`, and the bar calls the
    # value by this `noun`. Both see the value and the bound with the `offset` added.
    progress: Callable[[float, float, float, float | None], Any] = Progress
    noun: str = "weight"
    offset: float = 0.0


@dataclass
class Found:
    """The best set and bound that were reported, and what cut the search short, if anything."""

    chosen: Collection[int]
    value: float
    bound: float
    steps: list[Step] = field(default_factory=list)
    factor: float | None = None
    stopped: str | None = None
    proved: bool = False
    has_reported_a_set: bool = False


def supervise(goal: Goal, options: Options, result: Callable[[Found], T]) -> T:
    """The `result` of a search. On Ctrl-C it is the `solution` of the interrupt."""
    supervisor = _Supervisor(goal, options)
    try:
        stopped = supervisor.watch()
    except KeyboardInterrupt:
        end_idle_workers()
        interrupt = Interrupted()
        interrupt.solution = result(supervisor.best("cancelled"))  # type: ignore[assignment, unused-ignore]
        raise interrupt from None
    finally:
        supervisor.close()
    return result(supervisor.best(stopped))


def _search(search: Any, run: Any, deadline: float, send: Any, hint: Any) -> None:
    # All processes of a machine share this clock.
    with compiled_loops(deadline):
        search(run(send, hint, seconds=deadline - time.monotonic()))


class _Supervisor:
    """Keeps one record of what the `main` search has reported, and one for the `assistant`."""

    def __init__(self, goal: Goal, options: Options) -> None:
        self.goal, self.options = goal, options
        # Times this sign, a better value is always a smaller one.
        self.sign = 1 if goal.ceiling is None else -1
        value = goal.value(goal.fallback)
        bound = goal.floor if goal.ceiling is None else goal.ceiling
        self.main = Found(goal.fallback, value, bound)
        self.assistant = Found(goal.fallback, value, bound)
        # What the main search has said of itself: see `Run.cut_short` and `Run.finishing`.
        self.was_cut_short = self.is_finishing = False
        self.workers: dict[Worker | InlineWorker, Found] = {}
        self.inbox: queue.SimpleQueue[News] = queue.SimpleQueue()
        self.shown_limit = options.time_limit if options.time_limit < math.inf else None
        self.bar = Bar(goal.noun, self.shown_limit)
        self.progress = is_watched() if options.progress is None else options.progress

    def watch(self) -> str | None:
        """Follow the news until the end, and say what cut the run short, if anything."""
        options = self.options
        self.start(self.goal.search, self.main)
        assist_at, next_tick = self.when_to_assist(), 0.0
        while (now := options.seconds) < (end := self.when_to_end()):
            if self.goal.assistant and now >= assist_at:
                self.start(self.goal.assistant, self.assistant)
                assist_at = math.inf
            if now >= next_tick:
                next_tick = now + TICK
                if not self.tick():
                    return "cancelled"
            try:
                worker, kind, news = self.inbox.get(timeout=min(next_tick, end, assist_at) - now)
            except queue.Empty:
                continue
            record = self.workers.get(worker)
            if record is not None:
                self.receive(worker, record, kind, news)
            if record is self.main and kind == "crash":
                return "crash"
            if record is self.main and kind == "done":
                return "time limit" if self.ran_out_of_time() else None
        return "time limit"

    def start(self, search: Callable[[Any], None], record: Found) -> None:
        worker, options = take_worker(self.inbox), self.options
        self.workers[worker] = record
        run = partial(self.goal.run, seed=options.seed, solver=options.solver)
        worker.start(partial(_search, search, run, options.started + options.time_limit))
        self.hint_to_assistant()

    def hint_to_assistant(self) -> None:
        """Give the assistant the main search's best set. Nothing ever flows the other way."""
        for worker, record in self.workers.items():
            if record is self.assistant and self.main.has_reported_a_set:
                worker.tell(self.main.chosen)

    def when_to_assist(self) -> float:
        """The second of the run at which the assistant starts. Infinite if it never does."""
        has_child = all(isinstance(worker, Worker) for worker in self.workers)
        if not (self.goal.assistant and has_child and _may_assist(self.options)):
            return math.inf
        return self.options.seconds + min(_ASSIST_AFTER, _ASSIST_SHARE * self.options.time_limit)

    def when_to_end(self) -> float:
        """The second of the run at which its workers are killed, as things stand."""
        end = self.options.time_limit
        if self.is_finishing:
            end *= 1 + _OVERRUN
        if not self.main.has_reported_a_set:
            end += _GRACE
        return end

    def ran_out_of_time(self) -> bool:
        """Whether the clock shaped a search that ended by itself."""
        # A search for the optimum has no other reason to end without a proof.
        seeks_optimum = self.options.method in ("auto", "exact")
        return self.was_cut_short or (seeks_optimum and not self.best(None).proved)

    def tick(self) -> bool:
        """Report progress. False if the callback or the batch asks to stop."""
        if self.progress is not False:
            best, seconds = self.best("running"), self.options.seconds
            value, bound = self.goal.offset + best.value, self.goal.offset + best.bound
            if self.progress is True:
                self.bar.show(seconds, value, bound)
            else:
                try:
                    self.progress(self.goal.progress(seconds, value, bound, self.shown_limit))
                except StopIteration:
                    return False
        stop = batch_stop.get()
        return stop is None or not stop.is_set()

    def receive(self, worker: Worker | InlineWorker, record: Found, kind: str, news: Any) -> None:
        """Take one message of a worker into its record."""
        is_main = record is self.main
        if kind == "set":
            record.has_reported_a_set = True
            value = self.goal.value(news)
            if self.sign * value <= self.sign * record.value:
                record.chosen, record.value = news, value
            if is_main:
                self.hint_to_assistant()
        elif kind == "bound":
            record.bound = news
        elif kind == "late" and is_main:
            self.was_cut_short = True
        elif kind == "finishing" and is_main:
            self.is_finishing = news
        elif kind == "step":
            record.steps.append(news)
        elif kind == "factor":
            record.factor = news
        elif kind == "warning" and is_main:
            warn(news)
        elif kind == "error":
            raise news
        elif kind == "crash":
            self.workers.pop(worker)
            worker.kill()
            warn(f"A solver was lost ({news}). The result is the best verified set without it.")
        elif kind == "done":
            self.workers.pop(worker)
            if is_main and self.options.seconds < _KEEP_WORKER_UNDER:
                worker.release(usable_cores() if batch_stop.get() else 1)
            else:
                worker.kill()

    def close(self) -> None:
        for worker in self.workers:
            worker.kill()
        self.bar.close()

    def best(self, stopped: str | None) -> Found:
        """The state now. The assistant counts only in a run that has not finished."""
        main, sign = self.main, self.sign
        records = [main, self.assistant] if stopped else [main]
        best = min(records, key=lambda record: sign * record.value)
        bound = sign * max(sign * record.bound for record in records)
        gap = sign * (best.value - bound)
        if gap < -NOISE * best.value:
            raise RuntimeError(f"a bug in trackpaths: bound {bound} beyond the value {best.value}")
        return Found(
            chosen=best.chosen,
            value=best.value,
            bound=bound if gap > 0 else best.value,
            steps=main.steps,
            factor=main.factor,
            stopped=stopped,
            proved=gap <= self.goal.precision * best.value,
        )


def _may_assist(options: Options) -> bool:
    may_be_cut_short = options.method == "exact" or options.time_limit < math.inf
    return may_be_cut_short and not batch_stop.get() and usable_cores() > 1

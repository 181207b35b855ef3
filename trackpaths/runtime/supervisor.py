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
from ..engine.rows import PRECISION
from ..errors import Interrupted, warn
from ..solution import Progress, Step
from .batch import TICK, batch_stop
from .display import Bar, is_watched
from .inline import InlineWorker
from .worker import News, Worker, dismiss, hire, usable_cores

T = TypeVar("T")

# Most solves are over before a second process would have started. A short time limit cannot wait
# that long, and waits for this share of itself.
_ASSIST_AFTER, _ASSIST_SHARE = 1.0, 0.05
# Past the time limit a search gets this long to report anything better than the fallback.
_GRACE = 0.5
# Solvers overrun their own time limits. One gets this share more, so that its bound is not lost.
_OVERRUN = 0.06
# A worker that has run for longer holds memory that is worth more than its quick start.
_KEEP_WORKER_UNDER = 10.0


@dataclass(frozen=True)
class Goal:
    """What to search for: the set of least `value`, or of most if a `ceiling` bounds all values.

    The child calls `search(run(send, hint, seconds=, seed=, solver=))`, and that object sends
    news as `engine.run.Run` does. Callbacks get `progress(seconds, value, bound, time_limit)`,
    with `offset` added to the value and the bound. `floor` is a lower bound known at the start.
    """

    search: Callable[[Any], None]
    run: Callable[..., Any]
    fallback: Collection[int]
    value: Callable[[Collection[int]], float]
    assistant: Callable[[Any], None] | None = None
    ceiling: float | None = None
    floor: float = 0.0
    offset: float = 0.0
    precision: float = PRECISION
    progress: Callable[[float, float, float, float | None], Any] = Progress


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
    has_news: bool = False


def supervise(goal: Goal, options: Options, result: Callable[[Found], T]) -> T:
    """The `result` of a search. On Ctrl-C it is the `solution` of the interrupt."""
    supervisor = _Supervisor(goal, options)
    try:
        stopped = supervisor.watch()
    except KeyboardInterrupt:
        dismiss()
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
    def __init__(self, goal: Goal, options: Options) -> None:
        self.goal, self.options = goal, options
        self.sign = 1 if goal.ceiling is None else -1
        start = goal.fallback, goal.value(goal.fallback), goal.ceiling or goal.floor
        self.main, self.side = Found(*start), Found(*start)
        self.late = self.finishing = False
        self.workers: dict[Worker | InlineWorker, Found] = {}
        self.inbox: queue.SimpleQueue[News] = queue.SimpleQueue()
        self.bar = Bar()
        progress = is_watched() if options.progress is None else options.progress
        self.report = self.bar if progress is True else progress

    def start(self, search: Callable[[Any], None], record: Found) -> None:
        worker, options = hire(self.inbox), self.options
        self.workers[worker] = record
        run = partial(self.goal.run, seed=options.seed, solver=options.solver)
        worker.start(partial(_search, search, run, options.started + options.time_limit))
        self.share()

    def share(self) -> None:
        """Give the assistant the main search's best set. Nothing ever flows the other way."""
        for worker, record in self.workers.items():
            if record is self.side and self.main.has_news:
                worker.tell(self.main.chosen)

    def watch(self) -> str | None:
        """Follow the news until the end, and say what cut the run short, if anything."""
        options = self.options
        self.start(self.goal.search, self.main)
        has_child = all(isinstance(worker, Worker) for worker in self.workers)
        assistant = self.goal.assistant if _may_assist(options) and has_child else None
        wait = min(_ASSIST_AFTER, _ASSIST_SHARE * options.time_limit)
        assist_at, next_tick = options.seconds + wait, 0.0
        while True:
            end = options.time_limit * (1 + _OVERRUN * self.finishing)
            end += 0 if self.main.has_news else _GRACE
            now = options.seconds
            if now >= end:
                return "time limit"
            if assistant and now >= assist_at:
                self.start(assistant, self.side)
                assistant = None
            if now >= next_tick:
                next_tick = now + TICK
                if not self.tick():
                    return "cancelled"
            try:
                until = min(next_tick, end, assist_at if assistant else end)
                worker, kind, news = self.inbox.get(timeout=until - now)
            except queue.Empty:
                continue
            record = self.workers.get(worker)
            if record is not None:
                self.receive(worker, record, kind, news)
            if record is self.main and kind in ("done", "crash"):
                return self.ending(kind)

    def ending(self, kind: str) -> str | None:
        if kind == "crash":
            return "crash"
        # A search for the optimum that ends without a proof has seen its time run out.
        unproved = not self.best(None).proved and self.options.method in ("auto", "exact")
        return "time limit" if self.late or unproved else None

    def tick(self) -> bool:
        """Report progress. False if the callback asks to stop."""
        if callable(self.report):
            limit, best = self.options.time_limit, self.best("running")
            numbers = self.goal.offset + best.value, self.goal.offset + best.bound
            try:
                shown = limit if limit < math.inf else None
                self.report(self.goal.progress(self.options.seconds, *numbers, shown))
            except StopIteration:
                return False
        return not ((stop := batch_stop.get()) and stop.is_set())

    def receive(self, worker: Worker | InlineWorker, record: Found, kind: str, news: Any) -> None:
        if kind == "set":
            record.has_news = True
            if self.sign * (value := self.goal.value(news)) <= self.sign * record.value:
                record.chosen, record.value = news, value
            if record is self.main:
                self.share()
        elif kind == "bound":
            record.bound = news
        elif kind == "late" and record is self.main:
            self.late = True
        elif kind == "finishing" and record is self.main:
            self.finishing = news
        elif kind == "step":
            record.steps.append(news)
        elif kind == "factor":
            record.factor = news
        elif kind == "warning" and record is self.main:
            warn(news)
        elif kind == "error":
            raise news
        elif kind == "crash":
            self.workers.pop(worker)
            worker.kill()
            warn(f"A solver was lost ({news}). The result is the best verified set without it.")
        elif kind == "done":
            self.workers.pop(worker)
            if record is self.main and self.options.seconds < _KEEP_WORKER_UNDER:
                worker.rest(usable_cores() if batch_stop.get() else 1)
            else:
                worker.kill()

    def close(self) -> None:
        for worker in self.workers:
            worker.kill()
        self.bar.close()

    def best(self, stopped: str | None) -> Found:
        """The state now. The assistant counts only in a run that has not finished."""
        main, sign = self.main, self.sign
        records = [main, self.side] if stopped else [main]
        best = min(records, key=lambda record: sign * record.value)
        bound = sign * max(sign * record.bound for record in records)
        gap = sign * (best.value - bound)
        if gap < -1e-6 * best.value:
            raise RuntimeError(f"a bug in trackpaths: bound {bound} beyond the value {best.value}")
        bound, proved = bound if gap > 0 else best.value, gap <= self.goal.precision * best.value
        return Found(best.chosen, best.value, bound, main.steps, main.factor, stopped, proved)


def _may_assist(options: Options) -> bool:
    may_be_cut_short = options.method == "exact" or options.time_limit < math.inf
    return may_be_cut_short and not batch_stop.get() and usable_cores() > 1

"""Runs the search for a light set, and makes a Solution of what it found."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..core.options import Options, Prices
from ..engine.run import Run
from ..solution import Solution, renamed, tidy
from .supervisor import Found, Goal, supervise

_earlier: ContextVar[Solution | None] = ContextVar("earlier", default=None)


@dataclass(frozen=True)
class Task:
    """A problem, ready to run. Its functions are pickled: use module-level ones or `partial`.

    `fallback` is a solution that is already verified, and `check` the verifier of all others.
    `search` returns when it is finished, and must depend on nothing but its seed. `assistant`
    runs beside it on a second core, and counts only if the run is cut short: which of two
    processes is first depends on the machine, and a finished run must be reproducible.
    Without a search, the fallback is known to be optimal.
    """

    problem: str
    parameters: Mapping[str, Any]
    fallback: Collection[int]
    check: Callable[[set[int]], bool]
    search: Callable[[Run], None] | None
    assistant: Callable[[Run], None] | None = None
    ignored: tuple[str, ...] = ()


@contextmanager
def resuming(earlier: Solution | None) -> Iterator[None]:
    """Let this thread's solve start from an earlier set and bound.

    The bound is taken on trust, so the graph, the weights and the question must be the same.
    """
    token = _earlier.set(earlier)
    try:
        yield
    finally:
        _earlier.reset(token)


def _resume(chosen: set[int], bound: float, search: Callable[[Run], None], run: Run) -> None:
    run.offer(chosen)
    run.bound(bound)
    if not run.proved:
        search(run)


def solve(task: Task, prices: Prices, options: Options) -> Solution:
    """Run the task until it is finished, out of time, cancelled, interrupted or lost."""
    offset = math.fsum(prices.weights[v] for v in prices.required)
    run, cost = partial(Run, prices.costs, task.check), Run(prices.costs).cost

    def solution(found: Found) -> Solution:
        vertices = sorted({*found.chosen, *prices.required}, key=lambda v: v % prices.sites.size)
        prices.last_check(vertices, cost=found.value)
        weight = math.fsum(prices.weights[v] for v in vertices)
        bound = weight if found.proved else offset + found.bound
        # The factor of a finished approximation is its theorem's; any other run proves its own.
        factor = found.factor
        if factor is None and (found.proved or bound > 0):
            factor = 1.0 if found.proved else weight / bound
        return Solution(
            **prices.sites.fields(vertices),
            weight=tidy(weight),
            lower_bound=tidy(bound),
            optimal=found.proved,
            guarantee=factor,
            method=options.method,
            seconds=options.seconds,
            steps=tuple(renamed(step, prices.sites.names.__getitem__) for step in found.steps),
            problem=task.problem,
            parameters={**task.parameters, **prices.parameters},
            stopped=found.stopped,
            ignored=task.ignored,
            costs=tuple(tidy(prices.weights[v]) for v in vertices),
            connectors=len(prices.sites.connectors & {v % prices.sites.size for v in vertices}),
        )

    if task.search is None:
        if not task.check(set(task.fallback)):
            raise RuntimeError("a bug in trackpaths: the verifier rejects an optimal set")
        return solution(Found(task.fallback, cost(task.fallback), cost(task.fallback), proved=True))
    search, fallback, bound = task.search, task.fallback, 0.0
    earlier = _earlier.get()
    chosen = prices.sites.sensors(earlier.sites) if earlier else set()
    if earlier and cost(chosen) < math.inf and task.check(chosen):
        fallback, bound = chosen, earlier.lower_bound - offset
        search = partial(_resume, chosen, bound, search)
    goal = Goal(search, run, fallback, cost, task.assistant, offset=offset, floor=bound)
    return supervise(goal, options, solution)

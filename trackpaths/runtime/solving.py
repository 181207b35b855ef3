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
    cost = Run(prices.costs).cost
    solution = partial(_solution, task, prices, options)
    if task.search is None:
        if not task.check(set(task.fallback)):
            raise RuntimeError("a bug in trackpaths: the verifier rejects an optimal set")
        optimum = cost(task.fallback)
        return solution(Found(task.fallback, value=optimum, bound=optimum, proved=True))

    search, fallback, bound = task.search, task.fallback, 0.0
    if earlier := _earlier.get():
        chosen = prices.sites.sensors(earlier.sites)
        if cost(chosen) < math.inf and task.check(chosen):
            fallback, bound = chosen, earlier.lower_bound - prices.required_weight
            search = partial(_resume, chosen, bound, search)
    goal = Goal(
        search=search,
        run=partial(Run, prices.costs, task.check),
        fallback=fallback,
        value=cost,
        assistant=task.assistant,
        offset=prices.required_weight,
        floor=bound,
    )
    return supervise(goal, options, solution)


def _solution(task: Task, prices: Prices, options: Options, found: Found) -> Solution:
    """What a search found, with the required sensors, in the user's names and weights."""
    sites = prices.sites
    sensors = sorted({*found.chosen, *prices.required}, key=lambda v: v % sites.size)
    prices.last_check(sensors, cost=found.value)
    weight = math.fsum(prices.weights[v] for v in sensors)
    bound = weight if found.proved else prices.required_weight + found.bound
    # A very heavy required sensor can leave no difference between the two.
    optimal = bound >= weight
    # The factor of a finished approximation is its theorem's; any other run proves its own.
    factor = found.factor
    if factor is None and optimal:
        factor = 1.0
    elif factor is None and bound > 0:
        factor = weight / bound
    return Solution(
        **sites.fields(sensors),
        weight=tidy(weight),
        lower_bound=tidy(min(bound, weight)),
        optimal=optimal,
        guarantee=factor,
        method=options.method,
        seconds=options.seconds,
        steps=tuple(renamed(step, sites.names.__getitem__) for step in found.steps),
        problem=task.problem,
        parameters={**task.parameters, **prices.parameters},
        stopped=found.stopped,
        ignored=task.ignored,
        costs=tuple(tidy(prices.weights[v]) for v in sensors),
        connectors=len(sites.connectors & {v % sites.size for v in sensors}),
    )

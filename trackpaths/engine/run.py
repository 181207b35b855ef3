"""What a search reports to: it keeps the best set and the best bound, and passes on the news."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..solution import Step
from .rows import NOISE, PRECISION, granularity

Send = Callable[[str, Any], None]


class Run:
    """One search for a light set. A cost of 0 is free or required; an infinite one is forbidden.

    A search need not watch the clock: it is stopped from outside, and what it has reported stays.
    """

    def __init__(
        self,
        costs: Sequence[float],
        check: Callable[[set[int]], bool] | None = None,
        send: Send = lambda kind, news: None,
        hint: Callable[[], set[int] | None] = lambda: None,
        *,
        seconds: float = math.inf,
        seed: int = 0,
        solver: str = "highs",
    ) -> None:
        self.costs, self.seed, self.solver = costs, seed, solver
        self.best: set[int] | None = None
        self.weight = math.inf
        self.lower_bound = 0.0
        self.unit = granularity(costs)
        # For an assistant: the main search's best set, if it has changed since the last call.
        self.hint = hint
        self._check, self._send = check, send
        self._deadline = time.monotonic() + seconds

    @property
    def seconds_left(self) -> float:
        """The time until the search is stopped."""
        return self._deadline - time.monotonic()

    @property
    def proved(self) -> bool:
        """Whether the bound has met the best set."""
        return self.best is not None and self.lower_bound >= self.weight * (1 - PRECISION)

    def cost(self, chosen: Iterable[int]) -> float:
        """The weight of a set."""
        return math.fsum(self.costs[v] for v in chosen)

    def offer(self, chosen: Collection[int]) -> None:
        """Report a solution. The best so far is verified and kept."""
        weight = self.cost(chosen)
        if (weight, len(chosen)) >= (self.weight, len(self.best or ())):
            return
        chosen = set(chosen)
        if self._check is not None and not self._check(chosen):
            raise AssertionError("a search offered a set that its verifier rejects")
        self.best, self.weight = chosen, weight
        self._send("set", chosen)

    def bound(self, value: float) -> None:
        """Report that no solution weighs less than `value`."""
        if self.unit:
            units = value / self.unit
            value = self.unit * math.ceil(units - min(0.5, 100 * NOISE + units * PRECISION))
        if value > self.lower_bound:
            self.lower_bound = value
            self._send("bound", value)

    def guarantee(self, factor: float) -> None:
        """Report that the best set so far weighs at most `factor` times the optimum."""
        self._send("factor", factor)

    def cut_short(self) -> None:
        """Report that the clock has stopped some step, so that the run counts as out of time."""
        self._send("late", None)

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """Around a step that stops itself at the deadline, and is awaited if slightly late."""
        self._send("finishing", True)
        yield
        self._send("finishing", False)

    def record(self, step: Step) -> None:
        """Report a step, in the vertices of the user's whole graph."""
        self._send("step", step)

    def warn(self, message: str) -> None:
        """Warn the user."""
        self._send("warning", message)

    def reduced(
        self, origin: Sequence[int | None], costs: Sequence[float], taken: Iterable[int]
    ) -> Run:
        """A run on an equivalent smaller instance, whose vertex v is `origin[v]` here.

        Its solutions plus `taken` must be solutions here, and optimal ones optimal. A vertex
        with no origin must cost 0, and is left out.
        """
        fixed = set(taken)
        offset = self.cost(fixed)

        def send(kind: str, news: Any) -> None:
            if kind == "set":
                self.offer(fixed | {u for v in news if (u := origin[v]) is not None})
            elif kind == "bound":
                self.bound(offset + news)
            else:
                self._send(kind, news)

        def hint() -> set[int] | None:
            chosen = self.hint()
            return chosen and {v for v, u in enumerate(origin) if u is None or u in chosen}

        self.bound(offset)
        left = self.seconds_left
        return Run(costs, None, send, hint, seconds=left, seed=self.seed, solver=self.solver)

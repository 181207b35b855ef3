"""The upper bound: annealing from every good set that turns up, keeping the best parts of each."""

from __future__ import annotations

import random
import time
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from ...engine.run import Run
from .annealing import TrackingAnnealer
from .approximation import first_set
from .reduction import Kernel

# Starting temperatures, as shares of a tracker's mean cost, tried in turn.
_HEATS = (0.25, 0.12, 0.35)
# The seconds that one cooling takes, at first and at most.
_FIRST_EPISODE, _LONGEST_EPISODE = 0.5, 20.0


class BestSet:
    """The best set so far, which takes over from each new set the places where that is lighter."""

    def __init__(self, kernel: Kernel, run: Run) -> None:
        self.kernel, self.run = kernel, run
        self.random = random.Random(run.seed)
        self.best: TrackingAnnealer | None = None

    def improve_from(self, trackers: Collection[int], heats: Iterable[float]) -> None:
        """Anneal a set, one sweep at each heat, merge it with the best and offer the result."""
        new = TrackingAnnealer(self.kernel, trackers, self.random)
        mean = new.weight / max(1, len(new.reason))
        for heat in heats:
            if new.weight <= self.run.lower_bound:
                break
            new.sweep(heat * mean)
        if self.best is None:
            self.best = new
        else:
            self.best, heavier = sorted((new, self.best), key=lambda side: side.weight)
            self.best.absorb(heavier)
        self.run.offer(self.best.placement.trackers)


def cooling(sweeps: int) -> list[float]:
    """Falling heats for a number of sweeps. Four or fewer stay cold, as they cannot settle."""
    # The last two sweeps are cold.
    warm = sweeps - 2 if sweeps > 4 else 0
    return [_HEATS[0] * (1 - i / warm) if i < warm else 0.0 for i in range(sweeps)]


def keep_improving(kernel: Kernel, run: Run) -> None:
    """Anneal until stopped, in ever longer episodes, and take in what the main search finds."""
    best_set = BestSet(kernel, run)
    start = run.hint() or first_set(kernel, run)
    best_set.best = first = TrackingAnnealer(kernel, start, best_set.random)
    # The first sweep gains most, and a short time limit may end within it.
    for cuts in pairwise(round(share * len(kernel.movable)) for share in (0, 0.3, 0.6, 1)):
        first.sweep(0.0, slice(*cuts))
        run.offer(first.placement.trackers)
    episode, seconds = 0, _FIRST_EPISODE
    while run.seconds_left > 0 and run.best is not None:
        if hint := run.hint():
            best_set.improve_from(hint, [0.0])
        seconds = min(seconds, _LONGEST_EPISODE, 0.6 * run.seconds_left)
        best_set.improve_from(run.best, _cooling_for(seconds, _HEATS[episode % len(_HEATS)]))
        episode, seconds = episode + 1, 1.5 * seconds


def _cooling_for(seconds: float, heat: float) -> Iterator[float]:
    """Heats that fall to 0 by the clock. The first sweep is cold and measures a sweep's time."""
    began = time.monotonic()
    yield 0.0
    sweep = time.monotonic() - began
    while (left := began + seconds - 3 * sweep - time.monotonic()) > 0:
        yield heat * left / seconds
    if seconds > 2 * sweep:
        yield 0.0

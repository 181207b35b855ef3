"""The search for a plan: a quick start, annealing, a bound and, for a short list, a proof."""

from __future__ import annotations

import math
import time
from collections import Counter

from ..engine.model import SolverError
from ..families.listed.catalogue import sightings
from .annealing import PlanAnnealer
from .problem import BudgetProblem, PlanRun
from .proof import prove, try_all
from .relaxation import relax

# Up to this many routes a proof is likely, and no quicker for a good start, so it comes first.
_SHORT_LIST = 100
# Up to this many routes a proof is still likely enough to get most of the time.
_MEDIUM_LIST = 400
# The annealer's work before the bound, and before a proof that has no time limit.
_WARM_UP, _THOROUGH = 4e7, 2e9
# The shares of the time left that a proof and the relaxation may take.
_PROOF, _RELAXATION = 0.8, 0.3
# A proof that comes first leaves the annealer these seconds for loading, or this share if less.
_LOADING_SECONDS, _LOADING_SHARE = 1.5, 0.4
# All sets are tried if their recounts read this many sites at most: at once if that takes a tenth
# of a second, and after some annealing if it takes a few seconds.
_FEW_SETS, _MANY_SETS = 5e6, 1e8
# The quick start looks at this many routes, and tries to identify this many of them.
_RIVALS, _TARGETS = 1500, 40
# The assistant looks this often whether the annealer's loop is compiled.
_POLL_SECONDS = 0.1


def search(run: PlanRun) -> None:
    """Search until the best set is proved or the time is over."""
    problem, count = run.problem, len(run.problem.words)
    if problem.fits(problem.sites):
        run.offer(problem.sites)
        return
    run.offer(_route_by_route(problem, run.best))
    try_all(run, _FEW_SETS)
    if count <= _SHORT_LIST:
        for_loading = min(_LOADING_SECONDS, _LOADING_SHARE * run.seconds_left)
        prove(run, _PROOF * run.seconds_left - for_loading)
    if run.proved:
        return
    annealer = PlanAnnealer(run)
    # All budgets of a curve pay for loading the annealer.
    run.take_share()
    if not annealer.loop.is_compiled:
        # The bound needs no compiled loop, so it makes better use of this time.
        relax(run, _RELAXATION * run.seconds_left)
    annealer.descend()
    annealer.rounds(_WARM_UP)
    try_all(run, _MANY_SETS)
    relax(run, _RELAXATION * run.seconds_left)
    if _SHORT_LIST < count <= _MEDIUM_LIST:
        prove(run, _PROOF * run.seconds_left)
    if run.seconds_left == math.inf:
        annealer.rounds(_THOROUGH)
        prove(run, math.inf)
        if not run.proved:
            raise SolverError("it could not prove a plan")
    else:
        annealer.rounds()


def assist(run: PlanRun) -> None:
    """On a second core: anneal with other random numbers, and finish before the main search."""
    run.caution = 1.5
    if not run.problem.fits(run.problem.sites):
        annealer = PlanAnnealer(run, stream=1)
        # The main search is at work in plain Python. This core does more good for the compiler.
        while annealer.loop.is_being_compiled:
            time.sleep(_POLL_SECONDS)
            annealer.toggle([])
        annealer.descend()
        annealer.rounds()


def _route_by_route(problem: BudgetProblem, start: set[int]) -> set[int]:
    """Buy for each heavy route, if it can be paid for, what tells it from its lookalikes.

    This is far from the best plan, but it is there at once.
    """
    chosen, words = start | problem.free, ["", *problem.words[:_RIVALS]]
    seen = sightings(words, chosen)
    for i, route in enumerate(words[1 : _TARGETS + 1], 1):
        trial = set(chosen)
        alike = [other for other, key in zip(words, seen, strict=True) if key == seen[i]]
        while len(alike) > 1 and problem.fits(trial):
            passing = Counter("".join(alike))
            told_apart = {
                ord(letter): len(alike) - count if letter in route else count
                for letter, count in passing.items()
                if ord(letter) not in trial
            }
            trial.add(max(told_apart, key=lambda v: told_apart[v] / problem.costs[v]))
            own, *keys = sightings([route, *alike], trial)
            alike = [other for other, key in zip(alike, keys, strict=True) if key == own]
        if problem.fits(trial):
            chosen, seen = trial, sightings(words, trial)
    return chosen

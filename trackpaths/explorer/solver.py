"""The searches that run in the background, and what becomes of their outcomes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from ..plans import PlanProgress
from ..runtime.solving import resuming
from ..solution import Progress
from ..wording import number
from . import planner, surveyor
from .budgets import FlowCache
from .job import Job, Report
from .session import Session
from .state import Answer, taking_notes

CHECK_SECONDS = 30.0
MORE_SECONDS = 30
# A plan's search gets one more second for so many routes.
_ROUTES_A_SECOND = 10_000

Outcome = TypeVar("Outcome")


class Solver:
    """Starts work on the `job`. Its outcome goes to the `session`."""

    def __init__(self, session: Session, job: Job) -> None:
        self.session, self.job, self._flows = session, job, FlowCache()
        # Only the last pass is kept, since it holds all routes several times over.
        self._pass: surveyor.Pass | None = None

    def solve(self, method: str, seconds: float | None, *, automatic: bool = False) -> None:
        """Search for the lightest set, going on from the best one so far."""
        state = self.session.state
        call, start = state.question.solving(method, seconds), self.session.start(state)

        def search(report: Report) -> Answer:
            with taking_notes() as notes, resuming(start):
                result = call(state.loaded.graph, progress=partial(_report_solve, report))
            return Answer(result, call, notes, resumed=start is not None)

        def adopt(answer: Answer) -> None:
            self.session.remember(state, answer)
            self._show_best(automatic=automatic)

        self._start(search, adopt, "Solving", automatic=automatic)

    def check(self, seconds: float | None) -> None:
        """Give an undecided check more time."""
        state, limit = self.session.state, seconds or CHECK_SECONDS

        def work(_: Report) -> Callable[[], None]:
            checked = state.checked(limit)
            return lambda: setattr(self.session, "state", checked)

        self.job.start(work, f"Checking for up to {limit:g} s", automatic=True)

    def go_on(self) -> None:
        """Start, unasked, on what a question with a budget still lacks."""
        state = self.session.state
        question = state.question
        if self.job.running or not question.has_budget or question.missing or state.error:
            return
        if question.problem == "plan":
            self._show_best(automatic=True)
            if search := planner.next_search(self.session, state):
                self._plan(*search, automatic=True)
        elif state.answer is None and not self._show_survey():
            self._survey(max(surveyor.reach(self.session, state), question.budget))

    def go_further(self) -> None:
        """Search on from the plan on screen, or choose twice as many sites for a survey."""
        state = self.session.state
        state.question.require_complete()
        if state.question.problem == "plan":
            self._plan(state.question.budget, MORE_SECONDS, automatic=False)
        elif state.answer is not None:
            self._survey(2 * surveyor.reach(self.session, state))
        else:
            # The reader tries again, after an error or after Cancel.
            self.session.state = state.unanswered()
            self.go_on()

    def _show_survey(self) -> bool:
        """Cut the last pass to the budget on screen. Returns whether it covers that state."""
        state = self.session.state
        if self._pass is None or not self._pass.covers(state):
            return False
        self.session.state = state.answered(self._pass.cut(state))
        return True

    def _survey(self, budget: float) -> None:
        state = self.session.state.with_budget(budget)

        def search(report: Report) -> surveyor.Pass:
            return surveyor.Pass.make(state, *self._flows.flows(state, report), report)

        def adopt(made: surveyor.Pass) -> None:
            self._pass = made
            self.session.remember(state, made.whole)
            self._show_survey()

        self._start(search, adopt, "Choosing sites", automatic=True)

    def _plan(self, budget: float, seconds: float, *, automatic: bool) -> None:
        on_screen = self.session.state
        state = on_screen.with_budget(budget)
        earlier = planner.best_affordable(self.session, state)
        # The status names no budget but the slider's.
        if budget == on_screen.question.budget:
            doing = f"Planning for a budget of {number(budget)}"
        else:
            doing = "Working on the curve"

        def search(report: Report) -> Answer:
            flows, flow_notes = self._flows.flows(state, report)
            report(f"{doing}…", 0)
            start = planner.start_for(state, flows, earlier)
            extra = len(flows) // _ROUTES_A_SECOND if automatic else 0
            call = state.question.planning(seconds + extra)
            with taking_notes() as notes:
                progress = partial(_report_plan, report, doing)
                plan = call(flows, graph=state.loaded.graph, start=start, progress=progress)
            return Answer(plan, call, flow_notes + notes, resumed=True)

        def adopt(answer: Answer) -> None:
            planner.record(self.session, state, answer)
            self._show_best(automatic=automatic)

        self._start(search, adopt, doing, automatic=automatic)

    def _start(
        self,
        search: Callable[[Report], Outcome],
        adopt: Callable[[Outcome], None],
        doing: str,
        *,
        automatic: bool,
    ) -> None:
        """Run `search` in the background. Then `adopt` its outcome, or show its error."""

        def work(report: Report) -> Callable[[], None]:
            try:
                return partial(adopt, search(report))
            except Exception as error:
                return partial(self._fail, error)

        self.job.start(work, doing, automatic=automatic)

    def _show_best(self, *, automatic: bool) -> None:
        """Put the best answer on screen. One that the reader asked for is a step to undo."""
        session = self.session
        if (best := session.best(session.state)) is None:
            return
        if not automatic:
            session.push(session.state.answered(best))
        elif best is not session.state.answer:
            session.state = session.state.answered(best)

    def _fail(self, error: Exception) -> None:
        # Work that is cancelled before it has any outcome ends in an error, which is no news.
        if not self.job.cancelled:
            self.session.state = replace(self.session.state, error=error)


def _clock(progress: Any) -> str:
    limit = f" of {number(progress.time_limit)}" if progress.time_limit else ""
    return f"{progress.seconds:.0f} s{limit}"


def _report_plan(report: Report, doing: str, progress: PlanProgress) -> None:
    report(f"{doing}, {_clock(progress)}", progress.seconds / (progress.time_limit or math.inf))


def _report_solve(report: Report, progress: Progress) -> None:
    """The bar shows the share of the time or, with no limit, the bound's share of the weight."""
    if progress.time_limit:
        share = progress.seconds / progress.time_limit
    else:
        share = progress.lower_bound / (progress.weight or math.inf)
    weight = f"weight {progress.weight:.6g}" if progress.weight < math.inf else "no set yet"
    report(f"Solving, {_clock(progress)}: {weight}, bound {progress.lower_bound:.6g}", share)

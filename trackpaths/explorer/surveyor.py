"""The surveys of one question. One pass chooses sites for the whole slider, and is then cut."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ..api.surveys import Surveyor
from ..result import Chart
from ..surveys import Survey
from .budgets import cost_of, total_cost
from .job import Report
from .session import Session
from .state import Answer, ExplorerState, Notes, taking_notes

# The first pass pays for about so many sites. The reader can ask for more.
FIRST_SITES = 300
# The curve is steepest at its start, so it gets more points there, after about so many sites.
_EARLY_POINTS = (5, 10, 20, 35)


@dataclass(frozen=True)
class Pass:
    """The `whole` survey for the question of `state`, and the `surveyor` that can cut it."""

    state: ExplorerState
    surveyor: Surveyor
    whole: Answer

    @classmethod
    def make(cls, state: ExplorerState, flows: Any, flow_notes: Notes, report: Report) -> Pass:
        call = state.question.surveying()
        with taking_notes() as notes:
            surveyor = Surveyor(flows, graph=state.loaded.graph, **call.options)
            survey = surveyor.survey(
                state.question.budget,
                progress=lambda share: report("Choosing sites…", share),
                stages=[cost_of(state, count) for count in _EARLY_POINTS],
            )
        return cls(state, surveyor, Answer(survey, call, flow_notes + notes))

    def covers(self, state: ExplorerState) -> bool:
        """Whether the survey for this state is a first part of the whole."""
        survey, question = self.whole.result, state.question
        return (
            state.loaded is self.state.loaded
            and question.equals_apart_from(self.state.question, "budget")
            and (survey.is_complete or question.budget <= survey.budget)
        )

    def cut(self, state: ExplorerState) -> Answer:
        """The survey for the budget of a state that the pass covers."""
        survey = self.surveyor.up_to(state.question.budget)
        return Answer(survey, state.question.surveying(), self.whole.notes)


def longest(session: Session, state: ExplorerState) -> Survey | None:
    """The survey of the longest pass that was made for this question."""
    surveys: list[Survey] = [a.result for a in session.answers_apart_from(state, "budget")]
    return max(surveys, key=lambda survey: survey.budget, default=None)


def reach(session: Session, state: ExplorerState) -> float:
    """Where the slider ends: where no site tells more, or else at the budget of the pass."""
    if (whole := longest(session, state)) is None:
        return min(cost_of(state, FIRST_SITES), total_cost(state))
    return whole.cost if whole.is_complete else whole.budget


def can_go_further(session: Session, state: ExplorerState) -> bool:
    """Whether a longer pass would choose more sites."""
    whole = longest(session, state)
    return whole is not None and not whole.is_complete


def chart(session: Session, state: ExplorerState) -> Chart | None:
    """The three shares along the whole slider, with the survey on screen marked."""
    if (whole := longest(session, state)) is None:
        return None
    if (shown := state.result) is None:
        return whole.chart()
    here = shown.curve[-1]
    stages = {stage.sites: stage for stage in (*whole.curve, here)}
    curve = tuple(stages[count] for count in sorted(stages))
    share = here.route_right if shown.about == "routes" else here.pair_right
    return replace(replace(whole, curve=curve).chart(), mark=(here.cost, share))

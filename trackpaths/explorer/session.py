"""What the explorer remembers, apart from its widgets: its states, and the best answers so far."""

from __future__ import annotations

from collections import deque
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from .question import Question
from .state import Answer, ExplorerState, LoadedGraph

UNDO_STEPS = 200
# A click waits for its verdict, and checking directed routes is NP-hard.
CLICK_SECONDS = 1.0


class Session:
    """The present `state`, between those to undo and those to redo.

    A change is always kept, even if the question then has no answer: the next change may mend that.
    """

    def __init__(self, state: ExplorerState) -> None:
        self.past: deque[ExplorerState] = deque(maxlen=UNDO_STEPS)
        self.future: list[ExplorerState] = []
        self._best: WeakKeyDictionary[LoadedGraph, dict[Question, Answer]] = WeakKeyDictionary()
        self.state = state.checked(CLICK_SECONDS)

    def change(self, state: ExplorerState) -> None:
        """Go to an edited state. It gets an earlier answer where one fits, or else a verdict."""
        before = self.state
        if state == before.unanswered():
            return
        # What is remembered of a survey is its whole pass, which the solver cuts to the budget.
        best = None if state.question.problem == "survey" else self.best(state)
        # The reader's own set stays on screen for as long as the problem and the sites do.
        keeps_own_set = (
            not state.question.has_budget
            and state.question.problem == before.question.problem
            and state.sites is before.sites
        )
        if best and (not keeps_own_set or best.result.sites == state.chosen):
            self.push(state.answered(best))
        else:
            self.push(state.checked(CLICK_SECONDS))

    def push(self, state: ExplorerState) -> None:
        self.past.append(self.state)
        self.state, self.future = state, []

    def undo(self) -> None:
        if self.past:
            self.future.append(self.state)
            self.state = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.state)
            self.state = self.future.pop()

    def answers(self, state: ExplorerState) -> dict[Question, Answer]:
        """The best answer to each question that was solved on this graph. Undo forgets none."""
        return self._best.setdefault(state.loaded, {})

    def answers_apart_from(self, state: ExplorerState, *choices: str) -> list[Answer]:
        """The best answers to the questions that differ from this one in these choices at most."""
        return [
            answer
            for question, answer in self.answers(state).items()
            if question.equals_apart_from(state.question, *choices)
        ]

    def best(self, state: ExplorerState) -> Answer | None:
        return self.answers(state).get(state.question.relevant)

    def remember(self, state: ExplorerState, answer: Answer) -> None:
        self.answers(state)[state.question.relevant] = answer

    def forget(self, state: ExplorerState) -> None:
        del self.answers(state)[state.question.relevant]

    def start(self, state: ExplorerState) -> Any:
        """The Solution to go on from: the best so far, with the reader's set if that is lighter."""
        if (best := self.best(state)) is None:
            return None
        own_set_is_valid = bool(state.result) and not state.is_solved
        if own_set_is_valid and state.weight() < best.result.weight:
            own = state.sites.fields(state.sites.indices(state.chosen))
            return replace(best.result, **own, weight=state.weight())
        return best.result

    def lower_bound(self, state: ExplorerState) -> float | None:
        """The best bound that is proved on the lightest set. More marks cannot lower it."""
        if state.question.has_budget:
            return None
        bounds = [
            answer.result.lower_bound
            for question, answer in self.answers(state).items()
            if state.question.narrows(question)
        ]
        return max(bounds, default=None)

"""Exercises that check themselves: the reader writes a function, and `check` tries it on cases.

An exercise is a function that yields `Case`s, small ones first. To add one, list it in
`EXERCISES` and put its first attempt and its answer into a notebook.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ...core.options import one_of
from ...visual.still import Bundle, html_bundle
from ...visual.svg import as_text
from ..base import View
from ..facts import Fact
from . import feedback, multicut, tracking
from .case import Case

__all__ = ["EXERCISES", "check"]

EXERCISES: dict[str, Callable[[], Iterator[Case]]] = {
    "safe cycle": tracking.safe_cycle,
    "smallest cut": multicut.smallest_cut,
    "gadget": feedback.gadget,
    "pruning": feedback.pruning,
    "group": feedback.group,
    "failing pairs": tracking.failing_pairs,
}


@dataclass(frozen=True, repr=False)
class Outcome:
    """What `check` found. `failed_call` is Python for the reader to copy, or "" if all is right."""

    exercise: str
    svg: str
    failed_call: str = ""

    def __repr__(self) -> str:
        return f"<Exercise {self.exercise!r}: {'not solved yet' if self.failed_call else 'solved'}>"

    def _repr_mimebundle_(self, **_options: Any) -> Bundle:
        if not self.failed_call:
            return html_bundle(self.svg, repr(self), "Solved")
        call = f'<pre style="white-space:pre-wrap">{as_text(self.failed_call)}</pre>'
        folded = f"<details><summary>This case as a call, to copy</summary>{call}</details>"
        return html_bundle(self.svg, repr(self), "A counterexample", folded)


def check(exercise: str, function: Callable[..., Any]) -> Outcome:
    """Try the reader's function on every case of an exercise, and draw the first that it fails.

    Parameters
    ----------
    exercise : str
        The name that the notebook gives.
    function : callable
        The reader's answer. If it raises an error, the picture shows the case and the error.

    Returns
    -------
    Outcome
        A counterexample, or the news that all cases were right.

    Raises
    ------
    InputError
        If there is no such exercise.
    """
    cases = list(EXERCISES[one_of("exercise", exercise, list(EXERCISES))]())
    name = getattr(function, "__name__", "function")
    for number, case in enumerate(cases, 1):
        if mistake := case.mistake_of(function):
            which = Fact(f"This is case {number} of {len(cases)}")
            view = View(mistake.picture, [Fact(mistake.reason, holds=False), which])
            return Outcome(exercise, view.to_svg(), case.call(name))
    solved = Fact(f"Solved: {name} is right in all {len(cases)} cases", holds=True)
    return Outcome(exercise, View(None, [solved]).to_svg())

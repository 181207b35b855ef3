"""One case of an exercise, and what can be wrong with an answer to it."""

from __future__ import annotations

import reprlib
import traceback
from collections.abc import Callable, Collection, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from ...errors import TrackPathsError
from ...visual.picture import Picture


@dataclass(frozen=True)
class Mistake:
    """Why an answer is wrong, in a sentence about the picture."""

    reason: str
    picture: Picture


class MalformedAnswer(TrackPathsError):
    """An answer is not of the kind that the exercise asks for. The text says what kind that is."""


@dataclass(frozen=True)
class Case:
    """The arguments for the reader's function, their picture, and the judge of its answer."""

    arguments: Mapping[str, Any]
    picture: Callable[[], Picture]
    judge: Callable[[Any], Mistake | None]

    def mistake_of(self, function: Callable[..., Any]) -> Mistake | None:
        """Call the function, on copies that it may change, and judge what it returns."""
        try:
            answer = _unrolled(function(*deepcopy(list(self.arguments.values()))))
        except Exception as error:
            line = traceback.extract_tb(error.__traceback__)[-1].line
            return Mistake(f"{type(error).__name__}: {error}, in `{line}`", self.picture())
        try:
            return self.judge(answer)
        except MalformedAnswer as wanted:
            reason = f"Your function returns {reprlib.repr(answer)}, and should return {wanted}"
            return Mistake(reason, self.picture())

    def call(self, name: str) -> str:
        """The call as Python, for the reader to paste into a cell."""
        return f"{name}({', '.join(map(_as_python, self.arguments.values()))})"


def _as_python(value: Any) -> str:
    """Like repr, but with the members of each set in order, so that it is the same on every run."""
    if isinstance(value, list):
        return "[" + ", ".join(map(_as_python, value)) + "]"
    if isinstance(value, set) and value:
        return "{" + ", ".join(map(repr, sorted(value))) + "}"
    return repr(value)


def _unrolled(answer: Any) -> Any:
    """A generator as a list, since it runs the reader's code only when it is read."""
    if isinstance(answer, Iterable) and not isinstance(answer, Collection):
        return list(answer)
    return answer


def items_of(answer: Any, wanted: str) -> list[Any]:
    """The members of an answer that should be a collection."""
    if not isinstance(answer, Iterable):
        raise MalformedAnswer(wanted)
    return list(answer)


def vertices_of(answer: Any, known: Iterable[Any], wanted: str) -> list[Any]:
    """The members of an answer that should hold only known vertices."""
    vertices, known = items_of(answer, wanted), list(known)
    if any(v not in known for v in vertices):
        raise MalformedAnswer(wanted)
    return vertices

"""All that is on screen at one moment, as a value that undo can return to."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..core.links import Links
from ..core.sites import Sites
from ..errors import InfeasibleError, InputError, TrackPathsError, diverted_warnings
from ..families.between import Rules
from ..formats.tables.reading import readings
from ..formats.writers.names import NetworkNames
from ..result import Highlight
from ..visual.layout import Layout
from .calls import Call
from .inputs import Input
from .question import Question


@dataclass
class Notes:
    """What the library said while it worked: its warnings, and how it read each table."""

    warnings: list[str] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)

    def __add__(self, other: Notes) -> Notes:
        warnings = list(dict.fromkeys(self.warnings + other.warnings))
        return Notes(warnings, self.readings + other.readings)


@contextmanager
def taking_notes() -> Iterator[Notes]:
    """Collect what the library says in this block, so that it can be shown beside the outcome."""
    warnings: list[str] = []
    with diverted_warnings(warnings.append), readings() as lines:
        yield Notes(warnings, lines)


class LoadedGraph:
    """A graph with its layout, the `input` that it came from, and the `notes` of its reader."""

    def __init__(self, graph: Any, input: Input, notes: Notes | None = None) -> None:
        self.layout, self.input, self.notes = Layout(graph), input, notes or Notes()
        self.network, self.graph = self.layout.network, self.layout.network.original
        self.vertices = Sites(self.network)
        self._links: dict[type | None, Sites] = {}

    @classmethod
    def read(cls, input: Input) -> LoadedGraph:
        with taking_notes() as notes:
            return cls(input.read_graph(), input, notes)

    def sites(self, question: Question) -> Sites:
        """Where a tracker may stand. The family says what a link is; under a budget, an arc."""
        if question.relevant.on == "vertices":
            return self.vertices
        family = question.family
        if family not in self._links:
            if family is None:
                self._links[family] = Links(self.network, one_way=True)
            else:
                rules = Rules(question.problem, on="links")
                self._links[family] = family.prepare(self.graph, rules, quiet=True)
        return self._links[family]


@dataclass(frozen=True)
class Answer:
    """A result, the call that gives it, and that call's notes.

    It is `resumed` if its search went on from an earlier one.
    """

    result: Any
    call: Call
    notes: Notes = field(default_factory=Notes)
    resumed: bool = False

    @property
    def stopped(self) -> str | None:
        """Why its search ended early, if it had a search and that did."""
        return getattr(self.result, "stopped", None)


@dataclass(frozen=True)
class ExplorerState:
    """A question about a graph, and a set of sites: solved for, or picked by hand.

    `error` says why the question has no answer. A set is `undecided` if its check ran out of time.
    """

    loaded: LoadedGraph
    question: Question
    chosen: tuple[Any, ...] = ()
    answer: Answer | None = None
    error: Exception | None = None
    undecided: bool = False

    @property
    def sites(self) -> Sites:
        return self.loaded.sites(self.question)

    @property
    def names(self) -> NetworkNames:
        return NetworkNames(self.sites)

    @property
    def result(self) -> Any:
        return self.answer.result if self.answer else None

    @property
    def is_solved(self) -> bool:
        """Whether a search chose the set, and not the reader."""
        return self.answer is not None and self.answer.result.chooses_sites

    @property
    def notes(self) -> Notes:
        return self.loaded.notes + self.answer.notes if self.answer else self.loaded.notes

    @property
    def witness(self) -> Highlight:
        """The routes or the cycle that show why the set fails, or why every allowed set does."""
        if isinstance(self.error, InfeasibleError):
            return Highlight(self.error.routes or (), self.error.cycle)
        return self.answer.result.highlight() if self.answer else Highlight()

    def weights(self) -> list[float] | None:
        """The weight of each of `sites`, or None if they are unusable."""
        try:
            with diverted_warnings():
                return self.sites.weights(self.question.weights or None)
        except InputError:
            return None

    def weight(self) -> float:
        """The weight of the set, or NaN if the weights are unusable."""
        weights = self.weights()
        if weights is None:
            return math.nan
        return math.fsum(weights[v] for v in self.sites.indices(self.chosen))

    def unanswered(self) -> ExplorerState:
        return ExplorerState(self.loaded, self.question, self.chosen)

    def answered(self, answer: Answer) -> ExplorerState:
        return ExplorerState(self.loaded, self.question, answer.result.sites, answer)

    def with_budget(self, budget: float) -> ExplorerState:
        return ExplorerState(self.loaded, replace(self.question, budget=budget), self.chosen)

    def checked(self, seconds: float) -> ExplorerState:
        """The state with the verdict on its set, if `seconds` are enough to reach one."""
        state, question = self.unanswered(), self.question
        try:
            # A solve warns once that the graph was made simple. A check would at every click.
            with diverted_warnings():
                self.sites.weights(question.weights or None)  # Raises if they are unusable.
                if question.missing or question.has_budget:
                    return state
                call = question.checking(self.chosen)
                limit = {"time_limit": seconds} if question.family else {}
                return replace(state, answer=Answer(call(self.loaded.graph, **limit), call))
        except InputError as error:
            return replace(state, error=error)
        except TrackPathsError:
            return replace(state, undecided=True)

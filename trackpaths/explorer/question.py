"""What the reader asks, and the calls of the library that answer it."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Any

from ..api.demand import K
from ..errors import InputError
from ..families.between import Between, Rules
from ..families.table import BETWEEN
from ..surveys import DETECTION
from .calls import Call
from .inputs import Input

PROBLEMS = {name: f"Tell {name} routes apart" for name in BETWEEN} | {
    "survey": "Survey for a budget",
    "plan": "Plan for a budget",
    "feedback": "Hit every cycle",
}


@dataclass(frozen=True)
class Question:
    """The choices that decide which sets are answers and what they weigh.

    A choice that does not apply to the problem is kept, for when the reader comes back to a
    problem that it applies to.
    """

    problem: str = Rules.routes
    on: str = Rules.on
    source: Any = None
    target: Any = None
    lengths: str = ""
    faults: int = 0
    weights: str = ""
    required: tuple[Any, ...] = ()
    forbidden: tuple[Any, ...] = ()
    demand: Input | None = None
    budget: float = 0
    connectors: bool = False
    k: int = K
    about: str = "routes"
    detection: float = DETECTION

    @property
    def family(self) -> type[Between] | None:
        """The routes from the source to the target, if the problem is about such."""
        return BETWEEN.get(self.problem)

    @property
    def has_budget(self) -> bool:
        """Whether it asks what a budget buys for a demand, and not for the lightest set."""
        return self.problem in ("survey", "plan")

    @property
    def applying(self) -> set[str]:
        """The names of the choices that matter to the problem."""
        names = {"problem", "weights", "required", "forbidden"}
        if self.has_budget:
            own = {"about", "detection"} if self.problem == "survey" else {"k"}
            return names | own | {"on", "demand", "lengths", "budget", "connectors"}
        if self.family is None:
            return names | {"faults"}
        names |= {"on", "source", "target"}
        if self.family.takes_lengths:
            names.add("lengths")
        if self.on in self.family.faults_on:
            names.add("faults")
        return names

    @property
    def relevant(self) -> Question:
        """The question with its other choices reset, so that equal questions compare equal."""
        others = (field for field in fields(self) if field.name not in self.applying)
        defaults: dict[str, Any] = {field.name: field.default for field in others}
        return replace(self, **defaults)

    @property
    def missing(self) -> str | None:
        """What must be chosen next."""
        needed = (name for name in ("source", "target", "demand") if name in self.applying)
        return next((name for name in needed if getattr(self, name) is None), None)

    def equals_apart_from(self, other: Question, *names: str) -> bool:
        """Whether the two questions differ in no choice that matters, except the named ones."""
        theirs = {name: getattr(other, name) for name in names}
        return replace(self, **theirs).relevant == other.relevant

    def narrows(self, other: Question) -> bool:
        """Whether this is the other question with, at most, more sites required or forbidden."""
        return (
            self.equals_apart_from(other, "required", "forbidden")
            and set(self.required) >= set(other.required)
            and set(self.forbidden) >= set(other.forbidden)
        )

    def require_complete(self) -> None:
        if self.missing == "demand":
            raise InputError("load a trip table first: type its path under Demand, or upload it")
        if self.missing:
            raise InputError(f"choose a {self.missing} first: click a vertex or type its name")

    def solving(self, method: str, time_limit: float | None) -> Call:
        """The call for the lightest set."""
        options = self.rules() | self._prices()
        if time_limit:
            options["time_limit"] = time_limit
        function = "track" if self.family else "feedback_vertex_set"
        return Call(function, self._ends(), options | {"method": method})

    def checking(self, chosen: tuple[Any, ...]) -> Call:
        function = "verify" if self.family else "verify_feedback"
        return Call(function, (*self._ends(), list(chosen)), self.rules())

    def decoding(self, chosen: tuple[Any, ...], sightings: list[Any]) -> Call:
        return Call("decode", (*self._ends(), list(chosen), sightings), self.rules())

    def routing(self) -> Call:
        """The call that turns the demand into flows. It takes the demand after the graph."""
        lengths = {"lengths": self.lengths} if self.lengths else {}
        if self.problem == "survey":
            return Call("sample_routes", (), lengths)
        return Call("likely_routes", (), {"k": self.k} | lengths)

    def surveying(self) -> Call:
        asked = self.relevant
        options = {"on": asked.on, "about": asked.about, "detection": asked.detection}
        return Call("survey", (self.budget,), options | self._prices(), subject="flows")

    def planning(self, time_limit: float) -> Call:
        options = {"on": self.on} | self._prices() | {"time_limit": time_limit}
        return Call("plan", (self.budget,), options, subject="flows")

    def rules(self) -> dict[str, Any]:
        """The keywords that say which routes count, unless they are the defaults."""
        asked = self.relevant
        rules: dict[str, Any] = {"on": asked.on, "faults": asked.faults}
        if self.family:
            rules = {"routes": self.problem, "lengths": asked.lengths or None} | rules
        return {key: value for key, value in rules.items() if value != getattr(Rules, key)}

    def _prices(self) -> dict[str, Any]:
        """The keywords that say what each site costs, unless they are the defaults."""
        prices = {
            "weights": self.weights,
            "required": list(self.required),
            "forbidden": list(self.forbidden),
            "connectors": self.relevant.connectors,
        }
        return {key: value for key, value in prices.items() if value}

    def _ends(self) -> tuple[Any, ...]:
        self.require_complete()
        return (self.source, self.target) if self.family else ()

"""What the library returns: solutions, verdicts and the steps of a run."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from .result import Column, Highlight, Names, Result, ResultTable
from .result import Path as Path
from .wording import (
    capitalized,
    counted,
    html_table,
    listing,
    number,
    plural,
    route_noun,
    route_text,
)

Vertex = Hashable

# Format 2 holds `sites` in place of `vertices`. A result that format 1 can hold is written in it.
FORMAT, SITES_FORMAT = 1, 2

# Why a search ended without a proof, for each value of `stopped`.
ENDINGS = {
    "time limit": "The search ended at its time limit; more time may narrow the gap.",
    "cancelled": "The search was cancelled; more time may narrow the gap.",
    "crash": "The solver was lost during the search.",
}
# A title names the trackers that two routes pass only if that takes so few letters.
_SHORT = 24
_JSON_SCALARS = frozenset({str, int, float, bool, type(None)})


class Route(tuple[Any, ...]):
    """A route's vertices, with the `links` that it takes. Parallel links make different routes."""

    links: tuple[Path, ...]

    def __new__(cls, vertices: Iterable[Any], links: Iterable[Path] = ()) -> Self:
        route = super().__new__(cls, vertices)
        route.links = tuple(links)
        return route

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Route):
            return self._key == other._key
        return tuple(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    @property
    def _key(self) -> tuple[Path, tuple[Path, ...]]:
        """The vertices, and which parallel link each step takes; a lone link is number 0."""
        return tuple(self), tuple(link[2:] or (0,) for link in self.links)

    def __repr__(self) -> str:
        if any(link[2:] for link in self.links):
            return f"Route({tuple(self)!r}, links={self.links!r})"
        return repr(tuple(self))


class _AboutSet(Result):
    """What a Solution and a Verdict share. Stored ones may lack any field that has a default."""

    vertices: tuple[Vertex, ...]
    links: tuple[Path, ...]
    ignored: tuple[str, ...]

    @property
    def on(self) -> str:
        """Whether the sites are "vertices" or "links"."""
        return str(self.parameters.get("on", "vertices"))

    @property
    def sites(self) -> tuple[Any, ...]:
        """The set: `vertices` or `links`. A site stands once for each sensor that it holds."""
        return self.links or self.vertices

    @property
    def _tracks(self) -> bool:
        return self.problem in ("tracking", "routes")

    @property
    def _faults(self) -> int:
        return int(self.parameters.get("faults", 0))

    @property
    def _caveat(self) -> str:
        return f"; {' and '.join(self.ignored)} were ignored" if self.ignored else ""

    def _purpose(self, names: Names) -> str:
        """The sites and what they must do, as in "trackers on links tell 5 listed routes apart"."""
        asked = self.parameters
        if self.problem == "feedback":
            return f"{self.on} put at least {self._faults + 1} on every cycle"
        if self.problem == "multicut":
            return f"{self.on} separate each of {counted(len(asked['pairs']), 'pair')}"
        if "source" in asked:
            source, target = names.vertex(asked["source"]), names.vertex(asked["target"])
            goal = f"tell all {route_noun(asked)}s from {source} to {target} apart"
        else:
            goal = f"tell {counted(len(asked['routes']), 'listed route')} apart"
        if asked.get("lengths"):
            goal += f", by the length {asked['lengths']!r}"
        if asked.get("see_all"):
            goal += " and see each of them"
        if self._faults:
            goal += f", even if any {self._faults} of them fail"
        return f"trackers on {self.on} {goal}"

    def assumed(self) -> str:
        return f"The network's {' and '.join(self.ignored)} are ignored." if self.ignored else ""

    def site_legend(self) -> str:
        return {"feedback": "in the set", "multicut": "in the cut"}.get(self.problem, "tracker")

    def _question_data(self) -> dict[str, Any]:
        """The fields of the JSON that say what was asked, and about which sites."""
        version, key = (FORMAT, "vertices") if self.on == "vertices" else (SITES_FORMAT, "sites")
        data = {"format": version, "problem": self.problem, "parameters": self.parameters}
        data[key] = self.sites
        if self.ignored:
            data["ignored"] = self.ignored
        return data


@dataclass(frozen=True)
class Step:
    """One recorded stage of a run. docs/interface.md lists the names and what each fills in."""

    name: str
    vertices: tuple[Any, ...] = ()
    paths: tuple[Path, ...] = ()
    groups: tuple[tuple[Path, ...], ...] = ()
    values: Mapping[Any, float] = field(default_factory=dict)
    numbers: Mapping[str, float] = field(default_factory=dict)

    def __repr__(self) -> str:
        sizes = {
            name: len(getattr(self, name)) for name in ("vertices", "paths", "groups", "values")
        }
        parts = [f"{size} {name}" for name, size in sizes.items() if size]
        parts += [f"{name}={number(value)}" for name, value in self.numbers.items()]
        return f"<Step {self.name}: {', '.join(parts) or 'empty'}>"


def renamed(step: Step, name: Callable[[Any], Any]) -> Step:
    """The same step with `name(v)` in place of each vertex v."""
    return replace(
        step,
        vertices=tuple(map(name, step.vertices)),
        paths=tuple(tuple(map(name, path)) for path in step.paths),
        groups=tuple(tuple(tuple(map(name, path)) for path in group) for group in step.groups),
        values={name(v): value for v, value in step.values.items()},
    )


@dataclass(frozen=True)
class Solution(_AboutSet):
    """A verified set of `sites`, with what is proved about its weight.

    `lower_bound` ≤ optimum ≤ `weight` ≤ `guarantee` · optimum. `guarantee` is None if the run
    was stopped before it proved any factor. `problem` is "tracking", "feedback", "multicut" or
    "routes", and `parameters` holds what was asked, such as the source and the target.
    `stopped` is None, "time limit", "cancelled" or "crash". `ignored` names what the graph has and
    the question leaves out, and `costs` holds the weight of each of the sites. `connectors` is how
    many of the sites are zones or links that end in one: parts of a model, and not of a road.
    """

    vertices: tuple[Vertex, ...]
    weight: float
    lower_bound: float
    optimal: bool
    guarantee: float | None
    method: str
    seconds: float = field(compare=False)
    steps: tuple[Step, ...] = field(default=(), compare=False)
    problem: str = "tracking"
    parameters: Mapping[str, Any] = field(default_factory=dict, hash=False)
    stopped: str | None = None
    links: tuple[Path, ...] = ()
    ignored: tuple[str, ...] = ()
    costs: tuple[float, ...] = field(default=(), compare=False)
    connectors: int = field(default=0, compare=False)

    @property
    def gap(self) -> float:
        """The share of the weight that may be unnecessary: (weight − lower_bound) / weight."""
        return (self.weight - self.lower_bound) / self.weight if self.weight else 0.0

    @property
    def summary(self) -> str:
        """The solution in one line, the same on every run."""
        count = len(self.sites)
        noun = plural(count, "tracker") if self._tracks else plural(count, "vertex", "vertices")
        chosen = f"{count} {noun}"
        if self.on == "links":
            chosen += " on links"
        if self.weight != count:
            chosen += f" of weight {number(self.weight)}"
        gap = f"lower bound {number(self.lower_bound)}, gap {self.gap:.1%}"
        parts = [chosen, "proved optimal" if self.optimal else gap]
        if (routes := route_noun(self.parameters)) != "route":
            parts.append(f"for {routes}s")
        if self._tracks and self._faults:
            parts.append(f"of which any {self._faults} may fail")
        line = ", ".join(parts) + self._caveat
        if self.connectors:
            line += f"; {counted(self.connectors, 'site is a connector', 'sites are connectors')}"
        return line

    def headline(self, names: Names) -> str:
        if self.problem == "feedback":
            return f"At least {self._faults + 1} on every cycle: {self.summary}"
        return f"Multicut: {self.summary}" if self.problem == "multicut" else self.summary

    def question(self, names: Names) -> str:
        return f"Which {self._purpose(names)}, at the least cost?"

    def proved(self) -> str:
        checked = f"The set was checked, and does this at a cost of {number(self.weight)}."
        if self.optimal:
            return f"{checked} No set does it for less."
        bound = f"No set costs less than {number(math.floor(self.lower_bound * 100) / 100)}."
        return f"{checked} {bound} {ENDINGS.get(self.stopped or '', '')}".strip()

    def assumed(self) -> str:
        if not self.connectors:
            return super().assumed()
        return (
            f"{super().assumed()} A sensor can stand on every site, although "
            f"{counted(self.connectors, 'is a connector', 'are connectors')}: a zone, or a link "
            "with a zone at one end, is part of the model and no place on a road."
        ).strip()

    def site_table(self) -> ResultTable:
        rows = [{"cost": cost} for cost in self.costs] or [{} for _ in self.sites]
        return ResultTable("sites", "The sites", [Column("cost", "number")], rows)

    def to_dict(self) -> dict[str, Any]:
        """The solution as plain data for JSON. Steps are summed up by name, size and numbers."""
        data = self._question_data()
        for key in ("weight", "lower_bound", "gap", "optimal", "guarantee", "method", "seconds"):
            data[key] = getattr(self, key)
        data["stopped"] = self.stopped
        data["steps"] = [{"name": s.name, "size": len(s.vertices), **s.numbers} for s in self.steps]
        if self.connectors:
            data["connectors"] = self.connectors
        return dict(plain(data))

    @property
    def _how(self) -> str:
        stopped = f", stopped: {self.stopped}" if self.stopped else ""
        return f"{self.method}, {self.seconds:.2f} s{stopped}"

    def __repr__(self) -> str:
        return f"{self.summary} ({self._how})"

    def _repr_html_(self) -> str:
        rows = {
            "answer": self.summary,
            self.on: self.names().sites(self.sites),
            "weight": number(self.weight),
            "lower bound": number(self.lower_bound),
            "proved factor": "none" if self.guarantee is None else f"{self.guarantee:.4g}",
            "method": self._how,
        }
        return html_table(rows)


@dataclass(frozen=True)
class Verdict(_AboutSet):
    """The answer of a checker: truthy, or falsy with the `routes` or the `cycle` that show why.

    `sites` is the set that was checked, and the routes look alike while its `failed` sensors are
    out of service. The other fields are as in a Solution.
    """

    vertices: tuple[Vertex, ...]
    routes: tuple[Path, ...] | None = None
    cycle: Path | None = None
    problem: str = "tracking"
    parameters: Mapping[str, Any] = field(default_factory=dict, hash=False)
    links: tuple[Path, ...] = ()
    ignored: tuple[str, ...] = ()
    failed: tuple[Any, ...] = ()

    chooses_sites = False

    @property
    def sightings(self) -> tuple[Any, ...]:
        """What the working sensors see of the `routes`."""
        route = self.routes[0] if self.routes else ()
        working = Counter(self.sites) - Counter(self.failed)
        return tuple(site for site in getattr(route, "links", route) if site in working)

    @property
    def summary(self) -> str:
        """The verdict in one line, without its routes."""
        if self.cycle is not None:
            return f"no: only {self._on_cycle} of the set on this cycle"
        if self.routes is not None:
            return self._refusal("these routes", self.names().sites(self.sightings))
        if self.problem == "feedback":
            return f"yes: every cycle holds at least {self._faults + 1} of the set"
        line = f"yes: every {route_noun(self.parameters)} shows its own sequence of trackers"
        if self._faults:
            line += f", with any {self._faults} out of service"
        return line + self._caveat

    @property
    def _on_cycle(self) -> int:
        return len(set(self.sites).intersection(self.cycle or ()))

    def _refusal(self, two_routes: str, seen: str) -> str:
        """A no, with these words for its two routes and for the trackers that they pass."""
        passing = f"{two_routes} both pass" if len(self.routes or ()) > 1 else "this route passes"
        if self.failed:
            passing = f"with {self.names().sites(self.failed)} out of service, {passing}"
        return f"no: {passing} {seen or 'no tracker'}{self._caveat}"

    def headline(self, names: Names) -> str:
        if self.cycle is not None:
            return f"No: this cycle holds {self._on_cycle} of the set and needs {self._faults + 1}"
        if self.routes is None:
            return capitalized(self.summary)
        seen, count = names.sites(self.sightings), len(self.sightings)
        if len(seen) > _SHORT:
            seen = "the same " + plural(count, "tracker", f"{count} trackers in the same order")
        return capitalized(self._refusal(f"these two {route_noun(self.parameters)}s", seen))

    def question(self, names: Names) -> str:
        return f"Do these {self._purpose(names)}?"

    def proved(self) -> str:
        return "They do: the check is exact." if self else "They do not, as the picture shows."

    def tables(self) -> list[ResultTable]:
        if not self.routes:
            return []
        title = "Routes that the trackers do not tell apart"
        rows = [{"route": route} for route in self.routes]
        return [ResultTable("routes", title, [Column("route", "route")], rows)]

    def highlight(self) -> Highlight:
        return Highlight(self.routes or (), self.cycle, self.failed)

    def lines(self, names: Names) -> list[str]:
        return [self.summary, *self.highlight().lines(names)]

    def to_dict(self) -> dict[str, Any]:
        """The verdict as plain data for JSON."""
        data = self._question_data()
        data |= {"valid": bool(self), "routes": self.routes, "cycle": self.cycle}
        if self.failed:
            data["failed"] = self.failed
        return dict(plain(data))

    def __bool__(self) -> bool:
        return self.routes is None and self.cycle is None

    def __repr__(self) -> str:
        if self.cycle is not None:
            cycle = listing(self.cycle, " – ")
            return f"no: only {self._on_cycle} of the set on the cycle {cycle}"
        return "\n  ".join([self.summary, *map(route_text, self.routes or ())])

    def _repr_html_(self) -> None:  # type: ignore[override]
        """Notebooks show a verdict as text, in which its routes stand one above the other."""


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, as a `progress` callback receives it."""

    seconds: float
    weight: float
    lower_bound: float
    time_limit: float | None


def tidy(value: float) -> float:
    """A whole number as an int, so that it prints without a decimal point."""
    return int(value) if float(value).is_integer() and value < 2**53 else value


def plain(value: Any) -> Any:
    """Data for JSON. Routes with links, under some key, get those links under key + "_links"."""
    if isinstance(value, list | tuple):
        if _JSON_SCALARS.issuperset(map(type, value)):
            return list(value)
        return [plain(item) for item in value]
    if not isinstance(value, Mapping):
        return value if isinstance(value, str | int | float | None) else str(value)
    data = {}
    for key, item in value.items():
        data[str(key)] = plain(item)
        if isinstance(item, Route):
            data[f"{key}_links"] = plain(item.links)
        elif isinstance(item, tuple) and item and all(isinstance(r, Route) for r in item):
            data[f"{key}_links"] = plain([route.links for route in item])
    return data

"""A decoded route as a result, which the command prints and saves like any other."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..result import Column, Highlight, Names, Path, Result, ResultTable
from ..solution import FORMAT, plain
from ..wording import counted, plural, route_noun


@dataclass(frozen=True, repr=False)
class Decoded(Result):
    """The `route` on which the trackers at `sites` make these `sightings`."""

    route: Path
    sightings: Path
    sites: tuple[Any, ...]
    parameters: Mapping[str, Any]

    problem = "decoded route"
    chooses_sites = False
    file_kinds = ("html", "svg", "csv", "json")

    @property
    def on(self) -> str:
        return str(self.parameters["on"])

    @property
    def steps(self) -> Path:
        """The route's vertices, or its links if the trackers stand on links."""
        return tuple(getattr(self.route, "links", self.route))

    @property
    def summary(self) -> str:
        count = len(self.steps)
        noun = plural(count, "link") if self.on == "links" else plural(count, "vertex", "vertices")
        return f"the route has {count} {noun}"

    def headline(self, names: Names) -> str:
        return f"The route with these sightings: {names.sites(self.sightings, most=6) or 'none'}"

    def question(self, names: Names) -> str:
        trackers = counted(len(self.sites), "tracker")
        seen = names.sites(self.sightings, most=len(self.sightings))
        passes = f"{seen}, in this order, and no other" if seen else "none"
        return f"Which {route_noun(self.parameters)} passes {passes} of the {trackers}?"

    def proved(self) -> str:
        return "This route does, and no other."

    def tables(self) -> list[ResultTable]:
        return [
            ResultTable("route", "The route", [Column("route", "route")], [{"route": self.route}])
        ]

    def for_csv(self) -> Result:
        """The CSV lists the steps of the route, with their names and positions."""
        return replace(self, sites=self.steps)

    def highlight(self) -> Highlight:
        return Highlight([self.route], labels=["decoded route"])

    def lines(self, names: Names) -> list[str]:
        return [self.summary, *names.column(self.steps)]

    def to_dict(self) -> dict[str, Any]:
        return dict(plain({"format": FORMAT, "route": self.route, "sightings": self.sightings}))

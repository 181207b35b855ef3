"""The result of counting a log."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..result import Column, Names, Path, Result, ResultTable, Traffic
from ..solution import SITES_FORMAT, plain
from ..wording import capitalized, counted, percent

_TITLES = {
    "identified": "identified routes",
    "alike": "routes that look alike, by their sightings",
    "unmatched": "sightings that fit no route",
}
# The command prints so many rows of each kind.
_PRINTED = 10


@dataclass(frozen=True)
class Group:
    """Routes that the `sightings` do not tell apart, and the `trips` that took one of them."""

    routes: tuple[Path, ...]
    sightings: Path
    trips: int


@dataclass(frozen=True, repr=False)
class Counts(Result):
    """The `trips` of a log: on `identified` routes, in `groups`, and `unmatched` by sequence.

    The three add up to `trips`. Every listed route is identified, in a group, or `unseen` because
    it passes no site. Of the log's `readings`, `repeats` said nothing new, `ignored` were at none
    of the `sites`, and `anonymous` had no vehicle. A trip may lack up to `faults` readings if it
    still fits one route, and `recovered` trips were identified so. `flows` and `sightings` hold
    each route's listed flow and its sequence, and `reading` says how the log was read.
    """

    identified: Mapping[Path, int] = field(hash=False)
    groups: tuple[Group, ...]
    unmatched: Mapping[Path, int] = field(hash=False)
    unseen: tuple[Path, ...]
    trips: int
    readings: int
    repeats: int
    ignored: int
    sites: tuple[Any, ...]
    on: str
    pause: float
    flows: Mapping[Path, float] = field(hash=False)
    sightings: Mapping[Path, Path] = field(hash=False)
    anonymous: int = 0
    recovered: int = 0
    faults: int = 0
    reading: tuple[str, ...] = field(default=(), compare=False)

    problem = "counts"
    chooses_sites = False
    csv_table = "counts"

    @property
    def parameters(self) -> Mapping[str, Any]:
        """What was asked: the listed routes, and the kind of site."""
        return {"routes": tuple(self.flows), "on": self.on}

    @property
    def totals(self) -> dict[str, int]:
        """The trips of each kind of row."""
        return {
            "identified": sum(self.identified.values()),
            "alike": sum(group.trips for group in self.groups),
            "unmatched": sum(self.unmatched.values()),
        }

    @property
    def summary(self) -> str:
        """The counts in one line."""
        totals = self.totals
        share = f" ({percent(totals['identified'] / self.trips)})" if self.trips else ""
        used = sum(trips > 0 for trips in self.identified.values())
        details = [counted(self.readings, "reading"), f"pause {self._minutes}"]
        if self.anonymous:
            details.insert(1, f"{self.anonymous:,} of them without a vehicle")
        if self.recovered:
            details.append(f"{counted(self.recovered, 'trip')} identified despite missed readings")
        return (
            f"{counted(self.trips, 'trip')}: {totals['identified']:,}{share} on "
            f"{counted(used, 'identified route')}, {totals['alike']:,} on routes that look alike, "
            f"{totals['unmatched']:,} on no listed route ({', '.join(details)})"
        )

    @property
    def _minutes(self) -> str:
        return f"{self.pause / 60:.4g} min"

    def headline(self, names: Names) -> str:
        return f"{counted(self.trips, 'trip')} counted at {counted(len(set(self.sites)), 'site')}"

    def question(self, names: Names) -> str:
        return (
            f"How many trips of the log took each of {counted(len(self.flows), 'listed route')}? "
            f"The log has {counted(self.readings, 'reading')}, of which {self.repeats:,} said "
            f"nothing new, {self.ignored:,} were at none of the sites, and {self.anonymous:,} had "
            "no vehicle."
        )

    def proved(self) -> str:
        return ""

    def assumed(self) -> str:
        words = (
            "A trip took the listed route that gives its sightings. One that left the list, or "
            "that a sensor missed, may be counted on another route or on none."
        )
        if self.faults:
            missed = counted(self.faults, "missed reading")
            words += f" A trip that fits one route but for up to {missed} is counted on it."
        if self.pause < math.inf:
            words += f" A vehicle that is not seen for {self._minutes} begins a new trip."
        return f"{words} {self._unseen_text}".strip()

    @property
    def _unseen_text(self) -> str:
        if not self.unseen:
            return ""
        routes = counted(len(self.unseen), "listed route passes", "listed routes pass")
        return f"{routes} no site, and trips there are not counted."

    def figures(self) -> dict[str, str]:
        captions = {
            "identified": "of the trips are on an identified route",
            "alike": "are on routes that look alike",
            "unmatched": "fit no listed route",
        }
        return {captions[kind]: percent(n / (self.trips or 1)) for kind, n in self.totals.items()}

    def _entries(self) -> list[dict[str, Any]]:
        """The rows of `to_rows`, with routes and sites in place of their text."""

        def entry(kind: str, trips: int, routes: tuple[Path, ...], seen: Path) -> dict[str, Any]:
            flow = sum(self.flows[route] for route in routes) if routes else None
            return {"kind": kind, "trips": trips, "flow": flow, "route": routes, "sightings": seen}

        busiest = sorted(self.identified.items(), key=lambda item: -item[1])
        return [
            *(entry("identified", n, (route,), self.sightings[route]) for route, n in busiest),
            *(entry("alike", group.trips, group.routes, group.sightings) for group in self.groups),
            *(entry("unmatched", trips, (), seen) for seen, trips in self.unmatched.items()),
            *(entry("unseen", 0, (route,), ()) for route in self.unseen),
        ]

    def to_rows(self) -> list[dict[str, Any]]:
        """A table whose `trips` add up to the log's: the busiest first within each `kind`.

        The kinds are "identified", "alike", "unmatched" and "unseen". `flow` is the listed one.
        """
        names, rows = self.names(), self._entries()
        for row in rows:
            row["route"] = names.cell("routes", row["route"])
            row["sightings"] = names.cell("sites", row["sightings"])
        return rows

    def site_legend(self) -> str:
        return "sensor"

    def site_table(self) -> ResultTable:
        seen = Counter[Any]()
        for entry in self._entries():
            seen.update(dict.fromkeys(entry["sightings"], entry["trips"]))
        rows = [{"trips_seen": seen[site]} for site in self.sites]
        return ResultTable("sites", "The sites", [Column("trips_seen", "amount")], rows)

    def tables(self) -> list[ResultTable]:
        entries = self._entries()
        trips, flow = Column("trips", "amount"), Column("flow", "amount", "listed flow")
        seen = Column("sightings", "sites")
        ends = [Column("origin", "vertex"), Column("destination", "vertex")]
        columns = {
            "identified": [trips, flow, *ends, seen],
            "alike": [trips, flow, Column("routes", "number"), seen],
            "unmatched": [trips, seen],
        }
        tables = [
            ResultTable(kind, capitalized(title), columns[kind], rows)
            for kind, title in _TITLES.items()
            if (rows := _travelled(entries, kind))
        ]
        everything = [Column("kind"), trips, flow, Column("route", "routes"), seen]
        return [*tables, ResultTable("counts", "All counts", everything, entries, shown=0)]

    def traffic(self) -> Traffic:
        return Traffic.along(self.identified.items(), "trips on identified routes")

    def lines(self, names: Names) -> list[str]:
        lines, entries, ids = [self.summary], self._entries(), self.names()
        width = len(f"{max(entry['trips'] for entry in entries):,}")
        for kind, title in _TITLES.items():
            if rows := _travelled(entries, kind):
                lines += ["", f"{title}:"]
            for row in rows[:_PRINTED]:
                what = ids.cell("sites", row["sightings"])
                if kind == "identified":
                    what = f"{row['origin']} to {row['destination']}, seen at {what}"
                lines.append(f"  {row['trips']:>{width},}  {what}")
            if len(rows) > _PRINTED:
                lines.append(f"  and {len(rows) - _PRINTED:,} more; -o counts.csv saves all")
        return [*lines, "", self._unseen_text] if self.unseen else lines

    def to_dict(self) -> dict[str, Any]:
        """The counts as plain data for JSON."""
        pause = self.pause if self.pause < math.inf else None
        data = {
            "format": SITES_FORMAT,
            "problem": "counts",
            "parameters": {"on": self.on, "pause": pause},
            **{key: getattr(self, key) for key in ("sites", "trips", "totals")},
            **{key: getattr(self, key) for key in ("readings", "repeats", "ignored")},
            **{key: getattr(self, key) for key in ("anonymous", "recovered", "faults")},
            "identified": [
                {"route": r, "sightings": self.sightings[r], "trips": n, "flow": self.flows[r]}
                for r, n in self.identified.items()
            ],
            "groups": [vars(group) for group in self.groups],
            "unmatched": [{"sightings": seen, "trips": n} for seen, n in self.unmatched.items()],
            "unseen": self.unseen,
        }
        return dict(plain(data))


def _travelled(entries: list[dict[str, Any]], kind: str) -> list[dict[str, Any]]:
    """The entries of one kind that have trips, with the number and the ends of their routes."""
    rows = [dict(entry) for entry in entries if entry["kind"] == kind and entry["trips"]]
    for row in rows:
        row["routes"] = len(row["route"])
        if row["route"]:
            row["origin"], row["destination"] = row["route"][0][0], row["route"][0][-1]
    return rows

"""What a log gives: trips by route, by pair and by link."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .result import Column, Names, Result, ResultTable, Traffic
from .solution import SITES_FORMAT, Path, plain
from .surveys import detection_text, sensors_text
from .wording import amount, counted, link_text, percent

# By default, the cells of the old trip table are taken to be off by about this share.
TABLE_ERROR = 0.4
_SHOWN_ON_A_TERMINAL = 10


@dataclass(frozen=True, repr=False)
class Estimate(Result):
    """The trips that were made while a log was kept, those that no sensor saw included.

    No vehicle appears in it. Saved as CSV it is a trip table, which `formats.read_demand` reads.

    Attributes
    ----------
    routes, pairs, links : mapping
        Trips by route, by (origin, destination) and by link.
    from_sightings : mapping
        For each pair, the share of its estimate that rests on sightings; the rest rests on the
        old table. A sighted trip counts by the chance that it is this pair's and no other's.
    old_pairs : mapping
        The old table: the listed flows, summed by pair.
    detection : float or mapping
        The detection rate, as it was given or learnt.
    detection_range : (float, float) or None
        The rates that the log allows if drivers keep to the listed flows. None if it was given.
    seen : int
        The trips of the log.
    unexplained : int
        Those of them that fit no listed route. They are not in the estimate.
    unmatched : mapping
        The unexplained trips by their sightings.
    sites : tuple
        Where the sensors stand.
    readings : mapping
        For each site, how many trips of the log it saw.
    parameters : mapping
        What was asked.
    """

    routes: Mapping[Path, float] = field(hash=False)
    pairs: Mapping[Path, float] = field(hash=False)
    links: Mapping[Path, float] = field(hash=False)
    from_sightings: Mapping[Path, float] = field(hash=False)
    old_pairs: Mapping[Path, float] = field(hash=False)
    detection: float | Mapping[Any, float] = field(hash=False)
    detection_range: tuple[float, float] | None
    seen: int
    unexplained: int
    unmatched: Mapping[Path, int] = field(hash=False)
    sites: tuple[Any, ...]
    readings: Mapping[Any, int] = field(hash=False)
    parameters: Mapping[str, Any] = field(hash=False)

    problem = "estimate"
    chooses_sites = False
    csv_table = "pairs"

    @property
    def on(self) -> str:
        """Whether the sites are "vertices" or "links"."""
        return str(self.parameters["on"])

    @property
    def total(self) -> float:
        """All estimated trips."""
        return math.fsum(self.pairs.values())

    @property
    def share_from_sightings(self) -> float:
        """The share of all estimated trips that rests on sightings and not on the old table."""
        sighted = (trips * self.from_sightings[pair] for pair, trips in self.pairs.items())
        return math.fsum(sighted) / self.total

    @property
    def summary(self) -> str:
        return (
            f"about {amount(self.total)} trips between {counted(len(self.pairs), 'pair')}, from "
            f"{counted(self.seen, 'trip')} seen by {sensors_text(self)}, of which "
            f"{self.unexplained:,} fit no route; {self._detection_text()}"
        )

    def _detection_text(self) -> str:
        reads = detection_text(self._rates())
        return f"{reads}, as {'given' if self.detection_range is None else 'learnt from the log'}"

    def _rates(self) -> float | tuple[float, ...]:
        if isinstance(self.detection, Mapping):
            return tuple(self.detection[site] for site in self.sites)
        return self.detection

    def headline(self, names: Names) -> str:
        return f"about {amount(self.total)} trips, estimated from {sensors_text(self)}"

    def question(self, names: Names) -> str:
        return (
            "How many trips were made between each origin and destination, and on each link, "
            f"while the log was kept? The evidence is {counted(self.seen, 'trip')} that "
            f"{sensors_text(self)} saw, and an old table of "
            f"{amount(math.fsum(self.old_pairs.values()))} trips on "
            f"{counted(len(self.routes), 'likely route')}."
        )

    def proved(self) -> str:
        return ""

    def assumed(self) -> str:
        sentences = [
            f"These figures are estimates. They assume that {self._detection_text()}, "
            "independently of the others, and that drivers take the listed routes.",
            "The old table was scaled to the log, and its cells are taken to be off by about "
            f"{self.parameters['table_error']:.0%}. It decides where the sightings cannot: it "
            "divides the trips that look alike, and supplies those that pass no sensor.",
        ]
        if self.unexplained:
            sentences.append(f"Trips that fit no route ({self.unexplained:,}) are left out.")
        return " ".join(sentences)

    def figures(self) -> dict[str, str]:
        return {
            "trips, seen or not": amount(self.total),
            "of the estimate rests on sightings": percent(self.share_from_sightings),
            "of the logged trips fit no route": percent(self.unexplained / self.seen),
        }

    def site_legend(self) -> str:
        return "sensor"

    def site_table(self) -> ResultTable:
        rows = [{"trips_seen": self.readings[site]} for site in self.sites]
        return ResultTable("sites", "The sites", [Column("trips_seen", "amount")], rows)

    def tables(self) -> list[ResultTable]:
        tables = [self._pair_table(), self._link_table()]
        if self.unmatched:
            columns = [Column("sightings", "sites"), Column("trips", "amount")]
            rows = [{"sightings": seen, "trips": trips} for seen, trips in self.unmatched.items()]
            title = "The commonest sightings that fit no route"
            tables.append(ResultTable("unmatched", title, columns, rows, shown=10))
        return tables

    def _pair_table(self, shown: int = 20) -> ResultTable:
        scale = self.total / math.fsum(self.old_pairs.values())
        rows = [
            {
                "origin": pair[0],
                "destination": pair[1],
                "trips": trips,
                "before": scale * self.old_pairs[pair],
                "change": trips - scale * self.old_pairs[pair],
                "sighted_share": self.from_sightings[pair],
            }
            for pair, trips in self.pairs.items()
        ]
        rows.sort(key=lambda row: -abs(row["change"]))
        columns = [
            Column("origin"),
            Column("destination"),
            Column("trips", "amount", "estimate"),
            Column("before", "amount", "old table"),
            Column("change", "amount"),
            Column("sighted_share", "share", "rests on sightings"),
        ]
        note = f"The old table is multiplied by {scale:.3g} here, to have the estimate's total."
        return ResultTable("pairs", "The pairs that changed most", columns, rows, note, shown)

    def _link_table(self) -> ResultTable:
        busiest = sorted(self.links, key=lambda link: -self.links[link])
        if self.on == "links":
            column, names = Column("link", "site"), list[Any](busiest)
        else:
            column, names = Column("link"), [link_text(link, True) for link in busiest]
        rows = [
            {"link": name, "trips": self.links[link]}
            for name, link in zip(names, busiest, strict=True)
        ]
        return ResultTable(
            "links", "The busiest links", [column, Column("trips", "amount")], rows, shown=10
        )

    def traffic(self) -> Traffic:
        # A trip is at a vertex when it starts there or arrives by a link.
        vertices: dict[Any, float] = defaultdict(float)
        for link, trips in self.links.items():
            vertices[link[1]] += trips
        for route, trips in self.routes.items():
            vertices[route[0]] += trips
        return Traffic(self.links, dict(vertices), "estimated trips")

    def lines(self, names: Names) -> list[str]:
        pairs = self._pair_table(_SHOWN_ON_A_TERMINAL)
        sighted = f"{percent(self.share_from_sightings)} of the estimate rests on sightings."
        changed = [f"{pairs.title}. {pairs.note}", *pairs.lines(names)]
        return [repr(self), f"{self.assumed()} {sighted}", "", *changed]

    def to_dict(self) -> dict[str, Any]:
        pairs = [
            {
                "origin": pair[0],
                "destination": pair[1],
                "trips": trips,
                "old_trips": self.old_pairs[pair],
                "from_sightings": self.from_sightings[pair],
            }
            for pair, trips in self.pairs.items()
        ]
        data = {
            "format": SITES_FORMAT,
            "problem": self.problem,
            "on": self.on,
            "sites": self.sites,
            "readings": [self.readings[site] for site in self.sites],
            "total": self.total,
            "detection": self._rates(),
            "detection_range": self.detection_range,
            "seen": self.seen,
            "unexplained": self.unexplained,
            "pairs": pairs,
            "link_flows": [{"link": link, "trips": n} for link, n in self.links.items()],
            "unmatched": [{"sightings": seen, "trips": n} for seen, n in self.unmatched.items()],
            "parameters": self.parameters,
            "flows": list(self.routes.values()),
        }
        return dict(plain(data))

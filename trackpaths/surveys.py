"""What a survey returns: sites in the order of choice, and a forecast of what they will tell."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, TypeVar

from .result import Chart, Column, Names, Result, ResultTable, Series, Traffic
from .solution import SITES_FORMAT, Path, plain
from .wording import amount, counted, number, percent

# By default, a sensor reads this share of the vehicles that pass it.
DETECTION = 0.9
_SHARES = {"seen": "seen", "route_right": "right route", "pair_right": "right pair"}
_HasShares = TypeVar("_HasShares", "Forecast", "Stage")


class OnListedRoutes(Result):
    """A result about sensors at `sites`, on routes that have `flows`."""

    flows: tuple[float, ...]

    @property
    def on(self) -> str:
        """Whether the sites are "vertices" or "links"."""
        return str(self.parameters["on"])

    @property
    def routes(self) -> tuple[Path, ...]:
        """The distinct routes, in the order in which they were given."""
        return tuple(self.parameters["routes"])

    def site_legend(self) -> str:
        return "sensor"

    def traffic(self) -> Traffic:
        return Traffic.along(zip(self.routes, self.flows, strict=True), "expected trips")

    def _data(self, **own: Any) -> dict[str, Any]:
        """Plain data that brings the routes and their flows, as a saved plan does."""
        first = {"format": SITES_FORMAT, "problem": self.problem, "on": self.on}
        last = {"parameters": self.parameters, "flows": self.flows}
        return dict(plain({**first, "sites": self.sites, **own, **last}))


@dataclass(frozen=True, repr=False)
class Forecast(OnListedRoutes):
    """What sensors will tell of a day's trips, if each trip is named as its likeliest route.

    Attributes
    ----------
    sites : tuple
        Where the sensors stand.
    seen, route_right, pair_right : float
        The shares of all trips, from 0 to 1, that are seen at least once, that are given their
        route, and that are given their origin and destination. `seen` is exact, and the others
        are simulated with a standard error of at most 0.002.
    bits : float
        The entropy of which sites a trip on the listed routes passes.
    unlisted : float or None
        The share of the trips of `truth` whose route is not listed; None without a `truth`.
    flows : tuple of float
        The flow of each of the `routes`.
    parameters : mapping
        What was asked. "detection" is one rate, or a rate for each of the sites.
    coverage : float
        The share of all trips that the routes carry: 1, unless `of_all_trips` was told otherwise.
    """

    sites: tuple[Any, ...]
    seen: float
    route_right: float
    pair_right: float
    bits: float
    unlisted: float | None
    flows: tuple[float, ...]
    parameters: Mapping[str, Any] = field(hash=False)
    coverage: float = 1.0

    problem = "forecast"
    chooses_sites = False

    @property
    def summary(self) -> str:
        verb = "sees" if len(self.sites) == 1 else "see"
        return (
            f"{sensors_text(self)} {verb} {percent(self.seen)} of the trips; "
            f"{percent(self.route_right)} get the right route and {percent(self.pair_right)} the "
            f"right origin and destination, if {detection_text(self.parameters['detection'])} and "
            f"drivers take {'the listed' if self.unlisted is None else 'the given true'} routes"
        )

    def headline(self, names: Names) -> str:
        return f"{sensors_text(self)}: the right route for {percent(self.route_right)} of the trips"

    def question(self, names: Names) -> str:
        return (
            f"How many of the {amount(math.fsum(self.flows))} trips will these "
            f"{sensors_text(self)} see, and how many will they give the right route and the right "
            "origin and destination? Each trip is named as the likeliest of "
            f"{counted(len(self.flows), 'listed route')} that fit its sightings."
        )

    def proved(self) -> str:
        return ""

    def assumed(self) -> str:
        reading = (
            "The shares are a forecast, from a simulated day on which "
            f"{detection_text(self.parameters['detection'])}, independently of the others, and "
            "no plate is misread. "
        )
        if self.coverage < 1:
            reading += (
                f"The listed routes carry only {percent(self.coverage)} of all trips, and the "
                "others count as not seen. "
            )
        if self.unlisted is None:
            return reading + (
                "Drivers take the listed routes, in the listed numbers. Real drivers also take "
                "others, so expect lower shares on the road, above all for the right route."
            )
        return reading + (
            f"The trips were drawn from other routes, and {percent(self.unlisted)} of them take "
            "one that is not listed."
        )

    def figures(self) -> dict[str, str]:
        return {
            "of the trips are seen": percent(self.seen),
            "get the right route": percent(self.route_right),
            "get the right origin and destination": percent(self.pair_right),
        }

    def lines(self, names: Names) -> list[str]:
        return [repr(self), self.assumed()]

    def shares(self) -> dict[str, float]:
        """`seen`, `route_right` and `pair_right` by name."""
        return {key: getattr(self, key) for key in _SHARES}

    def of_all_trips(self, trips: float | None) -> Forecast:
        """The same with its shares taken of so many trips, of which the routes carry only some."""
        if trips is None:
            return self
        coverage = math.fsum(self.flows) / trips
        return replace(_scaled(self, coverage / self.coverage), coverage=coverage)

    def to_dict(self) -> dict[str, Any]:
        details = {"bits": self.bits, "unlisted": self.unlisted, "coverage": self.coverage}
        return self._data(**self.shares(), **details)


@dataclass(frozen=True)
class Stage:
    """What the first `sites` of a survey cost and tell, and the shares of their forecast."""

    sites: int
    cost: float
    bits: float
    seen: float
    route_right: float
    pair_right: float


@dataclass(frozen=True, repr=False)
class Survey(OnListedRoutes):
    """Sites within a budget, chosen one by one for what their sightings tell.

    Attributes
    ----------
    sites : tuple
        The required sites, then the others in the order of choice. At equal costs, the first 20
        that were bought are the survey for a budget of 20.
    costs, gains : tuple of float
        For each site, what it costs and the bits that it adds to those before it.
    budget : float
        `cost` is at most this.
    bits, upper_bound : float
        What the sightings tell about the route, or about the pair if `about` is "pairs". No
        allowed sites within the budget tell more than `upper_bound`.
    guarantee : float or None
        The method's factor: `bits` is at least this share of the optimum. None if it has none.
    forecast : Forecast
        The shares of the trips that these sites see and name rightly.
    curve : tuple of Stage
        The forecast for the first few sites, at about ten sizes up to all of them.
    is_complete : bool
        Whether no further site would tell more, whatever the budget.
    """

    sites: tuple[Any, ...]
    costs: tuple[float, ...]
    gains: tuple[float, ...]
    cost: float
    budget: float
    bits: float
    upper_bound: float
    guarantee: float | None
    forecast: Forecast
    curve: tuple[Stage, ...]
    is_complete: bool
    seconds: float = field(compare=False)
    flows: tuple[float, ...]
    parameters: Mapping[str, Any] = field(hash=False)

    problem = "survey"

    @property
    def about(self) -> str:
        """What the sites were chosen to tell: "routes" or "pairs"."""
        return str(self.parameters["about"])

    @property
    def summary(self) -> str:
        return self.forecast.summary

    def headline(self, names: Names) -> str:
        if self.about == "routes":
            return self.forecast.headline(names)
        right = percent(self.forecast.pair_right)
        return f"{sensors_text(self)}: the right origin and destination for {right} of the trips"

    def question(self, names: Names) -> str:
        subject = "route" if self.about == "routes" else "origin and destination"
        sentences = [
            f"Which {self.on}, within a budget of {number(self.budget)}, tell the most about the "
            f"{subject} of a trip? There are {amount(math.fsum(self.flows))} trips on "
            f"{counted(len(self.flows), 'likely route')}, and each trip is named as the likeliest "
            "route that fits its sightings."
        ]
        if self.parameters.get("connectors") is False:
            sentences.append("Zones and their connectors are no roads, and were not chosen.")
        return " ".join(sentences)

    def proved(self) -> str:
        reached = self.bits / self.upper_bound if self.upper_bound > 0 else 1.0
        sentences = [
            f"These sites tell at least {_rounded_down(reached)} of what any sites within the "
            f"budget can: {self.bits:.2f} bits, of at most "
            f"{math.ceil(self.upper_bound * 100 - 1e-6) / 100:.2f}."
        ]
        if self.guarantee is None:
            sentences.append("The method itself has no proved factor here.")
        else:
            sentences.append(f"The method reaches {_rounded_down(self.guarantee)} on any input.")
        if self.is_complete and self.cost < self.budget:
            sentences.append(f"They cost {number(self.cost)}: no further site would tell more.")
        return " ".join(sentences)

    def assumed(self) -> str:
        return self.forecast.assumed()

    def figures(self) -> dict[str, str]:
        return self.forecast.figures()

    def site_table(self) -> ResultTable:
        required = Counter(self.parameters.get("required", ()))
        rows = [
            {"cost": cost, "bits": round(gain, 4), "note": "required" if required[site] else ""}
            for site, cost, gain in zip(self.sites, self.costs, self.gains, strict=True)
        ]
        columns = [Column("cost", "number"), Column("bits", "number", "bits added"), Column("note")]
        note = "The sites stand in the order of choice. To build in stages, begin at the top."
        return ResultTable("sites", "The sites", columns, rows, note)

    def tables(self) -> list[ResultTable]:
        columns = [Column("sites", "number"), Column("cost", "number")]
        columns += [Column(key, "share", heading) for key, heading in _SHARES.items()]
        rows = [asdict(stage) for stage in self.curve]
        return [ResultTable("curve", "The survey in stages", columns, rows, shown=None)]

    def chart(self) -> Chart:
        # Without required sites, a budget of 0 sees nothing.
        start = [] if any(stage.cost == 0 for stage in self.curve) else [(0.0, 0.0)]
        series = [
            Series(heading, start + [(stage.cost, getattr(stage, key)) for stage in self.curve])
            for key, heading in _SHARES.items()
        ]
        return Chart("budget", "share of all trips", series, "What a budget buys", shares=True)

    def lines(self, names: Names) -> list[str]:
        stages = self.tables()[0].lines(names)
        chosen = names.column(self.sites)
        return [repr(self), self.assumed(), self.proved(), "", *stages, "", *chosen]

    def of_all_trips(self, trips: float | None) -> Survey:
        """The same with its shares taken of so many trips, of which the routes carry only some."""
        forecast = self.forecast.of_all_trips(trips)
        curve = (_scaled(stage, forecast.coverage / self.forecast.coverage) for stage in self.curve)
        return replace(self, forecast=forecast, curve=tuple(curve))

    def to_dict(self) -> dict[str, Any]:
        return self._data(
            forecast=self.forecast.shares(),
            coverage=self.forecast.coverage,
            costs=self.costs,
            gains=self.gains,
            cost=self.cost,
            budget=self.budget,
            bits=self.bits,
            upper_bound=self.upper_bound,
            guarantee=self.guarantee,
            curve=[asdict(stage) for stage in self.curve],
            is_complete=self.is_complete,
            seconds=self.seconds,
        )


def sensors_text(result: Result) -> str:
    """Such as "50 sensors on links"."""
    return f"{counted(len(result.sites), 'sensor')} on {result.on}"


def detection_text(detection: float | tuple[float, ...]) -> str:
    """Such as "each sensor reads 90% of the vehicles", from one rate or those of the sites."""
    rates = detection if isinstance(detection, tuple) else (detection,)
    lowest, highest = (f"{100 * pick(rates, default=0):.4g}" for pick in (min, max))
    span = lowest if lowest == highest else f"{lowest} to {highest}"
    return f"each sensor reads {span}% of the vehicles"


def _scaled(shares: _HasShares, factor: float) -> _HasShares:
    return replace(shares, **{key: factor * getattr(shares, key) for key in _SHARES})


def _rounded_down(share: float) -> str:
    return f"{math.floor(100 * share + 1e-6)}%"

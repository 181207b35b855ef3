"""What is left of a plan's promise where sensors miss some vehicles."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..errors import diverted_warnings
from ..result import Result, links_of
from ..surveys import DETECTION, Forecast, detection_text, sensors_text
from ..wording import percent


@dataclass(frozen=True)
class Outlook:
    """The `forecast` of a plan at the usual detection rate, and the `warnings` that came with it.

    `fully_read` is the share of the trips that take an identified route, and that none of its
    sensors misses.
    """

    fully_read: float
    forecast: Forecast
    warnings: list[str]

    def figures(self) -> dict[str, str]:
        """The numbers that a report leads with."""
        return {
            f"identified and fully read, at {DETECTION:.0%} detection": percent(self.fully_read),
            "then get the right route, guesses included": percent(self.forecast.route_right),
        }

    def __str__(self) -> str:
        forecast = self.forecast
        return (
            f"With {sensors_text(forecast)}, if {detection_text(DETECTION)}, "
            f"{percent(forecast.seen)} of the trips are seen, and {percent(self.fully_read)} take "
            "an identified route and are missed by none of its sensors. Guessing the likeliest "
            f"route for every trip gives {percent(forecast.route_right)} the right route and "
            f"{percent(forecast.pair_right)} the right origin and destination."
        )


def outlook_of(result: Result) -> Outlook | None:
    """The outlook of a result that assumes every reading is made. Other results have none."""
    promise = result.promise()
    if promise is None or not result.sites or not any(promise.flows.values()):
        return None
    # Imported late, so that the other commands start without scipy.
    from .forecasts import assess

    warnings: list[str] = []
    with diverted_warnings(warnings.append):
        forecast = assess(promise.flows, result.sites, on=result.on, detection=DETECTION)
    sensors, fully_read = set(result.sites), 0.0
    for route in promise.identified:
        passed = links_of(route) if result.on == "links" else route
        fully_read += promise.flows[route] * DETECTION ** sum(site in sensors for site in passed)
    trips = promise.all_trips or math.fsum(promise.flows.values())
    return Outlook(fully_read / trips, forecast.of_all_trips(promise.all_trips), warnings)

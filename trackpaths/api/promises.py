"""What is left of a plan's promise where sensors miss some vehicles."""

from __future__ import annotations

from ..errors import diverted_warnings
from ..result import Result
from ..surveys import DETECTION, Forecast, detection_text, sensors_text
from ..wording import percent


def realistic_forecast(result: Result) -> tuple[Forecast | None, list[str]]:
    """The forecast at the usual detection rate, for a result that assumes every reading is made,
    and the warnings that came with it. For any other result there is none.
    """
    promise = result.promise()
    if promise is None or not result.sites or not any(promise.flows.values()):
        return None, []
    # Imported late, so that the other commands start without scipy.
    from .forecasts import assess

    warnings: list[str] = []
    with diverted_warnings(warnings.append):
        forecast = assess(promise.flows, result.sites, on=result.on, detection=DETECTION)
    return forecast.of_all_trips(promise.all_trips), warnings


def forecast_text(forecast: Forecast) -> str:
    """Such a forecast in one sentence."""
    return (
        f"If {detection_text(DETECTION)} and each trip is named as its likeliest listed route, "
        f"then with {sensors_text(forecast)} {percent(forecast.seen)} of the trips are seen, "
        f"{percent(forecast.route_right)} get the right route and {percent(forecast.pair_right)} "
        "the right origin and destination."
    )

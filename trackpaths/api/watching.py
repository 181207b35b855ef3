"""What `survey`, `assess` and `estimate_flows` share: routes as arrays, sensors and their rates."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ..core.network import as_number
from ..core.sites import Sites
from ..core.zones import Zones
from ..errors import InputError
from ..families.listed.catalogue import Catalogue
from ..result import Result
from ..surveying.routes import RouteFlows
from ..wording import listing
from .logs import Sensors

ZonePair = tuple[Any, Any]


def zone_ids(catalogue: Catalogue, sites: Any = None) -> dict[str, Any]:
    """The zone of each vertex that has a `zone_id`, by the vertex's name as text.

    Without a graph that has such ids, a Survey or a Forecast given as `sites` may bring them.
    """
    ids = Zones(catalogue.network).ids
    if ids:
        return {str(catalogue.network.names[v]): zone for v, zone in ids.items()}
    return dict(sites.parameters.get("zones", {})) if isinstance(sites, Result) else {}


def route_flows(
    catalogue: Catalogue, zones: Mapping[str, Any]
) -> tuple[RouteFlows, list[ZonePair]]:
    """The routes as arrays, and the pairs of zones that their numbers stand for."""
    catalogue.check_total_flow()
    if not any(catalogue.flows):
        raise InputError("every route has the flow 0; give the trips that each route carries")
    zone_at = [zones.get(str(name), name) for name in catalogue.network.names]
    ends = [(zone_at[ord(word[0])], zone_at[ord(word[-1])]) for word in catalogue.words]
    numbers_of_pairs: dict[ZonePair, int] = {}
    pairs = [numbers_of_pairs.setdefault(pair, len(numbers_of_pairs)) for pair in ends]
    flows = catalogue.flows
    routes = RouteFlows(catalogue.words, flows, pairs, first_site=len(catalogue.sites.barred))
    return routes, list(numbers_of_pairs)


def sensor_list(sensors: Sensors) -> list[int]:
    """The site of each sensor. Several cameras at a site watch its lanes, and count as one."""
    return list(sensors.held if sensors.cameras else sensors.held.elements())


class Detection:
    """The chance that a sensor reads a passing vehicle: one rate, or a mapping from sites."""

    def __init__(self, detection: Any, sites: Sites) -> None:
        self._sites = sites
        self._common: float | None = None
        self._by_site: dict[int, float] = {}
        if hasattr(detection, "items"):
            for site, rate in detection.items():
                checked = checked_rate(rate, f"the detection at {site!r}")
                # The rates may be those of a whole network, of which the routes use a part.
                if sites.matches(site):
                    self._by_site[sites.index(site, "site")] = checked
        else:
            self._common = checked_rate(detection)

    def check(self, sensors: Iterable[int]) -> None:
        """Refuse sites that have no rate."""
        if self._common is None and (lacking := sorted(set(sensors) - set(self._by_site))):
            raise InputError(
                f"detection has no rate for {listing(map(self._sites.text, lacking), most=6)}; "
                "give one for each site, or one number for all"
            )

    def given(self, sensors: Iterable[int]) -> float | tuple[float, ...]:
        """The rate, or that of each sensor, as a result records it."""
        if self._common is not None:
            return self._common
        return tuple(self._by_site[site] for site in sensors)

    def of_sites(self, sensors: list[int]) -> Mapping[int, float]:
        """The chance of a reading at each site. Several sensors at one miss independently."""
        self.check(sensors)
        rates = {}
        for site, count in Counter(sensors).items():
            rate = self._by_site[site] if self._common is None else self._common
            rates[site] = rate if count == 1 else 1 - (1 - rate) ** count
        return rates


def checked_rate(rate: Any, name: str = "detection") -> float:
    """A detection rate as a float."""
    is_number = isinstance(rate, numbers.Number) and not isinstance(rate, bool)
    if not is_number or not 0 <= as_number(rate) <= 1:
        raise InputError(f"{name} is {rate!r}; give a rate from 0 to 1, such as 0.9 for 90%")
    return float(rate)

"""The public function that chooses sites by what their sightings tell."""

from __future__ import annotations

import math
import time
from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ..core.options import one_of, valid_budget
from ..errors import InputError, TrackPathsError, warn
from ..runtime.parts import ShareDone, meter
from ..solution import tidy
from ..surveying.bound import upper_bound
from ..surveying.forecast import forecast
from ..surveying.greedy import Greedy, Selection, as_written
from ..surveys import DETECTION, Stage, Survey
from ..wording import number
from .connectors import apply_connectors
from .demand import seed_of
from .forecasts import forecast_for, warn_of_sample
from .validation import priced
from .watching import Detection, route_flows, zone_ids

_STAGES = 10


def survey(
    flows: Any,
    budget: float,
    *,
    graph: Any = None,
    on: str = "links",
    about: str = "routes",
    detection: Any = DETECTION,
    weights: Any = None,
    required: Iterable[Any] = (),
    forbidden: Iterable[Any] = (),
    connectors: bool = False,
    seed: int = 0,
    progress: ShareDone = None,
) -> Survey:
    """The sites, within a budget, whose sightings tell the most about real traffic.

    Sites are chosen one by one, each for the most bits for its cost. About routes, the result
    tells at least 1 − 1/e ≈ 63% of what the best sites do, or half that if costs differ. The
    choice stops early if no further site would tell more. docs/surveys.md has the method.

    Parameters
    ----------
    flows : mapping or list
        Many likely routes with their flows, as from `sample_routes`.
    budget : float
        How many sites, or their cost.
    graph : graph, optional
        The network, for its zones, and for weights and sites that are named by its attributes.
    on : {"links", "vertices"}
        Where sensors stand.
    about : {"routes", "pairs"}
        Whether to tell a trip's route, or only its origin and destination. The second gives a
        slightly better trip table, and has no factor.
    detection : float or mapping
        The chance that a sensor reads a passing vehicle, or that chance for each site. It enters
        the forecast, and not the choice.
    weights : str, mapping or sequence, optional
        The cost of each site. Without it, each costs 1.
    required, forbidden : list of sites
        Sensors that are there already, and cost nothing; and sites that may not be chosen.
    connectors : bool
        Whether zones, and links with a zone at one end, may be chosen. They are no roads.
    seed : int
        The seed of the forecast. The choice does not depend on it.
    progress : bool or function, optional
        Whether to show a bar, or a function that gets the share of the work that is done.

    Returns
    -------
    Survey

    Raises
    ------
    InputError
        If an argument cannot be used, or if the routes pass no site that is allowed.

    References
    ----------
    Nemhauser, Wolsey and Fisher (1978) prove the factor.
    Leskovec et al. (2007) prove the one with costs.

    Examples
    --------
    >>> flows = {("a", "b", "d"): 50, ("a", "c", "d"): 30, ("a", "c", "e"): 20}
    >>> chosen = survey(flows, 2)
    >>> len(chosen.sites), round(chosen.bits, 2)
    (2, 1.49)
    """
    surveyor = Surveyor(
        flows,
        graph=graph,
        on=on,
        about=about,
        detection=detection,
        weights=weights,
        required=required,
        forbidden=forbidden,
        connectors=connectors,
        seed=seed,
    )
    return surveyor.survey(budget, progress)


class Surveyor:
    """One question of `survey`, for which a pass is made once and then cut to any budget."""

    def __init__(
        self,
        flows: Any,
        *,
        graph: Any = None,
        on: str = "links",
        about: str = "routes",
        detection: Any = DETECTION,
        weights: Any = None,
        required: Iterable[Any] = (),
        forbidden: Iterable[Any] = (),
        connectors: bool = False,
        seed: int = 0,
    ) -> None:
        self._started = time.monotonic()
        about, self._seed = one_of("about", about, ("routes", "pairs")), seed_of(seed)
        family, self._prices = priced(flows, graph, weights, required, forbidden, on=on)
        self._catalogue, sites = family.catalogue, family.catalogue.sites
        self._detection = Detection(detection, sites)
        self._zones = zone_ids(self._catalogue)
        self._routes, _ = route_flows(self._catalogue, self._zones)
        self._connectors = apply_connectors(self._prices, self._catalogue.used, connectors)
        costs = np.array(self._prices.costs)
        allowed = {v for v in self._catalogue.used if costs[v] < math.inf}
        if not allowed:
            raise InputError("every site that the routes pass is forbidden; allow some")
        self._detection.check(allowed | self._prices.required)
        warn_of_sample(self._routes)
        self._greedy = Greedy(self._routes, costs, sorted(self._prices.required), about)
        self._choice = Selection()
        self._stages: dict[int, Stage] = {}

    def survey(
        self, budget: float, progress: ShareDone = None, stages: Iterable[float] = ()
    ) -> Survey:
        """Make the pass for a budget. The curve also gets a point for each budget in `stages`."""
        budget = valid_budget(
            budget, if_several="give the largest: a survey holds all smaller ones"
        )
        stages = [valid_budget(stage) for stage in stages]
        try:
            with meter(progress) as report:
                self._choice = self._greedy.choose(budget, lambda share: report(share / 2))
                self._forecast_stages(stages, lambda share: report((1 + share) / 2))
        except StopIteration:
            raise TrackPathsError("cancelled before the survey was done") from None
        bought = self._choice.sites[len(self._prices.required) :]
        if budget > 0 and not bought and not self._choice.is_complete:
            warn(f"A budget of {number(budget)} buys no site that would tell more.")
        return self._result(len(self._choice.sites), budget, self._greedy.factor)

    def up_to(self, budget: float) -> Survey:
        """The first sites of the pass, for a budget that is no larger than its own.

        At equal costs this is the survey for that budget. Otherwise it has no factor.
        """
        self._started, budget = time.monotonic(), valid_budget(budget)
        factor = self._greedy.factor if self._greedy.has_equal_costs else None
        return self._result(self._count_within(budget), budget, factor)

    def _spent(self) -> list[Any]:
        """The cost of the first k sites, for each k."""
        costs = (as_written(self._greedy.costs[site]) for site in self._choice.sites)
        return list(accumulate(costs, initial=as_written(0)))

    def _count_within(self, budget: float) -> int:
        return bisect_right(self._spent(), as_written(budget)) - 1

    def _forecast_stages(self, budgets: list[float], report: Callable[[float], object]) -> None:
        """Forecast for the free sites, for round numbers of others, and for these budgets."""
        sites, spent, free = self._choice.sites, self._spent(), self._count_within(0)
        step = _round_step((len(sites) - free) / _STAGES)
        counts = {*range(free, len(sites), step), *map(self._count_within, budgets)}
        counts -= {0, len(sites)}
        self._stages = {}
        for count in sorted(counts):
            shares = forecast(self._routes, self._detection.of_sites(sites[:count]), self._seed)
            cost = tidy(float(spent[count]))
            self._stages[count] = Stage(count, cost, self._choice.bits[count], *shares)
            report(len(self._stages) / len(counts))

    def _result(self, count: int, budget: float, factor: float | None) -> Survey:
        """The Survey of the first `count` sites."""
        choice, greedy, catalogue = self._choice, self._greedy, self._catalogue
        sites, bits = choice.sites[:count], choice.bits[count]
        cost = tidy(float(self._spent()[count]))
        self._prices.last_check(sites, cost=cost, budget=budget)
        expected = forecast_for(
            catalogue, self._routes, self._zones, sites, self._detection, self._seed
        )
        earlier = [stage for size, stage in self._stages.items() if size < count]
        bound = min(upper_bound(choice.tangents, greedy.costs, budget), greedy.ceiling)
        if factor is not None:
            bound = min(bound, bits / factor)
        return Survey(
            sites=expected.sites,
            costs=tuple(tidy(float(greedy.costs[site])) for site in sites),
            gains=tuple(after - before for before, after in pairwise(choice.bits[: count + 1])),
            cost=cost,
            budget=budget,
            bits=bits,
            upper_bound=max(bound, bits),
            guarantee=factor,
            forecast=expected,
            curve=(*earlier, Stage(count, cost, bits, **expected.shares())),
            is_complete=choice.is_complete and count == len(choice.sites),
            seconds=time.monotonic() - self._started,
            flows=expected.flows,
            parameters={
                "about": greedy.about,
                **self._prices.parameters,
                **self._connectors,
                **expected.parameters,
            },
        )


def _round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20, 50 and so on that is at least this."""
    power = 1
    while 5 * power < least:
        power *= 10
    return next(step for step in (power, 2 * power, 5 * power) if step >= least)

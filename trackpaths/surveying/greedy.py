"""Sites in the order of what they tell for their cost.

About routes and at equal costs, this is within 1 − 1/e of the best set (Nemhauser, Wolsey and
Fisher 1978). With other costs, the better of it and of the best single site is within half that
(Leskovec et al. 2007). What the sightings tell about pairs is not submodular, and has no factor.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from .bound import Tangent
from .information import Incidence, Partition, entropy
from .routes import Floats, RouteFlows

FACTOR = 1 - 1 / math.e
# A gain of fewer bits than this is rounding.
_NOISE = 1e-11
# After the first few steps, tangents are kept only at steps so many times apart.
_TANGENT_SPACING = 1.04


@dataclass
class Selection:
    """`sites` in the order of choice. `bits[k]` is what the first k of them tell."""

    sites: list[int] = field(default_factory=list)
    bits: list[float] = field(default_factory=lambda: [0.0])
    tangents: list[Tangent] = field(default_factory=list)
    # Whether it ended because no allowed site, at any price, would tell or see more.
    is_complete: bool = False


class Greedy:
    """The choice among sites with `costs`, which are infinite where a site is not allowed."""

    def __init__(
        self, routes: RouteFlows, costs: Floats, required: Sequence[int], about: str
    ) -> None:
        self.routes, self.costs, self.required, self.about = routes, costs, required, about
        self.incidence = Incidence(routes, len(costs))

    @property
    def ceiling(self) -> float:
        """The entropy of the routes or of the pairs. No sites can tell more."""
        routes = self.routes
        classes = routes.pairs if self.about == "pairs" else np.arange(routes.count)
        return entropy(classes, routes.shares)

    @property
    def has_equal_costs(self) -> bool:
        """Whether all sites that a trip passes, that are allowed and not free, cost the same."""
        for_sale = (self.costs > 0) & (self.costs < math.inf) & (self.incidence.through > 0)
        return len(np.unique(self.costs[for_sale])) <= 1

    @property
    def factor(self) -> float | None:
        """The share of the best set's bits that `choose` is sure to reach."""
        if self.about == "pairs":
            return None
        return FACTOR if self.has_equal_costs else FACTOR / 2

    def choose(self, budget: float, report: Callable[[float], object]) -> Selection:
        """The sites for a budget. `report` hears of the share that is spent."""
        run = _Run(self, budget)
        affordable = np.where(self.costs <= budget, run.gains(), 0.0)
        best_single = int(np.argmax(affordable))
        bits_of_single = run.choice.bits[-1] + affordable[best_single]
        run.finish(report)
        if bits_of_single > run.choice.bits[-1] + _NOISE:
            run = _Run(self, budget)
            run.take(best_single)
            run.finish(report)
        return run.choice


class _Run:
    """One pass, which begins with the required sites."""

    def __init__(self, greedy: Greedy, budget: float) -> None:
        self.costs, self.incidence = greedy.costs, greedy.incidence
        self.budget = self.left = as_written(budget)
        self.choice = Selection()
        self.is_chosen = np.zeros(len(self.costs), bool)
        self.unseen = greedy.routes.shares.copy()
        self.by_sites = Partition(self.incidence, np.zeros(greedy.routes.count, np.intp))
        # Sightings tell H(sites) + H(pair) − H(sites and pair) about the pair.
        self.by_sites_and_pair: Partition | None = None
        self.pair_entropy = entropy(greedy.routes.pairs, greedy.routes.shares)
        if greedy.about == "pairs":
            self.by_sites_and_pair = Partition(self.incidence, greedy.routes.pairs)
        for site in greedy.required:
            self.take(site)

    def gains(self) -> Floats:
        """What each site would add."""
        if self.by_sites_and_pair is None:
            return self.by_sites.gains
        return self.by_sites.gains - self.by_sites_and_pair.gains

    def bits(self) -> float:
        """What the chosen sites tell."""
        if self.by_sites_and_pair is None:
            return self.by_sites.bits
        return self.by_sites.bits + self.pair_entropy - self.by_sites_and_pair.bits

    def take(self, site: int) -> None:
        self.by_sites.split(site)
        if self.by_sites_and_pair is not None:
            self.by_sites_and_pair.split(site)
        self.left -= as_written(self.costs[site])
        self.is_chosen[site] = True
        self.unseen[self.incidence.routes_by(site)] = 0
        self.choice.sites.append(site)
        self.choice.bits.append(max(self.bits(), self.choice.bits[-1]))

    def finish(self, report: Callable[[float], object]) -> None:
        """Take the best site that is affordable, until there is none."""
        next_tangent = 0.0
        while True:
            site = self.best(most=float(self.left))
            step = len(self.choice.sites)
            if step >= next_tangent or site is None:
                self.choice.tangents.append(Tangent(self.by_sites.bits, self.by_sites.gains.copy()))
                next_tangent = step * _TANGENT_SPACING
            if site is None:
                break
            self.take(site)
            report(float(1 - self.left / self.budget) if self.budget else 1.0)
        self.choice.is_complete = self.best(most=np.finfo(float).max) is None

    def best(self, most: float) -> int | None:
        """The site that is worth the most for its cost, of those that cost at most `most`.

        Its worth is the bits that it gains. Where no site gains any, it is the bits about the
        route, which can open gains about pairs, and lastly the flow that is not seen yet.
        """
        is_open = (self.costs <= most) & ~self.is_chosen
        worth = self.gains()
        if not (worth[is_open] > _NOISE).any() and self.bits() < self.pair_entropy - _NOISE:
            worth = self.by_sites.gains
        if not (worth[is_open] > _NOISE).any():
            worth = self.incidence.by_route.T @ (self.unseen > 0).astype(float)
        useful = np.flatnonzero(is_open & (worth > _NOISE))
        if not len(useful):
            return None
        is_free = self.costs[useful] == 0
        if is_free.any():
            useful = useful[is_free]
            value = worth[useful]
        else:
            value = worth[useful] * (self.costs[useful].min() / self.costs[useful])
        # Of equal sites, the busiest also sees the most.
        equal = useful[value >= value.max() * (1 - 1e-12)]
        return int(equal[np.argmax(self.incidence.through[equal])])


def as_written(cost: float) -> Fraction:
    """A cost as the decimal number that it prints as, so that 0.1 + 0.2 fits a budget of 0.3."""
    return Fraction(str(float(cost)))

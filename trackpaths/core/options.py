"""The keywords that every solving function shares, validated once."""

from __future__ import annotations

import math
import numbers
import time
from collections.abc import Callable, Collection, Sequence
from typing import Any

from ..errors import InputError
from ..solution import Progress, tidy
from ..wording import listing
from .network import as_number
from .sites import Sites

ProgressOption = Callable[[Progress], object] | bool | None

AUTO_SECONDS = 30.0
SITES = ("vertices", "links")
SOLVERS = ("highs", "cbc", "gurobi")
# Sums of costs may differ by this share: 0.1 and 0.2 fit a budget of 0.3, and their floats do not.
ROUNDING = 1e-13


class Options:
    """How to solve. The time limit counts from the moment this is made, so make it first."""

    def __init__(
        self,
        method: str,
        time_limit: float | None,
        seed: int,
        progress: ProgressOption,
        solver: str,
        methods: Sequence[str] = ("auto", "exact", "approx"),
    ) -> None:
        self.started = time.monotonic()
        self.method = one_of("method", method, methods)
        self.solver = one_of("solver", str(solver).lower(), SOLVERS)
        if time_limit is None:
            time_limit = AUTO_SECONDS if method == "auto" else math.inf
        if not _is_number(time_limit, numbers.Real) or not time_limit >= 0:
            raise InputError(f"time_limit is {time_limit!r}; give a number of seconds ≥ 0")
        seed = valid_seed(seed)
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress is {progress!r}; give True, False or a function")
        self.time_limit: float = float(time_limit)
        self.seed: int = seed
        self.progress: ProgressOption = progress

    @property
    def seconds(self) -> float:
        """The time since the call began."""
        return time.monotonic() - self.started


def _is_number(value: object, kind: type) -> bool:
    """Whether the value is a number of this kind. True and False are none."""
    return isinstance(value, kind) and not isinstance(value, bool)


def one_of(name: str, value: Any, choices: Sequence[str]) -> str:
    """The value, if it is among the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} is {value!r}; choose {' or '.join(map(repr, choices))}")
    return value


def deadline_in(seconds: Any) -> float:
    """The moment at which a check or a decoding gives up."""
    if not isinstance(seconds, numbers.Real) or not float(seconds) >= 0:
        raise InputError(f"time_limit is {seconds!r}; give a number of seconds ≥ 0")
    return time.monotonic() + float(seconds)


def valid_seed(seed: Any) -> int:
    """A seed as a whole number."""
    if not _is_number(seed, numbers.Integral):
        raise InputError(f"seed is {seed!r}; give a whole number")
    return int(seed)


def valid_budget(budget: Any, if_several: str = "") -> float:
    """A budget as a number. `if_several` is the advice for someone who gave a list of them."""
    if _is_number(budget, numbers.Number) and 0 <= as_number(budget) < math.inf:
        return tidy(float(budget))
    message = f"budget is {budget!r}; give a finite number ≥ 0"
    if if_several and isinstance(budget, list | tuple | range):
        message += f"; for several, {if_several}"
    raise InputError(message)


def fault_count(faults: Any, least: int = 0) -> int:
    """The number of faults, validated."""
    if not isinstance(faults, numbers.Integral) or int(faults) < least:
        raise InputError(f"faults is {faults!r}; give a whole number ≥ {least}")
    return int(faults)


class Prices:
    """What each sensor costs, and which are `required` or `forbidden`.

    `weights` are the user's. `costs` are what searches see: the weight, but 0 for a required
    sensor and ∞ for one whose site is forbidden or barred.
    """

    def __init__(self, sites: Sites, weights: Any, required: Any = (), forbidden: Any = ()):
        self.sites = sites
        self.weights = sites.weights(weights) * sites.copies
        self.required = sites.sensors(required, f"required {sites.noun}")
        self.forbidden = set(sites.indices(forbidden, f"forbidden {sites.noun}"))
        if both := self.required & self.forbidden:
            raise InputError(
                f"{sites.noun} {sites.names[min(both)]!r} is both required and forbidden; "
                "take it out of one list"
            )
        self.costs = list(self.weights)
        for v in self.required:
            self.costs[v] = 0.0
        for v in (*self.forbidden, *sites.barred):
            for sensor in range(v, len(self.costs), sites.size):
                self.costs[sensor] = math.inf

    def last_check(
        self, sensors: Collection[int], *, cost: float | None = None, budget: float = math.inf
    ) -> None:
        """Raise a RuntimeError unless a set that is about to be returned obeys the question.

        Every result's set passes here, whichever method found it. It must hold all required
        sensors, no forbidden one and none twice. Its sensors that are not required must
        together have the `cost` that the search claims, and fit the `budget`.
        """
        actual = math.fsum(self.costs[v] for v in sensors)
        if missing := self.required.difference(sensors):
            fault = f"lacks the required {listing(self.sites.named_set(missing))}"
        elif forbidden := [v for v in sensors if self.costs[v] == math.inf]:
            fault = f"holds {listing(self.sites.named_set(forbidden))}, which may not be chosen"
        elif len(set(sensors)) < len(sensors):
            fault = "holds a sensor twice"
        elif cost is not None and not math.isclose(cost, actual, rel_tol=ROUNDING):
            fault = f"costs {actual!r}, and not {cost!r} as the search claims"
        elif actual > budget * (1 + ROUNDING):
            fault = f"costs {actual!r}, which is over the budget of {budget!r}"
        else:
            return
        raise RuntimeError(f"a bug in trackpaths: the set that was found {fault}")

    @property
    def required_weight(self) -> float:
        """The weight of the required sensors, which searches leave out of their sums."""
        return math.fsum(self.weights[v] for v in self.required)

    @property
    def equal(self) -> bool:
        """Whether Lemma 1 applies: all vertices that are left to choose cost the same."""
        rest = {cost for v, cost in enumerate(self.costs) if v not in self.required}
        return len(rest) <= 1 and math.inf not in rest

    @property
    def parameters(self) -> dict[str, Any]:
        """The constraints as a Solution records them."""
        lists = {"required": self.required, "forbidden": self.forbidden}
        return {key: self.sites.named_set(value) for key, value in lists.items() if value}

"""What the questions with a budget share: round budgets, and the flows of a demand."""

from __future__ import annotations

import math
import threading
from typing import Any

from .job import Report
from .state import ExplorerState, Notes, taking_notes

# The first budget pays for this share of the sites, but for no more than so many.
_FIRST_SHARE, _FIRST_SITES = 0.1, 50


def total_cost(state: ExplorerState) -> float:
    """What all sites together cost."""
    weights = state.weights() or []
    return math.fsum(weights[len(state.sites.barred) :])


def cost_of(state: ExplorerState, count: float) -> float:
    """About what so many sites of average cost come to."""
    sites = state.sites.size - len(state.sites.barred)
    return rounded(state, total_cost(state) * count / max(sites, 1))


def first_budget(state: ExplorerState) -> float:
    return min(rounded(state, _FIRST_SHARE * total_cost(state)), cost_of(state, _FIRST_SITES))


def rounded(state: ExplorerState, budget: float) -> float:
    """A budget to two digits, and a whole number unless the sites cost fractions."""
    budget = float(f"{budget:.2g}")
    return budget if state.question.weights and budget < 1 else math.ceil(budget)


class FlowCache:
    """The flows that were last asked for. Threads take turns."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._asked: Any = None
        self._found: tuple[Any, Notes] = {}, Notes()

    def flows(self, state: ExplorerState, report: Report) -> tuple[Any, Notes]:
        """The flows of a question's demand, and what was said in reading and routing it."""
        demand, routing = state.question.demand, state.question.routing()
        assert demand is not None
        with self._lock:
            if (state.loaded, demand, routing) != self._asked:
                with taking_notes() as notes:
                    flows = routing(
                        state.loaded.graph,
                        demand=demand.read_demand(),
                        progress=lambda share: report("Finding the likely routes…", share),
                    )
                self._asked, self._found = (state.loaded, demand, routing), (flows, notes)
            return self._found

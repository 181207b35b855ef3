"""No set leaves the library against the constraints, whatever a search does."""

import igraph
import pytest

from trackpaths.core.links import Links
from trackpaths.core.network import Network
from trackpaths.core.options import Options, Prices
from trackpaths.core.sites import Sites
from trackpaths.runtime.solving import Task, solve

RING = Network(igraph.Graph.Ring(5))
PRICES = Prices(Sites(RING), [5, 0.1, 0.2, 1e9, 1], required=[0], forbidden=[4])


@pytest.mark.parametrize(
    ("sensors", "claims", "fault"),
    [
        ([1], {}, "lacks the required 0"),
        ([0, 4], {}, "holds 4, which may not be chosen"),
        ([0, 1, 1], {}, "twice"),
        ([0, 1, 3], {"cost": 1e9}, "as the search claims"),
        ([0, 1, 3], {"budget": 1e9}, "over the budget"),
    ],
)
def test_each_fault_is_named(sensors, claims, fault):
    PRICES.last_check([0, 1, 2], cost=0.3, budget=0.3)
    with pytest.raises(RuntimeError, match=fault):
        PRICES.last_check(sensors, **claims)


def test_a_vertex_is_no_site_among_links():
    with pytest.raises(RuntimeError, match="may not be chosen"):
        Prices(Links(RING), None).last_check([0])


def test_a_task_cannot_return_a_forbidden_site():
    task = Task("tracking", {}, {4}, lambda chosen: True, None)
    with pytest.raises(RuntimeError, match="may not be chosen"):
        solve(task, PRICES, Options("auto", None, 0, False, "highs"))

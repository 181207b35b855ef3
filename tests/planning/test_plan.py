import json
import math
import pickle
import random
import subprocess
import sys

import igraph
import pytest

import trackpaths as tp
from tests.planning.cases import identified_flow, lattice_flows, most_flow, random_case
from trackpaths.errors import Interrupted
from trackpaths.solution import Route

FORK = {("a", "b", "d"): 70, ("a", "c", "d"): 30}


@pytest.fixture(scope="module")
def hard():
    return lattice_flows(9, 400)


def test_a_plan_that_had_no_time_to_search_says_so(hard):
    with pytest.warns(tp.TrackPathsWarning, match="budget of 12 .* only a rough one"):
        assert tp.plan(hard, 12, time_limit=0).stopped == "time limit"


@pytest.mark.parametrize(("on", "size"), [("vertices", 8), ("links", 4)])
def test_plans_are_the_optimum_of_brute_force(on, size):
    for seed in range(20):
        flows, costs, budget = random_case(seed, size, on=on)
        required, forbidden = ([v] * (seed % 2) for v in random.Random(seed).sample(list(costs), 2))
        plan = tp.plan(flows, budget, on=on, weights=costs, required=required, forbidden=forbidden)
        left = {v: 0 if v in required else costs[v] for v in costs if v not in forbidden}
        assert plan.identified == pytest.approx(most_flow(flows, left, budget, on))
        assert plan.identified == pytest.approx(identified_flow(flows, plan.sites, on))
        assert (plan.optimal, plan.upper_bound, plan.stopped) == (True, plan.identified, None)
        assert set(required) <= set(plan.sites) <= set(left)
        assert budget >= plan.cost == pytest.approx(sum(map(left.get, plan.sites)))
        rows = plan.to_rows()
        assert [(row["route"], row["flow"]) for row in rows] == list(flows.items())
        assert all(r["identified"] == (bool(r["sightings"]) and not r["lookalikes"]) for r in rows)


def test_a_route_is_told_from_its_reverse_by_order():
    plan = tp.plan({("a", "b", "c"): 2, ("c", "b", "a"): 1}, 2)
    assert (plan.share, len(plan.sites)) == (1, 2)


def test_parallel_links_are_different_routes():
    graph = igraph.Graph([(0, 1), (0, 1), (1, 2)], directed=True)
    flows = {Route((0, 1, 2), [(0, 1, k), (1, 2)]): 1 + k for k in (0, 1)}
    plan = tp.plan(flows, 1, on="links", graph=graph)
    assert (plan.sites, plan.identified) == (((0, 1, 1),), 2)
    assert [row["sightings"] for row in plan.to_rows()] == [(), ((0, 1, 1),)]


def test_money_that_identifies_nothing_more_is_not_spent():
    plan = tp.plan(FORK, 100, weights={"a": 5, "b": 1, "c": 2, "d": 5})
    assert (plan.sites, plan.cost, plan.share) == (("b", "c"), 3, 1)


def test_a_budget_below_the_cheapest_site_gives_an_empty_plan():
    with pytest.warns(tp.TrackPathsWarning, match="0.5 buys no site: the cheapest costs 1"):
        plan = tp.plan(FORK, 0.5)
    assert (plan.sites, plan.identified, plan.upper_bound, plan.optimal) == ((), 0, 0, True)
    assert tp.plan(FORK, 0, required=["c"]).identified == 30
    assert tp.plan(dict.fromkeys(FORK, 0), 2).share == 0


@pytest.mark.parametrize("budget", [-1, math.nan, math.inf, "3", None, True, [1, 2]])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(tp.InputError, match="budget is"):
        tp.plan(FORK, budget)


@pytest.mark.parametrize("flow", [-1, None, math.nan, "many"])
def test_a_bad_flow_is_refused(flow):
    with pytest.raises(tp.InputError, match="route 2 has the flow"):
        tp.plan(FORK | {("a", "c", "d"): flow}, 1)


def test_a_plan_is_frozen_and_can_be_stored():
    plan = tp.plan(FORK, 1, on="links", forbidden=[("a", "b")])
    assert pickle.loads(pickle.dumps(plan)) == plan
    assert json.loads(json.dumps(plan.to_dict()))["sites"] == [["b", "d"]]
    assert "70.0% of the flow" in repr(plan) and "b-&gt;d" in plan._repr_html_()
    with pytest.raises(AttributeError):
        plan.cost = 0


def test_a_finished_run_is_reproducible_and_loads_no_solver_here():
    code = """if 1:
        import sys, trackpaths as tp
        from tests.planning.cases import lattice_flows
        flows = lattice_flows(5, 12)
        one, other = (tp.plan(flows, 18, on='links', seed=3, time_limit=120) for _ in range(2))
        assert one == other and one.optimal and one.stopped is None
        assert not {"mip", "numba", "scipy"} & set(sys.modules)
    """
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.filterwarnings("ignore:.*only a rough one")
@pytest.mark.parametrize("seconds", [0, 1.5])
def test_a_time_limit_gives_a_recounted_plan_and_a_bound(hard, seconds):
    plan = tp.plan(hard, 30, on="links", time_limit=seconds)
    assert (plan.stopped, plan.optimal) == ("time limit", False)
    assert plan.identified == pytest.approx(identified_flow(hard, plan.sites, "links"))
    assert plan.identified < plan.upper_bound <= plan.total and plan.cost <= 30


def stop_with(error):
    def progress(state):
        if state.identified:
            raise error

    return progress


def test_cancelling_and_ctrl_c_keep_the_best_plan(hard):
    plan = tp.plan(hard, 30, progress=stop_with(StopIteration))
    assert plan.stopped == "cancelled" and plan.identified > 0
    with pytest.raises(Interrupted) as caught:
        tp.plan_curve(hard, [20, 30], progress=stop_with(KeyboardInterrupt))
    first, second = caught.value.results
    assert first.sites == second.sites != () and second.stopped == "cancelled"


@pytest.mark.filterwarnings("ignore:.*only a rough one")
def test_a_plan_starts_from_what_is_allowed_of_an_earlier_one():
    earlier = tp.plan(FORK, 2)
    assert tp.plan(FORK, 5, start=earlier, time_limit=0).share == 1
    later = tp.plan(FORK, 1, start=earlier, forbidden=["b"], time_limit=0)
    assert (later.sites, later.identified) == (("c",), 30)


def test_a_curve_is_the_optimum_at_each_budget_in_the_order_given():
    flows, costs, _ = random_case(2)
    budgets = [3, 0, 2, 50, 2]
    plans = tp.plan_curve(flows, budgets)
    assert [plan.budget for plan in plans] == budgets
    expected = [most_flow(flows, dict.fromkeys(costs, 1), budget) for budget in budgets]
    assert [plan.identified for plan in plans] == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore:.*only a rough one")
def test_a_curve_never_falls_however_short_the_time(hard):
    plans = tp.plan_curve(hard, range(20, 28), on="links", time_limit=1.5)
    for key in ("identified", "upper_bound"):
        values = [getattr(plan, key) for plan in plans]
        assert values == sorted(values)


@pytest.mark.parametrize("budgets", [5, "12", [], [1, -2]])
def test_bad_budgets_are_refused(budgets):
    with pytest.raises(tp.InputError, match="budget"):
        tp.plan_curve(FORK, budgets)


@pytest.fixture
def town():
    """Zones y and z, joined by the road a-b and by a link of their own."""
    graph = igraph.Graph.TupleList(["ya", "ab", "bz", "yz"], directed=True)
    graph.vs["through"] = [name not in "yz" for name in graph.vs["name"]]
    return graph


def test_connectors_are_chosen_only_if_allowed_or_required(town):
    flows = {tuple("yabz"): 1, tuple("yz"): 9}
    plan = tp.plan(flows, 1, on="links", graph=town, start=[("y", "z")])
    assert (plan.sites, plan.optimal, plan.parameters["connectors"]) == ((("a", "b"),), True, False)
    (plan,) = tp.plan_curve(flows, [1], on="links", graph=town, connectors=True)
    assert (plan.sites, plan.parameters["connectors"]) == ((("y", "z"),), True)
    assert tp.plan(flows, 1, on="links", graph=town, required=[("y", "z")]).share == 1
    assert [plan.identified for plan in tp.plan_curve(flows, [1, 4], graph=town)] == [1, 1]
    assert "connectors" not in tp.plan(flows, 1).parameters


@pytest.mark.parametrize(("on", "roads"), [("vertices", ["a", "b"]), ("links", [("a", "b")])])
def test_it_is_an_error_if_only_connectors_are_left(town, on, roads):
    with pytest.raises(tp.InputError, match=r"no site is left but connectors.*connectors=True"):
        tp.plan([tuple("yabz")], 1, on=on, graph=town, forbidden=roads)
    with pytest.raises(tp.InputError, match="connectors is 'no'"):
        tp.plan([tuple("yabz")], 1, on=on, graph=town, connectors="no")

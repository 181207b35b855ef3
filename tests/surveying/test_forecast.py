import random
import warnings

import igraph
import pytest

import trackpaths as tp
from tests.surveying import cases


def shares_of(forecast):
    return forecast.seen, forecast.route_right, forecast.pair_right


@pytest.mark.parametrize("on", ["links", "vertices"])
@pytest.mark.parametrize("seed", range(8))
def test_the_forecast_is_the_sum_over_every_way_to_miss(seed, on):
    rng, flows = random.Random(seed), cases.random_flows(seed)
    sites = rng.sample(cases.all_sites(flows, on), 5)
    rates = {site: rng.choice([0, 0.5, 0.9, 1]) if seed % 2 else 0.7 for site in sites}
    truth = cases.random_flows(seed, 20) | cases.random_flows(seed + 1, 3) if seed > 3 else None
    forecast = tp.assess(flows, sites, on=on, detection=rates, truth=truth)
    expected = cases.shares(flows, rates, on, truth)
    assert forecast.seen == pytest.approx(expected[0])
    assert shares_of(forecast) == pytest.approx(expected, abs=0.006)
    if truth:
        unlisted = sum(flow for route, flow in truth.items() if route not in flows)
        assert forecast.unlisted == pytest.approx(unlisted / sum(truth.values()))


def test_without_misses_it_is_exact_and_heeds_the_order():
    flows = {("a", "b", "c"): 5, ("c", "b", "a"): 3, ("a", "c"): 1.5, ("x", "y"): 0.5}
    forecast = tp.assess(flows, ["a", "c"], on="vertices", detection=1)
    assert shares_of(forecast) == pytest.approx((0.95, 0.8, 0.95))


def test_results_say_what_they_are_on_and_spare_sensors_count():
    flows = {("s", "a", "t"): 6, ("s", "b", "t"): 4}
    plan = tp.plan(flows, 2)
    assert tp.assess(flows, plan, detection=1).route_right == pytest.approx(plan.share)
    assert tp.assess(flows, ["a", "a"], on="vertices").seen == pytest.approx(0.6 * 0.99)
    with pytest.raises(tp.InputError, match="are on vertices"):
        tp.assess(flows, plan, on="links")
    with pytest.raises(tp.InputError, match="'a' is not a link"):
        tp.assess(flows, ["a"])
    assert shares_of(tp.assess(flows, [])) == (0, 0, 0)


def test_a_pair_is_one_of_zones():
    graph = igraph.Graph([(0, 2), (1, 2), (2, 3)], vertex_attrs={"zone_id": [7, 7, None, 8]})
    flows = tp.sample_routes(graph, {(7, 8): 11})
    forecast = tp.assess(flows, [(2, 3)], graph=graph, detection=1)
    assert shares_of(forecast) == pytest.approx((1, 0.5, 1))


def test_a_sample_of_trips_is_said_to_flatter():
    trips = [*cases.random_flows(1, 20), *[(0, 1)] * 20]
    with pytest.warns(tp.TrackPathsWarning, match="About 50% of new trips.*flatters"):
        tp.assess(trips, [(0, 1)])
    with warnings.catch_warnings(action="error"):
        tp.assess(trips, [(0, 1)], truth=trips)
        tp.assess(cases.random_flows(1, 20) | {(0, 1): 1}, [(0, 1)])

import json
import pickle
import random
from collections import Counter
from itertools import pairwise, permutations

import igraph
import pytest

import trackpaths as tp
from tests.surveying import cases
from trackpaths.formats import read_demand, result_text

FORK = {("a", "b", "d"): 70, ("a", "c", "d"): 30}
ARMS = [("a", "b"), ("a", "c")]


def by_pair(flows):
    trips = Counter()
    for route, flow in flows.items():
        trips[cases.ends(route)] += flow
    return trips


@pytest.mark.parametrize("on", ["links", "vertices"])
@pytest.mark.parametrize("detection", [1, None])
@pytest.mark.filterwarnings("ignore:The log allows any")
@pytest.mark.filterwarnings("ignore:The log has no reading")
def test_with_every_reading_and_every_route_identified_it_is_the_count(on, detection):
    for seed in range(6):
        rng, flows = random.Random(seed), cases.random_flows(seed)
        trips = {route: rng.choice([0, 1, 40, 300]) for route in flows}
        flows[next(iter(flows))] = 0
        sites = cases.all_sites(flows, on)
        log = cases.log_of(trips, sites, on)
        estimate = tp.estimate_flows(flows, sites, log, on=on, detection=detection)
        assert tp.count_routes(flows, sites, log, on=on).identified == trips
        assert estimate.routes == pytest.approx(trips)
        assert estimate.pairs == pytest.approx(by_pair(trips))
        for link, flow in estimate.links.items():
            assert flow == pytest.approx(sum(n for r, n in trips.items() if link in pairwise(r)))
        assert list(estimate.from_sightings.values()) == pytest.approx([1] * len(estimate.pairs))
        assert (estimate.detection, estimate.unexplained) == (1, 0)


def by_definition(flows, rates, on, log, table_error):
    """The rounds of the method, route by route and sequence by sequence."""
    seen_by = {}
    for vehicle, _, site in log:
        seen_by[vehicle] = (*seen_by.get(vehicle, ()), site)
    logged, a = Counter(seen_by.values()), table_error**-2
    chance = {route: cases.chances(route, rates, on) for route in flows}
    seen = {route: 1 - chance[route][()] for route in flows}
    scale = logged.total() / sum(flows[route] * seen[route] for route in flows)
    x, y = dict.fromkeys(by_pair(flows), 1), dict.fromkeys(flows, 1)
    for _ in range(61):
        rate = {r: scale * flows[r] * x[cases.ends(r)] * y[r] for r in flows}
        total = {o: sum(rate[r] * chance[r][o] for r in flows) for o in logged}
        n = {
            r: sum(k * rate[r] * chance[r][o] / total[o] for o, k in logged.items()) for r in flows
        }
        predicted = by_pair({r: scale * flows[r] * y[r] * seen[r] for r in flows})
        x = {pair: (a + trips) / (a + predicted[pair]) for pair, trips in by_pair(n).items()}
        y = {r: (2 + n[r]) / (2 + scale * flows[r] * x[cases.ends(r)] * seen[r]) for r in flows}
    return {r: n[r] + rate[r] * (1 - seen[r]) for r in flows}


@pytest.mark.parametrize("on", ["links", "vertices"])
@pytest.mark.filterwarnings("ignore:The log has no reading")
def test_it_is_the_stated_method_with_a_rate_for_each_site(on):
    for seed in range(4):
        rng, flows = random.Random(seed), cases.random_flows(seed)
        sites = rng.sample(cases.all_sites(flows, on), 5)
        rates = {site: rng.choice([0, 0.5, 0.8, 1]) for site in sites[1:]} | {sites[0]: 0.6}
        whole = cases.log_of({route: rng.randrange(30) for route in flows}, sites, on)
        log = [row for row in whole if rng.random() < rates[row[2]]]
        estimate = tp.estimate_flows(flows, sites, log, on=on, detection=rates, table_error=0.3)
        assert estimate.routes == pytest.approx(by_definition(flows, rates, on, log, 0.3))
        assert estimate.detection == rates


def test_it_learns_the_rate_and_mends_the_table():
    rng, grid = random.Random(0), igraph.Graph.Lattice([5, 5], circular=False)
    flows = tp.sample_routes(grid, dict.fromkeys(permutations((0, 4, 12, 20, 24), 2), 300.5))
    factors = {pair: rng.lognormvariate(0, 0.4) for pair in by_pair(flows)}
    trips = {route: round(flow * factors[cases.ends(route)]) for route, flow in flows.items()}
    survey, truth = tp.survey(flows, 30), by_pair(trips)
    estimate = tp.estimate_flows(flows, survey, cases.log_of(trips, survey.sites, "links", 0.75))

    def error(table):
        return sum(abs(table[pair] - truth[pair]) for pair in truth)

    assert estimate.detection == pytest.approx(0.75, abs=0.02)
    assert error(estimate.pairs) < error(estimate.old_pairs) / 3


def test_each_pair_says_what_it_rests_on():
    flows = {("a", "x", "b"): 10, ("c", "y", "d"): 10, ("e", "y", "f"): 10, ("g", "h"): 10}
    log = cases.log_of(dict.fromkeys(flows, 20), "xy", "vertices")
    estimate = tp.estimate_flows(flows, ["x", "y"], log, on="vertices", detection=1)
    assert list(estimate.from_sightings.values()) == pytest.approx([1, 0.5, 0.5, 0])
    assert list(estimate.pairs.values()) == pytest.approx([20] * 4)


@pytest.mark.filterwarnings("ignore:.*cannot be ordered")
def test_readings_at_one_instant_fit_any_order():
    flows = {("s", "a", "b", "c"): 1, ("s", "b", "a", "c"): 3, ("s", "c", "b", "a"): 50}
    log = [("X", 0, "a"), ("X", 0, "b"), ("X", 60, "b"), ("X", 120, "c")]
    estimate = tp.estimate_flows(flows, list("abc"), log, on="vertices", detection=1)
    one, other, never = estimate.routes.values()
    assert one + other == pytest.approx(1) and other > one > never == 0


def test_what_is_doubtful_is_said():
    line = {("s", "a", "b", "t"): 50, ("s", "c", "t"): 50}
    log = cases.log_of({("a", "b"): 60, ("b", "a"): 10}, "ab", "vertices")
    with pytest.warns(tp.TrackPathsWarning) as caught:
        estimate = tp.estimate_flows(line, list("abc"), log, on="vertices")
    told = " ".join(str(warning.message) for warning in caught)
    assert "10 of the 70 logged trips (14.3%) fit no" in told and "no reading at c," in told
    assert (estimate.unexplained, estimate.unmatched) == (10, {("b", "a"): 10})
    with pytest.warns(tp.TrackPathsWarning, match="any detection rate from 5% to 100%"):
        assert tp.estimate_flows(FORK, ARMS, cases.log_of(FORK, ARMS, "links")).detection == 1


def test_the_trip_table_plans_the_next_survey_and_names_no_vehicle(tmp_path):
    graph = igraph.Graph.Ring(6)
    graph.vs["name"], graph.vs["zone_id"] = list("123456"), [None, None, 1, 1, None, 2]
    flows = tp.sample_routes(graph, {(1, 2): 30.5, (2, 1): 10.5})
    survey = tp.survey(flows, 6, graph=graph)
    log = cases.log_of(dict.fromkeys(flows, 9), survey.sites, "links")
    estimate = tp.estimate_flows(flows, survey, log, detection=0.9)
    (tmp_path / "trips.csv").write_text(result_text(graph, estimate, "csv"), encoding="utf-8")
    demand = read_demand(tmp_path / "trips.csv")
    assert demand == pytest.approx(
        {("1", "2"): estimate.pairs[1, 2], ("2", "1"): estimate.pairs[2, 1]}
    )
    assert sum(tp.sample_routes(graph, demand).values()) == pytest.approx(estimate.total)
    assert "PLATE" not in json.dumps(estimate.to_dict()) + str(pickle.dumps(estimate))


@pytest.mark.parametrize(
    ("log", "keywords", "message"),
    [
        ([("X", 0, "a-b")], {"detection": 1.5}, "detection is 1.5; give a rate from 0 to 1"),
        ([("X", 0, "a-b")], {"detection": 0}, "detection is 0"),
        ([("X", 0, "a-b")], {"table_error": 0}, "table_error is 0"),
        ([], {}, "no trip|no rows|empty"),
        ([("X", 0, "p-q")], {}, "no reading is at one of the sites"),
        ([("X", 0, "b-d")], {}, "no trip that these sensors saw|no reading is at one of"),
        ([("X", 0, "a-b"), ("X", 60, "a-c")], {}, "fits a listed route"),
    ],
)
def test_bad_input_gets_one_message(log, keywords, message, recwarn):
    with pytest.raises(tp.InputError, match=message):
        tp.estimate_flows(FORK, ARMS, log, **keywords)
    assert not recwarn.list

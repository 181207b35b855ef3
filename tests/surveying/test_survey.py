import math
import pickle
import random
import subprocess
import sys
from itertools import permutations

import igraph
import pytest

import trackpaths as tp
from tests.surveying import cases
from trackpaths.api.surveys import Surveyor
from trackpaths.surveying import forecast

FORK = {("a", "b", "d"): 70, ("a", "c", "d"): 30}


@pytest.fixture(autouse=True)
def short_days(monkeypatch):
    monkeypatch.setattr(forecast, "TRIPS", 1000)


@pytest.mark.parametrize("about", ["routes", "pairs"])
@pytest.mark.parametrize("on", ["links", "vertices"])
@pytest.mark.filterwarnings("ignore:A budget of")
def test_the_factor_and_the_bound_against_every_set(on, about):
    beaten = tight = 0
    for seed in range(24):
        rng, flows = random.Random(seed), cases.random_flows(seed)
        sites = cases.all_sites(flows, on)
        weights = {site: rng.choice([0, 1, 1, 2, 3, 3]) if seed % 2 else 1 for site in sites}
        rng.shuffle(sites)
        required, allowed, forbidden = sites[: seed % 3 // 2], sites[1:10], sites[10:]
        forbidden += [] if required else sites[:1]
        budget = rng.choice([1, 2, 3, 3.5])
        asked = {"weights": weights, "required": required, "forbidden": forbidden}
        survey = tp.survey(flows, budget, on=on, about=about, **asked)

        sets = cases.affordable({site: weights[site] for site in allowed}, budget)
        best = max(cases.bits(flows, [*required, *chosen], on, about) for chosen in sets)
        bought = survey.sites[len(required) :]
        assert list(survey.sites[: len(required)]) == required
        assert set(bought) <= set(allowed) and len(set(bought)) == len(bought)
        assert survey.cost == sum(map(weights.get, bought)) <= budget
        assert survey.bits == pytest.approx(cases.bits(flows, survey.sites, on, about), abs=1e-9)
        assert survey.forecast.bits == pytest.approx(cases.bits(flows, survey.sites, on))
        assert best <= survey.upper_bound + 1e-9
        if about == "pairs":
            assert survey.guarantee is None
        else:
            equal = len({weights[site] for site in allowed} - {0}) <= 1
            assert survey.guarantee == pytest.approx((1 - 1 / math.e) / (1 if equal else 2))
            assert survey.bits >= survey.guarantee * best
        beaten += best > survey.bits + 1e-9
        tight += survey.upper_bound < 1.1 * best
    assert beaten and tight


@pytest.mark.parametrize("about", ["routes", "pairs"])
def test_each_site_is_the_best_next_one(about):
    for seed in range(5):
        flows = cases.random_flows(seed)
        survey, sites = tp.survey(flows, 4, about=about), cases.all_sites(flows, "links")
        for k in range(len(survey.sites)):
            best = max(cases.bits(flows, [*survey.sites[:k], v], "links", about) for v in sites)
            assert sum(survey.gains[: k + 1]) == pytest.approx(best)


def test_a_dear_site_beats_a_cheap_one_that_would_use_up_the_budget():
    flows = {("s", "dear", "t"): 500, ("s", "t"): 499, ("s", "cheap", "t"): 1.5}
    weights = {"dear": 100, "cheap": 1, "s": 500, "t": 500}
    assert tp.survey(flows, 100, on="vertices", weights=weights).sites == ("dear",)


def test_a_smaller_budget_is_a_prefix():
    flows = cases.random_flows(3, count=20)
    surveyor = Surveyor(flows)
    whole = surveyor.survey(6)
    for budget in range(7):
        alone, cut = tp.survey(flows, budget), surveyor.up_to(budget)
        assert alone.sites == cut.sites == whole.sites[:budget]
        assert alone.forecast == cut.forecast == tp.assess(flows, alone)
        assert cut.curve[:budget] == whole.curve[:budget]


def test_it_ends_when_all_is_told_and_seen():
    survey = tp.survey(FORK, 50, detection=1)
    assert len(survey.sites) == 2 and survey.is_complete
    assert survey.bits == pytest.approx(survey.upper_bound)
    assert survey.forecast.route_right == pytest.approx(1)
    assert "no further site" in survey.proved()


@pytest.mark.parametrize(
    ("weight", "budget", "count"), [(0.1, 0.3, 3), (1e9, 3e9 - 1, 2), (1e-7, 2e-7, 2)]
)
def test_budgets_at_any_scale(weight, budget, count):
    flows = cases.random_flows(0)
    weights = dict.fromkeys(cases.all_sites(flows, "links"), weight)
    assert tp.survey(flows, budget, weights=weights).sites == tp.survey(flows, count).sites


@pytest.mark.parametrize("on", ["links", "vertices"])
def test_connectors_are_chosen_only_if_asked_for(on):
    graph = igraph.Graph.Lattice([4, 4], circular=False)
    graph.vs["through"] = [v not in (0, 3, 12, 15) for v in range(16)]
    flows = tp.sample_routes(graph, dict.fromkeys(permutations((0, 3, 12, 15), 2), 10.5))

    def connectors(**keywords):
        sites = tp.survey(flows, 30, graph=graph, on=on, **keywords).sites
        ends = [site if on == "links" else [site] for site in sites]
        return [
            site for site, e in zip(sites, ends, strict=True) if not all(graph.vs[e]["through"])
        ]

    existing = (0, 1) if on == "links" else 0
    assert connectors() == []
    assert connectors(connectors=True)
    assert connectors(required=[existing]) == [existing]


def test_no_site_but_connectors():
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"through": [False, True, False]})
    with pytest.raises(tp.InputError, match="connectors"):
        tp.survey({(0, 1, 2): 5}, 1, graph=graph)


def test_parallel_links_are_told_apart():
    graph = igraph.Graph([(0, 1), (0, 1), (1, 2)], directed=True)
    survey = tp.survey(tp.sample_routes(graph, {(0, 2): 9}), 2, graph=graph, detection=1)
    assert survey.sites[0] in [(0, 1, 0), (0, 1, 1)]
    assert survey.forecast.route_right == pytest.approx(1)
    assert pickle.loads(pickle.dumps(survey)) == survey


def test_progress_rises_and_can_cancel():
    shares, flows = [], cases.random_flows(0)
    tp.survey(flows, 4, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(tp.TrackPathsError, match="cancelled"):
        tp.survey(flows, 4, progress=lambda share: next(iter(())))


def test_it_needs_no_mip_solver_and_no_compiler():
    code = f"import sys, trackpaths as tp; tp.survey({FORK}, 1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "trackpaths.surveying.greedy" in loaded and not {"mip", "numba"} & set(loaded)


@pytest.mark.parametrize(
    ("flows", "keywords", "message"),
    [
        (FORK, {"budget": -1}, "budget is -1"),
        (FORK, {"detection": 90}, "detection is 90; give a rate from 0 to 1"),
        (FORK, {"detection": {("a", "b"): 0.5}}, "no rate for"),
        (FORK, {"about": "links"}, "about is 'links'"),
        (FORK, {"seed": 0.5}, "seed is 0.5"),
        (FORK, {"on": "vertices", "forbidden": list("abcd")}, "forbidden"),
        (dict.fromkeys(FORK, 0), {}, "every route has the flow 0"),
    ],
)
def test_bad_input_is_named(flows, keywords, message):
    with pytest.raises(tp.InputError, match=message):
        tp.survey(flows, **{"budget": 1, **keywords})

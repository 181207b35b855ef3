"""The widget of the notebook on surveys, and the answers to its exercises."""

import math
from collections import Counter
from itertools import combinations, pairwise

import pytest

import trackpaths as tp
from trackpaths import lessons
from trackpaths.formats import example_demand

FLOWS = {tuple("sact"): 50, tuple("sbdt"): 30, tuple("sabdt"): 15, tuple("sacdt"): 5}
LINKS = sorted({link for route in FLOWS for link in pairwise(route)})


def told(sites):
    classes = Counter()
    for route, flow in FLOWS.items():
        classes[frozenset(sites).intersection(pairwise(route))] += flow / 100
    return -sum(share * math.log2(share) for share in classes.values())


def test_the_widgets_numbers_are_those_of_the_definition():
    lesson = lessons.DiminishingReturns(lessons.graph("ladder"), FLOWS)
    for count in range(1, lesson.count.max + 1):
        lesson.count.value = count
        sites = list(lesson.canvas.picture.pins)
        assert len(sites) == count
        assert f"{told(LINKS) - told(sites):.2f} bits are left" in lesson.canvas.picture.title
        best = max(map(told, combinations(LINKS, count)))
        claimed = int(lesson.shown.facts[1].numbers.split()[-1].rstrip("%"))
        assert 63 <= claimed <= 100 * told(sites) / best + 1e-6
        for link in LINKS:
            lesson.canvas.click(link)
            gain = told([*sites, link]) - told(sites)
            assert lesson.shown.facts[2].numbers == f"{gain:.2f} bits against {told([link]):.2f}"
            assert all(fact.holds is not False for fact in lesson.shown.facts)
    lesson.canvas.click("a")
    assert "click near the middle" in lesson.error.value


def test_the_busiest_links_tell_less_but_name_about_as_many():
    usa = tp.example("sndlib/janos-us")
    dallas = usa.vs.find(label="Dallas")["name"]
    table = example_demand("sndlib/janos-us")
    demand = {pair: trips for pair, trips in table.items() if pair[0] == dallas}
    flows = tp.sample_routes(usa, demand, lengths="dist")
    survey = tp.survey(flows, 10)
    by_flow = Counter(survey.traffic().links)
    busiest = tp.assess(flows, [link for link, _ in by_flow.most_common(10)])
    assert busiest.bits < survey.bits
    assert busiest.route_right == pytest.approx(survey.forecast.route_right, abs=0.02)


@pytest.mark.parametrize(("sites", "identified"), [("a", 0), ("b", 0), ("ab", 3)])
def test_the_returns_of_a_plan_can_grow(sites, identified):
    routes = [tuple("sat"), tuple("sbt"), tuple("sabt")]
    assert tp.plan(routes, 0, required=list(sites)).identified == identified

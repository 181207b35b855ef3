"""A demand opens on a survey, whose slider cuts one pass."""

import json
import threading

import pytest

import trackpaths as tp
from tests.explorer.driving import (
    choose,
    click,
    download,
    in_sight,
    press,
    reproduced,
    said,
    solve,
    title,
    upload,
)
from trackpaths.explorer import Explorer, screen, surveyor
from trackpaths.explorer.inputs import Input

# A grid of two-way streets, with a zone at three of its corners.
CORNERS = [f"{x}{y}" for x in "abc" for y in "123"]
STREETS = [(u + y, v + y) for u, v in ("ab", "ba", "bc", "cb") for y in "123"]
STREETS += [(x + u, x + v) for u, v in ("12", "21", "23", "32") for x in "abc"]
TRIPS = "origin,destination,trips\nX,Y,600\nY,X,300\nX,Z,100\n"


def settled(explorer):
    explorer.job.wait(120)
    assert not explorer.obstacle.error + explorer.notices.error
    return explorer.result


@pytest.fixture
def town(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gates = [("X", "a1"), ("Y", "c3"), ("Z", "a3")]
    links = STREETS + gates + [gate[::-1] for gate in gates]
    rows = [f"{u},{v},{10 + i % 3},{1 + i % 4}" for i, (u, v) in enumerate(links)]
    (tmp_path / "town.csv").write_text("\n".join(["from,to,travel_time,price", *rows]))
    nodes = [f"{v},{v in CORNERS}" for v in (*CORNERS, *"XYZ")]
    (tmp_path / "nodes.csv").write_text("\n".join(["id,through", *nodes]))
    (tmp_path / "trips.csv").write_text(TRIPS)
    graph = Input("path", "town.csv", nodes=Input("path", "nodes.csv"), options={"directed": True})
    explorer = Explorer.window(graph, Input("path", "trips.csv"))
    settled(explorer)
    yield explorer
    explorer.close()


def test_a_demand_opens_on_a_survey_of_roads_by_travel_time(town):
    survey = town.result
    assert (survey.problem, survey.on, title(town)) == ("survey", "links", survey.summary)
    assert "lengths='travel_time'" in town.code.text
    assert reproduced(town).forecast == survey.forecast
    assert survey.assumed() in said(town)
    assert "Read trips.csv" in town.readings.value
    assert json.loads(download(town, "JSON")[1])["sites"] == [list(s) for s in survey.sites]
    assert b"trips.csv" in download(town, "HTML")[1]


def test_the_slider_answers_at_once_with_the_first_sites(town):
    end = int(town.form.fields["budget"].max)
    choose(town, budget=end)
    whole, charts = town.result, set()
    assert whole.is_complete
    assert len(whole.sites) == end
    for budget in range(end):
        choose(town, budget=budget)
        assert not town.job.running
        assert (town.result.budget, town.result.sites) == (budget, whole.sites[:budget])
        picture = town.canvas.picture
        assert picture.pins == {site: i for i, site in enumerate(town.result.sites, 1)}
        assert {s for s, role in picture.roles.items() if role == "chosen"} == set(picture.pins)
        charts.add(town.curve.value)
    assert len(charts) == end
    press(town, "undo")
    assert town.result.budget == end - 2


@pytest.mark.parametrize("problem", ["survey", "plan"])
def test_connectors_are_left_out_unless_asked_for(town, problem):
    def connectors():
        return [link for link in settled(town).sites if not set(link) <= set(CORNERS)]

    choose(town, problem=problem, k=1, budget=1)
    assert "connectors" in in_sight(town)
    assert not connectors()
    for link in STREETS:
        click(town, "forbidden", link)
    choose(town, connectors=True)
    assert connectors()


def test_the_choices_reach_the_survey(town):
    first = town.result
    click(town, "forbidden", first.sites[0])
    click(town, "required", ("b2", "b3"))
    choose(town, about="pairs", detection=0.5)
    marked = settled(town)
    assert (marked.sites[0], marked.about) == (("b2", "b3"), "pairs")
    assert first.sites[0] not in marked.sites
    assert marked.forecast.seen < first.forecast.seen
    assert reproduced(town).forecast == marked.forecast
    choose(town, weights="price")
    assert settled(town).cost <= town.form.fields["budget"].value
    assert tuple(town.canvas.picture.pins) == town.result.sites
    assert "first part of a longer survey" in town.code.text


def test_a_large_survey_shows_its_sites_before_their_forecast(town, monkeypatch):
    monkeypatch.setattr(screen, "_QUICK_ROUTES", 0)
    shown = []
    monkeypatch.setattr(town.canvas, "show", shown.append)
    choose(town, budget=1)
    early, final = shown
    assert (early.title, final.title) == ("The sites for a budget of 1", town.result.summary)
    assert early.pins == final.pins


def test_a_pass_that_stops_short_can_be_extended(town, monkeypatch):
    monkeypatch.setattr(surveyor, "FIRST_SITES", 2)
    choose(town, budget=1, detection=1)
    settled(town)
    slider = town.form.fields["budget"]
    assert (slider.max, town.job.solve.description) == (2, "Extend the slider")
    assert solve(town).budget == 1
    assert slider.max == 4


def test_a_cancelled_survey_is_no_error_and_can_be_asked_for_again(town, monkeypatch):
    sample, cancelled = tp.sample_routes, threading.Event()
    monkeypatch.setattr(tp, "sample_routes", lambda *a, **k: cancelled.wait(60) and sample(*a, **k))
    choose(town, lengths="")
    town.job.cancel.click()
    cancelled.set()
    assert settled(town) is None
    assert solve(town).sites


def test_the_reader_chooses_between_two_columns_of_trips(town):
    upload(town.form.upload, "origin,destination,trips_am,trips_pm\nX,Y,10,70\n", "peaks.csv")
    town.job.wait(60)
    question = town.form.column_question
    assert list(question.buttons) == ["trips_am", "trips_pm"]
    question.buttons["trips_pm"].click()
    assert sum(settled(town).flows) == pytest.approx(70)
    assert "trips_pm" in town.readings.value
    assert question.layout.display == "none"
    town.form.columns.value = "trips=trips_am"
    assert sum(settled(town).flows) == pytest.approx(10)
    assert "columns={'trips': 'trips_am'}" in town.code.text

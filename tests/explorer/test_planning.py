"""A demand, a budget slider, the map and the curve."""

import json
import re
from dataclasses import replace

import pytest

import trackpaths as tp
from tests.explorer.driving import (
    COSTS,
    DIAMONDS,
    choose,
    click,
    download,
    press,
    reproduced,
    said,
    solve,
    title,
    upload,
)
from trackpaths.explorer import planner

TRIPS = "origin,destination,trips\ns,t,80\na,m,20\ns,nowhere,7\n"


def settled(explorer):
    explorer.job.wait(120)
    return explorer.result


@pytest.fixture
def planning(explorer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in ("trips", TRIPS), ("diamonds", DIAMONDS), ("costs", COSTS):
        (tmp_path / f"{name}.csv").write_text(text)
    choose(explorer, problem="plan")
    assert title(explorer).startswith("Load a trip table")
    upload(explorer.form.upload, TRIPS, "trips.csv")
    yield explorer
    explorer.close()


def test_the_map_and_the_curve_follow_the_slider_and_the_clicks(planning):
    first, drawn = settled(planning), planning.curve.value
    assert first.optimal
    assert "nowhere" in said(planning)
    shares = [plan.share for plan in planner.curve(planning.session, planning.session.state).plans]
    assert shares == sorted(shares)
    assert shares[0] < shares[-1] == 1

    choose(planning, budget=3)
    plan = settled(planning)
    assert (plan.budget, title(planning)) == (3, plan.summary)
    assert plan.identified > first.identified
    assert planning.curve.value != drawn
    with pytest.warns(tp.TrackPathsWarning, match="nowhere"):
        assert reproduced(planning).identified == plan.identified
    assert json.loads(download(planning, "JSON")[1])["budget"] == 3

    click(planning, "forbidden", plan.sites[0])
    click(planning, "required", "t")
    marked = settled(planning)
    assert "t" in marked.sites
    assert plan.sites[0] not in marked.sites
    assert planning.canvas.picture.roles[plan.sites[0]] == "forbidden"
    press(planning, "undo", "undo")
    assert planning.result is plan
    assert not planning.job.running


def test_a_demand_that_cannot_be_read_is_an_error_until_another_is_given(planning):
    choose(planning, demand="absent.csv")
    assert settled(planning) is None
    assert "absent.csv" in planning.obstacle.error
    choose(planning, on="links", budget=0, demand="trips.csv")
    assert solve(planning).sites == ()
    assert "a budget of 0 buys no allowed site" in said(planning)


def test_an_example_brings_its_own_demand():
    explorer = tp.explore([(0, 1)])
    explorer.loader.example.value = "sndlib/polska"
    assert explorer.form.fields["demand"].value == "sndlib/polska"
    explorer.loader.example.value = "ladder"
    assert explorer.form.fields["demand"].value == ""
    explorer.close()


def test_an_unproved_plan_gets_a_second_round_and_keeps_its_better_bound(planning):
    plan = settled(planning)
    session, state = planning.session, planning.session.state
    assert planner.next_search(session, state) is None
    assert "Rough" not in planning.curve.value
    rough = replace(state.answer, result=replace(plan, optimal=False, upper_bound=plan.total))
    planner.record(session, state, rough)
    assert session.best(state).result == plan

    session.remember(state, rough)
    budget, seconds = planner.next_search(session, state)
    assert budget == plan.budget
    assert seconds > state.answer.call.options["time_limit"]
    planning.show(session, {})
    assert "Rough" in planning.curve.value
    assert "1 point is not proved" in planning.curve.value

    # The bound of a larger budget holds for this one too.
    session.forget(state)
    planner.record(session, state, rough)
    larger = planner.curve(session, state).plans[1]
    assert session.best(state).result.upper_bound == larger.upper_bound < plan.total


def test_the_slider_and_the_curve_end_where_more_buys_nothing(planning):
    statuses = []
    planning.job.status.observe(lambda change: statuses.append(change.new), "value")
    choose(planning, on="links", budget=2)
    settled(planning)
    *_, short, last = planner.curve(planning.session, planning.session.state).plans
    assert short.share < last.share == 1
    assert planning.form.fields["budget"].max == last.budget == last.cost < 16
    statuses.clear()
    click(planning, "forbidden", last.sites[0])
    settled(planning)
    assert set(re.findall(r"budget of (\d+)", " ".join(statuses))) == {"2"}


def test_searches_that_get_no_time_leave_a_curve_that_rises_and_is_called_rough(monkeypatch):
    monkeypatch.setattr(planner, "_ROUNDS", [planner.Round(1e-9, 1e-9)])
    explorer = tp.explore([(0, 1)])
    choose(explorer, problem="plan", on="links")
    explorer.loader.example.value = "sndlib/polska"
    settled(explorer)
    shares = [plan.share for plan in planner.curve(explorer.session, explorer.session.state).plans]
    assert len(set(shares)) >= 8
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert "Rough" in explorer.curve.value

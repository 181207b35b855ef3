"""Links as sites, one-way streets and zones, and the names that their files give them."""

import json
from itertools import pairwise

import igraph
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
)
from trackpaths.explorer import session

ARCS = [
    ("s", "a", "High St", 1),
    ("a", "t", "High St", 4),
    ("s", "b", "Mill Rd", 2),
    ("b", "t", "Quay", 3),
    ("t", "c", "Back Ln", 1),
    ("c", "s", "Back Ln", 1),
    ("s", "z", "Gate", 1),
    ("z", "t", "Gate", 1),
]


@pytest.fixture
def town():
    """Two lawful routes, one against the arcs, and one through the zone z."""
    graph = igraph.Graph.TupleList(ARCS, directed=True, edge_attrs=["name", "cost"])
    graph.vs["through"] = [name != "z" for name in graph.vs["name"]]
    explorer = tp.explore(graph)
    explorer.canvas.click("s")
    explorer.canvas.click("t")
    return explorer


def test_it_starts_on_directed_routes_and_travellers_obey_them(town):
    assert town.form.fields["problem"].value == "directed"
    assert solve(town).weight == 1
    taken = set()
    for _ in range(30):
        press(town, "travel")
        assert title(town).endswith("the route taken")
        taken.add(town.canvas.picture.lines[0].vertices)
    assert taken == {("s", "a", "t"), ("s", "b", "t")}
    choose(town, problem="all")
    assert solve(town).weight == 3
    assert "were ignored" in title(town)


def test_witnesses_and_results_name_streets(town):
    assert "along High St." in said(town)
    assert "along Mill Rd → Quay." in said(town)
    choose(town, on="links", weights="cost")
    solve(town)
    assert "At 1:\xa0High St (s→a)." in said(town)
    assert town.canvas.picture.pins == {("s", "a"): 1}
    town.search.value = "quay"
    assert town.canvas.picture.rings == [("b", "t")]
    names = {street[2] for street in json.loads(town.canvas._places)["streets"]}
    assert names == {arc[2] for arc in ARCS}


def test_links_are_clicked_required_and_forbidden(town):
    choose(town, on="links", weights="cost")
    assert town.canvas.aim == "links"
    picture = town.canvas.picture
    message = {"kind": "click", "layout": picture.layout.key, "vertex": picture.index(("b", "t"))}
    town.canvas._handle_custom_msg(message, [])
    assert title(town).startswith("1 chosen, of weight 3. Yes")
    click(town, "forbidden", ("s", "a"), ("t", "c"))
    assert solve(town).sites == (("s", "b"),)
    assert reproduced(town, graph=town.graph) == town.result
    assert b"Mill Rd" in download(town, "CSV")[1]
    click(town, "required", ("a", "t"))
    assert solve(town).sites == (("a", "t"),)
    click(town, "forbidden", ("a", "t"), ("s", "b"), ("b", "t"))
    solve(town)
    assert set(town.canvas.picture.rings) == {*pairwise("sat"), *pairwise("sbt")}
    assert "Quay (b→t)" in said(town)
    town.mode.value = "source"
    assert town.canvas.aim == "vertices"


def test_marks_on_edges_move_to_their_arcs(explorer):
    choose(explorer, on="links")
    click(explorer, "forbidden", ("a", "s"))
    choose(explorer, problem="plan")
    assert set(explorer.session.state.question.forbidden) == {("s", "a"), ("a", "s")}


def test_faults_apply_only_where_the_family_takes_them(explorer):
    choose(explorer, on="links", faults=1)
    sites = solve(explorer).sites
    assert len(sites) == 4
    click(explorer, "chosen", sites[0])
    assert "Out of service" in said(explorer)
    choose(explorer, problem="shortest")
    assert solve(explorer).weight == 2


def test_parallel_links_are_told_apart():
    explorer = tp.explore([("s", "t"), ("s", "t")])
    choose(explorer, on="links", source="s", target="t")
    assert "by the link s-t#1" in said(explorer)
    click(explorer, "chosen", ("s", "t", 1))
    press(explorer, "travel")
    assert explorer.result
    assert title(explorer).endswith("the route taken")


def test_an_undecided_check_is_no_verdict_and_can_be_given_more_time(town, monkeypatch):
    def slow(*arguments, time_limit, **keywords):
        if time_limit <= session.CLICK_SECONDS:
            raise tp.TrackPathsError("undecided")
        return verify(*arguments, time_limit=time_limit, **keywords)

    verify = tp.verify
    monkeypatch.setattr(tp, "verify", slow)
    click(town, "chosen", "a")
    assert (town.result, title(town)) == (None, "1 chosen. Not decided in time")
    assert download(town, "CSV") is None
    assert "NOT-CHECKED" in download(town, "SVG")[0]
    press(town, "check")
    town.job.wait(60)
    assert town.result
    assert "check" not in in_sight(town)

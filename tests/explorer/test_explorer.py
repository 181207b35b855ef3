"""Each control of the explorer, driven as the browser drives it."""

import json
import re
import threading
from xml.etree import ElementTree

import igraph
import numpy as np
import pytest

import trackpaths as tp
from tests.explorer.driving import (
    COSTS,
    DIAMONDS,
    HOSTILE,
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
from trackpaths.errors import diverted_warnings, warn
from trackpaths.explorer.columns import columns_text, parse_columns
from trackpaths.explorer.gallery import GALLERY
from trackpaths.formats import parse_graph


def test_it_opens_on_a_solved_example_and_leaves_a_static_picture():
    explorer = tp.explore()
    assert explorer.result.optimal
    assert tp.verify(explorer.graph, "Kiel", "Muenchen", explorer.result.sites)
    assert "proved optimal" in explorer._repr_mimebundle_()["image/svg+xml"]
    assert "Hamburg" in said(explorer)

    explorer.loader.example.value = "ladder"
    explorer.job.wait(60)
    assert (explorer.graph.vcount(), explorer.result.optimal) == (12, True)
    explorer.loader.other.value = "topozoo/Abilene"
    assert (explorer.graph.vcount(), explorer.loader.example.value) == (11, "")
    assert solve(explorer) is None
    assert "choose a source first" in explorer.notices.error
    assert download(explorer, "CSV") is None
    press(explorer, "undo")
    assert (explorer.loader.example.value, explorer.loader.other.value) == ("ladder", "")
    assert explorer.result.optimal


@pytest.mark.parametrize("name", GALLERY)
def test_each_offered_example_has_its_ends(name):
    assert not tp.verify(tp.example(name), GALLERY[name].source, GALLERY[name].target, [])


def test_controls_that_do_not_apply_stay_out_of_sight(explorer):
    always = {"problem", "weights", "undo", "redo"}
    routes = always | {"on", "source", "target", "zoom", "travel"}
    assert in_sight(explorer) == routes
    choose(explorer, on="links")
    assert in_sight(explorer) == routes | {"faults"}
    choose(explorer, problem="shortest")
    assert in_sight(explorer) == routes | {"lengths"}
    choose(explorer, problem="feedback")
    assert in_sight(explorer) == always | {"faults", "zoom"}
    choose(explorer, problem="plan")
    assert in_sight(explorer) == always | {"on", "demand", "k", "lengths", "budget"}
    choose(explorer, problem="survey")
    assert in_sight(explorer) == always | {
        "on",
        "demand",
        "about",
        "detection",
        "lengths",
        "budget",
    }
    assert "weights" not in in_sight(tp.explore([(0, 1)]))


def test_a_computed_layout_is_called_so():
    for name, computed in ("karate", True), ("grid", False):
        note = json.loads(tp.explore(tp.example(name)).canvas._scene)["note"]
        assert ("not geographic" in note) == computed


def test_clicks_choose_the_terminals_and_then_toggle_trackers(explorer):
    assert [explorer.form.fields[end].value for end in ("source", "target")] == ["s", "t"]
    explorer.canvas.click("a")
    assert title(explorer).startswith("1 chosen. No")
    assert tuple(line.vertices for line in explorer.canvas.picture.lines) == explorer.result.routes
    explorer.canvas.click("c")
    assert title(explorer).startswith("2 chosen. Yes")
    explorer.canvas.click("a")
    assert explorer.result.vertices == ("c",)
    explorer.canvas.click("s")
    assert "mark another vertex" in explorer.notices.error


def test_solving_obeys_the_weights_and_keeps_the_layout(explorer):
    layout = explorer.canvas.picture.layout
    choose(explorer, weights="cost")
    assert solve(explorer).vertices == ("b", "c")
    assert title(explorer) == "2 trackers of weight 5, proved optimal"
    assert explorer.canvas.picture.layout is layout
    assert "b<br>weight 2<br>tracker" in explorer.canvas._scene
    assert "a<br>weight 9<br>no tracker" in explorer.canvas._scene


def test_required_and_forbidden_marks(explorer):
    choose(explorer, weights="cost")
    click(explorer, "required", "a")
    click(explorer, "forbidden", "c")
    assert solve(explorer).vertices == ("a", "d")
    click(explorer, "chosen", "c")
    assert "c is forbidden" in explorer.notices.error
    click(explorer, "forbidden", "d")
    click(explorer, "forbidden", "b")
    solve(explorer)
    assert "These are forbidden, and ringed on the map: c, d." in said(explorer)
    assert explorer.canvas.picture.rings == ["c", "d"]
    one, other = (set(line.vertices) for line in explorer.canvas.picture.lines)
    assert one ^ other == {"c", "d"}


def test_clear_drops_the_set_and_then_the_marks(explorer):
    click(explorer, "required", "a")
    click(explorer, "chosen", "c")
    for left in (("a",), ()):
        explorer.buttons["clear"].click()
        assert explorer.result.vertices == left


def test_shortest_routes_by_hops_and_by_length(explorer):
    choose(explorer, problem="shortest")
    assert solve(explorer).weight == 2
    choose(explorer, lengths="km")
    assert solve(explorer).weight == 1
    assert explorer.canvas.picture.roles["d"] == "faded"
    explorer.buttons["travel"].click()
    assert "c" in explorer.canvas.picture.lines[0].vertices


def test_feedback_sets_and_their_own_method(explorer):
    choose(explorer, problem="feedback", faults=1, weights="cost")
    assert explorer.result.cycle
    explorer.form.method.value = "direct"
    assert solve(explorer).method == "direct"
    assert tp.verify_feedback(explorer.graph, explorer.result.vertices, faults=1)
    choose(explorer, faults=4)
    solve(explorer)
    assert explorer.obstacle.error
    assert [len(line.vertices) for line in explorer.canvas.picture.lines] == [4]
    choose(explorer, problem="all")
    assert explorer.form.method.value == "auto"


def test_travellers_are_decoded_or_shown_to_be_ambiguous(explorer):
    explorer.buttons["travel"].click()
    assert title(explorer) == "Seen by no tracker: two routes fit that"
    trackers, routes = solve(explorer).vertices, set()
    for _ in range(40):
        explorer.buttons["travel"].click()
        picture = explorer.canvas.picture
        taken, decoded = (line.vertices for line in picture.lines)
        assert taken == decoded
        assert list(picture.numbers) == [v for v in taken if v in trackers]
        routes.add(taken)
    assert len(routes) == 4


def test_find_and_zoom(explorer):
    views = []
    explorer.canvas.zoom_to = lambda vertices: views.append(set(vertices))
    explorer.search.value = "a"
    assert explorer.canvas.picture.rings == ["a"]
    explorer.buttons["mark"].click()
    explorer.buttons["zoom"].click()
    assert explorer.result.vertices == ("a",)
    assert views == [{"a"}, {"m", "c", "d", "t"}]


def test_search_takes_labels_and_suggests_near_ones():
    explorer = tp.explore(tp.example("sndlib/germany50"))
    choose(explorer, source="Kiel")
    choose(explorer, source="Berln")
    assert "did you mean 'Berlin'" in explorer.notices.error
    assert explorer.form.fields["source"].value.startswith("Kiel (")
    assert explorer.mode.value == "target"


def test_a_long_solve_shows_progress_and_cancel_keeps_the_best_set():
    graph = igraph.Graph.Hexagonal_Lattice([20, 20])
    graph.add_edges([(v, 440 + v * 37 % 440) for v in range(0, 380, 4)])
    explorer, reported = tp.explore(graph), threading.Event()
    choose(explorer, source="0", target="879")
    explorer.form.method.value = "exact"
    explorer.job.status.observe(
        lambda change: re.search("bound [1-9]", change.new) and reported.set(), "value"
    )
    explorer.job.solve.click()
    assert reported.wait(60)
    explorer.canvas.click(5)
    assert "a solve is running" in explorer.notices.error
    assert explorer.form.fields["source"].disabled
    explorer.job.cancel.click()
    explorer.job.wait(60)
    assert explorer.result.stopped == "cancelled"
    assert tp.verify(graph, 0, 879, explorer.result.vertices)
    assert not explorer.job.solve.disabled
    assert not explorer.notices.error

    # Too short to find anything: all that it has comes from the first solve.
    first, explorer.form.time_limit.value = explorer.result, "0,001"
    second = solve(explorer)
    assert second.stopped == "time limit"
    assert second.weight <= first.weight
    assert second.lower_bound >= first.lower_bound > 0
    assert "went on from an earlier set" in explorer.code.text


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda e: upload(e.loader.upload, "", "empty.csv"), "empty"),
        (lambda e: upload(e.loader.upload, "<graphml><graph>", "cut.graphml"), "cut.graphml"),
        (lambda e: e.loader.load_path.click(), "type the path"),
        (lambda e: e.loader.load_pasted.click(), "paste an edge list"),
        (
            lambda e: e.loader.upload._handle_custom_msg({"name": "big", "size": 3e8}, []),
            "big has 300.0 MB",
        ),
        (
            lambda e: e.loader.upload._handle_custom_msg({"name": "a", "size": 9, "offset": 5}, []),
            "did not arrive whole",
        ),
        (lambda e: choose(e, target="s"), "is the source"),
        (lambda e: choose(e, target=HOSTILE), "&lt;img"),
        (lambda e: (setattr(e.form.time_limit, "value", "soon"), solve(e)), "number of seconds"),
    ],
)
def test_an_error_shows_and_everything_stays(explorer, mistake, message):
    explorer.canvas.click("a")
    before = explorer.graph, explorer.result, explorer.session.state.question
    mistake(explorer)
    assert message in explorer.notices.value + explorer.loader.notices.value
    assert (explorer.graph, explorer.result, explorer.session.state.question) == before


def test_an_unexpected_exception_shows_too(explorer, monkeypatch):
    monkeypatch.setattr(tp, "track", lambda *_, **__: 1 / 0, raising=False)
    solve(explorer)
    assert "ZeroDivisionError" in explorer.obstacle.error
    assert not explorer.job.running


def test_terminals_can_move_to_another_component_one_at_a_time():
    explorer = tp.explore([("a", "b"), ("x", "y")])
    choose(explorer, source="a", target="b")
    choose(explorer, source="x")
    assert "no route" in explorer.obstacle.error
    choose(explorer, target="y")
    assert explorer.result


def test_a_missing_weight_is_named(explorer):
    upload(explorer.loader.node_upload, COSTS.replace("a,9", "a,"), "costs.csv")
    choose(explorer, weights="cost")
    assert "vertex 'a' has no weight" in explorer.obstacle.error
    assert explorer.session.state.question.source == "s"


def test_a_file_that_cannot_be_read_opens_the_options(explorer):
    loader = explorer.loader
    upload(loader.upload, "<graphml><graph>", "cut.graphml")
    assert loader.options.layout.display is None
    upload(loader.upload, "road,here,there\nA1,x,y\nA2,y,z\n", "roads.csv")
    assert "columns=" in loader.notices.error
    loader.options.fields["columns"].value = "here, 3"
    loader.options.again.click()
    assert explorer.graph.vs["name"] == ["x", "y", "z"]
    assert "columns=('here', 3)" in explorer.code.text
    upload(loader.upload, DIAMONDS, "diamonds.csv")
    assert explorer.graph.vcount() == 7


def test_two_columns_that_fit_are_a_question_with_a_button_for_each(explorer):
    loader = explorer.loader
    upload(
        loader.upload, "from_stop,to_stop,from_station,to_station\na,b,x,y\nb,c,y,z\n", "roads.csv"
    )
    assert list(loader.column_question.buttons) == ["from_stop", "from_station"]
    loader.column_question.buttons["from_station"].click()
    assert explorer.graph.vs["name"] == ["x", "y", "z"]
    assert loader.column_question.layout.display == "none"
    assert re.search("Read roads.csv.*from_station.*to_station", explorer.readings.value)
    assert "'from_station'" in explorer.code.text


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("here, 3", ("here", 3)),
        ("trips = AM, peak, nodes.id=2", {"trips": "AM, peak", "nodes.id": "2"}),
    ],
)
def test_choices_of_columns_are_typed_and_shown_alike(text, columns):
    assert parse_columns(text) == parse_columns(columns_text(columns)) == columns


def test_a_newcomer_is_told_what_a_tracker_is_and_what_to_do(explorer):
    assert "A tracker is a sensor" in explorer.opening.value
    assert title(explorer).startswith("With no tracker yet, these two routes look alike. Press")
    assert "does not track" not in explorer.download_label.value
    assert download(explorer, "CSV")[0] == "diamonds-DOES-NOT-TRACK.csv"


def test_a_guessed_encoding_is_announced_and_can_be_overridden(explorer):
    upload(explorer.loader.upload, "from,to\nPlzeň,Brno\n".encode("cp1250"), "towns.csv")
    assert "encoding=" in said(explorer)
    explorer.loader.options.fields["encoding"].value = "cp1250"
    explorer.loader.options.again.click()
    assert explorer.graph.vs["name"] == ["Plzeň", "Brno"]


@pytest.mark.parametrize("way", ["Example", "Upload", "Path", "Paste"])
def test_the_python_reproduces_the_result(way, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's.csv").write_text(DIAMONDS)
    (tmp_path / "costs.csv").write_text(COSTS)
    explorer = tp.explore([("x", "y")])
    loader = explorer.loader
    loader.way.value = way
    if way == "Example":
        loader.example.value = "karate"
    elif way == "Upload":
        upload(loader.upload, DIAMONDS, "it's.csv")
        upload(loader.node_upload, COSTS, "costs.csv")
    elif way == "Path":
        loader.path.value, loader.node_path.value = "it's.csv", "costs.csv"
        loader.load_path.click()
    else:
        loader.pasted.value, loader.pasted_nodes.value = DIAMONDS, COSTS
        loader.load_pasted.click()
    names = explorer.graph.vs["name"]
    choose(explorer, source=names[0], target=names[-1], weights="" if way == "Example" else "cost")
    click(explorer, "required", names[1])
    assert solve(explorer).optimal
    assert reproduced(explorer) == explorer.result
    click(explorer, "required", names[1])
    assert reproduced(explorer) == explorer.result


@pytest.mark.parametrize("name", [HOSTILE, "=1+1\nimport os", (1, 2), np.int64(7), frozenset([1])])
def test_any_name_survives_in_the_python(name):
    graph = [(name, "a"), ("a", "t"), (name, "b"), ("b", "t")]
    explorer = tp.explore(graph)
    explorer.canvas.click(name)
    explorer.canvas.click("t")
    assert reproduced(explorer, graph=graph) == explorer.result


def test_downloads_hold_what_is_on_screen(explorer):
    click(explorer, "chosen", "a", "d")
    files = dict(download(explorer, kind) for kind in explorer.downloads.kinds)
    assert json.loads(files["diamonds-result.json"])["vertices"] == ["a", "d"]
    assert [row[:3] for row in files["diamonds-result.csv"].split()[1:]] == [b'"a"', b'"d"']
    graph = parse_graph(files["diamonds-result.graphml"], "result.graphml")
    assert graph.vs.select(role="tracker")["name"] == ["a", "d"]
    assert ElementTree.fromstring(files["diamonds-result.svg"])[0].text == title(explorer)
    assert b"tp.verify(" in files["diamonds-result.html"]
    assert not explorer.downloads.notices.value


def test_a_set_that_fails_is_not_downloaded_silently(explorer):
    click(explorer, "chosen", "a")
    assert "This set does not track" in explorer.download_label.value
    for kind in explorer.downloads.kinds:
        assert download(explorer, kind)[0] == f"diamonds-DOES-NOT-TRACK.{kind.lower()}"
        assert "does not track" in explorer.downloads.notices.value
    choose(explorer, problem="feedback")
    assert download(explorer, "CSV")[0] == "diamonds-MISSES-A-CYCLE.csv"
    click(explorer, "chosen", "c")
    assert "This set" not in explorer.download_label.value + explorer.downloads.notices.value


def test_an_answer_of_no_trackers_says_why():
    explorer = tp.explore([("s", "a"), ("a", "t"), ("a", "b")])
    choose(explorer, source="s", target="t")
    assert solve(explorer).weight == 0
    assert "only one route leads from s to t" in said(explorer)
    assert [line.vertices for line in explorer.canvas.picture.lines] == [("s", "a", "t")]
    choose(explorer, problem="feedback")
    assert "the graph has no cycle" in said(explorer)


def test_a_warning_of_the_solve_shows_in_the_widget(recwarn):
    explorer = tp.explore([(0, 1), (0, 1), (1, 2)])
    choose(explorer, source="0", target="2")
    solve(explorer)
    assert "merged 1 parallel edge" in said(explorer)
    assert not recwarn.list


def test_diversions_may_end_in_any_order_and_spare_other_threads(recwarn):
    taken, entered, left = [], threading.Event(), threading.Event()

    def solver():
        with diverted_warnings(taken.append):
            entered.set()
            left.wait(10)
            warn("of the solver")

    thread = threading.Thread(target=solver)
    with diverted_warnings():
        thread.start()
        entered.wait(10)
    warn("of a cell")
    left.set()
    thread.join()
    assert taken == ["of the solver"]
    assert [str(warning.message) for warning in recwarn] == ["of a cell"]

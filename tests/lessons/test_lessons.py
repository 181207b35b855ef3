"""Drives the widgets exactly as the notebooks make them, and checks what the prose says of them."""

import ast
import json
import random
from functools import cache
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import igraph
import ipywidgets
import pytest

import trackpaths as tp
from tests.brute import all_routes, tells_apart
from trackpaths import lessons
from trackpaths.lessons.base import Lesson
from trackpaths.lessons.facts import at_most
from trackpaths.visual.traces import traces_of

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"
LESSONS = {name for name in lessons.__all__ if name[0].isupper()}
# These state theorems only, so no click may turn a line red.
ALWAYS_TRUE = {
    *("Bill", "DiminishingReturns", "FailingCycles", "Groups", "Hunt", "Layers", "OneStep"),
    *("Ratios", "Sandwich", "StarGap", "Traveller"),
}


def widget_cells():
    """For each cell that ends in a lesson: its name, and all the notebook's code up to there."""
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        setup, count = [], 0
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            if cell["cell_type"] != "code":
                continue
            for node in ast.parse("".join(cell["source"])).body:
                code = ast.unparse(node)
                name = code.removeprefix("lessons.").partition("(")[0]
                if name in LESSONS:
                    count += 1
                    yield f"{path.name[:2]}.{count} {name}", ("\n".join(setup), code)
                elif isinstance(node, ast.Import | ast.ImportFrom | ast.Assign | ast.AugAssign):
                    setup.append(code)


CELLS = dict(widget_cells())


@cache
def namespace(setup):
    names = {}
    exec(setup, names)
    return names


def widget(notebook, name):
    """The first lesson of this name in the notebook, in its starting state."""
    key = next(key for key in CELLS if key.startswith(notebook) and key.endswith(f" {name}"))
    setup, code = CELLS[key]
    return eval(code, namespace(setup))


@cache
def small_curve():
    flows = {tuple("sact"): 50, tuple("sbdt"): 30, tuple("sabdt"): 15, tuple("sacdt"): 5}
    options = {"on": "links", "graph": lessons.graph("ladder"), "progress": False}
    return tp.plan_curve(flows, [1, 2], **options)


def small_budget():
    return lessons.Budget(lessons.graph("ladder"), small_curve())


def fact(lesson, start):
    assert not lesson.error.value
    return next(fact for fact in lesson.shown.facts if fact.claim.startswith(start))


def click(lesson, vertices):
    for vertex in vertices:
        lesson.canvas.click(vertex)


def actions(lesson):
    """Use every control, then click some vertices, and pause after each."""
    for control in lesson.controls.values():
        if isinstance(control, ipywidgets.Button):
            yield control.click()
            continue
        if isinstance(control, ipywidgets.Checkbox):
            values = [not control.value]
        elif isinstance(control, ipywidgets.Dropdown | ipywidgets.SelectionSlider):
            values = control.options[::-1]
        else:
            values = [control.max, control.min, control.min + control.step]
        for value in values:
            control.value = value
            yield
    if hasattr(lesson, "clicked"):
        for vertex in lesson.canvas.picture.layout.network.names[:12]:
            yield lesson.canvas.click(vertex)


def test_the_notebooks_use_every_lesson():
    assert {key.split()[1] for key in CELLS} == LESSONS


@pytest.mark.parametrize("key", CELLS)
def test_every_control_and_click_works(key, monkeypatch):
    name = key.split()[1]
    smaller = {"Ratios": lambda: lessons.Ratios(10, samples=1), "Budget": small_budget}
    smaller["DiminishingReturns"] = lambda: lessons.DiminishingReturns(
        lessons.graph("ladder"), {tuple("sact"): 50, tuple("sbdt"): 30, tuple("sabdt"): 20}
    )
    lesson = smaller[name]() if name in smaller else widget(key, name)
    monkeypatch.setattr(lesson, "tries", 5, raising=False)
    pictures, sentences = set(), {True: set(), False: set(), None: set()}
    for _ in actions(lesson):
        # A refusal in plain words is fine; any other exception is shown with its class.
        assert "Error" not in lesson.error.value and "StopIteration" not in lesson.error.value
        svg, _ = lesson.still()
        words = " ".join(" ".join(ElementTree.fromstring(svg).itertext()).split())
        assert all(fact.claim in words for fact in lesson.shown.facts)
        assert lesson.canvas is None or lesson.canvas.picture is lesson.shown.picture
        if name in ALWAYS_TRUE:
            assert [fact for fact in lesson.shown.facts if fact.holds is False] == []
        pictures.add(svg)
        for fact in lesson.shown.facts:
            sentences[fact.holds].add(fact.claim)
    assert not sentences[True] & sentences[False]
    assert len(pictures) > 1


def test_a_failing_callback_shows_its_error_as_text_and_keeps_the_picture():
    class Fragile(lessons.PlaceTrackers):
        def clicked(self, vertex):
            raise ZeroDivisionError("<b>oops</b>")

    lesson = Fragile(lessons.graph("town"))
    before = lesson.canvas.picture
    click(lesson, "a")
    assert "ZeroDivisionError: &lt;b&gt;oops" in lesson.error.value
    assert lesson.canvas.picture is before
    lesson.controls["Clear"].click()
    assert lesson.error.value == ""


def test_an_inequality_is_a_sentence_whose_saved_text_has_no_numbers():
    claim = at_most("X weighs {}", 3, "the {} allowed", 2)
    assert (claim.claim, claim.holds) == ("X weighs 3, more than the 2 allowed", False)
    assert str(claim) == "✗ X weighs …, more than the … allowed"
    assert at_most("X weighs {}", 2 + 1e-9, "{}", 2).claim == "X weighs 2, no more than 2"


def test_lessons_take_a_graph_without_names_or_positions():
    grid = igraph.Graph.Lattice([3, 3], circular=False)
    for kind in (lessons.Sequences, lessons.LocalPairs, lessons.Reduction, lessons.Bill):
        assert isinstance(kind(grid, source=0, target=8), Lesson)
    assert fact(lessons.Gadget(igraph.Graph.Ring(3)), "A smallest solution").holds


def test_lessons_that_list_all_routes_refuse_a_large_graph():
    with pytest.raises(tp.InputError, match="at most 14"):
        lessons.Sequences(tp.example("grid"), source=0, target=35)


def test_no_set_copes_without_the_order():
    lesson = widget("02", "Sequences")
    assert "✗" in repr(lesson)
    click(lesson, "d")
    assert "✗" not in repr(lesson)
    click(lesson, "st")
    lesson.controls["Trackers report their order"].value = False
    assert "✗" in repr(lesson)


def test_placing_trackers_ends_at_the_optimum():
    lesson = widget("02", "PlaceTrackers")
    assert len(lesson.canvas.picture.lines) == 2
    click(lesson, "abcdef")
    assert fact(lesson, "Your set").holds and fact(lesson, "A better set").holds is False
    click(lesson, "c")
    assert fact(lesson, "No set does").holds and not lesson.canvas.picture.lines


def test_rule_1_depends_on_the_target():
    lesson = widget("02", "Reduction")
    assert [fact.holds for fact in lesson.shown.facts] == [True, True, False]
    click(lesson, "s")
    assert "both 's'" in lesson.error.value
    click(lesson, "v")
    assert [v for v, role in lesson.canvas.picture.roles.items() if role == "faded"] == ["z"]


@pytest.mark.parametrize(("pair", "local"), [("ac", True), ("ab", False), ("md", False)])
def test_local_pairs_of_the_first_cycle(pair, local):
    lesson = widget("02", "LocalPairs")
    click(lesson, pair)
    assert set(lesson.canvas.picture.rings) == set(pair)
    assert fact(lesson, "The two").holds is local


def test_the_stars_gap_nears_two():
    lesson = widget("03", "StarGap")
    lesson.leaves.value = lesson.hub.value = 10
    assert fact(lesson, "The LP pays 5, no more than the 9 of").holds


def test_mass_moves_cost_nothing_only_with_equal_weights():
    lesson = widget("03", "MassMoves")
    assert tp.multicut(lesson.diagram.graph, lesson.diagram.pairs).weight == 3
    for value in range(lesson.move.max + 1):
        lesson.move.value = value
        assert fact(lesson, "Every path").holds
        assert fact(lesson, "The mass now costs 3, no more than the 3 at").holds
    assert fact(lesson, "Fractional").numbers == "0"
    lesson.weighted.value = True
    assert not fact(lesson, "The mass now").holds


def test_thresholds_miss_a_path_only_without_doubling():
    lesson = widget("03", "Threshold")
    for value in (True, False):
        lesson.doubled.value = value
        cuts = []
        for step in range(20):
            lesson.theta.value = step / 20
            cuts.append(lesson.shown.facts[0].claim == "Every path is cut")
            assert fact(lesson, "At the best θ").holds
        assert all(cuts) is lesson.doubled.value


@pytest.mark.parametrize("faults", [2, 3, 4, 5, 6])
def test_the_gadget_is_solved_by_covers_and_needs_every_new_vertex(faults):
    lesson = widget("04.2", "Gadget")
    lesson.faults.value = faults
    for vertex in "wxu":
        click(lesson, vertex)
        assert (
            fact(lesson, "Your originals").holds is fact(lesson, "The set").holds is (vertex == "x")
        )
    click(lesson, ["u", "c2"])
    assert [fact.holds for fact in lesson.shown.facts] == [True, False, False, True, True]


@pytest.mark.parametrize(("notebook", "start"), [("05", "S"), ("06", "S"), ("07", "F")])
def test_the_start_set_meets_no_group(notebook, start):
    lesson = widget(notebook, "LowerBound")
    assert "✗" not in repr(lesson)
    lesson.controls[f"Z = {start}"].click()
    assert fact(lesson, "Z misses").numbers == f"it meets 0 of {len(lesson.layer.groups)}"


@pytest.mark.parametrize(("notebook", "faults"), [("05", 2), ("06", 3)])
def test_the_selection_needs_the_threshold_of_its_lemma(notebook, faults):
    lesson = widget(notebook, "Selection")
    for value in range(1, faults + 3):
        lesson.scale.value = value
        assert ("✗" not in repr(lesson)) is (lesson.scale.value >= faults)


def test_lemma_6_is_tight_on_five_and_needs_its_start_set():
    lesson = widget("06", "Union")
    assert fact(lesson, "X weighs 10, no more than the 10 that").holds
    click(lesson, "ABC")
    assert fact(lesson, "X cuts").holds and not fact(lesson, "S ∪ X").holds


def test_links_track_under_faults_exactly_when_every_cycle_holds_enough():
    lesson, rng, answers = widget("06", "FaultyLinks"), random.Random(0), set()
    assert "✗" in repr(lesson)
    for faults in (0, 1, 2):
        lesson.faults.value = faults
        lesson.controls["An optimum for r faults"].click()
        assert fact(lesson, "No set does").holds
        for link in rng.sample(sorted(lesson.links), 6):
            click(lesson, [link])
            assert fact(lesson, "Tracking").holds is fact(lesson, "Feedback").holds
            answers.add(fact(lesson, "Tracking").holds)
            assert list(lesson.canvas.picture.roles.values()).count("forbidden") <= faults
    assert answers == {True, False}


def test_the_stages_open_on_a_group_and_skip_one_that_the_multicut_meets_anyway():
    stages, (layer,) = widget("07", "Stages"), widget("07", "Groups").layers.values()
    assert (
        fact(stages, "Group ")
        and len(stages.groups) == 4
        and set(stages.run.feedback) == layer.start
    )
    listed = [set().union(*group) for group in stages.groups]
    (skipped,) = (group for group in layer.groups if set().union(*group) not in listed)
    assert set().union(*skipped) & set(stages.run.cut)


def test_the_stages_end_in_a_tracking_set():
    lesson = widget("07", "Stages")
    lesson.stage.value = 2
    assert not fact(lesson, "F alone").holds
    for value in range(4, 8):
        lesson.stage.value = value
        assert "✗" not in repr(lesson)
    shown = [v for v, role in lesson.canvas.picture.roles.items() if role == "chosen"]
    assert tp.verify(lessons.graph("district"), "s", "t", shown)


@pytest.mark.parametrize("seed", range(12))
def test_each_group_of_a_run_is_shown_on_a_cycle_with_two_look_alike_routes(seed):
    rng = random.Random(seed)
    graph = igraph.Graph.Ring(11)
    graph.add_edges([rng.sample(range(11), 2) for _ in range(4)])
    graph.simplify()
    lesson = lessons.Stages(graph, [rng.randint(1, 9) for _ in range(11)], source=0, target=5)
    lesson.stage.value, routes = 3, all_routes(graph, 0, 5)
    for number, group in enumerate(lesson.groups, 1):
        lesson.number.value = number
        cycle, *paths = lesson.canvas.picture.lines
        assert not lesson.error.value and tuple(path.vertices for path in paths) == group
        around, pair = set(cycle.vertices), set(lesson.canvas.picture.rings)
        assert around == pair.union(*group) and len(pair) == 2
        assert around & set(lesson.run.feedback) <= pair
        assert not tells_apart(routes, set(range(11)) - around | pair)


@pytest.mark.parametrize(
    ("notebook", "name"),
    [
        ("01", "PlaceTrackers"),
        *(("02", "Sequences"), ("02", "PlaceTrackers"), ("03", "CutPairs"), ("04", "Gadget")),
        *(("05", "Tolerate"), ("05", "Selection"), ("06", "Selection")),
    ],
)
def test_a_puzzle_opens_unsolved(notebook, name):
    assert "✗" in repr(widget(notebook, name))


@pytest.mark.parametrize("name", ["edge", "pentagon"])
@pytest.mark.parametrize("faults", range(2, 7))
def test_the_gadgets_vertices_do_not_overlap(name, faults):
    picture = lessons.Gadget(lessons.graph(name), faults).shown.picture
    points = picture.layout.points * (picture.height - 72) / picture.layout.extent[1]
    side = max(t.size for t in traces_of(picture) if getattr(t, "role", "") == "required")
    assert min(abs(p - q).max() for p, q in combinations(points, 2)) > side


def test_the_look_alikes_write_out_what_the_trackers_see():
    town, trackers = lessons.graph("town"), list("abef")
    seen = [v for v in tp.verify(town, "s", "t", trackers).routes[0] if v in trackers]
    film = ElementTree.fromstring(lessons.look_alikes(town, trackers).svg)
    timed = ["".join(part.itertext()) for part in film if part.get("class", "").startswith("at")]
    assert [words.removeprefix("→ ") for words in timed[:-1]] == 2 * seen != []
    with pytest.raises(tp.InputError, match="tell all routes apart"):
        lessons.look_alikes(town, list("abdef"))


def test_a_budget_plans_round_a_forbidden_site_and_counts_a_failure():
    lesson = small_budget()
    assert "identifies 50.0%" in lesson.canvas.picture.title
    assert set("stabcd") <= set(ElementTree.fromstring(lesson.still()[0]).itertext())
    click(lesson, [("c", "t")])
    assert fact(lesson, "The forbidden sites lose flow").numbers == "50.0% → 30.0%"
    assert lesson.canvas.picture.roles["s", "b"] == "chosen"
    lesson.effect.value = "puts its sensor out of service"
    click(lesson, [("s", "b")])
    assert fact(lesson, "The failures lose flow").numbers == "30.0% → 0.0%"
    click(lesson, [("a", "b")])
    assert "no sensor here" in lesson.error.value
    click(lesson, [("s", "b"), ("c", "t")])
    assert "identifies 50.0%" in lesson.canvas.picture.title and "✗" not in repr(lesson)


def test_the_hunt_only_climbs_and_can_be_steered():
    lesson = lessons.Hunt(tries=15)
    ratios = [trial.ratios["before pruning"] for trial in lesson.history]
    assert ratios == sorted(ratios)
    before = lesson.trial.instance
    edge = next((0, v) for v in range(1, 9) if (0, v) not in before.edges)
    click(lesson, [*edge, 3, 3])
    assert lesson.trial.instance.edges == before.edges | {edge}
    assert lesson.trial.instance.weights[3] == 2


def test_the_released_name_gives_the_same_lessons():
    from trackpaths.visual import lessons as released

    assert all(getattr(released, name) is getattr(lessons, name) for name in lessons.__all__)

"""The saved notebooks: fit for a static page, complete, and right in their worked answers."""

import json
import re
from itertools import combinations, pairwise
from pathlib import Path

import igraph
import pytest

import trackpaths as tp
from tests.brute import all_routes, lightest, tells_apart
from trackpaths import lessons

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
STATEMENTS = [
    *("Reduction Rule 1", "Proposition 1", "Corollary 1"),
    *(f"Lemma {number}" for number in range(1, 8)),
    *(f"Observation {number}" for number in ("3.1", "3.2", "3.3", "4.1", "4.2")),
    *(f"Theorem {number}" for number in ("1.1", "1.2", "3.4")),
]
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells(path):
    return json.loads(path.read_text(encoding="utf-8"))["cells"]


def source(path):
    return "\n".join("".join(cell["source"]) for cell in cells(path))


@each_notebook
def test_a_notebook_is_small_and_holds_no_widget_state(path):
    assert path.stat().st_size < 1_000_000
    assert "widgets" not in json.loads(path.read_text(encoding="utf-8"))["metadata"]
    assert str(ROOT) not in path.read_text(encoding="utf-8")


@each_notebook
def test_each_picture_and_widget_leaves_a_png(path):
    for cell in cells(path):
        bundles = [output.get("data", {}) for output in cell.get("outputs", ())]
        assert not any("application/vnd.jupyter.widget-view+json" in bundle for bundle in bundles)
        drawn = any("image/svg+xml" in bundle for bundle in bundles)
        calls = re.search(
            r"^(lessons\.[A-Z]|lessons\.check|tp\.explore)", "".join(cell["source"]), re.MULTILINE
        )
        if cell["cell_type"] == "code" and (drawn or calls):
            assert any("image/png" in bundle for bundle in bundles)


@each_notebook
def test_links_between_notebooks_lead_somewhere(path):
    links = re.findall(r"\]\(([\w./-]+\.(?:ipynb|md))\)", source(path))
    assert [link for link in links if not (path.parent / link).is_file()] == []


@each_notebook
def test_a_notebook_has_one_title_and_skips_no_level(path):
    prose = "\n".join("".join(c["source"]) for c in cells(path) if c["cell_type"] == "markdown")
    first, *rest = levels = [len(marks) for marks in re.findall(r"^(#+) ", prose, re.MULTILINE)]
    assert first == 1 and 1 not in rest
    assert all(after <= before + 1 for before, after in pairwise(levels))


@pytest.mark.parametrize("statement", STATEMENTS)
def test_a_statement_has_a_heading_a_widget_a_reason_and_a_counterexample(statement):
    sections = (part for path in NOTEBOOKS for part in source(path).split("\n## "))
    text = "".join(part for part in sections if re.match(rf"{statement}[:,]", part))
    for piece in (
        r"\n> ",
        r"\nlessons\.[A-Z]",
        r"\*\*(The idea|Why it is safe)",
        r"\*\*What breaks",
    ):
        assert re.search(piece, text), piece


def test_berlin_cannot_be_spared():
    germany = tp.example("sndlib/germany50")
    others = [name for name in germany.vs["label"] if name != "Berlin"]
    one, other = tp.verify(germany, "Flensburg", "Kempten", others).routes
    assert set(one) ^ set(other) == {germany.vs.find(label="Berlin")["name"]}


def test_the_towns_routes_and_its_forced_vertex():
    town = lessons.graph("town")
    s, t, e = (town.vs.find(name).index for name in "ste")
    routes = all_routes(town, s, t)
    assert len(routes) == 20
    assert not tells_apart(routes, set(range(town.vcount())) - {e})


@pytest.mark.parametrize("k", [2, 3, 5])
def test_parallel_paths(k):
    graph = igraph.Graph.Full_Bipartite(2, k)
    assert (tp.track(graph, 0, 1).weight, tp.feedback_vertex_set(graph).weight) == (k - 1, 1)


@pytest.mark.parametrize(
    ("size", "paths", "least"),
    [(6, list(combinations(range(6), 3)), 4), (5, list(pairwise([0, 1, 2, 3, 4, 0])), 3)],
)
def test_hitting_paths_outside_forests(size, paths, least):
    assert lightest([1] * size, lambda cut: not any(map(cut.isdisjoint, paths))) == least


def test_the_gadget_of_a_triangle():
    gadget = tp.vertex_cover_gadget(igraph.Graph.Ring(3), faults=2)
    assert (gadget.vcount(), tp.feedback_vertex_set(gadget, faults=2).weight) == (21, 20)


def test_three_paths_are_all_selected():
    layer = lessons.feedback_layer(igraph.Graph.Full_Bipartite(2, 3), faults=2, start=[0, 1])
    assert (len(layer.groups), layer.value, layer.cut) == (3, pytest.approx(1.5), {2, 3, 4})


def test_five_needs_four_midpoints_and_the_honeycomb_every_vertex():
    five = tp.feedback_vertex_set(lessons.graph("five"), faults=3, required=list("ABCDE"))
    assert five.weight == 5 + 4
    assert tp.feedback_vertex_set(lessons.graph("honeycomb"), faults=5).weight == 19


def test_two_faults_cost_more_than_tracking_on_the_square():
    square, weights = igraph.Graph.Ring(4), [10, 1, 10, 1]
    assert tp.feedback_vertex_set(square, faults=2, weights=weights).weight == 12
    assert tp.track(square, 0, 2, weights=weights).weight == 1
    assert not tp.verify(square, 0, 2, [0, 2])


def test_one_shortest_route_leads_to_los_angeles():
    usa = tp.example("sndlib/janos-us")
    options = {"routes": "shortest", "lengths": "dist", "on": "links"}
    assert tp.track(usa, "Dallas", "LosAngeles", **options).sites == ()


def test_the_tours_puzzle_has_one_answer_and_leaves_the_town_to_notebook_2():
    village = lessons.graph("village")
    sets = (some for size in range(4) for some in combinations("abcdef", size))
    assert [some for some in sets if tp.verify(village, "s", "t", some)] == [tuple("abd")]
    assert 'trackers=["a", "d", "f"]' in source(NOTEBOOKS[0])
    assert "town" not in source(NOTEBOOKS[0])


@each_notebook
def test_the_tour_and_the_manual_list_a_notebook(path):
    assert f"(../notebooks/{path.name})" in (ROOT / "docs/notebooks.md").read_text(encoding="utf-8")
    assert path == NOTEBOOKS[0] or f"({path.name})" in source(NOTEBOOKS[0])

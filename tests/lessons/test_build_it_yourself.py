"""The code of notebook 11: held against brute force, and spoilt as its last section invites."""

import ast
import random
from fractions import Fraction

import igraph
import pytest

import trackpaths as tp
from tests.brute import all_routes, lightest, tells_apart
from tests.lessons.test_lessons_notebooks import ROOT, cells
from trackpaths import lessons

CELLS = cells(ROOT / "notebooks" / "11-build-it-yourself.ipynb")
CODE = "\n".join("".join(cell["source"]) for cell in CELLS if cell["cell_type"] == "code")
# Only these are run with the imports and functions. nbval runs the rest.
DATA = (
    "s, t =",
    "streets =",
    "town =",
    "town.vs[",
    "THRESHOLD = Fr",
    "star =",
    "star.vs[",
    "across =",
)


class Notebook:
    """The notebook's functions and graphs as attributes, after a change to its text."""

    def __init__(self, old="", new=""):
        assert old in CODE
        code = CODE.replace(old, new)
        for node in ast.parse(code).body:
            if isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef) or (
                ast.get_source_segment(code, node).startswith(DATA)
            ):
                exec(ast.unparse(node), vars(self))


def test_the_algorithms_use_nothing_of_the_library():
    before_the_test = CODE.partition("import trackpaths as tp")[0]
    assert "def approximate" in before_the_test and "def exact" in before_the_test
    nodes = [
        node for node in ast.walk(ast.parse(before_the_test)) if isinstance(node, ast.Attribute)
    ]
    used = {node.attr for node in nodes if ast.unparse(node.value) in ("lessons", "tp")}
    assert used == {"draw", "gallery", "thumbnails"}


@pytest.mark.parametrize("highest_cost", [1, 50])
def test_each_part_keeps_its_factor(highest_cost):
    own = Notebook()
    random.seed(highest_cost)
    for _ in range(15):
        graph = own.random_graph(highest_cost)
        costs, routes, reduced = graph.vs["cost"], all_routes(graph, 0, 1), own.reduced(graph)
        best = lightest(costs, lambda some, routes=routes: tells_apart(routes, some))
        start, result = own.feedback_set(reduced), own.approximate(graph)
        cycles = reduced.simple_cycles()
        least = lightest(costs, lambda some, cycles=cycles: not any(map(some.isdisjoint, cycles)))
        assert tells_apart(routes, result) and own.cost(graph, start) <= 2 * least
        assert own.cost(graph, result - start) <= (2 if highest_cost == 1 else 4) * best


def test_the_saw_hits_every_path_for_twice_the_lp():
    own, fractional = Notebook(), 0
    random.seed(0)
    for _ in range(80):
        tree = igraph.Graph.Tree(13, 3)
        tree.vs["cost"] = [
            random.randint(6, 12) if v < 4 else random.randint(1, 3) for v in range(13)
        ]
        paths = [tree.get_shortest_path(*random.sample(range(4, 13), 2)) for _ in range(8)]
        y, cut = own.lp(tree, paths), own.rounded_cut(tree, paths)
        fractional += Fraction(1, 2) in y
        assert not any(map(cut.isdisjoint, paths))
        assert own.cost(tree, cut) <= 2 * sum(own.cost(tree, [v]) * y[v] for v in range(13))
    assert fractional > 5


def test_the_town_is_as_the_prose_says():
    own = Notebook()
    graph = own.reduced(own.town)
    groups = own.groups(graph, own.feedback_set(graph))
    x = own.lp(graph, [sum(group, ()) for group in groups])
    assert set(own.positive(x).values()) == {Fraction(1, 2)}
    left_out = {path for group in groups for path in group} - set(own.selection(groups, x))
    assert list(map(set, left_out)) == [{3, 4}]
    result = own.approximate(own.town)
    order = sorted(result, key=lambda v: own.cost(own.town, [v]))
    kept = own.pruned(order, lambda rest: not own.look_alikes(own.town, rest))
    assert result - kept == {9}
    assert own.cost(own.town, kept) == own.cost(own.town, own.exact(own.town))


def test_without_doubling_the_star_gets_no_tracker():
    own, spoilt = Notebook(), Notebook("2 * value", "value")
    assert own.rounded_cut(own.star, own.across) == {1, 2, 3}
    assert spoilt.rounded_cut(own.star, own.across) == set()


def test_selecting_every_path_tracks_at_any_price():
    square = igraph.Graph([(0, 2), (2, 1), (0, 3), (3, 1)], vertex_attrs={"cost": [1, 9, 2, 1000]})
    own, spoilt = Notebook(), Notebook("Fraction(1, 2)", "Fraction(0)")
    assert own.approximate(square) == {0, 2} and spoilt.approximate(square) == {0, 2, 3}


def test_without_rule_1_the_triangle_gets_a_tracker():
    spoilt = Notebook("    G = reduced(G)\n", "")
    assert spoilt.approximate(spoilt.town) & {10, 11}


def test_drawing_refuses_what_it_cannot_show_and_says_when_there_is_nothing():
    square = igraph.Graph.Ring(4)
    with pytest.raises(tp.InputError, match="one or two at a time"):
        lessons.draw(square, routes=[[0, 1]] * 3)
    with pytest.raises(tp.InputError, match="9"):
        lessons.draw(square, {9})
    assert "nothing to draw" in lessons.gallery([]).svg

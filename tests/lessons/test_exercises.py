"""The exercises as the notebooks pose and answer them, and other answers right and wrong."""

import html
import re
from functools import cache
from itertools import groupby, pairwise
from xml.etree import ElementTree

import pytest

import trackpaths as tp
from tests.lessons.test_lessons_notebooks import NOTEBOOKS, cells
from trackpaths import lessons
from trackpaths.lessons.exercises import EXERCISES


def posed():
    """For each exercise: its notebook, the code of the first attempt, and that of the answer."""
    for path in NOTEBOOKS:
        for cell, following in pairwise("".join(cell["source"]) for cell in cells(path)):
            if call := re.search(r'^lessons\.check\("(.+?)"', cell, re.MULTILINE):
                answer = re.search(r"```python\n(.*?)```", following, re.DOTALL)
                yield call[1], (path.name[:2], cell[: call.start()], answer[1])


POSED = dict(posed())
each_exercise = pytest.mark.parametrize("name", EXERCISES)


def function(code):
    names = {}
    exec(code, names)
    return next(value for value in names.values() if callable(value))


def words(still):
    return " ".join(" ".join(ElementTree.fromstring(still.svg).itertext()).split())


@cache
def cases(name):
    return list(EXERCISES[name]())


def first_mistake(name, answer):
    return next(filter(None, (case.mistake_of(answer) for case in cases(name))), None)


def test_each_notebook_on_a_lemma_poses_one_exercise():
    assert list(POSED) == list(EXERCISES)
    assert [notebook for notebook, _, _ in POSED.values()] == [f"0{n}" for n in range(2, 8)]


@each_exercise
def test_the_notebooks_answer_solves_it(name):
    result = lessons.check(name, function(POSED[name][2]))
    assert repr(result).endswith(": solved>") and "is right in all" in words(result)


@each_exercise
def test_the_first_attempt_gets_a_picture_and_a_call_to_repeat(name):
    attempt = function(POSED[name][1])
    result = lessons.check(name, attempt)
    assert "not solved" in repr(result) and 'role="img"' in result.svg
    assert "Error" not in words(result) and "should return" not in words(result)
    case = next(case for case in cases(name) if case.mistake_of(attempt))
    shown = html.unescape(
        re.search("<pre.*?>(.*)</pre>", result._repr_mimebundle_()[0]["text/html"])[1]
    )
    assert case.judge(eval(shown, {attempt.__name__: attempt}))


def short_paths(cycle, start):
    return [[v] for v in cycle if v not in start]


@pytest.mark.parametrize(
    ("name", "answer", "reason"),
    [
        ("safe cycle", lambda gates: len(gates) >= 2 or None in gates, "look alike"),
        ("safe cycle", lambda gates: len(gates) >= 3 or None in gates, "no local pair holds"),
        ("smallest cut", lambda paths, depth: {"r"}, "misses"),
        ("smallest cut", lambda paths, depth: depth, "cuts every path too"),
        ("gadget", lambda edges: edges, "has size 0"),
        ("gadget", lambda edges: [(1, 2), (2, 3), (3, 1)], "has size 2"),
        ("gadget", lambda edges: [(1, 1)], "two different vertices"),
        ("pruning", lambda cycles, chosen: chosen, "holds three without it"),
        ("pruning", lambda cycles, chosen: [], "is left with 0"),
        ("group", short_paths, "You break a path"),
        ("group", lambda cycle, start: [], "exactly one path"),
        ("group", lambda cycle, start: [cycle], "in no path"),
        ("group", lambda cycle, start: [[v for v in cycle if v not in start]], "no edge"),
        ("failing pairs", lambda pairs, held: pairs, "apart already"),
        ("failing pairs", lambda pairs, held: [], "You leave out"),
    ],
)
def test_a_wrong_answer_is_told_why(name, answer, reason):
    mistake = first_mistake(name, answer)
    assert reason in mistake.reason and mistake.picture._repr_svg_()


def test_a_right_answer_may_be_a_generator_go_backwards_and_change_its_arguments():
    def group_of(cycle, start):
        cycle.reverse()
        while cycle[0] not in start:
            cycle.append(cycle.pop(0))
        yield from (tuple(run) for held, run in groupby(cycle, start.__contains__) if not held)
        start.clear()

    assert first_mistake("group", group_of) is None


@each_exercise
@pytest.mark.parametrize("nonsense", [None, ..., 7, "xyz", [[[]]], [None], {"a": []}])
def test_an_answer_of_another_kind_is_a_mistake_and_no_crash(name, nonsense):
    assert first_mistake(name, lambda *_: nonsense)


@each_exercise
def test_an_error_in_the_readers_code_is_shown_with_its_case(name):
    def broken(*_):
        yield {}["<key>"]

    assert "KeyError: '<key>', in `yield" in first_mistake(name, broken).reason


def test_an_unknown_exercise_lists_the_known_ones():
    with pytest.raises(tp.InputError, match="smallest cut"):
        lessons.check("cut", print)


@pytest.mark.parametrize(("name", "wrong"), [("safe cycle", True), ("failing pairs", [])])
def test_the_two_routes_of_a_counterexample_do_look_alike(name, wrong):
    pictures = [mistake.picture for case in cases(name) if (mistake := case.judge(wrong))]
    assert len(pictures) > 20
    for picture in pictures:
        network = picture.layout.network
        routes = {
            network.named_all(p)
            for p in network.graph.get_all_simple_paths(*network.terminals("s", "t"))
        }
        _, one, other = (line.vertices for line in picture.lines)
        assert one != other and {one, other} <= routes
        trackers = {v for v, role in picture.roles.items() if role == "chosen"}
        assert [v for v in one if v in trackers] == [v for v in other if v in trackers]

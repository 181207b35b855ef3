"""Nothing is lost: undo, redo, and the best set and bound so far."""

from dataclasses import replace

import trackpaths as tp
from tests.explorer.driving import choose, click, press, said, solve, title, upload


def test_undo_and_redo_walk_through_clicks_choices_solves_and_loads(explorer):
    def seen():
        typed = [field.value for field in explorer.form.fields.values()]
        return explorer.graph, explorer.result, explorer.canvas.picture.roles, typed

    steps = [
        lambda: click(explorer, "chosen", "a"),
        lambda: choose(explorer, weights="cost"),
        lambda: click(explorer, "forbidden", "b"),
        lambda: solve(explorer),
        lambda: press(explorer, "clear"),
        lambda: choose(explorer, on="links"),
        lambda: upload(explorer.loader.upload, "p q\nq r\n", "other.txt"),
    ]
    screens = [seen()]
    for step in steps:
        step()
        screens.append(seen())
    for button, expected in ("undo", screens[-2::-1]), ("redo", screens[1:]):
        for screen in expected:
            press(explorer, button)
            assert seen() == screen
    assert explorer.buttons["redo"].disabled


def test_a_click_keeps_the_bound_and_can_be_taken_back(explorer):
    choose(explorer, weights="cost")
    solution = solve(explorer)
    click(explorer, "chosen", "b")
    assert title(explorer).startswith("1 chosen, of weight 3, lower bound 5. No")
    click(explorer, "chosen", "a")
    assert title(explorer).startswith("2 chosen, of weight 12, lower bound 5. Yes")
    click(explorer, "chosen", "a", "b")
    assert explorer.result is solution


def test_a_bound_holds_under_more_marks_but_not_under_fewer_or_other_weights(explorer):
    choose(explorer, weights="cost")
    click(explorer, "forbidden", "b")
    assert solve(explorer).weight == 12
    click(explorer, "required", "c")
    assert "of weight 12, proved optimal" in title(explorer)
    click(explorer, "forbidden", "b")
    assert title(explorer).startswith("2 chosen, of weight 12. Yes")
    assert solve(explorer).weight == 5
    choose(explorer, weights="")
    assert title(explorer).startswith("2 chosen. Yes")


def test_a_solve_starts_from_a_better_set_made_by_hand(explorer):
    choose(explorer, weights="cost")
    solve(explorer)
    session, state = explorer.session, explorer.session.state
    poor = replace(state.result, vertices=("a", "d"), weight=17, lower_bound=4, optimal=False)
    session.answers(state)[state.question.relevant] = replace(state.answer, result=poor)
    click(explorer, "chosen", "b")
    assert session.start(session.state) is poor
    click(explorer, "chosen", "a")
    start = session.start(session.state)
    assert (start.sites, start.weight, start.lower_bound) == (("a", "c"), 12, 4)


def test_a_question_that_comes_back_brings_its_answer(explorer):
    solution = solve(explorer)
    choose(explorer, on="links")
    assert isinstance(explorer.result, tp.Verdict)
    choose(explorer, on="vertices")
    assert explorer.result is solution


def test_marks_that_cannot_move_along_are_missed_aloud(explorer):
    click(explorer, "forbidden", "a")
    choose(explorer, on="links")
    assert "Undo brings them back" in said(explorer)

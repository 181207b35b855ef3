"""`trackpaths explore` up to the server, which tests/test_browser.py starts."""

import pytest

from trackpaths.cli import explore, main
from trackpaths.explorer import server


@pytest.fixture
def served(monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(server, "serve", lambda *inputs, **_: calls.append(inputs))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.csv").write_text("road;here;there\nA1;x;y\nA2;y;z\n")
    return calls


def test_the_page_gets_the_file_with_its_options(served):
    assert main(["explore", "roads.csv", "--columns", "here", "there"]) == 0
    [(graph, demand)] = served
    again = eval(repr(graph), {"Input": type(graph)})
    assert (again.read_graph().vs["name"], demand) == (["x", "y", "z"], None)


def test_each_file_gets_its_own_choices_of_columns(served, tmp_path):
    (tmp_path / "trips.csv").write_text("origin,destination,trips_am,trips_pm\nx,z,1,2\n")
    choices = "--column edges.from=here --column edges.to=there --column trips=trips_pm"
    assert main(["explore", "roads.csv", "--demand", "trips.csv", *choices.split()]) == 0
    [(graph, demand)] = served
    assert graph.read_graph().vs["name"] == ["x", "y", "z"]
    assert demand.read_demand() == {("x", "z"): 2}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("absent.csv", "absent.csv"),
        ("roads.csv", "columns"),
        ("-", "not a plain file"),
        ("roads.csv --example grid", "not both"),
        ("--example nowhere", "no example"),
        ("--nodes roads.csv", "--nodes is about a FILE"),
        ("--demand roads.csv", "needs its network"),
        ("--example grid --demand absent.csv", "absent.csv"),
        ("--port 70000", "1 to 65535"),
    ],
)
def test_bad_input_is_an_error_in_the_terminal(served, capsys, words, message):
    assert main(["explore", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert not served


def test_without_voila_it_names_the_extra(monkeypatch, capsys):
    monkeypatch.setattr(explore, "find_spec", lambda _: None)
    assert main(["explore"]) == 2
    assert "trackpaths[notebooks]" in capsys.readouterr().err

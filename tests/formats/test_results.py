import csv
import io
import json
import os

import igraph
import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.formats.helpers import column, edges, read
from trackpaths import InputError, Solution, Verdict
from trackpaths.formats import check_output, parse_vertices, result_text, write_whole

HOSTILE = ["<img onerror=alert(1)>", "</script>", "=1+1", "'=1", "@a", "-2", "a;=1", "007"]
names = st.lists(st.text("a1é =+-@'\"<>&,;#\t\n", min_size=1, max_size=4), min_size=2, unique=True)


def ring(names):
    graph = igraph.Graph.Ring(len(names))
    graph.vs["name"], graph.vs["label"] = names, names[::-1]
    return graph, Solution(tuple(names), len(names), 1.0, False, 4.0, "approx", 0.1)


@settings(max_examples=60)
@given(names)
@example(HOSTILE)
def test_names_read_back_unchanged(names):
    graph, solution = ring(names)
    for kind in ("csv", "json"):
        assert parse_vertices(result_text(graph, solution, kind), graph) == names
    again = read(result_text(graph, solution, "graphml"))
    assert (again.vs["name"], again.vs["label"]) == (names, names[::-1])
    assert edges(again) == edges(graph)


@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_is_a_formula(delimiter):
    text = result_text(*ring(HOSTILE), "csv")
    cells = {cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row}
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_our_csv_is_a_node_table():
    graph, solution = ring(HOSTILE)
    table = "u,v\n" + "".join(f'"{u}","{v}"\n' for u, v in edges(graph))
    again = read(table, nodes=result_text(graph, solution, "csv"))
    assert column(again, "label") == column(graph, "label")


def test_json_holds_no_markup():
    graph, solution = ring(HOSTILE)
    text = result_text(graph, solution, "json")
    assert "<" not in text
    assert json.loads(text) == solution.to_dict()


def test_a_verdict_as_graphml_for_other_programs():
    graph = nx.cycle_graph("satb")
    nx.set_node_attributes(graph, {"s": 1, "a": 2.5}, "cost")
    routes, ends = (tuple("sat"), tuple("sbt")), {"source": "s", "target": "t"}
    verdict = Verdict(("t",), routes=routes, parameters=ends)
    nodes = nx.parse_graphml(result_text(graph, verdict, "graphml")).nodes
    assert nodes["a"] == {"cost": 2.5, "chosen": False, "first_route": 2}
    assert nodes["t"] == {"chosen": True, "role": "target", "first_route": 3, "second_route": 3}
    data = json.loads(result_text(graph, verdict, "json"))
    assert (data["valid"], data["routes"]) == (False, [list("sat"), list("sbt")])


def test_what_cannot_be_written():
    with pytest.raises(InputError, match="XML cannot hold"):
        result_text(*ring(["a\x01", "b"]), "graphml")
    with pytest.raises(InputError, match="choose csv"):
        result_text(*ring(["a", "b"]), "pdf")


def test_an_input_is_no_output_under_any_name(tmp_path):
    (given := tmp_path / "in.csv").write_text("a,b")
    (tmp_path / "hard.csv").hardlink_to(given)
    names = ["in.csv", "hard.csv", f"../{tmp_path.name}/in.csv"]
    # On Windows, a symbolic link takes a privilege that users lack.
    if os.name != "nt":
        (tmp_path / "soft.csv").symlink_to(given)
        names.append("soft.csv")
    for name in names:
        with pytest.raises(InputError, match="is an input"):
            check_output(tmp_path / name, [None, "absent", given])


def test_checking_leaves_nothing_behind(tmp_path):
    check_output(tmp_path / "out.csv")
    assert not list(tmp_path.iterdir())
    for path, cause in ((tmp_path / "absent" / "out.csv", "no folder"), (tmp_path, "a folder")):
        with pytest.raises(InputError, match=cause):
            check_output(path)


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    write_whole(path := tmp_path / "out.csv", "old")
    path.chmod(0o640)
    mode = path.stat().st_mode  # Windows keeps only whether the file may be written.
    write_whole(path, "né\n")
    assert (path.read_bytes(), path.stat().st_mode) == ("né\n".encode(), mode)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_whole(path, "new")
    assert (list(tmp_path.iterdir()), path.read_text("utf-8")) == ([path], "né\n")

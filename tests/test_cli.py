import io
import json
import signal
import subprocess
import sys
from functools import partial

import pytest

import trackpaths as tp
from trackpaths.cli import main
from trackpaths.errors import Interrupted

ENDS = "--source s --target t"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder with three routes from s to t: through a, b and c – d."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("u,v,km\ns,a,1\na,t,1\ns,b,5\nb,t,5\ns,c,1\nc,d,.5\nd,t,.5\n")
    (tmp_path / "n.csv").write_text("id,label,cost\ns,,1\nt,,1\na,Ash,9\nb,Birch,1\nc,,2\nd,,3\n")
    (tmp_path / "r.txt").write_text("s a t\ns b t\nt b s\n")

    def run(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run


def test_track_prints_the_summary_then_the_trackers(run):
    status, out, err = run(f"track g.csv --nodes n.csv --weights cost {ENDS}")
    assert (status, err) == (0, "")
    assert out.startswith("2 trackers of weight 3, proved optimal (")
    assert out.splitlines()[1:] == ["b  Birch", "c"]


def test_json_stands_alone_and_warnings_are_one_line(run):
    status, out, err = run(f"track g.csv --directed {ENDS} --json -o out.svg")
    data = json.loads(out)
    assert (status, data["format"], data["weight"], data["optimal"]) == (0, 1, 2, True)
    assert [line.split()[0] for line in err.splitlines()] == ["warning:", "wrote"]


@pytest.mark.parametrize(
    ("flags", "vertices"),
    [
        ("--required Ash --forbidden c,b", ["a", "d"]),
        ("--routes shortest --forbidden a", ["b"]),
        ("--routes shortest --lengths km --weights cost", ["c"]),
        ("--method approx --forbidden a --forbidden d", ["b", "c"]),
    ],
)
def test_flags_reach_the_solver(run, flags, vertices):
    assert (
        json.loads(run(f"track g.csv --nodes n.csv {ENDS} --json {flags}")[1])["vertices"]
        == vertices
    )


@pytest.mark.parametrize("saved", ["t.csv", "t.JSON"])
def test_a_saved_result_is_a_list_of_trackers(run, saved):
    assert run(f"track g.csv {ENDS} --output {saved}")[0] == 0
    assert run(f"verify g.csv {ENDS} --trackers {saved}")[:2] == (
        0,
        "yes: every route shows its own sequence of trackers\n",
    )


def test_a_no_shows_two_routes(run, tmp_path):
    status, out, _ = run(f"verify g.csv --nodes n.csv {ENDS} --trackers c -o no.graphml")
    assert status == 1
    assert sorted(out.splitlines()[1:]) == ["  s -> a (Ash) -> t", "  s -> b (Birch) -> t"]
    assert tp.read_graph(tmp_path / "no.graphml").vs.find("c")["chosen"]
    assert json.loads(run(f"verify g.csv {ENDS} --json --trackers")[1])["valid"] is False


def test_infeasible(run):
    status, out, err = run(f"track g.csv {ENDS} --forbidden a b --json")
    assert (status, err[:3]) == (1, "no:")
    assert sorted(json.loads(out)["routes"]) == [list("sat"), list("sbt")]


def test_decode(run, tmp_path, monkeypatch):
    decode = f"decode g.csv {ENDS} --trackers a d --sightings"
    status, out, _ = run(f"{decode} d -o route.svg -o route.csv")
    assert (status, out.splitlines()[1:]) == (0, list("scdt"))
    assert "decoded route" in (tmp_path / "route.svg").read_text("utf-8")
    assert [row[1] for row in (tmp_path / "route.csv").read_text("utf-8").split()[1:]] == list(
        "scdt"
    )
    assert json.loads(run(f"{decode} --json")[1])["route"] == list("sbt")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("a\r\n".encode("utf-16"))))
    assert json.loads(run(f"{decode} - --json")[1])["route"] == list("sat")
    assert run(f"{decode} a d")[0] == 2
    assert run(f"decode g.csv {ENDS} --trackers a --sightings")[0] == 1


def test_feedback(run):
    assert run("feedback g.csv")[1].startswith("1 vertex, proved optimal")
    assert run("feedback g.csv --faults 1 --method direct -o f.csv")[0] == 0
    assert run("feedback g.csv --faults 1 --verify f.csv")[0] == 0
    status, out, _ = run("feedback g.csv --faults 1 --verify s")
    assert (status, out.splitlines()[0]) == (1, "no: only 1 of the set on this cycle")
    assert run("feedback g.csv --faults 4")[0] == 1


def test_routes(run):
    solved = json.loads(run("routes r.txt --nodes n.csv --weights cost --json")[1])
    assert (solved["weight"], solved["optimal"]) == (2, True)
    assert run("routes r.txt --graph g.csv --trackers s b -o r.svg")[0] == 0
    assert run("routes r.txt --trackers s t")[0] == 1
    assert run("routes r.txt --trackers b --see-all")[0] == 1
    assert run("routes r.txt --trackers s b --sightings b s")[1].split()[-3:] == list("tbs")


def test_examples(run, tmp_path):
    assert run("examples GERMANY5")[1] == "sndlib/germany50\n"
    status, out, _ = run("track --example polska --source Gdansk --target Krakow -o map.html")
    assert (status, "Warsaw" in out) == (0, True)
    assert "Warsaw" in (tmp_path / "map.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "COMMAND"),
        ("track g.csv --source s", "--target"),
        (f"track {ENDS}", "give one graph"),
        (f"track g.csv --example grid {ENDS}", "give one graph"),
        (f"track absent.csv {ENDS}", "no such file"),
        ("track g.csv --source s --target s", "both"),
        ("track g.csv --nodes n.csv --source Brich --target t", "did you mean 'Birch'"),
        (f"track g.csv {ENDS} --weights km", "belongs to the edges"),
        (f"track g.csv {ENDS} --lengths km", "--routes shortest"),
        (f"track g.csv {ENDS} --time-limit -1", "seconds"),
        (f"track g.csv {ENDS} --columns u w", "no column 'w'"),
        (f"track g.csv {ENDS} --delimiter tab", "g.csv"),
        (f"verify g.csv {ENDS} --trackers absent.csv", "no such file"),
        (f"verify g.csv {ENDS} --trackers a,z", "--trackers: vertex 'z'"),
        ("routes r.txt --sightings a", "add --trackers"),
        (f"track g.csv {ENDS} -o out.pdf", "end its name in"),
        (f"track g.csv {ENDS} -o absent/out.csv", "no folder"),
        (f"track g.csv {ENDS} -o ./g.csv", "is an input"),
        (f"track g.csv {ENDS} --required n.csv -o n.csv", "is an input"),
    ],
)
def test_bad_input_is_one_message(run, line, message):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("error: ")
    assert message in err


def test_ctrl_c_keeps_the_best_set(run, tmp_path, monkeypatch, request):
    def interrupted(*_, **__):
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)  # An impatient second one changes nothing.
        error = Interrupted()
        error.solution = tp.Solution(("a", "b"), 2, 1, False, 2, "auto", 1, stopped="cancelled")
        raise error

    monkeypatch.setattr(tp, "track", interrupted, raising=False)
    # A test run in the background starts with the signal ignored.
    request.addfinalizer(partial(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT)))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    status, out, _ = run(f"track g.csv {ENDS} -o best.json")
    assert (status, "stopped: cancelled" in out) == (130, True)
    assert json.loads((tmp_path / "best.json").read_text("utf-8"))["vertices"] == ["a", "b"]


def test_a_name_cannot_drive_the_terminal(run, tmp_path):
    (tmp_path / "g.csv").write_text("u,v\ns,\x1b[2J\n\x1b[2J,t\ns,t\n")
    assert run(f"track g.csv {ENDS}")[1].splitlines()[1] == "\\x1b[2J"


def test_an_id_that_is_another_label_is_announced(run, tmp_path):
    (tmp_path / "g.net").write_text('*Vertices 2\n1 "0"\n2 "1"\n*Edges\n1 2\n')
    assert "labelled '1' has the id '2'" in run("verify g.net --source 1 --target 2 --trackers")[2]


def test_as_a_module_with_an_ascii_terminal(run, tmp_path, monkeypatch):
    (tmp_path / "g.csv").write_text("u,v\ns,é\né,t\ns,t\n", "utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    command = [sys.executable, "-m", "trackpaths", "track", "g.csv", *ENDS.split()]
    done = subprocess.run(command, capture_output=True, check=True)
    assert (done.stdout.split()[-1], done.stderr) == (b"\\xe9", b"")

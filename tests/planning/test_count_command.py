import csv
import json
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

from trackpaths.cli import main
from trackpaths.formats import read_flows

LOG = "plate,time,camera\nXX1,8:00,a\nXX1,8:10,b\nXX2,8:01,a\nXX3,8:02,b\nXX3,8:03,a\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("routes.csv").write_text("route,flow\ns a b t,8\ns a t,2\ns a c t,1\ns t,1\n")
    Path("log.csv").write_text(LOG)

    def run(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run


def test_a_summary_and_the_files(run):
    status, out, err = run("count routes.csv --sites a b --log log.csv -o c.csv -o c.json")
    assert status == 0
    assert err.splitlines() == [
        "routes.csv: route = 'route', flow = 'flow'; one route on each row; "
        "a flow of 12 on 4 routes",
        "log.csv: vehicle = 'plate', time = 'time', site = 'camera'; "
        "times of day, from 08:00:00 to 08:10:00; 5 readings of 3 vehicles",
        "wrote c.csv",
        "wrote c.json",
    ]
    assert out.startswith("3 trips: 1 (33.3%) on 1 identified route, 1 on routes that look alike")
    assert "  1  s to t, seen at a, b\n" in out and "fit no route:\n  1  b, a\n" in out
    rows = list(csv.DictReader(Path("c.csv").read_text("utf-8").splitlines()))
    assert [row["kind"] for row in rows] == ["identified", "alike", "unmatched", "unseen"]
    printed = run("count routes.csv --trackers a,b --log log.csv --json")[1]
    assert printed == Path("c.json").read_text("utf-8")
    assert "XX" not in out + printed + Path("c.csv").read_text("utf-8")
    assert run("count routes.csv --sites a b --log log.csv --pause 5min")[1].startswith("4 trips")


def test_columns_are_chosen_shown_and_kept_in_the_report(run):
    Path("log.csv").write_text("tag,chip,time,camera\nA,1,8:00,a\nB,1,8:10,b\n")
    line = "count routes.csv --sites a b --log log.csv -o c.html --column"
    assert run(f"{line} vehicle=tag")[1].startswith("2 trips")
    _, out, err = run(f"{line} log.vehicle=2")
    assert out.startswith("1 trip:")
    (reading,) = (text for text in err.splitlines() if text.startswith("log.csv"))
    assert "vehicle = 'chip'" in reading and reading in Path("c.html").read_text("utf-8")
    for choice, message in (("colour=tag", "was not used"), ("vehicle", "is not ROLE=HEADING")):
        status, out, err = run(f"{line} vehicle=tag --column {choice}")
        assert (status, out) == (2, "") and message in err


def test_the_sites_keep_their_order(run):
    _, out, _ = run("count routes.csv --sites b a --log log.csv --json")
    assert json.loads(out)["sites"] == ["b", "a"]


def test_a_table_of_cameras_translates_the_log(run):
    Path("cameras.csv").write_text("camera,site\nC7,a\nC8,b\n")
    Path("log.csv").write_text("plate,time,camera\nXX1,8:00,C7\nXX1,8:10,C8\n")
    _, out, _ = run("count routes.csv --sites cameras.csv --log log.csv")
    assert "  1  s to t, seen at a, b\n" in out


def test_a_saved_plan_on_parallel_links_is_counted_back(run):
    Path("g.csv").write_text("from,to,km\ns,a,1\ns,a,1.1\na,t,1\ns,t,2.2\n")
    Path("d.csv").write_text("origin,destination,trips\ns,t,30\n")
    network = "g.csv --demand d.csv --lengths km"
    saving = "-o plan.json -o plan.csv --save-routes saved.csv"
    assert run(f"plan {network} --on links --budget 3 {saving}")[0] == 0
    sites = json.loads(Path("plan.json").read_text("utf-8"))["sites"]
    flows = read_flows("saved.csv")
    assert flows == pytest.approx(read_flows("plan.json")) and len(flows) == 3
    trips = Counter({route: round(flow) for route, flow in flows.items()})
    lines = [
        f"{car},{step},{link[0]},{link[1]},{link[2] if link[2:] else ''}\n"
        for car, route in enumerate(trips.elements())
        for step, link in enumerate(getattr(route, "links", None) or pairwise(route))
        if list(link) in sites
    ]
    Path("log.csv").write_text("car,time,from,to,key\n" + "".join(lines))
    for asked in (
        f"{network} --sites plan.csv",
        "saved.csv --sites plan.json",
        "--sites plan.json",
    ):
        status, out, err = run(f"count {asked} --log log.csv --json")
        assert (status, "warning" in err) == (0, False), err
        assert sorted(row["trips"] for row in json.loads(out)["identified"]) == sorted(
            trips.values()
        )
    assert (
        "made for other routes" in run(f"count {network} -k 1 --sites plan.json --log log.csv")[2]
    )


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ("--sites a --log log.csv -o log.csv", "is an input of this run"),
        ("--sites a --log log.csv -o c.pdf", "end its name in .html, .svg, .csv"),
        ("--sites a --log none.csv", "no such file"),
        ("--sites z --log log.csv", "'z' is not in the graph"),
        ("--sites a --log log.csv --pause long", "pause is 'long'"),
        ("--sites a", "--log"),
    ],
)
def test_bad_input_gets_one_message(asked, message, run):
    status, out, err = run(f"count routes.csv {asked}")
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
    assert Path("log.csv").read_text("utf-8") == LOG

import csv
import json
from pathlib import Path

import pytest

from trackpaths import InputError
from trackpaths.cli import main
from trackpaths.formats import write_whole

TRIPS = "net.csv --demand trips.csv --lengths km"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `plan` in a folder where 100 trips go from s to t, through a or b at equal length."""
    monkeypatch.chdir(tmp_path)
    Path("net.csv").write_text("u,v,km,price\ns,a,1,5\na,t,1,4\ns,b,1,3\nb,t,1,2\n")
    Path("trips.csv").write_text("origin,destination,trips\ns,t,100\n")
    Path("routes.csv").write_text("flow,route\n70,s a t\n30,s b t\n")

    def run(line, command="plan"):
        return main([command, *line.split()]), *capsys.readouterr()

    return run


def table(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


def test_a_network_and_its_trips_give_sites_and_files(run):
    files = "-o p.csv -o p.json -o p.html -o p.svg --save-routes r.csv"
    status, out, err = run(f"{TRIPS} --on links --weights price --budget 3 {files}")
    assert status == 0 and "100 trips on 2 routes" in err
    assert "50.0% of the flow" in out and "proved optimal" in out
    (site,) = table("p.csv")
    assert out.splitlines()[1:] == [f"{site['source']}->{site['target']}"]
    assert json.loads(Path("p.json").read_text("utf-8"))["identified"] == 50
    assert all("50.0% of the flow" in Path(name).read_text("utf-8") for name in ("p.html", "p.svg"))
    assert "the 3 shortest by km" in Path("p.html").read_text("utf-8")
    known = {row["route"]: row["identified"] for row in table("r.csv")}
    assert known == {"s -> a -> t": "no", "s -> b -> t": "yes"}


def test_a_plan_comes_with_its_forecast_for_missed_readings(run):
    _, out, _ = run("routes.csv --budget 1 -o p.html")
    # The sensor on a sees 90% of its 70 trips.
    assert "reads 90% of the vehicles" in out and "63.0% of the trips are seen" in out
    assert "63.0% take an identified route" in Path("p.html").read_text("utf-8")
    _, out, err = run("routes.csv --budget 1 --json")
    assert json.loads(out)["identified"] == 70 and "63.0% of the trips are seen" in err
    # Only the order of two readings tells these routes apart, so 0.9² of the trips have both.
    Path("routes.csv").write_text("flow,route\n70,a b\n30,b a\n")
    assert "99.0% of the trips are seen, and 81.0% take an" in run("routes.csv --budget 2")[1]


def test_a_file_that_cannot_be_written_loses_nothing_else(run, monkeypatch):
    def write(path, text):
        if path in ("r.csv", "p.csv"):
            raise InputError(f"cannot write {path}")
        write_whole(path, text)

    monkeypatch.setattr("trackpaths.cli.report.write_whole", write)
    status, out, err = run("routes.csv --budget 1 --save-routes r.csv -o p.csv -o p.json")
    assert status == 2 and "cannot write p.csv; cannot write r.csv" in err
    assert "70.0% of the flow" in out
    assert json.loads(Path("p.json").read_text("utf-8"))["sites"] == ["a"]


def test_connectors_are_chosen_only_on_request(run):
    Path("zones.csv").write_text("id,through\ns,false\nt,false\n")
    Path("net.csv").write_text("u,v,km,price\ns,a,1,1\na,b,1,5\nb,t,1,2\n")
    asked = f"{TRIPS} --nodes zones.csv --on links --weights price --budget 1 -o p.html"
    assert run(asked)[1].splitlines()[1:] == []
    assert "connectors are no roads" in Path("p.html").read_text("utf-8")
    assert run(f"{asked} --connectors")[1].splitlines()[1:] == ["s->a"]


def test_saved_routes_and_plans_are_read_again(run):
    run(f"{TRIPS} --budget 1 --forbidden a -o p.json --save-routes r.csv")
    plan = json.loads(run("r.csv --budget 1 --required p.json --json")[1])
    assert (len(plan["sites"]), plan["cost"], plan["identified"]) == (2, 1, 100)


def test_several_budgets_give_a_curve(run):
    status, out, _ = run("routes.csv --budget 2,0 1 -o c.csv -o c.json -o c.html -o c.svg")
    assert status == 0
    assert [line.split()[4] for line in out.splitlines()[1:]] == ["0.0%", "70.0%", "100.0%"]
    assert [(row["budget"], row["sites"]) for row in table("c.csv")][:2] == [("0", ""), ("1", "a")]
    assert [plan["share"] for plan in json.loads(Path("c.json").read_text("utf-8"))["plans"]] == [
        0,
        0.7,
        1,
    ]


@pytest.mark.parametrize(("faults", "count"), [(0, 2), (1, 4)])
def test_without_a_budget_every_route_is_identified(run, faults, count):
    solution = json.loads(run(f"{TRIPS} --on links --faults {faults} --json")[1])
    assert (len(solution["sites"]), solution["optimal"]) == (count, True)


def test_an_example_brings_its_own_demand(run):
    status, out, err = run("--example sndlib/polska --busiest 3 -k 1 --on links --budget 5")
    assert status == 0 and "outside the 3 busiest" in err
    assert "identify 6.0% of all trips (594 of 9,943; 100.0% of those on the listed routes)" in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--budget 1", "give a network and --demand"),
        ("routes.csv --budget -1", "'-1' is no budget"),
        ("routes.csv --budget 1,000", "'1,000' is no budget"),
        ("routes.csv --budget 1 --lengths km", "add --demand"),
        ("routes.csv --budget 1 --faults 1", "--faults is for"),
        ("routes.csv --budget 1 --method approx", "approx"),
        ("routes.csv --budget 1 2 -o c.graphml", "a curve is saved as"),
        ("routes.csv --save-routes r.csv", "needs one --budget"),
        (f"{TRIPS} --budget 1 -o trips.csv", "trips.csv"),
        ("net.csv --demand routes.csv --budget 1", "in place of the network"),
        ("net.csv --demand bad.csv --budget 1", "line 3"),
    ],
)
def test_bad_input_gets_one_message(run, line, message):
    Path("bad.csv").write_text("origin,destination,trips\ns,t,100\nt,s,-4\n")
    status, out, err = run(line)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert message in err

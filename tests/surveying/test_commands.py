import csv
import json

import pytest

from tests.surveying import cases
from trackpaths.cli import main
from trackpaths.formats import read_demand, read_flows

LINKS = """from,to,link_id,free_flow_time
10,1,L1,1
1,2,L2,4
1,3,L3,4.2
2,4,L4,4
3,4,L5,4
2,3,L6,0.5
4,20,L7,1
3,30,L8,1
"""
NODES = """node_id,lon,lat,zone_id,is_centroid
10,8.50,47.40,1,1
20,8.56,47.40,2,1
30,8.53,47.36,3,1
1,8.51,47.40,,0
2,8.53,47.42,,0
3,8.53,47.38,,0
4,8.55,47.40,,0
"""
CITY = ["links.csv", "--directed", "--nodes", "nodes.csv", "--demand", "demand.csv"]


@pytest.fixture(autouse=True)
def city(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    demand = "origin,destination,trips\n1,2,300.5\n1,3,100\n"
    for name, text in {"links": LINKS, "nodes": NODES, "demand": demand}.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")


def as_json(capsys, *words):
    capsys.readouterr()
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_from_a_survey_to_the_next_trip_table(tmp_path, capsys):
    assert main(["survey", *CITY, "--budget", "1", "4", "-o", "s.json", "-o", "s.html"]) == 0
    out, err = capsys.readouterr()
    assert "get the right route" in out.splitlines()[0] and "travel time free_flow_time" in err
    saved = json.loads((tmp_path / "s.json").read_text(encoding="utf-8"))
    sites = list(map(tuple, saved["sites"]))
    assert {end for site in sites for end in site} <= set("1234")
    assert as_json(capsys, "survey", "--sites", "s.json")["seen"] == saved["forecast"]["seen"]

    ids = {(row[0], row[1]): row[2] for row in csv.reader(LINKS.splitlines())}
    trips = {route: round(2 * flow) for route, flow in read_flows("s.json").items()}
    with open("day.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerow(["plate", "time", "link"])
        for plate, seconds, site in cases.log_of(trips, sites, "links", 0.9):
            csv.writer(file).writerow([plate, f"8:{seconds // 60:02}", ids[site]])
    asked = ["--sites", "s.json", "--log", "day.csv", "-o", "e.html", "-o", "trips.csv"]
    assert main(["estimate", *asked]) == 0
    assert read_demand("trips.csv") == pytest.approx({("1", "2"): 601, ("1", "3"): 200}, rel=0.05)
    report = (tmp_path / "e.html").read_text(encoding="utf-8")
    assert "The pairs that changed most" in report and "layout is computed" not in report
    assert "PLATE0" not in report
    assert main(["survey", *CITY[:-1], "trips.csv", "--budget", "2"]) == 0


def test_with_busiest_the_shares_are_of_all_trips(capsys):
    asked = ["survey", *CITY, "--busiest", "1", "--detection", "1"]
    survey = as_json(capsys, *asked, "--budget", "9")
    forecast = as_json(capsys, *asked, "--sites", "L2", "L3")
    shares = [survey["forecast"]["seen"], survey["curve"][-1]["seen"], forecast["seen"]]
    assert shares == pytest.approx([300.5 / 400.5] * 3)


def test_a_truth_of_other_routes(tmp_path, capsys):
    (tmp_path / "listed.csv").write_text("route,flow\na b d,70\na c d,30\n", encoding="utf-8")
    (tmp_path / "gps.csv").write_text("route,flow\na b d,6\na b e d,4\n", encoding="utf-8")
    asked = ["listed.csv", "--sites", "a-b", "--truth", "gps.csv", "--detection", "1"]
    forecast = as_json(capsys, "survey", *asked)
    assert [forecast[key] for key in ("seen", "route_right", "pair_right", "unlisted")] == (
        pytest.approx([1, 0.6, 1, 0.4])
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "give a --budget"),
        (["--budget", "2", "--sites", "L2"], "--required"),
        (["--budget", "2", "--detection", "90"], "rate from 0 to 1"),
        (["--budget", "2", "--truth", "demand.csv"], "--truth goes with --sites"),
        (["--budget", "2", "--forbidden", "L2,L3,L4,L5,L6"], "no site is left but connectors"),
    ],
)
def test_bad_input_gets_one_message(words, message, capsys):
    assert main(["survey", *CITY, *words]) == 2
    errors = [line for line in capsys.readouterr().err.splitlines() if line.startswith("error")]
    assert len(errors) == 1 and message in errors[0]

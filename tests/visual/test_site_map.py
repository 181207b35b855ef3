"""Maps and tables that a field crew could use: numbers, streets, directions and positions."""

import csv
import json
import math
import random
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import igraph
import pytest

import trackpaths as tp
from tests.visual.test_report import words
from trackpaths.cli import main
from trackpaths.formats import read_vertices, result_text
from trackpaths.visual import html_text, svg_text
from trackpaths.visual.lettering import Sheet, pin_radius, place_pins


def block():
    """One block of a town. Hill Road bends far to the east."""
    corners = {"name": list("satb"), "lon": [10, 10.01, 10.01, 10], "lat": [50, 50, 50.01, 50.01]}
    graph = igraph.Graph(4, [(0, 1), (1, 2), (2, 3), (3, 0)], vertex_attrs=corners)
    graph.es["name"] = ["Quay", "Hill Road", "Top Lane", "West Street"]
    graph.es["geometry"] = [None, "LINESTRING (10.01 50, 10.02 50.005, 10.01 50.01)", None, None]
    return graph


def plan_on(site, on):
    flows = {tuple("sat"): 70, tuple("sbt"): 30}
    return tp.plan(flows, 0, graph=block(), on=on, required=[site])


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def test_a_link_has_its_streets_direction_flow_and_a_place_on_the_road(tmp_path):
    plan = plan_on(("a", "t"), "links")
    text = result_text(block(), plan, "csv")
    (row,) = rows(text)
    assert row["streets"] == "Hill Road, from Quay to Top Lane"
    assert (row["number"], row["direction"], float(row["flow"])) == ("1", "northbound", 70)
    assert (float(row["x"]), float(row["y"])) == pytest.approx((10.02, 50.005))
    assert "?mlat=50.005000&mlon=10.020000#" in row["openstreetmap"]
    page = html_text(block(), plan)
    assert "1 a→t Hill Road, from Quay to Top Lane northbound 50.00500, 10.02000 70" in words(page)
    assert row["openstreetmap"].replace("&", "&amp;") in page


def test_a_vertex_goes_by_the_streets_that_meet_there(tmp_path):
    text = result_text(block(), plan_on("a", "vertices"), "csv")
    assert rows(text)[0]["streets"] == "Quay / Hill Road"
    (tmp_path / "sites.csv").write_text(text, "utf-8")
    assert read_vertices(tmp_path / "sites.csv", block()) == ["a"]


def test_positions_in_a_plane_get_no_link_to_a_map():
    graph = igraph.Graph.Ring(4)
    graph.vs["x"], graph.vs["y"] = [0, 900, 900, 0], [0, 0, 900, 900]
    page = html_text(graph, tp.verify(graph, 0, 2, [1]))
    assert "x, y 1 1 900, 0" in words(page) and "mlat=" not in page


def test_the_still_map_has_the_numbers_of_the_table_and_the_streets():
    verdict = tp.verify(block(), "s", "t", [("t", "b"), ("s", "a"), ("t", "b")], on="links")
    numbers = {row["name"]: row["number"] for row in rows(result_text(block(), verdict, "csv"))}
    texts = {e.text: e for e in ElementTree.fromstring(svg_text(block(), verdict)).iter()}
    assert sorted(numbers.values()) == ["1", "2"]
    assert float(texts[numbers["Top Lane"]].get("y")) < float(texts[numbers["Quay"]].get("y"))
    assert {"Quay", "Top Lane", "West Street"} <= texts.keys()


def test_crowded_pins_cover_neither_each_other_nor_a_site():
    rng = random.Random(0)
    sites = {n: (rng.gauss(300, 60), rng.gauss(300, 60)) for n in range(1, 121)}
    sites[121] = sites[1]
    pins = place_pins(Sheet(600, 0, 600), sites)
    assert pins.keys() == sites.keys()
    for a, b in combinations(pins, 2):
        assert math.dist(pins[a], pins[b]) > pin_radius(a) + pin_radius(b) - 0.2
        assert math.dist(pins[a], sites[b]) > pin_radius(a)


def test_a_curve_lists_the_sites_of_each_budget():
    plans = tp.plan_curve({tuple("sat"): 70, tuple("sbt"): 30}, [1, 2], graph=block())
    text = words(html_text(block(), plans))
    assert "budget sites 1 Quay / Hill Road (a) 2 " in text


def test_a_saved_plan_brings_its_map_to_a_count(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    graph = block()
    graph["name"] = "Harbour"
    Path("plan.json").write_text(result_text(graph, plan_on(("a", "t"), "links"), "json"))
    Path("log.csv").write_text("plate,time,camera\nXX1,8:00,a->t\n")
    line = "count --sites plan.json --log log.csv -o c.html"
    assert main(line.split()) == 0
    text = words(Path("c.html").read_text("utf-8"))
    assert "Harbour – 1 trip counted at 1 site" in text and "XX1" not in text
    assert "Hill Road, from Quay to Top Lane northbound 50.00500, 10.02000" in text
    data = json.loads(Path("plan.json").read_text("utf-8"))
    Path("plan.json").write_text(json.dumps(data))
    assert main(line.split()) == 0
    assert "Harbour" in Path("c.html").read_text("utf-8")
    data["network"]["ends"].append([0, 99])
    Path("plan.json").write_text(json.dumps(data))
    assert main(line.split()) == 2
    assert '"network" is damaged' in capsys.readouterr().err


def test_another_programs_network_in_a_file_of_routes_is_left_alone(tmp_path):
    (path := tmp_path / "routes.json").write_text('{"network": {"id": 7}, "routes": [["a", "b"]]}')
    assert main(["plan", str(path), "--budget", "0"]) == 0


def test_a_map_of_flows_gives_the_ids_of_its_zones():
    graph = block()
    graph.vs["through"], graph.vs["zone_id"] = [False, True, False, True], [71, None, 72, None]
    texts = set(ElementTree.fromstring(svg_text(graph, plan_on("a", "vertices"))).itertext())
    assert {"71", "72", "zone, with its id"} <= texts


def test_a_route_is_written_with_its_streets():
    text = words(html_text(block(), tp.verify(block(), "s", "t", [])))
    assert "s → a → t, along Quay, Hill Road" in text

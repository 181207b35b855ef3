import datetime
import json

import igraph
import pandas as pd
import pytest

from trackpaths import InputError, TrackPathsWarning, count_routes
from trackpaths.formats import parse_vertices, read_flows, read_routes, read_vertices

GRAPH = igraph.Graph(6)
GRAPH.vs["name"] = ["1", "2", "New York", "Doe, Jo", "#5", "node"]
GRAPH.vs["label"] = ["Köln", None, None, None, None, None]


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "list.txt").write_bytes(text.encode(encoding))
    return tmp_path / "list.txt"


@pytest.mark.parametrize(
    "text",
    [
        "2,New York,1",
        " 2 ; New York ; Köln ",
        '2 "New York" 1',
        "2 -> New York → 1",
        "2\r\n\r\n# seen later\r\nNew York\r\n1\r\n",
        "2, New York,\n1\n",
        "Trackers\n2\nNew York\n1\n",
        "My cameras\nid;time;Camera\n1;9:00;2\n2;9:05;New York\n3;9:10;1\n",
        ",vertex\n0,2\n1,New York\n2,1\n",
        'vertex,label,x,y\n"2","",1,2\n"New York","",1,2\n"1","Köln",1,2\n',
        "vertex;label;x;y\n2;;1;2\nNew York;;1;2\n1;Köln;1;2\n",
        '[2, "New York", 1.0]',
        "['2', 'New York', '1']",
        '{"format": 1,\n"vertices": ["2", "New York", "1"]}',
    ],
)
def test_a_list_keeps_its_order(text, tmp_path):
    expected = ["2", "New York", "1"]
    assert parse_vertices(text, GRAPH) == expected
    assert read_vertices(saved(tmp_path, text, "utf-16"), GRAPH) == expected


def test_names_of_the_graph_are_never_split_or_skipped():
    assert parse_vertices("node\n#5\nDoe, Jo\n1 2\n", GRAPH) == ["node", "#5", "Doe, Jo", "1", "2"]
    assert parse_vertices('"Doe, Jo",1', GRAPH) == ["Doe, Jo", "1"]
    assert parse_vertices("", GRAPH) == parse_vertices("[]", GRAPH) == []


def test_a_list_in_a_workbook(tmp_path):
    pd.DataFrame({"Tracker": [2, "New York"]}).to_excel(tmp_path / "list.xlsx")
    assert read_vertices(tmp_path / "list.xlsx", GRAPH) == ["2", "New York"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\nNew Yrok\n", "line 2: vertex 'New Yrok' is not in the graph; did you mean 'New York'"),
        ("1 2 3\n", "line 1: vertex '3' is not"),
        ("node,time\n", "vertex 'time' is not"),
        ('vertex,label,x,y\n"1","",1,2\n"2', "cut off"),
        ('{"vertices": ["1"', "cut off"),
        ("camera,time\n1,8:00\n2,later\n", "line 3: 'later' cannot be ordered"),
        ("car,camera,time\nX,1,8:00\nY,2,8:01\n", "line 3: the 'car' changes here"),
        ('{"weight": 2}', "expected a list"),
    ],
)
def test_list_refusals(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_vertices(saved(tmp_path, text), GRAPH)


@pytest.mark.parametrize(
    "text",
    [
        "camera,time\n1,10:00:00\nNew York,9:05:00\n2,9:01:00\n",
        "Date;Time;Junction\n01.04.26;00:02;1\n31.03.26;23:50;2\n31.03.26;23:59;New York\n",
        "#,camera\n3,1\n2,New York\n1,2\n",
        "seq\tsite\n10\t1\n1\t2\n9\tNew York\n",
        "car,site,position,passed\nX,1,0,1 pm\nX,2,9,11 am\nX,New York,4,12 pm\nX,1,0,1 pm\n",
        "1,2026-03-02 08:10\nNew York,2026-03-02 08:05\n2,2026-03-02 08:01\n",
        "camera,installed\n2,2026-01-01\nNew York,\n1,2019-05-05\n",
    ],
)
def test_a_time_or_order_column_orders_sightings(text, tmp_path, recwarn):
    assert read_vertices(saved(tmp_path, text), GRAPH) == ["2", "New York", "1"]
    assert parse_vertices(text, GRAPH) == ["2", "New York", "1"]
    assert not recwarn


def test_sightings_go_on_past_midnight(tmp_path):
    table = pd.DataFrame({"Camera": [1, 2], "Time": [datetime.time(0, 3), datetime.time(23, 58)]})
    table.to_excel(tmp_path / "list.xlsx")
    with pytest.warns(TrackPathsWarning, match="past midnight"):
        assert read_vertices(tmp_path / "list.xlsx", GRAPH) == ["2", "1"]


def test_a_set_is_not_ordered():
    assert parse_vertices("site,time\n2,\n1,8:00\n", GRAPH, ordered=False) == ["2", "1"]


def test_an_empty_list_is_announced(tmp_path):
    with pytest.warns(TrackPathsWarning, match="empty"):
        assert read_vertices(saved(tmp_path, ""), GRAPH) == []


@pytest.mark.parametrize(
    "text",
    [
        "a,007,c\nc,a\n",
        "# likely routes\na 007 c\n\nc   a",
        "a;007;c\nc;a;\n",
        "a -> 007 -> c\nc → a\n",
        "route\na,007,c\nc,a\n",
        "stop 1,stop 2,stop 3\na,007,c\nc,a,\n",
        "route,node\nr1,a\nr1,007\nr2,c\nr1,c\nr2,a\n",
        "id,Order,Stop,Trip\n1,10,c,1\n2,1,a,1\n3,2,007,1\n4,2,a,2\n5,1,c,2\n",
        "id,path,flow\n1,a-007-c,5\n2,c-a,6\n",
        "route,nodes\nr1,a 007 c\nr2,c a\n",
        ",route\n0,\"['a', '007', 'c']\"\n1,\"['c', 'a']\"\n",
        '[["a", "007", "c"], ["c", "a"]]',
        '{"routes": [{"path": ["a", "007", "c"]}, {"path": ["c", "a"]}]}',
        '{"north": ["a", "007", "c"], "south": ["c", "a"]}',
    ],
)
def test_routes(text, tmp_path):
    assert read_routes(saved(tmp_path, text)) == [("a", "007", "c"), ("c", "a")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no routes"),
        ("a,,c\n", "line 1: a name is missing"),
        ("a,b\nb,c\nc a\n", "line 3: 'c a' is no route"),
        ("route,order,node\n1,1,a\n1,1,b\n", "line 3: route '1' has two vertices"),
        ('[["a", null]]', "expected a route"),
    ],
)
def test_route_refusals(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_routes(saved(tmp_path, text))


@pytest.mark.parametrize(
    "text",
    [
        "2.0\nNew\xa0York\n1.0\n",
        "2.0, New York, 1.0",
        'site,note\n2,"two\nlines"\nNew York,\n1,\n',
        "site\n2\nsite\nNew York\n1.0\n",
        "site,cost\n2.0,5\nsite,cost\nNew York,1\n1,1\n",
        "vertex,label,x,y,note\n2.0,,,,\nvertex,label,x,y,note\nNew York,,,,\n1,,,,\n",
    ],
)
def test_lists_are_cleaned_as_other_tables_are(text):
    assert parse_vertices(text, GRAPH) == ["2", "New York", "1"]


@pytest.mark.parametrize(
    "text",
    [
        "2\n1\nTotal: 2\n",
        "site,cost\n2,1\n1,1\nTotal,2\n",
        "vertex,label,x,y\n2,,,\n1,,,\nSum,,,\n",
    ],
)
def test_totals_are_no_site(text):
    with pytest.warns(TrackPathsWarning, match="skipped as a row of totals"):
        assert parse_vertices(text, GRAPH) == ["2", "1"]


def test_a_saved_survey_brings_its_sites_routes_and_flows(tmp_path):
    survey = {"format": 2, "problem": "survey", "on": "links", "links": [{"id": "L1"}]}
    survey |= {"sites": [["1", "2"]], "parameters": {"routes": [["1", "2"]]}, "flows": [7]}
    path = saved(tmp_path, json.dumps(survey))
    assert read_flows(path) == {("1", "2"): 7}
    assert count_routes(read_flows(path), path, [("X", 0, "1->2")]).identified == {("1", "2"): 1}
    with pytest.raises(InputError, match="this result is on links"):
        read_vertices(path, GRAPH)

"""Zones, and the ids and street names of links."""

import pytest

from tests.formats.helpers import column, links, read, refusal, warned
from trackpaths.formats.attributes import travel_time_attribute

TOWN = "<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 3\n3 1 ;\n10 3 ;\n2 10 ;\n"


def test_tntp_zones_are_the_numbers_below_the_first_thru_node():
    assert column(read(TOWN), "through") == {"1": False, "2": False, "3": True, "10": True}


@pytest.mark.parametrize("title", ["through", "Through", "THRU", "thru node"])
@pytest.mark.parametrize(
    ("no", "yes"), [("no", "Yes"), ("FALSE", "TRUE"), ("0", "1"), ("0.0", "1.0"), ("f", "")]
)
def test_a_node_table_sets_zones(title, no, yes):
    graph = read("a,b\nb,c\n", nodes=f"id,{title}\na,{no}\nb,{yes}\n")
    assert [repr(value) for value in graph.vs["through"]] == ["False", "True", "True"]


@pytest.mark.parametrize("title", ["through", "Thru"])
def test_a_node_table_changes_only_the_zones_that_it_lists(title):
    graph = read(TOWN, nodes=f"id,{title}\n1,yes\n3,no\n")
    assert column(graph, "through") == {"1": True, "2": False, "3": False, "10": True}


def test_zones_in_a_graph_file_and_a_word_that_is_neither():
    assert read("graph [ node [ id 1 through 0 ] node [ id 2 ] ]").vs["through"] == [False, True]
    assert "'maybe' under 'through'" in refusal("a,b\n", nodes="id,through\na,maybe\n")


def test_links_keep_their_ids_and_street_names():
    graph = read("Link ID,from,to,STREET\n1.1,a,b,Mill Lane\n1.10,b,c,\n")
    assert (graph.es["link_id"], graph.es["name"]) == (["1.1", "1.10"], ["Mill Lane", None])
    assert repr(read("link_id,from,to\n1.0,a,b\n,b,c\n").es["link_id"]) == "[1, None]"
    xml = '<graphml><graph><edge id="{}" source="a" target="b"/><edge id="{}" source="b" '
    xml += 'target="c"/></graph></graphml>'
    assert read(xml.format("e7", "e9")).es["id"] == ["e7", "e9"]
    assert read(xml.format(0, 0)).es.attributes() == ["key"]


@pytest.mark.parametrize(
    ("headings", "rows", "expected"),
    [
        ("length,free_flow_time", ["1,2", "1,0"], "free_flow_time"),
        ("travel_time,Free Flow Time (min)", ["1,2", "1,3"], "Free Flow Time (min)"),
        ("VDF_fftt1,travel_time", ["1,2", ",3"], "travel_time"),
        ("free_flow_time,length", ["0,2", "0,3"], None),
        ("time,length", ["08:00,2", "09:00,3"], None),
        ("travel_time,length", ["-1,2", "1,3"], None),
        ("free_speed,start_time", ["1,2", "1,3"], None),
    ],
)
def test_the_attribute_of_travel_times(headings, rows, expected):
    graph = read(f"from,to,{headings}\na,b,{rows[0]}\nb,c,{rows[1]}\nc,c,,\n")
    assert travel_time_attribute(graph) == expected


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("zone_id", ",7,8", [None, 7, 8]),
        ("zone_id", "NaN,7.0,7.0", [None, 7, 7]),
        ("Zone ID", "NA,07,N1", [None, "07", "N1"]),
        ("zone_id", "0,1,", [0, 1, None]),
    ],
)
def test_a_zone_id_is_kept_and_closes_nothing(heading, cells, expected):
    rows = "".join(f"{v},{cell}\n" for v, cell in zip("abc", cells.split(","), strict=True))
    graph = read("a,b\nb,c\n", nodes=f"node_id,{heading}\n{rows}")
    assert repr(graph.vs["zone_id"]) == repr(expected)
    assert "through" not in graph.vs.attributes()


def test_a_zone_id_of_0_at_most_vertices_is_none():
    graph = warned("a,b\nb,c\n", "zone_id 0", nodes="node_id,zone_id\na,0\nb,0\nc,4\n")
    assert graph.vs["zone_id"] == [None, None, 4]


@pytest.mark.parametrize(
    ("heading", "yes", "no"),
    [
        ("node_type", "centroid", "signal"),
        ("NODE_TYPE", "Zone Centroid", ""),
        ("is_centroid", "1", "0"),
        ("is_centroid", "TRUE", ""),
        ("Centroid", "1.0", "0.0"),
    ],
)
def test_a_centroid_is_not_passed(heading, yes, no):
    graph = read("a,b\nb,c\n", nodes=f"node_id,{heading}\na,{yes}\nb,{no}\n")
    assert graph.vs["through"] == [False, True, True]
    nodes = f"node_id,{heading},through\na,{yes},yes\nb,{yes},\nc,{no},no\n"
    assert read("a,b\nb,c\n", nodes=nodes).vs["through"] == [True, False, False]


def test_centroids_in_a_graph_file_and_beside_its_own_zones():
    assert read('graph [ node [ id 1 node_type "centroid" ] ]').vs["through"] == [False]
    graph = read(TOWN, nodes="node_id,is_centroid\n3,1\n1,0\n")
    assert column(graph, "through") == {"1": False, "2": False, "3": False, "10": True}


@pytest.mark.parametrize(
    "text",
    [
        "from,to,Length\na,b,inf\nb,c,2\n",
        "from;to;length_km\na;b;∞\nb;c;2,5\n",
        "from,to,length,oneway\na,b,Infinity,no\nb,c,2,no\n",
        '{"edges": [["a", "b", {"length": Infinity}], ["b", "c", {"length": 2}]]}',
        "graph { a -- b [length=inf]; b -- c [length=2] }",
        'graph [ edge [ source "a" target "b" length +INF ] edge [ source "b" target "c" ] ]',
        '<graphml><key id="d" attr.name="length" attr.type="double"/><graph><edge source="a" '
        'target="b"><data key="d">INF</data></edge><edge source="b" target="c"/></graph></graphml>',
    ],
)
def test_an_infinite_length_closes_a_link(text):
    graph = warned(text, "infinite .* from 'a' to 'b'")
    assert (links(graph), graph.vcount()) == ("b-c", 3)


def test_an_infinite_time_closes_nothing_until_it_is_used():
    head = "<NUMBER OF LINKS> 2\n1 2 9 1 inf ;\n"
    assert links(read(head + "2 3 9 1 1 ;\n")) == "1>2 2>3"
    assert links(warned(head + "2 3 9 inf 1 ;\n", "infinite 'length'")) == "1>2"

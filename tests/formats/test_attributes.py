"""Zones, and the ids and street names of links."""

import pytest

from tests.formats.helpers import column, read, refusal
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

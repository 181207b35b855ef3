"""Directions that a table or a file declares. Each sample is a>b, b-c and c>a."""

import io
import json

import pandas as pd
import polars as pl
import pytest

from tests.formats.helpers import edges, links, read, warned
from tests.formats.test_streets import A, B, C, collection, feature
from trackpaths import TrackPathsWarning
from trackpaths.api.validation import as_graph

MIXED = "a>b b-c c>a"
TABLES = [
    "link_id,from_node_id,to_node_id,directed\n7,a,b,TRUE\n8,b,c,FALSE\n9,c,a,TRUE\n",
    "from_node_id,to_node_id,directed,dir_flag\na,b,1,-1\nb,c,0,0\nc,a,1,1\n",
    "a_node,b_node,direction\na,b,1\nb,c,0\na,c,-1\n",
    "from,to,Dir\na,b,1.0\nb,c,\na,c,-1.0\n",
    "from,to,Direction\na,b,Forward\nb,c,two-way\na,c,Backward\n",
    "source,target,cost,reverse_cost\na,b,0,-1\nb,c,2,3\na,c,-1,5\n",
    "source,target,cost,reverse_cost,one_way\na,b,1,-1,1\nb,c,2,2,2\na,c,-5,5,-1\n",
    "from,to,One Way\na,b,Yes\nb,c,no\na,c,-1\n",
    "from,to,oneway\na,b,t\nb,c,f\nc,a,t\n",
    "from,to,ONEWAY\na,b,FT\nb,c,\na,c,TF\n",
    "from,to,oneway\na,b,F\nb,c,B\na,c,T\n",
    "from,to,oneway,junction\na,b,yes,\nb,c,,\nc,a,,roundabout\n",
    "from,to,two_way\na,b,N\nb,c,Y\nc,a,N\n",
    "u,v,key,oneway,length\na,b,0,True,1\nb,c,0,False,2.5\nc,b,0,False,2.5\nc,a,0,True,3\n",
    "u,v,key,osmid\na,b,0,1\nb,c,0,2\nc,b,0,2\nc,a,0,3\n",
    "Source,Target,Type\na,b,Directed\nb,c,Undirected\nc,a,Directed\n",
    "init_node,term_node\na,b\nb,c\nc,b\nc,a\n",
]


@pytest.mark.parametrize("text", TABLES)
def test_a_table_as_a_file_a_frame_and_json(text):
    frame = pd.read_csv(io.StringIO(text))
    graphs = [read(text), read(frame.to_json(orient="records")), as_graph(frame)]
    graphs += [as_graph(pl.read_csv(text.encode())), as_graph(pl.scan_csv(text.encode()))]
    assert [links(graph) for graph in graphs] == [MIXED] * 5


def edge(u, v, **data):
    return {"source": u, "target": v, **data}


ARCS = [edge("a", "b"), edge("c", "a")]


@pytest.mark.parametrize(
    "content",
    [
        "# Directed graph (each pair is saved once): x.txt\n# Nodes: 3\na\tb\nb\tc\nc\tb\nc\ta\n",
        "% asym positive\n% 4 3 3\na b 1 9\nb c 2 9\nc b 1 9\nc a 1 9\n",
        "a -> b\nb <-> c\na <- c\n",
        {"options": {"type": "mixed"}, "edges": [*ARCS, edge("b", "c", undirected=True)]},
        {"nodes": [{"key": v} for v in "abc"], "edges": [*ARCS, edge("b", "c", undirected=True)]},
        {"graph": {"edges": [*ARCS, edge("b", "c", directed=False)]}},
        {"graphs": [{"nodes": {v: {} for v in "abc"}, "edges": [*ARCS, edge(*"bc"), edge(*"cb")]}]},
        'graph [ directed 1 edge [ source "a" target "b" ] edge [ source "c" target "a" ]\n'
        'edge [ source "b" target "c" directed 0 ] ]',
        '<graphml><graph edgedefault="directed"><node id="a"><graph edgedefault="undirected">'
        '<node id="b"/><node id="c"/><edge source="b" target="c"/></graph></node>'
        '<edge source="a" target="b"/><edge source="c" target="a"/></graph></graphml>',
        '<graph directed="1" xmlns:cy="c"><edge source="a" target="b"/><edge source="c" '
        'target="a"/><edge source="b" target="c" cy:directed="0"/></graph>',
        "digraph { a -> b; b -> c [dir=both]; a -> c [dir=back] }",
    ],
)
def test_a_file(content):
    assert links(read(content if isinstance(content, str) else json.dumps(content))) == MIXED


def by_arc(graph, key):
    names = graph.vs["name"]
    return {names[arc.source] + names[arc.target]: arc[key] for arc in graph.es}


def test_each_arc_has_the_values_of_its_own_direction():
    graph = read("source,target,cost,reverse_cost\na,b,2,3\na,c,-1,5\n")
    assert by_arc(graph, "cost") == {"ab": 2, "ba": 3, "ca": 5}
    assert by_arc(read("u,v,cost,Reverse Cost\na,b,2,3\n"), "cost") == {"ab": 2, "ba": 3}
    rows = 'a,b,0,30,50,"LINESTRING (0 0, 1 1)"\na,c,-1,,70,"LINESTRING (0 0, 2 2)"\n'
    graph = read("a_node,b_node,direction,speed_ab,speed_ba,WKT\n" + rows)
    assert by_arc(graph, "speed_ab") == {"ab": 30, "ba": 50, "ca": 70}
    assert by_arc(graph, "geometry")["ca"] == "LINESTRING (2.0 2.0, 0.0 0.0)"


def test_a_link_that_is_closed_both_ways_is_left_out():
    assert links(warned("u,v,cost,reverse_cost\na,b,1,1\nb,c,-1,-1\n", "closed")) == "a-b"


def test_two_streets_between_the_same_junctions_stay_two():
    assert links(read("u,v,directed\na,b,0\nb,a,0\nb,c,1\n")) == "a-b a-b b>c"
    assert links(read("u,v,oneway,length\na,b,no,5\nb,a,no,9\nb,c,yes,1\n")) == "a-b a-b b>c"


def test_rows_that_all_have_their_opposite_are_not_doubled():
    assert links(read("a,b\nb,a\nb,c\nc,b\n")) == "a-b b-c"
    assert not warned("a,b\nb,a\nb,c\nc,b\nc,d\nd,c\nd,a\n", "--directed").is_directed()


@pytest.mark.parametrize(
    ("title", "cells"),
    [("direction", "NS"), ("direction", "12"), ("TRAFDIR", "WA"), ("oneway", "pq")],
)
def test_a_direction_that_is_not_understood_gets_a_warning(title, cells):
    text = "from,to,{}\na,b,{}\nb,c,{}\n".format(title, *cells)
    assert links(warned(text, title)) == "a-b b-c"
    with pytest.warns(TrackPathsWarning, match=title):
        as_graph(pd.read_csv(io.StringIO(text)))


def test_one_odd_cell_does_not_spoil_the_others():
    assert links(warned("u,v,oneway\na,b,yes\nb,c,summer\nc,a,yes\n", "summer")) == MIXED


def test_what_declares_no_direction():
    assert not read("u,v,director,type,cost\na,b,Lee,road,-1\n").is_directed()
    assert not read("# Undirected graph: x.txt\n1 2\n").is_directed()
    assert not read("u,v,oneway\na,b,no\n").is_directed()
    assert not read(json.dumps({"directed": False, "edges": [edge(*"ab", oneway=1)]})).is_directed()


def test_konect_numbers_both_sides_of_a_bipartite_graph_from_1():
    graph = warned("% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2\n", "both sides")
    assert edges(graph) == [("1", "3"), ("1", "4"), ("2", "4")]


# OpenStreetMap

PACKINGS = {
    "own columns": lambda tags: tags,
    "hstore": lambda tags: {"other_tags": ",".join(f'"{k}"=>"{v}"' for k, v in tags.items())},
    "object": lambda tags: {"tags": tags},
    "JSON": lambda tags: {"tags": json.dumps(tags)},
    "dict": lambda tags: {"tags": str(tags)},
    "pairs": lambda tags: {"all_tags": list(tags.items())},
    "printed pairs": lambda tags: {"tags": str(list(tags.items()))},
    "DuckDB": lambda tags: {"tags": "{" + ", ".join(f"{k}={v}" for k, v in tags.items()) + "}"},
}


@pytest.mark.parametrize("pack", PACKINGS.values(), ids=list(PACKINGS))
def test_openstreetmap_s_rules_hold_however_the_tags_are_packed(pack):
    for tags, expected in [
        ({"maxspeed": "30", "oneway": "yes"}, "1>2 2-3"),
        ({"oneway": "-1"}, "2-3 2>1"),
        ({"oneway": "reversible"}, "1-2 2-3"),
        ({"junction": "roundabout"}, "1>2 2-3"),
        ({"junction": "circular"}, "1>2 2-3"),
        ({"junction": "roundabout", "oneway": "no"}, "1-2 2-3"),
        ({"highway": "motorway"}, "1>2 2-3"),
        ({"highway": "motorway", "oneway": "no"}, "1-2 2-3"),
        ({"highway": "motorway", "oneway": "-1"}, "2-3 2>1"),
        ({"oneway:bicycle": "yes"}, "1-2 2-3"),
        ({"oneway": "yes", "oneway:bicycle": "no"}, "1>2 2-3"),
        ({"oneway:motor_vehicle": "yes"}, "1>2 2-3"),
        ({"oneway": "yes", "direction": "backward"}, "1>2 2-3"),
    ]:
        first, second = pack({"highway": "primary"} | tags), pack({"highway": "primary"})
        text = collection(feature([A, B], **first), feature([B, C], **second))
        assert links(read(text)) == expected, tags


def test_packed_tags_in_a_table_and_a_frame():
    tags = '"""name""=>""Mill \\""Old\\"" Lane"",""oneway""=>""yes"""'
    text = f"u,v,other_tags\na,b,{tags}\nb,c,\n"
    for graph in (read(text), as_graph(pd.read_csv(io.StringIO(text)))):
        assert (links(graph), graph.es[0]["name"]) == ("a>b b-c", 'Mill "Old" Lane')


def test_what_is_only_likely_in_openstreetmap_gets_a_warning():
    def town(**tags):
        return collection(feature([A, B], **tags), feature([B, C], highway="primary"))

    assert links(warned(town(highway="motorway_link"), "motorway_link")) == "1>2 2-3"
    assert links(warned("u,v,highway\na,b,motorway\nb,c,trunk\n", "motorway")) == "a>b b-c"
    warned(town(waterway="river"), "no highways")


# GMNS


@pytest.mark.parametrize(
    "text",
    [
        "link_id,from_node_id,to_node_id\n1,a,b\n2,b,c\n3,c,b\n4,c,a\n",
        "from_node_id,to_node_id,length\na,b,1\nb,c,1\nc,b,1\nc,a,1\n",
        "from_node_id,to_node_id,directed\na,b,\nb,c,\nc,b,\nc,a,\n",
        "from_node_id,to_node_id,directed\na,b,\nb,c,false\nc,a,true\n",
        "from_node_,to_node_id,dir_flag\na,b,\nb,c,0\nc,a,1\n",
    ],
)
def test_gmns_links_without_a_direction_are_one_way(text):
    assert links(warned(text, "'directed'")) == links(read(text, directed=True)) == MIXED
    assert not read(text, directed=False).is_directed()


def test_gmns_links_that_leave_no_doubt():
    assert links(read("link_id,from_node_id,to_node_id\n1,a,b\n2,b,a\n")) == "a-b"
    assert links(read("link_id,from_node_id,to_node_id,oneway\n1,a,b,\n2,b,c,1\n")) == "a-b b>c"

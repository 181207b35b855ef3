"""The roles of columns in tables of edges and nodes: choosing them, and the kept reading."""

import io
import json

import pandas as pd
import pytest

from tests.formats.helpers import column, links, read, refusal, warned
from tests.formats.test_edge_table import workbook
from tests.formats.test_streets import TOWN
from trackpaths.formats import from_dataframe, readings


@pytest.mark.parametrize(
    "headings",
    [
        "to_zone,from_zone",
        "d_zone_id,o_zone_id",
        "ToNode,FromNode",
        "to_node_id,from_node_",
        "Destination TAZ,Origin TAZ",
        "nach_knoten,von_knoten",
        "TNODE_,FNODE_",
    ],
)
def test_the_head_may_come_first(headings):
    assert links(read(f"{headings},oneway\nb,a,yes\nc,b,no\n")) == "a>b b-c"


def test_a_table_a_workbook_json_and_a_frame_take_the_same_choices():
    text = "p,q,r,sens,rue,km\nx,a,b,yes,Mill Lane,2\ny,b,c,no,,3\n"
    chosen = {"source": "q", "to": 3, "oneway": "sens", "name": "rue", "length": "KM"}
    frame = pd.read_csv(io.StringIO(text))
    book = workbook(Edges=[row.split(",") for row in text.splitlines()])
    graphs = [read(data, columns=chosen) for data in (text, book, frame.to_json(orient="records"))]
    for graph in (*graphs, from_dataframe(frame, columns=chosen)):
        assert (links(graph), graph.es[0]["name"]) == ("a>b b-c", "Mill Lane")
        assert graph.es["length"] == [2, 3, 3]


def test_choices_by_number_need_no_header():
    nodes = "5,a,7\n6,b,8\n"
    chosen = {"source": 1, "target": 2, "oneway": 3, "id": 2, "x": 1, "y": 3}
    graph = read("a,b,1\nb,c,0\n", nodes=nodes, columns=chosen)
    assert (links(graph), graph.vs["y"]) == ("a>b b-c", [7, 8, None])


@pytest.mark.parametrize(
    ("text", "nodes", "choice", "expected"),
    [
        ("u,v,from,to\na,b,1,2\nb,c,2,3\n", None, {"source": "u", "target": "v"}, "a-b b-c"),
        ("u,v,dir,direction\na,b,1,0\nb,c,0,1\n", None, {"direction": "dir"}, "a>b b-c"),
        ("u,v\n1,2\n", "old,new,cost\n1,2,5\n2,1,6\n", {"id": "old"}, "1-2"),
    ],
)
def test_two_columns_that_fit_equally_are_an_error_that_shows_how_to_choose(
    text, nodes, choice, expected
):
    assert f"choose, as in columns={{{next(iter(choice))!r}" in refusal(text, nodes=nodes)
    assert links(read(text, nodes=nodes, columns=choice)) == expected


def test_choices_in_a_node_table():
    nodes = "id,code,TAZ,east,north,town\n2,1,7,5,6,Kiel\n1,2,,7,8,Ulm\n"
    chosen = {"nodes.id": "code", "zone": "taz", "x": "east", "y": "north", "label": "town"}
    graph = read("u,v\n1,2\n", nodes=nodes, columns=chosen)
    assert [graph.vs[0][key] for key in ("zone_id", "x", "y", "label")] == [7, 5, 6, "Kiel"]
    assert column(read("a,b\n", nodes="id,X Coord,Y Coord\na,1,2\n"), "y") == {"a": 2, "b": None}


def test_choices_that_cannot_be_used():
    assert "no role 'colour'" in refusal("u,v\na,b\n", columns={"colour": "u"})
    assert "no column 'w'" in refusal("u,v\na,b\n", columns={"source": "w"})
    assert "not used" in refusal("u,v\na,b\n", columns={"zone": "u"})
    assert "no directions" in refusal("u,v,w\na,b,red\n", columns={"oneway": "w"})
    assert "not used" in refusal("graph { a -- b }", columns={"source": 1})
    assert links(warned("graph { a -- b }", "no columns", columns=(1, 2))) == "a-b"


def test_the_reading_is_kept():
    with readings() as lines:
        text = "to_zone,from_zone,One Way,length\nb,a,yes,1\nc,b,no,2\n"
        read(text, nodes="Node,lon,lat,zone_id\na,1,2,3\n")
        read("1 2\n2 3\n", "bare.txt")
        read(",a,b\na,0,1\nb,1,0\n", "matrix.csv")
        read(TOWN, "town.geojson")
    assert lines == [
        "g.csv: source = 'from_zone', target = 'to_zone', oneway = 'One Way', length = 'length'; "
        "2 links, 1 of them one-way",
        "nodes.csv: id = 'Node', x = 'lon', y = 'lat', zone_id = 'zone_id'; 1 vertex",
        "bare.txt: source = column 1, target = column 2; 2 links, 0 of them one-way",
        "matrix.csv: an adjacency matrix of 2 vertices; 1 link",
        "town.geojson: oneway = 'oneway', name = 'name'; 3 links, 2 of them one-way; "
        "longitude and latitude",
    ]


def test_node_link_data_has_source_and_target_whatever_else_its_edges_say():
    edge = {"from": 1990, "to": 1995, "source": "a", "target": "b"}
    assert links(read(json.dumps({"links": [edge]}))) == "a-b"


@pytest.mark.parametrize(
    ("corner", "expected"), [("from\\to", "a>b b>c c>a"), ("to\\from", "a>c b>a c>b")]
)
def test_the_corner_of_a_matrix_says_which_way_it_leads(corner, expected):
    text = f"{corner},a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n"
    assert links(read(text)) == expected
    assert links(from_dataframe(pd.read_csv(io.StringIO(text), index_col=0))) == expected

"""Tables that a careless reader would turn into the wrong graph."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from tests.formats.helpers import column, edges, links, read, refusal, warned
from tests.formats.test_edge_table import workbook

KITE = np.array([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]])


def saved(matrix, **options):
    out = io.StringIO()
    np.savetxt(out, matrix, **options)
    return out.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        saved(KITE),
        saved(KITE * 2.5, delimiter=",", header="made by numpy"),
        saved(KITE, fmt="%d", delimiter=";", newline=";\n"),
        saved(np.where(KITE, 7, np.inf), fmt="%.1f", delimiter="\t"),
        pd.DataFrame(KITE).to_csv(),
        pd.DataFrame(KITE).to_csv(index=False),
        pd.DataFrame(KITE > 0).to_csv(index=False, header=False),
        str(KITE.tolist()),
        workbook(Matrix=KITE.tolist()),
    ],
)
def test_a_square_of_numbers_is_a_matrix(text):
    assert links(read(text)) == "0-1 0-2 1-2 2-3"


def test_other_matrices():
    assert links(read("0 1 0\n1 0 0\n0 1 0\n")) == "0-1 2>1"
    assert links(read("0 1 0\n0 0 1\n1 0 0\n")) == "0>1 1>2 2>0"
    assert links(read("1 1 0\n1 1 1\n0 1 1\n")) == "0-0 0-1 1-1 1-2 2-2"
    assert links(read(saved(KITE), directed=True)) == "0-1 0-2 1-2 2-3"
    assert links(warned(saved(np.triu(KITE)), "one triangle")) == "0-1 0-2 1-2 2-3"
    assert warned("0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n", "corner").ecount() == 6
    totals = ",a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n"
    assert links(warned(totals, "totals")) == "a-b b-c"


def test_three_weighted_edges_are_a_square_too():
    text = "1 2 5\n2 3 7\n3 1 4\n"
    assert links(warned(text, "--format matrix")) == links(read(text, columns=(1, 2)))
    assert read(text, format="matrix").ecount() == 9


@pytest.mark.parametrize(
    "write",
    [
        lambda graph: nx.generate_edgelist(graph, data=False),
        lambda graph: nx.generate_edgelist(graph, ",", data=["weight"]),
        lambda graph: nx.generate_edgelist(graph),
        lambda graph: [str(list(graph.edges))],
        lambda graph: map(str, graph.edges),
        lambda graph: [nx.to_pandas_edgelist(graph).to_csv()],
    ],
)
def test_tuples_are_names(write):
    graph = nx.grid_2d_graph(2, 3)
    nx.set_edge_attributes(graph, 2.5, "weight")
    expected = sorted(tuple(sorted(map(str, edge))) for edge in graph.edges)
    assert edges(read("\n".join(write(graph)))) == expected
    assert edges(read("\n".join(nx.generate_adjlist(graph)), "g.adjlist")) == expected


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("u,v\n1,2.0\n2,3.0\n3,1.0\n", "floats"),
        ("u;v\n1,0;2,0\n2,0;3,0\n3,0;1,0\n", "floats"),
        (saved([(1, 2), (2, 3), (3, 1)]), "floats"),
        ("u,v,km\n1,2,5\n2,3,7\n3,1,2\nTOTAL:,,14\n", "totals"),
        ("u,v,km\n1,2,5\n2,3,7\n3,1,2\nGrand Total,3,14\n", "totals"),
        ("km,v,u\n5,2,1\n7,3,2\n2,1,3\n14,3 links,Total\n", "totals"),
        (",u,v,km\n0,1,2,5\n1,2,3,7\n2,3,1,2\nSum,6,6,14\n", "totals"),
    ],
)
def test_what_pandas_and_spreadsheets_add_is_undone(text, warning):
    assert links(warned(text, warning)) == "1-2 1-3 2-3"


def test_names_that_only_look_spoiled():
    assert read("u,v\n1.0,1.1\n1.1,1.10\n").vs["name"] == ["1.0", "1.1", "1.10"]
    assert read("u,v\nBP,Total\nBP,Eni\nTotal,Eni\n").ecount() == 3
    assert read("name,u,v\nA,1,2\nB,2,3\nSum Lane,3,1\n").ecount() == 3
    assert warned("u,v\n1e+05,7\n7,100000\n", "floats").vs["name"] == ["100000", "7"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("from;to\n5;7\n7;4,5E+12\n", "line 3: the id 4,5E+12 has been rounded"),
        ("from,to\n5,1.2345678901234568e+17\n", "rounded"),
        (workbook(Edges=[[5, 1.23456789012346e17]]), "rounded"),
        ("from,to\na,b\nb,#N/A\n", "line 3: #N/A"),
        (workbook(Edges=[["from", "to"], [1, 2], ["=B2", 3]]), "line 3: an end is a formula"),
        ("u,v,km\n1,2,5\n2,3,7\n3,1,2\n6,6,14\n", "line 5: this looks like a row of totals"),
        (saved(KITE[:3], fmt="%d"), "3 × 4 matrix"),
        (saved(KITE[:, :3]), "4 × 3 matrix"),
        ("1 2 5 9\n2 3 7 9\n3 4 2 9\n4 1 1 8\n", "--format matrix"),
        ("8.1,50.2\n8.3,50.4\n8.2,50.9\n", "coordinates"),
        ("id,lon,lat,east,north\n1,2,3,8.5,9.5\n2,3,4,7.5,6.5\n", "cannot tell which"),
        ("a b d\nb a c\nc b d\nd c a\n", "--"),
        ("1 2 4\n2 1 3\n3 2 4\n4 3 1\n", "--"),
        ("u,v\n1,2\n2,NaN\n3,1\n", "line 3: 'NaN' among numbers"),
        (",1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n5,0,0,1,0\n", "row '5' but no such column"),
        (",x,y\na,1,0\nb,0,1\nc,1,1\n", "only names are 0 and 1"),
        ("1: 2,3\n2: 1,3\n3: 1,2\n", "list of neighbours"),
        ("<row a/>\n<row b/>\n", "does not look like a name"),
    ],
)
def test_what_cannot_be_right_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


def test_what_is_unlikely_gets_a_warning():
    warned("".join(f"{v},x{v}\n" for v in range(1, 7)), "no two rows share a vertex")
    warned("u,v,km\nTotal,All,14\n1,2,5\n2,3,9\n", "line 2: .* row of totals")
    warned("u,v\na,a\nb,b\na,b\n", "most rows are loops")
    book = workbook(Edges=[["from", "to", "km"], [1, 2, "=1+1"], [2, 3, 4]])
    assert warned(book, "line 2: .* formula").es["km"] == [None, 4]


def test_node_tables():
    path = "u,v\n1,2\n2,3\n"
    graph = warned(path, "node_id", nodes="id,node_id,cost\n1,3,30\n2,1,10\n3,2,20\n")
    assert column(graph, "cost") == {"1": 10, "2": 20, "3": 30}
    assert "node_id" in refusal(path, nodes="id,node_id,cost\n1,3,30\n2,1,10\n3,9,20\n")
    assert read(path, nodes="id,cost\n1.0,5\n2.0,6\n3.0,7\n").vs["cost"] == [5, 6, 7]
    assert warned(path, "totals", nodes="id,cost\n1,5\n2,6\n3,7\nTotal,18\n").vcount() == 3
    assert "rounded" in refusal(path, nodes="id,cost\n1,5\n1.23457E+11,6\n")

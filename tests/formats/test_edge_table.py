import io
import unicodedata

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from tests.formats.helpers import column, edges, read, read_with_warnings, refusal
from trackpaths import InputError, TrackPathsWarning
from trackpaths.api.validation import as_graph

PATH = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    "text",
    [
        "a,b\nb,c",
        "a;b\nb;c\n",
        "a\tb\nb\tc\n",
        "a|b\nb|c\n",
        "a b\n  b   c  \n",
        "a\tb\nb c\n",
        "a\t\tb\nb\t\tc\n",
        "a -> b\nb -> c\n",
        "a -- b\nb -- c\n",
        "a b 1,5\nb c 2,5\n",
        "a b # first\nb c\n",
        "sep=;\nfrom;to\na;b\nb;c\n",
        ' Source , TARGET \n "a", "b"\n b , c \n',
        "u,v,\na,b,\n,,\n\n   \nb,c,\n,,\n",
        "Roads from Kiel to Bonn\n\nfrom to\na b\nb c\n",
        "My roads,,\nExported:,2020,\n,,\nfrom,to,km\na,b,1\nb,c,2\n",
        "My roads\n\na,b\nb,c\n",
        "# one, two, three\n% four\na,b\n// five\nb,c\n",
        "# weight,from,to\n1,a,b\n2,b,c\n",
        "weight,Node2,note,Node1\n1,b,x,a\n2,c,y,b\n",
        "id,from_node_id,to_node_id\n1,a,b\n2,b,c\n",
        "id,City A,City B\n1,a,b\n2,b,c\n",
        "here,there,km\na,b,1\nb,c,2\n",
        ",source,target\n0,a,b\n1,b,c\n",
        "Unnamed: 0,source,target\n0,a,b\n1,b,c\n",
        ",0,1\n0,a,b\n1,b,c\n",
        "0,1\na,b\nb,c\n",
        "0,a,b\n1,b,c\n",
        "V1,V2\na,b\nb,c\n",
        "a,b,1\nb,c\n",
        "from,to,source,target\na,b,map,car\nb,c,map,bus\n",
        "[('a', 'b'),\n (\"b\", 'c', 2.5)]",
        "(a, b)\n(b, c)\n",
        '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n',
        "source,target\na,b\nsource,target\nb,c\n",
        'source,target,note\na,b,"two\n# lines"\nb,c,\n',
        "```csv\nsource,target\na,b\nb,c\n```\n",
        "| from | to |\n|---|---|\n| a | b |\n| b | c |\n",
        "a b {}\nb c {'weight': 2.5, 'kind': 'x, y'}\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "name;c;a;b\na;;;1,5\nb;2;1,5;\nc;;;2\n",
        "  a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
    ],
)
def test_every_way_to_write_one_path(text):
    graph = read(text)
    assert (edges(graph), graph.vcount()) == (PATH, 3)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("007,7\n7,1.0\nNA,null\nnull,7\n", ["007", "7", "1.0", "NA", "null"]),
        ("node5,node6\nnode1,node2\nnode6,node7\n", [f"node{v}" for v in (5, 6, 1, 2, 7)]),
        ("1 1000000000000\n5 1\n", ["1", "1000000000000", "5"]),
        ('"Doe, Jo","say ""hi"""\n"Doe, Jo",a;b\n', ["Doe, Jo", 'say "hi"', "a;b"]),
        ("Doe, Jo;Roe, Al\nRoe, Al;Poe, Ed\n", ["Doe, Jo", "Roe, Al", "Poe, Ed"]),
        ("New York,Los Angeles\nLos Angeles,El Paso\n", ["New York", "Los Angeles", "El Paso"]),
        ("New York\tBoston\nBoston\tEl Paso\n", ["New York", "Boston", "El Paso"]),
        ('"New York" Boston\nBoston O\'Hare\n', ["New York", "Boston", "O'Hare"]),
        ("from,to\n#a,#b\n#c,#a\n", ["#a", "#b", "#c"]),
        ("s u\nu v\nv t\n", ["s", "u", "v", "t"]),
        ("u v 1\nv w 2\n", ["u", "v", "w"]),
        ("source a\nsource target\na target\n", ["source", "a", "target"]),
        ("from,to\nsource,a\na,target\n", ["source", "a", "target"]),
        ("node1 node2\nnode2 node3\nnode3 node1\n", ["node1", "node2", "node3"]),
        ("nodeA,nodeB\nnodeB,nodeC\n", ["nodeA", "nodeB", "nodeC"]),
        ("s 1\ns 2\n1 t\n2 t\n", ["s", "1", "2", "t"]),
        ("1 s\n2 t\n2 3\n3 1\n", ["1", "s", "2", "t", "3"]),
        ("s 1\n1 2\n2 3\n", ["s", "1", "2", "3"]),
        ("A,a\na,b\n", ["A", "a", "b"]),
        ("first,second\n1,2\n2,3\n", ["1", "2", "3"]),
        ("Roads of the town\n1 2\n2 3\n", ["1", "2", "3"]),
        ("3 2\n1 2 9\n2 3 9\n", ["1", "2", "3"]),
        ("(0, 0) (0, 1) {}\n", ["(0, 0)", "(0, 1)"]),
    ],
)
def test_names_stay_as_typed(text, names):
    assert read(text).vs["name"] == names


def test_composed_and_decomposed_accents_are_one_vertex():
    loose = unicodedata.normalize("NFD", "Köln")
    assert read(f"{loose},Bonn\nKöln,Ulm\n").vs["name"] == [loose, "Bonn", "Ulm"]


@pytest.mark.parametrize(
    ("text", "line", "advice", "options", "expected"),
    [
        ("u,v\nv,w\n", 1, "--no-header", {"header": False}, [("u", "v"), ("v", "w")]),
        ("3 2\n0 1\n1 2\n", 1, "--header", {"header": True}, [("0", "1"), ("1", "2")]),
        ("p,q,r\n1,2,3\n", 1, "--columns", {"columns": ("r", "P")}, [("1", "3")]),
        ("a pp b\nb pp c\n", 1, "--columns", {"columns": (1, 3)}, PATH),
        ("b a c\nc b\na b\n", 1, "adjlist", {"format": "adjlist"}, sorted(PATH * 2)),
        (
            "0,5,6\n1,6,7\n2,7,5\n",
            1,
            "--columns",
            {"columns": (2, 3)},
            [*map(tuple, ["56", "57", "67"])],
        ),
        ("a,b,x;y\nb,c,y;z\n", 1, "--delimiter", {"delimiter": ","}, PATH),
        ("0,0 0,1\n", 1, "--delimiter", {"delimiter": " "}, [("0,0", "0,1")]),
        ("a;b|c\n", 1, "--delimiter", {"delimiter": "|"}, [("a;b", "c")]),
        ('u,v,km\na,b,7\nb,c,"1,234"\n', 3, "--decimal", {"decimal": ","}, PATH),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(text, line, advice, options, expected):
    message = refusal(text)
    assert message.startswith(f"g.csv, line {line}: ")
    assert advice in message
    assert edges(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to\na,b\nc,\n", "line 3: an edge needs two names"),
        ("Jo Doe,Al\nEd Poe\nAl,Bo\n", "line 2: an edge needs two names"),
        ("from,to\nDoe, Jo,b\n", "line 2: this row has 3 cells"),
        ("from,to,km\n1,2,1,5\n2,3,2,5\n", "line 2: this row has 4 cells"),
        ("a b\nNew York b\nb c\n", "line 2: this row has 3 cells"),
        ('from,to\na,b\n"b,c\nc,d\n', "line 3: a quote opens"),
        ("from,to,km\na,b,1\nb,c", "line 3: the last row is shorter"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "cut off"),
        ("from to\n1 2 5\n2 3 7\n", "line 2: this row has 3 cells"),
        ("[(1, 2), (2, 3)", "cut off"),
        ("source,target\n", "no edges"),
        ("id,x,y\n1,2,3\n", "cannot tell which"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "cut off"),
        (",a,b\na,0,yes\nb,1,0\n", "line 2: 'yes' in the matrix"),
        ("New York Boston {}\n", "line 1: expected two names"),
    ],
)
def test_a_broken_table_names_its_line(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("here,there\na,b\nb,c\n", "--header"),
        ("from,to\na,b\n#b,c\n", "--no-comments"),
        ("from,to\nBonn,Kiel\nKiel,BONN\n", "spell them alike"),
        ("from,to\n1.0,2\n2.0,3\n", "'2' and '2.0'"),
        ("My roads, 2024\n\na,b\nb,c\n", "skipped as a title"),
        ("3 2\n1 2\n1 3\n", "counts the vertices and edges"),
        ("My roads\na,b\nb,c\n", "skipped as a title"),
    ],
)
def test_a_guess_is_announced(text, message):
    with pytest.warns(TrackPathsWarning, match=message):
        read_with_warnings(text)


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,5", "2"], [1.5, 2]),
        (["1.234,5", "2"], [1234.5, 2]),
        (["1\xa0234,5", "NA"], [1234.5, None]),
        (["1,234.5", ""], [1234.5, None]),
        (["1,234", "2"], [1.234, 2]),
        (["1.234", "2"], [1.234, 2]),
        (["1e3", "-2"], [1000, -2]),
        (["007", "2"], ["007", "2"]),
    ],
)
def test_numbers(cells, numbers):
    assert read("u;v;km\na;b;{}\nb;c;{}\n".format(*cells)).es["km"] == numbers


def test_directions():
    assert not read("b,a\n").is_directed()
    assert edges(read("b,a\n", directed=True)) == [("b", "a")]
    gephi = "Source,Target,Type,Weight\nb,a,Directed,1\nb,c,Undirected,2\n"
    assert edges(read(gephi)) == [("b", "a"), ("b", "c"), ("c", "b")]
    assert read(gephi).es["Weight"] == [1, 2, 2]
    assert edges(read(gephi, directed=False)) == PATH
    assert edges(read(",a,b,c\na,0,1,0\nb,0,0,0\nc,0,1,0\n")) == [("a", "b"), ("c", "b")]


def workbook(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def test_workbooks():
    rows = [["My roads"], [], [None, "From", "To", "km"], [None, 1, "007", 1.234], [None, 2.0, 1]]
    graph = read(workbook(Notes=[["x"]], Roads=rows, Nodes=[["id", "cost"], [1, 2.5]]), "g.XLSX")
    assert column(graph, "cost") == {"1": 2.5, "007": None, "2": None}
    assert graph.es["km"] == [1.234, None]
    two = workbook(North=[["a", "b"]], South=[["c", "d"]])
    assert "--sheet" in refusal(two)
    assert edges(read(two, sheet="south")) == [("c", "d")]
    assert "workbook" in refusal(two[:-30])


def test_what_pandas_and_networkx_write():
    graph = nx.karate_club_graph()
    expected = sorted(tuple(sorted(map(str, edge))) for edge in graph.edges)
    table, matrix = nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph)
    texts = [table.to_csv(), table.to_csv(sep=";", decimal=","), table.to_string(index=False)]
    texts += [matrix.to_csv(), matrix.to_csv(index=False), matrix.to_csv(sep="\t")]
    texts += [table.to_json(orient="records"), table.to_csv(index=False, header=False)]
    texts += [
        "\n".join(nx.generate_edgelist(graph, data=data)) for data in (True, False, ["weight"])
    ]
    for text in texts:
        assert edges(read(text)) == expected
    assert edges(read("\n".join(nx.generate_adjlist(graph)), "g.adjlist")) == expected


def test_a_data_frame_is_a_graph():
    frame = pd.DataFrame({"km": [1.5, 2.5], "To": [2, 3], "From": [1, 2]})
    graph = as_graph(frame)
    assert (edges(graph), graph.es["km"]) == ([(1, 2), (2, 3)], [1.5, 2.5])
    assert edges(as_graph(frame.set_index(["From", "To"]))) == [(1, 2), (2, 3)]
    assert edges(as_graph(pd.DataFrame(PATH))) == PATH
    assert edges(as_graph(pd.DataFrame([(0, 1), (1, 2)]))) == [(0, 1), (1, 2)]
    assert edges(as_graph(nx.to_pandas_adjacency(nx.Graph(PATH)))) == PATH
    with pytest.raises(InputError, match="row 1 has no 'v'"):
        as_graph(pd.DataFrame({"u": ["a", "b"], "v": ["b", None]}))
    with pytest.raises(InputError, match="rename those two"):
        as_graph(pd.DataFrame({"p": [1], "q": [2], "r": [3]}))

import gzip
import io
import random
import zipfile
from contextlib import suppress
from functools import partial

import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.formats.helpers import edges, read_with_warnings
from tests.formats.test_streets import BEND, A, B, C, collection, feature
from tests.formats.writers import NAMED, NUMBERED
from trackpaths import InputError
from trackpaths.formats import parse_graph, read_routes, read_vertices

pytestmark = pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")

WRITERS = NAMED | NUMBERED
name = st.text("ab01é東 ,;|#%'\"<>&=\\[]{}", min_size=1, max_size=5).filter(
    lambda s: s == s.strip()
)
pairs = st.lists(
    st.tuples(st.integers(0, 7), st.integers(0, 7)).filter(lambda edge: edge[0] != edge[1]),
    min_size=1,
    max_size=12,
    unique_by=frozenset,
)
NUMBERS = [str(v) for v in range(1, 9)]
CYCLE = [(v, (v + 1) % 8) for v in range(8)] + [(0, 4)]


@pytest.mark.parametrize("file", WRITERS)
@settings(max_examples=40, phases=[Phase.generate])
@given(names=st.lists(name, min_size=8, max_size=8, unique=True), pairs=pairs)
def test_round_trip(file, names, pairs):
    names = names if file in NAMED else NUMBERS
    graph = read_with_warnings("".join(WRITERS[file](names, pairs)), file, directed=False)
    assert edges(graph) == sorted(tuple(sorted((names[u], names[v]))) for u, v in pairs)
    assert set(graph.vs["name"]) <= set(names)


@pytest.mark.parametrize(
    "file", ["g.graphml", "g.gexf", "g.gml", "g.json", "g.mtx", "g.metis", "g.dimacs", "g_net.tntp"]
)
def test_every_truncation_is_an_error(file):
    data = "".join(WRITERS[file](NUMBERS, CYCLE)).rstrip().encode()
    for size in range(len(data)):
        with pytest.raises(InputError):
            parse_graph(data[:size], file)


PIECES = [
    *(bytes([byte]) for byte in b"\0\n\r\t ,;|\"'#%~*<>[]{}&-.019e\\\xff\xc3"),
    *(b"9" * 30, b"9" * 5000, b"1e999", b"nan", b"null", b"-1", b"[]", b"{}", b'""', b"\n\n"),
    *(word.encode() for word in ("²", "٣", "\u2028", "source", "id", "name", "label", "x", "pos")),
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice([b"", rng.choice(PIECES), data[other : other + rng.randint(1, 30)]])
        data = data[:at] + piece + data[at + rng.choice([0, 1, 1, 2, 9, len(data)]) :]
    return data


def samples():
    files = {file: "".join(write(NUMBERS, CYCLE)).encode() for file, write in WRITERS.items()}
    return files | {
        "g.dot": b'strict digraph { node [a=1]; subgraph s { a -> "b" [dir=both] } {a b} -> c }',
        "gmns.csv": b"link_id,from_node_id,to_node_id,directed,length\n1,1,2,,inf\n2,2,3,0,1\n",
        "wkt.csv": b'WKT,layer,tags\n"LINESTRING (9 1,9.1 1,9.2 1)",1,oneway=-1\n'
        b'"MULTILINESTRING Z ((9.1 0.9 0,9.1 1 0),(9.1 1.1 2,9 1 0))",,\n',
        "fields.csv": b'from,to,WKT\n1,2,"LINESTRING (9 1,9.1 1)"\n2,3,"LINESTRING (9.1 1,9 2)"\n',
        "g.geojson": collection(
            feature([A, B, BEND], F_ZLEV=0, T_ZLEV=1, length=2, tags={"junction": "roundabout"}),
            feature([[[*B, 1], C]], "MultiLineString", highway="motorway"),
        ).encode(),
        "fields.geojson": collection(
            feature([A, B], u=1, v=2), feature([C, B], u=2, v=3), feature(A, "Point", id=1)
        ).encode(),
        "g.graph": files["g.metis"],
        "weights.graph": b"3 2 011\n5 2 9\n6 1 9 3 8\n7 2 8\n",
        "matrix.csv": b",a,b,c\na,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n",
        "dense.mtx": b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n3\n0\n",
        "bare.csv": b"1,a,b,2\n2,b,c,3\n3,c,a,4\n",
        "nx.txt": b"a b {'weight': 1}\nb c {}\n",
        "pairs.txt": b"[(1, 2), ('a', 'b', 3)]",
        "g.lgl": b"# a\nb 1\n# b\nc 2\n",
        "neighbours.json": b'{"a": ["b", 1], "b": {"a": {"weight": 1}}}',
        "cytoscape.csv": b"SUID,interaction,name\n7,pp,a (pp) b\n",
        "g.sif": b"a pp b c\nd\n",
        "lists.net": b'*Vertices 2\n1 "a" 0.1 0.2\n*Arcslist\n1 2\n*Matrix\n0 1\n1 0\n',
        "rich.gml": b'graph [ node [ id 1 name "a" pos 1 pos 2 graphics [ x 1 y 2 ] ] ]',
        "rich.json": b'{"nodes":[{"id":1,"name":"a","pos":[1,2]},{"id":[2]}],"links":[[1,[2],3]]}',
        "g.cyjs": b'{"elements":[{"data":{"id":"a"},"position":{"x":1,"y":2}}]}',
        "adjacency.json": b'{"nodes":[{"id":1},{"id":2}],"adjacency":[[{"id":2}],[]]}',
    }


def check_mutations(data, reader, rounds=150, rewrite=bytes):
    """The sample must be read, and so must some of its mutations, while others must be refused.

    Any exception but InputError fails the test. `rewrite` makes a file of a mutated sample.
    """
    reader(rewrite(data))
    rng = random.Random(len(data))
    mutations = {mutated(data, rng) for _ in range(rounds)} - {data}
    accepted = 0
    for content in mutations:
        with suppress(InputError):
            reader(rewrite(content))
            accepted += 1
    assert 0 < accepted < len(mutations)


@pytest.mark.parametrize("refuses", [lambda content: content != b"a,b", lambda content: False])
def test_a_reader_with_one_outcome_for_all_mutations_is_found_out(refuses):
    def reader(content):
        if refuses(content):
            raise InputError("damaged")

    with pytest.raises(AssertionError):
        check_mutations(b"a,b", reader)


@pytest.mark.parametrize(("file", "data"), samples().items(), ids=list(samples()))
def test_a_mutated_file_is_a_graph_or_an_input_error(file, data):
    def reader(content):
        names = parse_graph(content, file).vs["name"]
        assert all(isinstance(name, str) and name for name in names)
        assert len(set(names)) == len(names)

    check_mutations(data, reader)


def workbook_parts():
    workbook = io.BytesIO()
    pd.DataFrame(CYCLE, columns=["u", "v"]).to_excel(workbook)
    with zipfile.ZipFile(workbook) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return out.getvalue()


def test_mutations_inside_a_workbook_and_a_packed_file():
    parts, sheet = workbook_parts(), "xl/worksheets/sheet1.xml"
    reader = partial(parse_graph, name="g")
    check_mutations(parts[sheet], reader, 60, lambda xml: zipped(parts | {sheet: xml}))
    check_mutations(samples()["g.csv"], reader, rewrite=gzip.compress)


@pytest.mark.parametrize(
    "data", [zipped(workbook_parts()), gzip.compress(b"1 2\n2 3\n" * 9)], ids=["xlsx", "gz"]
)
def test_a_damaged_archive_is_refused_or_gives_the_same_graph(data):
    """Their checksums let no change of the content through."""
    rng, expected, refused = random.Random(0), edges(parse_graph(data, "g")), 0
    for _ in range(100):
        damaged = data[:4] + mutated(data[4:], rng)  # Without its first bytes it is no archive.
        try:
            assert edges(parse_graph(damaged, "g")) == expected
        except InputError:
            refused += 1
    assert refused > 50


@pytest.mark.parametrize(
    "data", [b"id;name;cost;x;y\n1;a;1,5;2;3\n2;b;2;3;4\n", b"1 2\n2 3\n", b"Node X Y ;\n1 2 3 ;\n"]
)
def test_a_mutated_node_table(data):
    check_mutations(data, lambda nodes: parse_graph(b"1 2\n", "g", nodes=(nodes, "nodes.csv")))


@pytest.mark.parametrize(
    "data",
    [
        b"1, 2\n3 -> 1\n",
        b'vertex,label,x,y\n"1","a",1,2\n',
        b"time;camera\n9:00;1\n9:05;2\n",
        b'{"vertices": ["1", 2]}',
    ],
)
def test_a_mutated_vertex_list(data, tmp_path):
    def reader(content):
        (tmp_path / "list").write_bytes(content)
        assert set(read_vertices(tmp_path / "list", [("1", "2"), ("2", "3")])) <= set("123")

    check_mutations(data, reader)


@pytest.mark.parametrize(
    "data",
    [
        b"a,b,c\nb,c\n",
        b"route,order,node\n1,1,a\n1,2,b\n",
        b"id,path\n1,a-b\n2,b-c\n",
        b"stop1,stop2\na,b\n",
        b'{"routes": [["a", "b"], {"path": [1, 2]}]}',
    ],
)
def test_a_mutated_route_list(data, tmp_path):
    def reader(content):
        (tmp_path / "routes").write_bytes(content)
        assert all(route and all(route) for route in read_routes(tmp_path / "routes"))

    check_mutations(data, reader)

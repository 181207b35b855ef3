import gzip
import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from tests.formats.helpers import read, refusal
from tests.formats.test_streets import A, B, collection, feature
from trackpaths.formats.io import limits

# Memory and processor time are capped, so that a reader that takes the bait fails the test.
CAPPED = """
import resource, sys
from trackpaths import InputError, read_graph
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 250_000_000,) * 2)
for path in sys.argv[1:]:
    try:
        print(read_graph(path).summary().splitlines()[0])
    except InputError as error:
        print(error)
"""
MANY = " ".join(map(str, range(4000)))
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))


def workbook_with(change):
    book, plain, out = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append([1, 2])
    book.save(plain)
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return out.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_files_past_the_limits_are_refused_within_the_caps(tmp_path):
    huge = 10**12
    banner = "%%MatrixMarket matrix coordinate pattern general\n"
    files = {
        "bomb.csv.gz": (gzip.compress(b"a,b\n" * 250_000) * 2000, "bytes after unpacking"),
        "rows.csv": (b"a,b\n" * (limits.EDGES + 1000), "10,000,200 rows"),
        "line.csv": (b"a" * (limits.LINE + 1), "characters in a line"),
        "wide.csv": (b"a," * 1_000_000, "columns"),
        "deep.json": (b"[" * 1_000_000, "levels of nesting"),
        "deep.gml": (b"graph [ " * 1_000_000, "levels of nesting"),
        "deep.graphml": (b"<graphml>" + b"<a>" * 1_000_000, "levels of nesting"),
        "deep.dot": (b"graph " + b"{" * 1_000_000, "levels of nesting"),
        "deep.geojson": (b'{"features":' * 1_000_000, "levels of nesting"),
        "many.geojson": (
            b'{"type":"FeatureCollection","features":[' + b"{}," * limits.FEATURES + b"{}]}",
            "3,000,000 features",
        ),
        "lists.json": (b"[" + b"[1,2]," * 5_000_000 + b"[1,2]]", "not enough memory"),
        "dense.dot": (f"graph {{ {{{MANY}}} -- {{{MANY}}} }}", "edges"),
        "long.dot": (b"graph {\n" + b"a--b\n" * (limits.DOT_EDGES + 1) + b"}", "edges in DOT"),
        # Read in quadratic time, this would pass the cap on processor time.
        "reopened.dot": (
            "graph {" + "".join(f"subgraph s {{ {v} }}" for v in range(40_000)) + "}",
            "IGRAPH UN-- 40000 0",
        ),
        "huge.s6": (":~~~~~~~~?", "declared vertices"),
        "empty.s6": (":~~??_????", "vertices without an edge"),
        "tag.graphml": (b'<graphml a="' + b"a" * (limits.LINE + 2**21), "characters in a tag"),
        "huge.mtx": (f"{banner}{huge} {huge} 1\n1 2\n", "declared vertices"),
        "empty.mtx": (f"{banner}9000000 9000000 1\n1 2\n", "vertices without an edge"),
        "entries.mtx": (f"{banner}2 2 {huge}\n1 2\n", "declared edges"),
        "huge.graph": (f"{huge} 1\n2\n1\n", "declared vertices"),
        "huge.net": (f"*Vertices {huge}\n*Edges\n1 2\n", "declared vertices"),
        "huge.dimacs": (f"p edge {huge} 1\ne 1 2\n", "declared vertices"),
        "sparse.tntp": (f"<NUMBER OF NODES> {huge}\n1 {huge} ;\n", "IGRAPH DN-- 2 1"),
        "laughs.graphml": (
            f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e10;</graphml>',
            "entities are never expanded",
        ),
        "laughs.xlsx": (
            workbook_with(lambda xml: f'<!DOCTYPE w [<!ENTITY e0 "ha">{LAUGHS}]>'.encode() + xml),
            "no sound .xlsx",
        ),
        "far.xlsx": (
            workbook_with(lambda xml: xml.replace(b'<row r="1"', b'<row r="999999999999"')),
            "rows in a sheet",
        ),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.BYTES + 1)
    files["big.csv"] = (b"", "300,000,000 bytes")
    output = subprocess.check_output(
        [sys.executable, "-c", CAPPED, *files], cwd=tmp_path, text=True
    )
    for line, (name, (_, expected)) in zip(output.splitlines(), files.items(), strict=True):
        assert expected in line, name


def test_an_outer_entity_is_not_fetched(tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    (dtd := tmp_path / "g.dtd").write_text('<!ENTITY e "hidden">')
    body = '<graphml><graph><node id="a&e;"/></graph></graphml>'
    for doctype in (f'[<!ENTITY e SYSTEM "{secret.as_uri()}">]', f'SYSTEM "{dtd.as_uri()}"'):
        assert "entities" in refusal(f"<!DOCTYPE graphml {doctype}>{body}")
    harmless = f'<!DOCTYPE graphml SYSTEM "{dtd.as_uri()}">{body.replace("&e;", "&amp;")}'
    assert read(harmless).vs["name"] == ["a&"]


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("EDGES", "graph [" + " edge [ source 1 target 2 ]" * 4 + "]"),
        ("EDGES", "*Vertices 2\n*Edges\n" + "1 2\n" * 4),
        ("EDGES", "a,b\n" * 4),
        ("VERTICES", "graph [" + "".join(f" node [ id {v} ]" for v in range(4)) + "]"),
        ("VALUES", "graph [" + "".join(f" node [ id {v} key{v} 1 ]" for v in range(4)) + "]"),
        ("EDGES", "C~"),
        ("DOT_EDGES", "graph { a -- b -- c -- d -- e }"),
        ("DOT_EDGES", "strict graph { {a b} -- {c d} }"),
        ("FEATURES", collection(*[feature([A, B])] * 4)),
        ("BYTES", "a,b\n"),
    ],
)
def test_a_limit_is_counted_while_reading(limit, content, monkeypatch):
    assert read(content).vcount() > 1
    monkeypatch.setattr(limits, limit, 3)
    assert "more than 3 " in refusal(content)


def test_operators_in_strings_and_comments_are_no_edges(monkeypatch):
    monkeypatch.setattr(limits, "DOT_EDGES", 1)
    assert read('graph { // ------\n a -- b [label="-- \\" --"] /* -- */ }').ecount() == 1

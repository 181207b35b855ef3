import gzip
import random
import warnings
from pathlib import Path

import pandas as pd
import pytest

from trackpaths import InputError, TrackPathsWarning, example
from trackpaths.formats import example_demand, parse_demand, parse_flows, read_demand
from trackpaths.formats.io import limits

pytestmark = pytest.mark.filterwarnings("error")

DEMAND = {("1", "2"): 5.5, ("1", "3"): 1200, ("2", "1"): 4, ("3", "2"): 7}
TNTP = """<NUMBER OF ZONES> 3
<TOTAL OD FLOW> 1216.5
<END OF METADATA>

~ a comment: with a colon
Origin \t1
  1 : 0.0;  2 : 5.5;
  3 :  1200.0;
Origin 2
1:4;
Origin 3
 2 : 7;
"""
SHARED = Path(__file__).parents[3] / "shared" / "graphs"


def parse(text, **options):
    return parse_demand(text.encode(), "d.csv", **options)


@pytest.mark.parametrize(
    "text",
    [
        TNTP,
        "origin,destination,trips\n1,2,5.5\n1,3,1200\n2,1,4\n2,3,0\n3,2,7\n",
        "Morning peak\n\nVolume;To zone;From zone\n5,5;2;1\n1.200;3;1\n4;1;2\n7;2;3\n",
        ",o_zone_id,d_zone_id,km,volume\n0,1,2,9,5.5\n1,1,3,9,1200\n2,2,1,9,4\n3,3,2,9,7\n",
        "O\tD\tFlow (veh/h)\n1\t2\t5.5\n1\t3\t1,200\n2\t1\t4\n3\t2\t7\n",
        "from,to,trips\n1,2,5.5\n1,3,1200\nfrom,to,trips\n2,1,4\n3,2,7\n",
        ",1,2,3\n1.0,0,5.5,1200\n2.0,4,0,0\n3.0,0,7,0\n",
        "1 2 5.5\n1 3 1200\n2 1 4\n3 2 7\n",
        ",1,2,3\n1,0,5.5,1200\n2,4,0,0\n3,0,7,0\n",
        "Trips\nfrom/to;3;1;2\n2;0;4;\n1;1200;x;5,5\n3;-;-;7\n",
        "   1 2 3\n1 0 5.5 1200\n2 4 0 0\n3 0 7 0\n",
        "0,1,2,3\n1,0,5.5,1200\n2,4,0,0\n3,0,7,0\n",
        "origin,1,2,3,Total\n1,0,5.5,1200,1205.5\n2,4,0,0,4\n3,0,7,0,7\nTotal,4,12.5,1200,1216.5\n",
    ],
)
def test_every_form_gives_the_same_trips(text, tmp_path):
    (tmp_path / "d.gz").write_bytes(gzip.compress(text.encode("utf-16")))
    assert parse(text) == read_demand(tmp_path / "d.gz") == DEMAND


@pytest.mark.parametrize("top", ["zone,A,B\n", ",A,B\n", "A,B\n"])
def test_a_matrix_of_two_zones_is_no_long_table(top):
    assert parse(top + "A,0,3\nB,4,0\n") == {("A", "B"): 3, ("B", "A"): 4}


def test_three_rows_of_a_long_table_are_no_matrix():
    assert parse("1,2,3\n2,1,4\n3,1,5\n") == {("1", "2"): 3, ("2", "1"): 4, ("3", "1"): 5}


@pytest.mark.parametrize("zones", [list("ABCDO"), ["node1", "node2", "node10"], ["u", "v"]])
def test_zones_may_be_named_like_headings(zones):
    matrix = pd.DataFrame([[int(a != b) for a in zones] for b in zones], zones, zones)
    assert parse(matrix.to_csv()) == {(a, b): 1 for a in zones for b in zones if a != b}


def test_workbooks(tmp_path):
    long = pd.DataFrame([(*pair, n) for pair, n in DEMAND.items()], columns=["From", "To", "Trips"])
    matrix = long.pivot_table("Trips", "From", "To", "sum", fill_value=0, margins=True)
    with pd.ExcelWriter(tmp_path / "d.xlsx") as book:
        matrix.to_excel(book, sheet_name="Pivot", startrow=2, startcol=1)
        long.to_excel(book, sheet_name="Demand")
    assert read_demand(tmp_path / "d.xlsx") == DEMAND
    assert read_demand(tmp_path / "d.xlsx", sheet="pivot") == DEMAND


@pytest.mark.parametrize(
    ("text", "message", "trips"),
    [
        ("o,d,trips\na,a,9\na,b,1\n", "9 of 10 trips stay within their zone", 1),
        ("o,d,trips\na,b,2\na,b,1\n", "line 3: the pair a → b comes again", 3),
        ("o,d,pkw\na,b,2\n", "'pkw' was read as the trips", 2),
        ("woher,wohin,pkw\na,b,2\n", "read as origin, destination and trips", 2),
        ("o,d,trips\na,b,2\nTotal,,2\n", "line 3: 'Total' was skipped as a row of totals", 2),
        (",a,b\na,,2\nb,,\n", "line 3: empty cells were read as no trips", 2),
    ],
)
def test_nothing_is_changed_silently(text, message, trips):
    with pytest.warns(TrackPathsWarning, match=message):
        assert parse(text) == {("a", "b"): trips}


def test_a_column_can_be_chosen_and_no_trips_are_an_empty_demand():
    assert parse("o,d,am,pm\na,b,2,3\n", column="PM") == {("a", "b"): 3}
    assert parse("o,d,trips\n") == parse("o,d,trips\na,b,0\n") == {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "nothing in this file"),
        ("o,d,trips\na,b,1\nb,a,-2\n", "line 3: the number of trips is '-2'"),
        ("o,d,trips\na,b,1\nb,a,\n", "line 3: the number of trips is missing"),
        ("o,d,trips\na,b,1\nb,a,many\nc,a,2\n", "line 3: the number of trips is 'many'"),
        ("o,d,trips\na,b,1\nb,a,inf\n", "line 3: the number of trips is 'inf'"),
        ("o,d,trips\na,,1\n", "line 2: the destination is missing"),
        ("o,d\na,b\n", "line 1: cannot tell which .* holds the trips"),
        ("o,d,am trips,pm trips\na,b,2,3\n", "the trips may be 'am trips' or 'pm trips'"),
        ("o,d,am,pm\na,b,1,2\n", "holds the trips"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nx,1,1,0\n", "line 4: zone 'x' has a row but no column"),
        (",a,b,c\na,0,1,1\nb,1,0,1\n", "line 1: zone 'c' has a column but no row"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nb,1,1,0\n", "line 4: zone 'b' has two rows"),
        (",a,b,c\na,0,1,1\nb,1,0\nc,1,1,0\n", "line 3: this row has 2 numbers for 3 zones"),
        (",a,b,c\na,0,1,1\nb,1,0,-1\nc,1,1,0\n", "line 3: the number of trips is '-1'"),
        ("0,5,3\n2,0,1\n4,4,0\n", "no labels"),
        ("1,2,3\n0,5,3\n2,0,1\n4,4,0\n", "no labels"),
        ("p,q,r,s\n1,2,3,4\n", "line 1: these are neither known headings"),
        (TNTP.replace("1:4", "1:-4"), "line 10: the number of trips is '-4'"),
        (TNTP.replace("1:4", "1 4"), "line 10: expected a line such as"),
        (TNTP.partition("Origin 3")[0], "cut off"),
        ("<NUMBER OF ZONES> 3\n<NUMBER OF LINKS> 1\n1 2 5;\n", "this is a network"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_damaged_file_raises_only_input_errors():
    rng = random.Random(1)
    texts = [TNTP, "o,d,trips\n1,2,5\n2,1,4\n", ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n"]
    for _ in range(1500):
        text = list(rng.choice(texts))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            text[at : at + rng.choice([0, 1, 5, 30])] = rng.choice(["", *',;\n :-"0a'])
        with warnings.catch_warnings(action="ignore"):
            try:
                demand = parse("".join(text))
            except InputError:
                continue
        assert all(a != b and trips > 0 for (a, b), trips in demand.items())


def test_the_examples_of_sndlib_have_their_demand():
    demand, graph = example_demand("germany50"), example("sndlib/germany50")
    assert (len(demand), sum(demand.values())) == (662, 2365)
    assert {zone for pair in demand for zone in pair} <= set(graph.vs["name"])
    assert read_demand("sndlib/germany50") == demand
    for name in ("karate", "topozoo/Abilene"):
        with pytest.raises(InputError, match="has no demand"):
            example_demand(name)


@pytest.mark.skipif(not SHARED.exists(), reason="needs ../shared")
def test_a_real_trip_table():
    with pytest.warns(TrackPathsWarning, match="9 of 64784 trips"):
        demand = read_demand(SHARED / "Winnipeg_trips.tntp")
    assert (len(demand), sum(demand.values())) == (4344, 64775)


@pytest.mark.parametrize(
    ("other", "trips"),
    [
        ("free_flow", "trips"),
        ("FreeFlowTime", "am_trips"),
        ("demand_period", "volume"),
        ("trips_before", "trips"),
        ("flow_type", "n"),
        ("link_count", "count"),
        ("volume_capacity_ratio", "Daily Demand"),
        ("weight", "num_trips"),
        ("trips_period", "peak_period_trips"),
        ("overflow", "passengers"),
        ("discount", "value"),
    ],
)
def test_the_right_column_holds_the_trips(other, trips):
    assert parse(f"o,d,{other},{trips}\na,b,9,2\n") == {("a", "b"): 2}


def test_zones_beat_nodes_and_a_skim_is_no_demand():
    assert parse("o_node_id,d_node_id,o_zone_id,d_zone_id,volume\n7,8,a,b,2\n") == {("a", "b"): 2}
    with pytest.raises(InputError, match="holds the trips"):
        parse("o,d,travel_time\na,b,9\n")


SQUARE = "\nA,0,5\nB,3,0\n"
UPRIGHT, TRANSPOSED = {("A", "B"): 5, ("B", "A"): 3}, {("A", "B"): 3, ("B", "A"): 5}


@pytest.mark.parametrize(
    "corner",
    [
        "to",
        "Destination",
        "to\\from",
        "D/O",
        "dest \\ orig",
        "to_zone",
        "to_from",
        "Origin (columns)",
        "from →",
    ],
)
def test_a_corner_may_say_that_a_matrix_is_transposed(corner):
    with pytest.warns(TrackPathsWarning, match="transposed"):
        assert parse(f"{corner},A,B{SQUARE}") == TRANSPOSED


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        *((f"{corner},A,B", UPRIGHT) for corner in ("from\\to", "O-D", "to →", "from → to", "OD")),
        ("to → / from ↓,A,B", UPRIGHT),
        ("destination,A,B\norigin,,", UPRIGHT),
        ("origin,A,B\ndestination,,", TRANSPOSED),
        (",trips,trips\nto,A,B\nfrom,,", UPRIGHT),
        (",Destination,\n,A,B", UPRIGHT),
        (",Origin,\n,A,B", TRANSPOSED),
        ("Sum of trips,origin,\ndestination,A,B", TRANSPOSED),
        ("Sum of trips,destination,\norigin,A,B", UPRIGHT),
    ],
)
def test_titles_say_which_way_round_a_matrix_is(top, expected):
    assert parse(top + SQUARE) == expected


@pytest.mark.parametrize(
    ("text", "trips", "message"),
    [
        ("o;d;n\na;b;1.234\nb;a;850\n", 1234, "a mark of thousands"),
        ("o,d,n\na,b,1.200\nb,a,850\n", 1200, "a mark of thousands"),
        ("o\td\tn\na\tb\t1,200\nb\ta\t850\n", 1200, "a mark of thousands"),
        ("o;d;n\na;b;1,200\nb;a;850\n", 1200, "a mark of thousands"),
        (";a;b\na;0;1.200\nb;850;0\n", 1200, "a mark of thousands"),
        ("o,d,n\na,b,1.234\nb,a,850\n", 1.234, "a decimal mark"),
        ("o;d;n\na;b;1.200\nb;a;2.400\n", 1.2, "a decimal mark"),
    ],
)
def test_three_digits_behind_a_mark(text, trips, message):
    with pytest.warns(TrackPathsWarning, match=f"was read as {message}"):
        assert parse(text)["a", "b"] == trips
    for decimal in ".,":
        is_decimal = f"1{decimal}2" in text
        assert (parse(text, decimal=decimal)["a", "b"] < 2) == is_decimal


def test_other_numbers_settle_a_mark():
    for other, trips in (("0.500", 1.2), ("7.25", 1.2), ("1.000.000", 1200), ("7,5", 1200)):
        assert parse(f"o;d;n\na;b;1.200\nb;a;{other}\nb;c;3\n")["a", "b"] == trips
    assert parse("o,d,n\na,b,1.200\nb,a,850.000\n")["a", "b"] == 1.2


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"\x89HDF\r\n\x1a\n\0\0", "OMX.*openmatrix"),
        (b"$VR\n* zones\n2\n1 2\n0 5\n3 0\n", "Visum.*ReadPTVMatrix"),
        (b"$O;D3\r\n* from to\r\n0 24\r\n1.0\r\n1 2 5\r\n", "Visum.*ReadPTVMatrix"),
        (b"\x03\x00$BK\xb0\x00", "Visum.*ReadPTVMatrix"),
        (b"$VISION\n$ODPAIR:FROMZONENO;TOZONENO\n1;2\n", "Visum"),
        (b'<data><interval><tazRelation from="1" to="2" count="5"/></interval></data>', "SUMO"),
        (b'<?xml version="1.0"?>\n<routes><route id="r" edges="a b"/></routes>', "SUMO.*net.xml"),
        (b'<routes>\n<trip id="0" from="a" to="b"/>\n</routes>', "SUMO.*duarouter"),
        (b"<population>\n<person/>\n</population>", "XML"),
    ],
)
def test_other_formats_are_refused_by_name(data, name):
    for read in (parse_demand, parse_flows):
        with pytest.raises(InputError, match=f"this is .*{name}"):
            read(data, "file")


def test_a_trip_table_past_the_limit_is_refused_before_it_is_read(monkeypatch):
    monkeypatch.setattr(limits, "EDGES", 5)
    with pytest.raises(InputError, match="more than 5 entries"):
        parse(TNTP.replace("2 : 5.5", "2 : many"))
    with pytest.raises(InputError, match="more than 5 entries"):
        parse(",a,b,c,d\n" + "".join(f"{zone},1,1,0,0\n" for zone in "abcd"))

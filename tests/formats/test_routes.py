import random
import warnings
from datetime import datetime, timedelta

import pandas as pd
import pytest

from trackpaths import InputError, TrackPathsWarning
from trackpaths.formats import parse_flows, read_flows, read_routes

pytestmark = pytest.mark.filterwarnings("error")

ROUTES = [("1", "2", "3"), ("1", "4", "3")]


@pytest.fixture
def routes(tmp_path):
    def read(text):
        (tmp_path / "r.csv").write_text(text, encoding="utf-8")
        return read_routes(tmp_path / "r.csv")

    return read


def flows(text, **options):
    return parse_flows(text.encode(), "r.csv", **options)


@pytest.mark.parametrize(
    "text",
    [
        "Start;Via;End\n1;2;3\n1;4;3\n",
        "route,origin,via 1,via 2,destination\nLine 1,1,2,,3\nLine 2,1,,4,3\n",
        "from,stop1,stop2,to\n1,2,,3\n1,4,,3\n",
        "o_zone_id,d_zone_id,path_id,node_sequence\n7,8,0,1;2;3;\n7,8,1,1;4;3;\n",
        "route,nodes\nLine 1,1>2>3\nLine 2,1>4>3\n",
        "route,from,to\na,1,2\na,2,3\nb,1,4\nb,4,3\n",
        "route,node,to\na,1,2\na,2,3\na,3,\nb,1,4\nb,4,3\nb,3,\n",
        "plate,camera\nX,1\nY,1\nX,2\nY,4\nY,3\nX,3\n",
        "trip,seq_no,node,time\na,10,3,9:00\na,2,2,9:00\na,1,1,9:00\nb,1,1,\nb,2,4,\nb,3,3,\n",
        "route,node,travel time\na,1,0\na,2,9\na,3,4\nb,1,0\nb,4,5\nb,3,1\n",
        "route,order,node\na,3e0,3\na,2e0,2\na,1e0,1\nb,1e0,1\nb,3e0,3\nb,2e0,4\n",
        "route,idx,node\na,2,3\na,1,2\na,0,1\nb,0,1\nb,2,3\nb,1,4\n",
        "car,node,hour,minute\nX,3,9,1\nX,2,8,59\nX,1,8,5\nY,1,7,0\nY,4,7,1\nY,3,7,2\n",
        "origin,destination,k,node\n1,3,0,1\n1,3,0,2\n1,3,0,3\n1,3,1,1\n1,3,1,4\n1,3,1,3\n",
        # Numbered afresh, under known headings and others.
        "vehicle,trip,node\nX,1,1\nY,1,1\nX,1,2\nY,1,4\nX,1,3\nY,1,3\n",
        "origin,destination,route,node\nA,B,1,1\nA,B,1,2\nA,B,1,3\nA,C,1,1\nA,C,1,4\nA,C,1,3\n",
        "shift,route,step,node\nam,1,1,1\nam,1,2,2\nam,1,3,3\npm,1,1,1\npm,1,2,4\npm,1,3,3\n",
        "id,trip,node,t\nX,1,1,0\nX,1,2,5\nX,1,3,9\nY,1,1,1\nY,1,4,6\nY,1,3,8\n",
        "route,node,mode\na,1,bus\na,2,bus\na,3,tram\nb,1,bus\nb,4,tram\nb,3,tram\n",
    ],
)
def test_tables(text, routes):
    assert routes(text) == ROUTES


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("line,route,node\nN,1,a\nN,1,b\nS,1,c\nS,1,d\n", "ab cd"),
        ("date,trip,node\n1.3.26,1,a\n1.3.26,1,b\n2.3.26,1,a\n2.3.26,1,c\n", "ab ac"),
        ("0,1,2\n1,2,3\n1,4,3\n", "012 123 143"),
    ],
)
def test_a_guess_at_the_routes_is_announced(text, expected, routes):
    with pytest.warns(TrackPathsWarning, match="read as"):
        assert routes(text) == list(map(tuple, expected.split()))


def test_a_column_of_any_heading_may_keep_routes_apart(routes):
    with pytest.warns(TrackPathsWarning, match="different routes where 'corridor' differs"):
        assert routes("corridor,route,node\nN,1,1\nN,1,2\nN,1,3\nS,1,1\nS,1,4\nS,1,3\n") == ROUTES


@pytest.mark.parametrize(
    "text",
    [
        "eins,zwei,drei\n1,2,3\n1,4,3\n",
        "alpha beta gamma\n1 2 3\n",
        "Our routes\nP,Q,R\n1,2,3\n1,4,3\n",
        "col1,col2,col3\n1,2,3\n1,4,3\n",
        "one,two,three\na,b,c\nd,e\n",
        "Anfang,Mitte,Schluss\nKiel,Bonn,Ulm\nKiel,Jena,Ulm\n",
        "Origin,Halfway,Destination\nKiel,Bonn,Ulm\n",
        "origin,destination,trips\n1,3,50\n",
        "route,origin,destination\nr1,1,3\nr2,2,3\n",
        "linie,halt\nA,1\nA,2\nB,1\nB,3\n",
        "hop1,hop2,hop3\nn1,n2,n3\n",
        "0,1,2\na,b,c\n",
        "route_id,n1,n2\nr1,1,2\n",
        "1 2 3,5\n1 4 3,2\n",
        '"{1,2,3}",5\n"{1,4,3}",2\n',
        "X,08:00,1\nX,08:05,2\n",
    ],
)
def test_an_unknown_header_is_no_route(text, routes):
    with pytest.raises(InputError, match=r"line \d: .*head the columns"):
        routes(text)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c\nd,e,f\nd,g,f\n",
        "Kiel,Bonn\nUlm,Jena\n",
        "7,8,9\n1,2,3\n1,4,3\n",
        "source,a,target\nsource,b,target\n",
        "start,a,end\n",
        "s,a,t\n",
    ],
)
def test_a_first_route_is_no_header(text, routes):
    assert routes(text) == [tuple(line.split(",")) for line in text.split()]


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%dT%H:%M+01:00",
        "%Y/%m/%d %H:%M UTC",
        "%d.%m.%Y %H:%M",
        "%d.%m.%y %H.%M",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d %b %Y %H:%M",
        "%d-%b-%y %H:%M:%S",
        "%A, %B %d, %Y at %I:%M:%S %p",
        "%a %b %d %H:%M:%S %Y",
        "%d/%b/%Y:%H:%M:%S +0100",
        "%H:%M %d/%m/%Y",
        "%Y%m%dT%H%M%S",
        "%Y%m%d%H%M%S",
        "%d/%m/%Y;%H:%M",
        "%Y%m%d;%Hh%M",
    ],
)
def test_times_order_a_route_over_the_new_year(spelling, routes):
    start = datetime(2025, 12, 31, 23, 50)
    rows = [
        f"{vehicle};{node};{(start + timedelta(minutes=7 * step)).strftime(spelling)}\n"
        for vehicle, route in zip("XY", ROUTES, strict=True)
        for step, node in enumerate(route)
    ]
    random.Random(spelling).shuffle(rows)
    header = "vehicle;node;date;time\n" if ";" in spelling else "vehicle;node;Passed\n"
    assert sorted(routes(header + "".join(rows))) == ROUTES


def timed(*times):
    """A table in which the vertex 1 has the first of these times, 2 the second, and so on."""
    rows = [f"X;{node};{time}\n" for node, time in enumerate(times, 1)]
    return "vehicle;node;time\n" + "".join(rows[1:] + rows[:1])


@pytest.mark.parametrize(
    "times",
    [
        ("9:05", "10:00", "10:00:30"),
        ("11:55 AM", "12:05 PM", "1 pm"),
        ("23:50:00", "24:05:00", "25:00:00"),
        ("9", "10", "10,5"),
        ("07.55.30", "08.10.00", "08.11.00"),
        ("Mon 23:00", "Mon 23:30", "Mon 23:31"),
        ("31 Dec 23:55", "1 Jan 0:05", "1 Jan 0:06"),
        ("0955", "1005", "1010"),
        ("1772438400000", "1772438400500", "1772438401000"),
        ("2026-10-25 02:50+02:00", "2026-10-25 02:10+01:00", "2026-10-25T01:20Z"),
        ("2026-03-01 23:50", "2026-03-02", "2026-03-02 00:10"),
        ("01/03/2026 23:50", "02/03/2026 00:01", "02/03/2026 00:10"),
    ],
)
def test_times_are_compared_as_times(times, routes):
    assert routes(timed(*times)) == [("1", "2", "3")]


@pytest.mark.parametrize(
    ("times", "message"),
    [
        (("23:50", "23:58", "00:04"), "past midnight"),
        (("11:50 pm", "12:01 am", "12:30 am"), "past midnight"),
        (("23.55", "00.05", "00.10"), "past midnight"),
        (("2026-03-01 8:00", "2026-03-01 8:05", "2026-03-02 8:00"), "after more than 12 hours"),
        (("2355", "0005", "0010"), "past midnight"),
        (("11/12/2026", "12/01/2026", "12/02/2026"), "month was taken"),
    ],
)
def test_a_guess_at_the_order_is_announced(times, message, routes):
    with pytest.warns(TrackPathsWarning, match=message):
        assert routes(timed(*times)) == [("1", "2", "3")]


def test_equal_times_follow_the_rows_if_those_are_sorted(routes):
    for rows in ("X,1,8:00\nX,2,8:00\nX,3,8:01\n", "X,3,8:01\nX,2,8:00\nX,1,8:00\n"):
        with pytest.warns(TrackPathsWarning, match="same time"):
            assert routes("car,node,time\n" + rows) == [("1", "2", "3")]
    assert routes("car,node,time\nX,1,6:00\nX,2,20:00\n") == [("1", "2")]


def test_dates_and_times_in_a_workbook(tmp_path):
    moments = [datetime(2026, 3, 2, 0, 5), datetime(2026, 3, 1, 23, 55)]
    table = {"Trip": 1, "Stop": ["b", "a"], "Date": [m.date() for m in moments]}
    pd.DataFrame(table | {"Time": [m.time() for m in moments]}).to_excel(tmp_path / "r.xlsx")
    assert read_routes(tmp_path / "r.xlsx") == [("a", "b")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (timed("8:00", "8:05", "soon"), "line 3: 'soon' cannot be ordered"),
        (timed("8:00", "8:05", "8:75"), "line 3: '8:75' cannot be ordered"),
        (timed("8:00", "8:05", ""), "line 3: the time is missing"),
        (timed("1", "2", "8:00"), "line 3: '8:00' cannot be ordered"),
        (timed("8:00", "8:05", "2026-03-02 8:10"), "line 3: .* only one has a date"),
        (timed("8:00", "8:05", "8:10Z"), "line 3: .* only one has a time zone"),
        (timed("13/01/2026", "01/14/2026"), "line 3: .* disagree"),
        (timed("01/02/2026", "02/01/2026"), "line 3: .* the day or the month may come first"),
        ("car,node,time\nX,1,5\nX,2,9\nX,3,5\n", "line 4: route 'X' has two vertices"),
        ("route,node\n1,a\n1,b\n2,a\n2,c\n1,d\n1,e\n", "line 6: this route's name was used"),
        ("route,from,to\nr,1,2\nr,3,4\n", "line 3: this link begins at '3'"),
    ],
)
def test_what_cannot_be_ordered(text, message, routes):
    with pytest.raises(InputError, match=message):
        routes(text)


FLOWS = [
    "flow,route\n5.5,1 2 3\n0,1 4 3\n",
    "trips;route\n2,5;1-2-3\n0;1-4-3\n3;1-2-3\n",
    "stop1,stop2,stop3,Volume\n1,2,3,5.5\n1,4,3,0\n",
    "origin,via,destination,demand\n1,2,3,5.5\n1,4,3,0\n",
    "route,node,trips\na,1,5.5\na,2,5.5\na,3,5.5\nb,1,0\nb,4,\nb,3,\n",
    '[{"route": [1, 2, 3], "flow": 5.5}, {"route": [1, 4, 3], "flow": 0}]',
    '{"routes": [[1, 2, 3], [1, 4, 3]], "flows": [5.5, 0]}',
]


@pytest.mark.parametrize("text", FLOWS)
def test_flows(text, routes, tmp_path):
    assert list(dict.fromkeys(routes(text))) == ROUTES
    assert read_flows(tmp_path / "r.csv") == dict(zip(ROUTES, [5.5, 0], strict=True))


def test_parallel_links_are_different_routes():
    found = flows("route,flow\na -> #0 -> b -> c,2\na -> #1 -> b -> c,3\n")
    assert [(route, route.links[0], flow) for route, flow in found.items()] == [
        (("a", "b", "c"), ("a", "b", 0), 2),
        (("a", "b", "c"), ("a", "b", 1), 3),
    ]


def test_routes_without_flows_count_once_each():
    with pytest.warns(TrackPathsWarning, match="counts as one trip"):
        assert flows("a,b\na,c\na,b\n") == {("a", "b"): 2, ("a", "c"): 1}
    assert flows("route,pkw\na b,4\n", column="pkw") == {("a", "b"): 4}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("route,flow\na b,1\na c,-1\n", "line 3: the flow is '-1'"),
        ("route,flow\na b,1\na c,\n", "line 3: the flow is missing"),
        ("flow,route\n1,a b\n#N/A,a c\n", "line 3: the flow is missing"),
        ("route,flow\na b,NaN\n", "line 2: the flow is missing"),
        ("route,node,flow\nr,a,1\nr,b,2\n", "line 3: this route has the flows 1 and 2"),
        ('[{"path": [1], "flow": 1}, {"path": [2]}]', "route 2 has no flow"),
    ],
)
def test_bad_flows_are_refused_only_where_they_are_read(text, message, routes):
    assert routes(text)
    with pytest.raises(InputError, match=message):
        flows(text)


def test_a_damaged_file_raises_only_input_errors():
    rng = random.Random(2)
    texts = [*FLOWS, timed("1/3/2026 23:50", "2 Mar 2026 0:05"), timed("23:50", "0:05", "0:06")]
    texts += ["od,route,from,to,date,time\nA,1,1,2,2026-03-02,8:00\nA,1,2,3,2026-03-02,8:01\n"]
    for _ in range(2000):
        text = list(rng.choice(texts))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text[at : at + rng.choice([0, 1, 5, 30])] = rng.choice(["", *',;\n :-"0a'])
        with warnings.catch_warnings(action="ignore"):
            try:
                found = flows("".join(text))
            except InputError:
                continue
        assert all(all(route) and flow >= 0 for route, flow in found.items())


@pytest.mark.parametrize(
    "spelling",
    [
        "{{1,{},3}}",
        '{{"1","{}","3"}}',
        "[1, {}, 3]",
        "[ 1  {}  3]",
        "['1' '{}' '3']",
        "(1, {}, 3)",
        "c(1, {}, 3)",
        "WrappedArray(1, {}, 3)",
        "Index([1, {}, 3], dtype='int64')",
        "<1;{};3>",
        "array([1, {}, 3], dtype=int32)",
        "[np.int64(1), np.int64({}), np.int64(3)]",
        "[1.0, {}.0, 3.0]",
    ],
)
def test_printed_lists(spelling, routes):
    cells = [spelling.format(middle) for middle in (2, 4)]
    table = pd.DataFrame({"path": cells, "flow": [5, 2]})
    assert flows(table.to_csv()) == dict(zip(ROUTES, [5, 2], strict=True))
    assert routes(table[["path"]].to_csv(index=False)) == ROUTES
    assert routes("\n".join(cells)) == ROUTES


def test_names_in_printed_lists_may_hold_anything(routes):
    names = ("Doe, Jo", "A-1 (north)", "x>y")
    assert routes(f'path,flow\n"{list(names)}",1\n') == [names]
    assert routes('path,flow\n"[(0, 0), (1, 0), (1, 1)]",1\n') == [("(0, 0)", "(1, 0)", "(1, 1)")]
    for cell, message in (
        ("[1 2 ... 9]", "its middle"),
        ("[1, 2", "bracket"),
        ("[(1, 2), (2, 3)]", "list links"),
    ):
        with pytest.raises(InputError, match=f"line 2: .*{message}"):
            routes(f'path,flow\n"{cell}",1\n')


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3\n1,4,3\nTotal,2\n",
        "1 2 3\n1 4 3\nTotal: 2 routes\n",
        "route\n1 2 3\n1 4 3\nSum\n",
        "route,flow\n1 2 3,5\nroute,flow\n1 4 3,2\nTotal,7\n",
        "route,node\na,1\na,2\na,3\nb,1\nb,4\nb,3\nTotal,6\n",
    ],
)
def test_totals_are_no_route(text, routes):
    with pytest.warns(TrackPathsWarning, match="skipped as a row of totals"):
        assert routes(text) == ROUTES


def test_repeated_headers_and_floats_are_cleaned(routes):
    assert routes("route\n1,2.0,3\nroute\n1.0,4,3\n") == ROUTES
    assert routes("route,node\n1,1\n1.0,2.0\n1,3\nroute,node\n2,1\n2,4\n2.0,3\n") == ROUTES
    assert routes("a b,c\na\xa0b,d\n") == [("a b", "c"), ("a b", "d")]

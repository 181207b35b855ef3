"""Choices of columns, and how they reach the right table."""

import pickle

import igraph
import pytest

from trackpaths import InputError, TrackPathsWarning, count_routes
from trackpaths.formats import parse_demand, parse_flows, parse_vertices, readings
from trackpaths.formats.tables.choices import choosing
from trackpaths.formats.tables.ends import named_pairs
from trackpaths.formats.tables.roles import AmbiguousColumnError, ColumnError, MissingColumnError

pytestmark = pytest.mark.filterwarnings("error")

GRAPH = igraph.Graph.Formula("a-b-c")


def demand(text, **keywords):
    return parse_demand(text.encode(), "d.csv", **keywords)


def flows(text, **keywords):
    return parse_flows(text.encode(), "r.csv", **keywords)


@pytest.mark.parametrize(
    ("header", "best"),
    [
        ("to_zone,from_zone", (1, 0)),
        ("d_zone_id,o_zone_id", (1, 0)),
        ("link_id,from_node_,to_node_id", (1, 2)),
        ("ZoneTo,ZoneFrom", (1, 0)),
        ("from_node,to_node,source,target", (2, 3)),
        ("start_time,end_time,start station name,end station name,start_stop,end_stop", (4, 5)),
        ("origin_lat,destination_lat,origin_county,destination_county", (2, 3)),
        ("a,b", None),
        ("start,d", None),
        ("id,oid", None),
    ],
)
def test_the_two_ends(header, best):
    assert next(iter(named_pairs(header.split(","))), None) == best


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("o,d,am,pm\na,b,1,2\n", {"trips": "PM"}),
        ("o,d,am,pm\na,b,1,2\n", {"flow": 4}),
        ("o,d,trips\nb,a,2\n", {"origin": "d", "destination": "o"}),
        ("o,d,trips\nb,a,2\n", ("d", "o")),
        ("Title\nhome,km,work,n\na,7,b,2\n", {"origin": "home", "destination": "work"}),
        ("x,b,a,2\ny,a,c,0\n", {"origin": 3, "destination": 2, "trips": 4}),
        ("p,q,r,s\nx,b,a,2\n", {"origin": 3, "destination": 2, "trips": 4}),
        ("2,a,b\n", {"trips": 1}),
        ("home,to,trips\na,b,2\n", {"origin": "home"}),
        ("o,d,2025,2026\na,b,1,2\n", {"demand.trips": "2026"}),
    ],
)
def test_demand_by_choice(text, columns):
    assert demand(text, columns=columns) == {("a", "b"): 2}


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("weg,pkw\na b,2\n", {"route": "weg", "flow": "pkw"}),
        ("path,alt,flow\na c,a b,2\n", {"route": "alt"}),
        ("x,a-b,2\n", {"route": 2, "flow": 3}),
        ("l,h,k,n\nA,b,2,2\nA,a,1,2\n", {"route": "l", "node": "h", "order": "k"}),
        ("route,node,seq,t,flow\nA,b,1,9,2\nA,a,2,5,2\n", {"time": "t"}),
        ("route,stop,station,flow\nA,x,a,2\nA,y,b,2\n", {"node": "station"}),
        ('[{"route": ["a", "b"], "am": 1, "pm": 2}]', {"flow": "pm"}),
    ],
)
def test_flows_by_choice(text, columns):
    assert flows(text, columns=columns) == {("a", "b"): 2}


def test_sites_by_choice():
    assert parse_vertices("old,new\na,b\nb,c\n", GRAPH, columns={"site": "new"}) == ["b", "c"]
    assert parse_vertices("a,b\nb,c\n", GRAPH, columns={"site": 2}) == ["b", "c"]
    assert parse_vertices("site,k\na,2\nb,1\n", GRAPH, columns={"order": "k"}) == ["b", "a"]


@pytest.mark.parametrize(
    ("read", "text", "role", "headings"),
    [
        (demand, "o,d,trips,volume\na,b,1,2\n", "trips", ("trips", "volume")),
        (demand, "o,d,trips,trips\na,b,1,2\n", "trips", ("trips", "4")),
        (demand, "from,to,origin,destination,n\na,b,c,d,2\n", "origin", ("from", "origin")),
        (flows, "route,flow_am,flow_pm\na b,1,2\n", "flow", ("flow_am", "flow_pm")),
        (flows, "nodes,stops,flow\na b,a c,2\n", "route", ("nodes", "stops")),
        (flows, "route,stop,station\nA,x,a\nA,y,b\n", "node", ("stop", "station")),
        (lambda text: parse_vertices(text, GRAPH), "site,node\na,b\n", "site", ("site", "node")),
    ],
)
def test_a_tie_shows_how_to_choose(read, text, role, headings):
    with pytest.raises(AmbiguousColumnError, match=f"columns={{'{role}': .*--column") as caught:
        read(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.role, error.headings) == (role, headings)


def test_a_copy_or_an_empty_column_is_no_rival():
    assert demand("o,d,trips,volume,flow\na,b,2,2,\n") == {("a", "b"): 2}


@pytest.mark.parametrize(
    ("columns", "error", "message"),
    [
        ({"trips": "pm"}, MissingColumnError, "no column 'pm'; choose from 'o', 'd', 'trips'"),
        ({"trips": 4}, MissingColumnError, "no column 4"),
        ({"trips": 0}, MissingColumnError, "no column 0"),
        ({"trip": 3}, ColumnError, "no role 'trip'; .* demand: origin, destination, trips"),
        ({"log.time": 3}, ColumnError, "no role 'log.time'"),
        ({"origin": 1, "trips": "o"}, ColumnError, "chosen as both origin and trips"),
        ({"trips": None}, InputError, "give a heading or a number"),
        ("trips", InputError, "columns must map roles"),
    ],
)
def test_bad_choices(columns, error, message):
    with pytest.raises(error, match=message):
        demand("o,d,trips\na,b,2\n", columns=columns)


def test_a_choice_for_a_matrix_is_not_passed_over():
    matrix = ",a,b\na,0,2\nb,0,0\n"
    with pytest.raises(ColumnError, match=r"demand\.trips=2 was not used"):
        demand(matrix, columns={"trips": 2})
    with pytest.warns(TrackPathsWarning, match="column='pm' was not used"):
        assert demand(matrix, column="pm") == {("a", "b"): 2}


def read_three_tables(choices):
    with readings() as lines, choosing(choices):
        routes = flows("route,am,pm\na b,1,2\nb a,3,4\n")
        sites = parse_vertices("n,node\nb,a\na,b\n", GRAPH, ordered=False)
        log = [{"car": "X", "t": t, "u": 9 - t, "site": site} for t, site in enumerate("ab")]
        count_routes(routes, sites, log)
    return [line.partition(";")[0] for line in lines]


def test_choices_reach_the_tables_that_have_their_role_and_heading():
    assert read_three_tables({"flow": "pm", "time": "u", "sites.site": "1"}) == [
        "r.csv: route = 'route', flow = 'pm'",
        "the list: site = 'n'",
        "the log: vehicle = 'car', time = 'u', site = 'site'",
    ]


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"time": "when"}, "time=when was not used: .*the log: there is no column 'when'"),
        ({"colour": "n"}, "no table that was read has a role 'colour'"),
        ({"demand.origin": "n"}, "demand.origin=n was not used"),
        ({"site": 2}, "fits two tables; write log.site=2 or sites.site=2"),
    ],
)
def test_a_choice_must_reach_one_table(choice, message):
    with pytest.raises(ColumnError, match=message):
        read_three_tables({"flow": "pm"} | choice)

"""Where the lines of a street file meet, and what their from and to fields are worth."""

import random
from collections import Counter
from itertools import pairwise

import pytest

from tests.formats.helpers import links, read, read_with_warnings, refusal, warned
from tests.formats.test_streets import collection, feature


def line(*points, **properties):
    """A line through points of a grid with steps of about 100 m, perhaps with heights."""
    return feature([[7 + x / 1000, 30 + y / 1000, *z] for x, y, *z in points], **properties)


def size(graph):
    return graph.vcount(), graph.ecount()


def crossing(upper, lower, **common):
    """Two lines share an inner point, and a third joins two of their ends."""
    return collection(
        line((0, 1), (1, 1), (2, 1), **upper, **common),
        line((1, 0), (1, 1), (1, 2), **lower, **common),
        line((2, 1), (1, 2), **common),
    )


MEET, PASS = (5, 5), (4, 3)


@pytest.mark.parametrize(
    ("upper", "lower", "expected"),
    [
        ({}, {}, MEET),
        ({"layer": "0"}, {"bridge": "no"}, MEET),
        ({"layer": 1}, {"layer": "1"}, MEET),
        ({"layer": "roads"}, {"layer": "paths"}, MEET),
        ({"bridge": "F"}, {"tunnel": "F"}, MEET),
        ({"layer": "1"}, {}, PASS),
        ({"bridge": "viaduct"}, {}, PASS),
        ({"bridge": "yes", "layer": 2}, {"bridge": "yes"}, PASS),
        ({}, {"tunnel": "T"}, PASS),
        ({"other_tags": '"bridge"=>"yes","layer"=>"1"'}, {}, PASS),
        ({"tags": {"layer": "-1"}}, {}, PASS),
    ],
)
def test_lines_that_share_an_inner_point_meet_unless_their_levels_differ(upper, lower, expected):
    assert size(read(crossing(upper, lower, highway="primary"))) == expected


def test_levels_that_may_mean_something_else_get_a_warning():
    assert size(warned(crossing({"LEVEL": 1}, {"LEVEL": 2}), "levels, by 'LEVEL'")) == PASS
    assert size(read(crossing({"deck": 1}, {}))) == MEET
    assert size(warned(crossing({"deck": 1}, {}), "levels", columns={"layer": "deck"})) == PASS


def test_heights():
    def town(height):
        return collection(
            line((0, 1, 0), (1, 1, height), (2, 1, 0)),
            line((1, 0, 0), (1, 1, 0), (1, 2, 0)),
            line((2, 1, 9), (1, 2)),
        )

    assert size(read(town(0.2))) == MEET
    assert size(warned(town(6), "different heights")) == PASS


def test_a_bridge_meets_the_road_at_its_foot():
    road, bridge = line((0, 0), (1, 0), (2, 0)), line((1, 0), (1, 1), layer=1)
    assert size(read(collection(road, bridge, line((1, 1), (1, 2))))) == (5, 4)


@pytest.mark.parametrize(
    "fields",
    [
        ("F_ZLEV", "T_ZLEV"),
        ("F_ELEV", "T_ELEV"),
        ("from_level", "to_level"),
        ("NodeLevelF", "NodeLevelT"),
        ("startGradeSeparation", "endGradeSeparation"),
    ],
)
@pytest.mark.parametrize(("ground", "above"), [(0, 1), (None, "1"), ("M", "Q")])
def test_ends_meet_only_on_their_own_level(fields, ground, above):
    def link(start, end, *levels):
        return line(start, end, **dict(zip(fields, levels or (ground, ground), strict=True)))

    bridge = [link((0, 1), (1, 1), ground, above), link((1, 1), (2, 1), above, ground)]
    roads = [link((1, 0), (1, 1)), link((1, 1), (1, 2)), link((2, 1), (1, 2))]
    assert links(read(collection(*bridge, *roads))) == "1-2 2-3 3-6 4-5 5-6"


def test_measured_elevations_are_no_levels():
    first = line((0, 0), (1, 0), from_elev=12.5, to_elev=13.1)
    assert size(read(collection(first, line((1, 0), (1, 1), from_elev=13.2, to_elev=9)))) == (3, 2)


def test_a_cut_line_shares_out_its_length_and_keeps_the_rest():
    own = {"name": "Mill Lane", "oneway": "yes", "length": 400, "travel_time": 8, "lanes": 2}
    graph = read(collection(line((0, 0), (0, 1), (0, 1), (0, 4), **own), line((0, 1), (1, 1))))
    assert links(graph) == "1>3 3-4 3>2"
    assert graph.es["length"][:2] == pytest.approx([100, 300])
    assert graph.es["travel_time"][:2] == pytest.approx([2, 6])
    assert graph.es["length_m"][:2] == pytest.approx([111.2, 333.6], abs=0.05)
    assert (graph.es["name"][:2], graph.es["lanes"][:2]) == (["Mill Lane"] * 2, [2, 2])
    assert graph.es[1]["geometry"] == "LINESTRING (7.0 30.001, 7.0 30.004)"


def test_a_roundabout_in_one_piece_is_cut_where_streets_join_it():
    ring = line((0, 0), (1, 0), (1, 1), (0, 1), (0, 0), junction="roundabout")
    assert links(read(collection(ring, line((1, 1), (2, 2))))) == "1-2 2-3"
    text = collection(ring, line((1, 1), (2, 2)), line((2, 0), (1, 0)))
    assert links(read(text)) == "1>5 2-3 2>1 4-5 5>2"


def test_a_street_that_is_drawn_in_both_directions_is_not_cut_at_its_bends():
    bends = [(0, 0), (1, 0), (1, 1), (2, 1)]
    assert size(read(collection(line(*bends), line(*bends[::-1])))) == (2, 2)


@pytest.mark.parametrize("gap", [0, 0.003])
def test_an_end_that_only_touches_a_line_gets_a_warning(gap):
    def town(gap, **upper):
        road = line((0, 0), (30, 0), highway="primary", **upper)
        return collection(road, line((7, gap), (7, 1)), line((7, 1), (0, 0)))

    assert size(warned(town(gap), r"only touches, at 1 place, such as \(7.007, 30")) == (4, 3)
    assert size(read(town(gap + 0.01))) == size(read(town(gap, layer=1))) == (4, 3)


@pytest.mark.filterwarnings("ignore:.*pieces")
@pytest.mark.parametrize("seed", range(20))
def test_random_walks_on_a_grid_are_cut_at_their_ends_and_where_they_part(seed):
    rng, walks = random.Random(seed), []
    for _ in range(rng.randint(1, 6)):
        walk = [(rng.randrange(4), rng.randrange(4))]
        for dx, dy in rng.choices([(0, 1), (1, 0), (0, -1), (-1, 0)], k=rng.randint(1, 8)):
            walk.append((walk[-1][0] + dx, walk[-1][1] + dy))
        walks.append(walk)
    steps = {frozenset(step) for walk in walks for step in pairwise(walk)}
    degrees = Counter(point for step in steps for point in step)
    junctions = {walk[end] for walk in walks for end in (0, -1)}
    junctions |= {point for point, degree in degrees.items() if degree > 2}
    expected = [pair for w in walks for pair in pairwise(p for p in w if p in junctions)]

    graph = read_with_warnings(collection(*(line(*walk) for walk in walks)), directed=True)
    at = [(round((v["x"] - 7) * 1000), round((v["y"] - 30) * 1000)) for v in graph.vs]
    assert sorted(at) == sorted(junctions)
    assert [(at[u], at[v]) for u, v in graph.get_edgelist()] == expected


# From and to fields

SQUARE = [((0, 0), (1, 0)), ((1, 0), (1, 1)), ((1, 1), (0, 1)), ((0, 1), (0, 0)), ((1, 0), (2, 0))]


def with_fields(fields, names, as_table, shapes=SQUARE, **more):
    lines = [
        line(*shape, **dict(zip(fields, ends, strict=True)), **more)
        for shape, ends in zip(shapes, names.split(), strict=True)
    ]
    if not as_table:
        return collection(*lines)
    rows = [",".join([*fields, *more, "WKT"])]
    for each in lines:
        points = ", ".join(f"{x} {y}" for x, y in each["geometry"]["coordinates"])
        rows.append(",".join([*each["properties"].values(), f'"LINESTRING ({points})"']))
    return "\n".join(rows) + "\n"


@pytest.mark.parametrize("as_table", [False, True])
class TestFields:
    @pytest.mark.parametrize(
        "fields", [("start", "end"), ("FROM", "TO"), ("u", "v"), ("A", "B"), ("TNIDF", "TNIDT")]
    )
    def test_that_fit_the_drawing_name_the_nodes(self, fields, as_table):
        graph = read(with_fields(fields, "pq qr rs sp qt", as_table))
        assert links(graph) == "p-q p-s q-r q-t r-s"

    @pytest.mark.parametrize("fields", [("start", "end"), ("from", "to")])
    @pytest.mark.parametrize("posts", ["01 12 01 12 01", "01 12 56 67 89", "13 57 24 68 09"])
    def test_that_are_mileposts_or_house_numbers_do_not(self, fields, posts, as_table):
        graph = warned(with_fields(fields, posts, as_table), "do not seem to name nodes")
        assert links(graph) == "1-2 1-4 2-3 2-5 3-4"

    def test_of_nodes_are_followed_against_the_drawing_with_a_warning(self, as_table):
        text = with_fields(("from_node", "to_node"), "pq qr rs sp st", as_table)
        graph = warned(text, "(feature 5|line 6): .* joins 's' and 't', but its geometry")
        assert links(graph) == "p-q p-s q-r r-s s-t"

    def test_that_are_chosen_are_followed(self, as_table):
        text = with_fields(("start", "end"), "01 12 01 12 01", as_table)
        assert warned(text, "geometry", columns=("start", "end")).vcount() == 3

    def test_against_which_a_one_way_line_is_drawn(self, as_table):
        text = with_fields(("u", "v"), "pq qr sr sp qt", as_table, oneway="yes")
        assert links(warned(text, "drawn from 'v' to 'u'")) == "p>q q>r q>t s>p s>r"


def test_of_two_pairs_of_fields_the_one_that_fits_the_drawing_is_used():
    lines = [
        line(*shape, start=post[0], end=post[1], FNODE=ends[0], TNODE=ends[1])
        for shape, post, ends in zip(
            SQUARE, ["01", "12"] * 3, ["pq", "qr", "rs", "sp", "qt"], strict=False
        )
    ]
    assert links(read(collection(*lines))) == "p-q p-s q-r q-t r-s"


def test_a_line_runs_from_its_from_node_and_its_gaps_have_no_length():
    parts = [[[7.004, 30], [7.003, 30]], [[7.002, 30], [7.001, 30]]]
    text = collection(line((0, 0), (1, 0), u=1, v=2), feature(parts, "MultiLineString", u=2, v=3))
    graph = read(text)
    assert graph.es["length"] == pytest.approx([96.3, 192.6], abs=0.05)
    assert graph.es[1]["geometry"].startswith("LINESTRING (7.001 30.0")


def test_a_row_without_a_line():
    assert warned('n,WKT\n1,"LINESTRING (7 3,7.1 3)"\nTotal,\n', "totals").ecount() == 1
    assert "line 3: this row has no whole" in refusal('WKT,n\n"LINESTRING (7 3,7.1 3)",1\n,2\n')

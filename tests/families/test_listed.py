import json
import math
import random

import igraph
import numpy
import pytest

import trackpaths as tp
from tests.brute import lightest, sightings, subsets, tells_apart
from trackpaths.engine.loop import row_loop
from trackpaths.engine.run import Run
from trackpaths.families.listed import nearest
from trackpaths.families.listed.catalogue import word
from trackpaths.families.listed.rows import group_rows
from trackpaths.families.listed.search import ListedProblem

SIZE = 7


def case(seed):
    """Routes with any ends: reversed, shuffled, and on every third seed with repeated vertices."""
    rng = random.Random(seed)
    draw = rng.sample if seed % 3 else rng.choices
    routes = [tuple(draw(range(SIZE), k=rng.randint(1, 6))) for _ in range(rng.randint(1, 9))]
    routes += [route[::-1] for route in routes if rng.random() < 0.4]
    routes += [tuple(rng.sample(route, len(route))) for route in routes if rng.random() < 0.3]
    return rng, routes


def accepts(routes, trackers, see_all):
    return tells_apart({*routes, *[()] * see_all}, trackers)


@pytest.mark.parametrize("seed", range(90))
def test_every_method_is_honest_under_constraints(seed):
    rng, routes = case(seed)
    weights = [
        rng.choice([[1], [0, 1, 5], [0.1, 0.25, math.pi]][seed // 3 % 3]) for _ in range(SIZE)
    ]
    marked, see_all = rng.sample(range(SIZE), rng.randint(0, 3)), seed % 2 == 1
    required, forbidden = marked[2:], marked[:2]
    keywords = {"required": required, "forbidden": forbidden, "see_all": see_all}
    best = lightest(weights, lambda c: accepts(routes, c, see_all), required, forbidden)
    if best == math.inf:
        with pytest.raises(tp.InfeasibleError) as caught:
            tp.track_routes(routes, weights, **keywords)
        assert set(caught.value.routes) <= set(routes)
        assert not accepts(caught.value.routes, set(range(SIZE)) - set(forbidden), see_all)
        return
    for method in ("exact", "approx"):
        solution = tp.track_routes(routes, weights, method=method, time_limit=60, **keywords)
        chosen = set(solution.vertices)
        assert accepts(routes, chosen, see_all)
        assert set(required) <= chosen and chosen.isdisjoint(forbidden)
        assert solution.lower_bound <= best + 1e-9
        assert solution.weight <= solution.guarantee * best + 1e-9
        assert method == "approx" or (solution.optimal and solution.weight == pytest.approx(best))
        decoder = tp.Decoder.for_routes(routes, chosen)
        assert [decoder(sightings(route, chosen)) for route in routes] == routes


@pytest.mark.parametrize("seed", range(40))
def test_the_checker_and_the_rows_agree_with_the_definition(seed):
    rng, routes = case(seed)
    see_all = seed % 2 == 1
    words = sorted({*map(word, routes), *[""] * see_all})
    problem = ListedProblem(words, frozenset(), Run([1.0] * SIZE))
    x = [rng.choice([0, 0, 0.2, 0.5, 1]) for _ in range(SIZE)]
    rows = [*problem.first_rows(), *problem.separate(x), *problem.repair(x)[1]]
    for chosen in subsets(range(SIZE)):
        verdict = tp.verify_routes(routes, chosen, see_all=see_all)
        assert bool(verdict) == accepts(routes, chosen, see_all)
        if verdict:
            assert all(row.shortfall([v in chosen for v in range(SIZE)]) <= 0 for row in rows)
        else:
            assert set(verdict.routes) <= set(routes)
            assert not accepts(verdict.routes, chosen, see_all)


def test_duplicates_count_once_and_order_counts():
    solution = tp.track_routes(iter([["a", "b"], ("a", "b"), ["b", "a"]]))
    assert solution.vertices == ("a", "b")
    assert json.loads(json.dumps(solution.to_dict()))["parameters"] == {
        "routes": [["a", "b"], ["b", "a"]],
        "see_all": False,
    }


def test_one_route_needs_a_tracker_only_to_be_seen():
    assert tp.track_routes([["a", "b"]]).vertices == ()
    assert tp.track_routes([["a", "b"]], {"a": 2, "b": 1, "far": 0}, see_all=True).vertices == (
        "b",
    )


def test_an_array_gives_plain_numbers():
    solution = tp.track_routes(numpy.array([[0, 1, 3], [0, 2, 3]]), numpy.array([1, 5, 2, 1]))
    assert solution.to_dict()["vertices"] == [2]


def test_a_graph_gives_names_weights_and_edges():
    graph = igraph.Graph.Ring(4)
    graph.vs["name"], graph.vs["cost"] = list("1234"), [1, 5, 1, 2]
    assert tp.track_routes([[1, 2, 3], [1, 4, 3]], "cost", graph=graph).vertices == ("4",)
    with pytest.raises(tp.InputError, match="from '1' to '3', which no edge joins"):
        tp.track_routes([[1, 3]], graph=graph)
    with pytest.raises(tp.InputError, match="not in the graph"):
        tp.verify_routes([[1, 2]], [9], graph=graph)


def test_a_constraint_off_the_routes_holds_and_is_pointed_out():
    routes = [["a", "b"], ["a"]]
    with pytest.warns(tp.TrackPathsWarning, match="No route passes .*: x"):
        assert tp.track_routes(routes, required=["x"]).vertices == ("b", "x")
    with pytest.warns(tp.TrackPathsWarning, match="No route passes .*: x"):
        assert tp.track_routes(routes, {"a": 1, "b": 2}, forbidden=["x"]).weight == 2


@pytest.mark.parametrize(
    ("routes", "weights", "message"),
    [
        ("routes.txt", None, "not a list of routes"),
        ([], None, "is empty"),
        (["a", "b"], None, "route 1 is 'a'"),
        ([["a"], {"a", "b"}], None, "route 2 .* not a sequence"),
        ([["a"], []], None, "route 2 is empty"),
        ([[["a"]]], None, "no name"),
        ([["a", "b"]], "cost", "pass graph="),
        ([["a", "b"]], [1, 2], "as a mapping"),
        ([["a", "b"]], {"a": 1}, "'b' has no weight"),
        ([[0, 5]], [1, 2], "5 has no weight"),
    ],
)
def test_bad_input_names_its_cause(routes, weights, message):
    with pytest.raises(tp.InputError, match=message):
        tp.track_routes(routes, weights)


@pytest.mark.parametrize("seed", range(30))
def test_rows_of_groups_hold_for_every_solution(seed):
    rng = random.Random(seed)
    routes = {tuple(sorted(rng.sample(range(SIZE), rng.randint(2, 5)))) for _ in range(7)}
    routes = sorted(routes | ({max(routes)[::-1]} if seed % 2 else set()))
    x = numpy.array([rng.uniform(0, 0.25) for _ in range(SIZE)])
    rows = list(group_rows(nearest.Block([word(route) for route in routes], x)))
    assert rows or seed % 2
    assert all(row.need > 1 and row.shortfall(x) > 0 for row in rows)
    for chosen in subsets(range(SIZE)):
        if tells_apart(routes, chosen):
            assert all(row.shortfall([v in chosen for v in range(SIZE)]) <= 0 for row in rows)


@pytest.mark.parametrize("seed", range(15))
def test_a_list_in_several_blocks_has_the_same_optimum(seed, monkeypatch):
    monkeypatch.setattr(nearest, "BLOCK_ROUTES", 2 + seed % 3)
    routes = sorted(set(case(seed)[1]))
    run = Run([1.0] * SIZE, seconds=60)
    row_loop(ListedProblem(list(map(word, routes)), frozenset(), run), run)
    assert run.proved and tells_apart(routes, run.best)
    assert run.weight == lightest([1] * SIZE, lambda c: tells_apart(routes, c))

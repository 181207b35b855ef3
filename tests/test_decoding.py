import pickle
import random
from collections import defaultdict
from itertools import permutations

import igraph
import pytest

import trackpaths as tp
from tests.brute import all_routes, connected_graphs, is_route, random_graph, sightings, subsets
from trackpaths.api.validation import family_of
from trackpaths.families.simple import legs


def judge(graph, s, t, trackers, routes, guesses):
    """Decode the sightings of every route and some guesses, against the list of all routes."""
    fitting = defaultdict(set)
    for route in routes:
        fitting[sightings(route, trackers)].add(route)
    decoder = tp.Decoder(graph, s, t, trackers)
    for seen in {*fitting, *guesses}:
        if len(fitting[seen]) == 1:
            assert {decoder(seen)} == fitting[seen]
            continue
        with pytest.raises(tp.InfeasibleError if fitting[seen] else tp.InputError) as caught:
            decoder(seen)
        assert not fitting[seen] or len(set(caught.value.routes) & fitting[seen]) == 2


def test_every_sequence_of_every_set_on_every_small_graph():
    for graph in connected_graphs(5):
        s, t = 0, graph.vcount() - 1
        routes = all_routes(graph, s, t)
        for trackers in subsets(range(graph.vcount())):
            guesses = [seen for size in range(4) for seen in permutations(trackers, size)]
            judge(graph, s, t, trackers, routes, guesses)


@pytest.mark.parametrize("rounds", [0, 5])
@pytest.mark.parametrize("seed", range(60))
def test_any_trackers_on_random_graphs(seed, rounds, monkeypatch):
    monkeypatch.setattr(legs, "_ROUNDS", rounds)
    rng = random.Random(seed)
    graph = random_graph(rng, 14, rng.randint(5, 12))
    if seed % 4 == 0:
        graph = igraph.Graph.Lattice([4, 4], circular=False)
    s, t = rng.sample(range(14), 2)
    routes = all_routes(graph, s, t)
    for size in (2, 3, 4, 6):
        trackers = rng.sample(range(14), size)
        guesses = [tuple(rng.sample(trackers, rng.randint(2, size))) for _ in range(10)]
        judge(graph, s, t, trackers, routes, guesses)


@pytest.mark.parametrize("seed", range(30))
def test_a_solution_decodes_every_route(seed):
    rng = random.Random(seed)
    graph = random_graph(rng, 16, 9)
    trackers = tp.track(graph, 0, 1, method="approx").vertices
    for route in all_routes(graph, 0, 1):
        assert tp.decode(graph, 0, 1, trackers, sightings(route, trackers)) == route


@pytest.mark.parametrize("seed", range(5))
def test_few_trackers_on_a_large_graph_give_two_real_routes(seed):
    graph = igraph.Graph.Lattice([20, 20], circular=False)
    trackers = set(random.Random(seed).sample(range(400), 60))
    seen = sightings(family_of(graph, 0, 399).random_route(seed), trackers)
    with pytest.raises(tp.InfeasibleError) as caught:
        tp.decode(graph, 0, 399, trackers, seen)
    assert len(set(caught.value.routes)) == 2
    for route in caught.value.routes:
        assert is_route(graph, route, 0, 399) and sightings(route, trackers) == seen


EDGES = [tuple(edge) for edge in ["sa", "ab", "bc", "ct", "sm", "mt", "am", "bm", "cz"]]


@pytest.mark.parametrize(
    ("trackers", "seen", "message"),
    [
        ("abc", "ax", "sighting 'x' is not in the graph"),
        ("abc", "am", r"sighting 2 \('m'\) is not one of the trackers"),
        ("abc", "aba", r"sighting 3 \('a'\) comes twice"),
        ("abcz", "abcz", r"sighting 4 \('z'\) lies on no route"),
        ("abc", "ac", r"between sighting 1 \('a'\) and sighting 2 \('c'\): no route goes"),
        ("abc", "c", r"between the source 's' and sighting 1 \('c'\)"),
        ("abc", "ba", r"between sighting 2 \('a'\) and the target 't': every way .* crosses"),
        ("sabc", "abc", "must begin with it"),
        ("abct", "abc", "must end with it"),
        ("sabc", "as", "is the source but not first"),
        ("abct", "ta", "is the target but not last"),
    ],
)
def test_impossible_sightings_say_where_they_break(trackers, seen, message):
    with pytest.raises(tp.InputError, match=message):
        tp.decode(EDGES, "s", "t", list(trackers), list(seen))


@pytest.mark.parametrize(
    ("seen", "message"),
    [
        ("", "every listed route passes a tracker"),
        ("b", r"at sighting 1 \('b'\): .* first"),
        ("ac", r"at sighting 2 \('c'\): .* next"),
        ("ab", r"after sighting 2 \('b'\)"),
    ],
)
def test_sightings_off_the_list_say_where_they_break(seen, message):
    with pytest.raises(tp.InputError, match=message):
        tp.Decoder.for_routes([list("abc"), list("cba")], list("abc"))(list(seen))


def test_listed_routes_that_look_alike_are_named():
    with pytest.raises(tp.InfeasibleError) as caught:
        tp.Decoder.for_routes([list("ab"), list("ab"), list("ba")], ["a"])(["a"])
    assert caught.value.routes == (("a", "b"), ("b", "a"))


def test_a_hopeless_search_ends_without_a_verdict():
    graph = igraph.Graph.Lattice([12, 12], circular=False)
    with pytest.raises(tp.TrackPathsError, match="did not decide") as caught:
        tp.decode(graph, 0, 132, [143, 11], [143, 11], time_limit=0)
    assert type(caught.value) is tp.TrackPathsError


def test_sightings_need_an_order():
    with pytest.raises(tp.InputError, match="no order"):
        tp.decode(EDGES, "s", "t", ["a", "b"], {"a", "b"})


def test_a_decoder_can_be_sent_to_another_process():
    decoder = pickle.loads(pickle.dumps(tp.Decoder(EDGES, "s", "t", list("abcm"))))
    assert decoder(iter("am")) == tuple("samt")


def test_a_graph_that_changes_between_calls_is_read_afresh():
    graph = igraph.Graph.Ring(4)
    assert tp.decode(graph, 0, 2, [1], []) == (0, 3, 2)
    graph.delete_edges([(0, 3)])
    graph.add_edge(0, 2)
    assert tp.decode(graph, 0, 2, [1], []) == (0, 2)

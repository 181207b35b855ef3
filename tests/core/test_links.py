"""Links as people name, price and save them."""

import json
import pickle

import igraph
import networkx
import pytest

import trackpaths as tp
from trackpaths.cli import main
from trackpaths.core.links import Links
from trackpaths.core.network import Network
from trackpaths.core.sites import Sites
from trackpaths.formats import result_text
from trackpaths.solution import Route

STREETS = """from,to,link_id,name,cost
s,a,L1,High Street,4
a,t,L2,High Street,3
s,b-c,L3,Mill Lane,2
b-c,t,L4,Ferry Road,5
b-c,t,L5,=Bridge,1
"""
ENDS = "--source s --target t --on links"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text(STREETS)
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.fixture
def streets(run):
    return tp.read_graph("g.csv")


def named(graph, link, **asked):
    return tp.verify(graph, "s", "t", [link], on="links", **asked).sites[0]


@pytest.mark.parametrize(
    "typed", [("s", "a"), ["a", "s"], ("s", "a", 0), "a-s", "s -> a", "s,a", "L1"]
)
def test_ways_to_name_a_link(streets, typed):
    assert named(streets, typed) == ("s", "a")


@pytest.mark.parametrize("typed", ["L5", "b-c-t#1", "b-c->t #1", "t,b-c,1", ("b-c", "t", "1")])
def test_ways_to_name_a_parallel_link(streets, typed):
    assert named(streets, typed) == ("t", "b-c", 1)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("b-c-t", "fits 2 links; name one of t-b-c#0, t-b-c#1"),
        ("s-t", "no edge joins"),
        (("s", "a", 1), "there is only s-a"),
        (("s", "aa"), "did you mean 'a'"),
        ("a", "give its two ends"),
    ],
)
def test_a_link_that_is_none_or_several(streets, typed, message):
    with pytest.raises(tp.InputError, match=message):
        named(streets, typed)


def test_an_arc_has_a_direction_only_where_routes_follow_it():
    graph = networkx.DiGraph([("s", "a"), ("a", "t"), ("s", "t")])
    with pytest.warns(tp.TrackPathsWarning, match='one-way links; routes="directed"'):
        assert named(graph, "a->s") == ("s", "a")
    with pytest.raises(tp.InputError, match="there is only s->a"):
        named(graph, "a->s", routes="shortest")


@pytest.mark.parametrize(
    "weights", ["cost", [4, 3, 2, 5, 1], {f"L{i}": int(w) for i, w in enumerate("43251", 1)}]
)
def test_weights(streets, weights):
    solution = tp.track(streets, "s", "t", on="links", weights=weights)
    assert (solution.sites, solution.costs) == ((("s", "b-c"), ("t", "b-c", 1)), (2, 1))
    assert str(solution).startswith("2 trackers on links of weight 3, proved optimal")
    assert solution.vertices == ()


def test_opposite_arcs_of_unequal_weight_are_announced():
    graph = igraph.Graph([(0, 1), (1, 0), (1, 2), (2, 1), (0, 2), (2, 0)], directed=True)
    with pytest.warns(tp.TrackPathsWarning) as caught:
        solution = tp.track(graph, 0, 2, on="links", weights=[1, 9, 5, 5, 7, 7])
    assert (solution.sites, solution.ignored) == (((1, 2),), ())
    assert "0-1 differ in weight" in str(caught[-1].message)


def test_routes_say_which_parallel_link_they_take(streets):
    verdict = tp.verify(streets, "s", "t", ["L1"], on="links")
    one, other = pickle.loads(pickle.dumps(verdict)).routes
    assert one == ("s", "b-c", "t") == other
    assert one != other
    assert "b-c → #1 → t" in str(verdict)
    assert sorted(links[-1][2] for links in verdict.to_dict()["routes_links"]) == [0, 1]


def test_listed_routes_may_name_parallel_links(streets):
    routes = [Route(["b-c", "t"], [("b-c", "t", k)]) for k in (0, 1)]
    for graph in (streets, None):
        assert len(tp.track_routes(routes, graph=graph, on="links", see_all=True).sites) == 2
    with pytest.warns(tp.TrackPathsWarning, match="which parallel link"):
        tp.track_routes([("s", "b-c", "t")], graph=streets, on="links")


@pytest.mark.parametrize("on", ["vertices", "links"])
def test_a_listed_route_against_an_arc(on):
    ring = igraph.Graph.Ring(3, directed=True)
    with pytest.warns(tp.TrackPathsWarning, match="against a one-way link, at 1->0"):
        assert tp.track_routes({(0, 1): 5, (1, 0): 2}, graph=ring, on=on).optimal


def test_all_routes_say_what_they_ignore():
    ring = igraph.Graph.Ring(4, directed=True)
    ring.vs["through"] = [True, False, True, True]
    with pytest.warns(tp.TrackPathsWarning, match='routes="directed"'):
        results = tp.track(ring, 0, 2), tp.verify(ring, 0, 2, [1]), *tp.track_many(ring, [(0, 2)])
    assert all("one-way links and zones were ignored" in str(result) for result in results)
    assert results[0].weight == 1


@pytest.mark.parametrize("asked", [{}, {"routes": "shortest", "on": "links"}])
def test_faults_that_are_not_supported_name_those_that_are(streets, asked):
    with pytest.raises(tp.InputError, match=r"routes='all' with on='links'.*track_routes"):
        tp.track(streets, "s", "t", faults=1, **asked)


@pytest.mark.parametrize("saved", ["t.csv", "t.json"])
def test_saved_links_keep_id_and_street_and_read_back(run, tmp_path, saved):
    status, out, _ = run(f"track g.csv {ENDS} --weights cost -o {saved}")
    assert (status, out.splitlines()[1]) == (0, "s-b-c    Mill Lane")
    assert all(word in (tmp_path / saved).read_text() for word in ("L3", "Mill Lane", "L5"))
    back = json.loads(run(f"verify g.csv {ENDS} --trackers {saved} --json")[1])
    assert (back["valid"], back["sites"]) == (True, [["s", "b-c"], ["t", "b-c", 1]])
    assert "ask with --on links" in run(f"verify g.csv --source s --target t --trackers {saved}")[2]


def test_graphml_marks_the_edges(streets, tmp_path):
    solution = tp.track(streets, "s", "t", on="links", weights="cost")
    (tmp_path / "t.graphml").write_text(result_text(streets, solution, "graphml"))
    assert tp.read_graph("t.graphml").es.select(chosen=True)["link_id"] == ["L3", "L5"]


@pytest.mark.parametrize(
    "text",
    [
        "s,a\nb-c,t,1\n",
        "s-a, L5",
        "link_id\nL1\nL5\n",
        "from;to;key\ns;a;\nb-c;t;1\n",
        "link_id,from_node_id,to_node_id\nL1,s,a\nL5,b-c,t\n",
        '[["s", "a"], "L5"]',
    ],
)
def test_lists_of_links(run, tmp_path, text):
    (tmp_path / "list.txt").write_text(text)
    out = run(f"verify g.csv {ENDS} --trackers list.txt --json")[1]
    assert json.loads(out)["sites"] == [["s", "a"], ["t", "b-c", 1]]


def test_faults_on_the_command_line(run):
    assert "of which any 1 may fail" in run(f"track g.csv {ENDS} --faults 1 -o t.csv")[1]
    status, out, _ = run(f"verify g.csv {ENDS} --faults 1 --trackers L1,L5")
    assert (status, "out of service" in out) == (1, True)
    status, out, _ = run(f"decode g.csv {ENDS} --trackers L1 L4 L5 --failed L4 --sightings")
    assert (status, out.split()[-3:]) == (0, ["t-b-c#0", "Ferry", "Road"])
    assert run(f"track g.csv {ENDS} --faults 2")[0] == 1


def test_luxembourg(shared):
    graph = tp.read_graph(shared / "road-luxembourg-osm.mtx")
    solution = tp.track(graph, "41113", "72093", on="links", method="approx", time_limit=0)
    assert (len(solution.sites), solution.optimal) == (4628, True)


def test_a_merged_street_has_all_its_names():
    graph = igraph.Graph([(0, 1)], edge_attrs={"name": ["['Park Way', \"King's Road\"]"]})
    assert "Park Way / King's Road" in result_text(
        graph, tp.verify(graph, 0, 1, ["0-1"], on="links"), "csv"
    )


def test_connectors_are_the_zones_and_the_links_at_them():
    graph = igraph.Graph([(0, 1), (1, 2), (2, 3), (3, 0)], vertex_attrs={"through": [1, 1, 0, 1]})
    network = Network(graph)
    assert Sites(network).connectors == {2}
    links = Links(network)
    assert links.named_set(links.connectors) == ((1, 2), (2, 3))
    arcs = Links(network, one_way=True)
    assert set(arcs.named_set(arcs.connectors)) == {(1, 2), (2, 1), (2, 3), (3, 2)}

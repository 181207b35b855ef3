"""Results that the releases saved still open, and mean what they meant."""

import copy
import dataclasses
import json
import pickle

import pytest

import trackpaths as tp
from tests.released.record import FIRST, RELEASES, SECOND, STORED, fields, graph_of, results, town
from trackpaths.cli import main
from trackpaths.core.network import Network
from trackpaths.families.table import sites_behind
from trackpaths.formats import read_vertices, result_text
from trackpaths.visual import svg_text

pytestmark = pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")

PICKLED = {r: json.loads((STORED / r / "pickled.json").read_text()) for r in RELEASES}
FIELDS = {release: PICKLED[release]["fields"] for release in RELEASES}
NAMES = [(release, name) for release in RELEASES for name in FIELDS[release]]
FILES = [
    (release, path.name)
    for release, name in NAMES
    for path in sorted((STORED / release).glob(f"{name}.*"))
    if name != "counts"
]


def unpickled(release, name):
    return pickle.loads((STORED / release / f"{name}.pickle").read_bytes())


def sites_in(old):
    """The sites among a result's recorded fields."""
    return old.get("sites") or old.get("links") or old["vertices"]


def holds(new, old):
    """Whether `new` says all that `old` does; a mapping may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], old[key]) for key in old)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize(("release", "name"), NAMES)
def test_a_pickled_result_keeps_its_fields_and_works(release, name):
    result, graph = unpickled(release, "results")[name], graph_of(name)
    assert holds(fields(result), FIELDS[release][name])
    assert bool(result) != name.endswith("-no")
    assert result == copy.deepcopy(result) == dataclasses.replace(result)
    assert hash(result) == hash(dataclasses.replace(result))
    if isinstance(result, tp.Verdict):
        assert str(result).startswith("yes" if result else "no")
    elif name == "counts":
        assert sum(row["trips"] for row in result.to_rows()) == result.trips == 3
        assert "3 trips" in str(result)
        graph = None
    else:
        assert str(result).startswith(str(len(result.sites)))
        first_name = result.sites[0][0] if result.on == "links" else result.sites[0]
        assert first_name in result._repr_html_()
        assert all(step.name in repr(step) for step in getattr(result, "steps", ()))
    if graph is not None:
        assert "Łódź" in svg_text(graph, result)
    saved = json.loads((STORED / release / f"{name}.json").read_text())
    del saved["format"]
    assert holds(json.loads(result_text(graph, result, "json")), saved)


@pytest.mark.parametrize("release", RELEASES)
def test_a_pickled_result_of_track_many(release):
    many = unpickled(release, "many")
    assert holds(json.loads(json.dumps(many.to_rows())), list(PICKLED[release]["rows"].values()))
    assert many.pairs == [("s", "t"), ("s", "s"), ("a", "t")]
    assert tp.verify(town(), "s", "t", many[0].sites, on=many[0].on)
    assert isinstance(many[1], tp.InputError)


@pytest.mark.parametrize(("release", "file"), FILES)
def test_a_saved_file_gives_its_sites_back(release, file):
    name, path = file.partition(".")[0], STORED / release / file
    old, graph = FIELDS[release][name], graph_of(name)
    on = old["parameters"].get("on", "vertices")
    if file.endswith(".graphml"):
        saved = tp.read_graph(path)
        assert (saved.vs["cost"], saved.ecount()) == (graph.vs["cost"], graph.ecount())
        if on == "links":
            chosen = [saved.vs[edge.tuple]["name"] for edge in saved.es.select(chosen=True)]
            assert sorted(map(sorted, chosen)) == sorted(sorted(link[:2]) for link in sites_in(old))
        else:
            assert sorted(saved.vs.select(chosen=True)["name"]) == sorted(sites_in(old))
    elif on == "links":
        sites = sites_behind(Network(graph, quiet=True), old["parameters"])
        assert sorted(map(list, read_vertices(path, sites))) == sorted(sites_in(old))
    else:
        assert sorted(read_vertices(path, graph)) == sorted(sites_in(old))


@pytest.mark.parametrize("kind", ["json", "csv"])
@pytest.mark.parametrize(
    ("release", "name", "flags", "status"),
    [
        (FIRST, "tracking", "", 0),
        (FIRST, "tracking-no", "", 1),
        (SECOND, "links", "--on links", 0),
        (SECOND, "directed-links", "--on links --routes directed", 0),
    ],
)
def test_the_command_checks_a_saved_set_on_a_saved_graph(kind, release, name, flags, status):
    graph, trackers = (str(STORED / release / f"{name}.{end}") for end in ("graphml", kind))
    trip = ["--source", "s", "--target", "t", *flags.split()]
    assert main(["verify", graph, *trip, "--trackers", trackers]) == status


@pytest.mark.parametrize(("name", "site"), [("plan", "a"), ("plan-links", "a->t")])
def test_a_saved_plan_brings_its_routes_and_sites_to_a_count(tmp_path, capsys, name, site):
    old = FIELDS[SECOND][name]
    assert (site.split("->") if name == "plan-links" else site) in old["sites"]
    (log := tmp_path / "log.csv").write_text(f"vehicle,time,site\nx,0,{site}\n")
    plan = str(STORED / SECOND / f"{name}.json")
    assert main(["count", plan, "--sites", plan, "--log", str(log), "--json"]) == 0
    counts = json.loads(capsys.readouterr().out)
    assert (counts["trips"], sorted(counts["sites"])) == (1, sorted(old["sites"]))


@pytest.mark.parametrize("release", RELEASES)
def test_the_same_questions_get_answers_of_the_same_meaning(release):
    for name, result in results(release).items():
        old = FIELDS[release][name]
        if name == "counts":
            assert holds(fields(result), old)
            continue
        assert holds(fields(result)["parameters"], old["parameters"]), name
        assert result.problem == old.get("problem", "plan")
        assert bool(result) != name.endswith("-no")
        if isinstance(result, tp.Plan):
            assert result.identified == old["identified"]
        if isinstance(result, tp.Solution):
            assert result.lower_bound <= old["weight"] and old["lower_bound"] <= result.weight
            assert {step["name"] for step in old["steps"]} <= {s.name for s in result.steps}

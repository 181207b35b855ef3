"""Decoders that the releases pickled answer as they did, and today's store only the question."""

import copy
import json
import pickle
import pickletools
import subprocess
import sys
import warnings

import pytest

import trackpaths as tp
from tests.released.record import RELEASES, SECOND, STORED, answer, answers, decoders, town


def recorded(release):
    return json.loads((STORED / release / "decoders.json").read_text())["answers"]


def as_sites(sightings):
    return [tuple(site) if isinstance(site, list) else site for site in sightings]


def made_today():
    with warnings.catch_warnings(action="ignore", category=tp.TrackPathsWarning):
        return decoders(SECOND)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("file", ["decoders", "used-decoders"])
@pytest.mark.parametrize("release", RELEASES)
def test_an_old_decoder_answers_as_it_did(release, file):
    loaded = pickle.loads((STORED / release / f"{file}.pickle").read_bytes())
    again = pickle.loads(pickle.dumps(loaded))
    for name, rows in recorded(release).items():
        assert type(loaded[name]) is tp.Decoder
        for sightings, expected in rows:
            for decoder in loaded[name], again[name]:
                assert answer(decoder, as_sites(sightings)) == expected, (name, sightings)


def test_old_decoders_load_in_a_new_process_even_without_the_inner_classes():
    script = """
import pickle, sys
from trackpaths.families.simple import legs
from trackpaths.families import table
vars(legs).pop("Terrain", None)
for path in sys.argv[1:]:
    print(*pickle.load(open(path, "rb"))["shortest"](["a"]))
"""
    paths = [str(STORED / release / "decoders.pickle") for release in reversed(RELEASES)]
    done = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["s a t"] * 2, done.stderr


@pytest.mark.parametrize("release", RELEASES)
def test_the_decoders_beside_the_checkout(shared, release):
    for decoder in pickle.loads((shared / f"../released/{release}/decoders.pickle").read_bytes()):
        assert decoder(["b", "a"]) == ("s", "b", "a", "t")


def test_a_pickle_names_no_inner_class_and_answers_the_same():
    made = made_today()
    stored = pickle.dumps(made, protocol=2)
    named = {text for code, text, _ in pickletools.genops(stored) if code.name == "GLOBAL"}
    public = {"trackpaths.api.decoding Decoder", "trackpaths.solution Route"}
    assert {name for name in named if name.startswith("trackpaths")} == public
    for name, decoder in pickle.loads(stored).items():
        if "links" not in name:
            assert json.loads(json.dumps(answers(name, decoder))) == recorded(SECOND)[name]
        for sightings, expected in recorded(SECOND)[name]:
            assert answer(decoder, as_sites(sightings)) == expected, (name, sightings)


def test_a_pickle_holds_the_graph_as_it_was_and_the_users_attributes():
    graph = town()
    decoder = tp.Decoder(graph, "s", "t", ["a", "007", "Łódź", "=b, c"])
    decoder.town = "ours"
    graph.delete_edges([("a", "t")])
    for other in pickle.loads(pickle.dumps(decoder)), copy.copy(decoder), copy.deepcopy(decoder):
        assert (other(["a"]), other.town) == (("s", "a", "t"), "ours")

"""Programs written against the release keep working. Additions are allowed."""

import dataclasses
import json

import pytest

import trackpaths as tp
from tests.released.record import (
    LESSONS,
    MODULES,
    RELEASES,
    SECOND,
    STORED,
    attributes,
    commands,
    find,
    parameters,
    town,
)
from trackpaths.cli import main

INTERFACE = {r: json.loads((STORED / r / "interface.json").read_text()) for r in RELEASES}
COMMANDS = {r: json.loads((STORED / r / "commands.json").read_text()) for r in RELEASES}


@pytest.mark.parametrize(
    ("release", "name"), [(r, name) for r in RELEASES for name in INTERFACE[r]["parameters"]]
)
def test_every_released_call_still_binds(release, name):
    old, new = INTERFACE[release]["parameters"][name], parameters(find(name))
    by_name = {parameter[0]: parameter for parameter in new}
    for place, (key, kind, default) in enumerate(old):
        _, new_kind, new_default = by_name.pop(key)
        assert new_kind in (kind, "POSITIONAL_OR_KEYWORD"), key
        assert default in (None, new_default), key
        assert kind == "KEYWORD_ONLY" or new[place][0] == key
    assert all(default or kind.startswith("VAR") for _, kind, default in by_name.values())


@pytest.mark.parametrize("release", RELEASES)
def test_names_stay_exported_and_classes_keep_their_bases(release):
    for name in INTERFACE[release]["parameters"]:
        module, _, path = name.partition(":")
        if module in MODULES:
            assert path.split(".")[0] in find(f"{module}:__all__")
    for name, bases in INTERFACE[release]["bases"].items():
        assert set(bases) <= {base.__name__ for base in find(name).__mro__}


@pytest.mark.parametrize("name", INTERFACE[SECOND]["attributes"])
def test_classes_keep_their_public_attributes(name):
    assert set(INTERFACE[SECOND]["attributes"][name]) <= set(attributes(find(name)))


@pytest.mark.parametrize("release", RELEASES)
def test_the_released_lessons_are_still_there(release):
    for name in INTERFACE[release]["names"]["lessons"]:
        assert callable(find(f"{LESSONS[release]}:{name}"))


def test_the_imports_of_the_released_notebooks():
    from trackpaths.visual import picture_of
    from trackpaths.visual.picture import Line

    picture = picture_of(town(), tp.verify(town(), "s", "t", ["a"]), height=480)
    changed = dataclasses.replace(
        picture,
        title="Changed",
        roles={**picture.roles, "007": "forbidden"},
        lines=[Line(["s", "a", "t"], "one route", "second")],
        rings=["a"],
        legend={"ring": "saw the traveller"},
    )
    svg = changed._repr_svg_()
    assert all(text in svg for text in ("Changed", "one route", "saw the traveller"))


@pytest.mark.parametrize(("release", "command"), [(r, c) for r in RELEASES for c in COMMANDS[r]])
def test_every_released_flag_parses_as_it_did(release, command):
    now = commands()[command]
    for flag, old in COMMANDS[release][command].items():
        new = now.pop(flag)
        assert new["default"] == old["default"], flag
        assert new["nargs"] == old["nargs"] or (old["nargs"], new["nargs"]) == (None, "?"), flag
        assert new["required"] <= old["required"], flag
        assert new["choices"] is None or set(old["choices"] or [None]) <= set(new["choices"]), flag
    assert not any(new["required"] for new in now.values())


TRIP = "edges.txt --source s --target t"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.txt").write_text("s a\ns b\na t\nb t\n")
    (tmp_path / "routes.txt").write_text("s a t\ns b t\n")


@pytest.mark.parametrize(
    ("line", "status", "keys"),
    [
        (f"track {TRIP}", 0, "vertices weight lower_bound gap optimal guarantee stopped steps"),
        (f"track {TRIP} --time-limit 0", 0, "problem parameters method seconds"),
        (f"track {TRIP} --forbidden a b", 1, "error routes cycle"),
        (f"verify {TRIP} --trackers a", 0, "valid problem parameters vertices routes cycle"),
        (f"verify {TRIP} --trackers", 1, "valid routes"),
        (f"decode {TRIP} --trackers a --sightings a", 0, "route sightings"),
        (f"decode {TRIP} --trackers --sightings", 1, "error routes cycle"),
        ("feedback edges.txt --faults 1", 0, "vertices"),
        ("feedback edges.txt --faults 1 --verify a", 1, "valid cycle"),
        ("routes routes.txt --see-all", 0, "vertices"),
        ("routes routes.txt --verify s", 1, "valid routes"),
        ("routes routes.txt --trackers a --sightings a", 0, "route sightings"),
    ],
)
def test_exit_statuses_and_json_fields(files, capsys, line, status, keys):
    assert main([*line.split(), "--json"]) == status
    assert {"format", *keys.split()} <= json.loads(capsys.readouterr().out).keys()


@pytest.mark.parametrize(
    "line",
    [
        "track missing.txt --source s --target t",
        "track edges.txt --source s --target nowhere",
        f"track {TRIP} --no-such-flag",
        f"decode {TRIP} --trackers a b --sightings a b",
    ],
)
def test_bad_input_ends_with_status_2(files, line):
    assert main(line.split()) == 2


@pytest.mark.parametrize(("event", "status"), [(MemoryError, 3), (KeyboardInterrupt, 130)])
def test_a_failure_and_an_interrupt_keep_their_statuses(files, monkeypatch, event, status):
    def happen(*arguments, **keywords):
        raise event

    monkeypatch.setattr("argparse.ArgumentParser.parse_known_args", happen)
    assert main(f"track {TRIP}".split()) == status

"""Opens the Decoders that the first two releases pickled.

Those pickles hold the whole prepared search, and so name inner classes that have since moved,
changed or gone. Only their data is needed: `provide` lets pickle find something under each old
name, and `question_in` reads the question from the attributes that pickle then fills in.
Both tables describe files that exist already, so they never change.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from importlib import import_module
from types import ModuleType
from typing import Any

# Each class that a release's pickles name, as "module:class", with the methods that they name.
NAMED_BY_D14DD6C: Mapping[str, tuple[str, ...]] = {
    "decoding:_OfJourney": (),
    "decoding:_OfList": (),
    "forests.rooted:Forest": (),
    "network:Network": (),
    "routes.dag:Dag": (),
    "tracking.journey:Journey": (),
    "tracking.legs:Terrain": (),
}
NAMED_BY_D21C248: Mapping[str, tuple[str, ...]] = {
    "core.links:Links": (),
    "core.network:Network": (),
    "core.sites:Sites": (),
    "families.between:Rules": (),
    "families.directed.family:DirectedRoutes": ("_read",),
    "families.directed.roads:Roads": (),
    "families.listed.catalogue:Catalogue": (),
    "families.listed.family:ListedRoutes": ("_look_up",),
    "families.shortest.dag:Dag": (),
    "families.shortest.family:ShortestRoutes": ("_read", "_join"),
    "families.simple.family:AllRoutes": ("_read",),
    "families.simple.legs:Terrain": ("join",),
    "forests.rooted:Forest": (),
}


def provide(names: Mapping[str, tuple[str, ...]]) -> None:
    """Put an empty module, class or method under each of these names that no longer exists."""
    for name, methods in names.items():
        module_name, class_name = name.split(":")
        module = _module(f"trackpaths.{module_name}")
        if not hasattr(module, class_name):
            setattr(module, class_name, type(class_name, (), {}))
        for method in methods:
            if not hasattr(getattr(module, class_name), method):
                setattr(getattr(module, class_name), method, _never_called)


def _module(name: str) -> ModuleType:
    try:
        return import_module(name)
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):
            raise  # The module exists, and something that it imports does not.
        return sys.modules.setdefault(name, ModuleType(name))


def _never_called(*arguments: Any) -> None:
    raise NotImplementedError("this method only lets an old pickle load")


def question_in(state: dict[str, Any]) -> dict[str, Any]:
    """Take an old Decoder's own attributes out of its state, and give its question.

    Old objects are read through `vars`, since today's classes may mean other things by a name.
    """
    if "_reader" in state:
        return _question_of_d14dd6c(vars(state.pop("_reader")))
    del state["_last"]
    return _question_of_d21c248(vars(state.pop("_family")), state.pop("_trackers").elements())


def _question_of_d14dd6c(reader: dict[str, Any]) -> dict[str, Any]:
    network = vars(reader["network"])
    names, graph = network["names"], network["original"].copy()
    # That release knew neither zones nor the names that igraph keeps for a graph from networkx.
    for attribute in {"through", "_nx_name"}.intersection(graph.vs.attributes()):
        del graph.vs[attribute]
    question = {"graph": graph, "trackers": [names[v] for v in reader["trackers"]]}
    if "journey" in reader:
        return question | dict(vars(reader["journey"])["parameters"])
    # Routes are grouped by their sightings, and each is a string with a letter for each vertex.
    routes = [route for alike in reader["routes"].values() for route in alike]
    return question | {"routes": [[names[ord(letter)] for letter in route] for route in routes]}


def _question_of_d21c248(family: dict[str, Any], trackers: Any) -> dict[str, Any]:
    sites = vars(family["sites"])
    return {
        "graph": vars(sites["network"])["original"],
        "trackers": [sites["names"][v] for v in trackers],
        **family["parameters"],
    }

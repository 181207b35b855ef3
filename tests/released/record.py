"""Records what a release offers and writes, into the folder of stored/ that is named after it:

PYTHONPATH=a/checkout/of/d21c248 python tests/released/record.py d21c248
"""

import argparse
import dataclasses
import importlib
import inspect
import itertools
import json
import pickle
import sys
import typing
import warnings
from pathlib import Path

import igraph

import trackpaths as tp
from trackpaths import formats
from trackpaths.cli.arguments import parser

STORED = Path(__file__).with_name("stored")
# The first release has no links, directed routes, faults of routes, plans or counts.
RELEASES = FIRST, SECOND = "d14dd6c", "d21c248"
MODULES = ["trackpaths", "trackpaths.teaching", "trackpaths.formats", "trackpaths.visual"]
# Not exported, but shown in the manual or the notebooks, or handed to the user's code.
OTHERS = [
    "trackpaths:Decoder.for_routes",
    "trackpaths:Decoder.__call__",
    "trackpaths.many:Results.to_rows",
    "trackpaths.solution:Progress",
    "trackpaths.solution:Step",
    "trackpaths.visual.picture:Line",
]
LESSONS = {FIRST: "trackpaths.visual.lessons", SECOND: "trackpaths.lessons"}
OTHERS_SINCE_SECOND = [
    "trackpaths:Plan.to_rows",
    "trackpaths.cli:main",
    "trackpaths.explorer:Explorer",
    "trackpaths.planning.counts:Counts",
    "trackpaths.planning.counts:Group",
    "trackpaths.plans:PlanProgress",
    "trackpaths.solution:Route",
    "trackpaths.visual.picture:Picture",
]
ROUTES = [["s", "a", "t"], ["s", "a", "Łódź", "t"], ["s", "007", "a", "t"], ["s", "007", "t"]]


def town():
    """The graph of the stored results, with names that a careless reader would change."""
    names = ["s", "a", "007", "Łódź", "=b, c", "t"]
    edges = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 4), (3, 4), (1, 5), (2, 5), (3, 5), (4, 5)]
    columns = {"x": [0, 1, 1, 2, 2, 3], "y": [1, 2, 0, 2, 0, 1], "cost": [9, 1.5, 2, 3, 4, 9]}
    return igraph.Graph(edges, vertex_attrs={"name": names} | columns)


def one_way_town():
    """The town with one-way streets, parallel links, link ids, lengths and a zone."""
    graph = town()
    graph.to_directed("acyclic")
    graph.add_edges([("007", "a"), ("s", "a"), ("Łódź", "a")])
    graph.vs["through"] = [name != "=b, c" for name in graph.vs["name"]]
    graph.es["link_id"] = [f"L{e}" for e in range(graph.ecount())]
    graph.es["km"] = [1, 1, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1]
    return graph


def graph_of(name):
    """The graph that the result of this name is about."""
    return one_way_town() if name.startswith("directed") else town()


def results(release):
    """A result of each kind, for each problem that the release added."""
    return first_results() if release == FIRST else second_results()


def second_results():
    graph, one_way, links = town(), one_way_town(), {"on": "links"}
    flows = {tuple(route): flow for route, flow in zip(ROUTES, [5, 2.5, 3, 7], strict=True)}
    log = [("x", 0, "a"), ("y", 5, "007"), ("y", 9, "a"), ("z", 7, "a"), ("z", 8, "007")]
    directed = {"routes": "directed", **links}
    return {
        "links": tp.track(graph, "s", "t", required=[("a", "007")], **links),
        "links-faults": tp.track(graph, "s", "t", faults=1, **links),
        "links-no": tp.verify(graph, "s", "t", [("s", "a")], **links),
        "directed": tp.track(one_way, "s", "t", routes="directed", weights="cost"),
        "directed-links": tp.track(one_way, "s", "t", weights="km", **directed),
        "directed-links-no": tp.verify(one_way, "s", "t", ["L2"], **directed),
        "routes-faults": tp.track_routes(ROUTES, faults=1),
        "routes-faults-no": tp.verify_routes(ROUTES, ["a", "007", "Łódź"], faults=1),
        "plan": tp.plan(flows, 3.5, graph=graph, weights="cost"),
        "plan-links": tp.plan(flows, 2, graph=graph, **links),
        "counts": tp.count_routes(flows, ["a", "007"], log),
    }


def decoders(release):
    """A Decoder for each kind of question that the release could ask."""
    graph, one_way, inner = town(), one_way_town(), ["a", "007", "Łódź", "=b, c"]
    unnamed = igraph.Graph(graph.get_edgelist())
    numbered = unnamed.copy()
    numbered.vs["_nx_name"] = list("uvwxyz")
    made = {
        "all": tp.Decoder(graph, "s", "t", inner),
        "too few": tp.Decoder(graph, "s", "t", ["a", "007"]),
        "unnamed": tp.Decoder(unnamed, 0, 5, [1, 2, 3, 4]),
        "from networkx": tp.Decoder(numbered, 0, 5, [1, 2, 3, 4]),
        "shortest": tp.Decoder(graph, "s", "t", ["a"], routes="shortest"),
        "lengths": tp.Decoder(one_way, "s", "t", inner, routes="shortest", lengths="km"),
        "listed": tp.Decoder.for_routes(ROUTES, inner),
        "listed on a graph": tp.Decoder.for_routes(ROUTES, inner, graph=graph),
    }
    if release == FIRST:
        return made
    ids, steps = one_way.es["link_id"], [("s", "a"), ("a", "t"), ("007", "t"), ("a", "Łódź")]
    edges = [tuple(graph.vs[ends]["name"]) for ends in graph.get_edgelist()]
    parallel = find("trackpaths.solution:Route")("sat", [("s", "a", 1), ("a", "t")])
    return made | {
        "links": tp.Decoder(graph, "s", "t", edges[2:7], on="links"),
        "links, faults": tp.Decoder(graph, "s", "t", edges, on="links", faults=1),
        "shortest links": tp.Decoder(one_way, "s", "t", ids, routes="shortest", on="links"),
        "directed": tp.Decoder(one_way, "s", "t", inner, routes="directed"),
        "directed links": tp.Decoder(one_way, "s", "t", ids[2:], routes="directed", on="links"),
        "listed, see all": tp.Decoder.for_routes(ROUTES, ["a", "Łódź"], see_all=True),
        "listed, faults": tp.Decoder.for_routes(ROUTES, inner * 2, faults=1),
        "listed links": tp.Decoder.for_routes(ROUTES, steps, on="links"),
        "listed links on a graph": tp.Decoder.for_routes(ROUTES, ids, on="links", graph=one_way),
        "listed parallel links": tp.Decoder.for_routes(
            [*ROUTES, parallel], [("s", "a", 1), *steps[1:]], on="links"
        ),
    }


def answer(decoder, sightings):
    """A route with its links, or the kind of error, as JSON holds them."""
    try:
        route = decoder(sightings)
    except tp.TrackPathsError as error:
        return type(error).__name__
    return json.loads(json.dumps([route, getattr(route, "links", [])]))


def answers(name, decoder):
    """What a decoder makes of each short sequence of sites: all routes, and some errors."""
    graph = one_way_town()
    sites = [1, 2, 3, 4] if name in ("unnamed", "from networkx") else graph.vs["name"][1:5]
    if "links" in name:
        sites = [tuple(graph.vs[ends]["name"]) for ends in graph.get_edgelist()]
        sites = [*dict.fromkeys(sites), ("s", "a", 0), ("s", "a", 1), "L10"]
    tried = [seen for size in range(4) for seen in itertools.permutations(sites, size)]
    found = [[seen, answer(decoder, seen)] for seen in tried]
    return [row for i, row in enumerate(found) if i < 5 or row[1] != "InputError"]


def first_results():
    graph, costs = town(), {"weights": "cost"}
    return {
        "tracking": tp.track(graph, "s", "t", method="approx", required=["=b, c"], **costs),
        "shortest": tp.track(graph, "s", "t", routes="shortest", **costs),
        "feedback": tp.feedback_vertex_set(graph, 1, method="approx", **costs),
        "multicut": tp.multicut(graph.subgraph_edges([0, 1, 3]), [("007", "Łódź")], **costs),
        "routes": tp.track_routes(ROUTES, see_all=True, forbidden=["s", "t"]),
        "tracking-yes": tp.verify(graph, "s", "t", ["a", "007", "Łódź", "=b, c"]),
        "tracking-no": tp.verify(graph, "s", "t", ["007"]),
        "feedback-no": tp.verify_feedback(graph, ["a"], 1),
        "routes-no": tp.verify_routes(ROUTES, ["a"]),
    }


def find(name):
    """The object that "module:name.attribute" names."""
    module, _, path = name.partition(":")
    found = importlib.import_module(module)
    for part in path.split("."):
        found = getattr(found, part)
    return found


def parameters(function):
    """Each parameter's name, kind and default. Typed `**options` count one by one."""
    if isinstance(function, type) and not inspect.isfunction(function.__init__):
        return []
    found = []
    for p in inspect.signature(function).parameters.values():
        if str(p.annotation).startswith("Unpack["):
            (keywords,) = typing.get_args(eval(p.annotation, function.__globals__))
            found += [[key, "KEYWORD_ONLY", "None"] for key in sorted(keywords.__optional_keys__)]
        else:
            found.append([p.name, p.kind.name, None if p.default is p.empty else repr(p.default)])
    return found


def commands():
    """For each command, how each flag or positional argument is parsed."""
    (choice,) = (a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: {
            flag: {key: getattr(action, key) for key in ("nargs", "default", "required", "choices")}
            for action in command._actions
            for flag in action.option_strings or [action.metavar or action.dest]
        }
        for name, command in choice.choices.items()
    }


def fields(result):
    """The fields of a result as JSON holds them."""

    def plain(value):
        if isinstance(value, dict):
            return {str(key): plain(item) for key, item in value.items()}
        return list(map(plain, value)) if isinstance(value, list | tuple) else value

    return plain(dataclasses.asdict(result))


def bases(cls):
    """The public classes that this one is an instance of."""
    return [base.__name__ for base in cls.__mro__ if not base.__name__.startswith("_")]


def attributes(cls):
    """The public methods, properties and fields of a class that the library defines."""
    own = [base for base in cls.__mro__ if base.__module__.startswith("trackpaths")]
    names = {name for base in own for name in vars(base)}
    names.update(getattr(cls, "__dataclass_fields__", ()))
    return sorted(name for name in names if not name.startswith("_"))


def dump(path, data):
    """Write a dict of dicts, with one line for each inner entry."""
    parts = [
        f'"{part}": {{\n' + ",\n".join(f'"{k}": {json.dumps(v)}' for k, v in rows.items()) + "\n}"
        for part, rows in data.items()
    ]
    path.write_text("{" + ",\n".join(parts) + "}\n")


def record_interface(release, folder):
    names = [f"{m}:{name}" for m in MODULES for name in importlib.import_module(m).__all__]
    others = OTHERS if release == FIRST else OTHERS + OTHERS_SINCE_SECOND
    classes = [name for name in names if isinstance(find(name), type)]
    interface = {
        "parameters": {name: parameters(find(name)) for name in names + others},
        "bases": {name: bases(find(name)) for name in classes},
        "names": {"lessons": find(f"{LESSONS[release]}:__all__")},
    }
    if release != FIRST:
        described = [name for name in names + others if not name.endswith(":Explorer")]
        interface["attributes"] = {
            name: attributes(find(name)) for name in described if isinstance(find(name), type)
        }
    dump(folder / "interface.json", interface)
    dump(folder / "commands.json", commands())


def record_results(release, folder):
    made, pairs = results(release), [("s", "t"), ("s", "s"), ("a", "t")]
    keywords = {"forbidden": ["s", "t"]} if release == FIRST else {"on": "links"}
    many = tp.track_many(town(), pairs, **keywords)
    (folder / "results.pickle").write_bytes(pickle.dumps(made))
    (folder / "many.pickle").write_bytes(pickle.dumps(many))
    all_fields = {name: fields(result) for name, result in made.items()}
    dump(folder / "pickled.json", {"fields": all_fields, "rows": dict(enumerate(many.to_rows()))})
    in_every_format = ["tracking", "feedback", "routes", "tracking-no"]
    in_every_format += ["links", "directed-links", "plan", "plan-links"]
    for name, result in made.items():
        for kind in ["json", "csv", "graphml"] if name in in_every_format else ["json"]:
            graph = None if name == "counts" else graph_of(name)
            formats.write_whole(folder / f"{name}.{kind}", formats.result_text(graph, result, kind))


def record_decoders(release, folder):
    made = decoders(release)
    unused = pickle.dumps(made)
    expected = {name: answers(name, decoder) for name, decoder in made.items()}
    # A decoder that has been called holds more, so both states are kept.
    (folder / "decoders.pickle").write_bytes(unused)
    (folder / "used-decoders.pickle").write_bytes(pickle.dumps(made, protocol=2))
    dump(folder / "decoders.json", {"answers": expected})


if __name__ == "__main__":
    warnings.simplefilter("ignore", tp.TrackPathsWarning)
    (release,) = sys.argv[1:]
    (STORED / release).mkdir(exist_ok=True)
    for record in record_interface, record_results, record_decoders:
        record(release, STORED / release)

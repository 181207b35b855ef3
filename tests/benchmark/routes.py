"""Time and peak memory of decoding, shortest routes and listed routes, as a Markdown table.

The folder holds ChicagoSketch_net.tntp and Anaheim_net.tntp. Each run has a fresh process. Its
time is that of the library's calls; its memory is the peak of the process and its children.
Over several seeds, the table has the geometric mean of the times and the widest gap.
Exit status 1: one run's bound contradicts another's set.
"""

import random
from functools import partial
from statistics import geometric_mean

import igraph

import trackpaths as tp
from tests.benchmark import frame
from tests.benchmark.measuring import header, line, megabytes, timed
from tests.brute import sightings, tells_apart


def wandering_route(adjacency, s, t, rng):
    """The path at which a randomised depth-first search meets the target: long and winding."""
    route, seen = [s], {s}
    while route[-1] != t:
        if unseen := [v for v in adjacency[route[-1]] if v not in seen]:
            route.append(rng.choice(unseen))
            seen.add(route[-1])
        else:
            route.pop()
    return route


def decode(path, limit, seed, prepared):
    graph = tp.read_graph(path)
    names, adjacency = graph.vs["name"], graph.as_undirected().get_adjlist()
    ends, rng = ("882", "620"), random.Random(seed)
    trackers = set(tp.track(graph, *ends, time_limit=10, progress=False).vertices)
    walks = (wandering_route(adjacency, *map(names.index, ends), rng) for _ in range(1000))
    routes = [tuple(names[v] for v in walk) for walk in walks]
    sequences = [sightings(route, trackers) for route in routes]

    def decode_all():
        arguments = (graph, *ends, trackers)
        decoder = tp.Decoder(*arguments) if prepared else partial(tp.decode, *arguments)
        return list(map(decoder, sequences))

    decoded, seconds = timed(decode_all)
    assert decoded == routes
    return {"seconds": seconds}


def lattice(path, limit, seed, side):
    graph = igraph.Graph.Lattice([side, side], circular=False)
    options = {"routes": "shortest", "time_limit": limit, "seed": seed, "progress": False}
    return frame.reported(tp.track(graph, 0, side * side - 1, **options))


def listed(path, limit, seed, pairs, lengths=None, draw=0):
    """The five shortest routes of random pairs. `draw` seeds the list, and `seed` the search."""
    graph = tp.read_graph(path)
    if lengths is None:
        graph = graph.as_undirected()
    rng, routes = random.Random(draw), set()
    while len(routes) < 5 * pairs:
        s, t = rng.sample(range(graph.vcount()), 2)
        found = graph.get_k_shortest_paths(s, t, 5, weights=lengths)
        if len(found) == 5:
            routes.update(map(tuple, found))
    routes = sorted(routes)
    solution = tp.track_routes(routes, time_limit=limit, seed=seed, progress=False)
    assert tells_apart(routes, solution.vertices)
    return frame.reported(solution)


# Each title, with the network that its case reads and the function that runs it.
CASES = {
    "Decode 1,000 routes with one `Decoder`": ("ChicagoSketch", partial(decode, prepared=True)),
    "Decode 1,000 routes with `decode`": ("ChicagoSketch", partial(decode, prepared=False)),
    "Shortest routes across a 30×30 lattice": (None, partial(lattice, side=30)),
    "Shortest routes across a 100×100 lattice": (None, partial(lattice, side=100)),
    **{
        f"200 routes of Anaheim by {lengths or 'hops'}, list {draw}": (
            "Anaheim",
            partial(listed, pairs=40, lengths=lengths, draw=draw),
        )
        for lengths in (None, "length")
        for draw in range(3)
    },
    "10,000 routes of Anaheim": ("Anaheim", partial(listed, pairs=2000)),
    "10,000 routes of ChicagoSketch": ("ChicagoSketch", partial(listed, pairs=2000)),
}


def run_case(title, path, limit, seed):
    yield {}
    _, case = CASES[title]
    yield case(path, limit, seed)


def cell(runs):
    result = frame.summary(runs)
    text = frame.cell(result) if "weight" in result else f"{result['seconds']:.2f} s"
    if len(runs) > 1:
        times = sorted(run["seconds"] for run in runs)
        text += f" ({times[0]:.1f} to {times[-1]:.1f})"
    return f"{text}, {megabytes(result['peak'])}"


def main():
    asked = frame.new_parser(__doc__, folder="required").parse_args()
    versions, wrong = frame.versions(asked), False
    times = {version: [] for version in versions}
    header("Case", *versions)
    for title, (network, _) in CASES.items():
        if not frame.is_asked(title, asked):
            continue
        path = frame.public_file(asked.folder, f"{network}_net.tntp") if network else None
        if network and not path:
            continue
        case = run_case, title, path, asked.time_limit
        runs = {v: frame.over_seeds(*case, asked=asked, version=v) for v in versions}
        line(title, *map(cell, runs.values()))
        if solves := [run for own in runs.values() for run in own if "weight" in run]:
            wrong |= frame.contradicts(solves)
        for version, own in runs.items():
            times[version].append(geometric_mean(run["seconds"] for run in own))
    for version in asked.against:
        if times[version]:
            ratio = frame.times_as_long(times[version], times[versions[0]])
            print(f"\n{version} takes {ratio} times as long, as a geometric mean.")
    return int(wrong)

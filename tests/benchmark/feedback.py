"""Feedback vertex sets against known optima and against igraph, as Markdown tables.

The sections are "faults" (5 s for each case), "pace" (30 s) and "direct" (60 s, on generated
graphs, which need no folder). --only takes sections, or parts of file names such as pace/013.

Each solve runs in a fresh process, so its time includes starting the solver; reading the graph is
left out. Memory is the peak of the process and its children together. trackpaths uses two cores if
it can, so more than one job for two cores slows it. Exit status 1: an optimum is contradicted.
"""

import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise

import igraph

import trackpaths as tp
from tests.benchmark import frame
from tests.benchmark.feedback_optima import PACE, WITH_FAULTS
from tests.benchmark.measuring import crc_weights, folder_of, header, line, measure, megabytes

SIZE, FAULTS = 2000, 10


def nearly_cubic(girth):
    """A ring with a random chord at each vertex that can take one without a shorter cycle."""
    graph, rng = igraph.Graph.Ring(SIZE), random.Random(0)
    for v in rng.sample(range(SIZE), SIZE):
        if graph.degree(v) == 2:
            near = set(graph.neighborhood(v, girth - 2))
            if far := [u for u, d in enumerate(graph.degree()) if d == 2 and u not in near]:
                graph.add_edge(v, rng.choice(far))
    return graph


def subdivided(graph, inner):
    size, edges = graph.vcount(), []
    for u, v in graph.get_edgelist():
        edges += pairwise([u, *range(size, size + inner), v])
        size += inner
    return igraph.Graph(size, edges)


GENERATED = {
    "nearly cubic, girth 11": lambda: nearly_cubic(11),
    "nearly cubic, girth 14": lambda: nearly_cubic(14),
    "subdivided lattice": lambda: subdivided(igraph.Graph.Lattice([21, 21], circular=False), 2),
    "subdivided clique": lambda: subdivided(igraph.Graph.Full(37), 3),
}


def solve(case, seed):
    """One solve, in the process that `measure` starts."""
    name, faults = case["file"], case["faults"]
    given = GENERATED[name]() if name in GENERATED else tp.read_graph(case["path"])
    weights = crc_weights(given.vs["name"] if given.is_named() else range(given.vcount()))
    graph = igraph.Graph(given.vcount(), given.get_edgelist()).simplify()
    yield {}
    start = time.perf_counter()
    if case["method"] == "igraph":
        chosen = graph.feedback_vertex_set()
        result = {"weight": len(chosen), "lower_bound": len(chosen), "optimal": True}
    else:
        solution = tp.feedback_vertex_set(
            graph,
            faults,
            weights=weights if case["weights"] == "crc" else None,
            method=case["method"],
            time_limit=case["limit"],
            seed=seed,
            progress=False,
        )
        chosen, result = solution.vertices, frame.reported(solution)
    result |= {"seconds": time.perf_counter() - start, "size": graph.vcount()}
    if not tp.verify_feedback(graph, chosen, faults):
        sys.exit(f"not a solution: {case}")
    yield result


def attempt(case, asked, version):
    """A case's summary over the seeds. igraph has no time limit: past ours, it gives None."""
    if case["method"] == "igraph":
        result = measure(solve, case, 0, limit=case["limit"])
        return result if "weight" in result else None
    runs = frame.over_seeds(solve, case, asked=asked, version=version)
    optimum = case.get("optimum")
    is_wrong = frame.contradicts(runs, optimum, optimum) if optimum else frame.contradicts(runs)
    return frame.summary(runs) | {"is wrong": is_wrong}


def cells(result):
    return result["weight"], result["lower_bound"], f"{result['seconds']:.2f} s"


def contradictions(results):
    return sum(result["is wrong"] for result in results)


def with_faults(rows, run):
    header("Graph", "Faults", "Weights", "Optimum", "Weight", "Bound", "Time")
    results = []
    for row, result in zip(rows, run(rows, "auto", 5), strict=True):
        line(row["file"], row["faults"], row["weights"], row["optimum"], *cells(result))
        results.append(result)
    wrong = contradictions(results)
    print(
        f"\nProved {sum(r['optimal'] for r in results)} of {len(rows)}, the slowest in "
        f"{max(r['seconds'] for r in results):.2f} s; {wrong} contradict the optimum."
    )
    return wrong


def pace(rows, run):
    header("Graph", "Vertices", "Optimum", "Weight", "Bound", "Time", "igraph")
    results, proved = [], 0
    for row, result, rival in zip(
        rows, run(rows, "auto", 30), run(rows, "igraph", 30), strict=True
    ):
        theirs = f"{rival['weight']} in {rival['seconds']:.2f} s" if rival else "no answer"
        line(row["file"], result["size"], row["optimum"], *cells(result), theirs)
        results.append(result)
        proved += rival is not None
    reached = sum(r["weight"] == row["optimum"] for row, r in zip(rows, results, strict=True))
    wrong = contradictions(results)
    print(
        f"\nOf {len(rows)}: {reached} reach the optimum, {sum(r['optimal'] for r in results)} "
        f"are proved (igraph: {proved}), and {wrong} contradict it."
    )
    return wrong


def direct(rows, run):
    header("Graph", "Vertices", "Weights", "Weight", "Bound", "Time", "Peak memory", "Factor")
    results = []
    for row, result in zip(rows, run(rows, "direct", 60), strict=True):
        factor = result["stopped"] or result["guarantee"]
        memory = megabytes(result["peak"])
        line(row["file"], result["size"], row["weights"], *cells(result), memory, factor)
        results.append(result)
    print(
        f"\nWith {FAULTS} faults, direct finished {sum(not r['stopped'] for r in results)} of "
        f"{len(rows)}, in at most {max(r['seconds'] for r in results):.1f} s and "
        f"{max(r['peak'] for r in results) / 1e6:.0f} MB."
    )
    return contradictions(results)


def sections():
    """Each section's name, the function that runs and prints it, and its cases."""
    known = [
        {"file": file, "faults": faults, "weights": weights, "optimum": optimum}
        for file, by_weights in WITH_FAULTS.items()
        for weights, optima in by_weights.items()
        for faults, optimum in enumerate(optima, 1)
    ]
    published = [
        {"file": f"pace/{number:03}.graph", "faults": 0, "weights": "unit", "optimum": optimum}
        for number, optimum in PACE.items()
    ]
    generated = [
        {"file": name, "faults": FAULTS, "weights": weights}
        for name in GENERATED
        for weights in ("unit", "crc")
    ]
    return [
        ("faults", with_faults, known),
        ("pace", pace, published),
        ("direct", direct, generated),
    ]


def available(section, rows, asked):
    """The cases that are asked for and at hand, with the paths of their files."""
    for row in rows:
        if not frame.is_asked(f"{section} {row['file']}", asked):
            continue
        if row["file"] in GENERATED:
            yield row
        elif asked.folder and (path := frame.public_file(asked.folder, row["file"])):
            yield row | {"path": path}


def main():
    parser = frame.new_parser(__doc__, folder="optional", time_limit=None)
    parser.add_argument("--jobs", type=int, default=1, help="run this many cases at a time")
    asked = parser.parse_args()
    wrong = 0
    with ThreadPoolExecutor(asked.jobs) as pool:

        def run(rows, method, limit, version):
            settings = {"method": method, "limit": asked.time_limit or limit}
            return pool.map(lambda row: attempt(row | settings, asked, version), rows)

        for version in frame.versions(asked):
            folder_of(version)  # Unpack it before several jobs ask for it.
            if asked.against:
                print(f"\n{version}:")
            for section, report, rows in sections():
                if rows := list(available(section, rows, asked)):
                    wrong += report(rows, partial(run, version=version))
    return int(wrong > 0)

"""Directed routes on street networks, beside the answer for all routes, as Markdown tables.

The small networks get 30 s and the large ones 10 s, unless --time-limit says otherwise. A case's
title is its file, its ends and its kind of site, as in "Sydney 21555 to 9399 links".

Exit status 1: a set does not track or a bound passes a weight; or, in this tree, a set on the
vertices of a small network is heavier than that for all routes, or a large network ends without
a bound or with a set larger than twice the optimum for all routes on links.
"""

import trackpaths as tp
from tests.benchmark import frame
from tests.benchmark.measuring import HERE, crc_weights, header, line, measure, timed

SMALL = (
    ("Anaheim_net.tntp", "162", "62"),
    ("Anaheim_net.tntp", "15", "9"),
    ("friedrichshain-center_net.tntp", "105", "182"),
    ("piedmont.graphml", "683790735", "53097976"),
    ("campolide.graphml", "1940782689", "1135834226"),
)
LARGE = (
    ("Austin_net.tntp", "6196", "313"),
    ("Philadelphia_net.tntp", "10996", "11208"),
    ("Sydney_net.tntp", "21555", "9399"),
)


def solve(path, source, target, keywords, crc, seed):
    graph = tp.read_graph(path)
    question = {"routes": keywords["routes"], "on": keywords["on"]}
    weights = crc_weights(graph.vs["name"]) if crc and keywords["on"] == "vertices" else None
    yield {}
    try:
        solution = tp.track(
            graph, source, target, weights=weights, seed=seed, progress=False, **keywords
        )
    except tp.TrackPathsError:
        yield {"weight": None, "lower_bound": 0, "optimal": False, "gap": 1, "seconds": 1}
        return
    yield frame.reported(solution) | {"size": len(solution.sites)}
    try:
        verdict, seconds = timed(
            lambda: tp.verify(graph, source, target, solution.sites, **question)
        )
    except tp.TrackPathsError:
        return
    yield {"valid": bool(verdict), "checked in": seconds}


def verify_cell(runs):
    if not all("valid" in run for run in runs):
        return "undecided"
    return f"{max(run['checked in'] for run in runs):.2f} s"


def compare(title, case, on, is_large, asked):
    """Print the line of one case, and say whether its results are as they must be."""
    limit = asked.time_limit or (10 if is_large else 30)
    keywords = {"routes": "directed", "on": on, "method": asked.method, "time_limit": limit}
    for_all = keywords | {"routes": "all", "on": "links" if is_large else on}
    reference = measure(solve, *case, for_all, asked.crc, 0)["weight"]
    cells, by_version = [], {}
    for version in frame.versions(asked):
        runs = frame.over_seeds(solve, *case, keywords, asked.crc, asked=asked, version=version)
        by_version[version] = runs
        worst = frame.summary(runs)
        cells.append("an error" if worst["weight"] is None else frame.cell(worst))
    ours, every_run = by_version[HERE], [run for runs in by_version.values() for run in runs]
    line(title, f"{reference:g}", *cells, verify_cell(ours))

    if frame.contradicts(every_run) or not all(run.get("valid", True) for run in every_run):
        return False
    if any(run["weight"] is None for run in ours):
        return False
    if is_large:
        return all(run["lower_bound"] > 0 and run["size"] <= 2 * reference for run in ours)
    # The reference has the first seed.
    return on == "links" or ours[0]["weight"] <= reference


def main():
    parser = frame.new_parser(__doc__, folder="required", time_limit=None)
    parser.add_argument("--on", nargs="+", default=["vertices", "links"])
    parser.add_argument("--size", nargs="+", choices=["small", "large"], default=["small", "large"])
    parser.add_argument("--method", default="auto")
    parser.add_argument("--crc", action="store_true", help="vertices weigh from 1 to 10")
    asked = parser.parse_args()
    right = True
    for size in asked.size:
        is_large = size == "large"
        reference = "All routes, on links" if is_large else "All routes"
        header("Case", reference, *(f"Directed: {v}" for v in frame.versions(asked)), "verify")
        for file, source, target in LARGE if is_large else SMALL:
            name = file.partition(".")[0].removesuffix("_net")
            for on in asked.on:
                title = f"{name} {source} to {target} {on}"
                if frame.is_asked(title, asked) and (path := frame.public_file(asked.folder, file)):
                    right &= compare(title, (path, source, target), on, is_large, asked)
    return int(not right)

"""What the benchmark's parts share: their options, runs over seeds, and the check of results."""

import argparse
import math
import random
import sys
from pathlib import Path
from statistics import geometric_mean

from tests.benchmark.measuring import HERE, add_versions, measure

# The fields of a Solution that a run reports.
SOLUTION_FIELDS = ("weight", "lower_bound", "gap", "optimal", "guarantee", "seconds", "stopped")


def new_parser(description, *, folder=None, time_limit=60):
    """A parser with the options of every part. A `folder` is "required" or "optional"."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    if folder:
        parser.add_argument(
            "folder",
            type=lambda text: Path(text).resolve(),
            nargs="?" if folder == "optional" else None,
            help="the folder with the public networks; docs/benchmarks.md names their sources",
        )
    parser.add_argument(
        "--only", nargs="+", default=[], metavar="TEXT", help="the cases whose titles hold a TEXT"
    )
    parser.add_argument("--time-limit", type=float, default=time_limit, metavar="SECONDS")
    parser.add_argument("--seeds", type=int, default=1, help="run each case with this many seeds")
    add_versions(parser)
    return parser


def versions(asked):
    """This tree, then the commits of --against."""
    return [HERE, *asked.against]


def is_asked(title, asked):
    """Whether --only lets the case with this title run."""
    return not asked.only or any(text in title for text in asked.only)


def public_file(folder, name):
    """The absolute path of a public file as text, or None, with a note, if the folder lacks it."""
    path = Path(folder, name).resolve()
    if not path.exists():
        print(f"{name} is not in {folder}, so its cases are left out.", file=sys.stderr)
        return None
    return str(path)


def seeded_terminals(graph, seed):
    """Two vertices, by name, drawn from the largest 2-connected block: every route lies in it."""
    block = max(graph.as_undirected().biconnected_components(), key=len)
    names = graph.vs[block]["name"] if graph.is_named() else block
    return random.Random(seed).sample(sorted(names), 2)


def over_seeds(function, *arguments, asked, version=HERE, limit=None):
    """One run of `function(*arguments, seed)` for each seed, each in a fresh process."""
    return [
        measure(function, *arguments, seed, version=version, limit=limit)
        for seed in range(asked.seeds)
    ]


def reported(solution):
    """A Solution as a run yields it."""
    return {name: getattr(solution, name) for name in SOLUTION_FIELDS}


def summary(runs):
    """One result for several runs: the widest gap, the mean time and the most memory."""
    worst = max(runs, key=lambda run: run.get("gap", 0))
    return worst | {
        "seconds": geometric_mean(run["seconds"] for run in runs),
        "peak": max(run["peak"] for run in runs),
    }


def contradicts(runs, lower=0, upper=math.inf):
    """Whether any bound exceeds any weight, among runs of one case and its reference values."""
    highest_bound = max(lower, *(run["lower_bound"] for run in runs))
    weights = [run["weight"] for run in runs if run["weight"] is not None]
    return highest_bound > min([upper, *weights]) * (1 + 1e-9)


def cell(result):
    """A proved optimum with its time, or else the bound, the weight and their gap."""
    if result["optimal"]:
        return f"{result['weight']:g} in {result['seconds']:.2f} s"
    if result["weight"] is None:
        return f"≥ {result['lower_bound']:g}"
    return f"{result['lower_bound']:g}–{result['weight']:g} ({result['gap']:.1%})"


def times_as_long(theirs, ours):
    """The geometric mean of the ratios of two lists of times, rounded down to two decimals."""
    ratio = geometric_mean(other / own for other, own in zip(theirs, ours, strict=True))
    return math.floor(100 * ratio) / 100

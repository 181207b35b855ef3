"""Generated graphs of growing size, as Markdown tables and a plot.

The families are street grid, lattice, cubic, random, scale-free, 50-wide lattice and K(2, 5000).

  hurry  approx at each size, and auto when it is given as long as approx took
  gaps   the gap of auto as it falls, at the largest size and up to --time-limit

Exit status 1: two runs contradict each other.
"""

import itertools
import math
import random
from collections import defaultdict
from functools import partial
from pathlib import Path

import igraph

from tests.benchmark import frame
from tests.benchmark.measuring import HERE, header, line, megabytes
from tests.benchmark.tracking import far_apart, run_track


def lattice(size):
    return igraph.Graph.Lattice([round(math.sqrt(size))] * 2, circular=False)


def street_grid(size):
    """A lattice that has lost a quarter of its streets."""
    graph = lattice(size)
    graph.delete_edges(random.sample(range(graph.ecount()), graph.ecount() // 4))
    return graph


FAMILIES = {
    "street grid": street_grid,
    "lattice": lattice,
    "cubic": lambda size: igraph.Graph.K_Regular(size, 3),
    "random": lambda size: igraph.Graph.Erdos_Renyi(size, m=3 * size // 2),
    "scale-free": lambda size: igraph.Graph.Barabasi(size, 2),
}


HUBS = "K(2, 5000)"
STRIP = "50-wide lattice"


def generated(family, size, method, limit, seed):
    """One run. The graph is the same for all seeds."""
    random.seed(0)
    if family == HUBS:
        question = igraph.Graph.Full_Bipartite(2, 5000), 2, 3
    elif family == STRIP:
        question = far_apart(igraph.Graph.Lattice([50, size // 50], circular=False))
    else:
        question = far_apart(FAMILIES[family](size))
    return run_track(*question, None, method, limit, seed)


def in_a_hurry(families, asked):
    """Print `approx`, and `auto` given as long as that took. Whether all runs agree."""
    header(
        *("Family", "Size", "Version", "approx", "Time", "Growth", "Memory", "verify"),
        "auto in that time",
    )
    runs_of_graph = defaultdict(list)
    for family, version in itertools.product(families, frame.versions(asked)):
        runs = partial(frame.over_seeds, generated, family, asked=asked, version=version)
        before = None
        for size in [5002] if family == HUBS else asked.sizes:
            approx = frame.summary(approx_runs := runs(size, "approx", 120))
            seconds = approx["seconds"]
            auto = frame.summary(auto_runs := runs(size, "auto", seconds))
            runs_of_graph[family, size] += approx_runs + auto_runs
            line(
                *(family, f"{size:,}", version, f"{approx['lower_bound']}–{approx['weight']}"),
                f"{seconds:.2f} s (stopped)" if approx["stopped"] else f"{seconds:.2f} s",
                f"{seconds / before:.1f}×" if before else "",
                *(megabytes(approx["peak"]), f"{approx['verify']:.2f} s"),
                f"{auto['lower_bound']}–{auto['weight']}",
            )
            before = seconds
    return not any(map(frame.contradicts, runs_of_graph.values()))


def gaps(families, asked):
    """Print the gap that `auto` reports as it runs, for the worst seed. Whether all runs agree."""
    size, limit = max(asked.sizes), asked.time_limit
    moments = [*(moment for moment in (2, 4, 10) if moment < limit), limit]
    header("Family", "Size", "Version", *(f"Gap at {moment:g} s" for moment in moments), "Memory")
    traces, runs_of_graph = {}, defaultdict(list)
    for family, version in itertools.product(families, frame.versions(asked)):
        question = family, size, "auto", limit
        runs = frame.over_seeds(generated, *question, asked=asked, version=version)
        runs_of_graph[family] += runs
        reached = (f"{max(gap_at(run, moment) for run in runs):.1%}" for moment in moments[:-1])
        worst = frame.summary(runs)
        line(
            family, f"{size:,}", version, *reached, f"{worst['gap']:.1%}", megabytes(worst["peak"])
        )
        traces[family, version] = [(0, 1), *worst["trace"], (worst["seconds"], worst["gap"])]
    if asked.plot:
        asked.plot.write_text(plot(traces, limit), encoding="utf-8")
    return not any(map(frame.contradicts, runs_of_graph.values()))


def gap_at(run, moment):
    reports = [(0, 1), *run["trace"], (run["seconds"], run["gap"])]
    return min(gap for seconds, gap in reports if seconds <= moment)


def plot(traces, limit):
    """Gap against time as an SVG: a colour for each family, and dashes for other commits."""

    def at(seconds, gap):
        return 60 + 400 * min(seconds, limit) / limit, 270 - 250 * gap

    def text(x, y, words, anchor="middle"):
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'

    parts = ['<rect width="680" height="320" fill="white"/>', text(260, 310, "seconds")]
    for share in (0, 0.25, 0.5, 0.75, 1):
        x, y = at(share * limit, share)
        parts.append(f'<path d="M60 {y}H460" stroke="#ddd"/>')
        parts += [text(52, y + 4, f"{share:.0%}", "end"), text(x, 290, f"{share * limit:g}")]
    parts.append('<text transform="translate(14 155) rotate(-90)">gap</text>')
    families = list(dict.fromkeys(family for family, _ in traces))
    for i, ((family, version), trace) in enumerate(traces.items()):
        colour = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000")[families.index(family)]
        style = f'fill="none" stroke="{colour}" stroke-width="2"'
        if version != HERE:
            style += ' stroke-dasharray="5 4"'
        changes = [now for was, now in itertools.pairwise(trace) if now[1] != was[1]]
        steps = "".join("H{:.0f}V{:.0f}".format(*at(*point)) for point in changes)
        parts.append(f'<path d="M60 20{steps}H460M475 {30 + 22 * i}h28" {style}/>')
        label = family if version == HERE else f"{family}, {version}"
        parts.append(text(510, 34 + 22 * i, label, "start"))
    start = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 680 320" width="680"'
    return "\n".join([f'{start} font-family="sans-serif" font-size="13">', *parts, "</svg>\n"])


def main():
    parser = frame.new_parser(__doc__, time_limit=20)
    sections = ["hurry", "gaps"]
    parser.add_argument("--sections", nargs="+", choices=sections, default=sections)
    parser.add_argument("--sizes", type=int, nargs="+", default=[300, 3000, 30000])
    parser.add_argument("--plot", type=Path, help="an SVG file for the gaps")
    asked = parser.parse_args()
    families = [family for family in (*FAMILIES, STRIP, HUBS) if frame.is_asked(family, asked)]
    agreed = True
    if "hurry" in asked.sections:
        agreed &= in_a_hurry(families, asked)
    if "gaps" in asked.sections:
        agreed &= gaps([family for family in families if family in FAMILIES], asked)
    return 0 if agreed else 1

"""Plans beside greedy and the pairwise MIP, and the time and memory of a large one, as Markdown.

    python -m tests.benchmark planning FOLDER [--seconds 30] [--rows 0 1 ...] [--no-mip]
    python -m tests.benchmark planning FOLDER --large GRAPHS

FOLDER holds budget.tsv and its lists of routes, GRAPHS the network and trips of ChicagoSketch.
Each case runs in a fresh process, and every set is recounted by the definition.
"""

import argparse
import csv
import math
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy.sparse import csr_array

import trackpaths as tp
from tests.benchmark.measuring import header, line, measure, megabytes, timed
from tests.planning.cases import identified_flow, passed
from trackpaths.families.listed.catalogue import word
from trackpaths.formats import read_demand, read_flows
from trackpaths.planning.problem import BudgetProblem, PlanRun
from trackpaths.planning.proof import prove


def numbered(flows, on):
    index = {}
    routes = [[index.setdefault(site, len(index)) for site in passed(r, on)] for r in flows]
    return routes, list(index)


def greedy(flows, on, budget):
    """Add the site that identifies most; on a tie, the one that splits most. Blind to order."""
    routes, names = numbered(flows, on)
    flow, count = np.array(list(flows.values())), len(routes)
    starts = np.cumsum([0, *map(len, routes)])
    passes = csr_array((np.ones(starts[-1]), np.concatenate(routes), starts))
    group, chosen = np.zeros(count, int), []
    for _ in range(budget):
        # A number of routes and their flow are one complex number. The unseen are never alone.
        members = csr_array((1 + 1j * flow, (group, np.arange(count))))
        whole = members @ np.ones(count)
        whole[0] += 2
        part = (members @ passes).tocoo()
        rest = whole[part.row] - part.data
        alone = part.data.imag * (part.data.real == 1) + rest.imag * (rest.real == 1)
        score = np.bincount(part.col, (alone + 1e-9 * part.data.imag) * (rest.real > 0), len(names))
        score[chosen] = -1
        chosen.append(score.argmax())
        keys = 2 * group + passes[:, chosen[-1:]].toarray().ravel().astype(int)
        group = np.unique([0, *keys], return_inverse=True)[1][1:]
    return [names[v] for v in chosen]


def pairwise_mip(flows, on, budget, seconds):
    """The library's own model alone, without the annealer or the relaxation."""
    routes, names = numbered(flows, on)
    problem = BudgetProblem(
        list(map(word, routes)), list(flows.values()), [1.0] * len(names), budget
    )
    run = PlanRun(problem, (), ())
    prove(run, seconds)
    return [names[v] for v in run.best], run.proved


def run_row(path, on, budget, seconds, method):
    flows = read_flows(path)
    yield {"flow": 0, "optimal": False}
    if method == "mip":
        (sites, optimal), took = timed(partial(pairwise_mip, flows, on, budget, seconds))
    else:
        plan, took = timed(partial(tp.plan, flows, budget, on=on, time_limit=seconds))
        sites, optimal = plan.sites, plan.optimal
        assert math.isclose(plan.identified, identified_flow(flows, sites, on))
        yield {"bound": plan.upper_bound, "total": plan.total}
        yield {"greedy": identified_flow(flows, greedy(flows, on, budget), on)}
    assert len(sites) <= budget
    yield {"flow": identified_flow(flows, sites, on), "optimal": optimal, "seconds": took}


def run_large(folder, budget, seconds):
    graph = tp.read_graph(Path(folder, "ChicagoSketch_net.tntp"))
    demand = read_demand(Path(folder, "ChicagoSketch_trips.tntp.gz"))
    yield {"pairs": len(demand)}
    flows, took = timed(partial(tp.likely_routes, graph, demand, lengths="free_flow_time"))
    yield {"routes": len(flows), "routing": took}
    plan, took = timed(partial(tp.plan, flows, budget, on="links", graph=graph, time_limit=seconds))
    yield {"result": plan.summary, "seconds": took}


def large(folder, seconds):
    found = measure(run_large, str(folder), 300, seconds)
    header("Network", "Pairs", "Routes", "`likely_routes`", "`plan`", "Peak memory", "Result")
    counts = (f"{found[key]:,}" for key in ("pairs", "routes"))
    times = (f"{found[key]:.1f} s" for key in ("routing", "seconds"))
    line("ChicagoSketch", *counts, *times, megabytes(found["peak"]), found["result"])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--rows", type=int, nargs="+", help="counted from 0")
    parser.add_argument("--no-mip", action="store_true")
    parser.add_argument("--large", type=Path, metavar="GRAPHS")
    asked = parser.parse_args()
    if asked.large:
        return large(asked.large, asked.seconds)
    text = (asked.folder / "budget.tsv").read_text()
    rows, ratios = list(csv.DictReader(text.splitlines(), delimiter="\t")), []
    titles = "Routes,Sites,Budget,Reference,Identified,Upper bound,Time,Of the reference,Greedy,MIP"
    header(*titles.split(","))
    for row in (rows[i] for i in asked.rows or range(len(rows))):
        path, best = asked.folder / f"{row['routes']}.csv.gz", float(row["best"])
        case = run_row, str(path), row["on"], int(row["budget"]), asked.seconds
        plan = measure(*case, "plan")
        mip = None if asked.no_mip else measure(*case, "mip", limit=1.2 * asked.seconds)
        ratios.append(plan["flow"] / best)
        line(
            *(row["routes"], row["on"], row["budget"]),
            *(f"{flow / plan['total']:.1%}" for flow in (best, plan["flow"])),
            "proved" if plan["optimal"] else f"{plan['bound'] / plan['total']:.1%}",
            f"{plan['seconds']:.0f} s",
            *(f"{ratios[-1]:.1%}", f"{plan['greedy'] / best:.0%}"),
            "" if mip is None else f"{mip['flow'] / best:.0%}" + ", proved" * mip["optimal"],
        )
    least, mean = min(ratios), geometric_mean(ratios)
    print(f"\nOf the reference: at least {least:.1%}, geometric mean {mean:.1%}.")

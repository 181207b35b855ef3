"""Plans beside greedy and the pairwise MIP, and the time and memory of a large one, as Markdown.

The folder holds the networks and trip tables; route_lists.py says how they become lists. The lists
come without their graphs, so connectors may be chosen. Each run has a fresh process, and every set
is recounted by the definition. Over several seeds the table has the worst plan and bound. The
other methods and commits are given as shares of that plan's flow.
Exit status 1: one run's bound contradicts another's plan.
"""

import math
from functools import partial

import numpy as np
from scipy.sparse import csr_array

import trackpaths as tp
from tests.benchmark import frame
from tests.benchmark.measuring import header, line, measure, megabytes, timed
from tests.benchmark.route_lists import loaded_list, saved_list
from tests.planning.cases import identified_flow, passed

# Each list and kind of site, with its budgets.
BUDGETS = {
    ("SiouxFalls-30", "links"): (5, 10, 20, 30),
    ("SiouxFalls-100", "links"): (10, 20, 40),
    ("EMA-100", "links"): (10, 20, 40),
    ("SiouxFalls", "links"): (20, 40, 60),
    ("SiouxFalls", "vertices"): (10, 15),
    ("EMA", "links"): (20, 40, 100),
    ("friedrichshain", "links"): (20, 50, 100),
    ("Anaheim", "links"): (20, 50, 150),
    ("Anaheim", "vertices"): (50,),
    ("Winnipeg", "links"): (100, 400),
}
LARGE = "ChicagoSketch, 300 links"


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


def run_mip(path, on, budget, seconds):
    """The library's own model alone, without the annealer or the relaxation."""
    from trackpaths.families.listed.catalogue import word
    from trackpaths.planning.problem import BudgetProblem, PlanRun
    from trackpaths.planning.proof import prove

    flows = loaded_list(path)
    yield {"flow": 0, "optimal": False}
    routes, names = numbered(flows, on)
    words, costs = list(map(word, routes)), [1.0] * len(names)
    run = PlanRun(BudgetProblem(words, list(flows.values()), costs, budget), (), ())
    prove(run, seconds)
    yield {"flow": identified_flow(flows, [names[v] for v in run.best], on), "optimal": run.proved}


def run_plan(path, on, budget, seconds, seed):
    flows = loaded_list(path)
    yield {}
    plan = tp.plan(flows, budget, on=on, time_limit=seconds, seed=seed, progress=False)
    assert len(plan.sites) <= budget
    assert math.isclose(plan.identified, identified_flow(flows, plan.sites, on))
    yield {"flow": plan.identified, "bound": plan.upper_bound, "optimal": plan.optimal}
    yield {"seconds": plan.seconds}


def run_large(network, trips, seconds):
    from trackpaths.formats import read_demand

    graph, demand = tp.read_graph(network), read_demand(trips)
    yield {"pairs": len(demand)}
    flows, took = timed(partial(tp.likely_routes, graph, demand, lengths="free_flow_time"))
    yield {"routes": len(flows), "routing": took}
    plan, took = timed(partial(tp.plan, flows, 300, on="links", graph=graph, time_limit=seconds))
    yield {"result": plan.summary, "seconds": took}


def large(asked):
    names = "ChicagoSketch_net.tntp", "ChicagoSketch_trips.tntp.gz"
    paths = [frame.public_file(asked.folder, name) for name in names]
    if all(paths):
        found = measure(run_large, *paths, asked.time_limit)
        header("Case", "Pairs", "Routes", "`likely_routes`", "`plan`", "Peak memory", "Result")
        counts = (f"{found[key]:,}" for key in ("pairs", "routes"))
        times = (f"{found[key]:.1f} s" for key in ("routing", "seconds"))
        line(LARGE, *counts, *times, megabytes(found["peak"]), found["result"])


def compare(title, path, on, budget, asked):
    """Print one line of the table. True if its runs contradict each other."""
    flows, case = loaded_list(path), (path, on, budget, asked.time_limit)
    total = math.fsum(flows.values())
    ours, *theirs = (
        frame.over_seeds(run_plan, *case, asked=asked, version=version)
        for version in frame.versions(asked)
    )
    flow, bound = min(run["flow"] for run in ours), max(run["bound"] for run in ours)
    rivals = [identified_flow(flows, greedy(flows, on, budget), on)]
    if asked.mip:
        rivals.append(measure(run_mip, *case, limit=1.2 * asked.time_limit)["flow"])
    rivals += [min(run["flow"] for run in runs) for runs in theirs]
    line(
        title,
        f"{flow / total:.1%}",
        "proved" if all(run["optimal"] for run in ours) else f"{bound / total:.1%}",
        f"{frame.summary(ours)['seconds']:.0f} s",
        *(f"{rival / flow:.1%}" for rival in rivals),
    )
    runs = [run for own in (ours, *theirs) for run in own]
    most = max(*rivals, *(run["flow"] for run in runs))
    return most > min(run["bound"] for run in runs) * (1 + 1e-9)


def main():
    parser = frame.new_parser(__doc__, folder="required", time_limit=30)
    parser.add_argument("--mip", action="store_true", help="also run the pairwise MIP alone")
    asked, wrong = parser.parse_args(), False
    rivals = ["Greedy", "MIP"] if asked.mip else ["Greedy"]
    header("Case", "Identified", "Upper bound", "Time", *rivals, *asked.against)
    for (name, on), budgets in BUDGETS.items():
        for budget in budgets:
            title = f"{name}, {budget} {on}"
            if frame.is_asked(title, asked) and (path := saved_list(asked.folder, name)):
                wrong |= compare(title, path, on, budget, asked)
    if frame.is_asked(LARGE, asked):
        large(asked)
    return int(wrong)

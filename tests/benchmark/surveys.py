"""Surveys on a simulated day, and their speed on ChicagoSketch.

The analyst lists routes by `sample_routes`. The true day has 100,000 trips: each pair's demand is
off by a lognormal factor of σ = 0.4, and each site reads 90% of the vehicles. Its routes come from
100 other draws at σ = 0.2 ("same model"), or are the ten shortest by a logit rule ("ten shortest").
An error is Σ|trips − true trips| / Σ true trips over the pairs.
"""

import csv
import tempfile
import warnings
from collections import Counter
from itertools import pairwise
from pathlib import Path
from statistics import mean

import numpy as np

import trackpaths as tp
from tests.benchmark import frame
from tests.benchmark.measuring import header, line, measure, megabytes, timed
from trackpaths.formats import read_demand

TIME, TRIPS, DETECTION = "free_flow_time", 100_000, 0.9
SECTIONS = ("quality", "large")
SCORES = ("seen", "route_right", "pair_right", "estimate_error")
# The network, the budget, and the SCORES of a plain version of the method with one seed.
CASES = [
    ("Anaheim", 50, {"routes": (0.933, 0.559, 0.6, 0.146), "pairs": (0.928, 0.547, 0.616, 0.137)}),
    ("friedrichshain-center", 50,
     {"routes": (0.924, 0.629, 0.638, 0.144), "pairs": (0.926, 0.63, 0.652, 0.139)}),
    ("Winnipeg", 100,
     {"routes": (0.882, 0.247, 0.328, 0.308), "pairs": (0.885, 0.245, 0.338, 0.302)}),
]  # fmt: skip


def same_model(graph, demand, seed):
    from trackpaths.api.demand import sampled_flows
    from trackpaths.api.trip_table import TripTable
    from trackpaths.planning.sampling import Noise

    return sampled_flows(TripTable(graph, demand, TIME, None), Noise((0.2,) * 100, 1000 + seed))


def true_day(flows, rng, trips=TRIPS):
    """The trips on each route, after each pair's demand is put off."""
    factors = {pair: rng.lognormal(0, 0.4) for pair in by_pair(flows)}
    rates = np.array([flow * factors[route[0], route[-1]] for route, flow in flows.items()])
    counts = rng.multinomial(trips, rates / rates.sum()).tolist()
    return {route: count for route, count in zip(flows, counts, strict=True) if count}


def log_rows(day, sites, rng):
    """Rows of vehicle, seconds and link, for the readings that are made."""
    sites, vehicle = set(sites), 0
    for route, count in day.items():
        passed = [f"{u}->{v}" for u, v in pairwise(route) if (u, v) in sites]
        for is_read in (rng.random((count, len(passed))) < DETECTION).tolist():
            vehicle += 1
            start = 6 * 3600 + vehicle % 43_200
            for i, link in enumerate(passed):
                if is_read[i]:
                    hours, seconds = divmod(start + 90 * i, 3600)
                    yield f"V{vehicle}", f"{hours:02}:{seconds // 60:02}:{seconds % 60:02}", link


def by_pair(flows):
    trips = Counter()
    for route, flow in flows.items():
        trips[route[0], route[-1]] += flow
    return trips


def error(table, truth):
    pairs = table.keys() | truth.keys()
    return sum(abs(table.get(pair, 0) - truth[pair]) for pair in pairs) / truth.total()


def busiest_links(graph, flows, budget):
    zones, through = set(graph.vs.select(through=False)["name"]), Counter()
    for route, flow in flows.items():
        for link in filter(zones.isdisjoint, pairwise(route)):
            through[link] += flow
    return [link for link, _ in through.most_common(budget)]


def judged(flows, sites, day, rng):
    forecast = tp.assess(flows, sites, detection=DETECTION, truth=day)
    estimate = tp.estimate_flows(flows, sites, list(log_rows(day, sites, rng)))
    old, truth = by_pair(flows), by_pair(day)
    scaled = {pair: trips * TRIPS / old.total() for pair, trips in old.items()}
    return forecast.shares() | {
        "bits": forecast.bits,
        "table_error": error(scaled, truth),
        "estimate_error": error(estimate.pairs, truth),
        "detection": estimate.detection,
        "unexplained": estimate.unexplained / estimate.seen,
    }


def city(folder, name):
    trips = Path(folder, f"{name}_trips.tntp")
    trips = trips if trips.exists() else trips.with_suffix(".tntp.gz")
    return tp.read_graph(Path(folder, f"{name}_net.tntp")), read_demand(trips)


def quality(asked):
    """The means over the seeds. Returns whether a survey fell short of its reference."""
    header(
        *("Network", "Day", "Sites", "Bits", "Seen", "Right route", "Right pair", "Error before"),
        *("Error after", "Learnt rate", "Fit no route", "Of the reference: shares, error"),
    )
    short = False
    for name, budget, references in CASES:
        if not frame.is_asked(name, asked) or not frame.public_file(
            asked.folder, f"{name}_net.tntp"
        ):
            continue
        graph, demand = city(asked.folder, name)
        few = tp.likely_routes(graph, demand, lengths=TIME)
        plan = tp.plan(few, budget, on="links", graph=graph, time_limit=asked.time_limit)
        ten_shortest, runs = tp.likely_routes(graph, demand, 10, lengths=TIME), {}
        for seed in range(asked.seeds):
            rng = np.random.default_rng(seed)
            flows = tp.sample_routes(graph, demand, lengths=TIME, seed=seed)
            choices = {"busiest": busiest_links(graph, flows, budget), "plan": plan.sites}
            for about in references:
                choices[about] = tp.survey(flows, budget, graph=graph, about=about).sites
            day = true_day(same_model(graph, demand, seed), rng)
            for choice, sites in choices.items():
                runs.setdefault(("same model", choice), []).append(judged(flows, sites, day, rng))
            other = judged(flows, choices["routes"], true_day(ten_shortest, rng), rng)
            runs.setdefault(("ten shortest", "routes"), []).append(other)
        for (model, choice), found in runs.items():
            means = {key: mean(run[key] for run in found) for key in found[0]}
            against = ""
            if model == "same model" and choice in references:
                pairs = zip(SCORES, references[choice], strict=True)
                *shares, errors = (means[key] / value for key, value in pairs)
                against = f"{min(shares):.1%}, {errors:.1%}"
                short |= min(shares) < 0.97 or errors > 1.1
            keys = (*SCORES[:3], "table_error", "estimate_error", "detection", "unexplained")
            cells = (f"{means[key]:.1%}" for key in keys)
            line(name, model, choice, f"{means['bits']:.2f}", *cells, against)
    return short


def sampling(folder):
    graph, demand = city(folder, "ChicagoSketch")
    yield {}
    flows, seconds = timed(lambda: tp.sample_routes(graph, demand, lengths=TIME))
    yield {"size": f"{len(by_pair(flows)):,} pairs, {len(flows):,} routes", "seconds": seconds}


def surveying(folder, every):
    graph, demand = city(folder, "ChicagoSketch")
    flows = dict(list(tp.sample_routes(graph, demand, lengths=TIME).items())[::every])
    yield {}
    _, seconds = timed(lambda: tp.survey(flows, 300, graph=graph))
    yield {"size": f"300 sites, {len(flows):,} routes", "seconds": seconds}


def estimating(folder):
    graph, demand = city(folder, "ChicagoSketch")
    flows, rng = tp.sample_routes(graph, demand, lengths=TIME), np.random.default_rng(0)
    survey = tp.survey(flows, 300, graph=graph)
    traffic = survey.traffic().links
    readings_per_trip = DETECTION * sum(traffic[site] for site in survey.sites) / sum(survey.flows)
    day = true_day(flows, rng, round(1_020_000 / readings_per_trip))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "day.csv")
        with path.open("w", newline="") as file:
            csv.writer(file).writerow(["vehicle", "time", "site"])
            csv.writer(file).writerows(log_rows(day, survey.sites, rng))
        yield {}
        estimate, seconds = timed(lambda: tp.estimate_flows(flows, survey, path, graph=graph))
    yield {"size": f"{sum(estimate.readings.values()):,} rows", "seconds": seconds}


def large(asked):
    if not frame.public_file(asked.folder, "ChicagoSketch_net.tntp"):
        return
    header("ChicagoSketch", "Size", "Time", "Memory")
    for title, function, *arguments in [
        ("sample_routes", sampling),
        ("survey, a tenth of the routes", surveying, 10),
        ("survey", surveying, 1),
        ("estimate_flows", estimating),
    ]:
        if frame.is_asked(title, asked):
            run = measure(function, str(asked.folder), *arguments)
            line(title, run["size"], f"{run['seconds']:.1f} s", megabytes(run["peak"]))


def main():
    parser = frame.new_parser(__doc__, folder="required", time_limit=30)
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, default=SECTIONS)
    asked = parser.parse_args()
    if asked.against:
        parser.error("surveys are compared with their reference values, not with a commit")
    warnings.simplefilter("ignore", tp.TrackPathsWarning)
    short = "quality" in asked.sections and quality(asked)
    if "large" in asked.sections:
        large(asked)
    return int(short)

"""Lists of routes with flows, made from the public networks and their trip tables."""

import json
from collections import defaultdict
from functools import cache
from pathlib import Path

import trackpaths as tp
from tests.benchmark import frame
from tests.benchmark.measuring import ROOT

# A pair's trips are shared in this ratio among its three quickest routes.
SHARES = (1, 1 / 2, 1 / 4)

# The title of each list, with its network and the number of busiest pairs that it keeps.
LISTS = {
    "SiouxFalls-30": ("SiouxFalls", 30),
    "SiouxFalls-100": ("SiouxFalls", 100),
    "SiouxFalls": ("SiouxFalls", None),
    "EMA-100": ("EMA", 100),
    "EMA": ("EMA", None),
    "friedrichshain": ("friedrichshain-center", None),
    "Anaheim": ("Anaheim", None),
    "Winnipeg": ("Winnipeg", None),
}


@cache
def saved_list(folder, title):
    """The path of a file with the list, which any version can load. None without the network."""
    from trackpaths.formats import read_demand

    network, busiest = LISTS[title]
    paths = [frame.public_file(folder, f"{network}_{part}.tntp") for part in ("net", "trips")]
    if not all(paths):
        return None
    flows = quickest_routes(tp.read_graph(paths[0]), read_demand(paths[1]), busiest)
    path = ROOT / "build" / "benchmark" / f"{title}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(list(flows.items())), encoding="utf-8")
    return str(path)


def loaded_list(path):
    """The flows that `saved_list` wrote."""
    return {tuple(route): flow for route, flow in json.loads(Path(path).read_bytes())}


def quickest_routes(graph, demand, busiest):
    """The three quickest routes of each pair with trips, which pass no zone, and their flows."""
    pairs = [pair for pair, trips in demand.items() if trips > 0 and pair[0] != pair[1]]
    pairs = sorted(pairs, key=demand.get, reverse=True)[:busiest]
    kept = {pair: demand[pair] for pair in pairs}
    found = tp.likely_routes(graph, kept, len(SHARES), lengths="free_flow_time", progress=False)
    by_pair, flows = defaultdict(list), {}
    for route in sorted(found, key=found.get, reverse=True):
        by_pair[route[0], route[-1]].append(tuple(route))
    for pair, routes in by_pair.items():
        shares = SHARES[: len(routes)]
        for route, share in zip(routes, shares, strict=True):
            flows[route] = demand[pair] * share / sum(shares)
    return flows

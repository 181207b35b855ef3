"""`track` beside other commits and a plain baseline, as Markdown tables.

Without a folder it runs on installed examples, and with one on the public networks. The sections:

  proved  networks whose optimum is known, between far-apart terminals
  seeded  the same networks, between --pairs pairs of terminals that are drawn at random
  open    large networks, whose optimum is not known
  approx  approx, verify and the optimum on links, for the networks of "proved" and "open"

A case's title is like "Winnipeg unit" or "Winnipeg crc pair 2".
Exit status 1: some run contradicts a reference value or another run.
"""

import time
from pathlib import Path

import trackpaths as tp
from tests.benchmark import frame, networks
from tests.benchmark.frame import cell
from tests.benchmark.measuring import crc_weights, header, line, measure, megabytes, timed

EXAMPLES = (
    *(f"backbone/{part}" for part in ("north_america", "south_america", "africa", "europe")),
    *("gabriel/250/0", "gabriel/500/0", "caida/2024-08/7018"),
)
WEIGHTS = ("unit", "crc")


def example_cases():
    return [
        {"title": f"{name} {weights}", "example": name, "weights": weights}
        for name in EXAMPLES
        for weights in WEIGHTS
    ]


def public_cases(listed, folder):
    cases = []
    for network in listed:
        if path := frame.public_file(folder, network.file):
            name = Path(network.file).stem.removesuffix("_net")
            for weights in WEIGHTS:
                known = getattr(network, weights)
                case = {"title": f"{name} {weights}", "file": path, "weights": weights}
                case["terminals"] = network.source, network.target
                case["reference"] = known if isinstance(known, tuple) else (known, known)
                cases.append(case)
    return cases


def with_seeded_terminals(case, pair):
    return case | {"title": f"{case['title']} pair {pair}", "pair": pair, "reference": ()}


def cases_of(section, asked):
    if asked.folder is None:
        cases = [] if section == "open" else example_cases()
    elif section == "approx":
        cases = public_cases(networks.SOLVED + networks.OPEN, asked.folder)
    else:
        cases = public_cases(networks.OPEN if section == "open" else networks.SOLVED, asked.folder)
    if section == "seeded":
        pairs = range(1, asked.pairs + 1)
        cases = [with_seeded_terminals(case, pair) for case in cases for pair in pairs]
    return [case for case in cases if frame.is_asked(case["title"], asked)]


def far_apart(graph):
    """The largest component, and the ends of a long shortest path in it."""
    graph = graph.as_undirected().connected_components().giant()
    ends = [0]
    for _ in range(2):
        distance = graph.distances(ends[-1])[0]
        ends.append(distance.index(max(distance)))
    return graph, *(graph.vs[ends[1:]]["name"] if graph.is_named() else ends[1:])


def load(case):
    """The graph, the source, the target and the weights."""
    if "example" in case:
        graph, *terminals = far_apart(tp.example(case["example"]))
    else:
        graph, terminals = tp.read_graph(case["file"]), case["terminals"]
    if "pair" in case:
        terminals = frame.seeded_terminals(graph, case["pair"])
    return graph, *terminals, crc_weights(graph.vs["name"]) if case["weights"] == "crc" else None


def run_track(graph, source, target, weights, method, limit, seed, **more):
    # A first call loads the solver, as the baseline's set-up does.
    tp.track(tp.example("karate"), "1", "33", progress=False)
    yield {}
    trace = []
    solution = tp.track(
        graph,
        source,
        target,
        weights=weights,
        method=method,
        time_limit=limit,
        seed=seed,
        progress=lambda now: trace.append((now.seconds, 1 - now.lower_bound / (now.weight or 1))),
        **more,
    )
    sites = solution.sites if more else solution.vertices
    verdict, seconds = timed(lambda: tp.verify(graph, source, target, sites, **more))
    assert verdict
    yield frame.reported(solution) | {"verify": seconds, "trace": trace}


def run_case(case, method, limit, seed):
    return run_track(*load(case), method, limit, seed)


def run_on_links(case):
    return run_track(*load(case), "auto", None, 0, on="links")


def run_baseline(case):
    from tests.benchmark.baseline import baseline, new_model

    instance = load(case)
    new_model()
    yield {"optimal": False, "lower_bound": 0, "weight": None}
    began = time.perf_counter()
    for bound, optimal in baseline(*instance):
        seconds, weight = time.perf_counter() - began, bound if optimal else None
        yield {"lower_bound": bound, "weight": weight, "optimal": optimal, "seconds": seconds}


def print_speed(name, ours, theirs):
    """Times on the cases that we prove. A run without a proof counts as long as it was given."""
    print(f"- {name} proves {sum(result['optimal'] for result in theirs)}.", end="")
    times = [
        (other["seconds"], own["seconds"])
        for own, other in zip(ours, theirs, strict=True)
        if own["optimal"]
    ]
    for floor in (0, 1):
        # Choosing the cases by the other side's time alone would favour ours.
        if slow := [pair for pair in times if max(pair) > floor]:
            ratio = frame.times_as_long(*zip(*slow, strict=True))
            which = f"where either needs over {floor} s" if floor else "that we prove"
            print(f" On the {len(slow)} cases {which} it takes {ratio} times as long.", end="")
    print()


def compare(cases, asked):
    """Print `auto` of each version, and the baseline. Whether all runs agree."""
    versions = frame.versions(asked)
    names = [*versions, "baseline"] if asked.baseline_limit else versions
    header("Case", *names, *(f"Memory, {version}" for version in versions))
    columns, agreed = {name: [] for name in names}, True
    for case in cases:
        every_run = []
        for version in versions:
            question = case, "auto", asked.time_limit
            runs = frame.over_seeds(run_case, *question, asked=asked, version=version)
            columns[version].append(frame.summary(runs))
            every_run += runs
        if asked.baseline_limit:
            run = measure(run_baseline, case, limit=asked.baseline_limit)
            if not run["optimal"]:
                run["seconds"] = asked.baseline_limit
            columns["baseline"].append(run)
            every_run.append(run)
        agreed &= not frame.contradicts(every_run, *case.get("reference", ()))
        memory = (megabytes(columns[version][-1]["peak"]) for version in versions)
        line(case["title"], *(cell(columns[name][-1]) for name in names), *memory)
    ours = columns[versions[0]]
    print(f"\nProved {sum(result['optimal'] for result in ours)} of {len(cases)}.")
    for name in names[1:]:
        print_speed(name, ours, columns[name])
    return agreed


def approximate(cases, asked):
    """Print `approx` of each version, and the optimum on links. Whether all runs agree."""

    def print_row(case, version, result):
        times = (f"{result[key]:.2f} s" for key in ("seconds", "verify"))
        line(case["title"], version, result["weight"], result["lower_bound"], *times)

    header("Case", "Version", "Weight", "Bound", "Time", "verify")
    agreed = True
    for case in cases:
        every_run = []
        for version in frame.versions(asked):
            runs = frame.over_seeds(run_case, case, "approx", None, asked=asked, version=version)
            print_row(case, version, frame.summary(runs))
            every_run += runs
        agreed &= not frame.contradicts(every_run, *case.get("reference", ()))
        if case["weights"] == "unit":
            print_row(case, "exact, on links", measure(run_on_links, case))
    return agreed


def main():
    parser = frame.new_parser(__doc__, folder="optional")
    sections = ["proved", "seeded", "open", "approx"]
    parser.add_argument("--sections", nargs="+", choices=sections, default=["proved"])
    parser.add_argument("--pairs", type=int, default=3, help="pairs of terminals, for 'seeded'")
    parser.add_argument(
        "--baseline-limit", type=float, default=0, metavar="SECONDS", help="run the baseline too"
    )
    asked = parser.parse_args()
    agreed = True
    for section in asked.sections:
        if not (cases := cases_of(section, asked)):
            parser.error(f"no case of the section '{section}' fits this folder and --only")
        agreed &= (approximate if section == "approx" else compare)(cases, asked)
    return 0 if agreed else 1

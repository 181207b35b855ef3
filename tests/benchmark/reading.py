"""Time and peak memory of `read_graph` in each format, at sizes a factor of ten apart.

    python -m tests.benchmark reading [--edges 100000 1000000] [--only csv gml] [--against COMMIT]

Each file is a seeded random graph with half as many vertices as edges, read in a fresh process.
Time is CPU time; memory is the growth of the peak resident size, so imports count in neither.
With --seeds, each figure is the median over that many graphs, and the versions take turns.
"""

import argparse
import gzip
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.benchmark.measuring import HERE, add_versions, folder_of
from tests.formats import writers

FILES = {
    "CSV": "g.csv",
    "CSV, gzip": "g.csv.gz",
    "CSV, quoted, decimal commas": "quoted.csv",
    "Edge list with spaces": "g.txt",
    "xlsx": "g.xlsx",
    "GraphML": "g.graphml",
    "GEXF": "g.gexf",
    "GML": "g.gml",
    "Node-link JSON": "g.json",
    "Matrix Market": "g.mtx",
    "METIS": "g.metis",
    "DIMACS": "g.dimacs",
    "Pajek": "g.net",
    "TNTP": "g_net.tntp",
}
MEASURE = """
import resource, sys, time
import openpyxl
from trackpaths.formats import read_graph

def peak():
    if sys.platform == "linux":  # There, ru_maxrss starts at the size of the parent.
        return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

before, start = peak(), time.process_time()
graph = read_graph(sys.argv[1])
print(graph.ecount(), time.process_time() - start, (peak() - before) / 1e6)
"""


def write(path, size, seed):
    rng, count = random.Random(size + seed), size // 2
    names = [str(v + 1) for v in range(count)]
    edges = [(e % count, (e + rng.randrange(1, count)) % count) for e in range(size)]
    if path.suffix == ".xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in [("source", "target"), *edges]:
            sheet.append(row)
        book.save(path)
        return
    writer = (writers.NAMED | writers.NUMBERED)[path.name.removesuffix(".gz")]
    with (gzip.open if path.suffix == ".gz" else open)(path, "wt") as file:
        file.writelines(writer(names, edges))


def read(path, size, version):
    """The seconds and megabytes that this version of the package takes."""
    folder = folder_of(version)
    output = subprocess.check_output([sys.executable, "-c", MEASURE, path], cwd=folder, text=True)
    edges, seconds, megabytes = map(float, output.split())
    if edges != size:
        sys.exit(f"{path.name}: read {edges:.0f} edges of {size}")
    return seconds, megabytes


def measure(name, size, versions, seeds):
    """For each version, the median seconds and the median megabytes."""
    runs = {version: [] for version in versions}
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(seeds):
            write(Path(folder, name), size, seed)
            for version in versions:
                runs[version].append(read(Path(folder, name), size, version))
    return {version: tuple(map(median, zip(*own, strict=True))) for version, own in runs.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--edges", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--only", nargs="+", default=[""], help="words in the format's title")
    parser.add_argument("--seeds", type=int, default=1, help="how many graphs of each size")
    add_versions(parser)
    asked = parser.parse_args()
    versions = [HERE, *asked.against]
    titles = ["Format", *(f"{size:,} edges" for size in asked.edges), "Growth of time, memory"]
    print(f"| {' | '.join(titles)} |\n|{'---|' * len(titles)}")
    for title, name in FILES.items():
        if not any(word.lower() in title.lower() for word in asked.only):
            continue
        by_size = [measure(name, size, versions, asked.seeds) for size in asked.edges]
        for version in versions:
            runs = [results[version] for results in by_size]
            cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in runs]
            growth = [f"{b / max(a, 0.01):.1f}×" for a, b in zip(runs[0], runs[-1], strict=True)]
            label = title if version == HERE else f"{title}, at {version}"
            print(f"| {' | '.join([label, *cells, ', '.join(growth)])} |", flush=True)

"""Every kind of row holds for every tracking set, by brute force on small sparse graphs."""

import random
from itertools import combinations

import igraph

from tests.brute import all_cycles, all_routes, random_graph, subsets, tells_apart
from trackpaths.core.network import Network
from trackpaths.families.simple import clusters as clusters_module
from trackpaths.families.simple.clusters import Clusters
from trackpaths.families.simple.pairs import LOOP
from trackpaths.families.simple.reduction import reduce
from trackpaths.families.simple.rows import KnownCycles, rank_row


def sparse_kernels(count):
    """Kernels with many runs, their cycles, and their minimal tracking sets as 0/1 vectors."""
    rng = random.Random(1)
    while count:
        core = random_graph(rng, size := rng.randint(4, 7), rng.randint(3, 7))
        edges = []
        for u, v in core.get_edgelist():
            if rng.random() < 0.6:
                edges += [(u, size), (size, v)]
                size += 1
            else:
                edges.append((u, v))
        graph = igraph.Graph(edges)
        s, t = rng.sample(range(size), 2)
        kernel = reduce(Network(graph), s, t, [1.0] * size)
        if not 7 <= len(kernel.costs) <= 13:
            continue
        routes, minimal = all_routes(graph, s, t), []
        for chosen in subsets(kernel.removal_order(())):
            if not any(less <= chosen for less in minimal) and tells_apart(
                routes, {kernel.origin[v] for v in chosen}
            ):
                minimal.append(chosen)
        vertices = range(len(kernel.costs))
        small = igraph.Graph([(u, v) for u in vertices for v in kernel.adjacency[u] if u < v])
        points = [[float(v in chosen | kernel.fixed) for v in vertices] for chosen in minimal]
        count -= 1
        yield kernel, all_cycles(small), points


def test_cycle_rows():
    for kernel, cycles, points in sparse_kernels(60):
        for rows in KnownCycles(kernel).rows_of(cycles):
            gate = dict(zip(rows.vertices, rows.gates, strict=True))
            exits = [v for v in gate if gate[v] != LOOP]
            pairs = [(a, b) for a, b in combinations(exits, 2) if gate[a] != gate[b]]
            for spared in [(), *([v] for v in exits), *pairs]:
                assert all(rows.row(spared).shortfall(x) <= 0 for x in points)


def test_rank_row():
    tight = 0
    for kernel, _, points in sparse_kernels(60):
        worst = max(map(rank_row(kernel).shortfall, points))
        lightest = min(sum(x) for x in points) - len(kernel.terminals)
        assert worst <= 0
        assert rank_row(kernel).least_cost(kernel.costs) <= lightest
        tight += worst == 0
    assert tight


def test_cluster_rows(monkeypatch):
    rng, sizes = random.Random(2), set()
    for kernel, cycles, points in sparse_kernels(150):
        known = KnownCycles(kernel)
        known.rows_of(cycles)
        clusters = Clusters(kernel, known)
        # Half of the searches forget what they know after every cluster, as on a large graph.
        monkeypatch.setattr(clusters_module, "_MOST_REMEMBERED", rng.choice([0, 10_000]))
        for _ in range(10):
            x = [rng.random() * (0.15 if meets else 0.5) for meets in kernel.junction]
            for row in clusters.violated(x):
                sizes.add(row.need // 6)
                assert row.shortfall(x) > 0
                assert all(row.shortfall(point) <= 0 for point in points)
    assert sizes == {2, 3, 4}


def test_remembered_gates_and_pairs_agree_with_a_new_search():
    for kernel, cycles, _ in sparse_kernels(15):
        exits = kernel.exits
        junctions = [[v for v in cycle if kernel.junction[v]] for cycle in cycles]
        questions = [
            (list(cycle), *pair)
            for cycle, vertices in zip(cycles, junctions, strict=True)
            for pair in combinations(vertices, 2)
        ]
        searched = [exits.is_local_pair(*question) for question in questions]
        assert [exits.is_local_pair(*question, effort=99) for question in questions] == searched
        KnownCycles(kernel).rows_of(cycles)
        assert [exits.is_local_pair(*question, effort=99) for question in questions] == searched

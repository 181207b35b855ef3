"""The public function for Vertex Multicut in Forests."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any

from ..core.network import Network, as_pairs
from ..core.options import Options, Prices, ProgressOption
from ..core.sites import Sites
from ..errors import InputError
from ..forests.cutting import Pair, approximate, prove, separates
from ..forests.rooted import Forest
from ..runtime.solving import Task, solve
from ..solution import Solution, Vertex
from ..wording import listing
from .validation import as_graph


def multicut(
    forest: Any,
    pairs: Iterable[tuple[Vertex, Vertex]],
    *,
    weights: Any = None,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    progress: ProgressOption = None,
    solver: str = "highs",
) -> Solution:
    """A light set that holds a vertex of the path between each pair of a forest.

    Parameters
    ----------
    forest : graph
        A graph without cycles, in any form that `track` takes.
    pairs : iterable of (vertex, vertex)
        The pairs to separate. Their own vertices may be taken, and a pair in two different trees
        needs nothing.
    weights : str, mapping or sequence, optional
        The cost of each vertex, as for `track`.
    method : {"auto", "exact", "approx"}, default "auto"
        "auto" and "exact" are as for `track`. "approx" solves the LP and rounds it: to an optimum
        if the weights are equal (Lemma 1), and within factor 2 otherwise.
    time_limit, seed, progress, solver
        As for `track`.

    Returns
    -------
    Solution
        The ``vertices`` and their ``weight``, with a proved ``lower_bound``.

    Raises
    ------
    InputError
        If an argument cannot be used, or the graph has a cycle.

    Examples
    --------
    >>> star = [("a", "hub"), ("b", "hub"), ("c", "hub")]
    >>> multicut(star, [("a", "b"), ("b", "c"), ("a", "c")]).vertices
    ('hub',)
    """
    options = Options(method, time_limit, seed, progress, solver)
    network = Network(as_graph(forest))
    rooted, given = rooted_forest(network), pair_indices(network, pairs)
    prices = Prices(Sites(network), weights)
    joined = joined_pairs(rooted, given)
    search = approximate if options.method == "approx" else prove
    task = Task(
        problem="multicut",
        parameters={"pairs": tuple(map(network.named_all, given))},
        fallback={min(pair, key=prices.costs.__getitem__) for pair in joined},
        check=partial(separates, rooted, joined),
        search=partial(search, rooted, joined, prices.equal),
    )
    return solve(task, prices, options)


def rooted_forest(network: Network) -> Forest:
    """The graph with each tree rooted at its first vertex. A cycle is an InputError."""
    forest = Forest(network.adjacency)
    for u, v in network.graph.get_edgelist():
        if forest.parent[u] != v and forest.parent[v] != u:
            cycle = listing(network.named_all(forest.path(u, v)), " – ")
            raise InputError(
                f"a multicut needs a forest, but the graph has the cycle {cycle}; "
                "remove an edge or a vertex of every cycle"
            )
    return forest


def pair_indices(network: Network, pairs: Any) -> list[Pair]:
    """The user's pairs, validated."""
    return [(network.index(u), network.index(v)) for u, v in as_pairs(pairs)]


def joined_pairs(forest: Forest, pairs: Iterable[Pair]) -> list[Pair]:
    """The pairs that a path joins, each once."""
    joined = ((min(u, v), max(u, v)) for u, v in pairs if forest.root[u] == forest.root[v])
    return list(dict.fromkeys(joined))

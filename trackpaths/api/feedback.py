"""The public functions for feedback vertex sets."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import igraph

from ..core.network import Network
from ..core.options import Options, Prices, ProgressOption, fault_count
from ..core.sites import Sites
from ..feedback.gadget import gadget_of
from ..feedback.task import feedback_task
from ..feedback.verifier import failing_cycles
from ..runtime.solving import solve
from ..solution import Solution, Verdict, Vertex
from .validation import as_graph

METHODS = ("auto", "exact", "approx", "direct")


def feedback_vertex_set(
    graph: Any,
    faults: int = 0,
    *,
    weights: Any = None,
    method: str = "auto",
    time_limit: float | None = None,
    required: Iterable[Vertex] = (),
    forbidden: Iterable[Vertex] = (),
    seed: int = 0,
    progress: ProgressOption = None,
    solver: str = "highs",
) -> Solution:
    """A light set with more than r = ``faults`` vertices on every cycle.

    Parameters
    ----------
    graph : graph
        As for `track`. Directions, loops and parallel edges are ignored, with a warning.
    faults : int, default 0
        How many of the set's vertices may fail. With 0 this is a plain feedback vertex set.
    weights : str, mapping or sequence, optional
        The cost of each vertex, as for `track`.
    method : {"auto", "exact", "approx", "direct"}, default "auto"
        "auto" and "exact" are as for `track`. "approx" is Theorem 3.4, with factor
        2 + μ · r(r + 1) / 2, where μ is 1 for equal weights and 2 otherwise. "direct" solves one
        LP and has factor 2 + 2r.
    time_limit, required, forbidden, seed, progress, solver
        As for `track`.

    Returns
    -------
    Solution
        The ``vertices`` and their ``weight``, with a proved ``lower_bound``.

    Raises
    ------
    InputError
        If an argument cannot be used.
    InfeasibleError
        If some ``cycle`` has at most r vertices that are not forbidden.

    Examples
    --------
    >>> feedback_vertex_set([(1, 2), (2, 3), (3, 1)], faults=1, forbidden=[2]).vertices
    (1, 3)
    """
    options = Options(method, time_limit, seed, progress, solver, METHODS)
    faults = fault_count(faults)
    network = Network(as_graph(graph))
    prices = Prices(Sites(network), weights, required, forbidden)
    return solve(feedback_task(network.graph, faults, prices, options.method), prices, options)


def verify_feedback(graph: Any, vertices: Iterable[Vertex], faults: int = 0) -> Verdict:
    """Whether every cycle holds more than ``faults`` of the vertices, in polynomial time.

    Parameters
    ----------
    graph : graph
        As for `feedback_vertex_set`.
    vertices : iterable of vertices, or a result
        The set to check.
    faults : int, default 0
        How many of them may fail.

    Returns
    -------
    Verdict
        Truthy, or falsy with a ``cycle`` that holds too few.

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> sorted(verify_feedback([(1, 2), (2, 3), (3, 1)], [1], faults=1).cycle)
    [1, 2, 3]
    """
    faults = fault_count(faults)
    network = Network(as_graph(graph))
    chosen = set(network.indices(vertices))
    cycle = next(failing_cycles(network.adjacency, faults, chosen), None)
    return Verdict(
        vertices=network.named_all(sorted(chosen)),
        cycle=network.named_all(cycle) if cycle else None,
        problem="feedback",
        parameters={"faults": faults},
    )


def vertex_cover_gadget(graph: Any, faults: int = 2) -> igraph.Graph:
    """The graph of Lemma 2, which reduces Vertex Cover to feedback sets with r = ``faults``.

    The sets that tolerate r faults in it are exactly its new vertices plus a vertex cover of the
    original graph. Its girth is r + 1.

    Parameters
    ----------
    graph : graph
        As for `feedback_vertex_set`, with n vertices and m edges.
    faults : int, default 2
        At least 2.

    Returns
    -------
    igraph.Graph
        The n original vertices, then m(2r + 1) + r + 1 new ones. The attribute "part" is
        "original", "path", "side" or "cycle". If the graph has names, so has the gadget.

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> vertex_cover_gadget([("u", "v")], faults=2).vcount()
    10
    """
    return gadget_of(Network(as_graph(graph)), faults)

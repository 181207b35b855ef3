"""Constructions from the paper's proofs that the solvers do not need, for small graphs.

All take graphs and vertices as `track` does. A group is a tuple of paths, and a path a tuple of
vertices. The iterators check their input at once and then compute only what is asked of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .api.multicut import joined_pairs, multicut, pair_indices, rooted_forest
from .api.validation import as_graph
from .core.network import Network
from .core.options import fault_count
from .engine.cycles import Adjacency
from .engine.rows import NOISE
from .errors import InputError
from .families.simple.groups import all_groups
from .families.simple.reduction import on_routes
from .feedback.gadget import gadget_of
from .feedback.verifier import failing_cycles
from .forests.family import cycles_holding, distinct
from .forests.layer import Group, group_of
from .forests.mass import moves
from .solution import Path, Step, Vertex, renamed
from .wording import listing

__all__ = [
    "cover_to_solution",
    "feedback_groups",
    "mass_moves",
    "solution_to_cover",
    "tracking_groups",
]


def mass_moves(
    forest: Any, pairs: Iterable[tuple[Vertex, Vertex]], values: Mapping[Any, float] | None = None
) -> Iterator[Step]:
    """Lemma 1, step by step: a solution of the multicut LP becomes integral and no heavier.

    Each tree's root is its first vertex. A deepest vertex with a fractional value hands it to
    its parent, until no fraction is left. All weights are 1.

    Parameters
    ----------
    forest : graph
    pairs : iterable of (vertex, vertex)
        The pairs to separate.
    values : mapping from vertices to numbers, optional
        Any solution of the LP, with 0 for the vertices that it leaves out. The default is the
        solver's optimum, which is often integral already.

    Returns
    -------
    iterator of Step
        First "start", then one "move" after another. A move's ``vertices`` are the giver and its
        parent, or a root alone, whose mass is dropped. Its ``values`` are those above 0 after
        the move, and its ``numbers`` are the "mass" moved and the "total" left.

    Raises
    ------
    InputError
        If the graph has a cycle, or the values on the path of some pair sum to less than 1.

    Examples
    --------
    >>> steps = mass_moves([("r", "a"), ("r", "b")], [("a", "b")], {"a": 0.5, "b": 0.5})
    >>> dict(list(steps)[-1].values)
    {'r': 1.0}
    """
    network = Network(as_graph(forest))
    rooted, given = rooted_forest(network), pair_indices(network, pairs)
    if values is None:
        steps = multicut(network.graph, given, method="approx", progress=False).steps
        y = dict(next(step.values for step in steps if step.name == "lp"))
    elif isinstance(values, Mapping):
        y = dict(enumerate(network.weights(dict.fromkeys(network.names, 0) | dict(values))))
    else:
        raise InputError(f"values is {values!r}; give a mapping from vertices to numbers")
    # A value within the solver's noise of 1 counts as 1.
    y = {v: value if value < 1 - NOISE else 1.0 for v, value in y.items()}
    for u, v in joined_pairs(rooted, given):
        path = rooted.path(u, v)
        if (total := sum(y.get(w, 0) for w in path)) < 1 - NOISE:
            raise InputError(
                f"the values on the path {listing(network.named_all(path), ' – ')} "
                f"sum to {total:.6g}; raise them to 1 at least"
            )
    return (renamed(step, network.names.__getitem__) for step in moves(rooted, y))


def cover_to_solution(graph: Any, cover: Iterable[Vertex], faults: int = 2) -> tuple[Vertex, ...]:
    """Lemma 2: a vertex cover of the graph, plus all new vertices, solves its gadget.

    Parameters
    ----------
    graph : graph
        The original graph, not its gadget.
    cover : iterable of vertices
        A set with an end of every edge.
    faults : int, default 2
        The r of `vertex_cover_gadget`.

    Returns
    -------
    tuple of vertices
        A set with ``faults + 1`` vertices on every cycle of the gadget.

    Raises
    ------
    InputError
        If the cover misses an edge.

    Examples
    --------
    >>> solution = cover_to_solution([("u", "v")], ["u"])
    >>> solution[0], len(solution)
    ('u', 9)
    """
    network = Network(as_graph(graph))
    gadget, chosen = Network(gadget_of(network, faults)), set(network.indices(cover))
    for edge in network.graph.get_edgelist():
        if chosen.isdisjoint(edge):
            ends = listing(network.named_all(edge), " – ")
            raise InputError(f"the cover misses the edge {ends}; add one of its ends")
    return gadget.named_all([*sorted(chosen), *range(network.size, gadget.size)])


def solution_to_cover(
    graph: Any, vertices: Iterable[Vertex], faults: int = 2
) -> tuple[Vertex, ...]:
    """Lemma 2: the original vertices of a solution of the graph's gadget cover the graph.

    Parameters
    ----------
    graph : graph
        The original graph, not its gadget.
    vertices : iterable of vertices
        A set with ``faults + 1`` vertices on every cycle of the gadget.
    faults : int, default 2
        The r of `vertex_cover_gadget`.

    Returns
    -------
    tuple of vertices
        A vertex cover of the graph.

    Raises
    ------
    InputError
        If some cycle of the gadget holds too few of the vertices.

    Examples
    --------
    >>> edge = [("u", "v")]
    >>> solution_to_cover(edge, cover_to_solution(edge, ["v"]))
    ('v',)
    """
    network = Network(as_graph(graph))
    gadget = Network(gadget_of(network, faults))
    chosen = _tolerant_set(gadget, gadget.adjacency, vertices, faults)
    return network.named_all(v for v in sorted(chosen) if v < network.size)


def feedback_groups(
    graph: Any, vertices: Iterable[Vertex], faults: int
) -> Iterator[tuple[Path, ...]]:
    """Observation 3.2: the group of every cycle with exactly `faults` ≥ 1 of the vertices.

    Parameters
    ----------
    graph : graph
    vertices : iterable of vertices
        A set that tolerates one fault fewer: it has at least ``faults`` vertices on every cycle.
    faults : int

    Returns
    -------
    iterator of groups
        Each is the paths that remain of a cycle without the vertices, and there are n^O(faults).
        An empty group stands for a cycle of just ``faults`` vertices, so no solution exists.

    Raises
    ------
    InputError
        If ``faults`` is below 1, or some cycle holds too few of the vertices.

    Examples
    --------
    >>> square = [("s", "a"), ("a", "t"), ("t", "b"), ("b", "s")]
    >>> list(feedback_groups(square, ["s", "t"], faults=2))
    [(('a',), ('b',))]
    """
    faults, network = fault_count(faults, least=1), Network(as_graph(graph))
    chosen = _tolerant_set(network, network.adjacency, vertices, faults - 1)
    cycles = cycles_holding(network.adjacency, chosen, faults)
    return _named(network, (group_of(cycle, chosen) for cycle in cycles))


def tracking_groups(
    graph: Any, source: Vertex, target: Vertex, vertices: Iterable[Vertex]
) -> Iterator[tuple[Path, ...]]:
    """§4: the group of every cycle and local pair that holds all of the vertices on that cycle.

    Parameters
    ----------
    graph : graph
    source, target : vertex
    vertices : iterable of vertices
        A feedback vertex set of what Reduction Rule 1 keeps.

    Returns
    -------
    iterator of groups
        Each is the one or two paths that remain of a cycle without the local pair. Every
        tracking set meets every group.

    Raises
    ------
    InputError
        If no route joins the terminals, or a cycle that Rule 1 keeps holds none of the vertices.

    Examples
    --------
    >>> square = [("s", "a"), ("a", "t"), ("t", "b"), ("b", "s")]
    >>> list(tracking_groups(square, "s", "t", ["s"]))
    [(('a',), ('b',))]
    """
    network = Network(as_graph(graph))
    s, t = network.terminals(source, target)
    kept = on_routes(network.graph, s, t)
    reduced = [
        [u for u in around if u in kept and v in kept] for v, around in enumerate(network.adjacency)
    ]
    return _named(network, all_groups(network, s, t, _tolerant_set(network, reduced, vertices, 0)))


def _tolerant_set(network: Network, adjacency: Adjacency, vertices: Any, faults: int) -> set[int]:
    """The indices of the vertices, which must number faults + 1 on every cycle."""
    chosen = set(network.indices(vertices))
    if cycle := next(failing_cycles(adjacency, faults, chosen), None):
        raise InputError(
            f"the cycle {listing(network.named_all(cycle), ' – ')} holds "
            f"{len(chosen.intersection(cycle))} of the vertices; every cycle must hold {faults + 1}"
        )
    return chosen


def _named(network: Network, groups: Iterable[Group]) -> Iterator[tuple[Path, ...]]:
    return (tuple(map(network.named_all, group)) for group in distinct(groups))

"""The public functions for a list of routes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..core.network import as_list
from ..core.options import Options, ProgressOption
from ..solution import Solution, Verdict, Vertex
from .validation import listed, priced


def track_routes(
    routes: Iterable[Iterable[Vertex]],
    weights: Any = None,
    *,
    see_all: bool = False,
    graph: Any = None,
    on: str = "vertices",
    faults: int = 0,
    method: str = "auto",
    time_limit: float | None = None,
    required: Iterable[Vertex] = (),
    forbidden: Iterable[Vertex] = (),
    seed: int = 0,
    progress: ProgressOption = None,
    solver: str = "highs",
) -> Solution:
    """A light set of trackers whose sequence is different on every listed route.

    Parameters
    ----------
    routes : iterable of sequences of vertices
        The routes, with any ends. Duplicates count once.
    weights : mapping, sequence or str, optional
        The cost of each site; by default 1. An attribute's name needs ``graph``, and so does a
        sequence unless the vertices are indices.
    see_all : bool, default False
        Whether every route must also pass a tracker. Otherwise one route may go unseen.
    graph : graph, optional
        The network, against which the routes are checked.
    on : {"vertices", "links"}, default "vertices"
        Where trackers stand. A link is a step (u, v), in that direction.
    faults : int, default 0
        How many sensors may fail. A site may then hold several, and stands in ``sites`` that
        many times.
    method : {"auto", "exact", "approx"}, default "auto"
        As for `track`. "approx" takes polynomial time, and its ``guarantee`` is its weight over
        its bound.
    time_limit, required, forbidden, seed, progress, solver
        As for `track`.

    Returns
    -------
    Solution
        The ``sites`` and their ``weight``, with a proved ``lower_bound``.

    Raises
    ------
    InputError
        If an argument cannot be used.
    InfeasibleError
        If the allowed sites cannot tell the routes apart, or cannot see one. See its ``routes``.

    Examples
    --------
    >>> track_routes([["a", "b", "c"], ["c", "b", "a"]], forbidden=["b"]).vertices
    ('a', 'c')
    """
    options = Options(method, time_limit, seed, progress, solver)
    family, prices = priced(
        routes, graph, weights, required, forbidden, on=on, see_all=see_all, faults=faults
    )
    return family.solve(prices, options)


def verify_routes(
    routes: Iterable[Iterable[Vertex]],
    trackers: Iterable[Vertex],
    *,
    see_all: bool = False,
    graph: Any = None,
    on: str = "vertices",
    faults: int = 0,
) -> Verdict:
    """Whether every listed route shows its own sequence of trackers.

    Parameters
    ----------
    routes : iterable of sequences of vertices
        As for `track_routes`.
    trackers : iterable of sites, or a result
        The set to check. A site stands once for each sensor that it holds.
    see_all, graph, on, faults
        The question, as for `track_routes`.

    Returns
    -------
    Verdict
        Truthy, or falsy with two ``routes`` that look alike or, with ``see_all``, one that is not
        seen. With ``faults``, that is so while its ``failed`` sensors are out of service.

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> verify_routes([["a", "b", "c"], ["c", "b", "a"]], ["b"]).routes
    (('a', 'b', 'c'), ('c', 'b', 'a'))
    """
    trackers = as_list(trackers)
    return listed(routes, graph, trackers, on=on, see_all=see_all, faults=faults).verdict(trackers)

"""The public functions for routes from a source to a target."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..core.options import Options, Prices, ProgressOption, deadline_in
from ..errors import TrackPathsError
from ..solution import Solution, Verdict, Vertex
from .validation import family_of


def track(
    graph: Any,
    source: Vertex,
    target: Vertex,
    *,
    routes: str = "all",
    lengths: str | None = None,
    on: str = "vertices",
    faults: int = 0,
    weights: Any = None,
    method: str = "auto",
    time_limit: float | None = None,
    required: Iterable[Vertex] = (),
    forbidden: Iterable[Vertex] = (),
    seed: int = 0,
    progress: ProgressOption = None,
    solver: str = "highs",
) -> Solution:
    """A light set of trackers whose sequence is different on every route from source to target.

    The set is verified, whatever ends the run.

    Parameters
    ----------
    graph : graph
        An igraph or networkx graph, a data frame, a square matrix or a list of edges.
    source, target : vertex
        The ends of the routes, by name or label, or by index in a graph without names.
    routes : {"all", "directed", "shortest"}, default "all"
        Which simple paths count. "all" ignores directions and zones. "directed" routes follow the
        arcs and pass no zone. "shortest" routes are the shortest of those.
    lengths : str, optional
        For shortest routes, the edge attribute that measures them. By default hops count.
    on : {"vertices", "links"}, default "vertices"
        Where trackers stand. A link is named (u, v), or (u, v, k) if it has parallel ones.
    faults : int, default 0
        How many trackers may fail. This needs ``routes="all"`` and ``on="links"``.
    weights : str, mapping or sequence, optional
        The cost of each site: an attribute's name, a mapping from sites, or a sequence in the
        order of the vertices or edges. By default each costs 1.
    method : {"auto", "exact", "approx"}, default "auto"
        "exact" runs until the optimum is proved, and "auto" is the same with a default time limit.
        "approx" takes polynomial time. For all routes on vertices it is Theorem 1.1, with factor
        4 for equal weights and 6 otherwise. For directed and shortest routes no constant factor
        is known, and its ``guarantee`` is its weight over its bound. All routes on links, without
        faults, are solved exactly by every method.
    time_limit : float, optional
        Seconds until the best set so far is returned. The default is 30 for "auto", else none.
    required, forbidden : iterable of sites, optional
        Sites that must be in the set, and sites that must not.
    seed : int, default 0
        A run that ends before its time limit gives the same set for the same seed.
    progress : bool or callable, optional
        Whether to show a bar, or a function that is given the state five times a second and may
        raise StopIteration. By default a bar appears on a terminal or in a notebook.
    solver : {"highs", "cbc", "gurobi"}, default "highs"
        The solver of the linear and integer programs.

    Returns
    -------
    Solution
        The ``sites`` and their ``weight``, with a proved ``lower_bound``.

    Raises
    ------
    InputError
        If an argument cannot be used, or no route leads from the source to the target.
    InfeasibleError
        If the allowed sites cannot tell all routes apart. Its ``routes`` are two that show it.
    TrackPathsError
        If, for directed routes with forbidden sites, the time limit leaves that open.
    KeyboardInterrupt
        On Ctrl-C. Its ``solution`` is the best set so far.

    Examples
    --------
    >>> roads = [("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")]
    >>> track(roads, "s", "t", forbidden=["a"]).vertices
    ('b',)

    References
    ----------
    Blažej, Choudhary, Knop, Křišťan, Suchý and Valla, *Constant Factor Approximation for Tracking
    Paths and Fault Tolerant Feedback Vertex Set*, arXiv:2108.01430.
    """
    options = Options(method, time_limit, seed, progress, solver)
    family = family_of(graph, source, target, routes=routes, lengths=lengths, on=on, faults=faults)
    prices = Prices(family.sites, weights, required, forbidden)
    return family.solve(prices, options)


def verify(
    graph: Any,
    source: Vertex,
    target: Vertex,
    trackers: Iterable[Vertex],
    *,
    routes: str = "all",
    lengths: str | None = None,
    on: str = "vertices",
    faults: int = 0,
    time_limit: float = 30.0,
) -> Verdict:
    """Whether every route shows its own sequence of trackers.

    The check takes polynomial time (Lemma 7), except for directed routes, where it is NP-hard.

    Parameters
    ----------
    graph, source, target
        As for `track`.
    trackers : iterable of sites, or a result
        The set to check.
    routes, lengths, on, faults
        The question, as for `track`.
    time_limit : float, default 30
        Seconds for the check of directed routes. The other checks are not cut short.

    Returns
    -------
    Verdict
        Truthy, or falsy with two ``routes`` that show the same sequence. With ``faults``, they do
        so while its ``failed`` sensors are out of service.

    Raises
    ------
    InputError
        If an argument cannot be used, or no route leads from the source to the target.
    TrackPathsError
        If the time limit ends the check before it is decided.

    Examples
    --------
    >>> roads = [("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")]
    >>> bool(verify(roads, "s", "t", ["a"]))
    True
    >>> sorted(verify(roads, "s", "t", []).routes)
    [('s', 'a', 't'), ('s', 'b', 't')]
    """
    family = family_of(graph, source, target, routes=routes, lengths=lengths, on=on, faults=faults)
    try:
        return family.verdict(trackers, deadline_in(time_limit))
    except TimeoutError:
        raise TrackPathsError(
            f"{time_limit:g} s did not decide whether these trackers tell the {family.noun}s "
            "apart; raise time_limit"
        ) from None

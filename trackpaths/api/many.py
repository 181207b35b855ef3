"""Many source-target pairs on one graph, on any executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ..core.network import as_pairs
from ..core.options import Options, Prices, ProgressOption
from ..errors import InputError
from ..families.between import Rules
from ..families.table import family_for
from ..runtime.batch import cancelled, run_batch
from ..solution import Progress, Solution, Vertex
from .validation import as_graph

Outcome = Solution | BaseException

_COLUMNS = ("weight", "lower_bound", "gap", "optimal", "seconds", "stopped", "vertices")


class Results(list[Outcome]):
    """For each of the `pairs`, its Solution or the exception that it raised."""

    def __init__(self, pairs: list[Any]) -> None:
        super().__init__(cancelled() for _ in pairs)
        self.pairs = pairs

    def to_rows(self) -> list[dict[str, Any]]:
        """One flat dict for each pair, for a table: `pandas.DataFrame(results.to_rows())`."""
        rows = []
        for (source, target), outcome in zip(self.pairs, self, strict=True):
            solution = outcome if isinstance(outcome, Solution) else None
            row = {"source": source, "target": target}
            row["trackers"] = len(solution.sites) if solution else None
            row |= {name: getattr(solution, name, None) for name in _COLUMNS}
            if solution and solution.on == "links":
                row["links"] = solution.links
            row["error"] = None if solution else str(outcome) or repr(outcome)
            rows.append(row)
        return rows


def track_many(
    graph: Any,
    pairs: Iterable[tuple[Vertex, Vertex]],
    *,
    executor: Any = None,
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
) -> Results:
    """`track` for each of many pairs of a source and a target, in parallel.

    Parameters
    ----------
    graph : graph
        As for `track`.
    pairs : iterable of (vertex, vertex), or a data frame of two columns
        The sources and targets.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where the pairs are solved. It is left open. By default all local cores work.
    routes, lengths, on, faults, weights, method, required, forbidden, seed, solver
        As for `track`, and the same for all pairs.
    time_limit : float, optional
        As for `track`, for each pair.
    progress : bool or callable, optional
        Whether a bar counts the pairs, or a function that is called once for each solved pair.

    Returns
    -------
    list
        A `Solution` for each pair, in order. A pair that fails has its exception in its place.
        The list also has ``pairs``, and ``to_rows()`` for a table.

    Raises
    ------
    InputError
        If something is wrong for all pairs, such as a weight.
    KeyboardInterrupt
        On Ctrl-C, which stops every solve. It holds the ``results`` up to then.

    Examples
    --------
    >>> ring = [(0, 1), (1, 2), (2, 3), (3, 0)]
    >>> [row["trackers"] for row in track_many(ring, [(0, 2), (1, 1)]).to_rows()]
    [1, None]
    """
    Options(method, time_limit, seed, progress, solver)  # A bad option is raised here, once.
    rules = Rules(routes, lengths, on, faults)
    sites = family_for(rules).prepare(as_graph(graph), rules)
    network, prices = sites.network, Prices(sites, weights, required, forbidden)
    results, ends = Results(as_pairs(pairs)), {}
    for i, (source, target) in enumerate(results.pairs):
        try:
            ends[i] = network.index(source, "source"), network.index(target, "target")
        except InputError as error:
            results[i] = error
    # Workers do not get the user's attributes, which may be large, or refuse to be pickled.
    network.original = network.graph

    def report(outcome: Outcome) -> None:
        if callable(progress) and isinstance(outcome, Solution):
            progress(Progress(outcome.seconds, outcome.weight, outcome.lower_bound, time_limit))

    # Each pair makes its own options, so that its time limit counts from its own start.
    new_options = partial(Options, method, time_limit, seed, progress=False, solver=solver)
    job = partial(_track, prices, rules, new_options)
    run_batch(job, ends, results, executor, report if callable(progress) else progress)
    return results


def _track(
    prices: Prices, rules: Rules, new_options: Callable[[], Options], ends: tuple[int, int]
) -> Solution:
    options, sites = new_options(), prices.sites
    source, target = sites.named_all(ends)
    family = family_for(rules)(sites, source, target, rules)
    return family.solve(prices, options)

"""A feedback vertex set as a task for the supervisor."""

from __future__ import annotations

import math
from functools import partial

import igraph

from ..core.options import Prices
from ..engine.cycles import Adjacency
from ..errors import InfeasibleError
from ..runtime.solving import Task
from ..solution import Vertex
from ..wording import listing
from .approximation import direct, layered
from .exact import assist, prove
from .verifier import failing_cycles, tolerates


def feedback_task(graph: igraph.Graph, faults: int, prices: Prices, method: str) -> Task:
    """The search for the set, or an InfeasibleError."""
    graph = graph.copy()
    graph.delete_edges(graph.bridges())
    adjacency: Adjacency = graph.get_adjlist()
    allowed = {v for v, around in enumerate(adjacency) if around and prices.costs[v] < math.inf}
    if cycle := next(failing_cycles(adjacency, faults, allowed), None):
        raise _infeasible(prices.sites.named_all(cycle), len(allowed.intersection(cycle)), faults)
    instance = (adjacency, faults, prices.required)
    check = partial(tolerates, *instance)
    task = partial(Task, "feedback", {"faults": faults}, allowed, check)
    if method == "approx":
        return task(partial(layered, *instance, prices.equal))
    if method == "direct":
        return task(partial(direct, *instance))
    assistant = None if faults else partial(assist, adjacency, prices.required)
    return task(partial(prove, *instance), assistant)


def _infeasible(cycle: tuple[Vertex, ...], allowed: int, faults: int) -> InfeasibleError:
    if len(cycle) <= faults:
        problem = f"has only {len(cycle)}; lower faults to {len(cycle) - 1} or less"
    else:
        problem = f"has {allowed or 'none'} that may be chosen; allow more of its vertices"
    return InfeasibleError(
        f"with faults={faults} every cycle needs {faults + 1} of its vertices in the set, "
        f"but {listing(cycle, ' – ')} {problem}",
        cycle=cycle,
    )

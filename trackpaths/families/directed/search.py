"""The order of the search: quick sets and bounds first, and then the directed row loop."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

import igraph

from ...engine.loop import row_loop, search
from ...engine.run import Run
from ...runtime.solving import Task
from .problem import DirectedProblem
from .question import DirectedQuestion
from .undirected import all_routes, bound_on_links, bound_on_vertices, follow, undirected_task

# On more vertices than this, annealing with directions is too slow to help.
_LARGE = 3000


@dataclass
class DirectedSearch:
    """What the child processes do. `fallback` is a set that is known to track.

    On vertices, two searches that ignore directions offer their sets too. `underlying` is the task
    for the question's own graph, if it has a solution. The other is on the graph `with_zones`: it
    is the very search of routes="all", so that this one never ends with a heavier set.
    """

    question: DirectedQuestion
    with_zones: igraph.Graph
    required: set[int]
    method: str
    fallback: Collection[int] = ()
    underlying: Task | None = None

    def check(self, trackers: set[int]) -> bool:
        """Whether a set tracks. The underlying task has its verifier ready, so that comes first."""
        if self.underlying and self.underlying.check(trackers):
            return True
        return trackers == self.fallback or self.question.tracks(trackers)

    def find(self, run: Run) -> None:
        """The main search."""
        run.offer(self.fallback)
        if self.underlying:
            follow(self.underlying, run, first_only=True)
        self._bound_two_way_streets("approx", run)
        self._follow_all_routes(self.question.graph, "approx", run)
        if self.with_zones is not self.question.graph:
            self._follow_all_routes(self.with_zones, "approx", run)
        if run.proved:
            return
        problem = DirectedProblem(self.question.arcs, self.required, run)
        problem.first_bound()
        search(problem, "approx", run)
        problem.improve(run.best or (), sweeps=0 if problem.is_slow else 2)
        if self.method == "approx":
            return
        if not run.proved and not self.question.streets:
            self._follow_all_routes(self.with_zones, self.method, run)
            problem.improve(run.best or (), sweeps=0)
        problem.must_prove = True
        with suppress(TimeoutError):
            row_loop(problem, run)

    def find_two_way(self, run: Run) -> None:
        """Without one-way links, the underlying task is the whole question."""
        assert self.underlying
        if self.with_zones is not self.question.graph:
            self._follow_all_routes(self.with_zones, "approx", run)
        follow(self.underlying, run, same_routes=True)

    def assist(self, run: Run) -> None:
        """Search for light sets in ever longer episodes or, on a large graph, for a bound."""
        if self.question.graph.vcount() > _LARGE and not self.question.streets:
            self._bound_two_way_streets("exact", run)
        problem = DirectedProblem(self.question.arcs, self.required, run)
        for episode in count():
            run.offer(run.hint() or self.fallback)
            if run.proved or run.seconds_left <= 0:
                return
            problem.improve(run.best or (), sweeps=min(4 << episode, 128))

    def _bound_two_way_streets(self, method: str, run: Run) -> None:
        question = self.question
        if question.streets:
            bound_on_links(question.digraph(), question.streets, run)
        else:
            bound_on_vertices(question.digraph(), question.graph, method, run)

    def _follow_all_routes(self, graph: igraph.Graph, method: str, run: Run) -> None:
        if not self.question.streets and not run.proved:
            family = all_routes(graph, self.question.s, self.question.t)
            if task := undirected_task(family, run.costs, self.required, method):
                follow(task, run)

"""The picture of a state."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

from ..api.validation import family_of
from ..core.links import Links
from ..core.options import ROUNDING
from ..engine.rows import PRECISION
from ..errors import InfeasibleError
from ..formats.writers.site_rows import site_numbers
from ..result import links_of
from ..surveys import Survey
from ..visual.layout import Layout
from ..visual.picture import Line, Picture
from ..visual.results import picture_of, witness_lines
from ..wording import number
from .state import ExplorerState
from .words import culprits, is_fresh_start, needs_none

HEIGHT = 520


class ResultPictures:
    """Makes the picture of a result, and keeps the last: adding up its flows can take seconds."""

    def __init__(self) -> None:
        self._last: tuple[Any, Picture] | None = None

    def of(self, layout: Layout, result: Any) -> Picture:
        if self._last is None or self._last[0] is not result or self._last[1].layout is not layout:
            self._last = result, picture_of(layout, result, height=HEIGHT)
        return self._last[1]


def first_sites(whole: Picture, survey: Survey, budget: float) -> Picture:
    """The picture of a whole survey, with only those of its sites that a budget pays for."""
    spent = zip(survey.sites, accumulate(survey.costs), strict=True)
    later = {site for site, cost in spent if cost > budget * (1 + ROUNDING)}
    roles = {site: role for site, role in whole.roles.items() if site not in later}
    pins = {site: pin for site, pin in whole.pins.items() if site not in later}
    return replace(whole, roles=roles, pins=pins)


def picture(
    state: ExplorerState, shown: Picture, bound: float | None, overlay: Mapping[str, Any]
) -> Picture:
    """The picture of the result, `shown`, with the reader's marks, a title and what fails.

    `overlay` holds fields to show in place of their own.
    """
    question, sites = state.question, state.sites
    legend = {**shown.legend, "plain": ""}
    if sites.on == "vertices":
        legend["plain"] = f"no {legend.get('chosen', 'tracker')}"
    if question.problem == "feedback":
        legend |= {"plain": "not in the set", "chosen": "in the set"}
    shown = replace(
        shown,
        title=_title(state, bound, shown),
        roles=_roles(state, shown.roles),
        links=sites if isinstance(sites, Links) else None,
        pickable=True,
        hover=_hover(state, shown.hover if question.has_budget else {}),
    )
    if state.is_solved:
        shown = replace(shown, pins=site_numbers(state.result))
    if isinstance(state.error, InfeasibleError):
        shown = replace(shown, lines=witness_lines(state.error), rings=culprits(state))
        legend["ring"] = "the cause"
    elif needs_none(state) and question.family:
        shown = replace(shown, lines=[Line(random_route(state, 0), "the only route", "good")])
    legend |= overlay.get("legend", {})
    return replace(shown, **{**overlay, "legend": legend})


def random_route(state: ExplorerState, seed: int) -> Any:
    """One of the routes that the question is about."""
    question, graph = state.question, state.loaded.graph
    family = family_of(graph, question.source, question.target, quiet=True, **question.rules())
    return family.random_route(seed)


def _roles(state: ExplorerState, of_result: Mapping[Any, str]) -> dict[Any, str]:
    """The result's roles, with the reader's marks and terminals on top."""
    question = state.question
    has_own_set = state.answer is None and not question.has_budget
    roles = dict.fromkeys(state.chosen, "chosen") if has_own_set else dict(of_result)
    for mark, marked in ("required", question.required), ("forbidden", question.forbidden):
        roles |= {site: mark for site in marked if roles.get(site) != "violated"}
    for end, vertex in ("source", question.source), ("target", question.target):
        if question.family and vertex is not None:
            roles[vertex] = end
    return roles


def _hover(state: ExplorerState, flows: Mapping[Any, str]) -> Mapping[Any, str]:
    """Each site's weight, if they differ, before what is said of its flow."""
    weights = state.weights() if state.question.weights else None
    if weights is None:
        return flows
    sites, hover = state.sites, {}
    for v in range(len(sites.barred), sites.size):
        site, weight = sites.names[v], f"weight {number(weights[v])}"
        hover[site] = f"{weight}, {flows[site]}" if site in flows else weight
    return hover


def _title(state: ExplorerState, bound: float | None, shown: Picture) -> str:
    question = state.question
    if question.missing == "demand":
        return "Load a trip table: type its path under Demand, or choose a file"
    if question.missing:
        end = "source, where routes start" if question.source is None else "target, where they end"
        return f"Choose the {end}: click a vertex, or type its name"
    if isinstance(state.error, InfeasibleError):
        return "No allowed set can do it"
    if state.error:
        return "This question has no answer as it stands"
    if state.is_solved:
        return str(state.result.summary) if question.has_budget else shown.title
    if question.has_budget:
        budget = f"for a budget of {number(question.budget)}"
        return f"The sites {budget}" if shown.pins else f"No {question.problem} yet {budget}"
    if is_fresh_start(state):
        return _invitation(state)
    verdict = "Not decided in time" if state.undecided else shown.title
    return f"{_own_set(state, bound)}. {verdict}"


def _invitation(state: ExplorerState) -> str:
    if state.question.family is None:
        return "Here is one cycle to hit. Press Solve, or click vertices to build a set yourself"
    return "With no tracker yet, these two routes look alike. Press Solve, or click to place some"


def _own_set(state: ExplorerState, bound: float | None) -> str:
    """The size of the set that the reader has picked, and how it compares with the bound."""
    weight, parts = state.weight(), [f"{len(state.chosen)} chosen"]
    if state.question.weights:
        parts.append(f"of weight {number(weight)}")
    if bound is not None:
        is_optimal = state.result and weight <= bound * (1 + PRECISION)
        parts.append("proved optimal" if is_optimal else f"lower bound {number(bound)}")
    return ", ".join(parts)


def failing_vertices(shown: Picture) -> set[Any]:
    """The highlighted cycle, or the stretch on which two highlighted routes differ."""
    lines = [line for line in shown.lines if line.style != "good"]
    if len(lines) != 2:
        return {v for line in lines if line.closed for v in line.vertices}
    routes: list[Any] = [line.vertices for line in lines]
    one, other = (set(links_of(route)) for route in routes)
    return {v for link in one ^ other for v in link[:2]}

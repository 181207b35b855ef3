"""The answer in sentences, with the labels and street names of the reader's own file."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import Any

from ..core.links import Links
from ..core.sites import Walk
from ..errors import InfeasibleError
from ..formats.writers.names import streets
from ..formats.writers.site_rows import site_numbers
from ..wording import listing, number, plural, route_noun
from .question import Question
from .state import ExplorerState

_ENDINGS = {
    None: "Finished",
    "cancelled": "Cancelled",
    "time limit": "Out of time",
    "crash": "The solver was lost",
}
_TRACKER = "A tracker is a sensor, such as a camera, that records each traveller who passes."
_AIMS = {
    "tracking": "Where must trackers stand, so that the ones a traveller passes tell its route?",
    "survey": "Which trackers within the budget tell the most about real traffic?",
    "plan": "Which trackers within the budget identify the most trips on exactly known routes?",
}
_FEEDBACK = "Which vertices lie on every cycle, even if some fail? Tracking sets start from these."


def site_words(state: ExplorerState, site: Any) -> str:
    """A site by its label. A street has many links, so there the link is named as well."""
    sites, names = state.sites, state.names
    if isinstance(sites, Links) and sites.details(sites.index(site))[1]:
        return f"{names.label(site)} ({names.typed(site)})"
    return names.sites([site])


def site_listing(state: ExplorerState, some: Iterable[Any], most: int = 12) -> str:
    return listing((site_words(state, site) for site in some), most=most)


def opening(question: Question) -> str:
    """What a newcomer needs to know of the problem."""
    if question.problem == "feedback":
        return _FEEDBACK
    return f"{_TRACKER} {_AIMS['tracking' if question.family else question.problem]}"


def ending(state: ExplorerState) -> str:
    """How the search ended whose result is on screen."""
    result, answer = state.result, state.answer
    if answer is None or not state.is_solved or state.question.problem == "survey":
        return ""
    text = f"{_ENDINGS[answer.stopped]} after {result.seconds:.1f} s"
    if state.question.has_budget:
        return f"{text}." if result.optimal else f"Searched for {result.seconds:.1f} s."
    text += ", going on from the best set so far." if answer.resumed else "."
    if answer.stopped:
        text += " Solve again to go on from here."
    if not result.optimal and result.lower_bound:
        factor = math.ceil(100 * result.weight / result.lower_bound) / 100
        text += f" It weighs at most {factor:g} times the optimum."
    return text


def failure(state: ExplorerState) -> str:
    """What is wrong with the set on screen, as the end of a sentence; "" if nothing is."""
    if state.answer and not state.result:
        return "does not track" if state.question.family else "misses a cycle"
    is_unchecked = state.chosen and not state.answer and not state.question.has_budget
    return "is not checked" if state.undecided or is_unchecked else ""


def needs_none(state: ExplorerState) -> bool:
    """Whether the empty set is an answer: there is only one route, or no cycle."""
    return bool(state.result) and not state.chosen and not state.question.has_budget


def is_fresh_start(state: ExplorerState) -> bool:
    """Whether a set is needed and none has been tried, which is no failure of the reader's."""
    return state.answer is not None and not state.result and not state.chosen and not state.error


def culprits(state: ExplorerState) -> list[Any]:
    """The forbidden sites that leave a question without an answer."""
    if not isinstance(state.error, InfeasibleError):
        return []
    witness, sites = state.witness, state.sites
    if witness.cycle:
        return [site for site in witness.cycle if site in state.question.forbidden]
    if len(witness.routes) != 2:
        return []
    one, other = map(sites.walk, witness.routes)
    forbidden = sites.indices(state.question.forbidden)
    on_one_route_only = set(one) ^ set(other)
    if found := [v for v in forbidden if v in on_one_route_only]:
        return list(sites.named_all(found))

    # Both routes pass the same forbidden sites, so it is their order that a tracker could show.
    def tells_them_apart(v: int) -> bool:
        unseen = {*forbidden, *sites.barred} - {v}
        return [u for u in one if u not in unseen] != [u for u in other if u not in unseen]

    return list(sites.named_all(v for v in forbidden if v in one and tells_them_apart(v)))


def explanation(state: ExplorerState) -> Iterator[str]:
    """Paragraphs on the answer, which add to the title of the picture."""
    witness = state.witness
    if guilty := culprits(state):
        these = plural(len(guilty), "This is", "These are")
        yield f"{these} forbidden, and ringed on the map: {site_listing(state, guilty)}."
    if state.undecided:
        yield "A short check did not decide whether this set tracks. Press “Check for longer”."
    if witness.failed:
        yield f"Out of service: {site_listing(state, witness.failed)}."
    if witness.cycle:
        yield f"The cycle: {site_listing(state, witness.cycle)}."
    elif len(witness.routes) == 2:
        yield from _parting(state, *map(state.sites.walk, witness.routes))
    if needs_none(state):
        yield _why_none(state)
    elif state.is_solved and not state.chosen:
        budget = number(state.question.budget)
        yield f"No tracker: a budget of {budget} buys no allowed site on a route."
    elif state.is_solved:
        if state.question.has_budget:
            yield f"{state.result.proved()} {state.result.assumed()}"
        numbers = site_numbers(state.result).items()
        numbered = (f"{n}:\N{NO-BREAK SPACE}{site_words(state, site)}" for site, n in numbers)
        yield f"At {listing(numbered, most=60)}."


def _why_none(state: ExplorerState) -> str:
    question, names = state.question, state.names
    if question.family is None:
        return "No vertex is needed: the graph has no cycle."
    noun = route_noun(state.result.parameters)
    source, target = names.vertex(question.source), names.vertex(question.target)
    return f"No tracker is needed: only one {noun} leads from {source} to {target}."


def _parting(state: ExplorerState, one: Walk, other: Walk) -> Iterator[str]:
    """Where two routes with the same ends differ."""
    shared_start = _shared_length(one, other)
    shared_end = _shared_length(one[::-1], other[::-1])
    parting, meeting = _vertex_names(state, [one[shared_start - 1], one[-shared_end]])
    yield f"The routes part at {parting} and meet again at {meeting}."
    for which, walk in ("One goes", one), ("The other goes", other):
        stretch = walk[shared_start - 1 : len(walk) - shared_end + 1]
        yield f"{which} {_way(state, stretch)}."


def _shared_length(one: Walk, other: Walk) -> int:
    return next(i for i, (u, v) in enumerate(zip(one, other, strict=False)) if u != v)


def _way(state: ExplorerState, walk: Walk) -> str:
    """A stretch of a route, by its streets if they have names, or else by its inner vertices."""
    sites = state.sites
    if isinstance(sites, Links):
        # On links a walk alternates: vertex, link, vertex and so on.
        vertices, links = walk[::2], walk[1::2]
        street_names = [sites.details(link)[1] for link in links]
    else:
        vertices, links = walk, []
        street_names = [streets(sites.network).get(step, "") for step in pairwise(walk)]
    if any(street_names):
        each_once = groupby(name or "an unnamed street" for name in street_names)
        return f"along {listing([street for street, _ in each_once], ' → ', 8)}"
    if inner := vertices[1:-1]:
        return f"by {listing(_vertex_names(state, inner), ' → ', 8)}"
    return f"by the link {sites.text(links[0])}" if links else "directly"


def _vertex_names(state: ExplorerState, vertices: Walk) -> list[str]:
    return [state.names.vertex(name) for name in state.loaded.network.named_all(vertices)]

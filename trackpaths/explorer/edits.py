"""The changes that a reader makes. Each leads to a new state, which has no answer yet."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..core.links import Links
from ..core.sites import Sites
from ..errors import InputError, warn
from ..families.table import BETWEEN
from ..formats import example_demand
from ..formats.attributes import travel_time_attribute
from .budgets import first_budget
from .gallery import GALLERY
from .question import Question
from .state import ExplorerState, LoadedGraph

# The choices that stay when another graph is loaded.
_FOR_ANY_GRAPH = ("problem", "on", "faults", "k", "about", "detection")


def opened(loaded: LoadedGraph, before: ExplorerState | None) -> ExplorerState:
    """The first state on a graph. A new reading of the same file keeps the choices that fit."""
    is_example = loaded.input.kind == "example"
    previous = before if before and before.loaded.input.name == loaded.input.name else None
    if previous and not is_example:
        state = _inherited(loaded, previous)
    else:
        old = before.question if before else Question()
        lengths = travel_time_attribute(loaded.graph) or ""
        kept = {name: getattr(old, name) for name in _FOR_ANY_GRAPH}
        question = Question(lengths=lengths, **kept)
        state = ExplorerState(loaded, question)
    # A reader who chose to ignore the directions of this very graph keeps that choice.
    knows_directions = previous is not None and _has_directions(previous.loaded)
    if _has_directions(loaded) and not knows_directions:
        state = _obeying_directions(state)
    if is_example:
        state = _with_examples_choices(state)
    return state if state.question.budget else state.with_budget(first_budget(state))


def _has_directions(loaded: LoadedGraph) -> bool:
    """Whether one-way links or zones restrict the routes."""
    return bool(loaded.network.has_one_way or loaded.network.zones)


def _obeying_directions(state: ExplorerState) -> ExplorerState:
    family = state.question.family
    if family is None or family.follows_arcs:
        return state
    for problem, other in BETWEEN.items():
        if other.follows_arcs and not other.takes_lengths:
            return asked(state, problem=problem)
    return state


def _with_examples_choices(state: ExplorerState) -> ExplorerState:
    """With the terminals and the demand that an example brings."""
    example, network = state.loaded.input, state.loaded.network
    if entry := GALLERY.get(example.name):
        source, target = network.named_all(network.indices([entry.source, entry.target]))
        state = asked(state, source=source, target=target)
    with suppress(InputError):
        example_demand(example.name)  # Raises if it has none.
        state = asked(state, demand=example)
    return state


def _inherited(loaded: LoadedGraph, before: ExplorerState) -> ExplorerState:
    old = before.question
    sites, vertices = loaded.sites(old), set(loaded.network.names)
    known = set(sites.names)
    question = replace(
        old,
        source=old.source if old.source in vertices else None,
        target=old.target if old.target in vertices else None,
        required=_ordered(sites, known.intersection(old.required)),
        forbidden=_ordered(sites, known.intersection(old.forbidden)),
        weights=old.weights if old.weights in weight_holders(sites).attributes() else "",
        lengths=old.lengths if old.lengths in loaded.graph.es.attributes() else "",
    )
    return ExplorerState(loaded, question, _ordered(sites, known.intersection(before.chosen)))


def weight_holders(sites: Sites) -> Any:
    """The vertices or the edges of the graph: whichever hold the weights of these sites."""
    graph = sites.network.original
    return graph.es if sites.on == "links" else graph.vs


def asked(state: ExplorerState, **changes: Any) -> ExplorerState:
    """Change the question. Where that changes the sites, the marks move along if they can."""
    question = replace(state.question, **changes)
    if question.source is not None and question.source == question.target:
        end, other = ("source", "target") if "source" in changes else ("target", "source")
        name = state.names.vertex(question.source)
        raise InputError(f"{name} is the {other}; choose another vertex as the {end}")
    old, new, chosen = state.sites, state.loaded.sites(question), state.chosen
    if old.on != new.on:
        if question.required or question.forbidden:
            warn(f"The marks on {old.on} do not apply to {new.on}. Undo brings them back.")
        question, chosen = replace(question, required=(), forbidden=(), weights=""), ()
    elif isinstance(old, Links) and isinstance(new, Links) and old is not new:
        # Where two arcs become one edge, required wins over forbidden, and that over chosen.
        required = _moved(old, new, question.required)
        forbidden = tuple(s for s in _moved(old, new, question.forbidden) if s not in required)
        question = replace(question, required=required, forbidden=forbidden)
        chosen = tuple(s for s in _moved(old, new, chosen) if s not in forbidden)
    after = ExplorerState(state.loaded, question, chosen)
    costs_changed = old is not new or question.weights != state.question.weights
    if costs_changed and "budget" not in changes:
        return after.with_budget(first_budget(after))
    return after


def _moved(old: Links, new: Links, links: Iterable[Any]) -> tuple[Any, ...]:
    """The new links that share an edge of the graph with these old ones."""
    edges = {edge for link in old.indices(links) for edge in old.edges[link]}
    return new.named_all(link for link, own in new.edges.items() if edges.intersection(own))


def clicked(state: ExplorerState, mode: str, site: Any) -> ExplorerState:
    """Make a vertex the "source" or "target", or toggle a site as chosen, required or forbidden."""
    is_end = mode in ("source", "target")
    sites = state.loaded.vertices if is_end else state.sites
    site = sites.names[sites.index(site)]
    return asked(state, **{mode: site}) if is_end else _toggled(state, mode, site)


def _toggled(state: ExplorerState, mode: str, site: Any) -> ExplorerState:
    question, sites = state.question, state.sites
    marked = {
        "chosen": set(state.chosen),
        "required": set(question.required),
        "forbidden": set(question.forbidden),
    }
    for mark in "required", "forbidden":
        if mode == "chosen" and site in marked[mark]:
            name = state.names.sites([site])
            raise InputError(f"{name} is {mark}; click it in the mode '{mark}' to free it")
    is_new = site not in marked[mode]
    ends = (question.source, question.target) if question.family and sites.on == "vertices" else ()
    if is_new and site in ends:
        raise InputError("every route passes the source and the target; mark another vertex")
    for some in marked.values():
        some.discard(site)
    if is_new:
        marked[mode].add(site)
        if mode == "required":
            marked["chosen"].add(site)
    question = replace(
        question,
        required=_ordered(sites, marked["required"]),
        forbidden=_ordered(sites, marked["forbidden"]),
    )
    return ExplorerState(state.loaded, question, _ordered(sites, marked["chosen"]))


def cleared(state: ExplorerState) -> ExplorerState:
    """Drop the set, or the marks if nothing else is left of it. With a budget, drop the marks."""
    question = state.question
    if question.has_budget or set(state.chosen) == set(question.required):
        question = replace(question, required=(), forbidden=())
    return ExplorerState(state.loaded, question, question.required)


def can_clear(state: ExplorerState) -> bool:
    question = state.question
    has_own_set = bool(state.chosen) and not question.has_budget
    return has_own_set or bool(question.required or question.forbidden)


def _ordered(sites: Sites, some: Iterable[Any]) -> tuple[Any, ...]:
    return sites.named_set(sites.indices(list(some)))

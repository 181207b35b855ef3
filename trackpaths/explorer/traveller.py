"""A random traveller, the trackers that see it, and the route decoded from them."""

from __future__ import annotations

from typing import Any

from ..errors import InfeasibleError, diverted_warnings
from ..result import links_of
from ..visual.picture import Line
from ..visual.results import witness_lines
from .state import ExplorerState
from .view import random_route
from .words import site_listing

_NUMBERED_UP_TO = 40
_DECODING_SECONDS = 3


def travel(state: ExplorerState, seed: int) -> dict[str, Any]:
    """Send a traveller and decode its sightings. Returns the fields of the picture that show it."""
    route, trackers = random_route(state, seed), set(state.chosen)
    passed = links_of(route) if state.sites.on == "links" else route
    sightings = [site for site in passed if site in trackers]
    seen = f"Seen at {site_listing(state, sightings, 6)}" if sightings else "Seen by no tracker"
    # The trackers' own numbers would be mistaken for the order of the sightings.
    shown: dict[str, Any] = {"pins": {}, "rings": sightings, "legend": {"ring": "sighting"}}
    if len(sightings) <= _NUMBERED_UP_TO:
        shown["numbers"] = {site: f"#{i}" for i, site in enumerate(sightings, 1)}
    decode = state.question.decoding(state.chosen, sightings)
    try:
        with diverted_warnings():
            decoded = decode(state.loaded.graph, time_limit=_DECODING_SECONDS)
    except InfeasibleError as ambiguity:
        return shown | {"lines": witness_lines(ambiguity), "title": f"{seen}: two routes fit that"}
    lines = [Line(route, "route taken"), Line(decoded, "route decoded", "second")]
    outcome = "the route taken" if decoded == route else "another route"
    return shown | {"lines": lines, "title": f"{seen}. Decoding gives {outcome}"}

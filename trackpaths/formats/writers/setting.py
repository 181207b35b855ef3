"""What every file of a result needs, found quickly even where it lists a million routes."""

from __future__ import annotations

import weakref
from collections.abc import Iterable, Mapping
from itertools import chain, pairwise
from typing import Any

from ...result import Path, Result, Traffic

# The result that was last asked about, and its traffic.
_last: list[tuple[weakref.ref[Result], Traffic | None]] = []


def distinct_steps(routes: Iterable[Path]) -> list[Path]:
    """Routes of one step each that pass the same vertices and links as these, but are few."""
    routes = list(routes)
    lone_vertices = (tuple(route) for route in routes if len(route) == 1)
    return list(dict.fromkeys(chain(chain.from_iterable(map(pairwise, routes)), lone_vertices)))


def outline(result: Result) -> Mapping[str, Any]:
    """The result's parameters, with listed routes cut into steps. They give the same sites."""
    if not result.lists_routes:
        return result.parameters
    return {**result.parameters, "routes": distinct_steps(result.parameters["routes"])}


def traffic_of(result: Result) -> Traffic | None:
    """`result.traffic()`, summed once for a map, a table and several files."""
    for known, traffic in _last:
        if known() is result:
            return traffic
    traffic = result.traffic()
    _last[:] = [(weakref.ref(result), traffic)]
    return traffic

"""The attributes that mean something to us, under whatever headings a file has for them."""

from __future__ import annotations

import math
import re

import igraph

from ..core.network import as_number
from .draft import SHAPE_COLUMNS, Draft
from .io.source import Source, shown
from .io.values import TRUTH, word
from .tables.table import heading

_THROUGH = ("through", "thru", "throughnode", "thrunode", "passthrough", "throughtraffic")
# The first attribute is filled from the first of the headings, unless one of them is there.
_OF_LINKS = {
    ("name",): ("name", "streetname", "street", "roadname", "stname", "fullname"),
    ("link_id", "edge_id", "id"): ("linkid", "edgeid", "id", "objectid"),
    ("geometry",): tuple(map(heading, SHAPE_COLUMNS)),
}

# Headings of a link's travel time, without case and punctuation. Free-flow times come first.
_TIME_UNIT = "(?:in)?(?:s|secs?|seconds|mins?|minutes|h|hrs?|hours)?"
_TRAVEL_TIMES = [
    f"(?:vdf)?(?:freeflow(?:travel)?time|ff(?:travel)?time|fftt|fft|t0)1?{_TIME_UNIT}(?:ab)?",
    f"(?:(?:travel|drive|driving|link)time|fahrzeit|reisezeit|tt){_TIME_UNIT}(?:ab)?",
    f"(?:time|duration){_TIME_UNIT}|minutes|seconds",
]


def travel_time_attribute(graph: igraph.Graph) -> str | None:
    """The edge attribute that holds a travel time and can serve as `lengths`, or None.

    It has a usual heading, such as `free_flow_time` or `travel_time`, and a number ≥ 0 on every
    edge but loops. At least one of these numbers is finite and above 0.
    """
    for pattern in _TRAVEL_TIMES:
        for key in graph.es.attributes():
            if re.fullmatch(pattern, heading(key)):
                edges = zip(graph.es[key], graph.is_loop(), strict=True)
                times = [as_number(value) for value, is_loop in edges if not is_loop]
                if all(time >= 0 for time in times) and any(0 < t < math.inf for t in times):
                    return str(key)
    return None


def settle_zones(source: Source, draft: Draft) -> None:
    """Make `through` true or false at every vertex. A vertex with no value may be passed."""
    for key in [key for key in draft.vertex_data if heading(key) in _THROUGH]:
        through = draft.vertex_data.get("through") or [None] * len(draft.names)
        for v, value in enumerate(draft.vertex_data.pop(key)):
            if (said := word(value)) and said not in TRUTH:
                raise source.error(
                    f"vertex {shown(draft.names[v])} has {shown(value)} under {key!r}; write yes "
                    "if routes may pass it and no for a zone, or rename the column"
                )
            through[v] = TRUTH[said] if said else through[v] is not False
        draft.vertex_data["through"] = through


def name_links(draft: Draft) -> None:
    """Give a link's id, street name and shape the attributes under which they are looked for."""
    data = draft.edge_data
    keys = {heading(key): key for key in reversed(data)}
    for own, headings in _OF_LINKS.items():
        found = next((keys[key] for key in headings if key in keys), None)
        if found and data.keys().isdisjoint(own):
            data[own[0]] = list(data[found])

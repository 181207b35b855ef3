"""The attributes that mean something to us, under whatever headings a file has for them."""

from __future__ import annotations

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

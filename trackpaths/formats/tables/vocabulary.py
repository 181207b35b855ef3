"""The headings that say which role a column plays. Every reader takes its roles from here.

A pattern is matched against a whole heading without its case, spaces and punctuation. The
headings of two ends come in pairs, and are in ends.py.
"""

from __future__ import annotations

from .roles import Role

_ID = "(?:id|no|nr|num|number|name|code|key|hash)?"

# The two ends: of an edge, of a trip, and of a link that is a site or a step of a route.

SOURCE = Role("source", aliases=("from",))
TARGET = Role("target", aliases=("to",))
ORIGIN = Role("origin", aliases=("from",))
DESTINATION = Role("destination", aliases=("to",))
FROM = Role("from")
TO = Role("to")
KEY = Role("key", ("k|key|parallel",))
LINK_ID = Role("link_id", ("linkid|edgeid", "id"))

# Tables of nodes.

NODE_ID = Role(
    "id",
    ("(?:node|vertex)(?:id|no)?", "id", "osmid", "(?:node|shared)?name", "key", "label"),
    aliases=("node", "vertex"),
)

"""GML. igraph's reader is not used: it needs integer ids and drops yEd's and Gephi's positions."""

from __future__ import annotations

import html
import re
from typing import Any

from ..draft import Draft, Records
from ..io import limits
from ..io.source import Source, shown
from ..io.values import TRUTH, plain_word
from .markup import on_screen

SIGNATURE = r'(?>(?:\s*+#.*+\n|\s*+\w++[ \t]++(?:"[^"]*+"|[\d.]++))*)\s*+graph\s*+\['
# A key with its value or its opening bracket, a closing bracket, the end, or anything else.
_ENTRY = re.compile(
    r"(?>(?:\s++|#[^\n]*+)*)"
    r'(?:([^\s\[\]"]++)\s*+(?:"([^"]*+)"|([^\s\[\]"]++)|(\[))|(\])|\Z|(\S))'
)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w{1,9});")
_LIST_MARK = "_networkx_list_start"


def read_gml(source: Source) -> Draft:
    """Read the one `graph` of a GML file."""
    records, text = Records(source), source.text
    block: dict[str, Any] = {}  # the innermost that is open
    outer: list[tuple[str, dict[str, Any]]] = []  # each open block's key, and the block around it
    line, counted_to = 1, 0
    for match in _ENTRY.finditer(text):
        key, string, bare, opening, closing, stray = match.groups()
        if opening:
            outer.append((key.lower(), block))
            block = {}
            if len(outer) > limits.DEPTH:
                source.limit(len(outer), limits.DEPTH, "levels of nesting")
        elif key:
            value = bare or _ENTITY.sub(lambda entity: html.unescape(entity[0]), string)
            _put(block, key, value)
        elif closing and outer:
            inner = block
            key, block = outer.pop()
            if len(outer) == 1 and key in ("node", "edge"):
                line += text.count("\n", counted_to, match.end())
                counted_to = match.end()
                _record(records, key, inner, line)
            else:
                _put(block, key, inner)
        elif closing or stray:
            raise source.error(
                f"the GML is cut off or damaged at {shown(text[match.end() - 1 :][:20])}; "
                "export it again",
                source.line_at(match.end()),
            )
    if outer:
        raise source.error("a ] is missing, so the GML is cut off; export it again", line)
    if not isinstance(graph := block.get("graph"), dict):
        raise source.error("GML must hold exactly one 'graph [ … ]'; keep one in each file")
    return records.draft(TRUTH.get(plain_word(graph.get("directed")), False))


def _put(block: dict[str, Any], key: str, value: Any) -> None:
    """A repeated key makes a list, which is how networkx writes one."""
    if key not in block:
        block[key] = [] if value == _LIST_MARK else value
    elif isinstance(block[key], list):
        block[key].append(value)
    else:
        block[key] = [block[key], value]


def _record(records: Records, kind: str, data: dict[str, Any], line: int) -> None:
    graphics = data.pop("graphics", None)
    data.pop("LabelGraphics", None)
    if kind == "edge":
        one_way = TRUTH.get(plain_word(data.pop("directed", None)))
        records.edge(data.pop("source", None), data.pop("target", None), data, line, one_way)
        return
    if isinstance(graphics, dict):
        data = on_screen(graphics) | data
    records.vertex(data.pop("id", None), data, line)

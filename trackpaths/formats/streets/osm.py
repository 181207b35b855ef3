"""OpenStreetMap's tags, which exports pack into one column, and the directions that they imply."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..io.values import plain_word
from ..tables.table import Columns
from ..tables.vocabulary import HIGHWAY, JUNCTION, NO_STREET, PACKED_TAGS

# The tags that mean something to us. A later one of a kind overrides an earlier one.
_UNPACKED = {
    "highway": ("highway",),
    "name": ("name",),
    "junction": ("junction",),
    "layer": ("layer",),
    "bridge": ("bridge",),
    "tunnel": ("tunnel",),
    "oneway": ("oneway", "oneway:vehicle", "oneway:motor_vehicle", "oneway:motorcar"),
}
_QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
# "k"=>"v" is PostgreSQL's and GDAL's, "k": "v" JSON's, and ('k', 'v') a printed map of Arrow's.
_QUOTED_TAG = re.compile(rf"({_QUOTED})\s*(?:=>|:|,|=)\s*({_QUOTED}|[\w.-]+)")
# k=v and k=>v are those of DuckDB, Athena, osmium and people.
_BARE_TAG = re.compile(r"(?<![\w:])([\w:]++)\s*=>?\s*([^,;|{}\n]*)")


def unpacked_tags(data: Mapping[str, list[Any]]) -> Columns:
    """The columns that gain values from packed tags or from a tag for cars. Own values stay."""
    keys = list(data)
    packed = [list(map(_tags, data[keys[at]])) for at in PACKED_TAGS.columns(keys)]
    spelled = {key.casefold(): key for key in reversed(keys)}
    result = {}
    for name, tags in _UNPACKED.items():
        columns = []
        for tag in tags:
            columns += [[row.get(tag) for row in rows] for rows in packed]
            columns += [data[spelled[tag]]] if tag in spelled else []
        own = data.get(spelled.get(name, name))
        columns = [c for c in columns if c is own or any(value is not None for value in c)]
        if any(column is not own for column in columns):
            result[spelled.get(name, name)] = list(map(_last_given, *columns))
    return result


def _last_given(*values: Any) -> Any:
    return next((value for value in reversed(values) if value not in (None, "")), None)


def _tags(packed: Any) -> Mapping[str, Any]:
    """The tags in a mapping, in a list of pairs, or in the text of either."""
    if isinstance(packed, Mapping):
        return packed
    if isinstance(packed, list | tuple):
        pairs = [list(pair.values()) if isinstance(pair, Mapping) else pair for pair in packed]
        return {str(p[0]): p[1] for p in pairs if isinstance(p, list | tuple) and len(p) == 2}
    if not isinstance(packed, str):
        return {}
    text = packed[:100_000]
    if quoted := _QUOTED_TAG.findall(text):
        tags = {_unquoted(key): _unquoted(value) for key, value in quoted}
        return {key: value for key, value in tags.items() if value not in ("NULL", "null", "None")}
    return {key: value.strip() for key, value in _BARE_TAG.findall(text)}


def _unquoted(text: str) -> str:
    if text[0] not in "\"'":
        return text
    if "\\" not in text:
        return text[1:-1]
    return re.sub(
        r"\\u([0-9a-cA-CeEfF][0-9a-fA-F]{3})|\\(.)",
        lambda escape: chr(int(escape[1], 16)) if escape[1] else escape[2],
        text[1:-1],
    )


def is_osm(data: Mapping[str, list[Any]]) -> bool:
    """Whether these links have OpenStreetMap's tags."""
    return bool(HIGHWAY.columns(list(data)) or PACKED_TAGS.columns(list(data)))


def implied_one_way(data: Mapping[str, list[Any]]) -> dict[int, str]:
    """The links that are one-way unless they are tagged otherwise, with the tag that implies it."""
    keys, implied = list(data), {}
    for role, kinds in (
        (HIGHWAY, ("motorway", "motorway_link")),
        (JUNCTION, ("roundabout", "circular")),
    ):
        for at in role.columns(keys):
            for link, value in enumerate(data[keys[at]]):
                if isinstance(value, str) and value.casefold() in kinds:
                    implied[link] = value.casefold()
    return implied


def count_other_lines(data: Mapping[str, list[Any]]) -> int:
    """How many lines are rivers, fences, railways or the like, if others are streets."""
    keys = list(data)
    highways = [data[keys[at]] for at in HIGHWAY.columns(keys)]
    if not highways or not any(highways[0]):
        return 0
    others = [data[keys[at]] for at in NO_STREET.columns(keys)]
    rows = zip(highways[0], *others, strict=True)
    return sum(not highway and any(map(plain_word, tags)) for highway, *tags in rows)

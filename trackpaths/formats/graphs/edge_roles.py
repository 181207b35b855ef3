"""A table of edges as a kind of table: its roles, and how its columns become attributes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..io.values import NUMBER
from ..streets.osm import unpacked_tags
from ..tables import vocabulary as roles
from ..tables.ends import named_pairs
from ..tables.reading import Reading
from ..tables.roles import TableKind, heading
from ..tables.table import SAMPLE, Columns


def is_edge_header(cells: list[str]) -> bool:
    """Whether this row names the two ends of an edge, or its line."""
    if any(NUMBER.fullmatch(cell.strip()) for cell in cells[:SAMPLE]):
        return False
    return bool(named_pairs(cells) or roles.GEOMETRY.columns(cells[:SAMPLE]))


# A column that the user chooses for one of these is copied to the attribute of the role's name.
COPIED_ROLES = (roles.EDGE_ID, roles.STREET_NAME, roles.LENGTH, roles.GEOMETRY)
EDGES = TableKind(
    "edges",
    (
        *(roles.SOURCE, roles.TARGET),
        *(roles.DIRECTED, roles.DIRECTION, roles.ONEWAY, roles.TWOWAY),
        *(roles.DIR_FLAG, roles.EDGE_TYPE, roles.ARROW, roles.REVERSE_COST),
        *COPIED_ROLES,
        *(roles.START_LEVEL, roles.END_LEVEL, roles.LAYER, roles.BRIDGE, roles.TUNNEL),
    ),
    is_edge_header,
    sheets="edges?|links?|edge ?list",
)


def has_headings(header: Iterable[str] | None, patterns: Sequence[str]) -> bool:
    """Whether each of the patterns fits one of the headings."""
    keys = list(map(heading, header or ()))
    return all(any(re.fullmatch(pattern, key) for key in keys) for pattern in patterns)


def is_named(cell: str) -> bool:
    """Whether a column has a heading. pandas writes "Unnamed: 0" where it once had none."""
    return not re.fullmatch(r"|Unnamed: \d+", cell)


def attribute_key(reading: Reading, at: int) -> str:
    """The edge attribute that a column becomes."""
    return f"column{at + 1}" if reading.table.header is None else reading.heading(at)


def values_of(reading: Reading, data: Columns, at: int) -> list[Any]:
    """A column's values among the edge attributes; none if it was empty and so became none."""
    return data.get(attribute_key(reading, at), [])


def unpack_tags(reading: Reading, data: Columns) -> None:
    """Give OpenStreetMap's packed tags columns of their own, in the table and in `data`."""
    table = reading.table
    if table.header is None:
        return
    for key, values in unpacked_tags(data).items():
        data[key] = values
        if key not in table.header:
            table.header.append(key)
            table.columns.append([])
        table.columns[table.header.index(key)] = ["" if v is None else str(v) for v in values]


def copy_chosen_columns(reading: Reading, data: Columns) -> None:
    """Put chosen columns where they are looked for, and note the usual ones in the reading."""
    for role in COPIED_ROLES:
        if (at := reading.chosen(role)) is not None:
            if values := values_of(reading, data, at):
                data[role.name] = list(values)
        elif filled := [at for at in reading.candidates(role) if values_of(reading, data, at)]:
            reading.assign(role, filled[0])

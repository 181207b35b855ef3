"""A data frame of pandas, polars or the like as a graph, by the rules for tables in files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import igraph
import numpy as np

from ...core.network import Network
from ...core.objects import is_frame
from ...errors import InputError
from ...wording import listing
from ..attributes import finished_graph
from ..draft import Draft
from ..io.source import Source
from ..tables.choices import choices_for, choosing
from ..tables.cleaning import drop_totals
from ..tables.ends import Pair, corner_is_transposed, named_pairs
from ..tables.frames import InMemory, frame_columns, memory_table
from ..tables.names import composed
from ..tables.reading import Reading
from ..tables.roles import MissingColumnError
from ..tables.vocabulary import SOURCE, TARGET
from .directions import finish_links
from .edge_roles import EDGES, attribute_key, unpack_tags
from .edge_rows import edges_between
from .end_columns import assign_ends, find_ends
from .matrix import from_matrix, matrix_draft, without_totals
from .street_ends import StreetEnds
from .street_table import from_lines_in_table, lines_in_table

_NAME = "the table"


def from_dataframe(
    frame: Any, *, columns: Mapping[str, str | int] | Sequence[str | int] | None = None
) -> igraph.Graph:
    """The graph of a data frame. Names keep their type.

    Parameters
    ----------
    frame : data frame
        A table of edges or an adjacency matrix, of pandas, polars or the like.
    columns : mapping or pair, optional
        The column for a role, as for `read_graph`.

    Returns
    -------
    igraph.Graph

    Raises
    ------
    InputError
        If it is not certain which columns hold the ends, or an end is missing.
    """
    with choosing(columns, EDGES):
        return finished_graph(InMemory(_NAME), _draft(frame))


def network_of(graph: Any) -> Network:
    """The Network in which a file's names are looked up."""
    if isinstance(graph, Network):
        return graph
    return Network(from_dataframe(graph) if is_frame(graph) else graph, quiet=True)


def _draft(frame: Any) -> Draft:
    if hasattr(frame, "index") and not named_pairs(list(map(str, frame.columns))):
        if named_pairs(list(map(str, frame.index.names))):
            frame = frame.reset_index()
        elif not choices_for(EDGES) and (matrix := _labelled_matrix(frame)):
            return matrix
    header, values = frame_columns(frame)
    if not values or not values[0]:
        raise InputError("the table has no edges; give it the columns source and target")
    labels = list(getattr(frame, "index", range(len(values[0]))))
    # pandas labels the columns of a bare array 0, 1, …, and polars column_0, column_1, …
    is_bare = [key.removeprefix("column_") for key in header] == list(map(str, range(len(header))))
    table = memory_table(InMemory(_NAME, labels), None if is_bare else list(header), values)
    reading = Reading(table, EDGES)
    table.ends_named = reading.is_chosen(SOURCE, TARGET) or bool(named_pairs(header))
    # Rows whose labels are not those of the columns make no adjacency matrix.
    has_other_labels = isinstance(labels[0], str) and not is_bare
    if not table.ends_named and not has_other_labels and (matrix := from_matrix(table)):
        if is_bare and len(labels) == len(header):
            numbers: list[Any] = list(range(len(labels)))
            matrix.names = numbers
        return matrix
    street_ends = None
    if lines := lines_in_table(reading):
        street_ends = StreetEnds(reading, lines, by_content=True)
        if street_ends.columns is None:
            return from_lines_in_table(reading, lines, _system(frame))
    draft = _edges(reading, header, values, labels)
    if street_ends:
        street_ends.warn_of_backward_lines()
    return draft


def _system(frame: Any) -> str | None:
    """The reference system of a frame of GeoPandas."""
    crs = getattr(frame, "crs", None)
    code = crs.to_epsg() if crs is not None and hasattr(crs, "to_epsg") else None
    return f"EPSG:{code}" if code else None


def _labelled_matrix(frame: Any) -> Draft | None:
    """A square whose index has the labels of its columns. read_csv makes the latter text."""
    names, labels = frame.index.tolist(), list(map(str, frame.columns))
    if len(names) < 2 or sorted(map(str, names)) != sorted(set(labels)) or len(labels) > len(names):
        return None
    try:
        matrix = np.nan_to_num(frame.to_numpy(dtype=float), posinf=0.0)
    except (TypeError, ValueError):
        return None
    # Two or three edges under pandas' default labels are square too, but their diagonal is not 0.
    has_default_labels = list(frame.columns) in ([0, 1], [0, 1, 2])
    if has_default_labels and matrix.diagonal().any():
        return None
    place = {label: at for at, label in enumerate(labels)}
    matrix = matrix[:, [place[str(name)] for name in names]]
    if corner_is_transposed(f"{frame.index.name or ''}/{frame.columns.name or ''}"):
        matrix = matrix.T
    return matrix_draft(*without_totals(InMemory(_NAME, names), names, matrix))


def _edges(
    reading: Reading, header: list[str], values: list[list[Any]], labels: list[Any]
) -> Draft:
    """An edge for each row. Names and attributes are the frame's own values, not their text."""
    table = reading.table
    ends = _ends(reading, header)
    drop_totals(table, ends)
    size = len(table.lines)
    typed: dict[str, Any] = {}
    for at in ends:
        for row, name in enumerate(values[at][:size]):
            if name is None:
                raise InputError(f"row {labels[row]} has no {header[at]!r}; fill it or drop it")
            table.columns[at][row] = _text_of_name(table.source, name, typed, row)
    draft = edges_between(table, ends)
    draft.names = [typed.get(name, name) for name in draft.names]
    others = [at for at in range(len(header)) if at not in ends]
    draft.edge_data = {attribute_key(reading, at): values[at][:size] for at in others}
    unpack_tags(reading, draft.edge_data)
    finish_links(reading, draft)
    # The columns of a bare array keep the labels that the frame gave them.
    own_keys = {attribute_key(reading, at): header[at] for at in others}
    draft.edge_data = {own_keys.get(key, key): data for key, data in draft.edge_data.items()}
    return draft


def _ends(reading: Reading, header: list[str]) -> Pair:
    table = reading.table
    if reading.is_chosen(SOURCE, TARGET) or SOURCE in reading.played:
        return find_ends(reading)
    if len(header) > 1 and (table.header is None or (len(header) == 2 and not table.ends_named)):
        return assign_ends(reading, (0, 1))
    with suppress(MissingColumnError):
        if len(header) > 1:
            return find_ends(reading)
    raise MissingColumnError(
        f"cannot tell which of the columns {listing(header)} hold the ends of the edges; "
        "rename those two to source and target",
        SOURCE.name,
        header,
    )


def _text_of_name(source: Source, name: Any, typed: dict[str, Any], row: int) -> str:
    """The text that stands for a name. `typed` gathers the name of each text."""
    if isinstance(name, float) and name.is_integer() and abs(name) <= 2**53:
        name = int(name)
    text = composed(str(name))
    first = typed.setdefault(text, name)
    if isinstance(first, str) != isinstance(name, str):
        raise source.error(
            f"{first!r} and {name!r} would be two vertices, as one is text and one is "
            "not; give both columns one type, as with astype(str)",
            row + 1,
        )
    return text

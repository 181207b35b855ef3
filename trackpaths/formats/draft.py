"""What every reader produces, and the one way in which that becomes an igraph graph."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from ..core.positions import positions
from .io import limits
from .io.source import Source, shown
from .io.values import plain_numbers
from .streets.lines import reversed_wkt
from .tables.decimals import is_text
from .tables.names import composed
from .tables.roles import heading
from .tables.table import Columns
from .tables.vocabulary import GEOMETRY


@dataclass
class Draft:
    """A graph as a file gives it. `ends` has one row of two vertex indices for each edge.

    `two_way` lists the edges of a directed graph that have no direction. `complete` is false
    if the format cannot list a vertex without edges, so that a node table may add some.
    `in_plane` says that the positions are known not to be degrees, whatever they look like.
    """

    names: list[str]
    ends: NDArray[np.int64]
    directed: bool = False
    vertex_data: Columns = field(default_factory=dict)
    edge_data: Columns = field(default_factory=dict)
    two_way: Sequence[int] = ()
    complete: bool = True
    in_plane: bool = False

    def graph(self, directed: bool | None = None) -> igraph.Graph:
        """The igraph graph, with its positions in x and y; `directed` overrides the file."""
        directed = self.directed if directed is None else directed
        back = list(self.two_way) if directed else []
        ends = np.concatenate([self.ends, self.ends[back, ::-1]])
        pairs = zip(ends[:, 0].tolist(), ends[:, 1].tolist(), strict=True)
        graph = igraph.Graph(len(self.names), pairs, directed)
        graph.vs["name"] = self.names
        if self.in_plane:
            graph["crs"] = "plane"
        for key, values in self.vertex_data.items():
            graph.vs[key] = values
        for key, values in self.edge_data.items():
            graph.es[key] = values + turned(self.edge_data, key, back)
        if any(points := positions(graph)):
            graph.vs["x"] = [point and point[0] for point in points]
            graph.vs["y"] = [point and point[1] for point in points]
        return graph


def from_names(tails: Sequence[str], heads: Sequence[str], first: Iterable[str] = ()) -> Draft:
    """Edges between names. Vertices are numbered as they appear, beginning with `first`."""
    mentions = chain(first, chain.from_iterable(zip(tails, heads, strict=True)))
    # This takes one look-up for each mention, and gives the number of that name's first mention.
    first_mention: dict[str, int] = {}
    firsts = np.fromiter(map(first_mention.setdefault, mentions, count()), np.int64)
    names, vertices = _merge_spellings(list(first_mention))
    vertex_of_mention = np.empty(len(firsts), np.int64)
    vertex_of_mention[list(first_mention.values())] = vertices
    ends = vertex_of_mention[firsts[len(firsts) - 2 * len(tails) :]]
    return Draft(names, ends.reshape(-1, 2), complete=False)


def _merge_spellings(spellings: list[str]) -> tuple[list[str], NDArray[np.int64]]:
    """The names, and the vertex of each spelling. Two ways to write an accent are one name."""
    vertices = np.arange(len(spellings))
    if all(map(str.isascii, spellings)):
        return spellings, vertices
    names: list[str] = []
    vertex_of: dict[str, int] = {}
    for at, spelling in enumerate(spellings):
        vertices[at] = vertex_of.setdefault(composed(spelling), len(names))
        if vertices[at] == len(names):
            names.append(spelling)
    return names, vertices


def from_numbers(source: Source, size: int, ends: Sequence[int] | NDArray[np.int64]) -> Draft:
    """Edges between the vertices 1 … size, given as tail, head, tail, head, …"""
    pairs = np.array(ends, np.int64).reshape(-1, 2) - 1
    source.limit(size - pairs.size, limits.UNLISTED, "declared vertices without an edge")
    return Draft(list(map(str, range(1, size + 1))), pairs)


class Records:
    """Gathers the vertices and edges of a format that lists each with its own attributes.

    Attributes whose values all spell numbers become numbers, unless the reader lists them in
    `declared_strings`, as ("node", key) or ("edge", key).
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[str, None] = {}  # a set that keeps its order
        self.tails: list[str] = []
        self.heads: list[str] = []
        self.vertex_data: Columns = {}
        self.edge_data: Columns = {}
        self.declared_strings: set[tuple[str, str]] = set()
        self._one_way: list[bool | None] = []
        self._interned: dict[str, str] = {}  # so that all mentions of a name share one string

    def vertex(self, name: Any, data: Mapping[str, Any], line: int | None = None) -> None:
        """Add a vertex."""
        name = self._name(name, "a node has no id", line)
        if name in self.names:
            raise self.source.error(f"two nodes have the id {shown(name)}; rename one", line)
        if data:
            self._add(self.vertex_data, len(self.names), data)
        self.names[name] = None
        if len(self.names) > limits.VERTICES:
            self.source.limit(len(self.names), limits.VERTICES, "vertices")

    def edge(
        self,
        tail: Any,
        head: Any,
        data: Mapping[str, Any],
        line: int | None = None,
        directed: bool | None = None,
    ) -> None:
        """Add an edge; `directed` is None if it follows the graph's default."""
        if data:
            self._add(self.edge_data, len(self.tails), data)
        try:
            tail, head = self._interned[tail], self._interned[head]
        except (KeyError, TypeError):  # a new name, or one that is no string
            tail = self._name(tail, "an edge has no source", line)
            head = self._name(head, "an edge has no target", line)
        self.tails.append(tail)
        self.heads.append(head)
        self._one_way.append(directed)
        if len(self.tails) > limits.EDGES:
            self.source.limit(len(self.tails), limits.EDGES, "edges")

    def _name(self, name: Any, if_missing: str, line: int | None) -> str:
        if name is None or name == "":
            raise self.source.error(f"{if_missing}; give it one", line)
        text = str(name)
        return self._interned.setdefault(text, text)

    def _add(self, columns: Columns, row: int, data: Mapping[str, Any]) -> None:
        for key, value in data.items():
            column = columns.get(key)
            if column is None:
                column = columns[key] = []
            if len(column) < row:
                self.source.limit(row * len(columns), limits.VALUES, "attribute values")
                column.extend([None] * (row - len(column)))
            column.append(value)

    def draft(self, directed: bool) -> Draft:
        """The graph so far. An edge may only join listed vertices, if any are listed."""
        draft = from_names(self.tails, self.heads, self.names)
        size = len(self.names)
        if draft.names[:size] != list(self.names):
            kept = set(draft.names)
            twin = next(name for name in self.names if name not in kept)
            raise self.source.error(f"two nodes have the id {shown(twin)}; rename one")
        if 0 < size < len(draft.names):
            stray = draft.names[size]
            found = re.search(rf"(?<!\w){re.escape(stray[:99])}(?!\w)", self.source.text)
            raise self.source.error(
                f"an edge ends at {shown(stray)}, which is no node's id; add that node",
                found and self.source.line_at(found.start()),
            )
        draft.complete = size > 0
        draft.vertex_data = self._finished("node", self.vertex_data, len(draft.names))
        draft.edge_data = self._finished("edge", self.edge_data, len(self.tails))
        set_directions(draft, [directed if said is None else said for said in self._one_way])
        _settle_names(draft)
        return draft

    def _finished(self, kind: str, columns: Columns, size: int) -> Columns:
        self.source.limit(size * len(columns), limits.VALUES, "attribute values")
        for key, column in columns.items():
            column.extend([None] * (size - len(column)))
            if (kind, key) not in self.declared_strings and not is_text(key, column):
                columns[key] = plain_numbers(column) or column
        return columns


def set_directions(draft: Draft, one_way: Sequence[bool]) -> None:
    """Make the graph directed if any edge is; the others then run both ways."""
    draft.directed = any(one_way)
    if draft.directed:
        draft.two_way = [edge for edge, is_one_way in enumerate(one_way) if not is_one_way]


def turned(data: Columns, key: str, edges: Sequence[int]) -> list[Any]:
    """An attribute of these edges as it is from their other end.

    `cost` and `reverse_cost` change places, as do `speed_ab` and `speed_ba`; a line is reversed.
    """
    if not edges:
        return []
    column = data[_opposite_key(data, key)]
    values = [column[edge] for edge in edges]
    return list(map(reversed_wkt, values)) if GEOMETRY.is_usual(key) else values


def _opposite_key(data: Columns, key: str) -> str:
    """The attribute that says the same as this one for the other direction, or else this one."""
    own = heading(key, "_")
    swapped = "_".join({"ab": "ba", "ba": "ab"}.get(part, part) for part in own.split("_"))
    opposites = {swapped, f"reverse_{swapped}", swapped.removeprefix("reverse_")} - {own}
    return next((other for other in data if heading(other, "_") in opposites), key)


def _settle_names(draft: Draft) -> None:
    """A file's own `name` is the label, or the name if the ids are only igraph's counters."""
    data = draft.vertex_data
    given_names, labels = _pop_texts(data, "name"), _pop_texts(data, "label")
    are_counters = all(name == f"n{v}" for v, name in enumerate(draft.names))
    if are_counters and len({composed(name) for name in given_names if name}) == len(draft.names):
        draft.names, given_names = [str(name) for name in given_names], []
    if any(labels):
        if any(given_names) and given_names != labels:
            data["given_name"] = given_names
        data["label"] = labels
    elif any(given_names):
        data["label"] = given_names


def _pop_texts(data: Columns, wanted: str) -> list[str | None]:
    """Take out the attribute with this key, in lower case if there are several, as text."""
    key = max((key for key in data if key.casefold() == wanted), default=wanted)
    return [None if value in (None, "") else str(value) for value in data.pop(key, [])]

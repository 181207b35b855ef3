"""Any accepted graph becomes one validated simple graph with names and weights."""

from __future__ import annotations

import difflib
import math
import numbers
import unicodedata
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import igraph

from ..errors import InputError, warn
from ..wording import counted, listing
from .objects import as_igraph

# Near matches are searched among this many names at most, so that an error stays quick.
_SUGGESTIONS_FROM = 20_000
# The values of the attribute `through` that make a vertex a zone.
_FALSE = ("false", "0", "0.0", "no")


def spelling(vertex: Any) -> str:
    """The text by which a name matches: 1 is "1", and accents match however they are composed."""
    return unicodedata.normalize("NFC", str(vertex))


def as_list(vertices: Any, many: str = "vertices") -> list[Any]:
    """A collection of sites that may be read twice. A result stands for its sites."""
    if not isinstance(vertices, Iterable):
        vertices = getattr(vertices, "sites", vertices)
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
        raise InputError(f"expected a list of {many}, got {vertices!r}; write [{vertices!r}]")
    return list(vertices)


def as_pairs(pairs: Any) -> list[Any]:
    """Pairs of vertices, from a collection or a table."""
    shape = "give pairs such as [('a', 'b'), ('a', 'c')]"
    if hasattr(pairs, "itertuples"):
        pairs = pairs.itertuples(index=False)
    if isinstance(pairs, str | bytes) or not isinstance(pairs, Iterable):
        raise InputError(f"pairs is {pairs!r}; {shape}")
    result = []
    for pair in pairs:
        is_sequence = isinstance(pair, Iterable) and not isinstance(pair, str | bytes)
        ends = tuple(pair) if is_sequence else ()
        if len(ends) != 2:
            raise InputError(f"{pair!r} is not a source and a target; {shape}")
        result.append(ends)
    return result


class Network:
    """A user's graph as the algorithms see it: simple, on the vertices 0 … n−1.

    `original` keeps loops, parallel edges, directions and attributes, and is never changed.
    `graph` is the simple graph, directed only if `original` is and `keep_directions` is set.
    `zones` are the vertices whose attribute `through` is false.
    """

    def __init__(self, graph: Any, *, keep_directions: bool = False, quiet: bool = False) -> None:
        self.original = original = as_igraph(graph)
        self.size: int = original.vcount()
        self.named = "name" in original.vs.attributes()
        self.names: list[Any] = original.vs["name"] if self.named else list(range(self.size))
        try:
            self._index = dict(zip(self.names, range(self.size), strict=True))
        except TypeError:
            raise InputError("vertex names must be hashable, such as strings") from None
        if len(self._index) < self.size:
            twice = next(name for v, name in enumerate(self.names) if self._index[name] != v)
            raise InputError(f"two vertices are named {twice!r}; give each its own name")

        self.graph = igraph.Graph(self.size, original.get_edgelist(), original.is_directed())
        self._loops = sum(self.graph.is_loop())
        self.graph.simplify()
        self._parallel = original.ecount() - self._loops - self.graph.ecount()
        self.has_one_way = original.is_directed() and not all(self.graph.is_mutual())
        if not keep_directions:
            self.graph.to_undirected()
        through = original.vs["through"] if "through" in original.vs.attributes() else ()
        self.zones = {v for v, value in enumerate(through) if str(value).casefold() in _FALSE}
        if not quiet:
            self.announce()

    def announce(self, *, merged: bool = True, advice: str = "") -> None:
        """Give one warning that says what `graph` leaves out, and ends with the `advice`.

        Where trackers stand on links, parallel edges stay apart, and `merged` is false.
        """
        changes = []
        if self._loops:
            changes.append(f"dropped {counted(self._loops, 'loop')}")
        if self._parallel and merged:
            changes.append(f"merged {counted(self._parallel, 'parallel edge')}")
        if self.original.is_directed() and not self.graph.is_directed():
            changes.append("ignored directions (the answer holds for directed travel too)")
        if changes:
            warn(f"To make the graph simple, trackpaths {', '.join(changes)}. {advice}".strip())
        elif advice:
            warn(advice)

    @cached_property
    def adjacency(self) -> list[list[int]]:
        """The neighbours of each vertex; in a directed graph, the heads of its arcs."""
        neighbours: list[list[int]] = self.graph.get_adjlist()
        return neighbours

    @cached_property
    def labels(self) -> list[Any]:
        """The `label` attribute, or None for each vertex."""
        vertices = self.original.vs
        return vertices["label"] if "label" in vertices.attributes() else [None] * self.size

    @cached_property
    def _spellings(self) -> dict[str, list[int]]:
        """The vertices that each text may mean. A name hides a label that is spelled alike."""
        by_name: dict[str, list[int]] = {}
        by_label: dict[str, list[int]] = {}
        for v, (name, label) in enumerate(zip(self.names, self.labels, strict=True)):
            by_name.setdefault(spelling(name), []).append(v)
            if label is not None and label != "":
                by_label.setdefault(spelling(label), []).append(v)
        return by_label | by_name

    def __contains__(self, text: Any) -> bool:
        """Whether this text is a vertex's name or label."""
        return text in self._index or spelling(text) in self._spellings

    def label(self, v: int) -> str:
        """The label of a vertex, or "" if it would add nothing to the name."""
        label = "" if self.labels[v] is None else str(self.labels[v])
        return "" if label == str(self.names[v]) else label

    def matches(self, vertex: Any) -> list[int]:
        """The vertices that a name or a label may mean."""
        if isinstance(vertex, igraph.Vertex) and vertex.graph is self.original:
            return [int(vertex.index)]
        try:
            return [self._index[vertex]]
        except (KeyError, TypeError):
            return self._spellings.get(spelling(vertex)) or self._by_index(vertex)

    def _by_index(self, vertex: Any) -> list[int]:
        """A graph from igraph's `from_networkx` has networkx's names, but takes indices too."""
        if "_nx_name" not in self.original.vs.attributes():
            return []
        if isinstance(vertex, igraph.Vertex):
            return self.matches(vertex.attributes().get("_nx_name"))
        numbered = any(isinstance(name, numbers.Integral) for name in self.names)
        return [int(vertex)] if not numbered and vertex in range(self.size) else []

    def index(self, vertex: Any, role: str = "vertex") -> int:
        """The index of a vertex given by name or unique label or, without names, by index."""
        matches = self.matches(vertex)
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(
                f"{role} {vertex!r} fits {len(matches)} vertices; "
                f"use one of their names: {listing(self.named_all(matches))}"
            )
        raise InputError(f"{role} {vertex!r} is not in the graph; {self._advice(vertex)}")

    def _advice(self, vertex: Any) -> str:
        """What to tell a user whose vertex is not in the graph."""
        if not self.size:
            return "the graph is empty"
        text = spelling(vertex).casefold()
        folded = {known.casefold(): known for known in self._spellings}
        pool = list(folded)
        if len(pool) > _SUGGESTIONS_FROM:
            pool = [known for known in pool if known[:1] == text[:1]][:_SUGGESTIONS_FROM]
        near = difflib.get_close_matches(text, pool) or [k for k in folded if text in k][:3]
        if near and (self.named or not isinstance(vertex, numbers.Integral)):
            return f"did you mean {' or '.join(repr(folded[known]) for known in near)}?"
        if not self.named:
            return f"its vertices are 0 to {self.size - 1}"
        return f"its vertices have names such as {', '.join(map(repr, self.names[:3]))}"

    def indices(self, vertices: Any, role: str = "vertex") -> list[int]:
        """The indices of a collection of vertices, in its order."""
        return [self.index(vertex, role) for vertex in as_list(vertices)]

    def named_all(self, indices: Iterable[int]) -> tuple[Any, ...]:
        """The vertices as the user knows them."""
        return tuple(self.names[v] for v in indices)

    def terminals(self, source: Any, target: Any) -> tuple[int, int]:
        """The indices of a source and a target that some route joins."""
        s, t = self.index(source, "source"), self.index(target, "target")
        if s == t:
            raise InputError(f"source and target are both {self.names[s]!r}; choose two vertices")
        if t not in self.graph.subcomponent(s, mode="out"):
            raise InputError(
                f"no route leads from {self.names[s]!r} to {self.names[t]!r}; "
                "choose a target that the source can reach"
            )
        return s, t

    def weights(self, weights: Any) -> list[float]:
        """Finite weights ≥ 0 in vertex order, from None, an attribute, a mapping or a sequence."""
        if weights is None:
            return [1.0] * self.size
        if not hasattr(weights, "items"):
            return weight_list("vertex", self.names, self.column(weights))
        values = {self.index(v, "weighted vertex"): value for v, value in weights.items()}
        return weight_list("vertex", self.names, map(values.get, range(self.size)))

    def column(self, weights: Any, *, edges: bool = False) -> list[Any]:
        """A value for each vertex, or each edge, from an attribute's name or from a sequence."""
        graph = self.original
        items, others = (graph.es, graph.vs) if edges else (graph.vs, graph.es)
        one, many = ("edge", "edges") if edges else ("vertex", "vertices")
        if not isinstance(weights, Iterable):
            raise InputError(f"weights must be a {one} attribute's name, a mapping or a sequence")
        if not isinstance(weights, str):
            if len(values := list(weights)) != len(items):
                raise InputError(
                    f"got {len(values)} weights for {len(items)} {many}; give one for each {one}"
                )
            return values
        known = items.attributes()
        alike = [key for key in known if key.casefold() == weights.casefold()]
        if weights in known or len(alike) == 1:
            return list(items[weights if weights in known else alike[0]])
        have = ", ".join(repr(other) for other in known if other != "name") or "none"
        if not edges and weights.casefold() in map(str.casefold, others.attributes()):
            raise InputError(
                f"{weights!r} belongs to the edges, but weights are the costs of vertices; "
                f"give them in a node table (vertex attributes now: {have}), or track links"
            )
        fix = "choose one of those" if edges else "choose one of those or add a node table"
        raise InputError(f"the {many} have no attribute {weights!r} (they have: {have}); {fix}")


def as_number(value: Any) -> float:
    """The value as a float, or NaN."""
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def weight_list(noun: str, names: Iterable[Any], values: Iterable[Any]) -> list[float]:
    """The values as finite numbers ≥ 0. An error names the site."""
    weights = []
    for name, value in zip(names, values, strict=True):
        weights.append(as_number(value))
        if not 0 <= weights[-1] < math.inf:
            found = "no weight" if value is None or str(value) == "" else f"the weight {value!r}"
            raise InputError(f"{noun} {name!r} has {found}; give it a finite number ≥ 0")
    if sum(weights) == math.inf:
        raise InputError("the weights add up to more than a float holds; scale them down")
    return weights

"""Graphviz's DOT. pydot is not used: its parser is slow and has no limit on nesting."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import Any, NamedTuple

from ...errors import InputError
from ..draft import Draft, Records
from ..io import limits
from ..io.source import Source, shown

_COMMENT = r"//.*+|#.*+|/\*[\s\S]*?(?:\*/|\Z)"
_SKIPPED = rf"(?>(?:\s++|{_COMMENT})*)"
_STRING = r'"(?>(?:[^"\\]++|\\[\s\S])*)"'
SIGNATURE = rf"{_SKIPPED}(?:strict\s++)?(?:di)?graph\b\s*+(?:{_STRING}|[\w.-]*+){_SKIPPED}\{{"
_NAME = r"-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?)(?![\w.])|[\w\x80-\U0010ffff]++"
_TOKEN = re.compile(rf"{_SKIPPED}(?:({_STRING})|({_NAME})|(--|->|[\s\S]|\Z))")
_ESCAPE = re.compile(r'\\\n|\\(")|(\\\\)')
_KEYWORDS = frozenset(["strict", "graph", "digraph", "subgraph", "node", "edge"])

Attributes = dict[str, Any]
Defaults = dict[str, Attributes]  # for "node", "edge" and "graph"
Nodes = dict[str, None]  # a set that keeps its order


@dataclass
class _Graph:
    """The graph or a subgraph. A subgraph with a name can be opened again, to add nodes."""

    nodes: Nodes = field(default_factory=dict)
    subgraphs: dict[str, _Graph] = field(default_factory=dict)


class _Operand(NamedTuple):
    """What stands on one side of an edge operator: all its nodes, and those that it names here."""

    nodes: Nodes
    named: Nodes


def read_dot(source: Source) -> Draft:
    """Read the one graph of a DOT file. In a digraph, `dir` says which way an edge leads."""
    return _Parser(source).read()


class _Parser:
    """A parser by recursive descent, with one method for each rule of DOT's grammar.

    `text` is the coming token. Its `kind` is "name", or the keyword or sign, or "" at the end.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.offset = 0
        self.tokens = self.scan()
        self.kind, self.text = next(self.tokens)
        self.strict = self.took("strict")
        self.directed = self.kind == "digraph"
        self.operator = "->" if self.directed else "--"
        self.records = Records(source)
        # These dicts of attributes may be shared, so they are replaced and never changed.
        self.nodes: dict[str, Attributes] = {}
        self.strict_edges: dict[tuple[str, str], Attributes] = {}
        self.edge_count = 0

    def read(self) -> Draft:
        self.count_operators()
        self.take("digraph" if self.directed else "graph")
        if self.kind == "name":
            self.name()
        self.block(_Graph(), {"node": {}, "edge": {}, "graph": {}}, 1)
        self.took(";")
        if self.kind:
            raise self.source.error(
                "more follows the graph; keep one in each file", self.source.line_at(self.offset)
            )
        for name, data in self.nodes.items():
            if data.get("label") == "\\N":  # Graphviz's placeholder for the node's name
                data = {key: value for key, value in data.items() if key != "label"}
            self.records.vertex(name, data)
        for (tail, head), data in self.strict_edges.items():
            self.record_edge(tail, head, data)
        return self.records.draft(self.directed)

    def count_operators(self) -> None:
        """Refuse a file with too many edges at once. Parsing up to the limit takes a minute."""
        text = self.source.text
        count = text.count(self.operator)
        if count > limits.DOT_EDGES:
            # Strings and comments may hold the operator too.
            for match in re.finditer(f"{_STRING}|{_COMMENT}", text):
                count -= match[0].count(self.operator)
            self.source.limit(count, limits.DOT_EDGES, "edges in DOT")

    # Tokens

    def scan(self) -> Iterator[tuple[str, str]]:
        text, end = self.source.text, 0
        while match := _TOKEN.match(text, end):
            string, name, sign = match.groups()
            self.offset = end = match.end()
            if string:
                yield "name", _ESCAPE.sub(r"\1\2", string[1:-1]) if "\\" in string else string[1:-1]
            elif name:
                yield name.lower() if name.lower() in _KEYWORDS else "name", name
            elif sign == "<":
                end = self.end_of_html(end)
                yield "name", text[match.end() : end - 1]
            else:
                yield sign, sign

    def end_of_html(self, start: int) -> int:
        depth = 1
        for mark in re.compile("[<>]").finditer(self.source.text, start):
            depth += 1 if mark[0] == "<" else -1
            if depth == 0:
                return mark.end()
        raise self.error("a < never closes")

    def error(self, cause: str) -> InputError:
        return self.source.error(
            f"the DOT is cut off or damaged ({cause}); check it with Graphviz",
            self.source.line_at(self.offset),
        )

    def take(self, kind: str) -> str:
        """The text of the coming token, which must be of this kind."""
        if self.kind != kind:
            wanted = "a name" if kind == "name" else repr(kind)
            found = shown(self.text) if self.kind else "nothing"
            raise self.error(f"expected {wanted}, found {found}")
        text = self.text
        self.kind, self.text = next(self.tokens)
        return text

    def took(self, kind: str) -> bool:
        """Take the coming token if it is of this kind, and say whether it was."""
        if self.kind != kind:
            return False
        self.kind, self.text = next(self.tokens)
        return True

    # Rules

    def name(self) -> str:
        parts = [self.take("name")]
        while self.took("+"):
            parts.append(self.take("name"))
        return "".join(parts)

    def attributes(self) -> Attributes:
        data = {}
        while self.took("["):
            while not self.took("]"):
                key = self.name()
                data[key] = self.name() if self.took("=") else "true"
                if self.kind in (",", ";"):
                    self.take(self.kind)
        return data

    def block(self, graph: _Graph, outer: Defaults, depth: int) -> Nodes:
        """The statements between braces. The result is the nodes that they name."""
        self.source.limit(depth, limits.DEPTH, "levels of nesting")
        defaults = dict(outer)
        named: Nodes = {}
        self.take("{")
        while not self.took("}"):
            if self.kind in defaults:
                kind = self.take(self.kind).lower()
                defaults[kind] = defaults[kind] | self.attributes()
                self.source.limit(len(defaults[kind]), limits.COLUMNS, "default attributes")
            elif not self.took(";"):
                for operand in self.statement(graph, defaults, depth):
                    named |= operand.named
        return named

    def statement(self, graph: _Graph, defaults: Defaults, depth: int) -> list[_Operand]:
        """Nodes, a subgraph or a chain of edges, with attributes."""
        operands = [self.operand(graph, defaults, depth)]
        while self.took(self.operator):
            operands.append(self.operand(graph, defaults, depth))
        data = self.attributes()
        if len(operands) == 1 and data:
            for name in operands[0].named:
                self.set_node(name, self.nodes[name] | data)
        for tails, heads in pairwise(operands):
            if tails.nodes and heads.nodes:
                self.add_edges(tails.nodes, heads.nodes, defaults["edge"], data)
        return operands

    def operand(self, graph: _Graph, defaults: Defaults, depth: int) -> _Operand:
        """A subgraph, or nodes with commas between them. `key = value` names no node."""
        if self.took("subgraph") or self.kind == "{":
            subgraph = _Graph()
            if self.kind == "name":
                subgraph = graph.subgraphs.setdefault(self.name(), subgraph)
            named = self.block(subgraph, defaults, depth + 1)
            subgraph.nodes |= named
            return _Operand(subgraph.nodes, named)
        named = {}
        while not named or self.took(","):
            name = self.name()
            if not named and self.took("="):
                self.name()
                break
            while self.took(":"):  # a port, and a compass point
                self.name()
            named[name] = None
            if name not in self.nodes:
                self.set_node(name, defaults["node"])
        return _Operand(named, named)

    # What the statements say

    def set_node(self, name: str, data: Attributes) -> None:
        self.nodes[name] = data
        self.source.limit(len(data), limits.COLUMNS, "attributes of a node")
        self.source.limit(len(self.nodes), limits.VERTICES, "vertices")
        self.source.limit(len(self.nodes) * len(data), limits.VALUES, "attribute values")

    def add_edges(self, tails: Nodes, heads: Nodes, defaults: Attributes, own: Attributes) -> None:
        data = defaults | own
        self.edge_count += len(tails) * len(heads)
        self.source.limit(self.edge_count, limits.DOT_EDGES, "edges in DOT")
        self.source.limit(self.edge_count * len(data), limits.VALUES, "attribute values")
        for tail, head in product(tails, heads):
            if not self.strict:
                self.record_edge(tail, head, data)
                continue
            # A strict graph has one edge between two nodes; naming it again adds attributes.
            listed_reversed = not self.directed and (head, tail) in self.strict_edges
            ends = (head, tail) if listed_reversed else (tail, head)
            earlier = self.strict_edges.get(ends)
            self.strict_edges[ends] = data if earlier is None else earlier | own

    def record_edge(self, tail: str, head: str, data: Attributes) -> None:
        way = data.get("dir", "forward" if self.directed else "none")
        if way == "back":
            tail, head = head, tail
        self.records.edge(tail, head, data, directed=way in ("forward", "back"))

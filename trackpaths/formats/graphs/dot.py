"""Graphviz's DOT. pydot is not used: its parser is slow and has no limit on nesting."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

from ...errors import InputError
from ..draft import Draft, Records
from ..io import limits
from ..io.source import Source, shown

_SKIPPED = r"(?>(?:\s++|//.*+|#.*+|/\*[\s\S]*?\*/)*)"
_STRING = r'"(?>(?:[^"\\]++|\\[\s\S])*)"'
SIGNATURE = rf"{_SKIPPED}(?:strict\s++)?(?:di)?graph\b\s*+(?:{_STRING}|[\w.-]*+){_SKIPPED}\{{"
_NAME = r"-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?)(?![\w.])|[\w\x80-\U0010ffff]++"
_TOKEN = re.compile(rf"{_SKIPPED}(?:({_STRING})|({_NAME})|(--|->|[\s\S]|\Z))")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")

Attributes = dict[str, Any]


def read_dot(source: Source) -> Draft:
    """Read the one graph of a DOT file. In a digraph, `dir` says which way an edge leads."""
    return _Parser(source).read()


class _Parser:
    """`kind` is "name" or the coming keyword or sign, and "" at the end."""

    def __init__(self, source: Source) -> None:
        self.source, self.offset = source, 0
        self.tokens = self.scan()
        self.kind, self.text = next(self.tokens)
        self.nodes: dict[str, Attributes] = {}
        self.edges: dict[Any, tuple[str, str, Attributes]] = {}
        self.subgraphs: dict[str, dict[str, None]] = {}
        self.strict = self.took("strict")
        self.directed = self.kind == "digraph"

    def scan(self) -> Iterator[tuple[str, str]]:
        text, end = self.source.text, 0
        while match := _TOKEN.match(text, end):
            string, name, sign = match.groups()
            self.offset = end = match.end()
            if string:
                yield "name", re.sub(r'\\\n|\\(")|(\\\\)', r"\1\2", string[1:-1])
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
            if not (depth := depth + (1 if mark[0] == "<" else -1)):
                return mark.end()
        raise self.error("a < never closes")

    def error(self, cause: str) -> InputError:
        return self.source.error(
            f"the DOT is cut off or damaged ({cause}); check it with Graphviz",
            self.source.line_at(self.offset),
        )

    def take(self, kind: str) -> str:
        if self.kind != kind:
            wanted = "a name" if kind == "name" else repr(kind)
            raise self.error(
                f"expected {wanted}, found {shown(self.text) if self.kind else 'nothing'}"
            )
        text, (self.kind, self.text) = self.text, next(self.tokens)
        return text

    def took(self, kind: str) -> bool:
        return self.kind == kind and bool(self.take(kind))

    def name(self) -> str:
        parts = [self.take("name")]
        while self.took("+"):
            parts.append(self.take("name"))
        return "".join(parts)

    def read(self) -> Draft:
        self.take("digraph" if self.directed else "graph")
        if self.kind == "name":
            self.name()
        self.block({"node": {}, "edge": {}, "graph": {}}, 1)
        self.took(";")
        if self.kind:
            raise self.source.error(
                "more follows the graph; keep one in each file", self.source.line_at(self.offset)
            )
        records = Records(self.source)
        for name, data in self.nodes.items():
            records.vertex(name, {k: v for k, v in data.items() if (k, v) != ("label", "\\N")})
        for tail, head, data in self.edges.values():
            way = data.get("dir", "forward") if self.directed else data.get("dir", "none")
            tail, head = (head, tail) if way == "back" else (tail, head)
            records.edge(tail, head, data, directed=way in ("forward", "back"))
        return records.draft(self.directed)

    def block(self, outer: dict[str, Attributes], depth: int) -> dict[str, None]:
        """The statements between braces. The result is the nodes that they name."""
        self.source.limit(depth, limits.DEPTH, "levels of nesting")
        defaults = {kind: dict(data) for kind, data in outer.items()}
        named: dict[str, None] = {}
        self.take("{")
        while not self.took("}"):
            if self.kind in defaults:
                defaults[self.take(self.kind).lower()].update(self.attributes())
            elif not self.took(";"):
                named |= self.statement(defaults, depth)
        return named

    def statement(self, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        groups = [self.group(defaults, depth)]
        while self.took("->" if self.directed else "--"):
            groups.append(self.group(defaults, depth))
        data = self.attributes()
        for name in groups[0] if len(groups) == 1 else ():
            self.nodes[name] |= data
        for tails, heads in pairwise(groups):
            self.source.limit(len(self.edges) + len(tails) * len(heads), limits.EDGES, "edges")
            for pair in product(tails, heads):
                ends = pair if self.directed else frozenset(pair)
                key = ends if self.strict else len(self.edges)
                self.edges.setdefault(key, (*pair, dict(defaults["edge"])))[2].update(data)
                self.count(self.edges, len(self.edges[key][2]))
        return {name: None for group in groups for name in group}

    def count(self, items: dict[Any, Any], width: int) -> None:
        self.source.limit(len(items) * width, limits.VALUES, "attribute values")

    def group(self, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        """A subgraph, or nodes apart by commas. None at all for `key = value`."""
        if self.took("subgraph") or self.kind == "{":
            members = self.subgraphs.setdefault(self.name(), {}) if self.kind == "name" else {}
            members |= self.block(defaults, depth + 1)
            return members
        members = {}
        while not members or self.took(","):
            name = self.name()
            if not members and self.took("="):
                self.name()
                break
            while self.took(":"):
                self.name()
            members[name] = None
            self.count(self.nodes, len(self.nodes.setdefault(name, dict(defaults["node"]))))
            self.source.limit(len(self.nodes), limits.VERTICES, "vertices")
        return members

    def attributes(self) -> Attributes:
        data = {}
        while self.took("["):
            while not self.took("]"):
                key = self.name()
                data[key] = self.name() if self.took("=") else "true"
                _ = self.took(",") or self.took(";")
        return data

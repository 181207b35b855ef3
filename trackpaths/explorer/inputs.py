"""Where a graph or a trip table comes from: how to read it, and the Python that reads it again."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, Literal

from ..formats import example, parse_demand, parse_graph, read_demand, read_graph
from .calls import call_text, literal
from .columns import with_choice


@dataclass(frozen=True, eq=False)
class Input:
    """A graph or a trip table, before it is read.

    An upload and a pasted text carry their `data`; a graph that was "given" in Python is read
    already. `nodes` is a table of nodes of the same kind, and `options` are the reader's keywords.
    """

    kind: Literal["given", "example", "path", "upload", "paste"]
    name: str
    data: bytes = b""
    nodes: Input | None = None
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def file_name(self) -> str:
        """The name without its folders."""
        return PurePath(self.name).name

    @property
    def stem(self) -> str:
        """The start of a download's name."""
        return self.file_name.partition(".")[0] or "graph"

    def with_column(self, role: str, heading: str) -> Input:
        columns = with_choice(self.options.get("columns"), role, heading)
        return replace(self, options={**self.options, "columns": columns})

    def read_graph(self) -> Any:
        if self.kind == "example":
            return example(self.name)
        if self.kind == "path":
            return read_graph(self.name, **self._keywords(from_files=True))
        return parse_graph(self.data, self.name, **self._keywords(from_files=False))

    def read_demand(self) -> Any:
        if self.kind == "upload":
            return parse_demand(self.data, self.name, **self.options)
        return read_demand(self.name, **self.options)

    def graph_code(self) -> str:
        """The Python that sets `graph`. An uploaded file is taken to lie in the working folder."""
        name = literal(self.name)
        if self.kind == "given":
            return "# `graph` is the graph that was passed to tp.explore."
        if self.kind == "example":
            return f"graph = tp.example({name})"
        if self.kind == "paste":
            arguments = [literal(self.data), name]
            return "graph = " + call_text(
                "parse_graph", arguments, self._keywords(from_files=False)
            )
        return "graph = " + call_text("tp.read_graph", [name], self._keywords(from_files=True))

    def demand_code(self) -> str:
        """The Python that sets `demand`."""
        return "demand = " + call_text("read_demand", [literal(self.name)], self.options)

    def _keywords(self, *, from_files: bool) -> dict[str, Any]:
        """The keywords of read_graph, which reads files, or else those of parse_graph."""
        if self.nodes is None:
            return dict(self.options)
        nodes = self.nodes.name if from_files else (self.nodes.data, self.nodes.name)
        return {"nodes": nodes, **self.options}


def typed_path(text: str) -> Input | None:
    """The file that a text box names, if any. File managers put quotes around a copied path."""
    path = text.strip().strip('"')
    return Input("path", path) if path else None

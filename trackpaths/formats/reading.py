"""From a file to a graph: find the format, run its reader, add the node table."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypedDict, Unpack

import igraph
import numpy as np

from .attributes import name_links, settle_zones
from .draft import Draft
from .graphs.node_table import add_node_table, node_table
from .graphs.tntp import node_file
from .io.source import FilePath, Options, Source
from .registry import format_of


class ReadOptions(TypedDict, total=False):
    """The keywords of `read_graph` that settle an ambiguous file."""

    encoding: str | None
    delimiter: str | None
    header: bool | None
    columns: Sequence[str | int] | None
    decimal: str | None
    comments: bool | None
    sheet: str | None
    directed: bool | None


def read_graph(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    format: str | None = None,
    **options: Unpack[ReadOptions],
) -> igraph.Graph:
    """Read a graph file. Its ids are in vs["name"] as strings, its positions in "x" and "y".

    The format and the layout are found from the content; where that is ambiguous, the
    InputError names the option that settles it. docs/formats.md has the rules and the limits.

    nodes: a table with a row for each vertex, which gives weights, labels and positions.
    format: such as "edges", "adjlist", "graphml", "gml", "json", "metis" or "pajek".
    encoding: for text that is not Unicode, such as "cp1250".
    delimiter: the character between cells; " " stands for any blanks.
    header: whether the first row holds headings.
    columns: the two columns with the ends of the edges, by heading or counted from 1.
    decimal: "." or ",".
    comments: whether lines that begin with # or % are skipped.
    sheet: the title of a workbook's sheet.
    directed: whether edges lead from their first end to their second only.
    """
    source = Source.open(path, Options(**options))
    beside = node_file(Path(path).expanduser()) if nodes is None else None
    table = nodes or beside
    node_source = None if table is None else Source.open(table, source.options.for_nodes())
    return _read(source, node_source, format, quiet=beside is not None)


def parse_graph(
    data: bytes,
    name: str,
    *,
    nodes: tuple[bytes, str] | None = None,
    format: str | None = None,
    **options: Unpack[ReadOptions],
) -> igraph.Graph:
    """As `read_graph`, for content that is in memory. `nodes` is a content and a name too."""
    source = Source(bytes(data), name, Options(**options))
    node_source = nodes and Source(bytes(nodes[0]), nodes[1], source.options.for_nodes())
    return _read(source, node_source, format)


def with_node_table(
    graph: igraph.Graph, path: FilePath, *, quiet: bool = False, **options: Unpack[ReadOptions]
) -> igraph.Graph:
    """A copy of a graph with string names, with the attributes of a node table added."""
    vertex_data, edge_data = (
        {key: items[key] for key in items.attributes()} for items in (graph.vs, graph.es)
    )
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    draft = Draft(vertex_data.pop("name"), ends, graph.is_directed(), vertex_data, edge_data)
    source = Source.open(path, Options(**options))
    add_node_table(draft, node_table(source, draft), quiet=quiet)
    settle_zones(source, draft)
    return draft.graph()


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Each collection would walk the growing columns again, which makes reading quadratic."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_garbage_collection()
def _read(
    source: Source, nodes: Source | None, format: str | None, *, quiet: bool = False
) -> igraph.Graph:
    draft = format_of(source, format).read(source)
    if not draft.names:
        raise source.error("there are no vertices in this file; check that it was saved whole")
    settle_zones(source, draft)
    if nodes is not None:
        add_node_table(draft, node_table(nodes, draft), quiet=quiet)
        settle_zones(nodes, draft)
    name_links(draft)
    return draft.graph(source.options.directed)

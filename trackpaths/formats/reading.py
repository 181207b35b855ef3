"""From a file to a graph: find the format, run its reader, add the node table."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypedDict, Unpack

import igraph
import numpy as np

from .attributes import finished_graph, settle_zones
from .draft import Draft
from .graphs.edge_roles import EDGES
from .graphs.node_table import NODES, add_node_table, node_table
from .graphs.tntp import node_file
from .io.source import FilePath, ReadSettings, Source
from .registry import format_of
from .streets.coordinates import chosen_system
from .tables.choices import choosing


class ReadOptions(TypedDict, total=False):
    """The keywords of `read_graph` that settle an ambiguous file."""

    encoding: str | None
    delimiter: str | None
    header: bool | None
    columns: Mapping[str, str | int] | Sequence[str | int] | None
    decimal: str | None
    comments: bool | None
    sheet: str | None
    directed: bool | None
    crs: str | None


def read_graph(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    format: str | None = None,
    **options: Unpack[ReadOptions],
) -> igraph.Graph:
    """Read a graph file.

    The format and the layout are found from the content. docs/formats.md has the rules and the
    limits. Every option is None by default, which leaves it to the content.

    Parameters
    ----------
    path : str or path
        The file, which may be packed with gzip or bzip2.
    nodes : str or path, optional
        A table with a row for each vertex, which gives weights, labels, positions and zones.
    format : str, optional
        Such as "edges", "adjlist", "graphml", "gml", "json", "metis" or "pajek".
    encoding : str, optional
        For text that is not Unicode, such as "cp1250".
    delimiter : str, optional
        The character between cells; " " stands for any blanks.
    header : bool, optional
        Whether the first row holds headings.
    columns : mapping or pair, optional
        The column for a role in the table of edges or of nodes, by its heading or counted from 1,
        such as ``{"source": "A", "target": "B", "id": 1}``. A pair gives the two ends.
    decimal : {".", ","}, optional
        The decimal mark.
    comments : bool, optional
        Whether lines that begin with # or % are skipped.
    sheet : str, optional
        The title of a workbook's sheet, or of a map file's layer.
    directed : bool, optional
        Whether edges lead from their first end to their second only.
    crs : str, optional
        What a street file's coordinates are: a code such as "EPSG:25832", or "lonlat", "latlon"
        or "plane".

    Returns
    -------
    igraph.Graph
        Its ids are in ``vs["name"]`` as strings, and its positions in ``vs["x"]`` and ``vs["y"]``.

    Raises
    ------
    InputError
        If the file is missing, damaged, too large or ambiguous. The message names the option
        that settles it.

    Warns
    -----
    TrackPathsWarning
        If something was guessed or left out.

    Examples
    --------
    >>> import pathlib, trackpaths as tp
    >>> _ = pathlib.Path("roads.csv").write_text("A,B,km\\nKiel,Bonn,520\\nBonn,Ulm,430\\n")
    >>> tp.read_graph("roads.csv", columns={"source": "A", "target": "B"}).vs["name"]
    ['Kiel', 'Bonn', 'Ulm']
    """
    source = Source.open(path, ReadSettings(**options))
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
    """Read a graph from content that is in memory, as `read_graph` does from a file.

    Parameters
    ----------
    data : bytes
        The content.
    name : str
        The name of its file, for messages and for its extension.
    nodes : (bytes, str), optional
        The content and the name of a node table.
    format, **options
        As for `read_graph`.

    Returns
    -------
    igraph.Graph

    Raises
    ------
    InputError
        If the content is damaged, too large or ambiguous.
    """
    source = Source(bytes(data), name, ReadSettings(**options))
    node_source = nodes and Source(bytes(nodes[0]), nodes[1], source.options.for_nodes())
    return _read(source, node_source, format)


def with_node_table(
    graph: igraph.Graph, path: FilePath, *, quiet: bool = False, **options: Unpack[ReadOptions]
) -> igraph.Graph:
    """A copy of a graph with string names, with the attributes of a node table added.

    With `quiet`, rows for vertices that the graph lacks are skipped without a warning.
    """
    vertex_data = {key: graph.vs[key] for key in graph.vs.attributes()}
    edge_data = {key: graph.es[key] for key in graph.es.attributes()}
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    draft = Draft(vertex_data.pop("name"), ends, graph.is_directed(), vertex_data, edge_data)
    source = Source.open(path, ReadSettings(**options))
    with choosing(source.options.columns, NODES):
        add_node_table(draft, node_table(source, draft), quiet=quiet)
    settle_zones(source, draft)
    return draft.graph()


def _read(
    source: Source, nodes: Source | None, format: str | None, *, quiet: bool = False
) -> igraph.Graph:
    try:
        with _without_garbage_collection():
            return finished_graph(source, _draft(source, nodes, format, quiet))
    except MemoryError:
        pass  # The error is raised once the traceback has let go of what was read.
    raise source.error("there is not enough memory to read this file; use a smaller part")


def _draft(source: Source, nodes: Source | None, format: str | None, quiet: bool) -> Draft:
    chosen_system(source.options.crs)  # A wrong value is refused whatever the format.
    kind, columns = format_of(source, format), source.options.columns
    if columns is not None and not isinstance(columns, Mapping) and not kind.has_columns:
        source.warn("this format has no columns, so the two that were chosen were not used.")
        columns = None
    with choosing(columns, EDGES, NODES):
        draft = kind.read(source)
        if not draft.names:
            raise source.error("there are no vertices in this file; check that it was saved whole")
        if nodes is not None:
            add_node_table(draft, node_table(nodes, draft), quiet=quiet)
    settle_zones(nodes or source, draft)
    return draft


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

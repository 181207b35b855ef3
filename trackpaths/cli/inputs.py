"""The graph and the lists of sites that a command line names."""

from __future__ import annotations

import os
import re
import sys
from argparse import Namespace
from typing import Any

import igraph

from ..core.network import Network
from ..core.sites import Sites
from ..errors import InputError, warn
from ..families.listed.catalogue import Catalogue
from ..formats import example, parse_vertices, read_graph, read_routes, read_vertices
from ..formats.reading import ReadOptions, with_node_table
from ..formats.traffic.route_list import graph_of_routes

_LISTS = ("trackers", "sightings", "required", "forbidden", "verify", "failed", "sites")
_FILES = ("graph", "nodes", "route_file", "demand", "log")


def graph_of(asked: Namespace) -> igraph.Graph:
    """The graph of FILE or --example, with the node table."""
    if (asked.graph is None) == (asked.example is None):
        raise InputError(
            "give one graph: a FILE, directly after the command, or --example NAME, "
            "such as --example sndlib/germany50"
        )
    if asked.graph is not None:
        options = {key: getattr(asked, key) for key in ReadOptions.__annotations__}
        return read_graph(asked.graph, nodes=asked.nodes, format=asked.format, **options)
    return with_nodes(example(asked.example), asked)


def with_nodes(graph: igraph.Graph, asked: Namespace, *, quiet: bool = False) -> igraph.Graph:
    """A graph that came from no graph file, with the table of --nodes."""
    if asked.nodes is None:
        return graph
    options: ReadOptions = {"encoding": asked.encoding, "decimal": asked.decimal}
    return with_node_table(graph, asked.nodes, quiet=quiet, **options)


def files_of(asked: Namespace) -> list[str | None]:
    """Everything on the command line that may name a file to read."""
    lists = [word for key in _LISTS for word in getattr(asked, key, None) or ()]
    return [*(getattr(asked, key, None) for key in _FILES), *lists]


def route_list(asked: Namespace, routes: Any = None) -> Sites:
    """The sites of some routes, by default those of ROUTES, which are kept as `asked.listed`."""
    if routes is None:
        routes = read_routes(asked.route_file, encoding=asked.encoding)
    asked.listed = routes
    if asked.graph is None and asked.example is None:
        graph = with_nodes(graph_of_routes(list(routes)), asked, quiet=True)
    else:
        graph = graph_of(asked)
    return Catalogue(routes, graph, on=asked.on, quiet=True).sites


def solving_options(asked: Namespace, sites: Sites) -> dict[str, Any]:
    """The keywords that the flags of `add_solving` stand for."""
    plain = ("weights", "method", "time_limit", "seed", "solver", "progress")
    lists = {flag: sites_of(asked, flag, sites) for flag in ("required", "forbidden")}
    return {key: getattr(asked, key) for key in plain if key in asked} | lists


def sites_of(asked: Namespace, flag: str, sites: Sites) -> list[Any]:
    """The sites of a LIST. A word is a site if it can be, else a file, else several names."""
    found, ordered = [], flag == "sightings"
    for word in getattr(asked, flag) or ():
        is_file = os.path.exists(word) or re.search(r"\.(csv|tsv|txt|json|xlsx|gz)$", word.lower())
        if word in sites and not (sites.barred and "," in word):
            found.append(sites.names[sites.index(word, f"--{flag}")])
        elif word == "-":
            found += parse_vertices(
                sys.stdin.buffer.read(), sites, "standard input", ordered=ordered
            )
        elif is_file:
            found += read_vertices(word, sites, encoding=asked.encoding, ordered=ordered)
        else:
            found += parse_vertices(word, sites, f"--{flag}", ordered=ordered)
    return found


def vertex_of(word: str, role: str, network: Network) -> Any:
    """The name of one vertex. GML and Pajek files often have ids that are others' labels."""
    v = network.index(word, role)
    label = network.labels[v]
    if label not in (None, word) and word in network.labels:
        other = network.names[network.labels.index(word)]
        if network.names[v] == word:
            warn(
                f"{role} {word!r} is the vertex with that id, labelled {label!r}. "
                f"The vertex labelled {word!r} has the id {other!r}."
            )
    return network.names[v]

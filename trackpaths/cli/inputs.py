"""The graph and the lists of sites that a command line names."""

from __future__ import annotations

import os
import re
import sys
from argparse import Namespace
from pathlib import PurePath
from typing import Any

import igraph

from ..core.network import Network
from ..core.sites import Sites
from ..errors import InputError, warn
from ..families.listed.catalogue import Catalogue
from ..formats import example, parse_vertices, read_graph, read_routes, read_vertices
from ..formats.reading import ReadOptions, with_node_table
from ..formats.saved_network import network_name
from ..formats.traffic.route_list import graph_of_routes
from ..formats.traffic.site_list import SiteList
from ..formats.writers.setting import distinct_steps

# The flags, by their `dest`, that take a LIST of sites and that take one file.
_LISTS = ("trackers", "sightings", "required", "forbidden", "verify", "failed")
_FILES = ("graph", "nodes", "route_file", "demand", "log", "truth")
_LOOKS_LIKE_FILE = re.compile(r"\.(csv|tsv|txt|json|xlsx|gz)$", re.IGNORECASE)


def note(asked: Namespace, text: str) -> None:
    """Say how the input was understood: on standard error once all is read, and in reports."""
    asked.remarks.append(text)
    asked.notes.append(text)


def graph_of(asked: Namespace, path: str | None = None) -> igraph.Graph:
    """The graph of a file, by default `asked.graph`, or of --example, with the node table.

    Its attribute "name", which heads reports, is that of the file or the example if it has none.
    """
    path = path or asked.graph
    if (path is None) == (asked.example is None):
        raise InputError(
            "give one graph: a FILE, directly after the command, or --example NAME, "
            "such as --example sndlib/germany50"
        )
    if path is None:
        graph, name = with_nodes(example(asked.example), asked), asked.example.rpartition("/")[2]
    else:
        options = {key: getattr(asked, key) for key in ReadOptions.__annotations__}
        graph, name = (
            read_graph(path, nodes=asked.nodes, format=asked.format, **options),
            _stem(path),
        )
    graph["name"] = network_name(graph) or name
    return graph


def _stem(path: str) -> str:
    """The name of the network in a file: Anaheim for data/Anaheim_net.tntp.gz."""
    if path == "-":
        return ""
    return PurePath(PurePath(path).name.removesuffix(".gz")).stem.removesuffix("_net")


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


def route_list(asked: Namespace) -> Sites:
    """The sites of the routes of the file ROUTES, which are kept as `asked.listed`."""
    asked.listed = read_routes(asked.route_file, encoding=asked.encoding)
    has_graph = asked.graph is not None or asked.example is not None
    return sites_on_routes(asked, graph_of(asked) if has_graph else None)


def sites_on_routes(asked: Namespace, graph: igraph.Graph | None) -> Sites:
    """The sites of a graph for the routes `asked.listed`. Without a graph, they make one."""
    if graph is None:
        graph = with_nodes(graph_of_routes(list(asked.listed)), asked, quiet=True)
        graph["name"] = _stem(asked.route_file)
    return Catalogue(distinct_steps(asked.listed), graph, on=asked.on, quiet=True).sites


def solving_options(asked: Namespace, sites: Sites) -> dict[str, Any]:
    """The keywords for those flags of `add_solving` and `add_constraints` that the command has."""
    plain = ("weights", "method", "time_limit", "seed", "solver", "progress")
    options = {key: getattr(asked, key) for key in plain if key in asked}
    if getattr(asked, "connectors", False):
        options["connectors"] = True
    return options | {flag: sites_of(asked, flag, sites) for flag in ("required", "forbidden")}


def read_lists(asked: Namespace, sites: Sites) -> None:
    """Read every LIST of the command line now, so that all tables are read before a solve."""
    for flag in _LISTS:
        sites_of(asked, flag, sites)


def sites_of(asked: Namespace, flag: str, sites: Sites) -> list[Any]:
    """The sites of a LIST, which is read once; none if the flag is absent."""
    if flag not in asked.lists:
        # A SiteList keeps the camera ids and the faults that a file brings.
        asked.lists[flag] = SiteList()
        for word in getattr(asked, flag, None) or ():
            asked.lists[flag] += _sites_in(word, flag, sites, asked.encoding)
    found: list[Any] = asked.lists[flag]
    return found


def _sites_in(word: str, flag: str, sites: Sites, encoding: str | None) -> list[Any]:
    """A word is a site if it can be, else a file, else several names."""
    ordered = flag == "sightings"
    # On links, 3,7 may be two ids as well as the ends of one link, and the parser decides.
    may_be_several = sites.on == "links" and "," in word
    if word in sites and not may_be_several:
        return [sites.names[sites.index(word, f"--{flag}")]]
    if word == "-":
        return parse_vertices(sys.stdin.buffer.read(), sites, "standard input", ordered=ordered)
    if os.path.exists(word) or _LOOKS_LIKE_FILE.search(word):
        return read_vertices(word, sites, encoding=encoding, ordered=ordered)
    return parse_vertices(word, sites, f"--{flag}", ordered=ordered)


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

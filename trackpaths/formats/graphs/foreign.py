"""Formats that are recognised but not read. Each is refused by name, with a way to convert it."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NoReturn

from ..io.source import Source, option

_SAMPLE = 100_000  # characters
# What may stand before the name of the root element.
_XML = r"(?>(?:\s++|<\?[^>]*+>|<!--[\s\S]*?-->|<!DOCTYPE[^>]*+>)*)<"
EPANET = r"(?>(?:\s*+;.*+\n)*)\s*+\[(?:title|junctions|reservoirs|tanks|pipes|options)\]"
SUMO = rf"{_XML}(?:net|edges)[\s>]"
MATSIM = rf"{_XML}network[\s>]"
OSM = rf"{_XML}osm[\s>]"
OVERPASS = r'\s*+\{[^\[]*"elements"\s*+:\s*+\[\s*+\{\s*+"type"\s*+:\s*+"(?:way|node"[^{}]*"lat)"'
GDF = r"\s*+nodedef\s*+>|\s*+edgedef\s*+>"
UCINET = r"\s*+dl[\s,]++(?:n[rcm]?\s*+=|format\s*+=)"
VISUM = r"\s*+\$VISION\b"

THROUGH_GEPHI = "open it in Gephi and export it as GraphML"
THROUGH_WNTR = (
    "convert it with `networkx.write_edgelist(wntr.network.WaterNetworkModel(FILE).to_graph(), "
    "'links.txt', data=False)`, or copy the rows of its pipes, pumps and valves to a file and "
    f"read that with {option('columns', (2, 3))}"
)
THROUGH_OSMNX = (
    "convert it with `osmnx.save_graphml(osmnx.graph_from_xml(FILE), 'streets.graphml')`"
)
THROUGH_NETWORKX = (
    "convert it with `networkx.write_graphml(networkx.read_multiline_adjlist(FILE), 'g.graphml')`"
)


def through_pandas(tag: str) -> str:
    """The advice for XML in which each such element is an arc with `from` and `to`."""
    return (
        f"convert it with `pandas.read_xml(FILE, xpath='.//{tag}[@from]', parser='etree', "
        "attrs_only=True, dtype=str).assign(directed=True).to_csv('links.csv', index=False)`"
    )


def refusal(what: str, advice: str) -> Callable[[Source], NoReturn]:
    """A reader that only says what the file is, and what to do."""

    def refuse(source: Source) -> NoReturn:
        how = advice.replace("FILE", repr(source.name))
        raise source.error(f"this is {what}, which is not read; {how}")

    return refuse


def is_tgf(source: Source) -> bool:
    """Whether a lone # has distinct ids above it, and below it edges between just those."""
    parts = re.split(r"(?m)^#[ \t]*$", source.text[:5_000_000], maxsplit=1)
    if len(parts) < 2:
        return False
    above, below = parts
    ids = [words[0] for text in above.splitlines() if (words := text.split())]
    edges = [words[:2] for text in below.splitlines()[:1000] if (words := text.split())]
    known = set(ids)
    are_comments = any(name[0] in "#%" for name in known)
    if are_comments or not edges or not 1 < len(known) == len(ids):
        return False
    return all(len(ends) == 2 and known.issuperset(ends) for ends in edges)


def is_multiline_list(source: Source) -> bool:
    """Whether each vertex has a line with a count, and then that many lines of neighbours."""
    texts = source.text[:_SAMPLE].splitlines()
    if len(source.text) >= _SAMPLE:
        texts.pop()  # The sample may end in the middle of it.
    rows = [text.strip() for text in texts if text.strip() and not text.startswith("#")]
    at, neighbours = 0, []
    while at < len(rows):
        if not (count := re.fullmatch(r"[^{]+[ ,;\t]([0-9]{1,9})", rows[at])):
            return False
        neighbours += rows[at + 1 : at + 1 + int(count[1])]
        at += 1 + int(count[1])
    if all(re.search(r"\{.*\}$", row) for row in neighbours):
        return bool(neighbours)
    # Without attributes a neighbour stands alone on its line, as no edge does.
    stand_alone = all(re.fullmatch(r"[^\s,;]+", row) for row in neighbours)
    first_words = [re.split(r"[\s,;]", row)[0] for row in rows]
    some_name_recurs = len(set(first_words)) < len(first_words)
    return at == len(rows) and stand_alone and some_name_recurs

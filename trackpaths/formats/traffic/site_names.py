"""Sites as people type them, several on a line, and as JSON lists them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ...core.sites import Sites
from ..io.escaping import unguarded
from ..io.json_text import JSON_START, as_name, load_json
from ..io.source import Source, shown
from ..tables.cells import cells_of
from ..tables.delimited import ARROW
from ..tables.vocabulary import LISTED_SITE
from .saved import kind_of_sites, parameters_of


def names_in(text: str, sites: Sites) -> Iterator[str]:
    """Split a line no further than it takes to get names of the graph."""
    for whole in (text, text.strip()):
        if whole in sites:
            yield whole
            return
    text = text.strip()
    splits = [ARROW.split(text), *(cells_of(text, delimiter) for delimiter in "\t;|, ")]
    ways = [[cell.strip() for cell in cells if cell.strip()] for cells in splits]
    ways = [cells for cells in ways if cells != [text]]
    for cells in ways:
        if all(cell in sites for cell in cells):
            yield from cells
            return
    # Some name is unknown or oddly spelled. The likeliest split lets an error name just that one.
    if ways and len(ways[0]) > 1 and re.search(r"[\t;|,→>]", text):
        for cell in ways[0]:
            words = cell.split()
            are_sites = cell not in sites and all(word in sites for word in words)
            yield from words if are_sites else [cell]
    elif ways and any(cell.removesuffix(".0") in sites for cell in ways[0]):
        yield from ways[0]
    else:
        yield unguarded(text)


def is_bracketed(source: Source, sites: Sites) -> bool:
    """Whether a file is JSON or a printed list, and does not begin with a name such as [a]."""
    first = source.text[:2000].strip().partition("\n")[0]
    begins_so = re.match(JSON_START + r"|\s*+\[", source.text)
    return bool(begins_so) and not all(name in sites for name in names_in(first, sites))


def bracketed_names(source: Source, sites: Sites) -> tuple[list[Any], int]:
    """The names in a JSON list, a saved result, or a list of strings as Python prints it.

    With them comes the number of sensors that may fail, which only a saved result can state.
    """
    if printed := re.fullmatch(r"\s*+\[\s*+'(.*)'\s*+\]\s*+", source.text):
        return re.split(r"',\s*'", printed[1]), 0
    content = load_json(source)
    faults = parameters_of(content).get("faults")
    if isinstance(content, dict):
        expect_kind(source, sites, kind_of_sites(content) or sites.on)
        keys = [key for key in content if isinstance(content[key], list)]
        # A saved result may describe its links under "links", but it lists them under "sites".
        fitting = ["sites"] if "sites" in keys else [keys[at] for at in LISTED_SITE.columns(keys)]
        content = content[fitting[0]] if fitting else None
    if not isinstance(content, list):
        raise source.error('expected a list such as ["a", "b"], or an object with "sites"')
    names = []
    for item in content:
        if item is None or isinstance(item, dict):
            raise source.error(f"expected a {sites.noun}'s name, found {shown(item)}")
        is_link = sites.on == "links" and isinstance(item, list)
        names.append(tuple(map(as_name, item)) if is_link else as_name(item))
    return names, faults if isinstance(faults, int) else 0


def expect_kind(source: Source, sites: Sites, on: str) -> None:
    """Refuse a result that was saved for the other kind of site."""
    if on != sites.on:
        raise source.error(f"this result is on {on}, not on {sites.on}; ask with --on {on}")

"""The headings of two ends, as an edge, a link and a trip have them: from and to, or the like."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from .roles import heading, heading_words

Pair = tuple[int, int]

_SEARCHED = 200  # columns; a wider table is a matrix
_ACROSS, _DOWN = "→>►▶", "↓▼"

# Each of these words may stand with any word for the other end.
_STARTS = (
    *("source", "from", "src", "origin", "orig", "tail", "init", "start", "parent"),
    *("production", "von", "quelle", "origine", "origen"),
)
_ENDS = (
    *("target", "to", "dst", "dest", "tgt", "trg", "destination", "head", "term", "end", "child"),
    *("attraction", "nach", "ziel", "destino"),
)
# Letters are names of vertices too, so each needs its own partner.
_LETTERS = (("u", "v"), ("o", "d"))
# These mark the ends only beside a noun, as in node1 and node2.
_MARKS = (("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("f", "t"))

ZONE_NOUNS = "zone|taz|centroid|area|bezirk|zelle|zona"
NODE_NOUNS = "node|vertex|junction|intersection|knoten"
_PLACES = f"{ZONE_NOUNS}|{NODE_NOUNS}|bus|city|station|stop|site|point|endpoint|person"
# A Shapefile cuts headings short, so that to_node_id may end in i.
_NOUN = re.compile(f"(?:{_PLACES})?(?:id|no|nr|num|number|name|code|key|hash)?|(?:{_PLACES})i")
_MEASURE = re.compile(
    "lat|latitude|lon|lng|long|longitude|x|y|z|coords?|time|date|hour|day|type|level|elev.*|count"
)


@dataclass(frozen=True)
class EndHeadings:
    """Two columns that may hold the ends. The lower the `rank`, the better they fit."""

    rank: tuple[bool, ...]
    columns: Pair


def end_headings(cells: Sequence[str], prefer: str = NODE_NOUNS) -> list[EndHeadings]:
    """Every two headings that name a start and an end, the likeliest first.

    Bare words (from, to) beat those with a noun (from_node, to_node), the nouns that one would
    `prefer` beat others, and ids beat names.
    """
    cells = cells[:_SEARCHED]
    keys = [heading(cell) for cell in cells]
    nouns: dict[Pair, tuple[str, str]] = {}
    for starts, ends in ((_STARTS, _ENDS), *(([u], [v]) for u, v in (*_LETTERS, *_MARKS))):
        is_mark = (starts[0], ends[0]) in _MARKS
        heads = _beside(cells, keys, ends)
        for tail, noun in _beside(cells, keys, starts):
            for head, other in heads:
                if tail != head and _go_together(noun, other, is_mark):
                    nouns.setdefault((tail, head), (noun, other))
    found = [EndHeadings(_rank(*both, prefer), pair) for pair, both in nouns.items()]
    # Of source, target, from and to, each goes with the word that is listed for its own.
    partners = {pair for pair in nouns if _are_partners(keys[pair[0]], keys[pair[1]])}
    paired = {at for pair in partners for at in pair}
    found = [f for f in found if f.columns in partners or paired.isdisjoint(f.columns)]
    return sorted(found, key=lambda ends: ends.rank)


def named_pairs(cells: Sequence[str]) -> list[Pair]:
    """The columns under each usual pair of headings, such as from and to: the likeliest first."""
    return [ends.columns for ends in end_headings(cells)]


def end_named(cell: str) -> Literal["start", "end"] | None:
    """Which end a heading names on its own, if any."""
    keys = [heading(cell)]
    if _beside([cell], keys, (*_STARTS, "o", "origins", "sources")):
        return "start"
    if _beside([cell], keys, (*_ENDS, "d", "destinations", "targets")):
        return "end"
    return None


def corner_is_transposed(cell: str) -> bool:
    """Whether the corner of a matrix says that the ends stand at its side, and the starts on top.

    In "to/from" the first word names the side, unless the corner says otherwise, as
    "to → from ↓" and "to (columns)" do.
    """
    for part in re.findall(rf"[^/\\|{_ACROSS}{_DOWN}]+[{_ACROSS}{_DOWN}]?", cell):
        named = [end for word in (part, *re.split(r"[\s_-]+", part)) if (end := end_named(word))]
        if named:
            # In "from → to" the arrow only joins the words.
            points = part.strip() == cell.strip() or any(arrow in cell for arrow in _DOWN)
            says_top = re.search(r"(?i)\b(?:columns?|cols?|top|across)\b", part)
            names_top = says_top or (part[-1] in _ACROSS and points)
            return named[0] == ("start" if names_top else "end")
    return False


def _beside(cells: Sequence[str], keys: list[str], words: Sequence[str]) -> list[tuple[int, str]]:
    """The columns that have one of these words, each with the rest of its heading."""
    found = []
    for word in words:
        for at, key in enumerate(keys):
            if word not in key:
                continue
            for rest in (key.removeprefix(word), key.removesuffix(word)):
                if rest != key and _NOUN.fullmatch(rest):
                    found.append((at, rest))
                    break
            else:
                if len(word) > 1 and _describes_a_place(word, heading_words(cells[at])):
                    found.append((at, key.replace(word, "", 1)))
    return found


def _describes_a_place(word: str, words: list[str]) -> bool:
    """Whether a longer heading is like origin_county or from_node_2020, and unlike start_time."""
    if word not in words or any(map(_MEASURE.fullmatch, words)):
        return False
    is_of_trips = word in ("origin", "orig", "destination", "dest")
    return is_of_trips or any(re.fullmatch(_PLACES, other) for other in words)


def _go_together(noun: str, other: str, is_mark: bool) -> bool:
    if is_mark:
        return noun == other != ""
    return noun == other or bool(_NOUN.fullmatch(noun) and _NOUN.fullmatch(other))


def _are_partners(start: str, end: str) -> bool:
    usual = ("source target", "from to", "src dst", "origin destination", "start end", "tail head")
    return f"{start} {end}" in usual


def _rank(noun: str, other: str, prefer: str) -> tuple[bool, ...]:
    is_unusual = not _NOUN.fullmatch(noun)
    is_preferred = bool(re.match(prefer, noun) and re.match(prefer, other))
    return is_unusual, noun != other, noun != "", not is_preferred, noun.endswith("name")

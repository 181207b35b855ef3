"""Which character stands between the cells of a text."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from ..io.source import Source, option
from ..io.values import NUMBER
from .cells import Line, cells_of
from .roles import HeaderTest
from .table import Row, filled, header_row

DELIMITERS = "\t;|,"

_QUOTED = re.compile(r'(?<![^\s,;|])"(?>(?:[^"]++|"")*)"')
_HIDE_DELIMITERS = str.maketrans(dict.fromkeys(DELIMITERS, "_"))


class _Merit(NamedTuple):
    """How well a delimiter splits a sample. Greater is better."""

    shows_header: bool
    rows_alike: int


def sniff(source: Source, sample: list[Line], known: HeaderTest, *, ragged: bool) -> str:
    """The delimiter that shows a known header, or else that splits the most rows alike.

    It is " " for any blanks. Two that fit equally well are an error.
    """
    sample = [(line, _QUOTED.sub(_hidden, text)) for line, text in sample]
    merits = {}
    for delimiter in DELIMITERS:
        rows = split_sample(sample, delimiter)
        widths = [len(cells) for _, cells in rows if filled(cells) > 1]
        at = header_row(rows, delimiter, known)
        shows_header = at is not None and len(rows[at][1]) > 1
        if widths and (shows_header or 2 * len(widths) >= len(rows)):
            alike = len(widths) if ragged else max(Counter(widths).values())
            merits[delimiter] = _Merit(shows_header, alike)
    if not merits:
        return " "
    best = max(merits, key=merits.__getitem__)
    shows_header = merits[best].shows_header
    if (best == "\t" or not shows_header) and _only_seems_to_split(best, sample, known):
        return " "
    if not shows_header and (rival := _rival(best, merits, sample)):
        raise source.error(
            f"both {best!r} and {rival!r} split every row; pass {option('delimiter', best)} "
            f"or {option('delimiter', rival)}",
            sample[0][0],
        )
    return best


def split_sample(sample: list[Line], delimiter: str) -> list[Row]:
    """The rows that are not empty, each from one line."""
    rows = [(line, cells_of(text, delimiter)) for line, text in sample]
    return [(line, cells) for line, cells in rows if filled(cells)]


def _hidden(cell: re.Match[str]) -> str:
    """A delimiter in quotes must not count, whichever is tried."""
    return cell[0].translate(_HIDE_DELIMITERS)


def _only_seems_to_split(delimiter: str, sample: list[Line], known: HeaderTest) -> bool:
    """Whether all rows have equally many words, and tabs only align them or commas are decimal."""
    spaced = [cells for _, cells in split_sample(sample, " ")]
    if len({len(cells) for cells in spaced}) != 1:
        return False
    if delimiter == "\t":
        rows = split_sample(sample, "\t")
        table = [cells for _, cells in rows[header_row(rows, "\t", known) or 0 :]]
        has_double_tab = table[0][1:2] == [""]
        is_uneven = len(set(map(len, table))) > 1 or has_double_tab
        return is_uneven and all(filled(cells) <= len(spaced[0]) for cells in table)
    with_comma = [(at, word) for cells in spaced for at, word in enumerate(cells) if "," in word]
    # The first two words are names, and a decimal comma can only come after them.
    return delimiter == "," and all(at > 1 and NUMBER.fullmatch(word) for at, word in with_comma)


def _rival(best: str, merits: dict[str, _Merit], sample: list[Line]) -> str | None:
    """Another delimiter that fits as well. A comma in "Doe, Jo" or in 1,5 is none."""
    texts = [text[:200] for _, text in sample]
    if best == "," and all(re.fullmatch(r"\S+,\S+ +\S+,\S+", text) for text in texts):
        return " "
    # A comma that splits has no space behind it and is not between digits, or comes twice.
    splitting_comma = re.compile(r"\D,\S|,[^\d\s]|^[^;|]*\d,\d[^;|]*,")
    others = [";", "|"]
    if best != "\t" and all(map(splitting_comma.search, texts)):
        others.append(",")
    return next(
        (other for other in others if other != best and merits.get(other) == merits[best]), None
    )

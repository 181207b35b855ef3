"""One line of text becomes cells, whatever its quotes."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator

from ..io.source import Source

Line = tuple[int, str]  # its number and its text

COMMENT_MARKS = ("#", "%", "//")

# Between blanks: a cell in quotes, or one without.
_WORD = re.compile(r'"((?>(?:[^"]++|"")*))"(?!\S)|(\S+)')


def is_comment(text: str) -> bool:
    """Whether a line begins with a comment mark."""
    return text.lstrip().startswith(COMMENT_MARKS)


def cells_of(text: str, delimiter: str) -> list[str]:
    """The cells of one line, however its quotes are placed."""
    if delimiter == " ":
        return words_of(text)
    if '"' not in text:
        return text.split(delimiter)
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [text]


def words_of(text: str) -> list[str]:
    """Cells apart by blanks. After two of them, a lone # begins a comment."""
    if '"' not in text and "#" not in text:
        return text.split()
    words: list[str] = []
    for quoted, bare in _WORD.findall(text):
        if bare == "#" and len(words) >= 2:
            break
        words.append(bare or quoted.replace('""', '"'))
    return words


def quoted_cells(
    source: Source, line: int, text: str, more: Iterable[Line], delimiter: str
) -> list[str]:
    """One row with quotes. It takes up further lines if a quoted cell holds a line break."""

    def feed() -> Iterator[str]:
        yield text + "\n"
        yield from (following + "\n" for _, following in more)
        raise csv.Error

    try:
        if delimiter != " ":
            return next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
        if not any(word.startswith('"') for _, word in _WORD.findall(text)):
            return words_of(text)
    except csv.Error:
        pass
    raise source.error("a quote opens here and never closes; close it or remove it", line)

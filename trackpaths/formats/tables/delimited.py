"""Text becomes rows of cells: the delimiter, quotes and comments."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from copy import copy
from itertools import islice

from ..io import limits
from ..io.source import Source, option
from ..io.values import NUMBER
from .table import SAMPLE, HeaderTest, Row, filled, header_row

Line = tuple[int, str]

ARROW = re.compile(r"→|(?<![-=])[-=]++>")

TUPLE = r'\((?=[^()\n]*[,(])(?>(?:[^()"\n]++|\([^()"\n]*+\))*)\)'

_DELIMITERS = "\t;|,"
_MARKS = ("#", "%", "//")
_WORD = re.compile(r'"((?>(?:[^"]++|"")*))"(?!\S)|(\S+)')
_QUOTED = re.compile(r'(?<![^\s,;|])"(?>(?:[^"]++|"")*)"')
_MASK = str.maketrans(dict.fromkeys(_DELIMITERS, "_"))
_SEP = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
# A cell inside a row that begins like a comment, and is not a colour.
_MARKED_NAME = re.compile(r'[,;|\t "](?:#(?![0-9a-fA-F]{6}\b)|%)\w')


def split_rows(
    source: Source, known: HeaderTest, names: Collection[str] = (), *, ragged: bool = False
) -> tuple[Iterator[Row], str]:
    """The rows that are neither empty nor comments, and their delimiter (" " for any blanks).

    A line that begins with one of `names` is no comment. `ragged` rows differ in length.
    """
    source.limit(source.text.count("\n"), limits.EDGES + SAMPLE, "rows")
    declared = declared_delimiter(source.text[:1000].lstrip("\n").partition("\n")[0])
    sample = _sample(source, bool(declared))
    delimiter = source.options.delimiter or declared or _delimiter(source, sample, known, ragged)
    if delimiter != " ":
        source.limit(source.text.count(delimiter), limits.VALUES, "cells")
    comments = _Comments(source, delimiter, _loose(sample, delimiter), known, names)
    # Among rows of any length, a comment's number of words is no sign of a header.
    comments.headless &= not ragged
    widest = limits.VERTICES if ragged else limits.COLUMNS
    return _rows(source, _lines(source, bool(declared)), delimiter, comments, widest), delimiter


def quote_tuples(source: Source) -> Source:
    """networkx writes the vertex (0, 1) without quotes, whatever the delimiter."""
    if not re.search(rf"(?m)^{TUPLE}[ ,;\t]", source.text[:20_000]):
        return source
    quoted = copy(source)
    cell = rf'("[^"\n]*+")|(?<![^\s,;|]){TUPLE}(?![^\s,;|])'
    quoted.text = re.sub(cell, lambda found: found[1] or f'"{found[0]}"', source.text)
    return quoted


def _lines(source: Source, after_first: bool) -> Iterator[Line]:
    lines = enumerate(source.lines(), 1)
    if after_first:
        next(line for line in lines if line[1])
    return lines


def _sample(source: Source, after_first: bool) -> list[Line]:
    """The first lines that are no comments; if there is none, the first lines."""
    for comments in (False, True):
        lines = ((n, text[:20_000]) for n, text in _lines(source, after_first) if text.strip())
        if sample := list(islice((x for x in lines if comments or not is_comment(x[1])), SAMPLE)):
            break
    return sample


def declared_delimiter(text: str) -> str | None:
    """The delimiter that Excel's `sep=;` line declares."""
    return match[1] if (match := _SEP.fullmatch(text)) else None


def is_comment(text: str) -> bool:
    """Whether a line begins with a comment mark."""
    return text.lstrip().startswith(_MARKS)


def _words(text: str) -> list[str]:
    """Cells apart by blanks. After two of them, a lone # begins a comment."""
    if '"' not in text and "#" not in text:
        return text.split()
    found = _WORD.findall(text)
    end = found.index(("", "#"), 2) if ("", "#") in found[2:] else None
    return [word or quoted.replace('""', '"') for quoted, word in found[:end]]


def cells_of(text: str, delimiter: str) -> list[str]:
    """The cells of one line, however its quotes are placed."""
    if delimiter == " ":
        return _words(text)
    if '"' not in text:
        return text.split(delimiter)
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [text]


def _loose(sample: list[Line], delimiter: str) -> list[Row]:
    rows = [(line, cells_of(text, delimiter)) for line, text in sample]
    return [row for row in rows if filled(row[1])]


def _delimiter(source: Source, sample: list[Line], known: HeaderTest, ragged: bool) -> str:
    """The delimiter that shows a known header, or else that splits the most rows alike."""
    scores = {}
    sample = [
        (line, _QUOTED.sub(lambda cell: cell[0].translate(_MASK), text)) for line, text in sample
    ]
    for delimiter in _DELIMITERS:
        rows = _loose(sample, delimiter)
        widths = [len(cells) for _, cells in rows if filled(cells) > 1]
        at = header_row(rows, delimiter, known)
        headed = at is not None and len(rows[at][1]) > 1
        if widths and (headed or 2 * len(widths) >= len(rows)):
            alike = len(widths) if ragged else Counter(widths).most_common(1)[0][1]
            scores[delimiter] = (headed, alike)
    if not scores:
        return " "
    best = max(scores, key=scores.__getitem__)
    if not scores[best][0] or best == "\t":
        spaced = [cells for _, cells in _loose(sample, " ")]
        if len({len(cells) for cells in spaced}) == 1 and _is_padding(best, sample, spaced, known):
            return " "
    if not scores[best][0] and (rival := _rival(best, scores, sample)):
        raise source.error(
            f"both {best!r} and {rival!r} split every row; pass {option('delimiter', best)} "
            f"or {option('delimiter', rival)}",
            sample[0][0],
        )
    return best


def _is_padding(
    delimiter: str, sample: list[Line], spaced: list[list[str]], known: HeaderTest
) -> bool:
    """Whether rows with equally many words only seem to be split by this delimiter."""
    if delimiter == "\t":
        rows = _loose(sample, "\t")
        rows = rows[header_row(rows, "\t", known) :]
        uneven = len({len(cells) for _, cells in rows}) > 1 or "" in rows[0][1][1:2]
        return uneven and all(filled(cells) <= len(spaced[0]) for _, cells in rows)
    with_comma = [(at, word) for cells in spaced for at, word in enumerate(cells) if "," in word]
    return delimiter == "," and all(at > 1 and NUMBER.fullmatch(word) for at, word in with_comma)


def _rival(best: str, scores: dict[str, tuple[bool, int]], sample: list[Line]) -> str | None:
    """Another delimiter that fits as well. A comma in "Doe, Jo" or in 1,5 is none."""
    if best == "," and all(re.fullmatch(r"\S+,\S+ +\S+,\S+", text[:200]) for _, text in sample):
        return " "
    tight = all(re.search(r"\D,\S|,[^\d\s]|^[^;|]*\d,\d[^;|]*,", t[:200]) for _, t in sample)
    others = ";|," if tight and best != "\t" else ";|"
    return next((d for d in others if d != best and scores.get(d) == scores[best]), None)


class _Comments:
    """Tells a comment from a row whose first name begins with # or %."""

    def __init__(
        self,
        source: Source,
        delimiter: str,
        sample: list[Row],
        known: HeaderTest,
        names: Collection[str],
    ) -> None:
        self.source, self.delimiter, self.known, self.names = source, delimiter, known, names
        self.widths = {len(cells) for _, cells in sample[-SAMPLE // 2 :]}
        self.first = sample[0][0] if sample else 0
        self.headless = header_row(sample, delimiter, known) is None
        self.marked_names: bool | None = None
        self.warned = False

    def uncommented(self, line: int, text: str) -> str:
        """What is left of a line that begins with a comment mark: all, a header or nothing."""
        choice = self.source.options.comments
        if choice is False:
            return text
        bare, cells = text.lstrip("#%/ \t"), cells_of(text, self.delimiter)
        if choice is None and cells[0].strip() in self.names:
            return text
        if self.headless and line == self.first - 1:
            for header in (bare, text):
                headings = cells_of(header, self.delimiter)
                if len(headings) in self.widths and self.known(headings):
                    return header
        if choice or len(cells) not in self.widths or not re.match(r"\s*[#%]\w", text):
            return ""
        if self.marked_names is None:
            self.marked_names = bool(_MARKED_NAME.search(self.source.text))
        if self.marked_names:
            return text
        if not self.warned and len(cells) > 1:
            self.warned = True
            self.source.warn(
                f"this was skipped as a comment. If it is a row, pass {option('comments', False)}.",
                line,
            )
        return ""


def _rows(
    source: Source, lines: Iterator[Line], delimiter: str, comments: _Comments, widest: int
) -> Iterator[Row]:
    # A row of Markdown's |---|---| is as empty as Excel's ,,,
    blank = delimiter + " \t\xa0" + "-:" * (delimiter == "|")
    for line, text in lines:
        start = text.lstrip(blank)
        if start.startswith(_MARKS) and is_comment(text):
            start = text = comments.uncommented(line, text)
        if not start:
            continue
        if len(text) > widest:
            source.limit(len(cells_of(text, delimiter)), widest, "columns", line)
        if '"' not in text:
            cells = _words(text) if delimiter == " " else text.split(delimiter)
            if cells:
                yield line, cells
        elif filled(cells := _quoted(source, line, text, lines, delimiter)):
            yield line, cells


def _quoted(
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
            return _words(text)
    except csv.Error:
        pass
    raise source.error("a quote opens here and never closes; close it or remove it", line)

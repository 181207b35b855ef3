"""Text becomes rows of cells, without its comments and empty lines."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from copy import copy
from functools import cached_property
from itertools import islice

from ..io import limits
from ..io.source import Source, option
from .cells import COMMENT_MARKS, Line, cells_of, is_comment, quoted_cells, words_of
from .roles import HeaderTest
from .sniffing import sniff, split_sample
from .table import SAMPLE, Row, filled, header_row

ARROW = re.compile(r"→|(?<![-=])[-=]++>")
# A name such as (0, 1), in which further tuples may be nested one deep.
TUPLE = r'\((?=[^()\n]*[,(])(?>(?:[^()"\n]++|\([^()"\n]*+\))*)\)'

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
    sample = _sample(source, skip_first=bool(declared))
    delimiter = source.options.delimiter or declared or sniff(source, sample, known, ragged=ragged)
    if delimiter != " ":
        source.limit(source.text.count(delimiter), limits.VALUES, "cells")
    comments = _Comments(source, delimiter, split_sample(sample, delimiter), known, names)
    if ragged:
        # Among rows of any length, a comment's number of words is no sign of a header.
        comments.may_hide_header = False
    lines = _lines(source, skip_first=bool(declared))
    widest = limits.VERTICES if ragged else limits.COLUMNS
    return _rows(source, lines, delimiter, comments, widest), delimiter


def quote_tuples(source: Source) -> Source:
    """networkx writes the vertex (0, 1) without quotes, whatever the delimiter."""
    if not re.search(rf"(?m)^{TUPLE}[ ,;\t]", source.text[:20_000]):
        return source
    quoted = copy(source)
    cell = rf'("[^"\n]*+")|(?<![^\s,;|]){TUPLE}(?![^\s,;|])'
    quoted.text = re.sub(cell, lambda found: found[1] or f'"{found[0]}"', source.text)
    return quoted


def _lines(source: Source, *, skip_first: bool) -> Iterator[Line]:
    """The numbered lines, perhaps from behind the first that is not empty."""
    lines = enumerate(source.lines(), 1)
    if skip_first:
        next(text for _, text in lines if text)
    return lines


def _sample(source: Source, *, skip_first: bool) -> list[Line]:
    """The first lines that are no comments; if there is none, the first lines."""

    def filled_lines() -> Iterator[Line]:
        lines = _lines(source, skip_first=skip_first)
        return ((line, text[:20_000]) for line, text in lines if text.strip())

    uncommented = ((line, text) for line, text in filled_lines() if not is_comment(text))
    return list(islice(uncommented, SAMPLE)) or list(islice(filled_lines(), SAMPLE))


def declared_delimiter(text: str) -> str | None:
    """The delimiter that Excel's `sep=;` line declares."""
    return match[1] if (match := _SEP.fullmatch(text)) else None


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
        self.first_line = sample[0][0] if sample else 0
        self.may_hide_header = header_row(sample, delimiter, known) is None
        self.has_warned = False

    @cached_property
    def has_marked_names(self) -> bool:
        """Whether names that begin with # or % occur inside rows, where they are no comments."""
        return bool(_MARKED_NAME.search(self.source.text))

    def uncommented(self, line: int, text: str) -> str:
        """What is left of a line that begins with a comment mark: all, a header or nothing."""
        choice = self.source.options.comments
        if choice is False:
            return text
        cells = cells_of(text, self.delimiter)
        if choice is None and cells[0].strip() in self.names:
            return text
        if self.may_hide_header and line == self.first_line - 1:
            for header in (text.lstrip("#%/ \t"), text):
                headings = cells_of(header, self.delimiter)
                if len(headings) in self.widths and self.known(headings):
                    return header
        is_like_a_row = len(cells) in self.widths and re.match(r"\s*[#%]\w", text)
        if choice or not is_like_a_row:
            return ""
        if self.has_marked_names:
            return text
        if not self.has_warned and len(cells) > 1:
            self.has_warned = True
            self.source.warn(
                f"this was skipped as a comment. If it is a row, pass {option('comments', False)}.",
                line,
            )
        return ""


def _rows(
    source: Source, lines: Iterator[Line], delimiter: str, comments: _Comments, widest: int
) -> Iterator[Row]:
    # A row of Markdown's |---|---| is as empty as Excel's ,,,
    blank = "| \t\xa0-:" if delimiter == "|" else f"{delimiter} \t\xa0"
    for line, text in lines:
        start = text.lstrip(blank)
        if start.startswith(COMMENT_MARKS) and is_comment(text):
            start = text = comments.uncommented(line, text)
        if not start:
            continue
        if len(text) > widest:
            source.limit(len(cells_of(text, delimiter)), widest, "columns", line)
        if '"' not in text:
            cells = words_of(text) if delimiter == " " else text.split(delimiter)
            if cells:
                yield line, cells
        elif filled(cells := quoted_cells(source, line, text, lines, delimiter)):
            yield line, cells

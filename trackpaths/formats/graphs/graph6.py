"""graph6, sparse6 and digraph6, which pack six bits into each character, as nauty defines them."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from ..draft import Draft
from ..io import limits
from ..io.source import Source

_LINE = re.compile(
    r"(?:>>(?:graph|sparse|digraph)6<<)?([:&]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*+)"
)


def is_graph6(source: Source) -> bool:
    """Whether the first line is a word with a header, sparse6's colon or the length it declares."""
    first = source.text[: limits.LINE].lstrip().partition("\n")[0].strip()
    if not (match := _LINE.fullmatch(first)) or re.search(r"\S[ ,;\t]+\S", source.text[:9999]):
        return False
    return first[0] in ">:" or 0 < len(match[3]) == _characters(match[1], _size(match[2]))


def read_graph6(source: Source) -> Draft:
    """The one graph of such a file, on the vertices 0, 1, …"""
    lines = [(line, text.strip()) for line, text in enumerate(source.lines(), 1) if text.strip()]
    if len(lines) > 1:
        raise source.error(
            f"this file has {len(lines):,} graphs, one on each line; keep one in each file",
            lines[1][0],
        )
    if not lines or not (match := _LINE.fullmatch(lines[0][1])):
        raise source.error("this is not graph6 or sparse6, which use only the signs from ? to ~")
    mark, size, body = match[1], _size(match[2]), match[3]
    source.limit(size, limits.VERTICES, "declared vertices")
    if mark != ":" and len(body) != _characters(mark, size):
        raise source.error(
            f"{size:,} vertices need {_characters(mark, size):,} characters in graph6, but "
            f"{len(body):,} follow; the file is cut off or damaged, so copy it again"
        )
    sixes = np.frombuffer(body.encode(), np.uint8) - np.uint8(63)
    bits = np.unpackbits(sixes[:, None], axis=1)[:, 2:].ravel()
    ends = _sparse(source, bits, size) if mark == ":" else _dense(source, bits, size, bool(mark))
    source.limit(size - ends.size, limits.UNLISTED, "declared vertices without an edge")
    return Draft(list(map(str, range(size))), ends, directed=mark == "&")


def _size(text: str) -> int:
    digits = text[{1: 0, 4: 1, 8: 2}[len(text)] :]
    return sum((ord(digit) - 63) << 6 * at for at, digit in enumerate(reversed(digits)))


def _characters(mark: str, size: int) -> int:
    return ((size * size if mark else size * (size - 1) // 2) + 5) // 6


def _dense(source: Source, bits: NDArray[np.uint8], size: int, full: bool) -> NDArray[np.int64]:
    """The whole matrix by rows, or its upper triangle by columns."""
    source.limit(int(np.count_nonzero(bits)), limits.EDGES, "edges")
    places = np.flatnonzero(bits[: size * size if full else size * (size - 1) // 2])
    if full:
        return np.column_stack(np.divmod(places, size))
    starts = np.arange(size) * np.arange(-1, size - 1) // 2
    heads = np.searchsorted(starts, places, side="right") - 1
    return np.column_stack([places - starts[heads], heads])


def _sparse(source: Source, bits: NDArray[np.uint8], size: int) -> NDArray[np.int64]:
    """Each step has a bit to add to v, and a number x: an edge if x ≤ v, or else the next v."""
    width = max(1, (size - 1).bit_length()) + 1
    source.limit(len(bits) // width, limits.EDGES + size, "edges")
    steps = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    others, moved = np.zeros(len(steps), np.int64), np.cumsum(steps[:, 0], dtype=np.int64)
    for column in steps.T[1:]:
        others = 2 * others + column
    jumped = np.maximum.accumulate(np.concatenate([[0], others - moved]))[:-1]
    at = moved + jumped
    return np.column_stack([others, at])[(others <= at) & (at < size)]

"""graph6, sparse6 and digraph6, which pack six bits into each character, as nauty defines them."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from ..draft import Draft
from ..io import limits
from ..io.source import Source

_LINE = re.compile(
    r"(?:>>(?:graph|sparse|digraph)6<<)?(?P<mark>[:&]?)"
    r"(?P<size>~~[?-~]{6}|~[?-~]{3}|[?-}])(?P<body>[?-~]*+)"
)
_SPARSE, _DIRECTED = ":", "&"
_ZERO = ord("?")  # the character for six bits of 0


def is_graph6(source: Source) -> bool:
    """Whether the first line is a word with a header, sparse6's colon or the length it declares."""
    first = source.text[: limits.LINE].lstrip().partition("\n")[0].strip()
    has_cells = re.search(r"\S[ ,;\t]+\S", source.text[:9999])
    if has_cells or not (match := _LINE.fullmatch(first)):
        return False
    needed = _characters(match["mark"], _size(match["size"]))
    return first.startswith((">", _SPARSE)) or 0 < len(match["body"]) == needed


def read_graph6(source: Source) -> Draft:
    """The one graph of such a file, on the vertices 0, 1, …"""
    lines = [(line, text.strip()) for line, text in enumerate(source.lines(), 1) if text.strip()]
    if len(lines) > 1:
        second_line, _ = lines[1]
        raise source.error(
            f"this file has {len(lines):,} graphs, one on each line; keep one in each file",
            second_line,
        )
    if not (match := _LINE.fullmatch(source.text.strip())):
        raise source.error("this is not graph6 or sparse6, which use only the signs from ? to ~")
    mark, size, body = match["mark"], _size(match["size"]), match["body"]
    source.limit(size, limits.VERTICES, "declared vertices")
    if mark != _SPARSE and len(body) != _characters(mark, size):
        raise source.error(
            f"{size:,} vertices need {_characters(mark, size):,} characters in graph6, but "
            f"{len(body):,} follow; the file is cut off or damaged, so copy it again"
        )
    sixes = np.frombuffer(body.encode(), np.uint8) - np.uint8(_ZERO)
    bits = np.unpackbits(sixes[:, None], axis=1)[:, -6:].ravel()
    ends = _sparse(source, bits, size) if mark == _SPARSE else _dense(source, bits, size, mark)
    source.limit(size - ends.size, limits.UNLISTED, "declared vertices without an edge")
    return Draft(list(map(str, range(size))), ends, directed=mark == _DIRECTED)


def _size(text: str) -> int:
    """The number of vertices is one digit in base 64, or three after ~, or six after ~~."""
    digits = text[-6:] if len(text) == 8 else text[-3:]
    return sum((ord(digit) - _ZERO) * 64**at for at, digit in enumerate(reversed(digits)))


def _entries(mark: str, size: int) -> int:
    """digraph6 has a bit for each entry of the matrix, and graph6 for its upper triangle."""
    return size * size if mark == _DIRECTED else size * (size - 1) // 2


def _characters(mark: str, size: int) -> int:
    return (_entries(mark, size) + 5) // 6


def _dense(source: Source, bits: NDArray[np.uint8], size: int, mark: str) -> NDArray[np.int64]:
    """The whole matrix by rows, or its upper triangle by columns."""
    source.limit(int(np.count_nonzero(bits)), limits.EDGES, "edges")
    places = np.flatnonzero(bits[: _entries(mark, size)])
    if mark == _DIRECTED:
        return np.column_stack(np.divmod(places, size))
    column_starts = np.arange(size) * np.arange(-1, size - 1) // 2
    heads = np.searchsorted(column_starts, places, side="right") - 1
    return np.column_stack([places - column_starts[heads], heads])


def _sparse(source: Source, bits: NDArray[np.uint8], size: int) -> NDArray[np.int64]:
    """sparse6 is a list of steps, each a bit b and a number x, that move a current vertex v.

    A step adds b to v. Then, if x > v, v jumps to x; otherwise x and v are an edge. So v is the
    sum of the bits so far, plus the furthest that an earlier x was ahead of that sum.
    """
    width = 1 + max(1, (size - 1).bit_length())
    source.limit(len(bits) // width, limits.EDGES + size, "edges")
    steps = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    x = np.zeros(len(steps), np.int64)
    for binary_digit in steps.T[1:]:
        x = 2 * x + binary_digit
    sum_of_bits = np.cumsum(steps[:, 0], dtype=np.int64)
    jumped = np.maximum.accumulate(np.concatenate([[0], x - sum_of_bits]))[:-1]
    v = sum_of_bits + jumped
    return np.column_stack([x, v])[(x <= v) & (v < size)]  # Padding may lead past the last vertex.

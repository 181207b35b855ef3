"""Formats that number their vertices from 1: Matrix Market, METIS and DIMACS."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ..draft import Draft, from_numbers
from ..io import limits
from ..io.source import Source, option, shown
from ..io.values import plain_numbers

Rows = Iterator[tuple[int, list[str]]]

_ZERO = re.compile(r"[-+]?[0.]++(?:[eEdD][-+]?\d+)?")
MATRIX_START = r"\s*+%.*+\Z|(?>(?:\s*+%.*+\n)*)\s*+(\d+)[ \t]+\1[ \t]+\d+\s"
DIMACS_SIGNATURE = r"(?>(?:\s*+c\b.*+\n)*)\s*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s"


def split_lines(source: Source, comments: str, *, blank: bool = False) -> Rows:
    """The number and the words of each line that is no comment."""
    for line, text in enumerate(source.lines(), 1):
        words = text.split()
        if words[0][0] not in comments if words else blank:
            yield line, words


def expect_count(source: Source, declared: int, found: int, what: str) -> None:
    """Refuse a file that holds more or less than its header says."""
    if found != declared:
        cause = "the file is cut off, or that" if found < declared else "that"
        raise source.error(
            f"the header declares {declared:,} {what} but {found:,} follow; {cause} number is wrong"
        )


def counts(source: Source, line: int, words: list[str], least: int, form: str) -> list[int]:
    """The whole numbers of a header, of which the first counts the vertices."""
    if len(words) < least or not all(re.fullmatch("[0-9]{1,99}", word) for word in words):
        raise source.error(f"expected '{form}', found {shown(' '.join(words))}", line)
    numbers = [int(word) for word in words]
    source.limit(numbers[0], limits.VERTICES, "declared vertices", line)
    return numbers


class Edges:
    """Checked edges between the vertices 1 … size, each perhaps with a weight."""

    def __init__(self, source: Source, size: int, times_listed: int = 1) -> None:
        self.source, self.size, self.times_listed = source, size, times_listed
        self.ends = array("q")
        self.weights: list[str | None] = []

    def add(self, line: int, words: list[str], width: int = 2) -> None:
        try:
            u, v, _ = int(words[0]), int(words[1]), words[width - 1]
        except (ValueError, IndexError):
            u = v = 0
        if not (0 < u <= self.size and 0 < v <= self.size):
            value = " and a value" * (width > 2)
            raise self.source.error(
                f"expected two vertices from 1 to {self.size}{value}, "
                f"found {shown(' '.join(words))}",
                line,
            )
        self.ends.append(u)
        self.ends.append(v)
        self.weights.append(words[2] if len(words) > 2 else None)
        if len(self.weights) > limits.EDGES:
            self.source.limit(len(self.weights) // self.times_listed, limits.EDGES, "edges")

    def draft(self) -> Draft:
        draft = from_numbers(self.source, self.size, self.ends)
        if weights := plain_numbers(self.weights):
            draft.edge_data["weight"] = weights
        return draft


def read_matrix_market(source: Source) -> Draft:
    """A square matrix: each entry other than 0 is an edge, directed unless it is symmetric.

    The weight of a complex entry is its modulus.
    """
    banner = source.text[:1000].lstrip().partition("\n")[0].lower()
    rows = split_lines(source, "%#")
    line, words = next(rows, (1, []))
    dense = "array" in banner.split()
    form = "rows columns" if dense else "rows columns entries"
    size, width, *rest = counts(source, line, words, len(form.split()), form)
    if size != width:
        raise source.error(f"a {size} × {width} matrix is no graph; it must be square", line)
    directed = "general" in banner
    edges = Edges(source, size)
    parts = (
        2 if "complex" in banner else int(dense or bool(re.search("real|integer|double", banner)))
    )
    if dense:
        # A skew-symmetric matrix has 0 on its diagonal, which is left out.
        below = int("skew" in banner)
        declared = size * size if directed else (size - below) * (size - below + 1) // 2
        places = (
            [str(i), str(j)]
            for j in range(1, size + 1)
            for i in range(1 if directed else j + below, size + 1)
        )
    else:
        declared = rest[0]
        source.limit(declared, limits.EDGES, "declared edges", line)
    count = 0
    for line, words in rows:
        count += 1
        words = next(places, ["1", "1"]) + words if dense else words
        if len(words) < 2 + parts or not _is_zero(words[2 : 2 + (parts or 1)]):
            if parts == 2 and (pair := plain_numbers(words[2:4])):
                words[2] = str(math.hypot(*(float(str(part or 0)) for part in pair)))
            edges.add(line, words, 2 + parts)
    expect_count(source, declared, count, "entries")
    draft = edges.draft()
    draft.directed = directed
    return draft


def _is_zero(words: list[str]) -> bool:
    return bool(words) and all(_ZERO.fullmatch(word) for word in words)


def read_dimacs(source: Source) -> Draft:
    """DIMACS and PACE: `p edge n m`, then `e u v`, `a u v length` or plain `u v`."""
    rows = split_lines(source, "c%#")
    line, words = next(rows, (1, []))
    size, declared, *_ = counts(source, line, words[2:], 2, "p edge vertices edges")
    source.limit(declared, limits.EDGES, "declared edges", line)
    edges, directed = Edges(source, size), False
    for line, words in rows:
        directed |= words[0] == "a"
        if words[0] != "n":
            edges.add(line, words[words[0] in ("a", "e") :])
    expect_count(source, declared, len(edges.weights), "edges")
    draft = edges.draft()
    draft.directed = directed
    return draft


def read_metis(source: Source) -> Draft:
    """METIS: `n m [format [weights]]`, then the neighbours of each vertex on a line."""
    rows = split_lines(source, "%#", blank=True)
    line, words = next((row for row in rows if row[1]), (1, []))
    size, declared, *rest = counts(source, line, words, 2, "vertices edges")
    source.limit(declared, limits.EDGES, "declared edges", line)
    code = f"{rest[0] if rest else 0:03}"
    if not re.fullmatch("[01]{3}", code) or len(rest) > 2:
        raise _not_metis(source, "this is no METIS header", line)
    sizes, costs, lengths = map(int, code)
    skip, step = sizes + costs * max([1, *rest[1:]]), 1 + lengths
    edges, weights, v = Edges(source, size, 2), [], 0
    for line, words in rows:
        if v == size and not words:
            continue
        v += 1
        if v > size or len(words) < skip or (len(words) - skip) % step:
            raise _not_metis(source, f"this line does not fit a header of {size} vertices", line)
        weights += words[sizes : sizes + costs]
        tail = str(v)
        for at in range(skip, len(words), step):
            edges.add(line, [tail, *words[at : at + step]], 1 + step)
    draft = _each_edge_once(source, edges, declared)
    if costs:
        expect_count(source, size, len(weights), "vertices")
        draft.vertex_data["weight"] = plain_numbers(weights) or weights
    return draft


def _each_edge_once(source: Source, edges: Edges, declared: int) -> Draft:
    if len(edges.weights) != 2 * declared:
        raise _not_metis(
            source,
            f"the header declares {declared:,} edges, each listed at both ends, but there are "
            f"{len(edges.weights):,} ends; the file is cut off, or that number is wrong",
        )
    draft = edges.draft()
    tails, heads = draft.ends.T
    there, back = np.sort(tails * edges.size + heads), np.sort(heads * edges.size + tails)
    if len(wrong := np.flatnonzero(there != back)):
        u, v = divmod(int(min(there[wrong[0]], back[wrong[0]])), edges.size)
        raise _not_metis(source, f"the edge {u + 1} – {v + 1} is listed at only one of its ends")
    keep = np.flatnonzero(tails <= heads)
    draft.ends = draft.ends[keep]
    draft.edge_data = {key: [old[e] for e in keep] for key, old in draft.edge_data.items()}
    return draft


def _not_metis(source: Source, cause: str, line: int | None = None) -> InputError:
    return source.error(f"{cause}. If this is an edge list, pass {option('format', 'edges')}", line)

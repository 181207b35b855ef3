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
# Only comments, as when the file is cut off, or the same number of rows and of columns.
MATRIX_START = r"\s*+%.*+\Z|(?>(?:\s*+%.*+\n)*)\s*+(\d+)[ \t]+\1[ \t]+\d+\s"
DIMACS_SIGNATURE = r"(?>(?:\s*+c\b.*+\n)*)\s*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s"


def split_lines(source: Source, comments: str, *, blank: bool = False) -> Rows:
    """The number and the words of each line that does not begin with one of the `comments`.

    Empty lines are skipped, unless `blank` ones are wanted.
    """
    for line, text in enumerate(source.lines(), 1):
        words = text.split()
        if not words:
            if blank:
                yield line, words
        elif words[0][0] not in comments:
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
    """Checked edges between the vertices 1 … size, each perhaps with a weight.

    `times_listed` is 2 for a format that lists each edge at both its ends.
    """

    def __init__(self, source: Source, size: int, times_listed: int = 1) -> None:
        self.source, self.size, self.times_listed = source, size, times_listed
        self.ends = array("q")
        self.weights: list[str | None] = []

    def add(self, line: int, words: list[str], width: int = 2) -> None:
        """Add the edge in these words: tail, head and perhaps a weight, but at least `width`."""
        try:
            u, v = int(words[0]), int(words[1])
        except (ValueError, IndexError):
            u = v = 0
        if not (0 < u <= self.size and 0 < v <= self.size and len(words) >= width):
            value = " and a value" if width > 2 else ""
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
        """The undirected graph of the edges so far."""
        draft = from_numbers(self.source, self.size, self.ends)
        if weights := plain_numbers(self.weights):
            draft.edge_data["weight"] = weights
        return draft


def read_matrix_market(source: Source) -> Draft:
    """A square matrix: each entry other than 0 is an edge, directed unless it is symmetric.

    The weight of a complex entry is its modulus.
    """
    banner = source.text[:1000].lstrip().partition("\n")[0].lower()
    is_dense, directed = "array" in banner.split(), "general" in banner
    rows = split_lines(source, "%#")
    line, words = next(rows, (1, []))
    form = "rows columns" if is_dense else "rows columns entries"
    size, width, *rest = counts(source, line, words, len(form.split()), form)
    if size != width:
        raise source.error(f"a {size} × {width} matrix is no graph; it must be square", line)
    if is_dense:
        declared, rows = _placed_entries(rows, size, directed, is_skew="skew" in banner)
    else:
        declared = rest[0]
        source.limit(declared, limits.EDGES, "declared edges", line)
    is_complex = "complex" in banner
    has_values = is_dense or bool(re.search("real|integer|double", banner))
    numbers_in_value = 2 if is_complex else 1 if has_values else 0
    edges, count = Edges(source, size), 0
    for line, words in rows:
        count += 1
        value = words[2 : 4 if is_complex else 3]
        if len(value) >= numbers_in_value and _is_zero(value):
            continue
        if is_complex and (parts := plain_numbers(value)):
            words[2] = str(math.hypot(*(float(str(part or 0)) for part in parts)))
        edges.add(line, words, 2 + numbers_in_value)
    expect_count(source, declared, count, "entries")
    draft = edges.draft()
    draft.directed = directed
    return draft


def _placed_entries(rows: Rows, size: int, is_whole: bool, *, is_skew: bool) -> tuple[int, Rows]:
    """How many entries a dense matrix has, and its rows with their places put in front.

    It lists its columns one after the other: whole, or from the diagonal down. A skew-symmetric
    matrix leaves out the diagonal, which is 0.
    """
    below_diagonal = 1 if is_skew else 0
    places = (
        [str(row), str(column)]
        for column in range(1, size + 1)
        for row in range(1 if is_whole else column + below_diagonal, size + 1)
    )
    side = size - below_diagonal
    count = size * size if is_whole else side * (side + 1) // 2
    # Entries beyond the last place get any place; the caller counts them and refuses the file.
    return count, ((line, next(places, ["1", "1"]) + words) for line, words in rows)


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
        if words[0] != "n":  # Such a line describes a node.
            edges.add(line, words[1:] if words[0] in ("a", "e") else words)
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
    # Each digit counts numbers: a size and a weight before a vertex's neighbours, and a weight
    # after each neighbour. A fourth number in the header gives vertices several weights.
    sizes, vertex_weights, edge_weights = map(int, code)
    first_neighbour = sizes + vertex_weights * max([1, *rest[1:]])
    step = 1 + edge_weights
    edges, weights, v = Edges(source, size, times_listed=2), [], 0
    for line, words in rows:
        if v == size and not words:
            continue
        v += 1
        if v > size or len(words) < first_neighbour or (len(words) - first_neighbour) % step:
            raise _not_metis(source, f"this line does not fit a header of {size} vertices", line)
        if vertex_weights:
            weights.append(words[sizes])
        tail = str(v)
        for at in range(first_neighbour, len(words), step):
            edges.add(line, [tail, *words[at : at + step]], 1 + step)
    draft = _each_edge_once(source, edges, declared)
    if vertex_weights:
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
    # As one number each, the arcs and their opposites must be the same set.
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

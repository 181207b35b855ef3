"""Pajek's networks, and its project files that hold one."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..draft import Draft, set_directions
from ..io.source import Source, shown
from ..io.values import NUMBER, plain_numbers
from .numbered import Edges, Rows, counts, expect_count, split_lines

SIGNATURE = r"(?>(?:\s*+%.*+\n)*)\s*+\*(?:vertices|network|partition|vector|cluster|permutation)\b"
_RELATION = re.compile(r"(\d+) ?:(.*)")
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_KEPT_OBJECTS = ("*partition", "*vector")
_SKIPPED_OBJECTS = ("*cluster", "*permutation", "*hierarchy")


@dataclass
class _Section:
    """A line that begins with a star, and the rows below it. `title` is the rest of that line."""

    kind: str
    title: list[str]
    line: int
    texts: list[tuple[int, str]] = field(default_factory=list)

    @property
    def rows(self) -> Rows:
        return ((line, text.split()) for line, text in self.texts)


class _Links:
    """The edges of all sections, with whether each is one-way and its relation.

    In a network of two modes, the first `first_mode` vertices are of one kind; otherwise it is 0.
    """

    def __init__(self, source: Source, size: int, first_mode: int) -> None:
        self.edges = Edges(source, size)
        self.first_mode = first_mode if first_mode < size else 0
        self.one_way: list[bool] = []
        self.relations: list[str | None] = []

    def add_section(self, section: _Section) -> None:
        # A section may name its relation, as in "*Arcs :2", and a row its own, as in "2: 1 5".
        named = re.match(r":\s*(\d+)", " ".join(section.title))
        relation = named[1] if named else None
        if section.kind == "*matrix":
            for line, words in self._entries(section):
                self._add(line, words, relation, is_one_way=not self.first_mode)
            return
        is_one_way = section.kind.startswith("*arcs")
        for line, words in section.rows:
            own = _RELATION.match(" ".join(words))
            for edge in _edges_in_row(section.kind, own[2].split() if own else words):
                self._add(line, edge, own[1] if own else relation, is_one_way=is_one_way)

    def _add(self, line: int, words: list[str], relation: str | None, *, is_one_way: bool) -> None:
        self.edges.add(line, words)
        self.one_way.append(is_one_way)
        self.relations.append(relation)

    def _entries(self, section: _Section) -> Rows:
        """Tail, head and weight of each entry other than 0. A row may go on over several lines.

        With two modes, the rows are the vertices of the first, and the columns the others.
        """
        source, size = self.edges.source, self.edges.size
        height, width = self.first_mode or size, size - self.first_mode
        count = 0
        for line, words in section.rows:
            overflows = count % max(1, width) + len(words) > width
            if overflows or not all(map(NUMBER.fullmatch, words)):
                raise source.error(f"this line does not fit a matrix of {width} columns", line)
            for place, value in enumerate(words, count):
                if value.strip("0.-"):
                    row, column = divmod(place, width)
                    yield line, [str(row + 1), str(self.first_mode + column + 1), value]
            count += len(words)
        expect_count(source, height * width, count, "entries")

    def draft(self) -> Draft:
        draft = self.edges.draft()
        set_directions(draft, self.one_way)
        if any(self.relations):
            draft.edge_data["relation"] = plain_numbers(self.relations) or self.relations
        return draft


def read_pajek(source: Source) -> Draft:
    """*Vertices, then *Edges, *Arcs, their lists or *Matrix. A *Vector or *Partition is kept."""
    sections, vectors = _sections(source)
    if sections and sections[0].kind != "*vertices":
        raise source.error("Pajek must begin with '*Vertices n'", sections[0].line)
    if len(sections) < 2:
        raise source.error("there is no *Edges or *Arcs, so the file is cut off; export it again")
    vertices, *others = sections
    size, *modes = counts(source, vertices.line, vertices.title, 1, "*Vertices n")
    links = _Links(source, size, modes[0] if modes else 0)
    for section in others:
        if section.kind == "*vertices":
            raise source.error("a second network begins here; keep one in each file", section.line)
        if section.kind not in _LINKS:
            raise source.error(f"Pajek has no section {shown(section.kind)}", section.line)
        links.add_section(section)
    draft = links.draft()
    _add_labels_and_positions(source, draft, vertices)
    for title, cells in vectors.items():
        if len(cells) == size and (numbers := plain_numbers(cells)):
            key = f"given_{title}" if title in ("name", "label") else title
            draft.vertex_data.setdefault(key, numbers)
    return draft


def _sections(source: Source) -> tuple[list[_Section], dict[str, list[str]]]:
    """The sections of the network, and the values of each vector and partition by its title."""
    sections: list[_Section] = []
    vectors: dict[str, list[str]] = {}
    values: list[str] | None = None  # of the vector or the like that is being read
    count_is_due = False  # Each of those begins with a *Vertices line of its own.
    for line, words in split_lines(source, "%#"):
        kind, colon, relation = words[0].lower().partition(":")
        if kind in _KEPT_OBJECTS + _SKIPPED_OBJECTS:
            values, count_is_due = [], True
            if kind in _KEPT_OBJECTS:
                title = re.sub(r"\.(?:vec|clu)$", "", " ".join(words[1:]).strip('"'))
                vectors[title or kind.removeprefix("*")] = values
        elif kind == "*network":
            values = None
        elif kind == "*vertices" and values == [] and count_is_due:
            count_is_due = False
        elif kind.startswith("*"):
            values = None
            rest = [colon + relation, *words[1:]] if colon else words[1:]
            sections.append(_Section(kind, rest, line))
        elif values is not None:
            values += words
        elif sections:
            sections[-1].texts.append((line, " ".join(words)))
        else:
            raise source.error("Pajek must begin with '*Vertices n'", line)
    return sections, vectors


def _edges_in_row(kind: str, words: list[str]) -> list[list[str]]:
    if kind.endswith("list"):
        return [[words[0], head] for head in words[1:]]
    # What follows the ends is a weight, or else a way to draw the line.
    has_weight = len(words) > 2 and NUMBER.fullmatch(words[2])
    return [words[:3] if has_weight else words[:2]]


def _add_labels_and_positions(source: Source, draft: Draft, vertices: _Section) -> None:
    size = len(draft.names)
    described: dict[int, list[str]] = {}
    for line, words in vertices.rows:
        [v] = counts(source, line, words[:1], 1, 'number "label" x y')
        if not 0 < v <= size or v in described:
            raise source.error(f"vertex {v} is repeated or is past {size}", line)
        cells = re.findall(r'"((?:\\"|[^"])*)"|(\S+)', " ".join(words[1:])[:5000])
        described[v] = [re.sub(r'\\"|&#34;', '"', quoted or bare) for quoted, bare in cells[:3]]
    if not described:
        return
    rows = [described.get(v, []) for v in range(1, size + 1)]
    for at, key in enumerate(("label", "x", "y")):
        column = [cells[at] if at < len(cells) else None for cells in rows]
        # networkx puts every vertex without a position at 0, 0.
        if any(column if key == "label" else plain_numbers(column) or ()):
            draft.vertex_data[key] = column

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
_OBJECTS = ("*partition", "*vector", "*cluster", "*permutation", "*hierarchy")


@dataclass
class _Section:
    """A line that begins with a star, and the rows below it."""

    kind: str
    title: list[str]
    line: int
    texts: list[tuple[int, str]] = field(default_factory=list)

    @property
    def rows(self) -> Rows:
        return ((line, text.split()) for line, text in self.texts)


def read_pajek(source: Source) -> Draft:
    """*Vertices, then *Edges, *Arcs, their lists or *Matrix. A *Vector or *Partition is kept."""
    network, objects = _sections(source)
    if network and network[0].kind != "*vertices":
        raise source.error("Pajek must begin with '*Vertices n'", network[0].line)
    if len(network) < 2:
        raise source.error("there is no *Edges or *Arcs, so the file is cut off; export it again")
    size, *first_mode = counts(source, network[0].line, network[0].title, 1, "*Vertices n")
    edges, one_way = Edges(source, size), list[bool]()
    relations: list[str | None] = []
    for section in network[1:]:
        if section.kind == "*vertices":
            raise source.error("a second network begins here; keep one in each file", section.line)
        if section.kind not in _LINKS:
            raise source.error(f"Pajek has no section {shown(section.kind)}", section.line)
        two_mode = section.kind == "*matrix" and bool(first_mode) and 0 < first_mode[0] < size
        offset = first_mode[0] if two_mode else 0
        if section.kind == "*matrix":
            _matrix(edges, section, offset)
        usual = re.match(r":\s*(\d+)", " ".join(section.title))
        for line, words in () if section.kind == "*matrix" else section.rows:
            own = _RELATION.match(" ".join(words))
            _row(edges, section.kind, line, own[2].split() if own else words)
            found = own or usual
            relations += [found[1] if found else None] * (len(edges.weights) - len(relations))
        relations += [usual[1] if usual else None] * (len(edges.weights) - len(relations))
        arcs = not two_mode and not section.kind.startswith("*edges")
        one_way += [arcs] * (len(edges.weights) - len(one_way))
    draft = edges.draft()
    set_directions(draft, one_way)
    if any(relations):
        draft.edge_data["relation"] = plain_numbers(relations) or relations
    _describe(source, draft, network[0])
    for title, cells in objects.items():
        if len(cells) == size and (numbers := plain_numbers(cells)):
            draft.vertex_data.setdefault(
                f"given_{title}" if title in ("name", "label") else title, numbers
            )
    return draft


def _sections(source: Source) -> tuple[list[_Section], dict[str, list[str]]]:
    """The sections of the network, and the values of each vector and partition by its title."""
    network: list[_Section] = []
    objects: dict[str, list[str]] = {}
    values: list[str] | None = None
    counted = False
    for line, words in split_lines(source, "%#"):
        kind, colon, relation = words[0].lower().partition(":")
        if kind in _OBJECTS:
            values, counted = [], False
            if kind in _OBJECTS[:2]:
                title = re.sub(r"\.(?:vec|clu)$", "", " ".join(words[1:]).strip('"'))
                objects[title or kind[1:]] = values
        elif kind == "*network":
            values = None
        elif kind == "*vertices" and values is not None and not (counted or values):
            counted = True  # each vector or partition has a count of its own
        elif kind.startswith("*"):
            values = None
            network.append(_Section(kind, [colon + relation] * bool(colon) + words[1:], line))
        elif values is not None:
            values += words
        elif network:
            network[-1].texts.append((line, " ".join(words)))
        else:
            raise source.error("Pajek must begin with '*Vertices n'", line)
    return network, objects


def _row(edges: Edges, kind: str, line: int, words: list[str]) -> None:
    if not kind.endswith("list"):
        # What follows the ends is a weight, or else a way to draw the line.
        edges.add(line, words if words[2:] and NUMBER.fullmatch(words[2]) else words[:2])
    for head in words[1:] if kind.endswith("list") else ():
        edges.add(line, [words[0], head])


def _matrix(edges: Edges, section: _Section, offset: int) -> None:
    """In two modes, rows are the first `offset` vertices and columns the others. Rows may wrap."""
    width, at = edges.size - offset, 0
    for line, words in section.rows:
        if at % max(1, width) + len(words) > width or not all(map(NUMBER.fullmatch, words)):
            raise edges.source.error(f"this line does not fit a matrix of {width} columns", line)
        for place, value in enumerate(words, at):
            if value.strip("0.-"):
                edges.add(line, [str(place // width + 1), str(offset + place % width + 1), value])
        at += len(words)
    expect_count(edges.source, (offset or edges.size) * width, at, "entries")


def _describe(source: Source, draft: Draft, vertices: _Section) -> None:
    size, details = len(draft.names), dict[int, list[str]]()
    for line, words in vertices.rows:
        v = counts(source, line, words[:1], 1, 'number "label" x y')[0]
        if not 0 < v <= size or v in details:
            raise source.error(f"vertex {v} is repeated or is past {size}", line)
        cells = re.findall(r'"((?:\\"|[^"])*)"|(\S+)', " ".join(words[1:])[:5000])
        details[v] = [re.sub(r'\\"|&#34;', '"', quoted or word) for quoted, word in cells[:3]]
    for at, key in enumerate(("label", "x", "y") if details else ()):
        rows = (details.get(v + 1, ()) for v in range(size))
        column = [cells[at] if at < len(cells) else None for cells in rows]
        # networkx puts every vertex without a position at 0, 0.
        if any(column) and (key == "label" or any(plain_numbers(column) or ())):
            draft.vertex_data[key] = column

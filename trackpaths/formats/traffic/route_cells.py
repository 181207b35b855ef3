"""A whole route in one cell: a-b-c, a b c, or a list as a program prints it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ..io.source import Source, shown
from ..tables.delimited import ARROW

# What may stand between two names, the surest first.
_JOINTS = (ARROW.pattern, ">", r"\|", ";", ",", r"[^\S\n]+-[^\S\n]+", r"[^\S\n]+", "-")
# Python's [1, 2] and (1, 2), PostgreSQL's {1,2}, R's c(1, 2), numpy's array([1, 2]) and the like.
_PRINTED = re.compile(
    r"(?is)[\w.]*(?:array|list|tuple|index|vector|seq)\((?:\[(.*)\](?:,\s*dtype=.*)?|(.*))\)"
    r"|(?:array)?\[(.*)\]|\{(.*)\}|c?\((.*)\)|<(.*)>"
)
_QUOTED_OR_NESTED = r"""'[^']*'|"[^"]*"|[\w.]*\([^()]*\)|\[[^\[\]]*\]"""
_NUMPY_VALUE = re.compile(r"(?:np|numpy)\.\w+\((.*)\)")


def names_on(source: Source, line: int, cells: Iterable[str]) -> list[str]:
    """The names of one route, which may be padded at its end."""
    names = [cell.strip() for cell in cells]
    while names and not names[-1]:
        names.pop()
    if not names or "" in names:
        raise source.error("a name is missing from this route; fill the gap or close it", line)
    if sum(map(names[0].count, "([{")) > sum(map(names[0].count, ")]}")):
        raise source.error(
            f"{shown(names[0])} opens a bracket and is no name; give a printed list a cell or a "
            "line of its own, with both its brackets",
            line,
        )
    return names


def is_printed_list(cell: str) -> bool:
    """Whether one pair of brackets encloses this cell. "(0, 1) -> (0, 2)" has two."""
    found = _PRINTED.fullmatch(cell)
    if found is None:
        return False
    outside_parts = re.sub(_QUOTED_OR_NESTED, "", _content(found))
    return not re.search(r"[()\[\]{}]", outside_parts)


def has_several_names(cells: Sequence[str]) -> bool:
    """Whether a column has several names in a cell."""
    return _joint(cells) is not None or any(map(is_printed_list, cells[:1]))


def routes_in(source: Source, cells: Sequence[str], lines: Iterable[int]) -> list[list[str]]:
    """The route in each cell. One way of joining the names holds for the whole column."""
    printed = [_PRINTED.fullmatch(cell) if is_printed_list(cell) else None for cell in cells]
    contents = [
        _content(found) if found else cell for found, cell in zip(printed, cells, strict=True)
    ]
    joint = _joint(contents, in_brackets=any(printed)) or ","
    routes = []
    for line, found, content in zip(lines, printed, contents, strict=True):
        if found:
            routes.append(names_on(source, line, _items(source, line, content, joint)))
        else:
            names = (name.strip(" '\"") for name in re.split(joint, content))
            routes.append(names_on(source, line, names))
    return routes


def _content(printed: re.Match[str]) -> str:
    """What stands in the brackets. A list that holds only another list stands for that one."""
    content = next(group for group in printed.groups() if group is not None).strip()
    return content[1:-1] if re.fullmatch(r"\[[^\[\]]*\]", content) else content


def _joint(cells: Sequence[str], *, in_brackets: bool = False) -> str | None:
    joined = "\n".join(cells)
    if in_brackets:
        joined = re.sub(_QUOTED_OR_NESTED, "x", joined)
    return next((joint for joint in _JOINTS if re.search(joint, joined)), None)


def _items(source: Source, line: int, content: str, joint: str) -> list[str]:
    """The items of a printed list. numpy pads them, and breaks long lists into lines."""
    if " " in content and re.fullmatch(joint, " "):
        content = " ".join(content.split())
    item = rf"\s*({_QUOTED_OR_NESTED}|.*?)\s*?(?:{joint}|\Z)"
    items = [_unquoted(text) for text in re.findall(item, content.replace("\n", " "))]
    if "..." in items or "…" in items:
        raise source.error(
            "this list was printed with ... in place of its middle; save the routes in full", line
        )
    pairs = [re.split(r"\s*,\s*", text[1:-1]) for text in items if is_printed_list(text)]
    if len(pairs) > 1 and all(a[1:2] == b[:1] for a, b in pairwise(pairs)):
        raise source.error(
            f"{shown(content)} seems to list links in brackets; list the route's vertices", line
        )
    return items


def _unquoted(text: str) -> str:
    value = _NUMPY_VALUE.fullmatch(text.strip())
    return (value[1] if value else text).strip(" '\"")

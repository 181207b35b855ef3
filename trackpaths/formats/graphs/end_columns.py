"""Which two columns of a table hold the ends of the edges."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from ...errors import InputError
from ...wording import listing
from ..io.source import option, shown
from ..io.values import NUMBER
from ..tables.table import SAMPLE, Table, heading
from .directions import ARROWS

Pair = tuple[int, int]

_WORDS = [
    *[("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("src", "dest")],
    *[("src", "tgt"), ("src", "trg"), ("origin", "destination"), ("origin", "dest")],
    *[("source", "destination"), ("source", "dest"), ("tail", "head"), ("init", "term")],
    *[("start", "end"), ("parent", "child"), ("von", "nach"), ("quelle", "ziel")],
]
# These mark the ends only beside a noun, as in node1 and node2.
_MARKS = [("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("f", "t")]
_NOUN = re.compile(
    "(?:node|vertex|bus|city|station|stop|junction|site|point|endpoint|person)?(?:id|name|no)?"
)
_ATTRIBUTE = re.compile(
    r"|unnamed\d+|index|(?:edge|link)?id|key|type|label|name|weight|length.*|dist.*|cost|time"
    r"|oneway|directed|direction|geometry|wkt|capacity|lat|lon|latitude|longitude"
)


def named_pairs(cells: list[str]) -> list[Pair]:
    """The columns under each usual pair of headings, such as from/to: the likeliest first."""
    keys = {heading(cell): at for at, cell in reversed(list(enumerate(cells[:SAMPLE])))}
    pairs = [(keys[u], keys[v]) for u, v in _WORDS if u in keys and v in keys]
    for u, v in _WORDS + _MARKS:
        for key, at in keys.items():
            before, after = key.removesuffix(u), key.removeprefix(u)
            for noun, other in ((before, before + v), (after, v + after)):
                if noun not in ("", key) and other in keys and _NOUN.fullmatch(noun):
                    pairs.append((at, keys[other]))
    return pairs


def lists_arcs(header: Iterable[str] | None) -> bool | None:
    """True for TNTP's headings, which are those of arcs; otherwise None."""
    return {"initnode", "termnode"} <= set(map(heading, header or ())) or None


def end_columns(table: Table) -> Pair:
    """The two columns, by the option, the headings or the content."""
    if chosen := table.source.options.columns:
        first, second = (_column(table, wanted) for wanted in chosen)
        if first == second:
            raise table.source.error("columns must name two different columns")
        return first, second
    if table.header is None:
        return _without_header(table)
    keys = list(map(heading, table.header))
    if pairs := named_pairs(table.header):
        # A column "source" may also say where the data came from.
        ends = next((p for p in pairs if len(pairs) == 1 or _share_names(table, p)), pairs[0])
        if all(keys.count(keys[at]) == 1 for at in ends):
            return ends
    else:
        used = _used(table)
        free = [at for at in used if not _ATTRIBUTE.fullmatch(keys[at])]
        words = [at for at in free if not all(map(NUMBER.fullmatch, table.columns[at][:SAMPLE]))]
        for found in (free, words):
            if len(found) == 2 and (len(used) == 2 or _share_names(table, (found[0], found[1]))):
                return found[0], found[1]
    raise _which_columns(table, f"among {listing([shown(cell) for cell in table.header])}")


def _used(table: Table) -> list[int]:
    return [at for at, column in enumerate(table.columns) if any(column)]


def _share_names(table: Table, pair: Pair) -> bool:
    return not set(table.columns[pair[0]]).isdisjoint(table.columns[pair[1]])


def _without_header(table: Table) -> Pair:
    """The first two columns, unless the content speaks against them."""
    used = _used(table)
    if len(used) < 3 or table.ends_named:
        return (used[0], used[1]) if len(used) > 1 else (0, 1)
    first, second, third = (table.columns[at] for at in used[:3])
    numeric = all(map(NUMBER.fullmatch, set(third) - {""}))
    if len(set(table.widths)) > 1:
        lengths = numeric and not all(map(str.isdigit, [*first, *filter(None, third)]))
        if len(used) > 3 or not lengths:
            raise _ragged(table)
    if set(second) <= ARROWS.keys():
        return used[0], used[2]
    numbers = list(map(str, range(len(first) + 2)))
    counts = first in (numbers[:-2], numbers[1:-1])
    if not numeric and not _share_names(table, (used[0], used[1])):
        if counts and _share_names(table, (used[1], used[2])):
            return used[1], used[2]
        if not set(third).isdisjoint(first + second):
            raise _which_columns(table, "without a header")
    # Row numbers before numbered vertices look like a path with weights, but are no path.
    path = second[:-1] == first[1:]
    if counts and not path and len(set(third)) > 2 and _share_names(table, (used[1], used[2])):
        raise _which_columns(table, "without a header")
    return used[0], used[1]


def _ragged(table: Table) -> InputError:
    usual = Counter(table.widths).most_common(1)[0][0]
    at = next(at for at, width in enumerate(table.widths) if width != usual)
    return table.source.error(
        f"this row has {table.widths[at]} cells and others have {usual}. Put quotes around "
        f"names that hold {table.delimiter!r}; pass {option('columns', (1, 2))} to read the "
        f"first two, or {option('format', 'adjlist')} for lists of neighbours",
        table.lines[at],
    )


def _which_columns(table: Table, where: str) -> InputError:
    return table.source.error(
        f"cannot tell which two columns {where} hold the ends of the edges; head them source "
        f"and target, or give their headings or numbers, as in {option('columns', (1, 2))}",
        max(1, table.lines[0] - (table.header is not None)),
    )


def _column(table: Table, wanted: str | int) -> int:
    header = table.header or []
    for cells, key in ((header, wanted), (list(map(heading, header)), heading(str(wanted)))):
        if isinstance(wanted, str) and not wanted.isdigit() and key in cells:
            return cells.index(str(key))
    if str(wanted) in map(str, range(1, len(table.columns) + 1)):
        return int(wanted) - 1
    have = listing(header) if header else f"1 to {len(table.columns)}"
    raise table.source.error(f"there is no column {wanted!r}; choose from {have}")

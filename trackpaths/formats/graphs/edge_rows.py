"""The rows of a table become edges, if what they make is plausible as a network.

Any text can be split into columns, and the reader of plain tables is the last resort. So it must
notice when it is given coordinates, a matrix, lists of neighbours or another format.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import filterfalse, islice

from ...errors import InputError
from ..draft import Draft, from_names
from ..io.source import option, shown
from ..io.values import NUMBER, TOTAL, UNCALCULATED, plain_numbers, plain_word
from ..tables.ends import Pair
from ..tables.names import FLOAT_ID, warn_of_lookalikes, whole_number
from ..tables.table import SAMPLE, Table
from .matrix import MATRIX_OR_EDGES, is_zero

_CELL_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
# Braces, a [SECTION], a <tag, a bracket that never closes, and a prompt>.
_OTHER_SYNTAX = re.compile(r"[{}]|\{.*\}|\[[A-Z_]{3,}\]|</?[A-Za-z].*|[^()]*\([^()]*|\w+>.*")
_ZERO_OR_ONE = re.compile(r"[01](?:\.0*(?:e\+00)?)?")


def edges_between(table: Table, ends: Pair) -> Draft:
    """An edge for each row, between the names in these two columns."""
    tails, heads = (table.columns[at] for at in ends)
    if gaps := [column.index("") for column in (tails, heads) if "" in column]:
        raise table.source.error(
            f"an edge needs two names, found {shown(' '.join(table.row(min(gaps))).strip())}; "
            "complete the row, or begin it with # to skip it",
            table.lines[min(gaps)],
        )
    draft = from_names(tails, heads)
    if not table.ends_named:
        _refuse_other_layouts(table, tails, draft.names)
    _warn_of_odd_network(table, tails, heads, draft.names)
    _refuse_other_than_names(table, ends, draft.names)
    if whole := _whole_ids(table, ends, draft.names):
        draft = from_names(*([whole.get(name, name) for name in cells] for cells in (tails, heads)))
    warn_of_lookalikes(table.source, draft.names)
    return draft


def _no_edges(table: Table, cause: str, line: int | None = None) -> InputError:
    return table.source.error(
        f"{cause}, so this may be no table of edges; if it is one, head two columns source and "
        f"target, or pass {option('columns', (1, 2))}",
        line or table.lines[0],
    )


# The names


def _line_of(table: Table, ends: Pair, name: str) -> int:
    cells = next(table.columns[at] for at in ends if name in table.columns[at])
    return table.lines[cells.index(name)]


def _refuse_other_than_names(table: Table, ends: Pair, names: Collection[str]) -> None:
    source = table.source
    for name in filterfalse(str.isalnum, names):
        if name == UNCALCULATED:
            raise source.error(f"an end is {UNCALCULATED}", _line_of(table, ends, name))
        if _CELL_ERROR.fullmatch(name):
            message = f"{name} is a formula's error and no vertex; correct it"
            raise source.error(message, _line_of(table, ends, name))
        if not table.ends_named and _OTHER_SYNTAX.fullmatch(name):
            cause = f"{shown(name)} does not look like a name"
            raise _no_edges(table, cause, _line_of(table, ends, name))
    words = list(islice(filterfalse(NUMBER.fullmatch, filterfalse(str.isdigit, names)), 2))
    if len(words) == 1 and len(names) > 2 and plain_word(words[0]) in ("", "inf"):
        raise source.error(
            f"{shown(words[0])} among numbers is a missing value and no vertex; complete the row, "
            "or begin it with # to skip it",
            _line_of(table, ends, words[0]),
        )


def _whole_ids(table: Table, ends: Pair, names: Collection[str]) -> dict[str, str]:
    """The right spelling of ids that have become floats, such as 2 for 2.0."""
    floats = filter(FLOAT_ID.fullmatch, filterfalse(str.isalnum, names))
    numbers = {name: _whole_id(table, ends, name) for name in floats}
    whole = {name: number for name, number in numbers.items() if number}
    if len(whole) < len(numbers):
        # Beside 1.1, the name 1.0 is a name too.
        _refuse_measurements(table, ends)
        return {}
    if not whole:
        return {}
    known = set(names)
    spelled_both_ways = next((name for name in whole if whole[name] in known), None)
    if not spelled_both_ways and not all(name in whole or name.isdigit() for name in names):
        return {}
    example = spelled_both_ways or next(iter(whole))
    table.source.warn(
        f"ids were saved as floats, so {whole[example]!r} and {example!r} are both read as the "
        f"vertex {whole[example]}, and the others likewise.",
        _line_of(table, ends, example),
    )
    return whole


def _whole_id(table: Table, ends: Pair, name: str) -> str | None:
    try:
        return whole_number(table.source, name)
    except InputError:
        # Finding a name's line is slow, so it is done only now, to raise the error again with it.
        return whole_number(table.source, name, _line_of(table, ends, name))


def _refuse_measurements(table: Table, ends: Pair) -> None:
    """Numbers with decimals that never lead on from one row to another are measurements."""
    tails, heads = (table.columns[at] for at in ends)
    numbers = any(all(map(NUMBER.fullmatch, cells[:SAMPLE])) for cells in (tails, heads))
    if numbers and not table.ends_named and len(tails) > 1 and set(tails).isdisjoint(heads):
        raise _no_edges(table, "its numbers look like coordinates or weights")


# The table as a whole


def _refuse_other_layouts(table: Table, tails: list[str], names: Collection[str]) -> None:
    """Refuse rows that fit a matrix or lists of neighbours better than edges."""
    if len(table.columns) > 2 and len(tails) > 1:
        _refuse_wide_layouts(table)
    if len(tails) > 2:
        if len(names) < 3 and set(names) <= {"0", "1"}:
            raise _no_edges(table, "its only names are 0 and 1, as in a matrix")
        if all(re.match(r"[^\s:]+:(?: |$)", name) for name in tails):
            raise _no_edges(table, "each row begins as a list of neighbours does, with a colon")


def _refuse_wide_layouts(table: Table) -> None:
    height, width = len(table.lines), len(table.columns)
    cells = [cell for column in table.columns for cell in column[:SAMPLE]]
    all_numbers = bool(plain_numbers(cells))
    mostly_zero = 2 * sum(map(is_zero, filter(None, cells))) > len(cells)
    zero_diagonal = all(is_zero(column[at]) for at, column in enumerate(table.columns[:height]))
    mostly_bits = sum(bool(_ZERO_OR_ONE.fullmatch(cell)) for cell in cells) >= 0.9 * len(cells)
    if mostly_bits or (all_numbers and width > 3 and (mostly_zero or zero_diagonal)):
        cause = f"this looks like a {height} × {width} matrix, but is no square of numbers"
        raise _no_edges(table, cause)
    if table.header is not None:
        return
    if _rows_name_each_other(table):
        raise table.source.error(
            f"each row seems to list a vertex's neighbours; pass {option('format', 'adjlist')}, "
            f"or {option('columns', (1, 2))} if it is one edge",
            table.lines[0],
        )
    if all_numbers and width == height:
        table.source.warn(f"this square was read as edges; {MATRIX_OR_EDGES}.")


def _rows_name_each_other(table: Table) -> bool:
    """Whether each row begins with its own vertex, and those that it lists list that one too."""
    first = table.columns[0]
    if len(set(first)) < len(first) or not set(first).issuperset(table.columns[-1]):
        return False
    arcs = {arc for column in table.columns[1:] for arc in zip(first, column, strict=True)}
    return all(u != v and (v, u) in arcs for u, v in arcs)


def _warn_of_odd_network(
    table: Table, tails: list[str], heads: list[str], names: Collection[str]
) -> None:
    if name := next(filter(TOTAL.fullmatch, filterfalse(str.isdigit, names)), None):
        at = (tails if name in tails else heads).index(name)
        if all(tails.count(end) + heads.count(end) == 1 for end in (tails[at], heads[at])):
            table.source.warn(
                f"{shown(name)} was read as a vertex. If this is a row of totals, remove it.",
                table.lines[at],
            )
    if len(tails) > 4 and len(names) == 2 * len(tails):
        table.source.warn("no two rows share a vertex. Check that the right columns were read.")
    elif len(tails) > 2 and 2 * sum(map(str.__eq__, tails, heads)) > len(tails):
        table.source.warn("most rows are loops. Check that the right columns were read.")

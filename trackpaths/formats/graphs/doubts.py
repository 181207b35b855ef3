"""The reader of plain tables is the last resort, so it doubts what it would build."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from decimal import Decimal
from itertools import filterfalse, islice

from ...errors import InputError
from ..draft import Draft, from_names, warn_of_lookalikes
from ..io.source import Source, option, shown
from ..io.values import NUMBER, TOTAL, UNCALCULATED, plain_numbers, word
from ..tables.table import SAMPLE, Table
from .matrix import EITHER

_FLOAT = re.compile(r"-?(?:0|[1-9]\d{0,30})(?:[.,]\d{1,30}|(?:[.,]\d{1,30})?[eE][-+]\d\d?)")
_CELL_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
_OTHER_SYNTAX = re.compile(r"[{}]|\{.*\}|\[[A-Z_]{3,}\]|</?[A-Za-z].*|[^()]*\([^()]*|\w+>.*")


def edges_between(table: Table, ends: tuple[int, int]) -> Draft:
    """An edge for each row, between the names in these two columns, if that is plausible."""
    drop_totals(table, ends)
    tails, heads = (table.columns[at] for at in ends)
    if gaps := [column.index("") for column in (tails, heads) if "" in column]:
        raise table.source.error(
            f"an edge needs two names, found {shown(' '.join(table.row(min(gaps))).strip())}; "
            "complete the row, or begin it with # to skip it",
            table.lines[min(gaps)],
        )
    draft = from_names(tails, heads)
    _doubt_shape(table, ends, draft.names)
    if right := _mend_names(table, ends, draft.names):
        draft = from_names(*([right.get(name, name) for name in cells] for cells in (tails, heads)))
    warn_of_lookalikes(table.source, draft.names)
    return draft


def whole_number(source: Source, name: str, line: int | None = None) -> str | None:
    """The id 2 for 2.0 and for 2e+00. An id whose last digits are lost is refused."""
    if not _FLOAT.fullmatch(name):
        return None
    number = Decimal(name.replace(",", "."))
    # R writes 100000 as 1e+05 and loses nothing; a spreadsheet cuts digits off behind E+.
    cut_off = "E" in name and int(number.as_tuple().exponent) > 0
    if cut_off or abs(number) > 2**53:
        raise source.error(
            f"the id {name} has been rounded, so its last digits are lost and different vertices "
            "may look alike; export the table again with the ids as text",
            line,
        )
    return str(int(number)) if number == int(number) else None


def _mend_names(table: Table, ends: tuple[int, int], names: Collection[str]) -> dict[str, str]:
    """The right spelling of ids that have become floats. What cannot be an id is refused."""
    source, whole, fractions = table.source, dict[str, str](), False

    def line(name: str) -> int:
        cells = next(table.columns[at] for at in ends if name in table.columns[at])
        return table.lines[cells.index(name)]

    for name in (name for name in names if not name.isalnum()):
        if name == UNCALCULATED:
            raise source.error(f"an end is {UNCALCULATED}", line(name))
        if _CELL_ERROR.fullmatch(name):
            raise source.error(f"{name} is a formula's error and no vertex; correct it", line(name))
        if not table.ends_named and _OTHER_SYNTAX.fullmatch(name):
            raise _no_edges(table, f"{shown(name)} does not look like a name", line(name))
        if _FLOAT.fullmatch(name):
            # Its line is looked up only once it is known to be needed.
            try:
                number = whole_number(source, name)
            except InputError:
                number = whole_number(source, name, line(name))
            whole |= {name: number} if number else {}
            fractions |= not number
    words = list(
        islice((name for name in names if not name.isdigit() and not NUMBER.fullmatch(name)), 2)
    )
    if len(words) == 1 < len(names) - 1 and (not word(words[0]) or word(words[0]) == "inf"):
        raise source.error(
            f"{shown(words[0])} among numbers is a missing value and no vertex; complete the row, "
            "or begin it with # to skip it",
            line(words[0]),
        )
    if fractions:
        _doubt_measures(table, ends)
        return {}
    known = set(names) if whole else set()
    twin = next((name for name in whole if whole[name] in known), None)
    if not whole or not (twin or all(name in whole or name.isdigit() for name in names)):
        return {}
    name = twin or next(iter(whole))
    source.warn(
        f"ids were saved as floats, so {whole[name]!r} and {name!r} are both read as the vertex "
        f"{whole[name]}, and the others likewise.",
        line(name),
    )
    return whole


def _no_edges(table: Table, cause: str, line: int | None = None) -> InputError:
    return table.source.error(
        f"{cause}, so this may be no table of edges; if it is one, head two columns source and "
        f"target, or pass {option('columns', (1, 2))}",
        line or table.lines[0],
    )


def _doubt_measures(table: Table, ends: tuple[int, int]) -> None:
    """Numbers with decimals that never lead on from one row to another are measurements."""
    tails, heads = (table.columns[at] for at in ends)
    numbers = any(all(map(NUMBER.fullmatch, cells[:SAMPLE])) for cells in (tails, heads))
    if numbers and not table.ends_named and len(tails) > 1 and set(tails).isdisjoint(heads):
        raise _no_edges(table, "its numbers look like coordinates or weights")


def _doubt_shape(table: Table, ends: tuple[int, int], names: Collection[str]) -> None:
    """Refuse rows that fit a matrix or lists of neighbours; warn of what is no network."""
    tails, heads = (table.columns[at] for at in ends)
    if not table.ends_named and (width := len(table.columns)) > 2 and len(tails) > 1:
        cells = [cell for column in table.columns for cell in column[:SAMPLE]]
        zeros = sum(not cell.strip("0.eE+") for cell in cells if cell)
        diagonal = [column[at] for at, column in enumerate(table.columns[: len(tails)])]
        hollow = 2 * zeros > len(cells) or not "".join(diagonal).strip("0.eE+")
        numbers = plain_numbers(cells)
        bits = sum(bool(re.fullmatch(r"[01](?:\.0*(?:e\+00)?)?", cell)) for cell in cells)
        if bits >= 0.9 * len(cells) or (numbers and hollow and width > 3):
            raise _no_edges(
                table,
                f"this looks like a {len(tails)} × {width} matrix, but is no square of numbers",
            )
        if table.header is None and _name_each_other(table):
            raise table.source.error(
                f"each row seems to list a vertex's neighbours; pass {option('format', 'adjlist')}"
                f", or {option('columns', (1, 2))} if it is one edge",
                table.lines[0],
            )
        if numbers and table.header is None and width == len(tails):
            table.source.warn(f"this square was read as edges; {EITHER}.")
    if not table.ends_named and len(tails) > 2:
        if len(names) < 3 and set(names) <= {"0", "1"}:
            raise _no_edges(table, "its only names are 0 and 1, as in a matrix")
        if all(re.match(r"[^\s:]+:(?: |$)", name) for name in tails):
            raise _no_edges(table, "each row begins as a list of neighbours does, with a colon")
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


def _name_each_other(table: Table) -> bool:
    first = table.columns[0]
    if len(set(first)) < len(first) or not set(first).issuperset(table.columns[-1]):
        return False
    arcs = {arc for column in table.columns[1:] for arc in zip(first, column, strict=True)}
    return all(u != v and (v, u) in arcs for u, v in arcs)


def drop_totals(table: Table, ends: tuple[int, ...]) -> None:
    """A last row that sums up the others is neither an edge nor a vertex."""
    last = len(table.lines) - 1
    if last < 2:
        return
    row, line = table.row(last), table.lines[last]
    new = [row[at] not in table.columns[other][:last] for at in ends for other in ends]
    titles = (row[at] for at in (range(len(row)) if all(new) else ends))
    title = next(filter(TOTAL.fullmatch, titles), "")
    titled = title and all(title not in table.columns[at][:last] for at in ends)
    if not titled and not (all(new) and last > 2):
        return
    sums = [_is_sum(column) for column in table.columns]
    if not titled:
        if len(ends) == 2 and all(sums[at] for at in ends):
            raise table.source.error(
                "this looks like a row of totals; remove it, or move it up if it is an edge", line
            )
    elif all(new) or any(sums) or all(map(str.isdigit, table.columns[ends[0]][:last])):
        table.source.warn(f"{shown(title)} was skipped as a row of totals.", line)
        table.drop_rows({last})
    else:
        table.source.warn(f"{shown(title)} was read as an edge, not as a row of totals.", line)


def _is_sum(cells: list[str]) -> bool:
    *parts, total = plain_numbers([cell.replace(",", ".") for cell in cells]) or [None]
    try:
        return bool(total) and math.isclose(sum(filter(None, parts)), total, rel_tol=1e-6)
    except OverflowError:
        return False

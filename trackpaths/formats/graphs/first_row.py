"""Whether the first row of a table of edges is a header, a title, a pair of counts, or an edge."""

from __future__ import annotations

from ..io.source import option, shown
from ..io.values import NUMBER
from ..tables.cleaning import drop_repeated_headers
from ..tables.ends import Pair, named_pairs
from ..tables.reading import Reading
from ..tables.roles import heading
from ..tables.table import Table
from ..tables.vocabulary import SOURCE

_EITHER = f"pass {option('header', True)} or {option('header', False)}"


def settle_first_row(reading: Reading) -> None:
    """Correct what the headings alone made of the first row, unless the user has settled it."""
    table = reading.table
    is_open = table.source.options.header is None
    if table.header is None:
        if is_open:
            _look_for_header(table)
    elif is_open and (pairs := named_pairs(table.header)):
        _check_header(table, table.header, pairs[0])
    else:
        drop_repeated_headers(table)


def _look_for_header(table: Table) -> None:
    """Take a first row without usual headings as the header if it cannot be an edge."""
    if len(table.columns) < 2 or len(table.lines) < 2:
        return
    top = table.row(0)
    names = set(table.columns[0][1:]).union(table.columns[1][1:])
    occur_nowhere_else = names.isdisjoint(top[:2])
    is_number = [bool(NUMBER.fullmatch(cell)) for cell in top[:2]]

    counts_columns = top == list(map(str, range(len(top)))) and not any(map(str.isdigit, names))
    leaves_index_unnamed = not top[0] and all(top[1:3])
    stands_out = _are_numbered_headings(top, names) or table.first_row_stands_out()
    are_headings = occur_nowhere_else and not any(is_number) and stands_out
    if counts_columns or leaves_index_unnamed or are_headings:
        table.take_header()
    elif top[:2] == [str(len(names)), str(len(table.lines) - 1)] and all(map(str.isdigit, names)):
        _settle_counts(table, names)
    elif occur_nowhere_else and len(table.lines) > 2 and not all(is_number):
        _settle_title(table)


def _are_numbered_headings(top: list[str], names: set[str]) -> bool:
    """Whether the first two cells are like V1 and V2, and the names below are not."""
    stem = _stem(top)
    if not stem or top[0][-1] + top[1][-1] not in ("12", "01", "AB", "ab"):
        return False
    return not any(name.startswith(stem) for name in names)


def _stem(cells: list[str]) -> str:
    """What two cells such as node1 and node2 share; "" if they differ before their last sign."""
    return cells[0][:-1] if cells[0][:-1] == cells[1][:-1] else ""


def _settle_counts(table: Table, names: set[str]) -> None:
    """The first row has the numbers of vertices and edges, perhaps by chance."""
    source, line = table.source, table.lines[0]
    if table.widths[0] != table.widths[1]:
        table.drop_rows({0})
    elif names.issuperset(table.row(0)[:2]):
        source.warn(
            "this was read as an edge. If it counts the vertices and edges, "
            f"pass {option('header', True)}.",
            line,
        )
    else:
        raise source.error(f"this may be an edge, or count vertices and edges; {_EITHER}", line)


def _settle_title(table: Table) -> None:
    """The first row names two vertices that occur nowhere else. An empty line makes it a title."""
    top, source, line = table.row(0), table.source, table.lines[0]
    if table.lines[1] > line + 1 and table.lines[2] == table.lines[1] + 1:
        source.warn(f"{shown(' '.join(top).strip())} was skipped as a title.", line)
        table.drop_rows({0})
    else:
        source.warn(
            f"{shown(top[0])} and {shown(top[1])} occur nowhere else, but were read as an edge. "
            f"If they are headings, pass {option('header', True)}.",
            line,
        )


def _check_header(table: Table, header: list[str], ends: Pair) -> None:
    """Headings that occur again are a repeated header, or else the names of vertices."""
    tails, heads = (table.columns[at] for at in ends)
    tail, head = (header[at] for at in ends)
    uses = sum(column.count(name) for column in (tails, heads) for name in (tail, head))
    if not uses:
        return
    repeats = {at for at, name in enumerate(tails) if name == tail and table.row(at) == header}
    if uses == 2 * len(repeats):
        table.drop_rows(repeats)
    elif len(header) > 2:
        return
    elif _stem(header) and heads[0].startswith(_stem(header)):
        table.return_header()
    elif not SOURCE.is_called(heading(tail)):
        raise table.source.error(
            f"{shown(tail)} and {shown(head)} may be headings or an edge; {_EITHER}",
            table.header_line(),
        )

"""Which two columns of a table hold the ends of the edges."""

from __future__ import annotations

from collections import Counter

from ...errors import InputError
from ...wording import listing
from ..io.source import option, shown
from ..io.values import NUMBER
from ..tables.ends import Pair, named_pairs
from ..tables.reading import Reading
from ..tables.roles import MissingColumnError
from ..tables.table import SAMPLE, Table
from ..tables.vocabulary import ARROW, EDGE_ATTRIBUTE, SOURCE, TARGET
from .directions import ARROWS


def find_ends(reading: Reading) -> Pair:
    """The two columns, by the user's choice, by their headings, or else by their content."""
    table = reading.table
    if SOURCE in reading.played and TARGET in reading.played:
        return reading.played[SOURCE], reading.played[TARGET]
    # A column "source" may also say where the data came from, and then names no vertices.
    is_only_pair = len(named_pairs(table.header or [])) < 2
    ends = reading.ends(SOURCE, TARGET, score=lambda pair: is_only_pair or share_names(table, pair))
    if ends is not None:
        return ends
    ends = _without_header(reading) if table.header is None else ends_by_content(reading)
    if ends is None:
        raise _cannot_tell(table, f"among {listing(map(shown, table.header or ()))}")
    return assign_ends(reading, ends)


def assign_ends(reading: Reading, ends: Pair) -> Pair:
    """Note in the reading that these columns hold the ends."""
    return reading.assign(SOURCE, ends[0]), reading.assign(TARGET, ends[1])


def ends_by_content(reading: Reading) -> Pair | None:
    """Under unknown headings: the only two columns that can hold names, if they share some."""
    table = reading.table
    used = reading.free(_filled_columns(table))
    unknown = [at for at in used if not EDGE_ATTRIBUTE.is_usual(reading.heading(at))]
    words = [at for at in unknown if not all(map(NUMBER.fullmatch, table.columns[at][:SAMPLE]))]
    for found in (unknown, words):
        if len(found) == 2 and (len(used) == 2 or share_names(table, (found[0], found[1]))):
            return found[0], found[1]
    return None


def share_names(table: Table, pair: Pair) -> bool:
    """Whether some name stands in both columns, as it does wherever one edge leads to another."""
    return bool(set(table.columns[pair[0]]).intersection(table.columns[pair[1]]) - {""})


def _filled_columns(table: Table) -> list[int]:
    return [at for at, column in enumerate(table.columns) if any(column)]


def _without_header(reading: Reading) -> Pair:
    """The first two columns, unless the content speaks against them."""
    table = reading.table
    used = reading.free(_filled_columns(table))
    if len(used) < 2:
        return 0, 1
    first_two = used[0], used[1]
    if len(used) == 2 or table.ends_named:
        return first_two
    next_two = used[1], used[2]
    first, second, third = (table.columns[at] for at in used[:3])
    third_has_numbers = all(map(NUMBER.fullmatch, set(third) - {""}))
    if len(set(table.widths)) > 1:
        # Some rows may lack a weight, but a third whole number among such ids may be a neighbour.
        all_whole = all(map(str.isdigit, [*first, *filter(None, third)]))
        if len(used) > 3 or not third_has_numbers or all_whole:
            raise _uneven_rows(table)
    if set(second) <= ARROWS.keys():
        reading.assign(ARROW, used[1])
        return used[0], used[2]
    numbers = list(map(str, range(len(first) + 1)))
    first_counts_rows = first in (numbers[:-1], numbers[1:])
    if not third_has_numbers and not share_names(table, first_two):
        if first_counts_rows and share_names(table, next_two):
            return next_two
        if not set(third).isdisjoint(first + second):
            raise _cannot_tell(table, "without a header")
    # Row numbers before numbered vertices look like a path with weights, but are no path.
    is_path = second[:-1] == first[1:]
    if first_counts_rows and not is_path and len(set(third)) > 2 and share_names(table, next_two):
        raise _cannot_tell(table, "without a header")
    return first_two


def _uneven_rows(table: Table) -> InputError:
    usual = Counter(table.widths).most_common(1)[0][0]
    at = next(at for at, width in enumerate(table.widths) if width != usual)
    return table.source.error(
        f"this row has {table.widths[at]} cells and others have {usual}. Put quotes around "
        f"names that hold {table.delimiter!r}; pass {option('columns', (1, 2))} to read the "
        f"first two, or {option('format', 'adjlist')} for lists of neighbours",
        table.lines[at],
    )


def _cannot_tell(table: Table, where: str) -> InputError:
    message = (
        f"cannot tell which two columns {where} hold the ends of the edges; head them source "
        f"and target, or give their headings or numbers, as in {option('columns', (1, 2))}"
    )
    place = table.source.place(table.header_line())
    return MissingColumnError(place + message, SOURCE.name, table.header or ())

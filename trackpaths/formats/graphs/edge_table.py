"""A table of edges becomes a graph: as an adjacency matrix, as streets, or row by row."""

from __future__ import annotations

import re
from functools import partial

from ..draft import Draft
from ..io.source import Source, option
from ..io.values import NUMBER, UNCALCULATED
from ..tables.choices import is_header
from ..tables.cleaning import drop_totals
from ..tables.delimited import quote_tuples, split_rows
from ..tables.ends import Pair, named_pairs
from ..tables.reading import Reading
from ..tables.table import Table, find_table
from ..tables.vocabulary import CYTOSCAPE_HEADINGS, SOURCE, STREET_NAME, TARGET
from ..tables.workbook import Workbook
from .directions import finish_links
from .edge_roles import EDGES, attribute_key, has_headings, is_named, unpack_tags
from .edge_rows import edges_between
from .end_columns import find_ends
from .first_row import settle_first_row
from .matrix import from_matrix
from .node_table import NODES, add_node_table
from .street_ends import StreetEnds
from .street_table import from_lines_in_table, lines_in_table

# The comments with which KONECT and SNAP begin.
_BANNER = re.compile(
    r"(?i)\s*+(?:[#%].*+\n\s*+)*?(?:%\s*(a?sym|bip)\b|[#%]\s*((?:un)?directed)\b(?!\s*[:=,;\t]))"
)
_EDGE_COUNT = re.compile(
    r"(?m)^# Nodes: \d+ Edges: (\d{1,18})|\A% (?:a?sym|bip) unweighted\s*% (\d{1,18})"
)
_CYTOSCAPE_NAME = re.compile(r"(.+?) \([^()]*+\) (.+)")


def read_edges(source: Source, *, is_matrix: bool = False) -> Draft:
    """A table as text or in a workbook. With `is_matrix`, it must be an adjacency matrix."""
    if source.zipped:
        return _read_workbook(source, is_matrix)
    known = partial(is_header, EDGES)
    table = find_table(source, *split_rows(quote_tuples(source), known), known)
    head = source.text[:20_000]
    declared = _EDGE_COUNT.search(head)
    if declared and len(table.lines) < int(count := declared[1] or declared[2]):
        raise source.error(
            f"this declares {count} edges but {len(table.lines)} follow, so the file is "
            "cut off; copy it again, or remove this line",
            source.line_at(declared.end()),
        )
    if not (banner := _BANNER.match(head)):
        return _from_table(table, is_matrix)
    table.ends_named = True
    kind = (banner[1] or banner[2]).lower()
    if kind == "bip":
        _renumber_second_side(table)
    return _from_table(table, is_matrix, all_one_way=kind in ("asym", "directed"))


def _read_workbook(source: Source, is_matrix: bool) -> Draft:
    """The sheet of edges, and the sheet of nodes if there is one."""
    book, known = Workbook(source), partial(is_header, EDGES)
    title = book.choose(EDGES.sheets, known)
    table = find_table(source, book.rows(title, lenient=True), "", known)
    draft = _from_table(table, is_matrix)
    if rows := [column.index(UNCALCULATED) for column in table.columns if UNCALCULATED in column]:
        source.warn(f"a cell was read as empty, as it is {UNCALCULATED}.", table.lines[min(rows)])
    if (other := book.titled(NODES.sheets)) and other != title:
        sheet = Source(b"", f"{source.name}, sheet {other}", source.options.for_nodes())
        add_node_table(draft, find_table(sheet, book.rows(other), "", partial(is_header, NODES)))
    return draft


def _renumber_second_side(table: Table) -> None:
    """KONECT numbers each side of a bipartite graph from 1."""
    sides = table.columns[:2]
    if len(sides) < 2 or not all(re.fullmatch("[0-9]{1,18}", name) for name in sides[0] + sides[1]):
        raise table.source.error("a bipartite KONECT file has two numbers in each row")
    last = max(map(int, sides[0]))
    table.columns[1] = [str(last + int(name)) for name in sides[1]]
    table.source.warn(f"both sides are numbered from 1, so {last} was added to the second.")


def _from_table(table: Table, is_matrix: bool, all_one_way: bool | None = None) -> Draft:
    """`all_one_way` is what a banner says, if there is one."""
    reading = Reading(table, EDGES)
    are_chosen = reading.is_chosen(SOURCE, TARGET)
    table.ends_named |= are_chosen or bool(named_pairs(table.header or []))
    if not are_chosen and (matrix := from_matrix(table, sure=is_matrix)):
        return matrix
    table.expect_whole_last_row()
    settle_first_row(reading)
    street_ends = None
    if lines := lines_in_table(reading):
        street_ends = StreetEnds(reading, lines, by_content=True)
        if street_ends.columns is None:
            return from_lines_in_table(reading, lines)
    if len(table.columns) < 2 or not table.lines:
        raise table.source.error(
            "there are no edges; write two names on each line, or name the delimiter, "
            f"as in {option('delimiter', ';')}",
            table.lines[0] if table.lines else None,
        )
    _split_cytoscape_names(reading)
    table.ends_named |= bool(named_pairs(table.header or []))
    ends = find_ends(reading)
    drop_totals(table, ends)
    draft = edges_between(table, ends)
    draft.edge_data = table.attributes(_attribute_keys(reading, ends))
    unpack_tags(reading, draft.edge_data)
    finish_links(reading, draft, all_one_way)
    if street_ends:
        street_ends.warn_of_backward_lines()
    return draft


def _split_cytoscape_names(reading: Reading) -> None:
    """Cytoscape's edge table has no columns for the ends, only names such as "a (pp) b"."""
    table = reading.table
    header = table.header or []
    if has_headings(header, CYTOSCAPE_HEADINGS) and not table.ends_named:
        cells = table.columns[STREET_NAME.columns(header)[0]]
        names = list(map(_CYTOSCAPE_NAME.fullmatch, cells))
        header += [SOURCE.name, TARGET.name]
        table.columns += [[name[end] if name else "" for name in names] for end in (1, 2)]


def _attribute_keys(reading: Reading, ends: Pair) -> dict[int, str]:
    """The attribute of each other filled column. A bare number after the ends is a weight."""
    table = reading.table
    others = [at for at, column in enumerate(table.columns) if at not in ends and any(column)]
    keys = {at: attribute_key(reading, at) for at in others}
    third = max(ends) + 1
    is_bare = table.header is None and third in reading.free(others)
    if is_bare and NUMBER.fullmatch(table.columns[third][0]):
        keys[third] = "weight"
    return {at: key for at, key in keys.items() if is_named(key)}

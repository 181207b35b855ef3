"""A table of edges becomes a graph, once it is settled whether its first row is an edge."""

from __future__ import annotations

import re
from functools import partial

from ..draft import SHAPE_COLUMNS, Draft
from ..io.source import Options, Source, option, shown
from ..io.values import NUMBER, UNCALCULATED
from ..streets.lines import from_shapes
from ..tables.delimited import quote_tuples, split_rows
from ..tables.table import SAMPLE, Table, find_table, heading
from ..tables.workbook import Workbook
from .directions import direct
from .doubts import edges_between
from .end_columns import end_columns, lists_arcs, named_pairs
from .matrix import from_matrix
from .node_table import NODE_SHEETS, add_node_table, is_node_header

# The comments with which KONECT and SNAP begin.
_BANNER = re.compile(
    r"(?i)\s*+(?:[#%].*+\n\s*+)*?(?:%\s*(a?sym|bip)\b|[#%]\s*((?:un)?directed)\b(?!\s*[:=,;\t]))"
)
_EDGE_COUNT = re.compile(
    r"(?m)^# Nodes: \d+ Edges: (\d{1,18})|\A% (?:a?sym|bip) unweighted\s*% (\d{1,18})"
)
_CYTOSCAPE_NAME = re.compile(r"(.+?) \([^()]*+\) (.+)")


def is_edge_header(cells: list[str], options: Options) -> bool:
    """Whether this row names the two ends of an edge."""
    if chosen := [heading(str(c)) for c in options.columns or () if not str(c).isdigit()]:
        return set(chosen) <= set(map(heading, cells))
    if any(NUMBER.fullmatch(cell.strip()) for cell in cells[:SAMPLE]):
        return False
    return bool(named_pairs(cells)) or any(c.strip().casefold() in SHAPE_COLUMNS for c in cells)


def read_edges(source: Source, matrix: bool = False) -> Draft:
    """A table as text, or a workbook with perhaps a sheet of nodes; for sure a `matrix`, or not."""
    known = partial(is_edge_header, options=source.options)
    if source.zipped:
        book = Workbook(source)
        title = book.choose("edges?|links?|edge ?list", known)
        table = find_table(source, book.rows(title, lenient=True), "", known)
        draft = from_edge_table(table, matrix)
        if lines := [
            table.lines[c.index(UNCALCULATED)] for c in table.columns if UNCALCULATED in c
        ]:
            source.warn(f"a cell was read as empty, as it is {UNCALCULATED}.", min(lines))
        if (other := book.titled(NODE_SHEETS)) and other != title:
            sheet = Source(b"", f"{source.name}, sheet {other}", source.options.for_nodes())
            add_node_table(draft, find_table(sheet, book.rows(other), "", is_node_header))
        return draft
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
        return from_edge_table(table, matrix)
    table.ends_named, kind = True, (banner[1] or banner[2]).lower()
    if kind == "bip":
        _number_on(table)
    return from_edge_table(table, matrix, directed=kind in ("asym", "directed"))


def _number_on(table: Table) -> None:
    """KONECT numbers each side of a bipartite graph from 1."""
    sides = table.columns[:2]
    if len(sides) < 2 or not all(re.fullmatch("[0-9]{1,18}", name) for name in sides[0] + sides[1]):
        raise table.source.error("a bipartite KONECT file has two numbers in each row")
    last = max(map(int, sides[0]))
    table.columns[1] = [str(last + int(name)) for name in sides[1]]
    table.source.warn(f"both sides are numbered from 1, so {last} was added to the second.")


def from_edge_table(table: Table, matrix: bool = False, directed: bool | None = None) -> Draft:
    """The graph of an edge table or an adjacency matrix. `directed` is what a banner says."""
    source = table.source
    table.ends_named |= bool(source.options.columns or named_pairs(table.header or []))
    if source.options.columns is None and (square := from_matrix(table, matrix)):
        return square
    table.expect_whole_last_row()
    if table.header is None and source.options.header is None:
        _find_header(table)
    elif source.options.header is None:
        _doubt_header(table)
    if streets := from_shapes(table):
        return streets
    if len(table.columns) < 2 or not table.lines:
        raise source.error(
            "there are no edges; write two names on each line, or name the delimiter, "
            f"as in {option('delimiter', ';')}",
            table.lines[0] if table.lines else None,
        )
    _split_cytoscape_names(table)
    table.ends_named |= bool(named_pairs(table.header or []))
    ends = end_columns(table)
    draft = edges_between(table, ends)
    draft.edge_data = table.attributes(_attribute_keys(table, ends))
    direct(source, draft, directed if directed is not None else lists_arcs(table.header))
    return draft


def _split_cytoscape_names(table: Table) -> None:
    """Cytoscape's edge table has no columns for the ends, only names such as "a (pp) b"."""
    header = table.header or []
    if "name" in header and "interaction" in header and not named_pairs(header):
        names = [_CYTOSCAPE_NAME.fullmatch(cell) for cell in table.columns[header.index("name")]]
        header += ["source", "target"]
        table.columns += [[name[end] if name else "" for name in names] for end in (1, 2)]


def _either(message: str) -> str:
    return f"{message}; pass {option('header', True)} or {option('header', False)}"


def _find_header(table: Table) -> None:
    """Take a first row without usual headings as the header if it cannot be an edge."""
    if len(table.columns) < 2 or len(table.lines) < 2:
        return
    top = table.row(0)
    names = set(table.columns[0][1:]).union(table.columns[1][1:])
    new = names.isdisjoint(top[:2])
    counters = top == list(map(str, range(len(top)))) and not any(map(str.isdigit, names))
    stem = _stem(top)
    numbered = stem and top[0][-1] + top[1][-1] in ("12", "01", "AB", "ab")
    numbered = numbered and not any(name.startswith(stem) for name in names)
    words = not any(map(NUMBER.fullmatch, top[:2]))
    headings = new and words and (numbered or table.first_row_stands_out())
    if counters or headings or (not top[0] and all(top[1:3])):
        table.take_header()
    elif top[:2] == [str(len(names)), str(len(table.lines) - 1)] and all(map(str.isdigit, names)):
        _doubt_counts(table, names)
    elif new and len(table.lines) > 2 and not all(map(NUMBER.fullmatch, top[:2])):
        _doubt_title(table)


def _doubt_counts(table: Table, names: set[str]) -> None:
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
        raise source.error(_either("this may be an edge, or count vertices and edges"), line)


def _doubt_title(table: Table) -> None:
    """The first row names two vertices that occur nowhere else."""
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


def _stem(cells: list[str]) -> str:
    """What two cells such as node1 and node2 share; "" if they differ before their last sign."""
    return cells[0][:-1] if cells[0][:-1] == cells[1][:-1] else ""


def _doubt_header(table: Table) -> None:
    """Headings that occur again are a repeated header, or else the names of vertices."""
    header = table.header or []
    if not (pairs := named_pairs(header)):
        return
    ends = pairs[0]
    (tails, heads), (tail, head) = (table.columns[at] for at in ends), (header[at] for at in ends)
    uses = sum(column.count(name) for column in (tails, heads) for name in (tail, head))
    if not uses:
        return
    again = {at for at, name in enumerate(tails) if name == tail and table.row(at) == header}
    if uses == 2 * len(again):
        table.drop_rows(again)
    elif len(header) == 2 and _stem(header) and heads[0].startswith(_stem(header)):
        table.return_header()
    elif len(header) == 2 and not {tail.casefold(), head.casefold()} & {"source", "from"}:
        raise table.source.error(
            _either(f"{shown(tail)} and {shown(head)} may be headings or an edge"),
            max(1, table.lines[0] - 1),
        )


def _attribute_keys(table: Table, ends: tuple[int, int]) -> dict[int, str]:
    others = [at for at, column in enumerate(table.columns) if at not in ends and any(column)]
    if table.header is not None:
        keys = {at: table.header[at] for at in others}
        return {at: key for at, key in keys.items() if not re.fullmatch(r"|Unnamed: \d+", key)}
    keys = {at: f"column{at + 1}" for at in others}
    if (third := max(ends) + 1) in keys and NUMBER.fullmatch(table.columns[third][0]):
        keys[third] = "weight"
    return keys

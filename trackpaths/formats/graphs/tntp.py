"""TNTP, the format of the Transportation Networks collection."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from ..draft import Draft, from_names
from ..io.source import Source, shown
from ..io.values import plain_numbers
from ..tables.roles import heading
from ..tables.table import Row, Table
from .numbered import expect_count

SIGNATURE = r"(?>(?:\s*+[~#].*+\n)*)\s*+<(?:number of|first thru|end of meta)"
NODE_FILE_START = r"(?i)\s*node\s+x\s+y\s+;"
# A line with numbers and no ; at the very end, below one that has its ;.
_UNFINISHED_LINK = r";\s*+[^;\n~]*\d[^;\n]*+\Z"
_USUAL_HEADINGS = "init_node term_node capacity length free_flow_time b power speed toll link_type"


def _rows(source: Source) -> Table:
    def split() -> Iterator[Row]:
        for line, text in enumerate(source.lines(), 1):
            words = text.replace(";", " ").split()
            if words and words[0][0] not in "<~#":
                yield line, words

    return Table.gather(source, split(), None, " ")


def read_tntp(source: Source) -> Draft:
    """The links as directed edges. An unused number is no vertex."""
    head, table = source.text[:100_000], _rows(source)
    if declared := re.search(r"(?i)<NUMBER OF LINKS>\s*(\d{1,18})", head):
        expect_count(source, int(declared[1]), len(table.lines), "links")
    if len(table.columns) < 2:
        raise source.error("there are no links; give the network's _net.tntp file")
    table.expect_whole_last_row()
    if re.search(_UNFINISHED_LINK, source.text[-300:]) and len(table.lines) > 1:
        raise source.error("the last link has no ';', so the file is cut off", table.lines[-1])
    for column in table.columns[:2]:
        for line, cell in zip(table.lines, column, strict=True):
            if not (cell.isascii() and cell.isdigit() and len(cell) < 99):
                raise source.error(
                    f"expected a node's number, found {shown(cell)}; give a _net.tntp file", line
                )
    draft = from_names(*table.columns[:2])
    draft.directed = draft.complete = True
    if first := re.search(r"(?i)<FIRST THRU NODE>\s*(\d{1,18})", head):
        # Of the other nodes nothing is said, so that a node table may still call them centroids.
        are_zones = (int(name) < int(first[1]) for name in draft.names)
        draft.vertex_data["through"] = [False if is_zone else None for is_zone in are_zones]
    headings = _headings(head, len(table.columns))
    for key, cells in zip(headings[2:], table.columns[2:], strict=False):
        draft.edge_data[key] = plain_numbers(cells) or cells
    return draft


def _headings(head: str, width: int) -> list[str]:
    """Those of the first comment that has one for each column, without units such as (km)."""
    for text in re.findall(r"(?m)^[ \t]*~(.*)", head):
        for cells in (text.split("\t"), text.split()):
            keys = [key for cell in cells if (key := heading(cell.partition("(")[0], "_"))]
            if len(keys) == width:
                return keys
    return _USUAL_HEADINGS.split()


def read_tntp_nodes(source: Source) -> Table:
    """A node file as a table. Its tabs are only padding."""
    table = _rows(source)
    if not table.columns:
        raise source.error("there is nothing in this file; check that it was saved")
    if not table.columns[0][0].isdigit():
        table.take_header()
    else:
        usual = ["node", "x", "y"][: len(table.columns)]
        table.header = usual + [""] * (len(table.columns) - len(usual))
    return table


def node_file(path: Path) -> Path | None:
    """The X_node.tntp that lies beside X_net.tntp."""
    if named := re.fullmatch(r"(?i)(.*)_net\.tntp(\.gz)?", path.name):
        wanted = re.compile(re.escape(named[1]) + r"_nodes?\.tntp(\.gz)?", re.IGNORECASE)
        return next((p for p in sorted(path.parent.glob("*")) if wanted.fullmatch(p.name)), None)
    return None

"""Graphs given by neighbours: adjacency lists, SIF, and networkx's edge lists."""

from __future__ import annotations

import re

from ..draft import Draft, Records, from_names
from ..io import limits
from ..io.source import Source, shown
from ..tables.delimited import TUPLE, quote_tuples, split_rows
from .numbered import split_lines

# After any comments, a line that ends in {} or {'key': …}.
NETWORKX_SIGNATURE = r"(?>(?:\s*+#.*+\n)*)\s*+[^{\n\"]++(?<=[ \t,;])\{(?:'.*)?\} *+(?:\n|\Z)"
# A list of tuples, or a line with one pair, whose ends may be tuples themselves.
PAIRS_SIGNATURE = (
    r"\s*+(?:\[\s*+\(|\(\([^()\n]++\), \([^()\n]++\)\),?\n"
    r"|\([^()\n,]++,[^()\n]++\),?[ \t]*+(?:\n|\Z))"
)
_END = rf"""\s*+('[^'\\\n]*+'|"[^"\\\n]*+"|[\w.-]++|{TUPLE})\s*+"""
_PAIR_OR_STRAY = re.compile(rf"\({_END},{_END}(?:,{_END})?\)|[^\s,\[\]]")
# 'key': 'text', or 'key': a number, which numpy may wrap as in np.float64(2.5).
_ITEM = re.compile(r"'([^']*+)': (?:np\.\w+\()?(?:'([^']*+)'|([^,()\[{]++))")


def read_neighbour_lists(source: Source, skip: int = 0) -> Draft:
    """Each line holds a vertex, `skip` other cells (SIF's kind of edge), and its neighbours."""
    names, tails, heads = [], [], []
    rows, _ = split_rows(quote_tuples(source), lambda cells: False, ragged=True)
    for line, cells in rows:
        name, *rest = (cell.strip() for cell in cells)
        others = [other for other in rest[skip:] if other]
        if not name or (any(rest) and not others):
            raise source.error("a name is missing from this row; complete it", line)
        names.append(name)
        tails += [name] * len(others)
        heads += others
        source.limit(len(tails), limits.EDGES, "edges")
    return from_names(tails, heads, names)


def read_lgl(source: Source) -> Draft:
    """LGL, which igraph writes: `# vertex`, then a neighbour and perhaps a weight on each line."""
    records, tail = Records(source), None
    for line, words in split_lines(source, ""):
        if words[0] == "#" and len(words) == 2:
            tail = words[1]
        else:
            records.edge(tail, words[0], {"weight": words[1]} if words[1:] else {}, line)
    return records.draft(False)


def read_python_pairs(source: Source) -> Draft:
    """Edges as Python prints them: [(1, 2), ('a', 'b')]. Nothing in them is evaluated."""
    records = Records(source)
    line, counted_to = 1, 0
    for match in _PAIR_OR_STRAY.finditer(source.text):
        line += source.text.count("\n", counted_to, match.start())
        counted_to = match.start()
        tail, head, weight = match.groups()
        if tail is None:
            raise source.error("expected a pair such as (1, 2) or ('a', 'b')", line)
        records.edge(_unquoted(tail), _unquoted(head), {"weight": weight} if weight else {}, line)
    if source.text.lstrip().startswith("[") and not source.text.rstrip().endswith("]"):
        raise source.error("the ] is missing, so the list is cut off; copy it again", line)
    return records.draft(False)


def _unquoted(name: str) -> str:
    return name[1:-1] if name[0] in "'\"" else name


def read_networkx_edges(source: Source) -> Draft:
    """What networkx.write_edgelist writes: `a b {'length': 2}`. Nothing in it is evaluated."""
    records = Records(source)
    for line, text in enumerate(source.lines(), 1):
        if not text.strip() or text.startswith("#"):
            continue
        pair, brace, rest = text.partition("{")
        delimiter = pair[-1:]  # It stands before the brace too.
        ends = pair[:-1].split(delimiter) if delimiter in (" ", "\t", ",", ";") else []
        if len(ends) != 2 and "(" in pair:
            ends = re.findall(rf"{TUPLE}|[^\s,;]+", pair)
        if len(ends) != 2 or not brace or not rest.rstrip().endswith("}"):
            raise source.error(
                f"expected two names and {{…}}, found {shown(text)}; if names hold spaces, "
                "write the file with delimiter='\\t'",
                line,
            )
        items = _ITEM.findall(rest.rstrip()[:-1])
        records.edge(ends[0], ends[1], {key: word or number for key, word, number in items}, line)
    return records.draft(False)

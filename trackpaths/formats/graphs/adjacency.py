"""Graphs given by neighbours: adjacency lists, SIF, and networkx's edge lists."""

from __future__ import annotations

import re

from ..draft import Draft, Records, from_names
from ..io import limits
from ..io.source import Source, shown
from ..tables.delimited import TUPLE, quote_tuples, split_rows
from .numbered import split_lines

NETWORKX_SIGNATURE = r"(?>(?:\s*+#.*+\n)*)\s*+[^{\n\"]++(?<=[ \t,;])\{(?:'.*)?\} *+(?:\n|\Z)"
PAIRS_SIGNATURE = (
    r"\s*+(?:\[\s*+\(|\(\([^()\n]++\), \([^()\n]++\)\),?\n"
    r"|\([^()\n,]++,[^()\n]++\),?[ \t]*+(?:\n|\Z))"
)
_END = rf"""\s*+('[^'\\\n]*+'|"[^"\\\n]*+"|[\w.-]++|{TUPLE})\s*+"""
_PAIR = re.compile(rf"\({_END},{_END}(?:,{_END})?\)|[^\s,\[\]]")
_ITEM = re.compile(r"'([^']*+)': (?:np\.\w+\()?(?:'([^']*+)'|([^,()\[{]++))")


def read_neighbour_lists(source: Source, skip: int = 0) -> Draft:
    """Each line holds a vertex, `skip` other cells (SIF's kind of edge), and its neighbours."""
    names, tails, heads = [], [], []
    for line, cells in split_rows(quote_tuples(source), lambda cells: False, ragged=True)[0]:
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
    records, line, counted = Records(source), 1, 0
    for match in _PAIR.finditer(source.text):
        line, counted = line + source.text.count("\n", counted, match.start()), match.start()
        if match[1] is None:
            raise source.error("expected a pair such as (1, 2) or ('a', 'b')", line)
        tail, head = (end[1:-1] if end[0] in "'\"" else end for end in (match[1], match[2]))
        records.edge(tail, head, {"weight": match[3]} if match[3] else {}, line)
    if source.text.lstrip().startswith("[") and not source.text.rstrip().endswith("]"):
        raise source.error("the ] is missing, so the list is cut off; copy it again", line)
    return records.draft(False)


def read_networkx_edges(source: Source) -> Draft:
    """What networkx.write_edgelist writes: `a b {'length': 2}`. Nothing in it is evaluated."""
    records = Records(source)
    for line, text in enumerate(source.lines(), 1):
        if not text.strip() or text.startswith("#"):
            continue
        pair, brace, rest = text.partition("{")
        ends = pair[:-1].split(pair[-1]) if pair[-1:] in (" ", "\t", ",", ";") else []
        if len(ends) != 2:
            ends = re.findall(rf"{TUPLE}|[^\s,;]+", pair) if "(" in pair else []
        if len(ends) != 2 or not brace or not rest.rstrip().endswith("}"):
            raise source.error(
                f"expected two names and {{…}}, found {shown(text)}; if names hold spaces, "
                "write the file with delimiter='\\t'",
                line,
            )
        items = _ITEM.findall(rest.rstrip()[:-1])
        records.edge(ends[0], ends[1], {key: word or number for key, word, number in items}, line)
    return records.draft(False)

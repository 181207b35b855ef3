"""Whether the fields of a street file name the ends of its lines. The drawing is the judge."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..io.source import option, shown
from ..streets.fields import Fit, fit_of
from ..streets.lines import Floats, StreetLines
from ..tables.ends import Pair, named_pairs
from ..tables.reading import Reading
from ..tables.roles import heading
from ..tables.vocabulary import DIRECTION, MAP_ENDS, NODE_FIELD, ONEWAY, SOURCE, TARGET
from .end_columns import assign_ends, ends_by_content, share_names

_AGREEING = 0.95  # the agreement with the drawing from which any two fields are believed
_FEW_ROWS = 5  # Fewer links than this may well have no node that is both a start and an end.


@dataclass
class _Drawing:
    """The rows that have a line, with the first and the last point of each."""

    rows: list[int]
    firsts: Floats
    lasts: Floats


class StreetEnds:
    """Finds the from and to fields of these lines, and warns where the two disagree.

    `columns` is None if the lines have no such fields. With `by_content`, two columns under
    unknown headings may be the fields too.
    """

    def __init__(self, reading: Reading, lines: StreetLines, *, by_content: bool = False) -> None:
        self.reading, self.table = reading, reading.table
        firsts, lasts = lines.row_spans().T
        rows = np.unique(lines.rows).tolist()
        self.drawing = _Drawing(rows, lines.points[firsts], lines.points[lasts])
        self.fits: dict[Pair, Fit] = {}
        self.columns = self._find(by_content)
        if self.columns is not None:
            self._warn_of_strays(self.columns)

    def fit(self, pair: Pair) -> Fit:
        """How these two fields fit the drawing."""
        if pair not in self.fits:
            drawing = self.drawing
            tails, heads = ([self.table.columns[at][row] for row in drawing.rows] for at in pair)
            self.fits[pair] = fit_of(tails, heads, drawing.firsts, drawing.lasts)
        return self.fits[pair]

    def warn_of_backward_lines(self) -> None:
        """`oneway` may follow the drawing or the fields, which matters where they are opposed."""
        played = self.reading.played
        if self.columns is None or (ONEWAY not in played and DIRECTION not in played):
            return
        if backwards := self.fit(self.columns).drawn_backwards:
            tail, head = map(self.reading.label, self.columns)
            self.table.source.warn(
                f"the geometry is drawn from {head} to {tail}; such lines: {len(backwards):,}. "
                f"Their directions were read as leading from {tail} to {head}. Check that they do.",
                self._line(backwards[0]),
            )

    def _find(self, by_content: bool) -> Pair | None:
        reading, header = self.reading, self.table.header or []
        named = named_pairs(header)
        if reading.is_chosen(SOURCE, TARGET) or any(map(self._trust, named)):
            return reading.ends(SOURCE, TARGET, score=self._trust)
        keys = list(map(heading, header))
        others = [(keys.index(u), keys.index(v)) for u, v in MAP_ENDS if u in keys and v in keys]
        if by_content and not named and (found := ends_by_content(reading)):
            others.append(found)
        if trusted := next(filter(self._trust, others), None):
            return assign_ends(reading, trusted)
        for tail, head in (named + others)[:1]:
            fields = header[tail], header[head]
            self.table.source.warn(
                f"{fields[0]!r} and {fields[1]!r} do not seem to name nodes, by the geometry of "
                "the lines, so these were joined at their ends. If they do, pass "
                f"{option('columns', fields)}."
            )
        return None

    def _trust(self, pair: Pair) -> int:
        """0 for fields that name no nodes: mileposts, house numbers, or tags such as `source`."""
        tails, heads = (self.table.columns[at] for at in pair)
        if 2 * sum(map(all, zip(tails, heads, strict=True))) <= len(tails):
            return 0
        are_linked = len(tails) < _FEW_ROWS or share_names(self.table, pair)
        headed_as_nodes = all(NODE_FIELD.is_usual(self.reading.heading(at)) for at in pair)
        agree = self.fit(pair).agreement >= _AGREEING
        if headed_as_nodes and agree:
            return 3
        if headed_as_nodes and are_linked:
            return 2
        return 1 if agree and are_linked else 0

    def _warn_of_strays(self, pair: Pair) -> None:
        if astray := self.fit(pair).astray:
            row = self.drawing.rows[astray[0]]
            tail, head = (shown(self.table.columns[at][row]) for at in pair)
            fields = " and ".join(map(self.reading.label, pair))
            self.table.source.warn(
                f"by {fields} this line joins {tail} and {head}, but its geometry ends in another "
                f"place than their other lines do; such lines: {len(astray):,}. The fields were "
                "followed. Correct them, or remove them to join the lines by their geometry.",
                self._line(astray[0]),
            )

    def _line(self, position: int) -> int:
        return self.table.lines[self.drawing.rows[position]]

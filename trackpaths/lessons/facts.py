"""The claims that a lesson checks on live numbers, and how they are written out."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..visual.charts import document, text
from ..visual.palette import GREEN, RED, SLATE
from ..visual.svg import as_text
from .charts import rounded

# Sums of LP values are compared with this much room for the solver's noise.
SLACK = 1e-5
_LETTER_WIDTH, _LINE_HEIGHT = 6.6, 18


class _Look(NamedTuple):
    """A row's ground is its colour at a low opacity, which suits light and dark pages alike."""

    sign: str
    colour: str
    opacity: float


_LOOKS = {True: _Look("✓", GREEN, 0.12), False: _Look("✗", RED, 0.22), None: _Look("•", SLATE, 0)}


@dataclass(frozen=True)
class Fact:
    """A true sentence about a picture. `holds` says whether it is the one that was hoped for.

    A notebook's saved text must not depend on how a solver breaks ties. So it leaves out
    `numbers`, which follow the claim after a colon, and has `gist` in place of a claim with
    numbers inside it.
    """

    claim: str
    numbers: str = ""
    holds: bool | None = None
    gist: str = ""

    def __str__(self) -> str:
        return f"{_LOOKS[self.holds].sign} {self.gist or self.claim}"


def checked(holds: object, yes: str, no: str, numbers: str = "") -> Fact:
    """A claim in the words that fit whether it holds."""
    return Fact(yes if holds else no, numbers, bool(holds))


def at_most(subject: str, value: float, bound: str, limit: float) -> Fact:
    """The claim that value ≤ limit, as a sentence. Each number goes where its phrase has {}."""
    holds = value <= limit + SLACK * (1 + limit)
    sentence = f"{subject}, {'no more' if holds else 'more'} than {bound}"
    claim = sentence.format(rounded(value), rounded(limit))
    return Fact(claim, holds=holds, gist=sentence.format("…", "…"))


def within_proof(name: str, weight: float, formula: str, limit: float) -> Fact:
    """The claim that a set weighs no more than a proof allows it."""
    return at_most(
        f"{name} weighs {{}}", weight, f"the {{}} that the proof allows ({formula})", limit
    )


def lp_below_optimum(value: float, optimum: float) -> Fact:
    """The claim that the LP is a lower bound."""
    return at_most("The LP pays {}", value, "the {} of a lightest solution (OPT)", optimum)


def optimal(weight: float, best: float) -> Fact:
    """The claim that the reader's set is as light as any."""
    if weight <= best + SLACK:
        return Fact("No set does better", holds=True)
    return Fact("A better set exists", f"it weighs {best:g}, and yours {weight:g}", False)


def tracks(name: str, verdict: object, numbers: str = "") -> Fact:
    """The claim that a set is a tracking set."""
    yes, no = f"{name} tells all routes apart", f"{name} lets two routes look alike"
    return checked(verdict, yes, no, numbers)


def tolerates(name: str, verdict: object, numbers: str = "") -> Fact:
    """The claim that a set has r + 1 vertices on every cycle."""
    no = f"{name} does not tolerate r faults"
    return checked(verdict, f"{name} tolerates r faults", no, numbers)


def to_html(facts: Sequence[Fact]) -> str:
    """The facts as rows. A failure has another ground, a bar and a heavier type."""
    rows = []
    for fact in facts:
        sign, colour, opacity = _LOOKS[fact.holds]
        style = "display:flex;gap:6px;margin:2px 0;padding:2px 8px;"
        style += f"background:{colour}{round(255 * opacity):02x};"
        if fact.holds is False:
            style += f"box-shadow:inset 4px 0 {colour};font-weight:600"
        sentence = as_text(fact.claim)
        if fact.numbers:
            sentence += f': <b style="display:inline-block">{as_text(fact.numbers)}</b>'
        mark = f'<b style="flex:0 0 12px;color:{colour}">{sign}</b>'
        rows.append(f'<div style="{style}">{mark}<span>{sentence}</span></div>')
    return "".join(rows)


def to_svg(facts: Sequence[Fact], width: int) -> str:
    """The same rows as an SVG document."""
    parts, top = [], 4
    for fact in facts:
        sign, colour, opacity = _LOOKS[fact.holds]
        sentence = f"{fact.claim}: {fact.numbers}" if fact.numbers else fact.claim
        rows = textwrap.wrap(sentence, int((width - 46) / _LETTER_WIDTH))
        box = f'x="8" y="{top}" height="{_LINE_HEIGHT * len(rows) + 4}" fill="{colour}"'
        parts.append(f'<rect {box} width="{width - 16}" opacity="{opacity}"/>')
        if fact.holds is False:
            parts.append(f'<rect {box} width="4"/>')
        parts.append(text(16, top + 16, sign, colour=colour))
        for row in rows:
            parts.append(text(34, top + 16, row))
            top += _LINE_HEIGHT
        top += 6
    return document(parts, width, top + 2)

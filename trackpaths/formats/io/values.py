"""Columns of text become columns of numbers, however the numbers are spelled."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

MISSING = frozenset(["", "NA", "N/A", "n/a", "NULL", "null", "None", "-"])
MISSING |= {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!"}
UNCALCULATED = "a formula with no stored value; open the workbook in a spreadsheet and save it"
MISSING |= {UNCALCULATED}
TOTAL = re.compile(
    r"(?i)(?:grand |sub ?)?(?:totals?|sum|summe|gesamt|totaal|totale|suma)\b(?::|[ (].*)?"
)
NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")

_YES = "true t yes y 1 x ja j wahr oui vrai si sí verdadero"
_NO = "false f no n 0 nein falsch non faux falso"
TRUTH = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)

_SPELLINGS = {
    decimal: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{group} '’\xa0\u202f]\d{{3}})+|\d*)"
        rf"(?:[{decimal}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for decimal, group in (".,", ",.")
}
_WIDE = str.maketrans("−－．，０１２３４５６７８９", "--.,0123456789")
_NO_GROUPS = {
    decimal: str.maketrans(decimal, ".", f"{group} '’\xa0\u202f") for decimal, group in (".,", ",.")
}


def word(value: Any) -> str:
    """A cell of any type as a plain word: 1.0 is "1", "One-Way" is "oneway", and missing is ""."""
    text = str(value).strip()
    if text in MISSING or text.casefold() == "nan":
        return ""
    return re.sub(r"(?<=[a-z])[ _-](?=[a-z])|[.,]0+$|^\+", "", text.casefold().replace("−", "-"))


def plain_numbers(cells: Sequence[Any]) -> list[Any] | None:
    """The cells as Python spells numbers, with None where one is missing; None if they are text.

    Codes such as 007 or 1_2 count as text, since a number would not give them back.
    """
    try:
        joined = "\n" + "\n".join(filter(None, cells))
    except TypeError:
        return None
    if "_" in joined or re.search(r"\n0\d", joined) or not re.search(r"\d", joined):
        return None
    for kind in (int, float):
        try:
            return [None if cell is None or cell in MISSING else kind(cell) for cell in cells]
        except (ValueError, TypeError):
            continue
    return None


def local_numbers(cells: Sequence[str], decimal: str) -> list[Any] | None:
    """The cells as numbers with this decimal mark and with groups of thousands, if all fit."""
    fits, table = _SPELLINGS[decimal].fullmatch, _NO_GROUPS[decimal]
    plain = dict.fromkeys(MISSING, "")
    for cell in cells:
        if cell not in plain:
            if not fits(signed := cell.translate(_WIDE)):
                return None
            plain[cell] = signed.translate(table)
    return plain_numbers([plain[cell] for cell in cells])

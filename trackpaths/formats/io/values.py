"""Columns of text become columns of numbers, however the numbers are spelled."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

# What stands in for a workbook's cell that has no value. It completes a sentence in messages.
UNCALCULATED = "a formula with no stored value; open the workbook in a spreadsheet and save it"
_CELL_ERRORS = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!")
MISSING = frozenset(
    ["", "NA", "N/A", "n/a", "NULL", "null", "None", "-", UNCALCULATED, *_CELL_ERRORS]
)
TOTAL = re.compile(
    r"(?i)(?:grand |sub ?)?(?:totals?|sum|summe|gesamt|totaal|totale|suma)\b(?::|[ (].*)?"
)
NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")

_YES = "true t yes y 1 x ja j wahr oui vrai si sí verdadero"
_NO = "false f no n 0 nein falsch non faux falso"
TRUTH = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)

# For each decimal mark, the marks that may then group thousands.
_GROUP_MARKS = {".": ", '’\xa0\u202f", ",": ". '’\xa0\u202f"}
_SPELLINGS = {
    decimal: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{groups}]\d{{3}})+|\d*)(?:[{decimal}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for decimal, groups in _GROUP_MARKS.items()
}
_AS_IN_PYTHON = {
    decimal: str.maketrans(decimal, ".", groups) for decimal, groups in _GROUP_MARKS.items()
}
_INFINITE = re.compile(r"(?i)([-+]?)(?:inf|infinity|∞)")
_FULL_WIDTH = str.maketrans("−－．，０１２３４５６７８９", "--.,0123456789")


def plain_word(value: Any) -> str:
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
    fits, table = _SPELLINGS[decimal].fullmatch, _AS_IN_PYTHON[decimal]
    plain = dict.fromkeys(MISSING, "")
    for cell in cells:
        if cell in plain:
            continue
        narrow = cell.translate(_FULL_WIDTH)
        if fits(narrow):
            plain[cell] = narrow.translate(table)
        elif infinite := _INFINITE.fullmatch(narrow):
            plain[cell] = f"{infinite[1]}inf"
        else:
            return None
    return plain_numbers([plain[cell] for cell in cells])

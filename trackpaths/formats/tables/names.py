"""Names in tables: two spellings of one name become one, and rounded ids are refused."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from typing import Any

from ..io.escaping import unguarded
from ..io.source import Source, shown

FLOAT_ID = re.compile(r"-?(?:0|[1-9]\d{0,30})(?:[.,]\d{1,30}|(?:[.,]\d{1,30})?[eE][-+]\d\d?)")

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


def composed(name: str) -> str:
    """The form in which two spellings of an accent are equal."""
    return unicodedata.normalize("NFC", name)


def as_printed(name: str) -> str:
    """The form in which names that look the same are equal, whatever their accents and spaces."""
    if name.isascii():
        return name
    return re.sub(r"[^\S\t\n]", " ", composed(name).translate(_INVISIBLE)).strip()


def whole_number(source: Source, name: str, line: int | None = None) -> str | None:
    """The id 2 for 2.0 and for 2e+00. An id whose last digits are lost is refused."""
    if not FLOAT_ID.fullmatch(name):
        return None
    number = Decimal(name.replace(",", "."))
    # R writes 100000 as 1e+05 and loses nothing; a spreadsheet cuts digits off behind E+.
    cut_off = "E" in name and int(number.as_tuple().exponent) > 0
    if cut_off or abs(number) > 2**53:
        raise source.error(
            f"the id {name} has been rounded, so its last digits are lost and different vertices "
            "may look alike; export the table again with the ids as text",
            line,
        )
    return str(int(number)) if number == int(number) else None


def one_spelling(source: Source, names: Iterable[str]) -> dict[str, str]:
    """For each name, the first of the spellings in the file that look the same.

    Among whole numbers, 2.0 is 2.
    """
    distinct = dict.fromkeys(names)
    whole = {name: name if name.isdigit() else whole_number(source, name) for name in distinct}
    if all(whole.values()):
        return {name: str(number) for name, number in whole.items()}
    first: dict[str, str] = {}
    result = {name: first.setdefault(as_printed(name), name) for name in distinct}
    warn_of_lookalikes(source, first.values())
    return result


def without_float_zero(name: str) -> str:
    """17 for 17.0, as an id that went through a column of floats is written."""
    return name[:-2] if name.endswith(".0") and name[:-2].isdecimal() else name


def as_known(source: Source, name: Any, is_known: Callable[[Any], bool]) -> Any:
    """A name, or a link's tuple of names, in the spelling under which it is known.

    A table may have 2.0 for 2, odd spaces, or the apostrophe that guards against formulas.
    """
    if is_known(name):
        return name

    def plain(part: Any) -> Any:
        if not isinstance(part, str):
            return part
        return whole_number(source, part) or as_printed(unguarded(part))

    respelled = tuple(map(plain, name)) if isinstance(name, tuple) else plain(name)
    return respelled if is_known(respelled) else name


def warn_of_lookalikes(source: Source, names: Collection[str]) -> None:
    """Names stay as typed, but Bonn and BONN are probably meant as one vertex."""
    if all(map(str.isdigit, names)) and all(map(str.isascii, names)):
        return
    seen: dict[str, str] = {}
    for name in names:
        key = " ".join(unicodedata.normalize("NFKC", name).split())
        key = key.strip("()[]:;,.").removesuffix(".0") or name
        # Short names such as a and A may well be meant to differ.
        twin = seen.setdefault(key.casefold() if len(key) > 3 else key, name)
        if twin != name:
            source.warn(
                f"{shown(twin)} and {shown(name)} were read as two vertices. "
                "If they are one, spell them alike."
            )
            return

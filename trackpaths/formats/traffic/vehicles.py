"""The column of a log that tells vehicles apart, and the readings in it that name none."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...wording import listing
from ..io.source import shown
from ..io.values import MISSING
from ..tables.choices import advice
from ..tables.names import as_printed, without_float_zero
from ..tables.reading import Reading
from ..tables.roles import heading
from ..tables.vocabulary import DEVICE, PLATE, VEHICLE

NO_VEHICLE = -1

# What cameras write for a plate that they could not read, without case and punctuation.
_UNREAD = re.compile(
    r"""
    (?:plate|tag|lp)? (?:no|not|non|un|mis|bad|failed) (?:plate|tag|vrm)?
        (?:read|readable|known|recogni[sz]ed|detected|identified|found|available|match|result)
        (?:plate|vehicle)? \d*
    | no (?:plate|tag|vrm|data|value) \d*
    | (?:read|ocr)? (?:error|fail|failed|failure)
    | unk|none|null|nil|nan|na|nr|undefined|empty|blank|missing|invalid|illegible|obscured
    | unbekannt|unlesbar|nichterkannt|keinkennzeichen|inconnu|illisible|nonlu|desconocido|onbekend
    | 无牌|无车牌|未识别
    | x{3,} | f{12} | 0{12}  # the last two are MAC addresses
    |  # nothing but punctuation
    """,
    re.VERBOSE,
)
_CLASSES = re.compile(
    "(?:passenger)?cars?|trucks?|lorry|van|bus|coach|suv|sedan|pickup|taxi|trailer|light|heavy"
    "|(?:motor|bi)?(?:cycle|bike)|hgv|lgv|ogv[12]?|pkw|lkw|other|unknown"
)
_LONGEST_PLATE = 12
_MAC_ADDRESS = re.compile(r"(?:\w\w[:-]){5}\w\w")
# A vehicle is seen far more often than any other if it has so many readings, and times as many.
_MANY_READINGS, _MANY_TIMES = 50, 5


def numbered(values: Iterable[Hashable]) -> tuple[NDArray[np.int64], list[Any]]:
    """The number of each value among the distinct ones, and those in the order of their numbers."""
    numbers: dict[Hashable, int] = {}
    found = np.fromiter((numbers.setdefault(value, len(numbers)) for value in values), np.int64)
    return found, list(numbers)


def vehicle_column(reading: Reading) -> int:
    """By its heading, or else the only column that is left. It holds no classes of vehicle."""
    table = reading.table
    if (at := reading.chosen(VEHICLE)) is not None:
        return at
    classes = [at for at in reading.free() if _has_classes(table.sample(at))]
    if not table.source.is_plain_rows:
        reading.set_aside(*classes)
    if (at := reading.find(VEHICLE)) is not None:
        return at
    left = [at for at in reading.free() if any(table.columns[at])]
    # A column of speeds or scores may be all that is left.
    if len(left) != 1 or any(
        re.fullmatch(r"\d+[.,]\d*[1-9]", id_) for id_ in table.sample(left[0])
    ):
        raise reading.missing(VEHICLE)
    if not reading.heading(left[0]).isdigit() and table.header is not None:
        table.source.warn(f"the column {reading.label(left[0])} was read as the vehicle.")
    return reading.assign(VEHICLE, left[0])


def vehicle_numbers(reading: Reading, at: int, sites: NDArray[np.int64]) -> NDArray[np.int64]:
    """A number from 0 for the vehicle of each row, or NO_VEHICLE. `sites` has each row's site."""
    table, cells = reading.table, reading.table.columns[at]
    ids, names = numbered(cells)
    if name := next(filter(re.compile(r"\d[.,]\d+E\+\d+").fullmatch, names), None):
        raise table.source.error(
            "a spreadsheet has rounded this vehicle's id; export the log with the ids as text",
            table.lines[cells.index(name)],
        )
    is_plate = PLATE.fits(reading.heading(at))
    unread = _unread(names)
    # A camera writes ? for a character that it could not read. Messages show no part of a plate.
    keys = [None if name in unread or "?" in name else _spelling(name, is_plate) for name in names]
    unread |= {"…?…" for name in names if "?" in name and name not in unread}
    # None comes first, so that it gets the number before 0.
    vehicles = (numbered([None, *keys])[0][1:] + NO_VEHICLE)[ids]
    if unread:
        rows = np.flatnonzero(vehicles == NO_VEHICLE)
        table.source.warn(
            f"readings without a vehicle belong to no trip ({len(rows):,} of {len(cells):,}): "
            f"{listing(map(shown, sorted(unread)), most=4)}.",
            table.lines[rows[0]],
        )
    _warn_of_variants(reading, [key for key in keys if key])
    _check_movement(reading, at, vehicles, sites)
    return vehicles


def _has_classes(cells: list[str]) -> bool:
    """Whether a column says car or truck, as one headed vehicle may."""
    kinds = {heading(cell) for cell in cells}
    return bool(kinds - {"unknown"}) and all(map(_CLASSES.fullmatch, kinds))


def _unread(names: list[str]) -> set[str]:
    """Those of the names that stand for no vehicle."""
    unread = {name for name in names if name in MISSING or _UNREAD.fullmatch(heading(name))}
    # -1 and 0 are placeholders, unless the vehicles are numbered that way.
    known = set(names)
    if "-1" in known and "-2" not in known:
        unread.add("-1")
    are_numbered = all(name.isdecimal() for name in known - unread)
    for zeros in (name for name in names if set(name) == {"0"}):
        if f"{zeros[:-1]}1" not in known and (len(zeros) > 3 or not are_numbered):
            unread.add(zeros)
    return unread


def _spelling(name: str, is_plate: bool) -> str:
    """The form in which two spellings of one vehicle are equal. A hash keeps its case."""
    name = without_float_zero(as_printed(name))
    is_no_hash = len(name) <= _LONGEST_PLATE and name in (name.upper(), name.lower())
    if (is_plate and is_no_hash) or _MAC_ADDRESS.fullmatch(name):
        return name.upper().replace(" ", "")
    return name


def _warn_of_variants(reading: Reading, keys: list[str]) -> None:
    """AB-123 and AB123 may be one vehicle, but K-IA 1 and KI-A 1 are two."""
    distinct = {key for key in keys if len(key) > 3}
    plain = {key.upper().replace("-", "").replace(" ", "") for key in distinct}
    if len(plain) < len(distinct):
        reading.table.source.warn(
            f"ids that differ only in case, spaces or hyphens were read as different vehicles "
            f"({len(distinct) - len(plain):,} such ids). If they are the same, spell them alike."
        )


def _check_movement(
    reading: Reading, at: int, vehicles: NDArray[np.int64], sites: NDArray[np.int64]
) -> None:
    """Vehicles move, and none makes a large part of the log. Other ids betray themselves so."""
    table, title = reading.table, reading.heading(at)
    named = vehicles != NO_VEHICLE
    counts = np.bincount(vehicles[named])
    if reading.is_chosen(VEHICLE) or not len(counts):
        pass
    elif VEHICLE.is_vague(title) and 1 < len(counts) == named.sum():
        table.source.warn(
            "no vehicle is seen twice. If the column of ids only numbers the rows, head that of "
            "the vehicles vehicle."
        )
    elif (DEVICE.fits(title) or VEHICLE.is_vague(title)) and counts.max() > 1:
        pairs = len(np.unique(vehicles[named] * (sites.max() + 1) + sites[named]))
        if 1 < len(counts) == pairs:
            table.source.warn(
                f"no id under {reading.label(at)} is seen at two sites, so these may be the "
                f"cameras. If so, choose another column, as in {advice({'vehicle': 'plate'})}."
            )
    if len(counts) > 10:
        second, most = np.sort(counts)[-2:]
        if most >= max(_MANY_READINGS, _MANY_TIMES * second):
            table.source.warn(
                f"this row's vehicle has {most:,} readings, far more than any other. If its id "
                "stands for unread plates, replace it by NOREAD.",
                table.lines[int((vehicles == counts.argmax()).argmax())],
            )

"""The sheets of an .xlsx file become rows of text cells, as Excel shows them."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from ...errors import InputError
from ...wording import listing
from ..io import limits
from ..io.source import Source, option
from ..io.values import UNCALCULATED
from .roles import HeaderTest
from .table import SAMPLE, Row, filled, header_row

_SHEET_ROWS = 1 << 20
_FORMULA = re.compile(rb"[<:]f[ >]")


class Workbook:
    """An open workbook. openpyxl parses it through defusedxml, which refuses entities."""

    def __init__(self, source: Source) -> None:
        import openpyxl

        self.source = source
        with self._as_input_errors():
            with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
                size = sum(member.file_size for member in archive.infolist())
                source.limit(size, limits.BYTES, "bytes after unpacking")
                parts = [name for name in archive.namelist() if name.endswith(".xml")]
                formulas = any(_FORMULA.search(archive.read(name)) for name in parts)
                settings = b"".join(archive.read(n) for n in parts if n.endswith("workbook.xml"))
            load = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
            book = load(io.BytesIO(source.data), data_only=True)
            self._with_formulas = load(io.BytesIO(source.data)) if formulas else None
            # A program that cannot calculate stores nothing, or 0 with a wish to recalculate.
            self._no_results = (None, 0) if b'fullCalcOnLoad="1"' in settings else (None,)
            self.sheets = {s.title: s for s in book.worksheets if s.sheet_state == "visible"}

    @contextmanager
    def _as_input_errors(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                # Its warnings are about styles and extensions, which we do not read.
                warnings.filterwarnings("ignore", module="openpyxl")
                yield
        except InputError:
            raise
        except Exception:
            # A damaged workbook fails in zipfile, zlib, expat or anywhere in openpyxl.
            raise self.source.error(
                "this is a zip archive but no sound .xlsx workbook; unpack it, or save it again"
            ) from None

    def titled(self, titles: str) -> str | None:
        """The sheet whose title fits this pattern."""
        return next((t for t in self.sheets if re.fullmatch(titles, t.strip().casefold())), None)

    def choose(self, titles: str, known: HeaderTest) -> str:
        """The sheet that is asked for, has a usual title, or is the only one that fits."""
        wanted = self.source.options.sheet
        if wanted is not None:
            title = self.titled(re.escape(wanted.strip().casefold()))
        else:
            title = self.titled(titles) or self._only_fitting(known)
        if title is not None:
            return title
        raise self.source.error(
            f"choose one of the sheets {listing(list(self.sheets))}, "
            f"as in {option('sheet', next(iter(self.sheets), ''))}"
        )

    def rows(self, title: str, *, lenient: bool = False) -> Iterator[Row]:
        """The rows that are neither empty nor comments, all padded to the widest so far.

        A formula with no stored value is refused, or if `lenient` becomes UNCALCULATED.
        """
        rows, cells, width = enumerate(self._texts(title), 1), 0, 0
        while True:
            with self._as_input_errors():
                batch = list(islice(rows, SAMPLE))
            if not batch:
                return
            width = max(width, *(len(row) for _, row in batch))
            cells += width * len(batch)
            self.source.limit(cells, limits.VALUES // 5, "cells in a sheet")
            self.source.limit(batch[-1][0], _SHEET_ROWS, "rows in a sheet")
            for line, row in batch:
                if not lenient and UNCALCULATED in row:
                    raise self.source.error(f"this row has {UNCALCULATED}", line)
                is_comment = filled(row) == 1 and row[0].startswith("# ")
                if any(row) and not is_comment:
                    yield line, row + [""] * (width - len(row))

    def _only_fitting(self, known: HeaderTest) -> str | None:
        """The one sheet with a known header, or else the one that is not empty."""
        samples = {
            title: list(islice(self.rows(title, lenient=True), SAMPLE)) for title in self.sheets
        }
        used = [title for title, rows in samples.items() if rows] or list(self.sheets)[:1]
        headed = [title for title in used if header_row(samples[title], "", known) is not None]
        fitting = headed or used
        return fitting[0] if len(fitting) == 1 else None

    def _texts(self, title: str) -> Iterator[list[str]]:
        """The rows as text. openpyxl gives either values or formulas, so both are read in step."""
        values = _all_rows(self.sheets[title])
        if self._with_formulas is None:
            yield from (list(map(_text, row)) for row in values)
            return
        for row, formulas in zip(values, _all_rows(self._with_formulas[title]), strict=True):
            yield [
                UNCALCULATED if self._lacks_result(cell, formula) else _text(cell)
                for cell, formula in zip(row, formulas, strict=True)
            ]

    def _lacks_result(self, cell: Any, formula: Any) -> bool:
        is_formula, is_number = formula.data_type == "f", cell.data_type == "n"
        return bool(is_formula and is_number and cell.value in self._no_results)


def _all_rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs state a wrong size.
    yield from sheet.iter_rows()


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, float) and abs(value) >= 1e15:
        return f"{value:.14E}"  # a spreadsheet keeps 15 digits
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return str(value).strip()

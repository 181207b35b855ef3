"""One input: its bytes unpacked, its text decoded, and errors that say where they are."""

from __future__ import annotations

import bz2
import gzip
import io
import os
import re
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path, PurePath
from typing import Any

from ...errors import InputError, warn
from . import limits
from .decoding import binary_kind, evident_encoding, guessed_code_page

FilePath = str | os.PathLike[str]

_CHUNK = 1 << 20
_SAVE_AS = "save it as CSV or .xlsx, or a graph as GraphML"


@dataclass(frozen=True, kw_only=True)
class ReadSettings:
    """What settles an ambiguous file. None means: find out from the content."""

    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Mapping[str, str | int] | Sequence[str | int] | None = None
    decimal: str | None = None
    comments: bool | None = None
    sheet: str | None = None
    directed: bool | None = None
    crs: str | None = None
    time_unit: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.delimiter is not None and not re.fullmatch(r'[^"\r\n]', str(self.delimiter)):
            raise InputError(f"delimiter must be one character such as ';', not {self.delimiter!r}")

    def for_nodes(self) -> ReadSettings:
        """The options that hold for a node table too."""
        return ReadSettings(
            encoding=self.encoding, decimal=self.decimal, comments=self.comments, crs=self.crs
        )


def option(name: str, value: Any) -> str:
    """An option as both the library and the command spell it, for an error's advice."""
    if isinstance(value, bool):
        flag = f"--{name}" if value else f"--no-{name}"
    elif isinstance(value, tuple):
        flag = f"--{name} {' '.join(map(str, value))}"
    elif len(str(value)) == 1:
        flag = f"--{name} {str(value)!r}"  # a shell needs quotes around ; and |
    else:
        flag = f"--{name} {value}"
    return f"{name}={value!r} ({flag})"


def shown(value: Any) -> str:
    """A piece of the input, short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


class Source:
    """The content of one file, with its name and the options for reading it."""

    # Rows that a program hands over mean what they say: no spreadsheet or camera has spelled them.
    is_plain_rows = False

    def __init__(self, data: bytes, name: str, options: ReadSettings) -> None:
        self.name, self.options = name, options
        self.path: Path | None = None
        self.limit(len(data), limits.BYTES, "bytes")
        if data.startswith(b"\x1f\x8b"):
            data = self._unpacked(data, gzip.open)
        elif re.match(rb"BZh\d1AY&SY", data):
            data = self._unpacked(data, bz2.open)
        self.data = data
        self.suffix = PurePath(re.sub(r"\.(gz|bz2)$", "", name.lower())).suffix
        self.zipped = data.startswith(b"PK\x03\x04")

    @classmethod
    def open(cls, path: FilePath, options: ReadSettings) -> Source:
        """Read a file, or a pipe, of no more than the limit."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected the path of a file, got a {type(path).__name__}")
        name = os.fspath(path)
        try:
            with Path(os.path.expanduser(name)).open("rb") as file:
                unread = cls(b"", name, options)
                unread.limit(os.fstat(file.fileno()).st_size, limits.BYTES, "bytes")
                chunks = iter(lambda: file.read(_CHUNK), b"")
                # A pipe has no size, so reading stops just past the limit.
                data = b"".join(islice(chunks, limits.BYTES // _CHUNK + 1))
        except FileNotFoundError:
            raise InputError(f"{name}: there is no such file; check the path") from None
        except InputError:
            raise
        except (OSError, ValueError) as error:
            why = getattr(error, "strerror", None) or error
            raise InputError(f"{name}: cannot be read ({why}); give a readable file") from None
        source = cls(data, name, options)
        source.path = Path(os.path.expanduser(name))
        return source

    def error(self, message: str, line: int | None = None) -> InputError:
        """An error that names this file and the line."""
        return InputError(self.place(line) + message)

    def warn(self, message: str, line: int | None = None) -> None:
        """Announce a guess."""
        warn(self.place(line) + message)

    def place(self, line: int | None = None) -> str:
        """The beginning of a message about this line."""
        return f"{self.name}, line {line}: " if line else f"{self.name}: "

    def limit(self, count: int, most: int, what: str, line: int | None = None) -> None:
        """Refuse input that is past one of the limits."""
        if count > most:
            raise self.error(
                f"more than {most:,} {what} is past the limit; use a smaller part", line
            )

    def line_at(self, offset: int) -> int:
        """The number of the line that holds this character of the text."""
        return self.text.count("\n", 0, offset) + 1

    def _unpacked(self, data: bytes, opener: Callable[..., Any]) -> bytes:
        try:
            # Measured first, so that a file past the limit never takes up memory.
            with opener(io.BytesIO(data)) as file:
                while file.read(_CHUNK):
                    self.limit(file.tell(), limits.BYTES, "bytes after unpacking")
                file.seek(0)
                return bytes(file.read())
        except (OSError, EOFError, zlib.error):
            raise self.error("the packed data is cut off or damaged; copy it again") from None

    @cached_property
    def text(self) -> str:
        """The decoded content, with every line ending as a line feed."""
        if what := binary_kind(self.data):
            raise self.error(f"this {what}; {_SAVE_AS}")
        encoding = self._encoding()
        try:
            text = self.data.decode(encoding)
        except UnicodeDecodeError as error:
            raise self.error(
                f"a character is cut off or is not {encoding}; retype it, or if the whole file has "
                f"another encoding, name that, as in {option('encoding', 'cp1252')}",
                self.data.count(b"\n", 0, error.start) + 1,
            ) from None
        except (LookupError, ValueError):
            raise self.error(f"unknown encoding {encoding!r}; try 'utf-8' or 'cp1252'") from None
        if "\0" in text:
            raise self.error(f"this is not text; {_SAVE_AS}")
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        # Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        text = text.replace("\n\ufeff", "\n").lstrip("\ufeff").rstrip("\x1a")
        # Text that was copied from a README or a chat may keep its code fence.
        if fence := re.match(r"\s*+```\w*+ *+\n", text):
            # Empty lines stand in for the fence, so that the other lines keep their numbers.
            padding = "\n" * fence[0].count("\n")
            text = padding + text[fence.end() :].rstrip().removesuffix("```")
        return text

    def lines(self) -> Iterator[str]:
        """The lines without their endings, split a piece at a time to save memory."""
        text, start = self.text, 0
        self.limit(text.count("\n"), limits.EDGES + limits.VERTICES, "lines")
        while start < len(text):
            end = text.find("\n", start + _CHUNK)
            if end < 0:
                end = len(text) - 1 if text.endswith("\n") else len(text)
            if end - start > limits.LINE:
                longest = end - text.rfind("\n", 0, end) - 1
                self.limit(longest, limits.LINE, "characters in a line", self.line_at(end))
            yield from text[start:end].split("\n")
            start = end + 1

    def _encoding(self) -> str:
        encoding = evident_encoding(self.data, self.options.encoding)
        if encoding is None:
            encoding, example = guessed_code_page(self.data)
            self.warn(
                f"this is not UTF-8, so it was read as {encoding}, which gives {shown(example)}. "
                f"If that is wrong, name the encoding, as in {option('encoding', 'cp1250')}."
            )
        return encoding

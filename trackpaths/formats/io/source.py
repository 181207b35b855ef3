"""One input: its bytes unpacked, its text decoded, and errors that say where they are."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Callable, Iterator, Mapping, Sized
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any

from ...errors import InputError, warn
from . import limits

FilePath = str | os.PathLike[str]

_CHUNK = 1 << 20
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874)]
_CODE_PAGES += ["cp932", "gbk", "cp949", "cp950"]
_FOREIGN = {
    rb"\x80[\x02-\x05][\x95c(\]}].": "is a pickle, which is never loaded because it can run code",
    rb"\xd0\xcf\x11\xe0": "is an old or a password-protected Excel file",
    rb"\0\0\0.\n\tOSMHeader": "is OpenStreetMap's PBF (`osmium cat` makes XML of it)",
    rb"PAR1\x15|\x93NUMPY|MATLAB 5": "is Parquet, numpy's or MATLAB's data (load it in Python)",
    rb"version https://\S+\s+oid sha256": "is a Git LFS pointer in place of the data",
    rb"%PDF-|\x89PNG|\xff\xd8\xff": "is a document or a picture",
    rb"\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "is an archive that must be unpacked first",
}
_SAVE_AS = "save it as CSV or .xlsx, or a graph as GraphML"


@dataclass(frozen=True, kw_only=True)
class ReadSettings:
    """What settles an ambiguous file. None means: find out from the content."""

    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Any = None  # see tables/choices.py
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
        is_pair = isinstance(self.columns, Sized) and len(self.columns) == 2
        is_sound = self.columns is None or isinstance(self.columns, Mapping) or is_pair
        if isinstance(self.columns, str) or not is_sound:
            raise InputError("columns must be two headings or numbers, such as ('from', 'to')")

    def for_nodes(self) -> ReadSettings:
        """The options that hold for a node table too."""
        return ReadSettings(
            encoding=self.encoding, decimal=self.decimal, comments=self.comments, crs=self.crs
        )


Options = ReadSettings


def option(name: str, value: Any) -> str:
    """An option as both the library and the command spell it, for an error's advice."""
    if isinstance(value, bool):
        return f"{name}={value} (--{'' if value else 'no-'}{name})"
    typed = " ".join(map(str, value)) if isinstance(value, tuple) else str(value)
    return f"{name}={value!r} (--{name} {repr(typed) if len(typed) == 1 else typed})"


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
                size = os.fstat(file.fileno()).st_size
                if size > limits.BYTES:
                    cls(b"", name, options).limit(size, limits.BYTES, "bytes")
                chunks = iter(lambda: file.read(_CHUNK), b"")
                most = range(limits.BYTES // _CHUNK + 1)
                data = b"".join(chunk for _, chunk in zip(most, chunks, strict=False))
        except FileNotFoundError:
            raise InputError(f"{name}: there is no such file; check the path") from None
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
        return self._place(line)

    def _place(self, line: int | None) -> str:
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
        for magic, what in _FOREIGN.items():
            if re.match(magic, self.data, re.DOTALL):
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
        text = text.replace("\n\ufeff", "\n").lstrip("\ufeff").rstrip("\x1a")
        # Text that was copied from a README or a chat may keep its code fence.
        if fence := re.match(r"\s*+```\w*+ *+\n", text):
            text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
        return text

    def lines(self) -> Iterator[str]:
        """The lines without their endings, split a piece at a time to save memory."""
        text, start = self.text, 0
        self.limit(text.count("\n"), limits.EDGES + limits.VERTICES, "lines")
        while start < len(text):
            end = text.find("\n", start + _CHUNK)
            end = len(text) - text.endswith("\n") if end < 0 else end
            if end - start > limits.LINE:
                longest = end - text.rfind("\n", 0, end) - 1
                self.limit(longest, limits.LINE, "characters in a line", self.line_at(end))
            yield from text[start:end].split("\n")
            start = end + 1

    def _encoding(self) -> str:
        data = self.data
        for mark, encoding in _BOMS.items():
            if data.startswith(mark):
                return encoding
        if self.options.encoding:
            return self.options.encoding
        even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
        if even or odd:
            lopsided = max(even, odd) > 4 * min(even, odd) + len(data[:2000]) // 40
            return ("utf-16-be" if even > odd else "utf-16-le") if lopsided else "latin-1"
        if data.isascii() or _mostly_utf8(data):
            return "utf-8"
        declared = re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w.-]+)""", data)
        if declared and not declared[1].lower().startswith(b"utf"):
            return declared[1].decode()
        return self._guessed_code_page()

    def _guessed_code_page(self) -> str:
        from charset_normalizer import from_bytes

        first = re.search(rb"[\x80-\xff]", self.data)
        start = max(0, first.start() - 40) if first else 0
        words = re.findall(rb"[^\x00-\x2f;]+", self.data[start : start + _CHUNK])
        words = [word for word in dict.fromkeys(words) if not word.isascii()][:300]
        sample = b" ".join(words)[:20_000]
        encoding = "cp1252"
        if not _looks_western(sample):
            best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
            encoding = best.encoding if best else encoding
        example = shown(words[0].decode(encoding, "replace"))
        self.warn(
            f"this is not UTF-8, so it was read as {encoding}, which gives {example}. "
            f"If that is wrong, name the encoding, as in {option('encoding', 'cp1250')}."
        )
        return encoding


def _mostly_utf8(data: bytes) -> bool:
    """Whether this is UTF-8, perhaps damaged: a code page would garble the sound part."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    return not broken or len(text) - len(text.encode("ascii", "ignore")) >= 2 * broken


def _looks_western(sample: bytes) -> bool:
    """Whether cp1252 gives Latin words with a few accents. Statistics fail on so few names."""
    text = sample.decode("cp1252", "replace")
    odd = re.search(r"\ufffd|[³¹¾¼½¿¡£¥¯¦¨ª±][^\W\d]|[^\W\d][¹¾¼¿£¥¯¦¨±]|[^\0-\x7f]{4}", text)
    # Czech and Turkish letters turn into ì and ò inside words, and into Icelandic's þ, ð and ý.
    odd = odd or re.search(r"ì[^\W\d]|[aeiu]ò\b", text)
    if not re.search("[áéíóúæ]", text):
        odd = odd or re.search("[þðý]", text)
    return not odd and len(re.findall("[A-Za-z]", text)) >= len(re.findall("[^\0-\x7f]", text)) / 2

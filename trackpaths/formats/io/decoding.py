"""Which encoding the bytes of a file have, and what they are if they are no text."""

from __future__ import annotations

import codecs
import re

_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    *(f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874)),
    *("cp932", "gbk", "cp949", "cp950"),
]
# The first bytes of files that are no text, and how a sentence about each goes on.
_BINARY = {
    rb"\x80[\x02-\x05][\x95c(\]}].": "is a pickle, which is never loaded because it can run code",
    rb"\xd0\xcf\x11\xe0": "is an old or a password-protected Excel file",
    rb"\0\0\0.\n\tOSMHeader": "is OpenStreetMap's PBF (`osmium cat` makes XML of it)",
    rb"PAR1\x15|\x93NUMPY|MATLAB 5": "is Parquet, numpy's or MATLAB's data (load it in Python)",
    rb"version https://\S+\s+oid sha256": "is a Git LFS pointer in place of the data",
    rb"%PDF-|\x89PNG|\xff\xd8\xff": "is a document or a picture",
    rb"\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "is an archive that must be unpacked first",
}
_SEARCHED = 1 << 20  # bytes in which words with accents are sought


def binary_kind(data: bytes) -> str | None:
    """What a file that is no text is known to be, as the rest of a sentence; or None."""
    return next((what for magic, what in _BINARY.items() if re.match(magic, data, re.DOTALL)), None)


def evident_encoding(data: bytes, chosen: str | None) -> str | None:
    """The encoding by a byte-order mark, the user's choice or the bytes; None if unsure."""
    for mark, encoding in _BOMS.items():
        if data.startswith(mark):
            return encoding
    if chosen:
        return chosen
    head = data[:2000]
    if 0 in head:
        # In UTF-16, every second byte of Latin text is 0. Other zeros are refused once decoded.
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) <= 4 * min(even, odd) + len(head) // 40:
            return "latin-1"
        return "utf-16-be" if even > odd else "utf-16-le"
    if data.isascii() or _is_mostly_utf8(data):
        return "utf-8"
    declared = re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w.-]+)""", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def guessed_code_page(data: bytes) -> tuple[str, str]:
    """The likeliest code page, and a word of the file as it gives it."""
    from charset_normalizer import from_bytes

    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 40) if first else 0
    words = re.findall(rb"[^\x00-\x2f;]+", data[start : start + _SEARCHED])
    words = [word for word in dict.fromkeys(words) if not word.isascii()][:300]
    sample = b" ".join(words)[:20_000]
    encoding = "cp1252"
    if not _looks_western(sample):
        best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
        encoding = best.encoding if best else encoding
    return encoding, words[0].decode(encoding, "replace")


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether this is UTF-8, perhaps damaged: a code page would garble the sound part."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    return not broken or _beyond_ascii(text) >= 2 * broken


def _looks_western(sample: bytes) -> bool:
    """Whether cp1252 gives Latin words with a few accents. Statistics fail on so few names."""
    text = sample.decode("cp1252", "replace")
    # The letters of other code pages turn into symbols inside words, or into runs of accents.
    has_symbols = re.search(
        r"\ufffd|[³¹¾¼½¿¡£¥¯¦¨ª±][^\W\d]|[^\W\d][¹¾¼¿£¥¯¦¨±]|[^\0-\x7f]{4}", text
    )
    # Czech letters turn into ì and ò, and Turkish ones into Icelandic's þ, ð and ý.
    is_czech = re.search(r"ì[^\W\d]|[aeiu]ò\b", text)
    is_turkish = re.search("[þðý]", text) and not re.search("[áéíóúæ]", text)
    if has_symbols or is_czech or is_turkish:
        return False
    return 2 * len(re.findall("[A-Za-z]", text)) >= _beyond_ascii(text)


def _beyond_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))

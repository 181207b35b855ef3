"""JSON text becomes Python's lists and dicts, once it is known to lie within the limits."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from . import limits
from .source import Source

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_COMMENTS = r"(?>(?:\s*+(?://|#).*+\n)*)"
JSON_START = _COMMENTS + r'\s*+(?:\{\s*+["}]|\[\s*+(?:[\[{]|\]\s*+\Z))'
_CHUNK = 1 << 20
_RECORD_DEPTH = 3  # of the objects in {"features": [{…}, {…}]}


def load_json(
    source: Source,
    object_hook: Callable[[dict[str, Any]], Any] | None = None,
    record_limit: tuple[int, str] | None = None,
) -> Any:
    """The parsed content.

    `object_hook` is that of `json.loads`. `record_limit` says how many objects the lists at the
    top may hold, and what they are called.
    """
    text = source.text
    if (comments := re.match(_COMMENTS, text)) and comments[0]:
        text = "\n" * comments[0].count("\n") + text[comments.end() :]
    _check_limits(source, text, record_limit)
    if re.search(r"\\u[dD][89a-fA-F]", text):
        _check_surrogates(source)
    try:
        return json.loads(text, object_hook=object_hook)
    except ValueError as error:
        raise source.error(
            f"the JSON is cut off or damaged ({getattr(error, 'msg', 'a number is too long')}); "
            "export it again",
            getattr(error, "lineno", None),
        ) from None


def _check_limits(source: Source, text: str, record_limit: tuple[int, str] | None) -> None:
    """Count from the brackets alone, which takes a small part of the time and memory of parsing."""
    source.limit(text.count(","), limits.VALUES, "values")
    source.limit(text.count("[") + text.count("{"), limits.CONTAINERS, "lists and objects")
    unescaped = text.encode("utf-8", "replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    depth = quotes = records = 0
    for start in range(0, len(marks), _CHUNK):
        chunk = marks[start : start + _CHUNK]
        is_quote = chunk == ord('"')
        quotes_so_far = quotes + np.cumsum(is_quote)
        brackets = chunk[~is_quote & (quotes_so_far % 2 == 0)]  # those outside strings
        opens_object = brackets == ord("{")
        depths = depth + np.cumsum(np.where(opens_object | (brackets == ord("[")), 1, -1))
        source.limit(int(depths.max(initial=0)), limits.DEPTH, "levels of nesting")
        records += int(np.count_nonzero(opens_object & (depths == _RECORD_DEPTH)))
        if record_limit:
            source.limit(records, *record_limit)
        quotes = int(quotes_so_far[-1])
        depth = int(depths[-1]) if len(depths) else depth


def _check_surrogates(source: Source) -> None:
    """JSON can spell half a character, which could never be printed or saved."""
    for match in re.finditer(r"(?i)\\\\|\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)", source.text):
        if match[1]:
            line = source.line_at(match.start())
            raise source.error(f"{match[1]} is half of a character; remove it", line)


def as_name(value: Any) -> Any:
    """networkx writes the vertex (0, 1) as a list, and pandas may write 1 as 1.0."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return str(tuple(value)) if isinstance(value, list) else value

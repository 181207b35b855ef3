"""JSON text becomes Python's lists and dicts, once it is known to lie within the limits."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from . import limits
from .source import Source

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_COMMENTS = r"(?>(?:\s*+(?://|#).*+\n)*)"
JSON_START = _COMMENTS + r'\s*+(?:\{\s*+["}]|\[\s*+(?:[\[{]|\]\s*+\Z))'


def load_json(source: Source) -> Any:
    """The parsed content, once it is known to lie within the limits."""
    text = source.text
    if above := re.match(_COMMENTS, text):
        text = "\n" * text.count("\n", 0, above.end()) + text[above.end() :]
    source.limit(text.count(","), limits.VALUES, "values")
    nested = text.count("[") + text.count("{")
    source.limit(nested, limits.EDGES + limits.VERTICES, "lists and objects")
    marks = text.encode("utf-8", "replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = re.sub(rb'"[^"]*"?', b"", marks.translate(None, _NOT_STRUCTURE).replace(b'""', b""))
    source.limit(len(marks) // 2, limits.EDGES + limits.VERTICES, "lists and objects")
    # Bit 1 is set in [ and { and clear in ] and }.
    depths = np.cumsum((np.frombuffer(marks, np.int8) & 2) - 1, dtype=np.int32)
    source.limit(int(depths.max(initial=0)), limits.DEPTH, "levels of nesting")
    if re.search(r"\\u[dD][89a-fA-F]", text):
        _check_surrogates(source)
    try:
        return json.loads(text)
    except ValueError as error:
        raise source.error(
            f"the JSON is cut off or damaged ({getattr(error, 'msg', 'a number is too long')}); "
            "export it again",
            getattr(error, "lineno", None),
        ) from None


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

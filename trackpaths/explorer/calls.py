"""Calls of the library that can be both run and written down."""

from __future__ import annotations

import ast
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import trackpaths

_LINE_LENGTH = 88


@dataclass(frozen=True)
class Call:
    """A public function with its arguments, all but the first.

    The first is the graph or the flows. It is passed in when the call is run, and is written as
    the variable `subject`.
    """

    function: str
    arguments: tuple[Any, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    subject: str = "graph"

    def __call__(self, subject: Any, **more: Any) -> Any:
        return getattr(trackpaths, self.function)(subject, *self.arguments, **self.options, **more)

    def text(self, *more: str) -> str:
        """The call as Python, with `more` arguments that are Python already."""
        arguments = [self.subject, *map(literal, self.arguments), *more]
        return call_text(f"tp.{self.function}", arguments, self.options)


def call_text(function: str, arguments: list[str], options: Mapping[str, Any]) -> str:
    """The text of a call, on one line if it fits."""
    parts = arguments + [f"{name}={literal(value)}" for name, value in options.items()]
    line = f"{function}({', '.join(parts)})"
    if len(line) <= _LINE_LENGTH:
        return line
    return f"{function}(\n" + "".join(f"    {part},\n" for part in parts) + ")"


def literal(value: Any) -> str:
    """Python for a value.

    A vertex whose name has no literal is written as its text, by which the library finds it too.
    """
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, tuple) and len(value) > 1:
        return f"({', '.join(map(literal, value))})"
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return str(int(value))
    try:
        if ast.literal_eval(repr(value)) == value:
            return repr(value)
    except (ValueError, SyntaxError):
        pass
    return repr(str(value))

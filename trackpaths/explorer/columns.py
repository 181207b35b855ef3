"""The reader's choices of a table's columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets

from ..errors import InputError
from ..formats.tables.roles import ColumnError

# A comma separates two choices only before a role, since a heading may hold one too.
_BETWEEN_CHOICES = re.compile(r",(?=\s*[\w.]+\s*=)")


def parse_columns(text: str) -> dict[str, str] | tuple[str | int, ...]:
    """A reader's `columns`, from "role=heading, role=heading" or from the two ends alone."""
    if "=" not in text:
        ends = [end.strip() for end in text.split("," if "," in text else None)]
        return tuple(int(end) if end.isdecimal() else end for end in ends)
    columns = {}
    for choice in _BETWEEN_CHOICES.split(text):
        role, _, heading = (part.strip() for part in choice.partition("="))
        if not (role and heading):
            raise InputError(f"{choice.strip()!r} chooses no column; write role=heading")
        columns[role] = heading
    return columns


def columns_text(columns: Any) -> str:
    """The text that `parse_columns` reads as these columns."""
    if isinstance(columns, Mapping):
        return ", ".join(f"{role}={heading}" for role, heading in columns.items())
    return ", ".join(map(str, columns or ()))


def with_choice(columns: Any, role: str, heading: str) -> dict[str, Any]:
    """A reader's `columns`, which may be None or the two ends, with one more choice."""
    if not isinstance(columns, Mapping):
        columns = dict(zip(("from", "to"), columns or (), strict=False))
    return {**columns, role: heading}


class ColumnQuestion(widgets.Box):  # type: ignore[misc]
    """Asks which column plays a role, with a button for each, when a reader could not tell.

    The answer joins the choices in the text box `choices`, and then `on_answer` is called.
    """

    def __init__(self, choices: Any, on_answer: Callable[[], object] = lambda: None) -> None:
        super().__init__(layout={"flex_flow": "row wrap", "display": "none"})
        self._choices, self._on_answer = choices, on_answer
        self._error: Exception | None = None
        self.buttons: dict[str, Any] = {}

    def ask_about(self, error: Exception | None) -> None:
        """Put the question that this error leaves open. Any other error, or None, hides it."""
        if error is self._error:
            return
        self._error, self.buttons, self.children = error, {}, []
        if isinstance(error, ColumnError) and error.role:
            self.buttons = {h: self._button(error.role, h) for h in error.headings if h}
            label = widgets.Label(f"Which column is “{error.role}”?", layout={"width": "100%"})
            self.children = [label, *self.buttons.values()]
        self.layout.display = None if self.buttons else "none"

    def _button(self, role: str, heading: str) -> Any:
        button = widgets.Button(description=heading, button_style="info", layout={"width": "auto"})
        button.on_click(lambda _: self._answer(role, heading))
        return button

    def _answer(self, role: str, heading: str) -> None:
        try:
            earlier = parse_columns(self._choices.value)
        except InputError:
            earlier = {}
        self._choices.value = columns_text(with_choice(earlier, role, heading))
        self._on_answer()

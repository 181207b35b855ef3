"""Where errors and warnings show: JupyterLab itself shows nothing when a callback raises."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets

from ..errors import TrackPathsError, diverted_warnings
from ..visual.palette import RED, SKY
from ..visual.svg import as_text


class Notices(ipywidgets.HTML):  # type: ignore[misc]
    """The error and the remarks that the last action left."""

    def __init__(self) -> None:
        super().__init__()
        self.exception: Exception | None = None
        self.remarks: list[str] = []
        self._draw()

    @property
    def error(self) -> str:
        """The error in words. One that the library did not foresee is named by its class too."""
        if self.exception is None:
            return ""
        if isinstance(self.exception, TrackPathsError):
            return str(self.exception)
        return f"{type(self.exception).__name__}: {self.exception}"

    def clear(self) -> None:
        self.say()

    def say(self, *remarks: str, error: Exception | None = None) -> None:
        """Show this alone."""
        self.exception, self.remarks = error, list(remarks)
        self._draw()

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Show what the block raises or warns of."""
        try:
            with diverted_warnings(self._remark):
                yield
        except Exception as error:
            self.exception = error
        self._draw()

    def guarded(self, action: Callable[[], object]) -> Callable[..., None]:
        """`action` as a widget's callback."""

        def callback(*_: Any) -> None:
            self.clear()
            with self.catching():
                action()

        return callback

    def _remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def _draw(self) -> None:
        boxes = [_box("alert", RED, f"Error: {self.error}")] if self.error else []
        boxes += [_box("status", SKY, remark) for remark in self.remarks]
        self.value = "".join(boxes)
        self.layout.display = None if boxes else "none"


def _box(role: str, colour: str, text: str) -> str:
    """A box with a coloured edge, on a tint of that colour through which the theme shows."""
    look = f"border-left-color:{colour};background:{colour}22"
    classes = "trackpaths-notice tex2jax_ignore mathjax_ignore"
    return f'<div role="{role}" class="{classes}" style="{look}">{as_text(text)}</div>'

"""Progress bars for runs that turn out to be long."""

from __future__ import annotations

import sys
from typing import Any

from ..wording import number

QUIET_SECONDS = 2.0


def is_watched() -> bool:
    """Whether someone would see a bar: in a notebook, or on a terminal with nothing piped."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or all(s and s.isatty() for s in (sys.stdout, sys.stderr))


class Bar:
    """Shows a search's time, value and bound with tqdm, and leaves nothing behind.

    `noun` says what the value is, and `time_limit` is None if there is none.
    """

    def __init__(self, noun: str, time_limit: float | None) -> None:
        self._noun, self._time_limit = noun, time_limit
        self._bar: Any = None

    def show(self, seconds: float, value: float, bound: float) -> None:
        """Draw the bar, unless the search has only just begun."""
        if seconds < QUIET_SECONDS:
            return
        limit, text = self._time_limit, f"{self._noun} {number(value)}, bound {number(bound)}"
        if self._bar is None:
            from tqdm.auto import tqdm

            shape = "{desc} |{bar}| {n:.0f} of {total:.0f} s" if limit else "{desc}, {n:.0f} s"
            self._bar = tqdm(total=limit, desc=text, bar_format=shape, leave=False)
        self._bar.n = min(seconds, limit or seconds)
        self._bar.set_description_str(text)

    def close(self) -> None:
        """Remove the bar."""
        if self._bar is not None:
            # In a notebook tqdm leaves an unfinished bar standing, as a sign of failure.
            self._bar.n = self._bar.total or self._bar.n
            self._bar.close()

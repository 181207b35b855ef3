"""What the library raises and warns of."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .solution import Solution

_PACKAGE = os.path.dirname(__file__) + os.sep
_diverted_to: ContextVar[Callable[[str], object] | None] = ContextVar("warnings", default=None)


class TrackPathsError(Exception):
    """The base of every error of this library."""


class InputError(TrackPathsError, ValueError):
    """A graph, file or argument cannot be used. The message names the cause and the fix."""


class InfeasibleError(TrackPathsError):
    """There is no answer. Either `cycle` or `routes` proves it, and the other is None.

    Attributes
    ----------
    cycle : tuple or None
        A cycle with too few vertices that may be chosen.
    routes : tuple or None
        Two routes that no allowed set tells apart, or that fit the same sightings; or one route
        that must be seen and cannot be.
    """

    def __init__(
        self,
        message: str,
        *,
        cycle: tuple[Hashable, ...] | None = None,
        routes: tuple[tuple[Hashable, ...], ...] | None = None,
    ) -> None:
        super().__init__(message)
        self.cycle = cycle
        self.routes = routes


class TrackPathsWarning(UserWarning):
    """The answer stands, but the input was adjusted or a solver was lost on the way."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `solution` is the best verified set up to then."""

    solution: Solution


def warn(message: str) -> None:
    """Warn at the line of the user's code that called the library."""
    if receive := _diverted_to.get():
        receive(message)
        return
    # Skip the library's own frames.
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, TrackPathsWarning, stacklevel=level)


@contextmanager
def diverted_warnings(receive: Callable[[str], object] = lambda _: None) -> Iterator[None]:
    """Hand this thread's warnings to `receive`, which by default drops them. Others keep theirs."""
    token = _diverted_to.set(receive)
    try:
        yield
    finally:
        _diverted_to.reset(token)

"""Hot loops: plain functions that are interpreted until their machine code is at hand.

There is one copy of each loop, and a search never waits for a compiler: compiler.py has the loop
compiled by another process. Interpreted and compiled, a loop must give the same result, because
which of the two runs depends on the clock.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import accumulate, chain
from typing import Any, Generic, NamedTuple, TypeVar

from .compiler import Loop, MachineCode, machine_code

Result = TypeVar("Result")
# A list of numbers while a loop is interpreted, and an array once it is compiled.
Table = Any

# The seconds that it takes to load numba and a loop that was compiled before.
_LOADING = 0.5


class _Permission(NamedTuple):
    deadline: float
    wait: bool


_permission: ContextVar[_Permission | None] = ContextVar("permission", default=None)


@contextmanager
def compiled_loops(deadline: float = math.inf, *, wait: bool = False) -> Iterator[None]:
    """Let this thread's loops use numba, in a search that ends at `deadline`.

    Outside of this, loops are interpreted, so a process that only verifies never loads numba.
    With `wait`, each loop waits for its machine code; that is for tests and benchmarks.
    """
    token = _permission.set(_Permission(deadline, wait))
    try:
        yield
    finally:
        _permission.reset(token)


class Hot(Generic[Result]):
    """A function together with its first argument, a tuple of tables that it may change.

    The function may call those in `helpers`. Its other arguments must have the same types in
    every call; lists become arrays. A loop that never `allocates` a list or an array is compiled
    without reference counts, which makes calls of helpers much quicker.

    Numba is loaded once the interpreted loops of this process have cost as much as loading it,
    so that a small solve never pays for that. An `urgent` loop loads it at the first call.
    """

    # The seconds that this process has spent in interpreted loops.
    spent = 0.0

    def __init__(
        self,
        function: Callable[..., Result],
        tables: tuple[Table, ...],
        helpers: tuple[Callable[..., Any], ...] = (),
        *,
        allocates: bool = True,
        urgent: bool = False,
    ) -> None:
        self._function, self._tables, self._urgent = function, tables, urgent
        self._loop = Loop(function, helpers, allocates)
        self._code: MachineCode | None = None
        self._compiled: Callable[..., Result] | None = None

    @property
    def is_compiled(self) -> bool:
        """Whether the last call ran as machine code."""
        return self._compiled is not None

    @property
    def is_being_compiled(self) -> bool:
        """Whether the loop is still interpreted, but its machine code is on the way."""
        return not self.is_compiled and self._code is not None and not self._code.is_given_up

    def __call__(self, *arguments: Any) -> Result:
        if self._compiled is None:
            self._look_for_code(arguments)
        if self._compiled is not None:
            return self._compiled(self._tables, *_lists_as_arrays(arguments))
        began = time.monotonic()
        result = self._function(self._tables, *arguments)
        Hot.spent += time.monotonic() - began
        return result

    def _look_for_code(self, arguments: tuple[Any, ...]) -> None:
        permission = _permission.get()
        if permission is None:
            return
        if self._code is None:
            has_time = permission.deadline - time.monotonic() > 2 * _LOADING
            if not (self._urgent or permission.wait or (Hot.spent > _LOADING and has_time)):
                return
            example = (_as_arrays(self._tables), *_lists_as_arrays(arguments))
            self._code = machine_code(self._loop, example)
        self._compiled = self._code.wait() if permission.wait else self._code.poll()
        if self._compiled is not None:
            self._tables = _as_arrays(self._tables)


def expect(seconds: float) -> None:
    """Announce this much time in interpreted loops, so that numba loads first if that pays."""
    if seconds > _LOADING:
        Hot.spent = max(Hot.spent, seconds)


def flattened(lists: Sequence[Sequence[int]]) -> tuple[list[int], list[int]]:
    """Two tables, `start` and `items`: list i is items[start[i] : start[i + 1]]."""
    return list(accumulate(map(len, lists), initial=0)), list(chain.from_iterable(lists))


def _as_arrays(tables: tuple[Table, ...]) -> tuple[Table, ...]:
    """The same kind of tuple, with numpy's arrays. Only the lists among the tables are copied."""
    from numpy import asarray

    same_kind = getattr(tables, "_make", tuple)
    arrays: tuple[Table, ...] = same_kind(map(asarray, _lists_as_arrays(tables)))
    return arrays


def _lists_as_arrays(values: tuple[Any, ...]) -> list[Any]:
    return [_array_of(value) if type(value) is list else value for value in values]


def _array_of(numbers: list[Any]) -> Any:
    import numpy

    # numpy would take an empty list for one of floats, which cannot index a table.
    return numpy.asarray(numbers) if numbers else numpy.zeros(0, int)

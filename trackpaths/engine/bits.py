"""Two operations on 64-bit words. In a compiled loop, each is one machine instruction."""

from __future__ import annotations

from typing import Any


def highest_bit(word: Any) -> int:
    """The position of the highest 1 in a word that is not 0."""
    return int(word).bit_length() - 1


def lowest_bit(word: Any) -> int:
    """The position of the lowest 1 in a word that is not 0."""
    return highest_bit(int(word) & -int(word))


def teach_numba() -> None:
    """Tell numba how to compile the two."""
    from numba import int64
    from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros
    from numba.extending import overload

    overload(highest_bit)(lambda word: lambda word: 63 - int64(leading_zeros(word)))
    overload(lowest_bit)(lambda word: lambda word: int64(trailing_zeros(word)))

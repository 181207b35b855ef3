"""When a square of numbers is an adjacency matrix rather than a list of edges."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, warn


def is_matrix(square: NDArray[np.float64]) -> bool | None:
    """Whether a square without labels is a matrix or has an edge in each row; None if unsure.

    A row can be an edge if it begins with two whole numbers, and has at most two more.
    """
    symmetric, empty_diagonal = bool((square == square.T).all()), not square.diagonal().any()
    if len(square) < 3:
        return len(square) == 2 and symmetric and empty_diagonal
    ends = square[:, :2]
    rows_can_be_edges = len(square) <= 4 and (ends >= 0).all() and (ends == np.round(ends)).all()
    if empty_diagonal or not rows_can_be_edges:
        return True
    if (symmetric and len(square) == 4) or _is_binary(square):
        return True
    return None


def _is_binary(numbers: NDArray[Any]) -> bool:
    return bool(np.isin(numbers, (0, 1)).all())


def _is_square_of_lists(rows: Any) -> bool:
    """Two lists of two are taken for two edges, so a square has at least three rows."""
    if not isinstance(rows, list) or len(rows) < 3:
        return False
    return all(type(row) is list and len(row) == len(rows) for row in rows)


def square_matrix(rows: Any) -> NDArray[np.float64] | None:
    """An array or a list of lists as a matrix, with 0 for no edge; None if its rows are edges."""
    if not (isinstance(rows, np.ndarray) or _is_square_of_lists(rows)):
        return None
    try:
        square = np.asarray(rows)
    except ValueError:
        return None
    if square.dtype.kind not in "biuf" or square.ndim != 2:
        return None
    height, width = square.shape
    if height != width:
        if width > 3 or (width == 3 and height > 1 and _is_binary(square)):
            raise InputError(f"a {height} × {width} matrix is no graph; it must be square")
        return None
    matrix: NDArray[np.float64] = np.nan_to_num(square.astype(float), posinf=0.0)
    if height > 3 or square.dtype == bool:
        return matrix
    verdict = is_matrix(matrix)
    if verdict is None:
        if (matrix == matrix.T).all():
            raise InputError(
                "these three rows may be a matrix or weighted edges; set the diagonal of a "
                "matrix to 0, or pass edges as tuples"
            )
        warn("Three rows were read as weighted edges. If they are a matrix, set its diagonal to 0.")
    return matrix if verdict else None

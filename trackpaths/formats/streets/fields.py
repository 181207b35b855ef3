"""Whether a pair of from and to fields fits the lines: a node's lines should end in one place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .lines import Floats, Indices

# Distances, in usual lengths of a line, so that they hold in any unit.
_AT = 0.1  # An end that is this close to a node lies at it.
_FAR = 2  # A model's lines may stop short of their nodes, but not by this much.


@dataclass
class Fit:
    """How from and to fields fit the lines. The lists hold positions among the rows.

    `agreement` is the share of meetings that both the fields and the drawing have, of those that
    either has. A row is `astray` if one of its ends lies at another node, or far from its own.
    """

    places: dict[str, tuple[float, float]]
    agreement: float
    astray: list[int]
    drawn_backwards: list[int]


def fit_of(tails: Sequence[str], heads: Sequence[str], firsts: Floats, lasts: Floats) -> Fit:
    """Compare the names of each row's two nodes with the first and the last point of its line."""
    numbers: dict[str, int] = {}
    every = (name for pair in zip(tails, heads, strict=True) for name in pair)
    nodes = np.array([numbers.setdefault(name, len(numbers)) for name in every]).reshape(-1, 2)
    tips = np.stack([firsts, lasts], axis=1)
    is_backwards = _is_backwards(nodes, tips)
    tips[is_backwards] = tips[is_backwards, ::-1]
    places = _places(nodes, tips)
    usual = float(np.median(np.linalg.norm(lasts - firsts, axis=1))) or 1e-9
    distances = np.linalg.norm(tips - places[nodes], axis=2) / usual

    # Where ends with different names share a spot, the drawing has a meeting that the fields lack.
    spot = _spots(tips)[1]
    names_at = np.bincount(np.unique(spot * len(numbers) + nodes) // len(numbers))
    unnamed = int((names_at - 1).sum())
    is_astray = (distances > _FAR) | ((distances > _AT) & (names_at[spot] > 1))
    # Each use of a node beyond its first is a meeting by the fields.
    named = nodes.size - len(numbers)
    agreement = (named - int(is_astray.sum())) / (named + unnamed) if named + unnamed else 1
    return Fit(
        dict(zip(numbers, map(tuple, places.tolist()), strict=True)),
        agreement,
        np.flatnonzero(is_astray.any(axis=1)).tolist(),
        np.flatnonzero(is_backwards).tolist(),
    )


def _is_backwards(nodes: Indices, tips: Floats) -> NDArray[np.bool_]:
    """Whether each line fits its nodes much better when it is turned. Dead ends fit either way."""
    places = _places(nodes, tips)[nodes]
    is_shared = np.bincount(nodes.ravel())[nodes] > 1
    forwards = np.linalg.norm(tips - places, axis=2).sum(axis=1, where=is_shared)
    backwards = np.linalg.norm(tips[:, ::-1] - places, axis=2).sum(axis=1, where=is_shared)
    return np.asarray(backwards < forwards / 2)


def _places(nodes: Indices, tips: Floats) -> Floats:
    """Each node lies where most of its lines end, as some may be drawn from `to` to `from`.

    A line gives three votes to the end that it names the node for, and two to its other end.
    """
    spots, spot = _spots(tips)
    ballots = np.concatenate([nodes * len(spots) + spot, nodes * len(spots) + spot[:, ::-1]])
    weights = np.repeat([3, 2], nodes.size)
    choices, first, choice = np.unique(ballots.ravel(), return_index=True, return_inverse=True)
    votes = np.bincount(choice, weights)
    node, place = np.divmod(choices, len(spots))
    ranked = np.lexsort((first, -votes, node))
    winners = ranked[np.unique(node[ranked], return_index=True)[1]]
    return np.asarray(spots[place[winners]])


def _spots(tips: Floats) -> tuple[Floats, Indices]:
    """The distinct points among the ends, and which of them each end is."""
    # As complex numbers, points sort far faster than as rows.
    spots, spot = np.unique((tips[..., 0] + 1j * tips[..., 1]).ravel(), return_inverse=True)
    return np.column_stack([spots.real, spots.imag]), spot.reshape(-1, 2)

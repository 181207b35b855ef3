"""How much any sites within a budget can tell, at most.

By submodularity, H(S) ≤ H(P) + Σ gain(v | P) over the sites v of S, for every set P. Each prefix P
of the greedy order gives one such tangent, and so does every weighted mean of them. A small LP
finds the best weights. The bound itself is then computed from the weights alone, so it holds
whatever the LP's tolerances are.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from .routes import Floats

# This many bits cover the rounding in the gains.
_SLACK = 1e-9
# The LP sees so many sites: those that gain the most for their cost at some tangent.
_COLUMNS = 3000


class Tangent(NamedTuple):
    """The `bits` of some set, and what each site `gains` on top of it."""

    bits: float
    gains: Floats


def upper_bound(tangents: Sequence[Tangent], costs: Floats, budget: float) -> float:
    """A bound on the entropy of any sites that cost at most the budget."""
    free = costs == 0
    for_sale = (costs > 0) & (costs <= budget)
    bits = np.array([tangent.bits + tangent.gains[free].sum() for tangent in tangents])
    if not for_sale.any():
        return float(bits.min()) + _SLACK
    gains = np.array([tangent.gains[for_sale] for tangent in tangents]).clip(min=0)
    # From here on, the budget is 1.
    prices = costs[for_sale] / budget
    if prices.min() == prices.max():
        prices = np.full(len(prices), 1 / np.floor(min(1 / prices[0] + 1e-9, len(prices))))
    weights = _best_weights(bits, gains, prices)
    return float(weights @ bits + _knapsack(weights @ gains, prices)) + _SLACK


def _best_weights(bits: Floats, gains: Floats, prices: Floats) -> Floats:
    """The duals of: maximise z, with z ≤ each tangent at x, and x within the budget."""
    columns = np.argsort(-gains.max(axis=0) / prices)[:_COLUMNS]
    tangent_rows = np.column_stack([np.ones(len(bits)), -gains[:, columns]])
    budget_row = np.append(0, prices[columns])
    solved = linprog(
        np.append(-1, np.zeros(len(columns))),
        A_ub=np.vstack([tangent_rows, budget_row]),
        b_ub=np.append(bits, 1),
        bounds=[(None, None), *[(0, 1)] * len(columns)],
    )
    weights = np.maximum(-solved.ineqlin.marginals[:-1], 0) if solved.success else np.zeros(1)
    if not weights.sum() > 0:
        weights = np.ones(len(bits))
    normalised: Floats = weights / weights.sum()
    return normalised


def _knapsack(values: Floats, prices: Floats) -> float:
    """The most value for a budget of 1, if a part of an item can be bought."""
    order = np.argsort(-values / prices)
    spent_before = np.cumsum(prices[order]) - prices[order]
    return float(values[order] @ np.clip((1 - spent_before) / prices[order], 0, 1))

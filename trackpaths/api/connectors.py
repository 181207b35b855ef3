"""Keeps a budget from being spent on zones and their links, which are no places on a road."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from ..core.options import Prices
from ..errors import InputError


def apply_connectors(prices: Prices, used: Collection[int], connectors: Any) -> dict[str, bool]:
    """Unless `connectors` is true, give those that are not required an infinite cost in `prices`.

    `used` are the sites that routes pass. It is an InputError if only connectors are left of them.
    Returns what the result's parameters must record: nothing where the graph has no zones.
    """
    if not isinstance(connectors, bool | np.bool_):
        raise InputError(f"connectors is {connectors!r}; give True or False")
    if not prices.sites.connectors:
        return {}
    if not connectors:
        barred = prices.sites.connectors - prices.required
        allowed = {v for v in used if prices.costs[v] < math.inf}
        if allowed and allowed <= barred:
            kind = "a link with a zone at one end" if prices.sites.on == "links" else "a zone"
            raise InputError(
                f"no site is left but connectors: each that the routes pass is forbidden or is "
                f"{kind}, which is no place on a road; to choose them all the same, "
                "give connectors=True (--connectors)"
            )
        for v in barred:
            prices.costs[v] = math.inf
    return {"connectors": bool(connectors)}

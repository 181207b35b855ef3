"""The one table of families. Nothing outside a family tests which one it has."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import igraph

from ..core.network import Network
from ..core.options import SITES, fault_count, one_of
from ..core.sites import Sites
from ..errors import InputError
from .between import Between, Rules
from .directed.family import DirectedRoutes
from .listed.family import ListedRoutes
from .protocol import Family
from .shortest.family import ShortestRoutes
from .simple.family import AllRoutes

FAMILIES: tuple[type[Family], ...] = (AllRoutes, ShortestRoutes, DirectedRoutes, ListedRoutes)
# The choices of `routes=`.
BETWEEN = {family.name: family for family in FAMILIES if issubclass(family, Between)}


def family_for(rules: Rules) -> type[Between]:
    """The family that these keywords ask for, if it takes them all."""
    family = BETWEEN[one_of("routes", rules.routes, list(BETWEEN))]
    if rules.lengths is not None and not family.takes_lengths:
        name = next(name for name, other in BETWEEN.items() if other.takes_lengths)
        raise InputError(f"lengths measure routes; pass routes={name!r} too (--routes {name})")
    on = one_of("on", rules.on, SITES)
    if fault_count(rules.faults) and on not in family.faults_on:
        able = [
            f"routes={other.name!r} with on={kind!r}"
            for other in BETWEEN.values()
            for kind in other.faults_on
        ]
        raise InputError(
            f"faults are not supported for routes={family.name!r} with on={on!r}; they are for "
            f"{', '.join(able)} (--on links), and for listed routes (track_routes)"
        )
    return family


def family_behind(graph: igraph.Graph, parameters: Mapping[str, Any]) -> Family | None:
    """The family of a result, or None if it is not about routes."""
    routes = parameters.get("routes")
    if routes is None:
        return AllRoutes.again(graph, parameters) if "source" in parameters else None
    # The parameter holds the name of a family, or the listed routes themselves.
    family = BETWEEN[routes] if isinstance(routes, str) else ListedRoutes
    return family.again(graph, parameters)


def sites_behind(network: Network, parameters: Mapping[str, Any]) -> Sites:
    """The sites among which a result has chosen."""
    family = family_behind(network.original, parameters) if "on" in parameters else None
    return family.sites if family else Sites(network)

"""Demand names zones. These are the vertices at which the trips of a zone start and end."""

from __future__ import annotations

import math
from typing import Any

from .network import Network, spelling


class Zones:
    """The zones of a network.

    Where vertices have a `zone_id`, a zone is the vertices with that id; if some of them are
    centroids, it is those alone. In any other network a zone is the vertex of that name.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        vertices = network.original.vs
        ids = vertices["zone_id"] if "zone_id" in vertices.attributes() else []
        # The zone of each vertex that has an id.
        self.ids = {v: _tidy(zone) for v, zone in enumerate(ids) if not _is_empty(zone)}
        self._members: dict[str, list[int]] = {}
        for v, zone in self.ids.items():
            self._members.setdefault(spelling(zone), []).append(v)

    @property
    def have_ids(self) -> bool:
        """Whether zones go by `zone_id`, and not by the names of vertices."""
        return bool(self.ids)

    def vertices(self, zone: Any) -> list[int]:
        """The vertices among which a zone's trips are shared; none if there is no such zone."""
        if not self.have_ids:
            return [self._network.index(zone, "zone")] if self._network.matches(zone) else []
        members = self._members.get(spelling(_tidy(zone)), [])
        centroids = [v for v in members if v in self._network.zones]
        return centroids or members

    def name(self, vertex: int) -> Any:
        """What a trip table calls the zone of a vertex."""
        return self.ids.get(vertex, self._network.names[vertex])


def _is_empty(zone: Any) -> bool:
    if isinstance(zone, float):
        return math.isnan(zone)
    return zone is None or str(zone) in ("", "<NA>")


def _tidy(zone: Any) -> Any:
    """A data frame with empty cells turns the id 7 into 7.0."""
    return int(zone) if isinstance(zone, float) and zone.is_integer() else zone

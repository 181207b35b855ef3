"""Routes in JSON: a list of lists, objects with a route and a flow, or a saved result."""

from __future__ import annotations

import re
from typing import Any

from ..io.json_text import as_name, load_json
from ..io.source import Source, shown
from ..tables.choices import Column
from ..tables.frames import InMemory, memory_table
from ..tables.reading import Reading
from ..tables.vocabulary import FLOW, WHOLE_ROUTE
from .route_table import ROUTES
from .saved import routes_of


class JsonRoutes:
    """The `routes` of a JSON file."""

    def __init__(self, source: Source) -> None:
        self.source = source
        content = load_json(source)
        saved = routes_of(content)
        self.form = "a saved result" if saved else "JSON"
        self._whole = saved or content
        inner = _inside(self._whole)
        items = list(inner.values()) if isinstance(inner, dict) else inner
        self._items = items if isinstance(items, list) else [items]
        self.routes = [self._route(_inside(item)) for item in self._items]

    def flows(self, wanted: Column | None) -> list[float] | None:
        """A number in each route's object, or a list of numbers beside the list of routes."""
        objects = [item if isinstance(item, dict) else {} for item in self._items]
        if any(objects):
            flows = self._under_flow(objects, wanted)
        elif isinstance(self._whole, dict) and _inside(self._whole) is not self._whole:
            (flows,) = self._under_flow([self._whole], wanted) or [None]
        else:
            return None
        if not isinstance(flows, list):
            return None
        if len(flows) != len(self.routes):
            raise self.source.error(f"there are {len(flows)} flows for {len(self.routes)} routes")
        return [self._flow(flow, number) for number, flow in enumerate(flows, 1)]

    def _under_flow(self, objects: list[dict[str, Any]], wanted: Column | None) -> list[Any] | None:
        """Each object's value under the key of the flow, which is found as a table's column is."""
        keys = {key: None for one in objects for key in one if one[key] is not _inside(one)}
        values = [[one.get(key) for one in objects] for key in keys]
        reading = Reading(memory_table(InMemory(self.source.name), list(keys), values), ROUTES)
        reading.choose(FLOW, wanted)
        at = reading.find(FLOW)
        return None if at is None else values[at]

    def _route(self, route: Any) -> list[str]:
        is_list = isinstance(route, list) and len(route) > 0
        if not is_list or any(v in (None, "") or isinstance(v, dict) for v in route):
            raise self.source.error(
                f'expected a route such as ["a", "b", "c"], found {shown(route)}'
            )
        return [str(as_name(vertex)) for vertex in route]

    def _flow(self, flow: Any, number: int) -> float:
        if isinstance(flow, str) and re.fullmatch(r"\d+\.?\d*", flow):
            flow = float(flow)
        if type(flow) not in (int, float) or not 0 <= flow < 1e300:
            found = "no flow" if flow is None else f"the flow {shown(flow)}"
            raise self.source.error(f"route {number} has {found}; give it a number ≥ 0")
        return float(flow)


def _inside(content: Any) -> Any:
    """The list that an object holds under a key such as "routes" or "vertices"."""
    if isinstance(content, dict):
        for key, value in content.items():
            if isinstance(value, list | dict) and WHOLE_ROUTE.fits(key):
                return value
    return content

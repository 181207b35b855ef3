"""A picture as a live widget, and the box that leaves a static copy of it in the notebook."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import numpy as np
import traitlets

from .figure import plot_data
from .layout import SIDE
from .picture import Picture
from .places import places
from .still import LeavesStill
from .svg import legend_html, to_svg
from .theme import DARK, STYLE_SHEET
from .traces import traces_of

# A lesson's picture this small needs no zoom, whose buttons would lie over its vertices.
_FIXED_UP_TO = 100
_COMPUTED = "The graph has no positions: this layout is computed, not geographic."


class Canvas(LeavesStill, anywidget.AnyWidget):  # type: ignore[misc]
    """Shows one picture after another in place, and reports clicks.

    Zoom is kept while the pictures share a Layout. plotly's own FigureWidget carries 5 MB of
    script in each instance; here the page asks the kernel for that script once.

    Parameters
    ----------
    picture : Picture
        What it shows first.
    on_click : function, optional
        Called with the name of the site that was clicked. The attribute `aim` says whether
        clicks look for "vertices" or "links".
    wheel_zoom : bool
        Makes it a map: the wheel zooms, it fills the height that it is given, and names are
        written where zooming makes room for them.
    on_render : function, optional
        Called each time that a page starts to show the canvas.
    """

    _esm = "".join(
        Path(__file__).with_name(name).read_text(encoding="utf-8")
        for name in ("places.js", "canvas.js")
    )
    _css = STYLE_SHEET
    _dark_colours = traitlets.Dict(DARK).tag(sync=True)
    _scene = traitlets.Unicode().tag(sync=True)
    _places = traitlets.Unicode("null").tag(sync=True)
    aim = traitlets.Unicode("vertices").tag(sync=True)

    def __init__(
        self,
        picture: Picture,
        on_click: Callable[[Any], object] | None = None,
        *,
        wheel_zoom: bool = False,
        on_render: Callable[[], object] | None = None,
    ) -> None:
        super().__init__(layout={"width": "100%", "min_width": "0"})
        self._on_click, self._on_render = on_click, on_render
        self._is_map = wheel_zoom
        # The layout and the links that `_places` was made for.
        self._places_of: Any = None
        self.on_msg(self._receive)
        self.show(picture)

    def show(self, picture: Picture) -> None:
        """Replace the picture."""
        drawn, layout = traces_of(picture), picture.layout
        note = layout.note
        if self._is_map and layout.computed:
            note = f"{_COMPUTED} {note}".strip()
        scene = {
            "figure": plot_data(picture, drawn),
            "layoutKey": layout.key,
            "side": SIDE,
            "extent": layout.extent,
            "isMap": self._is_map,
            "fixed": not self._is_map and layout.network.size <= _FIXED_UP_TO,
            "title": picture.title,
            "legend": legend_html(drawn),
            "note": note,
            "clickable": self._on_click is not None,
        }
        self.picture = picture
        with self.hold_sync():
            if self._is_map and self._places_of != (layout, picture.links):
                self._places_of = layout, picture.links
                self._places = _compact(places(picture))
            self._scene = _compact(scene)

    def click(self, site: Any) -> None:
        """Do what a click on this vertex or link does."""
        if self._on_click is not None:
            self._on_click(self.picture.sites.names[self.picture.index(site)])

    def zoom_to(self, sites: Iterable[Any]) -> None:
        """Bring these vertices or links, and their surroundings, into view."""
        picture = self.picture
        points = np.array([picture.point(picture.index(site)) for site in sites])
        margin = 2 * SIDE / picture.layout.network.size**0.5
        low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
        self.send({"kind": "zoom", "x": [low[0], high[0]], "y": [low[1], high[1]]})

    def _receive(self, _widget: Any, message: dict[str, Any], _buffers: Any) -> None:
        if message["kind"] == "plotly":
            from plotly.offline import get_plotlyjs

            self.send({"kind": "plotly"}, [get_plotlyjs().encode()])
        elif message["kind"] == "rendered":
            if self._on_render is not None:
                self._on_render()
        # A click that was on its way while the picture changed may mean a site that is gone.
        elif message["layout"] == self.picture.layout.key:
            names = self.picture.sites.names
            if message["vertex"] < len(names):
                self.click(names[message["vertex"]])

    def still(self) -> tuple[str, str]:
        return to_svg(self.picture), repr(self.picture)


class Panel(LeavesStill, ipywidgets.VBox):  # type: ignore[misc]
    """A column of widgets. Where no kernel runs, it shows the picture of its first Canvas."""

    def still(self) -> tuple[str, str]:
        return next(part for part in _widgets_in(self) if isinstance(part, Canvas)).still()

    def resend(self) -> None:
        """Send the page the present state of every widget in the panel.

        A page that loads asks the kernel once for the state of all widgets, and listens to a
        widget only when it has fetched that widget's script and built it. What a thread changes
        in between never arrives. So a panel that threads change calls this once it is rendered.
        """
        for part in _widgets_in(self):
            # The names of the others say what the widget is made of, which never changes.
            fixed = ("_esm", "_css", "_model", "_view", "_anywidget")
            part.send_state([key for key in part.keys if not key.startswith(fixed)])
            part.layout.send_state()


def _widgets_in(widget: Any) -> Iterator[Any]:
    """The widget and all that it holds, in reading order."""
    yield widget
    for child in getattr(widget, "children", ()):
        yield from _widgets_in(child)


def _compact(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"))

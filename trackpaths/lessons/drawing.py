"""Pictures of what a reader's own code has computed. Nothing here computes anything itself."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..visual.charts import document, text
from ..visual.picture import Line, Picture
from ..visual.still import Bundle, Still, bundle
from ..visual.svg import to_svg
from .charts import WIDTH, arranged, zoomed
from .diagram import Diagram, lines

_HEIGHT = 250
# A notebook may hold twenty of these pictures, and sharper PNGs would take it over 1 MB.
_PNG_ZOOM = 1
_LOOK_ALIKES = (("one route", "first"), ("the other route", "second"))
_LEGEND = {"faded": "deleted", "added": "added tracker", "ring": "local pair"}


class _Drawing(Picture):
    def _repr_mimebundle_(self, **_options: object) -> Bundle:
        return bundle(to_svg(self), repr(self), _PNG_ZOOM)


def draw(
    graph: Any,
    trackers: Iterable[Any] = (),
    *,
    added: Iterable[Any] = (),
    routes: Sequence[Sequence[Any]] | None = None,
    cycle: Sequence[Any] = (),
    paths: Iterable[Sequence[Any]] = (),
    pair: Collection[Any] = (),
    notes: Mapping[Any, Any] | None = None,
    terminals: Sequence[Any] = (),
    title: str = "",
) -> Picture:
    """A picture of a small graph, in which vertices without an edge are faded.

    Parameters
    ----------
    graph : igraph.Graph
        Its vertices stand at their attributes "x" and "y", if they have them.
    trackers, added : iterable of vertices
        Two sets, each with a marker of its own.
    routes : sequence of paths, optional
        One route, or two that look alike.
    cycle, paths, pair : optional
        A cycle, paths and two vertices to point out.
    notes : mapping, optional
        Text to write under vertices.
    terminals : (source, target), optional
    title : str, optional

    Returns
    -------
    Picture
        As the value of a cell, it draws itself.

    Raises
    ------
    InputError
        If a vertex is not in the graph, or there are more than two routes.
    """
    routes = routes or ()
    if len(routes) > len(_LOOK_ALIKES):
        raise InputError(f"{len(routes)} routes would hide each other; draw one or two at a time")
    diagram = Diagram(graph)
    network = diagram.network
    trackers, added = set(trackers), set(added)
    network.indices(trackers | added)
    roles = {network.names[v.index]: "faded" for v in network.graph.vs.select(_degree=0)}
    roles |= diagram.roles(trackers, added)
    roles |= dict(zip(terminals, ("source", "target"), strict=False))
    written = {v: "tracker" for v in terminals if v in trackers | added}
    written |= {v: str(note) for v, note in (notes or {}).items()}
    drawn = [Line(cycle, "cycle", "context", closed=True)]
    drawn += [Line(route, *look) for route, look in zip(routes, _LOOK_ALIKES, strict=False)]
    drawn += lines(paths, "path", "good")
    return _Drawing(
        diagram.layout,
        roles,
        drawn,
        numbers=written,
        rings=pair,
        title=title,
        legend=_LEGEND,
        height=min(diagram.height, _HEIGHT),
    )


def gallery(pictures: Iterable[Picture]) -> Still:
    """Pictures two to a row, each under its title and without a legend."""
    return _tiled(pictures, columns=2, zoom=1)


def thumbnails(pictures: Iterable[Picture]) -> Still:
    """Pictures three to a row, too small for the names of their vertices."""
    return _tiled((replace(picture, names=False) for picture in pictures), columns=3, zoom=0.8)


def _tiled(pictures: Iterable[Picture], columns: int, zoom: float) -> Still:
    width = int(WIDTH / columns / zoom)
    tiles = [zoomed(to_svg(_without_legend(picture), width), zoom) for picture in pictures]
    rows = [tiles[first : first + columns] for first in range(0, len(tiles), columns)]
    if not rows:
        rows = [[document([text(12, 20, "There is nothing to draw.")], WIDTH, 32)]]
    return Still(arranged(rows), "<Gallery>", _PNG_ZOOM)


def _without_legend(picture: Picture) -> Picture:
    return replace(
        picture,
        legend=dict.fromkeys([*picture.roles.values(), "ring"], ""),
        lines=[replace(line, label="") for line in picture.lines],
    )

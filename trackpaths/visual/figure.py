"""A picture as a plotly figure."""

from __future__ import annotations

import textwrap
from typing import Any

from .layout import SIDE
from .palette import FONT, INK, PIN_TEXT, ROLES, SLATE, WHITE
from .scene import Scene
from .svg import as_text
from .traces import Lines, Marks, Trace, Words, legend, traces_of

_WEBGL_ABOVE = 2_000
# Room for the words beside the outermost vertices: a share of the width, pixels of the height.
_SIDE_ROOM, _TOP_ROOM = 0.07, 32


def to_figure(picture: Scene) -> Any:
    """A plotly Figure with the title and the legend."""
    import plotly.graph_objects as go

    rows = [as_text(row) for row in textwrap.wrap(picture.title, 90)]
    if picture.layout.note:
        rows.append(f'<span style="font-size:11px">{as_text(picture.layout.note)}</span>')
    sizing = "constant" if picture.layout.network.size > _WEBGL_ABOVE else "trace"
    top = 16 + 22 * len(rows)
    plain = plot_data(picture, traces_of(picture))
    plain["layout"] |= {
        "template": "none",
        "height": picture.height + top + 40,
        "margin": {"l": 0, "r": 0, "t": top, "b": 40},
        "title": {"text": "<br>".join(rows), "font": {"size": 15}, "x": 0.01, "xanchor": "left"}
        | {"y": 1, "yanchor": "top", "pad": {"t": 24 if len(rows) > 1 else 12}},
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 0, "yanchor": "top", "itemsizing": sizing},
    }
    return go.Figure(plain)


def plot_data(picture: Scene, drawn: list[Trace]) -> dict[str, Any]:
    """The traces and axes as plain data for plotly.js. A mark's `customdata` is its index."""
    layout = picture.layout
    kind = "scattergl" if layout.network.size > _WEBGL_ABOVE else "scatter"
    ranks = {id(layer): rank for rank, layer in enumerate(legend(drawn), 1)}
    traces = []
    # Pins go last, so that no name hides their numbers.
    for layer in sorted(drawn, key=lambda layer: isinstance(layer, Marks) and bool(layer.numbers)):
        trace: dict[str, Any] = {"type": kind, "hoverinfo": "skip", "showlegend": False}
        if isinstance(layer, Words):
            trace |= _words(layer, picture)
        else:
            trace |= _lines(layer) if isinstance(layer, Lines) else _marks(layer, picture)
            if layer.label:
                trace |= {"name": as_text(layer.label), "showlegend": True}
                trace["legendrank"] = ranks[id(layer)]
        if isinstance(layer, Marks) and layer.role:
            trace |= {"hoverinfo": "text", "hovertext": _hover(picture, layer)}
            trace["customdata"] = layer.vertices
        traces.append(trace)
    wide, high = layout.extent
    beside = _SIDE_ROOM * SIDE
    above = max(high, SIDE / 4) * _TOP_ROOM / max(picture.height - 2 * _TOP_ROOM, 1)
    return {
        "data": traces,
        "layout": {
            "xaxis": {"visible": False, "range": [-beside, wide + beside]},
            "yaxis": {"visible": False, "range": [-above, high + above], "scaleanchor": "x"},
            "height": picture.height,
            "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
            "font": {"family": FONT, "color": INK},
            "paper_bgcolor": WHITE,
            "plot_bgcolor": WHITE,
            "showlegend": False,
            "dragmode": "pan",
            "modebar": {"bgcolor": WHITE, "color": SLATE, "activecolor": INK},
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": WHITE, "font": {"color": INK}, "align": "left"},
        },
    }


def _coordinates(points: list[Any]) -> dict[str, Any]:
    return {"x": [x for x, _ in points], "y": [y for _, y in points]}


def _lines(layer: Lines) -> dict[str, Any]:
    stroke = layer.stroke
    line = {"color": stroke.colour, "width": stroke.width}
    if stroke.dash:
        dash, gap = stroke.dash
        line["dash"] = "dot" if dash < gap else "dash"
    # For plotly, a point without coordinates is a gap between two lines.
    points = [point for path in layer.paths for point in (*path, (None, None))]
    trace = {"mode": "lines", "line": line, "opacity": stroke.opacity}
    if any(len(path) == 1 for path in layer.paths):
        # A size for each point and each gap. Only a line of one point gets a dot.
        sizes: list[float] = []
        for path in layer.paths:
            sizes += [layer.dot if len(path) == 1 else 0] * (len(path) + 1)
        marker = {"size": sizes, "color": stroke.colour, "opacity": 1, "line": {"width": 0}}
        trace |= {"mode": "lines+markers", "marker": marker}
    return trace | _coordinates(points)


def _marks(layer: Marks, picture: Scene) -> dict[str, Any]:
    look = layer.marker
    red, green, blue = bytes.fromhex(look.fill[1:])
    marker = {
        "symbol": look.shape,
        "size": layer.size,
        "color": f"rgba({red},{green},{blue},{look.opacity})",
        "opacity": 1,
        "line": {"color": look.outline, "width": layer.outline},
    }
    trace: dict[str, Any] = {"mode": "markers", "marker": marker}
    if layer.numbers:
        trace = {
            "type": "scatter",
            "mode": "markers+text",
            "marker": marker | {"size": 18 if max(layer.numbers) < 100 else 22},
            "text": [str(number) for number in layer.numbers],
            "textfont": {"size": 11, "color": PIN_TEXT[layer.role]},
        }
    return trace | _coordinates([picture.point(v) for v in layer.vertices])


def _words(layer: Words, picture: Scene) -> dict[str, Any]:
    # WebGL text would show the escapes, so words are always SVG. The unseen marker sets the gap.
    return {
        "type": "scatter",
        "mode": "markers+text",
        "marker": {"size": 1.6 * layer.gap, "opacity": 0},
        "text": [as_text(text) for text in layer.texts.values()],
        "textposition": "top center" if layer.above else "bottom center",
        "textfont": {"size": 12, "color": layer.colour, "shadow": "auto"},
    } | _coordinates([picture.point(v) for v in layer.texts])


def _hover(picture: Scene, layer: Marks) -> list[str]:
    names = picture.sites.names
    role = layer.label or ("" if layer.role == "plain" else ROLES[layer.role].label)
    rows = ((picture.caption(v), picture.hover.get(names[v]), role) for v in layer.vertices)
    return ["<br>".join(as_text(text) for text in row if text) for row in rows]

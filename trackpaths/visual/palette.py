"""How each role looks. The colours are Okabe and Ito's, and no role differs by colour alone."""

from __future__ import annotations

from dataclasses import dataclass

ORANGE, SKY, GREEN, YELLOW = "#E69F00", "#56B4E9", "#009E73", "#F0E442"
BLUE, RED, PURPLE = "#0072B2", "#D55E00", "#CC79A7"
INK, SLATE, GREY, MIST, WHITE = "#1F2933", "#66788A", "#A3AEB9", "#D5DAE0", "#FFFFFF"
FONT = "Helvetica, Arial, sans-serif"


@dataclass(frozen=True)
class Marker:
    """The look of a vertex: a plotly symbol, and its size as a multiple of the picture's unit."""

    label: str
    shape: str
    fill: str
    outline: str = INK
    scale: float = 1.0
    smallest: float = 0.0
    opacity: float = 1.0


@dataclass(frozen=True)
class Stroke:
    """The look of a line. `dash` is the length of a dash and of a gap, in pixels."""

    colour: str
    width: float
    dash: tuple[int, int] | None = None
    opacity: float = 1.0


# In drawing order: a later role covers an earlier one.
ROLES = {
    "faded": Marker("on no route", "circle", WHITE, GREY, 0.6),
    "zone": Marker("zone", "square", WHITE, SLATE, 0.7),
    "plain": Marker("vertex", "circle", SLATE, SLATE, 0.6),
    "chosen": Marker("tracker", "diamond", ORANGE),
    "added": Marker("added", "hexagon", SKY, scale=1.15),
    "required": Marker("required", "square", BLUE, smallest=9),
    "forbidden": Marker("forbidden", "x", INK, WHITE, 1.1, smallest=12),
    "violated": Marker("violated", "triangle-down", RED, scale=1.2, smallest=11),
    "source": Marker("source", "triangle-up", GREEN, scale=1.4, smallest=17),
    "target": Marker("target", "star", PURPLE, scale=1.3, smallest=16),
}

# The roles whose sites get a numbered pin, and the colour of the number, which no theme swaps.
PIN_TEXT = {"chosen": "#000000", "required": "#FEFEFE"}

# "first" is wide and "second" is narrow, so that both show where they run together.
STROKES = {
    "context": Stroke(YELLOW, 11, opacity=0.6),
    "first": Stroke(SKY, 7, opacity=0.85),
    "second": Stroke(RED, 2.5, (7, 4)),
    "third": Stroke(PURPLE, 4, (2, 4)),
    "fourth": Stroke(BLUE, 2, (12, 4)),
    "good": Stroke(GREEN, 5, opacity=0.8),
    "violated": Stroke(RED, 4),
}
HALO = Marker("value", "circle", SKY, SKY, opacity=0.45)
RING = Marker("in focus", "circle", WHITE, RED, opacity=0)
UNSEEN = Marker("", "circle", WHITE, WHITE, opacity=0)

"""What all lessons share: controls above, and a picture beside the claims that are checked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import ipywidgets

from ..errors import TrackPathsError
from ..visual.canvas import Canvas
from ..visual.palette import MIST, RED
from ..visual.picture import Picture
from ..visual.still import HOW_TO_RUN, LeavesStill
from ..visual.svg import as_text, to_svg
from ..visual.theme import themed
from . import facts
from .charts import NARROW, WIDTH, arranged
from .facts import Fact

_CONTROL = {"style": {"description_width": "initial"}}
_SPACED = {"width": "auto", "max_width": "95%", "margin": "2px 16px 2px 2px"}
_ROW = {"flex_flow": "row wrap"}


@dataclass(frozen=True)
class View:
    """What a lesson shows in one state. `chart` is an SVG document, NARROW beside a picture."""

    picture: Picture | None
    facts: Sequence[Fact]
    chart: str = ""

    def to_svg(self) -> str:
        """All of it as one SVG document, with the facts at the bottom."""
        if self.picture is None:
            above = [[self.chart]] if self.chart else []
            return arranged([*above, [facts.to_svg(self.facts, WIDTH)]])
        if self.chart:
            below = [facts.to_svg(self.facts, WIDTH - NARROW), self.chart]
        else:
            below = [facts.to_svg(self.facts, WIDTH)]
        return arranged([[to_svg(self.picture)], below])


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """A slider, over whole numbers unless the step is a fraction."""
    kind = ipywidgets.IntSlider if step == 1 else ipywidgets.FloatSlider
    return kind(value, min=low, max=high, step=step, description=label, **_CONTROL)


def choice(label: str, options: Iterable[str]) -> Any:
    """A drop-down list."""
    return ipywidgets.Dropdown(options=list(options), description=label, layout=_SPACED, **_CONTROL)


def switch(label: str, value: bool = False) -> Any:
    """A checkbox."""
    return ipywidgets.Checkbox(value, description=label, indent=False, layout=_SPACED)


class Lesson(LeavesStill, ipywidgets.VBox):  # type: ignore[misc]
    """A subclass sets up its state, calls `__init__` with its controls, and defines `view`.

    `view` is called again after each change. To take clicks on vertices, define `clicked`.
    A control that is None is left out.
    """

    hint = ""

    def __init__(self, *controls: Any) -> None:
        present = [control for control in controls if control is not None]
        self.controls = {control.description: control for control in present}
        for control in present:
            control.observe(lambda _: self.act(), "value")
        self.shown = self.view()
        self.error = ipywidgets.HTML()
        self.canvas: Any = self._new_canvas()
        # Without a picture, the chart takes the main column.
        self._main = self.canvas or ipywidgets.HTML()
        self._main.layout = _column(share=3, least=420)
        self._beside = ipywidgets.HTML(layout=_column(share=1, least=300))
        self._write_facts()
        parts = [
            ipywidgets.HTML(f'<div style="line-height:1.5"><i>{as_text(self.hint)}</i></div>'),
            ipywidgets.HBox(present, layout=_ROW),
            self.error,
            ipywidgets.HBox([self._main, self._beside], layout=_ROW),
        ]
        border = f"1px solid var(--jp-border-color2, {MIST})"
        super().__init__(parts, layout={"max_width": "1100px", "border": border, "padding": "6px"})

    def _new_canvas(self) -> Canvas | None:
        if self.shown.picture is None:
            return None
        if (clicked := getattr(self, "clicked", None)) is None:
            return Canvas(self.shown.picture)
        return Canvas(self.shown.picture, partial(self.act, clicked))

    def _write_facts(self) -> None:
        view = self.shown
        rows = f'<div style="max-height:400px;overflow:auto">{facts.to_html(view.facts)}</div>'
        if self.canvas is None:
            self._main.value, self._beside.value = _card(view.chart), _card(rows)
        else:
            self._beside.value = _card(rows + view.chart)

    def view(self) -> View:
        """The picture and the facts of the present state."""
        raise NotImplementedError

    def button(self, label: str, action: Callable[[], object]) -> Any:
        """A button that changes the state."""
        button = ipywidgets.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda _: self.act(action))
        return button

    def act(self, action: Callable[..., object] = lambda: None, *arguments: Any) -> None:
        """Change the state and draw again. JupyterLab hides a callback's error, so show it here."""
        try:
            action(*arguments)
            self.shown = self.view()
            if self.canvas is not None and self.shown.picture is not None:
                self.canvas.show(self.shown.picture)
            self._write_facts()
            self.error.value = ""
        except Exception as error:
            kind = "" if isinstance(error, TrackPathsError) else f"{type(error).__name__}: "
            message = as_text(f"{kind}{error}")
            self.error.value = f'<b role="alert" style="color:{RED}">{message}</b>'

    def __repr__(self) -> str:
        """The claims without their numbers, which depend on how a solver breaks ties."""
        rows = [str(fact) for fact in self.shown.facts if fact.holds is not None]
        return "\n".join([f"<{type(self).__name__}: {HOW_TO_RUN}>", *rows])

    def still(self) -> tuple[str, str]:
        return self.shown.to_svg(), repr(self)


class SetLesson(Lesson):
    """A lesson in which a click puts a vertex into the set `chosen` or takes it out."""

    chosen: set[Any]

    def clicked(self, vertex: Any) -> None:
        """Toggle the vertex."""
        self.chosen ^= {vertex}

    def preset(self, label: str, vertices: Callable[[], Iterable[Any]] = tuple) -> Any:
        """A button that replaces the set."""
        return self.button(label, lambda: setattr(self, "chosen", set(vertices())))


def _column(share: int, least: int) -> dict[str, str]:
    """The layout of a column, which goes below its neighbour where it would get under `least`."""
    return {"flex": f"{share} 1 {least}px", "min_width": "0", "height": "auto", "margin": "0"}


def _card(html: str) -> str:
    """HTML in the colours of JupyterLab's theme, which MathJax leaves alone."""
    return themed(f'<div style="line-height:1.4;padding:6px">{html}</div>')

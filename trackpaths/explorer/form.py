"""The controls that state the question. Those that do not apply stay out of sight."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..core.options import SITES
from ..core.sites import Sites
from ..errors import InputError
from ..solution import tidy
from .columns import ColumnQuestion, columns_text, parse_columns
from .edits import weight_holders
from .inputs import Input, typed_path
from .notices import Notices
from .question import PROBLEMS
from .search import Search, lined_up
from .state import ExplorerState
from .transfer import Upload

_NOT_WEIGHTS = {"name", "label", "id", "x", "y", "lon", "lat", "longitude", "latitude", "through"}
_METHODS = {
    "auto: the best in the time": "auto",
    "approx: the paper's": "approx",
    "direct: one LP": "direct",
    "exact: until proved": "exact",
}
_SUBJECTS = {"each trip's route": "routes", "its origin and destination": "pairs"}
_DETECTION_TIP = "The chance that a tracker reads a vehicle that passes it"


class Form(widgets.VBox):  # type: ignore[misc]
    """Calls `on_change(name, read)` when the reader changes the field `name` of the Question.

    `read()` gives the new value. It is left to the caller, because it may raise an error to show.
    """

    def __init__(self, on_change: Callable[[str, Callable[[], Any]], None]) -> None:
        problems = [(words, problem) for problem, words in PROBLEMS.items()]
        on_enter = {"continuous_update": False}
        self.fields = {
            "problem": widgets.Dropdown(options=problems, **lined_up("Problem")),
            "on": widgets.Dropdown(options=SITES, **lined_up("Trackers on")),
            "connectors": widgets.Checkbox(**lined_up("also on zone connectors")),
            "source": Search("Source", "source"),
            "target": Search("Target", "target"),
            "demand": widgets.Text(
                placeholder="path of a trip table", **on_enter, **lined_up("Demand")
            ),
            "k": widgets.BoundedIntText(min=1, max=20, **lined_up("Routes/pair")),
            "about": widgets.Dropdown(options=_SUBJECTS, **lined_up("To tell")),
            "detection": widgets.BoundedFloatText(
                min=0.01, max=1, step=0.05, tooltip=_DETECTION_TIP, **lined_up("Detection")
            ),
            "lengths": widgets.Dropdown(**lined_up("Shortest by")),
            "faults": widgets.BoundedIntText(min=0, max=1000, **lined_up("Faults")),
            "weights": widgets.Dropdown(**lined_up("Weights")),
            "budget": widgets.FloatSlider(**on_enter, **lined_up("Budget")),
        }
        self.notices = Notices()
        self.upload = Upload("File…", self.notices, self._uploaded)
        self.fields["demand"].layout = {"flex": "1 1 0", "min_width": "0"}
        self.rows = self.fields | {"demand": widgets.HBox([self.fields["demand"], self.upload])}
        self.method = widgets.Dropdown(**lined_up("Method"))
        self.time_limit = widgets.Text(placeholder="seconds (auto: 30)", **lined_up("Time limit"))
        super().__init__([*self.rows.values(), self.method, self.time_limit])
        # These two are about the demand's file. The screen puts them beside what is said of it.
        self.columns = widgets.Text(
            placeholder="of the demand, as trips=AM", **on_enter, **lined_up("Columns")
        )
        self.column_question = ColumnQuestion(self.columns)
        self._sites: Sites | None = None
        self._demand: Input | None = None
        # The thread that is filling in the controls. Changes in any other are the reader's.
        self._filling_thread: int | None = None
        self._on_change = on_change
        for name, control in self.fields.items():
            control.observe(partial(self._changed, name, partial(self._value, name)), "value")
        self.columns.observe(partial(self._changed, "demand", self._demand_with), "value")

    def _changed(self, name: str, interpret: Callable[[Any], Any], change: Any) -> None:
        if self._filling_thread != threading.get_ident():
            self._on_change(name, partial(interpret, change.new))

    def _uploaded(self, data: bytes, name: str) -> None:
        self._on_change("demand", lambda: Input("upload", name, data))

    def _value(self, name: str, entered: Any) -> Any:
        if name == "demand":
            return typed_path(entered)
        if name == "budget":
            return tidy(entered)
        if name == "detection":
            return round(entered, 6)
        if name in ("source", "target"):
            return self.fields[name].site(entered)
        return entered

    def _demand_with(self, columns: str) -> Input | None:
        if self._demand is None:
            return None
        options = {key: value for key, value in self._demand.options.items() if key != "columns"}
        if columns.strip():
            options["columns"] = parse_columns(columns)
        return replace(self._demand, options=options)

    def seconds(self) -> float | None:
        """The time limit, if one is typed."""
        text = self.time_limit.value.strip()
        if not text:
            return None
        try:
            seconds = float(text.removesuffix("s").replace(",", "."))
        except ValueError:
            seconds = 0
        if not 0 < seconds < float("inf"):
            raise InputError(f"the time limit is {text!r}; type a number of seconds above 0")
        return seconds

    def show(self, state: ExplorerState, most_budget: float, *, locked: bool) -> None:
        """Make the controls say what the question says. The slider ends at `most_budget`."""
        self._filling_thread = threading.get_ident()
        try:
            if state.sites is not self._sites:
                self._offer_choices(state)
            self._scale_slider(max(most_budget, state.question.budget))
            self._fill_in(state)
        finally:
            self._filling_thread = None
        self._show_what_applies(state)
        self.column_question.ask_about(state.error)
        for control in *self.fields.values(), self.method, self.time_limit, self.columns:
            control.disabled = locked

    def _offer_choices(self, state: ExplorerState) -> None:
        self._sites = sites = state.sites
        for end in "source", "target":
            self.fields[end].offer(state.loaded.vertices)
        weights = _numeric_attributes(weight_holders(sites))
        self.fields["weights"].options = {f"1 for each {sites.noun}": ""} | weights
        lengths = _numeric_attributes(state.loaded.graph.es)
        self.fields["lengths"].options = {"number of links": ""} | lengths

    def _scale_slider(self, most: float) -> None:
        slider = self.fields["budget"]
        slider.max = most
        if most >= 20 or most == int(most):
            slider.step, slider.readout_format = 1, ".0f"
        else:
            slider.step, slider.readout_format = most / 100, ".3g"

    def _fill_in(self, state: ExplorerState) -> None:
        question = state.question
        self._demand = demand = question.demand
        for name, control in self.fields.items():
            if name == "demand":
                control.value = demand.name if demand else ""
            elif name in ("source", "target"):
                control.show(getattr(question, name))
            else:
                control.value = getattr(question, name)
        self.columns.value = columns_text(demand.options.get("columns")) if demand else ""

    def _show_what_applies(self, state: ExplorerState) -> None:
        question = state.question
        has_choice = {
            "weights": len(self.fields["weights"].options) > 1,
            "lengths": len(self.fields["lengths"].options) > 1,
            "connectors": bool(state.sites.connectors),
        }
        for name, row in self.rows.items():
            set_visible(row, name in question.applying and has_choice.get(name, True))
        for control in self.method, self.time_limit:
            set_visible(control, not question.has_budget)
        is_a_file = question.demand is not None and question.demand.kind != "example"
        set_visible(self.columns, question.has_budget and is_a_file)
        # Only feedback sets have the method "direct".
        methods = {
            words: method
            for words, method in _METHODS.items()
            if method != "direct" or not question.family
        }
        if methods != self.method.options:
            chosen, self.method.options = self.method.value, methods
            self.method.value = chosen if chosen in methods.values() else "auto"


def set_visible(widget: Any, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def _numeric_attributes(items: Any) -> dict[str, str]:
    """The attributes that hold some number, as the options of a drop-down list."""
    names = (name for name in items.attributes() if name.casefold() not in _NOT_WEIGHTS)
    return {name: name for name in names if any(map(_is_number, items[name]))}


def _is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return False
    return not isinstance(value, bool)

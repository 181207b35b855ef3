"""The explorer's widgets: where they stand, and what they show of a session."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..result import Chart
from ..visual.canvas import Canvas, Panel
from ..visual.charts import chart_svg
from ..visual.svg import as_text
from ..visual.theme import themed
from ..wording import counted
from . import edits, planner, surveyor, view, words
from .downloads import buttons_for
from .form import Form, set_visible
from .job import Job
from .loader import Loader
from .notices import Notices
from .script import script
from .search import Search
from .session import Session
from .solver import MORE_SECONDS
from .state import ExplorerState, LoadedGraph
from .transfer import Code, Downloads

_STYLE = Path(__file__).with_name("explorer.css").read_text(encoding="utf-8")
_CHART_WIDTH = 310
# The forecast for up to so many routes takes too little time to be worth a second drawing.
_QUICK_ROUTES = 20_000
_ENDS = ("source", "target")
# The text and the tooltip of each button.
_BUTTONS = {
    "undo": ("Undo", "Take back the last click, choice, solve or load"),
    "redo": ("Redo", "Bring it back"),
    "mark": ("Mark it", "Do to the site found what a click would"),
    "check": ("Check for longer", "For 30 s, or the time limit"),
    "zoom": ("Zoom to what fails", "Where the two routes part, or the cycle"),
    "travel": ("Send a traveller", "Decode a random route from its sightings"),
    "clear": ("Clear", "Drop the set; a second press frees required and forbidden sites"),
}


class Screen(Panel):
    """The layout of the explorer.

    `notices` tells of the last action. Of the state on screen, `obstacle` holds the error that
    keeps it from an answer, and `remarks` the warnings.
    """

    def __init__(
        self, loader: Loader, form: Form, job: Job, canvas: Canvas, downloads: Downloads
    ) -> None:
        self.loader, self.form, self.job = loader, form, job
        self.canvas, self.downloads, self.code = canvas, downloads, Code()
        self.notices, self.obstacle, self.remarks = form.notices, Notices(), Notices()
        self.opening = widgets.HTML()
        self.summary = widgets.HTML(layout={"flex": "1 1 0"})
        self.curve = widgets.HTML()
        self.explanation = widgets.HTML()
        self.readings = widgets.HTML()
        self.download_label = widgets.HTML()
        self.mode = widgets.ToggleButtons(style={"button_width": "auto"})
        self.mode.observe(lambda _: self._aim(), "value")
        self.search = Search("Find")
        self.search.layout = {"flex": "1 1 110px", "min_width": "0"}
        self.search.style.description_width = "auto"
        self.buttons = {
            name: widgets.Button(description=text, tooltip=tip, layout={"width": "auto"})
            for name, (text, tip) in _BUTTONS.items()
        }
        # The site that Find has led to.
        self.found: Any = None
        self._shown: ExplorerState | None = None
        self._pictures = view.ResultPictures()
        super().__init__(self._arranged())
        self.add_class("trackpaths-explorer")

    def _arranged(self) -> list[Any]:
        def row(*children: Any) -> Any:
            return widgets.Box(children, _dom_classes=["trackpaths-row"])

        buttons = self.buttons
        side = [
            row(self.summary, buttons["undo"], buttons["redo"]),
            self.form,
            self.job,
            self.notices,
            self.obstacle,
            self.form.column_question,
            self.curve,
            row(buttons["check"], buttons["zoom"], buttons["travel"], buttons["clear"]),
            self.explanation,
            self.form.columns,
        ]
        main = [
            row(widgets.Label("A click marks"), self.mode, self.search, buttons["mark"]),
            self.canvas,
            widgets.VBox([self.remarks, self.readings], _dom_classes=["trackpaths-notes"]),
        ]
        body = [
            widgets.VBox(side, _dom_classes=["trackpaths-side"]),
            widgets.VBox(main, _dom_classes=["trackpaths-main"]),
        ]
        return [
            widgets.HTML(f"<style>{_STYLE}</style>", layout={"display": "none"}),
            self.opening,
            self.loader,
            widgets.Box(body, _dom_classes=["trackpaths-body"]),
            row(self.download_label, self.downloads, self.code),
            self.downloads.notices,
        ]

    def show(self, session: Session, overlay: Mapping[str, Any]) -> None:
        """Bring every widget up to date."""
        state, locked = session.state, self.job.locks
        most_budget, curve, solve_button = 0.0, "", "Solve"
        if state.question.problem == "survey":
            most_budget = surveyor.reach(session, state)
            curve = _chart(surveyor.chart(session, state))
            solve_button = self._survey_button(session)
        elif state.question.problem == "plan":
            most_budget = planner.enough(session, state)
            curve = _plan_curve(session, state)
            solve_button = f"Search {MORE_SECONDS} s more"
        self.form.show(state, most_budget, locked=locked)
        if state is not self._shown:
            self._describe(state)
        self.curve.value = curve
        set_visible(self.curve, bool(curve))
        self.job.label(solve_button, words.ending(state))
        self._draw(session, overlay)
        useful = {
            "mark": self.found is not None,
            "check": state.undecided,
            "zoom": bool(view.failing_vertices(self.canvas.picture)),
            "travel": bool(state.question.family and state.answer),
            "clear": edits.can_clear(state),
        }
        for name, is_useful in useful.items():
            set_visible(self.buttons[name], is_useful)
        self.buttons["undo"].disabled = locked or not session.past
        self.buttons["redo"].disabled = locked or not session.future

    def show_sites_early(self, session: Session) -> None:
        """Draw a large survey's sites before their forecast is made, which takes seconds."""
        state = session.state
        whole = surveyor.longest(session, state) if state.question.problem == "survey" else None
        if whole is not None and state.answer is None and len(whole.flows) > _QUICK_ROUTES:
            self._draw(session, {})

    def _draw(self, session: Session, overlay: Mapping[str, Any]) -> None:
        state = session.state
        question, layout = state.question, state.loaded.layout
        whole = surveyor.longest(session, state) if question.problem == "survey" else None
        if whole is None:
            shown = self._pictures.of(layout, state.result)
        else:
            shown = view.first_sites(self._pictures.of(layout, whole), whole, question.budget)
        self.canvas.show(view.picture(state, shown, session.lower_bound(state), overlay))

    def _survey_button(self, session: Session) -> str:
        """A survey follows the controls by itself, so its button is seldom needed."""
        if self.job.running:
            return ""
        if session.state.answer is None:
            return "Choose sites"
        return "Extend the slider" if surveyor.can_go_further(session, session.state) else ""

    def _describe(self, state: ExplorerState) -> None:
        """Update the texts, which depend on the state alone."""
        before, self._shown = self._shown, state
        is_new_graph = before is None or before.loaded is not state.loaded
        if is_new_graph:
            self._describe_graph(state.loaded)
        self._offer_modes(state, afresh=is_new_graph)
        self.opening.value = _paragraphs("opening", [words.opening(state.question)])
        self.explanation.value = _paragraphs("explanation", words.explanation(state))
        self.readings.value = _paragraphs("readings", (f"Read {r}" for r in state.notes.readings))
        set_visible(self.readings, bool(state.notes.readings))
        self.obstacle.say(error=state.error)
        self.remarks.say(*state.notes.warnings)
        label, flaw = "Download as", words.failure(state)
        if flaw and not state.question.missing and not words.is_fresh_start(state):
            label = f'<b style="color:var(--jp-error-color1)">This set {flaw}.</b> {label}'
        self.download_label.value = label
        self.code.text = script(state)

    def _describe_graph(self, loaded: LoadedGraph) -> None:
        self.loader.show(loaded.input)
        self.downloads.kinds = buttons_for(loaded)
        vertices = counted(loaded.network.size, "vertex", "vertices")
        links = counted(loaded.graph.ecount(), "arc" if loaded.graph.is_directed() else "edge")
        name = as_text(loaded.input.file_name)
        self.summary.value = _part("summary", f"<b>{name}</b><br>{vertices}, {links}")

    def _offer_modes(self, state: ExplorerState, *, afresh: bool) -> None:
        """Keep the mode of a click, unless an end is missing or has just been chosen."""
        question, mode = state.question, self.mode.value
        modes = {"required": "required", "forbidden": "forbidden"}
        if question.family:
            modes = {"source": "source", "target": "target", "tracker": "chosen"} | modes
        elif not question.has_budget:
            modes = {"in the set": "chosen"} | modes
        if modes != self.mode.options:
            self.mode.options, afresh = modes, True
        if question.missing in _ENDS:
            mode = question.missing
        elif afresh or mode in _ENDS:
            mode = "forbidden" if question.has_budget else "chosen"
        self.mode.value = mode
        self._aim()

    def _aim(self) -> None:
        """Let a click or a search find vertices while an end is chosen, and sites otherwise."""
        if state := self._shown:
            sites = state.loaded.vertices if self.mode.value in _ENDS else state.sites
            self.canvas.aim = sites.on
            if self.search.offer(sites):
                self.found = None
                set_visible(self.buttons["mark"], False)


def _plan_curve(session: Session, state: ExplorerState) -> str:
    """The chart of the plans so far, which says so while it is rough."""
    if (curve := planner.curve(session, state)) is None:
        return ""
    chart, unproved = curve.chart(state.result), sum(not plan.optimal for plan in curve.plans)
    caveats = []
    if planner.next_search(session, state):
        caveats.append("This curve is not finished.")
    if unproved:
        caveats.append(
            f"{counted(unproved, 'point is', 'points are')} not proved, after seconds of search: "
            "the best plans lie between the line and the bound."
        )
    if not caveats:
        return _chart(chart)
    rough = replace(chart, up=f"Rough: {chart.up}")
    return _chart(rough) + _paragraphs("caveat", [" ".join(caveats)])


def _chart(chart: Chart | None) -> str:
    if chart is None:
        return ""
    return _part("curve", themed(chart_svg(chart, width=_CHART_WIDTH)))


def _paragraphs(name: str, texts: Iterable[str]) -> str:
    # A browser may break a line after the hyphen of "->".
    unbroken = (text.replace("->", "→") for text in texts)
    return _part(name, "".join(f"<p>{as_text(text)}</p>" for text in unbroken))


def _part(name: str, html: str) -> str:
    """HTML under a class of explorer.css, where MathJax leaves it alone."""
    return f'<div class="trackpaths-{name} tex2jax_ignore mathjax_ignore">{html}</div>'

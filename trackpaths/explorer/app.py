"""What the explorer does when the reader acts."""

from __future__ import annotations

import itertools
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from ..errors import InputError
from ..visual.canvas import Canvas
from ..visual.picture import Picture
from . import edits, view
from .downloads import download
from .form import Form
from .gallery import FIRST
from .inputs import Input
from .job import Job
from .loader import Loader
from .screen import Screen
from .session import Session
from .solver import Solver
from .state import ExplorerState, LoadedGraph
from .transfer import Downloads
from .traveller import travel


class Explorer(Screen):
    """The widget of `explore`. `graph` and `result` are what it shows at the moment."""

    def __init__(self, graph: Any = None) -> None:
        # Callbacks and the solving thread take turns at the session.
        self._lock = threading.RLock()
        self._seeds = itertools.count()
        # Fields of the picture that hold until the next change: a journey, or a site found.
        self._overlay: dict[str, Any] = {}
        loaded = _as_loaded(graph)
        self.session = session = Session(edits.opened(loaded, None))
        super().__init__(
            Loader(self._open),
            Form(self._ask),
            Job(self._lock, self._ended),
            Canvas(Picture(loaded.layout), self._pick, wheel_zoom=True, on_render=self.resend),
            Downloads(self._download),
        )
        self.solver = Solver(session, self.job)
        self.job.solve.on_click(lambda _: self._change(self._solve))
        self.search.observe(lambda _: self._do_and_show(self._find), "value")
        actions: dict[str, Callable[[], None]] = {
            "undo": partial(self._change, session.undo),
            "redo": partial(self._change, session.redo),
            "mark": lambda: self._pick(self.found),
            "check": partial(self._change, lambda: self.solver.check(self.form.seconds())),
            "zoom": partial(self._do_and_show, self._zoom),
            "travel": partial(self._do_and_show, self._travel),
            "clear": partial(self._edit, edits.cleared),
        }
        for name, action in actions.items():
            self.buttons[name].on_click(lambda _, action=action: action())
        self._do_and_show(self._solve_example)
        # A saved notebook keeps the first picture, which should show the example solved.
        self.job.wait()

    @classmethod
    def window(cls, graph: Input | None, demand: Input | None) -> Explorer:
        """An explorer that fills the page. With a demand, it starts on a survey."""
        explorer = cls(LoadedGraph.read(graph) if graph else None)
        explorer.add_class("trackpaths-window")
        if demand is not None:
            explorer._edit(partial(edits.asked, problem="survey", on="links", demand=demand))
        return explorer

    @property
    def graph(self) -> Any:
        return self.session.state.loaded.graph

    @property
    def result(self) -> Any:
        """The result on screen, or None while the question is incomplete or undecided."""
        return self.session.state.result

    def close(self) -> None:
        # ipywidgets also closes a widget whose __init__ has failed.
        if hasattr(self, "job"):
            self.job.drop()
        super().close()

    def resend(self) -> None:
        with self._lock:
            super().resend()

    def _do_and_show(self, action: Callable[[], None]) -> None:
        """Do what the reader asked, then show the outcome, be it an error."""
        with self._lock:
            self.notices.clear()
            with self.notices.catching():
                action()
            self._refresh()

    def _change(self, action: Callable[[], None]) -> None:
        """Do what may lead to another state. Automatic work is dropped for it, and resumes."""

        def change() -> None:
            self._require_idle()
            self.job.drop()
            self._overlay = {}
            self.downloads.notices.clear()
            try:
                action()
                self.show_sites_early(self.session)
            finally:
                self.solver.go_on()

        self._do_and_show(change)

    def _edit(self, edit: Callable[[ExplorerState], ExplorerState]) -> None:
        self._change(lambda: self.session.change(edit(self.session.state)))

    def _require_idle(self) -> None:
        if self.job.locks:
            raise InputError("a solve is running; wait for it or press Cancel")

    def _refresh(self) -> None:
        with self.notices.catching():
            self.show(self.session, self._overlay)

    def _ended(self) -> None:
        if not self.job.automatic:
            # An error about what was tried during the solve is out of date now.
            self.notices.clear()
            self._overlay = {}
        if not self.job.cancelled:
            with self.notices.catching():
                self.solver.go_on()
        self._refresh()

    def _open(self, loaded: LoadedGraph) -> None:
        def open_graph() -> None:
            self.session.change(edits.opened(loaded, self.session.state))
            self._solve_example()

        with self._lock:
            self._require_idle()
            self._change(open_graph)

    def _solve_example(self) -> None:
        """An example that comes with its ends is solved unasked."""
        state = self.session.state
        question = state.question
        if state.loaded.input.kind == "example" and question.family and not question.missing:
            self.solver.solve("auto", None, automatic=True)

    def _ask(self, name: str, read: Callable[[], Any]) -> None:
        self._edit(lambda state: edits.asked(state, **{name: read()}))

    def _pick(self, site: Any) -> None:
        self._edit(partial(edits.clicked, mode=self.mode.value, site=site))

    def _solve(self) -> None:
        if self.session.state.question.has_budget:
            self.solver.go_further()
        else:
            self.solver.solve(self.form.method.value, self.form.seconds())

    def _find(self) -> None:
        self.found, self._overlay = None, {}
        if (site := self.search.site(self.search.value)) is not None:
            self.found, self._overlay = site, {"rings": [site], "legend": {"ring": "found"}}
            self.canvas.zoom_to([site])

    def _zoom(self) -> None:
        self.canvas.zoom_to(view.failing_vertices(self.canvas.picture))

    def _travel(self) -> None:
        self._overlay = travel(self.session.state, next(self._seeds))

    def _download(self, kind: str) -> tuple[str, str]:
        with self._lock:
            return download(self.session.state, self.canvas.picture, kind)


def _as_loaded(graph: Any) -> LoadedGraph:
    if graph is None:
        return LoadedGraph.read(Input("example", FIRST))
    return graph if isinstance(graph, LoadedGraph) else LoadedGraph(graph, Input("given", "graph"))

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
from .board import Board
from .downloads import download
from .form import Form
from .gallery import FIRST
from .job import Job
from .loader import Loader
from .origin import Origin
from .session import Session
from .solver import Solver
from .state import Ground, State
from .transfer import Downloads
from .traveller import travel


class Explorer(Board):
    """The widget of `explore`. `graph` and `result` are what it shows at the moment."""

    def __init__(self, graph: Any = None) -> None:
        # Callbacks and the solving thread take turns at the session.
        self._lock = threading.RLock()
        self._seeds = itertools.count()
        # Fields of the picture that hold until the next change: a journey, or a site found.
        self._overlay: dict[str, Any] = {}
        ground = _ground_of(graph)
        self.session = session = Session(edits.opened(ground, None))
        super().__init__(
            Loader(self._take),
            Form(self._answer),
            Job(self._lock, self._ended),
            Canvas(Picture(ground.layout), self._pick, wheel_zoom=True, on_render=self.resend),
            Downloads(self._download),
        )
        self.solver = Solver(session, self.job)
        self.job.solve.on_click(lambda _: self._change(self._solve))
        self.search.observe(lambda _: self._act(self._find), "value")
        actions: dict[str, Callable[[], None]] = {
            "undo": partial(self._change, session.undo),
            "redo": partial(self._change, session.redo),
            "mark": lambda: self._pick(self.found),
            "check": partial(self._change, lambda: self.solver.check(self.form.seconds())),
            "zoom": partial(self._act, self._zoom),
            "travel": partial(self._act, self._travel),
            "clear": partial(self._edit, edits.cleared),
        }
        for name, action in actions.items():
            self.buttons[name].on_click(lambda _, action=action: action())
        self._act(self._greet)
        # So that the picture which a saved notebook keeps of the example is its answer.
        self.job.wait()

    @classmethod
    def window(cls, origin: Origin | None, demand: Origin | None) -> Explorer:
        """An explorer that fills the page. With a demand, it starts on a plan."""
        explorer = cls(origin and Ground.read(origin))
        explorer.add_class("trackpaths-window")
        if demand is not None:
            explorer._edit(partial(edits.asked, problem="plan", demand=demand))
        return explorer

    @property
    def graph(self) -> Any:
        return self.session.state.ground.graph

    @property
    def result(self) -> Any:
        """A Solution, a Verdict, a Plan or None."""
        return self.session.state.result

    def close(self) -> None:
        if hasattr(self, "job"):
            self.job.drop()
        super().close()

    def resend(self) -> None:
        with self._lock:
            super().resend()

    def _act(self, action: Callable[[], None]) -> None:
        """Do what the reader asked, then show the outcome, be it an error."""
        with self._lock:
            self.notices.clear()
            with self.notices.catching():
                action()
            self._refresh()

    def _change(self, action: Callable[[], None]) -> None:
        """An action that may lead to another state. Work that nobody asked for makes way."""

        def change() -> None:
            self._require_idle()
            self.job.drop()
            self._overlay = {}
            self.downloads.notices.clear()
            try:
                action()
            finally:
                self.solver.go_on()

        self._act(change)

    def _edit(self, edit: Callable[[State], State]) -> None:
        self._change(lambda: self.session.change(edit(self.session.state)))

    def _require_idle(self) -> None:
        if self.job.locks:
            raise InputError("a solve is running; wait for it or press Cancel")

    def _refresh(self) -> None:
        with self.notices.catching():
            self.show(self.session, self._overlay)

    def _ended(self, cancelled: bool, automatic: bool) -> None:
        if not automatic:
            # An error about what was tried during the solve is out of date now.
            self.notices.clear()
            self._overlay = {}
        if not cancelled:
            self.solver.go_on()
        self._refresh()

    def _take(self, ground: Ground) -> None:
        def take() -> None:
            self.session.change(edits.opened(ground, self.session.state))
            self._greet()

        with self._lock:
            self._require_idle()
            self._change(take)

    def _greet(self) -> None:
        """An example that comes with its ends is solved unasked."""
        state = self.session.state
        question = state.question
        if state.ground.origin.kind == "example" and question.family and not question.missing:
            self.solver.solve("auto", None, automatic=True)

    def _answer(self, name: str, value: Callable[[], Any]) -> None:
        self._edit(lambda state: edits.asked(state, **{name: value()}))

    def _pick(self, site: Any) -> None:
        self._edit(partial(edits.clicked, mode=self.mode.value, site=site))

    def _solve(self) -> None:
        seconds = None if self.session.state.question.plans else self.form.seconds()
        self.solver.solve(self.form.method.value, seconds)

    def _find(self) -> None:
        self.found, self._overlay = None, {}
        if (site := self.search.site(self.search.value)) is not None:
            self.found, self._overlay = site, {"rings": [site], "legend": {"ring": "found"}}
            self.canvas.zoom_to([site])

    def _zoom(self) -> None:
        self.canvas.zoom_to(view.trouble(self.canvas.picture))

    def _travel(self) -> None:
        self._overlay = travel(self.session.state, next(self._seeds))

    def _download(self, kind: str) -> tuple[str, str]:
        with self._lock:
            return download(self.session.state, self.canvas.picture, kind)


def _ground_of(graph: Any) -> Ground:
    if graph is None:
        return Ground.read(Origin("example", FIRST))
    return graph if isinstance(graph, Ground) else Ground(graph, Origin("given", "graph"))

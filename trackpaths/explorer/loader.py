"""The four ways to load a graph."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import ipywidgets as widgets

from ..errors import InputError
from ..formats import example_names
from .columns import ColumnQuestion
from .file_options import FileOptions
from .gallery import GALLERY
from .inputs import Input, typed_path
from .notices import Notices
from .state import LoadedGraph
from .transfer import Upload

_ROW = {"flex_flow": "row wrap", "align_items": "flex-start"}
_GROWS = {"flex": "1 1 140px", "width": "auto"}


class Loader(widgets.VBox):  # type: ignore[misc]
    """Calls `take(loaded)` with each graph that it has read."""

    def __init__(self, take: Callable[[LoadedGraph], None]) -> None:
        self._take = take
        self._last: Input | None = None
        self.notices = Notices()
        read_again = self.notices.guarded(self._read_again)
        self.options = FileOptions(read_again)
        self.column_question = ColumnQuestion(self.options.fields["columns"], read_again)
        offered = [(entry.title, name) for name, entry in GALLERY.items()]
        self.example = widgets.Dropdown(
            options=[("choose an example…", ""), *offered], layout=_GROWS
        )
        names = example_names()
        self.other = widgets.Combobox(
            options=names,
            placeholder=f"or search all {len(names)}",
            continuous_update=False,
            layout=_GROWS,
        )
        self._example_shown = ""
        for box in self.example, self.other:
            box.observe(lambda change: self._load_example(change.new.strip()), "value")
        self.upload = Upload("Choose a graph file…", self.notices, self._load_upload)
        self.node_upload = Upload("Add a node table…", self.notices, self._add_node_upload)
        self.path = widgets.Text(placeholder="Path of the graph file", layout=_GROWS)
        self.node_path = widgets.Text(placeholder="Path of a node table (optional)", layout=_GROWS)
        self.pasted = widgets.Textarea(
            placeholder="One edge on each line:\na b\nb c", rows=4, layout=_GROWS
        )
        self.pasted_nodes = widgets.Textarea(
            placeholder="A node table (optional):\nid,cost\na,3", rows=4, layout=_GROWS
        )
        self.load_path = self._button(self._load_path)
        self.load_pasted = self._button(self._load_pasted)
        opener = self.options.opener
        self._pages = {
            "Example": [self.example, self.other],
            "Upload": [self.upload, self.node_upload, opener],
            "Path": [self.path, self.node_path, self.load_path, opener],
            "Paste": [self.pasted, self.pasted_nodes, self.load_pasted, opener],
        }
        self.way = widgets.ToggleButtons(options=list(self._pages), style={"button_width": "auto"})
        self.way.observe(lambda _: self._show_page(), "value")
        self._label = widgets.Label("Graph from")
        self._row = widgets.Box(layout=_ROW)
        super().__init__([self._row, self.notices, self.column_question, self.options])
        self._show_page()

    def _button(self, action: Callable[[], None]) -> Any:
        button = widgets.Button(description="Load", layout={"width": "70px"})
        button.on_click(self.notices.guarded(action))
        return button

    def _show_page(self) -> None:
        self._row.children = [self._label, self.way, *self._pages[self.way.value]]
        if self.way.value == "Example":
            self.options.opener.value = False

    def show(self, shown: Input) -> None:
        """Name the example that is on screen, or the file that the command was given."""
        name = self._example_shown = shown.name if shown.kind == "example" else ""
        self.example.value = name if name in GALLERY else ""
        self.other.value = "" if name in GALLERY else name
        if shown.kind == "path" and not self.path.value:
            self.way.value, self.path.value = "Path", shown.name
            self.node_path.value = shown.nodes.name if shown.nodes else ""
            self.options.show(shown.options)
            self._last = replace(shown, options=self.options.values())

    def _load_example(self, name: str) -> None:
        if name and name != self._example_shown:
            self._load(Input("example", name))

    def _load_upload(self, data: bytes, name: str) -> None:
        self._load(Input("upload", name, data))

    def _add_node_upload(self, data: bytes, name: str) -> None:
        if self._last is None or self._last.kind != "upload":
            raise InputError("choose the graph file first, then its node table")
        self._load(replace(self._last, nodes=Input("upload", name, data)))

    def _load_path(self) -> None:
        graph = typed_path(self.path.value)
        if graph is None:
            raise InputError("type the path of a file on the machine where the kernel runs")
        self._load(replace(graph, nodes=typed_path(self.node_path.value)))

    def _load_pasted(self) -> None:
        if not self.pasted.value.strip():
            raise InputError("paste an edge list first: two names on each line")
        table = self.pasted_nodes.value
        nodes = Input("paste", "pasted nodes", table.encode()) if table.strip() else None
        self._load(Input("paste", "pasted edges", self.pasted.value.encode(), nodes))

    def _read_again(self) -> None:
        if self.way.value == "Path":
            self._load_path()
        elif self.way.value == "Paste":
            self._load_pasted()
        elif self._last is not None and self._last.kind == "upload":
            self._load(self._last)
        else:
            raise InputError("choose a graph file first")

    def _load(self, wanted: Input) -> None:
        last = self._last
        if last and last.name != wanted.name and last.options == self.options.values():
            # Options that settled one file could misread the next.
            self.options.show({})
            self.options.opener.value = False
        self._last = wanted = replace(wanted, options=self.options.values())
        self.notices.say(f"Reading {wanted.name}…")
        # The line stays on screen while the file is read, and is gone at the next drawing.
        self.notices.remarks.clear()
        with self.notices.catching():
            self._take(LoadedGraph.read(wanted))
        self.column_question.ask_about(self.notices.exception)
        if self.notices.error:
            self.example.value = self._example_shown if self._example_shown in GALLERY else ""
            if wanted.kind != "example" and not self.column_question.buttons:
                self.options.opener.value = True

"""The options that settle an ambiguous file, as a form."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets

from .columns import columns_text, parse_columns

_AUTOMATIC = {"automatic": ""}
_YES_NO = {"yes": True, "no": False}
_CHOICES: dict[str, dict[str, Any]] = {
    "delimiter": {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "spaces": " "},
    "header": _YES_NO,
    "decimal": {"point": ".", "comma": ","},
    "comments": _YES_NO,
    "directed": _YES_NO,
}
_HINTS = {
    "format": "e.g. edges or metis",
    "encoding": "e.g. cp1250",
    "columns": "e.g. from=here, to=3",
    "sheet": "its title",
    "crs": "e.g. EPSG:25832 or plane",
}


class FileOptions(widgets.Box):  # type: ignore[misc]
    """The keywords of read_graph as controls, out of sight until the `opener` is pressed."""

    def __init__(self, read_again: Callable[..., None]) -> None:
        look = {"layout": {"width": "240px"}, "style": {"description_width": "70px"}}
        self.fields = {}
        for name, choices in _CHOICES.items():
            options = _AUTOMATIC | choices
            self.fields[name] = widgets.Dropdown(description=name, options=options, **look)
        for name, hint in _HINTS.items():
            self.fields[name] = widgets.Text(description=name, placeholder=hint, **look)
        self.again = widgets.Button(description="Read again")
        self.again.on_click(read_again)
        hidden = {"flex_flow": "row wrap", "display": "none"}
        super().__init__([*self.fields.values(), self.again], layout=hidden)
        self.opener = widgets.ToggleButton(description="File options", layout={"width": "auto"})
        self.opener.observe(self._toggle, "value")

    def _toggle(self, change: Any) -> None:
        self.layout.display = None if change.new else "none"

    def values(self) -> dict[str, Any]:
        """The keywords for read_graph."""
        chosen = {name: self.fields[name].value for name in _CHOICES}
        chosen |= {name: self.fields[name].value.strip() for name in _HINTS}
        if chosen["columns"]:
            chosen["columns"] = parse_columns(chosen["columns"])
        return {name: value for name, value in chosen.items() if value != ""}

    def show(self, options: Mapping[str, Any]) -> None:
        """Fill in these keywords, as far as the controls offer them, and empty the rest."""
        for name, choices in _CHOICES.items():
            value = options.get(name)
            self.fields[name].value = value if value in choices.values() else ""
        for name in _HINTS:
            self.fields[name].value = str(options.get(name, ""))
        self.fields["columns"].value = columns_text(options.get("columns"))

"""A box in which to name a vertex or a link."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from ..core.sites import Sites
from ..formats.writers.names import NetworkNames
from ..visual.layout import MOST_VERTICES


def lined_up(description: str) -> dict[str, Any]:
    """The keywords that line a control up with the others."""
    style = {"description_width": "76px"}
    return {"description": description, "style": style, "layout": {"width": "auto"}}


class Search(widgets.Combobox):  # type: ignore[misc]
    """Suggests sites by label or street, and takes whatever else names one.

    An error calls what was typed by its `role`, such as "source", or else by the kind of site.
    """

    def __init__(self, description: str, role: str = "") -> None:
        look = lined_up(description)
        super().__init__(placeholder="type a name", continuous_update=False, **look)
        self._role = role
        self._sites: Sites | None = None

    def offer(self, sites: Sites) -> bool:
        """Suggest these sites from now on. Returns whether they are others than before."""
        if sites is self._sites:
            return False
        self._sites, self._names = sites, NetworkNames(sites)
        suggested = sites.names[len(sites.barred) :][:MOST_VERTICES]
        self._suggested = {self._caption(site): site for site in suggested}
        self.options = tuple(self._suggested)
        return True

    def show(self, site: Any) -> None:
        self.value = "" if site is None else self._caption(site)

    def site(self, typed: str) -> Any:
        """The site that the text names, or None if there is no text."""
        sites, text = self._sites, typed.strip()
        if sites is None or not text:
            return None
        if typed in self._suggested:
            return self._suggested[typed]
        if text not in sites:
            # The name of a street alone leads to the first site on it.
            starts = (f"{text} (".casefold(), f"{text} / ".casefold())
            for caption, site in self._suggested.items():
                if caption.casefold().startswith(starts):
                    return site
        return sites.names[sites.index(text, self._role or sites.noun)]

    def _caption(self, site: Any) -> str:
        typed, label = self._names.typed(site), self._names.label(site)
        return f"{label} ({typed})" if label else typed

"""What a saved notebook keeps of a picture or a widget, so that it shows with no kernel."""

from __future__ import annotations

import re
from base64 import b64encode
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import Any

import resvg_py

from .palette import FONT, WHITE
from .theme import DARK

Bundle = tuple[dict[str, Any], dict[str, Any]]

# The pixels of a PNG for each pixel of the page, so that it is sharp on fine screens too.
_ZOOM = 1.5
# resvg needs the exact name of an installed font, or it falls back to a serif or drops the text.
# The first of these that is installed is used.
_FAMILIES = (
    *("Arial", "Helvetica", "Liberation Sans", "Noto Sans", "DejaVu Sans", "FreeSans"),
    *("Nimbus Sans", "Roboto", "Open Sans", "Ubuntu", "Cantarell", "DejaVu Sans Mono"),
)
# If its font lacks one sign, resvg sets the whole line in an arbitrary font that has the sign.
# Lines with these signs therefore name a font that has them.
_RARE_SIGNS = re.compile(r"<text(?=[^>]*>[^<]*[∪∖✓✗])")
# In a new kernel, running the one cell would fail for want of the cells above it.
HOW_TO_RUN = "choose Run ▸ Run All Cells to use the widget"
_WIDGET = "application/vnd.jupyter.widget-view+json"


def size_of(svg: str) -> tuple[int, int]:
    """The width and the height of an SVG document, in pixels."""
    width, height = (re.findall(rf' {side}="(\d+)', svg[:400])[0] for side in ("width", "height"))
    return int(width), int(height)


def to_png(svg: str, zoom: float = _ZOOM) -> bytes | None:
    """An SVG document as a PNG; None on a machine that has no font to write its words."""
    if (family := _installed_family()) is None:
        return None
    svg = _RARE_SIGNS.sub('<text font-family="DejaVu Sans, sans-serif"', svg.replace(FONT, family))
    return bytes(resvg_py.svg_to_bytes(svg_string=svg, zoom=zoom, sans_serif_family=family))


@cache
def _installed_family() -> str | None:
    """The first font of _FAMILIES in which resvg can draw a letter."""

    def drawn(family: str, words: str) -> bytes:
        text = f'<text y="9" font-family="{family}">{words}</text>'
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{text}</svg>'
        return bytes(resvg_py.svg_to_bytes(svg_string=svg, serif_family=family))

    blank = drawn("none", "")
    return next((family for family in _FAMILIES if drawn(family, "x") != blank), None)


def _with_dark_colours(svg: str) -> str:
    """An SVG document that, shown as an image on a dark page, takes the dark palette."""
    rules = "".join(
        f'[{paint}="{light}"]{{{paint}:{dark}}}'
        for light, dark in {**DARK, "#fff": DARK[WHITE]}.items()
        for paint in ("fill", "stroke")
    )
    style = f"<style>@media (prefers-color-scheme:dark){{{rules}}}</style>"
    return svg.removesuffix("</svg>") + style + "</svg>"


def bundle(svg: str, text: str, zoom: float = _ZOOM) -> Bundle:
    """A picture's mime bundle. JupyterLab shows only the PNG in a notebook that is not trusted."""
    data = {"image/svg+xml": _with_dark_colours(svg), "text/plain": text}
    if (png := to_png(svg, zoom)) is None:
        return data, {}
    data["image/png"] = b64encode(png).decode()
    return data, {"image/png": {"width": size_of(svg)[0]}}


def data_url(svg: str) -> str:
    """An SVG document as the address of an image."""
    return "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()


def html_bundle(svg: str, text: str, description: str, below: str = "") -> Bundle:
    """A bundle whose SVG is an image within HTML, which shows in a notebook that is not trusted.

    `description` is for those who cannot see the image, and `below` is more HTML to put under it.
    """
    data, metadata = bundle(svg, text)
    url = data_url(data.pop("image/svg+xml"))
    data["text/html"] = f'<img alt="{escape(description)}" src="{url}">{below}'
    return data, metadata


@dataclass(frozen=True, repr=False)
class Still:
    """An SVG document that, as a cell's value, draws itself. `text` is for where it cannot."""

    svg: str
    text: str
    zoom: float = _ZOOM

    def __repr__(self) -> str:
        return self.text

    def _repr_mimebundle_(self, **_options: Any) -> Bundle:
        return bundle(self.svg, self.text, self.zoom)


class LeavesStill:
    """A mixin for a widget that shows a picture of itself where no kernel runs.

    List it before the widget class among the bases, and define `still`.
    """

    model_id: str

    def still(self) -> tuple[str, str]:
        """The present state as an SVG document and as text."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **_options: Any) -> dict[str, Any]:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return bundle(*self.still())[0] | {_WIDGET: view}

    def _ipython_display_(self) -> None:
        from IPython.display import publish_display_data

        publish: Any = publish_display_data
        data = self._repr_mimebundle_()
        svg = data["image/svg+xml"]
        url = data_url(svg)
        # The picture is saved once more in the style, and a large map is much shorter as PNG.
        if "image/png" in data and len(data["image/png"]) < len(url):
            url = "data:image/png;base64," + data["image/png"]
        publish({"text/html": _stand_in(self.model_id, url, *size_of(svg))})
        publish(data, {"image/png": {"width": size_of(svg)[0]}})


def _stand_in(model_id: str, url: str, width: int, height: int) -> str:
    """A style that puts an image over the next output, while that holds no running widget.

    In a trusted notebook JupyterLab always prefers the widget to the pictures of its bundle. Once
    the kernel is gone, it writes "model not found" there: bare text, where a widget has elements.
    """
    own = f".jp-OutputArea-child:has(.trackpaths-still-{model_id})"
    dead = f"{own} + * > .jp-OutputArea-output:not(:has(*))"
    return (
        f'<style class="trackpaths-still-{model_id}">{own}{{display:none}}'
        f"{dead}{{visibility:hidden;font-size:0}}"
        f'{dead}::before{{content:"";display:block;visibility:visible;max-width:{width}px;'
        f"aspect-ratio:{width}/{height};background:url({url}) 0 0/contain no-repeat}}"
        f'{dead}::after{{content:"A saved picture: {HOW_TO_RUN}.";'
        "display:block;visibility:visible;font:italic 13px/2 sans-serif}</style>"
    )

"""How live widgets follow a dark theme of JupyterLab or Voilà.

Pictures are always made in the light colours, since files and saved notebooks keep them. The
browser then swaps each colour of `DARK` for its counterpart, so a change of theme needs no kernel.
"""

from __future__ import annotations

from .palette import BLUE, GREY, INK, MIST, SLATE, WHITE

# The other colours of the palette are as clear on black as on white.
DARK = {
    WHITE: "#111111",
    MIST: "#343C45",
    GREY: "#5F6B78",
    SLATE: "#9AA8B6",
    INK: "#E4E8EC",
    BLUE: "#3D9BDC",
}

_IN_DARK = '[data-jp-theme-light="false"] .trackpaths-themed'


def _style_sheet() -> str:
    rules = [
        f".trackpaths-themed{{background:{WHITE};color:{INK};--trackpaths-paper:{WHITE}}}",
        f"{_IN_DARK}{{background:{DARK[WHITE]};color:{DARK[INK]};--trackpaths-paper:{DARK[WHITE]}}}",
    ]
    for light, dark in (DARK | {"#fff": DARK[WHITE]}).items():
        for paint in "fill", "stroke":
            rules.append(f'{_IN_DARK} [{paint}="{light}"]{{{paint}:{dark}}}')
    return "".join(rules)


STYLE_SHEET = _style_sheet()


def themed(html: str) -> str:
    """HTML whose background, text and inline SVG follow the theme. MathJax leaves it alone."""
    classes = "trackpaths-themed tex2jax_ignore mathjax_ignore"
    return f'<style>{STYLE_SHEET}</style><div class="{classes}">{html}</div>'

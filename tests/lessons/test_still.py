"""What a notebook keeps of pictures and widgets."""

import re
import struct
from base64 import b64decode
from dataclasses import replace
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import pytest
import resvg_py

from trackpaths import lessons
from trackpaths.visual import picture_of, still

DRAW = resvg_py.svg_to_bytes
PICTURE = picture_of(lessons.graph("town"))


@pytest.fixture
def fonts(monkeypatch):
    """Makes resvg see only some font files."""

    def limit(files):
        draw = partial(DRAW, skip_system_fonts=True, font_files=files)
        monkeypatch.setattr(resvg_py, "svg_to_bytes", draw)
        still._installed_family.cache_clear()

    yield limit
    still._installed_family.cache_clear()


def png(picture):
    return b64decode(picture._repr_mimebundle_()[0]["image/png"])


def test_the_png_is_shown_at_the_size_of_the_svg():
    data, metadata = PICTURE._repr_mimebundle_()
    width, _ = still.size_of(data["image/svg+xml"])
    assert metadata["image/png"]["width"] == width
    assert struct.unpack(">I", png(PICTURE)[16:20]) == (1.5 * width,)


def test_a_saved_picture_has_a_dark_colour_for_its_ground_and_its_words():
    svg = PICTURE._repr_mimebundle_()[0]["image/svg+xml"]
    (style,) = ElementTree.fromstring(svg).findall("{*}style")
    assert style.text.startswith("@media (prefers-color-scheme:dark)")
    for colour in re.findall(r'<(?:rect|text)[^>]* (fill="[^"]*")', svg):
        assert f"[{colour}]" in style.text


def installed(name):
    found = sorted(Path("/usr/share/fonts").rglob(name))
    return str(found[0]) if found else pytest.skip(f"{name} is not installed")


def test_one_font_is_enough_for_words_and_no_serif_takes_its_place(fonts):
    fonts([installed("DejaVuSans.ttf")])
    alone = png(replace(PICTURE, title="one"))
    assert alone != png(replace(PICTURE, title="two"))
    fonts([installed("LiberationSerif-Regular.ttf"), installed("DejaVuSans.ttf")])
    assert png(replace(PICTURE, title="one")) == alone


def test_with_no_font_the_words_are_left_to_the_browser(fonts):
    fonts([])
    assert set(PICTURE._repr_mimebundle_()[0]) == {"image/svg+xml", "text/plain"}

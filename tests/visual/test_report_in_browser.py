"""The live map of a report."""

import igraph
import pytest

import trackpaths as tp
from tests.test_browser import browser, page  # noqa: F401
from trackpaths.visual import html_text


def test_a_large_map_shows_numbers_when_a_row_of_the_table_zooms_in(page, tmp_path):  # noqa: F811
    grid = igraph.Graph.Lattice([46, 46], circular=False)
    grid.vs["y"], grid.vs["x"] = zip(*(divmod(v, 46) for v in range(46 * 46)), strict=True)
    sites = tuple(range(1, 2000, 4))
    asked = {"source": 0, "target": 2115}
    solution = tp.Solution(sites, 500, 1, False, None, "auto", 1, parameters=asked)
    (path := tmp_path / "map.html").write_text(html_text(grid, solution), "utf-8")
    page.goto(path.as_uri())
    page.wait_for_selector(".pins", state="attached")
    assert page.locator(".pin").count() == 0
    is_painted = "c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean)"
    assert page.locator(".painted").evaluate(is_painted)

    page.click('[data-site="450"]')
    pin = page.locator(".pins text", has_text="450").bounding_box()
    frame = page.locator("#picture").bounding_box()
    for axis, size in (("x", "width"), ("y", "height")):
        assert pin[axis] + pin[size] / 2 == pytest.approx(frame[axis] + frame[size] / 2, abs=5)

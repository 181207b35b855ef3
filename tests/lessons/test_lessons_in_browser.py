"""A notebook in a real JupyterLab, on a laptop's screen: opened, run, saved and opened again."""

import nbformat
from playwright.sync_api import expect

from tests.lessons.test_lessons_notebooks import ROOT
from tests.test_browser import browser, lab, page  # noqa: F401

PICTURES = "() => [...document.querySelectorAll('.jp-OutputArea img')].map(i => i.naturalWidth)"
STAND_IN = "output => getComputedStyle(output, '::before').backgroundImage"


def test_pictures_show_before_a_run_and_after_it(lab, page, tmp_path):  # noqa: F811
    notebook = nbformat.read(ROOT / "notebooks" / "04-hardness.ipynb", as_version=4)
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"][:2]
    nbformat.write(notebook, tmp_path / "own.ipynb")
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(lab)
    page.wait_for_function(f"({PICTURES})().some(width => width > 700)")

    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
    output = page.locator(".jp-OutputArea-output").last
    expect(output).to_contain_text("The set does not tolerate r faults")
    expect(output.locator(".js-plotly-plot")).to_be_visible()
    assert output.bounding_box()["height"] < 560
    assert output.evaluate(STAND_IN) == "none"

    with page.expect_response(lambda response: "api/contents/own.ipynb/check" in response.url):
        page.keyboard.press("Control+s")
    page.get_by_role("menuitem", name="Kernel", exact=True).click()
    page.locator('.lm-Menu [data-command="kernelmenu:shutdown"]').click()
    page.get_by_text("No Kernel").first.wait_for()
    page.reload()
    expect(output).to_have_text("Error displaying widget: model not found")
    expect(output).to_be_hidden()
    assert output.evaluate(STAND_IN).startswith('url("data:image/')
    assert output.evaluate("output => output.offsetHeight") > 400
    assert "Run All Cells" in output.evaluate(
        "output => getComputedStyle(output, '::after').content"
    )

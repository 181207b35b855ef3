"""The explorer in a real JupyterLab and in Voilà, and the HTML page, in chromium."""

import csv
import json
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time

import igraph
import nbformat
import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

import trackpaths as tp
from trackpaths.visual import html_text

HOSTILE = "<img src=x onerror=alert(1)></script>$x$"
PATIENCE = 60_000

# The place on screen of the vertex whose hover text starts with the given name.
WHERE = """name => {
    const plot = document.querySelector(".js-plotly-plot");
    if (!plot?._fullLayout?.xaxis?._length) return;
    const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
    for (const trace of plot._fullData) {
        const i = (trace.hovertext || []).findIndex(text => text.split("<br>")[0] === name);
        if (i >= 0) return [
            box.x + xaxis._offset + xaxis.l2p(trace.x[i]),
            box.y + yaxis._offset + yaxis.l2p(trace.y[i]),
        ];
    }
}"""
PLOT = "document.querySelector('.trackpaths-plot')"


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        reason = "no chromium on PATH"
        (pytest.fail if os.environ.get("TRACKPATHS_REQUIRE_BROWSER") else pytest.skip)(reason)
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    """A page on which no script may call alert."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE)
    alerts = []

    def answer(dialog):
        if dialog.type == "alert":
            alerts.append(dialog.message)
        dialog.accept()

    page.on("dialog", answer)
    yield page
    page.close()
    assert not alerts


@pytest.fixture
def lab(browser, tmp_path):
    """The address of a notebook that calls explore, in a JupyterLab with settings of its own."""
    cell = nbformat.v4.new_code_cell("import trackpaths as tp\ntp.explore()")
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / "own.ipynb")
    port, token = free_port(), secrets.token_hex()
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        f"--port={port}",
        f"--IdentityProvider.token={token}",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    server = subprocess.Popen(command, cwd=tmp_path, env=own_settings(tmp_path))
    try:
        wait_until_listening(server, port)
        yield f"http://127.0.0.1:{port}/lab/tree/own.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(30)


@pytest.fixture
def window(browser, tmp_path):
    """`trackpaths explore` on a town, for a user whose own voila.json asks for no token."""
    streets = [(f"{x}_{y}", f"{x + 1}_{y}", f"Street {y}") for x in range(24) for y in range(25)]
    streets += [(f"{x}_{y}", f"{x}_{y + 1}", f"Avenue {x}") for x in range(25) for y in range(24)]
    rows = ["source,target,name", *map(",".join, streets)]
    (tmp_path / "town.csv").write_text("\n".join(rows))
    corners = (f"{x}_{y},{1000 * x},{1000 * y}" for x in range(25) for y in range(25))
    (tmp_path / "corners.csv").write_text("\n".join(["id,x,y", *corners]))
    (tmp_path / "voila.json").write_text(json.dumps({"Voila": {"ip": "localhost", "token": ""}}))
    command = [sys.executable, "-m", "trackpaths", "explore", "town.csv", "--nodes", "corners.csv"]
    command += ["--no-browser", "--port", str(free_port())]
    with subprocess.Popen(
        command, cwd=tmp_path, env=own_settings(tmp_path), stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield server, server.stdout.readline().split()[-1]
        finally:
            server.terminate()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def own_settings(folder):
    names = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    return os.environ | {name: str(folder / f".{name}") for name in names}


def wait_until_listening(server, port):
    for _ in range(PATIENCE // 100):
        assert server.poll() is None, "JupyterLab did not start"
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    pytest.fail("JupyterLab does not listen")


class Reader:
    """What a reader does with the explorer."""

    def __init__(self, page):
        self.page = page
        self.title = page.locator(".trackpaths-title")

    def press(self, name):
        self.page.locator(".trackpaths-explorer").get_by_role(
            "button", name=name, exact=True
        ).click()

    def type(self, box, text):
        self.page.get_by_role("combobox", name=box, exact=True).fill(text)
        self.page.keyboard.press("Enter")

    def upload(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.press("Choose a graph file…")
        chooser.value.set_files(path)

    def where(self, site):
        self.page.locator(".trackpaths-plot").scroll_into_view_if_needed()
        return self.page.wait_for_function(WHERE, arg=site).json_value()

    def click(self, site):
        self.page.mouse.click(*self.where(site))

    def download(self, kind):
        with self.page.expect_download() as download:
            self.press(kind)
        self.saved_as = download.value.suggested_filename
        return download.value.path().read_text(encoding="utf-8-sig")

    def view(self):
        return self.page.evaluate(f"{PLOT}.layout.yaxis.range")


class SlowPage:
    """A page that is slow to build its widgets from the state that the kernel has sent it."""

    def __init__(self, browser, address):
        self.page = browser.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.state, self.changes_since = None, 0
        self.page.route_web_socket(re.compile("api/kernels"), self._connect)
        self.page.goto(address)

    def _connect(self, socket):
        self.socket = socket
        socket.connect_to_server().on_message(self._pass_on)

    def _pass_on(self, message):
        data = message if isinstance(message, bytes) else message.encode()
        if b'"update_states"' in data:
            self.state = message
            return
        if self.state is not None and b'"_scene"' in data:
            self.changes_since += 1
        self.socket.send(message)

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE / 1000
        while not condition():
            assert time.monotonic() < deadline, "the kernel's message did not come"
            self.page.wait_for_timeout(20)

    def build_widgets(self):
        self.socket.send(self.state)


def write_edges(path, edges, padding=0):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(
            [("source", "target", "note"), *((u, v, "x" * padding) for u, v in edges)]
        )
    return path


def test_the_explorer_from_upload_to_download(lab, page, tmp_path):
    reader = Reader(page)
    page.goto(lab)
    page.get_by_text("| Idle").wait_for()
    page.locator(".jp-Cell .cm-content").click()
    page.keyboard.press("Control+Enter")
    expect(reader.title).to_contain_text("trackers, proved optimal")
    notebook = page.locator(".jp-WindowedPanel-outer").bounding_box()
    assert page.locator(".trackpaths-explorer").bounding_box()["height"] <= notebook["height"]

    # Two diamonds in a row: each needs one tracker.
    edges = [("s", "a"), ("s", "b"), ("a", "m"), ("b", "m")]
    edges += [("m", "c"), ("m", "d"), ("c", "t"), ("d", "t"), ("t", HOSTILE)]
    reader.press("Upload")
    reader.upload(write_edges(tmp_path / "small.csv", edges))
    expect(page.locator(".trackpaths-summary")).to_contain_text("8 vertices, 9 edges")
    reader.click("s")
    expect(reader.title).to_contain_text("Choose the target")
    reader.click("t")
    expect(reader.title).to_contain_text("With no tracker yet")
    expect(page.locator(".trackpaths-plot")).to_contain_text(HOSTILE[:19])

    whole = reader.view()
    page.locator('[data-title="Zoom out"]').click()
    zoomed = reader.view()
    assert zoomed != pytest.approx(whole)
    reader.press("Solve")
    expect(reader.title).to_have_text("2 trackers, proved optimal")
    assert reader.view() == pytest.approx(zoomed)

    trackers = json.loads(reader.download("JSON"))["vertices"]
    assert tp.verify(edges, "s", "t", trackers)
    reader.click(trackers[0])
    expect(reader.title).to_contain_text("1 chosen, lower bound 2. No")
    expect(page.locator(".trackpaths-legend")).to_contain_text("the other route")
    reader.download("CSV")
    assert reader.saved_as == "small-DOES-NOT-TRACK.csv"
    reader.press("Undo")
    expect(reader.title).to_have_text("2 trackers, proved optimal")

    width = page.evaluate(f"{PLOT}.layout.width")
    page.set_viewport_size({"width": 1266, "height": 768})
    page.wait_for_function(f"{PLOT}.layout.width === {width - 100}")

    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(201_000_000)
    reader.upload(tmp_path / "huge.csv")
    expect(page.locator(".jp-OutputArea [role=alert]")).to_contain_text("huge.csv has 201.0 MB")
    expect(reader.title).to_have_text("2 trackers, proved optimal")

    # Far too hard to prove, and above the 10 MiB that the server takes in one message.
    sparse = igraph.Graph.Hexagonal_Lattice([20, 20])
    hard = [(str(u), str(v)) for u, v in sparse.get_edgelist()]
    hard += [(str(v), str(440 + v * 37 % 440)) for v in range(0, 380, 4)]
    path = write_edges(tmp_path / "hard.csv", hard, padding=9000)
    assert path.stat().st_size > 10 * 2**20
    reader.upload(path)
    expect(reader.title).to_contain_text("Choose the source")
    reader.type("Source", "0")
    expect(reader.title).to_contain_text("Choose the target")
    reader.type("Target", "879")
    expect(reader.title).to_contain_text("With no tracker yet")
    page.get_by_role("combobox", name="Method").select_option("exact: until proved")
    reader.press("Solve")
    expect(page.locator(".trackpaths-progress")).to_contain_text(re.compile(r"bound [1-9]"))
    reader.press("Cancel")
    expect(page.locator(".trackpaths-progress")).to_contain_text("Cancelled")
    expect(reader.title).to_contain_text("lower bound")
    headline = reader.title.inner_text()

    page.locator(".jp-Cell .cm-content").click()
    with page.expect_response(lambda response: "api/contents/own.ipynb/check" in response.url):
        page.keyboard.press("Control+s")
    page.reload()
    expect(reader.title).to_have_text(headline)
    page.wait_for_function(f"{PLOT}.data?.some(trace => trace.name === 'tracker')")
    kept = [row["vertex"] for row in csv.DictReader(reader.download("CSV").splitlines())]
    assert headline.startswith(f"{len(kept)} trackers")
    assert tp.verify(hard, "0", "879", kept)
    assert (tmp_path / "own.ipynb").stat().st_size < 300_000


def test_the_command_serves_one_explorer_on_loopback_to_those_with_the_token(window, browser, page):
    server, address = window
    sockets = psutil.Process(server.pid).net_connections()
    assert {own.laddr.ip for own in sockets if own.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    bare = address.partition("?")[0]
    for refused in bare, f"{bare}?token=wrong":
        answer = page.request.get(refused, max_redirects=0)
        assert (answer.status, answer.headers["location"][:6]) == (302, "/login")
    assert page.request.get(f"{bare}api/kernels/0-0-0-0-0").status == 403
    assert not psutil.Process(server.pid).children()

    reader, answered = Reader(page), []
    page.on("response", lambda response: answered.append(response.url))
    page.goto(address)
    expect(page.locator(".trackpaths-summary")).to_contain_text("town.csv625 vertices")
    whole = page.locator(".trackpaths-explorer")
    assert whole.bounding_box() == {"x": 0, "y": 0, "width": 1366, "height": 768}
    assert whole.evaluate("box => box.scrollHeight <= box.clientHeight")
    page.get_by_role("combobox", name="Trackers on").select_option("links")
    reader.where("Street 0 (0_0-1_0)")
    reader.click("0_0")
    expect(reader.title).to_contain_text("Choose the target")
    reader.click("24_24")
    expect(reader.title).to_contain_text("With no tracker yet")

    names = page.locator(".trackpaths-names")
    expect(names).to_be_empty()
    reader.type("Find", "Street 7 (3_7-4_7)")
    expect(names).to_contain_text("Avenue 4")
    # A link takes a click anywhere along it.
    (x, y), (end, _) = reader.where("Street 7 (3_7-4_7)"), reader.where("4_7")
    page.mouse.click(x + 0.7 * (end - x), y + 2)
    expect(reader.title).to_contain_text("1 chosen")
    assert json.loads(reader.download("JSON"))["sites"] == [["3_7", "4_7"]]

    # The explorer changes while a second page loads, as it does when a search ends just then.
    slow = SlowPage(browser, address)
    slow.wait_until(lambda: slow.state)
    page.mouse.click(*reader.where("Avenue 4 (4_7-4_8)"))
    slow.wait_until(lambda: slow.changes_since)
    slow.build_widgets()
    expect(Reader(slow.page).title).to_contain_text("2 chosen")
    slow.page.close()

    page.reload()
    expect(reader.title).to_contain_text("2 chosen")
    reader.press("Undo")
    expect(reader.title).to_contain_text("1 chosen")
    [kernel] = psutil.Process(server.pid).children()

    page.set_viewport_size({"width": 420, "height": 768})
    page.wait_for_function(f"{PLOT}.layout.width > 350 && {PLOT}.layout.width < 420")
    assert whole.evaluate("box => box.scrollWidth <= box.clientWidth")
    assert all(url.startswith((bare, "blob:", "data:")) for url in answered)
    server.send_signal(signal.SIGINT)
    assert server.wait(30) == 0
    assert not kernel.is_running()


def test_the_page_opens_offline_and_shows_names_as_text(page, tmp_path):
    edges = [("s", HOSTILE), ("s", "=1+1"), (HOSTILE, "t"), ("=1+1", "t")]
    path = tmp_path / "page.html"
    path.write_text(html_text(edges, tp.verify(edges, "s", "t", [HOSTILE])), encoding="utf-8")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.context.set_offline(True)
    page.goto(path.as_uri())
    expect(page.locator(".legend")).to_contain_text("tracker")
    box = page.locator(".scatterlayer .trace", has_not=page.locator("text, .js-line"))
    tracker = box.nth(1).locator(".point").bounding_box()
    page.mouse.move(tracker["x"] + tracker["width"] / 2, tracker["y"] + tracker["height"] / 2)
    expect(page.locator(".hovertext")).to_have_text(HOSTILE + "tracker")
    assert requests == [path.as_uri()]

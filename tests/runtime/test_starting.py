"""Systems on which a worker is hard to start, each played by a stand-in."""

import os
import subprocess
import sys
import textwrap
import threading
import time

import igraph
import pytest

import trackpaths as tp
from trackpaths.runtime import worker
from trackpaths.runtime.batch import in_child

PETERSEN = igraph.Graph.Famous("Petersen"), 0, 7


@pytest.fixture(autouse=True)
def no_waiting_worker():
    worker.end_idle_workers()
    yield
    worker.end_idle_workers()


@pytest.fixture
def at_start(tmp_path, monkeypatch):
    """Has every new Python run some code before ours."""

    def install(code):
        (tmp_path / "sitecustomize.py").write_text(textwrap.dedent(code))
        monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)

    return install


def load(module):
    __import__(module)


def test_no_library_loads_while_a_thread_could_wait_for_standard_input(at_start, tmp_path):
    # On Windows that hangs if standard input is a pipe, whichever copy of it the thread reads.
    at_start(f"""
        import os, stat, sys, threading
        piped = stat.S_ISFIFO(os.fstat(0).st_mode)
        def loading(event, arguments):
            if event == "import" and arguments[0] in ("numpy", "mip", "sqlite3"):
                if piped and threading.active_count() > 1:
                    os._exit(9)
                open(os.path.join({str(tmp_path)!r}, arguments[0] + ".loaded"), "w").close()
        sys.addaudithook(loading)
    """)
    assert tp.track(*PETERSEN).optimal
    for late in ("numpy", "mip", "sqlite3"):
        in_child(load, late)
    assert {path.stem for path in tmp_path.glob("*.loaded")} == {"numpy", "mip", "sqlite3"}


def test_output_at_the_start_harms_nothing(at_start, capfd):
    at_start("""
        import os, sys
        print("Welcome!" * 50_000, flush=True)
        print("Beware!" * 50_000, file=sys.stderr, flush=True)
        print("still in the buffer")
    """)
    assert tp.track(*PETERSEN).optimal
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import os; os.write(2, b'no licence \\xff'); os._exit(5)", "status 5(?s:.*)no licence"),
        ("import os; os._exit(0)", "status 0"),
        ("import sys; sys.modules['trackpaths'] = None", "ModuleNotFoundError.*trackpaths"),
        ("import sys; sys.modules['igraph'] = None", "import of igraph halted"),
    ],
)
def test_a_child_that_dies_at_its_start_tells_why(at_start, code, cause):
    at_start(code)
    with pytest.warns(tp.TrackPathsWarning, match=cause):
        solution = tp.track(*PETERSEN)
    assert solution.stopped == "crash"
    assert tp.verify(*PETERSEN, solution.vertices)


def test_a_child_that_is_dead_before_it_gets_its_job(at_start, monkeypatch):
    def slow(self, job):
        self._process.wait()
        time.sleep(0.1)
        self.tell(job)

    at_start("import os; os._exit(5)")
    monkeypatch.setattr(worker.Worker, "start", slow)
    with pytest.warns(tp.TrackPathsWarning, match="status 5"):
        assert tp.track(*PETERSEN, time_limit=10).stopped == "crash"


def test_a_child_that_never_reads_its_large_job_cannot_hold_up_the_time_limit(at_start):
    at_start("import time; time.sleep(600)")
    grid = igraph.Graph.Lattice([70, 70], circular=False)
    assert tp.track(grid, 0, 4899, time_limit=0).stopped == "time limit"


@pytest.mark.skipif(os.name != "posix", reason="closes POSIX file descriptors")
def test_a_parent_without_standard_streams():
    code = """if 1:
        import os, trackpaths as tp
        os.closerange(0, 3)
        os._exit(0 if tp.track([(0, 1), (1, 2), (0, 2)], 0, 2, progress=False).optimal else 1)
    """
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("executable", "", "is empty"),
        ("executable", None, "is empty"),
        ("executable", "qgis-bin.exe", "qgis-bin.exe, is no Python"),
        ("executable", os.path.join("gone", "python"), r"\[(Errno|WinError) [23]\]"),
        ("frozen", True, "is no Python"),
    ],
)
def test_without_a_python_this_process_solves_and_says_so(monkeypatch, name, value, cause):
    monkeypatch.setattr(sys, name, value, raising=False)
    with pytest.warns(tp.TrackPathsWarning, match=f"{cause}.*one core.*crashes") as caught:
        solution = tp.track(*PETERSEN)
    assert [warning.filename for warning in caught] == [__file__]
    assert (solution.optimal, solution.stopped) == (True, None)
    assert tp.verify(*PETERSEN, solution.vertices)


@pytest.mark.filterwarnings("ignore:No child process")
class TestInThisProcess:
    @pytest.fixture(autouse=True)
    def no_python(self, monkeypatch):
        monkeypatch.setattr(sys, "executable", "")
        yield
        for thread in threading.enumerate():
            if thread.name == "trackpaths job":
                thread.join(60)
                assert not thread.is_alive()

    def test_the_answers_are_those_of_a_child(self, monkeypatch):
        pairs = [(0, 7), (1, 1), (2, 3)]
        here = tp.track_many(PETERSEN[0], pairs, method="approx")
        monkeypatch.undo()
        assert here[::2] == tp.track_many(PETERSEN[0], pairs, method="approx")[::2]
        assert isinstance(here[1], tp.InputError)

    def test_a_time_limit_and_a_cancel_end_the_search(self):
        def enough(progress):
            if progress.lower_bound > 0:
                raise StopIteration

        edges = igraph.Graph.Lattice([25, 25], circular=False).get_edgelist()
        hard = (
            igraph.Graph([(v, 625 + i) for i, e in enumerate(edges) if i % 5 for v in e]),
            60,
            560,
        )
        assert tp.track(*hard, time_limit=0.3).stopped == "time limit"
        solution = tp.track(*hard, method="exact", progress=enough)
        assert solution.stopped == "cancelled"
        assert tp.verify(*hard, solution.vertices)

    def test_a_search_that_never_reports_is_ended(self):
        inbox = worker.queue.SimpleQueue()
        (taken := worker.take_worker(inbox)).start(spin)
        assert inbox.get(timeout=60)[1] == "spinning"
        taken.kill()


def spin(send, hint):
    send("spinning", None)
    exec("while True: pass", {"__name__": "trackpaths.engine"})

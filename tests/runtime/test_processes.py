"""Deadlines, interrupts, crashes and the places from which a solve may be started."""

import json
import os
import pickle
import signal
import subprocess
import sys
import textwrap
import threading
import time

import igraph
import psutil
import pytest

import trackpaths as tp
from trackpaths.runtime import worker
from trackpaths.runtime.display import Bar
from trackpaths.runtime.worker import _idle

# A lattice with every street subdivided: its optimum is far beyond any proof.
HARD = """
import igraph
grid = igraph.Graph.Lattice([25, 25], circular=False).get_edgelist()
hard = igraph.Graph([(end, 625 + i) for i, edge in enumerate(grid) if i % 5 for end in edge])
"""


@pytest.fixture
def hard():
    scope = {}
    exec(HARD, scope)
    return scope["hard"], 60, 560


def workers():
    return [p for p in psutil.Process().children() if "import serve" in " ".join(p.cmdline())]


def script(tmp_path, text, **options):
    path = tmp_path / "script.py"
    path.write_text(HARD + textwrap.dedent(text))
    return subprocess.Popen([sys.executable, path], stdout=subprocess.PIPE, text=True, **options)


@pytest.mark.parametrize("method", ["auto", "exact", "approx"])
@pytest.mark.parametrize("limit", [0, 1.5])
def test_a_time_limit_leaves_a_verified_set_and_honest_claims(hard, method, limit):
    solution = tp.track(*hard, method=method, time_limit=limit)
    assert tp.verify(*hard, solution.vertices)
    assert not solution.optimal
    assert solution.lower_bound < solution.weight
    if method != "approx":
        assert solution.stopped == "time limit"
    if solution.guarantee == 4:
        assert solution.steps[-1].name == "unpruned"
        assert solution.weight <= len(solution.steps[-1].vertices)
    elif solution.guarantee is not None:
        assert solution.guarantee == pytest.approx(solution.weight / solution.lower_bound)


def test_progress_is_monotone_and_can_cancel(hard):
    seen = []

    def watch(progress):
        seen.append(progress)
        if progress.lower_bound > 0 and progress.seconds > 1.5:
            raise StopIteration

    solution = tp.track(*hard, method="exact", progress=watch)
    assert solution.stopped == "cancelled"
    assert [p.weight for p in seen] == sorted((p.weight for p in seen), reverse=True)
    assert [p.lower_bound for p in seen] == sorted(p.lower_bound for p in seen)
    assert (solution.weight, solution.lower_bound) == (seen[-1].weight, seen[-1].lower_bound)
    assert not workers()


def test_a_killed_solver_leaves_the_best_set_and_a_warning(hard):
    def kill(progress):
        if progress.lower_bound > 0:
            for process in workers():
                process.kill()

    with pytest.warns(tp.TrackPathsWarning, match="solver was lost"):
        solution = tp.track(*hard, method="exact", progress=kill)
    assert solution.stopped == "crash"
    assert solution.lower_bound > 0
    assert tp.verify(*hard, solution.vertices)
    assert tp.track(igraph.Graph.Ring(4), 0, 2).optimal


@pytest.mark.parametrize("being_reaped", [False, True])
def test_a_waiting_worker_that_died_is_replaced(being_reaped, monkeypatch):
    tp.track(igraph.Graph.Ring(4), 0, 2)
    (waiting,) = workers()
    process, reaping = _idle[0]._process, threading.Event()
    if being_reaped:
        # While one thread is in `wait`, `poll` tells the others None.
        monkeypatch.setattr(process, "poll", lambda: None)
        monkeypatch.setattr(process, "wait", lambda: reaping.set() or time.sleep(0.2))
    waiting.kill()
    psutil.wait_procs([waiting], timeout=10)
    assert not being_reaped or reaping.wait(10)
    assert tp.track(igraph.Graph.Ring(4), 0, 2).optimal


def test_cbc_stands_in_when_highs_does_not_load(monkeypatch, tmp_path):
    worker.end_idle_workers()
    monkeypatch.setenv("PMIP_HIGHS_LIBRARY", str(tmp_path / "missing"))
    try:
        with pytest.warns(tp.TrackPathsWarning, match="CBC"):
            assert tp.track(igraph.Graph.Famous("Petersen"), 0, 7).optimal
    finally:
        worker.end_idle_workers()


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_process(tmp_path, how):
    text = """
        import signal
        import trackpaths as tp
        signal.signal(signal.SIGINT, signal.default_int_handler)
        told = []
        def watch(progress):
            if progress.seconds > 2 and progress.lower_bound and not told:
                told.append(print("solving", flush=True))
        try:
            tp.track(hard, 60, 560, method="exact", progress=watch)
        except KeyboardInterrupt as interrupt:
            print(bool(tp.verify(hard, 60, 560, interrupt.solution.vertices)))
    """
    with script(tmp_path, text) as process:
        assert process.stdout.readline() == "solving\n"
        children = psutil.Process(process.pid).children()
        process.send_signal(how)
        assert process.communicate(timeout=30)[0] == ("True\n" if how == signal.SIGINT else "")
    assert children
    alive = psutil.wait_procs(children, timeout=3)[1]
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)


@pytest.mark.parametrize("start", ["fork", "spawn", "forkserver"])
def test_without_a_main_guard_and_inside_a_pool(tmp_path, start):
    if os.name != "posix" and start != "spawn":
        pytest.skip("this system has no fork")
    text = f"""
        import multiprocessing
        import trackpaths as tp
        def weight(size):
            return tp.track(igraph.Graph.Full(size), 0, 1).weight
        unguarded = weight(4)
        if __name__ == "__main__":
            with multiprocessing.get_context("{start}").Pool(2) as pool:
                print([unguarded, *pool.map(weight, [5, 6]), weight(7)])
    """
    with script(tmp_path, text, stderr=subprocess.STDOUT) as process:
        assert json.loads(process.communicate(timeout=120)[0]) == [2, 3, 4, 5]


def test_a_finished_run_is_reproducible_from_its_seed():
    graph = tp.example("topozoo/TataNld")
    ends = graph.vs["name"][3], graph.vs["name"][90]
    first = tp.track(graph, *ends, method="exact", seed=7)
    worker.end_idle_workers()
    assert tp.track(graph, *ends, method="exact", seed=7) == first
    assert pickle.loads(pickle.dumps(first)) == first


def test_piped_output_shows_no_bar(tmp_path):
    text = "import trackpaths as tp; tp.track(hard, 60, 560, time_limit=2.5)"
    with script(tmp_path, text, stderr=subprocess.STDOUT) as process:
        assert process.communicate(timeout=60)[0] == ""
    assert process.returncode == 0


def test_the_bar_waits_and_then_shows_time_weight_and_bound(capsys):
    bar = Bar("weight", 30)
    bar.show(0.5, 99, 1)
    assert capsys.readouterr().err == ""
    bar.show(12, 42, 37)
    bar.close()
    shown = capsys.readouterr().err
    assert "weight 42, bound 37" in shown
    assert "12 of 30 s" in shown

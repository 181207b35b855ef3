"""One function over many items, on any executor or on all cores, with a bar and Ctrl-C."""

from __future__ import annotations

import atexit
import contextlib
import pickle
import queue
import shutil
import tempfile
import threading
import uuid
from collections.abc import Callable, Mapping
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor, wait
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any

from ..errors import InputError, TrackPathsError
from .display import is_watched
from .worker import News, end_idle_workers, take_worker, usable_cores

Job = Callable[[Any], Any]

TICK = 0.2
# How long cancelled solves get to hand in their best sets, here and on a cluster.
_LAST_CALL, _LAST_REMOTE_CALL = 0.7, 2.0

# Set while a batch runs a job: its solves heed the signal, and take no second core.
batch_stop: ContextVar[_Stop | None] = ContextVar("batch_stop", default=None)


class WorkerLost(TrackPathsError):
    """The process that had a job died before it answered."""


def cancelled() -> TrackPathsError:
    """What stands in the place of an item that was not reached."""
    return TrackPathsError("cancelled before it was solved")


def run_batch(
    job: Job,
    items: Mapping[int, Any],
    results: list[Any],
    executor: Any = None,
    progress: Job | bool | None = None,
    unit: str = "pair",
) -> None:
    """Set `results[i]` to `job(items[i])` or to the exception that it raised. Both are pickled.

    Without an executor, jobs run in threads: one that starts no solve belongs `in_child`. A
    `progress` function gets each outcome and may raise StopIteration. Any other exception, such
    as Ctrl-C, also ends every job, and is raised with the `results`.
    """
    if isinstance(executor, type) or not (executor is None or hasattr(executor, "submit")):
        raise InputError(
            f"executor is {executor!r}; give a running concurrent.futures executor or Dask client"
        )
    batch = _Batch(results, executor)
    try:
        for i, item in items.items():
            batch.submit(i, job, item)
        if not callable(progress) and (is_watched() if progress is None else progress):
            from tqdm.auto import tqdm

            with tqdm(total=len(batch.open), unit=unit, leave=False) as bar:
                batch.follow(lambda outcome: bar.update())
        else:
            batch.follow(progress if callable(progress) else lambda outcome: None)
    except StopIteration:
        batch.cancel()
    except BaseException as error:
        batch.cancel()
        error.results = results  # type: ignore[attr-defined]
        raise
    finally:
        if executor is None:
            batch.executor.shutdown(wait=False)


def in_child(job: Job, item: Any) -> Any:
    """`job(item)` in a child process, which needs no `__main__` guard and ends with its batch."""
    inbox, stop = queue.SimpleQueue[News](), batch_stop.get()
    worker, kind, news = take_worker(inbox), "error", cancelled()
    try:
        worker.start(partial(_plain, job, item))
        while not (stop and stop.is_set()):
            with contextlib.suppress(queue.Empty):
                if (message := inbox.get(timeout=TICK))[0] is worker:
                    _, kind, news = message
                    break
    finally:
        worker.release(usable_cores() if kind == "done" else 0)
    if kind == "error":
        raise news
    if kind != "done":
        raise WorkerLost(f"a worker was lost ({news})")
    return news


def _plain(job: Job, item: Any, send: Any, hint: Any) -> Any:
    """A job as a worker calls it. This kind sends no news and takes no hints."""
    return job(item)


class _Stop:
    """A signal that reaches threads and processes alike: a temporary folder.

    Stopped jobs also leave their outcomes in it, because Ctrl-C on a terminal or in a notebook
    shuts down the workers of a local Dask cluster, which then return nothing.
    """

    def __init__(self) -> None:
        self.name = f"trackpaths-stop-{uuid.uuid4().hex}"

    @property
    def _folder(self) -> Path:
        return Path(tempfile.gettempdir(), self.name)

    def set(self) -> None:
        with contextlib.suppress(FileExistsError):
            self._folder.mkdir(0o700)
            # An executor may still start a job that it had queued, so it stays until the end.
            atexit.register(shutil.rmtree, self._folder, ignore_errors=True)

    def is_set(self) -> bool:
        return self._folder.exists()

    def leave(self, i: int, outcome: Any) -> None:
        with contextlib.suppress(OSError):
            (draft := self._folder / f"{i}.part").write_bytes(pickle.dumps(outcome))
            draft.replace(draft.with_suffix(".pickle"))

    def left(self) -> dict[int, Any]:
        return {int(p.stem): pickle.loads(p.read_bytes()) for p in self._folder.glob("*.pickle")}


def _attempt(job: Job, i: int, item: Any, stop: _Stop) -> Any:
    """This is called wherever the executor runs things."""
    if stop.is_set():
        return cancelled()
    token = batch_stop.set(stop)
    try:
        outcome = job(item)
    except TrackPathsError as error:
        outcome = error.with_traceback(None)
    finally:
        batch_stop.reset(token)
    if stop.is_set():
        stop.leave(i, outcome)
        end_idle_workers()
    return outcome


class _Batch:
    """One call's futures, from submission to the last result or to their cancellation."""

    def __init__(self, results: list[Any], executor: Any) -> None:
        self.results, self.stop = results, _Stop()
        is_dask = hasattr(executor, "get_executor")
        self.client: Any = executor if is_dask else getattr(executor, "_client", None)
        executor = executor.get_executor(pure=False) if is_dask else executor
        self.executor = ThreadPoolExecutor(usable_cores()) if executor is None else executor
        self.open: dict[Future[Any], int] = {}
        self.finished: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()

    def submit(self, i: int, job: Job, item: Any) -> None:
        try:
            future = self.executor.submit(partial(_attempt, job, i, item, self.stop))
        except BrokenExecutor as error:
            self.results[i] = error
        else:
            self.open[future] = i
            future.add_done_callback(self.finished.put)

    def follow(self, report: Job) -> None:
        while self.open:
            # Waiting in short spells lets Ctrl-C through on every system.
            with contextlib.suppress(queue.Empty):
                report(self.collect(self.finished.get(timeout=TICK)))

    def collect(self, future: Future[Any]) -> Any:
        try:
            outcome = future.exception() or future.result()
        except CancelledError:
            outcome = cancelled()
        # Ctrl-C on a terminal also reaches the processes of a pool.
        self.results[self.open.pop(future)] = outcome = getattr(outcome, "solution", outcome)
        return outcome

    def cancel(self) -> None:
        # Dask cancels even a running future, and drops its result: there the jobs stop themselves.
        remote = self.client is not None
        awaited = [future for future in self.open if remote or not future.cancel()]
        self.stop.set()
        if remote:
            threading.Thread(target=self.stop_cluster, daemon=True).start()
        done, late = wait(awaited, timeout=_LAST_REMOTE_CALL if remote else _LAST_CALL)
        for future in done:
            self.collect(future)
        for i, outcome in self.stop.left().items():
            self.results[i] = outcome
        for future in late:
            future.cancel()
        end_idle_workers()

    def stop_cluster(self) -> None:
        """Signal to Dask's workers. One that is shutting down may never answer."""
        with contextlib.suppress(Exception):
            self.client.run(self.stop.set)

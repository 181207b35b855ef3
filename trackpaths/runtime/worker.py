"""The child process in which searches run, and the parent's handle on it.

Neither a thread nor an interrupt stops a solver, and a solver can crash its process. The child is
a plain subprocess: multiprocessing would need a `__main__` guard and refuses to start in a pool.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import pickle
import queue
import threading
from typing import Any

from ..engine.interpreter import why_no_python
from ..errors import warn
from . import pipes
from .inline import InlineWorker

# What arrives in an inbox: the sender, the kind of message, and its content.
News = tuple["Worker | InlineWorker", str, Any]

_idle: list[Worker] = []


def take_worker(inbox: queue.SimpleQueue[News]) -> Worker | InlineWorker:
    """A worker that posts to the inbox: one that waits with its solver loaded, or a new one."""
    with contextlib.suppress(IndexError):
        while True:
            worker = _idle.pop()
            # The inbox is set before the test, so that a death just after it is reported there.
            # `poll` alone is not enough: it says None while another thread is in `wait`.
            worker._inbox = inbox
            if worker._process.poll() is None and not worker._ended:
                return worker
            worker.kill()
    try:
        return Worker(inbox)
    except OSError as error:
        warn(
            f"No child process can start ({error}), so this one does the work, on one core. "
            "A solver may run on for a while after a time limit or Ctrl-C, and if it crashes, so "
            "does this program. To mend that, set sys.executable to a Python of the same version."
        )
        return InlineWorker(inbox)


def usable_cores() -> int:
    """How many workers can run at once."""
    if why_no_python():
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """A child process that runs one job at a time. Threads tend its pipes, so no call blocks."""

    def __init__(self, inbox: queue.SimpleQueue[News]) -> None:
        self._inbox = inbox
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._stderr_tail, self._ended = b"", False
        self._process, self._requests, self._replies = pipes.spawn()
        self._stderr_reader = threading.Thread(target=self._read_stderr, daemon=True)
        self._stderr_reader.start()
        for target in (self._write_requests, self._read_replies):
            threading.Thread(target=target, daemon=True).start()

    def start(self, job: Any) -> None:
        """Call `job(send, hint)`. The last news is "done" with its value, "error" or "crash"."""
        self.tell(job)

    def tell(self, message: Any) -> None:
        """Send a job or, during one, a hint. If the child is dead, a crash is reported."""
        self._outbox.put(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def _write_requests(self) -> None:
        with self._requests as stream, contextlib.suppress(OSError):
            while data := self._outbox.get():
                pipes.write(stream, data)

    def _read_stderr(self) -> None:
        assert self._process.stderr is not None
        with self._process.stderr as stream, contextlib.suppress(OSError):
            while text := stream.read(4096):
                self._stderr_tail = (self._stderr_tail + text)[-1000:]

    def _read_replies(self) -> None:
        with self._replies as stream, contextlib.suppress(EOFError, OSError):
            while True:
                kind, news = pickle.loads(pipes.read(stream))
                self._inbox.put((self, kind, news))
        self._ended = True
        cause = f"its process ended with status {self._process.wait()}"
        self._stderr_reader.join(1)
        if words := self._stderr_tail.decode(errors="replace").strip():
            cause += f", and last wrote:\n{words}\n"
        self._inbox.put((self, "crash", cause))

    def release(self, most: int) -> None:
        """Keep a worker that has finished for the next solve, or end it if `most` are idle."""
        if len(_idle) >= most:
            self.kill()
        else:
            _idle.append(self)

    def kill(self) -> None:
        """End the process and wait for it."""
        self._process.kill()
        self._process.wait()
        # An empty message ends the thread that writes the requests.
        self._outbox.put(b"")


@atexit.register
def end_idle_workers() -> None:
    """End the waiting workers."""
    with contextlib.suppress(IndexError):
        while True:
            _idle.pop().kill()


def _forget_idle_workers() -> None:
    """A forked process must neither use its parent's worker nor keep it alive."""
    while _idle:
        worker = _idle.pop()
        worker._requests.close()
        worker._process.returncode = 0


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_idle_workers)

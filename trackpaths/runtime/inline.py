"""The worker of last resort, where no child process can start: a thread of this one."""

from __future__ import annotations

import contextlib
import ctypes
import pickle
import queue
import sys
import threading
import time
import traceback
from typing import Any

from .serving import perform

_PACKAGE = __name__.partition(".")[0]


class _Ended(BaseException):
    """Unwinds a job that is no longer wanted."""


class InlineWorker:
    """Does for one job what a `Worker` does. Messages are pickled here too, to share nothing."""

    def __init__(self, inbox: queue.SimpleQueue[Any]) -> None:
        self._inbox = inbox
        self._messages: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._work, name="trackpaths job", daemon=True)
        self._ended = False

    def start(self, job: Any) -> None:
        self.tell(job)
        self._thread.start()

    def tell(self, message: Any) -> None:
        self._messages.put(pickle.dumps(message))

    def release(self, most: int) -> None:
        """End the thread, which is not worth keeping."""
        self.kill()

    def kill(self) -> None:
        """End the job as soon as it is back in our own code, without waiting for that."""
        self._ended = True
        threading.Thread(target=self._end, daemon=True).start()

    def _work(self) -> None:
        with contextlib.suppress(_Ended):
            perform(self._messages, self._send)

    def _send(self, kind: str, news: Any) -> None:
        if self._ended:
            raise _Ended
        self._inbox.put((self, kind, pickle.loads(pickle.dumps(news))))

    def _end(self) -> None:
        """Raise `_Ended` in the job's thread: a search may neither report nor watch the clock."""
        while self._thread.is_alive():
            if self._may_interrupt():
                ident = ctypes.c_ulong(self._thread.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, ctypes.py_object(_Ended))
            time.sleep(0.05)

    def _may_interrupt(self) -> bool:
        """Only within the job, and never in a library or an import, which it could leave broken."""
        frame = sys._current_frames().get(self._thread.ident or 0)
        stack = traceback.walk_stack(frame) if frame else ()
        modules = [each.f_globals.get("__name__", "") for each, _ in stack]
        if perform.__module__ not in modules:
            return False
        in_our_code = modules[0].partition(".")[0] == _PACKAGE
        is_importing = any(module.startswith("importlib") for module in modules)
        return in_our_code and not is_importing

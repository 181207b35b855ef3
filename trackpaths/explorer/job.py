"""Work in the background, with its buttons and its progress bar."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial

import ipywidgets as widgets

# Takes a status line and the share that is done. It raises StopIteration if the work is to end.
Report = Callable[[str, float], None]
# Work runs in a thread, and returns a function that applies its outcome. Neither may raise.
Work = Callable[[Report], Callable[[], None]]


class Job(widgets.VBox):  # type: ignore[misc]
    """Solve and Cancel. One piece of work runs at a time; `on_end()` follows it.

    Work that the reader did not ask for is `automatic`, and may be dropped for other work.
    """

    def __init__(self, lock: threading.RLock, on_end: Callable[[], None]) -> None:
        shared_row = {"flex": "1 1 0", "width": "auto"}
        self.solve = widgets.Button(description="Solve", button_style="primary", layout=shared_row)
        self.cancel = widgets.Button(
            description="Cancel", tooltip="Stop, and keep the best set so far", layout=shared_row
        )
        self.bar = widgets.FloatProgress(max=1, layout={"width": "auto", "height": "10px"})
        self.status = widgets.HTML()
        super().__init__([widgets.HBox([self.solve, self.cancel]), self.bar, self.status])
        self._lock, self._on_end = lock, on_end
        # Each piece of work has its own signal to stop. This is that of the present one.
        self._stop: threading.Event | None = None
        self._idle = threading.Condition(lock)
        self.automatic = False
        # Whether the work that ended last was cancelled.
        self.cancelled = False
        self.cancel.on_click(lambda _: self.stop())
        self._reset("")

    @property
    def running(self) -> bool:
        return self._stop is not None

    @property
    def locks(self) -> bool:
        """Whether a solve runs that a change would throw away."""
        return self.running and not self.automatic

    def start(self, work: Work, doing: str, *, automatic: bool = False) -> None:
        def run() -> None:
            apply_outcome = work(partial(self._report, stop))
            with self._lock:
                was_dropped = self._stop is not stop
                if not was_dropped:
                    self._stop, self.cancelled = None, stop.is_set()
                    self._reset("")
                    apply_outcome()
                    self._on_end()
                    self._idle.notify_all()

        self.drop()
        self._stop = stop = threading.Event()
        self.automatic = automatic
        self._reset(f"{doing}…")
        threading.Thread(target=run, daemon=True).start()

    def stop(self) -> None:
        """End the work, and keep what it has found."""
        if stop := self._stop:
            stop.set()
            self.cancel.disabled = True

    def drop(self) -> None:
        """End the work, and ignore its outcome."""
        with self._lock:
            if self.running:
                self.stop()
                self._stop = None
                self._reset("")
                self._idle.notify_all()

    def wait(self, timeout: float | None = None) -> None:
        """Block until nothing runs."""
        with self._lock:
            self._idle.wait_for(lambda: not self.running, timeout)

    def label(self, button: str, outcome: str) -> None:
        """Name the button, or hide it with "". Unless work is running, show the outcome."""
        self.solve.description = button
        self.solve.layout.display = None if button else "none"
        if not self.running:
            self._say(outcome)

    def _say(self, text: str) -> None:
        self.status.value = f'<div class="trackpaths-progress">{text}</div>'
        self.status.layout.display = None if text else "none"

    def _reset(self, status: str) -> None:
        """Set the buttons and the bar for work that has just started or ended."""
        self.solve.disabled, self.cancel.disabled = self.locks, not self.running
        self.bar.value = 0
        self.bar.layout.display = self.cancel.layout.display = None if self.running else "none"
        self._say(status)

    def _report(self, stop: threading.Event, status: str, share: float) -> None:
        if stop.is_set():
            raise StopIteration
        self.bar.value = share
        self._say(status)

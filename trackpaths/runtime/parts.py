"""One answer that is computed in parts, all of which are needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor
from functools import partial
from typing import Any

from ..errors import TrackPathsError, warn
from ..wording import counted
from .batch import Job, WorkerLost, in_child, run_batch
from .display import is_watched

ShareDone = Callable[[float], object] | bool | None

_LOST = (WorkerLost, BrokenExecutor)


def run_parts(
    job: Job, parts: Sequence[Any], executor: Any, progress: ShareDone, *, quick: bool
) -> list[Any]:
    """`job(part)` for each part, in order. A `progress` function gets the share that is done.

    Ctrl-C cannot stop a call into igraph, so jobs run in child processes unless all together are
    `quick`. A part whose worker dies is done once more, on this machine. Any other failure ends
    the work at once, since the other parts would be of no use.
    """
    if not quick:
        job = partial(in_child, job)
    results: list[Any] = [None] * len(parts)
    with _Meter(len(parts), False if quick and progress is None else progress) as meter:

        def heard(outcome: Any, forgiven: tuple[type, ...] = ()) -> None:
            if not isinstance(outcome, BaseException):
                meter.advance()
            elif not isinstance(outcome, forgiven):
                raise outcome

        run_batch(job, dict(enumerate(parts)), results, executor, partial(heard, forgiven=_LOST))
        lost = {i: parts[i] for i, outcome in enumerate(results) if isinstance(outcome, _LOST)}
        if lost and not meter.stopped:
            cause = results[min(lost)]
            warn(f"Computing {counted(len(lost), 'part')} of the work again: {cause}.")
            run_batch(job, lost, results, None, heard)
    if any(outcome is None or isinstance(outcome, BaseException) for outcome in results):
        raise TrackPathsError("cancelled before all the work was done")
    return results


class _Meter:
    """Tells the user's function, or a bar, how many of the parts are done."""

    def __init__(self, total: int, progress: ShareDone) -> None:
        self.total, self.done, self.progress = total, 0, progress
        self.stopped = False
        self.bar: Any = None

    def __enter__(self) -> _Meter:
        if self.progress is True or (self.progress is None and is_watched()):
            from tqdm.auto import tqdm

            self.bar = tqdm(total=self.total, unit="part", leave=False)
        return self

    def advance(self) -> None:
        self.done += 1
        if self.bar is not None:
            self.bar.update()
        elif callable(self.progress):
            try:
                self.progress(self.done / self.total)
            except StopIteration:
                self.stopped = True
                raise

    def __exit__(self, *error: object) -> None:
        if self.bar is not None:
            self.bar.close()

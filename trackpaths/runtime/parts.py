"""One answer that is computed in parts, all of which are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count
from typing import Any

from ..errors import TrackPathsError, warn
from ..wording import counted
from .batch import Job, WorkerLost, in_child, run_batch
from .display import QUIET_SECONDS, is_watched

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
    done = count(1)
    with meter(progress) as report:

        def hear(outcome: Any, forgiven: tuple[type, ...] = ()) -> None:
            if not isinstance(outcome, BaseException):
                try:
                    report(next(done) / len(parts))
                except StopIteration:
                    raise TrackPathsError("cancelled before all the work was done") from None
            elif not isinstance(outcome, forgiven):
                raise outcome

        run_batch(job, dict(enumerate(parts)), results, executor, partial(hear, forgiven=_LOST))
        lost = {i: parts[i] for i, outcome in enumerate(results) if isinstance(outcome, _LOST)}
        if lost:
            cause = results[min(lost)]
            warn(f"Computing {counted(len(lost), 'part')} of the work again: {cause}.")
            run_batch(job, lost, results, None, hear)
    return results


@contextmanager
def meter(progress: ShareDone) -> Iterator[Callable[[float], object]]:
    """A function that shows the share of some work that is done: the user's own, or a bar's."""
    if callable(progress):
        yield progress
    elif progress or (progress is None and is_watched()):
        from tqdm.auto import tqdm

        shape = "{percentage:3.0f}% |{bar}| {elapsed}"
        delay = 0 if progress else QUIET_SECONDS
        with tqdm(total=100, bar_format=shape, leave=False, delay=delay) as bar:
            yield lambda share: bar.update(max(0, int(100 * share) - bar.n))
            # In a notebook tqdm leaves an unfinished bar standing, as a sign of failure.
            bar.n = bar.total
    else:
        yield lambda share: None

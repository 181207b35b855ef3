"""What a shell sees of the command: its exit status, Ctrl-C, and text that is safe to print."""

from __future__ import annotations

import math
import re
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# The exit statuses. The last two are what a shell gives for the signals SIGINT and SIGPIPE.
DONE = 0
NO = 1
BAD_INPUT = 2
FAILED = 3
INTERRUPTED = 130
PIPE_CLOSED = 141


@contextmanager
def single_interrupt(seconds: float = 2.0) -> Iterator[None]:
    """Treat a burst of Ctrl-C as one, so that the second does not lose the best set."""
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > seconds:
            last = time.monotonic()
            raise KeyboardInterrupt

    # Another program's handler is left alone, and only the main thread may set one.
    has_default_handler = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    takes_over = has_default_handler and threading.current_thread() is threading.main_thread()
    if takes_over:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        if takes_over:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def printable(text: str) -> str:
    """The text with control characters spelled out: in a name they could drive the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda match: repr(match[0])[1:-1], text)


def tell(message: str) -> None:
    """Print a remark that is no part of the result."""
    print(printable(message), file=sys.stderr)

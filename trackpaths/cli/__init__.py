"""The command `trackpaths`. docs/command-line.md is its manual."""

from __future__ import annotations

import io
import os
import shlex
import sys
import warnings
from collections.abc import Sequence

from ..errors import TrackPathsError, TrackPathsWarning
from .terminal import BAD_INPUT, FAILED, INTERRUPTED, PIPE_CLOSED, single_interrupt, tell

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status. An error is one message, never a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    words = sys.argv[1:] if arguments is None else list(arguments)
    notes: list[str] = []

    def show(message: object, *_: object, **__: object) -> None:
        if str(message) not in notes:
            notes.append(str(message))
            tell(f"warning: {message}")

    try:
        with single_interrupt(), warnings.catch_warnings():
            warnings.simplefilter("default", TrackPathsWarning)
            warnings.showwarning = show
            # Imported late, so that an early Ctrl-C is caught.
            from .arguments import parser

            asked = parser().parse_args(words)
            # For reports: the command line, and the warnings and other notes on the input.
            asked.line, asked.notes = shlex.join(["trackpaths", *words]), notes
            # Filled by inputs.note and inputs.sites_of.
            asked.remarks, asked.lists = [], {}
            status: int = asked.run(asked)
            sys.stdout.flush()
            return status
    except TrackPathsError as error:
        tell(f"error: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has left. Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except Exception as error:
        cause = "out of memory" if isinstance(error, MemoryError) else repr(error)
        tell(f"error: trackpaths failed ({cause}); the same call from Python shows where")
        return FAILED

"""Starts a Python with two pipes of its own, and sends messages through them.

The standard streams will not do. Start-up code may print to them, and on Windows loading a library
such as numpy hangs while another thread waits for standard input (numpy #24290, CPython #78961).
"""

from __future__ import annotations

import os
import subprocess
import sys
from typing import IO, Any

from ..engine.interpreter import python_command


def spawn() -> tuple[subprocess.Popen[bytes], IO[bytes], IO[bytes]]:
    """A serving child, the pipe to it and the pipe from it. Its `stderr` must be drained."""
    command = python_command("trackpaths.runtime.serving", "serve")
    (its_input, requests), (replies, its_output) = _pipe(), _pipe()
    with its_input, its_output:
        try:
            ends, options = _inheritance(its_input.fileno(), its_output.fileno())
            process = subprocess.Popen(
                [*command, *map(str, ends)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                bufsize=0,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"},
                **options,
            )
        except BaseException:
            requests.close()
            replies.close()
            raise
    return process, requests, replies


def _pipe() -> tuple[IO[bytes], IO[bytes]]:
    """The two ends of a pipe, whose numbers are not those of the standard streams."""
    ends = os.pipe()
    reading, writing = os.fdopen(ends[0], "rb", 0), os.fdopen(ends[1], "wb", 0)
    if min(ends) > 2:
        return reading, writing
    # One of this process's standard streams is closed, and the pipe got its number. In the child
    # that stream would replace the pipe. So hold on to this pipe while making another.
    with reading, writing:
        return _pipe()


def _inheritance(*ends: int) -> tuple[list[int], dict[str, Any]]:
    """The child's numbers for these files, and the options of Popen that pass them on.

    It gets its own process group too: Ctrl-C goes to the parent alone, which decides.
    """
    if sys.platform == "win32":
        import msvcrt

        handles = [msvcrt.get_osfhandle(end) for end in ends]
        for handle in handles:
            os.set_handle_inheritable(handle, True)
        return handles, {
            "startupinfo": subprocess.STARTUPINFO(lpAttributeList={"handle_list": handles}),
            "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP,
        }
    return list(ends), {"pass_fds": ends, "process_group": 0}


def inherited() -> tuple[IO[bytes], IO[bytes]]:
    """In the child: the pipe from the parent and the pipe to it."""
    ends = [int(word) for word in sys.argv[-2:]]
    if sys.platform == "win32":
        import msvcrt

        ends = list(map(msvcrt.open_osfhandle, ends, (os.O_RDONLY, os.O_WRONLY)))
    for end in ends:
        os.set_inheritable(end, False)
    return os.fdopen(ends[0], "rb", 0), os.fdopen(ends[1], "wb", 0)


def write(stream: IO[bytes], data: bytes) -> None:
    """Send one message, after its length in eight bytes."""
    rest = memoryview(len(data).to_bytes(8) + data)
    while rest:
        rest = rest[stream.write(rest) :]


def read(stream: IO[bytes]) -> bytes:
    """The next message. EOFError if the other side has hung up."""

    def exactly(size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            if not (chunk := stream.read(min(size - len(data), 1 << 20))):
                raise EOFError
            data += chunk
        return bytes(data)

    return exactly(int.from_bytes(exactly(8)))

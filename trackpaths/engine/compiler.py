"""The one use of numba. A search only loads machine code from its cache; a compiler fills that.

A search that misses a loop in the cache leaves a *request*, a file beside the cache, and starts
the compiler unless one is running. The compiler is a process of its own, which outlives the search
and ends when no request is left. If anything here fails, the loop just stays interpreted.
"""

from __future__ import annotations

import math
import os
import pickle
import platform
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple
from zlib import crc32

from . import bits
from .interpreter import python_command

# A search looks this often, in seconds, whether its request has been dealt with.
_POLL = 0.25

# The compiler that this process started last.
_compiler: subprocess.Popen[bytes] | None = None
_known: dict[Any, MachineCode] = {}


class Loop(NamedTuple):
    """What numba compiles: a function, and the functions that it calls."""

    function: Any
    helpers: tuple[Any, ...]
    allocates: bool


# In the searching process


def machine_code(loop: Loop, example: tuple[Any, ...]) -> MachineCode:
    """The code of a loop for arguments of the same types as the example's."""
    key = loop, _types(example)
    if key not in _known:
        _known[key] = MachineCode(loop, example)
    return _known[key]


def _types(value: Any) -> Any:
    """Tells apart the same values as `numba.typeof` does here, in a fraction of its time."""
    if isinstance(value, tuple):
        return type(value), *map(_types, value)
    return getattr(value, "dtype", type(value))


class MachineCode:
    """A loop's compiled form, which is loaded, or has been requested, or `is_given_up`."""

    def __init__(self, loop: Loop, example: tuple[Any, ...]) -> None:
        self.is_given_up = False
        self._loaded: Callable[..., Any] | None = None
        self._next_poll = -math.inf
        try:
            import numba

            self._dispatcher = _dispatcher(loop)
            self._signature = tuple(map(numba.typeof, example))
            if not self._load():
                self._request = _leave_request(loop, self._signature)
        except Exception:
            # numba is broken or switched off, or no folder can hold a cache.
            self.is_given_up = True

    def poll(self) -> Callable[..., Any] | None:
        """The compiled function, if it is there by now."""
        if self._loaded or self.is_given_up or time.monotonic() < self._next_poll:
            return self._loaded
        self._next_poll = time.monotonic() + _POLL
        try:
            if self._request.exists():
                _start_compiler(self._request.parent)
            else:
                self.is_given_up = not self._load()
        except OSError:
            self.is_given_up = True
        return self._loaded

    def wait(self) -> Callable[..., Any] | None:
        """The compiled function, however long that takes. None if it cannot be had."""
        while self.poll() is None and not self.is_given_up:
            time.sleep(_POLL)
        return self._loaded

    def _load(self) -> bool:
        dispatcher = self._dispatcher
        # numba has no public way to read its cache without compiling on a miss. A damaged cache
        # may raise anything, and counts as a miss: the compiler mends it.
        with suppress(Exception):
            from numba.core.compiler_lock import global_compiler_lock
            from numba.core.runtime import rtsys

            with global_compiler_lock:
                # The cache's `load_overload` would first import all that compiling needs, which
                # doubles the time to load. Stored code needs only numba's runtime.
                context = dispatcher.targetctx
                rtsys.initialize(context)
                if stored := dispatcher._cache._load_overload(self._signature, context):
                    dispatcher.add_overload(stored)
                    dispatcher.disable_compile()
                    self._loaded = dispatcher
        return self._loaded is not None


def _leave_request(loop: Loop, signature: tuple[Any, ...]) -> Path:
    """A file that asks for a loop. The same request always has the same name."""
    # All requests share one folder: the one in which numba would cache a function of this module.
    folder = Path(_cached_njit(_types).stats.cache_path)
    name = f"{_unique_name(loop)}-{crc32(repr(signature).encode()):08x}"
    request = folder / f"{name}.{_environment()}.request"
    draft = folder / f"{name}.{os.getpid()}.draft"
    draft.write_bytes(pickle.dumps((loop, signature)))
    return draft.replace(request)


def _start_compiler(folder: Path) -> None:
    """Start a compiler for the requests in a folder, unless one is at work there."""
    global _compiler
    if _compiler is not None and _compiler.returncode is None:
        return
    with _lock(folder) as is_free:
        if not is_free:
            return
    if _compiler is not None and _compiler.returncode != 0:
        raise OSError("the last compiler crashed, and so would the next")
    # It shares no stream and no signal with this process, so nobody waits for it or stops it.
    detached: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        detached = {"creationflags": flags}
    _compiler = subprocess.Popen(
        [*python_command(__name__, compile_requests.__name__), str(folder)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        **detached,
    )
    # If it ends before this process does, it must not linger as a zombie.
    threading.Thread(target=_compiler.wait, daemon=True).start()


# In the compiler's process


def compile_requests() -> None:
    """The compiler's life: deal with the requests in the folder that the command names."""
    folder = Path(sys.argv[-1])
    with _lock(folder) as is_ours:
        while is_ours and (requests := list(folder.glob(f"*.{_environment()}.request"))):
            for request in requests:
                # After a failure the search finds no code, and goes on without it.
                with suppress(Exception):
                    _compile(*pickle.loads(request.read_bytes()))
                request.unlink(missing_ok=True)


def _compile(loop: Loop, signature: tuple[Any, ...]) -> None:
    dispatcher = _dispatcher(loop)
    _teach_bits()
    for helper in loop.helpers:
        _register(helper, loop.allocates)
    try:
        dispatcher.compile(signature)
    except Exception:
        # The cache may be damaged, and `recompile` writes its index anew.
        dispatcher.recompile()
        dispatcher.compile(signature)


_teach_bits = cache(bits.teach_numba)


@cache
def _register(helper: Callable[..., Any], allocates: bool) -> None:
    from numba.extending import register_jitable

    register_jitable(**_options(allocates))(helper)


# In both


def _dispatcher(loop: Loop) -> Any:
    """numba's handle on a loop. It has neither compiled nor loaded anything yet."""
    function = loop.function
    renamed = FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = _unique_name(loop)
    return _cached_njit(renamed, nogil=True, **_options(loop.allocates))


def _options(allocates: bool) -> dict[str, Any]:
    options: dict[str, Any] = {"no_cfunc_wrapper": True}
    if not allocates:
        # Without numba's runtime there are no reference counts, and no test for a division by 0.
        options |= {"_nrt": False, "error_model": "numpy"}
    return options


def _unique_name(loop: Loop) -> str:
    """The loop's name in the cache. numba itself notices no change in a helper's file."""
    other_files = {helper.__code__.co_filename for helper in loop.helpers}
    other_files.discard(loop.function.__code__.co_filename)
    sources = b"".join(Path(file).read_bytes() for file in sorted(other_files))
    return f"{loop.function.__name__}_{crc32(sources):08x}"


def _environment() -> str:
    """Stands for this Python on this machine. Others may share the folder, but not the code."""
    return f"{crc32(f'{sys.prefix} {sys.version} {platform.node()}'.encode()):08x}"


def _cached_njit(function: Callable[..., Any], **options: Any) -> Any:
    import numba

    if numba.config.DISABLE_JIT:
        raise RuntimeError("numba is switched off")
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        # None of numba's own folders can be written.
        numba.config.CACHE_DIR = str(_private_temporary_folder())
        return numba.njit(cache=True, **options)(function)


def _private_temporary_folder() -> Path:
    """A folder that only this user can write, since what it holds will be executed."""
    if sys.platform == "win32":
        # There, each user has a temporary folder of their own.
        return Path(tempfile.gettempdir(), "trackpaths-cache")
    folder = Path(tempfile.gettempdir(), f"trackpaths-cache-{os.getuid()}")
    folder.mkdir(0o700, exist_ok=True)
    status = folder.lstat()
    if status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise PermissionError(f"{folder} is not private")
    return folder


@contextmanager
def _lock(folder: Path) -> Iterator[bool]:
    """Try for the right to compile, and say whether it was won. It ends with its process too."""
    with open(folder / "compiler.lock", "ab") as file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            is_won = False
        else:
            is_won = True
        yield is_won

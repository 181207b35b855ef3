"""Output is written whole or not at all, and never over an input."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import InputError
from .source import FilePath


def check_output(path: FilePath, inputs: Iterable[FilePath | None] = ()) -> None:
    """Find out before a long run whether its result can be saved.

    Parameters
    ----------
    path : path
        Where `write_whole` is to write.
    inputs : iterable of paths
        Files that must not be replaced. None among them is skipped.

    Raises
    ------
    InputError
        If the path cannot be written, or is one of the inputs.
    """
    if any(_is_same_file(path, other) for other in inputs if other):
        raise InputError(
            f"{os.fspath(path)} is an input of this run; choose another name for the output"
        )
    with _draft_of(path):
        pass  # Making the draft is the test.


def write_whole(path: FilePath, text: str) -> None:
    """Save text as UTF-8. If anything fails, an older file of that name stays as it was.

    Parameters
    ----------
    path : path
        The file, or a symbolic link to it.
    text : str
        Its new content.

    Raises
    ------
    InputError
        If the file cannot be written.
    """
    with _draft_of(path) as (draft, target):
        with draft.open("w", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def _is_same_file(first: FilePath, second: FilePath) -> bool:
    try:
        return os.path.samefile(os.path.expanduser(first), os.path.expanduser(second))
    except (OSError, ValueError):
        return False


@contextmanager
def _draft_of(path: FilePath) -> Iterator[tuple[Path, Path]]:
    """An empty file beside the target, and the target behind any symbolic link."""
    try:
        target = Path(os.path.realpath(os.path.expanduser(path)))
        if not target.parent.is_dir():
            raise OSError(f"there is no folder {target.parent}")
        if target.exists() and not target.is_file():
            raise OSError("it is a folder or a device")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError("it is read-only")
        draft = target.with_name(f".trackpaths-{secrets.token_hex(6)}.part")
        draft.touch(exist_ok=False)
        try:
            yield draft, target
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {os.fspath(path)} ({why}); choose another place") from None

"""Output is written whole or not at all, and never over an input."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...errors import InputError
from .source import FilePath


def check_output(path: FilePath, inputs: Iterable[FilePath | None] = ()) -> None:
    """Raise InputError now if `write_whole` would fail later, or would replace an input."""
    for other in filter(None, inputs):
        with suppress(OSError, ValueError):
            if not os.path.samefile(os.path.expanduser(path), os.path.expanduser(other)):
                continue
            break
    else:
        with _draft_of(path):
            return
    raise InputError(
        f"{os.fspath(path)} is an input of this run; choose another name for the output"
    )


def write_whole(path: FilePath, text: str) -> None:
    """Save text as UTF-8. If anything fails, an older file of that name stays as it was."""
    with _draft_of(path) as (draft, target):
        with draft.open("w", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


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

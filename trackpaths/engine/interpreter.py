"""How to start another Python that sees the same packages as this one."""

from __future__ import annotations

import json
import os
import sys


def why_no_python() -> str | None:
    """Why `sys.executable` must not be started: inside an application, it is that application."""
    if not sys.executable:
        return "sys.executable is empty"
    names = os.path.basename(os.path.realpath(sys.executable)) + os.path.basename(sys.executable)
    is_named_python = "python" in names.lower() or "pypy" in names.lower()
    if getattr(sys, "frozen", False) or not is_named_python:
        return f"sys.executable, {sys.executable}, is no Python"
    return None


def python_command(module: str, function: str) -> list[str]:
    """The command that calls a function of a module. OSError if no Python can be started.

    Words that are added to the command end up at the end of the new process's `sys.argv`.
    """
    if reason := why_no_python():
        raise OSError(reason)
    code = (
        "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
        f"from {module} import {function}; {function}()"
    )
    return [sys.executable, "-P", "-c", code, json.dumps(list(map(os.path.abspath, sys.path)))]

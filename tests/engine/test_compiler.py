"""Each case runs a small loop in a new process, with a cache of its own."""

import os
import subprocess
import sys
import time

import pytest

from trackpaths.engine import compiler

LOOP = """
import sys
from trackpaths.engine.hot import Hot, compiled_loops

def total(tables, extra):
    return tables[0][0] + extra

def report(wait):
    loop = Hot(total, ([40],), allocates=False, urgent=True)
    with compiled_loops(wait=wait):
        assert loop(2) == 42
    print("compiled" if loop.is_compiled else "soon" if loop.is_being_compiled else "never")
"""


@pytest.fixture
def search(tmp_path):
    (tmp_path / "small_loop.py").write_text(LOOP)

    def run(wait, before="", **variables):
        path = os.pathsep.join([str(tmp_path), *sys.path])
        own = {"PYTHONPATH": path, "NUMBA_CACHE_DIR": str(tmp_path / "cache"), **variables}
        code = f"{before}\nimport small_loop; small_loop.report({wait})"
        done = subprocess.run(
            [sys.executable, "-c", code], env=os.environ | own, capture_output=True, text=True
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run


def test_a_loop_is_compiled_after_its_process_has_ended_and_a_damaged_cache_is_mended(
    search, tmp_path
):
    assert search(wait=False) == "soon"
    deadline = time.monotonic() + 120
    while list(tmp_path.rglob("*.request")) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert search(wait=False) == "compiled"
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert search(wait=True) == "compiled" and index.read_bytes()

    # An index that can be neither read nor written.
    index.unlink()
    index.mkdir()
    assert search(wait=True) == "never"


def test_a_loop_stays_interpreted_if_numba_is_switched_off(search):
    assert search(wait=True, NUMBA_DISABLE_JIT="1") == "never"


def test_a_loop_stays_interpreted_if_no_compiler_can_start(search):
    assert search(wait=True, before="import sys; sys.frozen = True") == "never"


@pytest.mark.skipif(sys.platform != "linux", reason="the user's cache folder is set as on Linux")
def test_the_temporary_folder_serves_if_no_other_can_be_written(search, tmp_path):
    file = tmp_path / "__pycache__"
    file.touch()
    nowhere = {"NUMBA_CACHE_DIR": str(file), "XDG_CACHE_HOME": str(file)}
    assert search(wait=True, TMPDIR=str(tmp_path), **nowhere) == "compiled"
    assert list(tmp_path.glob("trackpaths-cache-*/*/*.nbi"))


def test_only_one_process_holds_the_right_to_compile(tmp_path):
    with compiler._lock(tmp_path) as first, compiler._lock(tmp_path) as second:
        assert first and not second
    with compiler._lock(tmp_path) as later:
        assert later

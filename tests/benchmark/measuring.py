"""Runs one case in a fresh process, watching its time and memory, and prints Markdown tables."""

import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import time
import warnings
import zlib
from functools import cache
from importlib import import_module
from pathlib import Path

import psutil

import trackpaths as tp
from tests.benchmark.compiling import compile_loops

ROOT = Path(__file__).resolve().parents[2]
HERE = "this tree"


def crc_weights(names):
    return [1 + zlib.crc32(str(name).encode()) % 10 for name in names]


def timed(call):
    """What a call returns, and the seconds that it took."""
    start = time.perf_counter()
    return call(), time.perf_counter() - start


def resident(process):
    """The resident memory of a process and all its children, in bytes."""
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        for member in (process, *process.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += member.memory_info().rss
    return total


def git(*arguments):
    done = subprocess.run(["git", *arguments], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        sys.exit("--against needs a commit of this repository, and a clone that has its history")
    return done.stdout


@cache
def folder_of(version):
    """A folder with this version of the package, its loops compiled, and today's benchmark.

    Other commits are kept under build/, so that they are compiled only once.
    """
    folder = ROOT
    if version != HERE:
        commit = git("rev-parse", "--verify", f"{version}^{{commit}}").decode().strip()
        folder = ROOT / "build" / "benchmark" / commit
        if not (folder / "trackpaths").exists():
            with tarfile.open(fileobj=io.BytesIO(git("archive", commit, "trackpaths"))) as files:
                files.extractall(folder)
        shutil.rmtree(folder / "tests", ignore_errors=True)
        shutil.copytree(ROOT / "tests", folder / "tests")
    run_in(folder, compile_loops, ())
    return folder


def add_versions(parser):
    parser.add_argument(
        "--against", nargs="+", default=[], metavar="COMMIT", help="run these commits too, in turn"
    )


def measure(function, *arguments, limit=None, version=HERE):
    """What a generator function yields, merged, with the `peak` memory of all its processes.

    It yields dicts, the first when its set-up is done. It is killed `limit` seconds after that.
    A `version` other than this tree is a commit, in which the function's module must import too.
    The arguments travel as JSON, and paths among them must be absolute.
    """
    return run_in(folder_of(version), function, arguments, limit)


def run_in(folder, function, arguments, limit=None):
    module = sys.modules[function.__module__].__spec__.name
    command = [sys.executable, "-m", __name__, module, function.__name__, json.dumps(arguments)]
    # The folder comes before any installed trackpaths, for the solver's processes too.
    environment = os.environ | {"PYTHONPATH": str(folder)}
    with psutil.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, bufsize=0
    ) as process:
        result = json.loads(process.stdout.readline() or "{}")
        began = time.monotonic()
        start = peak = resident(process)
        while process.poll() is None and (limit is None or time.monotonic() < began + limit):
            peak = max(peak, resident(process))
            time.sleep(0.02)
        if process.returncode is None:
            process.kill()
        elif process.returncode:
            sys.exit(f"failed: {function.__name__}{arguments}")
        for text in process.stdout.read().splitlines():
            result |= json.loads(text)
    return result | {"peak": peak, "growth": peak - start}


def megabytes(size):
    return f"{size / 1e6:.0f} MB"


def line(*cells):
    """Print one row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles):
    print()
    line(*titles)
    line("---", *["--:"] * (len(titles) - 1))


if __name__ == "__main__":
    # The measured process. Its arguments are a module, a function and that function's arguments.
    module, function, arguments = sys.argv[1:]
    assert Path(tp.__file__).resolve().is_relative_to(ROOT), "another trackpaths was imported"
    warnings.simplefilter("ignore", tp.TrackPathsWarning)
    # CBC prints even when it is told not to, so the results get a copy of standard output.
    with os.fdopen(os.dup(1), "w") as results:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        for news in getattr(import_module(module), function)(*json.loads(arguments)):
            print(json.dumps(news), file=results, flush=True)

"""The course of a command: read, call the library, print the result and save it."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import PurePath
from typing import Any

from ..api.promises import outlook_of
from ..core.sites import Sites
from ..errors import InfeasibleError, InputError, Interrupted, TrackPathsError, warn
from ..formats import check_output, result_text, write_whole
from ..formats.tables.choices import choosing
from ..formats.tables.reading import readings
from ..formats.writers.geojson import check_on_earth
from ..formats.writers.names import NetworkNames
from ..formats.writers.results import json_text
from ..plans import as_result
from ..result import Highlight, Result
from ..solution import FORMAT
from .inputs import files_of, read_lists
from .terminal import DONE, INTERRUPTED, NO, printable, tell

# A file's path, and the function that makes its text.
Output = tuple[str, Callable[[], str]]


def answer(
    prepare: Callable[[Namespace], Sites],
    call: Callable[[Namespace, Sites], Any],
    asked: Namespace,
    *,
    kind: type[Result] = Result,
    more_outputs: Callable[[Any], Iterable[Output]] = lambda result: (),
) -> int:
    """Carry out a command and give its exit status.

    `prepare` reads the network and `call` asks the library. The `kind` of result says which
    outputs can be written, and `more_outputs` adds files to those of --output.
    """
    _check_outputs(asked, kind)
    status = DONE
    with ExitStack() as reading:
        reading.enter_context(_reading_tables(asked))
        sites = prepare(asked)
        read_lists(asked, sites)
        if "geojson" in map(_ending, asked.output):
            check_on_earth(sites.network.original)
        # A log is read by the call itself. Otherwise all is read, and a solve may take long.
        if getattr(asked, "log", None) is None:
            reading.close()
        try:
            returned = call(asked, sites)
        except InfeasibleError as error:
            _print_infeasible(asked, sites, error)
            return NO
        except Interrupted as interrupted:
            returned, status = getattr(interrupted, "results", interrupted.solution), INTERRUPTED
    result = as_result(returned)
    assert result is not None, "a command's call returns a result"
    _print_and_save(asked, sites, result, more_outputs(result))
    return status if result else NO


def _ending(path: str) -> str:
    return PurePath(path).suffix.lower().lstrip(".")


def _check_outputs(asked: Namespace, kind: type[Result]) -> None:
    """Refuse an output that could not be written, before any time is spent."""
    endings = ", ".join(f".{ending}" for ending in kind.file_kinds)
    for path in asked.output:
        if _ending(path) not in Result.file_kinds:
            raise InputError(f"cannot tell what to write to {path}; end its name in {endings}")
        if _ending(path) not in kind.file_kinds:
            raise InputError(
                f"cannot write {path}: a {kind.problem} is saved as {endings}; "
                "end its name in one of these"
            )
        check_output(path, files_of(asked))


@contextmanager
def _reading_tables(asked: Namespace) -> Iterator[None]:
    """Give the choices of --column to the tables, and keep the line on how each was read."""
    with readings() as lines, choosing(dict(asked.column)):
        yield
    asked.notes[:0] = lines
    for line in (*lines, *asked.remarks) if asked.prints_readings else asked.remarks:
        tell(line)


def _print_and_save(
    asked: Namespace, sites: Sites, result: Result, more_outputs: Iterable[Output]
) -> None:
    """Print first, then save. Nothing that fails keeps the rest from happening."""
    outputs = [(path, partial(_file_text, asked, sites, result, path)) for path in asked.output]
    try:
        _print(asked, sites, result)
    finally:
        _save([*outputs, *more_outputs])


def _print(asked: Namespace, sites: Sites, result: Result) -> None:
    outlook = outlook_of(result)
    remark = str(outlook or "")
    if asked.json:
        print(result_text(sites.network, result, "json"), end="", flush=True)
    else:
        lines = result.lines(NetworkNames(sites, for_terminal=True))
        # The forecast joins the line of the summary, so that the other lines stay one site each.
        if remark and lines[0] == repr(result):
            lines[0], remark = f"{lines[0]}. {remark}", ""
        print(printable("\n".join(lines)), flush=True)
    if remark:
        tell(remark)
    for text in outlook.warnings if outlook else ():
        warn(text)


def _file_text(asked: Namespace, sites: Sites, result: Result, path: str) -> str:
    # Imported late, since most runs draw nothing.
    from ..visual.saving import file_text

    graph = sites.network.original
    return file_text(graph, result, _ending(path), notes=asked.notes, command=asked.line)


def _save(outputs: Iterable[Output]) -> None:
    failures = []
    for path, text in outputs:
        try:
            write_whole(path, text())
        except TrackPathsError as error:
            failures.append(str(error))
        else:
            tell(f"wrote {path}")
    if failures:
        raise InputError("; ".join(failures))


def _print_infeasible(asked: Namespace, sites: Sites, error: InfeasibleError) -> None:
    """Show why no set exists, with the routes or the cycle that prove it."""
    if asked.json:
        proof = {"routes": error.routes, "cycle": error.cycle}
        print(json_text({"format": FORMAT, "error": str(error), **proof}), end="")
    witness = Highlight(error.routes or (), error.cycle).lines(
        NetworkNames(sites, for_terminal=True)
    )
    tell("\n".join([f"no: {error}", *witness]))

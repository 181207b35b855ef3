"""A result on standard output, and in the files of --output."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from ..core.network import Network
from ..core.sites import Sites
from ..errors import InfeasibleError, InputError, Interrupted
from ..formats import check_output, result_text, write_whole
from ..formats.writers.geojson import check_on_earth
from ..formats.writers.results import KINDS, csv_text, json_text, records
from ..plans import Plan
from ..solution import FORMAT, Solution, Verdict
from ..wording import listing, route_text, verdict_summary
from .curve import curve_lines, curve_text
from .inputs import files_of
from .terminal import DONE, INTERRUPTED, NO, printable, tell

_PICTURES = ("html", "svg")
_KINDS = (*_PICTURES, *KINDS)


@dataclass(frozen=True)
class Decoded:
    """A decoded route, with the trackers that saw it and the parameters that were asked."""

    route: tuple[Any, ...]
    sightings: tuple[Any, ...]
    trackers: list[Any]
    parameters: dict[str, Any]


Result = Solution | Verdict | Decoded | Plan | list[Plan]


def answer(
    prepare: Callable[[Namespace], Sites],
    call: Callable[[Namespace, Sites], Result],
    asked: Namespace,
) -> int:
    """Read the input, make the call, report its result and give the exit status."""
    check_outputs(asked)
    sites = prepare(asked)
    if "geojson" in map(_kind, asked.output):
        check_on_earth(sites.network.original)
    try:
        result = call(asked, sites)
    except InfeasibleError as error:
        report_infeasible(asked, sites, error)
        return NO
    except Interrupted as interrupted:
        report(asked, sites, getattr(interrupted, "results", interrupted.solution))
        return INTERRUPTED
    report(asked, sites, result)
    return NO if isinstance(result, Verdict) and not result else DONE


def check_outputs(asked: Namespace) -> None:
    """Refuse an output that could not be written, before any time is spent."""
    kinds = [kind for kind in _KINDS if kind in (*_PICTURES, "csv", "json") or not _decodes(asked)]
    for path in asked.output:
        if _kind(path) not in kinds:
            endings = ", ".join(f".{kind}" for kind in kinds)
            raise InputError(f"cannot tell what to write to {path}; end its name in {endings}")
        check_output(path, files_of(asked))


def _decodes(asked: Namespace) -> bool:
    return getattr(asked, "sightings", None) is not None


def _kind(path: str) -> str:
    return PurePath(path).suffix.lower().lstrip(".")


def report(asked: Namespace, sites: Sites, result: Result) -> None:
    """Print the result and save it. Each happens even if the other fails."""
    try:
        if asked.json:
            print(_text(asked, sites, result, "json"), end="", flush=True)
        else:
            print(printable("\n".join(_lines(sites, result))), flush=True)
    finally:
        for path in asked.output:
            write_whole(path, _text(asked, sites, result, _kind(path)))
            tell(f"wrote {path}")


def report_infeasible(asked: Namespace, sites: Sites, error: InfeasibleError) -> None:
    """Show why no set exists, with the routes or the cycle that prove it."""
    if asked.json:
        proof = {"routes": error.routes, "cycle": error.cycle}
        print(json_text({"format": FORMAT, "error": str(error), **proof}), end="")
    tell("\n".join([f"no: {error}", *_witness(sites.network, error)]))


def _lines(sites: Sites, result: Result) -> list[str]:
    if isinstance(result, list):
        return curve_lines(result)
    if isinstance(result, Decoded):
        steps = getattr(result.route, "links", result.route)
        return [f"the route has {len(steps)} {sites.on}", *_column(sites, steps)]
    if isinstance(result, Verdict):
        return [verdict_summary(result), *_witness(sites.network, result)]
    return [str(result), *_column(sites, result.sites)]


def _witness(network: Network, proof: Verdict | InfeasibleError) -> list[str]:
    def names(path: Sequence[Any]) -> list[str]:
        named = ((network.names[v], network.label(v)) for v in network.indices(path))
        return [f"{name} ({label})" if label else str(name) for name, label in named]

    if proof.cycle:
        return ["  " + " - ".join(names(proof.cycle))]
    return ["  " + route_text(route, names(route), "->") for route in proof.routes or ()]


def _column(sites: Sites, chosen: Sequence[Any]) -> list[str]:
    named = [(sites.text(v), sites.label(v)) for v in sites.indices(chosen)]
    width = max((len(name) for name, _ in named), default=0)
    return [f"{name:{width}}  {label}" if label else name for name, label in named]


def _text(asked: Namespace, sites: Sites, result: Result, kind: str) -> str:
    if isinstance(result, Decoded):
        return _decoded_text(sites, result, kind)
    if isinstance(result, list) and kind not in _PICTURES:
        return curve_text(sites, result, kind)
    if kind not in _PICTURES:
        return result_text(sites.network, result, kind)
    from ..visual import svg_text
    from ..visual.report import report_html

    if kind == "svg":
        return svg_text(sites.network.original, result)
    return report_html(sites.network.original, result, warnings=asked.warnings, command=asked.line)


def _decoded_text(sites: Sites, decoded: Decoded, kind: str) -> str:
    if kind == "json":
        return json_text({"format": FORMAT, "route": decoded.route, "sightings": decoded.sightings})
    if kind == "csv":
        return csv_text(records(sites, getattr(decoded.route, "links", decoded.route)))
    from ..visual.page import to_html
    from ..visual.picture import Line
    from ..visual.results import picture_of, with_set
    from ..visual.svg import to_svg

    seen = [sites.label(v) or sites.text(v) for v in sites.indices(decoded.sightings)]
    picture = picture_of(sites.network.original)
    picture = replace(
        with_set(picture, decoded.trackers, "tracking", decoded.parameters),
        lines=[Line(decoded.route, "decoded route", "first")],
        title=f"The route with these sightings: {listing(seen, most=6) or 'none'}",
    )
    return (to_html if kind == "html" else to_svg)(picture)

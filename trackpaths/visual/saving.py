"""A result as a file of any kind. The command and the explorer both save through here."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..core.positions import is_geographic
from ..errors import InputError
from ..formats.writers.results import KINDS, result_text
from ..result import Result
from .charts import chart_svg
from .layout import Layout
from .report import report_html
from .results import site_map
from .svg import to_svg


def kinds_for(graph: Any, result: Result | type[Result] = Result) -> list[str]:
    """The endings, without their dot, under which a result on this igraph Graph can be saved."""
    graph = graph.network.original if isinstance(graph, Layout) else graph
    return [kind for kind in result.file_kinds if kind != "geojson" or is_geographic(graph)]


def file_text(
    graph: Any,
    result: Result,
    kind: str,
    *,
    notes: Iterable[str] = (),
    command: str = "",
    network: str = "",
) -> str:
    """The text of a file. `graph` may be a Layout; the keywords are those of `report_html`."""
    if kind not in result.file_kinds:
        raise InputError(f"this result is saved as {', '.join(result.file_kinds)}, not as {kind}")
    if kind in KINDS:
        return result_text(
            graph.network.original if isinstance(graph, Layout) else graph, result, kind
        )
    if kind == "svg":
        return result_svg(graph, result)
    return report_html(graph, result, warnings=notes, command=command, network=network)


def result_svg(graph: Any, result: Result) -> str:
    """The result's main picture as an SVG document. Its sites are numbered as in its CSV."""
    if result.main_picture == "chart" and (chart := result.chart()):
        return chart_svg(chart)
    return to_svg(site_map(graph, result))

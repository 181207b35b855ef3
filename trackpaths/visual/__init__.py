"""Pictures of graphs and results, and the explorer."""

from __future__ import annotations

from typing import Any

from ..plans import as_result
from .charts import chart_figure
from .figure import to_figure
from .report import report_html
from .results import picture_of
from .saving import result_svg
from .svg import to_svg

__all__ = ["explore", "html_text", "picture_of", "plot", "svg_text"]


def plot(graph: Any, solution_or_verdict: Any = None) -> Any:
    """Draw a graph, or a result on its graph, as an interactive figure.

    Vertices stand at the graph's own positions where it has them. A graph of more than 15,000
    vertices is drawn in a reduced view that says so.

    Parameters
    ----------
    graph : graph or None
        For a result on listed routes it may be None or left out: it is then made of the routes.
    solution_or_verdict : result, optional
        Any result. A falsy Verdict shows its witness, a Plan its flows, and the list of
        `plan_curve` its curve.

    Returns
    -------
    plotly.graph_objects.Figure

    Raises
    ------
    InputError
        If the second argument is no result, or names a site that the graph lacks.

    Examples
    --------
    >>> square = [("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")]
    >>> figure = plot(square, track(square, "s", "t"))  # then figure.show()
    """
    if solution_or_verdict is None and as_result(graph) is not None:
        graph, solution_or_verdict = None, graph
    result = as_result(solution_or_verdict)
    if result is not None and result.main_picture == "chart" and (chart := result.chart()):
        return chart_figure(chart)
    return to_figure(picture_of(graph, solution_or_verdict))


def html_text(graph: Any, result: Any = None) -> str:
    """A report on a result, as a standalone page that opens offline and prints.

    Parameters
    ----------
    graph : graph or None
        As for `plot`. Its attribute "name", if it has one, heads the page.
    result : result, optional
        Without one, the page shows the graph alone.

    Returns
    -------
    str
        An HTML document.
    """
    return report_html(graph, result)


def svg_text(graph: Any, result: Any = None) -> str:
    """The picture of `plot`, still.

    Parameters
    ----------
    graph, result
        As for `plot`.

    Returns
    -------
    str
        An SVG document.
    """
    known = as_result(result)
    return to_svg(picture_of(graph, result)) if known is None else result_svg(graph, known)


def explore(graph: Any = None) -> Any:
    """A notebook widget to load a graph, solve it, try sets by hand and download the result.

    Parameters
    ----------
    graph : graph, optional
        The graph to open on; by default a solved example.

    Returns
    -------
    widget
        It shows itself as the value of a cell.
    """
    from .explorer import Explorer

    return Explorer(graph)

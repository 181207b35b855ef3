"""Graphs to try things on: real networks from topohub, and small generated ones."""

from __future__ import annotations

import difflib
import json
from collections.abc import Callable
from importlib import resources
from pathlib import Path

import igraph
import numpy as np

from ..errors import InputError
from .reading import parse_graph


def example(name: str) -> igraph.Graph:
    """A graph to try things on.

    Parameters
    ----------
    name : str
        A real network, such as "sndlib/germany50" or "topozoo/Abilene", or a generated one:
        "karate", "grid", "ladder", "wheel" or "petersen". `example_names` lists all.

    Returns
    -------
    igraph.Graph
        A real network has positions, city names as labels and the edge attribute "dist" in
        kilometres. A generated one has the vertices "0", "1", ….

    Raises
    ------
    InputError
        If there is no such example. The message suggests similar names.

    Examples
    --------
    >>> import trackpaths as tp
    >>> tp.example("sndlib/germany50").vcount()
    50
    """
    if isinstance(name, str) and name in _GENERATED:
        graph = _GENERATED[name]()
        graph.vs["name"] = [str(v) for v in range(graph.vcount())]
        return graph
    graph = parse_graph(*_content(name))
    for key in graph.es.attributes():
        if key.startswith("ecmp_"):  # topohub's own routing results
            del graph.es[key]
    return graph


def example_demand(name: str) -> dict[tuple[str, str], float]:
    """SNDlib's demand on one of its networks.

    Parameters
    ----------
    name : str
        An example such as "sndlib/germany50".

    Returns
    -------
    dict
        The demand of each (origin, destination), by the names of the vertices. Some examples give
        a pair in one direction only, as SNDlib does.

    Raises
    ------
    InputError
        If there is no such example, or it has no demand.
    """
    rows = None
    if not (isinstance(name, str) and name in _GENERATED):
        content, _ = _content(name)
        rows = json.loads(content)["graph"].get("demands")
    if not rows:
        raise InputError(
            f"the example {name!r} has no demand; those of SNDlib do, such as 'sndlib/germany50'"
        )
    return {
        (origin, destination): float(amount)
        for origin, row in rows.items()
        for destination, amount in row.items()
        if amount and origin != destination
    }


def example_names() -> list[str]:
    """Every name that `example` takes.

    Returns
    -------
    list of str
        The generated graphs first, and then the real networks.
    """
    return [*_GENERATED, *_topohub_files()]


def _content(name: str) -> tuple[bytes, str]:
    """The file of a real network, and its full name."""
    files, text = _topohub_files(), str(name).casefold()
    fits = [key for key in files if text in (key.casefold(), key.casefold().partition("/")[2])]
    if len(fits) != 1:
        raise InputError(f"there is no example {name!r}; {_advice(text, fits)}")
    return files[fits[0]].read_bytes(), fits[0]


def _topohub_files() -> dict[str, Path]:
    folder = Path(str(resources.files("topohub"))) / "data"
    paths = sorted(folder.rglob("*.json"))
    return {path.relative_to(folder).with_suffix("").as_posix(): path for path in paths}


def _advice(text: str, fits: list[str]) -> str:
    short = {name.casefold().rpartition("/")[2]: name for name in example_names()}
    near = fits or [short[key] for key in difflib.get_close_matches(text.split("/")[-1], short)]
    near = near or [name for name in example_names() if text in name.casefold()][:3]
    if near:
        return f"did you mean {' or '.join(map(repr, near))}?"
    return "try 'sndlib/germany50', 'karate' or 'grid'; `trackpaths examples` lists all"


def _placed(graph: igraph.Graph, points: list[tuple[float, float]]) -> igraph.Graph:
    graph.vs["x"] = [float(x) for x, _ in points]
    graph.vs["y"] = [float(y) for _, y in points]
    return graph


def _lattice(width: int, height: int) -> igraph.Graph:
    graph = igraph.Graph.Lattice([width, height], circular=False)
    return _placed(graph, [(v % width, v // width) for v in range(width * height)])


def _ring(count: int, radius: float) -> list[tuple[float, float]]:
    angles = 2 * np.pi * np.arange(count) / count
    return [(radius * np.sin(angle), radius * np.cos(angle)) for angle in angles]


def _wheel() -> igraph.Graph:
    edges = [(v, (v + 1) % 8) for v in range(8)] + [(v, 8) for v in range(8)]
    return _placed(igraph.Graph(edges), [*_ring(8, 1), (0, 0)])


def _petersen() -> igraph.Graph:
    edges = []
    for v in range(5):
        pentagon, spoke, star = (v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)
        edges += [pentagon, spoke, star]
    return _placed(igraph.Graph(edges), _ring(5, 2) + _ring(5, 1))


_GENERATED: dict[str, Callable[[], igraph.Graph]] = {
    "karate": lambda: igraph.Graph.Famous("Zachary"),
    "grid": lambda: _lattice(6, 6),
    "ladder": lambda: _lattice(6, 2),
    "wheel": _wheel,
    "petersen": _petersen,
}

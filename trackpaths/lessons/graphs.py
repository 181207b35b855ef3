"""The small graphs on which the notebooks explain things."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import combinations, pairwise

import igraph

from ..core.options import one_of

# A vertex's x, y and cost.
Places = Mapping[str, tuple[float, float, int]]


def graph(name: str) -> igraph.Graph:
    """A new copy of a teaching graph, with positions and the vertex attribute "cost"."""
    return _GRAPHS[one_of("name", name, list(_GRAPHS))]()


def _drawn(places: Places, walks: str) -> igraph.Graph:
    """The graph with the edges of `walks`: "abc de" stands for a–b, b–c and d–e."""
    result = igraph.Graph(len(places), vertex_attrs={"name": list(places)})
    result.vs["x"], result.vs["y"], result.vs["cost"] = zip(*places.values(), strict=True)
    result.add_edges([edge for walk in walks.split() for edge in pairwise(walk)])
    return result


def _rows(*rows: str, gap: float = 4) -> Places:
    """Places from a sketch in text, in which "a3" is the vertex a of cost 3.

    A vertex's x is its column, and rows are `gap` columns apart.
    """
    return {
        letter: (x, -gap * y, int(row[x + 1]))
        for y, row in enumerate(rows)
        for x, letter in enumerate(row)
        if letter.isalpha()
    }


def _corners(letters: str) -> Places:
    """Places of cost 1 at the corners of a polygon."""
    turn = math.tau / len(letters)
    return {v: (1.3 * math.sin(i * turn), math.cos(i * turn), 1) for i, v in enumerate(letters)}


def _star_of_five() -> igraph.Graph:
    places, walks = dict(_corners("ABCDE")), []
    for middle, (u, v) in zip("fghijklmno", combinations("ABCDE", 2), strict=True):
        places[middle] = ((places[u][0] + places[v][0]) / 2, (places[u][1] + places[v][1]) / 2, 1)
        walks.append(u + middle + v)
    return _drawn(places, " ".join(walks))


_LADDER = _rows(
    "      a1      c1",
    "s1                  t1",
    "      b1      d1",
)
_VILLAGE = _rows(
    "      a1      b1      c1",
    "s1        d1                t1",
    "        e1        f1",
    gap=3.5,
)
_TOWN = _rows(
    "       a4      c3      e5",
    "s1             m2             t1",
    "       b3      d6      f4",
    "       g2",
)
_OUTSKIRTS = {"u": (20, 3, 1), "v": (26, 5, 2), "w": (29, 2, 1), "z": (1, 3, 1)}
_DISTRICT = _rows(
    "          a2      b2      c5      u5",
    "s2     d5      e4      f5      v3",
    "    g2      h2      i3      t6",
    "z5         j1",
)
_TREE = _rows(
    "                r5",
    "        a4              b3",
    "    c6      d1      e2      f4",
    "g1      h2              i1      j2",
    gap=3,
)
_NET = _rows(
    "      d4      e3      j4",
    "a2     f1     b2     i1     c2",
    "      g4      h3      k4",
)

_HONEYCOMB = _rows(
    "     a3        b1        c4",
    "d2        e5        f1        g3",
    "h4        i2        j3        k1",
    "     l1        m4        n2",
    "     o3        p2        q5",
    "          r1        s3",
)

_GRAPHS: dict[str, Callable[[], igraph.Graph]] = {
    "ladder": lambda: _drawn(_LADDER, "sact sbdt ab cd"),
    "village": lambda: _drawn(_VILLAGE, "sabct seft adf bd"),
    "town": lambda: _drawn(_TOWN, "sacet sbdft ab cmd ef sgf"),
    "outskirts": lambda: _drawn({**_TOWN, **_OUTSKIRTS}, "sacet sbdft ab cmd ef sgf cuvwu az"),
    "district": lambda: _drawn(_DISTRICT, "sabcfit sdef sghi ad beh gji cuv gz"),
    "tree": lambda: _drawn(_TREE, "gcarbfj ch ad be fi"),
    "edge": lambda: _drawn(_rows("u1      v1"), "uv"),
    "pentagon": lambda: _drawn(_corners("uvwxy"), "uvwxyu"),
    "net": lambda: _drawn(_NET, "adejc afbic aghkc ebh"),
    "five": _star_of_five,
    "honeycomb": lambda: _drawn(_HONEYCOMB, "daebfcg hlimjnk orpsq dh ei fj gk lo mp nq"),
}

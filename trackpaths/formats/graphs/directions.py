"""Which way each row of a table of links leads, by whatever its columns declare."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from ..draft import Draft, set_directions, turned
from ..io.source import Source, option, shown
from ..io.values import TRUTH, word
from ..tables.table import heading

ALONG, AGAINST, BOTH, CLOSED = range(4)


def _words(*ways: str) -> dict[str, int]:
    return {said: way for way, words in enumerate(ways) for said in words.split()}


ARROWS = _words("-> --> → => >", "<- <-- ← <", "- -- <-> <--> ↔ <>")
_PLAIN = {"": BOTH} | ARROWS
_PLAIN |= _words(
    "forward forwards ab ft oneway directed unidirectional",
    "-1 backward backwards reverse reversed ba tf",
    "both b twoway bothways undirected mutual bidirectional reversible alternating unknown",
)
_IS_ONE_WAY = _PLAIN | {said: ALONG if yes else BOTH for said, yes in TRUTH.items()}
_IS_TWO_WAY = {"": ALONG} | {said: BOTH if yes else ALONG for said, yes in TRUTH.items()}
# Headings, the most trusted first, each with the meaning of its words.
_COLUMNS = {
    "(?:is)?directed": _IS_ONE_WAY,
    "(?:link|edge|travel)?(?:direction|dir)": _PLAIN | _words("1", "", "0"),
    "(?:is)?oneway(?:street)?|einbahn(?:strasse)?": _IS_ONE_WAY,
    "(?:is)?(?:twoway|bothways|bidirectional|bidir|undirected)": _IS_TWO_WAY,
    "dirflag": _words("1", "", "0"),
    "type": {"": BOTH} | _words("directed", "", "undirected mutual"),
    "column2": ARROWS,
}
_HINT = re.compile(
    r"^(?:arrows|r(?:ev)?_?cost)$|(?:one|two|both)_?way|"
    r"direct(?:ed|ion)|(?:^|_|bi|traf)dir(?:_|$)|richtung|einbahn|^sens(?:_|$)"
)


def direct(source: Source, draft: Draft, default: bool | None = None) -> None:
    """Set the directions of a draft's edges. `default` is what a header says of all of them."""
    data = draft.edge_data
    ways = _by_costs(draft) or _by_column(source, draft)
    if ways is None:
        # Only OSMnx's tables of arcs have both of these.
        if default is None and {"key", "osmid"} <= data.keys():
            default = True
        draft.directed = _lists_arcs(source, draft) if default is None else default
        return
    if AGAINST in ways:
        back = [edge for edge, way in enumerate(ways) if way == AGAINST]
        draft.ends[back] = draft.ends[back, ::-1]
        for key, values in {key: turned(data, key, back) for key in data}.items():
            for edge, value in zip(back, values, strict=True):
                data[key][edge] = value
    if closed := ways.count(CLOSED):
        source.warn(f"links that are closed in both directions were left out: {closed}.")
        keep = [way != CLOSED for way in ways]
        draft.ends, ways = draft.ends[keep], list(compress(ways, keep))
        draft.edge_data = {key: list(compress(values, keep)) for key, values in data.items()}
    set_directions(draft, [way != BOTH for way in ways])
    if (costs := _costs(draft)) and costs[0] != costs[1] and not draft.directed:
        draft.directed, draft.two_way = True, range(len(ways))


def _costs(draft: Draft) -> tuple[list[Any], list[Any]] | None:
    """pgRouting's columns of the cost in each direction."""
    data = {heading(key): values for key, values in draft.edge_data.items()}
    for key in ("cost", "costs"):
        if key in data and (back := data.get(f"reverse{key}")):
            numbers = all(isinstance(cost, int | float | None) for cost in data[key] + back)
            return (data[key], back) if numbers else None
    return None


def _by_costs(draft: Draft) -> list[int] | None:
    """A negative cost closes that direction. If none does, another column may."""
    if not (costs := _costs(draft)):
        return None
    there, back = ([cost is not None and cost >= 0 for cost in column] for column in costs)
    ways = [[[CLOSED, AGAINST], [ALONG, BOTH]][a][b] for a, b in zip(there, back, strict=True)]
    others = any(_HINT.search(heading(key, "_")) for key in draft.edge_data)
    return None if others and set(ways) == {BOTH} else ways


def _by_column(source: Source, draft: Draft) -> list[int] | None:
    data = draft.edge_data
    for pattern, meanings in _COLUMNS.items():
        for key in [key for key in data if re.fullmatch(pattern, heading(key))]:
            spelled = {text: word(text) for text in set(map(str, data[key]))}
            words = [spelled[str(value)] for value in data[key]]
            one_way = "oneway" in pattern
            if one_way:
                meanings = _dialect(source, draft, key, set(spelled))
            odd = [said for said in words if said not in meanings]
            # Under a heading that leaves no doubt, a few odd cells do not spoil the others.
            if not any(words) or len(odd) > (meanings is _IS_ONE_WAY) * sum(map(bool, words)) / 2:
                continue
            if odd:
                source.warn(
                    f"{shown(odd[0])} under {key!r} is no known direction; links that were read "
                    f"as two-way for that reason: {len(odd)}. Write yes, no or -1."
                )
            ways = [meanings.get(said, BOTH) for said in words]
            return _of_streets(draft, ways) if one_way else ways
    hints = [key for key in data if _HINT.search(heading(key, "_")) and any(map(word, data[key]))]
    if not _costs(draft):
        hints += [key for key in data if heading(key) == "reversecost" and any(data[key])]
    if hints and source.options.directed is None:
        example = max(filter(word, data[hints[0]]), key=lambda value: word(value) not in _PLAIN)
        source.warn(
            f"the column {hints[0]!r}, with values such as {shown(example)}, looks like a "
            "direction but is not understood, so it was not used. If it is one, head it oneway "
            "and write yes, no, or -1 for the opposite way."
        )
    return None


def _dialect(source: Source, draft: Draft, key: str, cells: set[str]) -> dict[str, int]:
    """Under `oneway`, ArcGIS writes FT, TF and N for closed; Geofabrik F, T and B for both."""
    words = set(map(word, cells)) - {""}
    if words & {"ft", "tf"}:
        return _PLAIN | {"n": CLOSED}
    if words <= {"f", "t", "b"} and ("b" in words or "fclass" in draft.edge_data):
        return _PLAIN | _words("f", "t")
    if words <= {"f", "t"} and cells & {"F", "T"}:
        source.warn(
            f"T and F under {key!r} were read as true and false. If F is forward and T the "
            "opposite way, write yes and -1."
        )
    return _IS_ONE_WAY


def _of_streets(draft: Draft, ways: list[int]) -> list[int]:
    """OpenStreetMap leaves a roundabout's direction unsaid; OSMnx lists a two-way street twice."""
    data = draft.edge_data
    for edge, kind in enumerate(data.get("junction", ()) if "oneway" in data else ()):
        if str(kind) == "roundabout" and not word(data["oneway"][edge]):
            ways[edge] = ALONG
    two_way = [edge for edge, way in enumerate(ways) if way == BOTH]
    twice = _with_opposite(draft, two_way)
    if 2 * len(twice) > len(two_way):
        for edge in twice:
            ways[edge] = ALONG
    return ways


def _with_opposite(draft: Draft, edges: Sequence[int]) -> list[int]:
    """Those of the edges that pair off with one in the opposite direction and of like length."""
    lengths = draft.edge_data.get("length_m") or draft.edge_data.get("length")
    waiting: dict[tuple[int, int], list[int]] = {}
    paired = []
    for edge, (u, v) in zip(edges, draft.ends[edges].tolist(), strict=True):
        others = waiting.get((v, u), [])
        for other in others[-10:]:
            if not lengths or _alike(lengths[edge], lengths[other]):
                del others[others.index(other, -10)]
                paired += [other, edge]
                break
        else:
            waiting.setdefault((u, v), []).append(edge)
    return paired


def _alike(first: Any, second: Any) -> bool:
    numbers = isinstance(first, int | float) and isinstance(second, int | float)
    return bool(first == second or (numbers and abs(first - second) < 0.01))


def _lists_arcs(source: Source, draft: Draft) -> bool:
    """Rows that all have their opposite are arcs: as edges, each link would be there twice."""
    tails, heads = draft.ends[draft.ends[:, 0] != draft.ends[:, 1]].T
    there, back = tails * len(draft.names) + heads, heads * len(draft.names) + tails
    if len(there) < 4 or source.options.directed is not None:
        return False
    there, back = np.sort(there), np.sort(back)
    if (there == back).all():
        return True
    paired = np.count_nonzero(there[np.searchsorted(there, back) % len(there)] == back)
    if paired > max(5, len(there) / 2):
        source.warn(
            f"{paired:,} of the {len(there):,} links are listed in both directions, but none is "
            f"declared one-way. If the others are, pass {option('directed', True)}."
        )
    return False

"""Which way each row of a table of links leads, by whatever its columns declare."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import compress
from typing import Any

import numpy as np

from ...wording import counted
from ..draft import Draft, set_directions, turned
from ..io.source import Source, option, shown
from ..io.values import TRUTH, plain_word
from ..streets.osm import implied_one_way, is_osm
from ..tables import vocabulary as roles
from ..tables.choices import advice
from ..tables.reading import Reading
from ..tables.roles import Role, heading
from .edge_roles import attribute_key, copy_chosen_columns, has_headings, values_of


class Way(Enum):
    """Where a link may be travelled, seen from its first end."""

    ALONG = auto()
    AGAINST = auto()
    BOTH = auto()
    CLOSED = auto()


Meanings = dict[str, Way]  # by the words that `values.plain_word` gives


def _meanings(along: str = "", against: str = "", both: str = "") -> Meanings:
    words = {Way.ALONG: along, Way.AGAINST: against, Way.BOTH: both}
    return {said: way for way, listed in words.items() for said in listed.split()}


ARROWS = _meanings(along="-> --> → => >", against="<- <-- ← <", both="- -- <-> <--> ↔ <>")
_PLAIN = ARROWS | _meanings(
    along="forward forwards ab ft oneway directed unidirectional",
    against="-1 backward backwards reverse reversed ba tf",
    both="both b twoway bothways undirected mutual bidirectional reversible alternating unknown",
)
_IS_ONE_WAY = _PLAIN | {said: Way.ALONG if yes else Way.BOTH for said, yes in TRUTH.items()}
# The most trusted column first.
_COLUMNS = {
    roles.DIRECTED: _IS_ONE_WAY,
    roles.DIRECTION: _PLAIN | _meanings(along="1", both="0"),
    roles.ONEWAY: _IS_ONE_WAY,
    roles.TWOWAY: {said: Way.BOTH if yes else Way.ALONG for said, yes in TRUTH.items()},
    roles.DIR_FLAG: _meanings(along="1", both="0"),
    roles.EDGE_TYPE: _meanings(along="directed", both="undirected mutual"),
    roles.ARROW: ARROWS,
}
_LAST_CANDIDATES = 10  # how many opposite links are tried as a link's twin


def finish_links(
    reading: Reading, draft: Draft, all_one_way: bool | None = None, facts: Sequence[str] = ()
) -> None:
    """Direct the edges that were read from a table, and keep its reading with these `facts`.

    `all_one_way` is what a banner above the table says of its rows, if it has one.
    """
    copy_chosen_columns(reading, draft.edge_data)
    _direct(reading, draft, all_one_way)
    override = reading.table.source.options.directed
    is_directed = draft.directed if override is None else override
    one_way = len(draft.ends) - len(draft.two_way) if is_directed else 0
    reading.keep(f"{counted(len(draft.ends), 'link')}, {one_way:,} of them one-way", *facts)


def _direct(reading: Reading, draft: Draft, all_one_way: bool | None) -> None:
    source, header = reading.table.source, reading.table.header
    if not reading.is_chosen(*_COLUMNS) and (by_costs := _by_costs(reading, draft)):
        _apply(reading, draft, by_costs)
        return
    role, said = _by_column(reading, draft)
    if role is None:
        _warn_of_unread_column(reading, draft)
        lists_arcs = (roles.TNTP_HEADINGS, roles.OSMNX_HEADINGS)
        if all_one_way is None and any(has_headings(header, known) for known in lists_arcs):
            all_one_way = True
        if all_one_way is not None:
            draft.directed = all_one_way
            return
    is_gmns = has_headings(header, roles.GMNS_HEADINGS)
    if is_gmns and role in (None, roles.DIRECTED, roles.DIR_FLAG):
        _warn_of_gmns(source, draft, said.count(None))
        _apply(reading, draft, [way or Way.ALONG for way in said])
        return
    is_implied = _imply_one_way(reading, draft, said, role)
    if role is None and not is_implied:
        draft.directed = _all_have_opposites(source, draft)
        return
    ways = [way or (Way.ALONG if role is roles.TWOWAY else Way.BOTH) for way in said]
    if role in (None, roles.ONEWAY):
        _undouble(draft, ways)
    _apply(reading, draft, ways)


def _apply(reading: Reading, draft: Draft, ways: list[Way]) -> None:
    """Turn the links that lead against their row, and leave out those that are closed."""
    data = draft.edge_data
    if Way.AGAINST in ways:
        back = [edge for edge, way in enumerate(ways) if way is Way.AGAINST]
        draft.ends[back] = draft.ends[back, ::-1]
        for key, values in {key: turned(data, key, back) for key in data}.items():
            for edge, value in zip(back, values, strict=True):
                data[key][edge] = value
    if closed := ways.count(Way.CLOSED):
        source = reading.table.source
        source.warn(f"links that are closed in both directions were left out: {closed}.")
        keep = [way is not Way.CLOSED for way in ways]
        draft.ends, ways = draft.ends[keep], list(compress(ways, keep))
        draft.edge_data = {key: list(compress(values, keep)) for key, values in data.items()}
    set_directions(draft, [way is not Way.BOTH for way in ways])
    costs = _costs(reading, draft)
    if costs and costs[0] != costs[1] and not draft.directed:
        # Only two arcs can hold two costs.
        draft.directed, draft.two_way = True, range(len(ways))


# pgRouting's costs


def _costs(reading: Reading, draft: Draft) -> tuple[list[Any], list[Any]] | None:
    """The cost of each link along its row, and against it."""
    forward = roles.FORWARD_COST.columns(reading.table.header)
    reverse = reading.candidates(roles.REVERSE_COST)
    if not forward or not reverse:
        return None
    there, back = (values_of(reading, draft.edge_data, at) for at in (forward[0], reverse[0]))
    are_numbers = all(isinstance(cost, int | float | None) for cost in there + back)
    return (there, back) if there and back and are_numbers else None


def _by_costs(reading: Reading, draft: Draft) -> list[Way] | None:
    """A negative or infinite cost closes that direction. If none does, another column may."""
    if not (costs := _costs(reading, draft)):
        return None
    by_openness = {
        (True, True): Way.BOTH,
        (True, False): Way.ALONG,
        (False, True): Way.AGAINST,
        (False, False): Way.CLOSED,
    }
    ways = [
        by_openness[_is_open(there), _is_open(back)] for there, back in zip(*costs, strict=True)
    ]
    if set(ways) == {Way.BOTH} and any(map(_hints_at_direction, draft.edge_data)):
        return None
    reading.find(roles.REVERSE_COST)
    return ways


def _is_open(cost: float | None) -> bool:
    return cost is not None and 0 <= cost < math.inf


# A column of directions


def _by_column(reading: Reading, draft: Draft) -> tuple[Role | None, list[Way | None]]:
    """The role of the deciding column, and what it says of each link: None where it is empty."""
    source, data = reading.table.source, draft.edge_data
    trusted = [role for role in _COLUMNS if reading.is_chosen(role)] or list(_COLUMNS)
    if is_osm(data):
        # There, `direction` tells which way a sign faces or a circle turns.
        trusted.sort(key=lambda role: role is not roles.ONEWAY)
    for role in trusted:
        understood = [
            at
            for at in reading.candidates(role)
            if _is_understood(reading, role, values_of(reading, data, at))
        ]
        if (at := reading.chosen(role)) is not None and not understood:
            raise source.error(
                f"the column {reading.label(at)} holds no directions that are known for the role "
                f"{role.name}; write yes, no or -1 and choose it as oneway"
            )
        if (at := reading.one_of(role, understood)) is not None:
            return role, _read_column(reading, role, at, values_of(reading, data, at))
    return None, [None] * len(draft.ends)


def _words(values: list[Any]) -> list[str]:
    texts = list(map(str, values))
    words = {text: plain_word(text) for text in set(texts)}
    return [words[text] for text in texts]


def _dialect(reading: Reading, role: Role, words: set[str]) -> Meanings:
    """Under `oneway`, ArcGIS writes FT, TF and N for closed; Geofabrik F, T and B for both."""
    if role is not roles.ONEWAY:
        return _COLUMNS[role]
    if words & {"ft", "tf"}:
        return _PLAIN | {"n": Way.CLOSED}
    is_geofabrik = "b" in words or has_headings(reading.table.header, roles.GEOFABRIK_HEADINGS)
    if is_geofabrik and words <= {"f", "t", "b", ""}:
        return _PLAIN | _meanings(along="f", against="t")
    return _IS_ONE_WAY


def _is_understood(reading: Reading, role: Role, values: list[Any]) -> bool:
    """Under a heading that leaves no doubt, a few odd cells do not spoil the others."""
    words = list(filter(None, _words(values)))
    meanings = _dialect(reading, role, set(words))
    odd = sum(said not in meanings for said in words)
    return bool(words) and odd <= (len(words) / 2 if meanings is _IS_ONE_WAY else 0)


def _read_column(reading: Reading, role: Role, at: int, values: list[Any]) -> list[Way | None]:
    source, key, words = reading.table.source, attribute_key(reading, at), _words(values)
    meanings = _dialect(reading, role, set(words))
    is_t_or_f = set(words) <= {"f", "t", ""} and ("F" in values or "T" in values)
    if role is roles.ONEWAY and meanings is _IS_ONE_WAY and is_t_or_f:
        source.warn(
            f"T and F under {key!r} were read as true and false. If F is forward and T the "
            "opposite way, write yes and -1."
        )
    if odd := [said for said in words if said and said not in meanings]:
        source.warn(
            f"{shown(odd[0])} under {key!r} is no known direction; links that were read "
            f"as two-way for that reason: {len(odd)}. Write yes, no or -1."
        )
    return [meanings.get(said, Way.BOTH) if said else None for said in words]


def _hints_at_direction(key: str) -> bool:
    return bool(re.search(roles.DIRECTION_HINT, heading(key, "_")))


def _warn_of_unread_column(reading: Reading, draft: Draft) -> None:
    source, data = reading.table.source, draft.edge_data
    keys = [key for key in data if _hints_at_direction(key)]
    if not _costs(reading, draft):
        keys += [key for key in data if roles.REVERSE_COST.is_usual(key)]
    keys = [key for key in keys if any(map(plain_word, data[key]))]
    if keys and source.options.directed is None:
        example = max(
            filter(plain_word, data[keys[0]]), key=lambda value: plain_word(value) not in _PLAIN
        )
        source.warn(
            f"the column {keys[0]!r}, with values such as {shown(example)}, looks like a "
            "direction but is not understood, so it was not used. If it is one, write yes, no, "
            f"or -1 for the opposite way, and pass {advice({roles.ONEWAY.name: keys[0]})}."
        )


# Links of which no column says anything


def _warn_of_gmns(source: Source, draft: Draft, unsaid: int) -> None:
    """GMNS requires `directed`, and its tools take a link without it as one-way."""
    _, unpaired = _count_opposites(draft)
    if unsaid and unpaired and source.options.directed is None:
        source.warn(
            "a link without a value for 'directed' was read as one-way, as is usual in GMNS; such "
            f"links: {unsaid:,}. Fill in that column, or pass {option('directed', True)} if this "
            f"is right, or {option('directed', False)} if all links are two-way."
        )


def _imply_one_way(
    reading: Reading, draft: Draft, said: list[Way | None], role: Role | None
) -> bool:
    """Fill in OpenStreetMap's rules where nothing is said, and tell whether any applied."""
    source, data = reading.table.source, draft.edge_data
    if role is roles.ARROW:
        return False
    implied = {edge: kind for edge, kind in implied_one_way(data).items() if said[edge] is None}
    for edge in implied:
        said[edge] = Way.ALONG
    # Slip roads may be two-way. A table without lines or `oneway` may not be OpenStreetMap's.
    is_certain = role is roles.ONEWAY or "geometry" in data
    unsure = [kind for kind in implied.values() if kind == "motorway_link" or not is_certain]
    if unsure and source.options.directed is None:
        source.warn(
            f"a {unsure[0]} without a value for 'oneway' was read as one-way, as is usual in "
            f"OpenStreetMap; such links: {len(unsure):,}. Write no where one is two-way."
        )
    return bool(implied)


# Two-way streets that are listed once for each direction


def _undouble(draft: Draft, ways: list[Way]) -> None:
    """OSMnx lists a two-way street twice, so each of its rows is one arc."""
    two_way = [edge for edge, way in enumerate(ways) if way is Way.BOTH]
    twins = _with_twin(draft, two_way)
    if 2 * len(twins) > len(two_way):
        for edge in twins:
            ways[edge] = Way.ALONG


def _with_twin(draft: Draft, edges: Sequence[int]) -> list[int]:
    """Those of the edges that pair off with one in the opposite direction and of like length."""
    lengths = draft.edge_data.get("length_m") or draft.edge_data.get("length")
    tails, heads = draft.ends[edges].T
    size = len(draft.names)
    opposed = np.asarray(edges, np.int64)[np.isin(tails * size + heads, heads * size + tails)]
    waiting: dict[tuple[int, int], list[int]] = {}
    paired = []
    for edge, (u, v) in zip(opposed.tolist(), draft.ends[opposed].tolist(), strict=True):
        others = waiting.get((v, u), [])
        for other in others[-_LAST_CANDIDATES:]:
            if not lengths or _alike(lengths[edge], lengths[other]):
                del others[others.index(other, -_LAST_CANDIDATES)]
                paired += [other, edge]
                break
        else:
            waiting.setdefault((u, v), []).append(edge)
    return paired


def _alike(first: Any, second: Any) -> bool:
    numbers = isinstance(first, int | float) and isinstance(second, int | float)
    return bool(first == second or (numbers and abs(first - second) < 0.01))


def _count_opposites(draft: Draft) -> tuple[int, int]:
    """How many edges other than loops pair off with an opposite one, and how many do not."""
    tails, heads = draft.ends[draft.ends[:, 0] != draft.ends[:, 1]].T
    size = len(draft.names)
    either_way = np.minimum(tails, heads) * size + np.maximum(tails, heads)
    _, pair = np.unique(either_way, return_inverse=True)
    unpaired = int(np.abs(np.bincount(pair, np.sign(heads - tails))).sum())
    return len(tails) - unpaired, unpaired


def _all_have_opposites(source: Source, draft: Draft) -> bool:
    """Rows that all have their opposite are arcs: as edges, each link would be there twice."""
    if source.options.directed is not None:
        return False
    paired, unpaired = _count_opposites(draft)
    if unpaired and paired > max(5, unpaired):
        source.warn(
            f"{paired:,} of the {paired + unpaired:,} links are listed in both directions, but "
            f"none is declared one-way. If the others are, pass {option('directed', True)}."
        )
    return paired >= 4 and not unpaired

"""Many routes with flows, as arrays."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.intp]
Floats = NDArray[np.float64]


class RouteFlows:
    """Routes, each with a flow and the number of its pair of zones.

    A route is given as a word, whose letter chr(v) is the site v. Letters below `first_site` are
    the vertices between links, and no sites. All routes are then laid end to end: the i-th
    passage is that of the route `route_at[i]` by the site `site_at[i]`.
    """

    def __init__(
        self, words: Sequence[str], flows: Sequence[float], pairs: Sequence[int], first_site: int
    ) -> None:
        self.count = len(words)
        self.flows = np.array(flows, np.float64)
        self.shares = self.flows / self.flows.sum()
        self.pairs = np.array(pairs, np.intp)
        letters, owners = laid_out(words)
        is_site = letters >= first_site
        self.site_at, self.route_at = letters[is_site], owners[is_site]

    def passages(self, sensors: Collection[int]) -> tuple[Integers, Integers]:
        """The site and the route of each passage by one of the sensors, in order."""
        is_watched = np.isin(self.site_at, list(sensors), kind="table" if sensors else None)
        return self.site_at[is_watched], self.route_at[is_watched]

    def sightings(self, sensors: Collection[int]) -> list[str]:
        """What the sensors see of each route if they miss nothing."""
        return sequences(*self.passages(sensors), self.count)


def laid_out(words: Sequence[str]) -> tuple[Integers, Integers]:
    """The letters of all words end to end, as numbers, and the word that each belongs to."""
    text = "".join(words).encode("utf-32-le", "surrogatepass")
    lengths = np.fromiter(map(len, words), np.intp, len(words))
    return np.frombuffer(text, "<u4").astype(np.intp), np.repeat(np.arange(len(words)), lengths)


def sequences(sites: Integers, owners: Integers, count: int) -> list[str]:
    """The words that `laid_out` was given. As in a log, a site twice in a row stands once."""
    is_new = np.ones(len(sites), bool)
    is_new[1:] = (sites[1:] != sites[:-1]) | (owners[1:] != owners[:-1])
    text = sites[is_new].astype("<u4").tobytes().decode("utf-32-le", "surrogatepass")
    ends = np.cumsum(np.bincount(owners[is_new], minlength=count)).tolist()
    return [text[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def numbered(words: Sequence[str]) -> tuple[list[str], Integers]:
    """The distinct words, and for each given word its place among them."""
    place: dict[str, int] = {}
    places = [place.setdefault(word, len(place)) for word in words]
    return list(place), np.array(places, np.intp)


def sums(groups: Integers, values: Floats, count: int = 0) -> Floats:
    """The sum of the values in each group, for at least `count` groups."""
    return np.bincount(groups, values, count).astype(np.float64, copy=False)

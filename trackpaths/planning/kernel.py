"""The annealer's hot loop: which routes look alike as sites come and go, and swaps on that.

Routes that give the same sightings share a *class*, which is found by a hash of the pairs of
consecutive sightings. A change of one site therefore touches only the routes through it. Hashes
and rounded flows only steer the search: whatever it finds is recounted by the definition.

Indices are cast to unsigned integers where that spares the machine code a test for negative ones.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ..engine.bits import highest_bit, lowest_bit

Array = Any

# A *load* is a flow and a number of routes in one integer, so that one addition moves both.
# The number of routes is in its lowest COUNT_BITS.
COUNT_BITS = 24
_COUNT_MASK = (1 << COUNT_BITS) - 1
# A class of this many routes is worth nothing. The class of unseen routes starts with as many.
CROWD = 63
# The entries of `Classes.totals`: the worth that is annealed, the flow that is identified now and
# at best, the number of classes in use, and the work done, counted in visits.
WORTH, IDENTIFIED, RECORD, CLASSES_USED, WORK = range(5)
# A site is picked from fewer than this many candidates.
_CANDIDATES = 44
_ONE, _ALL_ONES = np.uint64(1), np.uint64(2**64 - 1)


class RouteTables(NamedTuple):
    """What never changes. A *visit* is one passage of a route at a site."""

    text: Array  # the sites of all routes, each route between two end marks
    start: Array  # route -> its first place in the text
    load: Array  # route -> its load
    first: Array  # site -> its first visit
    route: Array  # visit -> its route
    place: Array  # visit -> its place in the text
    stage: Array  # visit -> how far along its route it is, from 0 to 63
    codes: Array  # site -> two random numbers
    costs: Array  # site -> its cost; infinite if it is never to be added
    draws: Array  # routes, each about as often as its flow deserves


class Classes(NamedTuple):
    """A set of sites, and the classes into which it splits the routes."""

    on: Array  # site -> whether it is chosen
    best: Array  # site -> whether it is in the set that holds the RECORD
    marks: Array  # one bit for each place in the text: a sighting or an end mark
    parity: Array  # route -> for each stage, whether an odd number of sightings come before
    member: Array  # route -> its class
    keys: Array  # class -> its hash, or 0 for an unused class; class 0 holds the unseen routes
    loads: Array  # class -> the load of its routes
    credit: Array  # number of routes -> the share of such a class's flow that counts as WORTH
    totals: Array  # WORTH, IDENTIFIED, ... -> its value
    random: Array  # one number: the state of the random generator
    # Scratch space, since the loop allocates nothing.
    split: Array  # class -> two loads
    touched: Array  # a list of classes
    hashes: Array  # route -> a hash
    paid: Array  # a list of the chosen sites that cost something
    changed: Array  # a list of the sites that a step removes, then of those that it adds
    tried: Array  # site -> the last turn in which it was a candidate


def advance(
    classes: Classes,
    routes: RouteTables,
    recount: bool,
    toggles: Array,
    budget: float,
    heat: float,
    work: float,
) -> None:
    """The way in: `recount` if the credits have changed, toggle some sites, then anneal."""
    if recount:
        _recount(routes, classes)
    for site in toggles:
        _toggle(routes, classes, site)
    _anneal(routes, classes, budget, heat, work)


def _anneal(routes: RouteTables, classes: Classes, budget: float, heat: float, work: float) -> None:
    """Swap sites at one temperature. A set that beats the record is copied to `best`.

    A step removes a site, or as many as a dearer one needs room, and fills the room with the best
    of a few candidates. Metropolis's rule then keeps the step or takes it back.
    """
    costs, on, totals, random = routes.costs, classes.on, classes.totals, classes.random
    paid, changed, tried = classes.paid, classes.changed, classes.tried
    size, room, cheapest, turn = 0, budget, math.inf, 0
    for site in range(len(on)):
        tried[site] = 0
        if costs[site] > 0:
            cheapest = min(cheapest, costs[site])
            if on[site]:
                paid[size] = site
                size, room = size + 1, room - costs[site]
    end = totals[WORK] + work
    while totals[WORK] < end:
        totals[WORK] += 10
        acceptable = totals[WORTH] + heat * math.log(1 - _random(random))

        # Remove sites until there is room for the cheapest site, or for a random one.
        wanted = costs[_between(random, 0, len(on))]
        if wanted > budget or _random(random) < 0.5:
            wanted = cheapest
        kept, removed, left = size, 0, room
        while kept and (left < wanted or (not removed and _random(random) < 0.5)):
            i = _between(random, 0, kept)
            site, kept = paid[i], kept - 1
            paid[i], changed[removed] = paid[kept], site
            removed, left = removed + 1, left + costs[site]
            _toggle(routes, classes, site)

        # Fill the room. The site that went first does not come straight back.
        changes = removed
        while left >= cheapest:
            turn += 1
            if removed and changes == removed:
                tried[changed[0]] = turn
            pick, gain = _best_candidate(routes, classes, removed, left, turn)
            if pick < 0:
                break
            is_last = left - costs[pick] < cheapest
            if is_last and totals[WORTH] + gain < acceptable:
                break
            _toggle(routes, classes, pick)
            changed[changes] = pick
            changes, left = changes + 1, left - costs[pick]
        if totals[IDENTIFIED] > totals[RECORD]:
            totals[RECORD] = totals[IDENTIFIED]
            for site in range(len(on)):
                classes.best[site] = on[site]

        # Keep the step or take it back. Either the added or the removed sites join the paid ones.
        if totals[WORTH] >= acceptable:
            joining, room = range(removed, changes), left
        else:
            joining = range(removed)
            for i in range(changes - 1, -1, -1):
                _toggle(routes, classes, changed[i])
        size = kept
        for i in joining:
            paid[size] = changed[i]
            size += 1


def _best_candidate(
    routes: RouteTables, classes: Classes, removed: int, room: float, turn: int
) -> tuple[int, float]:
    """The best of a few sites that fit the room, and its gain; the site is −1 if none fits.

    A candidate lies on a route through one of the `removed` sites, or on a heavy route.
    """
    costs, tried, random = routes.costs, classes.tried, classes.random
    best, best_score, best_gain = -1, -1.0, 0.0
    # If sites were always judged by their gain for the money, a dear one would seldom be tried.
    for_the_money = _random(random) < 0.5
    for _ in range(_between(random, 1, _CANDIDATES)):
        if removed and _random(random) < 0.5:
            near = classes.changed[_between(random, 0, removed)]
            r = routes.route[_between(random, routes.first[near], routes.first[near + 1])]
        else:
            r = routes.draws[_between(random, 0, len(routes.draws))]
        site = int(routes.text[_between(random, routes.start[r], routes.start[r + 1] - 1)])
        if not classes.on[site] and costs[site] <= room and tried[site] != turn:
            tried[site] = turn
            gain = _gain(routes, classes, site)
            score = gain / costs[site] if for_the_money else gain
            if score > best_score:
                best, best_score, best_gain = site, score, gain
    return best, best_gain


def _gain(routes: RouteTables, classes: Classes, site: int) -> float:
    """What adding a site would be worth, without adding it.

    A class splits into the routes that miss the site and those that pass it after an even or an
    odd number of sightings. That parity tells a route from its reverse, and is quick to keep.
    """
    split, touched, credit = classes.split, classes.touched, classes.credit
    first, last = routes.first[site], routes.first[site + 1]
    count = np.uint64(0)
    for visit in range(first, last):
        r = routes.route[np.uint64(visit)]
        # The class stays in the list only if it is new. Without a branch, that is much quicker.
        c = touched[count] = classes.member[r]
        count += np.uint64((split[c, 0] | split[c, 1]) == 0)
        parity = (classes.parity[r] >> np.uint64(routes.stage[np.uint64(visit)])) & _ONE
        split[c, parity] += routes.load[r]
    gain = 0.0
    for i in range(count):
        c = touched[i]
        whole, even, odd = classes.loads[c], split[c, 0], split[c, 1]
        split[c, 0] = split[c, 1] = 0
        gain += _worth(even, credit) + _worth(odd, credit)
        gain += _worth(max(whole - even - odd, 0), credit) - _worth(whole, credit)
    classes.totals[WORK] += last - first + 10
    return gain


def _toggle(routes: RouteTables, classes: Classes, site: int) -> None:
    """Add a site that is not chosen, or remove one that is."""
    text, codes, marks, credit = routes.text, routes.codes, classes.marks, classes.credit
    keys, loads, member, totals = classes.keys, classes.loads, classes.member, classes.totals
    first, last = routes.first[site], routes.first[site + 1]
    # The table of classes stays at most half full.
    if 2 * (totals[CLASSES_USED] + last - first) > len(keys):
        _recount(routes, classes)
    classes.on[site] = not classes.on[site]
    # Hashes are numbers modulo 2⁶⁴, where all ones is −1.
    sign = _ONE if classes.on[site] else _ALL_ONES
    worth, identified = 0.0, 0
    for visit in range(first, last):
        r, place = routes.route[np.uint64(visit)], routes.place[np.uint64(visit)]
        classes.parity[r] ^= _ALL_ONES << np.uint64(routes.stage[np.uint64(visit)])

        # Find the nearest marks before and after this place, a word of 64 at a time.
        low = high = np.int64(place >> 6)
        bit = _ONE << np.uint64(place & 63)
        marks[low] ^= bit
        below, above = marks[low] & (bit - _ONE), marks[low] & ~(bit | (bit - _ONE))
        while below == 0:
            low -= 1
            below = marks[low]
        while above == 0:
            high += 1
            above = marks[high]

        # The sightings u, v in a row add codes[u, 0] · codes[v, 1] to their route's hash.
        before = codes[text[np.uint64(64 * low + highest_bit(below))], 0]
        after = codes[text[np.uint64(64 * high + lowest_bit(above))], 1]
        change = before * (codes[site, 1] - after) + codes[site, 0] * after
        old = member[r]
        new = member[r] = np.uint32(_class_of(keys, totals, keys[old] + sign * change))

        load, left = routes.load[r], loads[old]
        loads[old] = left - load
        joined = loads[new]
        loads[new] = joined + load
        worth += (_worth(left - load, credit) - _worth(left, credit)) + (
            _worth(joined + load, credit) - _worth(joined, credit)
        )
        identified += _alone(left - load) - _alone(left) + _alone(joined + load) - _alone(joined)
    totals[WORTH] += worth
    totals[IDENTIFIED] += identified
    totals[WORK] += 5 * (last - first) + 10


def _recount(routes: RouteTables, classes: Classes) -> None:
    """Forget the classes that have become empty, and add up the totals anew."""
    keys, loads, member, totals = classes.keys, classes.loads, classes.member, classes.totals
    for r in range(len(member)):
        classes.hashes[r] = keys[member[r]]
    for c in range(len(keys)):
        keys[c] = loads[c] = 0
    loads[0] = CROWD
    totals[WORTH] = totals[IDENTIFIED] = totals[CLASSES_USED] = 0
    for r in range(len(member)):
        c = member[r] = _class_of(keys, totals, classes.hashes[r])
        old, new = loads[c], loads[c] + routes.load[r]
        loads[c] = new
        totals[WORTH] += _worth(new, classes.credit) - _worth(old, classes.credit)
        totals[IDENTIFIED] += _alone(new) - _alone(old)


def _class_of(keys: Array, totals: Array, key: Any) -> Any:
    """The class with this hash, which may be a new one. `keys` is a table with linear probing."""
    if key == 0:
        return 0
    mask = len(keys) - 1
    c: Any = np.int64(key >> np.uint64(36)) & mask
    while keys[c] != key:
        if keys[c] == 0 and c != 0:
            keys[c] = key
            totals[CLASSES_USED] += 1
        else:
            c = (c + 1) & mask
    return c


def _worth(load: Any, credit: Array) -> Any:
    """What a class with this load adds to the WORTH."""
    return (load >> COUNT_BITS) * credit[np.uint64(min(load & _COUNT_MASK, CROWD))]


def _alone(load: Any) -> Any:
    """The flow that a class identifies: all of it if it has one route, and else none."""
    return load >> COUNT_BITS if load & _COUNT_MASK == 1 else 0


def _random(state: Array) -> Any:
    """A number in [0, 1), by Marsaglia's xorshift."""
    x = state[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    state[0] = x
    return np.int64(x >> np.uint64(11)) / 2.0**53


def _between(state: Array, low: Any, high: Any) -> Any:
    """A random whole number from `low` to just below `high`."""
    return low + int(_random(state) * (high - low))


HELPERS = (
    _anneal,
    _best_candidate,
    _gain,
    _toggle,
    _recount,
    _class_of,
    _worth,
    _alone,
    _random,
    _between,
)

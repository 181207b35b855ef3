"""Counting with sets that were made to survive failed sensors."""

import json
import random
from collections import Counter
from itertools import combinations, groupby

import pytest

import trackpaths as tp
from trackpaths import InputError

pytestmark = pytest.mark.filterwarnings("error")

ROUTES = [tuple("sabct"), tuple("sdeft")]


def log_of(*trips):
    return [(car, step, site) for car, trip in enumerate(trips) for step, site in enumerate(trip)]


def without(route, sites, missed):
    seen = (site for site in route if site in sites and site not in missed)
    return tuple(site for site, _ in groupby(seen))


@pytest.mark.parametrize("seed", range(25))
def test_a_trip_belongs_to_the_routes_that_it_fits_with_few_sites_missed(seed):
    rng = random.Random(seed)
    routes = sorted({tuple(rng.sample("abcdef", rng.randint(2, 5))) for _ in range(6)})
    sites, faults = sorted(set().union(*routes))[:5], rng.randint(1, 2)
    losses = [lost for size in range(faults + 1) for lost in combinations(sites, size)]
    for _ in range(8):
        trip = without(rng.choice(routes), sites, rng.sample(sites, rng.randint(0, 3)))
        if not trip:
            continue
        whole = [route for route in routes if without(route, sites, ()) == trip]
        fits = whole or [r for r in routes if any(without(r, sites, x) == trip for x in losses)]
        counts = tp.count_routes(routes, sites, log_of(trip), faults=faults)
        found = [route for route, trips in counts.identified.items() if trips]
        found += [route for group in counts.groups if group.trips for route in group.routes]
        assert found == fits
        assert counts.recovered == (len(fits) == 1 and not whole)
        assert counts.trips == sum(counts.totals.values()) == 1


def test_a_set_brings_its_faults_also_when_saved(tmp_path):
    routes = [tuple("sabt"), tuple("scdt")]
    spare = tp.track_routes(routes, faults=2, required=list("abcd"))
    (tmp_path / "set.json").write_text(json.dumps(spare.to_dict()))
    log = log_of("ab", "a", "d")
    for sites in (spare, tmp_path / "set.json"):
        counts = tp.count_routes(routes, sites, log)
        assert (counts.identified, counts.recovered) == ({routes[0]: 2, routes[1]: 1}, 2)
    counts = tp.count_routes(routes, spare, log, faults=0)
    assert (counts.unmatched, counts.recovered) == ({("a",): 1, ("d",): 1}, 0)


def test_repeated_sites_are_spares_but_the_cameras_of_two_lanes_are_not():
    log = log_of("a", "b", "ab")
    counts = tp.count_routes(ROUTES, list("aabd"), log)
    assert (counts.identified[ROUTES[0]], counts.recovered, counts.faults) == (3, 2, 1)
    lanes = {"left": "a", "right": "a", "b": "b"}
    assert tp.count_routes(ROUTES, lanes, log).recovered == 0


def test_a_site_with_one_sensor_is_likelier_to_miss_than_one_with_two():
    routes = [tuple("ab"), tuple("ac")]
    counts = tp.count_routes(routes, list("abcc"), log_of("a"))
    assert Counter(counts.identified) == Counter([routes[0]])


def test_ties_and_second_passes_may_lack_a_reading_too():
    with pytest.warns(tp.TrackPathsWarning, match="same time"):
        counts = tp.count_routes(ROUTES, list("abcd"), [("X", 0, "c"), ("X", 0, "a")], faults=1)
    assert (counts.identified[ROUTES[0]], counts.recovered) == (1, 1)
    assert tp.count_routes([list("abac")], list("abc"), log_of("abc"), faults=1).recovered == 1
    with pytest.raises(InputError, match="faults is -1"):
        tp.count_routes(ROUTES, ["a"], [], faults=-1)

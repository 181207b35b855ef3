import dataclasses
import json
import pickle
import random
import warnings
from collections import Counter
from datetime import UTC, datetime, timedelta
from itertools import chain, groupby, pairwise, permutations, product

import igraph
import numpy as np
import pandas as pd
import pytest

import trackpaths as tp
from trackpaths import InputError, TrackPathsWarning

pytestmark = pytest.mark.filterwarnings("error")

AB, BA, A1, A2, NONE = map(tuple, ("sabt", "sbat", "sat", "saxt", "st"))
FLOWS = {AB: 9.0, BA: 4.0, A1: 2.0, A2: 1.0, NONE: 5.0}
START = datetime(2026, 3, 1, 23, 50)
# Minutes after START. The first vehicle travels twice, and is once read twice.
ROWS = [("KI-1", 0, "a"), ("KI-1", 1, "a"), ("KI-1", 15, "b"), ("KI-1", 90, "b"), ("KI-1", 95, "a")]
ROWS += [("KI-2", 5, "a"), ("KI-3", 7, "b"), ("KI-4", 8, "a"), ("KI-4", 12, "b")]
LOG = [(vehicle, START + timedelta(minutes=minutes), site) for vehicle, minutes, site in ROWS]


def count(log, **keywords):
    return tp.count_routes(FLOWS, ["a", "b"], log, **keywords)


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "log.csv").write_text(text, encoding="utf-8")
        return tmp_path / "log.csv"

    return save


def test_every_trip_is_counted_once_and_no_vehicle_is_kept():
    counts = count(LOG)
    assert counts.identified == {AB: 2, BA: 1}
    assert [(g.routes, g.sightings, g.trips) for g in counts.groups] == [((A1, A2), ("a",), 1)]
    assert (counts.unmatched, counts.unseen) == ({("b",): 1}, (NONE,))
    assert (counts.trips, counts.readings, counts.repeats, counts.ignored) == (5, 9, 1, 0)
    assert [tuple(row.values()) for row in counts.to_rows()] == [
        ("identified", 2, 9, "s -> a -> b -> t", "a, b"),
        ("identified", 1, 4, "s -> b -> a -> t", "b, a"),
        ("alike", 1, 3, "s -> a -> t | s -> a -> x -> t", "a"),
        ("unmatched", 1, None, "", "b"),
        ("unseen", 0, 5, "s -> t", ""),
    ]
    data = json.loads(json.dumps(counts.to_dict()))
    assert data["totals"] == {"identified": 3, "alike": 1, "unmatched": 1}
    assert "5 trips: 3 (60.0%) on 2 identified routes, 1 on routes that look alike" in repr(counts)
    assert pickle.loads(pickle.dumps(counts)) == counts
    assert b"KI-" not in pickle.dumps(counts)
    with pytest.raises(dataclasses.FrozenInstanceError):
        counts.trips = 0


def test_the_pause_ends_a_trip_only_when_it_is_exceeded():
    for pause in (14 * 60, "14min", timedelta(minutes=14), np.timedelta64(14, "m")):
        assert count(LOG, pause=pause).trips == 5
    assert count(LOG, pause=14 * 60 - 1).trips == 6
    assert count(LOG, pause="2 h").unmatched == {("a", "b", "a"): 1, ("b",): 1}
    for pause in (0, -1, None, "soon", float("nan")):
        with pytest.raises(InputError, match="pause is"):
            count(LOG, pause=pause)


def random_routes(rng):
    graph = igraph.Graph.Lattice([3, 3], circular=False)
    pairs = [rng.sample(range(9), 2) for _ in range(4)]
    routes = [tuple(route) for s, t in pairs for route in graph.get_k_shortest_paths(s, t, 3)]
    return {route: rng.randint(0, 4) for route in routes}


@pytest.mark.parametrize("on", ["vertices", "links"])
@pytest.mark.parametrize("seed", range(15))
def test_a_simulated_log_gives_back_the_flows(seed, on):
    rng = random.Random(seed)
    flows = random_routes(rng)
    passed = {route: list(pairwise(route) if on == "links" else route) for route in flows}
    every = sorted(set(chain.from_iterable(passed.values())))
    sites = rng.sample(every, len(every) // 2)
    seen = {route: tuple(site for site in passed[route] if site in sites) for route in flows}
    log = []
    for trip, route in enumerate(Counter(flows).elements()):
        for step, site in enumerate(seen[route]):
            time = trip * 3000 + step * 60
            log += [(trip % 3, time + delay, site) for delay in (0, 0, 2)[: rng.randint(1, 3)]]
    rng.shuffle(log)
    counts = tp.count_routes(flows, sites + sites[:1], iter(log), on=on)
    shared = Counter(seen.values())
    assert counts.identified == {r: n for r, n in flows.items() if seen[r] and shared[seen[r]] == 1}
    for group in counts.groups:
        assert group.routes == tuple(route for route in flows if seen[route] == group.sightings)
        assert group.trips == sum(flows[route] for route in group.routes)
    assert not counts.unmatched
    assert counts.trips == sum(counts.totals.values()) == sum(flows[r] for r in flows if seen[r])
    assert counts.readings - counts.repeats == sum(len(seen[r]) * flows[r] for r in flows)


def test_readings_at_one_instant_count_for_every_order_that_fits():
    warnings.filterwarnings("ignore", ".*same time")
    rng = random.Random(0)
    outcomes = Counter()
    for _ in range(300):
        routes = {tuple(rng.choices("abc", k=rng.randint(1, 4))) for _ in range(12)}
        routes = sorted(routes | {tuple("abc")})
        log = [("X", rng.randint(0, 2), rng.choice("abc")) for _ in range(rng.randint(1, 5))]
        instants = [{site for _, at, site in log if at == time} for time in range(3)]

        def once(sites):
            return tuple(site for site, _ in groupby(sites))

        orders = {once(chain(*order)) for order in product(*map(permutations, instants))}
        fits = tuple(route for route in routes if once(route) in orders)
        counts = tp.count_routes(routes, list("abc"), log)
        found = [(route,) for route, trips in counts.identified.items() if trips]
        found += [group.routes for group in counts.groups if group.trips]
        assert found == [fits] * bool(fits)
        assert fits or set(counts.unmatched) <= orders
        assert counts.trips == sum(counts.totals.values()) == 1
        assert counts == tp.count_routes(routes, list("abc"), log[::-1])
        outcomes[min(len(fits), 2)] += 1
    assert min(outcomes[kind] for kind in range(3)) > 20


def test_a_tie_is_announced_with_its_row():
    with pytest.warns(TrackPathsWarning, match="row 2: .* same time"):
        counts = count([("X", 5, "a"), ("X", 5, "b")])
    assert (counts.groups[0].routes, counts.groups[0].trips) == ((AB, BA), 1)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("vehicle,time,site\n", "{v},{t:%Y-%m-%d %H:%M:%S},{s}"),
        ("Export\n\nCamera;km/h;Date;Time;Plate\n", "{s};50,5;{t:%d.%m.%Y};{t:%H:%M};{v}"),
        ("id,lane,node,camera,seen_at,tag\n", "{t:%M},1,{s},C-{s},{t:%Y-%m-%dT%H:%MZ},{v}"),
        ("plate\tepoch\tsensor\n", "{v}\t{unix:.0f}\t{s}"),
        ("plate,timestamp,sensor\n", "{v},{ms:.0f},{s}"),
        ("car,time (min),where\n", "{v},{minutes},{s}"),
        ("", "{v},{unix},{s}"),
        ("", "{s} {v} {t:%Y-%m-%d %H:%M}"),
    ],
)
def test_files(header, row, saved):
    lines = []
    for (v, t, s), (_, minutes, _) in zip(LOG, ROWS, strict=True):
        unix = t.replace(tzinfo=UTC).timestamp()
        lines.append(row.format(v=v, t=t, s=s, unix=unix, ms=unix * 1000, minutes=minutes))
    assert count(saved(header + "\n".join(lines[::-1]) + "\n")) == count(LOG)


@pytest.mark.parametrize(
    ("header", "time", "message"),
    [
        ("vehicle,time,site", "{t:%H:%M}", "past midnight"),
        ("vehicle,time,site", "{t:%d/%m/%Y %H:%M}", "The day was taken"),
        ("vehicle,time,site", "{t:%m/%d/%Y %H:%M}", "The month was taken"),
        ("vehicle,time,site", "{serial:.10f}", "spreadsheet's days"),
        ("wer,wann,wo", "{t}", "'wer' was read as the vehicle"),
    ],
)
def test_guesses_are_announced(header, time, message, saved):
    def text(t):
        return time.format(t=t, serial=(t - datetime(1899, 12, 30)) / timedelta(1))

    path = saved(header + "".join(f"\n{v},{text(t)},{s}" for v, t, s in LOG))
    with pytest.warns(TrackPathsWarning, match=message):
        assert count(path) == count(LOG)


def test_sites_that_were_saved_as_floats(saved):
    for log in (saved("car,time,node\nX,1,2.0\nX,2,3\n"), [("X", 1, 2.0), ("X", 2, "3")]):
        assert tp.count_routes([[1, 2, 3]], [2, 3], log).identified == {(1, 2, 3): 1}


def test_row_numbers_are_no_vehicles_without_a_warning(saved):
    with pytest.warns(TrackPathsWarning, match="no vehicle is seen twice"):
        count(saved("id,kfz,time,site\n1,X,8:00,a\n2,X,8:01,b\n"))


def test_frames_and_workbooks(tmp_path):
    frame = pd.DataFrame(LOG, columns=["Plate", "Timestamp", "Camera"])
    frame.to_excel(tmp_path / "log.xlsx")
    zoned = frame.assign(Timestamp=frame.Timestamp.dt.tz_localize("UTC"), speed=1.5)
    elapsed = frame.assign(Timestamp=frame.Timestamp - datetime(2026, 3, 1))
    forms = [frame, zoned, elapsed, frame.set_index("Timestamp"), pd.DataFrame(LOG)]
    for log in (*forms, frame.to_numpy(), frame.to_records(index=False), tmp_path / "log.xlsx"):
        assert count(log) == count(LOG)
    polars = pytest.importorskip("polars")
    assert count(polars.DataFrame(LOG, ["plate", "time", "site"], orient="row")) == count(LOG)


def test_links_by_their_ends_or_ids_and_parallel_ones(saved):
    graph = igraph.Graph([(0, 1), (0, 1), (1, 2)], directed=True)
    graph.es["link_id"] = ["L1", "L2", "L3"]
    solution = tp.track(graph, 0, 2, on="links", routes="shortest")
    upper, lower = (tp.solution.Route((0, 1, 2), [(0, 1, k), (1, 2)]) for k in (0, 1))
    sites = [(0, 1, 1), (1, 2)]
    for text in (
        "car,time,link\nX,1,L2\nX,2,L3\nY,3,L3\nZ,4,1->2\n",
        "car,time,from,to,key\nX,1,0,1,1\nX,2,1,2,\nY,3,1,2,\nZ,4,1,2,\n",
        "car,time,from,to\nX,1,0,1\nX,2,1,2\nY,3,1,2\nZ,4,1,2\n",
    ):
        counts = tp.count_routes([upper, lower], sites, saved(text), on="links", graph=graph)
        assert counts.identified == {upper: 2, lower: 1}
    counts = tp.count_routes([upper, lower], solution, [("X", 1, solution.sites[0])], graph=graph)
    assert (counts.on, counts.totals["identified"]) == ("links", 1)
    with pytest.raises(InputError, match="these sites are on links"):
        tp.count_routes([upper, lower], solution, [], on="vertices")
    with pytest.raises(InputError, match=r"row 1: .* may be any of the sites"):
        tp.count_routes([upper, lower], [(0, 1, 0), *sites], [("X", 1, (0, 1))], on="links")


def test_readings_at_other_sites_are_left_out_but_not_silently():
    with pytest.warns(TrackPathsWarning, match=r"row 10: .* left out \(2 of 11\): 'x', 'q'"):
        counts = count([*LOG, ("KI-4", LOG[-1][1], "x"), ("KI-5", START, "q")])
    assert (counts.identified, counts.trips, counts.ignored) == ({AB: 2, BA: 1}, 5, 2)


def test_an_empty_log_has_no_trips(saved):
    for log in (
        [],
        saved("vehicle,time,site\n"),
        pd.DataFrame(columns=["vehicle", "time", "site"]),
    ):
        counts = count(log)
        assert (counts.trips, counts.identified) == (0, {AB: 0, BA: 0})


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ("vehicle,time,site\nX,8:00,a\nX,noon,b\n", "line 3: 'noon' cannot be ordered"),
        ("vehicle,time,site\nX,8:00,a\nX,,b\n", "line 3: the time is missing"),
        ("vehicle,time,site\nX,,a\n", "line 2: the time is missing"),
        ("vehicle,time,site\nX,8:00,a\nX,8:01,\n", "line 3: the site is missing"),
        ("vehicle,time,site\nX,8:00,C1\n", "line 2: no reading is at one of the sites"),
        ("vehicle,date,site\nX,2026-03-02,a\nX,2026-03-02,b\n", "no time of day"),
        ("vehicle,site\nX,a\n", "holds the time"),
        ("time,site,speed\n8:00,a,48.5\n", "holds the vehicle"),
        ("time,site\n8:00,a\n", "holds the vehicle"),
        ([("X", 1, "a"), ("X", float("nan"), "b")], "row 2: the time is missing"),
        ([("X", START, "a"), ("X", 5, "b")], "row 2: '5' cannot be ordered"),
        ([("X", START, "a"), ("X", START.replace(tzinfo=UTC), "b")], "row 2: .* time zone"),
        ([("X", 1, "a"), ("X", 2)], r"row 2: this is no \(vehicle, time, site\)"),
        ([("X", 1, {})], "no reading is at one of the sites"),
        ("tag,time,site\n1.23457E+11,8:00,a\n", "line 2: a spreadsheet has rounded"),
        (7, "the log is a int"),
    ],
)
def test_refusals(log, message, saved):
    with pytest.raises(InputError, match=message):
        count(saved(log) if isinstance(log, str) else log)


def test_the_keys_of_a_mapping_are_the_sites_unless_its_values_are():
    routes, log = [[0, 1, 3], [0, 2, 3]], [("X", "8:00", 1)]
    counted = {(0, 1, 3): 1, (0, 2, 3): 0}
    assert tp.count_routes(routes, {1: "North", 2: "South"}, log).identified == counted
    assert tp.count_routes(routes, {"C7": 1, "C8": 2}, [("X", "8:00", "C7")]).identified == counted
    with pytest.warns(tp.TrackPathsWarning, match="the keys were taken"):
        assert tp.count_routes(routes, {1: 3, 2: 3}, log).identified == counted

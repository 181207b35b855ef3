"""Logs as cameras write them. In each, X passes a and five minutes later b, unless said."""

import random
import re
import warnings
from collections import Counter

import pandas as pd
import pytest

import trackpaths as tp
from trackpaths import InputError, TrackPathsWarning
from trackpaths.formats import parse_vertices, readings
from trackpaths.formats.tables.roles import AmbiguousColumnError, MissingColumnError

pytestmark = pytest.mark.filterwarnings("error")

ROUTES = [tuple("sabt"), tuple("sbat"), tuple("sat"), tuple("sbt")]
TOGETHER, APART = {"ab": 1}, {"a": 1, "b": 1}


@pytest.fixture
def trips(tmp_path, monkeypatch):
    """The trips of a log by their sightings. In its text, | ends a line."""
    monkeypatch.chdir(tmp_path)

    def count(text, sites=("a", "b"), **keywords):
        (tmp_path / "log.csv").write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        counts = tp.count_routes(ROUTES, sites, "log.csv", **keywords)
        found = {"".join(counts.sightings[route]): n for route, n in counts.identified.items()}
        return +Counter(found | {"".join(seen): n for seen, n in counts.unmatched.items()})

    return count


def timed(first, second, heading="time"):
    return f"plate;{heading};camera|X;{second};b|X;{first};a"


@pytest.mark.parametrize(
    ("capture", "upload"),
    [
        ("timestamp", "created_at"),
        ("time", "upload_time"),
        ("CaptureTime", "Timestamp"),
        ("captured_at", "received_at"),
        ("event_time", "ingestion_timestamp"),
        ("Read Date/Time", "Date Inserted"),
        ("passage_ts", "server_time"),
        ("date", "updated_at"),
        ("gate_time", "db_time"),
        ("Erfassungszeit", "Importzeit"),
        ("first_seen", "last_seen"),
        ("detection_time_utc", "processedAt"),
        ("time_of_capture", "time_uploaded"),
    ],
)
def test_the_time_of_capture_beats_any_other(capture, upload, trips):
    rows = "X,2026-03-02 09:00:01.5,2026-03-02 08:05,b|X,2026-03-02 09:00:02.5,2026-03-02 08:00,a"
    assert trips(f"plate,{upload},{capture},camera|{rows}") == TOGETHER


@pytest.mark.parametrize(
    "text",
    [
        "plate,date,time,created_at,cam|X,1.3.26,23:58,2026-03-02 9:00,a|"
        "X,2.3.26,0:03,2026-03-02 8:00,b",
        "plate,upload_date,date,time,cam|X,9.3.26,1.3.26,23:58,a|X,2.3.26,2.3.26,0:03,b",
        "plate,expiry_date,time,cam|X,2027-01-01,8:00,a|X,2026-01-01,8:05,b",
        "plate,timestamp,time,cam|X,2026-03-01 23:58:10,23:58,a|X,2026-03-02 00:03:20,00:03,b",
        "plate,epoch,datetime,cam|X,1772438400,2026-03-02 09:00,a|X,1772438700,2026-03-02 09:05,b",
        "plate,time_local,time_utc,cam|X,2026-10-25 02:58,2026-10-25 00:58,a|"
        "X,2026-10-25 02:03,2026-10-25 01:03,b",
        "plate,timestamp,hour,minute,cam|X,2026-03-01 23:58,23,58,a|X,2026-03-02 00:03,0,3,b",
        "plate,year,month,day,hour,minute,cam|X,2026,2,28,23,58,a|X,2026,3,1,0,3,b",
        "plate,month,day,time,cam|X,3,31,23:58,a|X,4,1,0:03,b",
        "plate,date,time,cam|X,20260331,235800,a|X,20260401,000300,b",
        "plate,date,time,cam|X,310326,23:58,a|X,10426,0:03,b",
        "plate,date,time,cam|X,03312026,23:58,a|X,04012026,0:03,b",
        "plate,date,time,cam|X,46082,23:58,a|X,46083,0:03,b",
        "plate,day,seconds,cam|X,1,86280,a|X,2,180,b",
        "plate,date,time,AM/PM,cam|X,2026-03-02,11:58,AM,a|X,2026-03-02,12:03,PM,b",
        "plate,date,time,,cam|X,2026-03-02,12:58,p.m.,a|X,2026-03-02,1:03,p.m.,b",
        "plate,timestamp,half,cam|X,2026-03-01 11:58,pm,a|X,2026-03-02 12:03,am,b",
        "plate,hour,minute,meridiem,cam|X,12,58,P,a|X,1,3,P,b",
        "plate,time,peak,cam|X,12:58,AM,a|X,13:03,PM,b",
        "plate,time,utc_offset,cam|X,2026-10-25 02:58,+02:00,a|X,2026-10-25 02:03,+01:00,b",
        "plate,time,offset,cam|X,2026-10-25 02:58,+0200,a|X,2026-10-25 02:03,+0100,b",
        "plate,time,GMT offset,cam|X,2026-10-25 02:58,2,a|X,2026-10-25 02:03,1,b",
        "plate,time,tz_offset_min,cam|X,2026-11-01 01:58,-240,a|X,2026-11-01 01:03,-300,b",
        "plate,time,zone,cam|X,2026-10-25 02:58,CEST,a|X,2026-10-25 02:03,CET,b",
        "plate,time,tz,cam|X,2026-03-02 08:00,Europe/Berlin,a|X,2026-03-02 08:05,Europe/Berlin,b",
        "plate,time,tz,cam|X,2026-03-02 09:00,Europe/Berlin,a|X,2026-03-02 08:05,Europe/London,b",
        "plate,time_utc,utc_offset,cam|X,2026-10-25 00:58,+02:00,a|X,2026-10-25 01:03,+01:00,b",
        "plate,time,offset,cam|X,2026-03-02 08:00,88123,a|X,2026-03-02 08:05,88124,b",
        "plate,time,heading,cam|X,2026-03-02 08:00,West,a|X,2026-03-02 08:05,Est,b",
        "plate,time,is_pm,cam|X,11:58,false,a|X,12:03,true,b",
        "plate,time,ampm,cam|X,11:58,AM,a|X,0:03,PM,b",
        "plate,time,zone,cam|X,8:00,+1,a|X,9:05,+2,b",
        "plate,time,zone,cam|X,8:00,1,a|X,8:05,2,b",
        "plate,time,dir,cam|X,8:00,+1,a|X,8:05,-1,b",
        "plate,time,z,cam|X,8:00,Z,a|X,9:05,+01:00,b",
        "plate,time,clock,cam|X,8:00,EST,a|X,9:05,EDT,b",
        "X 2026-03-02 11:58:00 AM a|X 2026-03-02 12:03:00 PM b",
    ],
)
def test_the_parts_of_a_time_are_put_together(text, trips):
    assert trips(text) == TOGETHER


@pytest.mark.parametrize(
    "times",
    [
        ("2026-03-02T08:00:00+01:00[Europe/Berlin]", "2026-03-02T07:05:00Z[UTC]"),
        ("Mon Mar 02 2026 08:00:00 GMT+0100 (Central European Time)", "2026-03-02T07:05Z"),
        ("2026-03-02 08:00:00 +0100 CET", "2026-03-02 08:05:00.25 +0100 CET"),
        ("20260301235800123", "20260302000300456"),
        ("202603012358", "202603020003"),
        ("20260301_235800", "20260302_000300"),
        ("2026:03:01 23:58:00", "2026:03:02 00:03:00"),
        ("2026-03-01_23-58-00", "2026-03-02_00-03-00"),
        ("02MAR2026:08:58:00", "02MAR2026:09:03:00"),
        ("31-Mar-26 11.58.00 PM", "01-Apr-26 12.03.00 AM"),
        ("2026-03-02 08:58:00:120", "2026-03-02 09:03:00:450"),
        ("0858", "0903"),
        ("085800.25", "090300.50"),
        ("130326 23:58", "130326 23:59"),
        ("8.58", "9.03", "hhmm"),
        ("1772438400000000", "1772438700000000"),
        ("1.7724384e9", "1.7724387e9"),
        ("31/03/26 23:58", "01/04/26 00:03"),
        ("28800", "29100"),
        ("858", "903", "time (hhmm)"),
        ("85800", "90300", "HHMMSS"),
        ("8.0", "8.1", "time_h"),
        ("480", "485", "minute_of_day"),
        ("0", "300000000", "time_us"),
        ("0", "300000", "timeMs"),
    ],
)
def test_certain_times_need_no_warning(times, trips):
    assert trips(timed(*times)) == TOGETHER


@pytest.mark.parametrize(
    ("times", "expected", "message"),
    [
        (("26-03-31 23:58", "26-04-01 00:03"), TOGETHER, "year was taken to come first"),
        (("26/03/02 23:58", "26/03/03 00:03"), TOGETHER, "year was taken to come first"),
        (("26.12.31 23:58", "27.01.01 00:03"), TOGETHER, "year was taken to come first"),
        (("26-Mar-02 23:58", "26-Mar-03 00:03"), TOGETHER, "year was taken to come first"),
        (("805.0", "1745.0"), TOGETHER, "may be times of day"),
        (("260302", "260305"), TOGETHER, "may be dates"),
        (("2026030208", "2026030217"), TOGETHER, "unlikely year"),
        (("2603022358", "2603030003"), TOGETHER, "two digits for the year"),
        (("260302235800", "260303000300"), TOGETHER, "two digits for the year"),
        (("0.25", "0.75"), APART, "fractions of a day"),
        (("0,3333", "0,3368"), TOGETHER, "fractions of a day"),
        (("46083.25", "46083.75"), APART, "spreadsheet's days"),
        (("8.05", "17.45"), APART, "hours and minutes"),
        (("1772438400", "1772438700000"), TOGETHER, "differ in their unit"),
        (("1772438400000000", "1772438700000"), TOGETHER, "differ in their unit"),
        (("1772438400", "1772438700000", "time_ms"), TOGETHER, "differ in their unit"),
        (("8.25", "17.75"), TOGETHER, "read as seconds, but may be hours"),
        (("805", "1745"), TOGETHER, "read as seconds, but may be times of day"),
        (("85800", "90300"), APART, "read as seconds, but may be times of day"),
        (("639080000000000000", "639080003000000000"), TOGETHER, "unlikely year"),
        (("020320260858", "020320260903"), TOGETHER, "unlikely year"),
        (("8:00", "8:05", "created_at"), TOGETHER, "when a reading was stored"),
    ],
)
def test_uncertain_times_are_named(times, expected, message, trips):
    with pytest.warns(TrackPathsWarning, match=message):
        assert trips(timed(*times)) == expected


@pytest.mark.parametrize("spelling", ["{}{:02}", "{}{:02}{:02}"])
def test_many_numbers_show_that_they_are_times_of_day(spelling, trips):
    rows = [
        f"V{n},{spelling.format(*time)},{site}"
        for n in range(20)
        for time, site in (((8, 40 + n, n), "a"), ((9, n, n), "b"))
    ]
    with pytest.warns(TrackPathsWarning, match="were read as times of day"):
        assert trips("|".join(["plate,time,camera", *rows]), pause="21 min") == {"ab": 20}


@pytest.mark.parametrize(
    "text",
    [
        "plate,date,time,cam|X,2026-03-02,805,a|X,2026-03-02,1745,b",
        "plate,date,time,cam|X,2026-03-02,8.5,a|X,2026-03-02,17.25,b",
        "plate,time,ampm,cam|X,800,AM,a|X,805,PM,b",
    ],
)
def test_a_number_beside_a_date_or_an_am_is_a_time_of_day(text, trips):
    with pytest.warns(TrackPathsWarning, match="were read as (times of day|hours)"):
        assert trips(text) == APART


def test_a_bare_offset_is_a_guess(trips):
    with pytest.warns(TrackPathsWarning, match="'offset' was read as the offset"):
        assert trips("plate,time,offset,cam|X,2:58,120,a|X,2:03,60,b") == TOGETHER


def test_a_unit_can_be_named(trips):
    log = timed("805", "1745")
    assert trips(log, time_unit="seconds") == TOGETHER
    assert trips(log, time_unit="hhmm") == trips(log, time_unit="min") == APART
    with pytest.raises(InputError, match="time_unit is 'weeks'"):
        trips(log, time_unit="weeks")
    with pytest.raises(InputError, match="line 2: '1775' cannot be ordered"):
        trips(timed("805", "1775"), time_unit="hhmm")
    with pytest.raises(InputError, match="stands among Unix times"):
        trips(timed("0", "1772438400"))


@pytest.mark.parametrize(
    ("other", "values", "vehicle"),
    [
        ("device_id", ("C1", "C2"), "plate"),
        ("device", ("C1", "C2"), "mac"),
        ("DeviceID", ("C1", "C2"), "vehicle_id"),
        ("vehicle", ("car", "truck"), "Licence Plate"),
        ("vehicle", ("Ford", "Opel"), "VRM"),
        ("vehicle", ("car", "van"), "device"),
        ("vehicle_id", ("17", "18"), "plate_hash"),
        ("id", ("1", "2"), "anpr_plate_text"),
        ("user", ("ann", "bob"), "Kennzeichen"),
        ("plate_confidence", ("90", "80"), "tag"),
        ("plate_country", ("D", "F"), "best_plate"),
        ("vehicle_class", ("1", "2"), "veh_id"),
        ("tag", ("new", "checked"), "reg_no"),
    ],
)
def test_a_plate_beats_a_device_or_a_class(other, values, vehicle, trips):
    assert (
        trips(f"{other},time,{vehicle},site|{values[0]},8:00,X,a|{values[1]},8:05,X,b") == TOGETHER
    )


def test_a_device_may_be_the_site_but_a_class_is_no_vehicle(trips):
    assert trips("device_id,time,plate|a,8:00,X|b,8:05,X") == TOGETHER
    with pytest.raises(MissingColumnError, match="holds the vehicle"):
        trips("vehicle,time,site|car,8:00,a|truck,8:05,b")
    assert tp.count_routes(ROUTES, ["a"], [("car", 0, "a"), ("bus", 0, "a")]).trips == 2
    with pytest.warns(TrackPathsWarning, match="may be the cameras"):
        trips("device,kfz,time,site|C1,X,8:00,a|C1,Y,8:01,a|C2,X,8:05,b")


UNREAD = ["NOREAD", "No Read", "NO_PLATE", "no-plate", "UNKNOWN", "unreadable", "Not read", "UNK"]
UNREAD += ["", "-", "???", "*******", "N/A", "NULL", "nan", "0000000", "XXXXXX", "-1", "<none>"]
UNREAD += ["00:00:00:00:00:00", "unbekannt", "NO TAG", "Unrecognised", "misread"]
UNREAD += ["NO_READ_1", "No plate detected", "0", "KI?12"]


@pytest.mark.parametrize("unread", UNREAD)
def test_readings_without_a_vehicle_are_never_joined(unread, trips):
    log = f"time,plate,camera|7:59,{unread},a|8:00,X,a|8:01,{unread},b|8:05,X,b"
    with pytest.warns(TrackPathsWarning, match=r"line 2: readings without a vehicle .*2 of 4"):
        assert trips(log) == TOGETHER


@pytest.mark.parametrize("plate", ["NO 123", "NA-1", "0", "UN", "NOTE", "X", "京A12345", "N0READ1"])
def test_other_plates_are_vehicles(plate, trips):
    assert trips(f"plate,time,camera|{plate},8:00,a|{plate},8:05,b") == TOGETHER


def test_every_reading_is_accounted_for():
    log = [("X", 0, "a"), ("X", 1, "a"), (None, 2, "a"), ("NOREAD", 3, "t"), ("X", 4, "b")]
    with warnings.catch_warnings(action="ignore"):
        counts = tp.count_routes(ROUTES, ["a", "b"], log)
    tallies = counts.readings, counts.repeats, counts.anonymous, counts.ignored, counts.trips
    assert tallies == (5, 1, 1, 1, 1)


def test_an_unknown_placeholder_shows_by_its_readings():
    log = [(f"V{n}", n, "a") for n in range(20)] + [("K0", n, "ab"[n % 2]) for n in range(60)]
    with pytest.warns(TrackPathsWarning, match="row 21: this row's vehicle has 60 readings"):
        tp.count_routes(ROUTES, ["a", "b"], log)


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("vehicle", "KI-AB 12", "KI-AB\xa012"),
        ("vehicle", "KI-AB 12", "\u200bKI-AB\u202f12"),
        ("vehicle", "17", "17.0"),
        ("plate", "AB12 CDE", "ab12cde"),
        ("mac", "aa:bb:cc:00:11:22", "AA:BB:CC:00:11:22"),
    ],
)
def test_two_spellings_of_one_vehicle(heading, first, second, trips):
    assert trips(f"{heading},time,camera|{first},8:00,a|{second},8:05,b") == TOGETHER


def test_ids_that_may_differ_stay_apart(trips):
    for heading, first, second in (("plate", "K-IA 1", "KI-A 1"), ("plate_hash", "qR7x", "Qr7X")):
        with pytest.warns(TrackPathsWarning, match="differ only in"):
            assert trips(f"{heading},time,camera|{first},8:00,a|{second},8:05,b") == APART


@pytest.mark.parametrize(
    ("text", "role", "column", "expected"),
    [
        ("front_plate,rear_plate,time,cam|X,Y,8:00,a|X,Z,8:05,b", "vehicle", "rear_plate", APART),
        ("plate,gate_time,loop_time,cam|X,8:00,8:00,a|X,8:05,9:00,b", "time", 3, APART),
        ("plate,wann,created_at,cam|X,8:00,9:00,a|X,8:05,8:59,b", "time", "wann", TOGETHER),
        ("plate,time,camera,node|X,8:00,a,b|X,8:05,b,a", "site", "Node", {"ba": 1}),
        ("plate,time,time,cam|X,8:00,8:00,a|X,8:05,9:00,b", "time", "2", TOGETHER),
    ],
)
def test_two_equal_columns_need_a_choice(text, role, column, expected, trips):
    with pytest.raises(AmbiguousColumnError, match=f"the {role} may be .*--column") as caught:
        trips(text)
    assert (caught.value.role, len(caught.value.headings)) == (role, 2)
    assert trips(text, columns={role: column}) == expected


def test_any_headings_can_be_chosen(trips):
    columns = {"vehicle": "p", "time": "q", "site": 4}
    assert trips("Export|p,n,q,r|X,1,8:00,a|X,2,8:05,b", columns=columns) == TOGETHER
    numbers = {"vehicle": 3, "time": 1, "site": 4}
    assert trips("0,7,X,a|60,8,X,b", columns=numbers) == TOGETHER
    assert trips("p,q,r,s|0,7,X,a|60,8,X,b", columns=numbers) == TOGETHER
    frame = pd.DataFrame(
        {"t": [0, 60], "km": 1.5, "plate": ["Y", "Z"], "p": "X", "site": ["a", "b"]}
    )
    for log in (frame, frame.to_dict("records")):
        assert tp.count_routes(ROUTES, ["a", "b"], log, columns={"vehicle": 4}).trips == 1


def test_the_reading_is_kept_and_names_no_vehicle(trips):
    with readings() as lines, pytest.warns(TrackPathsWarning, match="without a vehicle"):
        trips("id,VRM,ts,cam|1,KI-1,1772438400000,a|2,KI-1,1772438700000,b|3,,1772438500000,b")
    assert lines == [
        "log.csv: vehicle = 'VRM', time = 'ts', site = 'cam'; Unix time in milliseconds, from "
        "2026-03-02 08:00:00 to 2026-03-02 08:05:00 UTC; 3 readings of 1 vehicle "
        "(1 without a vehicle)"
    ]


@pytest.mark.parametrize(
    "table",
    [
        "camera,site\nC1,a\nC2,b\nC3,b\n",
        "Node;Camera ID;installed\na;C1;2026-05-01\nb;C2;2020-01-01\nb;C3;2021-01-01\n",
        "camera,where\nC1,a\nC2,b\nC3,b\n",
        "camera_name,camera_id,location\nNorth,C1,a\nSouth,C2,b\nEast,C3,b\n",
        "id,vertex\nC1,a\nC2,b\nC3,b\n",
        "vertex,label,x,y,camera\na,,0,0,C1\nb,,0,0,C2\nb,,0,0,C3\n",
    ],
)
def test_a_table_of_cameras_translates_the_log(table, trips, tmp_path):
    (tmp_path / "cameras.csv").write_text(table)
    log = "plate,time,camera|X,8:00,C1|X,8:05,C2|X,8:06,C3|Y,8:00,b"
    assert trips(log, "cameras.csv") == {"ab": 1, "b": 1}


def test_cameras_as_a_mapping_a_frame_or_a_list_that_was_read(trips):
    log, graph = "plate,time,camera|X,8:00,b|X,8:05,7.0", pd.DataFrame({"u": ["a"], "v": ["b"]})
    frame = pd.DataFrame({"camera": ["b", 7], "site": ["a", "b"]})
    for sites in ({"b": "a", 7: "b"}, frame, parse_vertices(frame.to_csv(), graph)):
        assert trips(log, sites) == TOGETHER
    with pytest.raises(InputError, match="'b' may be any of the sites a, b"):
        trips(log, parse_vertices("camera,site\nb,a\nb,b\n", graph))
    with pytest.raises(InputError, match="give the sites as a table with the columns camera"):
        trips("plate,time,camera|X,8:00,C1")


def test_cameras_that_are_numbered_as_vertices_are(tmp_path):
    routes, log = [(1, 2, 3), (3, 2, 1)], [("X", 0, 1), ("X", 9, 3)]
    for on, table in (
        ("vertices", "camera,node\n1,3\n3,1"),
        ("links", "cam,to,from\n1,2,3\n3,1,2"),
    ):
        (tmp_path / "cameras.csv").write_text(table)
        counts = tp.count_routes(routes, tmp_path / "cameras.csv", log, on=on)
        assert counts.identified[3, 2, 1] == 1


@pytest.mark.parametrize(
    ("table", "heading", "route"),
    [
        ("camera,node", "camera", (3, 2, 1)),
        ("camera,node", "site", (3, 2, 1)),
        ("camera,node", "node", (1, 2, 3)),
        ("id,node", "camera", (1, 2, 3)),
    ],
)
def test_headings_tell_cameras_from_vertices_of_the_same_numbers(table, heading, route):
    sites = pd.DataFrame([(1, 3), (3, 1)], columns=table.split(","))
    log = pd.DataFrame({"plate": "X", "time": [0, 9], heading: [1, 3]})
    counts = tp.count_routes([(1, 2, 3), (3, 2, 1)], sites, log)
    assert counts.identified[route] == 1
    assert ("the ids under 'camera'" in counts.reading[-1]) == (route == (3, 2, 1))


def test_an_unlisted_camera_is_not_the_vertex_of_its_number():
    log = [("X", 0, 7), ("X", 5, 8), ("X", 9, 1)]
    with pytest.warns(TrackPathsWarning, match="left out .*'1'"):
        assert tp.count_routes([(1, 2, 3)], {7: 1, 8: 3}, log).identified == {(1, 2, 3): 1}


def test_a_damaged_log_raises_only_input_errors(trips):
    rng, read = random.Random(3), 0
    texts = [
        "plate,date,time,ampm,tz,camera|X,2.3.26,8:00,AM,+01:00,a|NOREAD,2.3.26,8:05,PM,CET,b",
        "device,year,month,day,hour,minute,cam|X,2026,2,28,23,58,a|X,2026,3,1,0,3,b",
        "id,epoch,created_at,from,to|X,1772438400,2026-03-02 08:00,s,a|X,805,2026-03-02 08:05,a,b",
        "X,0.25,a|X,260302080500,b",
    ]
    for _ in range(400):
        text = list(rng.choice(texts))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text[at : at + rng.choice([0, 1, 5, 30])] = rng.choice(["", *',;| :-"09a.²'])
        with warnings.catch_warnings(action="ignore"):
            try:
                read += bool(trips("".join(text)))
            except InputError as error:
                assert re.match(r"log\.csv", str(error))
    assert read > 40

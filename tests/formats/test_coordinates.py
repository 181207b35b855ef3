"""What the coordinates of a street file are, and the text and layers of a Shapefile."""

import math
import zipfile

import pytest

from tests.formats.helpers import read, refusal, warned
from tests.formats.test_streets import UTM, A, B, collection, feature, write_map
from trackpaths import InputError, TrackPathsWarning, read_graph
from trackpaths.formats.streets import coordinates


def named(name):
    return {"type": "name", "properties": {"name": name}}


def table(*lines, before=""):
    return "id,WKT\n" + "".join(f'1,"{before}LINESTRING ({line})"\n' for line in lines)


@pytest.mark.parametrize(
    ("points", "length"),
    [
        ("0 0, 300 0", 300),
        ("10 10, 40 50", 50),
        ("0.0 0.0, 1.5 2.0", 2.5),
        ("190.5 3, 230.5 33", 50),
    ],
)
def test_a_local_plane_is_not_taken_for_degrees(points, length):
    graph = warned(table(points), "degrees of longitude.*crs='plane'")
    assert (graph.es["length"], "lon" in graph.vs.attributes()) == ([length], False)
    assert read(table(points), crs="plane").es["length"] == [length]
    assert graph["crs"] == "plane"


def test_a_layer_of_nodes_in_a_plane_needs_no_warning():
    assert read("a,b\n", nodes=collection(feature([500, 700], "Point", id="a"))).vs[0]["x"] == 500


def test_long_lines_are_arcs_and_get_a_warning_unless_their_system_is_said():
    quarter = feature([[0, 0], [90, 0]])
    for graph in (
        warned(collection(quarter), "very long"),
        read(collection(quarter), crs="lonlat"),
        read(collection(quarter, crs=named("urn:ogc:def:crs:OGC:1.3:CRS84"))),
        read(table("0 0, 90 0", before="SRID=4326;")),
    ):
        assert graph.es["length"] == pytest.approx([math.pi / 2 * 6_371_009])


def test_a_line_across_the_date_line_is_short():
    text = collection(feature([[179.999, 0], [-179.999, 0]]), crs=named("EPSG:4326"))
    assert read(text).es["length"] == pytest.approx([222.4], abs=0.05)


@pytest.mark.parametrize(
    "text",
    [
        collection(feature([[-33.9, 151.2], [-33.901, 151.2]])),
        collection(feature([[-33.9, 151.2], [-33.901, 151.2]]), crs=named("EPSG:4326")),
        table("-33.9 151.2, -33.901 151.2"),
    ],
)
def test_latitude_first_is_swapped(text):
    for graph in (warned(text, "latitude first"), read(text, crs="latlon")):
        assert (graph.vs[0]["lon"], graph.vs[0]["lat"]) == (151.2, -33.9)
        assert graph.es["length"] == pytest.approx([111.2], abs=0.05)
    assert "do not fit the globe" in refusal(text, crs="lonlat")


def test_an_order_that_cannot_be_told_gets_a_warning():
    crs = named("http://www.opengis.net/def/crs/EPSG/0/4326")
    text = collection(feature([[52.5, 13.4], [52.501, 13.4]]), crs=crs)
    warned(text, "--crs latlon")
    assert read(text, crs="latlon").vs[0]["lon"] == 13.4


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (collection(feature(UTM[0]), crs=named("urn:ogc:def:crs:EPSG:6.6:32632")), {}),
        (collection(feature(UTM[0]), crs=named("http://www.opengis.net/def/crs/EPSG/0/32632")), {}),
        (collection(feature(UTM[0]), crs={"type": "EPSG", "properties": {"code": 32632}}), {}),
        (collection(feature(UTM[0]), crs=named("EPSG:3857")), {"crs": "epsg:32632"}),
        (table("500000 0, 500100 0", before="SRID=32632;"), {}),
        (table("500000 0, 500100 0"), {"crs": 32632}),
    ],
)
def test_every_way_to_name_a_projection(text, options):
    graph = read(text, **options)
    assert graph.vs[0]["lon"] == pytest.approx(9)
    assert graph.es["length"] == pytest.approx([100], rel=0.007)


def test_without_pyogrio_a_projection_stays_flat(monkeypatch):
    monkeypatch.setattr(coordinates, "find_spec", lambda name: None)
    text = collection(feature(UTM[0]), crs=named("EPSG:32632"))
    assert warned(text, r"trackpaths\[geo\]").es["length"] == [100]


@pytest.mark.parametrize("name", ["EPSG:999999", "urn:ogc:def:crs:EPSG::12", "Gauss-Krüger"])
def test_an_unknown_system_is_refused(name):
    assert "is unknown" in refusal(collection(feature(UTM[0]), crs=named(name)))
    assert "crs is 'mars'" in refusal("a,b\n", crs="mars")


def test_coordinates_that_their_system_cannot_have_are_refused():
    far = feature([[9e13, 9e13], [9e13, 8e13]])
    assert "no places in EPSG:32632" in refusal(collection(far, crs=named("EPSG:32632")))


@pytest.mark.parametrize("name", ["g.gpkg", "g.shp", "g.shp.zip", "g.geojson"])
def test_an_unknown_layer_is_refused(name, tmp_path):
    write_map(tmp_path / name, driver="ESRI Shapefile" if "shp" in name else None)
    assert read_graph(tmp_path / name, sheet="G").vcount() == 3
    with pytest.raises(InputError, match="no layer 'roads'; choose from g"):
        read_graph(tmp_path / name, sheet="roads")
    assert "no layer" in refusal(collection(feature([A, B])), sheet="roads")


def shapefile(folder, name, code_page_byte=0, cpg=None):
    """A zipped Shapefile whose first street has these bytes as its name."""
    write_map(folder / "g.shp", encoding="utf-8")
    dbf = bytearray((folder / "g.dbf").read_bytes())
    dbf[29] = code_page_byte
    with zipfile.ZipFile(folder / "g.zip", "w") as archive:
        archive.writestr("g.dbf", dbf.replace("Mühlweg".encode().ljust(40), name.ljust(40)))
        for extension in ("shp", "shx", "prj"):
            archive.write(folder / f"g.{extension}", f"g.{extension}")
        if cpg:
            archive.writestr("g.cpg", cpg)
    return folder / "g.zip"


@pytest.mark.parametrize(
    ("data", "declared", "name"),
    [
        ("Rue Léon".encode(), {}, "Rue Léon"),
        ("Rue Léon".encode(), {"code_page_byte": 0x57}, "Rue Léon"),
        ("Città".encode(), {}, "Città"),
        ("銀座通り".encode()[:-1], {}, "銀座通"),
        ("Łąkowa".encode("cp1250"), {"cpg": "1250"}, "Łąkowa"),
        ("Тверская".encode("cp866"), {"code_page_byte": 0x65}, "Тверская"),
    ],
)
def test_the_names_in_a_shapefile(data, declared, name, tmp_path):
    assert read(shapefile(tmp_path, data, **declared).read_bytes()).es[0]["name"] == name


def test_a_shapefile_whose_encoding_must_be_guessed_or_named(tmp_path):
    with pytest.warns(TrackPathsWarning, match="read as cp1252"):
        assert read_graph(shapefile(tmp_path, b"Cit\xe9")).es[0]["name"] == "Cité"
    path = shapefile(tmp_path, "Łąkowa".encode("cp1250"), cpg="UTF-8")
    assert "--encoding" in refusal(path.read_bytes())
    assert read_graph(path, encoding="cp1250").es[0]["name"] == "Łąkowa"

"""Street files in, and GeoJSON out."""

import io
import json
import struct
import zipfile

import numpy as np
import pandas as pd
import pyogrio.raw
import pytest

from tests.formats.helpers import column, edges, links, read, refusal, warned
from trackpaths import InputError, TrackPathsWarning, read_graph
from trackpaths.api.validation import as_graph
from trackpaths.formats.streets import map_files
from trackpaths.formats.writers.geojson import geojson_text

A, B, C, BEND = [9.0, 0.0], [9.001, 0.0], [9.0, 0.001], [9.001, 0.001]


def feature(place, kind="LineString", **properties):
    shape = {"type": kind, "coordinates": place}
    return {"type": "Feature", "properties": properties, "geometry": shape}


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


TOWN = collection(
    feature([A, B], name="Mill Lane", oneway="yes"),
    feature([[B, BEND], [BEND, C]], "MultiLineString", name="High Street", oneway=None),
    feature([[*A, 5], [*C, 6]], name="Bridge Road", oneway=-1),
)


def test_lines_are_joined_at_their_ends_and_keep_direction_name_shape_and_length():
    graph = read(TOWN)
    assert links(graph) == "1>2 2-3 3>1"
    assert graph.es["name"] == ["Mill Lane", "High Street", "Bridge Road", "High Street"]
    assert graph.es["length"] == pytest.approx([111.2, 222.4, 111.2, 222.4], abs=0.05)
    assert graph.es[3]["geometry"] == "LINESTRING (9.0 0.001, 9.001 0.001, 9.001 0.0)"
    assert column(graph, "y") == {"1": 0, "2": 0, "3": 0.001}


def test_the_tolerance_is_half_a_metre():
    def town(gap):
        return collection(feature([A, B]), feature([[B[0] + gap / 111_195, 0], C]))

    assert read(town(0.49)).vcount() == 3
    assert warned(town(0.51), "2 pieces.*0.5 m").vcount() == 4


def test_from_and_to_fields_come_first_and_points_describe_the_nodes():
    lines = [feature([A, B], FNODE_=7, TNODE_=8.0), feature([C, BEND], FNODE_=8, TNODE_=9)]
    points = [feature(place, "Point", id=v, cost=v) for v, place in ((7, A), (8, B), (9, BEND))]
    for graph in (
        read(collection(*lines, *points)),
        read(collection(*lines), nodes=collection(*points)),
    ):
        assert (links(graph), graph.vs["cost"]) == ("7-8 8-9", [7, 8, 9])
        assert graph.vs["y"] == [0, 0, 0.001]


def test_tags_that_only_look_like_the_fields_of_nodes():
    text = collection(feature([A, B], source="survey", destination="Kiel"), feature([B, C]))
    assert links(warned(text, "joined at their ends")) == "1-2 2-3"


def test_a_table_or_frame_of_well_known_text():
    text = 'WKT,oneway\n"LINESTRING (9 0,9.001 0)",yes\n"MULTILINESTRING ((9.001 0,9 0.001))",no\n'
    assert links(read(text)) == links(as_graph(pd.read_csv(io.StringIO(text)))) == "1>2 2-3"


def test_anaheim_equals_its_tntp_file(shared):
    streets, net = (read_graph(shared / name) for name in ("anaheim.geojson", "Anaheim_net.tntp"))
    assert streets.is_directed()
    assert (edges(streets), streets.es["length"]) == (edges(net), net.es["length"])


# In UTM zone 32, the meridian of 9° has the easting 500,000, and 0.9996 m stand for a metre.
UTM = [[(500_000, 0), (500_100, 0)], [(500_100, 0), (500_100, 100)]]


def write_map(path, crs="EPSG:32632", **options):
    shapes = [struct.pack("<BII4d", 1, 2, 2, *start, *end) for start, end in UTM]
    fields = [np.array(["Mühlweg", None], object), np.array(["F", "B"], object)]
    shapes, options = np.array(shapes, object), {"geometry_type": "LineString", **options}
    pyogrio.raw.write(path, shapes, fields, ["name", "oneway"], crs=crs, **options)


@pytest.mark.parametrize("name", ["g.gpkg", "g.shp", "g.shp.zip", "g.geojson"])
def test_a_projected_file_is_put_on_the_earth(name, tmp_path):
    write_map(tmp_path / name, driver="ESRI Shapefile" if "shp" in name else None)
    graph = read_graph(tmp_path / name)
    assert (links(graph), graph.es["name"][:2]) == ("1>2 2-3", ["Mühlweg", None])
    assert graph.es["length"] == pytest.approx([100] * 3, rel=0.007)
    assert (graph.vs[0]["lon"], graph.vs[0]["lat"]) == pytest.approx((9, 0))


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
@pytest.mark.parametrize("name", ["g.gpkg", "g.shp"])
def test_a_file_without_a_reference_system_stays_flat(name, tmp_path):
    write_map(tmp_path / name, crs=None)
    with pytest.warns(TrackPathsWarning, match="not longitude and latitude"):
        graph = read_graph(tmp_path / name)
    assert graph.es["length"] == [100] * 3
    with pytest.raises(InputError, match="Earth"):
        geojson_text(graph, [])


def test_map_files_that_cannot_be_read(tmp_path, monkeypatch):
    for layer in ("north", "south"):
        write_map(tmp_path / "g.gpkg", layer=layer)
    package = (tmp_path / "g.gpkg").read_bytes()
    assert "--sheet" in refusal(package)
    assert read(package, sheet="South").vcount() == 3
    assert "cannot be read" in refusal(package[:5000])
    write_map(tmp_path / "g.shp")
    assert ".shx is missing" in refusal((tmp_path / "g.shp").read_bytes())
    for end in ("shp", "dbf"):
        with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
            for path in tmp_path.glob("g.[sd]??"):
                archive.writestr(
                    f"x/{path.name}", path.read_bytes()[: -30 if end in path.name else None]
                )
        assert "cannot be read" in refusal(out.getvalue())
    monkeypatch.setattr(map_files, "find_spec", lambda name: None)
    assert "trackpaths[geo]" in refusal(package)


@pytest.mark.parametrize("first", [{"type": "way", "id": 1}, {"type": "node", "id": 1, "lat": 5}])
def test_the_json_of_overpass_is_not_taken_for_cytoscape_s(first):
    assert "Overpass" in refusal(json.dumps({"version": 0.6, "elements": [first]}))
    assert read(json.dumps({"elements": [{"type": "node", "id": 1}]})).vcount() == 1


def test_features_that_are_no_streets():
    assert "no lines" in refusal(collection(feature(A, "Point")))
    assert "feature 2" in refusal(collection(feature([A, B]), feature([A, ["x", 1]])))
    warned(collection(feature([A, B]), feature([[A, B, C, A]], "Polygon")), "left out: 1")


def test_results_are_points_and_lines_in_degrees():
    text = geojson_text(read(TOWN), [(2, {"cost": np.float32(2)}), ((2, 1, 1), {"cost": np.inf})])
    point, line = json.loads(text)["features"]
    assert (point, line) == (feature(C, "Point", cost=2), feature([C, BEND, B], cost=None))
    for nodes in (None, "id,x,y\na,0.5,0.6\nb,0.7,0.8\n"):
        with pytest.raises(InputError, match="lon and lat"):
            geojson_text(read("a,b\n", nodes=nodes), [])

import igraph

from trackpaths.core.positions import is_geographic


def test_a_local_plane_is_not_taken_for_degrees():
    graph = igraph.Graph([(0, 1)], vertex_attrs={"x": [10.5, 12.5], "y": [30.2, 31.5]})
    assert is_geographic(graph)
    graph["crs"] = "plane"
    assert not is_geographic(graph)

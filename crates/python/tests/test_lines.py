"""GeoDataFrames in, and columns on their index out."""

import math
import pickle
import subprocess
import sys

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import semigraph as sg
from shapely import LineString, MultiLineString


def streets():
    """A path of three, with a detour beside the middle one, and a loop."""
    lines = {
        "middle": LineString([(100, 0), (200, 0)]),
        "west": LineString([(0, 0), (100, 0)]),
        "detour": LineString([(100, 0), (150, 90), (200, 0)]),
        "east": MultiLineString([[(200, 0), (300, 0)]]),
        "loop": LineString([(300, 0), (350, 0), (350, 50), (300, 0)]),
    }
    return gpd.GeoDataFrame(
        {"minutes": [9, 1, 2, 1, 1]}, list(lines), geometry=list(lines.values()), crs=27700
    )


def test_a_column_comes_back_on_the_index():
    frame = streets()
    graph = sg.from_lines(frame)
    flows = graph.by_line(sg.edge_betweenness(graph))
    assert flows.to_dict() == {"middle": 4, "west": 3, "detour": 0, "east": 3, "loop": 0}
    radii = graph.by_line(sg.edge_betweenness(graph, cutoff=[100, 200]))
    assert radii.loc["middle"].to_dict() == {100: 1, 200: 3}
    assert graph.by_line(sg.betweenness(graph))["west"] == 1
    assert graph.points.tolist() == [[100, 0], [200, 0], [0, 0], [300, 0]]

    timed = sg.from_lines(frame, "minutes")
    assert timed.by_line(sg.edge_betweenness(timed))[["middle", "detour"]].tolist() == [0, 4]
    with pytest.raises(ValueError, match="every edge"):
        graph.by_line(sg.edge_betweenness(graph).top(2))


def test_a_row_without_a_line_gets_no_value():
    frame = streets()
    frame.loc["loop", "geometry"] = None
    with pytest.warns(UserWarning, match="without a line"):
        graph = sg.from_lines(frame.geometry)
    assert math.isnan(graph.by_line(sg.edge_betweenness(graph))["loop"])


def test_lengths_in_degrees_are_those_of_pyproj():
    frame = streets().drop(["detour", "loop"]).to_crs(4326)
    expected = sorted(frame.crs.get_geod().geometry_length(line) for line in frame.geometry)
    assert sorted(sg.from_lines(frame).edges().values) == pytest.approx(expected, rel=1e-12)


def test_the_index_of_osmnx_names_the_vertices():
    there, back, onward = [(0, 0), (9, 0)], [(9, 0), (0, 0)], [(9, 0), (9, 9)]
    index = pd.MultiIndex.from_tuples([(5, 6, 0), (6, 5, 0), (6, 7, 0)], names=["u", "v", "key"])
    lines = [LineString(line) for line in (there, back, onward)]
    frame = gpd.GeoDataFrame({"oneway": [False, False, True]}, index, geometry=lines, crs=3857)
    graph = sg.from_lines(frame)
    assert graph.directed
    assert graph.by_line(sg.edge_betweenness(graph)).to_dict() == dict(
        zip(index, [2, 1, 2], strict=True)
    )


@pytest.mark.parametrize("crs", [27700, 4326])
def test_geopandas_and_the_command_read_each_other(tmp_path, crs):
    frame, source, result = streets().to_crs(crs), tmp_path / "in.geojson", tmp_path / "out.geojson"
    frame.to_file(source)
    command = ["edge-betweenness", source, "--weighted", "-o", result]
    subprocess.run([sys.executable, "-m", "semigraph", *command], check=True)
    before, after = gpd.read_file(source), gpd.read_file(result)
    assert after.crs == frame.crs
    assert after.drop(columns="betweenness").equals(before)
    graph = sg.read(source, weighted=True)
    assert after["betweenness"].tolist() == graph.by_line(sg.edge_betweenness(graph)).tolist()


def test_a_pickle_keeps_the_lines():
    graph = pickle.loads(pickle.dumps(sg.from_lines(streets())))
    assert graph.by_line(sg.edge_betweenness(graph))["middle"] == 4


def test_decay_and_trips_follow_their_definitions():
    network = nx.gnm_random_graph(12, 25, seed=3)
    graph = sg.from_networkx(network)

    def defined(rows):
        scores = np.zeros(12)
        for origin, destination, weight in rows:
            paths = list(nx.all_shortest_paths(network, origin, destination))
            for path in paths:
                scores[path[1:-1]] += weight / len(paths)
        return pytest.approx(scores)

    lengths = dict(nx.shortest_path_length(network))
    decayed = [(a, b, math.exp(-0.3 * lengths[a][b])) for a in network for b in range(a)]
    assert sg.betweenness(graph, decay=0.3).values == defined(decayed)
    rows = [(0, 7, 2.5), (7, 0, 1), (3, 9, 4), (2, 11, 1)]
    table = pd.DataFrame(rows, columns=["origin", "destination", "trips"])
    series = table.set_index(["origin", "destination"])["trips"]
    for pairs in rows, table, table[["trips", "destination", "origin"]], series, series.to_dict():
        assert sg.betweenness(graph, pairs=pairs).values == defined(rows)
    assert sg.betweenness(graph, pairs=[(3, 9)]).values == defined([(3, 9, 1)])
    with pytest.raises(KeyError, match="pairs: the graph has no vertex 99"):
        sg.betweenness(graph, pairs=[(3, 99)])


def unsplit():
    """A street that another crosses, a third ends on, and a bridge passes over."""
    lines = {
        "high": LineString([(0, 0, 10), (400, 0, 50)]),
        "cross": LineString([(100, -100), (100, 100)]),
        "side": LineString([(300, 0), (300, 100)]),
        "over": LineString([(200, -100), (200, 100)]),
    }
    columns = {
        "minutes": [8, 2, 1, 3],
        "length": [404.0, 200.0, 100.0, np.nan],
        "valency": [1, 2, 3, 4],
        "bridge": [np.nan, None, "no", ["yes", "viaduct"]],
    }
    return gpd.GeoDataFrame(columns, list(lines), geometry=list(lines.values()), crs=27700)


def test_pieces_have_their_lines_attributes_and_a_share_of_its_length():
    frame = unsplit()
    with pytest.warns(UserWarning, match="split='points'"):
        sg.from_lines(frame)
    assert sg.from_lines(frame.geometry, split="points").pieces().index.size == 5
    graph = pickle.loads(pickle.dumps(sg.from_lines(frame, "minutes", split="crossings")))
    pieces = graph.pieces()
    assert list(pieces.index) == ["high"] * 3 + ["cross"] * 2 + ["side", "over"]
    assert pieces.crs == frame.crs and list(pieces.columns) == list(frame.columns)
    assert pieces["minutes"].tolist() == [2, 4, 2, 1, 1, 1, 3]
    np.testing.assert_array_equal(pieces["length"], [101, 202, 101, 100, 100, 100, np.nan])
    assert pieces["valency"].tolist() == [1, 1, 1, 2, 2, 3, 4]
    assert list(pieces.geometry.iloc[1].coords) == [(100, 0, 20), (300, 0, 40)]
    assert frame.equals(unsplit())

    flows = sg.edge_betweenness(graph)
    pieces["flow"] = graph.by_line(flows, pieces=True)
    assert pieces["flow"].tolist() == [6, 12, 6, 6, 6, 6, 1]
    assert graph.by_line(flows).to_dict() == {"high": 12, "cross": 6, "side": 6, "over": 1}


def test_a_file_is_split_too(tmp_path):
    path = tmp_path / "streets.geojson"
    path.write_text(unsplit().drop(columns="length").to_json())
    graph = sg.read(path, weighted=True, split="points")
    pieces = graph.pieces()
    assert list(pieces.index) == [0, 0, 1, 2, 3] and pieces.crs == "EPSG:27700"
    assert pieces.length.tolist() == [300, 100, 200, 100, 200]
    assert graph.by_line(sg.edge_betweenness(graph, cutoff=[100, 900])).shape == (4, 2)


def test_what_cannot_be_split_is_refused():
    named = streets().assign(u=[1, 0, 1, 2, 3], v=[2, 1, 2, 3, 3])
    with pytest.raises(ValueError, match=r"name the vertices.*snap=0"):
        sg.from_lines(named, split="points")
    with pytest.raises(ValueError, match="split: must be one of 'points', 'crossings'"):
        sg.from_lines(streets(), split="all")
    with pytest.raises(ValueError, match="without split="):
        sg.from_lines(streets()).pieces()

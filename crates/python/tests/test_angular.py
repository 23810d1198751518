"""The measures of the lines themselves."""

import math
import pickle

import geopandas as gpd
import networkx as nx
import pytest
import semigraph as sg
from shapely import LineString

ENDS = dict(
    a=(-1, 0, 0, 0),
    b=(0, 0, 1, 0),
    c=(1, 0, 1, 1),
    d=(0, 0, 0, 1),
    e=(0, 1, 1, 1),
    f=(1, 1, 1, 2),
    g=(0, 0, 1, 1),
)
DEPTHS = [5.5, 6.5, 6.5, 8.5, 8.5, 5.5, 7]


def town():
    def place(x, y):
        return 400_000 + 100 * x, 300_000 + 100 * y

    lines = [LineString([place(*ends[:2]), place(*ends[2:])]) for ends in ENDS.values()]
    return gpd.GeoDataFrame(index=list(ENDS), geometry=lines, crs=27700)


def test_the_measures_come_back_on_the_index():
    graph = sg.from_lines(town())
    found = sg.angular(graph)
    assert list(found) == ["node_count", "total_depth", "choice", "nain", "nach"]
    assert found.loc["b"].tolist() == pytest.approx([7, 6.5, 3, 1.2153, 0.6158], abs=5e-5)
    radii = sg.angular(graph, cutoff=[200, math.inf])
    assert radii.loc["a", ["node_count_200", "total_depth_inf"]].tolist() == [6, 5.5]
    assert sg.angular(graph, cutoff=100, by_length=True)["choice"]["a"] == 20_000
    assert sg.angular(pickle.loads(pickle.dumps(graph))).equals(found)


def test_degrees_and_files_give_the_same_angles(tmp_path):
    assert sg.angular(sg.from_lines(town().to_crs(4326)))["total_depth"].tolist() == DEPTHS
    town().to_file(tmp_path / "town.gpkg")
    graph = sg.read(tmp_path / "town.gpkg", weighted=False)
    found = sg.angular(graph, cutoff=[200])
    assert found["node_count_200"].tolist() == [6, 7, 7, 7, 7, 6, 7]
    graph.write(tmp_path / "out.gpkg", results=found)
    assert gpd.read_file(tmp_path / "out.gpkg")[list(found)].equals(found)


def test_split_lines_get_a_row_for_each_piece():
    lines = [
        LineString([(0, 1), (2, 1)]),
        LineString([(1, 0), (1, 2)]),
        LineString([(2, 1), (3, 1)]),
    ]
    graph = sg.from_lines(gpd.GeoSeries(lines, list("xyz"), crs=27700), split="crossings")
    pieces = graph.pieces().assign(**sg.angular(graph))
    assert list(zip(pieces.index, pieces["choice"], strict=True)) == [
        ("x", 0),
        ("x", 6),
        ("y", 0),
        ("y", 0),
        ("z", 0),
    ]


def test_closeness_is_that_of_the_line_graph():
    frame = town()
    dual = nx.Graph()
    for a, first in frame.geometry.items():
        for b, second in frame.geometry.items():
            if a != b and first.touches(second):
                dual.add_edge(a, b, length=(first.length + second.length) / 2)
    graph = sg.from_lines(frame)
    for name, peer in dict(
        closeness=nx.closeness_centrality, harmonic=nx.harmonic_centrality
    ).items():
        assert sg.line_scores(graph, name).to_dict() == pytest.approx(peer(dual, distance="length"))
    assert sg.line_scores(graph, "harmonic", cutoff=[99, 100]).loc["a"].tolist() == [0, 0.02]


def test_a_long_run_reports_and_resumes(tmp_path):
    graph, reports = sg.from_lines(town()), []
    first = sg.angular(
        graph, checkpoint=tmp_path / "state", progress=lambda *it: reports.append(it)
    )
    assert reports[-1][0] == reports[-1][1]
    assert sg.angular(graph, checkpoint=tmp_path / "state").equals(first)


def test_mistakes_are_named():
    graph = sg.from_lines(town())
    with pytest.raises(TypeError, match="from_lines"):
        sg.angular(sg.from_edges([(0, 1)]))
    with pytest.raises(TypeError, match="samples"):
        sg.angular(graph, samples=3)
    with pytest.raises(ValueError, match="cutoff"):
        sg.angular(graph, cutoff=-1)
    with pytest.raises(ValueError, match="closeness"):
        sg.line_scores(graph, "betweenness")
    with pytest.raises(ValueError, match="sources"):
        sg.line_scores(graph, "closeness", sources=[graph.labels[0]])
    del graph._lines["streets"]
    with pytest.raises(ValueError, match="pickled"):
        sg.angular(graph)

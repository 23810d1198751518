"""Ties on a fine grid far from the origin, with its coordinates and without."""

import math
import pickle

import geopandas
import pytest
import semigraph as sg
from shapely import LineString


def point(vertex: int) -> tuple[float, float]:
    (i, j), sin, cos = divmod(vertex, 6), math.sin(0.3), math.cos(0.3)
    return 5e5 + (i * cos - j * sin) / 10, 5.4e6 + (i * sin + j * cos) / 10


PAIRS = list(sg.lattice([6, 6]).edges().keys())


def test_the_noise_of_coordinates_stays_with_a_graph() -> None:
    lines = [LineString([point(u), point(v)]) for u, v in PAIRS]
    grid = sg.from_lines(geopandas.GeoSeries(lines, crs="EPSG:32633"))
    for graph in (grid, pickle.loads(pickle.dumps(grid)), grid.subgraph(grid.labels[:-1])):
        expected = sg.betweenness(graph.without_weights()).values
        assert sg.betweenness(graph).values == pytest.approx(expected, rel=1e-12)


def test_noise_without_its_coordinates_brings_a_warning() -> None:
    graph = sg.from_edges([(u, v, math.dist(point(u), point(v))) for u, v in PAIRS])
    with pytest.warns(UserWarning, match=r"break ties \(tolerance=1e-7 lets them tie"):
        sg.betweenness(graph)
    expected = sg.betweenness(graph.without_weights()).values
    assert sg.betweenness(graph, tolerance=1e-7).values == pytest.approx(expected, rel=1e-12)
    for function in (sg.girvan_newman, sg.dismantle):
        with pytest.warns(UserWarning, match=r"may make or break ties$"):
            function(graph)

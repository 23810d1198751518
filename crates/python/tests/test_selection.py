"""Choosing edges by their values, and following one-way lines."""

import pickle

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import semigraph as sg
from shapely import LineString


@pytest.mark.parametrize("options", [{"threshold": 0.3}, {"density": 0.2}])
def test_every_source_keeps_the_cells_that_numpy_would(tmp_path, options):
    cells = np.triu(np.random.default_rng(1).uniform(-1, 1, (10, 10)), 1)
    least = options.get("threshold") or np.sort(cells, axis=None)[-10]
    expected = np.argwhere(cells > least).tolist()
    matrix = cells + cells.T
    np.savetxt(tmp_path / "matrix.csv", matrix, delimiter=",")
    table = pd.DataFrame(matrix).stack().rename_axis(["source", "target"]).reset_index(name="r")
    options = {"invert_weights": True, **options}
    for graph in [
        sg.read(tmp_path / "matrix.csv", **options),
        sg.from_matrix(matrix, **options),
        sg.from_table(table, weight="r", **options),
    ]:
        assert graph.edges().labels.tolist() == expected
        assert graph.strengths().values.tolist() == cells[cells > least].tolist()


def test_a_choice_needs_values_and_a_share():
    with pytest.raises(ValueError, match="need weights"):
        sg.from_edges([(0, 1)], threshold=0)
    with pytest.raises(ValueError, match="at most 1"):
        sg.from_edges([(0, 1, 2.0)], density=10)


def test_zeros_name_the_keyword(tmp_path):
    path = tmp_path / "ties.csv"
    path.write_text("from,to,weight\na,b,1\nb,c,0\nc,d,1\n")
    with pytest.warns(UserWarning, match="threshold=0"):
        sg.read(path, directed=False, weighted=False)
    assert sg.read(path, directed=False, weighted=False, threshold=0).edge_count == 2


def test_a_two_way_line_gets_both_of_its_flows():
    lines = [LineString([(0, 0), (900, 0)]), LineString([(900, 900), (900, 0)])]
    frame = gpd.GeoDataFrame({"oneway": ["no", "-1"]}, geometry=lines, crs=32637)
    with pytest.warns(UserWarning, match="oneway="):
        assert not sg.from_lines(frame).directed
    graph = pickle.loads(pickle.dumps(sg.from_lines(frame, oneway="oneway")))
    assert graph.by_line(sg.edge_betweenness(graph)).tolist() == [3, 2]


def test_web_mercator_is_said_to_stretch():
    line = LineString([(1603000, 6464000), (1603500, 6464000)])
    with pytest.warns(UserWarning, match="1.56"):
        sg.from_lines(gpd.GeoSeries([line], crs=3857))

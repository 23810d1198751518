"""GeoPackages, Shapefiles and GeoParquet in, and GeoPackages out, with GeoPandas at either end."""

import pickle

import geopandas as gpd
import pandas as pd
import pytest
import semigraph as sg
from geopandas.testing import assert_geodataframe_equal
from shapely import LineString


def streets():
    """A path of three in US feet, with a detour beside the middle one."""
    lines = [
        LineString([(1000, 0, 5), (1100, 0, 6)]),
        LineString([(1100, 0, 6), (1200, 0, 7)]),
        LineString([(1100, 0, 6), (1150, 90, 9), (1200, 0, 7)]),
        LineString([(1200, 0, 7), (1300, 0, 8)]),
    ]
    columns = {"name": ["Zoë", "Mill", None, "High"], "way": [2**53 + 1, 2, 3, 4]}
    return gpd.GeoDataFrame(columns, geometry=lines, crs=2263)


def save(frame, path):
    (frame.to_parquet if path.suffix == ".parquet" else frame.to_file)(path)
    return path


@pytest.mark.parametrize("name", ["in.gpkg", "in.shp", "in.shp.zip", "in.parquet", "in.geojson"])
def test_results_come_back_on_the_lines_of_any_format(tmp_path, name):
    graph = sg.read(save(streets(), tmp_path / name), weighted=True)
    results = {"flow": sg.edge_betweenness(graph, cutoff=[100, 900]), "feet": graph.edges()}
    graph.write(tmp_path / "out.gpkg", results=results)
    expected = streets().assign(flow_100=[1.0, 1, 0, 1], flow_900=[3.0, 4, 0, 3], feet=100.0)
    assert_geodataframe_equal(gpd.read_file(tmp_path / "out.gpkg"), expected, check_like=True)


@pytest.mark.parametrize("name", ["in.gpkg", "in.parquet"])
def test_columns_keep_their_types(tmp_path, name):
    frame = streets().assign(paved=True, seen=pd.Timestamp("2021-03-04 05:06:07.5").as_unit("ms"))
    frame = frame.assign(lanes=2, width=0.1).astype({"lanes": "int16", "width": "float32"})
    frame["unknown"] = float("nan")
    sg.read(save(frame, tmp_path / name), weighted=True).write(tmp_path / "out.gpkg")
    assert_geodataframe_equal(gpd.read_file(tmp_path / "out.gpkg"), frame, check_like=True)


@pytest.mark.parametrize("name", ["out.gpkg", "out.geojson"])
def test_results_on_vertices_are_points(tmp_path, name):
    graph = sg.read(save(streets(), tmp_path / "in.gpkg"), weighted=True)
    graph.write(tmp_path / name, results={"score": sg.betweenness(graph)})
    points = gpd.read_file(tmp_path / name)
    assert points["score"].tolist() == [0, 2, 2, 0] and points.crs == "EPSG:2263"
    assert points["vertex"].tolist() == points.geometry.to_wkt().tolist()


def test_several_layers_need_a_member(tmp_path):
    path = tmp_path / "town.gpkg"
    streets().to_file(path, layer="roads")
    streets().head(1).to_file(path, layer="rivers")
    with pytest.raises(ValueError, match=r"several layers.*member='roads'"):
        sg.read(path)
    assert sg.read(path, member="rivers", weighted=True).edge_count == 1


def test_what_cannot_be_written_leaves_the_old_file(tmp_path):
    path = save(streets(), tmp_path / "in.gpkg")
    graph, before = sg.read(path, weighted=True), path.read_bytes()
    scores = sg.betweenness(graph)
    for other in [pickle.loads(pickle.dumps(graph)), sg.from_lines(streets())]:
        with pytest.raises(ValueError, match="has features to write"):
            other.write(path)
    with pytest.raises(ValueError, match="cannot be reversed"):
        sg.read(path, weighted=True, directed=True, reverse=True).write(path)
    with pytest.raises(ValueError, match="all every vertex"):
        graph.write(path, results={"a": scores, "b": sg.edge_betweenness(graph)})
    with pytest.raises(ValueError, match="only a GeoPackage or GeoJSON"):
        graph.write(path, format="csv", results={"a": scores})
    with pytest.raises(ValueError, match="too many columns"):
        graph.write(path, results={f"c{at}": scores for at in range(2000)})
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]

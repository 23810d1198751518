"""Current flow, groups and time."""

import datetime as dt

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import semigraph as sg

PATH = sg.from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])


def test_currents_equal_those_of_networkx():
    theirs = nx.les_miserables_graph()
    ours = sg.from_networkx(theirs, weight="weight", invert_weights=True)
    expected = nx.current_flow_betweenness_centrality(theirs, weight="weight")
    found = sg.betweenness(ours, current_flow=True, normalize=True)
    assert found.to_dict() == pytest.approx(expected, abs=1e-12)
    expected = nx.edge_current_flow_betweenness_centrality(theirs, False, "weight")
    found = sg.edge_betweenness(ours, current_flow=True)
    assert {edge: found[edge] for edge in expected} == pytest.approx(expected)
    expected = nx.current_flow_closeness_centrality(theirs, "weight")
    assert sg.closeness(ours, current_flow=True).to_dict() == pytest.approx(expected)


def test_currents_name_what_stands_in_their_way():
    ring = sg.from_edges([("a", "b", 1), ("b", "c", 1e-40), ("c", "d", 1), ("d", "a", 1e-40)])
    with pytest.raises(ValueError, match=r"the edge from [ab] to [cd] is too short"):
        sg.betweenness(ring, current_flow=True)
    with pytest.raises(MemoryError, match="samples="):
        sg.closeness(PATH, current_flow=True, memory=1)
    with pytest.raises(ValueError, match="cutoff: does not apply to current flow"):
        sg.closeness(PATH, current_flow=True, cutoff=2)
    with pytest.raises(TypeError, match="current_flow"):
        sg.harmonic(PATH, current_flow=True)


def test_groups_go_by_name_or_by_position():
    assert sg.group_betweenness(PATH, [["c"], {"b", "c"}, []]).to_dict() == {0: 4, 1: 2, 2: 0}
    assert sg.group_betweenness(PATH, {"x": ["c"]}, cutoff=[2, 9])["x"] == [1, 4]
    with pytest.raises(TypeError, match="one group is"):
        sg.group_betweenness(PATH, ["b", "c"])
    with pytest.raises(KeyError, match="'z'"):
        sg.group_betweenness(PATH, [["c", "z"]])
    with pytest.warns(UserWarning, match="skipped"):
        assert sg.group_betweenness(PATH, [["c", "z"]], skip_unknown=True)[0] == 4


def legs():
    """Only by way of b does one arrive at c by ten, and so reach d."""
    leaves = ["2024-03-01 08:00", "2024-03-01 09:00", "2024-03-01 08:00", "2024-03-01 10:00"]
    columns = dict(
        source=["a", "b", "a", "c"],
        target=["b", "c", "c", "d"],
        time=pd.to_datetime(leaves),
        takes=pd.to_timedelta(["1h", "1h", "120.01min", "1s"]),
    )
    return pd.DataFrame(columns)


@pytest.mark.parametrize(
    "convert",
    [
        lambda table: table,
        lambda table: table.assign(time=table.time.dt.tz_localize("Asia/Kolkata")),
        lambda table: table.assign(time=table.time - table.time[0]),
        lambda table: table.astype(str),
        pl.from_pandas,
        pa.Table.from_pandas,
    ],
)
def test_times_of_any_table(convert):
    found = sg.temporal_betweenness(convert(legs()), duration="takes", directed=True)
    assert found.to_dict() == {"a": 0, "b": 1, "c": 2, "d": 0}


@pytest.mark.parametrize("name", ["legs.csv", "legs.parquet"])
def test_times_of_a_file(tmp_path, name):
    table = legs().assign(takes=lambda table: table.takes.dt.total_seconds())
    (table.to_csv if name.endswith("csv") else table.to_parquet)(tmp_path / name)
    with pytest.warns(UserWarning) as caught:
        found = sg.temporal_betweenness(
            tmp_path / name, "time", "takes", temporal="shortest-foremost"
        )
    assert found.values.tolist() == [0, 2, 2, 0]
    assert any("read as directed" in str(it.message) for it in caught)


def test_rows_keep_their_labels_and_exact_times():
    rows = [((1, 2), 7, 0.1, 0.2), (7, "7 ", 0.3, 0.1)]
    found = sg.temporal_betweenness(rows, directed=True, vertices=[7, "x", (1, 2), "7 "])
    assert found.to_dict() == {7: 1, "x": 0, (1, 2): 0, "7 ": 0}
    days = [(0, 1, dt.date(2024, 1, 1)), (1, 2, dt.date(2024, 1, 2))]
    assert sg.temporal_betweenness(days, directed=False)[1] == 1
    assert sg.temporal_betweenness(np.array([[0, 1, 5], [1, 2, 6]]), directed=True)[1] == 1
    assert len(sg.temporal_betweenness([], directed=True)) == 0


def test_a_bad_time_is_refused_with_its_row():
    naive = dt.datetime(2024, 1, 1)
    for times, phrase in [
        ([naive, naive.replace(tzinfo=dt.timezone.utc)], "row 1: .* on row 0"),
        (["01/01/2024", "01/02/2024"], "row 1: .* ambiguous"),
        ([1.0, float("nan")], "row 1: .* no value"),
    ]:
        with pytest.raises(ValueError, match=phrase):
            sg.temporal_betweenness([(0, 1, time) for time in times])
    with pytest.raises(TypeError, match="has no times"):
        sg.temporal_betweenness(PATH)
    with pytest.raises(TypeError, match="cutoff"):
        sg.temporal_betweenness(legs(), directed=True, cutoff=2)


def test_times_of_day_in_parquet(tmp_path):
    table = legs().assign(time=lambda table: table.time.dt.time, takes_min=[60, 60, 121, 1])
    pl.from_pandas(table).write_parquet(tmp_path / "legs.parquet")
    found = sg.temporal_betweenness(tmp_path / "legs.parquet", "time", "takes_min", directed=True)
    assert found.values.tolist() == [0, 1, 2, 0]

"""What a released version pickled must load in every later one."""

import pickle
from pathlib import Path

import networkx as nx
import pytest
import semigraph as sg


def test_graphs_of_the_first_release_load():
    graphs = pickle.loads((Path(__file__).parent / "fixtures/graphs-1.pickle").read_bytes())

    labelled = graphs["labelled"]
    assert list(labelled.labels) == ["a", (1, 2), 7, "alone"]
    assert labelled.directed
    assert labelled.edges().to_dict() == {("a", (1, 2)): 0.5, ((1, 2), 7): 2.5}

    numbered = graphs["numbered"]
    assert not (numbered.directed or numbered.weighted)
    assert sg.betweenness(numbered).to_dict() == dict.fromkeys(range(4), 0.5)

    # It was pickled with the backend's cache inside.
    scores = nx.betweenness_centrality(graphs["networkx"], backend="semigraph")
    assert scores == {"a": 0, "b": 1, "c": 0}


def test_a_spatial_graph_of_format_1_loads():
    graph = pickle.loads((Path(__file__).parent / "fixtures/spatial-graph-1.pickle").read_bytes())
    assert graph.points.tolist() == [[0, 0], [3, 4], [3, 10]]
    assert graph.by_line(sg.edge_betweenness(graph)).tolist() == [2, 0, 2]


def test_graphs_of_format_2_keep_their_strengths_and_their_noise():
    graphs = pickle.loads((Path(__file__).parent / "fixtures/graphs-2.pickle").read_bytes())
    assert graphs["ties"].edges().to_dict() == {("a", "b"): 1 / 49}
    assert sg.degree(graphs["ties"])["a"] == 49
    square = graphs["square"]
    for graph in (square, square.subgraph(square.labels)):
        assert sg.betweenness(graph).values.tolist() == [0.5] * 4
    with pytest.warns(UserWarning, match="noise in the lengths"):
        assert sg.betweenness(sg.from_scipy(square.to_scipy())).values.tolist() != [0.5] * 4
    assert square.by_line(sg.edge_betweenness(square)).tolist() == [2] * 4


def test_a_graph_of_format_2_keeps_its_sides():
    graph = pickle.loads((Path(__file__).parent / "fixtures/sides-2.pickle").read_bytes())
    assert graph.project("sources").strengths().to_dict() == {("Ann", "Bo"): 1}

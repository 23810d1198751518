"""A graph that was given strengths, and the arguments that change nothing."""

import csv
import io
import pickle
import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import semigraph as sg
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

POINTS = np.random.default_rng(1).random((60, 2))
DISTANCES = cdist(POINTS, POINTS)
FIBRES = np.floor(1000 * np.exp(-12 * DISTANCES)) * (DISTANCES > 0)
ROWS = [(u, v, FIBRES[u, v]) for u, v in np.argwhere(np.triu(FIBRES)).tolist()]
TABLE = pd.DataFrame(ROWS, columns=["source", "target", "weight"])


def command(*words: object) -> dict[int, float]:
    line = [sys.executable, "-m", "semigraph", *map(str, words), "--undirected", "--invert-weights"]
    rows = csv.reader(io.StringIO(subprocess.check_output([*line, "--quiet"], text=True)))
    return {int(vertex): float(value) for vertex, value in list(rows)[1:]}


def test_every_way_in_gives_the_numbers_of_the_command(tmp_path: Path) -> None:
    TABLE.to_csv(path := tmp_path / "ties.csv", index=False)
    read = sg.read(path, directed=False, invert_weights=True)
    payloads = rustworkx.PyGraph()
    payloads.extend_from_weighted_edge_list(ROWS)
    halves = [(u, v, weight / 2) for u, v, weight in ROWS] * 2
    graphs = [
        read,
        read.subgraph(read.labels),
        pickle.loads(pickle.dumps(read)),
        sg.from_matrix(FIBRES, invert_weights=True),
        sg.from_scipy(csr_array(FIBRES), invert_weights=True),
        sg.from_table(TABLE, weight="weight", invert_weights=True),
        sg.from_edges(halves, invert_weights=True),
        sg.from_edges(ROWS + [(v, u, weight) for u, v, weight in ROWS], invert_weights=True),
        sg.from_networkx(nx.from_numpy_array(FIBRES), "weight", invert_weights=True),
        sg.from_igraph(
            igraph.Graph.Weighted_Adjacency(FIBRES.tolist(), "undirected"),
            "weight",
            invert_weights=True,
        ),
        sg.from_rustworkx(payloads, float, invert_weights=True),
    ]
    for function, words in [
        (sg.degree, ["degree"]),
        (sg.pagerank, ["pagerank"]),
        (sg.betweenness, ["betweenness"]),
        (sg.closeness, ["closeness"]),
        (sg.leiden_clusters, ["cluster", "--method", "leiden"]),
    ]:
        expected = command(*words, path)
        for graph in graphs:
            assert function(graph).to_dict() == expected
    for graph in graphs:
        assert graph.has_strengths and not graph.without_weights().has_strengths
        assert graph.strengths().to_dict() == {(u, v): weight for u, v, weight in ROWS}
        assert graph.edges().to_dict() == {(u, v): 1 / weight for u, v, weight in ROWS}


def test_strengths_that_are_taken_as_lengths_get_a_warning() -> None:
    for make in [
        lambda: sg.from_matrix(FIBRES),
        lambda: sg.from_matrix(np.corrcoef(DISTANCES[:5])),
        lambda: sg.from_table(TABLE, weight="weight"),
        lambda: sg.from_table(TABLE[:2].rename(columns={"weight": "count"}), weight="count"),
    ]:
        with pytest.warns(UserWarning, match="strong ties count as long .invert_weights=True"):
            assert not make().has_strengths
    assert sg.from_matrix(DISTANCES).edges()[0, 1] == DISTANCES[0, 1]
    assert sg.from_matrix(FIBRES, invert_weights=False).edges()[ROWS[0][:2]] == ROWS[0][2]


def test_a_negative_strength_is_refused_or_left_out() -> None:
    for make, given in [
        (sg.from_matrix, [[0, 4, 0], [4, 0, -1], [0, -1, 0]]),
        (sg.from_edges, [(0, 1, 4), (1, 2, -1), (0, 2, 0)]),
    ]:
        with pytest.raises(ValueError, match=r"from 1 to 2 has strength -1.*drop_negative=True"):
            make(given, invert_weights=True)
        graph = make(given, invert_weights=True, drop_negative=True)
        assert (len(graph), graph.edges().to_dict()) == (3, {(0, 1): 0.25})
    with pytest.raises(ValueError, match="invert_weights: needs weights"):
        sg.from_edges([(0, 1)], invert_weights=True)


def test_clustering_says_that_it_ignores_weights() -> None:
    triangle = sg.from_edges([(0, 1, 1), (1, 2, 2), (2, 0, 2)])
    with pytest.warns(UserWarning, match="ignores the weights"):
        assert sg.clustering(triangle)[0] == sg.clustering(triangle.without_weights())[0] == 1


def test_the_backend_declines_a_view_whose_arcs_differ() -> None:
    for kind in (nx.DiGraph, nx.MultiDiGraph):
        arcs = kind()
        arcs.add_weighted_edges_from([(0, 1, 1), (1, 2, 1), (0, 2, 5), (2, 0, 5)])
        view = arcs.to_undirected(as_view=True)
        assert nx.betweenness_centrality(view, weight="weight", backend="semigraph")[1] == 1
        arcs.add_weighted_edges_from([(1, 0, 9)])
        for graph in (view, view.subgraph([0, 1, 2])):
            for function in (nx.betweenness_centrality, nx.pagerank, nx.diameter):
                with pytest.raises(NotImplementedError):
                    function(graph, weight="weight", backend="semigraph")
        assert nx.diameter(view, backend="semigraph") == 1
        with pytest.warns(UserWarning, match="differ in 'weight'"):
            sg.from_networkx(view, "weight")


def test_a_number_for_its_text_gets_a_hint() -> None:
    for label, asked in [(351, "351"), ("351", 351)]:
        graph = sg.from_edges([(label, type(label)(7))])
        hint = f"did you mean {label!r}"
        with pytest.raises(KeyError, match=hint):
            sg.bfs(graph, asked)
        with pytest.raises(KeyError, match=hint):
            sg.degree(graph)[asked]
        with pytest.raises(KeyError, match=hint):
            sg.bfs(graph, label).path_to(asked)


def test_an_argument_that_changes_nothing_gets_a_warning() -> None:
    plain = sg.lattice([3, 3])
    weighted = sg.from_edges([(0, 1, 2), (1, 2, 3)])
    for function, graph, fixed, ignored in [
        (sg.betweenness, plain, {}, dict(seed=3)),
        (sg.betweenness, plain, {}, dict(top=2)),
        (sg.stress, plain, {}, dict(tolerance=0.5)),
        (sg.harmonic, plain, {}, dict(min_length=5)),
        (sg.closeness, weighted, {}, dict(tolerance=0.5)),
        (sg.eccentricity, plain, {}, dict(min_length=5)),
        (sg.girvan_newman, plain, {}, dict(min_length=5)),
        (sg.degree, plain, {}, dict(incidence="in")),
        (sg.clustering, plain, {}, dict(coefficient="fagiolo")),
        (sg.partition, plain, dict(parts=2), dict(seed=3)),
        (sg.dismantle, plain, {}, dict(seed=3)),
        (sg.dismantle, plain, dict(by="random"), dict(batch=2)),
        (sg.dismantle, plain, dict(static=True), dict(batch=2)),
        (sg.dismantle, weighted, dict(by="degree"), dict(min_length=5)),
    ]:
        with pytest.warns(UserWarning, match=f"^{next(iter(ignored))} has no effect here"):
            given = function(graph, **fixed, **ignored)
        assert given.to_dict() == function(graph, **fixed).to_dict()

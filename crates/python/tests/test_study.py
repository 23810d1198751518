"""The table of centralities, nulls and cohorts, against NetworkX and the command."""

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
import semigraph as sg

NOVEL = Path(__file__).parents[3] / "docs/examples/les-miserables.csv"
GUESTS = [("Ann", "tea"), ("Bo", "tea"), ("Cy", "tea"), ("Ann", "ball"), ("Bo", "ball")]


def matrices(count):
    upper = np.triu(np.random.default_rng(1).random((count, 30, 30)), 1)
    return upper + upper.transpose(0, 2, 1)


def test_the_measures_of_strengths_are_those_of_networkx():
    G = nx.les_miserables_graph()
    graph = sg.from_networkx(G, "weight", invert_weights=True)
    hubs, authorities = nx.hits(G, tol=1e-12)
    expected = {
        "eigenvector": nx.eigenvector_centrality_numpy(G, "weight"),
        "katz": nx.katz_centrality_numpy(G, 0.01, weight="weight"),
        "hub": hubs,
        "authority": authorities,
        "core": nx.core_number(G),
        "clustering": nx.clustering(G, weight="weight"),
    }
    table = sg.centralities(graph, expected, alpha=0.01)
    assert table.attrs["weights"] == dict.fromkeys(expected, "strengths") | {"core": "unused"}
    options = {"katz": {"alpha": 0.01}, "clustering": {"weighted": True}}
    for name, scores in expected.items():
        assert table[name].to_dict() == pytest.approx(scores, abs=1e-10)
        assert getattr(sg, name)(graph, **options.get(name, {})).to_dict() == table[name].to_dict()


def test_the_toolbox_gives_these_numbers():
    """They are from bctpy 0.6.1."""
    cells = np.array([[0, 8, 4, 1], [8, 0, 2, 0], [4, 2, 0, 6], [1, 0, 6, 0]]) / 8
    graph = sg.from_matrix(cells, invert_weights=True)
    assert sg.local_efficiency(graph, variant="wang").values == pytest.approx(
        [0.3488571, 0.5, 0.35044937, 0.36056239]
    )
    assert sg.participation(graph, [0, 0, 1, 1]).values == pytest.approx(
        [0.47337278, 0.32, 0.5, 0.24489796]
    )


def test_the_command_gives_the_same_table():
    words = ["centralities", NOVEL, "--invert-weights", "--nulls", "9", "--seed", "4"]
    text = subprocess.check_output([sys.executable, "-m", "semigraph", *words])
    printed = pd.read_csv(io.BytesIO(text), index_col=0, engine="pyarrow")
    table = sg.centralities(NOVEL, nulls=9, seed=4, invert_weights=True)
    pd.testing.assert_frame_equal(table, printed.loc[table.index], False, False, check_exact=True)
    assert table.attrs["attempts"] == 9 * 10 * 254


def test_a_stack_of_matrices_is_a_cohort_that_outlives_a_bad_one():
    stack, options = matrices(4), dict(threshold=0.6, invert_weights=True, nulls=3)
    stack[2, 0, 1] = stack[2, 1, 0] = 1e308
    with pytest.warns(UserWarning, match="graph 2: the edge from 0 to 1 .* it is left out"):
        table = sg.centralities(stack, **options)
    assert table.index.names == ["file", "vertex"] and list(table.attrs["failed"]) == [2]
    for at in [0, 1, 3]:
        pd.testing.assert_frame_equal(table.loc[at], sg.centralities(stack[at], **options))


def test_a_cohort_goes_by_its_paths_or_keys(tmp_path):
    with pytest.warns(UserWarning, match=r"absent\.csv: "):
        table = sg.centralities([NOVEL, tmp_path / "absent.csv"], "core", weighted=False)
    assert table.loc[(str(NOVEL), "Valjean"), "core"] == 8
    cohort = {
        "ring": sg.from_edges([(1, 2), (2, 0), (0, 1)], directed=True),
        "line": sg.from_edges([(("a", 1), "b")], directed=True),
    }
    with pytest.warns(UserWarning, match="line: eigenvector centrality is undefined"):
        table = sg.centralities(cohort, ["eigenvector", "degree"])
    assert table["eigenvector"].isna().tolist() == [False] * 3 + [True] * 2
    with pytest.raises(FileNotFoundError):
        sg.centralities([tmp_path / "absent.csv"])


@pytest.mark.parametrize(
    ("options", "kind", "phrase"),
    [
        ({"measures": ["kats"]}, ValueError, "none of"),
        ({"measures": []}, ValueError, "at least one"),
        ({"measures": ["katz"], "alpha": 1}, ValueError, "must be below"),
        ({"measures": ["participation"]}, ValueError, "labels"),
        ({"nulls": 0}, ValueError, "nulls"),
        ({"threshold": 1}, TypeError, "threshold"),
        ({"alpha": 0.1}, UserWarning, "alpha has no effect"),
        ({"labels": [0] * 9}, UserWarning, "labels has no effect"),
        ({"seed": 1}, UserWarning, "seed has no effect"),
        ({"min_length": 1}, UserWarning, "min_length has no effect"),
    ],
)
def test_bad_and_idle_options(options, kind, phrase):
    with pytest.raises(kind, match=phrase):
        sg.centralities(sg.lattice([3, 3]), **options)


def test_an_exception_from_progress_stops_the_nulls():
    def stop(done, total):
        if total == 10**9:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sg.centralities(sg.lattice([9, 9]), "core", nulls=10**9, progress=stop)


def test_statistics_with_nulls():
    G = nx.connected_watts_strogatz_graph(200, 8, 0.05, seed=1)
    found = sg.statistics(sg.from_networkx(G), nulls=19)
    assert found.assortativity == pytest.approx(nx.degree_assortativity_coefficient(G))
    assert found.small_world_sigma > 5 and found.p["mean_clustering"] == 0.05


def test_sides_outlive_rewiring_subgraphs_pickles_and_igraph():
    graph = sg.from_edges(GUESTS).with_sides(["Ann", "Bo", "Cy"])
    expected = {("Ann", "Bo"): 2, ("Ann", "Cy"): 1, ("Bo", "Cy"): 1}
    copies = pickle.loads(pickle.dumps(graph)), sg.from_igraph(graph.to_igraph())
    for each in [graph, *copies, graph.subgraph(graph)]:
        assert each.project("sources").strengths().to_dict() == expected
    with pytest.warns(UserWarning, match="hardly mixed"):
        assert sg.rewire(graph).project("targets").strengths().to_dict() == {("ball", "tea"): 2}
    with pytest.raises(ValueError, match="from Bo to ball has both ends on one side"):
        graph.with_sides(["Ann"])
    with pytest.raises(ValueError, match="with_sides"):
        sg.from_edges(GUESTS).project("sources")


def test_reading_projects_and_reverses(tmp_path):
    path = tmp_path / "guests.csv"
    pd.DataFrame(GUESTS, columns=["from", "to"]).to_csv(path, index=False)
    events = sg.read(path, project="targets", weighted=True, merge="sum")
    assert events.edges().to_dict() == {("tea", "ball"): 2}
    turned = sg.read(path, directed=True, reverse=True)
    assert turned.neighbors("ball").tolist() == ["Ann", "Bo"]
    assert set(turned.reverse().edges().to_dict()) == set(GUESTS)


@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_goes_to_igraph_and_back(directed):
    edges = [("b", "a", 4), ("b", 7, 0.5), (7, 7, 1)]
    graph = sg.from_edges(
        edges, directed=directed, vertices=["b", 7, "a", "z"], invert_weights=True
    )
    converted = graph.to_igraph()
    back = sg.from_igraph(converted, "strength", invert_weights=True)
    assert (list(back), back.edges().to_dict()) == (list(graph), graph.edges().to_dict())
    assert converted.betweenness(weights="weight") == sg.betweenness(graph).values.tolist()
    assert sg.from_igraph(igraph.Graph(3)).to_igraph().vertex_attributes() == []


def test_unknown_vertices_are_skipped_only_when_asked():
    graph = sg.from_edges(GUESTS)
    groups = dict.fromkeys(graph, 0) | {"Cy": 1}
    for function, name, known, unknown in [
        (sg.betweenness, "sources", ["Cy"], ["Cy", "Zoe"]),
        (sg.betweenness, "target_weights", {"Cy": 2}, pd.Series({"Zoe": 1, "Cy": 2})),
        (sg.betweenness, "pairs", [("Cy", "ball")], [("Cy", "ball"), ("Zoe", "tea")]),
        (sg.pagerank, "personalize", {"Cy": 1}, {"Cy": 1, "Zoe": 1}),
        (sg.distances, "sources", ["Cy"], ["Zoe", "Cy"]),
        (sg.participation, "labels", groups, groups | {"Zoe": 2}),
    ]:
        with pytest.warns(UserWarning, match=r"lacks \(1\), such as 'Zoe'"):
            found = function(graph, **{name: unknown}, skip_unknown=True)
        assert found.to_dict() == function(graph, **{name: known}).to_dict()
        with pytest.raises(KeyError, match="Zoe"):
            function(graph, **{name: unknown})
    with pytest.raises(KeyError, match="none of these"):
        sg.closeness(graph, sources=["Zoe"], skip_unknown=True)

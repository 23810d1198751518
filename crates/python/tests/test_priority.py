"""The backend under priority, where no program that worked may fail or get slower."""

import inspect
import os
import random
import subprocess
import sys

import networkx as nx
import pytest
from semigraph import _backend
from semigraph._backend import _checks, _dispatch

GRID = nx.convert_node_labels_to_integers(nx.grid_2d_graph(24, 24))


@pytest.fixture
def answered(monkeypatch):
    """Switches priority on, and lists the functions that the backend answers."""
    names, run = [], _checks.run

    def noting(name, *rest):
        result = run(name, *rest)
        names.append(name)
        return result

    monkeypatch.setattr(_checks, "run", noting)
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["semigraph"])
    return names


def streets(length):
    """A graph that is large enough to be taken, one of whose edges has this length."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12))
    nx.set_edge_attributes(graph, 1, "weight")
    graph[0][1]["weight"] = length
    return graph


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("betweenness_centrality", {}),
        ("edge_betweenness_centrality", {"k": 8}),
        ("betweenness_centrality_subset", {"sources": range(16), "targets": GRID}),
        ("percolation_centrality", {}),
        ("closeness_centrality", {}),
        ("harmonic_centrality", {}),
        ("all_pairs_dijkstra_path_length", {}),
        ("shortest_path_length", {}),
        ("pagerank", {}),
        ("katz_centrality", {}),
        ("wiener_index", {}),
        ("average_clustering", {}),
    ],
)
def test_much_work_is_taken(answered, name, options):
    getattr(nx, name)(GRID, **options)
    assert answered == [name]


@pytest.mark.parametrize(
    ("name", "graph", "options"),
    [
        ("is_connected", nx.path_graph(8), {}),
        ("betweenness_centrality", nx.path_graph(8), {}),
        ("eigenvector_centrality", nx.path_graph(8), {}),
        ("k_core", nx.path_graph(8), {}),
        ("betweenness_centrality", GRID, {"k": 1}),
        ("closeness_centrality", GRID, {"u": 0}),
        ("closeness_centrality", nx.empty_graph(500), {}),
        ("all_pairs_dijkstra_path_length", nx.empty_graph(500), {}),
        ("all_pairs_dijkstra_path_length", GRID, {"cutoff": 2}),
        ("triangles", GRID, {"nodes": 0}),
        ("triangles", GRID.subgraph(GRID), {}),
    ],
)
def test_little_work_is_left_to_networkx(answered, name, graph, options):
    getattr(nx, name)(graph, **options)
    assert answered == []


def test_a_short_search_reads_no_more_weights_than_without_us(answered):
    reads = []

    class Attributes(dict):
        def __contains__(self, key):
            reads.append(key)
            return False

        def get(self, key, default=None):
            reads.append(key)
            return default

    class Counted(nx.Graph):
        edge_attr_dict_factory = Attributes

    graph, counts = Counted(GRID), []
    graph.add_edge("a", "b")
    for backend in ["networkx", None]:
        reads.clear()
        nx.shortest_path_length(graph, 0, 1, "weight", backend=backend)
        nx.single_source_dijkstra_path_length(graph, "a", backend=backend)
        counts.append(len(reads))
    assert 0 < counts[0] == counts[1] < 30


@pytest.mark.parametrize("length", [0, -1, float("inf"), 2**60])
def test_lengths_that_we_refuse_are_left_to_networkx_with_the_seed_unused(answered, length):
    graph, generators = streets(length), [random.Random(1), random.Random(1)]
    found, expected = (
        nx.betweenness_centrality(graph, 8, weight="weight", seed=seed, backend=backend)
        for seed, backend in zip(generators, [None, "networkx"], strict=True)
    )
    assert found == expected and answered == []
    nx.betweenness_centrality(streets(2), 8, weight="weight")
    assert answered == ["betweenness_centrality"]


def test_the_keyword_keeps_its_error_while_priority_is_on(answered):
    nx.betweenness_centrality(streets(0), 8, weight="weight")
    with pytest.raises(ValueError, match="has length 0"):
        nx.betweenness_centrality(streets(0), weight="weight", backend="semigraph")


def test_any_error_of_ours_leaves_the_call_to_networkx(answered):
    graph = nx.path_graph(50)
    states = dict.fromkeys(graph, 2)
    expected = nx.percolation_centrality(graph, states=states, backend="networkx")
    assert nx.percolation_centrality(graph, states=states) == expected and answered == []


def test_an_iterator_reaches_networkx_whole(answered):
    graph = streets(0)
    found, expected = (
        nx.betweenness_centrality_subset(graph, iter(range(20)), graph, weight="weight", backend=by)
        for by in [None, "networkx"]
    )
    assert found == expected and any(found.values())


def test_a_class_with_edges_of_its_own_making_is_left_to_networkx(answered):
    class Complement(nx.Graph):
        def __getitem__(self, node):
            return {other: {} for other in self if other != node and other not in self._adj[node]}

    class Named(nx.Graph):
        title = "a path"

    assert not any(nx.betweenness_centrality(Complement(nx.empty_graph(80))).values())
    assert answered == []
    nx.betweenness_centrality(nx.path_graph(80, Named))
    assert answered == ["betweenness_centrality"]


def test_what_only_looks_like_a_graph_is_left_to_networkx(answered):
    scores = nx.betweenness_centrality(
        type("Lists", (dict,), {"is_directed": lambda _: True})({0: [1], 1: [2], 2: []})
    )
    assert scores == {0: 0, 1: 0.5, 2: 0}


def test_a_call_that_does_not_bind_is_declined(answered):
    for args, kwargs in [((GRID,), {"colour": 1}), ((GRID, None, None), {}), ((), {})]:
        assert isinstance(_backend.can_run("triangles", args, kwargs), str)
    with pytest.raises(TypeError, match="colour"):
        nx.triangles(GRID, colour=1)


def test_a_future_argument_is_declined_only_if_it_is_given(monkeypatch):
    future = _dispatch._Parameters(lambda G, exact=True, nodes=None: None)
    monkeypatch.setattr(_dispatch, "_parameters", lambda _: future)
    triangle = nx.cycle_graph(3)
    assert _backend.triangles(triangle, True, [0]) == {0: 1}
    with pytest.raises(NotImplementedError, match="exact is given"):
        _backend.triangles(triangle, False)


@pytest.mark.skipif(
    "sp" not in inspect.signature(nx.closeness_centrality).parameters, reason="needs NetworkX 3.7"
)
def test_closeness_from_given_distances_is_left_to_networkx(answered):
    graph = nx.path_graph(100)
    doubled = {u: {v: 2 * abs(u - v) for v in graph} for u in graph}
    assert nx.closeness_centrality(graph, sp=doubled)[0] == pytest.approx(1 / 100)
    assert nx.closeness_centrality(graph)[0] == pytest.approx(2 / 100)
    assert answered == ["closeness_centrality"]


def test_an_old_networkx_is_declined_with_false(monkeypatch):
    monkeypatch.setattr(_dispatch, "NETWORKX", (3, 3))
    assert _backend.can_run("betweenness_centrality", (GRID,), {}) is False


def test_declining_loads_neither_numpy_nor_the_compiled_module():
    code = """if True:
        import sys, networkx as nx
        nx.betweenness_centrality(nx.path_graph(8))
        assert "semigraph._backend" in sys.modules
        assert not {"numpy", "semigraph._native"} & set(sys.modules)
    """
    environment = {**os.environ, "NETWORKX_BACKEND_PRIORITY": "semigraph"}
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)

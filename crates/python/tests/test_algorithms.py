"""Each function of the package against NetworkX, NumPy or a known value."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import semigraph as sg
from pytest import approx
from scipy import sparse

NOVEL = nx.les_miserables_graph()
WEIGHTED, PLAIN = sg.from_networkx(NOVEL, "weight"), sg.from_networkx(NOVEL)
PATH = sg.from_edges([("a", "b"), ("b", "c"), ("c", "d")])
SQUARE = sg.lattice([2, 2])
BARBELL = sg.from_networkx(nx.barbell_graph(5, 0))


def groups(labeled):
    return [set(labeled.labels[labeled.values == group]) for group in np.unique(labeled.values)]


@pytest.mark.parametrize("method", ["lanes", "dijkstra-triple", "dijkstra-pair", "bellman-ford"])
def test_betweenness(method):
    scores = sg.betweenness(WEIGHTED, normalize=True, endpoints=True, method=method)
    expected = nx.betweenness_centrality(NOVEL, weight="weight", endpoints=True)
    assert scores.to_dict() == approx(expected)
    assert scores.samples is None


def test_an_undirected_edge_is_found_from_either_end():
    for scores in (sg.edge_betweenness(PATH), sg.edge_betweenness(PATH).top(1)):
        assert scores["b", "c"] == scores["c", "b"] == 4
        assert ("c", "b") in scores and ("a", "c") not in scores
    assert PATH.edges()["b", "a"] == 1 and sg.blocks(PATH)["b", "a"] == 0
    with pytest.raises(KeyError):
        sg.edge_betweenness(sg.from_edges([("a", "b")], directed=True))["b", "a"]


def test_directed_clustering_is_by_neighborhood_unless_asked():
    cycle = sg.from_edges([(0, 1), (1, 2), (2, 0), (1, 0)], directed=True)
    assert sg.clustering(cycle).values.tolist() == [0.5, 0.5, 1]
    expected = nx.clustering(cycle.to_networkx())
    assert sg.clustering(cycle, coefficient="fagiolo").to_dict() == approx(expected)


def test_the_power_law_of_preferential_attachment():
    law = sg.statistics(sg.from_networkx(nx.barabasi_albert_graph(5000, 3, seed=1))).power_law
    assert law.exponent == approx(3, abs=0.4) and law.least_degree >= 3


def test_options_of_betweenness():
    assert sg.betweenness(PATH, sources=["a"], targets=["d"]).values.tolist() == [0, 1, 1, 0]
    assert sg.betweenness(PATH, cutoff=[2, 3])["b"] == [1, 2]
    assert sg.betweenness(PATH, cutoff=2)["b"] == 1
    assert sg.betweenness(PATH, source_weights={"a": 2}, target_weights=[0, 0, 0, 3])["b"] == 3
    assert sg.betweenness(PLAIN, samples=9).samples == 9
    assert sg.betweenness(PLAIN, epsilon=0.5).samples is None, "the exact run is cheaper"
    large = sg.from_networkx(nx.gnm_random_graph(3000, 9000, seed=1))
    assert 0 < sg.betweenness(large, epsilon=0.5).samples < 3000
    draws = [sg.betweenness(PLAIN, samples=9, seed=seed).to_dict() for seed in (1, 1, 2)]
    assert draws[0] == draws[1] != draws[2]


def test_a_zero_length_is_named_and_can_be_raised():
    graph = sg.from_edges([("a", "b"), ("b", "c")], [0, 1])
    with pytest.raises(ValueError, match="from a to b has length 0.*min_length"):
        sg.betweenness(graph)
    assert sg.betweenness(graph, min_length=0.1)["b"] == 1


def test_the_other_centralities():
    assert sg.edge_betweenness(PATH).to_dict() == {("a", "b"): 3, ("b", "c"): 4, ("c", "d"): 3}
    assert sg.stress(SQUARE).values.tolist() == [1] * 4
    assert sg.edge_stress(SQUARE).values.tolist() == [3] * 4
    assert sg.closeness(PLAIN).to_dict() == approx(nx.closeness_centrality(NOVEL))
    assert sg.harmonic(PLAIN).to_dict() == approx(nx.harmonic_centrality(NOVEL))
    assert sg.degree(WEIGHTED).to_dict() == dict(NOVEL.degree(weight="weight"))
    rank = sg.pagerank(WEIGHTED, personalization={"Valjean": 1})
    expected = nx.pagerank(NOVEL, personalization={"Valjean": 1}, tol=1e-13, max_iter=1000)
    assert rank.converged and rank.to_dict() == approx(expected)


def test_percolation_takes_states_by_label_or_in_order():
    expected = [[0, 0], [1, 0], [0.5, 0.5], [0, 0]]
    assert sg.percolation(PATH, np.eye(4)[:, :2]).values.tolist() == expected
    table = pd.DataFrame([[0, 1], [1, 0]], index=["b", "a"])
    with pytest.warns(UserWarning, match="2 left out of 4"):
        assert sg.percolation(PATH, table).values.tolist() == expected
    assert sg.percolation(PATH, pd.Series([0, 0, 0, 1], list("dcba")))["b"] == 1


def test_results():
    scores = sg.betweenness(PLAIN)
    assert scores.top(2).labels.tolist() == ["Valjean", "Myriel"]
    assert np.asarray(scores) is scores.values and len(scores) == 77 and "Javert" in scores
    assert scores.to_pandas().idxmax() == "Valjean"
    assert sg.edge_betweenness(PATH, cutoff=[1, 3]).to_pandas().loc["b", "c"].tolist() == [1, 4]


def test_paths():
    lengths = dict(nx.all_pairs_dijkstra_path_length(NOVEL))
    expected = np.array([[lengths[u][v] for v in NOVEL] for u in NOVEL])
    paths = sg.shortest_paths(WEIGHTED, "Napoleon")
    assert paths.to_dict() == lengths["Napoleon"]
    assert nx.path_weight(NOVEL, paths.path_to("Gavroche"), "weight") == paths["Gavroche"]
    for method in ["auto", "floyd-warshall"]:
        assert np.array_equal(sg.distances(WEIGHTED, method=method), expected)
        assert np.array_equal(sg.parents(WEIGHTED, method=method)["Napoleon"], paths.parents)
    assert np.array_equal(sg.distances(WEIGHTED, WEIGHTED.labels[[5, 2, 5]]), expected[[5, 2, 5]])
    assert sg.distances(PATH, ["d", "a", "d"]).values[:, 0].tolist() == [3, 0, 3]
    assert sg.bfs(WEIGHTED, "Javert").to_dict() == nx.shortest_path_length(NOVEL, "Javert")
    forest = sg.minimum_spanning_forest(WEIGHTED)
    assert forest.values.sum() == nx.minimum_spanning_tree(NOVEL).size("weight")


def test_what_cannot_be_reached():
    graph = sg.from_edges([("a", "b"), ("b", "c")], directed=True)
    paths = sg.bfs(graph, "b")
    assert (paths["a"], paths.path_to("a"), paths.path_to("b")) == (math.inf, None, ["b"])
    assert sg.reachable(graph, ["b"]).tolist() == ["b", "c"]


def test_a_negative_cycle_is_listed():
    graph = sg.from_edges([(10, 11), (11, 12), (12, 11)], [1, 1, -2], directed=True)
    with pytest.raises(sg.NegativeCycleError, match="11, 12") as raised:
        sg.shortest_paths(graph, 10)
    assert raised.value.cycle == [11, 12]


def test_structure():
    graph = sg.from_edges([(0, 1), (1, 0), (1, 2), (3, 3)], directed=True)
    assert groups(sg.components(graph)) == [{0, 1, 2}, {3}]
    assert groups(sg.strong_components(graph)) == [{0, 1}, {2}, {3}]
    assert sg.blocks(graph).values.tolist() == [0, 0, 1, -1]
    assert set(sg.articulation_points(PLAIN)) == set(nx.articulation_points(NOVEL))
    assert sg.triangles(PLAIN, method="masked").to_dict() == nx.triangles(NOVEL)
    assert sg.clustering(PLAIN).to_dict() == approx(nx.clustering(NOVEL))
    chosen = sg.maximal_independent_set(PLAIN)
    assert nx.is_dominating_set(NOVEL, chosen) and NOVEL.subgraph(chosen).size() == 0


def test_clusters_and_parts():
    bells = [set(range(5)), set(range(5, 10))]
    for clusters in [sg.markov_clusters(BARBELL), sg.peer_pressure_clusters(BARBELL)]:
        assert groups(clusters) == bells and clusters.converged
        assert clusters.modularity == approx(nx.community.modularity(nx.barbell_graph(5, 0), bells))
        assert sg.modularity(BARBELL, clusters) == clusters.modularity
    assert sg.partition(BARBELL, 2).cut == 1
    points = [(v // 5 * 100 + v % 3, v % 5) for v in range(10)]
    assert sg.partition(BARBELL, 2, method="geometric", coordinates=points).cut == 1
    contracted = sg.contract(BARBELL, ["z"] * 5 + ["y"] * 5)
    assert contracted.edges().to_dict() == {("z", "z"): 10, ("z", "y"): 1, ("y", "y"): 10}


def test_generators():
    torus = sg.lattice([3, 4], wrap=True).to_networkx()
    assert nx.is_isomorphic(torus, nx.grid_2d_graph(3, 4, periodic=True))
    assert repr(sg.random_graph(9, 20)) == "<semigraph.Graph: 9 vertices, 20 edges, directed>"
    assert np.array_equal(sg.kronecker(np.eye(2)[::-1], 3).to_scipy().toarray(), np.eye(8)[::-1])
    assert sg.kronecker([[0.9, 0.5], [0.5, 0.1]], vertices=100).vertex_count == 100
    draws = [sg.rmat(6, 4, seed=seed).edges().to_dict() for seed in (1, 1, 2)]
    assert draws[0] == draws[1] != draws[2]


@pytest.mark.parametrize("directed", [True, False])
def test_a_fit_finds_the_initiator_again(directed):
    initiator = np.array([[0.9, 0.6], [0.6, 0.2]])
    fit = sg.fit_kronecker(sg.kronecker(initiator, 10, directed=directed), samples=20_000)
    assert (fit.power, fit.directed) == (10, directed)
    assert np.sort(fit.initiator, None) == approx(np.sort(initiator, None), abs=0.1)


def test_a_decomposition_rebuilds_its_tensor():
    links = pd.DataFrame([("a", "c", "calls"), ("b", "c", "calls"), ("d", "a", "pays")])
    found = sg.decompose(links, 2, values=[3, 4, 1])
    assert found.fit == approx(1) and found.weights == approx([5, 1])
    rebuilt = np.einsum("r,ir,jr,kr", found.weights, found.sources, found.targets, found.types)
    expected = np.zeros((4, 4, 2))
    expected[[0, 1, 3], [2, 2, 0], [0, 0, 1]] = [3, 4, 1]
    assert rebuilt == approx(expected, abs=1e-6)
    assert found.types["pays"] == approx([0, 1], abs=1e-6)


def test_detection_finds_the_vertex_between_the_known():
    graph = sg.from_edges(map(tuple, ["ab", "bc", "ad", "ea", "cf"]))
    found = sg.detect(graph, ["a", "c"], max_degree=2)
    assert found.labels[found.values >= 4].tolist() == ["b"] and len(found) == 4


def test_statistics_and_spectrum():
    found = sg.statistics(PATH)
    assert (found.degrees, found.hop_plot.tolist()) == ({1: 2, 2: 2}, [0, 6, 10, 12])
    expected = np.linalg.svd(PLAIN.to_scipy().toarray(), compute_uv=False)[:3]
    assert sg.spectrum(PLAIN, 3).singular_values == approx(expected)


@pytest.mark.parametrize(
    ("semiring", "add", "multiply"),
    [("plus-times", sum, np.multiply), ("min-plus", min, np.add), ("max-min", max, min)]
    + [("min-probor", min, lambda a, b: a + b * (1 - a))],
)
@pytest.mark.parametrize("masking", [None, False, True])
def test_products(semiring, add, multiply, masking):
    shapes = [(6, 7), (7, 5), (6, 5)]
    a, b, mask = (sparse.random_array(shape, density=0.4, rng=1).todok() for shape in shapes)
    terms = {}
    for (i, k), left in a.items():
        for j in (j for j in range(5) if (k, j) in b.keys()):  # noqa: SIM118
            if masking is None or (mask[i, j] == 0) == masking:
                terms.setdefault((i, j), []).append(multiply(left, b[k, j]))
    options = {} if masking is None else dict(mask=mask, complement=masking)
    product = sg.mxm(a, b, semiring, **options)
    assert dict(product.todok().items()) == approx({at: add(of) for at, of in terms.items()})


def test_terms_that_cancel_leave_an_entry():
    product = sg.mxm(sparse.csr_array([[1, 1]]), sparse.csr_array([[1], [-1]]))
    assert product.data.tolist() == [0]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sg.betweenness(NOVEL), TypeError, "from_networkx"),
        (lambda: sg.betweenness(PATH, normalized=True), TypeError, "argument 'normalized'"),
        (lambda: sg.closeness(PATH, targets=["a"]), TypeError, "argument 'targets'"),
        (lambda: sg.betweenness(PATH, sources="ab"), TypeError, "collection"),
        (lambda: sg.betweenness(PATH, sources=["e"]), KeyError, "sources: .* no vertex 'e'"),
        (lambda: sg.betweenness(PATH, samples=-1), ValueError, "samples"),
        (lambda: sg.betweenness(PATH, samples=0.5), TypeError, "samples"),
        (lambda: sg.betweenness(PATH, progress=True), TypeError, "progress"),
        (lambda: sg.percolation(PATH, [1, 2, 0, 0]), ValueError, "state of vertex b is 2"),
        (lambda: sg.pagerank(PATH, personalization=[1]), ValueError, "1 values for 4"),
        (lambda: sg.modularity(PATH, {"a": 0}), ValueError, "'b' has no value"),
        (lambda: sg.kronecker([[2, 0], [0, 0]], 2), ValueError, "initiator"),
        (lambda: sg.mxm(sparse.eye_array(2), sparse.eye_array(3)), ValueError, "2 × 2 and 3 × 3"),
        (lambda: sg.mxm(sparse.eye_array(2), sparse.eye_array(2), "sum"), ValueError, "min-plus"),
        (lambda: sg.decompose([(0, 1)], 1), ValueError, "source, target, type"),
        (lambda: sg.decompose([(0, 1, 2)], 0), ValueError, "rank"),
        (lambda: sg.betweenness(PATH, delta=0.2), ValueError, "needs epsilon"),
        (lambda: sg.spectrum(PATH, 0), ValueError, "count"),
        (lambda: sg.set_threads(0), ValueError, "threads"),
    ],
)
def test_mistakes(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_semirings_by_name():
    links = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.8), ("d", "a", 0.5)]
    graph = sg.from_edges(links, directed=True)
    reliable = sg.shortest_paths(graph, "a", semiring="max-times")
    assert (reliable["c"], reliable.path_to("c")) == (0.9 * 0.9, ["a", "b", "c"])
    assert (reliable["d"], reliable.path_to("d")) == (0.0, None)
    widest = sg.shortest_paths(graph, "a", semiring="max-min")
    assert (widest["c"], widest.path_to("a"), widest.path_to("d")) == (0.9, ["a"], None)
    safest = sg.shortest_paths(graph, "d", semiring="min-probor")
    assert (safest["c"], safest.path_to("c")) == (0.9, ["d", "a", "c"])
    faint = sg.from_edges([("a", "b", 1e-200), ("b", "c", 1e-200)])
    with pytest.raises(ValueError, match="the edge from b to c"):
        sg.shortest_paths(faint, "a", semiring="max-times")
    for semiring in ["max-min", "min-max", "max-times", "min-probor"]:
        row = sg.shortest_paths(graph, "a", semiring=semiring).values.tolist()
        assert sg.distances(graph, semiring=semiring)["a"] == row
        assert sg.distances(graph, ["a", "b"], semiring=semiring)["a"] == row
    assert sg.betweenness(graph)["b"] == 0
    assert sg.betweenness(graph, semiring="max-times")["b"] == 2
    assert sg.edge_betweenness(graph, semiring="max-times", method="bellman-ford")["a", "c"] == 0
    with pytest.raises(ValueError, match="every part of a best path"):
        sg.betweenness(graph, semiring="max-min")


def test_lengths_too_far_apart_for_ties_warn():
    square = [(0, 1, 1 / 3), (1, 2, 1e13 / 3), (2, 3, 1 / 7), (3, 0, 1e13 / 7)]
    with pytest.warns(UserWarning, match="rounding may make or break ties"):
        sg.betweenness(sg.from_edges(square))


def test_leiden_and_multilevel_find_planted_groups():
    network = nx.planted_partition_graph(4, 50, 0.4, 0.01, seed=1)
    graph, planted = sg.from_networkx(network), [vertex // 50 for vertex in network]
    clusters = sg.leiden_clusters(graph, seed=3)
    assert clusters.values.tolist() == planted
    expected = nx.community.modularity(network, network.graph["partition"])
    assert clusters.modularity == pytest.approx(expected)
    assert sg.partition(graph, 4, method="multilevel", imbalance=0).values.tolist() == planted


def test_a_row_of_the_table_of_measures_is_enough_for_a_function():
    from semigraph._centrality import table_functions

    made = table_functions()
    assert {"betweenness", "closeness", "pagerank"} <= set(made) <= set(sg.__all__)
    needed = {"katz": {"alpha": 0.001}, "participation": {"labels": sg.components(WEIGHTED)}}
    for name, function in made.items():
        options = needed.get(name, {})
        typed = options | ({"weighted": True} if name == "clustering" else {})
        assert (
            function(WEIGHTED, **options).to_dict()
            == getattr(sg, name)(WEIGHTED, **typed).to_dict()
        )
    assert made["harmonic"](PATH, cutoff=1).values.tolist() == [1, 2, 2, 1]
    with pytest.raises(TypeError, match="degree.. got an unexpected keyword argument 'cutoff'"):
        made["degree"](PATH, cutoff=1)

"""The backend against NetworkX itself, and against known values where NetworkX is wrong."""

import copy
import importlib
import inspect
import pickle
import random
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from _semigraph_info import FUNCTIONS
from semigraph import _backend
from semigraph._backend._dispatch import SUBJECTS

pytestmark = pytest.mark.filterwarnings(r"ignore:\s*single_target_shortest_path_length will return")

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
NODES = [0, "a", (1, "x"), 7, frozenset("b"), -3, 2.5, "007", 10**30, b"c", 11, "z", 5, (2, "y")]


def tangle(kind, seed):
    """A graph with loops, parallel edges, ties, missing attributes and nodes of any type."""
    rng = random.Random(seed)
    graph, nodes = kind(), rng.sample(NODES, rng.randint(4, len(NODES)))
    graph.add_nodes_from(nodes)
    for _ in range(rng.randint(0, 3 * len(nodes))):
        data = {"length": rng.randint(1, 4), "time": rng.randint(0, 8) / 4}
        graph.add_edge(*rng.choices(nodes, k=2), **(data if rng.random() < 0.9 else {}))
    for node in nodes[1:]:
        graph.nodes[node]["percolation"] = rng.randint(1, 8) / 8
    return graph


def outcome(name, graph, backend, options):
    try:
        result = getattr(nx, name)(graph, **options, backend=backend)
        if name == "single_target_shortest_path_length":  # In NetworkX 3.4 it gives an iterator.
            return isinstance(result, Iterator), dict(result)
        return list(result) if isinstance(result, Iterator) else result
    except (nx.NetworkXException, KeyError, ValueError, ZeroDivisionError) as error:
        return type(error)


def assert_agree(name, graph, **options):
    ours, theirs = (outcome(name, graph, backend, options) for backend in ("semigraph", "networkx"))
    context = name, options, graph.adj
    if isinstance(theirs, dict) and name != "harmonic_centrality" and "length" not in name:
        assert list(ours) == list(theirs), context
    if isinstance(theirs, dict | float):
        assert ours == pytest.approx(theirs, rel=1e-9, abs=1e-12, nan_ok=True), context
    else:
        assert ours == theirs, context


@pytest.fixture(params=KINDS)
def graphs(request):
    tiny = [nx.path_graph(n, request.param) for n in range(4)]
    return tiny + [tangle(request.param, seed) for seed in range(12)]


@pytest.mark.parametrize("weight", [None, "length"])
@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize("k", [None, 0, 1, 2, 3, 50])
def test_betweenness(graphs, weight, normalized, k):
    options = dict(weight=weight, normalized=normalized, k=k, seed=5)
    for graph in graphs:
        assert_agree("betweenness_centrality", graph, **options)
        assert_agree("betweenness_centrality", graph, endpoints=True, **options)
        assert_agree("edge_betweenness_centrality", graph, **options)


def test_a_generator_draws_the_same_sources_and_ends_in_the_same_state():
    graph, generators = nx.karate_club_graph(), [np.random.default_rng(3) for _ in range(2)]
    ours = nx.betweenness_centrality(graph, 5, seed=generators[0], backend="semigraph")
    assert ours == pytest.approx(nx.betweenness_centrality(graph, 5, seed=generators[1]))
    assert generators[0].random() == generators[1].random()


@pytest.mark.parametrize("weight", [None, "length"])
@pytest.mark.parametrize("normalized", [False, True])
def test_subsets(graphs, weight, normalized):
    for graph in graphs:
        nodes = list(graph)
        options = dict(sources=nodes[:3] + nodes[:1], weight=weight, normalized=normalized)
        assert_agree("betweenness_centrality_subset", graph, targets=[*nodes[2:], "?"], **options)
        # With every node a target, NetworkX splits the flow over edges rightly.
        assert_agree("edge_betweenness_centrality_subset", graph, targets=nodes, **options)
    assert_agree("betweenness_centrality_subset", graph, sources=["?"], targets=nodes)


@pytest.mark.parametrize("weight", [None, "length"])
def test_percolation(graphs, weight):
    for graph in (graph for graph in graphs if len(graph) > 2):
        assert_agree("percolation_centrality", graph, weight=weight)
        states = {node: 1 / rank for rank, node in enumerate(graph, 1)}
        assert_agree("percolation_centrality", graph, states=states, weight=weight)
    path = nx.path_graph(4)
    assert_agree("percolation_centrality", path, states={0: 1, 1: 1, 2: 1})


@pytest.mark.parametrize("distance", [None, "length", "time"])
def test_closeness_and_harmonic(graphs, distance):
    for graph in graphs:
        nodes = list(graph)
        for options in [{}, {"wf_improved": False}, {"u": "?"}, *({"u": u} for u in nodes[:2])]:
            assert_agree("closeness_centrality", graph, distance=distance, **options)
        for options in [{}, {"nbunch": nodes[:2]}, {"sources": nodes[1:3]}, {"sources": []}]:
            assert_agree("harmonic_centrality", graph, distance=distance, **options)


@pytest.mark.parametrize("weight", [None, "length", "time"])
def test_pagerank(graphs, weight):
    for graph in graphs:
        few = dict.fromkeys(list(graph)[:2], 3)
        for options in [{}, {"personalization": few}, {"personalization": {}}, {"max_iter": 2}]:
            assert_agree("pagerank", graph, weight=weight, alpha=0.8, **options)


def test_arguments_may_be_as_loose_as_networkx_takes_them():
    assert_agree("betweenness_centrality", nx.path_graph(4), normalized=0, endpoints=1)
    assert_agree("pagerank", nx.path_graph(3), personalization=pd.Series([1, 2, 3]))


def test_components(graphs):
    for graph in graphs:
        for way in ["connected", "weakly_connected"]:
            assert_agree(f"{way}_components", graph)
        for way in ["connected", "weakly_connected", "strongly_connected"]:
            assert_agree(f"number_{way}_components", graph)
            assert_agree(f"is_{way}", graph)
        for node in [*list(graph)[:2], "?"]:
            assert_agree("node_connected_component", graph, n=node)
        if not graph.is_directed():
            points = nx.articulation_points(graph, backend="semigraph")
            assert set(points) == set(nx.articulation_points(graph))


@pytest.mark.parametrize("seed", range(12))
def test_strong_components_come_after_those_they_lead_to(seed):
    graph = tangle(nx.DiGraph, seed)
    ours = list(nx.strongly_connected_components(graph, backend="semigraph"))
    theirs = list(nx.strongly_connected_components(graph))
    assert len(ours) == len(theirs) and all(component in ours for component in theirs)
    place = {node: at for at, component in enumerate(ours) for node in component}
    assert all(place[u] >= place[v] for u, v in graph.edges)


def test_triangles_and_clustering(graphs):
    for graph in graphs:
        for nodes in [None, [*list(graph)[:3], "?"], *list(graph)[:1]]:
            assert_agree("triangles", graph, nodes=nodes)
            assert_agree("clustering", graph, nodes=nodes)
        assert_agree("average_clustering", graph)
        assert_agree("average_clustering", graph, count_zeros=False)
        if not graph.is_directed():
            assert_agree("transitivity", graph)


@pytest.mark.parametrize("cutoff", [None, -1, 0, 1.5, 3])
def test_lengths_within_a_cutoff(graphs, cutoff):
    for graph in graphs:
        assert_agree("all_pairs_shortest_path_length", graph, cutoff=cutoff)
        assert_agree("all_pairs_dijkstra_path_length", graph, cutoff=cutoff, weight="time")
        for v in [*list(graph)[:2], "?"]:
            assert_agree("single_source_shortest_path_length", graph, source=v, cutoff=cutoff)
            assert_agree("single_target_shortest_path_length", graph, target=v, cutoff=cutoff)
            options = dict(source=v, cutoff=cutoff, weight="length")
            assert_agree("single_source_dijkstra_path_length", graph, **options)


@pytest.mark.parametrize("weight", [None, "length", "time"])
@pytest.mark.parametrize("method", ["dijkstra", "bellman-ford"])
def test_shortest_path_length(graphs, weight, method):
    for graph in graphs:
        ends = [None, *list(graph)[:2], "?"]
        for source, target in ((source, target) for source in ends for target in ends):
            options = dict(source=source, target=target, weight=weight, method=method)
            assert_agree("shortest_path_length", graph, **options)


def test_negative_lengths(graphs):
    for graph in graphs:
        for *_, data in list(graph.edges(data=True))[:2]:
            data["length"] = -1
        assert_agree("all_pairs_bellman_ford_path_length", graph, weight="length")
        for source in list(graph)[:3]:
            options = dict(source=source, weight="length")
            assert_agree("single_source_bellman_ford_path_length", graph, **options)


def test_lengths_are_ints_if_the_weights_are_and_come_nearest_first():
    graph = nx.Graph([("c", "a", {"weight": 5}), ("c", "b", {"weight": 2})])
    lengths = nx.single_source_dijkstra_path_length(graph, "a", backend="semigraph")
    assert repr(lengths) == "{'a': 0, 'c': 5, 'b': 7}"


@pytest.mark.parametrize("weight", [None, "length"])
def test_iterated_centralities_take_the_same_steps(graphs, weight):
    for graph in graphs:
        start = {node: at + 1 for at, node in enumerate(graph)}
        for options in [{}, {"max_iter": 3}, {"nstart": start, "tol": 1e-3}]:
            assert_agree("eigenvector_centrality", graph, weight=weight, **options)
            assert_agree("katz_centrality", graph, alpha=0.02, weight=weight, **options)
        assert_agree("katz_centrality", graph, alpha=0.02, beta=start, normalized=False)


@pytest.mark.parametrize("weight", [None, "weight"])
def test_limits_of_iterations(weight):
    directed = nx.les_miserables_graph().to_directed()
    directed.remove_edge("Valjean", "Javert")
    for graph in [nx.karate_club_graph(), directed]:
        assert_agree("eigenvector_centrality_numpy", graph, weight=weight)
        assert_agree("katz_centrality_numpy", graph, alpha=0.01, weight=weight)
        ours, theirs = (nx.hits(graph, tol=1e-12, backend=by) for by in ["semigraph", "networkx"])
        assert list(ours) == [pytest.approx(scores, abs=1e-9) for scores in theirs]


def test_structure(graphs):
    for graph in graphs:
        for name in [
            *["degree_centrality", "in_degree_centrality", "out_degree_centrality", "core_number"],
            *["bridges", "has_bridges", "is_biconnected", "is_tree", "is_forest"],
            *["is_directed_acyclic_graph", "is_attracting_component", "harmonic_diameter"],
            "number_attracting_components",
        ]:
            assert_agree(name, graph)
        name = "attracting_components" if graph.is_directed() else "biconnected_components"
        ours, theirs = (outcome(name, graph, by, {}) for by in ["semigraph", "networkx"])
        assert set(map(frozenset, ours)) == set(map(frozenset, theirs)) and len(ours) == len(theirs)
        for node in [*list(graph)[:3], "absent"]:
            if node in graph:
                assert_agree("has_bridges", graph, root=node)
            assert_agree("descendants", graph, source=node)
            assert_agree("ancestors", graph, source=node)
            assert_agree("has_path", graph, source=node, target=next(reversed(list(graph)), 0))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("weight", [None, "length"])
def test_numbers_of_the_whole_graph(graphs, weight):
    for graph in graphs[2:]:
        assert_agree("wiener_index", graph, weight=weight)
        assert_agree("clustering", graph, weight=weight)
        ours, theirs = (
            nx.floyd_warshall_numpy(graph, weight=weight, backend=by)
            for by in ["semigraph", "networkx"]
        )
        assert np.array_equal(ours, theirs)
        if graph.number_of_edges() and not graph.is_multigraph():
            assert_agree("degree_assortativity_coefficient", graph)
        if graph.number_of_edges():
            halves = [list(graph)[::2], list(graph)[1::2]]
            found = nx.community.modularity(graph, halves, weight, 0.7, backend="semigraph")
            assert found == pytest.approx(nx.community.modularity(graph, halves, weight, 0.7))


def test_subgraphs_and_trees(graphs):
    def described(result):
        is_graph = isinstance(result, nx.Graph)
        return (dict(result.nodes(data=True)), nx.to_dict_of_dicts(result)) if is_graph else result

    for graph in graphs:
        calls = [(f"{it}_spanning_tree", {"weight": "length"}) for it in ["minimum", "maximum"]]
        for keys in [False, True]:
            assert_agree("minimum_spanning_edges", graph, weight="time", keys=keys, data=False)
            assert_agree("maximum_spanning_edges", graph, weight="time", keys=keys)
        graph = graph.copy()
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        cores = [] if graph.is_multigraph() else ["k_core", "k_shell", "k_crust", "k_corona"]
        for name, options in calls + [(name, {"k": k}) for name in cores for k in [None, 1, 2]]:
            ours, theirs = (outcome(name, graph, by, options) for by in ["semigraph", "networkx"])
            assert described(ours) == described(theirs), (name, options)


@pytest.mark.skipif(not hasattr(nx.community, "leiden_communities"), reason="needs NetworkX 3.5")
def test_leiden_finds_the_cliques_by_modularity_alone():
    leiden, graph = nx.community.leiden_communities, nx.ring_of_cliques(4, 5)
    has_metric = "metric" in inspect.signature(leiden).parameters
    options = {"metric": "modularity"} if has_metric else {}
    found = leiden(graph, seed=1, backend="semigraph", **options)
    assert found == [set(range(first, first + 5)) for first in range(0, 20, 5)]
    if has_metric:
        with pytest.raises(NotImplementedError):
            leiden(graph, backend="semigraph")


def test_views():
    graph = tangle(nx.MultiDiGraph, 5)
    views = [graph.reverse(copy=False), graph.to_undirected(as_view=True)]
    for view in [*views, graph.subgraph(list(graph)[2:])]:
        assert_agree("edge_betweenness_centrality", view, weight="length")
        assert_agree("closeness_centrality", view, wf_improved=False)


def test_no_result_is_stale():
    graph = nx.cycle_graph(5)
    view = graph.subgraph(range(5))
    for change in [lambda: None, lambda: graph[0][1].update(w=9), lambda: graph.add_edge(0, 2)]:
        change()
        assert_agree("betweenness_centrality", graph, weight="w")
        assert_agree("betweenness_centrality", graph)
        assert_agree("betweenness_centrality", view)


def test_a_graph_can_be_pickled_and_copied_after_a_call():
    graph = nx.path_graph(4)
    nx.betweenness_centrality(graph, backend="semigraph")
    for other in [pickle.loads(pickle.dumps(graph)), copy.deepcopy(graph)]:
        assert nx.betweenness_centrality(other, normalized=False, backend="semigraph")[1] == 2


def test_a_call_leaves_nothing_in_the_graph():
    graph = nx.path_graph(4)
    graph.edges, graph.nodes, graph.adj  # noqa: B018 (NetworkX keeps these views in the graph.)
    before = pickle.dumps(graph)
    for _ in range(2):
        nx.edge_betweenness_centrality(graph, backend="semigraph")
    assert pickle.dumps(graph) == before


def test_a_change_that_fails_midway_is_seen():
    graph = nx.path_graph(4)
    assert_agree("betweenness_centrality", graph)
    with pytest.raises(nx.NetworkXError):
        graph.add_edges_from([(0, 3), (1,)])
    assert_agree("betweenness_centrality", graph)


def test_the_cache_of_another_backend_stays():
    graph = nx.path_graph(4)
    graph.__networkx_cache__["backends"] = {"other": {}}
    nx.is_connected(graph, backend="semigraph")
    assert graph.__networkx_cache__ == {"backends": {"other": {}}}


def weighted(*weights):
    return nx.DiGraph((at, at + 1, {"weight": weight}) for at, weight in enumerate(weights))


@pytest.mark.parametrize(
    ("name", "graph", "options", "reason"),
    [
        ("betweenness_centrality", weighted(1), {"weight": lambda *_: 1}, "function"),
        ("betweenness_centrality", weighted(Fraction(1, 3)), {"weight": "weight"}, "neither"),
        ("betweenness_centrality", weighted("2"), {"weight": "weight"}, "neither"),
        ("all_pairs_dijkstra_path_length", weighted(np.timedelta64(1, "ns")), {}, "neither"),
        ("all_pairs_dijkstra_path_length", weighted(None), {}, "neither"),
        ("all_pairs_dijkstra_path_length", weighted(2**53, 1), {}, "too large"),
        ("all_pairs_dijkstra_path_length", weighted(float("inf")), {}, "too large"),
        ("all_pairs_dijkstra_path_length", weighted(-1), {}, "negative"),
        ("percolation_centrality", weighted(1), {"states": {"?": 1}}, "not a node"),
        ("pagerank", weighted(1), {"nstart": {0: 1}}, "nstart"),
        ("katz_centrality_numpy", nx.path_graph(2), {"alpha": 2}, "diverges"),
        ("hits", weighted(1, 1), {}, "not unique"),
        ("minimum_spanning_tree", nx.path_graph(2), {"algorithm": "prim"}, "Kruskal"),
        ("transitivity", weighted(1), {}, "directed"),
    ],
)
def test_what_it_cannot_do_it_declines(name, graph, options, reason):
    with pytest.raises(NotImplementedError) as raised:
        getattr(nx, name)(graph, **options, backend="semigraph")
    assert reason in str(raised.value.__cause__)


@pytest.mark.parametrize("real", [float, np.float32])
def test_rounding_breaks_no_tie(real):
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, real(0.1)), (1, 2, real(0.2)), (0, 2, real(0.3))])
    scores = nx.betweenness_centrality(graph, None, False, "weight", backend="semigraph")
    assert scores == {0: 0, 1: 0.5, 2: 0}


def test_rounding_makes_no_negative_cycle():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)])
    lengths = nx.single_source_bellman_ford_path_length(graph, 0, backend="semigraph")
    assert lengths == {0: 0, 1: 0.3, 2: 0.2}


def test_path_counts_may_pass_the_largest_float():
    steps = [(0, 1), (0, 2), (1, 3), (2, 3)]
    diamonds = nx.DiGraph((3 * i + a, 3 * i + b) for i in range(1100) for a, b in steps)
    scores = nx.betweenness_centrality(diamonds, normalized=False, backend="semigraph")
    assert scores[3 * 500] == pytest.approx(9 * 500 * 600)


def test_subset_flow_splits_by_paths():
    edges = [(0, 1), (0, 2), (1, 3), (2, 3), (2, 4), (3, 5), (4, 5), (5, 6)]
    scores = nx.edge_betweenness_centrality_subset(nx.DiGraph(edges), [0], [6], backend="semigraph")
    assert [3 * scores[edge] for edge in edges] == pytest.approx([1, 2, 1, 1, 1, 2, 1, 3])


@pytest.mark.parametrize("length", [0, -1])
def test_a_length_that_is_not_positive_is_named(length):
    graph = nx.Graph([("a", "b", {"length": length}), ("b", "c", {"length": 1})])
    with pytest.raises(ValueError, match=f"from a to b has length {length}"):
        nx.betweenness_centrality(graph, weight="length", backend="semigraph")


@pytest.mark.parametrize(
    ("states", "scores"),
    [
        ([1e-20, 1, 0, 0], [0, 1, 0.5, 0]),
        ([0, 1, 0, 0], [0, 0, 0.5, 0]),
        ([0, 0, 0, 0], [0, 0, 0, 0]),
        ([1, 1], [0, 0]),
    ],
)
def test_percolation_never_divides_by_zero(states, scores):
    path, states = nx.path_graph(len(states)), dict(enumerate(states))
    found = nx.percolation_centrality(path, states=states, backend="semigraph")
    assert list(found.values()) == pytest.approx(scores)


def test_a_state_out_of_range_is_named():
    with pytest.raises(ValueError, match="state of vertex b is 2"):
        nx.percolation_centrality(nx.path_graph("ab"), states={"a": 1, "b": 2}, backend="semigraph")


def test_the_listed_functions_are_those_that_networkx_finds_and_have_its_signatures():
    registered = nx.utils.backends._registered_algorithms
    names = sorted(set(FUNCTIONS) & set(registered))
    assert sorted(name for name in registered if hasattr(_backend, name)) == names
    assert set(FUNCTIONS) - set(names) <= {"leiden_communities"}

    def parameters(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    modules = [importlib.import_module(f"semigraph._backend._{it}") for it in SUBJECTS]
    declined = [("closeness_centrality", "sp"), ("hits", "method"), ("leiden_communities", "theta")]
    for name in names:
        ours = next(getattr(module, name) for module in modules if hasattr(module, name))
        # These are the ones that only later versions have.
        later = ours.__kwdefaults__ or {}
        theirs = parameters(registered[name].orig_func)
        assert [each for each in parameters(ours) if each[0] not in later] == [
            each for each in theirs if (name, each[0]) not in declined and each[0] not in later
        ]


def test_neither_package_makes_the_other_load():
    for one, other in [("networkx", "semigraph"), ("semigraph", "networkx")]:
        code = f"import sys, {one}; assert {other!r} not in sys.modules"
        subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("weight", [None, "length"])
def test_current_flow(weight):
    for graph in (tangle(nx.Graph, seed) for seed in range(30)):
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        calls = [("current_flow_closeness_centrality", {})]
        for name in ["current_flow_betweenness", "edge_current_flow_betweenness"]:
            calls += [(f"{name}_centrality", {"normalized": it}) for it in (False, True)]
        for name, options in calls:
            ours, theirs = (
                outcome(name, graph, backend, {"weight": weight, **options})
                for backend in ("semigraph", "networkx")
            )
            is_answer = isinstance(theirs, dict)
            assert ours == (pytest.approx(theirs, abs=1e-12) if is_answer else theirs), name


def test_a_loop_carries_no_current():
    graph = nx.Graph([(0, 1), (1, 2), (2, 2)])
    found = nx.current_flow_betweenness_centrality(graph, backend="semigraph")
    assert found == {0: 0, 1: 1, 2: 0}
    assert nx.edge_current_flow_betweenness_centrality(graph, backend="semigraph")[2, 2] == 0


@pytest.mark.parametrize("weight", [None, "length"])
def test_groups_against_listed_paths(graphs, weight):
    for graph in (graph for graph in graphs if len(graph) > 4):
        group, expected = list(graph)[:3], 0
        for source, target in permutations(list(graph)[3:], 2):
            if nx.has_path(graph, source, target):
                paths = set(map(tuple, nx.all_shortest_paths(graph, source, target, weight)))
                expected += sum(not set(group).isdisjoint(path) for path in paths) / len(paths)
        expected /= (len(graph) - 3) * (len(graph) - 4)
        found = nx.group_betweenness_centrality(graph, [group], weight=weight, backend="semigraph")
        assert found == pytest.approx([expected])

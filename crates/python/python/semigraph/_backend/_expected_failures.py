"""The tests of NetworkX that the backend is expected to fail, each with its reason."""

from typing import Any

from ._version import NETWORKX

WRONG = {
    "it expects flow to split evenly among predecessors, and not by their numbers of paths": [
        "TestEdgeSubsetBetweennessCentrality::test_diamond_multi_path",
    ],
}

# These must pass up to the call that is declined.
DECLINED = {
    "nstart and dangling are declined": [
        "TestPageRank::test_dangling_pagerank[pagerank]",
        "TestPageRank::test_pagerank[pagerank]",
        "TestPageRankScipy::test_dangling_pagerank[pagerank]",
        "TestPageRankScipy::test_pagerank[pagerank]",
    ],
    "current flow on fewer than three nodes is declined": [
        "TestFlowClosenessCentrality::test_current_flow_closeness_centrality_small_graphs"
        f"[G{case}-answer{case}]"
        for case in range(4)
    ],
    "sp is declined": [
        "TestClosenessCentrality::test_digraph[False-expected0-True]",
        "TestClosenessCentrality::test_digraph[True-expected1-True]",
        "TestClosenessCentrality::test_directed_cycle[False-True]",
        "TestClosenessCentrality::test_directed_cycle[True-True]",
        "TestClosenessCentrality::test_florentine_families_closeness[True]",
        "TestClosenessCentrality::test_k5_closeness[True]",
        "TestClosenessCentrality::test_krackhardt_closeness[True]",
        "TestClosenessCentrality::test_les_miserables_closeness[True]",
        "TestClosenessCentrality::test_p3_closeness[True]",
        "TestClosenessCentrality::test_weighted_closeness[True]",
        "TestClosenessCentrality::test_wf_improved[False-expected0-True]",
        "TestClosenessCentrality::test_wf_improved[True-expected1-True]",
        "TestDistance::test_eccentricity",
        "TestDistance::test_eccentricity_undirected_not_connected",
    ],
    "Dijkstra with a negative weight is declined": ["TestWeightedPath::test_negative_edge_cycle"],
    "a weight function is declined": [
        "TestDijkstraPathLength::test_weight_function",
        "TestLocalBridges::test_no_weight",
        "TestLocalBridges::test_weight",
        "TestWeightedDistance::test_bound_center_weight_fn",
        "TestWeightedDistance::test_bound_diameter_weight_fn",
        "TestWeightedDistance::test_bound_periphery_weight_fn",
        "TestWeightedDistance::test_bound_radius_weight_fn",
        "TestWeightedDistance::test_center_weight_fn",
        "TestWeightedDistance::test_diameter_weight_fn",
        "TestWeightedDistance::test_eccentricity_weight_fn",
        "TestWeightedDistance::test_periphery_weight_fn",
        "TestWeightedDistance::test_radius_weight_fn",
    ],
    "the extremes of no nodes are declined": ["TestDistance::test_diameter_radius_empty_graph"],
    "most_valuable_edge is declined": ["TestGirvanNewman::test_most_valuable_edge"],
    "Floyd-Warshall with a negative cycle is declined": [
        "test_dense_numpy.py::test_negative_cycle",
        "test_dense_numpy.py::test_zero_cycle",
    ],
    "assortativity with nodes, weights, parallel edges or equal degrees is declined": [
        "TestDegreeMixingCorrelation::test_degree_assortativity_multigraph",
        "TestDegreeMixingCorrelation::test_degree_assortativity_node_kwargs",
        "TestDegreeMixingCorrelation::test_degree_assortativity_weighted",
        "TestDegreeMixingCorrelation::test_degree_pearson_assortativity_insufficient_samples[G0]",
        "TestDegreeMixingCorrelation::test_degree_pearson_assortativity_insufficient_samples[G1]",
        "TestDegreeMixingCorrelation::test_degree_pearson_assortativity_insufficient_samples[G2]",
        "TestDegreeMixingCorrelation::test_degree_pearson_assortativity_multigraph",
        "TestDegreeMixingCorrelation::test_degree_pearson_assortativity_selfloop_only_graph",
    ],
    "hits with nstart, a method or few iterations is declined": [
        "TestHITS::test_hits[hits]",
        "TestHITS::test_hits[hits_alg1]",
        "TestHITS::test_hits_invalid_method",
        "TestHITS::test_hits_not_convergent",
    ],
    "spanning trees with NaN, or by another algorithm than Kruskal's, are declined": [
        "TestKruskal::test_nan_weights",
        "TestKruskal::test_nan_weights_MultiGraph",
        "TestKruskal::test_nan_weights_order",
        "test_mst.py::test_unknown_algorithm",
    ],
    "the harmonic diameter with a zero weight is declined": [
        "TestDistance::test_harmonic_diameter_weighted_paths",
    ],
    "the limit of Katz with a beta for each node, or where it diverges, is declined": [
        "TestKatzCentralityNumpy::test_bad_beta",
        "TestKatzCentralityNumpy::test_bad_beta_numbe",
        "TestKatzCentralityNumpy::test_beta_as_dict",
        "TestKatzEigenvectorVKatz::test_eigenvector_v_katz_random",
    ],
}
if NETWORKX < (3, 5):
    DECLINED["the cores of a multigraph are declined"] = [
        "TestCore::test_k_core_multigraph",
        "TestCore::test_k_corona_multigraph",
        "TestCore::test_k_crust_multigraph",
        "TestCore::test_k_shell_multigraph",
    ]
if NETWORKX >= (3, 7):
    DECLINED["Leiden with CPM, arcs, theta or max_level is declined"] = [
        "test_leiden.py::test_LFR_communities_across_algos",
        "test_leiden.py::test_barbell_communities_across_algos",
        "test_leiden.py::test_bipartite_graphs_modularity",
        "test_leiden.py::test_bipartite_graphs_modularity_directed",
        "test_leiden.py::test_communities_connected[Graph]",
        "test_leiden.py::test_communities_connected[MultiGraph]",
        "test_leiden.py::test_connected_communities",
        "test_leiden.py::test_connected_communities_no_weights",
        "test_leiden.py::test_coverage_up_with_leiden_metrics[Graph-cpm]",
        "test_leiden.py::test_coverage_up_with_leiden_metrics[MultiGraph-cpm]",
        "test_leiden.py::test_directed_graphs_modularity[cpm]",
        "test_leiden.py::test_directed_graphs_modularity[modularity]",
        "test_leiden.py::test_directed_selfloops",
        "test_leiden.py::test_edge_wts",
        "test_leiden.py::test_empty_graph",
        "test_leiden.py::test_expected_stable_across_code_changes_cpm",
        "test_leiden.py::test_max_level_kwarg[Graph-cpm]",
        "test_leiden.py::test_max_level_kwarg[Graph-modularity]",
        "test_leiden.py::test_max_level_kwarg[MultiGraph-cpm]",
        "test_leiden.py::test_max_level_kwarg[MultiGraph-modularity]",
        "test_leiden.py::test_mispelled_metric",
        "test_leiden.py::test_overall_increase[cpm-cpm-0.2]",
        "test_leiden.py::test_overall_increase[cpm-cpm-0.5]",
        "test_leiden.py::test_overall_increase[cpm-cpm-0.9]",
        "test_leiden.py::test_resolution_kwarg_cpm[Graph]",
        "test_leiden.py::test_resolution_kwarg_cpm[MultiGraph]",
        "test_leiden.py::test_undirected_selfloops[cpm]",
        "test_leiden.py::test_valid_partition[Graph]",
        "test_leiden.py::test_valid_partition[MultiGraph]",
        "test_leiden.py::test_weight_kwarg",
    ]


def expected_failure(test: str) -> str | None:
    """The reason why the test with this pytest id fails, if it is expected to."""
    path, _, name = test.partition("::")
    names = {name, f"{path.rpartition('/')[2]}::{name}"}
    return next((reason for reason, tests in (WRONG | DECLINED).items() if names & {*tests}), None)


def on_start_tests(items: list[Any]) -> None:
    """NetworkX calls this with the collected tests when `NETWORKX_TEST_BACKEND` names us."""
    import pytest

    for item in items:
        if reason := expected_failure(item.nodeid):
            raises = AssertionError if reason in WRONG else pytest.xfail.Exception
            item.add_marker(pytest.mark.xfail(reason=reason, raises=raises, strict=True))

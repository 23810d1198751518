"""The tests of NetworkX that the backend is expected to fail, each with its reason."""

from typing import Any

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
}


def expected_failure(test: str) -> str | None:
    """The reason why the test with this pytest id fails, if it is expected to."""
    name = test.partition("::")[2]
    return next((reason for reason, tests in (WRONG | DECLINED).items() if name in tests), None)


def on_start_tests(items: list[Any]) -> None:
    """NetworkX calls this with the collected tests when `NETWORKX_TEST_BACKEND` names us."""
    import pytest

    for item in items:
        if reason := expected_failure(item.nodeid):
            raises = AssertionError if reason in WRONG else pytest.xfail.Exception
            item.add_marker(pytest.mark.xfail(reason=reason, raises=raises, strict=True))

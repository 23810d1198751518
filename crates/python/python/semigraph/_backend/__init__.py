"""The NetworkX backend. NetworkX takes each attribute with a function's name for that function."""

# ruff: noqa: F401

from ._centrality import (
    betweenness_centrality,
    betweenness_centrality_subset,
    closeness_centrality,
    edge_betweenness_centrality,
    edge_betweenness_centrality_subset,
    harmonic_centrality,
    pagerank,
    percolation_centrality,
)
from ._dispatch import can_run, should_run
from ._expected_failures import on_start_tests
from ._handle import convert_from_nx, convert_to_nx
from ._paths import (
    all_pairs_bellman_ford_path_length,
    all_pairs_dijkstra_path_length,
    all_pairs_shortest_path_length,
    bellman_ford_path_length,
    dijkstra_path_length,
    shortest_path_length,
    single_source_bellman_ford_path_length,
    single_source_dijkstra_path_length,
    single_source_shortest_path_length,
    single_target_shortest_path_length,
)
from ._structure import (
    articulation_points,
    average_clustering,
    clustering,
    connected_components,
    is_connected,
    is_strongly_connected,
    is_weakly_connected,
    node_connected_component,
    number_connected_components,
    number_strongly_connected_components,
    number_weakly_connected_components,
    strongly_connected_components,
    transitivity,
    triangles,
    weakly_connected_components,
)

"""Which calls are worth taking under backend priority.

Converting a graph costs about as much as one of NetworkX's searches of it, and a call has a fixed
cost of a few hundred microseconds. So a function that searches once has no rule and is left to
NetworkX. A rule itself must take little time beside NetworkX's answer.
"""

import functools
from collections.abc import Callable, Collection, Mapping
from itertools import islice
from typing import Any, TypeAlias

import networkx as nx

Arguments: TypeAlias = Mapping[str, Any]
"""Those of a call, by name. `G` is the NetworkX graph."""

LEAST_SIZE = 2500
LEAST_SOURCES = 16
TRIAL_SEARCHES = 4

_ACCESSORS = {"__contains__", "__getitem__", "__iter__", "__len__", "adj", "adjacency", "degree"}
_ACCESSORS |= {"edges", "neighbors", "nodes", "pred", "predecessors", "succ", "successors"}


@functools.lru_cache
def has_standard_accessors(kind: type) -> bool:
    """Whether a class of graphs shows algorithms what its adjacency dicts hold."""
    standard = {nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph}
    return all(base in standard or _ACCESSORS.isdisjoint(vars(base)) for base in kind.__mro__)


def _arcs(graph: Any) -> int:
    return sum(map(len, graph._adj.values()))


def _reaches(graph: Any, source: Any, count: int) -> bool:
    """Whether a breadth-first search finds `count` nodes. It stops there."""
    if source not in graph:
        return False
    seen, queue = {source}, [source]
    for node in queue:
        found = [neighbor for neighbor in graph._adj[node] if neighbor not in seen]
        seen.update(found)
        queue += found
        if len(queue) >= count:
            return True
    return False


def _are_long_searches(graph: Any, sources: Any, least: int, share: float) -> bool:
    """Whether sources are many, and half of a few of them reach `least` nodes and this share."""
    # An iterator could not be handed on to NetworkX after a look at it.
    if not isinstance(sources, Collection) or len(sources) < LEAST_SOURCES or len(graph) < least:
        return False
    count, step = max(least, int(share * len(graph))), len(sources) // TRIAL_SEARCHES
    trials = [_reaches(graph, source, count) for source in islice(sources, step // 2, None, step)]
    return 2 * sum(trials) >= len(trials)


def _brandes(call: Arguments) -> bool:
    """For each source NetworkX spends time on every node, whether it is reached or not."""
    graph, samples = call["G"], call.get("k")
    if samples is None:
        return len(graph) * (len(graph) + _arcs(graph)) >= 5000
    is_many = hasattr(samples, "__index__") and samples >= LEAST_SOURCES // 2
    return is_many and _are_long_searches(graph, graph, 64, 1 / 8)


def _subset(call: Arguments) -> bool:
    can_repeat = isinstance(call.get("targets"), Collection)
    return can_repeat and _are_long_searches(call["G"], call.get("sources"), 64, 1 / 8)


def _all_pairs(call: Arguments) -> bool:
    """We fill a row of all nodes for each source, and NetworkX only a dict of those reached."""
    if any(call.get(name) is not None for name in ("source", "target", "cutoff")):
        return False
    graph = call["G"]
    if call.get("weight") is not None:
        return _are_long_searches(graph, graph, 128, 1 / 4)
    # Its breadth-first search ends once all nodes are seen, which in a dense graph is soon.
    return _are_long_searches(graph, graph, 512, 1 / 4) and 4 * _arcs(graph) < len(graph) ** 2


def _closeness(call: Arguments) -> bool:
    if call.get("u") is not None:
        return False
    if not call.get("wf_improved"):
        return _all_pairs({"G": call["G"], "weight": call.get("distance")})
    return _are_long_searches(call["G"], call["G"], 64, 1 / 256)


def _harmonic(call: Arguments) -> bool:
    if call.get("nbunch") is not None:
        return False
    if call.get("sources") is None:
        return _are_long_searches(call["G"], call["G"], 64, 1 / 256)
    return _are_long_searches(call["G"], call.get("sources"), 256, 1 / 2)


def _every_search(call: Arguments) -> bool:
    """NetworkX needs only a few searches for some nodes, with bounds, or for a tree's center."""
    if call.get("usebounds") or any(call.get(name) is not None for name in ("v", "e", "sp")):
        return False
    return _are_long_searches(call["G"], call["G"], 64, 1 / 256)


def _center(call: Arguments) -> bool:
    return _every_search(call) and _arcs(call["G"]) != 2 * (len(call["G"]) - 1)


def _whole_graph(call: Arguments) -> bool:
    """For work that is little more than one pass. A view is as slow for us to read as for it."""
    graph = call["G"]
    if call.get("nodes") is not None or type(graph._adj) is not dict:
        return False
    return len(graph) >= LEAST_SIZE or len(graph) + _arcs(graph) >= LEAST_SIZE


RULES: dict[str, Callable[[Arguments], bool]] = {
    "all_pairs_bellman_ford_path_length": _all_pairs,
    "all_pairs_dijkstra_path_length": _all_pairs,
    "all_pairs_shortest_path_length": _all_pairs,
    "average_clustering": _whole_graph,
    "average_shortest_path_length": _every_search,
    "betweenness_centrality": _brandes,
    "betweenness_centrality_subset": _subset,
    "center": _center,
    "closeness_centrality": _closeness,
    "clustering": _whole_graph,
    "current_flow_betweenness_centrality": _brandes,
    "current_flow_closeness_centrality": _brandes,
    "degree_assortativity_coefficient": _whole_graph,
    "diameter": _every_search,
    "eccentricity": _every_search,
    "edge_betweenness_centrality": _brandes,
    "edge_betweenness_centrality_subset": _subset,
    "edge_current_flow_betweenness_centrality": _brandes,
    "eigenvector_centrality": _whole_graph,
    "girvan_newman": _brandes,
    "global_efficiency": _every_search,
    "group_betweenness_centrality": _brandes,
    "harmonic_centrality": _harmonic,
    "harmonic_diameter": _every_search,
    "katz_centrality": _whole_graph,
    "local_efficiency": _brandes,
    "pagerank": _whole_graph,
    "percolation_centrality": _brandes,
    "periphery": _every_search,
    "radius": _every_search,
    "shortest_path_length": _all_pairs,
    "transitivity": _whole_graph,
    "triangles": _whole_graph,
    "wiener_index": _every_search,
}

"""What NetworkX's nodes reach, and the strong components that nothing leaves."""

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .._groups import strong_components
from .._paths import reachable
from ._checks import implements
from ._graphs import NxGraph, has_loop, pattern, with_lengths
from ._structure import members, number_strongly_connected_components


def _reached(G: NxGraph, source: Hashable, reverse: bool) -> set[Any]:
    if source not in G:
        raise nx.NetworkXError(f"The node {source} is not in the graph.")
    return set(reachable(with_lengths(G, None, reverse), [source]).tolist()) - {source}


@implements()
def descendants(G: NxGraph, source: Hashable) -> set[Any]:
    return _reached(G, source, reverse=False)


@implements()
def ancestors(G: NxGraph, source: Hashable) -> set[Any]:
    return _reached(G, source, reverse=True)


@implements()
def has_path(G: NxGraph, source: Hashable, target: Hashable) -> bool:
    if source not in G or target not in G:
        raise nx.NodeNotFound(f"Either source {source} or target {target} is not in G")
    return source == target or target in descendants(G, source)


@implements()
def is_directed_acyclic_graph(G: NxGraph) -> bool:
    if not G.is_directed() or has_loop(G):
        return False
    return number_strongly_connected_components(G) == len(G)


@implements()
def attracting_components(G: NxGraph) -> Iterator[set[Any]]:
    graph = pattern(G)
    groups, (sources, targets, _) = strong_components(graph), graph._native.edges()
    tails, heads = groups.values[sources], groups.values[targets]
    left = set(np.unique(tails[tails != heads]).tolist())
    return (nodes for group, nodes in enumerate(members(groups)) if group not in left)


@implements()
def number_attracting_components(G: NxGraph) -> int:
    return sum(1 for _ in attracting_components(G))


@implements()
def is_attracting_component(G: NxGraph) -> bool:
    return [len(nodes) for nodes in attracting_components(G)] == [len(G)]

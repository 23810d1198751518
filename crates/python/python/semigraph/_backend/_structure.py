"""NetworkX's components, articulation points, triangles and clustering."""

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .. import _groups as own
from .._columns import column
from .._results import Labeled
from ._checks import implements, is_undirected, plain_weights
from ._graphs import NxGraph, pattern, refuse_multigraph, with_strengths


def members(groups: Labeled) -> Iterator[set[Any]]:
    """Groups are numbered in the order of their first nodes."""
    nodes, start = groups.labels[np.argsort(groups.values, kind="stable")].tolist(), 0
    for end in np.bincount(groups.values).cumsum().tolist():
        yield set(nodes[start:end])
        start = end


def _count(groups: Labeled) -> int:
    return int(groups.values.max(initial=-1)) + 1


def _is_one(groups: Labeled) -> bool:
    if len(groups) == 0:
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return _count(groups) == 1


@implements()
def connected_components(G: NxGraph) -> Iterator[set[Any]]:
    return members(own.components(pattern(G)))


@implements()
def weakly_connected_components(G: NxGraph) -> Iterator[set[Any]]:
    return connected_components(G)


@implements()
def strongly_connected_components(G: NxGraph) -> Iterator[set[Any]]:
    """As in NetworkX, a component comes after every other that it leads to."""
    graph = pattern(G)
    groups = own.strong_components(graph)
    sources, targets, _ = graph._native.edges()
    arcs = np.column_stack([groups.values[targets], groups.values[sources]])
    nodes = list(members(groups))
    behind: list[list[int]] = [[] for _ in nodes]
    waiting = [0] * len(nodes)
    for head, tail in arcs[arcs[:, 0] != arcs[:, 1]].tolist():
        behind[head].append(tail)
        waiting[tail] += 1
    ready = [group for group, count in enumerate(waiting) if count == 0]
    for group in ready:
        yield nodes[group]
        for tail in behind[group]:
            waiting[tail] -= 1
            if waiting[tail] == 0:
                ready.append(tail)


@implements()
def number_connected_components(G: NxGraph) -> int:
    return _count(own.components(pattern(G)))


@implements()
def number_weakly_connected_components(G: NxGraph) -> int:
    return number_connected_components(G)


@implements()
def number_strongly_connected_components(G: NxGraph) -> int:
    return _count(own.strong_components(pattern(G)))


@implements()
def is_connected(G: NxGraph) -> bool:
    return _is_one(own.components(pattern(G)))


@implements()
def is_weakly_connected(G: NxGraph) -> bool:
    return is_connected(G)


@implements()
def is_strongly_connected(G: NxGraph) -> bool:
    return _is_one(own.strong_components(pattern(G)))


@implements()
def node_connected_component(G: NxGraph, n: Hashable) -> set[Any]:
    groups = own.components(pattern(G))
    return set(groups.labels[groups.values == groups[n]].tolist())


@implements()
def articulation_points(G: NxGraph) -> Iterator[Any]:
    yield from own.articulation_points(pattern(G)).tolist()


def _of_nodes(G: NxGraph, values: Labeled, nodes: Any) -> Any:
    """The value of one node, or a dict for some or all."""
    if nodes is None:
        return values.to_dict()
    return values[nodes] if nodes in G else {v: values[v] for v in G.nbunch_iter(nodes)}


@implements()
def triangles(G: NxGraph, nodes: Any = None) -> Any:
    if nodes is not None:
        refuse_multigraph(G)
    return _of_nodes(G, own.triangles(pattern(G)), nodes)


@implements(plain_weights("weight"))
def clustering(G: NxGraph, nodes: Any = None, weight: Hashable | None = None) -> Any:
    refuse_multigraph(G)
    return _of_nodes(G, column(with_strengths(G, weight), "clustering"), nodes)


@implements(plain_weights("weight"))
def average_clustering(
    G: NxGraph, nodes: Any = None, weight: Hashable | None = None, count_zeros: bool = True
) -> float:
    values: list[float] = [c for c in clustering(G, nodes, weight).values() if count_zeros or c]
    return sum(values) / len(values)


@implements(is_undirected)
def transitivity(G: NxGraph) -> float:
    refuse_multigraph(G)
    graph = pattern(G)
    sources, targets, _ = graph._native.edges()
    links = sources != targets
    degrees = np.bincount(np.append(sources[links], targets[links]))
    closed = 2 * int(own.triangles(graph).values.sum())
    return closed / int(degrees @ (degrees - 1)) if closed else 0

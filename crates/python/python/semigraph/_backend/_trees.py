"""NetworkX's bridges, blocks and spanning trees."""

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .. import _native
from .._graph import assemble
from .._groups import blocks
from .._labels import index_of, label_array
from .._paths import reachable
from .._results import Labeled
from ._checks import implements, plain_weights
from ._graphs import NxGraph, pattern
from ._priority import Arguments
from ._structure import members, number_connected_components


@implements()
def bridges(G: NxGraph, root: Hashable | None = None) -> Iterator[tuple[Any, Any]]:
    """A bridge is a block of one edge."""
    graph = pattern(G)
    if root is not None:
        if root not in G:
            raise nx.NodeNotFound(f"Root node {root} is not in graph")
        graph = graph.subgraph(reachable(graph, [root]))
    found = blocks(graph)
    is_alone = (np.bincount(found.values + 1)[found.values + 1] == 1) & (found.values >= 0)
    pairs = set(map(tuple, found.labels[is_alone].tolist()))
    starts = {u for u, _ in pairs}
    edges = [(u, v) for u in G if u in starts for v in G._adj[u] if (u, v) in pairs]
    return (edge for edge in edges if G.number_of_edges(*edge) == 1)


@implements()
def has_bridges(G: NxGraph, root: Hashable | None = None) -> bool:
    return next(bridges(G, root), None) is not None


@implements()
def biconnected_components(G: NxGraph) -> Iterator[set[Any]]:
    found = blocks(pattern(G))
    is_link = found.values >= 0
    return members(Labeled(found.labels[is_link].ravel(), found.values[is_link].repeat(2)))


@implements()
def is_biconnected(G: NxGraph) -> bool:
    return [len(block) for block in biconnected_components(G)] == [len(G)]


def _components(G: NxGraph) -> int:
    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("G has no nodes.")
    return number_connected_components(G)


@implements()
def is_tree(G: NxGraph) -> bool:
    return bool(_components(G) == 1 and G.number_of_edges() == len(G) - 1)


@implements()
def is_forest(G: NxGraph) -> bool:
    return bool(G.number_of_edges() == len(G) - _components(G))


def _by_kruskal(arguments: Arguments) -> str | None:
    return None if arguments["algorithm"] == "kruskal" else "the algorithm is not Kruskal's"


def _forest(G: NxGraph, weight: Hashable, sign: int, keys: bool, data: bool) -> Iterator[Any]:
    """Of equal edges NetworkX takes the first that it lists. So their ranks serve as weights."""
    if G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    edges = list(G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True))
    labels = label_array(G)
    index = index_of(labels)
    weights = np.array([edge[-1].get(weight, 1) for edge in edges], np.float64)
    order = np.argsort(sign * weights, kind="stable")
    sources, targets = (np.array([index[edge[end]] for edge in edges])[order] for end in (0, 1))
    graph = assemble(labels, sources, targets, np.arange(len(edges), dtype=np.float64), False)
    ranks = _native.spanning_forest(graph._native, dict(method="boruvka"))[2]
    chosen = [edges[at] for at in order[np.sort(ranks).astype(np.intp)].tolist()]
    return ((*edge[: -1 if keys else 2], *edge[-1:] * data) for edge in chosen)


def _tree(G: NxGraph, weight: Hashable, sign: int) -> NxGraph:
    edges, tree = _forest(G, weight, sign, True, True), G.__class__()
    tree.graph.update(G.graph)
    tree.add_nodes_from(G.nodes.items())
    tree.add_edges_from(edges)
    return tree


_spanning = implements(_by_kruskal, plain_weights("weight"))


@_spanning
def minimum_spanning_edges(
    G: NxGraph,
    algorithm: str = "kruskal",
    weight: Hashable = "weight",
    keys: bool = True,
    data: bool = True,
    ignore_nan: bool = False,
) -> Iterator[Any]:
    return _forest(G, weight, 1, keys, bool(data))


@_spanning
def maximum_spanning_edges(
    G: NxGraph,
    algorithm: str = "kruskal",
    weight: Hashable = "weight",
    keys: bool = True,
    data: bool = True,
    ignore_nan: bool = False,
) -> Iterator[Any]:
    return _forest(G, weight, -1, keys, bool(data))


@_spanning
def minimum_spanning_tree(
    G: NxGraph, weight: Hashable = "weight", algorithm: str = "kruskal", ignore_nan: bool = False
) -> NxGraph:
    return _tree(G, weight, 1)


@_spanning
def maximum_spanning_tree(
    G: NxGraph, weight: Hashable = "weight", algorithm: str = "kruskal", ignore_nan: bool = False
) -> NxGraph:
    return _tree(G, weight, -1)

"""A NetworkX graph in the forms that algorithms need."""

from collections.abc import Hashable
from typing import Any, TypeAlias

import networkx as nx

from .._graph import Graph
from .._libraries import convert_adjacency

NxGraph: TypeAlias = Any
Values: TypeAlias = dict[Any, float]


def refuse_multigraph(G: NxGraph) -> None:
    if G.is_multigraph():
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")


def has_loop(G: NxGraph) -> bool:
    return any(node in neighbors for node, neighbors in G._adj.items())


def pattern(G: NxGraph) -> Graph:
    return with_lengths(G, None)


def with_lengths(G: NxGraph, weight: Hashable | None, reverse: bool = False) -> Graph:
    """Of parallel edges, the shortest counts."""
    adjacency = G._pred if reverse and G.is_directed() else G._adj
    return convert_adjacency(G, adjacency, weight, weight is not None, "min")[0]


def with_strengths(G: NxGraph, weight: Hashable | None) -> Graph:
    """Parallel edges add up, also when each counts as 1."""
    return convert_adjacency(G, G._adj, weight, weight is not None or G.is_multigraph(), "sum")[0]

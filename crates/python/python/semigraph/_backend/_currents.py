"""NetworkX's centralities by current flow. To it, the weights are conductances."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from .. import _centrality as own
from .._graph import Graph, native
from .._groups import components
from ._checks import POSITIVE, implements, is_simple, is_undirected, plain_weights
from ._graphs import NxGraph, Values, with_strengths
from ._priority import Arguments


def _usual(arguments: Arguments) -> str | None:
    if len(arguments["G"]) < 3:
        return "the graph has fewer than three nodes"
    if arguments["solver"] not in ("full", "lu", "cg"):
        return "solver is unknown"
    return None if arguments["dtype"] is float else "dtype is not float"


_CHECKS = (
    is_undirected,
    is_simple,
    _usual,
    plain_weights("weight", least=POSITIVE, by_priority=POSITIVE),
)


def _circuit(G: NxGraph, weight: Hashable | None) -> Graph:
    graph = with_strengths(G, weight)
    if components(graph).values.any():
        raise nx.NetworkXError("Graph not connected.")
    return Graph(native(graph).invert_weights(), graph.labels) if graph.weighted else graph


@implements(*_CHECKS)
def current_flow_betweenness_centrality(
    G: NxGraph,
    normalized: bool = True,
    weight: Hashable | None = None,
    dtype: Any = float,
    solver: str = "full",
) -> Values:
    circuit = _circuit(G, weight)
    return own.betweenness(circuit, current_flow=True, normalize=bool(normalized)).to_dict()


@implements(*_CHECKS)
def edge_current_flow_betweenness_centrality(
    G: NxGraph,
    normalized: bool = True,
    weight: Hashable | None = None,
    dtype: Any = float,
    solver: str = "full",
) -> Values:
    circuit = _circuit(G, weight)
    scores = own.edge_betweenness(circuit, current_flow=True, normalize=bool(normalized))
    # NetworkX lists the ends of an edge in this order.
    ranks = {node: at for at, node in enumerate(nx.utils.reverse_cuthill_mckee_ordering(G))}
    return {(u, v) if ranks[u] < ranks[v] else (v, u): it for (u, v), it in scores.items()}


@implements(*_CHECKS)
def current_flow_closeness_centrality(
    G: NxGraph, weight: Hashable | None = None, dtype: Any = float, solver: str = "lu"
) -> Values:
    return own.closeness(_circuit(G, weight), current_flow=True).to_dict()

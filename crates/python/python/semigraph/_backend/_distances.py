"""NetworkX's eccentricities, mean distance and efficiencies."""

import itertools
import math
from collections.abc import Collection, Hashable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .. import _distances as own
from .._graph import Graph
from .._groups import strong_components
from .._native import NegativeCycleError
from .._paths import distances
from ._checks import POSITIVE, implements, plain_weights, survey, unset
from ._graphs import NxGraph, has_loop, pattern, with_lengths
from ._paths import distance_rows
from ._priority import Arguments

# Eccentricities that differ by less than this fraction differ only by rounding.
ROUNDING = 1e-13

_POSITIVE_LENGTHS = plain_weights("weight", least=POSITIVE, by_priority=POSITIVE)


def _is_connected(graph: Graph) -> bool:
    return not strong_components(graph).values.any()


def _no_path(G: NxGraph) -> Exception:
    cause = "digraph is not strongly connected" if G.is_directed() else "graph is not connected"
    error: Exception = nx.NetworkXError(f"Found infinite path length because the {cause}")
    return error


def _connected(G: NxGraph, weight: Hashable | None) -> Graph:
    graph = with_lengths(G, weight)
    if not _is_connected(graph):
        raise _no_path(G)
    return graph


def _numbers(G: NxGraph, weight: Hashable | None, values: Any) -> Any:
    """As ints, if the weights are."""
    return np.asarray(values).astype(np.int64 if survey(G, weight).whole else np.float64).tolist()


def _has_nodes(arguments: Arguments) -> str | None:
    return None if len(arguments["G"]) else "the graph has no nodes"


@implements(unset("sp"), plain_weights("weight", least=0))
def eccentricity(G: NxGraph, v: Any = None, sp: None = None, weight: Hashable | None = None) -> Any:
    if v is None:
        found = own.eccentricity(_connected(G, weight))
        return dict(zip(found.labels.tolist(), _numbers(G, weight, found.values), strict=True))
    rows = distance_rows(with_lengths(G, weight), G.nbunch_iter(v))
    farthest = {node: row.max() for node, row in rows}
    if np.inf in farthest.values():
        raise _no_path(G)
    by_node = dict(zip(farthest, _numbers(G, weight, list(farthest.values())), strict=True))
    return by_node[v] if v in G else by_node


_extreme = implements(unset("e"), _has_nodes, plain_weights("weight", least=0))


@_extreme
def diameter(G: NxGraph, e: None = None, usebounds: bool = False, weight: Any = None) -> Any:
    return _numbers(G, weight, own.diameter(_connected(G, weight)).diameter)


@_extreme
def radius(G: NxGraph, e: None = None, usebounds: bool = False, weight: Any = None) -> Any:
    return _numbers(G, weight, own.diameter(_connected(G, weight)).radius)


def _at_extreme(G: NxGraph, weight: Any, extreme: Any) -> list[Any]:
    graph = _connected(G, weight)
    found = own.eccentricity(graph)
    values: NDArray[np.float64] = found.values
    if survey(G, weight).whole:
        return list(found.labels[values == extreme(values)].tolist())
    near = found.labels[np.isclose(values, extreme(values), ROUNDING, 0)].tolist()
    # NetworkX lets the rounding of each node's own search decide among these.
    rounded = np.array([row.max() for _, row in distance_rows(graph, near)])
    return list(itertools.compress(near, rounded == extreme(rounded)))


@_extreme
def center(G: NxGraph, e: None = None, usebounds: bool = False, weight: Any = None) -> list[Any]:
    return _at_extreme(G, weight, np.min)


@_extreme
def periphery(G: NxGraph, e: None = None, usebounds: bool = False, weight: Any = None) -> list[Any]:
    return _at_extreme(G, weight, np.max)


@implements(_POSITIVE_LENGTHS)
def average_shortest_path_length(
    G: NxGraph, weight: Hashable | None = None, method: str | None = None
) -> float:
    searches = ("unweighted", "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy")
    if method is not None and method not in searches:
        raise ValueError(f"method not supported: {method}")
    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("the null graph has no paths")
    graph = with_lengths(G, None if method == "unweighted" else weight)
    if not _is_connected(graph):
        raise nx.NetworkXError(f"Graph is not {'strongly ' * G.is_directed()}connected.")
    return own.efficiency(graph).mean_distance or 0


@implements(_has_nodes, _POSITIVE_LENGTHS)
def wiener_index(G: NxGraph, weight: Hashable | None = None) -> float:
    graph = with_lengths(G, weight)
    if not _is_connected(graph):
        return math.inf
    found = own.efficiency(graph)
    total = (found.mean_distance or 0) * found.joined_pairs
    total = round(total) if survey(G, weight).whole else total
    return total if G.is_directed() else total / 2


@implements(unset("sp"), _POSITIVE_LENGTHS)
def harmonic_diameter(G: NxGraph, sp: None = None, *, weight: Hashable | None = None) -> float:
    if efficiency := own.efficiency(with_lengths(G, weight)).global_efficiency:
        return 1 / efficiency
    return math.inf if len(G) > 1 else math.nan


@implements(plain_weights("weight"))
def floyd_warshall_numpy(
    G: NxGraph, nodelist: Collection[Hashable] | None = None, weight: Hashable | None = "weight"
) -> NDArray[np.float64]:
    graph = with_lengths(G, weight)
    if nodelist is not None and (len(nodelist) != len(G) or set(nodelist) != set(G)):
        raise nx.NetworkXError("nodelist must have every node once.")
    try:
        table = distances(graph, nodelist).values
    except NegativeCycleError as error:
        raise NotImplementedError("a cycle has negative length") from error
    return table if nodelist is None else table[:, graph._numbers("nodelist", nodelist)]


@implements()
def global_efficiency(G: NxGraph) -> float:
    return own.efficiency(pattern(G)).global_efficiency


def _no_loops(arguments: Arguments) -> str | None:
    """NetworkX counts a node with a loop among its own neighbours."""
    return "the graph has a loop" if has_loop(arguments["G"]) else None


@implements(_no_loops)
def local_efficiency(G: NxGraph) -> float:
    return float(own.local_efficiency(pattern(G)).values.sum()) / len(G)

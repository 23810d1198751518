"""NetworkX's core numbers, the subgraphs that they give, and the correlation of degrees."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import networkx as nx

from .. import _native
from .._columns import core
from ._checks import implements, is_simple, unset
from ._graphs import NxGraph, has_loop, pattern, refuse_multigraph
from ._priority import Arguments

Cores: TypeAlias = Mapping[Any, int]


@implements()
def core_number(G: NxGraph) -> dict[Any, int]:
    refuse_multigraph(G)
    if has_loop(G):
        raise nx.NetworkXNotImplemented("Input graph has self loops.")
    return core(pattern(G)).to_dict()


def _subgraph(
    G: NxGraph, k: int | None, cores: Cores | None, keeps: Callable[[Any, int, Cores], bool]
) -> NxGraph:
    cores = core_number(G) if cores is None else cores
    k = max(cores.values()) if k is None else k
    return G.subgraph(node for node in cores if keeps(node, k, cores)).copy()


@implements(is_simple)
def k_core(G: NxGraph, k: int | None = None, core_number: Cores | None = None) -> NxGraph:
    return _subgraph(G, k, core_number, lambda node, k, cores: cores[node] >= k)


@implements(is_simple)
def k_shell(G: NxGraph, k: int | None = None, core_number: Cores | None = None) -> NxGraph:
    return _subgraph(G, k, core_number, lambda node, k, cores: cores[node] == k)


@implements(is_simple)
def k_crust(G: NxGraph, k: int | None = None, core_number: Cores | None = None) -> NxGraph:
    """By default it is all but the main core."""
    bound = None if k is None else k + 1
    return _subgraph(G, bound, core_number, lambda node, k, cores: cores[node] < k)


@implements(is_simple)
def k_corona(G: NxGraph, k: int, core_number: Cores | None = None) -> NxGraph:
    def keeps(node: Any, k: int, cores: Cores) -> bool:
        return cores[node] == k == sum(cores[other] >= k for other in G[node])

    return _subgraph(G, k, core_number, keeps)


def _out_to_in(arguments: Arguments) -> str | None:
    is_usual = (arguments["x"], arguments["y"]) == ("out", "in") or not arguments["G"].is_directed()
    return None if is_usual else "x and y are not out and in"


_assortativity = implements(unset("weight", "nodes"), is_simple, _out_to_in)


@_assortativity
def degree_assortativity_coefficient(
    G: NxGraph, x: str = "out", y: str = "in", weight: None = None, nodes: None = None
) -> float:
    found = _native.assortativity(pattern(G)._native, {})
    return math.nan if found is None else found


@_assortativity
def degree_pearson_correlation_coefficient(
    G: NxGraph, x: str = "out", y: str = "in", weight: None = None, nodes: None = None
) -> float:
    if math.isnan(found := degree_assortativity_coefficient(G)):
        raise NotImplementedError("the degrees do not vary")
    return found

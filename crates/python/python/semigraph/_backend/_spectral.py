"""NetworkX's eigenvector and Katz centrality, and its hubs and authorities."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from .. import _native
from .._columns import Request
from .._graph import Graph
from .._groups import strong_components
from .._results import Labeled
from ._checks import implements, plain_weights, unset
from ._graphs import NxGraph, Values, refuse_multigraph, with_strengths
from ._priority import Arguments


def _starts_at_the_nodes(arguments: Arguments) -> str | None:
    start = arguments["nstart"]
    is_sound = start is None or set(start) == set(arguments["G"])
    return None if is_sound else "nstart has other keys than the nodes"


def _iterate(graph: Graph, max_iter: int, tol: float, **given: Any) -> Labeled:
    given.update(steps=max(max_iter, 0), tolerance=graph.vertex_count * tol)
    found = _native.power_steps(graph._native, given)
    if found is None:
        raise nx.PowerIterationFailedConvergence(max_iter)
    return Labeled(graph.labels, found)


@implements(plain_weights("weight"), _starts_at_the_nodes)
def eigenvector_centrality(
    G: NxGraph,
    max_iter: int = 100,
    tol: float = 1e-06,
    nstart: Mapping[Any, float] | None = None,
    weight: Hashable | None = None,
) -> Values:
    refuse_multigraph(G)
    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("The null graph has no centrality.")
    start = [1.0] * len(G) if nstart is None else [nstart[node] for node in G]
    if not any(start):
        raise nx.NetworkXError("nstart: the initial vector cannot have all zero values")
    total, graph = sum(start), with_strengths(G, weight or None)
    return _iterate(graph, max_iter, tol, start=[it / total for it in start], alpha=1).to_dict()


@implements(plain_weights("weight"), _starts_at_the_nodes)
def katz_centrality(
    G: NxGraph,
    alpha: float = 0.1,
    beta: float | Mapping[Any, float] = 1.0,
    max_iter: int = 1000,
    tol: float = 1e-06,
    nstart: Mapping[Any, float] | None = None,
    normalized: bool = True,
    weight: Hashable | None = None,
) -> Values:
    refuse_multigraph(G)
    if len(G) == 0:
        return {}
    try:
        added = [float(beta)] * len(G)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        if not isinstance(beta, Mapping) or set(beta) != set(G):
            raise nx.NetworkXError("beta must have a value for every node") from None
        added = [beta[node] for node in G]
    start = [0.0] * len(G) if nstart is None else [nstart[node] for node in G]
    found = _iterate(with_strengths(G, weight), max_iter, tol, start=start, alpha=alpha, beta=added)
    length = math.hypot(*found.values.tolist()) if normalized else 0
    return Labeled(found.labels, found.values / (length or 1)).to_dict()


def _limits(graph: Graph, measures: list[str], **options: Any) -> list[Values]:
    """Declines where there is no answer or several. NetworkX then gives one that rounding picks."""
    [found] = Request(measures, **options).run([(graph, None)])
    if isinstance(found, Exception):
        raise NotImplementedError(str(found))
    if doubts := [warning for warning in found["warnings"] if "not unique" in warning]:
        raise NotImplementedError(doubts[0])
    return [Labeled(graph.labels, values).to_dict() for values, _, _ in found["columns"]]


@implements(plain_weights("weight", least=0))
def eigenvector_centrality_numpy(
    G: NxGraph, weight: Hashable | None = None, max_iter: int = 50, tol: float = 0
) -> Values:
    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("The null graph has no centrality.")
    graph = with_strengths(G, weight)
    if strong_components(graph).values.any():
        raise nx.AmbiguousSolution("It does not give consistent results for disconnected graphs.")
    return _limits(graph, ["eigenvector"])[0]


def _plain_katz(arguments: Arguments) -> str | None:
    is_plain = isinstance(arguments["beta"], int | float) and arguments["beta"] > 0
    return None if is_plain and arguments["normalized"] else "beta or normalized is unusual"


@implements(plain_weights("weight", least=0), _plain_katz)
def katz_centrality_numpy(
    G: NxGraph,
    alpha: float = 0.1,
    beta: float = 1.0,
    normalized: bool = True,
    weight: Hashable | None = None,
) -> Values:
    refuse_multigraph(G)
    return _limits(with_strengths(G, weight), ["katz"], alpha=alpha)[0]


def _plain_hits(arguments: Arguments) -> str | None:
    reason = plain_weights("weight", least=0)({**arguments, "weight": "weight"})
    is_plain = arguments["normalized"] and arguments["max_iter"] >= 100
    return reason or (None if is_plain else "normalized is False, or max_iter is lowered")


@implements(unset("nstart"), _plain_hits)
def hits(
    G: NxGraph,
    max_iter: int = 100,
    tol: float = 1e-08,
    nstart: None = None,
    normalized: bool = True,
) -> tuple[Values, Values]:
    hubs, authorities = _limits(with_strengths(G, "weight"), ["hub", "authority"])
    return hubs, authorities

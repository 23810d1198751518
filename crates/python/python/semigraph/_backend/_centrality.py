"""NetworkX's centralities. Semigraph gives raw sums, and NetworkX's scaling is applied here."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .. import _centrality as own
from .._graph import Graph
from .._results import Labeled
from ._checks import POSITIVE, implements, plain_weights, survey, unset
from ._graphs import NxGraph, Values, with_lengths, with_strengths
from ._paths import distance_rows
from ._priority import Arguments
from ._version import NETWORKX

Nodes: TypeAlias = Iterable[Hashable]

_LENGTHS = plain_weights("weight", by_priority=POSITIVE)
_DISTANCES = plain_weights("distance", least=0, by_priority=POSITIVE)


@implements(_LENGTHS)
def betweenness_centrality(
    G: NxGraph,
    k: int | None = None,
    normalized: bool = True,
    weight: Hashable | None = None,
    endpoints: bool = False,
    seed: Any = None,
) -> Values:
    graph = with_lengths(G, weight)
    is_exact = k is None or (k == graph.vertex_count and NETWORKX >= (3, 5))
    sample = None if is_exact else _draw(G, k, seed)
    raw = own.betweenness(graph, endpoints=bool(endpoints), source_weights=sample)
    ends = graph.vertex_count - (not endpoints)
    if sample is not None and NETWORKX < (3, 5):
        # It scales by n / k, but only where it scales at all.
        scale = _scale(graph, normalized, ends)
        if ends >= 2 if normalized else not graph.directed:
            scale *= graph.vertex_count / len(sample)
        return Labeled(raw.labels, raw.values * scale).to_dict()
    scale = _scale(graph, normalized, ends, None if sample is None else k)
    scores = Labeled(raw.labels, raw.values * scale).to_dict()
    if sample is not None and not endpoints:
        # A source of the sample is no source for its own score.
        others = len(sample) - 1
        scale = math.nan if others == 0 and ends >= 2 else _scale(graph, normalized, ends, others)
        scores.update((node, raw[node] * scale) for node in sample)
    return scores


@implements(_LENGTHS)
def edge_betweenness_centrality(
    G: NxGraph,
    k: int | None = None,
    normalized: bool = True,
    weight: Hashable | None = None,
    seed: Any = None,
) -> Values:
    graph = with_lengths(G, weight)
    raw = own.edge_betweenness(graph, source_weights=None if k is None else _draw(G, k, seed))
    sources = k if NETWORKX >= (3, 6) else None  # Before that, a sample is not scaled up.
    return _by_edge(G, weight, raw, _scale(graph, normalized, graph.vertex_count, sources))


@implements(_LENGTHS)
def betweenness_centrality_subset(
    G: NxGraph,
    sources: Nodes,
    targets: Nodes,
    normalized: bool = False,
    weight: Hashable | None = None,
) -> Values:
    graph = with_lengths(G, weight)
    raw = own.betweenness(graph, **_subset(G, sources, targets))
    scale = _scale(graph, normalized, graph.vertex_count - 1)
    return Labeled(raw.labels, raw.values * scale).to_dict()


@implements(_LENGTHS)
def edge_betweenness_centrality_subset(
    G: NxGraph,
    sources: Nodes,
    targets: Nodes,
    normalized: bool = False,
    weight: Hashable | None = None,
) -> Values:
    graph = with_lengths(G, weight)
    raw = own.edge_betweenness(graph, **_subset(G, sources, targets))
    return _by_edge(G, weight, raw, _scale(graph, normalized, graph.vertex_count))


@implements(_LENGTHS)
def group_betweenness_centrality(
    G: NxGraph,
    C: Any,
    normalized: bool = True,
    weight: Hashable | None = None,
    endpoints: bool = False,
) -> float | list[float]:
    is_one = any(item in G for item in C)
    groups = [set(group) for group in ([C] if is_one else C)]
    if strangers := set().union(*groups) - set(G):
        raise nx.NodeNotFound(f"The node(s) {strangers} are in C but not in G.")
    graph = with_lengths(G, weight)
    raw = own.group_betweenness(graph, groups, endpoints=bool(endpoints))
    scores: list[float] = raw.values.tolist()
    if normalized:
        # Before 3.7 it divides by the pairs outside the group, also with endpoints.
        ways, has_ends = 1 if graph.directed else 2, endpoints and NETWORKX >= (3, 7)
        ends = [len(G) - (0 if has_ends else len(group)) for group in groups]
        scores = [ways * it / (n * (n - 1)) for it, n in zip(scores, ends, strict=True)]
    return scores[0] if is_one else scores


def _draw(G: NxGraph, k: int | None, seed: Any) -> Values:
    """The sources that NetworkX draws, as weights. Its decorator has made `seed` a generator."""
    return dict.fromkeys(seed.sample(list(G), k), 1.0)


def _subset(G: NxGraph, sources: Nodes, targets: Nodes) -> own.BetweennessOptions:
    """Weights, unlike our own subsets, give an undirected pair half for each way that it qualifies.

    In NetworkX a source counts as often as it is listed, and a target need not be in the graph.
    """
    return {
        "source_weights": Counter(iter(sources)),
        "target_weights": {target: 1 for target in targets if target in G},
    }


def _scale(graph: Graph, normalized: bool, ends: int, sources: int | None = None) -> float:
    """The factor for a raw score whose paths have `ends` possible ends and `sources` starts."""
    ways = 1 if graph.directed else 2
    if ends < 2:
        return ways
    sources = ends if sources is None else sources
    return ways / (sources * (ends - 1)) if normalized else ends / sources


def _by_edge(G: NxGraph, weight: Hashable | None, raw: Labeled, scale: float) -> Values:
    """Scores under NetworkX's keys. The shortest of parallel edges share theirs evenly."""
    scores = Labeled(raw.labels, raw.values * scale).to_dict()
    result = {(u, v): scores[u, v] if (u, v) in scores else scores[v, u] for u, v in G.edges()}
    if not G.is_multigraph():
        return result
    keyed = dict.fromkeys(G.edges, 0.0)
    for (u, v), score in result.items():
        lengths = {key: data.get(weight, 1) for key, data in G._adj[u][v].items()}
        least = min(lengths.values())
        shortest = [(u, v, key) for key, length in lengths.items() if length == least]
        keyed.update(dict.fromkeys(shortest, score / len(shortest)))
    return keyed


def _states_of_nodes(arguments: Arguments) -> str | None:
    states = arguments["states"]
    strangers = states is not None and any(node not in arguments["G"] for node in states)
    return "states has a key that is not a node" if strangers else None


@implements(_LENGTHS, _states_of_nodes)
def percolation_centrality(
    G: NxGraph,
    attribute: Hashable = "percolation",
    states: Mapping[Any, float] | None = None,
    weight: Hashable | None = None,
) -> Values:
    if states is None:
        states = dict(G.nodes(data=attribute, default=1))
    return own.percolation(with_lengths(G, weight), [states[node] for node in G]).to_dict()


@implements(_DISTANCES)
def closeness_centrality(
    G: NxGraph,
    u: Hashable | None = None,
    distance: Hashable | None = None,
    wf_improved: bool = True,
) -> Values | float:
    if u is None and wf_improved and survey(G, distance).least > 0:
        return own.closeness(with_lengths(G, distance)).to_dict()

    def score(row: NDArray[np.float64]) -> float:
        finite = row[np.isfinite(row)]
        others, total = len(finite) - 1, float(finite.sum())
        if total == 0:
            return 0.0
        return others / total * (others / (len(row) - 1) if wf_improved else 1)

    rows = distance_rows(with_lengths(G, distance, reverse=True), G if u is None else [u])
    scores = {node: score(row) for node, row in rows}
    return scores if u is None else scores[u]


@implements(_DISTANCES)
def harmonic_centrality(
    G: NxGraph,
    nbunch: Nodes | None = None,
    distance: Hashable | None = None,
    sources: Nodes | None = None,
) -> Values:
    wanted, senders = dict.fromkeys(G.nbunch_iter(nbunch)), set(G.nbunch_iter(sources))
    if len(wanted) >= len(senders) and survey(G, distance).least > 0:
        scores = own.harmonic(with_lengths(G, distance), sources=senders)
        return {node: scores[node] for node in wanted}
    sends = np.array([node in senders for node in G], bool)
    rows = distance_rows(with_lengths(G, distance, reverse=True), wanted)
    return {node: float(np.sum(1 / row[sends & (row > 0)])) for node, row in rows}


def _chances(arguments: Arguments) -> str | None:
    if not (0 <= arguments["alpha"] <= 1 and arguments["tol"] >= 0 and arguments["max_iter"] >= 0):
        return "alpha, tol or max_iter is out of range"
    given = arguments["personalization"]
    chances = [] if given is None else dict(given).values()
    return None if all(0 <= chance < math.inf for chance in chances) else "a chance is negative"


@implements(unset("nstart", "dangling"), _chances, plain_weights("weight", least=0))
def pagerank(
    G: NxGraph,
    alpha: float = 0.85,
    personalization: Mapping[Any, float] | None = None,
    max_iter: int = 100,
    tol: float = 1e-06,
    nstart: None = None,
    weight: Hashable | None = "weight",
    dangling: None = None,
) -> Values:
    if len(G) == 0:
        return {}
    landing = None if personalization is None else [personalization.get(v, 0) for v in G]
    if landing is not None and not any(landing):
        raise ZeroDivisionError("personalization is 0 for every node")
    rank = own.pagerank(
        with_strengths(G, weight),
        damping=alpha,
        personalization=landing,
        tolerance=len(G) * tol,
        accelerate=False,  # Its tolerance is loose, so only the same steps give its values.
        iterations=max_iter,
    )
    if not rank.converged:
        raise nx.PowerIterationFailedConvergence(max_iter)
    return rank.to_dict()


def _degree_centrality(G: NxGraph, incidence: Any) -> Values:
    if len(G) <= 1:
        return dict.fromkeys(G, 1)
    degrees = own.degree(with_strengths(G, None), incidence)
    return Labeled(degrees.labels, degrees.values * (1 / (len(G) - 1))).to_dict()


@implements()
def degree_centrality(G: NxGraph) -> Values:
    return _degree_centrality(G, "both")


@implements()
def in_degree_centrality(G: NxGraph) -> Values:
    return _degree_centrality(G, "in")


@implements()
def out_degree_centrality(G: NxGraph) -> Values:
    return _degree_centrality(G, "out")

"""NetworkX's Girvan-Newman, Leiden and modularity."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .. import _groups, _removal
from .._graph import assemble
from ._checks import implements, is_simple, is_undirected, plain_weights, unset
from ._graphs import NxGraph, pattern, with_strengths
from ._priority import Arguments
from ._structure import members


@implements(unset("most_valuable_edge"), is_simple)
def girvan_newman(G: NxGraph, most_valuable_edge: None = None) -> Iterator[tuple[set[Any], ...]]:
    """Each round goes on from what the last left, for twice as many levels."""
    whole = pattern(G)
    (sources, targets, _), labels, n = whole._native.edges(), whole.labels, len(whole)
    graph, levels = assemble(labels, sources, targets, None, directed=False), 1
    components = tuple(members(_groups.components(graph)))
    if graph.edge_count == 0:
        yield components
        return
    count = len(components)
    while count < n:
        found = _removal.girvan_newman(graph, clusters=min(n, count + levels))
        for clusters in range(count + 1, count + 1 + len(found.splits)):
            yield tuple(members(found.cut(clusters)))
        sources, targets, _ = graph._native.edges()
        gone = np.array([graph._index[end] for end in found.removed.ravel().tolist()])
        kept = ~np.isin(sources * n + targets, gone[0::2] * n + gone[1::2])
        graph = assemble(labels, sources[kept], targets[kept], None, directed=False)
        count, levels = count + levels, 2 * levels


def _by_modularity(arguments: Arguments) -> str | None:
    return None if arguments["metric"] == "modularity" else "the metric is not modularity"


@implements(unset("max_level"), _by_modularity, is_undirected, plain_weights("weight", least=0))
def leiden_communities(
    G: NxGraph,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    max_level: None = None,
    seed: Any = None,
    *,
    metric: str = "modularity",
) -> list[set[Any]]:
    """NetworkX's decorator has made `seed` a generator."""
    graph, number = with_strengths(G, weight), seed.randrange(2**32)
    return list(members(_groups.leiden_clusters(graph, resolution=resolution, seed=number)))


@implements(plain_weights("weight", least=0))
def modularity(
    G: NxGraph,
    communities: Iterable[Iterable[Hashable]],
    weight: Hashable | None = "weight",
    resolution: float = 1,
) -> float:
    listed, graph = [list(nodes) for nodes in communities], with_strengths(G, weight)
    groups = {node: group for group, nodes in enumerate(listed) for node in nodes}
    if sum(map(len, listed)) != len(G) or not all(node in groups for node in G):
        raise nx.community.quality.NotAPartition(G, listed)
    sources, targets, weights = graph._native.edges()
    if not weights.any():
        raise NotImplementedError("no edge has any weight")
    # The resolution scales only the term of chance, which is the share inside less the modularity.
    numbers = np.array([groups[node] for node in G])
    inside = float(weights[numbers[sources] == numbers[targets]].sum() / weights.sum())
    return resolution * _groups.modularity(graph, groups) + (1 - resolution) * inside

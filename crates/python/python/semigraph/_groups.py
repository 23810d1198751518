"""Components, blocks, clusters, parts and triangles. Weights are strengths."""

from dataclasses import replace
from typing import Literal

import numpy as np

from . import _native
from ._columns import column
from ._graph import Graph, Merge, VertexValues, by_vertex, grouping, native
from ._labels import Labels
from ._progress import Progress, callback
from ._results import Clusters, Labeled, Parts
from ._warnings import NO_LENGTHS, warn, warn_of_ignored


def components(graph: Graph, *, method: Literal["union-find", "hooking"] = "union-find") -> Labeled:
    """The connected component of each vertex, counted from 0. Direction is ignored."""
    found = _native.components(native(graph), dict(method=method))
    return Labeled(graph.labels, found, _name="component")


def strong_components(
    graph: Graph, *, method: Literal["hybrid", "tarjan", "forward-backward"] = "hybrid"
) -> Labeled:
    """The strongly connected component of each vertex, counted from 0."""
    found = _native.strong_components(native(graph), dict(method=method))
    return Labeled(graph.labels, found, _name="component")


def blocks(graph: Graph) -> Labeled:
    """The biconnected block of each edge, counted from 0; -1 for a loop. Direction is ignored."""
    of_edges, _ = _native.blocks(native(graph), {})
    return replace(graph.edges(), values=of_edges, _name="block")


def articulation_points(graph: Graph) -> Labels:
    """The labels of the vertices whose removal splits a component. Direction is ignored."""
    _, points = _native.blocks(native(graph), {})
    return graph.labels[points]


def maximal_independent_set(graph: Graph, *, seed: int = 0) -> Labels:
    """The labels of vertices of which no two are joined, and to which none can be added."""
    found = _native.independent_set(native(graph), dict(seed=seed))
    return graph.labels[found]


def triangles(
    graph: Graph, *, method: Literal["direct", "masked"] = "direct", progress: Progress = None
) -> Labeled:
    """The number of triangles at each vertex. Direction and weights are ignored."""
    given = dict(method=method, coefficient="neighborhood", progress=callback(progress))
    counts, _ = _native.triangles(native(graph), given)
    return Labeled(graph.labels, counts, _name="triangles")


def clustering(
    graph: Graph,
    *,
    coefficient: Literal["neighborhood", "fagiolo"] = "neighborhood",
    weighted: bool | None = None,
    progress: Progress = None,
) -> Labeled:
    """The local clustering coefficient of each vertex.

    Args:
        coefficient: For a directed graph: "neighborhood" as in LDBC Graphalytics, or "fagiolo"
            as in NetworkX.
        weighted: True gives Onnela's coefficient, as NetworkX does. False ignores the weights. So
            does the default, but it warns.
    """
    if weighted:
        if native(graph).directed and coefficient != "fagiolo":
            raise ValueError("weighted: in a directed graph it needs coefficient='fagiolo'")
        warn_of_ignored(NO_LENGTHS, weighted=not graph.weighted)
        return Labeled(
            graph.labels, column(graph, "clustering", progress=progress).values, _name="clustering"
        )
    given = dict(method="direct", coefficient=coefficient, progress=callback(progress))
    _, coefficients = _native.triangles(native(graph), given)
    if graph.weighted and weighted is None:
        warn("clustering ignores the weights (weighted=True or False settles it)")
    if not graph.directed:
        warn_of_ignored(
            "in an undirected graph the two agree", coefficient=coefficient == "fagiolo"
        )
    return Labeled(graph.labels, coefficients, _name="clustering")


def leiden_clusters(
    graph: Graph,
    *,
    resolution: float = 1.0,
    tolerance: float = 0.002,
    iterations: int = 100,
    seed: int = 0,
    progress: Progress = None,
) -> Clusters:
    """Connected clusters of high modularity, by the Leiden algorithm.

    Args:
        resolution: Higher gives smaller clusters. The modularity that is reported is at 1.
        tolerance: Stop once an iteration adds no more than this to the modularity.

    >>> barbell = sg.from_edges([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> sg.leiden_clusters(barbell).values.tolist()
    [0, 0, 0, 1, 1, 1]
    """
    given = dict(resolution=resolution, tolerance=tolerance, iterations=iterations, seed=seed)
    found = _native.leiden(native(graph), {**given, "progress": callback(progress)})
    return Clusters(graph.labels, *found, _name="cluster")


def markov_clusters(
    graph: Graph,
    *,
    inflation: float = 2.0,
    prune: float = 1e-4,
    keep: int = 200,
    iterations: int = 100,
    progress: Progress = None,
) -> Clusters:
    """Cluster by where random walks get trapped.

    Args:
        inflation: Above 1. Higher gives smaller clusters.
        prune: Chances below this are dropped.
        keep: The most chances kept for a vertex, which bounds the memory.
    """
    given = dict(inflation=inflation, prune=prune, keep=keep, iterations=iterations)
    found = _native.markov(native(graph), {**given, "progress": callback(progress)})
    return Clusters(graph.labels, *found, _name="cluster")


def peer_pressure_clusters(
    graph: Graph, *, size_scaling: float = 0.0, iterations: int = 100, progress: Progress = None
) -> Clusters:
    """Cluster by repeated voting among neighbours.

    Args:
        size_scaling: From 0 to 1. A vote is divided by its cluster's size to this power.
    """
    given = dict(size_scaling=size_scaling, iterations=iterations, progress=callback(progress))
    found = _native.peer_pressure(native(graph), given)
    return Clusters(graph.labels, *found, _name="cluster")


def partition(
    graph: Graph,
    parts: int,
    *,
    method: Literal["spectral", "geometric", "geometric-spectral", "multilevel"] = "spectral",
    coordinates: VertexValues | None = None,
    imbalance: float | None = None,
    seed: int = 0,
    progress: Progress = None,
) -> Parts:
    """Cut a graph into `parts` of equal size, with little weight between them.

    Args:
        coordinates: For the method "geometric", a row of numbers for each vertex.
        imbalance: For "multilevel", which cuts the least, the fraction by which a part may be
            larger than the mean. It is 0.03 by default.

    >>> barbell = sg.from_edges([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> sg.partition(barbell, 2, method="multilevel").cut
    1.0
    """
    compiled, axes = native(graph), None
    if coordinates is not None:
        points = np.array(by_vertex(graph, "coordinates", coordinates), np.float64)
        axes = np.atleast_2d(points.T).tolist()
    given = dict(parts=parts, method=method, coordinates=axes, imbalance=imbalance, seed=seed)
    found = _native.partition(compiled, {**given, "progress": callback(progress)})
    if method == "spectral":
        warn_of_ignored("nothing is drawn at random", seed=seed != 0)
    return Parts(graph.labels, *found, _name="part")


def modularity(graph: Graph, groups: VertexValues) -> float:
    """Newman's modularity of a grouping, which names the group of each vertex."""
    return _native.modularity(native(graph), grouping(graph, groups))


def contract(graph: Graph, groups: VertexValues, *, merge: Merge = "sum") -> Graph:
    """The graph of the groups, labelled by their names. The edges inside one become a loop.

    An edge without a weight weighs 1, so "sum" counts the edges between two groups. Of a graph
    that `has_strengths`, so has the result: they add up, or else the greatest stays.
    """
    compiled, given = native(graph), grouping(graph, groups)
    return Graph(_native.contract(compiled, {**given, "merge": merge}), given["labels"])

"""Searches, shortest paths and spanning forests. Weights are lengths."""

import math
from collections.abc import Hashable, Iterable
from typing import Literal, TypeAlias

from . import _native
from ._graph import Graph, labeled_edges, native, vertex, vertices
from ._labels import Labels
from ._pandas import Columns
from ._progress import Progress, callback
from ._results import Labeled, Paths
from ._semirings import UNREACHED, Semiring
from ._unknown import known_vertices
from ._warnings import NO_LIST, warn_of_ignored

Method: TypeAlias = Literal[
    "auto", "dijkstra", "delta-stepping", "bellman-ford", "floyd-warshall", "squaring"
]


def bfs(graph: Graph, source: Hashable) -> Paths:
    """The fewest edges from `source` to each vertex."""
    levels, parents = _native.bfs(native(graph), dict(source=vertex(graph, "source", source)))
    return Paths(graph.labels, levels, parents, _name="distance")


def shortest_paths(
    graph: Graph,
    source: Hashable,
    *,
    method: Method = "auto",
    semiring: Semiring = "min-plus",
    progress: Progress = None,
) -> Paths:
    """The shortest paths from `source`. Lengths may be negative.

    Args:
        semiring: "max-min" finds the widest paths, "min-max" those whose longest edge is shortest,
            and "max-times" the most reliable. Where no path leads, they give -inf, inf and 0.
            The manual lists the others.

    Raises:
        NegativeCycleError: If the source reaches a cycle of negative length.
    """
    unreached = UNREACHED.get(semiring, math.inf)
    given = dict(method=method, semiring=semiring, unreached=unreached, progress=callback(progress))
    lengths, parents = _native.shortest_paths(
        native(graph), {**given, "source": vertex(graph, "source", source)}
    )
    return Paths(graph.labels, lengths, parents, _name="distance", _unreached=unreached)


def distances(
    graph: Graph,
    sources: Iterable[Hashable] | None = None,
    *,
    method: Method = "auto",
    semiring: Semiring = "min-plus",
    skip_unknown: bool = False,
    progress: Progress = None,
) -> Labeled:
    """For each source, by default every vertex, a row of distances in the order of `graph.labels`.

    A distance is infinite where no path leads. See `shortest_paths` for `semiring`.
    """
    compiled = native(graph)
    rows = vertices(graph, "sources", known_vertices(graph, "sources", sources, skip_unknown))
    warn_of_ignored(NO_LIST, skip_unknown=skip_unknown and sources is None)
    given = dict(sources=rows, method=method, semiring=semiring, unreached=UNREACHED.get(semiring))
    table = _native.distances(compiled, {**given, "progress": callback(progress)})
    labels = graph.labels if rows is None else graph.labels[rows]
    values = table.reshape(len(labels), graph.vertex_count)
    return Labeled(labels, values, _columns=Columns("target", graph.labels))


def parents(
    graph: Graph,
    *,
    method: Method = "auto",
    semiring: Semiring = "min-plus",
    progress: Progress = None,
) -> Labeled:
    """The paths between all pairs: for each source, a row with the `parents` of `shortest_paths`.

    Each is the position in `graph.labels` of the vertex before the target, or -1.
    """
    given = dict(method=method, semiring=semiring, progress=callback(progress))
    values = _native.parents(native(graph), given).reshape(graph.vertex_count, graph.vertex_count)
    return Labeled(graph.labels, values, _columns=Columns("target", graph.labels))


def reachable(graph: Graph, sources: Iterable[Hashable], *, skip_unknown: bool = False) -> Labels:
    """The labels of the vertices that some source reaches, sources included."""
    sources = known_vertices(graph, "sources", sources, skip_unknown)
    found = _native.reachable(native(graph), dict(sources=vertices(graph, "sources", sources)))
    return graph.labels[found]


def minimum_spanning_forest(
    graph: Graph, *, method: Literal["boruvka", "prim", "algebraic-prim"] = "boruvka"
) -> Labeled:
    """The lightest edges that keep each component connected, with their weights.

    Direction is ignored.
    """
    return labeled_edges(graph, *_native.spanning_forest(native(graph), dict(method=method)))

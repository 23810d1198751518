"""Communities and attacks by removing what is most central. Weights are lengths."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._centrality import warn_of_ties
from ._distances import length_options
from ._graph import Graph, labeled_edges, native
from ._labels import Labels
from ._progress import Progress
from ._results import Labeled
from ._warnings import warn_of_ignored


@dataclass(frozen=True, eq=False)
class Dendrogram(Labeled):
    """The cluster of each vertex at the chosen level, and the whole hierarchy.

    `splits` has the last edge between the two parts of each split, with its betweenness at that
    moment, and `modularities` the modularity afterwards. `removed` lists every edge in order.
    """

    modularity: float
    splits: Labeled
    modularities: NDArray[np.float64]
    removed: Labels
    _finest: NDArray[np.int64] = field(kw_only=True, repr=False)

    def cut(self, clusters: int) -> Labeled:
        """The cluster of each vertex at the level that has so many."""
        most = int(self._finest.max(initial=-1)) + 1
        least = most - len(self.splits)
        if not least <= clusters <= most:
            raise ValueError(f"clusters: must be from {least} to {most}, not {clusters}")
        undone = self.splits.labels[clusters - least :].ravel().tolist()
        ends = self._finest[[self._index[end] for end in undone]].astype(np.uint32)
        given = dict(vertices=most, directed=False, merge="min")
        joined = _native.from_edges(ends[0::2], ends[1::2], None, given)
        groups = _native.components(joined, dict(method="union-find"))
        return Labeled(self.labels, groups[self._finest], _name="cluster")


@dataclass(frozen=True, eq=False)
class Dismantling(Labeled):
    """The vertices or edges in the order of removal, and the largest component after each.

    `scores` has what each was chosen by, or NaN. `robustness` is Schneider's R, in which the
    removals not made count 0.
    """

    scores: NDArray[np.float64]
    robustness: float
    reinserted: int


def girvan_newman(
    graph: Graph,
    *,
    clusters: int | None = None,
    min_length: float | None = None,
    progress: Progress = None,
) -> Dendrogram:
    """Find communities by removing the edge of highest betweenness, again and again.

    Of edges that tie, the first goes. For the modularity, an edge is as strong as 1 / length.

    Args:
        clusters: Stop at this many. By default it goes on until no edge is left, and chooses the
            level of highest modularity.

    >>> barbell = sg.from_edges([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> sg.girvan_newman(barbell).values.tolist()
    [0, 0, 0, 1, 1, 1]
    """
    given = dict(length_options(graph, min_length, progress), clusters=clusters)
    groups, modularity, splits, levels, finest, removed = _native.girvan_newman(
        native(graph), given
    )
    warn_of_ties(graph, dict(min_length=min_length))
    return Dendrogram(
        graph.labels,
        groups,
        modularity,
        replace(labeled_edges(graph, *splits), _name="betweenness"),
        levels,
        labeled_edges(graph, *removed).labels,
        _name="cluster",
        _finest=finest,
    )


def dismantle(
    graph: Graph,
    *,
    by: Literal["betweenness", "degree", "random"] = "betweenness",
    edges: bool = False,
    until: float = 0.01,
    static: bool = False,
    batch: int = 1,
    reinsert: bool = False,
    seed: int = 0,
    min_length: float | None = None,
    progress: Progress = None,
) -> Dismantling:
    """Remove the vertex of highest score, the first of those that tie, again and again.

    Args:
        edges: Remove edges. The degree of one is the product of those of its ends.
        until: Stop once the largest component has fewer than this share of the vertices.
        static: Compute the scores only once, on the whole graph.
        batch: Remove this many before computing them again.
        reinsert: Afterwards, put back whatever leaves the largest component small enough.

    >>> barbell = sg.from_edges([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> sg.dismantle(barbell, until=0.6).labels.tolist()
    [2]
    """
    given: dict[str, object] = dict(
        by=by, edges=edges, until=until, recompute=not static, batch=batch, seed=seed
    )
    given.update(length_options(graph, min_length, progress), reinsert=reinsert)
    (sources, targets, scores), sizes, robustness, back = _native.dismantle(native(graph), given)
    if by == "random":
        warn_of_ignored("a random order has no scores to compute", static=static, batch=batch != 1)
    else:
        warn_of_ignored("nothing is drawn at random", seed=seed != 0)
        warn_of_ignored("static computes the scores once", batch=static and batch != 1)
    if by == "betweenness":
        warn_of_ties(graph, dict(min_length=min_length))
    elif graph.weighted:
        warn_of_ignored("only betweenness takes lengths", min_length=min_length is not None)
    return Dismantling(
        graph.labels[np.column_stack([sources, targets]) if edges else sources],
        sizes,
        scores,
        robustness,
        back,
        _name="largest_component",
        _either_way=edges and not graph.directed,
    )

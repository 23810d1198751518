"""Finding communities among typed links, and a hidden subgraph from some of its vertices."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._graph import Graph, native, vertices
from ._labels import factorize, table_of_labels
from ._pandas import Columns
from ._progress import Progress, callback
from ._results import Labeled
from ._unknown import known_vertices


@dataclass(frozen=True, eq=False)
class Decomposition:
    """A sum of rank-one tensors, heaviest first. Each is a community.

    Attributes:
        weights: One for each component.
        sources, targets, types: The factors, with a column of length 1 for each component.
        fit: 1 less the relative error.
    """

    weights: NDArray[np.float64]
    sources: Labeled
    targets: Labeled
    types: Labeled
    fit: float
    iterations: int
    converged: bool


def decompose(
    links: ArrayLike | Iterable[tuple[Hashable, Hashable, Hashable]],
    rank: int,
    *,
    values: ArrayLike | None = None,
    start: Literal["eigenvectors", "random"] = "eigenvectors",
    tolerance: float = 1e-6,
    iterations: int = 500,
    seed: int = 0,
    progress: Progress = None,
) -> Decomposition:
    """The CP decomposition of a multi-link graph, by alternating least squares.

    Args:
        links: Rows of source, target and link type, as in a DataFrame of three columns.
        rank: The number of components.
        values: The strength of each link, by default 1. Repeats add up.
        tolerance: Stop once an iteration changes the fit by less than this.
    """
    table = table_of_labels("links", links, ["source", "target", "type"])
    strengths = np.ones(len(table)) if values is None else np.asarray(values, np.float64)
    if strengths.shape != (len(table),):
        raise ValueError(f"values: shape {strengths.shape} does not fit {len(table)} links")
    if not np.isfinite(strengths).all():
        raise ValueError(f"values: row {np.isfinite(strengths).argmin()} is not finite")
    (nodes, ends), (types, kinds) = factorize(table[:, :2].ravel()), factorize(table[:, 2])
    modes = nodes, nodes, types
    given = dict(
        shape=[len(labels) for labels in modes],
        rank=rank,
        start=start,
        tolerance=tolerance,
        iterations=iterations,
        seed=seed,
        progress=callback(progress),
    )
    positions = np.column_stack([ends.reshape(-1, 2), kinds]).astype(np.uint32)
    weights, factors, fit, done, converged = _native.decompose(positions, strengths, given)
    components = Columns("component", np.arange(rank))
    a, b, c = (
        Labeled(labels, factor.reshape(-1, rank), _columns=components)
        for labels, factor in zip(modes, factors, strict=True)
    )
    return Decomposition(weights, a, b, c, fit, done, converged)


def detect(
    graph: Graph,
    known: Iterable[Hashable],
    *,
    max_degree: int | None = None,
    shortlist: int | None = None,
    skip_unknown: bool = False,
) -> Labeled:
    """Rank the vertices that may belong with the `known` ones to a subgraph such as a tree.

    The likeliest come first. The whole part of a score is the last of the filter's steps, 0 to 4,
    that the vertex passed. Direction, weights and loops are ignored.

    Args:
        max_degree: The most neighbours that a member has in the subgraph. By default it is the
            most that a known vertex has among the known.
        shortlist: The most candidates that pass step 3.
    """
    known = known_vertices(graph, "known", known, skip_unknown)
    found, scores = _native.detect(
        native(graph),
        dict(known=vertices(graph, "known", known), max_degree=max_degree, shortlist=shortlist),
    )
    return Labeled(graph.labels[found], scores, _name="score")

"""Generating graphs, fitting Kronecker models, and the statistics that compare the two."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._graph import Graph, native
from ._progress import Progress, callback
from ._results import Labeled
from ._warnings import warn, warn_of_ignored


def kronecker(
    initiator: ArrayLike,
    power: int | None = None,
    *,
    vertices: int | None = None,
    directed: bool = True,
    shuffle: bool = False,
    seed: int = 0,
    progress: Progress = None,
) -> Graph:
    """A stochastic Kronecker graph. An undirected one needs a symmetric initiator.

    Args:
        initiator: A square matrix of probabilities.
        power: The number of factors.
        vertices: Grow the graph organically to this many. With `power`, keep so many of the
            busiest.
        shuffle: Number the vertices at random.
    """
    if power is None and vertices is None:
        raise TypeError("give the size with power or vertices")
    given = dict(
        initiator=_rows("initiator", initiator),
        power=power,
        vertices=vertices,
        busiest=None if power is None else vertices,
        directed=directed,
        shuffle=shuffle,
        seed=seed,
        progress=callback(progress),
    )
    return Graph(_native.kronecker(given))


def rmat(
    scale: int,
    edge_factor: int = 16,
    *,
    quadrants: Sequence[float] = (0.57, 0.19, 0.19, 0.05),
    directed: bool = True,
    shuffle: bool = False,
    seed: int = 0,
    progress: Progress = None,
) -> Graph:
    """An R-MAT graph of 2**scale vertices, from `edge_factor` draws a vertex. Repeats merge."""
    given = dict(
        scale=scale,
        edge_factor=edge_factor,
        quadrants=quadrants,
        directed=directed,
        shuffle=shuffle,
        seed=seed,
        progress=callback(progress),
    )
    return Graph(_native.rmat(given))


def random_graph(
    vertices: int, edges: int, *, directed: bool = True, seed: int = 0, progress: Progress = None
) -> Graph:
    """A graph drawn evenly from all those with this many vertices and edges."""
    given = dict(vertices=vertices, edges=edges, directed=directed, seed=seed)
    return Graph(_native.uniform({**given, "progress": callback(progress)}))


def lattice(
    sides: Sequence[int],
    *,
    wrap: bool = False,
    stencil: Literal["axes", "simplices", "cells"] = "axes",
    progress: Progress = None,
) -> Graph:
    """An undirected grid of one to three `sides`, or with `wrap` a torus.

    Args:
        stencil: Join neighbours along the axes, also the diagonals that cut each cell into
            triangles or tetrahedra, or all the corners of each cell.
    """
    given = dict(sides=sides, wrap=wrap, stencil=stencil, progress=callback(progress))
    return Graph(_native.lattice(given))


@dataclass(frozen=True, eq=False)
class KroneckerFit:
    """A fitted model. Low `bic` is good.

    `kronecker(fit.initiator, fit.power, directed=fit.directed)` draws from it.
    """

    initiator: NDArray[np.float64]
    power: int
    directed: bool
    log_likelihood: float
    bic: float
    iterations: int
    converged: bool
    edges_once: bool


def fit_kronecker(
    graph: Graph,
    size: int | Iterable[int] = 2,
    *,
    start: ArrayLike | None = None,
    frozen: bool = False,
    edges_once: bool | None = None,
    iterations: int | None = None,
    samples: int | None = None,
    digit_swaps: float = 0.7,
    uniform_swaps: float = 0.6,
    seed: int = 0,
    progress: Progress = None,
) -> KroneckerFit:
    """Fit a Kronecker model by maximum likelihood. Weights are ignored.

    Args:
        size: The rows of the initiator. Of several sizes, the one with the least BIC wins.
        start: The initiator to start from, which then sets the size.
        frozen: Keep `start`, and only find its likelihood.
        edges_once: Count an undirected edge once, not as two arcs like the published fits. By
            default it counts once if the graph could have come from the model.
        iterations: Run exactly this many. By default it stops on converging, or after 200.
        samples: The placements of the vertices that each iteration proposes.
        digit_swaps: The share of proposals that move a vertex by a digit or two of its place.
        uniform_swaps: The share of the others that swap any two vertices, not the ends of an edge.
    """
    if frozen and start is None:
        raise ValueError("frozen: needs start")
    given = dict(
        size=list(size) if isinstance(size, Iterable) else [size],
        start=None if start is None else _rows("start", start),
        frozen=frozen,
        edges_once=edges_once,
        iterations=iterations,
        samples=samples,
        digit_swaps=digit_swaps,
        uniform_swaps=uniform_swaps,
        seed=seed,
        progress=callback(progress),
    )
    found = _native.fit(native(graph), given)
    warn_of_ignored("the graph is directed", edges_once=graph.directed and bool(edges_once))
    warn_of_ignored(
        "digit_swaps leaves no other proposals",
        uniform_swaps=digit_swaps == 1 and uniform_swaps != 0.6,
    )
    warn_of_ignored(
        "start sets the size", size=start is not None and size not in (2, len(found["initiator"]))
    )
    return KroneckerFit(np.array(found.pop("initiator")), **found)


@dataclass(frozen=True)
class PowerLaw:
    """A fit to the degrees from `least_degree` up."""

    exponent: float
    least_degree: int


@dataclass(frozen=True, eq=False)
class Statistics:
    """The shape of a graph.

    Attributes:
        degrees: How many vertices have each degree.
        power_law: The law that fits the tail of those, if one does.
        hop_plot: At index h, the ordered pairs of different vertices at most h hops apart.
        hop_samples: The sources that it was estimated from, or None if it is exact.
        effective_diameter: The hops, interpolated, within which 90% of connected pairs lie.
        triangle_participation: How many vertices are in each number of triangles.
        assortativity: The correlation of the degrees at the ends of an edge, if they vary.
        small_world_sigma: With nulls, the mean clustering over theirs, divided by the mean
            distance over theirs. None if they have no triangle.
        z, p: With nulls, those of assortativity, effective_diameter, triangles and
            mean_clustering, by these names.
    """

    degrees: dict[int, int]
    power_law: PowerLaw | None
    hop_plot: NDArray[np.float64]
    hop_samples: int | None
    effective_diameter: float
    triangle_participation: dict[int, int]
    triangles: int
    mean_clustering: float
    assortativity: float | None = None
    small_world_sigma: float | None = None
    z: dict[str, float | None] = field(default_factory=dict)
    p: dict[str, float | None] = field(default_factory=dict)


def statistics(
    graph: Graph,
    *,
    samples: int | None = None,
    nulls: int | None = None,
    swaps: int | None = None,
    seed: int = 0,
    progress: Progress = None,
) -> Statistics:
    """Measure degrees, distances and triangles. The hop plot searches from `samples` sources.

    Args:
        nulls: Compare with this many graphs that `rewire` makes with `swaps` and `seed`.
    """
    given = dict(samples=samples, seed=seed, progress=callback(progress))
    found = _native.statistics(native(graph), given)
    found["assortativity"] = _native.assortativity(native(graph), {})
    if nulls is None:
        warn_of_ignored("it goes with nulls", swaps=swaps is not None)
    else:
        given.update(nulls=nulls, swaps=swaps)
        sigma, rows, (*_, warning) = _native.small_world(native(graph), given)
        z, p = {name: z for name, z, _ in rows}, {name: p for name, _, p in rows}
        found.update(small_world_sigma=sigma, z=z, p=p)
        if warning:
            warn(warning)
    law = found.pop("power_law")
    return Statistics(power_law=None if law is None else PowerLaw(*law), **found)


@dataclass(frozen=True, eq=False)
class Spectrum(Labeled):
    """Each vertex's size in the first left singular vector, and the largest singular values."""

    singular_values: NDArray[np.float64]
    converged: bool


def spectrum(graph: Graph, count: int = 10, *, progress: Progress = None) -> Spectrum:
    """The `count` largest singular values of the adjacency matrix, and the network values."""
    if count < 1:
        raise ValueError(f"count: must be 1 or more, not {count}")
    given = dict(count=count, progress=callback(progress))
    singular_values, network_values, converged = _native.spectrum(native(graph), given)
    return Spectrum(graph.labels, network_values, singular_values, converged, _name="network_value")


def _rows(option: str, matrix: ArrayLike) -> object:
    rows = np.asarray(matrix, np.float64)
    if rows.ndim != 2:
        raise ValueError(f"{option}: must be a square matrix, not of shape {rows.shape}")
    return rows.tolist()

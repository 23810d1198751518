"""How far apart the vertices lie. Weights are lengths, and `min_length` raises shorter ones."""

from dataclasses import dataclass
from typing import Literal

from . import _native
from ._graph import Graph, native
from ._progress import Progress, callback
from ._results import Labeled
from ._warnings import NO_LENGTHS, warn_of_ignored


@dataclass(frozen=True)
class Extent:
    """The longest distance there is, and the least eccentricity in the largest strong component."""

    diameter: float
    radius: float
    is_connected: bool


@dataclass(frozen=True)
class Efficiency:
    """The mean distance over the ordered pairs that a path joins, and of 1 / distance over all."""

    mean_distance: float | None
    global_efficiency: float
    joined_pairs: int


def eccentricity(
    graph: Graph, *, min_length: float | None = None, progress: Progress = None
) -> Labeled:
    """For each vertex, the greatest distance to one that it reaches.

    >>> sg.eccentricity(sg.from_edges([("a", "b"), ("b", "c")])).to_dict()
    {'a': 2.0, 'b': 1.0, 'c': 2.0}
    """
    given = length_options(graph, min_length, progress)
    return Labeled(graph.labels, _native.eccentricity(native(graph), given), _name="eccentricity")


def diameter(graph: Graph, *, min_length: float | None = None, progress: Progress = None) -> Extent:
    """The diameter and the radius, which take far fewer searches than every eccentricity.

    >>> sg.diameter(sg.lattice([3, 3]))
    Extent(diameter=4.0, radius=2.0, is_connected=True)
    """
    given = length_options(graph, min_length, progress)
    return Extent(*_native.diameter(native(graph), given))


def efficiency(
    graph: Graph, *, min_length: float | None = None, progress: Progress = None
) -> Efficiency:
    """The mean distance and the global efficiency, from one search of all pairs.

    >>> sg.efficiency(sg.lattice([3, 3])).mean_distance
    2.0
    """
    given = length_options(graph, min_length, progress)
    return Efficiency(*_native.efficiency(native(graph), given))


def local_efficiency(
    graph: Graph,
    *,
    variant: Literal["latora", "wang"] = "latora",
    min_length: float | None = None,
    progress: Progress = None,
) -> Labeled:
    """For each vertex, the global efficiency of the graph among its neighbours.

    Args:
        variant: That is Latora and Marchiori's. The Brain Connectivity Toolbox recommends "wang",
            which also weighs each neighbour by its tie to the vertex.

    >>> sg.local_efficiency(sg.from_edges([(1, 2), (2, 3), (3, 1), (3, 4)]))[1]
    1.0
    """
    given = length_options(graph, min_length, progress) | dict(variant=variant)
    return Labeled(graph.labels, _native.local_efficiency(native(graph), given), _name="efficiency")


def length_options(graph: Graph, min_length: float | None, progress: Progress) -> dict[str, object]:
    """The options as the compiled module takes them."""
    if not native(graph).weighted:
        warn_of_ignored(NO_LENGTHS, min_length=min_length is not None)
    return dict(min_length=min_length, progress=callback(progress))

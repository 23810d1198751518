"""Random graphs with the degrees of a given one."""

from . import _native
from ._graph import Graph, native
from ._progress import Progress, callback
from ._warnings import warn


class Rewired(Graph):
    """A graph that `rewire` made. Of its `attempts`, so many `succeeded`."""

    succeeded: int
    attempts: int


def rewire(graph: Graph, *, swaps: int = 10, seed: int = 0, progress: Progress = None) -> Rewired:
    """A random graph in which each vertex keeps its degree: in and out, and towards the other side.

    Pairs of edges trade ends, and make no loop or parallel edge. A weight stays with its edge.
    A graph that hardly mixed gets a warning.

    Args:
        swaps: The attempts for each edge.

    >>> null = sg.rewire(sg.lattice([9, 9], wrap=True), seed=1)
    >>> set(sg.degree(null).values.tolist()), null.attempts
    ({4.0}, 1620)
    """
    given = dict(swaps=swaps, seed=seed, progress=callback(progress))
    made, (succeeded, attempts, warning) = _native.rewire(native(graph), given)
    if warning:
        warn(warning)
    rewired = Rewired(made, graph.labels)
    rewired.succeeded, rewired.attempts = succeeded, attempts
    return rewired

"""Whether the weights of a new graph are lengths or strengths."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._graph import Graph, Merge, assemble, native
from ._labels import Labels
from ._warnings import warn, warn_of_ignored


def merge_rule(merge: Merge, invert_weights: bool | None, has_weights: bool) -> Merge:
    """Parallel strengths add up, unless the greatest is asked for."""
    if not has_weights and merge != "sum":
        if invert_weights:
            raise ValueError("invert_weights: needs weights, or merge='sum' to count the edges")
        warn_of_ignored("the edges have no weights", merge=merge == "max")
    return "sum" if invert_weights and merge == "min" else merge


def once_if_mirrored(
    labels: Labels, ends: NDArray[Any], strengths: NDArray[np.float64]
) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """Each edge from one end only, if all are listed both ways with equal strengths.

    The readers take such a list for a symmetric matrix, whose two halves must not add up.
    """
    given = strengths != 0
    arcs = assemble(labels, ends[given, 0], ends[given, 1], strengths[given], True, "sum")
    sources, targets, sums = native(arcs).edges()
    pairs, back = np.column_stack([sources, targets]), np.lexsort((sources, targets))
    if not (np.array_equal(pairs, pairs[back, ::-1]) and np.allclose(sums, sums[back], 1e-12, 0)):
        return ends, strengths
    once = sources <= targets
    return pairs[once], np.minimum(sums, sums[back])[once]


def settle(
    graph: Graph, invert_weights: bool | None, merge: Merge = "min", name: Hashable | None = None
) -> Graph:
    """Give the weights the meaning asked for, or else warn if they look like strengths.

    Args:
        name: That of the column or attribute of the weights.
    """
    if invert_weights:
        return Graph(native(graph).invert_weights(), graph.labels)
    if invert_weights is None and merge == "min":
        text = name.encode(errors="replace").decode() if isinstance(name, str) else None
        if note := native(graph).strengths_warning(text):
            warn(f"{note} (invert_weights=True makes a length 1 / weight, and False keeps them)")
    return graph

"""Whether the weights of a new graph are lengths or strengths."""

from collections.abc import Hashable

from ._graph import Graph, Merge, native
from ._warnings import warn, warn_of_ignored


def merge_rule(merge: Merge, invert_weights: bool | None, has_weights: bool) -> Merge:
    """Parallel strengths add up, unless the greatest is asked for."""
    if not has_weights and merge != "sum":
        if invert_weights:
            raise ValueError("invert_weights: needs weights, or merge='sum' to count the edges")
        warn_of_ignored("the edges have no weights", merge=merge == "max")
    return "sum" if invert_weights and merge == "min" else merge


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

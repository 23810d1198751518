"""What `skip_unknown=True` does: pass over the vertices that a graph lacks, and say how many."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._graph import Graph
from ._labels import hint_at_twin
from ._results import Labeled
from ._warnings import warn


def known_vertices(graph: Graph, option: str, given: Any, skip_unknown: bool) -> Any:
    """Some vertices, less those that the graph lacks. What is no collection passes as it is."""
    if not skip_unknown or isinstance(given, str) or not isinstance(given, Iterable):
        return given
    labels = list(given)
    warn_of_unknown(graph, option, labels)
    return [label for label in labels if label in graph]


def known_values(graph: Graph, option: str, given: Any, skip_unknown: bool) -> Any:
    """Values by label, less those of vertices that the graph lacks. An array passes as it is."""
    if skip_unknown and hasattr(given, "iloc"):
        warn_of_unknown(graph, option, list(given.index))
        return given[[label in graph for label in given.index]]
    if skip_unknown and isinstance(given, Mapping | Labeled):
        warn_of_unknown(graph, option, list(given.keys()))
        return {label: value for label, value in given.items() if label in graph}
    return given


def warn_of_unknown(graph: Graph, option: str, labels: list[Hashable]) -> None:
    unknown = [label for label in dict.fromkeys(labels) if label not in graph]
    if unknown:
        first = f"{unknown[0]!r}{hint_at_twin(unknown[0], graph)}"
        if not any(label in graph for label in labels):
            raise KeyError(f"{option}: the graph has none of these vertices, such as {first}")
        warn(
            f"{option}: skipped the vertices that the graph lacks ({len(unknown)}), such as {first}"
        )

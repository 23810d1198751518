"""The columns of the compiled table of measures, alone or several at once."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._graph import Graph, VertexValues, grouping, native
from ._progress import Progress, callback
from ._results import Scores
from ._unknown import known_values
from ._warnings import NO_LIST, warn, warn_of_ignored


class Request:
    """Some measures with their options, which are checked and warned of once for any graphs."""

    def __init__(
        self,
        measures: Iterable[str] | None,
        labels: VertexValues | None = None,
        skip_unknown: bool = False,
        progress: Progress = None,
        **options: Any,
    ) -> None:
        names = [measures] if isinstance(measures, str) else measures and list(measures)
        meanings, unused = _native.plan_table({**options, "measures": names})
        self.weights = {name.replace("-", "_"): meaning for name, meaning in meanings}
        self.given = {**options, "measures": list(self.weights), "progress": callback(progress)}
        for name, reason in unused:
            warn_of_ignored(reason, **{name: True})
        takes_labels = "participation" in self.weights
        if takes_labels and labels is None:
            raise ValueError("labels: participation needs the community of each vertex")
        if not takes_labels:
            warn_of_ignored("participation is not among the measures", labels=labels is not None)
            warn_of_ignored(NO_LIST, skip_unknown=skip_unknown)
        self._labels, self._skip_unknown = labels if takes_labels else None, skip_unknown

    def groups(self, graph: Graph) -> NDArray[np.uint32] | None:
        if self._labels is None:
            return None
        known = known_values(graph, "labels", self._labels, self._skip_unknown)
        return grouping(graph, known, "labels")["groups"]

    def run(
        self, graphs: Sequence[tuple[Graph, NDArray[np.uint32] | None]]
    ) -> list[dict[str, Any] | Exception]:
        return _native.centralities([(native(graph), it) for graph, it in graphs], self.given)

    def of_graph(self, graph: Graph) -> dict[str, Any]:
        native(graph)
        [found] = self.run([(graph, self.groups(graph))])
        if isinstance(found, Exception):
            raise found
        for warning in found["warnings"]:
            warn(warning)
        return found


def column(graph: Graph, measure: str, **options: Any) -> Scores:
    [(values, _, _)] = Request([measure], **options).of_graph(graph)["columns"]
    return Scores(graph.labels, values, None, _name=measure)


def eigenvector(graph: Graph, *, progress: Progress = None) -> Scores:
    """The eigenvector of the largest eigenvalue, with length 1. Weights are strengths.

    A graph that is not connected gets a warning, and one without a cycle a ValueError.

    >>> round(sg.eigenvector(sg.from_edges([("a", "b"), ("b", "c")]))["b"] ** 2, 9)
    0.5
    """
    return column(graph, "eigenvector", progress=progress)


def katz(graph: Graph, *, alpha: float = 0.1, progress: Progress = None) -> Scores:
    """The walks that end at each vertex, where one of k edges counts alpha**k, scaled to length 1.

    Weights are strengths. `alpha` must be below one over the largest eigenvalue.
    """
    return column(graph, "katz", alpha=alpha, progress=progress)


def hub(graph: Graph, *, progress: Progress = None) -> Scores:
    """How well each vertex points to authorities. They sum to 1, and weights are strengths."""
    return column(graph, "hub", progress=progress)


def authority(graph: Graph, *, progress: Progress = None) -> Scores:
    """How well hubs point to each vertex. They sum to 1, and weights are strengths."""
    return column(graph, "authority", progress=progress)


def core(graph: Graph) -> Scores:
    """For each vertex, the largest k for which it is in the k-core. Weights and loops are ignored.

    >>> sg.core(sg.from_edges([(1, 2), (2, 3), (3, 1), (3, 4)])).to_dict()
    {1: 2, 2: 2, 3: 2, 4: 1}
    """
    return Scores(graph.labels, column(graph, "core").values.astype(np.int64), None, _name="core")


def participation(graph: Graph, labels: VertexValues, *, skip_unknown: bool = False) -> Scores:
    """How evenly the strength of each vertex goes to the communities that `labels` name.

    >>> path = sg.from_edges([("a", "b"), ("b", "c")])
    >>> sg.participation(path, {"a": "left", "b": "left", "c": "right"})["b"]
    0.5
    """
    return column(graph, "participation", labels=labels, skip_unknown=skip_unknown)

"""Results as the columns of a GeoPackage or of GeoJSON."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._graph import Graph
from ._lines import _FLOWS
from ._results import Labeled


def result_columns(graph: Graph, results: Any) -> dict[str, Any]:
    """What the rows of the results are, and each column's name, values and kind."""
    if hasattr(results, "iloc") and hasattr(results, "columns"):
        if not results.index.is_monotonic_increasing:
            raise ValueError("results: a data frame must have every line, in order")
        of_lines = [
            (str(name), it.astype(float).tolist(), _kind(it)) for name, it in results.items()
        ]
        return dict(rows="lines", columns=of_lines)
    if not isinstance(results, Mapping) or not all(
        isinstance(result, Labeled) for result in results.values()
    ):
        raise TypeError("results: must map names to results, as {'flow': edge_betweenness(graph)}")
    of_vertices = any(result.labels.ndim == 1 for result in results.values())
    labels = graph.labels if of_vertices else graph.edges().labels
    columns = []
    for name, result in results.items():
        if not np.array_equal(result.labels, labels):
            raise ValueError("results: all must have every edge, or all every vertex, in order")
        table = result.values.astype(np.float64).reshape(len(result), -1)
        kind = _kind(result.values)
        if not of_vertices and result._name in _FLOWS:
            kind = "flow"
        endings = [""]
        if result.values.ndim > 1:
            headings = result._columns.labels if result._columns else range(table.shape[1])
            endings = column_endings(headings)
        columns += [(f"{name}{it}", table[:, at].tolist(), kind) for at, it in enumerate(endings)]
    return dict(rows="vertices" if of_vertices else "edges", columns=columns)


def column_endings(headings: Iterable[Any]) -> list[str]:
    """What tells the columns of one result apart, as "_800" does for a cutoff of 800.0."""
    return [f"_{heading}".removesuffix(".0") for heading in headings]


def _kind(values: Any) -> str:
    return "integer" if values.dtype.kind in "biu" else "real"

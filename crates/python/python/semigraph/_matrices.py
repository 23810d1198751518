"""Making graphs from adjacency matrices."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _scipy
from ._graph import Graph, assemble, native
from ._labels import distinct
from ._selection import Selection
from ._strengths import settle


def from_matrix(
    matrix: Any,
    *,
    directed: bool | None = None,
    weighted: bool = True,
    labels: Iterable[Hashable] | None = None,
    invert_weights: bool | None = None,
    drop_negative: bool = False,
    threshold: float | None = None,
    density: float | None = None,
) -> Graph:
    """A graph from a square NumPy array or DataFrame, whose cell (u, v) is an edge from u to v.

    As in `scipy.sparse.csgraph`, a cell that is 0, infinite, NaN or masked is no edge. A DataFrame
    gives the labels, and its columns may be in any order. The options are those of `from_scipy`,
    to which a sparse array is passed on.

    >>> sg.from_matrix([[0, 2], [2, 0]], labels=["a", "b"])
    <semigraph.Graph: 2 vertices, 1 edges, undirected, weighted>
    """
    if hasattr(matrix, "tocoo") and not hasattr(matrix, "iloc"):
        return from_scipy(
            matrix,
            directed=directed,
            weighted=weighted,
            labels=labels,
            invert_weights=invert_weights,
            drop_negative=drop_negative,
            threshold=threshold,
            density=density,
        )
    shape = np.shape(matrix)
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"matrix: must be square, not of shape {shape}")
    if hasattr(matrix, "iloc"):
        own_labels, matrix = _of_frame(matrix)
        labels = own_labels if labels is None else labels
    cells = np.asarray(np.ma.filled(matrix, 0))
    if cells.dtype.kind not in "biuf":
        raise TypeError(f"matrix: the values must be real numbers, not {cells.dtype}")
    rows, columns = np.nonzero((cells != 0) & np.isfinite(cells))
    parts = _scipy.describe("coo", cells.shape, rows, columns, cells[rows, columns])
    selection = Selection(threshold, density, drop_negative)
    return _from_parts(
        parts, directed, weighted and cells.dtype != bool, labels, invert_weights, selection
    )


def from_scipy(
    array: Any,
    *,
    directed: bool | None = None,
    weighted: bool = True,
    labels: Iterable[Hashable] | None = None,
    invert_weights: bool | None = None,
    drop_negative: bool = False,
    threshold: float | None = None,
    density: float | None = None,
) -> Graph:
    """A graph from a square sparse array, whose entry (u, v) is an edge from u to v.

    A stored zero is an edge, and repeated entries add up. The formats csr, csc and coo are read
    straight into the graph's own arrays.

    Args:
        directed: By default, whether the array differs from its transpose by more than rounding:
            a relative 1e-12, or 1e-6 in 32 bits. Of two such values the lesser stays.
        weighted: Whether to use the values. Booleans are never used.
        labels: One for each row. By default they are the numbers from 0.
        invert_weights: True takes the values as strengths, as `read` does, and 0 as no edge. False
            takes them as they are. So does the default, but it warns if they look like strengths.
        drop_negative: Leave out the edges of negative value, also if values are otherwise unused.
        threshold: Keep only the edges whose value is above this, likewise.
        density: Keep the edges of highest value, as many as this share of all pairs, likewise.
    """
    parts = _scipy.parts(array, "array")
    selection = Selection(threshold, density, drop_negative)
    return _from_parts(
        parts, directed, weighted and array.dtype != bool, labels, invert_weights, selection
    )


def _from_parts(
    parts: dict[str, Any],
    directed: bool | None,
    weighted: bool,
    labels: Iterable[Hashable] | None,
    invert_weights: bool | None,
    selection: Selection,
) -> Graph:
    if invert_weights and not weighted:
        raise ValueError(
            "invert_weights: needs the values, but they are Booleans or weighted is False"
        )
    names, rows = None if labels is None else distinct("labels", labels), parts["shape"][0]
    if names is not None and len(names) != rows:
        raise ValueError(f"labels: {len(names)} labels for {rows} rows")
    selects = selection.needs_values or selection.drop_negative
    given = dict(directed=directed, weighted=weighted or selects, labels=names)
    graph = Graph(_native.from_sparse(parts, given), names)
    if selection.needs_values or ((selects or invert_weights) and (parts["values"] < 0).any()):
        sources, targets, values = native(graph).edges()
        ends = np.column_stack([sources, targets])
        ends, values = selection.apply(
            graph.labels, ends, values, graph.directed, bool(invert_weights)
        )
        graph = assemble(graph.labels, ends[:, 0], ends[:, 1], values, graph.directed)
    if selects and not weighted:
        return graph.without_weights()
    return settle(graph, invert_weights)


def _of_frame(frame: Any) -> tuple[list[Hashable], NDArray[Any]]:
    """The labels of a DataFrame, and its cells with the columns in the order of the rows."""
    cells = frame.to_numpy()
    if cells.dtype == object:  # Nullable or mixed types.
        for name, dtype in frame.dtypes.items():
            if dtype.kind not in "biuf":
                raise TypeError(f"matrix: column {name!r} must hold numbers, not {dtype}")
        cells = frame.to_numpy(np.float64, na_value=np.nan)
    rows = distinct("matrix: index", frame.index).tolist()
    columns = distinct("matrix: columns", frame.columns).tolist()
    # `read_csv` leaves the numbers of a header as text.
    places: dict[Hashable, int] = {str(name): at for at, name in enumerate(columns)}
    places.update((name, at) for at, name in enumerate(columns))
    order = [places.pop(row if row in places else str(row), -1) for row in rows]
    if set(order) == set(range(len(rows))):
        return rows, cells[:, order]
    # One side may have the names, and the other only pandas' numbering.
    for names, other in [(rows, columns), (columns, rows)]:
        if other == list(range(len(other))) and all(isinstance(name, str) for name in names):
            return names, cells
    stranger = columns[min(set(range(len(rows))) - set(order))]
    raise ValueError(f"matrix: column {stranger!r} has no row; both must list the same vertices")

"""Making graphs from files and from lists of edges."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._graph import Graph, Merge, assemble
from ._labels import distinct, factorize, hint_at_twin, index_of, table_of_labels, warn_of_doubtful
from ._lines import SpatialGraph
from ._progress import Progress, callback
from ._selection import Selection
from ._strengths import merge_rule, once_if_mirrored, settle
from ._warnings import warn, warn_of_ignored
from ._weights import weight_array


def read(
    path: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    weighted: bool | None = None,
    merge: Literal["min", "sum"] = "min",
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    weight_attribute: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    member: str | None = None,
    vertices: str | os.PathLike[str] | Iterable[Hashable] | None = None,
    bipartite: bool = False,
    invert_weights: bool = False,
    drop_negative: bool = False,
    threshold: float | None = None,
    density: float | None = None,
    oneway: str | None = None,
    reverse: bool = False,
    project: Literal["sources", "targets"] | None = None,
    geometry: bool = False,
    snap: float | None = None,
    split: Literal["points", "crossings"] | None = None,
    crs: str | None = None,
    progress: Progress = None,
) -> Graph:
    """Read a file in any format that the command line reads, and warn of what had to be assumed.

    Labels are integers if all of them are, and otherwise strings.

    Args:
        directed: Overrules the file. A bare edge list is undirected if all edges go both ways.
        weighted: Whether to use the edge values. Naming a `weight_attribute` or three `columns`
            implies it.
        merge: How parallel edges join: "min" suits lengths and "sum" strengths. Without weights,
            "sum" counts them.
        format: Such as "edgelist", "adjlist", "mtx" or "graphml". By default it is guessed.
        columns: The source, target and perhaps weight of a table, by name or position from 1.
        member: The file to read in an archive or a folder, the sheet of a workbook, or the layer
            of a GeoPackage.
        vertices: Every label in the order wanted, or the path of a table of them, so that
            vertices without edges count.
        bipartite: Sources and targets, or rows and columns, are different kinds of vertex.
        invert_weights: The values are strengths, and an edge weighs 1 over their sum, as a length.
            Degree, PageRank and clusters still take the strengths. It implies `weighted`.
        drop_negative: Leave out the edges of negative value.
        threshold: Keep only the edges whose value is above this, with or without `weighted`.
        density: Keep the edges of highest value, as many as this share of all pairs.
        oneway: The column that says which edges lead one way: "yes", "no" and "-1", which leads
            backwards, or a truth value.
        reverse: Turn every arc round.
        project: Keep this side of a bipartite graph. The values then count shared neighbours.
        geometry: Read the coordinates that a file has beside its vertices, and measure lengths by
            them if it has none. Files of lines, such as GeoJSON, need no asking. A graph with
            coordinates is a `SpatialGraph`.
        snap: Make one vertex of the ends of lines within this distance, as in `from_lines`.
        split: Split lines at their junctions, as in `from_lines`.
        crs: The coordinate system, such as "EPSG:4326", or "none" for a plane.
    """
    if invert_weights and weighted is False:
        raise ValueError("invert_weights: needs the weights, but weighted is False")
    if weighted is False and not drop_negative and threshold is None and density is None:
        warn_of_ignored("weighted is False", weight_attribute=weight_attribute is not None)
    table, listed = None, None
    if isinstance(vertices, str | os.PathLike):
        table = vertices
    elif vertices is not None:
        listed = [str(label) for label in vertices]
    if isinstance(columns, str):
        raise TypeError("columns: must be a sequence, such as ('from', 'to')")
    names = None if columns is None else [str(column) for column in columns]
    if weighted is None and (
        invert_weights or weight_attribute is not None or len(names or ()) == 3
    ):
        weighted = True
    given = dict(
        directed=directed,
        weighted=weighted,
        merge=merge,
        format=format,
        columns=names,
        weight_attribute=weight_attribute,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
        member=member,
        vertices=table,
        vertex_labels=listed,
        bipartite=bipartite,
        invert_weights=invert_weights,
        drop_negative=drop_negative,
        threshold=threshold,
        density=density,
        oneway=oneway,
        reverse=reverse,
        project=project,
        geometry=geometry,
        measure_lengths=geometry,
        snap=snap,
        split=split,
        crs=crs,
        progress=callback(progress),
    )
    graph, labels, notes, lines = _native.read(path, given)
    for note in notes:
        warn(f"{os.fspath(path)}: {note}")
    return Graph(graph, labels) if lines is None else SpatialGraph(graph, labels, lines)


def from_edges(
    edges: ArrayLike | Iterable[tuple[Hashable, Hashable] | tuple[Hashable, Hashable, float]],
    weights: ArrayLike | None = None,
    *,
    directed: bool = False,
    vertices: Iterable[Hashable] | None = None,
    merge: Merge = "min",
    invert_weights: bool | None = None,
    drop_negative: bool = False,
    threshold: float | None = None,
    density: float | None = None,
) -> Graph:
    """A graph from rows of (source, target) or (source, target, weight), or an array of such rows.

    Args:
        weights: A number for each edge, if the rows have none.
        vertices: Every label, in the order wanted. By default they are those of the edges, sorted
            if they can be.
        merge: How the weights of parallel edges join. Without weights, "sum" counts them. In an
            undirected graph, (a, b) and (b, a) are parallel.
        invert_weights: True takes the weights as strengths, as `read` does: they add up unless
            `merge` is "max", 0 is no edge, and a list that has every edge both ways counts each
            once. False takes them as they are. So does the default, but it warns if they look like
            strengths.
        drop_negative: Leave out the edges of negative weight.
        threshold: Keep only the rows whose weight is above this.
        density: Keep the edges of highest weight, as many as this share of all pairs.

    >>> calls = sg.from_edges([("a", "b", 4), ("b", "c", 1)], invert_weights=True)
    >>> sg.degree(calls)["a"], sg.shortest_paths(calls, "a")["b"]
    (4.0, 0.25)
    """
    return from_listed(
        edges,
        weights,
        None,
        directed=directed,
        vertices=vertices,
        merge=merge,
        invert_weights=invert_weights,
        selection=Selection(threshold, density, drop_negative),
    )


def from_listed(
    edges: Any,
    weights: ArrayLike | None,
    name: Hashable | None,
    *,
    directed: bool,
    vertices: Iterable[Hashable] | None,
    merge: Merge,
    invert_weights: bool | None,
    selection: Selection,
) -> Graph:
    """`from_edges`, for weights that may have a name."""
    pairs, given = (edges, weights) if weights is not None else _split_weights(edges)
    ends = table_of_labels("edges", pairs, ["source", "target"]).ravel()
    labels, places = factorize(ends)
    if vertices is None:
        warn_of_doubtful(labels)
        if note := _native.check_edges(len(labels), places.astype(np.uint32)):
            warn(note)
    else:
        found, labels = labels.tolist(), distinct("vertices", vertices)
        index = index_of(labels)
        for label in found:
            if label not in index:
                hint = hint_at_twin(label, index)
                raise ValueError(f"vertices: {label!r} has an edge but is not listed{hint}")
        places = np.array([index[label] for label in found], np.intp)[places]
    values = None if given is None else weight_array(given, len(ends) // 2)
    rule, rows = merge_rule(merge, invert_weights, values is not None), places.reshape(-1, 2)
    if values is None:
        if selection.needs_values:
            raise ValueError("threshold and density need weights to choose the edges by")
        warn_of_ignored("the edges have no weights", drop_negative=selection.drop_negative)
    elif selection.needs_values or selection.drop_negative or invert_weights:
        rows, values = selection.apply(labels, rows, values, directed, bool(invert_weights))
        if rule != merge and not directed:
            rows, values = once_if_mirrored(labels, rows, values)
    graph = assemble(labels, rows[:, 0], rows[:, 1], values, directed, rule)
    return settle(graph, invert_weights, rule, name)


def _split_weights(edges: Any) -> tuple[Any, Any]:
    """The pairs and the weights of triples. Any other edges are left as they are, with None."""
    # As one array, a table's large integers would become floats like its weights.
    if hasattr(edges, "columns") and len(edges.columns) > 2:
        raise ValueError("edges: a table must have shape (edges, 2); from_table takes any")
    if hasattr(edges, "__array__"):
        table = np.asarray(edges)
        if table.ndim != 2 or table.shape[1] != 3:
            return table, None
        if len(table) == 2 and table.dtype.kind in "iuf" and np.all(table == np.trunc(table)):
            raise ValueError(
                "edges: shape (2, 3) may be two triples, or a row of sources and one of targets; "
                "give a list of triples, or an array of shape (edges, 2)"
            )
        return table[:, :2], table[:, 2]
    rows = list(edges)
    if not rows or not _is_triple(rows[0]):
        return rows, None
    if isinstance(edges, Mapping):
        raise ValueError(
            "edges: the third part of a multigraph's edge is a key, not a weight; "
            "from_networkx takes the graph"
        )
    for at, row in enumerate(rows):
        if not _is_triple(row):
            raise ValueError(f"edges: row {at} is {row!r}, but must be (source, target, weight)")
    return [(source, target) for source, target, _ in rows], [weight for *_, weight in rows]


def _is_triple(row: object) -> bool:
    return isinstance(row, Sized) and not isinstance(row, str) and len(row) == 3

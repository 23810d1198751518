"""Tables of edges, and of trips."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from importlib.util import find_spec
from typing import Any

import numpy as np

from ._convert import from_listed
from ._graph import Graph, Merge, vertex
from ._labels import Labels, label_array
from ._selection import Selection
from ._unknown import warn_of_unknown


def from_table(
    table: Any,
    source: Hashable = "source",
    target: Hashable = "target",
    weight: Hashable | None = None,
    *,
    directed: bool = False,
    vertices: Iterable[Hashable] | None = None,
    merge: Merge = "min",
    invert_weights: bool | None = None,
    drop_negative: bool = False,
    threshold: float | None = None,
    density: float | None = None,
) -> Graph:
    """A graph from the named columns of a pandas, polars or Arrow table.

    A level of a pandas index counts as a column, as "u" and "v" do in the edges of OSMnx. The
    options are those of `from_edges`.

    >>> import polars as pl
    >>> sg.from_table(pl.DataFrame({"bait": ["a", "b"], "prey": ["b", "c"]}), "bait", "prey")
    <semigraph.Graph: 3 vertices, 2 edges, undirected>
    """
    table = whole_table(table)
    sides = [column_of(table, name) for name in (source, target)]
    weights = None if weight is None else column_of(table, weight)
    return from_listed(
        ends_of(sides),
        weights,
        weight,
        directed=directed,
        vertices=vertices,
        merge=merge,
        invert_weights=invert_weights,
        selection=Selection(threshold, density, drop_negative),
    )


from_pandas = from_table


def trips(graph: Graph, pairs: Any, skip_unknown: bool) -> list[tuple[int, int, float]]:
    """Origins, destinations and trips, as the compiled module takes them."""
    if isinstance(pairs, Mapping) or (hasattr(pairs, "iloc") and pairs.ndim == 1):
        pairs = [(*pair, count) for pair, count in pairs.items()]
    elif hasattr(pairs, "columns"):
        names = list(pairs.column_names if hasattr(type(pairs), "column_names") else pairs.columns)
        named = [name for name in ("origin", "destination", "trips") if name in names]
        if len(named) == 3:
            names = named
        elif named == ["origin", "destination"]:
            names = named + [name for name in names if name not in named]
        pairs = zip(*(np.asarray(column_of(pairs, name)).tolist() for name in names), strict=True)
    rows = []
    for at, row in enumerate(pairs.tolist() if isinstance(pairs, np.ndarray) else pairs):
        if isinstance(row, str) or not isinstance(row, Collection) or len(row) not in (2, 3):
            raise ValueError(f"pairs: row {at} is {row!r}, not (origin, destination[, trips])")
        rows.append((*row, 1.0)[:3])
    if skip_unknown:
        warn_of_unknown(graph, "pairs", [end for row in rows for end in row[:2]])
        rows = [row for row in rows if row[0] in graph and row[1] in graph]
    return [(vertex(graph, "pairs", u), vertex(graph, "pairs", v), count) for u, v, count in rows]


def whole_table(stream: Any) -> Any:
    """A stream as a table, since it can be read only once. Anything else stays as it is."""
    if hasattr(stream, "__array__") or not hasattr(stream, "__arrow_c_stream__"):
        return stream
    if find_spec("pyarrow"):
        import pyarrow

        return pyarrow.RecordBatchReader.from_stream(stream).read_all()
    if find_spec("polars"):
        import polars

        return polars.DataFrame(stream)
    raise ImportError(f"reading a {type(stream).__name__} needs pyarrow or polars")


def column_of(table: Any, name: Hashable) -> Any:
    if hasattr(type(table), "collect"):
        raise TypeError(f"a {type(table).__name__} has no rows yet; collect() gives them")
    # pandas would take an attribute of the instance for a column.
    if hasattr(type(table), "column_names"):
        columns = list(table.column_names)
    elif hasattr(table, "columns"):
        columns = list(table.columns)
    else:
        raise TypeError(f"expected a pandas, polars or Arrow table, not {type(table).__name__}")
    if columns.count(name) > 1:
        raise ValueError(f"{columns.count(name)} columns are named {name!r}")
    if name in columns or (hasattr(table, "iloc") and name in table.columns):
        column = table[name]
        # On the way to NumPy, pyarrow fills the nulls of a dictionary column with other values.
        is_dictionary = hasattr(column, "to_pylist") and hasattr(column.type, "index_type")
        return column.to_pylist() if is_dictionary and column.null_count else column
    levels = [level for level in table.index.names if level] if hasattr(table, "iloc") else []
    if name in levels:
        return table.index.get_level_values(name)
    raise KeyError(f"there is no column {name!r} among {levels + columns}")


def ends_of(sides: list[Any]) -> Labels:
    """Two columns as one array, with no label changed by a cast."""
    arrays = [np.asarray(side) for side in sides]
    kinds = {array.dtype.kind for array in arrays}
    is_uniform = arrays[0].dtype == arrays[1].dtype or kinds in ({"i"}, {"u"})
    if not is_uniform or kinds & {"m", "M"} or any(array.ndim != 1 for array in arrays):
        listed = [side.to_pylist() if hasattr(side, "to_pylist") else side for side in sides]
        arrays = [label_array(side).astype(object) for side in listed]
    return np.column_stack(arrays)

"""Graphs of lines on a map, and the way from their results back to the lines."""

import json
from collections.abc import Hashable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._graph import PICKLE_VERSION, Graph, assemble, check_pickle, restore
from ._labels import Labels
from ._results import Labeled
from ._warnings import warn
from ._weights import weight_array

# The measures that flow along an edge, so that parallel lines share them.
_FLOWS = ("edge_betweenness", "edge_stress")

# The columns that say which lines are bridges and tunnels.
_LEVELS = ("bridge", "tunnel", "layer", "other_tags")


class SpatialGraph(Graph):
    """A graph that knows where its vertices lie, and which row each of its lines came from."""

    def __init__(
        self, native: _native.Graph, labels: Labels, lines: dict[str, Any], index: Any = None
    ) -> None:
        super().__init__(native, labels)
        self._lines = lines
        self._rows = index

    @property
    def points(self) -> NDArray[np.float64]:
        """The x and y of each vertex in the order of `labels`, or NaN where they are unknown."""
        return np.array(self._lines["points"]).reshape(-1, 2)

    def by_line(self, result: Labeled, *, pieces: bool = False) -> Any:
        """A result as a Series on the index of the lines, or a DataFrame for several cutoffs.

        Of parallel lines, the shortest share their betweenness and the others get 0. A two-way line
        among one-way lines gets the sum of its two arcs. For a result on vertices, a line gets the
        mean of its two ends. A row with several lines gets the highest of their values, and one
        with none gets NaN.

        So a line that was split gets the highest value of its pieces. With `pieces`, each has its
        own, in the order and on the index of `pieces()`.
        """
        import pandas as pd

        if not isinstance(result, Labeled):
            raise TypeError(f"expected a result, such as edge_betweenness(graph), not {result!r}")
        of_edges = result.labels.ndim == 2
        if not np.array_equal(result.labels, self.edges().labels if of_edges else self.labels):
            raise ValueError("result: must have every edge or every vertex of this graph, in order")
        table = result.values.astype(np.float64).reshape(len(result), -1)
        edges = self._lines["edges"]
        if of_edges:
            values = table[edges]
        else:
            sources, targets, _ = self._native.edges()
            values = (table[sources[edges]] + table[targets[edges]]) / 2
        if result._name in _FLOWS:
            values *= self._lines["fractions"][:, None]
            # The pickles of format 1 have no arcs back.
            if "back_edges" in self._lines:
                values += table[self._lines["back_edges"]] * self._lines["back_fractions"][:, None]
        rows = np.full((self._lines["row_count"], table.shape[1]), np.nan)
        np.fmax.at(rows, self._lines["rows"], values)
        index = self._index_of_pieces() if pieces else self._rows
        if not pieces and (origins := self._lines.get("origins")) is not None:
            rows = np.fmax.reduceat(rows, np.flatnonzero(np.diff(origins, prepend=-1)))
        if result.values.ndim == 1:
            return pd.Series(rows[:, 0], index, name=result._name)
        heading = result._columns and pd.Index(result._columns.labels, name=result._columns.name)
        return pd.DataFrame(rows, index, heading)

    def pieces(self) -> Any:
        """The lines after `split`, as a GeoDataFrame.

        Each piece has the index and the attributes of its line, and its share of a stated length.
        A row that was not cut is as it was.
        """
        import geopandas

        index = self._index_of_pieces()
        collection = json.loads(self._lines["pieces"])
        found = geopandas.GeoDataFrame.from_features(collection).set_axis(index)
        if "frame" not in self._lines:
            unnamed = "EPSG:4326" if self._lines["is_geographic"] else None
            return found.set_crs(
                collection.get("crs", {}).get("properties", {}).get("name", unnamed)
            )
        pieces = self._lines["frame"].take(self._lines["origins"])
        is_cut = (np.bincount(self._lines["origins"]) > 1)[self._lines["origins"]]
        for key, name in self._lines["lengths"].items():
            # Only a length that was shared has become a number.
            shares = np.array([np.nan if isinstance(it, str) else it for it in found[key]], float)
            if not np.isnan(shares).all():
                pieces[name] = np.where(np.isnan(shares), pieces[name].astype(float), shares)
        shapes = np.where(is_cut, np.asarray(found.geometry), np.asarray(pieces.geometry))
        pieces[pieces.geometry.name] = geopandas.array.from_shapely(shapes, pieces.crs)
        return pieces

    def _index_of_pieces(self) -> Any:
        import pandas as pd

        if (origins := self._lines.get("origins")) is None:
            raise ValueError("pieces: the graph was made without split=")
        return pd.Index(origins) if self._rows is None else self._rows.take(origins)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (PICKLE_VERSION, super().__reduce__()[1], self._lines, self._rows)


def _restore(version: int, parts: tuple[Any, ...], lines: dict[str, Any], index: Any) -> Graph:
    check_pickle(version)
    graph = assemble(*parts) if version == 1 else restore(*parts)
    return SpatialGraph(graph._native, graph.labels, lines, index)


def from_lines(
    lines: Any,
    weight: Hashable | None = None,
    *,
    snap: float | None = None,
    split: Literal["points", "crossings"] | None = None,
    directed: bool | None = None,
    oneway: Hashable | None = None,
) -> SpatialGraph:
    """A weighted graph from a GeoDataFrame or a GeoSeries. `by_line` brings results back to it.

    Ends that coincide are one vertex, unless "u" and "v" name the vertices, as they do in OSMnx.

    Args:
        weight: The column of lengths. By default the lines are measured: in metres on the ellipsoid
            for longitude and latitude, and otherwise in the units of the coordinates.
        snap: Make one vertex of the ends within this distance, in the same units.
        split: Split lines at "points" that they share or where one ends on another, within `snap`,
            or also at all "crossings". The columns "bridge", "tunnel" and "layer" of OpenStreetMap
            keep lines from meeting those that they cross. See `SpatialGraph.pieces`.
        directed: Whether a line leads only from its first point. By default it does only in a table
            of OSMnx that lists two-way streets both ways, and has some that are one-way.
        oneway: The column that says which lines lead one way, as in `read`.
    """
    if not hasattr(lines, "geometry") or not hasattr(lines, "crs"):
        raise TypeError(f"expected a GeoDataFrame or a GeoSeries, not {type(lines).__name__}")
    import shapely

    columns = {name: _column(lines, name) for name in ("u", "v", "oneway")}
    columns = {name: column.tolist() for name, column in columns.items() if column is not None}
    names = [name for name in getattr(lines, "columns", ()) if isinstance(name, str)]
    columns |= {name: lines[name].tolist() for name in names if name.lower() in _LEVELS}
    # Which of these state a length, and so are shared among pieces, is decided as for a file.
    stated: dict[str, Hashable] = {
        name: name
        for name in names
        if split is not None and "len" in name.lower() and lines[name].dtype.kind in "iuf"
    }
    columns |= {name: lines[name].tolist() for name in stated}
    if oneway is not None:
        if (ways := _column(lines, oneway)) is None:
            raise KeyError(f"oneway: there is no column {oneway!r}")
        columns["oneway"] = ways.tolist()
    if weight is not None:
        if (lengths := _column(lines, weight)) is None:
            raise KeyError(f"weight: there is no column {weight!r}")
        columns["weight"] = weight_array(lengths, len(lines)).tolist()
        if weight in getattr(lines, "columns", ()):
            stated["weight"] = weight
    # A feature on each line of text, so that errors count rows.
    features = []
    for row, shape in enumerate(shapely.to_geojson(np.asarray(lines.geometry))):
        values = {name: str(column[row]) for name, column in columns.items()}
        members = f'"properties":{json.dumps(values)},"geometry":{shape or "null"}'
        features.append(f'{{"type":"Feature",{members}}}\n')
    given = dict(
        text="".join(features),
        format="geojson",
        weighted=True,
        merge="min",
        invert_weights=False,
        directed=directed,
        snap=snap,
        split=split,
        oneway=None if oneway is None else "oneway",
        weight_attribute="geometry" if weight is None else "weight",
        crs=_system(lines.crs),
    )
    if lines.crs is None and weight is None:
        warn("lines: they have no CRS, so lengths are in the units of the coordinates")
    graph, labels, notes, arrays = _native.read("lines", given)
    for note in notes:
        warn(f"lines: {note}")
    assert arrays is not None
    if split is not None:
        frame = (
            lines.copy() if hasattr(lines, "columns") else lines.to_frame(lines.name or "geometry")
        )
        arrays |= {"frame": frame, "lengths": stated}
    return SpatialGraph(graph, labels, arrays, lines.index)


def _system(crs: Any) -> str:
    """The name of a system, as far as it matters to lengths."""
    if crs is None:
        return "none"
    if crs.is_geographic:
        return "EPSG:4326"
    code = crs.to_epsg()
    return "none" if code is None else f"EPSG:{code}"


def _column(lines: Any, name: Hashable) -> Any:
    """A column or a level of the index, if there is one of this name."""
    if name in getattr(lines, "columns", ()):
        return lines[name]
    return lines.index.get_level_values(name) if name in lines.index.names else None

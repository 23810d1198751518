"""The graph, and the way from its labels to the numbers that the compiled module uses."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._labels import Labels, hint_at_twin, index_of, label_array
from ._results import Labeled
from ._warnings import warn

Merge: TypeAlias = Literal["min", "max", "sum"]

# Format 1 is a call of `assemble`.
PICKLE_VERSION = 2

VertexValues: TypeAlias = Mapping[Any, Any] | Labeled | ArrayLike
"""By label, as in a dict or a pandas Series, or an array in the order of `Graph.labels`."""


class Graph:
    """An immutable graph with labelled vertices. It may have loops but has no parallel edges.

    Make one with `read`, a function `from_...` or a generator. Algorithms use the weights of a
    graph that has them. `len`, `in` and iteration are over the labels of the vertices.
    """

    def __init__(self, native: _native.Graph, labels: Labels | None = None) -> None:
        if not isinstance(native, _native.Graph):
            raise TypeError("make a Graph with read, from_edges, from_scipy or from_networkx")
        self._native = native
        self._labels = np.arange(native.vertex_count) if labels is None else labels
        self._labels.flags.writeable = False

    @property
    def labels(self) -> Labels:
        """The label of each vertex, in the order that every result has."""
        return self._labels

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return self._native.vertex_count

    @property
    def edge_count(self) -> int:
        """The number of edges, loops included. An undirected edge counts once."""
        return self._native.edge_count

    @property
    def directed(self) -> bool:
        """Whether edges lead one way."""
        return self._native.directed

    @property
    def weighted(self) -> bool:
        """Whether edges have weights."""
        return self._native.weighted

    @property
    def has_strengths(self) -> bool:
        """Whether the weights are the inverses of strengths, as `invert_weights=True` makes them.

        Paths then take the weights, and degree, PageRank and clusters the strengths.
        """
        return self._native.has_strengths

    def strengths(self) -> Labeled:
        """Each edge as degree, PageRank and clusters weigh it: as it was before any inverting."""
        return labeled_edges(self, *self._native.given_edges())

    def edges(self) -> Labeled:
        """The weight of each edge, or 1. An undirected edge comes once."""
        return labeled_edges(self, *self._native.edges())

    def neighbors(self, vertex: Hashable) -> Labels:
        """The labels of the vertices that edges lead to from this one, in the order of `labels`."""
        return self._labels[self._native.neighbors(self._number("vertex", vertex))]

    def subgraph(self, vertices: Iterable[Hashable]) -> "Graph":
        """These vertices, or those of a result, with the edges among them. Their order stays."""
        labels = vertices.labels if isinstance(vertices, Labeled) else vertices
        kept = np.zeros(self.vertex_count, bool)
        kept[self._numbers("vertices", labels)] = True
        sources, targets, weights = self._native.given_edges()
        inside, places = kept[sources] & kept[targets], np.cumsum(kept) - 1
        ends = places[sources[inside]], places[targets[inside]]
        values = weights[inside] if self.weighted else None
        parts = self._labels[kept], *ends, values, self.directed
        sides = None if self._native.is_target is None else self._native.is_target[kept]
        return restore(PICKLE_VERSION, parts, self.has_strengths, self._native.length_noise, sides)

    def reverse(self) -> "Graph":
        """The same graph with every arc turned round."""
        if not self.directed:
            warn("the graph is undirected, so reversing it has no effect")
        return Graph(self._native.reversed(), self._labels)

    def with_sides(self, sources: Iterable[Hashable]) -> "Graph":
        """The same graph as a bipartite one, with these vertices on one side and the targets on the
        other. `project` needs that, and `rewire` keeps it. `read(bipartite=True)` gives it too.
        """
        is_target = np.ones(self.vertex_count, bool)
        is_target[self._numbers("sources", sources)] = False
        return Graph(self._native.with_sides(is_target), self._labels)

    def project(self, side: Literal["sources", "targets"]) -> "Graph":
        """One side of a bipartite graph. A weight counts the neighbours that two vertices share.

        The counts are strengths, so paths take 1 / count as the length.

        >>> guests = sg.from_edges([("Ann", "tea"), ("Bo", "tea"), ("Ann", "ball"), ("Bo", "ball")])
        >>> guests.with_sides(["Ann", "Bo"]).project("sources").strengths().to_dict()
        {('Ann', 'Bo'): 2.0}
        """
        if (is_target := self._native.is_target) is None:
            raise ValueError("project: needs the sides of with_sides, or of read(bipartite=True)")
        labels = self._labels[is_target == (side == "targets")]
        return Graph(_native.project(self._native, dict(project=side, labels=labels)), labels)

    def without_weights(self) -> "Graph":
        """The same graph with every edge counting as 1."""
        return Graph(self._native.without_weights(), self._labels)

    def to_scipy(self) -> Any:
        """The adjacency matrix as a `scipy.sparse.csr_array`, in the order of `labels`."""
        from scipy.sparse import csr_array

        rows, columns, weights = self._native.edges()
        back = (rows != columns) & (not self.directed)
        places = np.append(rows, columns[back]), np.append(columns, rows[back])
        return csr_array((np.append(weights, weights[back]), places), (self.vertex_count,) * 2)

    def to_networkx(self) -> Any:
        """A NetworkX Graph or DiGraph, with any weights in the attribute "weight"."""
        import networkx as nx

        graph, edges = nx.DiGraph() if self.directed else nx.Graph(), self.edges().to_dict()
        graph.add_nodes_from(self._labels.tolist())
        if self.weighted:
            graph.add_weighted_edges_from((*ends, weight) for ends, weight in edges.items())
        else:
            graph.add_edges_from(edges)
        return graph

    def to_igraph(self) -> Any:
        """An igraph Graph, with the labels in the vertex attribute "name" unless they are indices.

        Any weights are in "weight", the strengths behind them in "strength", and sides in "type".

        >>> sg.from_edges([("a", "b")]).to_igraph().vs["name"]
        ['a', 'b']
        """
        import igraph

        sources, targets, weights = self._native.edges()
        graph = igraph.Graph(self.vertex_count, np.column_stack([sources, targets]), self.directed)
        if (labels := self._labels.tolist()) != list(range(self.vertex_count)):
            graph.vs["name"] = labels
        if self._native.is_target is not None:
            graph.vs["type"] = self._native.is_target.tolist()
        if self.weighted:
            graph.es["weight"] = weights.tolist()
        if self.has_strengths:
            graph.es["strength"] = self._native.given_edges()[2].tolist()
        return graph

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        results: Mapping[str, Labeled] | Any = None,
    ) -> None:
        """Write a file, with the labels as text, and warn of what its format cannot hold.

        Args:
            format: Such as "csv", "graphml" or "parquet". By default the extension tells. "gpkg"
                and "geojson" hold the features of the file that `read` made the graph of.
            results: Columns for those two formats, by name. Results on edges go on the lines, and
                results on vertices make a point of each vertex. A data frame, as `angular` gives,
                has a row for each line.
        """
        given = dict(format=format, labels=[str(label) for label in self])
        if results is not None:
            from ._features import result_columns

            given |= result_columns(self, results)
        for note in _native.write(self._native, path, given):
            warn(f"{os.fspath(path)}: {note}")

    def __len__(self) -> int:
        return self.vertex_count

    def __bool__(self) -> bool:
        """True, also for a graph without vertices."""
        return True

    def __iter__(self) -> Iterator[Any]:
        return iter(self._labels.tolist())

    def __contains__(self, label: Hashable) -> bool:
        return label in self._index

    def __repr__(self) -> str:
        kind = ("directed" if self.directed else "undirected") + ", weighted" * self.weighted
        kind += " by 1 / strength" * self.has_strengths
        return f"<semigraph.Graph: {self.vertex_count} vertices, {self.edge_count} edges, {kind}>"

    def __reduce__(self) -> tuple[Any, ...]:
        sources, targets, weights = self._native.given_edges()
        parts = self._labels, sources, targets, weights if self.weighted else None, self.directed
        meaning = self.has_strengths, self._native.length_noise, self._native.is_target
        return restore, (PICKLE_VERSION, parts, *meaning)

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return index_of(self._labels)

    def _number(self, option: str, label: Hashable) -> int:
        try:
            return self._index[label]
        except KeyError:
            hint = hint_at_twin(label, self._index)
            raise KeyError(f"{option}: the graph has no vertex {label!r}{hint}") from None

    def _numbers(self, option: str, labels: Iterable[Hashable]) -> list[int]:
        if isinstance(labels, str) or not isinstance(labels, Iterable):
            raise TypeError(f"{option}: must be a collection of vertices, such as [{labels!r}]")
        if str(getattr(labels, "dtype", "")) == "bool" and self._labels.dtype != object:
            raise TypeError(f"{option}: must be labels and not a mask; graph.labels[mask] has them")
        return [self._number(option, label) for label in labels]


def assemble(
    labels: Labels,
    sources: NDArray[Any],
    targets: NDArray[Any],
    weights: NDArray[np.float64] | None,
    directed: bool,
    merge: str = "min",
) -> Graph:
    """The graph of edges whose ends are positions in `labels`."""
    given = dict(labels=labels, vertices=len(labels), directed=directed, merge=merge)
    ends = sources.astype(np.uint32), targets.astype(np.uint32)
    if weights is None and merge == "sum":
        counts = Graph(_native.from_edges(*ends, np.ones(len(sources)), given), labels)
        return weighted_if_merged(counts, len(sources))
    return Graph(_native.from_edges(*ends, weights, given), labels)


def restore(
    version: int,
    parts: tuple[Any, ...],
    has_strengths: bool,
    noise: float,
    is_target: NDArray[np.bool_] | None = None,
) -> Graph:
    """The graph that `assemble` makes of `parts`, with what was known of its weights and sides."""
    check_pickle(version)
    graph = assemble(*parts)
    if is_target is not None:
        graph = Graph(graph._native.with_sides(is_target), graph.labels)
    if has_strengths:
        return Graph(graph._native.invert_weights(), graph.labels)
    return Graph(graph._native.with_length_noise(noise), graph.labels) if noise else graph


def check_pickle(version: int) -> None:
    if version > PICKLE_VERSION:
        raise ValueError(f"this graph was pickled in format {version}, by a later semigraph")


def weighted_if_merged(counts: Graph, listed: int) -> Graph:
    """A graph whose weights count `listed` edges. If each is 1, it is faster without them."""
    return counts if counts.edge_count < listed else counts.without_weights()


def native(graph: Graph) -> _native.Graph:
    """The compiled graph behind an argument that should be a `Graph`."""
    if not isinstance(graph, Graph):
        raise TypeError(
            f"expected a semigraph.Graph, not {type(graph).__module__}.{type(graph).__name__}; "
            "make one with read, from_edges, from_table, from_matrix, from_networkx or the like"
        )
    return graph._native


def labeled_edges(
    graph: Graph, sources: NDArray[np.int64], targets: NDArray[np.int64], values: NDArray[Any]
) -> Labeled:
    ends = graph.labels[np.column_stack([sources, targets])]
    return Labeled(ends, values, _name="weight", _either_way=not graph.directed)


def vertex(graph: Graph, option: str, label: Hashable) -> int:
    """The number of a vertex."""
    return graph._number(option, label)


def vertices(graph: Graph, option: str, labels: Iterable[Hashable] | None) -> list[int] | None:
    """The numbers of some vertices."""
    return None if labels is None else graph._numbers(option, labels)


def by_vertex(graph: Graph, option: str, values: VertexValues, default: Any = None) -> list[Any]:
    """A value, or a row, for each vertex. One that is left out gets `default`, if there is one."""
    given: Any = values.to_dict() if isinstance(values, Labeled) else values
    if isinstance(given, Mapping):
        pairs = list(given.items())
    elif hasattr(given, "iloc"):
        pairs = list(zip(given.index, given.to_numpy().tolist(), strict=True))
    else:
        listed = given.tolist() if isinstance(given, np.ndarray) else list(given)
        if len(listed) != graph.vertex_count:
            raise ValueError(f"{option}: {len(listed)} values for {graph.vertex_count} vertices")
        return list(listed)
    found = {vertex(graph, option, label): value for label, value in pairs}
    if len(found) < len(pairs):
        raise ValueError(f"{option}: a vertex is listed twice")
    if default is None and len(found) < graph.vertex_count:
        missing = next(label for label, number in graph._index.items() if number not in found)
        raise ValueError(f"{option}: vertex {missing!r} has no value")
    if pairs and np.ndim(pairs[0][1]):
        default = [default] * len(pairs[0][1])
    return [found.get(number, default) for number in range(graph.vertex_count)]


def weights(graph: Graph, option: str, values: VertexValues | None) -> list[float] | None:
    """A number for each vertex, which is 0 for one that is left out."""
    return None if values is None else by_vertex(graph, option, values, 0.0)


def grouping(graph: Graph, groups: VertexValues, option: str = "groups") -> dict[str, Labels]:
    """The names of the groups in order of first appearance, and the group of each vertex."""
    numbers: dict[object, int] = {}
    numbered = [numbers.setdefault(name, len(numbers)) for name in by_vertex(graph, option, groups)]
    return {"labels": label_array(numbers), "groups": np.array(numbered, np.uint32)}

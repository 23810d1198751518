"""Making graphs from those of NetworkX, igraph and rustworkx."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _weights
from ._graph import Graph, Merge, assemble, weighted_if_merged
from ._labels import Labels, distinct, index_of, label_array
from ._strengths import merge_rule, settle
from ._warnings import warn


def from_networkx(
    graph: Any,
    weight: Hashable | None = None,
    *,
    merge: Merge = "min",
    invert_weights: bool | None = None,
) -> Graph:
    """A graph from any NetworkX graph or view, with the nodes in their order.

    Args:
        weight: The edge attribute that holds the weights. An edge without it weighs 1, with a
            warning.
        merge: How the weights of parallel edges join. Without weights, "sum" counts them.
        invert_weights: Whether the weights are strengths, as in `from_edges`.
    """
    if not hasattr(graph, "_adj"):
        raise TypeError(f"expected a NetworkX graph, not {type(graph).__name__}")
    if callable(weight):
        raise TypeError("weight: must name an edge attribute, and not be a function")
    if edge := uneven_edge(graph, weight):
        warn(
            f"the two arcs behind the edge {edge} differ in {weight!r}, and only one of them counts"
        )
    merge = merge_rule(merge, invert_weights, weight is not None)
    counts = weight is None and merge == "sum" and graph.is_multigraph()
    made, missing = convert_adjacency(
        graph, graph._adj, weight, weight is not None or counts, merge
    )
    if counts:
        made = weighted_if_merged(made, graph.number_of_edges())
    elif missing:
        _weights.warn_of_missing(weight, missing, graph.number_of_edges())
    return settle(made, invert_weights, merge, weight)


def uneven_edge(graph: Any, weight: Hashable | None) -> tuple[Hashable, Hashable] | None:
    """An undirected edge that weighs differently from its two ends.

    Only a view of a directed graph can have one, since it shows each end its own arc.
    """
    if weight is None or graph.is_directed():
        return None
    viewed = graph
    while hasattr(viewed, "_graph") and not viewed.is_directed():
        viewed = viewed._graph
    if not viewed.is_directed():
        return None

    def weights(data: Any) -> Any:
        if graph.is_multigraph():
            return {key: each.get(weight, 1) for key, each in data.items()}
        return data.get(weight, 1)

    for source, neighbors in graph._adj.items():
        for target, data in neighbors.items():
            back = graph._adj[target][source]
            if data is not back and weights(data) != weights(back):
                return source, target
    return None


def convert_adjacency(
    graph: Any, adjacency: Any, weight: Hashable | None, weighted: bool, merge: Merge
) -> tuple[Graph, int]:
    """The graph, and the number of edges that lack the weight.

    `adjacency` holds the successors or the predecessors of a NetworkX graph.
    """
    labels = label_array(graph)
    given = dict(
        labels=labels,
        weight=weight,
        weighted=weighted,
        to_float=_weights.of_edge,
        merge=merge,
        directed=graph.is_directed(),
        multigraph=graph.is_multigraph(),
    )
    made, missing = _native.from_adjacency(adjacency, index_of(labels), given)
    return Graph(made, labels), missing


def from_igraph(
    graph: Any,
    weight: str | None = None,
    *,
    merge: Merge = "min",
    invert_weights: bool | None = None,
) -> Graph:
    """A graph from one of igraph, with the vertices in their order.

    The labels are the vertex attribute "name" if there is one, and otherwise the indices. A
    Boolean "type" that every edge keeps to gives the sides. The options are those of
    `from_networkx`.

    >>> import igraph
    >>> sg.from_igraph(igraph.Graph.Ring(5))
    <semigraph.Graph: 5 vertices, 5 edges, undirected>
    """
    if not hasattr(graph, "get_edgelist"):
        raise TypeError(f"expected an igraph graph, not {type(graph).__name__}")
    labels = np.arange(graph.vcount())
    if "name" in graph.vertex_attributes():
        names = graph.vs["name"]
        if None in names:
            raise ValueError(f"vertex {names.index(None)} has no name, though others do")
        labels = distinct("name", names)
    ends, values = _pairs(graph.get_edgelist()), None
    if weight is not None:
        listed = graph.es[weight] if weight in graph.edge_attributes() else [None] * len(ends)
        values = _floats(weight, listed, labels[ends])
    merge = merge_rule(merge, invert_weights, weight is not None)
    made = assemble(labels, ends[:, 0], ends[:, 1], values, graph.is_directed(), merge)
    types = label_array(graph.vs["type"] if "type" in graph.vertex_attributes() else [])
    if set(map(type, types)) == {bool} and (types[ends[:, 0]] != types[ends[:, 1]]).all():
        made = Graph(made._native.with_sides(types.astype(bool)), labels)
    return settle(made, invert_weights, merge, weight)


def from_rustworkx(
    graph: Any,
    weight: Callable[[Any], float] | Hashable | None = None,
    *,
    merge: Merge = "min",
    invert_weights: bool | None = None,
) -> Graph:
    """A graph from a `PyGraph` or `PyDiGraph`, labelled by the node indices.

    Args:
        weight: A function of an edge's payload, such as `float`, or a key of payloads that are
            dicts. An edge without that key weighs 1, with a warning.
        merge: How the weights of parallel edges join. Without weights, "sum" counts them.
        invert_weights: Whether the weights are strengths, as in `from_edges`.

    >>> import rustworkx
    >>> sg.from_rustworkx(rustworkx.generators.cycle_graph(5))
    <semigraph.Graph: 5 vertices, 5 edges, undirected>
    """
    if not hasattr(graph, "weighted_edge_list"):
        raise TypeError(f"expected a rustworkx graph, not {type(graph).__name__}")
    # Removing a node leaves a gap in the indices.
    labels = np.sort(np.array(graph.node_indices(), np.int64))
    ends, values = _pairs(graph.edge_list()), None
    if weight is not None:
        values = _floats(weight, [_weight_in(payload, weight) for payload in graph.edges()], ends)
    sources, targets = np.searchsorted(labels, ends.T)
    merge = merge_rule(merge, invert_weights, weight is not None)
    made = assemble(labels, sources, targets, values, hasattr(graph, "in_degree"), merge)
    return settle(made, invert_weights, merge, weight)


def _weight_in(payload: Any, weight: Callable[[Any], float] | Hashable) -> Any:
    if callable(weight):
        return weight(payload)
    if payload is None or isinstance(payload, Mapping):
        return (payload or {}).get(weight)
    raise TypeError(f"weight: the payload {payload!r} has no keys; give a function, such as float")


def _pairs(edges: Any) -> NDArray[np.int64]:
    return np.array(edges, np.int64).reshape(-1, 2)


def _floats(attribute: Hashable, listed: Sequence[Any], ends: Labels) -> NDArray[np.float64]:
    """The weights of the edges between `ends`, of which None counts as 1."""
    _weights.warn_of_missing(attribute, sum(value is None for value in listed), len(listed))
    edges = zip(listed, ends.tolist(), strict=True)
    return np.array([1.0 if w is None else _weights.of_edge(w, u, v) for w, (u, v) in edges])

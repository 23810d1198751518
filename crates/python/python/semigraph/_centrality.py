"""How central each vertex or edge is."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Sized
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, cast

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import column
from ._graph import Graph, VertexValues, by_vertex, native, vertices, weights
from ._labels import Labels, label_array
from ._pandas import Columns
from ._progress import Progress, callback
from ._results import Labeled, PageRank, Scores
from ._tables import trips
from ._unknown import known_values, known_vertices, warn_of_unknown
from ._warnings import NO_LENGTHS, NO_LIST, warn, warn_of_ignored

if TYPE_CHECKING:
    from typing_extensions import Unpack

Method: TypeAlias = Literal["lanes", "batch", "dijkstra-triple", "dijkstra-pair", "bellman-ford"]

# What each measure of the compiled table rests on: "paths", "distances" or "other".
_BASES = {name: basis for name, _, basis in _native.measures()}
# The options that name vertices.
_LISTS = {"sources", "targets", "source_weights", "target_weights", "pairs", "states", "groups"}


class ProgressOptions(TypedDict, total=False):
    progress: Progress


class ColumnOptions(ProgressOptions, total=False):
    """What a measure that is not on the search may take. `centralities` describes the options."""

    alpha: float
    labels: VertexValues
    min_length: float | None
    variant: Literal["latora", "wang"]


class SearchOptions(ProgressOptions, total=False):
    """What every shortest-path centrality takes. `betweenness` describes the options."""

    method: Method
    min_length: float | None
    tolerance: float | None
    memory: int | None
    checkpoint: str | os.PathLike[str] | None
    skip_unknown: bool


class CountOptions(SearchOptions, total=False):
    semiring: Literal["min-plus", "max-times"]


class SourceOptions(SearchOptions, total=False):
    sources: Iterable[Hashable] | None
    samples: int | None
    seed: int
    cutoff: float | Sequence[float] | None


class PairOptions(SourceOptions, CountOptions, total=False):
    targets: Iterable[Hashable] | None
    source_weights: VertexValues | None
    target_weights: VertexValues | None
    decay: float | None
    pairs: Any


class ClosenessOptions(SourceOptions, total=False):
    current_flow: bool


class GroupOptions(PairOptions, total=False):
    normalize: bool
    endpoints: bool


class BetweennessOptions(PairOptions, total=False):
    normalize: bool
    current_flow: bool
    epsilon: float | None
    delta: float
    top: int | None


def betweenness(  # type: ignore[misc]
    graph: Graph,
    *,
    endpoints: bool = False,
    method: Method = "lanes",
    **options: "Unpack[BetweennessOptions]",
) -> Scores:
    """For each vertex, the sum over pairs of the share of their shortest paths through it.

    Weights are lengths. In an undirected graph each unordered pair counts once.

    Args:
        endpoints: Count the ends of a path as lying on it.
        method: All give the same scores. All but "lanes" take only `endpoints` and `normalize`,
            and "batch" also `sources` and `samples`.
            The other measures have "lanes" and "bellman-ford".
        semiring: With "max-times", weights are probabilities and the most reliable paths count.
        normalize: Divide by the number of pairs, as NetworkX does.
        current_flow: Count electrical currents in place of shortest paths, in an undirected graph
            whose weights are resistances. It goes with `normalize`, `endpoints` and `samples`.
        sources, targets: Count only the paths from these vertices, and to these.
        source_weights, target_weights: A pair counts for the product of the two.
        cutoff: Count only pairs at most this far apart. A sequence gives a column for each.
        decay: A pair at distance d counts exp(-decay * d).
        pairs: Count only these rows of (origin, destination) or (origin, destination, trips), each
            once. A table gives them by its columns of those names, or else by position, and a dict
            has the trips of each pair.
        skip_unknown: In all of those, pass over the vertices that the graph lacks, with a warning.
        samples: Estimate from this many sources, drawn by `seed`.
        epsilon, delta: Estimate each normalised score to within `epsilon`, but for a chance of
            `delta` (0.1). With `top`, only so many of the highest need be that close.
        min_length: Raise shorter lengths, zero included, to this one.
        tolerance: Let a detour tie that is longer by this fraction of its last edge. By default
            short decimals are compared exactly, and others tie within 1e-9 of a typical length
            or the noise of their coordinates.
        memory: About how many bytes the searches may take together; by default, half of what the
            process may use.
        checkpoint: A file to resume from, and to save to once a minute and on Ctrl-C.
        progress: A function of (done, total), or a tqdm bar.

    >>> path = sg.from_edges([("a", "b"), ("b", "c")])
    >>> sg.betweenness(path)["b"]
    1.0
    >>> sg.betweenness(path, pairs={("a", "c"): 5})["b"]
    5.0
    >>> round(sg.betweenness(path, decay=0.5)["b"], 3)
    0.368
    >>> links = sg.from_edges([("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.8)])
    >>> sg.betweenness(links, semiring="max-times")["b"]
    1.0
    >>> round(sg.betweenness(sg.from_edges([(0, 1), (1, 2), (2, 0)]), current_flow=True)[0], 3)
    0.333
    """
    given = cast(BetweennessOptions, {**options, "method": method})
    return _measure(graph, "betweenness", given, BetweennessOptions, endpoints=endpoints)


def edge_betweenness(graph: Graph, **options: "Unpack[BetweennessOptions]") -> Scores:
    """Like `betweenness`, for each edge. It does not take `endpoints`.

    With `current_flow`, a score is half of the current over all pairs, as in NetworkX.
    """
    return _measure(graph, "betweenness", options, BetweennessOptions, edges=True)


def group_betweenness(
    graph: Graph,
    groups: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]],
    **options: "Unpack[GroupOptions]",
) -> Scores:
    """For each group, the sum over pairs outside it of the share of shortest paths that meet it.

    The groups share one search, so give all those of a permutation test at once. The result goes by
    their names in a dict, and otherwise by their positions. See `betweenness` for options.

    >>> path = sg.from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])
    >>> sg.group_betweenness(path, {"one": ["c"], "two": ["b", "c"]}).to_dict()
    {'one': 4.0, 'two': 2.0}
    """
    given = _given(graph, "group_betweenness", options, GroupOptions)
    named = dict(groups.items() if hasattr(groups, "items") else enumerate(groups))
    for name, group in named.items():
        if isinstance(group, str) or not isinstance(group, Iterable):
            raise TypeError(f"groups: {group!r} is no list of vertices; one group is [[a, b]]")
        named[name] = list(group)
    if given.get("skip_unknown"):
        warn_of_unknown(graph, "groups", [label for group in named.values() for label in group])
        named = {name: [it for it in group if it in graph] for name, group in named.items()}
    given["groups"] = [vertices(graph, "groups", group) for group in named.values()]
    columns, samples = _native.group_betweenness(native(graph), given)
    _warn_of_unused(graph, "paths", given)
    warn_of_ties(graph, {**given, "takes_tolerance": True})
    return _scores(label_array(named), columns, samples, "group_betweenness", given)


def stress(graph: Graph, **options: "Unpack[PairOptions]") -> Scores:
    """For each vertex, the number of shortest paths through it. See `betweenness` for options."""
    return _measure(graph, "stress", options, PairOptions)


def edge_stress(graph: Graph, **options: "Unpack[PairOptions]") -> Scores:
    """For each edge, the number of shortest paths along it. See `betweenness` for options."""
    return _measure(graph, "stress", options, PairOptions, edges=True)


def closeness(graph: Graph, **options: "Unpack[ClosenessOptions]") -> Scores:
    """One over the mean distance to each vertex, times the share of the others that reach it.

    With a `cutoff`, only those within it count as reaching. With `current_flow`, it is one over
    the sum of the effective resistances to the rest of the component, as in NetworkX. See
    `betweenness` for options.
    """
    return _measure(graph, "closeness", options, ClosenessOptions)


def harmonic(graph: Graph, **options: "Unpack[SourceOptions]") -> Scores:
    """For each vertex, the sum of one over the distances to it. See `betweenness` for options."""
    return _measure(graph, "harmonic", options, SourceOptions)


def percolation(graph: Graph, states: VertexValues, **options: "Unpack[CountOptions]") -> Scores:
    """Betweenness with each source weighted by its state, from 0 to 1.

    A row of states for each vertex gives a column of scores for each time step, from one search.
    A vertex that is left out has state 0. See `betweenness` for options.
    """
    given = _given(graph, "percolation", options, CountOptions)
    states = known_values(graph, "states", states, bool(given.get("skip_unknown")))
    table = np.array(by_vertex(graph, "states", states, 0.0), np.float64)
    if table.ndim > 2:
        raise ValueError("states: must have a number or a row of numbers for each vertex")
    if isinstance(states, Sized) and len(states) < graph.vertex_count:
        left_out = graph.vertex_count - len(states)
        warn(f"states: {left_out} left out of {graph.vertex_count}, taken as 0")
    given["states"] = np.atleast_2d(table.T).tolist()
    columns, _ = _native.percolation(native(graph), given)
    _warn_of_unused(graph, "paths", given)
    warn_of_ties(graph, {**given, "takes_tolerance": True})
    names = cast(Any, states).columns if hasattr(states, "iloc") and table.ndim == 2 else None
    steps = Columns("step", label_array(range(len(columns)) if names is None else names))
    values = _table(columns, table.ndim == 2)
    return Scores(graph.labels, values, None, _name="percolation", _columns=steps)


def degree(graph: Graph, incidence: Literal["both", "in", "out"] = "both") -> Labeled:
    """For each vertex, the number of its edges or the sum of their weights. A loop counts twice."""
    [values], _ = _native.degree(native(graph), dict(incidence=incidence))
    if not graph.directed:
        warn_of_ignored("the graph is undirected", incidence=incidence != "both")
    return Labeled(graph.labels, values, _name="degree")


def pagerank(
    graph: Graph,
    *,
    damping: float = 0.85,
    personalization: VertexValues | None = None,
    personalize: Mapping[Any, float] | Iterable[Hashable] | None = None,
    tolerance: float = 1e-10,
    accelerate: bool = True,
    iterations: int = 1000,
    skip_unknown: bool = False,
    progress: Progress = None,
) -> PageRank:
    """Where a random surfer spends its time. Weights are strengths.

    Args:
        damping: The chance of following an edge rather than jumping.
        personalization: How likely a jump is to land on each vertex, in any unit.
        personalize: The only vertices that jumps land on, all alike or with a weight for each.
        skip_unknown: In those two, pass over the vertices that the graph lacks, with a warning.
        tolerance: Stop once an iteration changes the scores by less than this in all.
        accelerate: Reach the tolerance by shortcuts, not by the plain power method.

    >>> path = sg.from_edges([("a", "b"), ("b", "c")])
    >>> round(sg.pagerank(path, damping=0.5, personalize=["a"])["a"], 3)
    0.583
    """
    personalization = known_values(graph, "personalization", personalization, skip_unknown)
    teleport = weights(graph, "personalization", personalization)
    if personalization is None and personalize is None:
        warn_of_ignored(NO_LIST, skip_unknown=skip_unknown)
    if personalize is not None:
        if teleport is not None:
            raise ValueError("personalize: give either this or personalization")
        if isinstance(personalize, Mapping | Labeled) or hasattr(personalize, "iloc"):
            teleport = weights(
                graph, "personalize", known_values(graph, "personalize", personalize, skip_unknown)
            )
        else:
            listed = known_vertices(graph, "personalize", personalize, skip_unknown)
            chosen = set(vertices(graph, "personalize", listed) or ())
            teleport = [float(vertex in chosen) for vertex in range(graph.vertex_count)]
    values, done, converged = _native.pagerank(
        native(graph),
        dict(
            damping=damping,
            personalization=teleport,
            tolerance=tolerance,
            accelerate=accelerate,
            iterations=iterations,
            progress=callback(progress),
        ),
    )
    return PageRank(graph.labels, values, done, converged, _name="pagerank")


def table_functions() -> dict[str, Callable[..., Scores]]:
    """A function for each row of the table of measures. Typed ones refine most of them."""
    accepted = {"paths": PairOptions, "distances": SourceOptions, "other": ColumnOptions}

    def of_row(name: str, about: str, basis: str) -> Callable[..., Scores]:
        def function(graph: Graph, **options: Any) -> Scores:
            if basis == "other":
                _given(graph, name, cast(ProgressOptions, options), ColumnOptions)
                return column(graph, name, **options)
            return _measure(graph, name, cast(ProgressOptions, options), accepted[basis])

        function.__name__ = function.__qualname__ = name.replace("-", "_")
        function.__doc__ = f"{about}. Options: {', '.join(accepted[basis].__annotations__)}."
        return function

    return {it.__name__: it for it in (of_row(*row) for row in _native.measures())}


def _given(graph: Graph, function: str, options: ProgressOptions, accepted: type) -> dict[str, Any]:
    """The options as the compiled module takes them."""
    native(graph)
    given = dict(cast(dict[str, Any], options))
    for name in given:
        if name not in accepted.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    if given.get("samples") is not None and given.get("epsilon") is not None:
        raise ValueError("give samples or epsilon, not both")
    if "delta" in given and given.get("epsilon") is None:
        raise ValueError("delta: needs epsilon")
    skips = bool(given.get("skip_unknown"))
    for name in ("sources", "targets"):
        given[name] = vertices(graph, name, known_vertices(graph, name, given.get(name), skips))
    for name in ("source_weights", "target_weights"):
        given[name] = weights(graph, name, known_values(graph, name, given.get(name), skips))
    if given.get("pairs") is not None:
        given["pairs"] = trips(graph, given["pairs"], skips)
    if given.get("cutoff") is not None:
        given["cutoffs"] = np.ravel(given["cutoff"]).tolist()
        if not given["cutoffs"]:
            raise ValueError("cutoff: must not be empty")
    return {"delta": 0.1, **given, "progress": callback(given.get("progress"))}


def _measure(
    graph: Graph,
    measure: str,
    options: ProgressOptions,
    accepted: type,
    *,
    edges: bool = False,
    endpoints: bool = False,
) -> Scores:
    name = ("edge_" if edges else "") + measure.replace("-", "_")
    given = _given(graph, name, options, accepted)
    given.update(measure=measure, edges=edges, endpoints=endpoints)
    columns, samples = _native.measure(native(graph), given)
    _warn_of_unused(graph, _BASES[measure], given)
    if _BASES[measure] == "paths" and not given.get("current_flow"):
        warn_of_ties(graph, {**given, "takes_tolerance": True})
    labels = graph.edges().labels if edges else graph.labels
    return _scores(labels, columns, samples, name, given, either_way=edges and not graph.directed)


def _scores(
    labels: Labels,
    columns: list[NDArray[np.float64]],
    samples: int | None,
    name: str,
    given: dict[str, Any],
    either_way: bool = False,
) -> Scores:
    values = _table(columns, np.ndim(given.get("cutoff", 0)) > 0)
    cutoffs = Columns("cutoff", np.array(given["cutoffs"])) if values.ndim == 2 else None
    return Scores(labels, values, samples, _either_way=either_way, _name=name, _columns=cutoffs)


def _warn_of_unused(graph: Graph, basis: str, given: dict[str, Any]) -> None:
    has = {name for name, value in given.items() if value is not None}
    if not has & {"samples", "epsilon"}:
        warn_of_ignored("nothing is drawn at random", seed=bool(given.get("seed")))
    if not has & _LISTS:
        warn_of_ignored(NO_LIST, skip_unknown=bool(given.get("skip_unknown")))
    if "epsilon" not in has:
        warn_of_ignored("it goes with epsilon; result.top(n) gives the highest", top="top" in has)
    if not graph.weighted:
        warn_of_ignored(NO_LENGTHS, min_length="min_length" in has, tolerance="tolerance" in has)
    elif basis == "distances":
        warn_of_ignored("ties do not change a distance", tolerance="tolerance" in has)


def warn_of_ties(graph: Graph, given: dict[str, Any]) -> None:
    """Warn if the lengths are such that ties cannot be told from noise."""
    if graph.weighted and (warning := _native.tie_warning(native(graph), given)):
        warn(warning)


def _table(columns: list[NDArray[np.float64]], is_table: bool) -> NDArray[np.float64]:
    return np.column_stack(columns) if is_table else columns[0]

"""What `centralities` takes for a graph, and several of those of which some may fail."""

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

from ._centrality import warn_of_ties
from ._columns import Request
from ._convert import read
from ._graph import Graph, native
from ._labels import Labels
from ._matrices import from_matrix
from ._warnings import NO_LENGTHS, warn, warn_of_ignored

Scored: TypeAlias = tuple[Labels, dict[str, Any]]
"""The labels of a graph, and its table as the compiled module gives it."""

# What a file or a matrix may be refused with.
_REFUSALS = (OSError, ValueError, TypeError, KeyError, MemoryError, OverflowError)


def is_one(given: Any) -> bool:
    is_path = isinstance(given, str | os.PathLike)
    is_foreign = hasattr(given, "is_directed") or not isinstance(given, Iterable)
    return is_path or is_foreign or isinstance(given, Graph) or getattr(given, "ndim", 0) == 2


def of_one(given: Any, request: Request, reading: dict[str, Any]) -> Scored:
    graph = _as_graph(given, reading)
    table = request.of_graph(graph)
    _warn_of_lengths(graph, request)
    return graph.labels, table


def _as_graph(given: Any, reading: dict[str, Any]) -> Graph:
    if isinstance(given, str | os.PathLike):
        return read(given, **reading)
    if hasattr(given, "shape") or isinstance(given, list):
        return from_matrix(given, **reading)
    native(given)
    if reading:
        raise TypeError(f"{next(iter(reading))}: is no option for a graph that is read already")
    graph: Graph = given
    return graph


def _warn_of_lengths(graph: Graph, request: Request) -> None:
    lengths = {name: request.given[name] for name in ("min_length", "tolerance")}
    if not graph.weighted:
        warn_of_ignored(NO_LENGTHS, **{name: it is not None for name, it in lengths.items()})
    if request.weights.keys() & {"betweenness", "stress"}:
        warn_of_ties(graph, {**lengths, "takes_tolerance": True})


@contextmanager
def _naming(file: Hashable) -> Iterator[None]:
    """Starts each warning with the name of the file that it is about."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    for warning in caught:
        warn(_named(file, warning.message), warning.category)


def _named(file: Hashable, message: object) -> str:
    prefix = f"{file}: " if isinstance(file, str) else f"graph {file!r}: "
    return prefix + str(message).removeprefix(prefix)


def of_cohort(
    cohort: Any, request: Request, reading: dict[str, Any]
) -> tuple[dict[Hashable, Scored], dict[Hashable, str]]:
    """The result of each member, and the reason for each that failed."""
    if not isinstance(cohort, Mapping):
        listed = list(cohort)
        paths = [os.fspath(each) for each in listed if isinstance(each, str | os.PathLike)]
        names: Iterable[Hashable] = paths if len(set(paths)) == len(listed) else range(len(listed))
        cohort = dict(zip(names, listed, strict=True))
    graphs, found = {}, {}
    failed: dict[Hashable, Exception] = {}
    for file, member in cohort.items():
        try:
            with _naming(file):
                graph = _as_graph(member, reading)
                graphs[file] = graph, request.groups(graph)
        except _REFUSALS as error:
            failed[file] = error
    for file, table in zip(graphs, request.run(list(graphs.values())), strict=True):
        if isinstance(table, Exception):
            failed[file] = table
            continue
        found[file] = graphs[file][0].labels, table
        with _naming(file):
            _warn_of_lengths(graphs[file][0], request)
            for warning in table["warnings"]:
                warn(warning)
    if not found:
        raise next(iter(failed.values()), ValueError("graph: the cohort is empty"))
    for file, failure in failed.items():
        warn(_named(file, f"{failure}; it is left out"))
    return found, {file: str(failure) for file, failure in failed.items()}

"""Betweenness over the paths that respect time."""

import csv
import io
import os
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict, cast

import numpy as np

from . import _native
from ._centrality import ProgressOptions, _given, _warn_of_unused
from ._convert import from_edges
from ._graph import Graph, native
from ._labels import is_missing
from ._progress import callback
from ._results import Scores
from ._tables import column_of, ends_of, whole_table
from ._warnings import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _FileOptions(TypedDict, total=False):
    format: str | None
    header: bool | None
    delimiter: str | None
    decimal: Literal[".", ","] | None
    encoding: str | None
    member: str | None
    threshold: float | None
    oneway: str | None


class _SearchOptions(ProgressOptions, total=False):
    normalize: bool
    sources: Iterable[Hashable] | None
    samples: int | None
    seed: int
    skip_unknown: bool
    memory: int | None
    checkpoint: str | os.PathLike[str] | None


class TemporalOptions(_FileOptions, _SearchOptions, total=False):
    pass


def temporal_betweenness(
    events: Any,
    time: Hashable = "time",
    duration: Hashable | None = None,
    *,
    temporal: Literal["shortest", "shortest-foremost"] = "shortest",
    directed: bool | None = None,
    columns: Sequence[Hashable] | None = None,
    vertices: Iterable[Hashable] | None = None,
    **options: "Unpack[TemporalOptions]",
) -> Scores:
    """For each vertex, the sum over ordered pairs of the share of their best paths through it.

    Each event of a path leaves no earlier than the one before it arrives.

    Args:
        events: The path of a file; a pandas, polars or Arrow table; or rows of (source, target,
            time) or (source, target, time, duration). Identical rows are one event.
        time: The column of times: numbers, dates and times, or their text.
        duration: The column that says how long each event takes. By default that is 1: a second
            beside times of day, and a day beside dates alone.
        temporal: "shortest" paths have the fewest events, and "shortest-foremost" ones the fewest
            among those that arrive first.
        directed: By default, unless each event is listed both ways.
        columns: The source and the target. In a table they are "source" and "target" by default.
        vertices: Every label, in the order wanted.
        options: `normalize`, `sources`, `samples` and those of long runs, as in `betweenness`, and
            for a file those of `read`.

    >>> met = [("a", "b", 10), ("b", "c", 20), ("c", "d", 15)]
    >>> sg.temporal_betweenness(met, directed=False).to_dict()
    {'a': 0.0, 'b': 1.0, 'c': 1.0, 'd': 0.0}
    """
    rest = dict(cast(dict[str, Any], options))
    reading = {name: rest.pop(name) for name in _FileOptions.__annotations__ if name in rest}
    if columns is not None and (isinstance(columns, str) or len(columns) != 2):
        raise ValueError("columns: must be the source and the target, such as ('from', 'to')")
    common = dict(directed=directed, progress=callback(rest.get("progress")))
    if isinstance(events, str | os.PathLike):
        graph = _from_file(events, time, duration, columns, vertices, {**reading, **common})
    elif reading:
        raise ValueError(f"{next(iter(reading))}: applies only to a file")
    else:
        graph = _from_columns(*_columns(events, time, duration, columns), vertices, common)
    given = _given(graph, "temporal_betweenness", cast(ProgressOptions, rest), _SearchOptions)
    [values], samples = _native.temporal_betweenness(native(graph), {**given, "temporal": temporal})
    _warn_of_unused(graph, "paths", given)
    return Scores(graph.labels, values, samples, _name="betweenness")


def _read(path: Any, given: dict[str, Any]) -> tuple[_native.Graph, Any, list[str]]:
    unweighted = dict(weighted=False, merge="min", invert_weights=False)
    return _native.read(path, {**unweighted, **given})[:3]


def _from_file(
    path: str | os.PathLike[str],
    time: Hashable,
    duration: Hashable | None,
    columns: Sequence[Hashable] | None,
    vertices: Iterable[Hashable] | None,
    given: dict[str, Any],
) -> Graph:
    names = dict(
        time=str(time),
        duration=None if duration is None else str(duration),
        columns=None if columns is None else [str(column) for column in columns],
        vertex_labels=None if vertices is None else [str(label) for label in vertices],
    )
    graph, labels, notes = _read(path, {**given, **names})
    for note in notes:
        warn(f"{os.fspath(path)}: {note}")
    return Graph(graph, labels)


def _columns(
    events: Any, time: Hashable, duration: Hashable | None, columns: Sequence[Hashable] | None
) -> tuple[Any, dict[Hashable, Any]]:
    """The ends of the events, and by name their times and any durations."""
    if isinstance(events, Graph):
        raise TypeError("events: a Graph has no times; give a file, a table or rows")
    events = whole_table(events)
    if hasattr(events, "columns"):
        ends = columns or ("source", "target")
        names = [time] if duration is None else [time, duration]
        if len({*ends, *names}) < 2 + len(names):
            raise ValueError("the ends, the times and the durations each need a column")
        sides = [column_of(events, name) for name in ends]
        return ends_of(sides), {name: column_of(events, name) for name in names}
    if (time, duration, columns) != ("time", None, None):
        raise ValueError("events: rows have no names; they are (source, target, time[, duration])")
    rows = list(events)
    for at, row in enumerate(rows):
        if isinstance(row, str | Mapping) or len(row) not in (3, 4) or len(row) != len(rows[0]):
            raise ValueError(f"events: row {at} is {row!r}, not (source, target, time[, duration])")
    places = enumerate(["time", "duration"][: len(rows[0]) - 2 if rows else 1], 2)
    times: dict[Hashable, Any] = {name: [row[at] for row in rows] for at, name in places}
    return [(row[0], row[1]) for row in rows], times


def _from_columns(
    ends: Any,
    times: dict[Hashable, Any],
    vertices: Iterable[Hashable] | None,
    given: dict[str, Any],
) -> Graph:
    """By way of text, so that times mean here what they do in a file."""
    pairs = from_edges(ends, directed=True, vertices=vertices)
    listed = ends.tolist() if isinstance(ends, np.ndarray) else ends
    sides = [pairs._numbers("events", [row[side] for row in listed]) for side in (0, 1)]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["source", "target", *(" ".join(str(name).split()) for name in times)])
    writer.writerows(zip(*sides, *map(_texts, times.values()), strict=True))
    layout = dict(
        text=text.getvalue(),
        header=True,
        delimiter=",",
        decimal=".",
        columns=["1", "2"],
        time="3",
        duration="4" if len(times) == 2 else None,
        vertex_labels=[str(vertex) for vertex in range(pairs.vertex_count)],
    )
    try:
        graph, _, notes = _read("events", {**given, **layout})
    except ValueError as error:
        rows = re.sub(r"\bline (\d+)", lambda line: f"row {int(line[1]) - 2}", str(error))
        raise ValueError(rows) from None
    for note in notes:
        warn(note)
    return Graph(graph, pairs.labels)


def _texts(column: Any) -> list[str]:
    values = column if isinstance(column, list) else np.asarray(column)
    if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
        values = values.tolist()
    return ["" if is_missing(value) else " ".join(str(value).split()) for value in values]

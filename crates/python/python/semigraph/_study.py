"""Many centralities in one data frame, for a graph or a cohort, and against null models."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np

from ._cohort import is_one, of_cohort, of_one
from ._columns import Request
from ._graph import VertexValues
from ._labels import Labels, label_array
from ._progress import Progress
from ._warnings import warn_of_ignored


def centralities(
    graph: Any,
    measures: Iterable[str] | None = None,
    *,
    alpha: float | None = None,
    labels: VertexValues | None = None,
    variant: Literal["latora", "wang"] | None = None,
    nulls: int | None = None,
    swaps: int | None = None,
    seed: int = 0,
    min_length: float | None = None,
    tolerance: float | None = None,
    skip_unknown: bool = False,
    progress: Progress = None,
    **reading: Any,
) -> Any:
    """A pandas DataFrame with a row for each vertex, by label, and a column for each measure.

    `attrs["weights"]` says what the weights mean to each measure. One that is undefined on the
    graph is NaN, with a warning.

    Args:
        graph: A graph, a path or a matrix. A list, a dict or a stack of those is a cohort, whose
            index has a first level "file": the path, the key or the position. One that fails is
            left out with a warning, and `attrs["failed"]` has the reason.
        measures: By default degree, betweenness, closeness, eigenvector, pagerank, core and
            clustering. The others are stress, harmonic, eccentricity, katz, hub, authority,
            local_efficiency and participation.
        alpha, labels, variant: As for `katz`, `participation` and `local_efficiency`.
        nulls: Compare with this many graphs that `rewire` makes with `swaps` and `seed`. Each
            measure gains the columns `_z` and `_p`, which is (1 + nulls as high) / (nulls + 1).
        min_length, tolerance, skip_unknown: As for `betweenness`.
        reading: The options of `read` for a path, or of `from_matrix` for a matrix.

    >>> kite = sg.from_edges([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> sg.centralities(kite, ["betweenness", "core"]).loc["c"].to_dict()
    {'betweenness': 2.0, 'core': 2.0}
    """
    import pandas as pd

    lengths = dict(min_length=min_length, tolerance=tolerance)
    rewiring = dict(nulls=nulls, swaps=swaps, seed=seed)
    request = Request(
        measures,
        labels,
        skip_unknown,
        progress,
        alpha=alpha,
        variant=variant,
        **lengths,
        **rewiring,
    )
    if nulls is None:
        warn_of_ignored("it goes with nulls", swaps=swaps is not None, seed=seed != 0)
    if is_one(graph):
        scored = [of_one(graph, request, reading)]
        frame = _frame(request, *scored[0])
    else:
        found, failed = of_cohort(graph, request, reading)
        scored = list(found.values())
        files = label_array(found).repeat([len(labels) for labels, _ in scored])
        frame = pd.concat([_frame(request, *each) for each in scored])
        frame.index = pd.MultiIndex.from_arrays([files, frame.index], names=["file", "vertex"])
        frame.attrs["failed"] = failed
    frame.attrs["weights"] = request.weights
    if nulls is not None:
        counts = np.sum([table["swaps"] for _, table in scored], axis=0).tolist()
        frame.attrs.update(zip(["succeeded", "attempts"], counts, strict=True))
    return frame


def _frame(request: Request, labels: Labels, table: dict[str, Any]) -> Any:
    import pandas as pd

    suffixes = [""] if request.given["nulls"] is None else ["", "_z", "_p"]
    columns = {
        name + suffix: values if len(values) else np.full(len(labels), np.nan)
        for name, arrays in zip(request.weights, table["columns"], strict=True)
        for suffix, values in zip(suffixes, arrays, strict=False)
    }
    return pd.DataFrame(columns, pd.Index(labels, name="vertex", tupleize_cols=False))

"""The measures of the lines themselves."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _native
from ._centrality import ProgressOptions, SourceOptions, _given, _table, _warn_of_unused
from ._features import column_endings
from ._graph import Graph, native
from ._lines import SpatialGraph

if TYPE_CHECKING:
    from typing_extensions import Unpack


class AngularOptions(ProgressOptions, total=False):
    cutoff: float | Sequence[float] | None
    by_length: bool
    memory: int | None
    checkpoint: str | os.PathLike[str] | None


def angular(graph: Graph, **options: "Unpack[AngularOptions]") -> Any:
    """Node count, total depth, choice, NAIN and NACH, along the paths that turn least.

    The result is a DataFrame on the index of the lines, or after `split` on that of `pieces()`. The
    graph comes from `from_lines`, or from `read` of a file with coordinates. Direction is ignored.

    Args:
        cutoff: Count only paths this long, in the unit of the weights or else of the measured
            lines. A sequence gives columns such as "nach_800", and may hold `math.inf`.
        by_length: In choice, weigh each pair of lines by their lengths.
        memory, checkpoint, progress: As for `betweenness`.
    """
    import pandas as pd

    given = _given(graph, "angular", options, AngularOptions)
    streets, index = _streets(graph)
    endings = column_endings(given["cutoffs"]) if np.ndim(given.get("cutoff", 0)) else [""]
    is_whole = (streets["of_feature"] >= 0).all()
    columns = {
        name + ending: values.astype(int) if name == "node_count" and is_whole else values
        for name, within in _native.angular(native(graph), given | streets)
        for ending, values in zip(endings, within, strict=True)
    }
    return pd.DataFrame(columns, index)


def line_scores(
    graph: Graph, measure: Literal["closeness", "harmonic"], **options: "Unpack[SourceOptions]"
) -> Any:
    """Closeness or harmonic centrality of each line, by the distances between midpoints.

    The result is a Series on the index that `angular` has, or a DataFrame for several cutoffs. The
    options are those of `closeness`, without `sources`.
    """
    import pandas as pd

    if options.get("sources") is not None:
        raise ValueError("sources: they are vertices, and these scores are of lines")
    given = _given(graph, "line_scores", options, SourceOptions)
    given["measure"] = measure
    streets, index = _streets(graph)
    columns = _native.measure_lines(native(graph), given | streets)
    _warn_of_unused(graph, "distances", given)
    if not np.ndim(given.get("cutoff", 0)):
        return pd.Series(columns[0], index, name=measure)
    return pd.DataFrame(_table(columns, True), index, pd.Index(given["cutoffs"], name="cutoff"))


def _streets(graph: Graph) -> tuple[dict[str, Any], Any]:
    """The arrays that the compiled module takes, and the index of a result."""
    if not isinstance(graph, SpatialGraph):
        raise TypeError("the graph has no lines; make it with from_lines, or read(geometry=True)")
    if "streets" not in graph._lines:
        raise ValueError("this graph was pickled without the courses of its lines; make it anew")
    is_split = "origins" in graph._lines
    return graph._lines["streets"], graph._index_of_pieces() if is_split else graph._rows

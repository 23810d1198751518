"""Results: NumPy arrays with their labels."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._labels import Labels, index_of


@dataclass(frozen=True, eq=False)
class Labeled:
    """A value, or a row of values, for each vertex or edge.

    `labels` has a label for each vertex, or a row of two for each edge. As with a pandas Series,
    indexing and `in` are by label, while iterating and `np.asarray` give the values.
    """

    labels: Labels
    values: NDArray[Any]
    _either_way: bool = field(default=False, kw_only=True, repr=False)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values)

    def __contains__(self, label: Hashable) -> bool:
        return self._as_listed(label) in self._index

    def __getitem__(self, label: Hashable) -> Any:
        return self.values[self._index[self._as_listed(label)]].tolist()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def top(self, count: int = 10) -> "Labeled":
        """The `count` highest values, highest first. Of several columns the first decides."""
        if count < 0:
            raise ValueError(f"count: must be 0 or more, not {count}")
        deciding = self.values if self.values.ndim == 1 else self.values[:, 0]
        order = np.argsort(-deciding, kind="stable")[:count]
        return Labeled(self.labels[order], self.values[order], _either_way=self._either_way)

    def to_dict(self) -> dict[Any, Any]:
        """The values by label, as plain Python numbers."""
        return dict(zip(self._index, self.values.tolist(), strict=True))

    def to_pandas(self) -> Any:
        """A pandas Series, or a DataFrame if there are several columns."""
        import pandas as pd

        if self.labels.ndim == 1:
            index = pd.Index(self.labels, name="vertex")
        else:
            index = pd.MultiIndex.from_arrays(list(self.labels.T), names=["source", "target"])
        return (pd.Series if self.values.ndim == 1 else pd.DataFrame)(self.values, index)

    def _as_listed(self, label: Hashable) -> Hashable:
        """An undirected edge is listed from one end, and may be asked for from the other."""
        if self._either_way and isinstance(label, tuple) and label[::-1] in self._index:
            return label[::-1]
        return label

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return index_of(self.labels)


@dataclass(frozen=True, eq=False)
class Scores(Labeled):
    """Centralities. `samples` counts the sources of an estimate, and is None if they are exact."""

    samples: int | None


@dataclass(frozen=True, eq=False)
class PageRank(Labeled):
    """Scores that sum to 1, and how the iteration ended."""

    iterations: int
    converged: bool


@dataclass(frozen=True, eq=False)
class Clusters(Labeled):
    """The cluster of each vertex, counted from 0, and how the iteration ended."""

    iterations: int
    converged: bool
    modularity: float


@dataclass(frozen=True, eq=False)
class Parts(Labeled):
    """The part of each vertex, counted from 0. `cut` is the weight of the edges between parts."""

    cut: float


@dataclass(frozen=True, eq=False)
class Paths(Labeled):
    """The distance from one source to each vertex, which is infinite if no path leads there.

    `parents` has the position in `labels` of the vertex before each on a shortest path, or -1.
    """

    parents: NDArray[np.int64]

    def path_to(self, target: Hashable) -> list[Any] | None:
        """The labels along a shortest path from the source, or None if there is none."""
        path = [self._index[target]]
        if np.isinf(self.values[path[0]]):
            return None
        while (parent := self.parents[path[-1]]) >= 0:
            path.append(parent)
        return list(self.labels[path[::-1]].tolist())

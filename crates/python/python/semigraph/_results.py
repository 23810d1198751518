"""Results: NumPy arrays with their labels."""

from collections.abc import Callable, Hashable, ItemsView, Iterator, KeysView
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _pandas
from ._labels import Labels, hint_at_twin, index_of, keys_of


@dataclass(frozen=True, eq=False)
class Labeled:
    """A value, or a row of values, for each vertex or edge.

    `labels` has a label for each vertex, or a row of two for each edge. As with a pandas Series,
    indexing, `in`, `items` and `dict(result)` are by label, while iterating and `np.asarray` give
    the values. Only `to_pandas()` lets pandas align by label.
    """

    labels: Labels
    values: NDArray[Any]
    _either_way: bool = field(default=False, kw_only=True, repr=False)
    _name: str | None = field(default=None, kw_only=True, repr=False)
    _columns: _pandas.Columns | None = field(default=None, kw_only=True, repr=False)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Any]:
        _pandas.warn_if_misaligned(self.labels)
        return iter(self.values)

    def __contains__(self, label: Hashable) -> bool:
        return self._as_listed(label) in self._index

    def __getitem__(self, label: Hashable) -> Any:
        return self.values[self._position(self._as_listed(label))].tolist()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        _pandas.warn_if_misaligned(self.labels)
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    @property
    def keys(self) -> Callable[[], KeysView[Any]]:
        """`keys()` gives the labels."""
        # Seeing this, pandas would align the positions of the values as if they were labels.
        if _pandas.is_calling():
            raise AttributeError("to pandas a result is an array; to_pandas() has the labels")
        return self._index.keys

    def items(self) -> ItemsView[Any, Any]:
        """Each label with its value."""
        return self.to_dict().items()

    def get(self, label: Hashable, default: Any = None) -> Any:
        """The value of a label, or `default` if there is none."""
        return self[label] if label in self else default  # noqa: SIM401

    def top(self, count: int = 10) -> "Labeled":
        """The `count` highest values, highest first. Of several columns the first decides."""
        if count < 0:
            raise ValueError(f"count: must be 0 or more, not {count}")
        deciding = self.values if self.values.ndim == 1 else self.values[:, 0]
        order = np.argsort(-deciding, kind="stable")[:count]
        return Labeled(
            self.labels[order],
            self.values[order],
            _either_way=self._either_way,
            _name=self._name,
            _columns=self._columns,
        )

    def to_dict(self) -> dict[Any, Any]:
        """The values by label, as plain Python numbers."""
        return dict(zip(keys_of(self.labels), self.values.tolist(), strict=True))

    def to_pandas(self) -> Any:
        """A named Series, or a DataFrame whose columns are the cutoffs, steps or targets."""
        return _pandas.convert(self.labels, self.values, self._name, self._columns)

    def _position(self, label: Hashable) -> int:
        if label not in self._index and (hint := hint_at_twin(label, self._index)):
            raise KeyError(f"there is no {label!r}{hint}")
        return self._index[label]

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
    """Centralities. `samples` counts the sources or paths of an estimate; None if exact."""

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
    _unreached: float = field(default=np.inf, kw_only=True, repr=False)

    def path_to(self, target: Hashable) -> list[Any] | None:
        """The labels along a shortest path from the source, or None if there is none."""
        path = [self._position(target)]
        if self.values[path[0]] == self._unreached:
            return None
        while (parent := self.parents[path[-1]]) >= 0:
            path.append(parent)
        return list(self.labels[path[::-1]].tolist())

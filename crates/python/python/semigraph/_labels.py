"""Arrays of labels."""

from collections.abc import Container, Hashable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._warnings import warn

Labels: TypeAlias = NDArray[Any]

# As many as the readers compare.
MOST_COMPARED = 2**16


def label_array(labels: Iterable[Hashable]) -> Labels:
    """A new array of integers if every label is one, and otherwise of the objects themselves.

    `np.array` would turn mixed labels into text, and tuples into rows.
    """
    if isinstance(labels, np.ndarray) and labels.ndim == 1 and labels.dtype.kind in "iu":
        return labels.copy()
    listed = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
    if all(type(label) is int and abs(label) < 2**63 for label in listed):
        return np.array(listed, np.int64)
    return np.fromiter(listed, object, len(listed))


def distinct(option: str, labels: Iterable[Hashable]) -> Labels:
    """An array of labels that must all differ."""
    array = label_array(labels)
    index = index_of(array)
    if len(index) < len(array):
        twice = next(label for at, label in enumerate(array.tolist()) if index[label] != at)
        raise ValueError(f"{option}: {twice!r} is listed twice")
    return array


def warn_of_doubtful(labels: Labels) -> None:
    """Warn as the readers do of labels such as "NA", or 2 and "2", or "Bo" and "BO"."""
    if labels.dtype != object:
        return
    by_text: dict[str, Hashable] = {}
    pair: tuple[Hashable, Hashable] | None = None
    for label in labels.tolist():
        if isinstance(label, str | int | float | np.number):
            first = by_text.setdefault(_text(label), label)
            if pair is None and first is not label:
                pair = first, label
    texts, notes = _native.check_labels(list(by_text)[:MOST_COMPARED])
    for note in notes:
        warn(note)
    if pair is None and texts:
        pair = by_text[texts[0]], by_text[texts[1]]
    if pair is not None:
        warn(f"{pair[0]!r} and {pair[1]!r} look alike, but are two vertices")


def _text(label: object) -> str:
    """A Python string may hold lone surrogates, as of a file name, and a Rust string may not."""
    return str(label).encode(errors="backslashreplace").decode()


def hint_at_twin(label: Hashable, labels: Container[Hashable]) -> str:
    """The end of a message on a missing label, if "351" was asked for 351, or 351 for "351"."""
    twins = (
        [tuple(map(_twin, label)), tuple(map(_twin, label[::-1]))]
        if isinstance(label, tuple)
        else [_twin(label)]
    )
    for twin in twins:
        if twin in labels:
            return f"; did you mean {twin!r}? A number and its text are different labels"
    return ""


def _twin(label: Hashable) -> Hashable:
    if not isinstance(label, str):
        return str(label)
    try:
        return int(label)
    except ValueError:
        return label


def index_of(labels: Labels) -> dict[Hashable, int]:
    """The position of each label."""
    return dict(zip(keys_of(labels), range(len(labels)), strict=True))


def keys_of(labels: Labels) -> list[Hashable]:
    """The labels as Python objects. Rows, which label edges, become tuples."""
    return labels.tolist() if labels.ndim == 1 else list(map(tuple, labels.tolist()))


def factorize(items: Labels) -> tuple[Labels, NDArray[np.intp]]:
    """The distinct items, sorted if they can be, and the place of each item among them."""
    if items.dtype.kind in "iuU":
        labels, places = np.unique(items, return_inverse=True)
        return label_array(labels), places
    listed = items.tolist()
    try:
        labels = label_array(sorted(dict.fromkeys(listed)))
    except TypeError:
        labels = label_array(dict.fromkeys(listed))
    return labels, np.fromiter(map(index_of(labels).__getitem__, listed), np.intp, len(listed))


def table_of_labels(option: str, rows: Any, columns: Sequence[str]) -> Labels:
    """A two-dimensional array, from one or from tuples, that has a label in every cell."""
    width = len(columns)
    if hasattr(rows, "__array__"):
        table = np.asarray(rows)
        if table.size and (table.ndim != 2 or table.shape[1] != width):
            raise ValueError(f"{option}: must have shape ({option}, {width}), not {table.shape}")
        cells = table.ravel()
    else:
        cells = label_array(_cells(option, rows, columns))
    if cells.dtype.kind == "f":  # np.loadtxt reads integers as floats.
        is_whole = (cells == np.trunc(cells)) & (np.abs(cells.astype(np.float64)) < 2.0**53)
        cells = cells.astype(np.int64) if is_whole.all() else cells
    if cells.dtype.kind not in "iuU":
        for at, label in enumerate(cells.tolist()):
            if label.__hash__ is None:
                raise TypeError(f"{option}: row {at // width} has {label!r}, which is not hashable")
            if is_missing(label):
                raise ValueError(f"{option}: row {at // width} has no {columns[at % width]}")
    return cells.reshape(-1, width)


def _cells(option: str, rows: Iterable[Any], columns: Sequence[str]) -> Iterable[Hashable]:
    for at, row in enumerate(rows):
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != len(columns):
            raise ValueError(f"{option}: row {at} is {row!r}, but must be ({', '.join(columns)})")
        yield from row


def is_missing(label: Any) -> bool:
    """Whether this is one of the marks that NumPy and pandas leave in an empty cell."""
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas.NA has no truth value.
        return True

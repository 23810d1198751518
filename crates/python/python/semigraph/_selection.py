"""Which of some weighted edges are to stay."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._graph import assemble, native
from ._labels import Labels
from ._warnings import warn


@dataclass(frozen=True)
class Selection:
    """The options of `read` that choose edges by their values."""

    threshold: float | None
    density: float | None
    drop_negative: bool

    @property
    def needs_values(self) -> bool:
        return self.threshold is not None or self.density is not None

    def apply(
        self,
        labels: Labels,
        ends: NDArray[Any],
        values: NDArray[np.float64],
        directed: bool,
        are_strengths: bool,
    ) -> tuple[NDArray[Any], NDArray[np.float64]]:
        """The rows of ends that stay, and their values."""
        stays = ~(values < 0) if self.drop_negative else np.ones(len(values), bool)
        if self.threshold is not None:
            if np.isnan(self.threshold):
                raise ValueError("threshold: must be a number")
            stays &= values > self.threshold
        ends, values = ends[stays], values[stays]
        if self.density is not None:
            stays = _are_strongest(labels, ends, values, directed, self.density)
            ends, values = ends[stays], values[stays]
        if are_strengths:
            _check_strengths(labels, ends, values)
        return ends, values


def _are_strongest(
    labels: Labels, ends: NDArray[Any], values: NDArray[np.float64], directed: bool, density: float
) -> NDArray[np.bool_]:
    merged = assemble(labels, ends[:, 0], ends[:, 1], values, directed, "sum")
    strongest, note = native(merged).strongest_edges(density)
    if note:
        warn(note)
    keys = np.array([len(labels), 1])
    listed = ends if directed else np.sort(ends, axis=1)
    return np.isin(listed @ keys, strongest.reshape(-1, 2) @ keys)


def _check_strengths(labels: Labels, ends: NDArray[Any], values: NDArray[np.float64]) -> None:
    if (is_negative := values < 0).any():
        first = is_negative.argmax()
        source, target = labels[ends[first]].tolist()
        raise ValueError(
            f"the edge from {source} to {target} has strength {values[first]}, and a negative one "
            f"gives no length ({is_negative.sum()} in all; drop_negative=True leaves them out)"
        )

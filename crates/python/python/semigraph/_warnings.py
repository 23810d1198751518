"""Warnings that point at the user's line."""

import inspect
import warnings
from collections.abc import Iterator
from types import FrameType

NO_LENGTHS = "the graph has no weights"
NO_LIST = "no vertices are listed"


def callers() -> Iterator[tuple[str, FrameType]]:
    """The frames of the caller and of those above it, each with the name of its package."""
    frame = inspect.currentframe()
    while frame is not None and (frame := frame.f_back) is not None:
        yield str(frame.f_globals.get("__name__")).partition(".")[0], frame


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    level = 1
    for package, _ in callers():
        if package not in ("semigraph", "networkx", "pandas"):
            break
        level += 1
    warnings.warn(message, category, stacklevel=level)


def warn_of_ignored(reason: str, **is_given: bool) -> None:
    """Warn of each of these arguments that was given."""
    for name, given in is_given.items():
        if given:
            warn(f"{name} has no effect here: {reason}")

"""The functions of the backend, and the calls that they cannot answer as NetworkX would."""

import inspect
import math
from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from .. import _native
from .._libraries import uneven_edge
from ._priority import Arguments

Check: TypeAlias = Callable[[Arguments], str | None]
"""Gives the reason to decline a call. The arguments include the flag `by_priority`."""

Function = TypeVar("Function", bound=Callable[..., Any])

POSITIVE = math.ulp(0)


class _Implementation(NamedTuple):
    function: Callable[..., Any]
    parameters: Collection[str]
    checks: Sequence[Check]


_IMPLEMENTATIONS: dict[str, _Implementation] = {}


def implements(*checks: Check) -> Callable[[Function], Function]:
    """Mark a function that has the name and signature of NetworkX's, and say what it declines."""

    def register(function: Function) -> Function:
        parameters = inspect.signature(function).parameters
        _IMPLEMENTATIONS[function.__name__] = _Implementation(function, parameters, checks)
        return function

    return register


def run(name: str, arguments: Arguments, defaults: Arguments, by_priority: bool) -> Any:
    """Answer a call, or raise `NotImplementedError` before any argument is used up.

    A parameter that NetworkX has gained is harmless while it has its default. One that only later
    versions have is keyword-only here.
    """
    function, parameters, checks = _IMPLEMENTATIONS[name]
    for key, value in arguments.items():
        if key not in parameters and (key not in defaults or value is not defaults[key]):
            raise NotImplementedError(f"{key} is given")
    arguments = {**(function.__kwdefaults__ or {}), **arguments}
    if lost := [key for key in parameters if key not in arguments]:
        raise NotImplementedError(f"this version of NetworkX has no argument {lost[0]}")
    for check in checks:
        if reason := check({**arguments, "by_priority": by_priority}):
            raise NotImplementedError(reason)
    return function(**{key: arguments[key] for key in parameters})


class Survey(NamedTuple):
    """What the weights of a NetworkX graph are like."""

    types: list[type]
    least: float
    magnitude: float

    @property
    def whole(self) -> bool:
        return all(issubclass(kind, int | np.integer) for kind in self.types)


def survey(graph: Any, weight: Hashable | None) -> Survey:
    if weight is None:
        return Survey([int], 1, 1)
    given = dict(weight=weight, multigraph=graph.is_multigraph())
    return Survey(*_native.survey(graph._adj, given))


def plain_weights(parameter: str, least: float = -math.inf, by_priority: float = 0) -> Check:
    """Declines weights that 64-bit floats would not treat as NetworkX does, or below `least`.

    Under priority the bound is `by_priority`: weights below it are an error to us, or slow.
    """

    def check(arguments: Arguments) -> str | None:
        if callable(arguments[parameter]):
            return f"{parameter} is a function"
        found = survey(arguments["G"], arguments[parameter])
        if not all(map(_is_plain, found.types)):
            return "a weight is neither an int nor a float"
        longest_path = found.magnitude * len(arguments["G"])
        if longest_path >= (2**53 if found.whole else 1e300):
            return "a weight is too large, or NaN"
        if found.least < (by_priority if arguments["by_priority"] else least):
            return "a weight is negative" if found.least < 0 else "a weight is zero"
        if uneven_edge(arguments["G"], arguments[parameter]):
            return "G is an undirected view of arcs that weigh differently in their two directions"
        return None

    return check


def _is_plain(kind: type) -> bool:
    # NumPy counts its durations among the integers.
    return kind is not np.timedelta64 and issubclass(kind, int | float | np.integer | np.floating)


def is_simple(arguments: Arguments) -> str | None:
    return "the graph is a multigraph" if arguments["G"].is_multigraph() else None


def is_undirected(arguments: Arguments) -> str | None:
    return "the graph is directed" if arguments["G"].is_directed() else None


def unset(*parameters: str) -> Check:
    """Declines a call that gives any of these."""

    def check(arguments: Arguments) -> str | None:
        given = [name for name in parameters if arguments[name] is not None]
        return f"{given[0]} is given" if given else None

    return check

"""NetworkX's protocol for backends.

It calls `can_run`, then `should_run` unless the keyword `backend` was given, then `convert_from_nx`
and the function. So `can_run` reads nothing of the graph: a function that finds the graph's data
unsuitable declines by raising `NotImplementedError`.
"""

import functools
import importlib
import inspect
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from typing import Any

import networkx as nx
from _semigraph_info import FUNCTIONS

from ._priority import RULES, has_standard_accessors
from ._version import NETWORKX, OLDEST

SUBJECTS = (
    "centrality",
    "communities",
    "cores",
    "currents",
    "distances",
    "paths",
    "reachability",
    "spectral",
    "structure",
    "trees",
)

# Only a call of `should_run` shows that the backend was chosen by priority.
_BY_PRIORITY = ContextVar("by_priority", default=False)


class _Parameters:
    """Those of a function in the installed NetworkX.

    `inspect.Signature.bind` would take longer than a small call does.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        listed = inspect.signature(function).parameters.values()
        self.positional = [each.name for each in listed if each.kind < each.VAR_POSITIONAL]
        self.defaults = {each.name: each.default for each in listed}

    def bind(self, args: Sequence[Any], kwargs: Mapping[str, Any]) -> dict[str, Any]:
        arguments = {**self.defaults, **kwargs}
        for at, value in enumerate(args):
            arguments[self.positional[at]] = value
        return arguments


def _original(name: str) -> Any:
    """NetworkX's own function, or None if this version has none."""
    function = getattr(nx, name, None) or getattr(nx.community, name, None)
    return function and inspect.unwrap(function)


@functools.cache
def _parameters(name: str) -> _Parameters:
    return _Parameters(_original(name))


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    if NETWORKX < OLDEST:
        return False  # NetworkX 3.2 takes a reason for a yes.
    _BY_PRIORITY.set(False)
    if name not in ENTRY_POINTS:
        return "it is not implemented"
    known = _parameters(name)
    if len(args) > len(known.positional) or (kwargs and not kwargs.keys() <= known.defaults.keys()):
        return "an argument is unknown"
    return isinstance(args[0] if args else kwargs.get("G"), nx.Graph) or "G is no NetworkX graph"


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    if name in RULES:
        arguments = _parameters(name).bind(args, kwargs)
        if RULES[name](arguments) and has_standard_accessors(arguments["G"].__class__):
            _BY_PRIORITY.set(True)
            return True
    return "NetworkX may be as fast, since the work is small or on only a part of the graph"


def convert_from_nx(graph: Any, *_: object, **__: object) -> Any:
    """The graph itself. Each function converts it anew, in the form that it needs.

    NetworkX's cache would go into the user's pickles, and misses some changes to a graph. It has
    just made a dict for our entry; once that is out of the graph, the entry is not kept.
    """
    cache = getattr(graph, "__networkx_cache__", None) or {}
    backends = cache.get("backends", {})
    backends.pop("semigraph", None)
    if not backends:
        cache.pop("backends", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


@functools.cache
def _implementations() -> Any:
    """The module that has them all, once those that register them are loaded."""
    for subject in SUBJECTS:
        importlib.import_module(f"._{subject}", __package__)
    return importlib.import_module("._checks", __package__)


def _entry_point(name: str) -> Callable[..., Any]:
    @functools.wraps(_original(name))
    def call(*args: Any, **kwargs: Any) -> Any:
        by_priority, known = _BY_PRIORITY.get(), _parameters(name)
        try:
            return _implementations().run(
                name, known.bind(args, kwargs), known.defaults, by_priority
            )
        except Exception as error:
            # The program did not ask for us, so NetworkX decides whether the call is an error.
            if by_priority:
                raise NotImplementedError(str(error)) from error
            raise

    return call


ENTRY_POINTS = {name: _entry_point(name) for name in FUNCTIONS if _original(name)}

"""Putting guards on PyZX's functions, on import.

A guard is a function `guard(stock, g, ...)` that runs in place of one of PyZX's when `g` is one of our
graphs, and may call the original, `stock`. Any other graph goes straight to the original.

The function object itself is redirected, and not a name for it. So the guard also holds for PyZX's
`Rewrite` objects and for every `from pyzx... import` made before this package was imported.
"""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import CodeType, FunctionType
from typing import Any, TypeVar

import pyzx
from pyzx.graph.graph_s import GraphS
from pyzx.rewrite import Rewrite, RewriteSimpGraph

from .safe import SafeGraph

Function = TypeVar("Function", bound=Callable[..., Any])

_GRAPH_FIELDS = "graph ty nedges _vindex _phase _qindex _rindex _grounds _vdata _edata _inputs _outputs"


@dataclass
class Guard:
    stock: Callable[..., Any]
    guarded: Callable[..., Any]
    graph_class: type = SafeGraph


GUARDS: dict[str, Guard] = {}  # by the name of PyZX's function


def guards(path: str, used_by: str = "") -> Callable[[Function], Function]:
    """Makes a function the guard of the one at `path` in PyZX, which the passes `used_by` must call."""

    def install(guarded: Function) -> Function:
        function = inspect.unwrap(find(path))
        parameters = list(inspect.signature(guarded).parameters)[1:]
        require(
            isinstance(function, FunctionType) and not function.__closure__, f"{path} is a plain function"
        )
        require(list(inspect.signature(function).parameters) == parameters, f"{path} takes {parameters}")
        for name in used_by.split():
            require(_calls(find(name), function), f"{name} calls {path}")
        stock = FunctionType(function.__code__, function.__globals__, None, function.__defaults__)
        stock.__doc__, stock.__annotations__ = function.__doc__, function.__annotations__
        guard = GUARDS[function.__name__] = Guard(stock, guarded)
        function.__code__ = _dispatch.__code__.replace(co_name=function.__name__)
        function.__defaults__, function.__kwdefaults__ = None, {"guard": guard}
        function.__wrapped__ = stock  # for `help` and `inspect`
        return guarded

    return install


def _dispatch(g: Any, *arguments: Any, guard: Guard, **options: Any) -> Any:
    """The body of each guarded function. It runs among PyZX's globals, so it may use none of ours."""
    if isinstance(g, guard.graph_class):
        return guard.guarded(guard.stock, g, *arguments, **options)
    return guard.stock(g, *arguments, **options)


class Showing:
    """A graph as a guard shows it to one of PyZX's matchers: the named queries list only the safe places."""

    def __init__(self, g: SafeGraph, **answers: Any) -> None:
        self._g = g
        vars(self).update({query: answer.copy for query, answer in answers.items()})

    def __getattr__(self, name: str) -> Any:
        return getattr(self._g, name)


# Checking that PyZX is as the guards expect


def require(holds: bool, expectation: str) -> None:
    if not holds:
        raise ImportError(
            f"pyzx_algebraic cannot make the passes of PyZX {pyzx.__version__} safe. It expects that "
            f"{expectation}, which is not so. Install pyzx==0.10.8, or upgrade pyzx-algebraic."
        )


def find(path: str) -> Any:
    """What a dotted path names. It starts at a module of `pyzx.rewrite_rules` or of `pyzx`."""
    first = path.partition(".")[0]
    found: Any = pyzx if first in ("simplify", "hsimplify", "utils") else pyzx.rewrite_rules
    for name in path.split("."):
        require(hasattr(found, name), f"it has {path}")
        found = getattr(found, name)
    return found


def _calls(a_pass: Any, function: Any) -> bool:
    """A rewrite of whole graphs has one function for `.apply` and one for the pass, and both must call it."""
    starts = [a_pass.applier, a_pass.simp_applier] if isinstance(a_pass, RewriteSimpGraph) else [a_pass]
    return all(function in _functions_behind(start, set()) for start in starts)


def _functions_behind(start: Any, seen: set[int]) -> Iterator[Any]:
    """Every function of PyZX that a pass names, directly or through others."""
    if id(start) in seen:
        return
    seen.add(id(start))
    if isinstance(start, Rewrite):
        named = list(vars(start).values())
    elif hasattr(start, "__wrapped__"):
        named = [start.__wrapped__]
    elif isinstance(start, FunctionType) and start.__module__.startswith("pyzx."):
        named = [start.__globals__.get(name) for name in _names_in(start.__code__)]
    else:
        return
    yield start
    for other in named:
        yield from _functions_behind(other, seen)


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


for _field in _GRAPH_FIELDS.split():
    require(hasattr(GraphS(), _field), f"a GraphS has the field {_field}")

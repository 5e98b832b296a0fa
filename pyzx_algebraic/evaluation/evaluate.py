"""From a graph to its nonzero entries, in floats or exactly."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from ..core import labels
from ..core.diagrams import Graph
from ..core.errors import Refusal, Remedy
from ..core.labels import Label
from ..core.scalar import factors_of, unbound_symbols
from ..core.table import Table
from . import cancellation, reading
from .network import TooLarge
from .solve import Budget
from .task import Task

MEMORY_LIMIT = 2 * 2**30
_MOST_SECONDS = 1000  # as the engines estimate them. A higher memory limit raises this in step
_MOST_SECONDS_FOR_A_ZERO = 2  # to confirm it, where labels are exact and of much the same size


class OutOfReach(Refusal):
    """The diagram is sound, but its value takes too much to find."""


def memory_error(reason: str, memory_limit: int) -> OutOfReach:
    return OutOfReach(
        f"The diagram cannot be evaluated within memory_limit = {size_text(memory_limit)}: {reason}.",
        Remedy("raise {}", "memory_limit"),
        Remedy("ask for less with to_sparse or entry"),
        Remedy("slice tensor_network(g) with cotengra"),
    )


def size_text(size: float) -> str:
    for unit in ("bytes", "KiB", "MiB", "GiB", "TiB"):
        if size < 1024:
            return f"{size:.4g} {unit}"
        size = size / 1024 if size < 2**1000 else size // 1024
    return f"2^{round(math.log2(size)) + 50} bytes"


def numeric_entries(
    g: Graph, memory_limit: int, row: int | None = None, column: int | None = None, seconds: float = math.inf
) -> Table:
    """The entries, or those of one row or column. The exponent is 0 if the largest fits a float.

    Work that the engines put at more than `seconds` is refused.
    """
    task = Task(g, *numeric_labels(g), _budget(memory_limit, seconds), row, column)
    with _refusing(g, memory_limit):
        result = task.in_floats()
        exact = cancellation.shaken_exact_labels(task.labels)
        is_wide = cancellation.spans_widely(task.labels.values())
        if not (exact or is_wide):
            return result
        shaken = replace(task, labels=task.labels | exact, is_shaken=is_wide).in_floats()
        if len(result.keys) or is_wide:
            return cancellation.at_needed_precision(result, shaken, task.with_more_bits)
        task.budget = _budget(memory_limit, min(seconds, _MOST_SECONDS_FOR_A_ZERO))
        with suppress(TooLarge):
            return cancellation.at_needed_precision(result, shaken, task.with_more_bits)
        return result


def exact_entries(g: Graph, memory_limit: int, seconds: float = math.inf) -> Table:
    """The entries as SymPy values. If a label is a float, so are the numbers in them."""
    reading.check(g)
    found, scalar = reading.labels_of(g, exactly=True), list(factors_of(g.scalar, exactly=True))
    with _refusing(g, memory_limit):
        return Task(g, found, scalar, _budget(memory_limit, seconds)).exactly()


def numeric_labels(g: Graph) -> tuple[dict[int, Label], list[Label]]:
    """The labels of the vertices and the factors of the scalar, checked to be free of symbols."""
    reading.check(g)
    found, scalar = reading.labels_of(g, exactly=False), list(factors_of(g.scalar, exactly=False))
    others = [x for x in (*found.values(), *scalar) if not isinstance(x, (int, float, complex))]
    if symbols := set().union(*map(labels.symbols_of, others)):
        raise unbound_symbols(symbols)
    return found, scalar


def _budget(memory_limit: int, seconds: float) -> Budget:
    return Budget(memory_limit, min(seconds, _MOST_SECONDS * max(1, memory_limit / MEMORY_LIMIT)))


@contextmanager
def _refusing(g: Graph, memory_limit: int) -> Iterator[None]:
    try:
        yield
    except TooLarge as error:
        reason = str(error) or f"its {g.num_vertices():,} vertices need too much, in every order tried"
        raise memory_error(reason, memory_limit) from None

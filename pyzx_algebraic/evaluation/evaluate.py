"""From a graph to its nonzero entries, in floats or exactly."""

import math

import numpy as np

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Graph
from ..core.errors import Refusal, Remedy
from ..core.lazy import mpmath, sympy
from ..core.matrices import MOST_INDEX_BITS
from ..core.scalar import factors_of, unbound_symbols
from ..core.table import Table
from . import and_gates, reading, tokens
from .arithmetic import Arithmetic, Exact, Floats, Wide
from .network import ONE_HOT, Network, TooLarge
from .reduction import shorten_parities, simplify
from .solve import solve

MEMORY_LIMIT = 2 * 2**30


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


def network_of(
    g: Graph, found: dict[int, labels.Label], scalar: list[labels.Label], arithmetic: Arithmetic
) -> tuple[Network, list[int], bool]:
    """The network, its boundary literals, and whether a factor sqrt(2) is left over."""
    net, boundary, halves = reading.read(g, found, arithmetic)
    and_gates.recognise(net)
    net.exponent += halves // 2
    for factor in scalar:
        net.scale(arithmetic.number(factor))
    return net, boundary, bool(halves % 2)


def numeric_labels(g: Graph) -> tuple[dict[int, labels.Label], list[labels.Label]]:
    """The labels of the vertices and the factors of the scalar, checked to be free of symbols."""
    reading.check(g)
    found, scalar = reading.labels_of(g, exactly=False), list(factors_of(g.scalar, exactly=False))
    if symbols := set().union(*map(labels.symbols_of, (*found.values(), *scalar))):
        raise unbound_symbols(symbols)
    return found, scalar


@collector_paused
def numeric_entries(
    g: Graph, memory_limit: int, row: int | None = None, column: int | None = None, seconds: float = math.inf
) -> Table:
    """The entries, or those of one row or column. The exponent is 0 if the largest fits a float."""
    position = (row, column)
    found, scalar = numeric_labels(g)
    arithmetic = Floats()
    try:
        with np.errstate(all="raise"):
            (positions, values, exponent), root = _entries(
                g, found, scalar, arithmetic, memory_limit, position
            )
            values = values * math.sqrt(2) if root else values
            top = exponent + math.frexp(np.abs(values).max(initial=0))[1]
        kept = 0 if -1000 < top <= 1024 or not len(values) else top
        with np.errstate(under="ignore"):
            return Table(positions, arithmetic.shifted(values, exponent - kept), kept)
    except (FloatingPointError, OverflowError):
        with mpmath.workprec(53):
            (positions, values, exponent), root = _entries(g, found, scalar, Wide(), memory_limit, position)
            values = values * (mpmath.ldexp(1, exponent) * mpmath.sqrt(1 + root))
            top = max((mpmath.frexp(abs(value))[1] for value in values), default=0)
            kept = 0 if -1000 < top <= 1024 else top
            return Table(positions, (values * mpmath.ldexp(1, -kept)).astype(complex), kept)


@collector_paused
def exact_entries(g: Graph, memory_limit: int) -> Table:
    """SymPy values by flat position. If a label is a float, so are the numbers in them."""
    reading.check(g)
    found, scalar = reading.labels_of(g, exactly=True), list(factors_of(g.scalar, exactly=True))
    every_label = [*found.values(), *scalar]
    arithmetic = Exact(every_label)
    (positions, values, exponent), root = _entries(g, found, scalar, arithmetic, memory_limit, (None, None))
    results = list(map(arithmetic.field.expression, arithmetic.shifted(values, exponent)))
    if root:
        results = [sympy.expand_mul(x * sympy.sqrt(2)) if x.is_number else x * sympy.sqrt(2) for x in results]
    if any(map(labels.has_float, every_label)):
        results = [x.evalf(15) for x in results]
    return Table(positions, np.fromiter(results, object))


def _entries(
    g: Graph,
    found: dict[int, labels.Label],
    scalar: list[labels.Label],
    arithmetic: Arithmetic,
    memory_limit: int,
    position: tuple[int | None, int | None],
) -> tuple[Table, bool]:
    row, column = position
    if (wires := g.num_inputs() * (column is None) + g.num_outputs() * (row is None)) > MOST_INDEX_BITS:
        raise ValueError(
            f"A whole matrix can be indexed for at most {MOST_INDEX_BITS} input and output wires, "
            f"got {wires}. Use entry(g, row, column)."
        )
    net, boundary, root = network_of(g, found, scalar, arithmetic)
    simplify(net, keep_sources=True)
    if net.scalar:
        tokens.summarise(net)
        net.stale_factors += [name for name, factor in net.factors.items() if not factor.has_input]
    if position != (None, None):
        net.masks, net.offset, left = {}, 0, []
        for side, index in ((boundary[: g.num_outputs()], row), (boundary[g.num_outputs() :], column)):
            if index is None:
                left += side
            else:
                for bit, literal in enumerate(reversed(side)):
                    net.equate(literal, index >> bit & 1)
        for bit, literal in enumerate(reversed(left)):
            net.open(literal, 1 << bit)
        net.inputs *= column is None
    if net.count(ONE_HOT):
        shorten_parities(net)
    try:
        return solve(net, memory_limit), root
    except TooLarge as error:
        reason = str(error) or f"its {g.num_vertices():,} vertices need larger tables, in every order tried"
        raise memory_error(reason, memory_limit) from None

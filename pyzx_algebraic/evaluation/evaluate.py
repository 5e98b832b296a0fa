"""From a graph to its nonzero entries, in floats or exactly."""

import functools
import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

import numpy as np

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Graph
from ..core.errors import Refusal, Remedy
from ..core.exact import Expr
from ..core.floats import top_exponent
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.matrices import MOST_INDEX_BITS
from ..core.precision import FLOAT_BITS
from ..core.scalar import factors_of, unbound_symbols
from ..core.table import Table
from . import cancellation, exclusions, gadgets, reading, tokens
from .arithmetic import Arithmetic, Exact, Floats, Wide
from .network import ONE_HOT, Network, TooLarge
from .reduction import shorten_parities, simplify
from .solve import Limits, solve

MEMORY_LIMIT = 2 * 2**30
_MOST_SECONDS = 1000  # as the engines estimate them. A higher memory limit raises this in step
_MOST_SECONDS_FOR_A_ZERO = 2  # to confirm it, where labels are exact and of much the same size
_MOST_PHASES = 8  # in an entry that is expanded in sines
_FLOAT_EXPONENTS = range(-1000, 1025)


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
    task = Task(g, *numeric_labels(g), _limits(memory_limit, seconds), row, column)
    with _refusing(g, memory_limit):
        result = task.in_floats()
        if not (shake := cancellation.shake_for(task.labels.values())):
            return result
        shaken = replace(task, shake=shake).in_floats()
        if len(result.keys) or shake is cancellation.shake_all:
            return cancellation.at_needed_precision(result, shaken, task.with_more_bits)
        task.limits = _limits(memory_limit, min(seconds, _MOST_SECONDS_FOR_A_ZERO))
        with suppress(TooLarge):
            return cancellation.at_needed_precision(result, shaken, task.with_more_bits)
        return result


def exact_entries(g: Graph, memory_limit: int, seconds: float = math.inf) -> Table:
    """The entries as SymPy values. If a label is a float, so are the numbers in them."""
    reading.check(g)
    found, scalar = reading.labels_of(g, exactly=True), list(factors_of(g.scalar, exactly=True))
    with _refusing(g, memory_limit):
        return Task(g, found, scalar, _limits(memory_limit, seconds)).exactly()


def numeric_labels(g: Graph) -> tuple[dict[int, Label], list[Label]]:
    """The labels of the vertices and the factors of the scalar, checked to be free of symbols."""
    reading.check(g)
    found, scalar = reading.labels_of(g, exactly=False), list(factors_of(g.scalar, exactly=False))
    inexact = (int, float, complex)
    if symbols := {
        s for x in (*found.values(), *scalar) if type(x) not in inexact for s in labels.symbols_of(x)
    }:
        raise unbound_symbols(symbols)
    return found, scalar


def _limits(memory_limit: int, seconds: float) -> Limits:
    return Limits(memory_limit, min(seconds, _MOST_SECONDS * max(1, memory_limit / MEMORY_LIMIT)))


@contextmanager
def _refusing(g: Graph, memory_limit: int) -> Iterator[None]:
    try:
        yield
    except TooLarge as error:
        reason = str(error) or f"its {g.num_vertices():,} vertices need too much, in every order tried"
        raise memory_error(reason, memory_limit) from None


@dataclass
class Task:
    """What to evaluate. Each method does it in one kind of number, or raises `TooLarge`."""

    g: Graph
    labels: dict[int, Label]
    scalar: list[Label]
    limits: Limits
    row: int | None = None
    column: int | None = None
    shake: cancellation.Shake | None = None

    def in_floats(self) -> Table:
        try:
            with np.errstate(all="raise"):
                (keys, values, exponent), lacks_root = self._table(arithmetic := Floats())
                if lacks_root:
                    values *= math.sqrt(2)
        except (FloatingPointError, OverflowError):
            return self._in_mpmath(FLOAT_BITS)
        top = exponent + top_exponent(values)
        kept = 0 if top in _FLOAT_EXPONENTS or not len(values) else top
        with np.errstate(under="ignore"):
            return Table(keys, arithmetic.shifted(values, exponent - kept), kept)

    def with_more_bits(self, bits: int) -> Table:
        """Phases are read again, since their floats have too few."""
        return replace(self, labels=reading.labels_of(self.g, exactly=True))._in_mpmath(bits)

    def _in_mpmath(self, bits: int) -> Table:
        with mpmath.workprec(bits):
            (keys, values, exponent), lacks_root = self._table(Wide())
            values = values * (mpmath.ldexp(1, exponent) * mpmath.sqrt(1 + lacks_root))
            top = max((mpmath.frexp(max(abs(x.real), abs(x.imag)))[1] for x in values), default=0)
            kept = 0 if top in _FLOAT_EXPONENTS else top
            floats = (values * mpmath.ldexp(1, -kept)).astype(complex)
        return Table(keys[floats != 0], floats[floats != 0], kept)

    def exactly(self) -> Table:
        every_label = [*self.labels.values(), *self.scalar]
        arithmetic = Exact(every_label)
        (keys, values, exponent), lacks_root = self._table(arithmetic)
        results = list(map(arithmetic.field.expression, arithmetic.shifted(values, exponent)))
        if lacks_root:
            root = sympy.sqrt(2)
            results = [sympy.expand_mul(x * root) if x.is_number else x * root for x in results]
        results = list(map(functools.cache(_with_sines), results))
        if any(map(labels.has_float, every_label)):
            results = [x.evalf(15) for x in results]
        return Table(keys, np.fromiter(results, object))

    @collector_paused
    def _table(self, arithmetic: Arithmetic) -> tuple[Table, bool]:
        """The entries, and whether they lack a factor sqrt(2)."""
        wires = self.g.num_outputs() * (self.row is None) + self.g.num_inputs() * (self.column is None)
        if wires > MOST_INDEX_BITS:
            raise ValueError(
                f"A whole matrix can be indexed for at most {MOST_INDEX_BITS} input and output wires, "
                f"got {wires}. Use entry(g, row, column)."
            )
        net, outputs, inputs, lacks_root = reading.read(self.g, self.labels, self.scalar, arithmetic)
        gadgets.find_and_gates(net)
        exclusions.find_w_nodes(net)
        if self.shake:
            self.shake(net)
        simplify(net, keep_sources=True)
        tokens.summarise(net)  # before the boundary is fixed, which would cut the token's paths
        net.set_boundary(_left_open(net, outputs, self.row), _left_open(net, inputs, self.column))
        if net.count(ONE_HOT):
            shorten_parities(net)
            gadgets.sum_hubs(net)
        return solve(net, self.limits), lacks_root


def _with_sines(value: Expr) -> Expr:
    """A sum of symbolic phases in sines and cosines, if that is shorter: a rotation's entries are such."""
    if value.is_Atom:
        return value
    phases = [x for x in value.atoms(sympy.exp) if x.free_symbols and x.args[0].has(sympy.I)]
    if not 0 < len(phases) <= _MOST_PHASES or not value.has(sympy.Add):
        return value
    angles = {phase: phase.args[0] / sympy.I for phase in phases}
    spelt = value.xreplace({phase: sympy.cos(t) + sympy.I * sympy.sin(t) for phase, t in angles.items()})
    return min(value, sympy.expand(spelt), key=sympy.count_ops)


def _left_open(net: Network, side: list[int], index: int | None) -> list[int]:
    """All the literals of a side, or none after fixing them to spell `index`."""
    if index is None:
        return side
    for bit, literal in enumerate(reversed(side)):
        net.equate(literal, index >> bit & 1)
    return []

"""One evaluation, through all its stages, in one kind of number."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Graph
from ..core.exact import Expr
from ..core.floats import top_exponent
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.matrices import MOST_INDEX_BITS
from ..core.precision import FLOAT_BITS
from ..core.table import Table
from . import cancellation, exclusions, gadgets, reading, tokens
from .arithmetic import Arithmetic, Exact, Floats, Wide
from .network import ONE_HOT, Network
from .reduction import shorten_parities, simplify
from .solve import Budget, solve

_MOST_EXPANDED_TERMS = 128  # in an entry that is tried in sines and cosines
_FLOAT_EXPONENTS = range(-1000, 1025)


@dataclass
class Task:
    """What to evaluate. Each method does it in one kind of number, or raises `TooLarge`."""

    g: Graph
    labels: dict[int, Label]
    scalar: list[Label]
    budget: Budget
    row: int | None = None
    column: int | None = None
    is_shaken: bool = False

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
        results = list(map(functools.cache(_with_sines), results))
        if lacks_root:
            root = sympy.sqrt(2)
            results = [sympy.expand_mul(x * root) if x.is_number else x * root for x in results]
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
        if self.is_shaken:
            cancellation.shake(net)
        simplify(net, keep_sources=True)
        tokens.summarise(net)  # before the boundary is fixed, which would cut the token's paths
        net.set_boundary(_left_open(net, outputs, self.row), _left_open(net, inputs, self.column))
        if net.count(ONE_HOT):
            shorten_parities(net)
            gadgets.sum_hubs(net)
        return solve(net, self.budget), lacks_root


def _with_sines(value: Expr) -> Expr:
    """A sum of symbolic phases in sines and cosines, if that is shorter: a rotation's entries are such."""
    if not value.is_Add:
        return value
    phases = [x for x in value.atoms(sympy.exp) if x.free_symbols and x.args[0].has(sympy.I)]
    if not phases or sum(2 ** len(term.atoms(sympy.exp)) for term in value.args) > _MOST_EXPANDED_TERMS:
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

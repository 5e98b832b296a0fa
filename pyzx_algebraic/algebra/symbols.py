"""Where a symbol occurs in a diagram, and in what form.

Symbols go by name. PyZX's own variables become real SymPy symbols, so a phase p is the label exp(i pi p).
"""

from collections.abc import Iterator
from typing import Any

from pyzx.symbolic import Poly, Var

from ..core import exact, labels, variables
from ..core.diagrams import Diagram, label_at
from ..core.exact import Expr
from ..core.lazy import sympy
from ..core.scalar import SafeScalar, exact_product
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import SPIDERS, Z_BOX


def name_of(symbol: Any) -> str:
    """Of a SymPy symbol or a PyZX variable, or the name itself."""
    variable = exact.from_poly(symbol) if isinstance(symbol, Poly) else symbol
    if isinstance(variable, str | Var | sympy.Symbol):
        return variable if isinstance(variable, str) else variable.name
    raise TypeError(f"A symbol is a SymPy symbol, a PyZX variable or a name, got {symbol!r:.60}.")


def working_copy(diagram: Diagram) -> AlgebraicGraph:
    g = AlgebraicGraph.from_graph(diagram)
    if g.grounds():
        raise ValueError("A diagram with grounds is not a matrix. Double it, and join the copies there.")
    g.method = None
    return g


def named(value: Expr, names: set[str]) -> set[Any]:
    """The symbols in `value` that have one of these names. They must be able to vary smoothly."""
    found = {symbol for symbol in labels.symbols_of(value) if symbol.name in names}
    for symbol in filter(variables.is_boolean, found):
        raise ValueError(f"The variable {symbol} is Boolean, and cannot vary smoothly. Use g.subs for it.")
    return found


def labels_with(g: AlgebraicGraph, names: set[str]) -> Iterator[tuple[int, Expr]]:
    """Each spider whose label or phase holds one of the symbols, with its label, from left to right."""
    candidates = [
        v for v, kind in g.ty.items() if kind == Z_BOX or (kind in SPIDERS and isinstance(g.phase(v), Poly))
    ]
    for v in sorted(candidates, key=lambda v: (g.row(v), g.qubit(v))):
        if named(label := label_at(g, v), names):
            yield v, label


def scalar_label(g: AlgebraicGraph) -> Expr:
    """The scalar, but for its power of sqrt(2)."""
    return exact_product(g.scalar)


def set_scalar_label(g: AlgebraicGraph, label: Expr) -> None:
    power, g.scalar = g.scalar.power2, SafeScalar()
    g.scalar.add_power(power)
    g.scalar.add_float(label)


def as_exponential(value: Expr, names: set[str]) -> tuple[Expr, Expr] | None:
    """(c, u), if `value` is written c exp(u) with none of the symbols in c."""
    constants, exponents = [], []
    for factor in sympy.Mul.make_args(value):
        if not named(factor, names):
            constants.append(factor)
        elif isinstance(factor, sympy.exp):
            exponents.append(factor.exp)
        else:
            return None
    return sympy.Mul(*constants), sympy.Add(*exponents)

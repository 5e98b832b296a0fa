"""The product rule as one diagram: a W node, fed with |1>, chooses the one label to differentiate."""

from typing import Any

from pyzx.rewrite_rules.color_change_rule import unsafe_color_change

from ..core import exact
from ..core.diagrams import Diagram
from ..core.exact import Expr
from ..core.lazy import sympy
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import X
from . import symbols
from .sums import choose_one


def derivative(g: Diagram, symbol: Any) -> AlgebraicGraph:
    """The derivative of a diagram's matrix, as one diagram.

    It divides by nothing, so it is right where a label vanishes. Repeat it for higher and mixed derivatives.

    Args:
        g: a diagram or a circuit. The symbol may be in its labels, its scalar and PyZX's symbolic phases,
            whose unit is pi.
        symbol: a SymPy symbol, a PyZX variable or a name. It varies along the real axis, so its conjugate,
            which `adjoint` brings in unless the symbol is declared real, has the derivative 1.

    Returns:
        A new diagram, larger than `g` by a constant for each place where the symbol occurs. If there is
        no such place, it is zero.

    >>> a = sympy.Symbol("a")
    >>> za.to_sympy(za.derivative(za.triangle(a) + za.z_spider(1, 1, a**3), a))
    Matrix([
    [0,      1],
    [0, 3*a**2]])
    """
    names = {symbols.name_of(symbol)}
    g = symbols.working_copy(g)
    top, left = min(g.qubits().values(), default=0), min(g.rows().values(), default=0)
    places, switches = list(symbols.labels_with(g, names)), []
    if symbols.named(scalar := symbols.scalar_label(g), names):
        if form := symbols.as_exponential(scalar, names):
            switches.append(g.add_spider(_rate(form[1], names), top - 2, left + 2))
        else:
            places.append((_scalar_as_box(g, scalar, top - 1, left + 0.5), scalar))
    switches += [_switch_for(g, v, label, names, top - 2) for v, label in places]
    if not switches:
        g.scalar.add_float(0)
        return g
    choose_one(g, switches, top - 3, left)
    operations.mark_exact(g)
    return g


def _switch_for(g: AlgebraicGraph, v: int, label: Expr, names: set[str], qubit: float) -> int:
    """A new spider. While it is 0, v keeps its weights (1, f). When it is 1, they are (0, f')."""
    if g.ty[v] == X:
        unsafe_color_change(g, v)
    if form := symbols.as_exponential(label, names):  # f' = u' f, so f stays, and holds the symbol only once
        weight, slope = 1, _rate(form[1], names)
    else:
        weight, slope = label, _rate(label, names)
        g.set_phase(v, 0)
        g.set_label(v, 1)
    switch = g.add_spider(slope, qubit, g.row(v) + 0.25)
    g.add_triangle(v, switch, weight)
    return switch


def _rate(value: Expr, names: set[str]) -> Expr:
    """The derivative along the real axis."""
    step = sympy.Dummy(real=True)
    moved = value.xreplace({symbol: symbol + step for symbol in symbols.named(value, names)})
    return exact.tidy(moved.diff(step).subs(step, 0))


def _scalar_as_box(g: AlgebraicGraph, scalar: Expr, qubit: float, row: float) -> int:
    """Moves the scalar into a box, which <1| picks the label of."""
    symbols.set_scalar_label(g, 1)
    box = g.add_spider(scalar, qubit, row + 1)
    g.add_edge((g.add_vertex(X, qubit, row, 1), box))
    g.scalar.add_power(-1)
    return box

"""The mean over an angle. Of a sum of terms c exp(i k theta), it keeps those with k = 0."""

from collections import defaultdict
from typing import Any

from ..core.diagrams import Diagram
from ..core.exact import Expr
from ..core.lazy import sympy
from ..graph.graph import AlgebraicGraph
from . import symbols
from .counters import require_sum


def average(g: Diagram, *angles: Any) -> AlgebraicGraph:
    """The mean of a diagram's matrix, as each angle runs from -pi to pi by itself.

    Args:
        g: a diagram or a circuit, in whose labels and scalar each angle occurs only as c exp(i k angle),
            with an integer k. Any other label is refused, by name.
        angles: SymPy symbols or their names. They are real here, however they were declared.

    Returns:
        A new diagram without those symbols. It is larger than `g` by a constant for each binary 1 in each k.

    >>> t = sympy.Symbol("t")
    >>> turn = za.z_spider(1, 1, sympy.exp(sympy.I * t))
    >>> za.average(turn @ turn.adjoint(), t).to_matrix().diagonal().real
    array([1., 0., 0., 1.])
    """
    names = set(map(symbols.name_of, angles))
    g = symbols.working_copy(g)
    weights: dict[str, dict[int, int]] = defaultdict(dict)  # for each angle, the k of each box
    for v, label in list(symbols.labels_with(g, names)):
        constant, frequencies = _harmonic(label, names, f"the label of vertex {v}")
        g.set_label(v, constant)
        for name, k in frequencies.items():
            weights[name][v] = k
    offsets: dict[str, int] = {}
    if symbols.named(scalar := symbols.scalar_label(g), names):
        constant, offsets = _harmonic(scalar, names, "the scalar")
        symbols.set_scalar_label(g, constant)
    for name in sorted(weights.keys() | offsets.keys()):
        require_sum(g, weights[name], -offsets.get(name, 0))
    at_zero = (p.xreplace(dict.fromkeys(symbols.named(p, names), sympy.S.Zero)) for p in g.pivots)
    g.pivots = tuple(pivot for pivot in at_zero if pivot.free_symbols)
    return g


def _harmonic(value: Expr, names: set[str], place: str) -> tuple[Expr, dict[str, int]]:
    """c, and the k of each angle, for a value that is c exp(i (k1 angle1 + k2 angle2 + ...))."""
    value = value.xreplace({s: sympy.Symbol(s.name, real=True) for s in symbols.named(value, names)})
    form = symbols.as_exponential(value, names) or symbols.as_exponential(
        sympy.factor_terms(sympy.expand(value.rewrite(sympy.exp))), names
    )
    if form:
        constant, exponent = form
        rates = {s: sympy.expand(exponent.diff(s) / sympy.I) for s in symbols.named(exponent, names)}
        if all(k.is_Number and (k % 1).is_zero for k in rates.values()) and exponent.is_polynomial(*rates):
            constant *= sympy.exp(exponent.xreplace(dict.fromkeys(rates, sympy.S.Zero)))
            return constant, {s.name: int(k) for s, k in rates.items()}
    raise ValueError(
        f"An angle must occur as c*exp(I*k*angle) with an integer k, but {place} is {value}. "
        "The unit of a PyZX phase is pi, and a rotation's halved angle cancels only against its adjoint."
    )

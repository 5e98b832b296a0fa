"""Giving values to the symbols of a graph, and to PyZX's own variables."""

import functools
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from pyzx.rewrite_rules.color_change_rule import unsafe_color_change
from pyzx.symbolic import Poly

from ..core import exact, labels, variables
from ..core.exact import Expr
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.scalar import SafeScalar, exact_product
from ..core.tolerances import SMALLEST_SAFE_RATIO
from .shapes import H_BOX, Z_BOX, X, is_exact, label_in

if TYPE_CHECKING:
    from .graph import AlgebraicGraph


def substitute(g: "AlgebraicGraph", values: Mapping[Any, Any]) -> None:
    """Replaces symbols in place. If this raises, `g` may be half changed."""
    substitution = _Substitution(values)
    for value in values.values():
        if isinstance(value, Poly):
            g._register(value)
    pivots = substitution.nonzero_pivots(g.pivots)
    found = {
        v: substitution.exactly(label)
        for v, data in g._vdata.items()
        if g.ty[v] in (Z_BOX, H_BOX) and "label" in data and labels.symbols_of(label := label_in(g, v))
    }
    found |= _substitute_phases(g, substitution)
    # Labels that come from dividing by a small pivot must cancel later, which floats would not. So they
    # stay exact, and while symbols remain that pivot stays on record, for the next call to know.
    is_delicate = bool(pivots) and _span_widely([*pivots, *found.values()])
    is_partial = any(value.free_symbols for value in found.values())
    g.pivots = tuple(pivot for pivot in pivots if pivot.free_symbols or (is_delicate and is_partial))
    rounds = substitution.has_floats and not (is_delicate or g.pivots)

    def stored(value: Expr) -> Label:
        if value.is_number and (rounds or (value.is_Integer and not is_exact(g))):
            return labels.to_number(value) if rounds else int(value)
        return exact.tidy(value) if value.is_number else value

    for v, value in found.items():
        if g.ty[v] == H_BOX:
            g.set_vdata(v, "label", stored(value))
        else:
            g.set_label(v, stored(value))
    _substitute_scalar_phases(g, substitution)
    if labels.symbols_of(factor := g.scalar.floatfactor):
        g.scalar.floatfactor = 1.0
        g.scalar.add_float(stored(substitution.exactly(factor)))


def _span_widely(values: list[Expr]) -> bool:
    sizes = [1, *(abs(labels.to_number(x)) for x in set(values) if x.is_number and x != 0)]
    return bool(min(sizes) < SMALLEST_SAFE_RATIO * max(sizes))


def _substitute_phases(g: "AlgebraicGraph", substitution: "_Substitution") -> dict[int, Expr]:
    """Sets the phases that PyZX can still hold. For the others, it returns the label of a green vertex."""
    found = {}
    for v, poly in [(v, phase) for v, phase in g.phases().items() if isinstance(phase, Poly)]:
        value = substitution.exactly(exact.from_poly(poly))
        phase = _as_phase(value, g)
        g.set_phase(v, phase or 0)
        if phase is None:
            if g.ty[v] == X:
                unsafe_color_change(g, v)
            found[v] = sympy.exp(sympy.I * sympy.pi * value)
    return found


def _as_phase(value: Expr, g: "AlgebraicGraph") -> Fraction | Poly | None:
    if value.is_Rational or value.is_Float:
        return Fraction(*exact.without_floats(value).as_numer_denom())
    return variables.to_poly(sympy.expand(value), g.var_registry, is_phase=True)


def _substitute_scalar_phases(g: "AlgebraicGraph", substitution: "_Substitution") -> None:
    found = {x: substitution.exactly(variables.symbol(x.name, x.is_bool)) for x in g.scalar.free_vars()}
    phases = {variable: _as_phase(value, g) for variable, value in found.items()}
    if not phases:
        return
    if all(phase is not None for phase in phases.values()):
        g.scalar = g.scalar.substitute_variables(phases)
    else:  # all goes into the one factor that can hold any expression
        scalar, g.scalar = g.scalar, SafeScalar()
        g.scalar.add_power(scalar.power2)
        g.scalar.add_float(exact_product(scalar))


class _Substitution:
    """Replaces symbols, given as themselves or by name, all at once."""

    def __init__(self, values: Mapping[Any, Any]) -> None:
        if not isinstance(values, Mapping):
            raise TypeError(f"subs takes a dict from symbols to values, got {type(values).__name__}.")
        given = {_checked_key(key): labels.as_label(value) for key, value in values.items()}
        self.has_floats = any(map(labels.has_float, given.values()))
        # Floats go in as fractions, so that a pivot which vanishes is seen to.
        self.values = {key: exact.without_floats(value) for key, value in given.items()}
        self.expressions = {key: x for key, x in self.values.items() if not _is_name_or_symbol(key)}
        self.by_name = {str(key): x for key, x in self.values.items() if _is_name_or_symbol(key)}
        self.exactly = functools.cache(self._exactly)

    def _value_of(self, symbol: Expr) -> Expr | None:
        """A PyZX variable is known by its name, whatever assumptions the given symbol has."""
        value = self.values.get(symbol, self.values.get(symbol.name))
        is_boolean = variables.is_boolean(symbol)
        if value is None and symbol == variables.symbol(symbol.name, is_boolean):
            value = self.by_name.get(symbol.name)
        if is_boolean and value is not None and not exact.is_zero(value * (value - 1)):
            raise ValueError(f"The variable {symbol} is Boolean, so it must be 0 or 1, got {value}.")
        return value

    def _exactly(self, value: Expr) -> Expr:
        pairs = {symbol: x for symbol in value.free_symbols if (x := self._value_of(symbol)) is not None}
        if self.expressions:
            result = value.subs(pairs | self.expressions, simultaneous=True)
        else:
            result = value.xreplace(pairs)
        if result.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
            raise ValueError(f"Labels must be finite, but {value} is not at these values. Choose others.")
        return result

    def nonzero_pivots(self, pivots: tuple[Expr, ...]) -> tuple[Expr, ...]:
        values = tuple(map(self.exactly, pivots))
        for pivot, value in zip(pivots, values, strict=True):
            if exact.is_zero(value):
                raise ValueError(
                    f"The elimination assumed that the pivot {pivot} is nonzero, but these values make it 0. "
                    "Substitute in the matrix and synthesise again, "
                    "or use the default method, which never divides."
                )
        return values


def _checked_key(key: Any) -> Any:
    key = exact.from_poly(key) if isinstance(key, Poly) else key
    if not (isinstance(key, str) or (labels.is_exact(key) and not key.is_number)):
        raise TypeError(f"The keys of subs are symbols or their names, got {key!r}.")
    return key


def _is_name_or_symbol(key: Any) -> bool:
    return isinstance(key, str) or bool(key.is_Symbol)

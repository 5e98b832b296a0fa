"""Giving values to the symbols of a graph."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ..core import exact, labels
from ..core.labels import Label
from ..core.lazy import sympy


class Substitution:
    """Replaces symbols, given as themselves or by name, all at once."""

    def __init__(self, values: Mapping[Any, Any]) -> None:
        if not isinstance(values, Mapping):
            raise TypeError(f"subs takes a dict from symbols to values, got {type(values).__name__}.")
        for key in values:
            if not (isinstance(key, str) or (labels.is_exact(key) and not key.is_number)):
                raise TypeError(f"The keys of subs are symbols or their names, got {key!r}.")
        given = {key: labels.as_label(value) for key, value in values.items()}
        self.has_floats = any(map(labels.has_float, given.values()))
        # Floats go in as fractions, so that a pivot which vanishes is seen to.
        self.values = {key: exact.without_floats(value) for key, value in given.items()}

    def phases(self) -> dict[str, Any]:
        """The real values by name, for PyZX's own symbolic phases."""
        real = {str(key): value for key, value in self.values.items() if value.is_number and value.is_real}
        return {name: Fraction(x.p, x.q) if x.is_Rational else Fraction(float(x)) for name, x in real.items()}

    def exactly(self, value: exact.Expr) -> exact.Expr:
        named = {s: self.values[s.name] for s in value.free_symbols if s.name in self.values}
        pairs = named | {key: x for key, x in self.values.items() if not isinstance(key, str)}
        result = (
            value.xreplace(pairs)
            if all(key.is_Symbol for key in pairs)
            else value.subs(pairs, simultaneous=True)
        )
        if result.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
            raise ValueError(f"Labels must be finite, but {value} is not at these values. Choose others.")
        return exact.tidy(result) if result.is_number else result

    def __call__(self, label: Label) -> Label:
        if not labels.symbols_of(label):
            return label
        value = self.exactly(label)
        return labels.to_number(value) if self.has_floats else value

    def remaining_pivots(self, pivots: tuple[exact.Expr, ...]) -> tuple[exact.Expr, ...]:
        values = tuple(map(self.exactly, pivots))
        for pivot, value in zip(pivots, values, strict=True):
            if exact.is_zero(value):
                raise ValueError(
                    f"The elimination assumed that the pivot {pivot} is nonzero, but these values make it 0. "
                    "Substitute in the matrix and synthesise again, "
                    "or use the default method, which never divides."
                )
        return tuple(value for value in values if value.free_symbols)

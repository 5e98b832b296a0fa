"""Single SymPy values: checking, converting, tidying and testing for zero."""

import cmath
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from pyzx.symbolic import Poly

from .lazy import sympy

Expr: TypeAlias = Any


def checked(value: Any) -> Expr:
    if not isinstance(value, sympy.Expr) or value.is_Matrix or not value.is_commutative:
        raise TypeError(f"A SymPy value must be a commutative scalar expression, got {value}.")
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise ValueError(f"A value must be finite, got {value}. Replace it with a number.")
    return value


def from_number(value: Any) -> Expr:
    """A Python number as a SymPy one. Whole floats become integers; other floats stay floats."""
    if isinstance(value, sympy.Basic):
        return value
    if isinstance(value, Fraction | Decimal):
        return sympy.Rational(*value.as_integer_ratio())
    if isinstance(value, complex):
        return from_number(value.real) + sympy.I * from_number(value.imag)
    if isinstance(value, float) and not (value.is_integer() and abs(value) <= 2**53):
        return sympy.Float(value)
    return sympy.Integer(int(value))


def without_floats(number: Any) -> Expr:
    """As `from_number`, but each float becomes the fraction that it prints as: 0.1 is 1/10."""
    value = from_number(number)
    if value.is_Rational:
        return value
    return value.xreplace({x: _printed_fraction(x) for x in value.atoms(sympy.Float)})


def _printed_fraction(number: Expr) -> Expr:
    as_float = float(number)
    fits = math.isfinite(as_float) and sympy.Rational(as_float) == sympy.Rational(number)
    return sympy.Rational(repr(as_float) if fits else str(number))


def from_poly(poly: Poly) -> Expr:
    """One of PyZX's symbolic phases or labels, over real SymPy symbols of the same names."""
    return sympy.Add(
        *(
            from_number(coefficient)
            * sympy.Mul(*(sympy.Symbol(var.name, real=True) ** power for var, power in term.vars))
            for coefficient, term in poly.terms
        )
    )


def written_phase(value: Expr) -> Fraction | None:
    """p, where `value` is spelt I, (-1)**p or exp(I*pi*p) with p rational."""
    if value is sympy.I:
        return Fraction(1, 2)
    if isinstance(value, sympy.exp):
        phase = value.args[0] / (sympy.I * sympy.pi)
    elif value.is_Pow and value.base == -1:
        phase = value.exp
    else:
        return None
    return Fraction(phase.p, phase.q) % 2 if phase.is_Rational else None


def phase_of(value: Expr) -> Fraction | None:
    """p, where `value` is exactly exp(I*pi*p), however it is spelt."""
    if value.is_Rational:
        return {1: Fraction(0), -1: Fraction(1)}.get(value.p) if value.q == 1 else None
    if (phase := written_phase(value)) is not None:
        return phase
    if value.free_symbols or not value.is_number or value.has(sympy.Float):
        return None
    number = complex(value)
    phase = Fraction(cmath.phase(number) / math.pi).limit_denominator(4096)
    if abs(number - cmath.exp(1j * math.pi * phase)) > 1e-14:
        return None
    return phase % 2 if is_zero(value - sympy.exp(sympy.I * sympy.pi * sympy.Rational(phase))) else None


def is_nonzero_somewhere(value: Expr) -> bool:
    """Whether `value` is seen to be nonzero at one generic point. True is a proof; False is not."""
    if value.is_Atom:
        return value != 0
    symbols = sorted(value.free_symbols, key=sympy.default_sort_key)
    point = {s: _generic_value(s, k) for k, s in enumerate(symbols)}
    try:
        number = value.xreplace(point).evalf(15, strict=True, maxn=300)
    except (ArithmeticError, ValueError, TypeError):
        return False
    return all(part.is_Number and part.is_finite for part in number.as_real_imag()) and number != 0


def _generic_value(symbol: Expr, k: int) -> Expr:
    if symbol.is_integer:
        value = sympy.Integer(2 * k + (6 if symbol.is_even else 7))
    else:
        value = sympy.Rational(pow(7919, k + 2, 104729), 65537)
    return -value if symbol.is_nonpositive else sympy.I * value if symbol.is_imaginary else value


def is_zero(value: Expr) -> bool:
    """Whether `value` is proved to be zero for all values of its symbols."""
    if is_nonzero_somewhere(value):
        return False
    if sympy.expand(value) == 0:
        return True
    if value.is_number and value.is_algebraic:
        try:
            return bool(sympy.minimal_polynomial(value, polys=True).is_monomial)
        except (NotImplementedError, sympy.polys.polyerrors.BasePolynomialError):
            pass
    return bool(sympy.simplify(value) == 0)


def tidy(value: Expr) -> Expr:
    """`value` with its cancellations carried out, if that makes it no longer."""
    if value.is_Atom:
        return value
    if is_zero(value):
        return sympy.S.Zero
    if is_zero(value - 1):
        return sympy.S.One
    return min(value, sympy.expand(value), key=sympy.count_ops)

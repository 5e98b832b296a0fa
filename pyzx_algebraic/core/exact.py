"""Single SymPy values: checking, converting, tidying and testing for zero."""

import cmath
import functools
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from pyzx.symbolic import Poly

from . import algebraic, balls, variables
from .lazy import mpmath, sympy
from .tolerances import FORMULA_ROUNDING

Expr: TypeAlias = Any

LARGEST_DENOMINATOR = 4096  # of a phase that is recognised in a label
QUICK_BITS = 80  # for a first look at a value: a float's, and some to lose
_MOST_PROOF_BITS = 2**16  # about a second's work
_MOST_EXPANDED_TERMS = 2000
_FEW_SYMBOLS = 8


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
    """One of PyZX's symbolic phases or labels, over SymPy symbols of the same names."""
    return sympy.Add(
        *(
            from_number(coefficient)
            * sympy.Mul(*(variables.symbol(var.name, var.is_bool) ** power for var, power in term.vars))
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


@functools.lru_cache(maxsize=2**12, typed=True)
def phase_of(value: Expr) -> Fraction | None:
    """p, where `value` is exactly exp(I*pi*p), however it is spelt."""
    if value.is_Rational:
        return {1: Fraction(0), -1: Fraction(1)}.get(value.p) if value.q == 1 else None
    if (phase := written_phase(value)) is not None:
        return phase
    if value.free_symbols or not value.is_number or value.has(sympy.Float):
        return None
    if not is_nonzero_somewhere(value):
        return None
    number = balls.evaluate(value, QUICK_BITS + 2 * balls.bits_to_hold(value)).centre
    phase = Fraction(float(mpmath.arg(number)) / math.pi).limit_denominator(LARGEST_DENOMINATOR)
    if abs(number - cmath.exp(1j * math.pi * phase)) > FORMULA_ROUNDING:
        return None
    return phase % 2 if is_zero(value - sympy.exp(sympy.I * sympy.pi * sympy.Rational(phase))) else None


def is_nonzero_somewhere(value: Expr) -> bool:
    """Whether `value` is seen to be nonzero at one generic point. True is a proof; False is not."""
    if value.is_Atom:
        return bool(value.is_zero is not True)
    try:
        return (
            balls.evaluate(value, QUICK_BITS).excludes_zero
            or balls.evaluate(value, 4 * (QUICK_BITS + balls.bits_to_hold(value))).excludes_zero
        )
    except balls.NoValue:
        return False


def is_zero(value: Expr) -> bool:
    """Whether `value` is proved to be zero for all values of its symbols."""
    if is_nonzero_somewhere(value):
        return False
    if value.is_Atom:
        return True
    if booleans := variables.booleans_in(value):
        return all(is_zero(value.xreplace({booleans[0]: bit})) for bit in (sympy.S.Zero, sympy.S.One))
    if (digits := algebraic.digits_to_tell_from_zero(value)) < math.inf:
        return _is_below(value, digits) or _expanded(value) == 0
    numerator = value.as_numer_denom()[0]
    if _count_terms(numerator) > _MOST_EXPANDED_TERMS:
        return False
    expanded = sympy.expand(numerator)
    return expanded == 0 or _has_zero_coefficients(expanded) or bool(sympy.simplify(value) == 0)


def _is_below(value: Expr, digits: float) -> bool:
    """Whether a constant is seen to be less than 10^-digits in size."""
    if digits * math.log2(10) > _MOST_PROOF_BITS / 2:
        return False
    bits, bound = QUICK_BITS, mpmath.mpf(10) ** (-digits - 1)
    while bits <= _MOST_PROOF_BITS and not (ball := balls.evaluate(value, bits)).excludes_zero:
        if 2 * ball.radius < bound:
            return True
        bits *= 2
    return False


def _has_zero_coefficients(value: Expr) -> bool:
    """Whether, in a sum with symbols, the constants in front of like terms add up to 0."""
    symbols = value.free_symbols
    if not symbols:
        return False
    constants: dict[Expr, list[Expr]] = {}
    for term in sympy.Add.make_args(value):
        constant, rest = term.as_independent(*symbols, as_Add=False)
        constants.setdefault(rest, []).append(constant)
    return all(is_zero(sympy.Add(*like)) for like in constants.values())


def _expanded(value: Expr) -> Expr:
    return sympy.expand(value) if _count_terms(value) <= _MOST_EXPANDED_TERMS else value


def _count_terms(value: Expr) -> int:
    """A bound on the work of expanding `value`."""
    counts = [_count_terms(part) for part in value.args]
    if value.is_Pow and value.exp.is_Rational:
        return math.comb(counts[0] + math.ceil(abs(value.exp)) - 1, counts[0] - 1)
    return sum(counts) if value.is_Add else math.prod(counts)


def tidy(value: Expr) -> Expr:
    """`value` with its cancellations carried out, if that makes it no longer."""
    if value.is_Mul and len(value.free_symbols) > _FEW_SYMBOLS:  # a long product cancels by itself, if at all
        return sympy.Mul(
            *(sympy.expand(x) if isinstance(x, sympy.exp) and x.has(sympy.Add) else x for x in value.args)
        )
    return value if value.is_Atom else _tidied(value)


@functools.lru_cache(maxsize=2**12, typed=True)
def _tidied(value: Expr) -> Expr:
    if is_zero(value):
        return sympy.S.Zero
    if is_zero(value - 1):
        return sympy.S.One
    forms: tuple[Expr, ...] = (value, _expanded(value))
    if variables.booleans_in(value):
        forms = tuple(x.replace(_is_power_of_boolean, lambda power: power.base) for x in forms)
    return min(forms, key=sympy.count_ops)


def _is_power_of_boolean(value: Expr) -> bool:
    return bool(value.is_Pow and variables.is_boolean(value.base) and value.exp.is_positive)

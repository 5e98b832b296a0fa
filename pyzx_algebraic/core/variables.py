"""PyZX's own variables as SymPy symbols, and its polynomials (`Poly`) as SymPy expressions.

Labels are multiplied in SymPy, because a `Poly` takes the coefficient of a Boolean variable modulo 2.
That is right for a phase and wrong for a label.
"""

from fractions import Fraction
from typing import Any

from pyzx.symbolic import Poly, Term, Var, VarRegistry

from .lazy import sympy


def symbol(name: str, is_boolean: bool) -> Any:
    """The symbol for a variable. As in PyZX, one that is not Boolean is its own conjugate."""
    if is_boolean:
        return sympy.Symbol(name, integer=True, nonnegative=True, zero_or_one=True)
    return sympy.Symbol(name, real=True)


def is_boolean(value: Any) -> bool:
    return bool(value.is_Symbol and value.is_integer and value.assumptions0.get("zero_or_one"))


def booleans_in(value: Any) -> list[Any]:
    return sorted(filter(is_boolean, value.free_symbols), key=str)


def to_poly(value: Any, registry: VarRegistry, is_phase: bool = False) -> Poly | None:
    """`value` as a `Poly`, if it is a sum of monomials in registered variables that a `Poly` can hold."""
    known = {symbol(name, kind): name for name, kind in registry.types.items()}
    if not value.free_symbols or not value.free_symbols <= known.keys():
        return None
    terms = []
    for term in sympy.Add.make_args(value):
        factor, monomial = term.as_independent(*value.free_symbols, as_Add=False)
        powers = {} if monomial == 1 else monomial.as_powers_dict()
        if not all(x in known and sympy.S(k).is_Integer and k > 0 for x, k in powers.items()):
            return None
        if (coefficient := _coefficient(factor)) is None:
            return None
        is_reduced = powers and all(map(is_boolean, powers)) and coefficient != 1
        if isinstance(coefficient, complex) if is_phase else is_reduced:
            return None
        variables = [(Var(known[x], is_boolean(x), registry), int(k)) for x, k in powers.items()]
        terms.append((coefficient, Term(variables)))
    return Poly(terms)


def _coefficient(factor: Any) -> Any:
    """The same number in a type that PyZX computes with, if there is one."""
    if factor.is_Rational:
        return factor.p if factor.q == 1 else Fraction(factor.p, factor.q)
    parts = factor.as_real_imag()
    if all((x.is_Float or x.is_Integer) and sympy.Float(float(x)) - x == 0 for x in parts):
        return complex(factor) if parts[1] else float(factor)
    return None

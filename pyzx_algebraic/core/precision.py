"""Exact values as numbers, computed with as many digits as it takes to get the leading ones right."""

import functools
import sys
from typing import Any

from . import balls, exact
from .lazy import mpmath, sympy

FLOAT_BITS = sys.float_info.mant_dig
_SPARE_BITS = exact.QUICK_BITS - FLOAT_BITS
_MOST_CANCELLED_BITS = 2**13  # in one label, beyond what its long integers explain


def to_mpc(label: Any) -> Any:
    """A constant label as an mpmath number, right to mpmath's working precision however it cancels."""
    if isinstance(label, int | float | complex) or not isinstance(label, sympy.Basic):
        return mpmath.mpc(label)
    if label.free_symbols:
        raise ValueError(f"The label {label} has no numerical value. Replace it with g.subs({{...}}).")
    if label.is_Rational:
        return mpmath.mpc(
            mpmath.mp.make_mpf(mpmath.libmp.from_rational(label.p, label.q, mpmath.mp.prec, "n"))
        )
    return _settled(label, mpmath.mp.prec)


@functools.lru_cache(maxsize=2**12, typed=True)
def _settled(value: exact.Expr, bits: int) -> Any:
    """Doubles the precision until the error is small. What cancels in all the bits tried is 0."""
    first = working = bits + _SPARE_BITS
    while working <= 4 * (first + balls.bits_to_hold(value)) + _MOST_CANCELLED_BITS:
        centre, radius = balls.evaluate(value, working)
        if radius < mpmath.ldexp(abs(centre), -bits):
            return mpmath.mpc(*(+part if abs(part) > radius else 0 for part in (centre.real, centre.imag)))
        if working == first and exact.is_zero(value):
            return mpmath.mpc(0)
        working *= 2
    if not radius < mpmath.ldexp(1, -_MOST_CANCELLED_BITS // 4):
        raise ValueError(f"The label {value} cannot be computed accurately. Simplify it first.")
    return mpmath.mpc(0)

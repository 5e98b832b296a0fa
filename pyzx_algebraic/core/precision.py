"""Exact values as numbers, computed with as many digits as it takes to get the leading ones right."""

import functools
import math
import random
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from . import exact
from .floats import times_power_of_two, top_exponent
from .lazy import mpmath, sympy
from .tolerances import MATRIX_ROUNDING

FLOAT_BITS = sys.float_info.mant_dig
_MOST_DIGITS = 500  # beyond those of the longest integer in a value
_MOST_BITS = 2**16
_SHAKEN_BITS = 12  # enough that what a shake does to a result stands clear of rounding

# Flat positions, complex values there, and a power of two that multiplies them all.
Scaled = TypeVar("Scaled", bound=tuple[np.ndarray, np.ndarray, int])


def to_mpc(label: Any) -> Any:
    """A constant label as an mpmath number, right to mpmath's working precision however it cancels."""
    if isinstance(label, int | float | complex) or not isinstance(label, sympy.Basic):
        return mpmath.mpc(label)
    if label.is_Rational:
        return mpmath.mpc(
            mpmath.mp.make_mpf(mpmath.libmp.from_rational(label.p, label.q, mpmath.mp.prec, "n"))
        )
    return _settled(label, mpmath.mp.prec)


@functools.lru_cache(maxsize=2**12)
def _settled(value: exact.Expr, bits: int) -> Any:
    """Doubles the digits until two results agree. What cancels in all the digits tried is 0."""
    first = digits = mpmath.mp.dps + 5 + exact.longest_number(value)
    previous = exact.approximate(value, digits)
    while digits <= 2 * first + _MOST_DIGITS:
        number = exact.approximate(value, digits := 2 * digits)
        if number and previous and abs(number - previous) <= mpmath.ldexp(abs(number), -bits):
            return _without_noise(number, bits)
        if digits == 2 * first and exact.is_zero(value):
            return mpmath.mpc(0)
        previous = number
    if previous is None:
        raise ValueError(f"The label {value} has no numerical value. Replace it with g.subs({{...}}).")
    return mpmath.mpc(0)


def _without_noise(number: Any, bits: int) -> Any:
    """Rounded, and without the tiny real or imaginary part that stands for one that cancels."""
    least = mpmath.ldexp(abs(number), -2 * bits)
    return mpmath.mpc(*(+part if abs(part) > least else 0 for part in (number.real, number.imag)))


def at_needed_precision(evaluate: Callable[[list[Any], int], Scaled], labels: Sequence[Any]) -> Scaled:
    """The result of `evaluate(labels, bits)` for the fewest bits, from those of a float, that make it right.

    To see how much cancels, it evaluates a second time with the last bits of every label shaken, as
    mpmath numbers. Each call runs with mpmath's working precision set to `bits`.
    """
    bits = FLOAT_BITS
    while bits <= _MOST_BITS:
        with mpmath.workprec(bits):
            result = evaluate(list(labels), bits)
            error = _log_distance(result, evaluate(_shaken(labels, bits), bits)) - _SHAKEN_BITS
        size = _log_size(*result[1:])
        # A result of 0 has no size to compare with: it stands once no float could show its error.
        allowed = size + math.log2(MATRIX_ROUNDING) if size > -math.inf else math.log2(math.ulp(0))
        if error <= allowed:
            return result
        bits = max(2 * bits, min(bits + math.ceil(error - allowed) + _SHAKEN_BITS, _MOST_BITS))
    raise ValueError(f"The diagram's labels cancel to more than {_MOST_BITS} bits. Use to_sympy(g).")


def _shaken(labels: Sequence[Any], bits: int) -> list[Any]:
    """0, 1 and -1 stay, since they are never rounded, and make up the gadgets that the evaluator knows."""
    rng, step = random.Random(0), mpmath.ldexp(1, _SHAKEN_BITS - bits)
    return [x if x in (0, 1, -1) else to_mpc(x) * (1 + step * rng.uniform(-2, 2)) for x in labels]


def _log_size(values: np.ndarray, exponent: int) -> float:
    return top_exponent(values) + exponent if values.any() else -math.inf


def _log_distance(a: Scaled, b: Scaled) -> float:
    top = max(_log_size(*a[1:]), _log_size(*b[1:]))
    if top == -math.inf:
        return top
    positions, where = np.unique(np.concatenate([a[0], b[0]]), return_inverse=True)
    difference = np.zeros(len(positions), dtype=complex)
    with np.errstate(under="ignore"):
        difference[where[: len(a[0])]] = times_power_of_two(a[1], a[2] - int(top))
        difference[where[len(a[0]) :]] -= times_power_of_two(b[1], b[2] - int(top))
    return _log_size(difference, int(top))

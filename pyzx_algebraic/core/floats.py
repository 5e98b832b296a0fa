"""Scaling floats by powers of two, which loses no digits."""

import math

import numpy as np

_BEYOND_FLOATS = 5000  # any larger exponent has the same effect, and NumPy takes only 32 bits


def times_power_of_two(values: np.ndarray, exponent: int) -> np.ndarray:
    """Complex `values` * 2**exponent, also where 2**exponent itself is no float."""
    exponent = max(-_BEYOND_FLOATS, min(_BEYOND_FLOATS, exponent))
    result = np.empty(np.shape(values), dtype=complex)
    result.real, result.imag = np.ldexp(values.real, exponent), np.ldexp(values.imag, exponent)
    return result


def top_exponent(values: np.ndarray) -> int:
    """The least e with every real and imaginary part below 2**e, or 0 if all are 0.

    It takes no modulus, since that of 1.5e308 + 1.5e308j overflows.
    """
    return math.frexp(max(np.abs(part).max(initial=0) for part in (values.real, values.imag)))[1]

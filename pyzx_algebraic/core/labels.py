"""Spider labels: plain `int`, `float` and `complex`, or SymPy values when they must be exact."""

import cmath
import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from pyzx.symbolic import Poly

from . import exact
from .balls import NoValue
from .lazy import sympy
from .precision import to_mpc
from .tolerances import ROUNDING, SMALLEST_SAFE_FLOAT, cancels

Label: TypeAlias = Any

LARGEST_FLOAT_INTEGER = 2**53
# Tuples, since a union is built anew each time, and these are tested at every vertex.
_NUMBERS, _FLOATS = (int, float, complex), (float, complex, np.inexact)
_CLIFFORD_PHASES = {1: Fraction(0), 1j: Fraction(1, 2), -1: Fraction(1), -1j: Fraction(3, 2)}
_CLIFFORD_LABELS = {phase: label for label, phase in _CLIFFORD_PHASES.items()}


def is_exact(value: object) -> bool:
    """Whether `value` is a SymPy object. Does not import SymPy."""
    return not isinstance(value, _NUMBERS) and "sympy" in sys.modules and isinstance(value, sympy.Basic)


def symbols_of(value: Label) -> set[Any]:
    return value.free_symbols if is_exact(value) else set()


def has_float(value: Label) -> bool:
    """Whether `value` has been through rounding. 2.0 and 1j have not."""
    if isinstance(value, float | complex):
        return not all(x.is_integer() and abs(x) <= LARGEST_FLOAT_INTEGER for x in (value.real, value.imag))
    return is_exact(value) and value.has(sympy.Float)


def as_label(value: object) -> Label:
    """Checks a user's number and gives it its plainest type: 2, not (2+0j)."""
    if type(value) is int:
        return value
    if isinstance(value, _FLOATS):
        number = complex(value)
        if not cmath.isfinite(number):
            raise ValueError(f"A label must be finite, got {value}. Replace it with a number.")
        return plain(number)
    if is_exact(value):
        return exact.checked(value)
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, Fraction | Decimal):
        return exact.from_number(value)
    if isinstance(value, Poly):
        return exact.checked(exact.from_poly(value))
    raise TypeError(
        f"A label must be a number or a SymPy expression, got {type(value).__name__} {value!r:.40}. "
        "For a symbol, pass sympy.Symbol('a')."
    )


def plain(number: complex) -> Label:
    if number.imag:
        return number + 0  # turns a real part of -0.0 into 0.0
    real = number.real
    return int(real) if real.is_integer() and abs(real) <= LARGEST_FLOAT_INTEGER else real


def phase_of(label: Label, tolerance: float | None = None) -> Fraction | None:
    """The simple fraction p in [0, 2) with label = exp(i pi p), if there is one."""
    if not isinstance(label, _NUMBERS):
        return exact.phase_of(label) if is_exact(label) else None
    if tolerance is None:
        if not (label.real and label.imag):
            return _CLIFFORD_PHASES.get(label)
        tolerance = ROUNDING
    if abs(label.real) > 2 or abs(label.imag) > 2 or abs(abs(label) - 1) > tolerance:
        return None
    phase = simple_fraction(cmath.phase(label) / math.pi, tolerance)
    return phase % 2 if phase is not None and abs(label_of(phase) - label) <= tolerance else None


def simple_fraction(number: float, slack: float) -> Fraction | None:
    """The first convergent of the number's continued fraction within `slack` of it, if that is simple."""
    (p, q), (last_p, last_q), rest = (math.floor(number), 1), (1, 0), number % 1
    while abs(p / q - number) > slack:
        if rest * 2 * exact.LARGEST_DENOMINATOR < 1:
            return None
        whole, rest = divmod(1 / rest, 1)
        (p, q), (last_p, last_q) = (int(whole) * p + last_p, int(whole) * q + last_q), (p, q)
        if q > exact.LARGEST_DENOMINATOR:
            return None
    return Fraction(p, q)


def label_of(phase: Any, exactly: bool = False) -> Label:
    """exp(i pi phase). PyZX's own symbolic phases come back as SymPy expressions."""
    if isinstance(phase, Poly):
        return sympy.exp(sympy.I * sympy.pi * exact.from_poly(phase))
    if phase == 0 or phase == 1:
        return -1 if phase else 1
    phase %= 2
    if exactly:
        return sympy.exp(sympy.I * sympy.pi * sympy.Rational(phase))
    if phase in _CLIFFORD_LABELS:
        return _CLIFFORD_LABELS[phase]
    quarters = round(2 * phase)  # taken out exactly, so that a small real or imaginary part keeps its digits
    return 1j**quarters * cmath.exp(0.5j * math.pi * float(2 * phase - quarters))


def as_exact(label: Label) -> Label:
    """As a SymPy value, unless it has been through rounding. Its quotients are then exact too."""
    return label if has_float(label) else exact.from_number(label)


def _alike(a: Label, b: Label) -> tuple[Label, Label]:
    """Both as Python numbers or both as SymPy values. A constant that meets a float becomes one."""
    if is_exact(a) == is_exact(b):
        return a, b
    if has_float(b if is_exact(a) else a):
        x, y = to_number(a), to_number(b)
        if not (is_exact(x) or is_exact(y)) and product_fits(x, y):
            return x, y
    return exact.from_number(a), exact.from_number(b)


def add(a: Label, b: Label) -> Label:
    """a + b, where what remains of a cancellation in floats is 0 and not 5e-17."""
    a, b = _alike(a, b)
    if is_exact(a):
        return exact.tidy(a + b)
    total = a + b
    if not (has_float(a) or has_float(b)):
        return as_label(total)
    return 0 if cancels(size(total), max(size(a), size(b))) else as_label(total)


def multiply(a: Label, b: Label) -> Label:
    """a * b, where x * (1 / x) in floats is 1."""
    a, b = _alike(a, b)
    if is_exact(a):
        return exact.tidy(a * b)
    product = a * b
    return 1 if cancels(size(product - 1), 1) else as_label(product)


def divide(a: Label, b: Label) -> Label:
    a, b = _alike(a, b)
    return exact.tidy(a / b) if is_exact(a) else as_label(a / b)


def size(number: complex) -> float:
    """The larger part of a Python number. Unlike the modulus, it cannot overflow."""
    return max(abs(number.real), abs(number.imag))


def product_fits(a: Label, b: Label) -> bool:
    """Whether a * b neither overflows nor underflows."""
    if is_exact(a) or is_exact(b) or not a or not b or (isinstance(a, int) and isinstance(b, int)):
        return True
    logs = math.log(size(a)), math.log(size(b))
    return max(logs) <= math.log(sys.float_info.max) and abs(sum(logs)) < -math.log(SMALLEST_SAFE_FLOAT)


def to_number(label: Label) -> Label:
    """A constant as a Python number. A label with no number, or beyond a float, is left as it is."""
    if not is_exact(label) or label.free_symbols:
        return label
    try:
        number = to_mpc(label)
    except NoValue:
        return label
    rounded = complex(number)
    return (
        plain(rounded)
        if cmath.isfinite(rounded) and (size(rounded) >= sys.float_info.min or not number)
        else label
    )

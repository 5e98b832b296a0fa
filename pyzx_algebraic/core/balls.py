"""Numerical values of SymPy expressions, each with a bound on its error.

A *ball* is a number and a radius within which the true value lies. SymPy's own `evalf` gives no such
bound, reads log(1 + 10^-30) as 0, and takes seconds over nested quotients of complex numbers.
"""

import functools
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

from . import variables
from .lazy import mpmath, sympy

_LOST_BITS = 4  # in one operation of mpmath's, at most
_LARGEST_ARGUMENT = 2**64  # of exp, cos and sin; mpmath would need as many bits as it is large


class Ball(NamedTuple):
    centre: Any
    radius: Any

    @property
    def excludes_zero(self) -> bool:
        return bool(abs(self.centre) > self.radius)


class NoValue(ValueError):
    """The expression holds something with no number, such as an undefined function."""


def bits_to_hold(value: Any) -> int:
    """The length of the longest integer in `value`, which is how far it is likely to cancel."""
    return int(max((max(abs(x.p), x.q).bit_length() for x in value.atoms(sympy.Rational)), default=0))


def evaluate(value: Any, bits: int) -> Ball:
    """Computes with this many bits. Each symbol takes a fixed, generic value that its assumptions allow."""
    with mpmath.workprec(bits):
        return _ball(value, bits)


@functools.lru_cache(maxsize=2**13, typed=True)
def _ball(value: Any, bits: int) -> Ball:
    if value.is_Symbol:
        return _ball(_generic_value(value), bits)
    if value.is_Rational:
        return _rounded(mpmath.mpf(value.p) / value.q, 0)
    if value.is_Add:
        parts = [_ball(part, bits) for part in value.args]
        return _rounded(mpmath.fsum(x.centre for x in parts), mpmath.fsum(x.radius for x in parts))
    if value.is_Mul:
        return functools.reduce(_product, (_ball(part, bits) for part in value.args))
    if value.is_Pow:
        return _power(_ball(value.base, bits), _ball(value.exp, bits), value.exp)
    if len(value.args) == 1 and (function := _FUNCTIONS.get(type(value).__name__)):
        if getattr(sympy, type(value).__name__) is type(value):  # and not the user's own function "exp"
            return function(_ball(value.args[0], bits))
    return _by_sympy(value.xreplace({x: _generic_value(x) for x in value.free_symbols}), bits)


def _generic_value(symbol: Any) -> Any:
    if variables.is_boolean(symbol):
        return sympy.S.One
    k = zlib.crc32(f"{symbol} {getattr(symbol, 'dummy_index', '')}".encode())
    if symbol.is_integer:
        value = sympy.Integer(2 * (k % 499) + (6 if symbol.is_even else 7))
    else:
        value = sympy.Rational(k % 104729 + 9973, 65537)
    return -value if symbol.is_nonpositive else sympy.I * value if symbol.is_imaginary else value


def _rounded(centre: Any, radius: Any) -> Ball:
    return Ball(centre, radius + mpmath.ldexp(abs(centre), _LOST_BITS - mpmath.mp.prec))


def _unknown() -> Ball:
    return Ball(mpmath.mpf(0), mpmath.inf)


def _product(a: Ball, b: Ball) -> Ball:
    if mpmath.inf in (a.radius, b.radius):
        return _unknown()
    return _rounded(a.centre * b.centre, (abs(a.centre) + a.radius) * b.radius + abs(b.centre) * a.radius)


def _power(base: Ball, exponent: Ball, written: Any) -> Ball:
    if not base.excludes_zero:
        return (
            Ball(mpmath.mpf(0), (2 * base.radius) ** exponent.centre) if written.is_positive else _unknown()
        )
    if not written.is_Integer:
        return _exp(_product(exponent, _log(base)))
    centre, drift = base.centre**written.p, abs(written.p) * base.radius / (abs(base.centre) - base.radius)
    return _rounded(centre, abs(centre) * _growth(drift))


def _growth(radius: Any) -> Any:
    """A bound on exp(radius) - 1."""
    return 2 * radius if radius < 1 else mpmath.inf


def _exp(x: Ball) -> Ball:
    if x.radius >= 1 or abs(x.centre) > _LARGEST_ARGUMENT:
        return _unknown()
    return _rounded(centre := mpmath.exp(x.centre), abs(centre) * _growth(x.radius))


def _log(x: Ball) -> Ball:
    """A ball across the branch cut is taken to be on it, as a sum of conjugates is."""
    if not x.excludes_zero:
        return _unknown()
    centre = x.centre.real if x.centre.real < 0 and abs(x.centre.imag) <= x.radius else x.centre
    return _rounded(mpmath.log(centre), 2 * x.radius / (abs(x.centre) - x.radius))


def _wave(name: str, x: Ball) -> Ball:
    """cos or sin. Neither is steeper than the cosh of the imaginary part."""
    if x.radius >= 1 or abs(x.centre) > _LARGEST_ARGUMENT:
        return _unknown()
    return _rounded(getattr(mpmath, name)(x.centre), x.radius * mpmath.cosh(abs(x.centre.imag) + 1))


_FUNCTIONS: dict[str, Callable[[Ball], Ball]] = {
    "exp": _exp,
    "log": _log,
    "cos": functools.partial(_wave, "cos"),
    "sin": functools.partial(_wave, "sin"),
    "conjugate": lambda x: Ball(x.centre.conjugate(), x.radius),
    "re": lambda x: Ball(x.centre.real, x.radius),
    "im": lambda x: Ball(x.centre.imag, x.radius),
    "Abs": lambda x: _rounded(abs(x.centre), x.radius),
}


def _by_sympy(value: Any, bits: int) -> Ball:
    """For any other function, the radius is only an estimate: how far twice the digits move the value."""
    digits = mpmath.libmp.prec_to_dps(bits + bits_to_hold(value)) + 2
    rough, fine = (_evalf(value, n) for n in (digits, 2 * digits))
    return _rounded(+fine, abs(fine - rough)) if fine or value.is_Atom else _unknown()


def _evalf(value: Any, digits: int) -> Any:
    if isinstance(value, sympy.CRootOf):  # whose `evalf` bisects, one bit at a time
        value = value.eval_approx(digits)
    try:
        parts = value.evalf(digits, maxn=2 * digits).as_real_imag()
    except (ArithmeticError, TypeError, ValueError):
        parts = (value,)
    if not all(part.is_Number and part.is_finite for part in parts):
        raise NoValue(f"{value} has no numerical value. Replace it with g.subs({{...}}).")
    return mpmath.mp.make_mpc(tuple(sympy.Float(part, digits)._mpf_ for part in parts))

"""Exact constants: their digits, their zeros, and the fields that hold them."""

import mpmath
import numpy as np
import pytest
import pyzx as zx
import sympy
from sympy import I, Rational, cbrt, cos, exp, log, pi, sin, sqrt

import pyzx_algebraic as za
from pyzx_algebraic.core import exact
from pyzx_algebraic.core.precision import to_mpc

from ..support import assert_close

X = sympy.Symbol("x")
TINY = Rational(1, 10**30)
QUINTIC = sympy.CRootOf(X**5 - X - 1, 0)
W7 = exp(2 * pi * I / 7)

CANCELLING = [
    (sympy.expand((sqrt(2) - 1) ** 200), lambda: (mpmath.sqrt(2) - 1) ** 200),
    (log(1 + TINY), lambda: mpmath.log1p(mpmath.mpf(10) ** -30)),
    (1 + log(1 + TINY**5) / TINY**5, lambda: 2),
    (1 - cos(TINY), lambda: 2 * mpmath.sin(mpmath.mpf(10) ** -30 / 2) ** 2),
    (exp(exp(-300)) - 1, lambda: mpmath.expm1(mpmath.exp(-300))),
    (sympy.acos(1 - TINY), lambda: 2 * mpmath.asin(mpmath.sqrt(mpmath.mpf(10) ** -30 / 2))),
    (sqrt(W7 + 1 / W7 - 3), lambda: 1j * mpmath.sqrt(3 - 2 * mpmath.cospi(mpmath.mpf(2) / 7))),
    (sympy.atan(Rational(1, 2)) + sympy.atan(Rational(1, 3)) - pi / 4, lambda: 0),
]
ZEROS = [
    sqrt(I) * W7 - exp(15 * pi * I / 28),
    sum(W7**k for k in range(7)),
    sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3),
    cbrt(7 + 5 * sqrt(2)) - 1 - sqrt(2),
    8 * cos(pi / 7) * cos(2 * pi / 7) * cos(3 * pi / 7) - 1,
    1 / (cbrt(2) - 1) - cbrt(4) - cbrt(2) - 1,
    QUINTIC**5 - QUINTIC - 1,
    sympy.GoldenRatio**2 - sympy.GoldenRatio - 1,
    X * sqrt(I) * W7 - X * exp(15 * pi * I / 28),
    cos(X) ** 2 + sin(X) ** 2 - 1,
]
ALGEBRAIC = [
    1727 / sqrt(1727**2 + 1117**2),
    sqrt(1000003 * 1000033) + sqrt(1000003 * 1000037) + I,
    sqrt(I) * W7,
    cbrt(2) + I * sqrt(3),
    sqrt(2 + sqrt(2)) / 2,
    QUINTIC,
    (1 + I) ** Rational(1, 3) + exp(pi * I / 5),
    cos(pi / 7) + sqrt(5),
    (1 + sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7)) ** 40 / 10**38,
]


@pytest.mark.parametrize(("value", "expected"), CANCELLING)
def test_a_constant_has_all_its_digits_however_it_cancels(value, expected):
    for bits in (53, 300):
        with mpmath.workprec(bits):
            found = to_mpc(value)
        with mpmath.workprec(bits + 50):
            assert abs(found - expected()) <= mpmath.ldexp(abs(expected()), 2 - bits)


@pytest.mark.parametrize("zero", ZEROS, ids=str)
def test_hidden_zeros_are_proved_and_near_misses_are_not(zero):
    assert zero != 0 and exact.is_zero(zero)
    assert not exact.is_zero(zero + TINY**10)
    assert not exact.is_zero(zero + (sqrt(2) - 1) ** 3000)


def test_what_has_no_number_is_refused():
    with pytest.raises(ValueError, match="no numerical value"):
        za.z_spider(1, 1, sympy.Function("f")(1)).to_matrix()


@pytest.mark.parametrize("method", ["auto", "elementary"])
@pytest.mark.parametrize("x", ALGEBRAIC, ids=str)
def test_any_algebraic_number_is_a_label(x, method):
    matrix = sympy.Matrix([[x, 1], [2, x + 1]])
    g = za.synth(matrix, method=method)
    zx.full_reduce(g)
    found = za.to_sympy(g)
    assert not found.atoms(sympy.Float)
    for result in (g.to_matrix(), found.evalf(30)):
        assert_close(result, np.array(matrix.evalf(30), complex), 1e-13)

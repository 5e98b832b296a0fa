import random
from functools import reduce

import numpy as np
import pytest
import scipy.linalg
import sympy
from qiskit.quantum_info import SparsePauliOp

import pyzx_algebraic as za
from tests.support import assert_close, pauli_sum, size, stock_matrix

CHAIN = {"XXI": 0.7, "IYY": -0.4, "ZIZ": 1.1, "III": 0.3, "IXI": 0.5}


def evolved(terms, t):
    return scipy.linalg.expm(-1j * t * pauli_sum(terms))


def commute(a, b):
    a, b = pauli_sum({a: 1}), pauli_sum({b: 1})
    return np.array_equal(a @ b, b @ a)


@pytest.mark.parametrize("seed", range(12))
def test_commuting_terms_are_exact_and_others_are_named(seed):
    rng, terms = random.Random(seed), {}
    for _ in range(14):
        string, c = "".join(rng.choices("IXYZ", k=3)), rng.choice([rng.gauss(0, 1), 1, 0.5 - 0.2j])
        if clashes := [other for other in terms if not commute(other, string)]:
            with pytest.raises(ValueError, match=f"{clashes[0]} and {string} do not commute"):
                za.exponential(terms | {string: c})
        else:
            terms[string] = c
    for t in (1, 0, -0.37, -0.8j, 0.2 + 0.1j):
        assert_close(stock_matrix(za.exponential(terms, t)), evolved(terms, t))
    assert size(za.exponential(terms, steps=5, order=2)) == size(za.exponential(terms))


@pytest.mark.parametrize("order, steps", [(1, 1), (1, 3), (2, 1), (2, 3)])
def test_product_formulas(order, steps):
    factors = [evolved({string: c}, 0.9 / steps / order) for string, c in CHAIN.items()]
    one_step = reduce(lambda done, factor: factor @ done, factors if order == 1 else factors + factors[::-1])
    expected = np.linalg.matrix_power(one_step, steps)
    assert_close(stock_matrix(za.exponential(CHAIN, 0.9, steps=steps, order=order)), expected)
    t = sympy.Symbol("t")
    assert_close(za.exponential(CHAIN, t, steps=steps, order=order).subs({t: 0.9}).to_matrix(), expected)


def test_exact_stays_exact():
    g = za.exponential({"XX": sympy.Rational(1, 4), "YY": sympy.Rational(1, 4)}, sympy.pi)
    expected = sympy.Matrix([[1, 0, 0, 0], [0, 0, -sympy.I, 0], [0, -sympy.I, 0, 0], [0, 0, 0, 1]])
    assert za.to_sympy(g) == expected


def test_imaginary_time_past_a_float():
    g = za.exponential({"ZZ": -1, "II": 1}, -400j)
    assert_close(g.to_matrix(), np.diag([1, 0, 0, 1]))


def test_many_qubits():
    ring = [("I" * k + "ZZ" + "I" * (498 - k), 0.01) for k in range(499)]
    assert za.entry(za.exponential(ring), 1, 1) == pytest.approx(np.exp(-0.01j * 497))


def test_a_library_sum_and_terms_that_are_zero():
    assert_close(za.exponential(SparsePauliOp(["XZ"], [2])).to_matrix(), evolved({"ZX": 2}, 1))
    assert_close(za.exponential({"X": 0, "Z": 1}).to_matrix(), evolved({"Z": 1}, 1))


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"steps": 0}, ValueError, "at least 1"),
        ({"steps": 2.5}, TypeError, "integer"),
        ({"steps": 2, "order": 4}, ValueError, "1 or 2"),
        ({"steps": 10**12}, ValueError, "fewer steps"),
        ({"t": float("nan")}, ValueError, "finite"),
    ],
)
def test_refusals(options, error, message):
    with pytest.raises(error, match=message):
        za.exponential(CHAIN, **options)

import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy

import pyzx_algebraic as za

from ..support import assert_close, assert_laid_out, kron, size, stock_matrix

H = np.array([[1, 1], [1, -1]])


@pytest.mark.parametrize(("n", "m"), list(itertools.product(range(3), repeat=2)))
def test_spiders(n, m):
    def green(a):
        matrix = np.zeros((2**m, 2**n), dtype=complex)
        matrix[0, 0] += 1
        matrix[-1, -1] += a
        return matrix

    for a in (1, 0, 2 - 1j, 1j):
        assert_close(stock_matrix(za.z_spider(n, m, a)), green(a))
    for phase in (0, 1, Fraction(1, 4), 0.3, sympy.sqrt(2)):
        expected = kron(*[H] * m) @ green(np.exp(1j * np.pi * float(phase))) @ kron(*[H] * n) / 2
        assert_close(stock_matrix(za.x_spider(n, m, phase)), expected, floor=1)


@pytest.mark.parametrize("k", range(5))
def test_and_and_w(k):
    last = np.eye(2**k)[-1]
    assert_close(stock_matrix(za.and_gate(k)), [1 - last, last])
    assert_close(stock_matrix(za.w_node(k)), [[x == 0, x.bit_count() == 1] for x in range(2**k)])


def test_fixed_generators():
    for g, matrix in (
        (za.hadamard(), H),
        (za.triangle(), [[1, 1], [0, 1]]),
        (za.triangle_inverse(), [[1, -1], [0, 1]]),
        (za.identity(2), np.eye(4)),
        (za.identity(0), [[1]]),
        (za.swap(), np.eye(4)[[0, 2, 1, 3]]),
        (za.cap(), [[1], [0], [0], [1]]),
        (za.cup(), [[1, 0, 0, 1]]),
    ):
        assert_close(stock_matrix(g), matrix)


def identity_with(qubits, row, column, value):
    matrix = np.eye(2**qubits, dtype=complex)
    matrix[row, column] = value
    return matrix


@pytest.mark.parametrize("qubits", [1, 2, 3])
def test_every_elementary_matrix(qubits):
    cases = []
    for i, a in itertools.product(range(2**qubits), (0, 2 - 1j)):
        cases += [
            (f(qubits, i, a), identity_with(qubits, i, i, a)) for f in (za.row_multiply, za.column_multiply)
        ]
    for i, j in itertools.permutations(range(2**qubits), 2):
        swapped = np.eye(2**qubits)
        swapped[[i, j]] = swapped[[j, i]]
        cases += [(za.row_swap(qubits, i, j), swapped), (za.column_swap(qubits, i, j), swapped)]
        cases.append((za.row_add(qubits, i, j, 3j), identity_with(qubits, j, i, 3j)))
        cases.append((za.column_add(qubits, i, j, 3j), identity_with(qubits, i, j, 3j)))
    for g, expected in cases:
        assert_close(stock_matrix(g), expected, 1e-14)
        assert_laid_out(g)


def test_the_papers_examples():
    """The first two are printed with a stray 1 at row 6, column 4."""
    assert_close(stock_matrix(za.row_multiply(3, 1, 1 / 5)), np.diag([1, 1 / 5, 1, 1, 1, 1, 1, 1]))
    assert_close(stock_matrix(za.row_add(3, 1, 3, 2)), identity_with(3, 3, 1, 2))
    assert_close(stock_matrix(za.row_swap(3, 1, 7)), np.eye(8)[[0, 7, 2, 3, 4, 5, 6, 1]])


def test_gadgets_are_linear_in_the_qubits():
    assert max(size(za.row_add(60, 0, 2**60 - 1, 2)), size(za.row_swap(60, 5, 2**60 - 1))) < 20 * 60


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: za.row_add(2, 1, 4, 1), ValueError, "4 is out of range"),
        (lambda: za.column_multiply(2, -1, 1), ValueError, "0 to 3"),
        (lambda: za.row_add(2, 1, 1, 1), ValueError, "i = j = 1"),
        (lambda: za.row_swap(2, 0.5, 1), TypeError, "integer"),
        (lambda: za.row_multiply(2, 0, np.inf), ValueError, "finite"),
        (lambda: za.z_spider(-1, 1), ValueError, "inputs"),
        (lambda: za.x_spider(1, 1, 1j), ValueError, "real"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()

"""Systems of any dimension, across synthesis, composition and values."""

import itertools
import math

import numpy as np
import pytest
import sympy

import pyzx_algebraic as za
from pyzx_algebraic.synthesis.synth import CHOICES
from tests.support import assert_close, dense, size, stock_matrix, unitary


def isometry(dims):
    """From the levels to the wires, one system at a time."""
    result = np.eye(1)
    for d in dims:
        result = np.kron(result, np.eye(2 ** math.ceil(math.log2(d)), d))
    return result


def on_wires(matrix, outputs, inputs):
    return isometry(outputs) @ np.asarray(matrix, dtype=complex) @ isometry(inputs).T


SIDES = [((3,), (3,)), ((3, 2), (3, 2)), ((3,), (2, 2)), ((2, 3), (5,)), ((3, 3), ()), ((1, 5), (3,))]


@pytest.mark.parametrize("outputs, inputs", SIDES, ids=str)
def test_every_method_that_applies(outputs, inputs):
    matrix = dense(math.prod(outputs), math.prod(inputs))
    sizes = za.method_sizes(matrix, dims=(outputs, inputs))
    methods = [method for method in CHOICES if sizes[method].size]
    assert {"auto", "smallest", "elementary", "staircase", "grid", "decision"} <= set(methods)
    for method in methods:
        g = za.synth(matrix, method=method, dims=(outputs, inputs))
        assert size(g) == sizes[method].size
        assert_close(g.to_matrix(), on_wires(matrix, outputs, inputs))
        assert_close(za.to_matrix(g, dims=(outputs, inputs)), matrix)


@pytest.mark.parametrize("outputs, inputs", SIDES[:4] + [((3, 3), (3, 3)), ((5,), (3, 2))], ids=str)
def test_elementary_at_every_rank(outputs, inputs):
    rows, columns = math.prod(outputs), math.prod(inputs)
    for rank in range(min(rows, columns) + 1):
        matrix = dense(rows)[:, :rank] @ dense(columns, seed=1)[:rank]
        g = za.synth(matrix, method="elementary", dims=(outputs, inputs))
        assert_close(g.to_matrix(), on_wires(matrix, outputs, inputs))


def test_elementary_eliminates_the_matrix_and_not_its_padding():
    matrix = np.eye(9)
    assert size(za.synth(matrix, method="elementary", dims=(3, 3))) == size(za.identity(dims=(3, 3)))
    matrix[7, 5] = 2
    g = za.synth(matrix, method="elementary", dims=(3, 3))
    assert sum(t.weight == -1 for t in g.triangles()) <= 2 + 3  # AND gates: the unused levels, and the steps
    assert_close(g.to_matrix(), on_wires(matrix, (3, 3), (3, 3)))


@pytest.mark.parametrize("method", ["auto", "elementary", "staircase", "grid", "decision"])
def test_exact_and_symbolic(method):
    for matrix in (
        sympy.Matrix(3, 2, sympy.symbols("x:6")),
        sympy.Matrix([[1, 2], [sympy.sqrt(2), 0], [3, 5]]) / 7,
    ):
        g = za.synth(matrix, method=method, dims=((3,), (2,)))
        assert (za.to_sympy(g, dims=((3,), (2,))) - matrix).applyfunc(sympy.simplify).is_zero_matrix


def test_algebra_agrees_with_the_matrices():
    a, b, c = dense(3), dense(3, seed=1), dense(5, seed=2)
    A, B, C = za.synth(a, dims=3), za.synth(b, dims=(3,)), za.synth(c, dims=[5])
    assert_close(za.to_matrix(A + B, dims=3), b @ a)
    assert_close(za.to_matrix(A @ C, dims=(3, 5)), np.kron(a, c))
    assert_close(za.to_sparse(C.adjoint(), dims=5).toarray(), c.conj().T)
    assert_close(
        za.to_matrix(za.linear_combination([(2, A), (1j, za.identity(dims=3))]), dims=3),
        2 * a + 1j * np.eye(3),
    )
    assert za.equal(A @ C, za.synth(np.kron(a, c), dims=(3, 5)))
    assert za.equal(A @ C, np.kron(a, c), dims=(3, 5)) and not za.equal(A @ C, np.kron(c, a), dims=(3, 5))
    pair = za.synth(np.eye(3).ravel(), dims=(3, 3))
    assert_close((pair + A @ za.identity(dims=3) + pair.transpose()).to_matrix(), [[np.trace(a)]])


@pytest.mark.parametrize("dims", [(), (1,), (2, 4), (3,), (5, 3), (6, 1, 2)], ids=str)
def test_identity(dims):
    assert_close(stock_matrix(za.identity(dims=dims)), on_wires(np.eye(math.prod(dims)), dims, dims))


def test_a_loose_tol_is_not_spent_on_unused_levels():
    matrix = np.diag([1, 2, 3]) + 1e-7 * unitary(3)
    for method, tol in itertools.product(("auto", "pauli"), (1e-5, 1e-7)):
        assert_close(za.to_matrix(za.synth(matrix, method=method, dims=3, tol=tol), dims=3), matrix, tol)


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: za.synth(np.eye(3)), ValueError, "pad=True.*dims"),
        (lambda: za.synth(np.eye(6), dims=(3, 3)), ValueError, "9 x 9 or 9 x 1 or 1 x 9, got 6 x 6"),
        (lambda: za.synth(np.ones((3, 2)), dims=(3, 2)), ValueError, "got 3 x 2"),
        (lambda: za.synth(np.eye(3), dims=3, pad=True), ValueError, "only one"),
        (lambda: za.synth(np.eye(3), dims=(3.0,)), TypeError, "list of integers"),
        (lambda: za.synth(np.eye(3), dims=(-1, -3)), ValueError, "at least 1"),
        (lambda: za.to_matrix(za.identity(3), dims=3), ValueError, "take 2 output and 2 input wires"),
        (lambda: za.to_matrix(za.identity(2), dims=3), ValueError, "row 3, column 3"),
        (lambda: za.equal(za.identity(2), np.eye(3), dims=3), ValueError, "must be zero on the levels"),
        (lambda: za.identity(2, dims=3), ValueError, "got both"),
        (lambda: za.identity(dims=((3,), (2,))), ValueError, "same systems"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()

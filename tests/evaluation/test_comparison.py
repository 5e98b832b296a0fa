import numpy as np
import pytest
import pyzx as zx
import scipy.sparse
import sympy

import pyzx_algebraic as za

from ..support import circuit, circuit_matrix, dense


def test_every_kind_of_operand():
    c = circuit(2, 12, 0, 0.3)
    matrix = circuit_matrix(c)
    forms = [
        c,
        c.to_graph(),
        matrix,
        matrix.tolist(),
        zx.tensorfy(c.to_graph()),
        scipy.sparse.csr_array(matrix),
        za.to_sympy(c),
    ]
    assert all(za.equal(a, b) for a in forms for b in forms)
    assert not any(za.equal(a, np.eye(4)) for a in forms)
    for g in (za.cap(), za.cup(), za.w_node(), za.z_spider(0, 0, 2), za.z_spider(1, 0, 2)):
        assert za.equal(g.to_tensor(), g) and za.equal(g, g.to_tensor())


def test_tolerance_is_relative():
    assert not za.equal(1e-9 * np.eye(2), 1e-9 * np.eye(2)[::-1])
    assert za.equal([[1e200, 1]], [[1e200, 2]])
    assert not za.equal(np.diag([1, np.exp(1e-9j)]), np.eye(2))
    assert za.equal(np.diag([1, np.exp(1e-9j)]), np.eye(2), tol=1e-8)


def test_scalars_zeros_and_shapes():
    matrix, zero = dense(4), np.zeros((4, 4))
    assert za.equal(matrix, 1e-200j * matrix, up_to_scalar=True) and not za.equal(matrix, 2 * matrix)
    assert za.equal(zero, za.synth(zero), up_to_scalar=True)
    assert not za.equal(zero, matrix, up_to_scalar=True) and not za.equal(matrix, zero, up_to_scalar=True)
    assert not za.equal(za.cap(), za.cup()) and not za.equal(za.identity(2), np.eye(3))
    assert not za.equal(np.zeros((2, 2)), np.zeros((4, 1)))
    assert not za.equal([[sympy.Symbol("a")]], [[1]])


M = dense(4)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (M + np.diag([0, 0, 0.5, 0]), r"Entry \[2, 2\].*tol is 1e-10\.$"),
        (M / 2, r"only by a scalar: left = 2\.0 \* right"),
        (M.T, "only by a transpose"),
        (3 * M.T, "a transpose and a scalar"),
        (M[[0, 2, 1, 3]][:, [0, 2, 1, 3]], "reversed qubit order"),
        (np.eye(2), "4 x 4 on the left and 2 x 2"),
        (0 * M, "0.0 on the right"),
    ],
)
def test_assert_equal_names_the_mistake(other, message):
    za.testing.assert_equal(za.synth(M), M)
    with pytest.raises(AssertionError, match=message):
        za.testing.assert_equal(za.synth(M), other)

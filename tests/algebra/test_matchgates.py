import itertools

import numpy as np
import pytest
import sympy

import pyzx_algebraic as za

from ..support import assert_close, stock_matrix


def su2(angle, seed):
    a, b = np.exp(2j * np.pi * np.random.default_rng(seed).random(2)) * [np.cos(angle), np.sin(angle)]
    return np.array([[a, -b.conjugate()], [b, a.conjugate()]])


def whole(a, b):
    (p, q), (r, s), (w, x), (y, z) = *np.array(a), *np.array(b)
    return [[p, 0, 0, q], [0, w, x, 0], [0, y, z, 0], [r, 0, 0, s]]


ANGLES = [0, 1e-12, 1e-7, 1e-3, 0.4, 1.1, np.pi / 2 - 1e-3, np.pi / 2 - 1e-8, np.pi / 2]


@pytest.mark.parametrize(("alpha", "beta"), list(itertools.product(ANGLES, repeat=2)))
def test_all_of_su2(alpha, beta):
    a, b = su2(alpha, 1), su2(beta, 2)
    g = za.matchgate(a, b)
    assert_close(stock_matrix(g), whole(a, b))
    if {alpha, beta} & {0, np.pi / 2}:
        assert len(g.triangles()) <= 1
    else:
        assert len(g.triangles()) == (2 if {alpha, beta} <= {0.4, 1.1} else 4)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ([[1, 2], [0, 1]], [[1, 0], [3, 1]]),
        ([[1, 2], [2, 4]], [[0, 0], [0, 0]]),
        ([[1, 0], [0, -1]], [[0, 1], [1, 0]]),
        ([[0, 1], [-1, 5]], [[2, 0], [0, 0.5]]),
        (1e100 * su2(0.3, 0), 1e100 * su2(0.9, 1)),
    ],
)
def test_blocks_that_are_not_in_su2(a, b):
    assert_close(za.matchgate(a, b).to_matrix(), whole(a, b))


def test_symbolic():
    s, t = sympy.symbols("s t", real=True)
    a, b = sympy.rot_axis3(s)[:2, :2], sympy.rot_axis3(t)[:2, :2]
    for first, triangles in ((a, 2), (sympy.eye(2), 1)):
        g = za.matchgate(first, b)
        assert len(g.triangles()) == triangles
        assert sympy.simplify(za.to_sympy(g) - sympy.Matrix(whole(first, b))).is_zero_matrix
        values = {s: 2.3, t: -0.4}
        assert_close(g.subs(values).to_matrix(), sympy.Matrix(whole(first, b)).subs(values))
    with pytest.raises(ValueError, match="nonzero"):
        za.matchgate(a, b).subs({s: 0})


def test_bad_input():
    with pytest.raises(ValueError, match="det A = det B"):
        za.matchgate(np.eye(2), 2 * np.eye(2))
    with pytest.raises(ValueError, match="B is 4 x 4"):
        za.matchgate(np.eye(2), np.eye(4))

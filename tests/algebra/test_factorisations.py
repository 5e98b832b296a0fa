import functools
import itertools
import operator

import numpy as np
import pytest

import pyzx_algebraic as za

from ..support import assert_close, dense


@pytest.mark.parametrize("factorise", [za.lu, za.qr, za.svd])
@pytest.mark.parametrize(("rows", "columns"), list(itertools.product([1, 2, 8], repeat=2)))
def test_product_is_the_matrix(factorise, rows, columns):
    low_rank = dense(rows, 1, 1) @ dense(1, columns, 2)
    for matrix in (dense(rows, columns), 1e-120 * low_rank, np.zeros((rows, columns))):
        assert_close(functools.reduce(operator.mul, factorise(matrix)).to_matrix(), matrix)


def test_each_factor_shows_its_nature():
    matrix = dense(4)
    p, lower, upper = (g.to_matrix() for g in za.lu(matrix))
    assert sorted(map(tuple, p.real.round(12))) == sorted(map(tuple, np.eye(4)))
    assert not np.triu(lower, 1).any() and not np.tril(upper, -1).any()
    assert len(za.lu(matrix).L.triangles()) == 6 * 2  # six additions on two wires
    q, r = (g.to_matrix() for g in za.qr(matrix))
    assert_close(q.conj().T @ q, np.eye(4))
    assert not np.tril(r, -1).any()
    assert_close(za.svd(matrix).S.to_matrix(), np.diag(np.linalg.svd(matrix)[1]))


@pytest.mark.parametrize(("rank", "wires"), [(0, 0), (1, 0), (2, 1), (3, 2), (8, 3)])
def test_truncated_svd(rank, wires):
    matrix = dense(8, 16)
    u, values, vh = np.linalg.svd(matrix, full_matrices=False)
    found = za.svd(matrix, rank=rank)
    assert found.S.num_inputs() == wires
    assert_close((found.U * found.S * found.Vh).to_matrix(), (u[:, :rank] * values[:rank]) @ vh[:rank])


def test_bad_input():
    with pytest.raises(ValueError, match="rank must be"):
        za.svd(np.eye(2), rank=3)
    with pytest.raises(ValueError, match="pad=True"):
        za.lu(np.eye(3))
    with pytest.raises(ValueError, match="vertices"):
        za.lu(dense(512))

import numpy as np
import pytest
import pyzx as zx
import sympy

import pyzx_algebraic as za

from ..support import (
    assert_close,
    circuit,
    circuit_matrix,
    dense,
    kron,
    random_graph,
    size,
    stock_matrix,
)
from .examples import bricks

TOFFOLI, FREDKIN = np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]], np.eye(8)[[0, 1, 2, 3, 4, 6, 5, 7]]
H = kron(np.eye(4), np.array([[1, 1], [1, -1]]) / np.sqrt(2))
CX = kron(np.eye(2), np.eye(4)[[0, 3, 2, 1]])
ROOT_ISWAP = np.array([[2**0.5, 0, 0, 0], [0, 1, 1j, 0], [0, 1j, 1, 0], [0, 0, 0, 2**0.5]]) / 2**0.5
ADD_ONE = np.roll(np.eye(32), 1, axis=0)


def in_series(*matrices):
    first, *others = map(za.synth, matrices)
    return sum(others, first)


def assert_bare(g):
    assert g.is_id() and abs(g.scalar.to_number() - 1) < 1e-10


@pytest.mark.parametrize(
    "matrices",
    [
        (ROOT_ISWAP, ROOT_ISWAP.conj().T),
        (H, np.diag([1] * 7 + [-1]), H, TOFFOLI),
        (CX, TOFFOLI, CX, FREDKIN),
        (ADD_ONE, ADD_ONE.T),
    ],
)
def test_inverses_end_as_bare_wires(matrices):
    za.compress(g := in_series(*matrices))
    assert_bare(g)


@pytest.mark.parametrize("fused", [False, True])
def test_blocks_cancel_from_the_middle_outwards(fused):
    g = bricks(12, 2) + bricks(12, 2, inverse=True)
    if fused:
        zx.spider_simp(g)
    assert za.compress(g)["Region"] > 1
    assert_bare(g)


def test_a_piece_inside_a_wide_circuit():
    c = za.AlgebraicGraph.from_graph(circuit(22, 60, 0))
    plain, piece = c + c, in_series(CX, TOFFOLI, CX, FREDKIN) @ za.identity(19)
    g = c + piece + c
    za.compress(g)
    assert not g.triangles() and za.equal(g, plain)


def test_value_and_size_on_random_graphs():
    replaced = 0
    for seed in range(25):
        g = random_graph(seed, h_boxes=seed % 2, most=10)
        matrix, before = stock_matrix(g), size(g)
        bound = size(za.synth(za.to_matrix(g), method="smallest"))
        replaced += za.compress(g)["Region"]
        assert_close(stock_matrix(g), matrix, floor=1e-3)
        assert size(g) <= min(before, bound)
    assert replaced >= 5


def test_a_circuit_is_left_alone_and_steps_are_recorded():
    c = circuit(1, 60, 3, 0.5)
    result = za.compress(c, steps=True)
    assert len(c.gates) == 60 and len(result.steps) == result.total() > 0
    assert ("Region", "evaluation") in {(step.rule, step.basis) for step in result.steps}
    for step in result.steps:
        assert_close(za.to_matrix(step.after), circuit_matrix(c))
    assert result.steps[-1].after.graph == result.graph.graph
    assert za.compress(za.identity(), steps=True).steps == [] and za.compress(za.identity()).steps is None


def test_exact_and_symbolic_labels_stay_so():
    a = sympy.Symbol("a")
    block = sympy.Matrix(
        [[1, 2, 0, 1], [0, 1, 3, 0], [sympy.sqrt(2), 0, 1, 0], [0, 0, sympy.Rational(1, 3), 1]]
    )
    for middle in (sympy.Rational(2, 7), a):
        rest = sympy.diag(1, 1, 1, middle)
        g = in_series(block, block.inv().applyfunc(sympy.radsimp), rest)
        assert za.compress(g)["Region"] and size(g) <= size(za.synth(rest))
        assert za.to_sympy(g) == rest and not g.pivots


@pytest.mark.parametrize("gain", [1e7, 1e14])
def test_a_small_entry_that_is_magnified_later_survives(gain):
    u, small = dense(4), np.eye(4) + np.eye(4, k=3) / gain**2
    piece = za.row_multiply(2, 3, gain**2) + za.synth(small, tol=0) + za.row_multiply(2, 3, gain**-2)
    g = piece + za.synth(u)
    za.compress(g)
    assert_close(za.to_matrix(g), u @ (np.eye(4) + np.eye(4, k=3)))

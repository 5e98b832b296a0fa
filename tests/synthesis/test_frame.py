"""The Clifford frame, and the graph states that it is drawn with."""

import itertools

import numpy as np
import pytest
import pyzx as zx
import sympy

import pyzx_algebraic as za
from pyzx_algebraic.synthesis.noise import denoised
from pyzx_algebraic.synthesis.stabilisers import stabilisers
from pyzx_algebraic.synthesis.target import Target

from ..support import assert_close, assert_laid_out, dense, fourier, pauli_sum, size, stock_matrix, width
from .gates import T, among_cliffords, clifford, exact_kron, numeric


@pytest.mark.parametrize(
    ("qubits", "gates", "most"),
    [(4, [T], 50), (6, [T], 75), (6, [T] * 2, 85), (6, [T] * 4, 100), (6, [dense(2)], 90), (5, [T] * 4, 120)],
)
def test_gates_among_cliffords(qubits, gates, most):
    for seed in range(2):
        g = za.synth(matrix := among_cliffords(qubits, gates, seed))
        assert size(g) <= most and (qubits > 5 or width(g) <= 20)
        assert gates[0] is not T or (
            0 < zx.tcount(g) <= len(gates) and zx.VertexType.Z_BOX not in g.types().values()
        )
        assert_close(g.to_matrix(), matrix, 1e-12)
        assert_laid_out(g)


def test_any_shape_and_rank():
    for seed, gates in enumerate([[T], [T, np.diag([1, 0])], [[[1, 2], [0, 1j]]], [T, T]]):
        u = among_cliffords(3, gates, seed)
        for matrix in (u, u[:, :2], u[:1], 1e150j * u[::2]):
            assert_close(stock_matrix(za.synth(matrix, method="clifford")), matrix, 1e-12)


def test_finds_every_stabiliser():
    """Against all the strings on four legs."""
    strings = [pauli_sum({"".join(word): 1}) for word in itertools.product("IXYZ", repeat=4)]
    small = np.diag([1, np.exp(1e-9j)])
    matrices = [
        among_cliffords(2, gates, 1) for gates in ([], [T], [T, T], [small], [dense(2)], [np.diag([1, 0])])
    ]
    matrices.append(dense(4) + dense(4)[::-1, ::-1])  # it commutes with XX alone
    counts = set()
    for matrix in [*matrices, fourier(2), np.sign(dense(4).real), np.tri(4), dense(4)]:
        state = matrix.ravel()
        fixing = sum(any(np.abs(p @ state - sign * state).max() < 1e-13 for sign in (1, -1)) for p in strings)
        found = stabilisers(denoised(Target.of(matrix)))
        assert 2 ** len(found) == fixing
        for x, z, turns in found:
            keys = np.arange(16)
            assert_close(1j**turns * (-1.0) ** np.bitwise_count(keys & z) * state, state[keys ^ x], 1e-12)
        counts.add(len(found))
    assert counts == {0, 1, 2, 3, 4}


def exactly_among_cliffords(gate):
    """On three qubits. A Clifford is a multiple of a matrix of Gaussian integers."""
    sides = [u / u.flat[np.argmax(np.abs(u))] for u in (clifford(3, 1), clifford(3, 2))]
    first, last = (
        sympy.Matrix(8, 8, [round(x.real) + sympy.I * round(x.imag) for x in u.flat]) for u in sides
    )
    return (last * exact_kron(gate, np.eye(4, dtype=int)) * first).expand()


@pytest.mark.parametrize(
    ("gate", "most"),
    [
        ([[1, 0], [0, sympy.exp(sympy.I * sympy.pi / 4)]], 32),
        ([[5, 0], [0, 3 + 4 * sympy.I]], 32),
        ([[1, 2], [3, 5]], 60),
        (sympy.Matrix(2, 2, sympy.symbols("a:d")), 60),
    ],
)
def test_exact_stays_exact(gate, most):
    g = za.synth(matrix := exactly_among_cliffords(gate))
    assert g.method == "clifford" and size(g) <= most
    back = za.to_sympy(g)
    assert not back.atoms(sympy.Float) and not g.pivots
    assert all(sympy.expand_complex(x).expand() == 0 for x in set(back - matrix))


def test_an_exact_difference_that_floats_cannot_see_is_kept():
    matrix = sympy.Matrix([[2, 3], [3, 2 + sympy.Rational(1, 10**40)]])
    assert za.to_sympy(za.synth(matrix, method="smallest")) == matrix
    with pytest.raises(ValueError, match="no Pauli string fixes it"):
        za.synth(matrix, method="clifford")
    assert_close(za.synth(numeric(matrix), method="clifford").to_matrix(), [[2, 3], [3, 2]])

"""The methods for gates: rotations, matchgate, unitary and parity."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.linalg
import sympy

import pyzx_algebraic as za
from pyzx_algebraic.synthesis.shannon import ControlledZ, decompose

from ..support import (
    assert_close,
    assert_laid_out,
    dense,
    kron,
    pauli_sum,
    size,
    stock_matrix,
    unitary,
    width,
)
from .gates import controlled, exact_kron, fsim, numeric, rotation

p, q, t = sympy.symbols("p q t")
TOFFOLI = sympy.Matrix(np.eye(8, dtype=int)[[0, 1, 2, 3, 4, 5, 7, 6]])
ROTATIONS = {
    "Rx": (rotation("X", t / 2), 5),
    "Ry, with an offset": (rotation("Y", t + sympy.pi / 3), 9),
    "side by side": (exact_kron(*(rotation("X", angle / 2) for angle in (t, p, t))), 15),
    "ZZ": (rotation("ZZ", t), 15),
    "XZ, by a product": (rotation("XZ", 2 * t * p), 15),
    "ZY": (rotation("ZY", t), 16),
    "six letters": (rotation("ZXZZXZ", t), 39),
    "controlled Rx": (controlled(rotation("X", t / 2)), 15),
    "controlled from below": (controlled(rotation("X", t)).extract([0, 2, 1, 3], [0, 2, 1, 3]), 15),
    "fSim": (fsim(t, p), 29),
    "imaginary time": (sympy.diag(*(sympy.exp(sign * t) for sign in (1, -1, -1, 1))), 15),
    "Euler angles": (rotation("Z", t) * rotation("Y", p) * rotation("Z", q), 9),
    "around a Toffoli": (rotation("XII", t) * TOFFOLI * rotation("IZY", p), 70),
}


@pytest.mark.parametrize("name", ROTATIONS)
def test_rotations(name):
    matrix, most = ROTATIONS[name]
    g = za.synth(matrix)
    assert g.method == "rotations" and size(g) <= most and not g.pivots
    assert_laid_out(g)
    for values in ({t: 0, p: sympy.pi, q: 0}, {t: 0.2 + 0.3j, p: 1, q: 2}, {t: 0.7, p: 2.9, q: -1.3}):
        expected = numeric(matrix, values)
        assert_close(g.subs({s: values[s] for s in matrix.free_symbols}).to_matrix(), expected, 1e-12)
    assert size(h := za.synth(expected)) <= most
    assert_close(h.to_matrix(), expected, 1e-12)


def test_a_symbolic_rx_is_one_box():
    g = za.synth(rotation("X", t / 2))
    assert [g.label(v) for v in g.vertices() if v not in g.inputs() + g.outputs()] == [sympy.exp(sympy.I * t)]


@pytest.mark.parametrize("angle", [sympy.pi / 7, sympy.Rational(1, 3), sympy.pi / 6])
def test_exact_angles(angle):
    g = za.synth(matrix := rotation("XZ", angle), method="rotations")
    assert size(g) == 15 and not za.to_sympy(g).atoms(sympy.Float)
    assert_close(g.to_matrix(), numeric(matrix), 1e-14)


@pytest.mark.parametrize(
    "spoilt",
    [sympy.cos(t) + sympy.Rational(1, 10**40), sympy.cos(t) + sympy.sin(3 * t) / 10**40, t, sympy.tan(t)],
)
def test_what_only_looks_like_a_rotation_keeps_its_entries(spoilt):
    matrix = rotation("X", t)
    matrix[1, 1] = spoilt
    assert za.to_sympy(za.synth(matrix)).expand() == matrix
    with pytest.raises(ValueError, match="cannot express"):
        za.synth(matrix, method="rotations")


def test_matchgates():
    root_of_iswap = fsim(-sympy.pi / 4, 0)
    for matrix in (root_of_iswap, numeric(root_of_iswap), numeric(root_of_iswap).conj()):
        g = za.synth(matrix, method="matchgate")
        assert size(za.synth(matrix)) <= size(g) <= 29 and len(g.triangles()) == 1
        assert_close(stock_matrix(g), np.array(matrix, dtype=complex))
    with pytest.raises(ValueError, match="different determinants"):
        za.synth(np.diag([1, 1, 1, 2]), method="matchgate")


def test_a_matchgate_as_a_factor_on_other_wires():
    gate = scipy.linalg.block_diag(1, [[2, 3], [1, 2]], 1)
    matrix = kron(gate, [[0, 1], [1, 0]]).reshape([2] * 6).transpose(1, 2, 0, 4, 3, 5).reshape(8, 8)
    g = za.synth(matrix, method="smallest")
    assert "matchgate" in g.method
    assert_close(g.to_matrix(), matrix, 1e-12)
    assert_laid_out(g)


@pytest.mark.parametrize(("qubits", "most"), [(1, 9), (2, 45), (3, 180), (4, 770), (5, 3200)])
def test_random_unitaries(qubits, most):
    g = za.synth(matrix := (2 - 1j) * unitary(2**qubits, qubits))
    assert g.method == "unitary" and size(g) <= most and width(g) <= 20
    assert_close(g.to_matrix(), matrix, 1e-12)
    assert_laid_out(g)


@pytest.mark.parametrize("distance", [1e-4, 1e-6, 1e-9])
def test_unitaries_near_a_degenerate_case(distance):
    cnot, toffoli = np.eye(4)[[0, 1, 3, 2]], numeric(TOFFOLI)
    for gate in (
        np.eye(4),
        cnot,
        scipy.linalg.expm(0.3j * pauli_sum({"XX": 1, "YY": 1})),
        np.eye(8),
        toffoli,
    ):
        noise = dense(len(gate))
        u = gate @ scipy.linalg.expm(1j * distance * (noise + noise.conj().T))
        assert_close(za.synth(u, method="unitary").to_matrix(), u, 1e-12)
        assert len(gate) > 4 or sum(isinstance(x, ControlledZ) for x in decompose(u, 1e-13)) <= 3


@pytest.mark.parametrize(
    ("matrix", "most"),
    [
        (dense(16), 1460),
        (dense(32), 5900),
        (dense(8, 32).real, 1460),
        (np.triu(dense(16), -8), 1480),
    ],
)
def test_parity(matrix, most):
    g = za.synth(matrix)
    assert g.method == "parity" and size(g) <= most and width(g) <= 20 and not g.triangles()
    assert_close(g.to_matrix(), matrix, 1e-12)


def test_parity_copies_the_wires_of_a_diagonal():
    g = za.synth(matrix := np.diag(dense(32, 1)[:, 0]), method="parity")
    assert size(za.synth(matrix, method="smallest")) <= size(g) <= size(za.synth(matrix)) <= 200
    assert_close(g.to_matrix(), matrix, 1e-12)


def test_a_matrix_that_is_no_gate_loads_no_more_than_numpy():
    script = (
        "import sys, numpy as np, pyzx_algebraic as za\n"
        "for n in (2, 4, 16): za.synth(np.random.default_rng(0).normal(size=(n, n)))\n"
        "za.synth(np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]])\n"
        "print('qiskit' in sys.modules, 'sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "False"]

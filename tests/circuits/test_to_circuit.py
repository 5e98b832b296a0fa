import itertools
from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
import scipy.linalg
import scipy.sparse
import sympy
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.circuit import Parameter
from qiskit.circuit import library as lib
from qiskit.quantum_info import random_hermitian

import pyzx_algebraic as za
from pyzx_algebraic import to_circuit
from tests.support import stock_matrix

from .support import (
    among_cliffords,
    circuit_of,
    fourier,
    haar,
    mirrored_rows,
    placed,
    qiskit_count,
    qiskit_matrix,
    random_circuit,
)


def assert_same_up_to_phase(actual, expected, tol=1e-9):
    assert np.abs(actual * np.exp(1j * np.angle(np.vdot(actual, expected))) - expected).max() <= tol


def as_qiskit(circuit):
    return qasm2.loads(circuit.to_qasm())


def checked(u, given=None):
    """The circuit, once Qiskit has read its QASM and found it right."""
    circuit = to_circuit(u if given is None else given)
    assert {gate.name for gate in circuit.gates} <= {"HAD", "CNOT", "CZ", "NOT", "XPhase", "ZPhase", *"ZST"}
    assert all(isinstance(getattr(gate, "phase", Fraction()), Fraction) for gate in circuit.gates)
    assert_same_up_to_phase(qiskit_matrix(as_qiskit(circuit)), u)
    return circuit


@pytest.mark.parametrize("gate", [lib.CCXGate(), lib.CCXGate(ctrl_state=1), lib.CCZGate(), lib.CSwapGate()])
def test_toffoli_and_its_kin_have_seven_t_gates(gate):
    for wires in ([0, 1, 2], [2, 0, 1], [3, 0, 2]):
        circuit = checked(placed(gate, wires, max(wires) + 1))
        assert circuit.tcount() == 7
        assert circuit.twoqubitcount() == (8 if gate.name == "cswap" else 6)
    assert checked(among_cliffords(4, [gate], seed=1)).tcount() == 7


@pytest.mark.parametrize(("qubits", "count"), [*itertools.product((1, 2, 3, 5), (0, 1)), (3, 2), (4, 3)])
def test_t_gates_among_cliffords_are_found(qubits, count):
    for seed in range(10 if qubits == 2 else 2):
        u = among_cliffords(qubits, [lib.TGate()] * count, seed)
        circuit = checked(u)
        assert circuit.tcount() <= count
        assert circuit.twoqubitcount() <= qiskit_count(u)


@pytest.mark.parametrize("qubits", [3, 5])
def test_fourier_transforms_are_quadratic(qubits):
    f, rotations = fourier(qubits), qubits * (qubits - 1)
    for u, swaps in [
        (f, 1),
        (mirrored_rows(f), 0),
        (mirrored_rows(f).conj().T, 0),
        (mirrored_rows(mirrored_rows(f).T), 1),
    ]:
        circuit = checked(u)
        assert circuit.twoqubitcount() <= rotations + 3 * swaps * (qubits // 2)
        assert len(circuit.gates) <= 3 * qubits**2


@pytest.mark.parametrize(("wires", "pattern"), [([0, 1, 2, 3], 7), ([3, 6, 0, 1, 5, 4, 2], 37)])
def test_multi_controlled_not_is_quadratic(wires, pattern):
    n = len(wires)
    assert checked(placed(lib.MCXGate(n - 1, ctrl_state=pattern), wires)).twoqubitcount() <= 4 * n**2


@pytest.mark.parametrize(
    ("u", "most"),
    [
        (np.eye(1), 0),
        (np.eye(8), 0),
        (haar(1), 0),
        (haar(2), 3),
        (haar(3), 20),
        (
            np.kron(haar(2), haar(2, 1))[
                :, [8 * a + 2 * b + 4 * c + d for a, b, c, d in np.ndindex(2, 2, 2, 2)]
            ],
            9,
        ),
        (np.diag(np.exp(1j * np.arange(16) ** 3.5)), 14),
        (np.diag(np.exp(0.3j * (-1.0) ** np.bitwise_count(np.arange(32)))), 8),
        (np.diag([1] * 9 + [1j] + [1] * 6), 14),
        (np.roll(np.eye(16), 1, 0), 21),
        (np.eye(16) - 1 / 8, 14),
        (scipy.linalg.block_diag(np.eye(14), haar(1)), 28),
        (scipy.linalg.block_diag(haar(2), haar(2, 1)), 20),
        (among_cliffords(5, [lib.UnitaryGate(haar(2))], seed=0), 35),
    ],
    ids=itertools.count(),
)
def test_no_more_two_qubit_gates_than_qiskit(u, most):
    assert checked(u).twoqubitcount() <= min(most, qiskit_count(u) if len(u) > 1 else 0)


@pytest.mark.parametrize("size", [1e-4, 1e-6, 1e-8, 1e-10])
@pytest.mark.parametrize(
    "near", [np.eye(2), np.eye(4), np.eye(4)[[0, 1, 3, 2]], np.eye(8)[[*range(6), 7, 6]]], ids=len
)
def test_accuracy_near_special_cases(near, size):
    circuit = checked(near @ scipy.linalg.expm(1j * size * random_hermitian(len(near), seed=0).data))
    assert len(near) > 4 or circuit.twoqubitcount() <= 3


def test_pyzx_takes_over_without_losing_digits():
    u = haar(2)
    circuit = checked(u)
    assert_same_up_to_phase(stock_matrix(circuit), u)
    assert_same_up_to_phase(stock_matrix(zx.optimize.basic_optimization(circuit)), u)
    g = circuit.to_graph()
    zx.full_reduce(g)
    assert_same_up_to_phase(stock_matrix(zx.extract_circuit(g)), u)
    toffoli = np.eye(8)[[*range(6), 7, 6]]
    assert_same_up_to_phase(stock_matrix(zx.optimize.full_optimize(to_circuit(toffoli))), toffoli)


def test_all_ways_to_give_a_unitary():
    u = np.eye(8)[[*range(6), 7, 6]]
    circuit = circuit_of(3, (lib.CCXGate(), range(3)))
    for given in (
        u.tolist(),
        scipy.sparse.csr_array(u),
        sympy.I * sympy.Matrix(u.astype(int)),
        za.synth(u),
        za.synth(u, method="elementary"),
        za.from_circuit(circuit),
        zx.qasm("qreg q[3]; ccx q[0], q[1], q[2];").to_graph(),
        circuit,
    ):
        assert checked(u, given).tcount() == 7
    checked(haar(2), haar(2).round(10))


NARROW = [
    *(lib.HGate(), lib.XGate(), lib.YGate(), lib.TGate(), lib.SXGate(), lib.RXGate(0.3), lib.UGate(1, 2, 3)),
    *(
        lib.CXGate(),
        lib.CXGate(ctrl_state=0),
        lib.CZGate(),
        lib.SwapGate(),
        lib.CPhaseGate(0.7),
        lib.CSGate(),
    ),
    *(lib.CCXGate(), lib.CCXGate(ctrl_state=1), lib.CCZGate(), lib.CSwapGate(), lib.MCXGate(3)),
    *(lib.MCPhaseGate(0.4, 2, ctrl_state=2), lib.MCPhaseGate(np.pi / 2, 2), lib.MCPhaseGate(np.pi / 4, 3)),
]


@pytest.mark.parametrize("seed", range(4))
def test_wide_diagrams_go_back_with_no_matrix(seed):
    small, used = random_circuit(4, 40, NARROW, seed), [31, 2, 49, 7]
    circuit = to_circuit(za.from_circuit(QuantumCircuit(50).compose(small, used)))
    assert circuit.qubits == 50
    narrowed = zx.Circuit(4)
    narrowed.gates = [gate.reposition({wire: k for k, wire in enumerate(used)}) for gate in circuit.gates]
    assert_same_up_to_phase(qiskit_matrix(as_qiskit(narrowed)), qiskit_matrix(small))
    assert (
        circuit.twoqubitcount()
        <= transpile(small, basis_gates=["u", "cx"], optimization_level=0).num_nonlocal_gates()
    )


def test_a_wide_circuit_with_matrix_gates():
    small = circuit_of(
        3, (lib.UnitaryGate(haar(2)), [2, 0]), (lib.UnitaryGate(haar(1)).control(2), [1, 2, 0])
    )
    circuit = to_circuit(QuantumCircuit(30).compose(small))
    circuit.qubits = 3
    assert_same_up_to_phase(qiskit_matrix(as_qiskit(circuit)), qiskit_matrix(small))


def scaled(g, factor):
    g.scalar.add_float(factor)
    return g


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: np.diag([1, 1.25]), "0.25 from the nearest"),
        (lambda: np.zeros((4, 4)), "is 1 from the nearest"),
        (lambda: np.diag([1, 1 + 1e-8]), "1e-08 from the nearest"),
        (lambda: np.diag([1e200, 1]), r"1e\+200 from the nearest"),
        (lambda: za.triangle(), "0.62 from the nearest"),
        (lambda: za.hadamard(), "0.41 from the nearest"),
        (lambda: za.z_spider(1, 1, 3), "2 from the nearest"),
        (lambda: za.cup() + za.cap(), "1 from the nearest"),
        (lambda: scaled(za.identity(40), 3), "2 from the nearest"),
        (lambda: za.triangle() @ za.identity(40), "shape of a circuit"),
        (lambda: za.z_spider(2, 2) @ za.identity(40), "shape of a circuit"),
        (lambda: np.ones((2, 4)), "2 input and 1 output"),
        (lambda: za.cap(), "0 input and 2 output"),
        (lambda: scipy.sparse.eye_array(2**13), "at most 12"),
        (lambda: sympy.diag(1, sympy.Symbol("a")), "have none: a"),
        (lambda: za.from_circuit(circuit_of(20, (lib.RXGate(Parameter("a")), [3]))), "have none: a"),
    ],
    ids=itertools.count(),
)
def test_refusals(make, message):
    with pytest.raises(ValueError, match=message):
        to_circuit(make())

from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx.circuit import gates as stock
from pyzx.symbolic import new_var
from qiskit import QuantumCircuit
from qiskit.circuit import (
    AnnotatedOperation,
    ControlModifier,
    Gate,
    InverseModifier,
    Parameter,
    PowerModifier,
)
from qiskit.circuit import library as lib
from qiskit.quantum_info import SparsePauliOp, random_clifford, random_unitary

import pyzx_algebraic as za
from pyzx_algebraic.circuits.reading import from_circuit, gate_list
from pyzx_algebraic.circuits.simulation import unitary_of
from tests.support import assert_close, assert_laid_out, size, stock_matrix

from .support import circuit_of, qiskit_matrix, random_circuit

ANGLES = (0.3, -1.7, 7.1, 2.2)
STANDARD = {name: x for name, x in lib.get_standard_gate_name_mapping().items() if isinstance(x, Gate)}


def standard(name, angles=ANGLES):
    gate = STANDARD[name]
    return gate.base_class(*angles[: len(gate.params)])


def assert_read_rightly(circuit, tol=1e-13):
    expected, g = qiskit_matrix(circuit), from_circuit(circuit)
    assert_close(g.to_matrix(), expected, tol)
    assert_close(unitary_of(gate_list(circuit)), expected, tol)
    return g


def scrambled(operation):
    n = operation.num_qubits
    return circuit_of(n + 1, (operation, np.random.default_rng(n).permutation(n + 1)[:n].tolist()))


@pytest.mark.parametrize("name", STANDARD)
def test_standard_gates_mean_what_qiskit_means(name):
    assert_laid_out(assert_read_rightly(scrambled(standard(name))))
    if STANDARD[name].params:
        assert_read_rightly(scrambled(standard(name, (np.pi, np.pi / 2, -np.pi / 4, 0))))
    if STANDARD[name].num_qubits in (1, 2):
        assert_read_rightly(scrambled(standard(name).control(2, ctrl_state=1, annotated=False)))


@pytest.mark.parametrize("name", [name for name, gate in STANDARD.items() if gate.params])
def test_unbound_parameters_become_symbols(name):
    names = ["beta", "lambda", "I", "t"][: len(STANDARD[name].params)]
    circuit = scrambled(standard(name, [0.7 * Parameter(x) + np.pi / 2 for x in names]))
    values = dict(zip(names, ANGLES, strict=False))
    g = from_circuit(circuit)
    assert_close(g.subs(values).to_matrix(), qiskit_matrix(circuit.assign_parameters(values)), 1e-13)


def test_a_symbolic_rotation_is_exact():
    t = sympy.Symbol("t", real=True)
    g = from_circuit(circuit_of(1, (lib.PhaseGate(Parameter("t") / 2 + np.pi / 2), [0])))
    assert sympy.simplify(za.to_sympy(g) - sympy.diag(1, sympy.I * sympy.exp(sympy.I * t / 2))).is_zero_matrix


def block(angle=0.4, name="block"):
    circuit = QuantumCircuit(2, global_phase=0.9, name=name)
    circuit.h(0)
    circuit.rzz(angle, 0, 1)
    circuit.ry(0.2, 1)
    return circuit.to_gate()


def matrix_gate(qubits):
    return lib.UnitaryGate(random_unitary(2**qubits, seed=qubits))


@pytest.mark.parametrize(
    "make",
    [
        lambda: block(name="cx"),
        lambda: block().control(2, ctrl_state=2, annotated=False),
        lambda: AnnotatedOperation(block(), [PowerModifier(-3), ControlModifier(2, 1), InverseModifier()]),
        lambda: AnnotatedOperation(block(), [PowerModifier(0.3), ControlModifier(1)]),
        lambda: AnnotatedOperation(matrix_gate(2), ControlModifier(3, 5)),
        lambda: lib.CUGate(*ANGLES, ctrl_state=0),
        lambda: lib.MCXGate(5, ctrl_state=9),
        lambda: lib.MCPhaseGate(0.3, 4),
        lambda: lib.PermutationGate([2, 0, 3, 1]),
        lambda: lib.DiagonalGate(np.exp(1j * np.arange(8) ** 2).tolist()),
        lambda: lib.QFTGate(4),
        lambda: lib.PauliGate("XYZ"),
        lambda: lib.PauliEvolutionGate(SparsePauliOp(["XXI", "YYZ"], [0.3, 0.5]), 0.7),
        lambda: lib.PauliEvolutionGate(SparsePauliOp(["XI", "ZY"], [0.3, 0.5]), 0.7),
        lambda: random_clifford(3, seed=1),
        lambda: matrix_gate(1),
        lambda: matrix_gate(3),
        lambda: lib.UnitaryGate(np.eye(4)[[0, 2, 1, 3]]),
        lambda: matrix_gate(1).control(1, annotated=False),
    ],
)
def test_composite_gates(make):
    assert_read_rightly(scrambled(make()), 1e-11)


def test_a_parameter_bound_inside_a_controlled_gate():
    t = Parameter("t")
    assert_read_rightly(scrambled(block(t).control(1, annotated=False)).assign_parameters([0.8]))


@pytest.mark.parametrize("seed", range(5))
def test_random_circuits_in_stock_pyzx(seed):
    names = ("h", "h", "swap", "cx", "cz", "t", "rx", "cp", "ccx", "ccz", "u")
    circuit = random_circuit(3, 12, [*map(standard, names), matrix_gate(1)], seed)
    assert_close(stock_matrix(assert_read_rightly(circuit, 1e-11)), qiskit_matrix(circuit))


@pytest.mark.parametrize("angle", [1.4e-6, -3e-13, np.pi / 4 + 1e-12, 1e9])
def test_angles_are_not_rounded(angle):
    found = from_circuit(circuit_of(1, (lib.PhaseGate(angle), [0]))).to_matrix()[1, 1]
    assert found.imag == pytest.approx(np.sin(angle), rel=1e-14, abs=0)


def test_a_toffoli_is_an_and_gate():
    g = from_circuit(circuit_of(3, (lib.CCXGate(), range(3))))
    assert sorted(t.weight for t in g.triangles()) == [-1, 1, 1]
    assert zx.tcount(g) == 0


@pytest.mark.parametrize("name", sorted(STANDARD.keys() & stock.qasm_gate_table.keys()))
def test_no_gate_is_larger_than_in_pyzx(name):
    gate = standard(name)
    angles = f"({', '.join(map(str, gate.params))})" if gate.params else ""
    theirs = zx.qasm(f"qreg q[3]; {name}{angles} {', '.join(f'q[{k}]' for k in range(gate.num_qubits))};")
    assert size(from_circuit(circuit_of(3, (gate, range(gate.num_qubits))))) <= size(theirs.to_graph())
    ours = from_circuit(theirs)
    assert size(ours) <= size(theirs.to_graph())
    assert_close(ours.to_matrix(), stock_matrix(theirs), 1e-13)


def pyzx_circuit(*gates):
    circuit = zx.Circuit(3)
    circuit.gates = list(gates)
    return circuit


@pytest.mark.parametrize(
    "gate",
    [
        stock.XCX(2, 0),
        stock.PhaseGadget(Fraction(1, 3), 0, 2, 1),
        stock.FSim(2, 1, Fraction(1, 2), Fraction(1, 6)),
        stock.PostSelect(1, "0"),
        stock.InitAncilla(3, "+"),
    ],
    ids=str,
)
def test_gates_that_only_pyzx_has(gate):
    circuit = pyzx_circuit(stock.T(1), gate)
    assert_close(from_circuit(circuit).to_matrix(), stock_matrix(circuit), 1e-13)


def test_pyzx_phases_that_are_floats_integers_or_variables():
    expected = qiskit_matrix(circuit_of(3, (lib.CRYGate(np.pi), [0, 1])))
    assert_close(from_circuit(pyzx_circuit(stock.CRY(0, 1, 1))).to_matrix(), expected, 1e-15)
    tiny = from_circuit(pyzx_circuit(stock.YPhase(2, 1e-8))).to_matrix()
    assert abs(tiny[0, 1]) == pytest.approx(np.pi * 1e-8 / 2, rel=1e-6)
    g = from_circuit(pyzx_circuit(stock.XPhase(2, new_var("a", False))))
    assert_close(g.subs({"a": 1}).to_matrix(), np.kron(np.eye(4), [[0, 1], [1, 0]]))


def test_wide_circuits_form_no_matrix():
    circuit = QuantumCircuit(300)
    circuit.x(range(299))
    circuit.mcx(list(range(299)), 299)
    g = from_circuit(circuit)
    assert size(g) < 20 * 300
    assert za.entry(g, 2**300 - 1, 0) == pytest.approx(1)


def test_loops_are_unrolled():
    circuit = QuantumCircuit(1)
    with circuit.for_loop(range(1, 4)) as k:
        circuit.p(k / 10, 0)
    assert_close(from_circuit(circuit).to_matrix(), np.diag([1, np.exp(0.6j)]), 1e-15)


def test_what_has_no_unitary_is_refused():
    circuit = QuantumCircuit(2, 2)
    circuit.measure(0, 0)
    circuit.x(1)
    assert gate_list(circuit).notes == ["1 measurement at the end left out"]
    conditional = circuit.copy()
    with conditional.if_test((0, 1)):
        conditional.x(1)
    circuit.cx(1, 0)
    for refused, message in [
        (circuit, "instruction 0: Qubit 0 is measured here and used again at instruction 2"),
        (conditional, "instruction 2: .*`if_else`"),
        (circuit_of(1, (lib.Initialize([0, 1]), [0])), "`reset`"),
        (circuit_of(1, (Gate("mystery", 1, []), [0])), "`mystery` has neither"),
        (circuit_of(1, (lib.RZGate(float("nan")), [0])), "finite"),
        (pyzx_circuit(stock.Reset(0)), "gate 0: .*`Reset`"),
        (pyzx_circuit(stock.CNOT(0, 3)), "different qubits"),
        ("OPENQASM 2.0; qreg q[1];", "got its text"),
    ]:
        with pytest.raises(ValueError, match=message):
            from_circuit(refused)
    with pytest.raises(TypeError, match="ndarray"):
        from_circuit(np.eye(2))

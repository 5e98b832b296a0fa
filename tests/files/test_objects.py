"""Other libraries' objects, against those libraries' own matrices. All but Qiskit are optional."""

import collections

import numpy as np
import pytest
import pyzx as zx
import scipy.sparse
import sympy
from qiskit import QuantumCircuit
from qiskit import quantum_info as qi
from qiskit.circuit import Parameter, library

from pyzx_algebraic.core import objects, pauli_sums
from pyzx_algebraic.core.matrices import as_matrix, as_qubit_matrix, noise_caution

from ..support import PAULIS, assert_close, pauli_sum


def assert_reads(value, matrix):
    assert_close(as_matrix(value).dense(), np.reshape(matrix, (len(matrix), -1)), 1e-14)


def stand_in(name, **members):
    """An object that has a library's class name, and no more of it than we use."""
    library, kind = name.split(".")
    return type(kind, (), {"__module__": f"{library}.inner", **members})()


def test_the_matrix_of_a_pauli_sum():
    rng = np.random.default_rng(0)
    terms = {"".join(rng.choice(list("IXYZ"), 3)): complex(*rng.integers(-9, 9, 2)) for _ in range(30)}
    matrix = pauli_sum(terms)
    assert_close(pauli_sums.sparse_matrix(terms).toarray(), matrix, 0)
    exactly = pauli_sums.sparse_matrix(
        {string: (int(c.real) + sympy.I * int(c.imag)) / 3 for string, c in terms.items()}
    )
    assert_close(np.array(3 * exactly, complex), matrix, 0)
    with pytest.raises(ValueError, match="from_paulis"):
        pauli_sums.sparse_matrix({"Z" * 40: 1})


def test_qiskit_pauli_sums():
    operator = qi.SparsePauliOp(["XYI", "-iIIZ", "XYI"], [2, 3, 0.5])
    assert pauli_sums.coefficients(operator) == {"IYX": 2.5, "ZII": -3j}
    assert pauli_sums.in_matrix_order(operator) == {"XYI": 2.5, "IIZ": -3j}
    assert pauli_sums.coefficients(qi.Pauli("-iXZ")) == {"ZX": -1j}
    assert pauli_sums.coefficients(qi.SparseObservable("X1")) == {"IX": 0.5, "ZX": -0.5}
    assert pauli_sums.coefficients([(qi.Pauli("-X"), 2), ("ZZ", 1), qi.Pauli("YI")]) == {
        "XI": -2,
        "ZZ": 1,
        "IY": 1,
    }
    [value] = pauli_sums.coefficients(qi.SparsePauliOp(["X"], np.array([2 * Parameter("t")]))).values()
    assert complex(value.subs(sympy.Symbol("t", real=True), 3)) == 6
    assert_reads(operator, operator.to_matrix())
    with pytest.raises(ValueError, match="letters in all"):
        pauli_sums.coefficients(qi.SparseObservable("0" * 60))


def test_qiskit_operators_and_their_order():
    circuit = QuantumCircuit(2, global_phase=0.3)
    circuit.h(0)
    circuit.cy(0, 1)
    matrix = qi.Operator(circuit).data
    for value, expected, remedy in [
        (circuit, matrix, "from_circuit"),
        (circuit.to_gate(), matrix, "Operator(x).reverse_qargs().data"),
        (qi.Operator(circuit), matrix, "x.reverse_qargs().data"),
        (qi.Statevector(circuit), matrix[:, 0], "x.reverse_qargs().data"),
        (qi.Clifford(library.CXGate()), np.eye(4)[[0, 3, 2, 1]], "reverse_qargs"),
        (qi.Pauli("XZ"), np.kron(PAULIS["X"], PAULIS["Z"]), "from_paulis"),
    ]:
        assert_reads(value, expected)
        assert remedy in str(objects.order_caution(value))
    assert objects.order_caution(library.HGate()) is None and objects.order_caution(matrix) is None
    circuit.measure_all()
    for value, message in [(circuit, "no matrix"), (QuantumCircuit(30), "at most 12 qubits")]:
        with pytest.raises(ValueError, match=f"{message}.*from_circuit"):
            as_matrix(value)


def test_a_pyzx_circuit():
    circuit = zx.Circuit(2)
    circuit.add_gate("CNOT", 0, 1)
    assert_reads(circuit, np.eye(4)[[0, 1, 3, 2]])


def test_libraries_are_known_by_their_class_names():
    string = stand_in("stim.PauliString", sign=-1j, __iter__=lambda self: iter([1, 0, 3, 0]))
    operator = stand_in("openfermion.QubitOperator", terms={(): 2, ((0, "X"), (2, "Y")): 0.5})
    assert pauli_sums.coefficients(string) == {"XIZI": -1j}
    assert pauli_sums.coefficients(operator) == {"III": 2, "XIY": 0.5}


def test_what_is_not_understood_is_refused_by_name():
    codes = stand_in("other.Codes", __len__=lambda self: 2, __getitem__=lambda self, k: [1, 3][k])
    for value in (codes, [codes, codes]):
        with pytest.raises(TypeError, match="got Codes"):
            as_matrix(value)
    with pytest.raises(TypeError, match="got dict.*from_paulis"):
        as_matrix({"X": 1})
    with pytest.raises(TypeError, match="got PauliList"):
        pauli_sums.coefficients(qi.PauliList(["X"]))
    for value in (range(2), collections.deque([0, 1]), sympy.Array([0, 1])):
        assert np.array(as_matrix(value).dense(), complex).tolist() == [[0], [1]]


def test_only_rounded_single_precision_gets_a_caution():
    for rounded in (np.float32([0.1, 1, 2]), scipy.sparse.csr_array(np.complex64([[1, 0.1j]]))):
        assert "tol=1e-06" in str(noise_caution(as_qubit_matrix(rounded, pad=True)))
    for clean in (np.float32([0.75, -300]), [0.1, 1], np.int8([1, 2])):
        assert noise_caution(as_matrix(clean)) is None


def test_cirq():
    cirq = pytest.importorskip("cirq")
    a, b, _, d = cirq.LineQubit.range(4)
    string, total = 2j * cirq.Z(d) * cirq.Y(b), cirq.Z(d) * cirq.Y(b) + 3 * cirq.X(a) - 1
    assert pauli_sums.coefficients(string) == pauli_sums.coefficients(string.mutable_copy()) == {"IYIZ": 2j}
    assert pauli_sums.coefficients(total) == {"IYIZ": 1, "XIII": 3, "IIII": -1}
    assert pauli_sums.coefficients(-cirq.DensePauliString("XYZI")) == {"XYZI": -1}
    assert pauli_sums.coefficients(cirq.X(cirq.q(1, 0)) + cirq.Z(cirq.q(0, 5))) == {"IX": 1, "ZI": 1}
    for value in (string, total):
        assert_reads(value, value.matrix())
    circuit = cirq.Circuit(cirq.H(b), cirq.CNOT(b, a) ** 0.3)
    for value in (cirq.FSimGate(0.1, 0.2), cirq.Y, cirq.CNOT(b, a), circuit, circuit.freeze()):
        assert_reads(value, cirq.unitary(value))
    with pytest.raises(ValueError, match="no matrix"):
        as_matrix(cirq.depolarize(0.1))


def test_openfermion():
    openfermion = pytest.importorskip("openfermion")
    operator = openfermion.QubitOperator("X0 Y2", 0.5j) + openfermion.QubitOperator("", 2)
    assert pauli_sums.coefficients(operator) == {"XIY": 0.5j, "III": 2}
    assert_reads(operator, openfermion.get_sparse_operator(operator).toarray())
    for read in (as_matrix, pauli_sums.coefficients):
        with pytest.raises(TypeError, match="FermionOperator"):
            read(openfermion.FermionOperator("1^ 0"))


def test_pennylane():
    qml = pytest.importorskip("pennylane")
    total = qml.Hamiltonian(qml.numpy.array([0.5, 2]), [qml.Z(2) @ qml.Y(0), qml.X(0) @ qml.I(3)])
    assert pauli_sums.coefficients(total) == {"YIZI": 0.5, "XIII": 2}
    assert pauli_sums.coefficients(total.pauli_rep) == {"YIZ": 0.5, "XII": 2}
    assert pauli_sums.coefficients(qml.pauli.PauliWord({1: "X"})) == {"IX": 1}
    assert pauli_sums.coefficients(qml.X("b") + 2 * qml.Z("a")) == {"XI": 1, "IZ": 2}
    sparse = qml.SparseHamiltonian(total.sparse_matrix(), wires=[0, 1, 2])
    for value in (total, 2 * qml.Y(1), qml.CRX(0.3, [1, 0]), qml.RX(1, 0) @ qml.Z(1), qml.T(0), sparse):
        assert_reads(value, qml.matrix(value))
    assert_reads(total.pauli_rep, total.pauli_rep.to_mat())
    assert_reads(qml.tape.QuantumScript([qml.CNOT([1, 0])]), np.eye(4)[[0, 3, 2, 1]])
    with pytest.raises(TypeError, match="RX"):
        pauli_sums.coefficients(qml.RX(1, 0))


def test_qutip():
    qutip = pytest.importorskip("qutip")
    for value in (
        qutip.tensor(qutip.sigmay(), qutip.destroy(2)),
        qutip.coherent(4, 0.5j).dag(),
        qutip.num(4),
    ):
        assert_reads(value, value.full())
    assert len(as_matrix(qutip.qeye(2**18)).values) == 2**18


def test_stim():
    stim = pytest.importorskip("stim")
    string = stim.PauliString("-iX_YZ")
    assert pauli_sums.coefficients([string, (stim.PauliString("Z"), 2)]) == {"XIYZ": -1j, "ZIII": 2}
    assert_reads(string, string.to_unitary_matrix(endian="big"))
    for gates in ("H 0\nCX 0 1\nS 1", "SQRT_X 0\nSQRT_Y 1\nISWAP 1 2\nC_XYZ 2", "Y 0"):
        tableau = stim.Circuit(gates).to_tableau()
        matrix = as_matrix(tableau).dense()
        assert_close(matrix, tableau.to_unitary_matrix(endian="big"), 1e-6)
        assert_close(matrix @ matrix.conj().T, np.eye(len(matrix)), 1e-15)
    with pytest.raises(TypeError, match="got Circuit.*to_tableau"):
        as_matrix(stim.Circuit("H 0"))

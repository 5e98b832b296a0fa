"""Qiskit as the judge, in our order of bits."""

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import UnitaryGate
from qiskit.quantum_info import Operator, random_clifford, random_unitary


def qiskit_matrix(circuit):
    return Operator(circuit).reverse_qargs().data


def circuit_of(qubits, *placed):
    """From pairs of an operation and its qubits."""
    circuit = QuantumCircuit(qubits)
    for operation, wires in placed:
        circuit.append(operation, list(wires))
    return circuit


def random_circuit(qubits, count, operations, seed):
    rng = np.random.default_rng(seed)
    chosen = [operations[k] for k in rng.integers(len(operations), size=count)]
    return circuit_of(qubits, *((x, rng.permutation(qubits)[: x.num_qubits].tolist()) for x in chosen))


def qiskit_count(u):
    """The CNOTs that Qiskit gives a `UnitaryGate`, at its highest level of optimisation."""
    qubits = len(u).bit_length() - 1
    circuit = circuit_of(qubits, (UnitaryGate(u), range(qubits)))
    # With any routing, swaps at the end would be left out.
    options = {"basis_gates": ["u", "cx"], "optimization_level": 3, "routing_method": "none"}
    return transpile(circuit, **options).num_nonlocal_gates()


def fourier(qubits):
    return np.fft.ifft(np.eye(2**qubits), norm="ortho")


def mirrored_rows(u):
    """With the order of the output bits reversed."""
    qubits = len(u).bit_length() - 1
    return u[[int(f"{row:0{qubits}b}"[::-1], 2) for row in range(len(u))]]


def placed(gate, wires, qubits=None):
    return qiskit_matrix(circuit_of(qubits or gate.num_qubits, (gate, wires)))


def haar(qubits, seed=0):
    return random_unitary(2**qubits, seed=seed).data


def among_cliffords(qubits, gates, seed):
    u = random_clifford(qubits, seed=seed).to_matrix()
    for k, gate in enumerate(gates, 1):
        u = (
            random_clifford(qubits, seed=100 * k + seed).to_matrix()
            @ placed(gate, range(gate.num_qubits), qubits)
            @ u
        )
    return u

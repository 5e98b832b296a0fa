"""Qiskit as the judge, in our order of bits."""

import numpy as np
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator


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

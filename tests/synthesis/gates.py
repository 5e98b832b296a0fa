"""Seeded gates, built with NumPy and SymPy alone."""

from functools import reduce

import numpy as np
import sympy

from ..support import circuit, circuit_matrix, kron

T = np.diag([1, np.exp(0.25j * np.pi)])
_PAULIS = {
    "I": [[1, 0], [0, 1]],
    "X": [[0, 1], [1, 0]],
    "Y": [[0, -sympy.I], [sympy.I, 0]],
    "Z": [[1, 0], [0, -1]],
}


def clifford(qubits, seed):
    return circuit_matrix(circuit(qubits, 20 * qubits, seed))


def among_cliffords(qubits, gates, seed):
    """Each gate on the top wires, with a random Clifford before and after."""
    matrix = clifford(qubits, 100 * seed)
    for k, gate in enumerate(gates, 1):
        matrix = clifford(qubits, 100 * seed + k) @ kron(gate, np.eye(2**qubits // len(gate))) @ matrix
    return matrix


def exact_kron(*matrices):
    return sympy.Matrix(reduce(np.kron, (np.array(m, dtype=object) for m in matrices)))


def rotation(word, angle):
    """exp(-i angle P)."""
    string = exact_kron(*(_PAULIS[letter] for letter in word))
    return sympy.cos(angle) * sympy.eye(string.rows) - sympy.I * sympy.sin(angle) * string


def controlled(matrix):
    return sympy.diag(sympy.eye(matrix.rows), matrix)


def fsim(theta, phi):
    return sympy.diag(1, rotation("X", theta), sympy.exp(-sympy.I * phi))


def numeric(matrix, values=()):
    return np.array(matrix.xreplace(dict(values)).evalf(), dtype=complex)

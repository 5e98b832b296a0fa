"""Making the diagram of a matrix."""

from fractions import Fraction

import numpy as np
import pyzx as zx
import scipy.sparse
import sympy
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import UnitaryGate

import pyzx_algebraic as za
from tests.support import dense, unitary

from .timing import best


def building(n):
    matrix = dense(n)
    g = za.synth(matrix, method="elementary")
    vertices, edges = [(g.type(v), g.qubit(v), g.row(v)) for v in g.vertices()], list(g.edges())

    def bare():
        stock = zx.Graph()
        for vertex in vertices:
            stock.add_vertex(*vertex)
        for edge in edges:
            stock.add_edge(edge)

    return best(lambda: za.synth(matrix, method="elementary")), best(bare)


def qiskit_route(matrix):
    c = QuantumCircuit(len(matrix).bit_length() - 1)
    c.append(UnitaryGate(matrix), c.qubits)
    result, names = zx.Circuit(c.num_qubits), {"rz": "ZPhase", "rx": "XPhase", "cx": "CNOT"}
    c = transpile(c, basis_gates=list(names))
    for gate in c.data:
        phases = [Fraction(angle / np.pi) for angle in gate.params]
        result.add_gate(names[gate.name], *(c.find_bit(q).index for q in gate.qubits), *phases)
    return result.to_graph()


def haar(qubits):
    matrix = unitary(2**qubits)
    return best(lambda: za.synth(matrix)), best(lambda: qiskit_route(matrix))


def growth(kind, large, small):
    """Our time on a large matrix, and on a small one scaled up to as many nonzeros."""
    make = dense if kind == "dense" else lambda n: scipy.sparse.diags([-1.0, 2, -1], [-1, 0, 1], (n, n))
    times = [best(lambda matrix=matrix: za.synth(matrix)) for matrix in map(make, (large, small))]
    return times[0], times[1] * (large / small) ** (2 if kind == "dense" else 1)


def exact(kind):
    """There and back, beside SymPy's own inverse."""
    integers = sympy.Matrix(np.random.default_rng(0).integers(-99, 100, (16, 16)))
    matrix = integers if kind == "integer" else sympy.Matrix(4, 4, sympy.symbols("x:16"))
    return best(lambda: za.to_sympy(za.synth(matrix, method="elementary"))), best(matrix.inv)


TIMINGS = {
    "Default synthesis": ("Qiskit route", [(f"Haar-random, {n} qubits", haar, n) for n in range(2, 8)]),
    "Large matrices": (
        "linear growth",
        [
            ("tridiagonal 2^20, from 2^16", growth, "banded", 2**20, 2**16),
            ("dense 1024 x 1024, from 256", growth, "dense", 1024, 256),
        ],
    ),
    "Elementary synthesis": (
        "bare vertices and edges",
        [(f"dense {n} x {n}", building, n) for n in (16, 64)],
    ),
    "Exact, there and back": (
        "`Matrix.inv`",
        [("integer 16 x 16", exact, "integer"), ("symbolic 4 x 4", exact, "symbolic")],
    ),
}

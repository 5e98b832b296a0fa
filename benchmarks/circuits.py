"""`from_circuit` against PyZX's way in, and `to_circuit` against Qiskit's `UnitaryGate`."""

import time

import numpy as np
import pyzx as zx
import scipy.linalg
from qiskit import qasm2
from qiskit.circuit import library as lib

import pyzx_algebraic as za
from tests.circuits.support import (
    among_cliffords,
    fourier,
    haar,
    mirrored_rows,
    placed,
    qiskit_count,
    random_circuit,
)

from .timing import best


def _rotations():
    angles = np.random.default_rng(0).uniform(0, 6, (500, 3)).tolist()
    return [gate for x in angles for gate in (lib.UGate(*x), lib.RZGate(x[0]), lib.CPhaseGate(x[1]))]


GATES = {
    "Clifford+T": lambda: [lib.HGate(), lib.SGate(), lib.TGate(), lib.CXGate()],
    "H, CNOT and Toffoli": lambda: [lib.HGate(), lib.CXGate(), lib.CCXGate()],
    "rotations": _rotations,
}


def from_circuit(kind):
    circuit = random_circuit(100, 10_000, GATES[kind](), seed=0)
    return best(lambda: za.from_circuit(circuit)), best(lambda: zx.qasm(qasm2.dumps(circuit)).to_graph())


def wide_diagram(kind):
    g = za.from_circuit(random_circuit(100, 10_000, GATES[kind](), seed=0))
    return best(lambda: za.to_circuit(g)), None


def _unitaries():
    rng = np.random.default_rng(0)
    yield "Toffoli", placed(lib.CCXGate(), range(3))
    yield "CCZ", placed(lib.CCZGate(), range(3))
    yield "Fredkin", placed(lib.CSwapGate(), range(3))
    for n in (4, 6):
        for count in (0, 1, 4):
            yield f"{count} T among Cliffords", among_cliffords(n, [lib.TGate()] * count, seed=0)
    for n in (4, 7):
        yield "Fourier", fourier(n)
        yield "Fourier, bits reversed", mirrored_rows(fourier(n))
        yield "multi-controlled NOT", placed(lib.MCXGate(n - 1), range(n))
    yield "adding 1", np.roll(np.eye(32), 1, axis=0)
    yield "random diagonal", np.diag(np.exp(2j * np.pi * rng.random(32)))
    yield "random permutation", np.eye(16)[rng.permutation(16)]
    yield "random, controlled", scipy.linalg.block_diag(np.eye(8), haar(3))
    yield "random, side by side", np.kron(haar(2), haar(3))
    for n in (2, 3, 4, 6):
        yield "random", haar(n)


def to_circuit(files):
    yield "Unitary", "Qubits", "Two-qubit gates", "Qiskit, level 3", "T gates", "Time", "Qiskit's time"
    za.to_circuit(haar(2))  # loads Qiskit
    for name, u in _unitaries():
        start = time.perf_counter()
        circuit = za.to_circuit(u)
        middle = time.perf_counter()
        counts = (circuit.qubits, circuit.twoqubitcount(), qiskit_count(u), circuit.tcount())
        times = (middle - start, time.perf_counter() - middle)
        yield name, *(f"{count:,}" for count in counts), *(f"{1000 * t:,.0f} ms" for t in times)


TIMINGS = {
    "from_circuit, 100 qubits and 10,000 gates": (
        "PyZX, through QASM",
        [(kind, from_circuit, kind) for kind in GATES],
    ),
    "to_circuit of those diagrams": (None, [(kind, wide_diagram, kind) for kind in GATES]),
}
TABLES = {"to_circuit": to_circuit}
